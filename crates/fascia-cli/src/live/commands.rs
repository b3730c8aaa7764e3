//! The commands of the JSON lines. Their names start with `$`, which no state name does.

use std::time::Duration;

use fascia::hardware::Redraw;
use fascia::{App, Result, ValueError};
use serde::Deserialize;
use serde_json::Value as Json;

/// Each command, with an example of its argument. One that fails must have changed nothing.
const COMMANDS: &[(&str, &str, Handler)] = &[
    ("$go", r#""settings""#, |app, screen| {
        app.go(&screen.read::<String>()?)
    }),
    ("$back", "true", |app, wanted| {
        if wanted.is_true()? {
            app.back();
        }
        Ok(())
    }),
    ("$theme", r#""light""#, |app, theme| {
        app.set_theme(&theme.read::<String>()?)
    }),
    ("$language", r#""de""#, |app, language| {
        app.set_language(&language.read::<String>()?)
    }),
    (
        "$push",
        r#"{"path": "trend", "value": 21.5, "max": 100}"#,
        |app, push| {
            let Push { path, value, max } = push.read()?;
            app.push(&path, value, max)
        },
    ),
    ("$key", r#""down""#, |app, key| {
        app.key(key.read::<String>()?.parse()?);
        Ok(())
    }),
    ("$time", r#""2026-03-01 14:30:00""#, |app, time| {
        app.set_time(time.json)
    }),
    ("$rotate", "90", |app, degrees| {
        app.set_rotation(degrees.read()?)
    }),
    ("$backlight", "40", |app, percent| {
        app.set_backlight(percent.read()?)
    }),
    (
        "$auto_dim",
        r#"{"seconds": 60, "percent": 20}"#,
        |app, dim| {
            let AutoDim { seconds, percent } = dim.read()?;
            app.set_auto_dim(seconds, percent)
        },
    ),
    ("$contrast", "50", |app, percent| {
        app.set_contrast(percent.read()?)
    }),
    ("$beep", "200", |app, ms| {
        app.beep(Duration::from_millis(ms.read()?))
    }),
    ("$output", r#"{"pin": 1, "on": true}"#, |app, output| {
        let OutputArgs { pin, on } = output.read()?;
        app.set_output(pin, on)
    }),
    ("$pwm", r#"{"hertz": 1000, "percent": 25}"#, |app, pwm| {
        let PwmArgs { hertz, percent } = pwm.read()?;
        app.set_pwm(hertz, percent)
    }),
    ("$sleep", "true", |app, wanted| match wanted.is_true()? {
        true => app.sleep(),
        false => app.wake(),
    }),
    ("$wake", "true", |app, wanted| match wanted.is_true()? {
        true => app.wake(),
        false => Ok(()),
    }),
    ("$screen_saver", "300", |app, seconds| {
        app.set_screen_saver(seconds.read()?)
    }),
    (
        "$raw",
        r##"{"command": "#XIV", "redraw": false}"##,
        send_raw,
    ),
];

type Handler = fn(&mut App, Argument) -> Result<()>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct Push {
    path: String,
    value: Json,
    max: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct AutoDim {
    seconds: u32,
    percent: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct OutputArgs {
    pin: u32,
    on: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct PwmArgs {
    hertz: u32,
    percent: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct Raw {
    command: RawBytes,
    redraw: Option<bool>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "the command must be a string or a list of bytes"
)]
enum RawBytes {
    Latin1(String),
    List(Vec<u8>),
}

/// What follows a command's name.
struct Argument<'a> {
    name: &'a str,
    example: &'a str,
    json: &'a Json,
}

pub fn run(app: &mut App, name: &str, json: &Json) -> Result<()> {
    let Some((_, example, command)) = COMMANDS.iter().find(|row| row.0 == name) else {
        let names = COMMANDS.iter().map(|row| row.0);
        return Err(ValueError::unknown("command", name, names).into());
    };
    let argument = Argument {
        name,
        example,
        json,
    };
    command(app, argument)
}

fn send_raw(app: &mut App, raw: Argument) -> Result<()> {
    let Raw { command, redraw } = raw.read()?;
    let to_byte = |character: char| {
        let message = format!("`$raw`: {character:?} is not in Latin-1; give a list of bytes");
        u8::try_from(character).map_err(|_| ValueError::new(message))
    };
    let bytes = match command {
        RawBytes::Latin1(text) => text.chars().map(to_byte).collect::<Result<_, _>>()?,
        RawBytes::List(bytes) => bytes,
    };
    match redraw {
        Some(false) => app.send_raw(bytes, Redraw::Nothing),
        _ => app.send_raw(bytes, Redraw::Everything),
    }
}

impl<'a> Argument<'a> {
    /// For a command that takes no value: `true` and `null` both ask for it.
    fn is_true(&self) -> Result<bool> {
        Ok(self.read::<Option<bool>>()? != Some(false))
    }

    fn read<T: Deserialize<'a>>(&self) -> Result<T> {
        T::deserialize(self.json).map_err(|cause| {
            let help = format!(r#"write it as {{"{}": {}}}"#, self.name, self.example);
            let error = ValueError::new(format!("`{}`: {cause}", self.name));
            error.with_help(help).into()
        })
    }
}
