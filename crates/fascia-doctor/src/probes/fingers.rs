//! What touches report.

use std::time::Duration;

use fascia_backend::FAINT;
use fascia_display::{Point, Rect};
use fascia_panel::Family;
use fascia_wire::esc::Command;
use fascia_wire::unitfts::{Ids, Place, draw, instrument, style, touch};
use fascia_wire::{Encoded, Phase, Reply};

use crate::FingerAction;
use crate::objects::{PLAIN, SPARE, WHITE, answer, corner, question};
use crate::report::{Finding, compare, require};
use crate::rig::{ExamEvent, TestRig};
use crate::sketch::{SetPixels, Sketch};

/// What a touch's `x` is multiplied by, to share one register with its `y`.
const TOUCH_STRIDE: i32 = 1024;
/// How long a finger has to lift.
const LIFTING: Duration = Duration::from_secs(3);

pub fn faint_buttons(rig: &mut TestRig) -> Finding {
    let mut trial = Trial::new(rig)?;
    let replies = trial.run(rig, |place, size| {
        vec![
            mark(1, place, size),
            style::fill(SPARE, FAINT),
            style::no_line(SPARE),
            style::button(PLAIN, [SPARE; 2], 0),
            touch::button(2, PLAIN, "", place, size),
        ]
    })?;
    expect_press(&replies)?;
    let Point { x, y } = trial.mark.center();
    rig.expect_pixels(&[(x, trial.screen.height - 1 - y, WHITE.rgb)])
}

pub fn finger_count(rig: &mut TestRig) -> Finding {
    Trial::new(rig)?.run(rig, slider)?;
    compare("touchA() after the tap", rig.values(["touchA()"])?[0], 0)
}

pub fn disabling(rig: &mut TestRig) -> Finding {
    let replies = Trial::new(rig)?.run(rig, |place, size| {
        [
            slider(place, size),
            vec![touch::enable(false, &Ids::one(1))],
        ]
        .concat()
    })?;
    let is_report = |reply: &&Reply| matches!(reply, Reply::Instrument { .. });
    compare(
        "the number of reports",
        replies.iter().filter(is_report).count(),
        0,
    )
}

pub fn passing_through(rig: &mut TestRig) -> Finding {
    let replies = Trial::new(rig)?.run(rig, |place, size| {
        vec![
            touch::button(1, PLAIN, "", place, size),
            mark(2, place, size),
        ]
    })?;
    expect_press(&replies)
}

pub fn turning(rig: &mut TestRig) -> Finding {
    rig.reset(1)?;
    let unturned = rig.bounds();
    let screen = Rect::new(0, 0, unturned.height, unturned.width);
    // Unturned, a touch at the bottom left lies elsewhere and still on this screen.
    let side = screen.width / 3;
    let mark = Rect::new(4, screen.height - 4 - side, side, side);
    let at = if rig.model.family == Family::UniTfts {
        let mut trial = Trial {
            screen,
            mark,
            goal: screen,
            last: None,
        };
        trial.run(rig, |place, size| {
            vec![touch::button(1, PLAIN, "", place, size)]
        })?;
        trial.last.unwrap_or_default()
    } else {
        tap_free_area(rig, screen, mark)?
    };
    let expected = format!(
        "a point within {} of {},{}",
        mark.width,
        mark.center().x,
        mark.center().y
    );
    require(
        mark.inset(-mark.width / 2).contains(at),
        format!("the touch is at {},{}", at.x, at.y),
        expected,
    )
}

/// A tap on a second mark shows that the finger has left the key.
pub fn removed_keys(rig: &mut TestRig) -> Finding {
    const CODE: u8 = 200;
    let (screen, key) = (rig.bounds(), Rect::new(4, 12, 40, 40));
    let mut sketch = Sketch::new(rig.model, screen);
    let (area, label) = (sketch.area(key), Vec::new());
    sketch.push(Command::KeyFrame(1));
    sketch.push(Command::DefineKey {
        area,
        latching: false,
        down: CODE,
        up: 0,
        label,
    });
    rig.run(sketch.take_commands())?;
    rig.ask_for(FingerAction::Hold, key, |rig| {
        Ok(rig.run([])?.contains(&Reply::Key { code: CODE }))
    })?;
    sketch.push(Command::RemoveTouch(Some(CODE)));
    sketch.fill(key, false);
    rig.run(sketch.take_commands())?;
    rig.tell(ExamEvent::Touch(FingerAction::Lift, key));
    let second = key.translate(50, 0);
    tap_free_area(rig, second, second)?;
    sketch.expect("where the key was", key, SetPixels::None);
    sketch.judge(&rig.screen()?)
}

