//! uniTFTs: where shapes and bars lie. Only the bottom left anchor is taken on trust.

use fascia_wire::unitfts::register::{self, Calculation};
use fascia_wire::unitfts::{Anchor, Ids, Place, draw, instrument, object, style};

use crate::objects::{BLACK, GREEN, RED, SPARE, WHITE, corner, ink};
use crate::report::{Finding, compare};
use crate::rig::{TestRig, raw};

/// A bar's filled part and its track.
const BAR: [u8; 2] = [RED.style, GREEN.style];

pub fn anchors(rig: &mut TestRig) -> Finding {
    let anchors = [
        (Anchor::BottomLeft, 20, 20),
        (Anchor::TopLeft, 20, 39),
        (Anchor::BottomRight, 39, 20),
    ];
    anchors.into_iter().try_for_each(|(anchor, x, y)| {
        let place = Place { x, y, anchor };
        rig.show([draw::rectangle(1, WHITE.style, place, [20, 20], 0, 0)])?;
        let inside = [(20, 30), (39, 30), (30, 20), (30, 39)].map(|(x, y)| (x, y, WHITE.rgb));
        let outside = [(19, 30), (40, 30), (30, 19), (30, 40)].map(|(x, y)| (x, y, BLACK));
        rig.expect_pixels(&[inside, outside].concat())
    })
}

pub fn frames(rig: &mut TestRig) -> Finding {
    rig.show([draw::rectangle(
        1,
        WHITE.style,
        corner(20, 20),
        [40, 40],
        0,
        4,
    )])?;
    expect_edge(rig)
}

pub fn outlines(rig: &mut TestRig) -> Finding {
    rig.show([
        style::no_fill(SPARE),
        style::line(SPARE, ink(WHITE.rgb), 4, false),
        draw::rectangle(1, SPARE, corner(20, 20), [40, 40], 0, 0),
    ])?;
    expect_edge(rig)
}

pub fn points(rig: &mut TestRig) -> Finding {
    rig.show([
        style::no_fill(SPARE),
        style::line(SPARE, ink(WHITE.rgb), 1, false),
        draw::polyline(1, SPARE, [[20, 20], [60, 20], [60, 60]]),
        draw::polygon(2, SPARE, [[80, 20], [120, 20], [120, 60], [80, 60]]),
    ])?;
    let on = [(40, 20), (60, 40), (100, 20), (80, 40)].map(|(x, y)| (x, y, WHITE.rgb));
    let beside = [(40, 19), (59, 40), (100, 19), (79, 40)].map(|(x, y)| (x, y, BLACK));
    rig.expect_pixels(&[on, beside].concat())
}

pub fn added_points(rig: &mut TestRig) -> Finding {
    rig.show([
        style::no_fill(SPARE),
        style::line(SPARE, ink(WHITE.rgb), 5, false),
        draw::polyline(1, SPARE, [[20, 20], [60, 20]]),
        object::move_by(0, 40, &Ids::one(1)),
        raw("#GPA1,160,60\n"),
    ])?;
    rig.expect_pixels(&[(40, 60, WHITE.rgb), (150, 60, WHITE.rgb)])
}

pub fn gradients(rig: &mut TestRig) -> Finding {
    [(0, (118, 70)), (90, (70, 118))]
        .into_iter()
        .try_for_each(|(angle, (x, y))| {
            rig.show([
                style::ramp(1, ink(RED.rgb), ink(GREEN.rgb)),
                style::fill_with_ramp(SPARE, 1, angle),
                style::no_line(SPARE),
                draw::rectangle(1, SPARE, corner(20, 20), [100, 100], 0, 0),
            ])?;
            rig.expect_pixels(&[(139 - x, 139 - y, RED.rgb), (x, y, GREEN.rgb)])
        })
}

pub fn upright_bars(rig: &mut TestRig) -> Finding {
    rig.show([
        instrument::bar(1, BAR, corner(59, 120), [100, 20], 0, 100, 90),
        instrument::set_value(1, 25),
    ])?;
    rig.expect_pixels(&[(50, 130, RED.rgb), (50, 210, GREEN.rgb)])
}

pub fn gauges(rig: &mut TestRig) -> Finding {
    let anchor = Anchor::TopLeft;
    rig.show([
        instrument::arc(
            1,
            BAR,
            Place {
                x: 20,
                y: 120,
                anchor,
            },
            50,
            16,
            [315, 225],
            100,
        ),
        instrument::set_value(1, 25),
    ])?;
    let track = [(70, 112, GREEN.rgb), (112, 70, GREEN.rgb)];
    rig.expect_pixels(&[[(28, 70, RED.rgb), (70, 28, BLACK)], track].concat())
}

pub fn bar_calculations(rig: &mut TestRig) -> Finding {
    let second = Calculation {
        factor: 10,
        offset: -5,
        ..Calculation::register(1)
    };
    rig.show([
        register::set(0, &[10, 3]),
        instrument::bar(1, BAR, corner(20, 20), [100, 20], 0, 100, 0),
        instrument::follow(1, Calculation::register(0)),
        instrument::follow(1, second),
    ])?;
    rig.show([register::set(1, &[8])])?;
    compare("the bar's value", rig.values(["objIV(1)"])?[0], 75)
}

/// A white edge of four pixels just inside a box that starts at column 20.
fn expect_edge(rig: &mut TestRig) -> Finding {
    let row = [(19, BLACK), (20, WHITE.rgb), (23, WHITE.rgb), (24, BLACK)];
    rig.expect_pixels(&row.map(|(x, rgb)| (x, 40, rgb)))
}
