//! A back end wired straight to a simulator.

use std::time::Duration;

use fascia_backend::{Backend, Options, Strategy};
use fascia_display::{Changes, DisplayList, Point, Touch};
use fascia_sim::{Quirks, Screenshot, Simulator};
use fascia_wire::{Encoded, ReplyParser};
use fastrand::Rng;

/// Makes the back end under test.
pub type MakeBackend = fn(Options) -> Box<dyn Backend>;

/// A back end, its simulated panel, and a log of what went between them.
pub struct Rig {
    pub backend: Box<dyn Backend>,
    pub panel: Simulator,
    /// Names the case in failures.
    pub label: String,
    /// The commands of the last `update`.
    pub sent: Vec<Encoded>,
    make: MakeBackend,
    options: Options,
    quirks: Quirks,
    parser: ReplyParser,
    touches: Vec<Touch>,
    log: Vec<String>,
}

impl Rig {
    pub fn new(make: MakeBackend, options: Options, quirks: Quirks) -> Self {
        let model = options.metrics.model();
        let wiring = fascia_sim::Options {
            quirks: quirks.clone(),
            ..Default::default()
        };
        Self {
            backend: make(options.clone()),
            panel: Simulator::with_options(model, wiring),
            label: String::new(),
            sent: Vec::new(),
            make,
            options,
            quirks,
            parser: ReplyParser::new(model.family),
            touches: Vec::new(),
            log: Vec::new(),
        }
    }

    /// Sends frames until the back end is content. Returns their bytes, unframed.
    pub fn update(&mut self, list: &mut DisplayList) -> usize {
        self.sent.clear();
        for _ in 0..8 {
            let changes = list.take_changes();
            let frame = self.backend.update(list, &changes);
            self.send(&frame);
            self.sent.extend(frame);
            self.read();
            if !self.backend.is_dirty() {
                return self.sent.iter().map(|command| command.bytes.len()).sum();
            }
        }
        self.fail("the back end stays dirty")
    }

    /// Sends only some first commands of a frame, and tells the back end to doubt it.
    pub fn update_in_doubt(&mut self, list: &mut DisplayList, random: &mut Rng) {
        let changes = list.take_changes();
        let frame = self.backend.update(list, &changes);
        if !frame.is_empty() {
            let ran = random.usize(..=frame.len() + 1).min(frame.len());
            self.send(&frame[..ran]);
            self.log.extend(
                frame[ran..]
                    .iter()
                    .map(|command| format!("  (lost) {command}")),
            );
            self.backend.doubt();
        }
    }

    /// Restarts the panel, and tells the back end.
    pub fn restart(&mut self) {
        self.log.push("(restart)".into());
        self.panel.restart();
        self.panel.advance(Duration::from_secs(5));
        self.backend.reset();
    }

    /// Runs a whole round of healing. Returns the bytes of its largest slice.
    pub fn heal(&mut self, list: &DisplayList) -> usize {
        let mut largest = 0;
        for _ in 0..100_000 {
            let Some(slice) = self.backend.heal(list) else {
                return largest;
            };
            self.send(&slice);
            largest = largest.max(slice.iter().map(|command| command.bytes.len()).sum());
        }
        self.fail("healing never ends")
    }

    /// Runs commands on the panel.
    pub fn send(&mut self, commands: &[Encoded]) {
        self.log.push("--".into());
        for command in commands {
            self.log.push(format!("  {command}"));
            self.panel.write_raw(&command.bytes);
        }
        self.log.drain(..self.log.len().saturating_sub(2000));
    }

    /// Hands the panel's replies to the back end.
    pub fn read(&mut self) {
        let mut replies = self.parser.push(&self.panel.read_raw());
        replies.extend(self.parser.flush());
        for reply in replies {
            self.log.push(format!("< {reply:?}"));
            self.touches.extend(self.backend.touches(&reply));
        }
    }

    /// Lets time pass on the panel and for the back end.
    pub fn wait(&mut self, duration: Duration) {
        self.panel.advance(duration);
        self.touches.extend(self.backend.tick(self.panel.now()));
    }

    /// Reads replies and answers them as the driver would. Returns the touches since the last call.
    pub fn poll(&mut self, list: &mut DisplayList) -> Vec<Touch> {
        self.read();
        self.update(list);
        std::mem::take(&mut self.touches)
    }

    /// The touches that a tap gives.
    pub fn tap(&mut self, list: &mut DisplayList, at: Point) -> Vec<Touch> {
        self.log.push(format!("(tap {at:?})"));
        self.panel.press(at.x, at.y);
        let mut touches = self.poll(list);
        self.panel.release();
        touches.extend(self.poll(list));
        touches
    }

    /// The picture once the panel has come to rest. There must have been no fault.
    pub fn picture(&mut self) -> Screenshot {
        self.panel.advance(Duration::from_secs(3));
        if let Some(fault) = self.panel.faults().first() {
            self.fail(&format!("fault: {fault}"));
        }
        self.panel.picture()
    }

    /// The panel must look and answer taps as one that got only a first frame of `list`.
    pub fn assert_equals_fresh(&mut self, list: &mut DisplayList, random: &mut Rng) {
        let options = Options {
            strategy: Strategy::Diff,
            ..self.options.clone()
        };
        let mut fresh = Self::new(self.make, options, self.quirks.clone());
        fresh.label = format!("{} (fresh)", self.label);
        fresh.update(list);
        let expected = fresh.picture();
        self.assert_shows(&expected, &fresh);
        let needless = self.backend.update(list, &Changes::everything());
        if !needless.is_empty() {
            self.send(&needless);
            self.fail("a frame without a change sends something");
        }
        if !self.options.metrics.model().has_touch() {
            return;
        }
        let screen = list.screen();
        let live = list.iter().filter(|(_, item)| item.is_live());
        let mut points: Vec<Point> = live.map(|(_, item)| item.rect.center()).collect();
        points.extend(
            (0..6).map(|_| Point::new(random.i32(0..screen.width), random.i32(0..screen.height))),
        );
        points.retain(|&point| screen.contains(point));
        self.poll(list);
        for point in points {
            let (got, wanted) = (self.tap(list, point), fresh.tap(list, point));
            if got != wanted {
                self.fail(&format!(
                    "a tap at {point:?} gives {got:?}, but fresh {wanted:?}"
                ));
            }
        }
        // Switches and sliders that the taps moved are back where the list has them.
        self.assert_shows(&expected, &fresh);
    }

    fn assert_shows(&mut self, expected: &Screenshot, fresh: &Self) {
        let picture = self.picture();
        if let Some(difference) = picture.difference(expected) {
            let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(folder.join("patched.png"), picture.to_png()).unwrap();
            std::fs::write(folder.join("fresh.png"), expected.to_png()).unwrap();
            std::fs::write(folder.join("fresh.log"), fresh.log.join("\n")).unwrap();
            self.fail(&format!(
                "patched.png differs from fresh.png: {difference:?}"
            ));
        }
    }

    fn fail(&self, what: &str) -> ! {
        let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(folder.join("patched.log"), self.log.join("\n")).unwrap();
        let (model, strategy) = (self.options.metrics.model().name, self.options.strategy);
        panic!(
            "{model}, {strategy:?}, {}: {what}\nsee {}",
            self.label,
            folder.join("patched.log").display()
        );
    }
}
