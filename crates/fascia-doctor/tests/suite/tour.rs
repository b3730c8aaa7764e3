//! Using the shipped layouts as a person would, and comparing two such tours.

use fascia::testing::{Harness, Screenshot, Script};
use fascia::{Event, Layout, Settings, Value};
use fascia_sim::{Options, Quirks, Simulator};

use self::Deed::{Look, Play, Set, Slide, Tap, Turn};

const LAYOUTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../layouts");

#[derive(Debug, Clone, Copy)]
pub enum Deed {
    Tap(&'static str),
    /// Drags along a slider.
    Slide(&'static str),
    /// Turns the pages of a list until this shows.
    Turn(&'static str, &'static str),
    Set(&'static str, f64),
    /// Plays the script of this name.
    Play(&'static str),
    /// Takes a picture, once everything is at rest.
    Look,
}

/// A layout's name, and what is done to it.
pub type Route = (&'static str, &'static [Deed]);

#[rustfmt::skip]
pub const GALLERY: Route = ("gallery", &[
    Tap("pump"), Slide("level"), Set("level", 30.0), Look,
    Turn("controls", "drain"), Tap("drain"), Look, Tap("yes"),
    Tap("tabs/1"), Set("level", 70.0), Look, Tap("tabs/2"), Look,
]);
#[rustfmt::skip]
pub const THERMOSTAT: Route = ("thermostat", &[
    Tap("more"), Set("temp", 23.4), Look,
    Tap("setup"), Slide("level"), Tap("eco"), Look, Tap("back"), Tap("less"), Look,
]);
#[rustfmt::skip]
pub const OVEN: Route = ("oven", &[
    Tap("target/+"), Tap("language"), Look,
    Tap("start"), Set("temp", 171.0), Set("left", 59.0), Look, Tap("stop"), Look,
]);
#[rustfmt::skip]
pub const MACHINE: Route = ("machine", &[Tap("speed/+"), Set("batch", 7.0), Tap("stop"), Look]);
pub const METER: Route = ("meter", &[Set("volts", 9.5), Set("charge", 30.0), Look]);
pub const SHELF_LABEL: Route = ("shelf-label", &[Look, Set("price", 12.5), Look]);
pub const BOILER: Route = ("boiler", &[Look, Play("boiler"), Look]);
pub const MENU: Route = ("menu", &[Look, Play("menu"), Look]);

/// What a tour showed.
pub struct Tour {
    /// What the program knew at each look.
    knowledge: Vec<(Value, String, Vec<Event>)>,
    pictures: Vec<Screenshot>,
    /// The bytes up to the first picture, and after it.
    pub bytes: [usize; 2],
}

impl Tour {
    /// Fails on a fault of the panel, and if the last picture is not that of a fresh draw.
    pub fn take(route: Route, settings: Settings, quirks: Quirks) -> Result<Self, String> {
        Self::try_take(route, settings, quirks).map_err(|error| format!("{}: {error}", route.0))
    }

    fn try_take((name, deeds): Route, settings: Settings, quirks: Quirks) -> fascia::Result<Self> {
        let layout = Layout::load(format!("{LAYOUTS}/{name}.ron"))?;
        let options = Options {
            quirks,
            ..Options::default()
        };
        let model = settings.named_panel().unwrap().model();
        let simulator = Simulator::with_options(model, options);
        let mut app = Harness::with_simulator(layout, settings, simulator)?;
        let mut tour = Self {
            knowledge: Vec::new(),
            pictures: Vec::new(),
            bytes: [app.take_traffic().bytes(), 0],
        };
        for &deed in deeds {
            tour.act(&mut app, deed)?;
            app.finish_animations()?;
        }
        tour.bytes[1] = app.take_traffic().bytes();
        app.verify().map(|()| tour)
    }

    fn act(&mut self, app: &mut Harness, deed: Deed) -> fascia::Result<()> {
        match deed {
            Tap(id) => app.tap(id)?,
            Slide(id) => {
                let track = app.bounds(id)?;
                let y = track.y + track.height / 2;
                app.press_at(track.x + track.width / 4, y)?;
                app.drag_to(track.x + track.width - 1, y)?;
                app.release()?;
                // Long enough for a release that the panel does not report.
                app.advance(std::time::Duration::from_secs(3))?;
            }
            Turn(list, id) => {
                for _ in 0..10 {
                    if !app.is_visible(id) {
                        app.tap(&format!("{list}/next"))?;
                    }
                }
            }
            Set(path, value) => app.set(path, value)?,
            Play(name) => app.play(&Script::load(format!("{LAYOUTS}/{name}.script.ron"))?)?,
            Look => {
                app.finish_animations()?;
                let events = app.take_events();
                self.knowledge
                    .push((app.get_all()?, app.screen().into(), events));
                self.pictures.push(app.picture());
            }
        }
        Ok(())
    }

    /// Fails unless the program learnt the same on both tours.
    pub fn answers_as(&self, other: &Self) -> Result<(), String> {
        let mut looks = self.knowledge.iter().zip(&other.knowledge);
        let first = looks.find(|(seen, expected)| seen != expected);
        first.map_or(Ok(()), |(seen, expected)| {
            Err(format!("{seen:?}, not {expected:?}"))
        })
    }

    /// Fails if a picture has more than this share of pixels that plainly differ. With 0, the
    /// pictures must be equal.
    pub fn looks_as(&self, other: &Self, share: f64) -> Result<(), String> {
        let least = if share == 0.0 { 1 } else { 48 };
        for (look, (seen, expected)) in self.pictures.iter().zip(&other.pictures).enumerate() {
            let pixels = seen.rgb().chunks(3).zip(expected.rgb().chunks(3));
            let differs = |(a, b): &(&[u8], &[u8])| (0..3).any(|it| a[it].abs_diff(b[it]) >= least);
            let (all, different) = (pixels.len(), pixels.filter(differs).count());
            if different as f64 > share * all as f64 {
                let place = seen.difference(expected).unwrap();
                return Err(format!(
                    "at look {look}, {different} of {all} pixels differ: {place}"
                ));
            }
        }
        Ok(())
    }
}
