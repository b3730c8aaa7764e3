//! From objects to the items of the display list.

use fascia_display::{Item, ItemId, PageId, Paint, Plate, Shape};
use fascia_doc::{Kind, Node, Prop};
use fascia_portable::HashSet;
use fascia_portable::prelude::*;

use super::{Graph, ObjectKey, Role, clip};
use crate::animation::{Clock, Pose};
use crate::identity::mix;
use crate::interaction::{is_pressable, takes_swipes};
use crate::widgets::{Note, POPUP, Painter, layer};
use crate::{MotionMode, Scene};

/// How far outside its box a widget may draw, such as a text with too many lines.
const SPILL: i32 = 64;

impl Scene {
    /// Lays out what changed size, and repaints what changed.
    pub(crate) fn compose(&mut self) {
        let graph = &mut self.graph;
        graph.regroup();
        let objects = &graph.objects;
        let measure = |key, space| {
            objects[key]
                .body
                .as_ref()
                .map_or((0, 0), |body| body.widget.measure(space))
        };
        for key in graph.boxes.solve(self.list.screen(), &measure) {
            graph.restacked |= !graph.scrims.is_empty();
            graph.repaint(key);
        }
        graph.animate(self.clock);
        if graph.restacked {
            graph.find_modal(self.clock);
        }
        if self.fingers.popup.is_some()
            && !self
                .popup_owner()
                .is_some_and(|owner| self.is_reachable(owner))
        {
            self.set_popup(None);
        }
        for key in core::mem::take(&mut self.graph.unpainted) {
            if self.graph.objects.contains_key(key) {
                self.paint(key);
            }
        }
        if core::mem::take(&mut self.graph.restacked) {
            self.restack();
        }
    }

    /// Whether the object is enabled and shown, with no dialog in front of it.
    pub(crate) fn is_reachable(&self, key: ObjectKey) -> bool {
        let object = &self.graph.objects[key];
        object.dialog == self.graph.modal
            && object.body.as_ref().is_some_and(|body| body.enabled)
            && self.graph.pose(key, self.clock).is_some()
    }

    /// The `Input` whose keyboard takes the place of the screen.
    pub(crate) fn typist(&self) -> Option<ObjectKey> {
        self.popup_owner()
            .filter(|&owner| self.graph.objects[owner].node.kind == Kind::Input)
    }

