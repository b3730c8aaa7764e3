//! Lets proportional text erase the text that it replaces, as it draws.
//!
//! Neither width is known exactly. But a glyph that both texts have is equally wide in both, so
//! only the others need allowing for: the old ones at their widest and the new ones at their
//! narrowest. Spaces make up the difference. From "1251" to "1253" that is one, in place of a fill.

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::TextAnchor;

use super::draw_call::DrawCall;
use super::schedule::{Round, Schedule};
use crate::immediate::compositor::PlacedStamp;
use crate::immediate::inks::Pen;
use crate::immediate::lower::SpriteTarget;
use crate::immediate::painter::{Backing, CommandList, SpaceSetting, TextStyle};
use crate::immediate::sprite::{ProportionalText, Stamp, StampKind};
use crate::immediate::tile::{MarkRole, Pixel};

/// The spaces before and after a text with which it is sure to cover another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Padding {
    before: i32,
    after: i32,
    /// The most that each may be wide.
    widest_space: i32,
    /// Where it has to be anchored, so that its own glyphs stay in place.
    at: Point,
}

/// The string that draws `words` in `round`. If it overwrites an old text, `schedule` no longer
/// asks for that to be erased.
pub(super) fn draw_call(
    schedule: &mut Schedule,
    placed: &PlacedStamp,
    words: &ProportionalText,
    round: Round,
    painter: &mut CommandList,
) -> DrawCall {
    let (compositor, stamp) = (schedule.pictures.compositor, placed.stamp);
    let target = &compositor.target;
    let style = |backing, codes: &[u8]| TextStyle {
        font: words.font,
        pen: stamp.pen,
        backing,
        space: target.space_in(words.id, codes),
    };
    let ground = ground(schedule, placed).filter(|_| target.can_back(words.id, &words.text));
    let backing = if words.is_bound {
        Backing::Optional
    } else {
        Backing::Harmless
    };
    let plain = style(ground.map_or(Backing::Transparent, backing), &words.codes);

    let call = || DrawCall::Text(plain, words.anchor, words.at, words.codes.to_vec());
    let Some(ground) = ground.filter(|_| round == 0) else {
        return call();
    };
    // Spaces that only erase may be wider than the font's, if the panel is set to that.
    let (least, most) = target.advances(words.id, ' ').into_inner();
    let held = painter.space_width();
    let held = held.filter(|&width| i32::from(width) > most && !words.codes.contains(&b' '));
    for old in compositor.retired_stamps(stamp.bounds) {
        let StampKind::Proportional(old_words) = &old.kind else {
            continue;
        };
        for wider in held.map(Some).into_iter().chain([None]) {
            let space = wider.map_or((least, most), |width| (width.into(), width.into()));
            let Some(padding) = Padding::to_cover(target, old_words, words, space) else {
                continue;
            };
            let codes = padding.around(&words.codes);
            let spaces = codes.len() - words.codes.len();
            let mut solid = style(Backing::Solid(ground), &codes);
            solid.space = wider.map_or(solid.space, SpaceSetting::Exactly);
            let is_cheaper = spaces + painter.settings_missing(solid)
                < target.caps.fill_cost() + painter.settings_missing(plain);
            if is_cheaper
                && target.caps.fits_string(&codes)
                && has_room(schedule, stamp, padding, ground)
                && skip_erasing(schedule, old, ground)
            {
                painter.padding += spaces;
                return DrawCall::Text(solid, words.anchor, padding.at, codes);
            }
        }
    }
    call()
}

/// The one pen beneath a text, if nothing else should show there.
fn ground(schedule: &Schedule, placed: &PlacedStamp) -> Option<Pen> {
    let mut ground = None;
    let is_alone = schedule.scan(placed.stamp.bounds, &mut |_, work| {
        *ground.get_or_insert(work.pen) == work.pen && work.parts == 1 && work.floor <= placed.depth
    });
    ground.filter(|&ground| is_alone && ground != placed.stamp.pen)
}