/// Shows a mark on an ESC panel, and gives the first touch in `area`.
fn tap_free_area(rig: &mut TestRig, area: Rect, mark: Rect) -> Finding<Point> {
    let mut sketch = Sketch::new(rig.model, rig.bounds());
    sketch.fill(mark, true);
    sketch.push(Command::DefineFreeArea(sketch.area(area)));
    rig.run(sketch.take_commands())?;
    let mut first = None;
    rig.ask_for(FingerAction::Tap, mark, |rig| {
        let mut has_lifted = false;
        for reply in rig.run([])? {
            if let Reply::Area { phase, x, y } = reply {
                first.get_or_insert(Point::new(x.into(), y.into()));
                has_lifted |= phase == Phase::Up;
            }
        }
        Ok(has_lifted)
    })?;
    Ok(first.unwrap_or_default())
}

/// One tap on a uniTFTs. The last touched point shows that it came, whatever objects report.
/// Rectangles and points count from the top left.
struct Trial {
    screen: Rect,
    mark: Rect,
    /// Where a touch counts as that tap.
    goal: Rect,
    last: Option<Point>,
}

impl Trial {
    /// The mark lies in the half of the screen that was not touched last.
    fn new(rig: &mut TestRig) -> Finding<Self> {
        let screen = rig.bounds();
        let last = locate(rig, screen, &mut Vec::new())?;
        let y = if last.y < screen.height / 2 {
            screen.height - 100
        } else {
            20
        };
        let mark = Rect::new(120, y, 80, 80);
        Ok(Self {
            screen,
            mark,
            goal: mark,
            last: None,
        })
    }

    /// Places objects on the mark, and gives what the panel sends until the finger has lifted.
    fn run(
        &mut self,
        rig: &mut TestRig,
        objects: impl FnOnce(Place, [i32; 2]) -> Vec<Encoded>,
    ) -> Finding<Vec<Reply>> {
        let Self { screen, mark, .. } = *self;
        let place = corner(mark.x, screen.height - mark.bottom());
        rig.show(objects(place, [mark.width, mark.height]))?;
        let before = locate(rig, screen, &mut Vec::new())?;
        let mut replies = Vec::new();
        rig.ask_for(FingerAction::Tap, mark, |rig| {
            let last = *self.last.insert(locate(rig, screen, &mut replies)?);
            Ok(last != before && (self.goal == screen || self.goal.contains(last)))
        })?;
        rig.poll(
            LIFTING,
            |rig| Ok(value(rig, "touchA()", &mut replies)? == 0),
        )?;
        replies.extend(rig.run([])?);
        Ok(replies)
    }
}

/// The last touched point of a uniTFTs.
fn locate(rig: &mut TestRig, screen: Rect, replies: &mut Vec<Reply>) -> Finding<Point> {
    let both = value(rig, &format!("touchX()*{TOUCH_STRIDE}+touchY()"), replies)?;
    Ok(Point::new(
        both / TOUCH_STRIDE,
        screen.height - 1 - both % TOUCH_STRIDE,
    ))
}

/// A calculation's value. What else the panel has sent goes to `replies`.
fn value(rig: &mut TestRig, calculation: &str, replies: &mut Vec<Reply>) -> Finding<i32> {
    let received = rig.run(question(0, calculation))?;
    let value = answer(&received, 0, calculation);
    replies.extend(
        received
            .into_iter()
            .filter(|reply| !matches!(reply, Reply::Integer { .. })),
    );
    value
}

fn mark(id: u16, place: Place, size: [i32; 2]) -> Encoded {
    draw::rectangle(id, WHITE.style, place, size, 0, 0)
}

/// A slider with the id 1.
fn slider(place: Place, size: [i32; 2]) -> Vec<Encoded> {
    vec![
        instrument::bar(1, [WHITE.style; 2], place, size, 0, 100, 0),
        touch::make_draggable(&Ids::one(1)),
        touch::report(true, &Ids::one(1)),
    ]
}

fn expect_press(replies: &[Reply]) -> Finding {
    let is_press = |reply: &Reply| matches!(reply, Reply::Button { down: true, .. });
    require(
        replies.iter().any(is_press),
        "the button reports nothing",
        "a press",
    )
}
