//! uniTFTs: the forms of `.epg` that Fascia's encoder writes and no known file has.
//!
//! Each picture has one doubtful feature: the others have 15 colours, an even row and few pixels.

use fascia_backend::epg;
use fascia_display::{Color, Picture};
use fascia_wire::Encoded;
use fascia_wire::unitfts::{Anchor, Ids, draw, object};

use crate::objects::{RED, block, corner};
use crate::report::Finding;
use crate::rig::TestRig;

const CLEAR: Color = Color {
    a: 0,
    ..Color::BLACK
};

pub fn large(rig: &mut TestRig) -> Finding {
    show_stripes(rig, [rig.model.width, rig.model.height], 15)
}

pub fn transparency(rig: &mut TestRig) -> Finding {
    rig.show([block(1, RED, 0, 0), place(2, [16, 30], holed)])?;
    rig.expect_pixels(&[(4, 10, RED.rgb), (12, 29, rgb(hue(0)))])
}

/// The copy is held against its original, whatever the panel makes of the hole in that.
pub fn copies(rig: &mut TestRig) -> Finding {
    rig.show([block(1, RED, 0, 0), place(2, [16, 30], holed)])?;
    rig.show([
        block(3, RED, 60, 60),
        draw::copy(4, 2),
        object::set_anchor(Anchor::BottomLeft, 4),
        object::move_to(60, 60, &Ids::one(4)),
    ])?;
    let hole = rig.values(["tftRGB(4,10)"])?[0] as u32 & 0xFF_FFFF;
    rig.expect_pixels(&[(64, 70, hole), (72, 89, rgb(hue(0)))])
}

/// The pixels of a 4-bit picture whose left half is clear.
fn holed(x: u16, y: u16) -> Color {
    if x < 8 { CLEAR } else { hue(y % 15) }
}

/// Draws level stripes in so many colours, and looks at the picture's corners and middle.
fn show_stripes(rig: &mut TestRig, [width, height]: [u16; 2], colors: u16) -> Finding {
    let stripe = |y| hue(y % colors);
    rig.show([place(1, [width, height], |_, y| stripe(y))])?;
    let (right, bottom) = (width - 1, height - 1);
    let spots = [
        (0, 0),
        (right, 0),
        (0, bottom),
        (right, bottom),
        (right / 2, bottom / 2),
    ];
    rig.expect_pixels(&spots.map(|(x, y)| (x.into(), (bottom - y).into(), rgb(stripe(y)))))
}

/// A picture in the bottom left corner.
fn place(id: u16, [width, height]: [u16; 2], pixel: impl Fn(u16, u16) -> Color) -> Encoded {
    let file = epg::encode(&Picture::from_fn(width, height, false, pixel));
    draw::picture(id, &file, corner(0, 0))
}

/// One of 15 colours that are far from each other, and from black and red.
fn hue(index: u16) -> Color {
    let level = |step: u16| (step % 3 * 255 / 2) as u8;
    Color::rgb(level(index), level(index / 3), level(1 + index / 9))
}

fn rgb(color: Color) -> u32 {
    u32::from_be_bytes([0, color.r, color.g, color.b])
}