    /// Has an object paint itself at rest. `notes` receives the texts that it shows.
    pub(crate) fn sketch<'a>(
        &self,
        key: ObjectKey,
        notes: Option<&'a mut Vec<Note>>,
    ) -> Option<Painter<'a>> {
        let object = &self.graph.objects[key];
        let (body, spot) = (object.body.as_ref()?, self.graph.boxes.spot(key)?);
        let can_touch = self.environment.metrics.model().has_touch();
        let live = can_touch && body.enabled && object.dialog == self.graph.modal;
        let mut painter = Painter::new(
            spot,
            self.list.screen(),
            live && self.fingers.popup.is_none(),
            notes,
        );
        let has_popup = self.popup_owner() == Some(key);
        painter.ring = body.ring.as_deref().copied();
        if self.typist().is_none() {
            painter.plate(0, spot.rect, body.plate);
            let node = Some(&object.node).filter(|_| object.role == Role::Box);
            if node.is_some_and(|node| node.kind != Kind::Button && is_pressable(node)) {
                painter.area(0, spot.rect);
            }
            body.widget.paint(&mut painter);
            if node.is_some_and(|node| takes_swipes(node)) || self.graph.scrolls(key) {
                painter.pad(spot.rect);
            }
            if !has_popup {
                painter.focus_ring(0, spot.rect);
            }
        }
        if has_popup {
            painter.live = live;
            body.widget.paint_popup(&mut painter);
        }
        Some(painter)
    }

    fn paint(&mut self, key: ObjectKey) {
        let screen = self.list.screen();
        let pose = self.graph.pose(key, self.clock).filter(|pose| {
            let near = self
                .graph
                .boxes
                .spot(key)
                .is_some_and(|spot| spot.rect.inset(-SPILL).intersects(pose.range(screen)));
            near || pose.is_animated() || self.popup_owner() == Some(key)
        });
        let items = pose
            .and_then(|_| self.sketch(key, None))
            .map(|mut painter| {
                let span = &self.graph.objects[key].node.span;
                self.assets.review(&mut painter, &mut self.problems, span);
                painter.items
            });
        let object = &mut self.graph.objects[key];
        object.unpainted = false;
        let mut count = 0;
        for (part, piece, mut item) in items.into_iter().flatten() {
            // Every keyboard has the same items, so a back end can keep the one that it drew.
            let is_keyboard = part >= POPUP && object.node.kind == Kind::Input;
            let id = ItemId(mix(
                if is_keyboard { 0 } else { object.identity },
                (part, piece),
            ));
            let pose = pose.filter(|_| part < POPUP).unwrap_or(Pose::AT_REST);
            if let Some(animation) = object.animation.filter(|_| part < POPUP) {
                let animation = &mut self.graph.animations[animation];
                animation.animate_part(part, &mut item, self.clock);
                if animation.is_running() {
                    self.graph.running.insert(key);
                }
            }
            // What changes unseen waits until it shows again.
            if pose.is_parked()
                && let Some(shown) = self.list.get(id)
            {
                item = shown.clone();
            }
            let metrics = &self.environment.metrics;
            if !pose.apply(&mut item, screen)
                || pose
                    .clip
                    .is_some_and(|window| !clip::cut(&mut item, window, metrics))
            {
                continue;
            }
            let is_away = |shown: &&Item| item.parked && !shown.rect.intersects(screen);
            if let Some(shown) = self.list.get(id).filter(is_away) {
                item = Item {
                    motions: Vec::new(),
                    parked: true,
                    ..shown.clone()
                };
            }
            if object.drawn.get(count) != Some(&(id, part)) {
                object.drawn.truncate(count);
                object.drawn.push((id, part));
                self.graph.restacked = true;
            }
            self.list.set(id, item);
            count += 1;
        }
        self.graph.restacked |= count != object.drawn.len();
        object.drawn.truncate(count);
    }

    fn restack(&mut self) {
        let style = self.screen_style();
        let screen = self.list.screen();
        let is_typing = self.typist().is_some();
        self.list.set_background(Self::ground(&style));
        self.list.set_page(PageId(if is_typing {
            0
        } else {
            mix(0, &self.environment.screen)
        }));

        let graph = &self.graph;
        let mut drawn: Vec<(ItemId, u16)> = graph
            .layers()
            .into_iter()
            .flat_map(|key| &graph.objects[key].drawn)
            .copied()
            .collect();
        drawn.sort_by_key(|(_, part)| layer(*part));
        let mut items = Vec::with_capacity(drawn.len() + 1);
        if let Some(Paint::Vertical(..) | Paint::Horizontal(..)) = style.background {
            let plate = Plate {
                fill: style.background,
                ..Plate::default()
            };
            items.push((
                ItemId(mix(self.list.page().0, 0)),
                Item::new(screen, Shape::Plate(plate)),
            ));
        }
        // A touch beside every control counts against `Idle` too.
        if self.triggers.has_idle() && self.environment.metrics.model().has_touch() {
            items.push((ItemId(mix(0, "idle")), Item::new(screen, Shape::Area)));
        }
        let bottom = items.len();
        items.extend(
            drawn
                .into_iter()
                .filter_map(|(id, _)| Some((id, self.list.get(id)?.clone()))),
        );
        if !graph.ghosts.is_empty() && !is_typing {
            let mut taken: HashSet<ItemId> = items.iter().map(|(id, _)| *id).collect();
            for ghost in &graph.ghosts {
                let at = ghost.above.map_or(bottom, |above| {
                    items
                        .iter()
                        .position(|(id, _)| *id == above)
                        .map_or(items.len(), |at| at + 1)
                });
                items.splice(
                    at..at,
                    ghost
                        .items(screen, self.clock)
                        .filter_map(|(id, mut item)| {
                            let metrics = &self.environment.metrics;
                            let shows = ghost
                                .clip
                                .is_none_or(|window| clip::cut(&mut item, window, metrics));
                            (shows && taken.insert(id)).then_some((id, item))
                        }),
                );
            }
        }
        self.list.set_all(items);
    }
}

