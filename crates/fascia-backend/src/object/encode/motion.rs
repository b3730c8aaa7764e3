//! Starting and stopping animations, and the poses that objects take before them.
//!
//! A frame is planned first: which objects or groups start an animation, and in which pose each
//! must be. The poses are then sent together, so that they share commands. The animations follow.

use fascia_display::Point;
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::animation::AnimationKind;
use fascia_wire::unitfts::{Ids, animation, object};

use crate::object::lower::{PanelAnimation, Pose, Tracks, move_alike, shift_in_percent};
use crate::object::matching::Pair;
use crate::object::shadow::Shadow;

#[derive(Default)]
struct MotionPlan<'a> {
    /// What each object is brought to before any animation starts.
    poses: Vec<(u16, Pose)>,
    starts: Vec<AnimationStart<'a>>,
}

struct AnimationStart<'a> {
    /// The object or group that plays it, or `None` for a group that is yet to be made.
    player: Option<u16>,
    /// The members of that group.
    members: &'a [Pair<'a>],
    animation: PanelAnimation,
    end: Pose,
}

impl Shadow {
    /// Gives each object the place and opacity of its part, at once or by an animation. Groups
    /// are made and changed only if `pairs` is the `whole` page. Returns whether one was made.
    pub fn set_motions(&mut self, pairs: &[Pair], whole: bool) -> bool {
        let mut plan = MotionPlan::default();
        let mut rest = pairs;
        let mut spare_ids = if self.capabilities.groups() {
            usize::MAX
        } else {
            0
        };
        while let [(id, wanted), ..] = *rest {
            let (object, tracks) = (&self.objects[id], Tracks::of(wanted));
            let mut count = 1;
            match object.group {
                Some(group) if whole && self.capabilities.groups() => {
                    let is_member = |(id, _): &&Pair| self.objects[*id].group == Some(group);
                    count = rest.iter().take_while(is_member).count();
                    self.plan_group(group, &rest[..count], &mut plan);
                }
                Some(_) => self.plan_object(id, tracks.private(), object.part.pose(), &mut plan),
                None => {
                    if whole
                        && self.capabilities.groups()
                        && tracks.shared().are_new_to(object.playing())
                    {
                        spare_ids = spare_ids.min(self.objects.free_count());
                        let joins = |(id, other): &&Pair| {
                            self.objects[*id].group.is_none() && move_alike(wanted, other)
                        };
                        count = rest.iter().take_while(joins).count();
                    }
                    if self.capabilities.groups() && count > 1 && spare_ids > 0 {
                        spare_ids -= 1;
                        self.plan_new_group(&rest[..count], &mut plan);
                    } else {
                        for &(id, wanted) in &rest[..count] {
                            self.plan_object(id, Tracks::of(wanted), wanted.part.pose(), &mut plan);
                        }
                    }
                }
            }
            rest = &rest[count..];
        }
        self.set_poses(&plan.poses);
        let grouped = plan.starts.iter().any(|start| start.player.is_none());
        if linked(Feature::Motion) {
            for start in plan.starts {
                self.start(start);
            }
        }
        grouped
    }

    /// Moves those of `ids` that are in the cache off the screen. The members of a group that
    /// stays are left to its plan.
    pub fn move_away(&mut self, ids: &[u16]) {
        let (mut poses, mut groups) = (Vec::new(), Vec::new());
        for &id in ids {
            if (self.objects.get(id)).is_none_or(|object| object.cached.is_none()) {
                continue;
            }
            self.stop_for_cache(id);
            match self.objects[id].group {
                Some(group) if self.capabilities.groups() => groups.push(group),
                _ => poses.push((id, self.pose_away(id, 0))),
            }
        }
        groups.stable_sort();
        groups.dedup();
        groups.retain(|&group| self.is_all_cached(group));
        for &group in groups.iter().filter(|_| linked(Feature::Effects)) {
            self.stop_for_cache(group);
            let members = self.objects[group].members.clone();
            let ways = members.iter().map(|&id| self.distance_off_screen(id, 0));
            let by = Point::new(0, ways.max().unwrap_or(0));
            self.carry_members(group, by);
            self.objects[group].lifted += by.y;
            let pose = self.objects[group].part.pose();
            let at = pose.at + by;
            poses.push((group, Pose { at, ..pose }));
        }
        self.set_places(&poses);
    }

