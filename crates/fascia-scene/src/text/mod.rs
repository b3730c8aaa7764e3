//! Labels: text in a font, measured and broken into lines.
//!
//! 1. `fallback` cleans the text, and `fonts` chooses its fonts.
//! 2. `lines` breaks or shortens it.
//! 3. `runs` splits a line by direction and by font, and `typesetter` makes the items.

mod fallback;
mod field_text;
mod fonts;
mod lines;
mod runs;
mod typesetter;

use fascia_display::{Align, Color, FontId, Rect};
use fascia_doc::Rendered;
use fascia_graphics::unicode;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use field_text::FieldText;
use fonts::{FontChoice, LabelFonts};
pub(crate) use fonts::{FontSelector, Missing};
use lines::{LONGEST_LINE, TextLine, break_lines, first_characters};
pub(crate) use lines::{MOST_LINES, Overflow};
use typesetter::Typesetter;

use crate::layout::{Baseline, Space};
use crate::style::Inherited;
use crate::widgets::{Painter, aligned};

/// A text that is ready to be measured and painted. A scene holds many, so it is kept small.
#[derive(Clone)]
pub(crate) struct Label {
    /// Only characters that its fonts show, and newlines.
    spelling: FieldText,
    fonts: LabelFonts,
    changes: Option<Box<Respelling>>,
    ground: Option<Color>,
    /// Its size where nothing narrows it.
    natural: (i32, i32),
    /// Whether it is one line that can go to the panel as it is, which most are. Such a label takes
    /// short cuts, and its natural width has this `slack`.
    is_verbatim: bool,
    slack: u16,
    wrap: bool,
    ellipsis: bool,
    most_lines: u8,
    pub color: Color,
}

const _: () = assert!(size_of::<Label>() <= 112 && MOST_LINES <= u8::MAX as usize);

/// How a label differs from the text that it was given.
#[derive(Clone)]
struct Respelling {
    original: String,
    missing: Option<Missing>,
}

/// The part of a label that the host draws.
#[cfg(feature = "std")]
pub(crate) struct Drawn<'a> {
    pub font: fascia_portable::Arc<dyn crate::graphics::HostFont>,
    /// The label's whole text.
    pub text: &'a str,
    /// Each with whether it runs from the right.
    pub runs: Vec<(&'a str, bool)>,
    /// Whether the host draws it whatever it says.
    pub is_whole: bool,
}

impl Label {
    pub fn new(
        rendered: Rendered,
        style: &Inherited,
        fit: Overflow,
        selector: &mut FontSelector,
    ) -> Self {
        let given = FieldText::from(rendered);
        let clean = fallback::cleaned(&given);
        let FontChoice {
            fonts,
            is_verbatim,
            missing,
            respelled,
        } = selector.set(clean.as_ref().unwrap_or(&given), style);
        let changed = respelled.or(clean);
        let changes = (changed.is_some() || missing.is_some()).then(|| {
            let original = given.text.clone();
            Box::new(Respelling { original, missing })
        });
        let spelling = changed.unwrap_or(given);
        let is_one_line = spelling.text.len() <= LONGEST_LINE && !spelling.text.contains('\n');
        let mut label = Self {
            spelling,
            fonts,
            changes,
            ground: style.ground,
            natural: (0, 0),
            is_verbatim: is_verbatim && is_one_line,
            slack: 0,
            wrap: fit.wrap,
            ellipsis: fit.ellipsis,
            most_lines: fit.lines.min(MOST_LINES) as u8,
            color: style.color,
        };
        label.natural = match &label.fonts.built_in {
            Some(font) if label.is_verbatim => {
                let (width, slack) = font.measure(&label.spelling.text);
                label.slack = slack as u16;
                (width + slack, label.line_height())
            }
            _ => label.extent(i32::MAX),
        };
        label
    }

    pub fn is_empty(&self) -> bool {
        self.spelling.text.is_empty()
    }

    /// Whether it runs from the right and takes several lines in a box this wide, which then
    /// start at the right edge.
    pub fn is_flush_right(&self, width: i32) -> bool {
        self.fonts.is_right_to_left() && self.lines(self.fit(), width).len() > 1
    }

    /// Its width, with slack, and its height, where nothing narrows it.
    pub fn size(&self) -> (i32, i32) {
        self.natural
    }

    /// Whether it shows whole, on one line, in a box this wide.
    pub fn is_one_line(&self, width: i32) -> bool {
        self.is_whole_in(width) || matches!(&self.lines(self.fit(), width)[..], [only] if !only.cut)
    }

    /// Where [`Self::paint`] puts the foot of its first line.
    pub fn baseline(&self) -> Baseline {
        Baseline {
            ascent: self.fonts.line.ascent,
            centered: (!self.wrap).then_some(self.natural.1),
        }
    }

    pub fn text(&self) -> &str {
        (self.changes.as_ref()).map_or(&self.spelling.text, |changes| &changes.original)
    }