impl Graph {
    /// What the object and its ancestors do to its items, or `None` if it is hidden.
    pub fn pose(&self, key: ObjectKey, clock: Clock) -> Option<Pose> {
        let (mut pose, own) = (Pose::AT_REST, key);
        for key in self.ancestry(key) {
            let object = &self.objects[key];
            let Some(body) = &object.body else {
                continue;
            };
            let spot = self.boxes.spot(key)?;
            if body.hidden || spot.hidden {
                return None;
            }
            // A dialog lies over the whole screen, wherever it stands in the layout.
            if spot.window.is_some() && object.dialog == self.objects[own].dialog {
                let clips = self.boxes.frame(key)?.clips;
                pose.clip_to(if key == own {
                    clips.then_some(spot.rect)
                } else {
                    spot.window
                });
            }
            let animation = object.animation.map(|key| &self.animations[key]);
            pose.add(body.opacity, animation, clock);
            if clock.mode == MotionMode::Panel
                && animation.is_some_and(|animation| {
                    animation.declared.transition.is_some() && !animation.is_clipped
                })
                && has_bound_pose(&object.node)
            {
                pose.join_convoy(object.identity);
            }
        }
        Some(pose)
    }

    /// Whether it is a list that scrolls, and has more rows than show.
    pub fn scrolls(&self, key: ObjectKey) -> bool {
        let paging = self.boxes.frame(key).and_then(|frame| frame.paging);
        paging.is_some_and(|paging| paging.scrolls)
            && self
                .boxes
                .spot(key)
                .is_some_and(|spot| spot.view.overflows())
    }

    /// Ends the animations that are over, and starts those that this update calls for.
    fn animate(&mut self, clock: Clock) {
        let mut moving = Vec::new();
        if !self.running.is_empty() {
            self.running.retain(|&key| {
                let Some(animation) = self.objects[key].animation else {
                    return false;
                };
                if self.animations[animation].expire(clock.now)
                    || self.animations[animation].needs_frames(clock)
                {
                    moving.push(key);
                }
                self.animations[animation].is_running()
            });
        }
        moving
            .drain(..)
            .for_each(|key| self.repaint_subtree(Some(key)));
        for &key in &self.unpainted {
            let Some(object) = self.objects.get_mut(key) else {
                continue;
            };
            let entering = core::mem::take(&mut object.entering);
            let (Some(animation), Some(body), Some(spot)) =
                (object.animation, &object.body, self.boxes.spot(key))
            else {
                continue;
            };
            let animation = &mut self.animations[animation];
            if entering {
                let ghost = self
                    .ghosts
                    .iter()
                    .position(|ghost| ghost.identity == object.identity);
                animation.enter(
                    body.opacity,
                    ghost.map(|at| self.ghosts.remove(at)).as_ref(),
                    clock,
                );
            }
            if animation.follow(spot.in_parent, body.opacity, object.identity, clock) {
                moving.push(key);
            }
            if animation.is_running() {
                self.running.insert(key);
            }
        }
        moving
            .into_iter()
            .for_each(|key| self.repaint_subtree(Some(key)));
        self.ghosts.retain_mut(|ghost| {
            self.restacked |=
                ghost.animation.expire(clock.now) || ghost.animation.needs_frames(clock);
            ghost.animation.is_running()
        });
    }

    fn find_modal(&mut self, clock: Clock) {
        let layers = if self.scrims.is_empty() {
            Vec::new()
        } else {
            self.layers()
        };
        let shows = |&key: &ObjectKey| {
            self.objects[key].role == Role::Scrim && self.pose(key, clock).is_some()
        };
        let modal = layers.into_iter().rfind(shows);
        if core::mem::replace(&mut self.modal, modal) != modal {
            self.repaint_subtree(self.root);
        }
    }
}

/// Whether an expression sets the node's place or its opacity.
fn has_bound_pose(node: &Node) -> bool {
    [
        Prop::Left,
        Prop::Top,
        Prop::Right,
        Prop::Bottom,
        Prop::Margin,
        Prop::Opacity,
    ]
    .into_iter()
    .filter_map(|prop| node.get(prop))
    .any(|property| property.value.constant().is_none())
}
