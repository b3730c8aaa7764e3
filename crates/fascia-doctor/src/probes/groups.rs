//! uniTFTs: layers, groups and ranges of ids.

use fascia_wire::unitfts::{Ids, object, style, touch};

use crate::objects::{BLACK, GREEN, PLAIN, RED, WHITE, block, corner};
use crate::report::Finding;
use crate::rig::TestRig;

pub fn ranges(rig: &mut TestRig) -> Finding {
    rig.show([block(1, WHITE, 20, 20), block(3, WHITE, 60, 20)])?;
    rig.show([object::move_by(0, 40, &Ids::spanning([1, 3], |_| true))])?;
    rig.expect_pixels(&[(30, 70, WHITE.rgb), (70, 70, WHITE.rgb)])
}

/// The fifth block should end up above the third and below the fourth.
pub fn layers(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, WHITE, 20, 60),
        block(2, WHITE, 60, 60),
        block(3, RED, 20, 20),
        block(4, GREEN, 40, 20),
        object::delete(&Ids::one(2)),
        block(5, WHITE, 30, 20),
        object::set_layer(3, 5),
    ])?;
    rig.expect_pixels(&[(35, 30, WHITE.rgb), (45, 30, GREEN.rgb)])
}

/// A column of pixels shows a box that wraps round, or stops at the edge.
pub fn waiting(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, WHITE, 20, 60),
        object::move_by(0, 999, &Ids::one(1)),
    ])?;
    let rows = (0..i32::from(rig.model.height)).rev().step_by(16);
    rig.expect_pixels(&Vec::from_iter(rows.map(|y| (30, y, BLACK))))?;
    rig.show([object::move_by(0, -999, &Ids::one(1))])?;
    rig.expect_pixels(&[(20, 60, WHITE.rgb), (20, 59, BLACK)])
}

pub fn greying(rig: &mut TestRig) -> Finding {
    rig.show([
        style::buttons_never_grey(),
        touch::button(1, PLAIN, " ", corner(20, 20), [40, 40]),
        touch::enable(false, &Ids::one(1)),
    ])?;
    rig.expect_pixels(&[(25, 25, WHITE.rgb)])
}

pub fn restyling(rig: &mut TestRig) -> Finding {
    rig.show([block(1, WHITE, 20, 20)])?;
    rig.show([object::set_style(RED.style, &Ids::one(1))])?;
    rig.expect_pixels(&[(30, 30, RED.rgb)])
}

pub fn on_top(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, RED, 20, 20),
        block(2, GREEN, 20, 20),
        object::group(3, &Ids::one(1)),
    ])?;
    rig.expect_pixels(&[(30, 30, RED.rgb)])
}

pub fn opacity(rig: &mut TestRig) -> Finding {
    group_of_two(rig)?;
    rig.show([object::set_opacity(50, &Ids::one(3))])?;
    rig.expect_pixels(&[(30, 30, 0x80_8080), (70, 30, 0x80_8080)])
}

pub fn members_move(rig: &mut TestRig) -> Finding {
    group_of_two(rig)?;
    rig.show([object::move_by(0, 40, &Ids::one(1))])?;
    rig.expect_pixels(&[(30, 70, WHITE.rgb), (30, 30, BLACK), (70, 30, WHITE.rgb)])
}

pub fn free_anchor(rig: &mut TestRig) -> Finding {
    group_of_two(rig)?;
    rig.show([
        object::set_free_anchor(0, 0, 3),
        object::move_to(10, 60, &Ids::one(3)),
    ])?;
    rig.expect_pixels(&[
        (30, 90, WHITE.rgb),
        (29, 90, BLACK),
        (40, 80, WHITE.rgb),
        (40, 79, BLACK),
    ])
}

/// Makes group 3 of two white blocks.
fn group_of_two(rig: &mut TestRig) -> Finding {
    rig.show([
        block(1, WHITE, 20, 20),
        block(2, WHITE, 60, 20),
        object::group(3, &Ids::exactly([1, 2])),
    ])
}
