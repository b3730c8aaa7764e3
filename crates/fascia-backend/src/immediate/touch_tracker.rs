//! Turns the panel's replies into touches.

use fascia_display::{Direction, ItemId, Point, Shape, Touch, TouchKind};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::{Phase, Reply};

use super::compositor::{Compositor, Entry};
use super::hit_test::HitTestHistory;
use super::widgets::{REMOVED, Widgets};

/// The one finger that a resistive panel knows.
#[derive(Debug, Default)]
pub(super) struct TouchTracker {
    held: Option<HeldControl>,
}

#[derive(Debug, Clone, Copy)]
struct HeldControl {
    item: ItemId,
    /// The code of the key that it is on, or `None` in the free area.
    code: Option<u8>,
    /// The last value or place that was reported.
    reported: Option<TouchKind>,
}

impl TouchTracker {
    pub fn is_down(&self) -> bool {
        self.held.is_some()
    }

    /// The item that it is on, and the code of that item's key unless it is in the free area.
    pub fn held(&self) -> Option<(ItemId, Option<u8>)> {
        self.held.map(|held| (held.item, held.code))
    }

    pub fn read(
        &mut self,
        reply: &Reply,
        compositor: &Compositor,
        hit_test: &mut HitTestHistory,
        widgets: &mut Widgets,
    ) -> Vec<Touch> {
        let mut touches = Vec::new();
        let held_code = self.held.map(|held| held.code);
        let is_orphaned = held_code.is_some_and(|code| code.is_none_or(|c| !widgets.has_key(c)));
        match *reply {
            Reply::Key { code: REMOVED } if is_orphaned => self.lift(&mut touches),
            Reply::Key { code } => match widgets.decode(code) {
                // A switch reports its new state when it is pressed, and nothing after that.
                Some((owner, code, on)) if owner.latched.is_some() => {
                    let is_flipped = widgets.note_report(code, on);
                    if is_flipped {
                        self.press(owner.item, Some(code), &mut touches);
                        self.lift(&mut touches);
                    }
                }
                Some((owner, code, true)) => self.press(owner.item, Some(code), &mut touches),
                Some((_, code, false)) if held_code == Some(Some(code)) => self.lift(&mut touches),
                _ => {}
            },
            Reply::Area { phase, x, y } => {
                let point = compositor.target.rotation.locate(x.into(), y.into());
                if phase == Phase::Down || phase == Phase::Up && held_code == Some(None) {
                    self.lift(&mut touches);
                }
                if phase == Phase::Down
                    && let Some(item) = hit_test.control_at(point)
                {
                    self.press(item, None, &mut touches);
                }
                self.follow(point, compositor, &mut touches);
            }
            _ => {}
        }
        touches
    }

    fn press(&mut self, item: ItemId, code: Option<u8>, touches: &mut Vec<Touch>) {
        self.lift(touches);
        let (kind, reported) = (TouchKind::Press, None);
        touches.push(Touch { item, kind });
        self.held = Some(HeldControl {
            item,
            code,
            reported,
        });
    }

    fn follow(&mut self, point: Point, compositor: &Compositor, touches: &mut Vec<Touch>) {
        let Some(held) = self.held.as_mut().filter(|held| held.code.is_none()) else {
            return;
        };
        let kind = compositor
            .live(held.item)
            .and_then(|entry| reading(entry, point));
        if let Some(kind) = kind.filter(|&kind| held.reported.replace(kind) != Some(kind)) {
            let item = held.item;
            touches.push(Touch { item, kind });
        }
    }

    fn lift(&mut self, touches: &mut Vec<Touch>) {
        touches.extend(self.held.take().map(|HeldControl { item, .. }| Touch {
            item,
            kind: TouchKind::Release,
        }));
    }
}

/// What a finger at `point` tells the item that it holds, if that is a slider or a pad.
fn reading(entry: &Entry, point: Point) -> Option<TouchKind> {
    let (rect, bar) = match entry.shape()? {
        Shape::Bar(bar) if linked(Feature::Bar) => (entry.rect, bar),
        Shape::Pad => return Some(TouchKind::Move(point)),
        _ => return None,
    };
    let (along, length) = match bar.direction {
        Direction::Right => (point.x - rect.x, rect.width),
        Direction::Up => (rect.bottom() - 1 - point.y, rect.height),
    };
    let share = (f64::from(along) / f64::from((length - 1).max(1))).clamp(0.0, 1.0);
    let value = bar.min * (1.0 - share) + bar.max * share;
    Some(TouchKind::Value(value.max(bar.min).min(bar.max)))
}
