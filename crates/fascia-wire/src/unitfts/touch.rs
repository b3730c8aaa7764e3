//! Buttons, switches, and what objects report of touches.

use super::writer::{CommandWriter, command_for};
use super::{Ids, Place};
use crate::Encoded;

/// `#TBR`: a button.
pub fn button(id: u16, style: u8, label: &str, place: Place, size: [i32; 2]) -> Encoded {
    key(b"TBR", id, style, label, place, size)
}

/// `#TSR`: a switch, which starts off.
pub fn switch(id: u16, style: u8, label: &str, place: Place, size: [i32; 2]) -> Encoded {
    key(b"TSR", id, style, label, place, size)
}

fn key(code: &[u8; 3], id: u16, style: u8, label: &str, place: Place, size: [i32; 2]) -> Encoded {
    CommandWriter::new(code)
        .number(id)
        .number(style)
        .text(label)
        .text(label)
        .place(place)
        .numbers(&size)
        .end()
}

/// `#TAF`: a free touch area, from firmware 1.4 on.
pub fn free_area(id: u16, place: Place, size: [i32; 2]) -> Encoded {
    CommandWriter::new(b"TAF")
        .number(id)
        .place(place)
        .numbers(&size)
        .end()
}

/// `#TCL`: changes the label of a button or switch.
pub fn change_label(id: u16, label: &str) -> Encoded {
    CommandWriter::new(b"TCL").number(id).text(label).end()
}

/// `#TCS`: sets the state of switches.
pub fn set_state(down: bool, ids: &Ids) -> Encoded {
    command_for(b"TCS", &[(1 + u8::from(down)).into()], ids)
}

/// `#TCE`: whether objects take touches.
pub fn enable(on: bool, ids: &Ids) -> Encoded {
    command_for(b"TCE", &[on.into()], ids)
}

/// `#TCR`: makes objects report presses and releases, and with `drags` also those.
pub fn report(drags: bool, ids: &Ids) -> Encoded {
    command_for(b"TCR", &[if drags { 7 } else { 3 }, 1], ids)
}

/// `#TID`: lets a finger move bar graphs.
pub fn make_draggable(ids: &Ids) -> Encoded {
    command_for(b"TID", &[1], ids)
}
