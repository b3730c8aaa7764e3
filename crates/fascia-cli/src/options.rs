//! The arguments that several commands share.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::RangedI64ValueParser;
use clap::{Args, ValueEnum};
use fascia::testing::{Harness, Script, Step};
use fascia::transport::Transport;
use fascia::{FontMetrics, Layout, Panel, Profile, Settings, Strategy};
use fascia_driver::Location;
use fascia_panel::Model;

use crate::console;
use crate::error::Result;

/// The baud rates that `--baud` takes.
pub const BAUD_RATES: RangeInclusive<i64> = 300..=4_000_000;

/// Which model to lay out for.
#[derive(Args, Clone)]
pub struct PanelOption {
    /// The model or its order code; `fascia panels` lists them [default: unitfts028, or with
    /// --port the one that answers]
    #[arg(short, long, value_name = "MODEL")]
    pub panel: Option<Panel>,
}

/// How to draw on the panel.
#[derive(Args, Clone)]
pub struct DrawingOptions {
    #[command(flatten)]
    pub model: PanelOption,
    /// Keep pictures in a uniTFTs's flash, so that each is sent only once
    #[arg(long)]
    store_pictures: bool,
    /// Turn the picture by 0, 90, 180 or 270 degrees
    #[arg(long, value_name = "DEGREES")]
    rotate: Option<u32>,
    /// Glyph widths that `fascia doctor --metrics` measured on a model with these fonts
    #[arg(long, value_name = "FILE")]
    metrics: Option<PathBuf>,
    #[command(flatten)]
    profile: ProfileOption,
}

/// What not to rely on.
#[derive(Args, Clone)]
pub struct ProfileOption {
    /// `safe`, to try first if a real panel looks wrong, or a file from `fascia doctor --profile`
    #[arg(long, value_name = "FILE|safe")]
    profile: Option<PathBuf>,
}

/// A real panel.
#[derive(Args)]
pub struct PortOptions {
    /// The panel's serial port from `fascia ports`, `auto` to find it by its USB id,
    /// tcp://HOST:PORT, or on Linux /dev/spidevB.C or /dev/i2c-N
    #[arg(long, value_name = "DEVICE")]
    port: String,
    /// The model or its order code [default: the one that answers]
    #[arg(short, long, value_name = "MODEL")]
    panel: Option<Panel>,
    /// The baud rate, or the clock of SPI or I2C in Hz [default: the one that is detected, or with
    /// --panel the model's as shipped]
    #[arg(short, long, visible_alias = "clock", value_name = "N", value_parser = baud_rate())]
    baud: Option<u32>,
    /// The panel's address on RS-485, or in 7 bits on I2C [default on I2C: 0x6F]
    #[arg(long, value_name = "N", value_parser = address)]
    address: Option<u8>,
}

/// A layout, and what to do to it on a simulated panel.
#[derive(Args)]
pub struct Rehearsal {
    /// The layout's RON file
    layout: PathBuf,
    #[command(flatten)]
    drawing: DrawingOptions,
    /// Steps to take after the first draw
    #[arg(short, long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// How changes reach the panel
    #[arg(long, value_enum, default_value_t)]
    strategy: StrategyName,
}

#[derive(ValueEnum, Clone, Copy, Default)]
enum StrategyName {
    /// The cheapest patch
    #[default]
    Diff,
    /// Draw every changed node again, whole
    Replace,
    /// Clear and draw everything on each change
    Full,
}

impl DrawingOptions {
    pub fn settings(&self) -> Result<Settings> {
        let settings = self.model.panel.map(Settings::from).unwrap_or_default();
        let settings = self.rotate.into_iter().fold(settings, Settings::rotation);
        let metrics = self.metrics.as_ref().map(FontMetrics::load).transpose()?;
        let settings = metrics.into_iter().fold(settings, Settings::metrics);
        (self.profile).apply(settings.store_pictures(self.store_pictures))
    }
}

impl ProfileOption {
    pub fn apply(&self, settings: Settings) -> Result<Settings> {
        Ok(match &self.profile {
            None => settings,
            Some(name) if name.as_os_str() == "safe" => settings.profile(Profile::safe()),
            Some(path) => settings.profile(Profile::load(path)?),
        })
    }
}

impl PortOptions {
    /// Opens the port, and detects the model unless one is given.
    pub fn open(&self) -> Result<(Box<dyn Transport>, &'static Model)> {
        let location = Location {
            port: &self.port,
            address: self.address,
            model: self.panel.map(Panel::model),
            baud: self.baud,
        };
        Ok(location.open()?)
    }
}

impl Rehearsal {
    /// Draws the layout and takes the steps. `after` sees the panel after the first draw, with no
    /// step, and after each step.
    pub fn play(
        &self,
        after: impl FnMut(&mut Harness, Option<&Step>) -> Result,
    ) -> Result<Harness> {
        self.play_with(Harness::play_step, after)
    }

    /// [`Rehearsal::play`], where `take` takes each step.
    pub fn play_with(
        &self,
        mut take: impl FnMut(&mut Harness, &Step) -> fascia::Result<()>,
        mut after: impl FnMut(&mut Harness, Option<&Step>) -> Result,
    ) -> Result<Harness> {
        let layout = Layout::load(&self.layout)?;
        let script = self.script.as_ref().map(Script::load).transpose()?;
        let strategy = match self.strategy {
            StrategyName::Diff => Strategy::Diff,
            StrategyName::Replace => Strategy::Replace,
            StrategyName::Full => Strategy::Full,
        };
        let mut harness = Harness::new(layout, self.drawing.settings()?.strategy(strategy))?;
        let steps = script.iter().flat_map(Script::steps).map(Some);
        for step in [None].into_iter().chain(steps) {
            let played = step.map_or(Ok(()), |step| take(&mut harness, step));
            harness.take_events().iter().for_each(console::trouble);
            played?;
            after(&mut harness, step)?;
        }
        Ok(harness)
    }
}

/// Reads an address in decimal, or in hexadecimal behind `0x`.
pub fn address(text: &str) -> std::result::Result<u8, &'static str> {
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => text.parse(),
    };
    parsed.map_err(|_| "an address is a number from 0 to 255, such as 12 or 0x6F")
}

pub fn baud_rate() -> RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(BAUD_RATES)
}
