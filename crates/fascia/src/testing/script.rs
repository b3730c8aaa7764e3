//! Running scripts.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use fascia_doc::{Disk, Document, Files, StepKind};

use super::Harness;
use crate::layout::Origin;
use crate::{Diagnostic, Error, Key, Result, Span, ValueError};

/// Steps that drive a layout without a person.
#[derive(Debug, Clone)]
pub struct Script(Vec<Step>);

/// One step of a [`Script`].
#[derive(Debug, Clone)]
pub struct Step(fascia_doc::Step);

impl Script {
    /// Loads a RON file. The paths in it start from its folder.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::of(fascia_doc::Script::load(path)?))
    }

    /// Loads RON text. The paths in it start from the current folder.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::of(fascia_doc::Script::parse(text)?))
    }

    /// Its steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    fn of(script: fascia_doc::Script) -> Self {
        Self(script.steps.into_iter().map(Step).collect())
    }
}

impl Step {
    /// Where it was written.
    pub fn span(&self) -> &Span {
        &self.0.span
    }

    /// How long it waits, if it is a `Wait`. For Fascia's own benchmarks, and no promise.
    #[doc(hidden)]
    pub fn waiting_time(&self) -> Option<Duration> {
        match self.0.kind {
            StepKind::Wait(duration) => Some(duration),
            _ => None,
        }
    }

    /// Whether it only expects something.
    #[doc(hidden)]
    pub fn is_check(&self) -> bool {
        matches!(self.0.kind, StepKind::Expect(_) | StepKind::ExpectText(..))
    }

    /// Whether it sets something, as a program would.
    #[doc(hidden)]
    pub fn is_setting(&self) -> bool {
        use StepKind::{Go, Language, Set, Theme, Time};
        matches!(
            self.0.kind,
            Set(_) | Go(_) | Theme(_) | Language(_) | Time(_)
        )
    }

    /// Whether it asks for a particular moment: a `Wait`, or a `Press` that leaves a finger down.
    #[doc(hidden)]
    pub fn marks_a_moment(&self) -> bool {
        matches!(
            self.0.kind,
            StepKind::Wait(_) | StepKind::Press(_) | StepKind::PressAt(..) | StepKind::MoveTo(..)
        )
    }
}

impl Harness {
    /// Takes every step of a script, up to the first that fails.
    pub fn play(&mut self, script: &Script) -> Result<()> {
        script
            .steps()
            .iter()
            .try_for_each(|step| self.play_step(step))
    }

    /// Takes one step, and brings the panel up to date. An error has the step's place.
    ///
    /// A `Reload` of a file with mistakes is no error: as after a save, the last good screen
    /// stays, and there is an [`Event::ReloadFailed`](crate::Event::ReloadFailed).
    pub fn play_step(&mut self, step: &Step) -> Result<()> {
        let result = self.act(&step.0.kind).and_then(|()| self.settle());
        result.map_err(|error| match error {
            Error::File(_) => error,
            Error::Value(error) => error.at(step.span()).into(),
            other => Diagnostic::error(step.span(), other.to_string()).into(),
        })
    }

    fn act(&mut self, step: &StepKind) -> Result<()> {
        match step {
            StepKind::Set(values) => Ok(self
                .app
                .runtime
                .scene_mut()
                .set_all(values.iter().cloned())?),
            StepKind::Tap(id) => self.tap(id),
            StepKind::TapAt(x, y) => self.tap_at(*x, *y),
            StepKind::Press(id) => self.press(id),
            StepKind::PressAt(x, y) => self.press_at(*x, *y),
            StepKind::MoveTo(x, y) => self.drag_to(*x, *y),
            StepKind::Release(_) => self.release(),
            StepKind::Hold(id, duration) => {
                self.press(id)?;
                self.advance(*duration)?;
                self.release()
            }
            StepKind::Drag(id, dx, dy) => self.drag(id, *dx, *dy),
            StepKind::Swipe(id, direction) => {
                let screen = self.display_list().screen();
                let (dx, dy) = match direction {
                    Key::Left => (-screen.width, 0),
                    Key::Right => (screen.width, 0),
                    Key::Up => (0, -screen.height),
                    _ => (0, screen.height),
                };
                self.drag(id, dx / 2, dy / 2)
            }
            StepKind::Key(key, duration) => {
                self.key_down(*key);
                if !duration.is_zero() {
                    self.advance(*duration)?;
                }
                self.key_up(*key);
                Ok(())
            }
            StepKind::Time(moment) => self.set_time(moment),
            StepKind::Wait(duration) => self.advance(*duration),
            StepKind::Go(screen) => self.go(screen),
            StepKind::Back => {
                self.back();
                Ok(())
            }
            StepKind::Theme(theme) => self.set_theme(theme),
            StepKind::Language(language) => self.set_language(language),
            StepKind::Reload(path) => self.save_as(path),
            StepKind::Expect(values) => values
                .iter()
                .try_for_each(|(path, value)| self.expect_state(path, value)),
            StepKind::ExpectText(id, text) => self.expect_text(id, text),
        }
    }

    /// Acts as if the layout had been saved with the content of the file at `edited`.
    fn save_as(&mut self, edited: &Path) -> Result<()> {
        let unreadable =
            |error| ValueError::new(format!("cannot read {}: {error}", edited.display()));
        let content = Disk.read(edited).map_err(unreadable)?;
        let saved = match &self.app.layout.origin {
            // The paths in it start from the layout's folder, wherever the edited copy lies.
            Origin::File(layout) if layout.parent() != edited.parent() => Document::load_from(
                &Overlay {
                    path: layout,
                    content,
                },
                layout,
            ),
            _ => Document::load(edited),
        };
        let event = self.app.adopt(saved);
        self.app.events.push_back(event);
        Ok(())
    }
}

/// The disk, with other content in one file.
struct Overlay<'a> {
    path: &'a Path,
    content: Arc<[u8]>,
}

impl Files for Overlay<'_> {
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        if std::path::absolute(path)? == std::path::absolute(self.path)? {
            return Ok(self.content.clone());
        }
        Disk.read(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }
}
