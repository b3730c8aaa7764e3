//! `Dropdown`.

use fascia_display::{Align, Color, Rect};
use fascia_portable::prelude::*;

use super::button::NativeKey;
use super::context::plain;
use super::options::Choices;
use super::painter::{cell, centered};
use super::{Context, Operation, POPUP, Painter, Popup, Reaction, Widget};
use crate::layout::Space;
use crate::style::ComputedStyle;
use crate::text::{Label, Overflow};

const LABEL: u16 = 1;
const ARROW: u16 = 2;
const AREA: u16 = 3;
const OUTSIDE: u16 = POPUP;
const MENU: u16 = POPUP + 1;
const PREVIOUS: u16 = POPUP + 2;
const NEXT: u16 = POPUP + 3;
const FIRST_OPTION: u16 = POPUP + 4;

pub(super) struct Dropdown {
    options: Choices,
    label: Label,
    widest: i32,
    arrow: ComputedStyle,
    arrow_color: Color,
    gap: i32,
    menu: ComputedStyle,
    row_height: i32,
    /// How many options the menu shows at once.
    page_length: usize,
    page: usize,
    /// The option that the keys are at.
    cursor: usize,
    /// While it is open: the options of the page, and the keys that turn it.
    keys: Vec<NativeKey>,
    pager: Vec<NativeKey>,
}

impl Dropdown {
    pub fn new(context: &mut Context) -> Self {
        let options = Choices::read(context);
        let widths = options
            .texts
            .iter()
            .map(|text| context.label(plain(text), Overflow::FREE).size().0);
        let widest = widths.max().unwrap_or(0);
        let text = options.chosen.map_or_else(
            || context.value.to_string(),
            |index| options.texts[index].clone(),
        );
        let label = context.label(plain(&text), Overflow::SINGLE);
        let (arrow, menu) = (
            context.part("Dropdown.arrow", false),
            context.part("Dropdown.menu", false),
        );
        let row_height = context
            .part("Dropdown.option", false)
            .pixels(1)
            .unwrap_or(0)
            .max(label.size().1)
            .max(1);
        let room = i32::from(context.environment.target.height) - 2 * inset(&menu);
        let rows = (room / row_height).max(2) as usize;
        let count = options.texts.len();
        let page_length = if count <= rows {
            count.max(1)
        } else {
            rows - 1
        };
        let page = context
            .interaction
            .popup
            .map(|popup| popup.page.min(count.saturating_sub(1) / page_length));
        let (mut keys, mut pager) = (Vec::new(), Vec::new());
        if let Some(page) = page {
            for (index, text) in options
                .texts
                .iter()
                .enumerate()
                .skip(page * page_length)
                .take(page_length)
            {
                let chosen = options.chosen == Some(index);
                keys.push(NativeKey::new(
                    context,
                    "Dropdown.option",
                    FIRST_OPTION + index as u16,
                    text,
                    chosen,
                ));
            }
            if count > page_length {
                pager
                    .extend([(PREVIOUS, "<"), (NEXT, ">")].map(|(part, text)| {
                        NativeKey::new(context, "List.key", part, text, false)
                    }));
            }
        }
        Self {
            options,
            label,
            widest,
            arrow_color: context.inside.inside(&arrow).color,
            arrow,
            gap: context.style.layout.gap,
            menu,
            row_height,
            page_length,
            page: page.unwrap_or(0),
            cursor: context.interaction.popup.map_or(0, |popup| popup.cursor),
            keys,
            pager,
        }
    }

    /// Opens the menu at an option.
    fn show(&self, cursor: usize) -> Reaction {
        Reaction::Show(Popup {
            page: cursor / self.page_length,
            cursor,
            ..Popup::default()
        })
    }

    fn arrow_width(&self) -> i32 {
        self.arrow.pixels(0).unwrap_or(7)
    }
}

