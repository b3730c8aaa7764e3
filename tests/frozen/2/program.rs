//! A program written against the second release. Never edit it: it must go on compiling and passing.

use std::pin::pin;
use std::task::{Context as Task, Poll, Waker};
use std::time::Duration;
use std::{fs, path::Path};

use fascia::persist::FileStore;
use fascia::testing::{Harness, Script};
use fascia::widget::{Color, Context, Painter, Reaction, Rect, Space, Widget};
use fascia::{App, Event, Key, Layout, Panel, Profile, Settings};
use fascia_runtime::Runtime;
use fascia_runtime::interface::{Interface, PortError};
use fascia_sim::Simulator;

mod ui {
    fascia::include_ui!("main");
}

mod device {
    fascia_runtime::include_ui!("device");
}

fn finish(mut harness: Harness) -> fascia::Result<()> {
    let events = harness.take_events();
    let is_problem = |event: &Event| matches!(event, Event::Problem { .. });
    assert!(!events.iter().any(is_problem), "{events:?}");
    harness.verify()
}

#[test]
fn the_layout_theme_translations_and_script_load_and_run() -> fascia::Result<()> {
    let layout = Layout::load("main.ron")?;
    for name in [
        "edip160",
        "edip240",
        "edip320",
        "ediptft43",
        "ediptft57",
        "ediptft70",
    ] {
        Harness::new(layout.clone(), name.parse::<Panel>()?)?.assert_text("open", "1 open alarm");
    }
    for panel in [Panel::UNITFTS028, Panel::EDIPTFT32] {
        assert!(!layout.check(panel).has_errors());
        let mut harness = Harness::new(layout.clone(), panel)?;
        harness.play(&Script::load("script.ron")?)?;
        finish(harness)?;
    }
    Ok(())
}

#[test]
fn keys_operate_a_layout() -> fascia::Result<()> {
    let mut harness = Harness::new(Layout::load("keys.ron")?, Panel::EDIP128)?;
    harness.play(&Script::load("keys.script.ron")?)?;
    harness.key(Key::Back);
    harness.assert_state("backs", 2);
    finish(harness)
}

#[test]
fn the_profile_applies() -> fascia::Result<()> {
    let layout = Layout::parse(
        r#"Ui(screens: {"home": Row(children: Text(id: "a", text: "A A", size: 12, font: "sans"))})"#,
    )?;
    let profile = Profile::load("profile.ron")?;
    assert_eq!(profile.panel(), Some(Panel::EDIP128));
    let settings = Settings::new().panel(Panel::EDIP128);
    let mut harness = Harness::new(layout.clone(), settings.clone().profile(profile))?;
    assert_eq!(harness.bounds("a")?.width, 11 + 3 + 11);
    finish(harness)?;
    finish(Harness::new(layout, settings.profile(Profile::safe()))?)
}

#[test]
fn the_saved_state_is_read_and_nothing_of_it_is_lost() -> fascia::Result<()> {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("frozen-2-saved.ron");
    fs::copy("saved.ron", &copy).unwrap();
    let mut harness = Harness::new(ui::layout()?, Panel::UNITFTS028)?;
    harness.persist(FileStore::new(&copy))?;
    harness.assert_text("open", "2 offene Alarme");
    harness.assert_text("names", "Pump+Tür");
    harness.assert_state("litres", 2000.25);
    harness.set("stars", 1)?;
    harness.save()?;
    let saved = fs::read_to_string(&copy).unwrap();
    assert!(saved.contains("gone") && saved.contains("Tür"), "{saved}");
    finish(harness)
}

struct Rating {
    stars: i32,
    most: i32,
    color: Color,
}

impl Rating {
    fn new(context: &mut Context) -> Self {
        Self {
            stars: context.bound().as_i64().unwrap_or(0) as i32,
            most: context.number("most").unwrap_or(1.0) as i32,
            color: context.text_color(),
        }
    }
}

impl Widget for Rating {
    fn measure(&self, _: Space) -> (i32, i32) {
        (20 * self.most, 16)
    }

    fn paint(&self, painter: &mut Painter) {
        for star in 0..self.most {
            let dot = Rect::new(painter.content.x + 20 * star, painter.content.y, 16, 16);
            match star < self.stars {
                true => painter.fill(dot, 8, self.color),
                false => painter.border(dot, 8, 1, self.color),
            }
            painter.touch_area(star as u16 + 1, dot);
        }
    }

    fn press(&self, part: u16) -> Reaction {
        match i32::from(part) == self.most {
            true => Reaction::Run("on_top"),
            false => Reaction::Change(part.into()),
        }
    }
}

