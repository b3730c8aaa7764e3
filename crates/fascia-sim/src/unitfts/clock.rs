//! What a panel does by itself: animations, and texts and bars that follow a calculation.

use std::time::Duration;

use super::commands::check_glyphs;
use super::refusal::Result;
use super::state::{AutoUpdate, Course, Curve, Glide, Id, ObjectKind, PanelState};
use crate::context::DeviceContext;

/// A panel's clock stops here, so that no sum of times overflows.
pub const END_OF_TIME: Duration = Duration::from_secs(1 << 40);

/// The manual counts time in hundredths of a second.
pub fn hundredths(count: i32) -> Duration {
    Duration::from_millis(u64::from(count.unsigned_abs()) * 10)
}

impl PanelState {
    /// Brings everything up to the clock.
    pub fn catch_up(&mut self, context: &mut DeviceContext) {
        let now = context.now.min(END_OF_TIME);
        if now == self.now {
            return;
        }
        let refreshes = now >= self.next_refresh(self.now);
        self.now = now;
        self.settle(context);
        if refreshes && self.quirks().calculations_wait_for_refresh {
            self.recalculate(context);
        }
    }

    /// Lets everything follow the commands or the touch that have just run.
    pub fn settle(&mut self, context: &mut DeviceContext) {
        if !self.quirks().calculations_wait_for_refresh {
            self.recalculate(context);
        }
        for id in self.moving.clone() {
            context.changed();
            if !self.step(id) {
                self.moving.remove(&id);
            }
        }
        context.hardware.backlight = self.backlight.level(self.now) as u8;
    }

    pub fn next_event(&self, now: Duration) -> Option<Duration> {
        if now >= END_OF_TIME {
            return None;
        }
        let waits = self.quirks().calculations_wait_for_refresh && !self.calculating.is_empty();
        let refresh = (waits || !self.moving.is_empty()).then(|| self.next_refresh(now));
        let changes = refresh.into_iter().chain(self.backlight.next_change(now));
        changes.min()
    }

    fn next_refresh(&self, now: Duration) -> Duration {
        let into_period = now.as_nanos() % self.refresh_period.as_nanos();
        now + self.refresh_period - Duration::from_nanos(into_period as u64)
    }

    /// Moves one object on. Returns whether it is still moving.
    fn step(&mut self, id: Id) -> bool {
        let now = self.now;
        let Ok(object) = self.objects.get_mut(id) else {
            return false;
        };
        let mut glides = false;
        if let ObjectKind::Bar(bar) = &mut object.kind {
            bar.glide
                .take_if(|glide| now >= glide.started + glide.length);
            bar.shown = bar.glide.map_or(bar.value as f32, |glide| {
                let time = (now - glide.started).div_duration_f32(glide.length);
                glide.from + (bar.value as f32 - glide.from) * glide.curve.at(time)
            });
            glides = bar.glide.is_some();
        }
        let waiting = self.waiting_animations.as_ref();
        let is_waiting = waiting.is_some_and(|waiting| waiting.contains(&id));
        let animation = object.animation.as_ref().filter(|_| !is_waiting);
        let Some((animation, run)) = animation.and_then(|a| Some((a, a.run?))) else {
            return glides;
        };
        animation.pose_at(now, &mut object.pose);
        let Some((_, then)) = run.end().filter(|(end, _)| *end <= now) else {
            return true;
        };
        object.animation = None;
        match then {
            Course::ThenHide => object.visible = false,
            Course::ThenDelete => self.objects.remove(&[id]),
            _ => {}
        }
        glides
    }

    /// Looks at the panel with each loop `elapsed` from its start, and all else that moves at its end.
    pub fn with_loops_at<T>(&mut self, elapsed: Duration, look: fn(&Self) -> T) -> T {
        let mut originals = Vec::new();
        for &id in &self.moving {
            let Ok(object) = self.objects.get_mut(id) else {
                continue;
            };
            originals.push((id, object.clone()));
            if let ObjectKind::Bar(bar) = &mut object.kind {
                bar.shown = bar.value as f32;
            }
            if let Some(animation) = &object.animation
                && let Some(run) = animation.run
            {
                let looped = run.started + elapsed.min(END_OF_TIME);
                let time = run.end().map_or(looped, |(end, _)| end);
                animation.pose_at(time, &mut object.pose);
            }
        }
        let seen = look(self);
        for (id, original) in originals {
            if let Ok(object) = self.objects.get_mut(id) {
                *object = original;
            }
        }
        seen
    }

    /// Sends a bar to a value. A positive time is that of its whole range, and a negative one
    /// that of this change.
    pub fn set_bar(&mut self, id: Id, value: i32, time: i32, curve: usize) -> Result {
        let curve = self.curves.get(curve.wrapping_sub(1)).copied();
        let started = self.now;
        let ObjectKind::Bar(bar) = &mut self.edit(id)?.kind else {
            return Ok(());
        };
        bar.value = bar.clamp(value);
        let share = (bar.value as f32 - bar.shown) / (bar.range.1 - bar.range.0) as f32;
        let length = hundredths(time).mul_f32(if time > 0 { share.abs() } else { 1.0 });
        if length.is_zero() {
            (bar.shown, bar.glide) = (bar.value as f32, None);
            return Ok(());
        }
        bar.glide = Some(Glide {
            from: bar.shown,
            started,
            length,
            curve: curve.unwrap_or(Curve::LINEAR),
        });
        self.moving.insert(id);
        Ok(())
    }

    pub fn watch_mut(&mut self, id: Id) -> Option<&mut AutoUpdate> {
        match &mut self.objects.get_mut(id).ok()?.kind {
            ObjectKind::Label(label) => label.watch.as_deref_mut(),
            ObjectKind::Bar(bar) => bar.watch.as_mut().map(|(watch, ..)| watch),
            _ => None,
        }
    }

    fn recalculate(&mut self, context: &mut DeviceContext) {
        for id in self.calculating.clone() {
            let goes_on = self.follow(id, context).unwrap_or_else(|refusal| {
                self.report(context, format!("the calculation of object {id}"), refusal);
                false
            });
            if !goes_on {
                self.calculating.remove(&id);
            }
        }
    }

    /// Updates an object if its trigger has changed. Returns whether it has one.
    fn follow(&mut self, id: Id, context: &mut DeviceContext) -> Result<bool> {
        let Some(watch) = self.watch_mut(id) else {
            return Ok(false);
        };
        let ((trigger, mode), last) = (watch.trigger.clone(), watch.last);
        let result = self.evaluate(&trigger, mode, context)?;
        let Some(watch) = self.watch_mut(id).filter(|_| result != last) else {
            return Ok(true);
        };
        watch.last = result;
        let terms = watch.values.clone();
        let values = self.evaluate_all(&terms, context)?;
        context.changed();
        let quirks = self.quirks().clone();
        match &mut self.edit(id)?.kind {
            ObjectKind::Label(label) => {
                if let Some(format) = &label.format {
                    label.text = format.apply(&values, &quirks).concat();
                }
                check_glyphs(self, self.objects.get(id)?)?;
            }
            ObjectKind::Bar(bar) => {
                let (time, curve) = bar.watch.as_ref().map_or((0, 0), |w| (w.1, w.2));
                self.set_bar(id, values[0].integer(), time, curve)?;
            }
            _ => {}
        }
        Ok(true)
    }
}
