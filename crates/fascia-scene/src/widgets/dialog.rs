//! `Dialog`: a scrim over the whole screen, with the dialog's own box in its middle.

use fascia_display::{Align, Rect};
use fascia_doc::Prop;
use fascia_portable::prelude::*;

use super::button::NativeKey;
use super::painter::centered;
use super::{Context, Operation, Painter, Plain, Reaction, Widget};
use crate::layout::{Alignment, Flow, Length};
use crate::text::{Label, Overflow};

const TITLE: u16 = 1;
const CLOSE: u16 = 2;

pub(super) struct Dialog {
    title: Label,
    /// A bound dialog has a key that closes it, with its width and height.
    close: Option<(NativeKey, i32)>,
    header: i32,
    gap: i32,
}

pub(crate) fn scrim(context: &mut Context) -> Box<dyn Widget> {
    let mut style = context.part("Dialog.scrim", false);
    style.layout.flow = Flow::Column;
    style.layout.align.get_or_insert(Alignment::Center);
    style.layout.justify.get_or_insert(Alignment::Center);
    context.set_style(style);
    Box::new(Plain)
}

impl Dialog {
    pub fn new(context: &mut Context) -> Self {
        let text = context.reader.text(Prop::Title).unwrap_or_default();
        let lettering = context.part("Dialog.title", false);
        let title = context.label_with(text, &context.inside.inside(&lettering), Overflow::SINGLE);
        let close = context.place.is_some().then(|| {
            let side = context.part("Dialog.close", false).pixels(1).unwrap_or(12);
            (
                NativeKey::new(context, "Dialog.close", CLOSE, "X", false),
                side,
            )
        });
        let side = close.as_ref().map_or(0, |(_, side)| *side);
        let height = if title.is_empty() {
            side
        } else {
            title.size().1.max(side)
        };
        let [_, right, _, left] = context.style.padding();
        let layout = &mut context.style.layout;
        layout.rare_mut().header = if height > 0 { height + layout.gap } else { 0 };
        if layout.size[0] == Length::Auto && layout.rare().max[0] == Length::Auto {
            let screen = f32::from(context.environment.target.width);
            let needed = title.size().0 + side + layout.gap + left + right + 2 * layout.border;
            let least = layout.min[0]
                .pixels(screen)
                .unwrap_or(0.0)
                .max(needed as f32);
            layout.min[0] = Length::Share((least / screen).min(1.0));
            layout.rare_mut().max[0] = Length::Share(1.0);
        }
        Self {
            title,
            close,
            header: layout.rare().header,
            gap: layout.gap,
        }
    }
}

impl Widget for Dialog {
    fn paint(&self, painter: &mut Painter) {
        let content = painter.content;
        let mut row = Rect {
            y: content.y - self.header,
            height: self.header - self.gap,
            ..content
        };
        if let Some((key, side)) = &self.close {
            key.paint(
                painter,
                Rect {
                    x: row.right() - side,
                    ..centered(row, *side, *side)
                },
            );
            row.width -= side;
        }
        self.title.paint(painter, TITLE, row, Align::Left);
    }

    fn press(&self, _: u16) -> Reaction {
        Reaction::Change(false.into())
    }

    fn part(&self, name: &str) -> Option<u16> {
        match name {
            "title" => Some(TITLE),
            "close" => Some(CLOSE),
            _ => None,
        }
    }

    fn operation(&self) -> Operation {
        self.close
            .as_ref()
            .map_or(Operation::None, |_| Operation::Press(CLOSE))
    }
}