#[test]
fn the_typed_interface_and_a_widget_of_its_own_work() -> fascia::Result<()> {
    use ui::{Emitted, Event, Language, LogItem, Name, Screen, Ui};

    let mut harness = Harness::new(ui::layout()?, Panel::UNITFTS028)?;
    harness.register("Rating", Rating::new)?;
    let bounds = harness.bounds("stars")?;
    for star in [3, 4] {
        harness.tap_at(bounds.x + 20 * star + 8, bounds.y + 8)?;
    }
    let mut seen = Vec::new();
    for event in harness.take_events() {
        match Event::of(&event)? {
            Event::Changed(Name::Stars) => seen.push(Ui(&mut harness).get_stars()?),
            Event::Emitted(Emitted::Rated(stars)) => seen.push(stars),
            _ => {}
        }
    }
    assert_eq!(seen, [4, 5]);

    let entry = LogItem {
        text: "Started".into(),
        level: None,
    };
    Ui(&mut harness).push_log(&entry, 10)?;
    assert_eq!(Ui(&mut harness).get_log()?, [entry]);
    Ui(&mut harness).set_litres(0.5)?;
    Ui(&mut harness).use_language(Language::De)?;
    harness.assert_text("litres", "0,5");

    harness.set_rows("parts", 100_000, |index| format!("Part {index}"))?;
    Ui(&mut harness).go(Screen::Parts)?;
    harness.assert_text("part2", "Part 2");
    harness.refresh_rows("parts", 2)?;
    assert!(!harness.is_visible("part2"));
    finish(harness)
}

#[test]
fn a_canvas_and_a_picture_from_memory_show() -> fascia::Result<()> {
    use fascia::widget::{Canvas, Picture, PixelFormat, Point};

    let mut harness = Harness::new(Layout::load("drawing.ron")?, Panel::UNITFTS028)?;
    harness.register("Level", |context| {
        let shift = context.number("tilt").unwrap_or(0.0) as i32;
        let stamp = Picture::from_fn(4, 4, false, |_, _| Color::rgb(0, 255, 0));
        Canvas::new(move |painter| {
            let area = painter.content;
            painter.fill(Rect::new(area.x + shift, area.y, 8, 8), 0, Color::WHITE);
            painter.picture(Point::new(area.x, area.y + 10), &stamp);
        })
        .with_size(100, 16)
    })?;
    let red = Picture::from_bytes(8, 8, PixelFormat::Rgb, [255, 0, 0].repeat(64));
    harness.set_picture("photo", red.expect("a whole picture"))?;
    harness.set("tilt", 40)?;
    harness.redraw("Level")?;
    for (id, [dx, dy], expected) in [
        ("level", [44, 4], [255, 255, 255]),
        ("level", [2, 12], [0, 255, 0]),
        ("photo", [4, 4], [255, 0, 0]),
    ] {
        let bounds = harness.bounds(id)?;
        let (x, y) = ((bounds.x + dx) as u32, (bounds.y + dy) as u32);
        assert_eq!(harness.picture().pixel(x, y), expected, "{id}");
    }
    finish(harness)
}

#[test]
fn an_app_can_be_awaited() -> fascia::Result<()> {
    let mut app = App::new(Layout::load("device.ron")?, Panel::EDIP128)?;
    let mut next = pin!(app.next_event());
    let event = loop {
        match next.as_mut().poll(&mut Task::from_waker(Waker::noop())) {
            Poll::Ready(event) => break event,
            Poll::Pending => std::thread::sleep(Duration::from_millis(1)),
        }
    };
    assert_eq!(event, Some(Event::Connected));
    Ok(())
}

struct Wire(Simulator, Vec<u8>);

impl Interface for Wire {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, PortError> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn read(&mut self, bytes: &mut [u8]) -> Result<usize, PortError> {
        self.1.extend(self.0.read());
        let count = self.1.len().min(bytes.len());
        bytes[..count].copy_from_slice(self.1.drain(..count).as_slice());
        Ok(count)
    }
}

#[test]
fn firmware_runs_a_compiled_layout() -> fascia::Result<()> {
    use device::{Emitted, Event, Ui};

    let panel = fascia::testing::simulator(&Panel::EDIP240.into());
    let mut runtime = Runtime::new(device::LAYOUT, Wire(panel, Vec::new()))?;
    Ui(&mut runtime).set_speed(25)?;
    let mut started = Vec::new();
    for now in (0..2000).map(Duration::from_millis) {
        runtime.interface_mut().0.advance(Duration::from_millis(1));
        if now == Duration::from_secs(1) {
            // The first key only shows the focus.
            runtime.key(Key::Down, now);
            runtime.key(Key::Ok, now);
        }
        for event in runtime.step(now) {
            if let Event::Emitted(Emitted::Started(speed)) = Event::of(&event)? {
                started.push(speed);
            }
        }
    }
    assert!(runtime.is_connected() && Ui(&mut runtime).get_running()?);
    assert_eq!(started, [25]);
    Ok(())
}