/// Whether the spaces harm nothing, even if every glyph is at its widest.
fn has_room(schedule: &Schedule, stamp: &Stamp, padding: Padding, ground: Pen) -> bool {
    let (pictures, target) = (schedule.pictures, &schedule.pictures.compositor.target);
    let (screen, caps) = (target.screen, &target.caps);
    let space = padding.widest_space;
    let Rect { x, y, height, .. } = stamp.bounds;
    let before = Rect::new(
        x - padding.before * space,
        y,
        padding.before * space,
        height,
    );
    let after = Rect::new(stamp.bounds.right(), y, padding.after * space, height);
    let is_free = |side: Rect| {
        pictures
            .compositor
            .scan(side, pictures.scan_inputs(), &mut |fragment| {
                let is_bare = |role| fragment.pixel(role) == Pixel::plain(ground);
                // Beyond the window, another one may yet copy what is shown.
                is_bare(MarkRole::Wanted)
                    && (is_bare(MarkRole::Shown) || schedule.window.covers(fragment.bounds()))
            })
    };
    (padding.before == 0 || before.x > 0)
        && (after.right() <= screen.right() || caps.trusts(Assumption::TextIsClipped))
        && is_free(before)
        && is_free(after.intersection(screen))
}

/// Calls off the erasing of `old`, if that text on this ground is all that needs erasing there.
fn skip_erasing(schedule: &mut Schedule, old: &Stamp, ground: Pen) -> bool {
    let old_text = Pixel::plain(ground).under(old.part_key(0, Point::default()));
    let mut erases = false;
    let is_alone = schedule.scan(old.bounds, &mut |_, work| {
        erases |= work.erase;
        !work.erase || work.shown == old_text && work.round == 0 && work.pen == ground
    });
    if is_alone && erases {
        schedule.cancel_erasing(old.bounds);
    }
    is_alone && erases
}

impl Padding {
    /// `None` unless the two are in one font on one line, and hang on the same side. The last
    /// argument is the least and the most that a space may be wide.
    fn to_cover(
        target: &SpriteTarget,
        old: &ProportionalText,
        new: &ProportionalText,
        (space, widest_space): (i32, i32),
    ) -> Option<Self> {
        if (old.font, old.anchor, old.at.y) != (new.font, new.anchor, new.at.y)
            || !target.can_back(old.id, &old.text)
        {
            return None;
        }
        let advances = |character| target.advances(new.id, character);
        // The most that the old text may be wider.
        let mut excess = 0;
        let mut unmatched: Vec<char> = new.text.chars().collect();
        for character in old.text.chars() {
            match unmatched.iter().position(|&other| other == character) {
                Some(index) => _ = unmatched.swap_remove(index),
                None => excess += advances(character).end(),
            }
        }
        excess -= unmatched
            .into_iter()
            .map(|c| *advances(c).start())
            .sum::<i32>();

        let has_spaces =
            space > 0 && target.metrics.font(new.id).has(' ') && target.can_back(new.id, " ");
        let spaces = |pixels: i32| match pixels {
            ..=0 => Some(0),
            _ => has_spaces.then(|| (pixels + space - 1) / space),
        };
        let (shift, mut at) = (new.at.x - old.at.x, new.at);
        let (before, after) = match new.anchor {
            TextAnchor::Left if shift <= 0 || space == widest_space => {
                let before = spaces(shift)?;
                at.x -= before * space;
                (before, spaces(excess - shift)?)
            }
            TextAnchor::Right if shift >= 0 => (spaces(excess + shift)?, 0),
            TextAnchor::Center => {
                let each = spaces((excess + 1).div_euclid(2) + shift.abs())?;
                (each, each)
            }
            _ => return None,
        };
        Some(Self {
            before,
            after,
            widest_space,
            at,
        })
    }

    fn around(self, codes: &[u8]) -> Vec<u8> {
        let before = self.before as usize;
        let mut padded = vec![b' '; before + codes.len() + self.after as usize];
        padded[before..][..codes.len()].copy_from_slice(codes);
        padded
    }
}
