//! The panel under examination, and the person in front of it.

use std::time::{Duration, Instant};

use fascia_display::{Changes, DisplayList, Rect};
use fascia_driver::{Error, Session, Transport};
use fascia_panel::{Family, Metrics, Model};
use fascia_wire::unitfts::system;
use fascia_wire::{Encoded, Reply};
use image::RgbImage;

use crate::examine::Person;
use crate::report::{Finding, require};
use crate::{ExamOptions, ScreenshotError, Verdict, fonts, objects, screenshot, sketch};

/// How often the panel is asked while a finger is awaited.
const POLL: Duration = Duration::from_millis(50);

/// What happens during an examination.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExamEvent {
    /// Work on the assumption with this name starts.
    Testing(&'static str),
    /// So many bytes of a hard copy have arrived, of about `total`.
    Receiving {
        /// So far.
        done: usize,
        /// In all.
        total: usize,
    },
    /// The panel shows a mark, in pixels from the top left of its picture, and waits for a finger.
    Touch(FingerAction, Rect),
    /// The person at the panel should be told this.
    Notice(&'static str),
}

/// What a finger is asked to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FingerAction {
    /// Touch the mark, and lift.
    Tap,
    /// Touch the mark, and stay on it.
    Hold,
    /// End a hold.
    Lift,
}

pub(crate) struct TestRig<'a> {
    pub model: &'static Model,
    session: Session,
    observer: &'a mut dyn FnMut(ExamEvent),
    /// How long to wait for a finger, or why not to.
    timeout: Result<Duration, &'static str>,
    /// Who answers questions, or why nobody does.
    person: Result<Person, &'static str>,
    /// What ended the conversation.
    lost: Option<Error>,
    metrics: Option<Finding<Metrics>>,
    /// No probe can read e-paper, so its picture is left alone unless somebody is to look at it.
    may_draw: bool,
}

impl<'a> TestRig<'a> {
    pub fn new(
        session: Session,
        model: &'static Model,
        options: ExamOptions,
        observer: &'a mut dyn FnMut(ExamEvent),
    ) -> Self {
        Self {
            model,
            session,
            observer,
            timeout: options.touch.ok_or("It needs a finger: add --touch"),
            person: options.ask.ok_or("It needs an eye or an ear: add --ask"),
            may_draw: model.family != Family::Elabel,
            lost: None,
            metrics: None,
        }
    }

    /// The panel's version string, and on a uniTFTs its size.
    pub fn identity(&mut self) -> String {
        let mut replies = self.session.identity().to_vec();
        if self.model.family == Family::UniTfts {
            replies.extend(self.run([system::ask_version()]).unwrap_or_default());
        }
        let parts = replies.into_iter().filter_map(|reply| match reply {
            Reply::Version(version) => Some(version),
            Reply::Display { width, height, .. } => Some(format!("{width}x{height}")),
            _ => None,
        });
        parts.collect::<Vec<_>>().join(", ")
    }

    /// Whether detection would know the panel.
    pub fn is_recognised(&self) -> bool {
        self.session.recognised().is_some()
    }

    pub fn tell(&mut self, event: ExamEvent) {
        (self.observer)(event);
    }

    /// Runs commands, and gives every reply since the last call.
    pub fn run(&mut self, commands: impl IntoIterator<Item = Encoded>) -> Finding<Vec<Reply>> {
        self.check_line()?;
        let replies = self.session.run(commands.into_iter().collect());
        replies.map_err(|error| self.note(error))
    }

    pub fn wait(&mut self, duration: Duration) {
        if self.lost.is_none() {
            self.session.wait(duration);
        }
    }

    /// Sets the panel up as Fascia does, with an empty screen and what the probes draw with.
    pub fn reset(&mut self, quarter_turns: u8) -> Finding {
        if !self.may_draw {
            return Ok(());
        }
        let mut commands = self.first_frame(quarter_turns);
        commands.extend(match self.model.family {
            Family::UniTfts => objects::set_up(),
            family => sketch::set_up(family),
        });
        self.run(commands).map(drop)
    }

    /// Fails if the model's pixels cannot be read.
    pub fn check_readable(&self) -> Finding {
        let readable = screenshot::check(self.model);
        readable.map_err(|_| Verdict::NotTestable("Its hard copy has no documented format".into()))
    }

