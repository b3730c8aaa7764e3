//! Assertions on what a harness shows.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use fascia_doc::to_value;
use serde::Serialize;

use super::{Harness, Screenshot};
use crate::{Result, Value, ValueError};

/// With this variable set, `assert_picture` writes its file.
const BLESS: &str = "FASCIA_BLESS";

impl Harness {
    /// Panics unless the node with this `id` says `expected`.
    #[track_caller]
    pub fn assert_text(&mut self, id: &str, expected: &str) {
        or_panic(self.expect_text(id, expected));
    }

    /// Panics unless the state has `expected` at `path`.
    #[track_caller]
    pub fn assert_state(&mut self, path: &str, expected: impl Serialize) {
        let expected = to_value(&expected).map_err(Into::into);
        or_panic(expected.and_then(|expected| self.expect_state(path, &expected)));
    }

    /// Panics unless the panel shows the PNG file at `path`, and then leaves what it does show
    /// beside it, as `NAME.actual.png`. With `FASCIA_BLESS=1` in the environment it writes the
    /// file instead.
    #[track_caller]
    pub fn assert_picture(&mut self, path: impl AsRef<Path>) {
        let (path, picture) = (path.as_ref(), self.picture());
        if std::env::var_os(BLESS).is_some_and(|value| !value.is_empty() && value != "0") {
            return or_panic(save(&picture, path));
        }
        let finding = match read_png(path) {
            Ok(expected) => match picture.difference(&expected) {
                Some(difference) => difference.to_string(),
                None => return,
            },
            Err(error) => format!("it cannot be read: {error}"),
        };
        let actual = path.with_extension("actual.png");
        or_panic(save(&picture, &actual));
        panic!(
            "the panel does not show {}: {finding}\nit shows {}; to accept that, run with {BLESS}=1",
            path.display(),
            actual.display(),
        );
    }

    pub(super) fn expect_text(&mut self, id: &str, expected: &str) -> Result<()> {
        let text = self.text(id)?;
        if text != expected {
            return Err(ValueError::new(format!("`{id}` says {text:?}, not {expected:?}")).into());
        }
        Ok(())
    }

    pub(super) fn expect_state(&mut self, path: &str, expected: &Value) -> Result<()> {
        self.settle()?;
        let value = self.app.scene().get(path)?;
        if value != expected {
            let show = |value: &Value| {
                value
                    .as_str()
                    .map_or(value.to_string(), |text| format!("{text:?}"))
            };
            let message = match self.app.scene().is_secret(path) {
                true => format!("`{path}`, which is secret, has another value"),
                false => format!("`{path}` is {}, not {}", show(value), show(expected)),
            };
            return Err(ValueError::new(message).into());
        }
        Ok(())
    }
}

#[track_caller]
fn or_panic(result: Result<(), impl std::fmt::Display>) {
    if let Err(error) = result {
        panic!("{error}");
    }
}

fn save(picture: &Screenshot, path: &Path) -> Result<(), String> {
    fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| fs::write(path, picture.to_png()))
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Reads any PNG, since an optimiser may have changed the colour type of the one that was written.
fn read_png(path: &Path) -> Result<Screenshot, png::DecodingError> {
    let mut decoder = png::Decoder::new(Cursor::new(fs::read(path)?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let size = reader.output_buffer_size().filter(|size| *size <= 1 << 24);
    let mut samples = vec![0; size.ok_or(png::DecodingError::LimitsExceeded)?];
    let frame = reader.next_frame(&mut samples)?;
    let rgb = samples
        .chunks_exact(frame.color_type.samples())
        .flat_map(|pixel| match *pixel {
            [red, green, blue, ..] => [red, green, blue],
            _ => [pixel[0]; 3],
        });
    Ok(Screenshot::from_rgb(
        frame.width,
        frame.height,
        rgb.collect(),
    ))
}
