//! A user's program. `.ci/install git` builds it outside the checkout, and runs it in its folder.

mod ui {
    fascia::include_ui!("main");
}

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::task::{Poll, Wake, Waker};
use std::{fs, thread, time::Duration};

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::{Drawable, pixelcolor::BinaryColor, text::Text};
use fascia::testing::Harness;
use fascia::widget::*;
use fascia::{App, Panel};
use ui::{Emitted, Event, JobsItem, Screen, Ui};

/// Five boxes, of which so many are filled.
struct Pips(u16, Color);

impl Widget for Pips {
    fn measure(&self, _: Space) -> (i32, i32) {
        (80, 12)
    }

    fn paint(&self, painter: &mut Painter) {
        let Rect { x, y, .. } = painter.content;
        for pip in 1..=5 {
            let rect = Rect::new(x + 16 * i32::from(pip - 1), y, 14, 12);
            painter.border(rect, 0, if pip <= self.0 { 6 } else { 1 }, self.1);
            painter.touch_area(pip, rect);
        }
    }

    fn press(&self, part: u16) -> Reaction {
        Reaction::Change(i32::from(part).into())
    }

    fn part(&self, name: &str) -> Option<u16> {
        name.parse().ok()
    }

    fn operation(&self) -> Operation {
        Operation::Edit
    }

    fn key(&self, key: Key) -> Reaction {
        let step = if key == Key::Up { 1 } else { -1 };
        self.press(self.0.saturating_add_signed(step).min(5))
    }
}

fn add_drawings(app: &mut App) -> fascia::Result<()> {
    app.register("Pips", |context| {
        let level = context.bound().as_f64().unwrap_or(0.0);
        Pips(level as u16, context.color("ink").expect("the theme's"))
    })?;
    app.register("Tank", |context| {
        let width = 8 * context.bound().as_f64().unwrap_or(0.0) as i32;
        let ink = context.text_color();
        Canvas::new(move |painter| {
            let tank = painter.content;
            painter.border(tank, 0, 1, ink);
            painter.fill(Rect { width, ..tank }, 0, ink);
        })
        .with_size(40, 12)
    })?;
    app.register("Badge", |context| {
        let (ink, style) = (
            context.text_color(),
            MonoTextStyle::new(&FONT_6X10, BinaryColor::On),
        );
        let text = Text::new("e-g", (0, 8).into(), style);
        Canvas::new(move |painter| {
            painter.draw_mono(painter.content, ink, |target| text.draw(target));
        })
        .with_size(20, 12)
    })?;
    let ramp = Vec::from_iter((0..32 * 12).map(|at| (at % 32 * 8) as u8));
    let photo = Picture::from_bytes(32, 12, PixelFormat::Gray, ramp);
    app.set_picture("photo", photo.expect("a whole frame"))
}

fn operate(panel: Panel, name: &str) -> fascia::Result<()> {
    let mut app = Harness::new(ui::layout()?, panel)?;
    add_drawings(&mut app)?;
    let (job, litres) = ("Rinse".to_owned(), 1.5);
    Ui(&mut app).push_jobs(&JobsItem { name: job, litres }, 10)?;
    assert_eq!(Ui(&mut app).get_jobs()?[0].litres, litres);
    app.assert_text("jobs", "Jobs: 1");
    app.tap("pips/3")?;
    assert_eq!(Ui(&mut app).get_level()?, 3);
    for key in [Key::Down, Key::Ok, Key::Up, Key::Ok] {
        app.key(key);
    }
    app.tap("fill")?;
    let last = Event::of(
        &app.take_events()
            .into_iter()
            .rfind(|it| it.emitted().is_some())
            .unwrap(),
    )?;
    assert!(
        matches!(last, Event::Emitted(Emitted::Fill(40))),
        "{last:?}"
    );
    app.verify()?;
    fs::write(format!("{name}-home.png"), app.picture().to_png()).unwrap();

    static ASKED: AtomicUsize = AtomicUsize::new(0);
    app.set_rows("log", 250_000, |index| {
        ASKED.fetch_add(1, Relaxed);
        format!("Batch {index}")
    })?;
    Ui(&mut app).go(Screen::Log)?;
    Ui(&mut app).set_first(200_000)?;
    app.assert_text("row200001", "Batch 200001");
    assert!(ASKED.swap(0, Relaxed) < 200);
    fs::write(format!("{name}-log.png"), app.picture().to_png()).unwrap();
    app.verify()
}

async fn reload_in_the_preview() -> fascia::Result<()> {
    let mut app = App::preview(ui::layout()?, Panel::EDIP128)?;
    add_drawings(&mut app)?;
    app.hot_reload()?;
    let original = fs::read_to_string("ui/main.ron").unwrap();
    let save = |old, new| fs::write("ui/main.ron", original.replace(old, new)).unwrap();
    while let Some(event) = app.next_event().await {
        match event {
            fascia::Event::Connected { .. } => save("Jobs:", "Tasks:"),
            fascia::Event::Reloaded { .. } => save("\"litres\": Float", "\"litres\": Text"),
            fascia::Event::ReloadFailed { errors, .. } => {
                save("", "");
                assert!(errors.to_string().contains("rebuild"), "{errors}");
                break;
            }
            other => panic!("{other:?}"),
        }
    }
    app.flush_async(Duration::from_secs(30)).await
}

struct Unpark(thread::Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

fn main() -> fascia::Result<()> {
    operate(Panel::UNITFTS028, "unitfts028")?;
    operate(Panel::EDIP128, "edip128")?;
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    let mut task = Box::pin(reload_in_the_preview());
    loop {
        match task
            .as_mut()
            .poll(&mut std::task::Context::from_waker(&waker))
        {
            Poll::Ready(result) => return result,
            Poll::Pending => thread::park(),
        }
    }
}
