//! Buttons, switches, and what objects report of touches.

use super::writer::Writer;
use super::{Ids, Place};
use crate::Encoded;

/// `#TBR`: a button.
pub fn button(id: u16, style: u8, label: &str, place: Place, size: [i32; 2]) -> Encoded {
    key("TBR", id, style, label, place, size)
}

/// `#TSR`: a switch, which starts off.
pub fn switch(id: u16, style: u8, label: &str, place: Place, size: [i32; 2]) -> Encoded {
    key("TSR", id, style, label, place, size)
}

fn key(
    code: &'static str,
    id: u16,
    style: u8,
    label: &str,
    place: Place,
    size: [i32; 2],
) -> Encoded {
    Writer::new(code)
        .value(id)
        .value(style)
        .text(label)
        .text(label)
        .place(place)
        .values(size)
        .end()
}

/// `#TAF`: a free touch area, from firmware 1.4 on.
pub fn free_area(id: u16, place: Place, size: [i32; 2]) -> Encoded {
    Writer::new("TAF").value(id).place(place).values(size).end()
}

/// `#TCL`: changes the label of a button or switch.
pub fn change_label(id: u16, label: &str) -> Encoded {
    Writer::new("TCL").value(id).text(label).end()
}

/// `#TCS`: sets the state of switches.
pub fn set_state(down: bool, ids: &Ids) -> Encoded {
    Writer::new("TCS").value(1 + u8::from(down)).ids(ids).end()
}

/// `#TCE`: whether objects take touches.
pub fn enable(on: bool, ids: &Ids) -> Encoded {
    Writer::new("TCE").value(u8::from(on)).ids(ids).end()
}

/// `#TCR`: makes objects report presses and releases, and with `drags` also those.
pub fn report(drags: bool, ids: &Ids) -> Encoded {
    Writer::new("TCR")
        .values([if drags { 7 } else { 3 }, 1])
        .ids(ids)
        .end()
}

/// `#TID`: lets a finger move bar graphs.
pub fn make_draggable(ids: &Ids) -> Encoded {
    Writer::new("TID").value(1).ids(ids).end()
}