    /// What the host draws of it, if anything.
    #[cfg(feature = "std")]
    pub fn drawn_by_host(&self) -> Option<Drawn<'_>> {
        let runs = self.spelling.text.split('\n').flat_map(|line| {
            let runs = runs::split(&self.fonts, line).into_iter();
            runs.filter_map(|run| match run.font {
                runs::RunFont::Host(_, right_to_left) => Some((&line[run.range], right_to_left)),
                runs::RunFont::BuiltIn(_) => None,
            })
        });
        Some(Drawn {
            font: self.fonts.host()?.clone(),
            text: &self.spelling.text,
            runs: runs.collect(),
            is_whole: self.fonts.built_in.is_none(),
        })
    }

    /// The believed width of its widest line.
    pub fn ink_width(&self) -> i32 {
        if self.is_verbatim {
            return self.natural.0 - i32::from(self.slack);
        }
        let lines = self.spelling.text.split('\n');
        lines
            .map(|line| runs::measure(&self.fonts, line).0)
            .max()
            .unwrap_or(0)
    }

    /// Its text and font, if a native key this wide can show it.
    pub fn as_key_label(&self, width: i32) -> Option<(String, FontId)> {
        let font = self.fonts.built_in.as_ref()?;
        let text = &self.spelling.text;
        (self.fonts.host().is_none() && !text.contains('\n') && self.ink_width() <= width).then(
            || {
                let mut spelled = String::new();
                font.spell(text, &mut spelled);
                (spelled, font.id)
            },
        )
    }

    /// Whether it keeps its size in any room.
    pub fn is_rigid(&self) -> bool {
        !self.wrap && !self.ellipsis
    }

    pub fn measure(&self, space: Space) -> (i32, i32) {
        if self.natural.0 <= space.max_width || self.is_rigid() {
            return self.natural;
        }
        if !self.wrap {
            return (space.max_width, self.natural.1);
        }
        // Asked for its least width, it names a few letters, not a column of single ones.
        let least = (4 * self.fonts.line.height()).min(self.natural.0);
        self.extent(space.width.unwrap_or(space.max_width.max(least)))
    }

    /// Paints it across `rect`, in the middle of its height unless it wraps.
    pub fn paint(&self, painter: &mut Painter, part: u16, rect: Rect, align: Align) {
        let height = self.fonts.line.height();
        let mut fit = self.fit();
        if fit.ellipsis {
            fit.lines = fit.lines.min((rect.height / height.max(1)).max(1) as usize);
        }
        let (whole, broken);
        let lines: &[TextLine] = if self.is_whole_in(rect.width) {
            whole = [TextLine::whole(0..self.spelling.text.len())];
            &whole
        } else {
            broken = self.lines(fit, rect.width);
            &broken
        };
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
            if linked(Feature::Desktop) && painter.takes_notes {
                ink = ink.union(self.covered(&line.text, row, align));
            }
            let piece = (number as u32 + 1) << 16;
            Typesetter {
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
        self.fonts.line.height()
    }

    /// Tells an inspecting painter that it shows, over `ink`.
    #[cfg(feature = "std")]
    pub fn note(&self, painter: &mut Painter, part: u16, ink: Rect, cut: bool) {
        if linked(Feature::Desktop) && painter.takes_notes && !self.is_empty() {
            painter.notes.push(crate::widgets::PaintedText {
                part,
                text: self.text().into(),
                ink,
                cut,
                missing: self.changes.as_ref().and_then(|it| it.missing.clone()),
            });
        }
    }

    #[cfg(not(feature = "std"))]
    pub fn note(&self, _: &mut Painter, _: u16, _: Rect, _: bool) {}

    /// The same label, ending in an ellipsis where it is too wide.
    pub fn shortened(&self) -> Self {
        Self {
            ellipsis: true,
            ..self.clone()
        }
    }

    /// The same lettering with another text, made of characters that this one has.
    pub fn with_text(&self, text: String) -> Self {
        Self {
            spelling: FieldText::plain(text),
            changes: None,
            is_verbatim: false,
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
            changes: Some(Box::new(Respelling {
                original: self.text().into(),
                missing: self.changes.as_ref().and_then(|it| it.missing.clone()),
            })),
            ..self.with_text(text)
        }
    }

    fn fit(&self) -> Overflow {
        Overflow {
            wrap: self.wrap,
            ellipsis: self.ellipsis,
            lines: self.most_lines.into(),
        }
    }

    /// Whether it is verbatim, and stays one whole line in a box this wide.
    fn is_whole_in(&self, width: i32) -> bool {
        self.is_verbatim && (self.natural.0 <= width || self.is_rigid())
    }

    fn lines(&self, fit: Overflow, room: i32) -> Vec<TextLine> {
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
        let lines = self.lines(self.fit(), room);
        let width = lines
            .iter()
            .map(|line| self.safe_width(&self.spell(line).text))
            .max();
        (
            width.unwrap_or(0),
            self.fonts.line.height() * lines.len() as i32,
        )
    }

    /// The width that one line is sure to fit in.
    fn safe_width(&self, line: &str) -> i32 {
        let (width, slack) = runs::measure(&self.fonts, line);
        width.saturating_add(slack)
    }

    /// The part of `row` that one line is believed to cover.
    fn covered(&self, line: &str, row: Rect, align: Align) -> Rect {
        aligned(row, runs::measure(&self.fonts, line).0, align)
    }

    fn ellipsis(&self) -> &'static str {
        match (&self.fonts.built_in, self.fonts.host()) {
            (None, Some(font)) if font.has('…') => "…",
            _ => "...",
        }
    }

    fn spell(&self, line: &TextLine) -> FieldText {
        if self.is_verbatim && *line == TextLine::whole(0..self.spelling.text.len()) {
            return self.spelling.clone();
        }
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
