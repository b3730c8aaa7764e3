//! `Text`.

use fascia_display::{Align, Rect};
use fascia_doc::Prop;

use super::{Context, Painter, Widget};
use crate::layout::{Alignment, Space};
use crate::text::{Label, MOST_LINES, Overflow};

pub(super) struct TextWidget {
    label: Label,
    align: Option<Align>,
    /// Whether its box shows, so that the text must stay in it.
    boxed: bool,
}

impl TextWidget {
    pub fn new(context: &mut Context) -> Self {
        let style = &context.style;
        let lines = style.lines.filter(|&lines| lines > 0);
        let fit = Overflow {
            wrap: style.wrap.unwrap_or(lines.is_some_and(|lines| lines > 1)),
            ellipsis: style.ellipsis.unwrap_or(false),
            lines: lines.unwrap_or(MOST_LINES).min(MOST_LINES),
        };
        let align = style.layout.align.map(|align| match align {
            Alignment::Center => Align::Center,
            Alignment::End => Align::Right,
            _ => Align::Left,
        });
        let text = context.reader.text(Prop::Text).unwrap_or_default();
        let boxed = context.plate.fill.is_some() || context.plate.border.is_some();
        let label = context.label(text, fit);
        context.style.layout.baseline = Some(label.baseline());
        context.style.layout.line_height = label.line_height();
        Self {
            label,
            align,
            boxed,
        }
    }
}

impl Widget for TextWidget {
    fn measure(&self, space: Space) -> (i32, i32) {
        self.label.measure(space)
    }

    fn rigid_size(&self) -> Option<(i32, i32)> {
        self.label.is_rigid().then(|| self.label.size())
    }

    fn paint(&self, painter: &mut Painter) {
        let (content, anchor) = (painter.content, painter.anchor);
        // A line that just fills its box shares its slack between the two ends.
        let is_snug =
            || content.width <= self.label.size().0 && self.label.is_one_line(content.width);
        let held = if self.boxed && is_snug() {
            Align::Center
        } else {
            anchor.align
        };
        let held = match held {
            Align::Left if self.label.is_flush_right(content.width) => Align::Right,
            _ => held,
        };
        let align = self.align.unwrap_or(held);
        // Hung from the room around it, its item keeps its box as the text changes.
        let rect = match anchor.span {
            Some((left, right)) if !self.boxed && align == anchor.align => {
                Rect::from_edges(left, content.y, right, content.bottom())
            }
            _ => content,
        };
        self.label.paint(painter, 1, rect, align);
    }
}
