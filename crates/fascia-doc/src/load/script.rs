//! Reading scripts.

use std::path::Path;
use std::time::Duration;

use super::{Loader, inline_source};
use crate::syntax::{Syntax, SyntaxKind};
use crate::{
    Diagnostics, Disk, Files, Key, Script, Span, StatePath, Step, StepKind, Value, files, time,
};

/// Each step's name, its parameters, and how many of them it needs.
pub(super) const STEPS: [(&str, &[&str], usize); 20] = [
    ("Set", &["values"], 1),
    ("Tap", &["id"], 1),
    ("TapAt", &["x", "y"], 2),
    ("Press", &["id"], 1),
    ("PressAt", &["x", "y"], 2),
    ("MoveTo", &["x", "y"], 2),
    ("Release", &["id"], 0),
    ("Hold", &["id", "ms"], 1),
    ("Drag", &["id", "dx", "dy"], 3),
    ("Swipe", &["id", "direction"], 2),
    ("Key", &["key", "ms"], 1),
    ("Time", &["time"], 1),
    ("Wait", &["ms"], 1),
    ("Go", &["screen"], 1),
    ("Back", &[], 0),
    ("Theme", &["name"], 1),
    ("Language", &["name"], 1),
    ("Reload", &["file"], 1),
    ("Expect", &["values"], 1),
    ("ExpectText", &["id", "text"], 2),
];

/// Long enough for a long press.
const USUAL_HOLD: Duration = Duration::from_secs(1);
const MOST_MILLISECONDS: i64 = 24 * 60 * 60 * 1000;

impl Script {
    /// Loads a script from disk.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        Self::load_from(&Disk, path)
    }

    /// Loads a script from `files`.
    pub fn load_from(files: &dyn Files, path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let mut loader = Loader::new(files);
        let syntax = loader.read_syntax(path.as_ref(), &Span::of_file(path.as_ref()));
        loader.script(syntax)
    }

    /// Loads a script from its text. The paths in it start from the current folder.
    pub fn parse(text: &str) -> Result<Self, Diagnostics> {
        let mut loader = Loader::new(&Disk);
        let syntax = loader.parse(&inline_source(text, Path::new("<script>")));
        loader.script(syntax)
    }
}

impl Loader<'_> {
    fn script(mut self, syntax: Option<Syntax>) -> Result<Script, Diagnostics> {
        let mut steps = Vec::new();
        match syntax {
            Some(Syntax {
                form: SyntaxKind::List(items),
                ..
            }) => {
                for item in items {
                    steps.extend(self.step(&item).map(|kind| Step {
                        kind,
                        span: item.span,
                    }));
                }
            }
            Some(other) => self.report.add(other.is_not("a list of steps, `[...]`")),
            None => {}
        }
        if self.report.has_errors() {
            return Err(Diagnostics::from(self.report.finish()));
        }
        Ok(Script { steps })
    }

    fn step(&mut self, syntax: &Syntax) -> Option<StepKind> {
        let report = &mut self.report;
        let call = syntax
            .call()
            .or_else(|| report.fail(syntax.is_not("a step such as `Tap(\"ok\")`")))?;
        let Some(&(name, parameters, needed)) = STEPS.iter().find(|step| step.0 == call.name)
        else {
            return report.unknown(&syntax.span, "step", &call.name, STEPS.map(|step| step.0));
        };
        let args = report.arguments(call, &syntax.span, parameters, needed)?;
        let mut text = |index: usize| report.text(args[index]?).map(String::from);
        Some(match name {
            "Set" => StepKind::Set(self.values(args[0])),
            "Expect" => StepKind::Expect(self.values(args[0])),
            "Tap" => StepKind::Tap(text(0)?),
            "TapAt" | "PressAt" | "MoveTo" => {
                let [x, y] = [args[0]?, args[1]?].map(|arg| report.whole(arg, u16::MAX.into()));
                let step = match name {
                    "TapAt" => StepKind::TapAt,
                    "PressAt" => StepKind::PressAt,
                    _ => StepKind::MoveTo,
                };
                step(x? as i32, y? as i32)
            }
            "Press" => StepKind::Press(text(0)?),
            "Release" => StepKind::Release(text(0)),
            "Hold" => StepKind::Hold(
                text(0)?,
                args[1].map_or(Some(USUAL_HOLD), |time| self.duration(time))?,
            ),
            "Drag" => StepKind::Drag(text(0)?, self.distance(args[1]?)?, self.distance(args[2]?)?),
            "Swipe" => match (text(0)?, self.key(args[1]?)?) {
                (_, Key::Ok | Key::Back) => {
                    return self
                        .report
                        .fail(args[1]?.is_not("`Left`, `Right`, `Up` or `Down`"));
                }
                (id, direction) => StepKind::Swipe(id, direction),
            },
            "Key" => StepKind::Key(
                self.key(args[0]?)?,
                args[1].map_or(Some(Duration::ZERO), |time| self.duration(time))?,
            ),
            "Time" => {
                let moment = time::moment(&report.data(args[0]?));
                StepKind::Time(report.check(&args[0]?.span, moment)?)
            }
            "Wait" => StepKind::Wait(self.duration(args[0]?)?),
            "Go" => StepKind::Go(text(0)?),
            "Theme" => StepKind::Theme(text(0)?),
            "Language" => StepKind::Language(text(0)?),
            "Reload" => StepKind::Reload(files::resolve(syntax.span.folder(), &text(0)?)),
            "ExpectText" => StepKind::ExpectText(text(0)?, text(1)?),
            _ => StepKind::Back,
        })
    }

    fn duration(&mut self, syntax: &Syntax) -> Option<Duration> {
        Some(Duration::from_millis(
            self.report.whole(syntax, MOST_MILLISECONDS)? as u64,
        ))
    }

    fn distance(&mut self, syntax: &Syntax) -> Option<i32> {
        let pixels = self
            .report
            .data(syntax)
            .as_i64()
            .and_then(|pixels| i16::try_from(pixels).ok());
        (pixels.map(i32::from))
            .or_else(|| self.report.fail(syntax.is_not("a whole number of pixels")))
    }

    fn key(&mut self, syntax: &Syntax) -> Option<Key> {
        let word = syntax
            .call()
            .filter(|call| call.is_word())
            .map(|call| &*call.name);
        let word = (word.or(syntax.text()))
            .or_else(|| self.report.fail(syntax.is_not("a key such as `Down`")))?;
        self.report.check(&syntax.span, word.parse())
    }

    fn values(&mut self, map: Option<&Syntax>) -> Vec<(String, Value)> {
        let entries = self.report.entries(map, "state name").into_iter();
        let values = entries.map(|entry| {
            self.report.check(&entry.span, StatePath::parse(&entry.key));
            (entry.key.to_string(), self.report.data(&entry.value))
        });
        values.collect()
    }
}
