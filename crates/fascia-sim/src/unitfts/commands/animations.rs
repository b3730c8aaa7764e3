//! `#A`: animations and their curves.

use std::time::Duration;

use super::arguments::{NATURAL, PERCENT, SHORT};
use super::{RunningCommand, unknown};
use crate::unitfts::clock::hundredths;
use crate::unitfts::refusal::{Result, argument, missing};
use crate::unitfts::state::{ActionRun, Animation, AnimationAction, Course, Curve, Id, Track};

impl RunningCommand<'_> {
    pub fn animation_command(&mut self, code: &str) -> Result {
        match code {
            "AOA" | "AOR" => self.define_animation(code == "AOR"),
            "AOT" => self.start_animation(),
            "AOS" => self.stop_animation(),
            "AOD" if self.panel.quirks().deleted_animations_run_on => self.targets().map(drop),
            "AOD" => {
                let rewinds = self.panel.quirks().deleted_animations_rewind;
                self.change_each(|object| {
                    if let Some(animation) = object.animation.take()
                        && let Some(run) = animation.run.filter(|_| rewinds)
                    {
                        animation.pose_at(run.started, &mut object.pose);
                    }
                })
            }
            "ADC" => self.hold_animations(),
            "ACD" => self.define_curve(),
            _ => Err(unknown(code)),
        }
    }

    fn define_animation(&mut self, relative: bool) -> Result {
        let id = self.id()?;
        let mut actions = self.list(|command| command.action(id, relative))?;
        if self.panel.quirks().animations_ignore_positions {
            actions.retain(|action| !matches!(action.track, Track::Position));
        }
        self.panel.edit(id)?.animation = Some(Box::new(Animation { actions, run: None }));
        Ok(())
    }

    fn action(&mut self, id: Id, relative: bool) -> Result<AnimationAction> {
        let number = self.integer("the action", SHORT)?;
        let track = match number {
            101..=110 => Track::Position,
            201..=210 => Track::Scale,
            501..=510 => Track::Opacity,
            601..=610 => Track::Tint,
            _ => return Err(argument(format!("there is no action {number}"))),
        };
        let values = self.track_values(track, relative)?;
        Ok(AnimationAction {
            track,
            curve: self.panel.curves[number as usize % 100 - 1],
            target: self.aim(id, track, values, relative)?,
        })
    }

    fn animation(&mut self, id: Id) -> Result<&mut Animation> {
        let animation = self.panel.objects.get_mut(id)?.animation.as_deref_mut();
        animation.ok_or_else(|| missing(format!("object {id} has no animation")))
    }

    fn start_animation(&mut self) -> Result {
        use Course::*;
        let id = self.id()?;
        let courses = [Appear, ThenDelete, ThenHide, Once, Cyclic, PingPong];
        let course = match courses[self.integer("the type", 1..=6)? as usize - 1] {
            Appear if self.panel.quirks().appearing_runs_forward => Once,
            course => course,
        };
        let total = self.integer_or("the time", NATURAL, 100)?;
        let before = self.integer_or("the pause at the start", 0..=total, 0)?;
        let after = self.integer_or("the pause at the end", 0..=total - before, 0)?;
        if course == Once && self.panel.quirks().single_passes_do_nothing {
            return Ok(());
        }
        let halved = course == PingPong && self.panel.quirks().ping_pong_time_is_round_trip;
        let time = |count| hundredths(count) / (1 + u32::from(halved));
        let run = ActionRun {
            course,
            own: self.panel.objects.get(id)?.pose,
            started: self.panel.now,
            total: time(total),
            pauses: [time(before), time(after)],
            stop: None,
        };
        self.animation(id)?.run = Some(run);
        self.panel.objects.get_mut(id)?.visible |= course == Appear;
        match &mut self.panel.waiting_animations {
            Some(waiting) => waiting.insert(id),
            None => self.panel.moving.insert(id),
        };
        Ok(())
    }

    fn stop_animation(&mut self) -> Result {
        let (id, now) = (self.id()?, self.panel.now);
        let when = self.integer_or("the time to stop", 0..=2, 0)?;
        let how = self.integer_or("what follows", 0..=3, 0)?;
        let run = self.animation(id)?.run.as_mut().filter(|run| run.repeats());
        let run = run.ok_or_else(|| argument("only a repeating animation can be stopped"))?;
        // A cycle is at its end an instant before it is at its start again.
        let (period, end) = match run.course {
            Course::PingPong => (run.total * 2, run.total),
            _ => (run.total, run.total.saturating_sub(Duration::from_nanos(1))),
        };
        let phase = if when == 2 { end } else { Duration::ZERO }.as_nanos();
        let (period, elapsed) = (period.as_nanos().max(1), (now - run.started).as_nanos());
        let wait = Duration::from_nanos(((phase + period - elapsed % period) % period) as u64);
        let stop = match (when, how) {
            (0, 1) => return Err(argument("a jump needs a place to stop at")),
            (0, _) => now,
            // A stop that lies in the past is made at once, with the pose of that time.
            (_, 1) if when == 1 => run.started,
            (_, 1) => {
                (run.course, run.total) = (Course::Once, Duration::ZERO);
                now
            }
            _ => now + wait,
        };
        let then = [
            Course::Once,
            Course::Once,
            Course::ThenDelete,
            Course::ThenHide,
        ];
        run.stop = Some((stop, then[how as usize]));
        Ok(())
    }

    fn hold_animations(&mut self) -> Result {
        if self.flag("the start")? {
            self.panel.waiting_animations.get_or_insert_default();
            return Ok(());
        }
        let now = self.panel.now;
        for id in self.panel.waiting_animations.take().unwrap_or_default() {
            if let Ok(Animation { run: Some(run), .. }) = self.animation(id) {
                run.started = now;
                self.panel.moving.insert(id);
            }
        }
        Ok(())
    }

    fn define_curve(&mut self) -> Result {
        let number = self.integer("the curve", 1..=10)? as usize;
        let points = [PERCENT, -200..=300, PERCENT, -200..=300];
        let [x1, y1, x2, y2] = points.map(|range| self.integer("a control point", range));
        self.panel.curves[number - 1] = Curve([x1?, y1?, x2?, y2?].map(|p| p as f32 / 100.0));
        Ok(())
    }
}
