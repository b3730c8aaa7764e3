//! Laying the objects out, and what their animations and ancestors do to them.

use fascia_doc::{Kind, Node, Prop};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{Graph, ObjectKey, ObjectRole};
use crate::animation::{CombinedPose, FrameClock};
use crate::{MotionMode, Scene};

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
            graph.is_order_dirty |= graph.scrims > 0;
            graph.repaint(key);
        }
        if linked(Feature::List) && linked(Feature::For) && self.fill_views() {
            return;
        }
        let graph = &mut self.graph;
        if linked(Feature::Motion) {
            graph.animate(self.clock);
        }
        if linked(Feature::Dialog) && graph.is_order_dirty {
            graph.find_modal(self.clock);
        }
        if self.touches.popup().is_some()
            && !self
                .popup_owner()
                .is_some_and(|owner| self.is_reachable(owner))
        {
            self.set_popup(None);
        }
        for at in 0..self.graph.unpainted.len() {
            let key = self.graph.unpainted[at];
            if self.graph.objects.contains_key(key) {
                self.paint(key);
            }
        }
        self.graph.unpainted.clear();
        if self.graph.unpainted.capacity() > 8 {
            self.graph.unpainted = Vec::new();
        }
        if core::mem::take(&mut self.graph.is_order_dirty) {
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
    pub(crate) fn keyboard_owner(&self) -> Option<ObjectKey> {
        self.popup_owner()
            .filter(|&owner| self.graph.objects[owner].node.kind == Kind::Input)
    }
}

impl Graph {
    /// What the object and its ancestors do to its items, or `None` if it is hidden.
    pub fn pose(&self, key: ObjectKey, clock: FrameClock) -> Option<CombinedPose> {
        let (mut pose, own) = (CombinedPose::AT_REST, key);
        for key in self.ancestry(key) {
            let object = &self.objects[key];
            let Some(body) = &object.body else {
                continue;
            };
            let placed = self.boxes.placed(key)?;
            if body.hidden || placed.hidden {
                return None;
            }
            // A dialog lies over the whole screen, wherever it stands in the layout.
            if placed.window().is_some() && object.dialog == self.objects[own].dialog {
                let clips = self.boxes.layout(key)?.clips;
                pose.clip_to(if key == own {
                    clips.then_some(placed.rect)
                } else {
                    placed.window()
                });
            }
            let animation = object.animation();
            pose.add(body.opacity, animation, clock);
            if clock.mode == MotionMode::Panel
                && animation.is_some_and(|animation| {
                    animation.declared.transition.is_some() && !animation.is_clipped
                })
                && has_bound_pose(&object.node)
            {
                pose.group_with(object.identity);
            }
        }
        Some(pose)
    }

    /// Whether it is a list that scrolls, and has more rows than show.
    pub fn scrolls(&self, key: ObjectKey) -> bool {
        let paging = self.boxes.layout(key).and_then(|layout| layout.paging());
        linked(Feature::Gestures)
            && paging.is_some_and(|paging| paging.scrolls)
            && self
                .boxes
                .placed(key)
                .is_some_and(|placed| placed.view().overflows())
    }

    /// Ends the animations that are over, and starts those that this update calls for.
    #[inline(never)]
    fn animate(&mut self, clock: FrameClock) {
        for key in Vec::from_iter(self.running.keys()) {
            let Some(animation) = self.objects[key].animation_mut() else {
                continue;
            };
            let moves = animation.expire(clock.now) || animation.needs_frames(clock);
            if !animation.is_running() {
                self.running.remove(0, key);
            }
            if moves {
                self.repaint_subtree(Some(key));
            }
        }
        for at in 0..self.unpainted.len() {
            let key = self.unpainted[at];
            let Some(object) = self.objects.get_mut(key) else {
                continue;
            };
            let entering = core::mem::take(&mut object.entering);
            let (Some(animation), Some(body), Some(placed)) =
                (&mut object.animation, &object.body, self.boxes.placed(key))
            else {
                continue;
            };
            if linked(Feature::Effects) && entering {
                let ghost =
                    (self.ghosts.iter()).position(|ghost| ghost.identity == object.identity);
                animation.enter(
                    body.opacity,
                    ghost.map(|at| self.ghosts.remove(at)).as_ref(),
                    clock,
                );
            }
            let moves = animation.follow(placed.in_parent, body.opacity, object.identity, clock);
            if animation.is_running() {
                self.running.insert(0, key);
            }
            if moves {
                self.repaint_subtree(Some(key));
            }
        }
        if linked(Feature::Effects) {
            self.ghosts.retain_mut(|ghost| {
                self.is_order_dirty |=
                    ghost.animation.expire(clock.now) || ghost.animation.needs_frames(clock);
                ghost.animation.is_running()
            });
        }
    }

    fn find_modal(&mut self, clock: FrameClock) {
        let layers = if self.scrims == 0 {
            Vec::new()
        } else {
            self.layers()
        };
        let shows = |&key: &ObjectKey| {
            self.objects[key].role == ObjectRole::Scrim && self.pose(key, clock).is_some()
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
    .any(|prop| node.is_computed(prop))
}