    /// A hard copy of the whole screen.
    pub fn screen(&mut self) -> Finding<RgbImage> {
        self.check_line()?;
        let size = (self.model.width, self.model.height);
        let observer = &mut self.observer;
        let mut progress = |done, total| observer(ExamEvent::Receiving { done, total });
        let picture = screenshot::take(&mut self.session, self.model, size, &mut progress);
        picture.map_err(|error| match error {
            ScreenshotError::Port(error) => self.note(error),
            error => Verdict::Unanswered(error.to_string()),
        })
    }

    /// The true advances of the proportional fonts, which are measured once.
    pub fn metrics(&mut self) -> Finding<Metrics> {
        let metrics = self.metrics.take().unwrap_or_else(|| fonts::measure(self));
        self.metrics.insert(metrics).clone()
    }

    /// How long to wait for a finger, if anybody is there.
    pub fn timeout(&self) -> Finding<Duration> {
        self.timeout.map_err(|why| Verdict::Skipped(why.into()))
    }

    /// Fails unless somebody is there to answer questions.
    pub fn expect_person(&mut self) -> Finding<Person> {
        let person = self.person.map_err(|why| Verdict::Skipped(why.into()))?;
        self.may_draw = true;
        Ok(person)
    }

    pub fn announce(&mut self, text: &'static str) {
        self.tell(ExamEvent::Notice(text));
    }

    /// Fails unless the person says yes.
    pub fn confirm(&mut self, question: &str) -> Finding {
        let answer = self.expect_person()?(question);
        let answer = answer.ok_or_else(|| Verdict::Skipped("Nobody could tell".into()))?;
        require(answer, format!("\"no\" to: {question}"), "\"yes\"")
    }

    /// Asks for a gesture, and repeats `has_come` until it says so. If it never does, no more
    /// gestures are asked for.
    pub fn ask_for(
        &mut self,
        gesture: FingerAction,
        mark: Rect,
        has_come: impl FnMut(&mut Self) -> Finding<bool>,
    ) -> Finding {
        let timeout = self.timeout()?;
        self.tell(ExamEvent::Touch(gesture, mark));
        if !self.poll(timeout, has_come)? {
            self.timeout = Err("No touch came in time");
        }
        self.timeout().map(drop)
    }

    /// Whether `is_so` says so within `limit`.
    pub fn poll(
        &mut self,
        limit: Duration,
        mut is_so: impl FnMut(&mut Self) -> Finding<bool>,
    ) -> Finding<bool> {
        // A simulated panel's time passes only in the waits.
        let (start, mut waited) = (Instant::now(), Duration::ZERO);
        while !is_so(self)? {
            if waited.max(start.elapsed()) >= limit {
                return Ok(false);
            }
            self.wait(POLL);
            waited += POLL;
        }
        Ok(true)
    }

    /// The whole screen, unturned.
    pub fn bounds(&self) -> Rect {
        Rect::new(0, 0, self.model.width.into(), self.model.height.into())
    }

    /// Empties the screen, and ends the session.
    pub fn leave(mut self) -> Box<dyn Transport> {
        // A panel that is gone is in the report already.
        let _ = self.reset(0);
        self.session.into_transport()
    }

    fn first_frame(&self, quarter_turns: u8) -> Vec<Encoded> {
        let Model { width, height, .. } = *self.model;
        let list = match quarter_turns % 2 {
            0 => DisplayList::new(width, height),
            _ => DisplayList::new(height, width),
        };
        let mut backend = fascia_backend::new(fascia_backend::Options {
            quarter_turns,
            ..fascia_backend::Options::new(Metrics::new(self.model))
        });
        backend.update(&list, &Changes::everything())
    }

    fn check_line(&self) -> Finding {
        let lost = self.lost.as_ref();
        lost.map_or(Ok(()), |error| Err(Verdict::Unanswered(error.to_string())))
    }

    /// The next probe starts afresh after damage or a restart, but any other error is the end.
    fn note(&mut self, error: Error) -> Verdict {
        let verdict = Verdict::Unanswered(error.to_string());
        if !matches!(error, Error::Unconfirmed | Error::Restarted) {
            self.lost = Some(error);
        }
        verdict
    }
}

/// A command that Fascia itself never sends.
pub(crate) fn raw(bytes: impl Into<Vec<u8>>) -> Encoded {
    Encoded::new(bytes)
}