fn inset(menu: &ComputedStyle) -> i32 {
    menu.layout.border + menu.padding()[0]
}

impl Widget for Dropdown {
    fn measure(&self, space: Space) -> (i32, i32) {
        let (arrow, height) = (self.gap + self.arrow_width(), self.label.size().1);
        (
            (self.widest + arrow).min(space.max_width.max(2 * height + arrow)),
            height,
        )
    }

    fn paint(&self, painter: &mut Painter) {
        let (content, width) = (painter.content, self.arrow_width());
        self.label.paint(
            painter,
            LABEL,
            Rect {
                width: content.width - width - self.gap,
                ..content
            },
            Align::Left,
        );
        let thickness = self.arrow.thickness.unwrap_or(width / 6).max(1);
        let arrow = Rect {
            x: content.right() - width,
            ..centered(content, width, (width + thickness) / 2)
        };
        painter.polyline(
            ARROW,
            arrow,
            &[[0.0, 0.0], [0.5, 1.0], [1.0, 0.0]],
            thickness,
            self.arrow_color,
        );
        painter.area(AREA, painter.rect);
    }

    /// The menu opens below the field, else above it, else over it.
    fn paint_popup(&self, painter: &mut Painter) {
        let (field, screen, inset) = (painter.rect, painter.screen, inset(&self.menu));
        let rows = (self.page_length + usize::from(!self.pager.is_empty())) as i32;
        let height = rows * self.row_height + 2 * inset;
        let width = field
            .width
            .max(self.widest + 2 * inset + self.gap)
            .min(screen.width);
        let gap = self.menu.layout.gap;
        let y = [field.bottom() + gap, field.y - gap - height]
            .into_iter()
            .find(|&y| y >= 0 && y + height <= screen.height)
            .unwrap_or(field.y.min(screen.height - height).max(0));
        let menu = Rect::new(field.x.min(screen.width - width).max(0), y, width, height);
        painter.area(OUTSIDE, screen);
        painter.plate(MENU, menu, self.menu.plate());
        let first = Rect {
            height: self.row_height,
            ..menu.inset(inset)
        };
        for (row, key) in (0..).zip(&self.keys) {
            let place = first.translate(0, row * self.row_height);
            key.paint(painter, place);
            if self.page * self.page_length + row as usize == self.cursor {
                painter.focus_ring(MENU, place);
            }
        }
        let last = first.translate(0, (rows - 1) * self.row_height);
        for (index, key) in self.pager.iter().enumerate() {
            key.paint(painter, cell(last, index, index + 1, 2, gap));
        }
    }

    fn press(&self, part: u16) -> Reaction {
        let pages = self.options.texts.len().div_ceil(self.page_length).max(1);
        let show = |page: usize| self.show(page % pages * self.page_length);
        match part {
            AREA if self.options.texts.is_empty() => Reaction::None,
            AREA => self.show(self.options.chosen.unwrap_or(0)),
            PREVIOUS => show(self.page + pages - 1),
            NEXT => show(self.page + 1),
            FIRST_OPTION.. => {
                let value = self.options.values.get(usize::from(part - FIRST_OPTION));
                value.cloned().map_or(Reaction::Close, Reaction::Change)
            }
            _ => Reaction::Close,
        }
    }

    fn part(&self, name: &str) -> Option<u16> {
        match (self.options.find(name), name) {
            (Some(index), _) => Some(FIRST_OPTION + index as u16),
            (_, "previous") => Some(PREVIOUS),
            (_, "next") => Some(NEXT),
            _ => None,
        }
    }

    fn operation(&self) -> Operation {
        Operation::Press(AREA)
    }

    fn key(&self, key: fascia_doc::Key) -> Reaction {
        if key == fascia_doc::Key::Ok {
            return (self.options.values.get(self.cursor).cloned())
                .map_or(Reaction::Close, Reaction::Change);
        }
        self.show(self.options.neighbour(Some(self.cursor), key))
    }
}
