//! Finds cheap commands that turn the picture on the panel into the wanted one.
//!
//! The screen's differences are gathered into windows that no stamp crosses. Each window is
//! planned in several ways, and the one with the fewest bytes is taken. One way is a `repaint`:
//!
//! 1. `schedule` decides which parts of stamps to draw again, and so which pixels to erase.
//! 2. `monospaced` and `proportional` turn those parts into strings, which erase what they can.
//! 3. `cover`, `bitmap` and `g16` paint the other pixels, and `draw_call` draws strings and lines.

mod bitmap;
mod cover;
mod draw_call;
mod g16;
mod margin;
mod monospaced;
mod order;
mod proportional;
mod repaint;
mod schedule;

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::compositor::{Compositor, Move, ScanInputs, Shown};
use super::grid::rows;
use super::inks::CLEAR;
use super::painter::{CommandList, area, position};
use super::tile::MarkRole;
pub(super) use bitmap::bitmap_cost;
use order::TextNeeds;
use repaint::repaint;
use schedule::PicturePair;

/// Differences are sought in bands of this height, so that distant ones stay apart.
const BAND: usize = 8;

/// Differences that are closer than this share a window, and so can share commands.
const NEAR: i32 = 12;

/// Firmware does not keep a plan of more commands than this while it tries another for the window.
const MOST_KEPT_COMMANDS: usize = 32;

/// The windows that hold every difference within `areas`. They do not overlap.
pub(super) fn windows(
    compositor: &Compositor,
    shown: &Shown,
    areas: &mut dyn Iterator<Item = Rect>,
) -> Vec<Rect> {
    let mut windows: Vec<Rect> = Vec::new();
    for area in areas {
        for y in rows(area).step_by(BAND) {
            let band = Rect::new(area.x, y, area.width, BAND as i32).intersection(area);
            if windows.iter().any(|window| window.covers(band)) {
                continue;
            }
            let mut window = PicturePair { compositor, shown }.differences(band);
            let mut before = Rect::default();
            while window != before {
                before = window;
                windows.retain(|&other| {
                    let is_near = other.inset(-NEAR).intersects(before);
                    window = if is_near { window.union(other) } else { window };
                    !is_near
                });
                for placed in compositor.stamps(window) {
                    window = window.union(placed.stamp.bounds);
                }
            }
            if !window.is_empty() {
                windows.push(window);
            }
        }
    }
    windows.stable_sort_by_key(|window| (window.y, window.x));
    windows
}

/// Draws the whole screen, whatever it shows.
pub(super) fn redraw(compositor: &Compositor, painter: &mut CommandList) {
    let screen = compositor.target.screen;
    let shown = &Shown::default().without(screen);
    repaint(PicturePair { compositor, shown }, screen, painter);
}

/// Mends `windows`, always going on with the one whose text needs the fewest settings.
pub(super) fn patch(
    compositor: &Compositor,
    shown: &Shown,
    windows: &[Rect],
    moves: &[Move],
    painter: &mut CommandList,
) {
    // In one bit, clearing first makes a paste right however it meets the pixels beneath.
    let can_move = painter.caps.trusts(Assumption::PasteReplaces) || painter.caps.is_one_bit();
    let moves = if can_move { moves } else { &[] };
    let mut left = Vec::with_capacity(windows.len());
    for &window in windows {
        // A lone window needs no order.
        let needs = (windows.len() > 1).then(|| TextNeeds::of(compositor, window));
        left.push((window, needs.unwrap_or_default()));
    }
    let mut shown = shown.clone();
    // A font that the last frame used is likely to be needed by the next, so it is best left set.
    let recurring = painter.settings.earlier_font;
    let rank =
        |needs: TextNeeds, painter: &CommandList| (needs.missing(painter), needs.has(recurring));
    while let Some(next) = (0..left.len()).min_by_key(|&index| rank(left[index].1, painter)) {
        let (window, _) = left.remove(next);
        let first = painter.commands.len();
        let pictures = PicturePair {
            compositor,
            shown: &shown,
        };
        patch_window(pictures, window, moves, painter);
        margin::widen_erasing(pictures, &mut painter.commands[first..]);
        // A later move must not copy what this window showed before.
        if !moves.is_empty() {
            shown.forget(window);
        }
    }
}

/// Mends one window in the cheapest way found.
fn patch_window(pictures: PicturePair, window: Rect, moves: &[Move], painter: &mut CommandList) {
    let mut best = mend(pictures, window, &painter.fork());
    let least_move = painter.caps.cost(2, 0) + painter.caps.cost(1, 0);

    // The moves that were taken so far, and the picture after them.
    let mut moved: Option<(CommandList, Shown)> = None;
    for guess in moves.iter().filter(|guess| guess.area.intersects(window)) {
        if best.cost <= least_move {
            break;
        }
        let (start, shown) = moved.get_or_insert_with(|| (painter.fork(), pictures.shown.clone()));
        let Some((start, shown)) = shift(PicturePair { shown, ..pictures }, window, guess, start)
        else {
            continue;
        };
        let whole = mend(
            PicturePair {
                shown: &shown,
                ..pictures
            },
            window,
            &start,
        );
        if whole.cost < best.cost {
            best = whole;
            moved = Some((start, shown));
        }
    }
    painter.join(best);
}

/// The cheaper of mending just what differs, and clearing all that lies between the differences.
fn mend(pictures: PicturePair, window: Rect, start: &CommandList) -> CommandList {
    let plan = |pictures| {
        let mut painter = start.clone();
        repaint(pictures, window, &mut painter);
        painter
    };
    let exact = plan(pictures);
    let fill = start.caps.fill_cost();
    if (exact.fills() - start.fills()) * fill + exact.padding - start.padding <= fill {
        return exact;
    }
    let exact_cost = exact.cost;
    let is_kept = linked(Feature::Desktop) || exact.commands.len() <= MOST_KEPT_COMMANDS;
    let exact = is_kept.then_some(exact);
    let shown = &pictures.shown.without(pictures.differences(window));
    let wiped =
        Some(plan(PicturePair { shown, ..pictures })).filter(|wiped| wiped.cost < exact_cost);
    wiped.or(exact).unwrap_or_else(|| plan(pictures))
}

/// Moves, through the clipboard, the box around the pixels that `guess` would put right.
fn shift(
    pictures: PicturePair,
    window: Rect,
    guess: &Move,
    start: &CommandList,
) -> Option<(CommandList, Shown)> {
    let Point { x: dx, y: dy } = guess.by;
    let on_screen = pictures.compositor.target.screen.translate(dx, dy);
    let possible = window.intersection(on_screen).intersection(guess.area);
    let scan_inputs = ScanInputs {
        moved: Some(&pictures.shown.moved(possible, guess.by)),
        ..pictures.scan_inputs()
    };
    let to = pictures
        .compositor
        .bounds(possible, scan_inputs, &|fragment| {
            let wanted = fragment.pixel(MarkRole::Wanted);
            fragment.pixel(MarkRole::Shown) != wanted && fragment.pixel(MarkRole::Moved) == wanted
        });
    if to.is_empty() {
        return None;
    }
    let mut painter = start.clone();
    let corner = position(to.corner());
    let (copy, paste) = painter.caps.copy(area(to.translate(-dx, -dy)), corner);
    painter.push(copy);
    if !painter.caps.trusts(Assumption::PasteReplaces) {
        painter.fill(to, CLEAR, false);
    }
    paste.into_iter().for_each(|paste| painter.push(paste));
    Some((painter, pictures.shown.moved(to, guess.by)))
}
