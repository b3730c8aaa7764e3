//! Joins the changed glyphs of monospaced text into strings.
//!
//! Text with a backing erases as it draws, and a space in it erases a glyph for one byte.

use fascia_display::Rect;
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::TextAnchor;

use super::draw_call::DrawCall;
use super::schedule::{Round, Schedule};
use crate::immediate::compositor::PlacedStamp;
use crate::immediate::inks::Pen;
use crate::immediate::painter::{Backing, TextStyle};
use crate::immediate::sprite::MonospacedText;

/// One glyph's place on the line.
#[derive(Clone, Copy)]
struct GlyphCell {
    code: u8,
    /// When its glyph has to be drawn, if it has.
    round: Option<Round>,
    /// The one pen beneath it, if nothing but its own glyph should show there.
    ground: Option<Pen>,
    /// Whether it shows something that has to go.
    is_stale: bool,
    /// Whether any of its pixels has to be erased.
    erases: bool,
}

/// Adds the strings that draw the glyphs of `line` which have a round, and the areas that they
/// overwrite.
pub(super) fn runs(
    schedule: &Schedule,
    placed: &PlacedStamp,
    line: &MonospacedText,
    calls: &mut Vec<(Round, DrawCall)>,
    overwritten: &mut Vec<Rect>,
) {
    let target = &schedule.pictures.compositor.target;
    let caps = &target.caps;
    // Spaces beyond either end are worth it while they are cheaper than a fill.
    let margin = caps.fill_cost();
    let mut cells = Vec::with_capacity(line.codes.len() + 2 * margin);
    for index in -(margin as i32)..(line.codes.len() + margin) as i32 {
        let mut cell = GlyphCell::new(schedule, placed, line, index);
        cell.ground
            .take_if(|_| !caps.trusts(Assumption::BackingFillsCells));
        cells.push(cell);
    }

    let mut next = 0;
    while let Some(first) = (next..cells.len()).find(|&index| cells[index].round.is_some()) {
        let GlyphCell { round, ground, .. } = cells[first];
        let fits = |cell: &GlyphCell| match (cell.round, ground) {
            (Some(_), _) => (cell.round, cell.ground) == (round, ground),
            (None, Some(_)) => cell.ground == ground,
            (None, None) => cell.code == b' ',
        };

        let (mut last, mut gap) = (first, 0);
        for (index, cell) in cells.iter().enumerate().skip(first + 1) {
            if !fits(cell) || gap > caps.cost(1, 1) {
                break;
            }
            if cell.round.is_some() {
                (last, gap) = (index, 0);
            } else if !(ground.is_some() && cell.is_stale) {
                gap += caps.family.size_in_string(cell.code);
            }
        }
        let before = wiped(&mut cells[next..first].iter().rev(), ground, margin);
        let after = wiped(&mut cells[last + 1..].iter(), ground, margin);
        next = last + after + 1;

        let run = &cells[first - before..next];
        let rect = |index: usize| line.cell(index as i32 - margin as i32);
        let rect = rect(first - before).union(rect(next - 1));
        let backing = match ground {
            None => Backing::Transparent,
            Some(pen) if run.iter().any(|cell| cell.erases) => Backing::Solid(pen),
            Some(pen) => Backing::Optional(pen),
        };
        if let Backing::Solid(_) = backing {
            overwritten.push(rect);
        }
        let codes: Vec<u8> = run.iter().map(|cell| cell.code).collect();
        let style = TextStyle {
            font: line.font,
            pen: placed.stamp.pen,
            backing,
            space: target.space_in(line.id, &codes),
        };
        let at = rect.corner();
        let call = DrawCall::Text(style, TextAnchor::Left, at, codes);
        calls.push((round.unwrap_or(0), call));
    }
}

/// How many of the cells that lead away from a string should join it as spaces, to erase what
/// they show. None if it would take `too_many`.
fn wiped(
    cells: &mut dyn Iterator<Item = &GlyphCell>,
    ground: Option<Pen>,
    too_many: usize,
) -> usize {
    let spaces = cells.take_while(|cell| cell.code == b' ' && cell.ground == ground);
    let stale = (1..).zip(spaces).filter(|(_, cell)| cell.is_stale);
    let count = stale.last().map_or(0, |(count, _)| count);
    if ground.is_some() && count < too_many {
        count
    } else {
        0
    }
}

impl GlyphCell {
    /// The cell with this index, which may lie beyond either end of the text.
    fn new(schedule: &Schedule, placed: &PlacedStamp, line: &MonospacedText, index: i32) -> Self {
        let code = line.codes.get(index as usize).copied().unwrap_or(b' ');
        let is_glyph = code != b' ';
        let mut cell = Self {
            code,
            round: is_glyph
                .then(|| schedule.round_of(placed, index as usize))
                .flatten(),
            ground: None,
            is_stale: false,
            erases: false,
        };
        // A glyph is in the window as far as it is on the screen. Of a space that is not known.
        let rect = line.cell(index);
        if !is_glyph && !schedule.window.covers(rect) {
            return cell;
        }
        let mut is_alone = true;
        schedule.scan(rect, &mut |_, work| {
            is_alone &= *cell.ground.get_or_insert(work.pen) == work.pen
                && work.round == 0
                && work.parts == u32::from(is_glyph)
                && (!is_glyph || work.floor <= placed.depth);
            cell.is_stale |= !is_glyph && work.shown.is_inked();
            cell.erases |= work.erase;
            true
        });
        cell.ground
            .take_if(|ground| !is_alone || *ground == placed.stamp.pen);
        cell
    }
}
