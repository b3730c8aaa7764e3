//! `List`: the layout decides which rows show, and this has the keys or the bar that move them.

use fascia_display::{Align, Plate, Rect};
use fascia_doc::{Prop, convert};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::button::{NativeKey, paint_ends};
use super::{Context, Painter, Reaction, Widget};
use crate::layout::{Flow, Length, ListView, Paging};
use crate::text::{Label, Overflow};

const PREVIOUS: u16 = 1;
const NEXT: u16 = 2;
const COUNTER: u16 = 3;
const TRACK: u16 = 4;
const THUMB: u16 = 5;

pub(super) fn build(context: &mut Context) -> Box<dyn Widget> {
    let key = context.part("List.key", false);
    let key_size = (key.pixels(0).unwrap_or(24), key.pixels(1).unwrap_or(16));
    let footer = key_size.1 + key.layout.gap;
    let scrolls = linked(Feature::Gestures) && context.reader.flag(Prop::Scroll) == Some(true);
    let first = match context.place {
        Some(_) => convert::count(&context.value)
            .map_err(|error| context.reader.report(Prop::Position, error))
            .unwrap_or(0),
        None => context.interaction.page,
    };
    // A grid's row never shrinks below what it holds, so there the list asks for little.
    let rows = if matches!(context.around.flow, Flow::Grid | Flow::Stack) {
        2
    } else {
        4
    };
    let layout = &mut context.style.layout;
    layout.rare_mut().paging = Some(Paging {
        first,
        scrolls,
        footer: if scrolls { 0 } else { footer },
        height: rows * footer,
    });
    if layout.min[1] == Length::Auto {
        layout.min[1] = Length::Pixels(0.0);
    }
    match scrolls {
        true => Box::new(ScrollBar::new(context)),
        false => Box::new(Pager::new(context, key_size)),
    }
}

struct Pager {
    keys: [NativeKey; 2],
    key_size: (i32, i32),
    /// The lettering of the page number.
    counter: Label,
}

struct ScrollBar {
    track: Plate,
    thumb: Plate,
    width: i32,
    /// Between it and the rows.
    gap: i32,
}

impl Pager {
    fn new(context: &mut Context, key_size: (i32, i32)) -> Self {
        let counter = context.part("List.counter", false);
        Self {
            keys: [(PREVIOUS, "<"), (NEXT, ">")]
                .map(|(part, text)| NativeKey::new(context, "List.key", part, text, false)),
            key_size,
            counter: context.part_label("0123456789/", &counter, Overflow::FREE),
        }
    }
}

impl Widget for Pager {
    fn paint(&self, painter: &mut Painter) {
        let ListView { page, pages, .. } = painter.view;
        if pages < 2 {
            return;
        }
        let (content, height) = (painter.content, self.key_size.1);
        let footer = Rect {
            y: content.bottom() - height,
            height,
            ..content
        };
        let width = self.key_size.0.min(footer.width / 3);
        let between = paint_ends(&self.keys, painter, footer, width);
        let counter = self.counter.with_text(format!("{}/{pages}", page + 1));
        counter.paint(painter, COUNTER, between, Align::Center);
    }

    fn press(&self, part: u16) -> Reaction {
        Reaction::Turn {
            forwards: part == NEXT,
        }
    }

    fn part(&self, name: &str) -> Option<u16> {
        match name {
            "previous" => Some(PREVIOUS),
            "next" => Some(NEXT),
            "page" => Some(COUNTER),
            _ => None,
        }
    }
}

impl ScrollBar {
    /// Its room is kept while all rows show, so that they do not change their width.
    fn new(context: &mut Context) -> Self {
        let track = context.part("List.track", false);
        let (width, gap) = (track.pixels(0).unwrap_or(4), track.layout.gap);
        let padding = context.style.padding()[1] + gap + width;
        context.style.layout.padding[1] = Length::Pixels(padding as f32);
        Self {
            track: track.plate(),
            thumb: context.part("List.thumb", false).plate(),
            width,
            gap,
        }
    }
}

impl Widget for ScrollBar {
    fn paint(&self, painter: &mut Painter) {
        let (view, content) = (painter.view, painter.content);
        if !view.overflows() {
            return;
        }
        let track = Rect {
            x: content.right() + self.gap,
            width: self.width,
            ..content
        };
        let part = |length: i32, some: usize, all: usize| {
            (f64::from(length) * some as f64 / all as f64).round() as i32
        };
        let height = part(track.height, view.shown, view.total)
            .max(2 * self.width)
            .min(track.height);
        let down = part(track.height - height, view.first, view.total - view.shown);
        painter.plate(TRACK, track, self.track);
        painter.plate(
            THUMB,
            Rect {
                y: track.y + down,
                height,
                ..track
            },
            self.thumb,
        );
    }

    fn part(&self, name: &str) -> Option<u16> {
        match name {
            "bar" => Some(TRACK),
            "thumb" => Some(THUMB),
            _ => None,
        }
    }
}
