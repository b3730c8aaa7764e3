//! A finger on a pad, which lies over a list that scrolls or a node that takes swipes.
//!
//! The pad gets every touch within it, so what the finger means is found out here. If it moves,
//! it scrolls or swipes. If it lifts or rests, its touch is relayed to the control beneath.

use core::time::Duration;

use fascia_display::{Bar, Direction, ItemId, Point, Rect, Shape, TouchKind};
use fascia_doc::{Node, Prop};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use crate::Scene;
use crate::graph::ObjectKey;
use crate::widgets::{PAD, Reaction};

/// A finger that rests this long presses what is beneath it.
const REST: Duration = Duration::from_millis(300);
const SWIPES: [Prop; 4] = [
    Prop::OnSwipeLeft,
    Prop::OnSwipeRight,
    Prop::OnSwipeUp,
    Prop::OnSwipeDown,
];

#[derive(Clone, Copy)]
pub(super) struct PadGesture {
    pub pad: ItemId,
    since: Duration,
    start: Point,
    phase: GesturePhase,
}

#[derive(Clone, Copy)]
enum GesturePhase {
    /// Its place is still to be told.
    Landing,
    /// It may yet press this control.
    Undecided(Option<ItemId>),
    /// It has moved too far for a press.
    Moving,
    Relayed(ItemId),
    /// It drags the rows of a list, which began at `first` and are `pitch` pixels apart.
    Scrolling {
        list: u64,
        first: usize,
        pitch: f64,
    },
    /// It drags the scroll bar of a list.
    Seeking {
        list: u64,
    },
    Done,
}

pub(crate) fn takes_swipes(node: &Node) -> bool {
    linked(Feature::Gestures) && node.handlers.props().any(|prop| SWIPES.contains(&prop))
}

impl PadGesture {
    pub fn new(pad: ItemId, now: Duration) -> Self {
        Self {
            pad,
            since: now,
            start: Point::default(),
            phase: GesturePhase::Landing,
        }
    }

    /// When it has rested long enough.
    pub fn deadline(&self) -> Option<Duration> {
        matches!(self.phase, GesturePhase::Undecided(Some(_)))
            .then(|| self.since.saturating_add(REST))
    }
}

impl Scene {
    /// The finger on the pad is at `point`.
    pub(super) fn move_gesture(&mut self, point: Point) {
        let Some(mut gesture) = self.touches.gesture else {
            return;
        };
        gesture.phase = match gesture.phase {
            GesturePhase::Landing => {
                gesture.start = point;
                self.classify_landing(point, gesture.since)
            }
            GesturePhase::Undecided(_) | GesturePhase::Moving => self.classify_move(gesture, point),
            phase => phase,
        };
        // An action may have ended the gesture.
        let Some(current) = &mut self.touches.gesture else {
            return;
        };
        *current = gesture;
        match gesture.phase {
            GesturePhase::Relayed(item) if self.is_drag_area(item) => self.drag_to(point),
            GesturePhase::Relayed(item) => {
                if let Some(value) = self
                    .slider(item)
                    .map(|(bar, rect)| value_at(bar, rect, point))
                {
                    self.react(TouchKind::Value(value));
                }
            }
            GesturePhase::Scrolling { list, first, pitch } => {
                let rows = (f64::from(gesture.start.y - point.y) / pitch).round() as isize;
                self.scroll(list, first.saturating_add_signed(rows));
            }
            GesturePhase::Seeking { list } => {
                let placed = self
                    .graph
                    .find(list)
                    .and_then(|key| self.graph.boxes.placed(key));
                if let Some(placed) = placed {
                    let share = f64::from(point.y - placed.content.y)
                        / f64::from((placed.content.height - 1).max(1));
                    let first =
                        share.clamp(0.0, 1.0) * (placed.view().total - placed.view().shown) as f64;
                    self.scroll(
                        list,
                        if share < 1.0 {
                            first.round() as usize
                        } else {
                            usize::MAX
                        },
                    );
                }
            }
            _ => {}
        }
    }

    /// Presses the control beneath a finger that has rested or is lifting, unless it has moved.
    pub(super) fn relay_gesture(&mut self) {
        if let Some(gesture) = &mut self.touches.gesture
            && let GesturePhase::Undecided(Some(item)) = gesture.phase
        {
            let since = gesture.since;
            gesture.phase = GesturePhase::Relayed(item);
            self.press_item(item, Some(since));
        }
    }

