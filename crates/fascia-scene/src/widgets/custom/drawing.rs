//! What a program's widget paints with. Any argument gives items that the display list can take.

use fascia_display::{Align, Border, Color, Paint, Plate, Rect, Shape};
use fascia_doc::ValueError;
use fascia_graphics::{Outline, PathStyle};
use fascia_portable::prelude::*;

use crate::graphics::{LONGEST_SIDE, REACH, filled, stroked};
use crate::text::{self, Overflow};
use crate::widgets::{Context, PAD, Painter, plain};

/// The parts below this one are the widget's areas. From here on each thing drawn has one.
const FIRST_DRAWN: u16 = 0x1000;

/// A text in the node's font and size, ready to be measured and painted.
#[derive(Clone)]
pub struct Label(text::Label);

impl Label {
    /// Any text, in the node's colour.
    pub fn new(context: &mut Context, text: &str) -> Self {
        Self(context.label(plain(text), Overflow::FREE))
    }

    /// The text of a property. A number in it can change without the rest being sent again.
    pub fn of(context: &mut Context, property: &str) -> Option<Self> {
        let text = context.render_own(property)?;
        Some(Self(context.label(text, Overflow::FREE)))
    }

    /// The same in another colour.
    #[must_use]
    pub fn with_color(mut self, color: Color) -> Self {
        self.0.color = color;
        self
    }

    /// The width and height that it needs.
    pub fn size(&self) -> (i32, i32) {
        self.0.size()
    }
}

impl Painter {
    /// A filled box. Half its side as the corners' `radius` makes a disc. Panels draw a box with
    /// one command, so it costs far less than a polygon.
    pub fn fill(&mut self, rect: Rect, radius: u16, color: Color) {
        let fill = (color.a > 0).then_some(Paint::Solid(color));
        self.add_box(
            rect,
            Plate {
                fill,
                border: None,
                radius,
            },
        );
    }

    /// The outline of such a box, inside its edges.
    pub fn border(&mut self, rect: Rect, radius: u16, width: u16, color: Color) {
        let border = (color.a > 0 && width > 0).then_some(Border { width, color });
        self.add_box(
            rect,
            Plate {
                fill: None,
                border,
                radius,
            },
        );
    }

    /// A straight line with round ends. It is cut off at the node's box, as the next two are.
    pub fn line(&mut self, from: [f32; 2], to: [f32; 2], width: f32, color: Color) {
        self.add_outline(
            &Outline::line(self.within(from), self.within(to)),
            line_style(width, color),
        );
    }

    /// A part of a circle, from `degrees[0]` to `degrees[1]` clockwise of the top.
    pub fn arc(
        &mut self,
        center: [f32; 2],
        radius: f32,
        degrees: [f32; 2],
        width: f32,
        color: Color,
    ) {
        let [start, end] = degrees.map(f64::from);
        let arc = Outline::arc(self.within(center), radius.into(), start, end - start);
        self.add_outline(&arc, line_style(width, color));
    }

    /// A filled shape with these corners.
    pub fn polygon(&mut self, corners: &[[f32; 2]], color: Color) {
        let outline = Outline::polygon(corners.iter().map(|&corner| self.within(corner)));
        self.add_outline(&outline, filled((color.a > 0).then_some(color)));
    }

    /// A label, halfway down `rect`. It ends in an ellipsis if it is wider.
    pub fn text(&mut self, label: &Label, rect: Rect, align: Align) {
        if let Some(part) = self.next_part() {
            label.0.paint_within(self, part, clamped(rect), align);
        }
    }

    /// Makes `rect` take touches, for [`press`](crate::widget::Widget::press) and
    /// [`release`](crate::widget::Widget::release). `part` is any number from 1 to 4,095.
    pub fn touch_area(&mut self, part: u16, rect: Rect) {
        self.add_area(part, rect, Shape::Area);
    }

    /// The same, and it tells [`drag`](crate::widget::Widget::drag) where the finger is.
    pub fn drag_area(&mut self, part: u16, rect: Rect) {
        self.add_area(part, rect, Shape::Pad);
    }

    fn add_area(&mut self, part: u16, rect: Rect, shape: Shape) {
        if !(1..FIRST_DRAWN).contains(&part) {
            let message =
                format!("a widget's area has the number {part}, which is not from 1 to 4095");
            self.problem = Some(ValueError::new(message));
        } else if self.live {
            // It keeps its identity under the finger, whatever is drawn round it.
            let earlier = self.items.iter().filter(|(own, ..)| *own == part).count();
            self.add_piece(part, earlier as u32, clamped(rect), shape);
        }
    }

    fn add_box(&mut self, rect: Rect, plate: Plate) {
        if let Some(part) = self.next_part() {
            self.plate(part, clamped(rect), plate);
        }
    }

    fn add_outline(&mut self, outline: &Outline, style: PathStyle) {
        if let Some(part) = self.next_part() {
            self.outline(part, 0, self.rect, outline, style);
        }
    }

    /// A point of the screen, from the corner of the node's box.
    fn within(&self, [x, y]: [f32; 2]) -> [f64; 2] {
        [
            f64::from(x) - f64::from(self.rect.x),
            f64::from(y) - f64::from(self.rect.y),
        ]
    }

    /// Each call counts, whether or not it shows anything, so that those after it keep their items.
    pub(crate) fn next_part(&mut self) -> Option<u16> {
        let part = FIRST_DRAWN + self.drawn;
        if part == PAD {
            let message = format!("a widget can paint at most {} things", PAD - FIRST_DRAWN);
            self.problem = Some(ValueError::new(message));
            return None;
        }
        self.drawn += 1;
        Some(part)
    }
}

fn line_style(width: f32, color: Color) -> PathStyle {
    match width > 0.0 && color.a > 0 {
        true => stroked(width.min(LONGEST_SIDE as f32), color),
        false => PathStyle::default(),
    }
}

fn clamped(rect: Rect) -> Rect {
    let edge = |start: i32, length: i32| start.saturating_add(length).clamp(-REACH, REACH);
    Rect::from_edges(
        edge(rect.x, 0),
        edge(rect.y, 0),
        edge(rect.x, rect.width),
        edge(rect.y, rect.height),
    )
}
