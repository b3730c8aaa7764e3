//! Settings of the whole panel, and questions about it.

use super::Place;
use super::writer::{CommandWriter, command};
use crate::Encoded;

/// `#YDO0`: turns the terminal off.
pub fn hide_terminal() -> Encoded {
    command(b"YDO", &[0])
}

/// `#MCD`: stops every macro that a stored project has defined.
pub fn stop_macros() -> Encoded {
    CommandWriter::new(b"MCD").next().raw("$FFFF").end()
}

/// `#XCO`: turns the picture clockwise by quarter turns. The panel's angles run the other way.
pub fn rotate(quarter_turns: u8) -> Encoded {
    command(
        b"XCO",
        &[(u16::from((4 - quarter_turns % 4) % 4) * 90).into()],
    )
}

/// `#XCU`: holds the picture as it is, or lets it be renewed at the usual rate.
pub fn hold_display(on: bool) -> Encoded {
    command(b"XCU", &[if on { 0 } else { 3 }])
}

/// `#XIV`: asks for the firmware's version.
pub fn ask_version() -> Encoded {
    command(b"XIV", &[])
}

/// `#XHS`: asks for a part of the screen as a 24-bit BMP file.
pub fn ask_hard_copy(place: Place, size: [i32; 2]) -> Encoded {
    CommandWriter::new(b"XHS")
        .number(1)
        .place(place)
        .numbers(&size)
        .end()
}
