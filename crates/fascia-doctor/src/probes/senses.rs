//! What only an eye or an ear can judge.

use std::time::Duration;

use fascia_display::Rect;
use fascia_panel::Family;
use fascia_wire::esc::{Command, Control};
use fascia_wire::unitfts::{Ids, draw, hardware, object};

use crate::objects::{WHITE, corner};
use crate::report::Finding;
use crate::rig::TestRig;
use crate::sketch::Sketch;

const SIDE: i32 = 24;
/// How long a person is given to turn from the terminal to the panel.
const WARNING: Duration = Duration::from_secs(3);
/// How long an eLABEL's slowest refresh takes.
const REFRESH: Duration = Duration::from_secs(5);

/// Turned clockwise, the picture's top left is the glass's top right.
pub fn rotation(rig: &mut TestRig) -> Finding {
    rig.reset(1)?;
    if rig.model.family == Family::UniTfts {
        let place = corner(4, i32::from(rig.model.width) - 4 - SIDE);
        rig.show([draw::rectangle(1, WHITE.style, place, [SIDE; 2], 0, 0)])?;
    } else {
        let mut sketch = square(rig, 4);
        rig.run(sketch.take_commands())?;
    }
    rig.confirm("With the panel its usual way up, is the square in the top right corner?")
}

pub fn beep(rig: &mut TestRig) -> Finding {
    rig.announce("watch the panel and listen: a square and a tone are coming");
    rig.wait(WARNING);
    let square = draw::rectangle(1, WHITE.style, corner(20, 20), [4 * SIDE; 2], 0, 0);
    rig.run([square, hardware::play("1c1c1c")])?;
    rig.wait(Duration::from_secs(3));
    rig.run([object::delete(&Ids::one(1))])?;
    rig.wait(WARNING);
    rig.confirm("Did the tone end when the square went, give or take half a second?")
}

pub fn power_down(rig: &mut TestRig) -> Finding {
    let mut first = square(rig, 4);
    let mut commands = first.take_commands();
    commands.extend(Control::PowerDown(2).encode(first.model.family));
    rig.run(commands)?;
    rig.wait(REFRESH);
    let mut second = square(rig, 8 + 2 * SIDE);
    rig.run(second.take_commands())?;
    rig.wait(REFRESH);
    rig.confirm("Does the label show two equally dark squares, and nothing else?")
}

/// A square at the top of an ESC panel's picture.
fn square(rig: &TestRig, x: i32) -> Sketch {
    let mut sketch = Sketch::new(rig.model, rig.bounds());
    sketch.fill(Rect::new(x, 4, SIDE, SIDE), true);
    if rig.model.family == Family::Elabel {
        sketch.push(Command::Refresh);
    }
    sketch
}
