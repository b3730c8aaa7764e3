//! Settings of the whole panel, and questions about it.

use super::Place;
use super::writer::Writer;
use crate::Encoded;

/// `#YDO0`: turns the terminal off.
pub fn hide_terminal() -> Encoded {
    Writer::new("YDO").value(0).end()
}

/// `#MCD`: stops every macro that a stored project has defined.
pub fn stop_macros() -> Encoded {
    Writer::new("MCD").value("$FFFF").end()
}

/// `#XCO`: turns the picture clockwise by quarter turns. The panel's angles run the other way.
pub fn rotate(quarter_turns: u8) -> Encoded {
    Writer::new("XCO")
        .value(u16::from((4 - quarter_turns % 4) % 4) * 90)
        .end()
}

/// `#XCU`: holds the picture as it is, or lets it be renewed at the usual rate.
pub fn hold_display(on: bool) -> Encoded {
    Writer::new("XCU").value(if on { 0 } else { 3 }).end()
}

/// `#XIV`: asks for the firmware's version.
pub fn ask_version() -> Encoded {
    Writer::new("XIV").end()
}

/// `#XHS`: asks for a part of the screen as a 24-bit BMP file.
pub fn ask_hard_copy(place: Place, size: [i32; 2]) -> Encoded {
    Writer::new("XHS").value(1).place(place).values(size).end()
}
