//! Splitting a line into runs, each in one font and one direction.
//!
//! The host draws only the signs and the words that the panel's font lacks. The rest stays text, so
//! a number beside them still costs a few bytes a change. A word is drawn whole, since a letter in
//! another typeface would stand out in it.

use core::ops::Range;

use fascia_graphics::unicode;
use fascia_portable::prelude::*;

use super::fonts::{BuiltIn, LabelFonts};
use crate::graphics::{HostFont, PieceExtent};

/// A stretch of a line.
pub(super) struct TextRun<'a> {
    pub range: Range<usize>,
    pub font: RunFont<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum RunFont<'a> {
    BuiltIn(&'a BuiltIn),
    /// With whether it runs from the right.
    Host(&'a dyn HostFont, bool),
}

/// The runs of one line, from left to right.
pub(super) fn split<'a>(fonts: &'a LabelFonts, line: &str) -> Vec<TextRun<'a>> {
    let Some(host) = fonts.host() else {
        let whole = |font| TextRun {
            range: 0..line.len(),
            font: RunFont::BuiltIn(font),
        };
        return fonts.built_in.iter().map(whole).collect();
    };
    let mut runs = Vec::new();
    for (range, right_to_left) in unicode::visual_runs(line, fonts.is_right_to_left()) {
        let drawn = RunFont::Host(&**host, right_to_left);
        let Some(built_in) = fonts.built_in.as_ref().filter(|_| !right_to_left) else {
            runs.push(TextRun { range, font: drawn });
            continue;
        };
        let text = &line[range.clone()];
        let parts = parts(text, built_in)
            .into_iter()
            .map(|(part, is_drawn)| TextRun {
                range: range.start + part.start..range.start + part.end,
                font: if is_drawn {
                    drawn
                } else {
                    RunFont::BuiltIn(built_in)
                },
            });
        runs.extend(parts);
    }
    runs
}

/// The stretches of left-to-right text, each with whether the host draws it.
fn parts(text: &str, built_in: &BuiltIn) -> Vec<(Range<usize>, bool)> {
    let words = unicode::words(text).into_iter();
    let parts = merged(words.map(|(at, word)| {
        (
            at..at + word.len(),
            !word.chars().all(|c| built_in.shows(c)),
        )
    }));
    // Spaces and punctuation alone go with the words beside them.
    let is_alone = parts.len() == 1;
    merged(parts.into_iter().map(|(range, is_drawn)| {
        let is_slight = !is_alone && !text[range.clone()].contains(unicode::is_alphanumeric);
        (range, is_drawn || is_slight)
    }))
}

fn merged(parts: impl Iterator<Item = (Range<usize>, bool)>) -> Vec<(Range<usize>, bool)> {
    let mut merged: Vec<(Range<usize>, bool)> = Vec::new();
    for (range, is_drawn) in parts {
        match merged.last_mut() {
            Some((last, was_drawn)) if *was_drawn == is_drawn => last.end = range.end,
            _ => merged.push((range, is_drawn)),
        }
    }
    merged
}

/// The believed width of one line, and how far the true one may be from that.
pub(super) fn measure(fonts: &LabelFonts, line: &str) -> (i32, i32) {
    if let (Some(font), None) = (&fonts.built_in, fonts.host()) {
        return RunFont::BuiltIn(font).measure(line);
    }
    let runs = split(fonts, line).into_iter();
    runs.map(|run| run.font.measure(&line[run.range]))
        .fold((0, 0), |sum, run| {
            (run.0.saturating_add(sum.0), run.1.saturating_add(sum.1))
        })
}

/// The line that the host's part of `text` needs, and whether any of that is unshaped.
pub(super) fn extent_of(fonts: &LabelFonts, text: &str) -> PieceExtent {
    let mut all = PieceExtent::default();
    for line in text.split('\n').take(super::MOST_LINES) {
        for run in split(fonts, line) {
            let RunFont::Host(font, right_to_left) = run.font else {
                continue;
            };
            for piece in unicode::pieces(&line[run.range]) {
                let own = font.measure(piece, right_to_left);
                let lines = all.taller_line.into_iter().chain(own.taller_line);
                all.taller_line = lines.reduce(|a, b| a.union(b));
                all.is_unshaped |= own.is_unshaped;
            }
        }
    }
    all
}

impl RunFont<'_> {
    /// The believed width of `text`, and how far the true one may be from that.
    pub fn measure(self, text: &str) -> (i32, i32) {
        match self {
            Self::Host(font, right_to_left) => {
                let advance = |piece| font.measure(piece, right_to_left).advance;
                let advances = unicode::pieces(text).map(advance);
                (advances.fold(0, i32::saturating_add), 0)
            }
            Self::BuiltIn(font) => {
                let mut spelled = String::new();
                let text = if font.has_all(text) {
                    text
                } else {
                    font.spell(text, &mut spelled);
                    &spelled
                };
                font.measure(text)
            }
        }
    }
}
