//! Playing a script on a simulated panel, and counting.

use std::time::Duration;

use fascia::testing::{Harness, Script, Step};
use fascia::{Event, Layout, Result, Settings, Strategy, Traffic};

use crate::breakdown::Analyst;
use crate::by_hand::ByHand;
use crate::toolkit::FrameBuffer;
use crate::{Cost, Method, Row, Tally, TrafficReport};

/// How often a picture is looked at while the panel animates it, and how many times in one step.
const ANIMATION_FRAME: Duration = Duration::from_millis(33);
const MOST_LOOKS: usize = 300;

/// Plays `script` under `diff` and each of `others`, and works out `careful` and `resend` from the
/// frames of the first. Each run fails unless it ends with the picture of a fresh draw.
pub fn measure(
    layout: &Layout,
    script: &Script,
    settings: &Settings,
    others: &[Strategy],
) -> Result<TrafficReport> {
    compare(layout, script, settings, others, false)
}

/// As [`measure`] with every strategy. It adds the toolkit's baseline, for which it looks at each
/// frame's picture, and the breakdown.
pub fn analyze(layout: &Layout, script: &Script, settings: &Settings) -> Result<TrafficReport> {
    let others = [Strategy::Full, Strategy::Replace];
    compare(layout, script, settings, &others, true)
}

fn compare(
    layout: &Layout,
    script: &Script,
    settings: &Settings,
    others: &[Strategy],
    in_depth: bool,
) -> Result<TrafficReport> {
    let mut run = Playback::start(layout, settings, Strategy::Diff)?;
    let panel = run.harness.panel();
    let mut by_hand = ByHand::new(panel.model());
    let mut depth =
        in_depth.then(|| (FrameBuffer::new(panel.model()), Analyst::new(panel.model())));
    run.follows_animations = in_depth;
    let diff = run.play(script, &mut |harness, step, sent| {
        by_hand.show(step, harness.display_list(), Tally::from(sent));
        if let Some((frame_buffer, analyst)) = &mut depth {
            analyst.show(step, harness, sent);
            frame_buffer.show(step, harness.picture());
        }
    })?;
    let bitmaps = depth.as_ref().map(|(frame_buffer, _)| frame_buffer.cost());
    let breakdown = depth.map(|(_, analyst)| analyst.finish(&mut run.harness));

    let mut rows = Vec::new();
    for method in Method::ALL {
        let other = |strategy| {
            let cost =
                || Playback::start(layout, settings, strategy)?.play(script, &mut |_, _, _| {});
            others.contains(&strategy).then(cost).transpose()
        };
        let cost = match method {
            Method::Full => other(Strategy::Full)?,
            Method::Replace => other(Strategy::Replace)?,
            Method::Bitmaps => bitmaps,
            Method::Resend => by_hand.is_defined().then(|| by_hand.resend()),
            Method::Careful => by_hand.is_defined().then(|| by_hand.careful()),
            Method::Diff => Some(diff),
        };
        rows.extend(cost.map(|cost| Row { method, cost }));
    }
    Ok(TrafficReport {
        panel,
        steps: script.steps().len(),
        rows,
        label_steps: by_hand.label_steps(script.steps().len()),
        breakdown: breakdown.transpose()?,
        troubles: run.troubles,
    })
}

/// Sees the panel after each frame, with the number of the step and what was sent.
type Observer<'a> = &'a mut dyn FnMut(&mut Harness, usize, &Traffic);

struct Playback {
    harness: Harness,
    /// Whether the observer also sees the frames of an animation that the panel runs by itself.
    follows_animations: bool,
    step: usize,
    cost: Cost,
    troubles: Vec<Event>,
}

impl Playback {
    fn start(layout: &Layout, settings: &Settings, strategy: Strategy) -> Result<Self> {
        Ok(Self {
            harness: Harness::new(layout.clone(), settings.clone().strategy(strategy))?,
            follows_animations: false,
            step: 0,
            cost: Cost::default(),
            troubles: Vec::new(),
        })
    }

    fn play(&mut self, script: &Script, observer: Observer) -> Result<Cost> {
        self.count(Vec::new(), true, observer);
        for step in script.steps() {
            self.step += 1;
            self.take(step, observer)?;
        }
        self.count(Vec::new(), false, observer);
        self.harness.verify()?;
        Ok(self.cost)
    }

    /// A `Wait` is taken frame by frame, so that the baselines pay for the same animation.
    fn take(&mut self, step: &Step, observer: Observer) -> Result<()> {
        let Some(duration) = step.waiting_time() else {
            self.harness.play_step(step)?;
            self.count(Vec::new(), true, observer);
            return Ok(());
        };
        let end = self.harness.elapsed().saturating_add(duration);
        let mut looks = 0;
        while self.harness.elapsed() < end {
            let left = end - self.harness.elapsed();
            let list = self.harness.display_list();
            let is_look = self.follows_animations
                && looks < MOST_LOOKS
                && list.iter().any(|(_, item)| !item.motions.is_empty());
            looks += usize::from(is_look);
            let events = self.harness.wait(if is_look {
                left.min(ANIMATION_FRAME)
            } else {
                left
            });
            self.count(events, is_look, observer);
        }
        Ok(())
    }

    /// Counts what was sent since the last call, and shows it to the observer if there is any or
    /// if `is_frame`. `events` were already taken from the harness.
    fn count(&mut self, mut events: Vec<Event>, is_frame: bool, observer: Observer) {
        let mut sent = Traffic::default();
        let later = self.harness.take_traffic();
        events.extend(self.harness.take_events());
        for event in events {
            match event {
                Event::Sent { traffic, .. } => sent.append(traffic),
                Event::Problem { .. } | Event::ReloadFailed { .. } => self.troubles.push(event),
                _ => {}
            }
        }
        sent.append(later);
        self.cost.add(self.step, Tally::from(&sent));
        if is_frame || sent.bytes() > 0 {
            observer(&mut self.harness, self.step, &sent);
        }
    }
}
