//! `Barcode`.

use fascia_display::{Align, Color, Paint, Rect, Shape};
use fascia_doc::{Prop, Symbology, ValueError, convert};
use fascia_portable::prelude::*;

use super::{LONGEST_SIDE, at_least, sides};
use crate::layout::{Length, Space};
use crate::style::Inherited;
use crate::text::{Label, Overflow};
use crate::widgets::{Context, Painter, Widget, centered, plain};

/// The pixels of a module where the layout gives no width and the screen has room.
const MODULE: i32 = 2;
/// The height of the bars where the layout gives none, and the least that they keep under a caption.
const BARS: i32 = 48;
const LEAST_BARS: i32 = 12;

pub(crate) struct BarcodeWidget {
    code: fascia_graphics::Barcode,
    caption: Option<Label>,
    natural: (i32, i32),
    /// Whether the layout gives its width, and its height.
    given: [bool; 2],
    dark: Color,
    light: Color,
}

impl BarcodeWidget {
    pub fn new(context: &mut Context) -> Option<Self> {
        let reader = &mut context.reader;
        let symbology = reader.convert(Prop::Symbology, convert::keyword);
        if symbology.is_none() && reader.node.get(Prop::Symbology).is_some() {
            return None;
        }
        let code = reader.convert(Prop::Text, |value| {
            let text = value.to_string();
            let code = match symbology {
                _ if text.is_empty() => return Ok(None),
                Some(Symbology::Ean13) => fascia_graphics::Barcode::ean13(&text),
                _ => fascia_graphics::Barcode::code128(&text),
            };
            code.map(Some).map_err(|error| {
                let error = ValueError::new(format!("no barcode holds this text: {error}"));
                match value.as_f64() {
                    Some(_) => error
                        .with_help("keep the code as text, since a number loses its leading zeros"),
                    None => error,
                }
            })
        })??;
        let dark = context.style.color.map_or(Color::BLACK, Paint::average);
        let light = context.plate.fill.map_or(Color::WHITE, Paint::average);
        let part = context.part("Barcode.caption", false);
        let lettering = Inherited {
            color: dark,
            ground: Some(light).filter(|light| light.a == 255),
            size: context
                .style
                .size
                .or(part.size)
                .unwrap_or(context.inside.size),
            ..context.inside.inside(&part)
        };
        let has_caption = context.reader.flag(Prop::Caption).unwrap_or(true);
        let spelled = code.text().replace(char::is_control, " ");
        let caption =
            has_caption.then(|| context.label_with(plain(&spelled), &lettering, Overflow::FREE));
        let (screen, modules) = (
            context.environment.target.screen(),
            i32::from(code.modules()),
        );
        // With less than a pixel a module it could not be read, so it overflows instead.
        at_least(context, [modules, LEAST_BARS]);
        let height =
            BARS.min(screen.height / 3) + caption.as_ref().map_or(0, |caption| caption.size().1);
        Some(Self {
            code,
            caption,
            natural: (modules * (screen.width / modules).clamp(1, MODULE), height),
            given: context.style.layout.size.map(|side| side != Length::Auto),
            dark,
            light,
        })
    }
}

impl Widget for BarcodeWidget {
    fn measure(&self, space: Space) -> (i32, i32) {
        let modules = i32::from(self.code.modules());
        let width = self
            .natural
            .0
            .min((space.max_width / modules).max(1) * modules);
        (width, self.natural.1)
    }

    fn paint(&self, painter: &mut Painter) {
        let (width, height) = sides(painter.content);
        let most = |axis: usize, natural: i32| {
            if self.given[axis] {
                LONGEST_SIDE
            } else {
                natural
            }
        };
        let modules = i32::from(self.code.modules());
        let scale = (i32::from(width).min(most(0, self.natural.0)) / modules).max(1);
        let rect = centered(
            painter.content,
            scale * modules,
            i32::from(height).min(most(1, self.natural.1)),
        );
        // A part of the code would read as another, so a caption shows whole or not at all.
        let fits = |caption: &&Label| {
            caption.ink_width() <= rect.width && caption.size().1 + LEAST_BARS <= rect.height
        };
        let caption = self.caption.as_ref().filter(fits);
        let foot = caption.map_or(0, |caption| caption.size().1);
        let head = (rect.height - foot) / 12;
        painter.solid(1, 0, rect, Some(self.light));
        let bars = Rect::from_edges(
            rect.x,
            rect.y + head,
            rect.right(),
            rect.bottom() - foot.max(head) - i32::from(foot > 0),
        );
        let picture = self
            .code
            .picture(scale as u16, bars.height as u16, self.dark, self.light);
        painter.add(2, bars, Shape::Picture(picture));
        if let Some(caption) = caption {
            caption.paint(
                painter,
                3,
                Rect {
                    y: rect.bottom() - foot,
                    height: foot,
                    ..rect
                },
                Align::Center,
            );
        }
    }
}
