//! Labels: text in a font, measured and broken into lines.

mod fallback;
mod lettering;
mod lines;
mod mixed;
mod setter;

use std::borrow::Cow;

use fascia_display::{Align, Color, Field, FontId, Rect, SourceId};
use fascia_doc::Rendered;

use lettering::Lettering;
pub(crate) use lettering::{Foundry, Missing};
pub(crate) use lines::{Fit, MOST_LINES};
use lines::{Line, break_lines};
use setter::{Setter, fields_in};

use crate::layout::{Baseline, Space};
use crate::style::Inherited;
use crate::widgets::{Note, Painter};

/// A line is cut off after this many characters, which is more than any panel shows across.
const LONGEST_LINE: usize = 240;

/// A text that is ready to be measured and painted.
#[derive(Clone)]
pub(crate) struct Label {
    /// Only characters that the font has, and newlines.
    text: String,
    /// The text as it was given, where that differs.
    original: Option<String>,
    fields: Vec<Field>,
    lettering: Lettering,
    missing: Option<Missing>,
    ground: Option<Color>,
    /// Its size where nothing narrows it.
    natural: (i32, i32),
    fit: Fit,
    pub color: Color,
}

impl Label {
    pub fn new(rendered: Rendered, style: &Inherited, fit: Fit, foundry: &mut Foundry) -> Self {
        let given = rendered.text;
        let mut text = fallback::cleaned(&given).unwrap_or_else(|| given.clone());
        let (lettering, missing) = foundry.set(&mut text, style.size, style.font.as_ref());
        let original = (text != given).then_some(given);
        let fields = rendered.fields.into_iter().filter(|_| original.is_none());
        let mut label = Self {
            fields: fields
                .map(|field| Field {
                    range: field.range,
                    source: SourceId(field.source),
                })
                .collect(),
            text,
            original,
            lettering,
            missing,
            ground: style.ground,
            natural: (0, 0),
            fit,
            color: style.color,
        };
        label.natural = label.extent(i32::MAX);
        label
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Its width, with slack, and its height, where nothing narrows it.
    pub fn size(&self) -> (i32, i32) {
        self.natural
    }

    /// Whether it shows whole, on one line, in a box this wide.
    pub fn is_one_line(&self, width: i32) -> bool {
        matches!(&self.lines(self.fit, width)[..], [only] if !only.cut)
    }

    /// Where [`Self::paint`] puts the foot of its first line.
    pub fn baseline(&self) -> Baseline {
        Baseline {
            ascent: self.lettering.ascent(),
            centered: (!self.fit.wrap).then_some(self.natural.1),
        }
    }

    pub fn text(&self) -> &str {
        self.original.as_deref().unwrap_or(&self.text)
    }

    /// The believed width of its widest line.
    pub fn ink_width(&self) -> i32 {
        self.text
            .split('\n')
            .map(|line| self.lettering.width(line))
            .max()
            .unwrap_or(0)
    }

    /// Its text and font, if a native key this wide can show it.
    pub fn as_key_label(&self, width: i32) -> Option<(&str, FontId)> {
        match self.lettering {
            Lettering::BuiltIn(_, font)
                if !self.text.contains('\n') && self.ink_width() <= width =>
            {
                Some((&self.text, font))
            }
            _ => None,
        }
    }

    /// Whether it keeps its size in any room.
    pub fn is_rigid(&self) -> bool {
        !self.fit.wrap && !self.fit.ellipsis
    }

    pub fn measure(&self, space: Space) -> (i32, i32) {
        if self.natural.0 <= space.max_width || self.is_rigid() {
            return self.natural;
        }
        if !self.fit.wrap {
            return (space.max_width, self.natural.1);
        }
        // Asked for its least width, it names a few letters, not a column of single ones.
        let least = (4 * self.lettering.height()).min(self.natural.0);
        self.extent(space.width.unwrap_or(space.max_width.max(least)))
    }

    /// Paints it across `rect`, in the middle of its height unless it wraps.
    pub fn paint(&self, painter: &mut Painter, part: u16, rect: Rect, align: Align) {
        let height = self.lettering.height();
        let mut fit = self.fit;
        if fit.ellipsis {
            fit.lines = fit.lines.min((rect.height / height.max(1)).max(1) as usize);
        }
        let lines = self.lines(fit, rect.width);
        let spare = rect.height - height * lines.len() as i32;
        let mut row = Rect::new(
            rect.x,
            rect.y + if fit.wrap { 0 } else { spare.max(0) / 2 },
            rect.width.max(1),
            height,
        );
        let mut ink = Rect::default();
        for (number, line) in lines.iter().enumerate() {
            let text = self.spell(line);
            let covered = || {
                let width = self.lettering.width(&text);
                let x = match align {
                    Align::Left => row.x,
                    Align::Center => row.x + (row.width - width) / 2,
                    Align::Right => row.right() - width,
                };
                Rect { x, width, ..row }
            };
            let mut setter = Setter {
                label: self,
                painter,
                part,
                piece: (number as u32 + 1) << 16,
                text: &text,
                fields: fields_in(
                    &self.fields,
                    line.range.start..line.range.end.min(line.range.start + text.len()),
                ),
            };
            let whole = 0..text.len();
            match &self.lettering {
                _ if text.trim().is_empty() => {}
                Lettering::BuiltIn(_, font) => setter.built_in(whole, *font, row, align),
                Lettering::Host(font) => setter.drawn(whole, font, covered()),
                Lettering::Mixed(mixed) if mixed.sign_in(&text).is_empty() => {
                    setter.built_in(whole, mixed.font, row, align);
                }
                Lettering::Mixed(mixed) => setter.mixed(mixed, covered()),
            }
            if painter.takes_notes() {
                ink = ink.union(covered());
            }
            row.y += height;
        }
        self.note(painter, part, ink, lines.iter().any(|line| line.cut));
    }

    /// The same for the label of a control, which is shortened rather than run over the rest.
    pub fn paint_within(&self, painter: &mut Painter, part: u16, rect: Rect, align: Align) {
        match self.ink_width() > rect.width {
            true => self.shortened().paint(painter, part, rect, align),
            false => self.paint(painter, part, rect, align),
        }
    }

    /// Tells an inspecting painter that it shows, over `ink`.
    pub fn note(&self, painter: &mut Painter, part: u16, ink: Rect, cut: bool) {
        if painter.takes_notes() && !self.is_empty() {
            painter.note(Note {
                part,
                text: self.text().into(),
                ink,
                cut,
                missing: self.missing.clone(),
            });
        }
    }

    /// The same label, ending in an ellipsis where it is too wide.
    pub fn shortened(&self) -> Self {
        Self {
            fit: Fit {
                ellipsis: true,
                ..self.fit
            },
            ..self.clone()
        }
    }

    /// The same lettering with another text, made of characters that this one has.
    pub fn saying(&self, text: String) -> Self {
        Self {
            text,
            original: None,
            fields: Vec::new(),
            ..self.clone()
        }
    }

    /// The same label, without as much of its start as makes it too wide.
    pub fn tail(&self, room: i32) -> Self {
        let starts: Vec<usize> = self.text.char_indices().map(|(at, _)| at).collect();
        let skipped =
            starts.partition_point(|&at| self.lettering.safe_width(&self.text[at..]) > room);
        let text = starts
            .get(skipped)
            .map_or("", |&at| &self.text[at..])
            .into();
        Self {
            original: Some(self.text().into()),
            ..self.saying(text)
        }
    }

    fn lines(&self, fit: Fit, room: i32) -> Vec<Line> {
        let mark = if fit.ellipsis {
            self.lettering.safe_width(self.lettering.ellipsis())
        } else {
            0
        };
        break_lines(&self.text, fit, room, mark, &|text| {
            self.lettering.safe_width(text)
        })
    }

    fn extent(&self, room: i32) -> (i32, i32) {
        let lines = self.lines(self.fit, room);
        let width = lines
            .iter()
            .map(|line| self.lettering.safe_width(&self.spell(line)))
            .max();
        (
            width.unwrap_or(0),
            self.lettering.height() * lines.len() as i32,
        )
    }

    fn spell(&self, line: &Line) -> Cow<'_, str> {
        let text = &self.text[line.range.clone()];
        let text = text
            .char_indices()
            .nth(LONGEST_LINE)
            .map_or(text, |(at, _)| &text[..at]);
        match line.cut {
            true => format!("{text}{}", self.lettering.ellipsis()).into(),
            false => text.into(),
        }
    }
}