    /// Scrolls a list as near to this first row as its length allows.
    pub(super) fn scroll(&mut self, list: u64, first: usize) {
        if let Some(key) = self.graph.find(list).filter(|_| linked(Feature::List)) {
            let last = self.graph.boxes.last_start(key);
            self.apply(key, Reaction::Page(first.min(last)));
        }
    }

    fn classify_landing(&mut self, point: Point, since: Duration) -> GesturePhase {
        let control = self.control_at(point);
        let on_bar = self.pads_at(point).into_iter().find(|&key| {
            let content = self.graph.boxes.placed(key).map(|placed| placed.content);
            self.graph.scrolls(key) && content.is_some_and(|content| point.x >= content.right())
        });
        match (on_bar, control) {
            (Some(list), _) => GesturePhase::Seeking {
                list: self.graph.objects[list].identity,
            },
            (_, Some(item)) if self.slider(item).is_some() || self.is_drag_area(item) => {
                self.press_item(item, Some(since));
                GesturePhase::Relayed(item)
            }
            _ => GesturePhase::Undecided(control),
        }
    }

    /// What a finger means that has gone from the gesture's start to `point`.
    fn classify_move(&mut self, gesture: PadGesture, point: Point) -> GesturePhase {
        let screen = self.list.screen();
        let side = screen.width.min(screen.height);
        let (dx, dy) = (point.x - gesture.start.x, point.y - gesture.start.y);
        let (distance, is_across) = (dx.abs().max(dy.abs()), dx.abs() > dy.abs());
        if distance < (side / 24).max(5) {
            return gesture.phase;
        }
        let swipe = SWIPES[if is_across {
            usize::from(dx > 0)
        } else {
            2 + usize::from(dy > 0)
        }];
        for key in self.pads_at(gesture.start) {
            let object = &self.graph.objects[key];
            if let Some(placed) = self
                .graph
                .boxes
                .placed(key)
                .filter(|_| !is_across && self.graph.scrolls(key))
            {
                let pitch =
                    f64::from(placed.content.height.max(1)) / (placed.view().shown as f64 + 0.5);
                return GesturePhase::Scrolling {
                    list: object.identity,
                    first: placed.view().first,
                    pitch,
                };
            }
            if !object.node.actions(swipe).is_empty() && distance >= (side / 6).max(16) {
                self.run(key, swipe);
                return GesturePhase::Done;
            }
        }
        GesturePhase::Moving
    }

    /// The objects that have a pad at `point`, the innermost first.
    fn pads_at(&self, point: Point) -> Vec<ObjectKey> {
        let covers = |&(id, part): &(ItemId, u16)| {
            part == PAD
                && self
                    .list
                    .get(id)
                    .is_some_and(|item| item.rect.contains(point))
        };
        let layers = self.graph.layers().into_iter().rev();
        layers
            .filter(|&key| self.graph.objects[key].drawn.iter().any(covers))
            .collect()
    }

    /// Whether a control is the pad of a program's widget.
    fn is_drag_area(&self, item: ItemId) -> bool {
        linked(Feature::Custom)
            && self
                .list
                .get(item)
                .is_some_and(|item| matches!(item.shape, Shape::Pad))
    }

    fn drag_to(&mut self, point: Point) {
        // The press may have changed what the widget holds.
        self.settle();
        if let (Some(key), Some(hold)) = (self.finger(), self.touches.hold)
            && let (Some(body), Some(placed)) =
                (&self.graph.objects[key].body, self.graph.boxes.placed(key))
        {
            self.apply(key, body.widget.drag(hold.part, point, placed.content));
        }
    }

    fn slider(&self, item: ItemId) -> Option<(&Bar, Rect)> {
        let item = self.list.get(item)?;
        match &item.shape {
            Shape::Bar(bar) => Some((bar, item.rect)),
            _ => None,
        }
    }
}

fn value_at(bar: &Bar, rect: Rect, point: Point) -> f64 {
    let (along, length) = match bar.direction {
        Direction::Right => (point.x - rect.x, rect.width),
        Direction::Up => (rect.bottom() - 1 - point.y, rect.height),
    };
    let share = (f64::from(along) / f64::from((length - 1).max(1))).clamp(0.0, 1.0);
    bar.min * (1.0 - share) + bar.max * share
}
