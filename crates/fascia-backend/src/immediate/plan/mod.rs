//! Finds cheap commands that turn the picture on the panel into the wanted one.
//!
//! The screen's differences are gathered into windows that no stamp crosses. Each window is
//! planned in several ways, and the one with the fewest bytes is taken.

mod bitmap;
mod cover;
mod lettering;
mod margin;
mod repaint;
mod words;

use alloc::borrow::Cow;

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::Command;

use super::grid::{Grid, enclose, rows};
use super::inks::CLEAR;
use super::painter::{Painter, area, position};
use super::sheet::{Damage, Move, Sheet};
use super::sprite::{Pixel, Stamp};
pub(super) use bitmap::bitmap_cost;
use repaint::repaint;

/// Differences are sought in bands of this height, so that distant ones stay apart.
const BAND: usize = 8;

/// Differences that are closer than this share a window, and so can share commands.
const NEAR: i32 = 12;

/// The two pictures that a plan leads from and to.
#[derive(Clone, Copy)]
struct Task<'a> {
    sheet: &'a Sheet,
    shown: &'a Grid<Pixel>,
    /// Proportional texts that `shown` may hold.
    old_words: &'a [Stamp],
}

/// The windows that hold every difference within `areas`. They do not overlap.
pub(super) fn windows(sheet: &Sheet, shown: &Grid<Pixel>, areas: &[Rect]) -> Vec<Rect> {
    let mut windows: Vec<Rect> = Vec::new();
    for &area in areas {
        for y in rows(area).step_by(BAND) {
            let band = Rect::new(area.x, y, area.width, BAND as i32).intersection(area);
            if windows.iter().any(|window| window.covers(band)) {
                continue;
            }
            let mut window = differences(sheet, shown, band);
            let mut before = Rect::default();
            while window != before {
                before = window;
                let near = windows.extract_if(.., |other| other.inset(-NEAR).intersects(before));
                window = window.union(enclose(near));
                let stamps = sheet.stamps(window);
                window = window.union(enclose(stamps.iter().map(|(_, stamp)| stamp.bounds)));
            }
            if !window.is_empty() {
                windows.push(window);
            }
        }
    }
    windows.sort_by_key(|window| (window.y, window.x));
    windows
}

/// Draws the whole screen, whatever it shows.
pub(super) fn redraw(sheet: &Sheet, painter: &mut Painter) {
    let screen = sheet.target.screen;
    let task = Task {
        sheet,
        shown: &Grid::new(screen, Pixel::UNKNOWN),
        old_words: &[],
    };
    repaint(task, screen, painter);
}

/// Mends `windows`, always going on with one that needs no other font if there is one.
pub(super) fn patch(
    sheet: &Sheet,
    shown: &Grid<Pixel>,
    windows: &[Rect],
    damage: &Damage,
    painter: &mut Painter,
) {
    // In one bit, clearing first makes a paste right however it meets the pixels beneath.
    let can_move = painter.traits.trusts(Assumption::PasteReplaces) || painter.traits.is_one_bit();
    let moves = if can_move { &damage.moves[..] } else { &[] };
    let fonts = |window: Rect| -> Vec<u8> {
        let stamps = sheet.stamps(window);
        stamps
            .iter()
            .filter_map(|(_, stamp)| stamp.font())
            .collect()
    };
    let mut left: Vec<(Rect, Vec<u8>)> = windows.iter().map(|&w| (w, fonts(w))).collect();
    let mut shown = Cow::Borrowed(shown);
    while !left.is_empty() {
        let is_ready = |fonts: &[u8]| fonts.iter().any(|&f| painter.has(&Command::Font(f)));
        let next = left.iter().position(|(_, fonts)| is_ready(fonts));
        let (window, _) = left.remove(next.unwrap_or(0));
        let first = painter.commands.len();
        let task = Task {
            sheet,
            shown: &shown,
            old_words: &damage.old_words,
        };
        patch_window(task, window, moves, painter);
        margin::widen_erasing(sheet, &shown, &mut painter.commands[first..]);
        // A later move must not copy what this window showed before.
        if !moves.is_empty() && !left.is_empty() {
            shown.to_mut().fill(window, Pixel::UNKNOWN);
        }
    }
}

/// Mends one window in the cheapest way found.
fn patch_window(task: Task, window: Rect, moves: &[Move], painter: &mut Painter) {
    let Task { sheet, shown, .. } = task;
    let mut best = mend(task, window, painter.fork());
    let traits = painter.traits;
    let least_move = traits.cost(2, 0) + traits.cost(1, 0);

    // The moves that were taken so far, and the picture after them.
    let mut moved: Option<(Painter, Grid<Pixel>)> = None;
    for guess in moves.iter().filter(|guess| guess.area.intersects(window)) {
        if best.cost <= least_move {
            break;
        }
        let (start, picture) = moved.get_or_insert_with(|| {
            let sources = moves.iter().map(|m| window.translate(-m.by.x, -m.by.y));
            (painter.fork(), shown.crop(window.union(enclose(sources))))
        });
        let Some((start, picture)) = shift(sheet, picture, window, guess, start) else {
            continue;
        };
        let whole = mend(
            Task {
                shown: &picture,
                ..task
            },
            window,
            start.clone(),
        );
        if whole.cost < best.cost {
            best = whole;
            moved = Some((start, picture));
        }
    }
    painter.join(best);
}

/// The cheaper of mending just what differs, and clearing all that lies between the differences.
fn mend(task: Task, window: Rect, start: Painter) -> Painter {
    let Task { sheet, shown, .. } = task;
    let mut exact = start.clone();
    repaint(task, window, &mut exact);
    let fill = start.traits.fill_cost();
    if (exact.fills() - start.fills()) * fill + exact.padding - start.padding <= fill {
        return exact;
    }
    let mut blank = shown.crop(window);
    blank.fill(differences(sheet, shown, window), Pixel::UNKNOWN);
    let mut wiped = start;
    repaint(
        Task {
            shown: &blank,
            ..task
        },
        window,
        &mut wiped,
    );
    if wiped.cost < exact.cost {
        wiped
    } else {
        exact
    }
}

/// Moves, through the clipboard, the box around the pixels that `guess` would put right.
fn shift(
    sheet: &Sheet,
    shown: &Grid<Pixel>,
    window: Rect,
    guess: &Move,
    start: &Painter,
) -> Option<(Painter, Grid<Pixel>)> {
    let Point { x: dx, y: dy } = guess.by;
    let source = |point: Point| shown[Point::new(point.x - dx, point.y - dy)];
    let possible = window.intersection(shown.rect().translate(dx, dy));
    let to = (sheet.wanted).bounds(possible.intersection(guess.area), |point, spot| {
        shown[point] != spot.pixel && source(point) == spot.pixel
    });
    if to.is_empty() {
        return None;
    }
    let mut after = shown.clone();
    after.update(to, |point, pixel| *pixel = source(point));
    let mut painter = start.clone();
    painter.push(Command::Copy(area(to.translate(-dx, -dy))));
    if !painter.traits.trusts(Assumption::PasteReplaces) {
        painter.fill(to, CLEAR, false);
    }
    painter.push(Command::Paste(position(Point::new(to.x, to.y))));
    Some((painter, after))
}

/// The box around the pixels of `area` that are not as wanted.
fn differences(sheet: &Sheet, shown: &Grid<Pixel>, area: Rect) -> Rect {
    let wanted = &sheet.wanted;
    wanted.bounds(area, |point, spot| shown[point] != spot.pixel)
}
