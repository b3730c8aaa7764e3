//! Labels: text in a font, measured and broken into lines.
//!
//! 1. `fallback` cleans the text, and `lettering` chooses its fonts.
//! 2. `lines` breaks or shortens it.
//! 3. `runs` splits a line by direction and by font, and `setter` makes the items.

mod fallback;
mod lettering;
mod lines;
mod runs;
mod setter;
mod spelling;

use fascia_display::{Align, Color, FontId, Rect};
use fascia_doc::Rendered;
use fascia_graphics::unicode;
use fascia_portable::prelude::*;

use lettering::Lettering;
pub(crate) use lettering::{Foundry, Missing};
pub(crate) use lines::{Fit, MOST_LINES};
use lines::{LONGEST_LINE, Line, break_lines, first_characters};
use setter::Setter;
use spelling::Spelling;

use crate::layout::{Baseline, Space};
use crate::style::Inherited;
use crate::widgets::{Note, Painter};

/// A text that is ready to be measured and painted.
#[derive(Clone)]
pub(crate) struct Label {
    /// Only characters that its fonts show, and newlines.
    spelling: Spelling,
    /// The text as it was given, where that differs.
    original: Option<String>,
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
        let given = Spelling::from(rendered);
        let mut spelling = fallback::cleaned(&given).unwrap_or_else(|| given.clone());
        let (lettering, missing) = foundry.set(&mut spelling, style);
        let original = (spelling.text != given.text).then_some(given.text);
        let mut label = Self {
            spelling,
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
        self.spelling.text.is_empty()
    }

    /// Whether it runs from the right and takes several lines in a box this wide, which then
    /// start at the right edge.
    pub fn is_flush_right(&self, width: i32) -> bool {
        self.lettering.right_to_left && self.lines(self.fit, width).len() > 1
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
            ascent: self.lettering.line.ascent,
            centered: (!self.fit.wrap).then_some(self.natural.1),
        }
    }

    pub fn text(&self) -> &str {
        self.original.as_deref().unwrap_or(&self.spelling.text)
    }

    /// The believed width of its widest line.
    pub fn ink_width(&self) -> i32 {
        let lines = self.spelling.text.split('\n');
        lines
            .map(|line| runs::measure(&self.lettering, line).0)
            .max()
            .unwrap_or(0)
    }

    /// Its text and font, if a native key this wide can show it.
    pub fn as_key_label(&self, width: i32) -> Option<(String, FontId)> {
        let font = self.lettering.built_in.as_ref()?;
        let text = &self.spelling.text;
        (self.lettering.host.is_none() && !text.contains('\n') && self.ink_width() <= width).then(
            || {
                let mut spelled = String::new();
                font.spell(text, &mut spelled);
                (spelled, font.id)
            },
        )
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
        let least = (4 * self.lettering.line.height()).min(self.natural.0);
        self.extent(space.width.unwrap_or(space.max_width.max(least)))
    }

    /// Paints it across `rect`, in the middle of its height unless it wraps.
    pub fn paint(&self, painter: &mut Painter, part: u16, rect: Rect, align: Align) {
        let height = self.lettering.line.height();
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
            let line = self.spell(line);
            if painter.takes_notes() {
                ink = ink.union(self.covered(&line.text, row, align));
            }
            let piece = (number as u32 + 1) << 16;
            Setter {
                label: self,
                painter,
                part,
                piece,
                row,
            }
            .set(line, align);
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

    pub fn line_height(&self) -> i32 {
        self.lettering.line.height()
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
            spelling: Spelling::plain(text),
            original: None,
            ..self.clone()
        }
    }

    /// The same label, with an ellipsis in place of as much of its start as makes it too wide.
    pub fn tail(&self, room: i32) -> Self {
        let whole = &self.spelling.text;
        if self.safe_width(whole) <= room {
            return self.clone();
        }
        let from = |at: usize| format!("{}{}", self.ellipsis(), &whole[at..]);
        let starts: Vec<usize> = unicode::graphemes(whole).map(|(at, _)| at).collect();
        let skipped = starts.partition_point(|&at| self.safe_width(&from(at)) > room);
        let text = from(starts.get(skipped).copied().unwrap_or(whole.len()));
        Self {
            original: Some(self.text().into()),
            ..self.saying(text)
        }
    }

    fn lines(&self, fit: Fit, room: i32) -> Vec<Line> {
        let mark = if fit.ellipsis {
            self.safe_width(self.ellipsis())
        } else {
            0
        };
        break_lines(&self.spelling.text, fit, room, mark, &|text| {
            self.safe_width(text)
        })
    }

    fn extent(&self, room: i32) -> (i32, i32) {
        let lines = self.lines(self.fit, room);
        let width = lines
            .iter()
            .map(|line| self.safe_width(&self.spell(line).text))
            .max();
        (
            width.unwrap_or(0),
            self.lettering.line.height() * lines.len() as i32,
        )
    }

    /// The width that one line is sure to fit in.
    fn safe_width(&self, line: &str) -> i32 {
        let (width, slack) = runs::measure(&self.lettering, line);
        width.saturating_add(slack)
    }

    /// The part of `row` that one line is believed to cover.
    fn covered(&self, line: &str, row: Rect, align: Align) -> Rect {
        let width = runs::measure(&self.lettering, line).0;
        let x = match align {
            Align::Left => row.x,
            Align::Center => row.x + (row.width - width) / 2,
            Align::Right => row.right() - width,
        };
        Rect { x, width, ..row }
    }

    fn ellipsis(&self) -> &'static str {
        match (&self.lettering.built_in, &self.lettering.host) {
            (None, Some(font)) if font.has('…') => "…",
            _ => "...",
        }
    }

    fn spell(&self, line: &Line) -> Spelling {
        let length = first_characters(&self.spelling.text[line.range.clone()], LONGEST_LINE).len();
        let mut spelling = self
            .spelling
            .slice(line.range.start..line.range.start + length);
        if line.cut {
            spelling.text.push_str(self.ellipsis());
        } else if line.hyphenated {
            spelling.text.push('-');
        }
        spelling
    }
}