    fn plan_object(&mut self, id: u16, tracks: Tracks, end: Pose, plan: &mut MotionPlan) {
        let (part, playing) = (&self.objects[id].part, self.objects[id].playing());
        let disturbed = part.opacity != end.opacity || part.at != end.at && !playing.lets_move();
        let animation = self.next_animation(id, tracks, disturbed);
        let pose = animation.map_or(end, |animation| animation.start(end));
        if let Some(animation) = animation {
            self.skip_resets(id, &animation, pose);
            plan.starts.push(AnimationStart {
                player: Some(id),
                members: &[],
                animation,
                end,
            });
        }
        let object = &self.objects[id];
        if object.part.pose() != pose || object.unknown.position || object.unknown.opacity {
            plan.poses.push((id, pose));
        }
    }

    fn plan_group<'a>(&mut self, group: u16, members: &'a [Pair<'a>], plan: &mut MotionPlan<'a>) {
        let (first, leader) = members[0];
        let mut end = self.objects[group].part.pose();
        let lifted = core::mem::take(&mut self.objects[group].lifted);
        end.at.y -= lifted;
        self.carry_members(group, Point::new(0, -lifted));
        let lets_move = self.objects[group].playing().lets_move();
        let disturbed = members.iter().any(|&(id, wanted)| {
            self.objects.opacity(id) != wanted.part.opacity
                || self.objects[id].part.at != wanted.part.at && !lets_move
        });
        let animation = self.next_animation(group, Tracks::of(leader).shared(), disturbed);
        let offset = animation.and_then(|animation| animation.offset);
        if let Some(offset) = offset.filter(|_| self.objects[group].anchored) {
            // The group carries its members to the start.
            let by = leader.part.at + offset - self.objects[first].part.at;
            end.at = end.at + by;
            self.carry_members(group, by);
            // Under doubt, the members are placed again with their group.
            self.frame.journal.objects.push(group);
        }
        end.at = end.at - offset.unwrap_or_default();
        if animation.is_some_and(|animation| animation.opacity.is_some()) {
            end.opacity = leader.part.opacity;
        } else if members
            .iter()
            .any(|(_, wanted)| wanted.part.opacity != end.opacity)
        {
            end.opacity = 100;
        }
        let pose = animation.map_or(end, |animation| animation.start(end));
        let carries_opacity = end.opacity != 100 || pose.opacity != 100;
        self.plan_members(members, offset, carries_opacity, plan);
        // The members in the cache must stay off the screen wherever the group takes them.
        let sinks = offset.map_or(0, |offset| offset.y.max(0));
        for &id in &self.objects[group].members {
            if self.objects[id].cached.is_some() {
                plan.poses.push((id, self.pose_away(id, sinks)));
            }
        }
        if let Some(animation) = animation {
            self.skip_resets(group, &animation, pose);
            plan.starts.push(AnimationStart {
                player: Some(group),
                members,
                animation,
                end,
            });
        }
        plan.poses.push((group, pose));
    }

    fn plan_new_group<'a>(&mut self, members: &'a [Pair<'a>], plan: &mut MotionPlan<'a>) {
        let leader = members[0].1;
        let Some(animation) = PanelAnimation::of(Tracks::of(leader).shared()) else {
            return;
        };
        for &(id, _) in members {
            self.stop(id);
            self.forget_motions(id);
        }
        self.plan_members(members, animation.offset, animation.opacity.is_some(), plan);
        let end = Pose {
            at: Point::default() - animation.offset.unwrap_or_default(),
            opacity: animation.opacity.map_or(100, |_| leader.part.opacity),
        };
        plan.starts.push(AnimationStart {
            player: None,
            members,
            animation,
            end,
        });
    }

    fn plan_members(
        &mut self,
        members: &[Pair],
        offset: Option<Point>,
        opaque: bool,
        plan: &mut MotionPlan,
    ) {
        for &(id, wanted) in members {
            let pose = Pose {
                at: wanted.part.at + offset.unwrap_or_default(),
                opacity: if opaque { 100 } else { wanted.part.opacity },
            };
            self.plan_object(id, Tracks::of(wanted).private(), pose, plan);
        }
    }

