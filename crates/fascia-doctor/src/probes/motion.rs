//! uniTFTs: animations.

use std::time::Duration;

use fascia_wire::unitfts::animation::{self, AnimationAction, AnimationKind};
use fascia_wire::unitfts::{Ids, instrument, object};

use crate::objects::{BLACK, GREEN, RED, WHITE, are_alike, block, corner};
use crate::report::{Finding, require};
use crate::rig::{TestRig, raw};

/// The number that set-up gives the straight curve.
const LINEAR: u8 = 1;
/// The time of a short animation in hundredths of a second, and a wait that outlasts it.
const SHORT: u16 = 20;
const AFTER_SHORT: Duration = Duration::from_millis(300);

pub fn appearing(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, WHITE, 20, 20),
        animation::define(1, LINEAR, &[AnimationAction::Opacity(0)]),
        animation::start(1, AnimationKind::Appear, 10),
    ])?;
    rig.wait(Duration::from_millis(200));
    rig.expect_pixels(&[(30, 30, WHITE.rgb)])
}

/// The panel's own timer tells how far the fade should be, however slow the line is.
pub fn ping_pong(rig: &mut TestRig) -> Finding {
    const TIME: i32 = 400;
    rig.run([
        block(1, WHITE, 20, 20),
        animation::define(1, LINEAR, &[AnimationAction::Opacity(0)]),
        animation::start(1, AnimationKind::PingPong, TIME as u16),
        raw("#VRI0,(timer(0))\n"),
    ])?;
    rig.wait(Duration::from_secs(1));
    let [time, pixel] = rig.values(["timer()", "tftRGB(30,30)"])?;
    let expected = 255 * (time.rem_euclid(2 * TIME) - TIME).abs() / TIME;
    let seen = pixel & 0xFF;
    require(
        are_alike(seen as u32, expected as u32),
        format!("white has faded to {seen} after {time} of {TIME} hundredths of a second"),
        format!("about {expected}"),
    )
}

pub fn once(rig: &mut TestRig) -> Finding {
    play(rig, AnimationAction::Opacity(0), AnimationKind::Once)?;
    expect_steady(rig, &[(30, 30, BLACK)])
}

/// A cycle that pauses long at its end, as a single pass has a probe of its own.
pub fn position(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, WHITE, 20, 20),
        animation::define(1, LINEAR, &[AnimationAction::Position(100, 60)]),
        raw("#AOT1,5,3000,0,2990\n"),
    ])?;
    rig.wait(AFTER_SHORT);
    rig.expect_pixels(&[(103, 63, WHITE.rgb), (116, 76, WHITE.rgb), (30, 30, BLACK)])
}

pub fn deleting(rig: &mut TestRig) -> Finding {
    play(rig, AnimationAction::Opacity(0), AnimationKind::PingPong)?;
    rig.show([animation::delete(1), object::set_opacity(100, &Ids::one(1))])?;
    expect_steady(rig, &[(30, 30, WHITE.rgb)])
}

pub fn gliding(rig: &mut TestRig) -> Finding {
    let styles = [RED.style, GREEN.style];
    rig.show([
        instrument::bar(1, styles, corner(20, 20), [100, 20], 0, 100, 0),
        instrument::glide(1, 75, SHORT, LINEAR),
    ])?;
    rig.wait(AFTER_SHORT);
    rig.expect_pixels(&[(90, 30, RED.rgb), (100, 30, GREEN.rgb)])
}

/// Animates a white block, and waits until one run is over.
fn play(rig: &mut TestRig, action: AnimationAction, kind: AnimationKind) -> Finding {
    rig.show([
        block(1, WHITE, 20, 20),
        animation::define(1, LINEAR, &[action]),
        animation::start(1, kind, SHORT),
    ])?;
    rig.wait(AFTER_SHORT);
    Ok(())
}

/// Looks at three moments that no loop of `SHORT` shows alike.
fn expect_steady(rig: &mut TestRig, pixels: &[(i32, i32, u32)]) -> Finding {
    (0..3).try_for_each(|_| {
        rig.wait(Duration::from_millis(70));
        rig.expect_pixels(pixels)
    })
}

pub fn color_shift(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, RED, 20, 20),
        object::shift_color([0, 50, 0], &Ids::one(1)),
    ])?;
    rig.expect_pixels(&[(30, 30, 0xFF_4000)])
}
