//! What panels send.
//!
//! `parser` collects bytes until a reply is whole, and has `unitfts` or `esc` read its fields.

mod cursor;
mod esc;
mod parser;
#[cfg(test)]
mod tests;
mod unitfts;

use alloc::string::String;
use alloc::vec::Vec;

pub use parser::ReplyParser;

/// One event or answer from a panel.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Reply {
    /// uniTFTs `TQS`: a button, switch or free touch area changed its state.
    Button {
        /// Its object id.
        object: u16,
        /// Whether it is now pressed, or on.
        down: bool,
    },
    /// uniTFTs `TQI`: a bar graph or instrument was set by touch.
    Instrument {
        /// Its object id.
        object: u16,
        /// Its new value.
        value: i16,
    },
    /// uniTFTs `VRG`: a register that holds an integer.
    Integer {
        /// The register's number.
        register: u16,
        /// Its content.
        value: i32,
    },
    /// uniTFTs `VRG`: a register that holds a float.
    Float {
        /// The register's number.
        register: u16,
        /// Its content.
        value: f32,
    },
    /// uniTFTs `VSA` and `VSU`: a string register.
    Text {
        /// The register's number.
        register: u16,
        /// Its content.
        text: String,
    },
    /// uniTFTs `FFI`: what is known of a file. An empty name means that there is no such file.
    File {
        /// Its name.
        name: String,
        /// Its length in bytes.
        size: u32,
    },
    /// `ESC A`: a key or switch sent its down or up code.
    Key {
        /// The code that it was defined with.
        code: u8,
    },
    /// `ESC B`: a bar graph's value, set by touch or asked for.
    Bar {
        /// The bar's number.
        number: u8,
        /// Its value.
        value: u8,
    },
    /// `ESC H`: a finger in a free touch area.
    Area {
        /// What it did.
        phase: Phase,
        /// Pixels from the left.
        x: u16,
        /// Pixels from the top.
        y: u16,
    },
    /// `ESC X`: a switch's state, asked for.
    Switch {
        /// Its down code.
        code: u8,
        /// Whether it is on.
        on: bool,
    },
    /// Eight digital inputs: `ESC P`, `ESC Y` for all inputs, uniTFTs `HPR`.
    Port {
        /// The port's number. ESC panels have only port 0.
        port: u8,
        /// A bit for each input, the first one lowest.
        bits: u8,
    },
    /// One digital input: `ESC Y`, uniTFTs `HBR`.
    Pin {
        /// Its number, as the panel counts: from 1 on ESC panels, from 0 on a uniTFTs.
        pin: u8,
        /// Its level.
        high: bool,
    },
    /// An analogue input: `ESC D`, uniTFTs `HAR`.
    Analog {
        /// Its number, as the panel counts: from 1 on ESC panels, from 0 on a uniTFTs.
        channel: u8,
        /// Millivolts on a PLUG or eDIPTFT, tenths of one on a KIT, the converter's count on a uniTFTs.
        value: u16,
    },
    /// An analogue channel as scaled text: `ESC W` on a PLUG or eDIPTFT, `ESC V` on a KIT.
    AnalogText {
        /// Its number.
        channel: u8,
        /// The text.
        text: String,
    },
    /// The firmware's version string.
    Version(String),
    /// The screen's size: `ESC I`, uniTFTs `XID`.
    Display {
        /// In pixels.
        width: u16,
        /// In pixels.
        height: u16,
        /// Whether a touch panel was found.
        touch: bool,
    },
    /// A hard copy as a file: BMP from a uniTFTs or a KIT, `.epg` from a uniTFTs, or G16 from an
    /// eDIPTFT.
    HardCopy(Vec<u8>),
    /// `ESC U L`: a hard copy from a 1-bit panel.
    Bitmap {
        /// Its left edge.
        x: u8,
        /// Its top edge.
        y: u8,
        /// In pixels.
        width: u8,
        /// In pixels.
        height: u8,
        /// Rows from the top, padded to bytes, high bit left.
        rows: Vec<u8>,
    },
    /// Any other reply that the manuals describe.
    Other {
        /// The letters after its ESC.
        code: String,
        /// The bytes after those, without an ESC panel's length byte.
        data: Vec<u8>,
    },
    /// Bytes that are no reply: from a command that sends bytes, or rubbish.
    Bytes(Vec<u8>),
    /// The echo of a mark that the link put among the commands. The link keeps these to itself.
    Token(u8),
}

/// What a finger did in a free touch area.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    /// It came down.
    Down,
    /// It moved.
    Drag,
    /// It lifted.
    Up,
}