    /// Stops what should no longer run, and returns what should start. A single pass whose
    /// motion is simply gone is left alone: it has ended, or soon will, in the right pose.
    fn next_animation(
        &mut self,
        id: u16,
        tracks: Tracks,
        disturbed: bool,
    ) -> Option<PanelAnimation> {
        let object = &mut self.objects[id];
        if !linked(Feature::Motion) || object.is_still() && tracks.serials() == [None; 3] {
            return None;
        }
        let playing = object.playing_mut();
        let new = tracks.are_new_to(playing);
        let others = core::mem::replace(&mut playing.serials, tracks.serials()) != tracks.serials();
        let repeating = playing.run.is_some_and(|run| run.repeats());
        let animation = PanelAnimation::of(tracks);
        // A loop that had to give way to a single pass takes over when that is gone.
        let resumes = others && animation.is_some_and(|animation| animation.repeats());
        if !(new || disturbed || resumes || others && repeating) {
            return None;
        }
        self.stop(id);
        animation.filter(|animation| new || animation.repeats())
    }

    /// Ends an object's single pass if it shifts the colour, which counts from the old style.
    pub fn stop_color_change(&mut self, id: u16) {
        let run = self.objects[id].playing().run;
        if run.is_some_and(|run| run.color_shift.is_some() && !run.repeats()) {
            self.stop(id);
        }
    }

    /// Ends what an object plays, unless that is over, as it is about to be cached.
    fn stop_for_cache(&mut self, id: u16) {
        if !self.objects[id].playing().lets_move() {
            self.stop(id);
        }
        self.forget_motions(id);
    }

    fn forget_motions(&mut self, id: u16) {
        let object = &mut self.objects[id];
        if !object.is_still() {
            object.playing_mut().serials = Default::default();
        }
    }

    fn stop(&mut self, id: u16) {
        let object = &mut self.objects[id];
        let Some(run) = object.playing().run else {
            return;
        };
        object.playing_mut().run = None;
        object.unknown.position |= run.offset.is_some();
        object.unknown.opacity |= run.opacity.is_some();
        self.frame.change(id, animation::delete(id));
        if run.color_shift.is_some() {
            self.frame.push(object::shift_color([0; 3], &Ids::one(id)));
        }
    }

    /// A single pass ends right from wherever the last one got to, so if that one led to this
    /// one's `start` there is no need to jump there.
    fn skip_resets(&mut self, id: u16, animation: &PanelAnimation, start: Pose) {
        let object = &mut self.objects[id];
        if !animation.repeats() {
            object.unknown.position &= animation.offset.is_none() || object.part.at != start.at;
            object.unknown.opacity &=
                animation.opacity.is_none() || object.part.opacity != start.opacity;
        }
    }

    fn start(
        &mut self,
        AnimationStart {
            player,
            members,
            animation,
            end,
        }: AnimationStart,
    ) {
        let start = animation.start(end);
        let (mut kind, mut target) = (animation.kind, end);
        let Some(id) = player.or_else(|| self.objects.next_free(1)) else {
            return;
        };
        if player.is_none() && self.capabilities.groups() {
            self.form_group(id, members.iter().map(|&(id, _)| id).collect());
            self.objects[id].playing_mut().serials = Tracks::of(members[0].1).shared().serials();
            if end.opacity == 100 && animation.offset.is_none() && !animation.repeats() {
                (kind, target) = (AnimationKind::Appear, start);
            } else if start.opacity != 100 {
                self.frame
                    .push(object::set_opacity(start.opacity, &Ids::one(id)));
            }
        }
        let object = &mut self.objects[id];
        if animation.offset.is_some() && !core::mem::replace(&mut object.anchored, true) {
            self.frame
                .push(object::set_free_anchor(start.at.x, start.at.y, id));
        }
        if let Some(levels) = animation.color_shift {
            let shift = shift_in_percent(
                levels,
                self.capabilities.is_reversed(Assumption::ColourShift),
            );
            self.frame.push(object::shift_color(shift, &Ids::one(id)));
        }
        self.frame.push(animation::define(
            id,
            animation.curve,
            &animation.actions(target),
        ));
        let time = match kind == AnimationKind::PingPong
            && self.capabilities.is_reversed(Assumption::PingPongTime)
        {
            true => (2 * animation.time).min(i16::MAX as u16),
            false => animation.time,
        };
        self.frame.change(id, animation::start(id, kind, time));
        (object.part.at, object.part.opacity) = (end.at, end.opacity);
        object.playing_mut().run = Some(animation);
        self.carry_members(id, end.at - start.at);
        for &(member, wanted) in members {
            self.objects[member].part.at = wanted.part.at;
        }
    }
}
