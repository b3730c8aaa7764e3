//! Joins the changed glyphs of monospaced text into strings.
//!
//! Text with a backing erases as it draws, and a space in it erases a glyph for one byte.

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::Anchor;

use super::repaint::{Round, Stroke, Work};
use crate::immediate::grid::Grid;
use crate::immediate::inks::Pen;
use crate::immediate::lower::Target;
use crate::immediate::painter::{Backing, Lettering};
use crate::immediate::sheet::Depth;
use crate::immediate::sprite::{Cells, Pixel};

/// One glyph's place on the line.
#[derive(Clone, Copy)]
struct Cell {
    rect: Rect,
    code: u8,
    /// When its glyph has to be drawn, if it has.
    round: Option<Round>,
    /// The one pen beneath it, if nothing but its own glyph should show there.
    ground: Option<Pen>,
    /// Whether it shows something that has to go.
    is_stale: bool,
}

/// The strings that draw the glyphs which have one of `rounds`, given for each blot.
pub(super) fn runs(
    work: &mut Grid<Work>,
    shown: &Grid<Pixel>,
    (depth, pen, line): (Depth, Pen, &Cells),
    rounds: &[Option<Round>],
    target: &Target,
) -> Vec<(Round, Stroke)> {
    let traits = target.traits;
    // Spaces beyond either end are worth it while they are cheaper than a fill.
    let margin = traits.fill_cost();
    let mut rounds = rounds.iter().copied();
    let cells: Vec<Cell> = (-(margin as i32)..(line.codes.len() + margin) as i32)
        .map(|index| {
            let code = usize::try_from(index).ok().and_then(|i| line.codes.get(i));
            let code = code.copied().unwrap_or(b' ');
            let round = (code != b' ').then(|| rounds.next()).flatten().flatten();
            let mut cell = Cell::new(work, shown, (depth, pen), line.cell(index), code, round);
            cell.ground
                .take_if(|_| !traits.trusts(Assumption::BackingFillsCells));
            cell
        })
        .collect();

    let mut strokes = Vec::new();
    let mut next = 0;
    while let Some(first) = (next..cells.len()).find(|&index| cells[index].round.is_some()) {
        let Cell { round, ground, .. } = cells[first];
        let fits = |cell: &Cell| match (cell.round, ground) {
            (Some(_), _) => (cell.round, cell.ground) == (round, ground),
            (None, Some(_)) => cell.ground == ground,
            (None, None) => cell.code == b' ',
        };

        let (mut last, mut gap) = (first, 0);
        for (index, cell) in cells.iter().enumerate().skip(first + 1) {
            if !fits(cell) || gap > traits.cost(1, 1) {
                break;
            }
            if cell.round.is_some() {
                (last, gap) = (index, 0);
            } else if !(ground.is_some() && cell.is_stale) {
                gap += traits.variant.size_in_string(cell.code);
            }
        }
        let before = wiped(cells[next..first].iter().rev(), ground, margin);
        let after = wiped(cells[last + 1..].iter(), ground, margin);
        next = last + after + 1;

        let run = &cells[first - before..next];
        let backing = match ground {
            None => Backing::Transparent,
            Some(pen) if run.iter().any(|cell| cell.erases(work)) => Backing::Solid(pen),
            Some(pen) => Backing::Optional(pen),
        };
        if let Backing::Solid(_) = backing {
            let rect = run[0].rect.union(run[run.len() - 1].rect);
            work.update(rect, |_, pixel| pixel.overwritten = true);
        }
        let codes: Vec<u8> = run.iter().map(|cell| cell.code).collect();
        let lettering = Lettering {
            font: line.font,
            pen,
            backing,
            space: target.space_in(line.id, &codes),
        };
        let at = Point::new(run[0].rect.x, run[0].rect.y);
        let stroke = Stroke::Text(lettering, Anchor::Left, at, codes);
        strokes.push((round.unwrap_or(0), stroke));
    }
    strokes
}

/// How many of the cells that lead away from a string should join it as spaces, to erase what
/// they show. None if it would take `too_many`.
fn wiped<'a>(cells: impl Iterator<Item = &'a Cell>, ground: Option<Pen>, too_many: usize) -> usize {
    let spaces = cells.take_while(|cell| cell.code == b' ' && cell.ground == ground);
    let stale = (1..).zip(spaces).filter(|(_, cell)| cell.is_stale);
    let count = stale.last().map_or(0, |(count, _)| count);
    if ground.is_some() && count < too_many {
        count
    } else {
        0
    }
}

impl Cell {
    fn new(
        work: &Grid<Work>,
        shown: &Grid<Pixel>,
        (depth, pen): (Depth, Pen),
        rect: Rect,
        code: u8,
        round: Option<Round>,
    ) -> Self {
        let mut cell = Self {
            rect,
            code,
            round,
            ground: None,
            is_stale: false,
        };
        // A glyph is in the window as far as it is on the screen. Of a space that is not known.
        let is_glyph = code != b' ';
        let area = rect.intersection(work.rect());
        if area.is_empty() || !is_glyph && area != rect {
            return cell;
        }
        let ground = work[area.center()].wanted.pixel.pen();
        let is_alone = work.values(area).all(|pixel| {
            pixel.wanted.pixel.pen() == ground
                && pixel.round == 0
                && pixel.blots == u16::from(is_glyph)
                && (!is_glyph || pixel.wanted.floor <= depth)
        });
        cell.ground = (is_alone && ground != pen).then_some(ground);
        cell.is_stale = !is_glyph && shown.values(area).any(|pixel| pixel.is_inked());
        cell
    }

    fn erases(&self, work: &Grid<Work>) -> bool {
        let area = self.rect.intersection(work.rect());
        work.values(area).any(|pixel| pixel.erase)
    }
}
