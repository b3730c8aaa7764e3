//! Commands that draw, and that set up touch input.

use alloc::vec::Vec;

use super::Variant;
use super::writer::Writer;
use crate::Encoded;

/// One drawing or touch command. "1-bit" marks those of the eDIP128 and PLUG alone.
///
/// Colours are the panel's own numbers: 1 (black) to 4 (white) on the eLABEL, 0 to 15 on the KIT.
/// Strings are in the font's code page, and are escaped when they are encoded.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Keeps bytes that are no command, such as the link's padding, off the screen.
    TerminalOff,
    /// Hides the terminal's cursor. Not on the eLABEL.
    CursorOff,
    /// Turns the picture by quarter turns: up to 3, on the eLABEL 1. Not on the KIT.
    Orientation(u8),
    /// Shows the picture, if it was switched off. 1-bit and KIT.
    DisplayOn,
    /// Shows what is drawn, and not the clipboard or a picture that was held. 1-bit and KIT.
    ShowDrawing,
    /// Stops the macros that a stored project runs on a timer. Not on the eLABEL.
    StopProcessMacros,
    /// Keeps the macros of a stored project from running when a voltage changes. KIT.
    InhibitAnalogMacros,
    /// Keeps them from running when the inputs take a certain value. KIT.
    InhibitPortMacros,
    /// Keeps them from running when one input changes. KIT.
    InhibitBitMacros,
    /// Keeps them from running for a key of the matrix keyboard. KIT.
    InhibitMatrixMacros,
    /// Stops watching the inputs, so that a change neither runs a macro nor is reported. They can
    /// still be read. Not on the eLABEL.
    PortScanOff,
    /// Asks for the name of the stored project. Not on the KIT.
    ReadProject,
    /// Stops the eLABEL refreshing by itself.
    AutoRefreshOff,
    /// Copies the eLABEL's memory to its paper.
    Refresh,
    /// Gives one of the KIT's colours its red, green and blue, each from 0 to 15.
    Palette(u8, [u8; 3]),

    /// Clears every pixel. 1-bit.
    ClearScreen,
    /// Sets every pixel. 1-bit.
    SetScreen,
    /// Gives every pixel a colour. eLABEL and KIT.
    FillScreen(u8),
    /// Clears an area. 1-bit.
    Clear(Area),
    /// Sets an area. 1-bit.
    Set(Area),
    /// Gives an area a colour. eLABEL and KIT.
    Fill(Area, u8),

    /// Whether points and lines set or clear. 1-bit.
    LineMode(Mode),
    /// The colour of points and lines. eLABEL and KIT.
    LineColor(u8),
    /// The thickness of points and lines, from 1 to 15.
    LineWidth(u8),
    /// Draws points and lines without a pattern. KIT.
    SolidLines,
    /// Draws points and lines that do not blink. 1-bit.
    SteadyLines,
    /// Draws a point.
    Point(Position),
    /// Draws a line.
    Line(Position, Position),
    /// Draws a line from the end of the last.
    LineTo(Position),
    /// Draws the four sides of an area.
    Outline(Area),

    /// Selects a font.
    Font(u8),
    /// Enlarges text.
    TextZoom(u8),
    /// Turns text by quarter turns.
    TextAngle(u8),
    /// Gives the space a width of 2 or more pixels, or with 0 its font's own. Not on the KIT.
    SpaceWidth(u8),
    /// Draws text without a pattern. KIT.
    SolidText,
    /// Draws text that does not blink. 1-bit.
    SteadyText,
    /// How text meets what is beneath. 1-bit.
    TextMode(Mode),
    /// The colour of text, and of its cells unless they are transparent. eLABEL and KIT.
    TextColors(u8, Option<u8>),
    /// Draws one line of text.
    Text(Anchor, Position, Vec<u8>),

    /// How bitmaps meet what is beneath. 1-bit.
    BitmapMode(Mode),
    /// Enlarges bitmaps, up to four times.
    BitmapZoom(u8),
    /// Turns bitmaps by quarter turns.
    BitmapAngle(u8),
    /// Draws bitmaps that do not blink. 1-bit.
    SteadyBitmaps,
    /// Draws a bitmap in the BLH format. 1-bit.
    Bitmap {
        /// Its top left corner.
        at: Position,
        /// Its width and height.
        size: [u8; 2],
        /// Its rows, each padded to whole bytes, with the high bit on the left.
        rows: Vec<u8>,
    },

    /// Copies an area to the clipboard.
    Copy(Area),
    /// Draws the clipboard with its top left corner here.
    Paste(Position),
    /// Keeps a paste from changing the palette. KIT.
    PasteKeepsPalette,

    /// The colours of the next bar graph: its filled part and the rest. KIT.
    BarColors(u8, u8),
    /// Defines a solid bar graph without a frame. Not on the eLABEL.
    DefineBar {
        /// From 1.
        number: u8,
        /// Where it is.
        area: Area,
        /// Whether it grows upwards, and not to the right.
        upwards: bool,
        /// The value that fills it. Zero empties it.
        full: u8,
    },
    /// Forgets the bar graph with this number. Its pixels stay.
    RemoveBar(u8),
    /// Gives a bar graph, by number, a value.
    SetBar(u8, u8),

    /// Lets the panel take touches.
    TouchOn,
    /// Lets keys invert under a finger.
    KeysInvert,
    /// Keeps keys from beeping under a finger.
    SilentKeys,
    /// Keeps the next switches out of any radio group.
    NoRadioGroup,
    /// The frame type of the next keys.
    KeyFrame(u8),
    /// The font of the next keys.
    KeyFont(u8),
    /// Enlarges the labels of the next keys.
    KeyZoom(u8),
    /// Turns the labels of the next keys by quarter turns.
    KeyAngle(u8),
    /// Draws a key with a centred label, and reports touches on it.
    DefineKey {
        /// Where it is: at least 16 pixels each way.
        area: Area,
        /// Whether it is a switch, which changes state at each touch.
        latching: bool,
        /// What it reports when pressed or switched on.
        down: u8,
        /// What it reports when released or switched off.
        up: u8,
        /// Its label.
        label: Vec<u8>,
    },
    /// Sets the switch with this code on or off.
    SetSwitch(u8, bool),
    /// Reports touches in an area, with their coordinates.
    DefineFreeArea(Area),
    /// Stops reporting the key with this code, or with `None` every touch area. Pixels stay.
    RemoveTouch(Option<u8>),
    /// Has the panel report this key code, in order with its real touches.
    EchoKey(u8),
}

/// A pixel, from the top left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    /// Its column.
    pub x: u16,
    /// Its row.
    pub y: u16,
}

/// A rectangle that includes both corners.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Area {
    /// The top left pixel.
    pub first: Position,
    /// The bottom right pixel.
    pub last: Position,
}

/// The part of a text that its position names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// The top left corner.
    Left,
    /// The middle of the top.
    Center,
    /// The top right corner.
    Right,
}

/// How a 1-bit drawing meets what is beneath. Lines know only `Set` and `Clear`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Its ink sets pixels.
    Set = 1,
    /// Its ink clears pixels.
    Clear = 2,
    /// Its ink sets pixels, and the rest of its box clears them.
    Replace = 4,
    /// Its ink clears pixels, and the rest of its box sets them.
    InverseReplace = 5,
}

impl Command {
    /// Its bytes and description.
    pub fn encode(&self, variant: Variant) -> Encoded {
        self.write(variant, true).finish()
    }

    /// How many bytes it takes.
    pub fn size(&self, variant: Variant) -> usize {
        self.write(variant, false).size()
    }

    fn write(&self, variant: Variant, describe: bool) -> Writer {
        let kit = variant == Variant::Kit;
        let transparent = if kit { 64 } else { 0 };
        let mut out = Writer::new(variant, describe);
        match *self {
            // The KIT's terminal draws among the graphics, and `TA` does not stop its output.
            Self::TerminalOff if kit => out.code("TN", "terminal off"),
            Self::TerminalOff => out.code("TA", "terminal off"),
            Self::CursorOff => out.code("TC", "cursor off").numbers(&[0]),
            Self::Orientation(turns) => out.code("DO", "orientation").numbers(&[turns]),
            Self::DisplayOn => out.code("DE", "display on"),
            Self::ShowDrawing if kit => out.code("DU", "show drawing").numbers(&[1]),
            Self::ShowDrawing => out.code("DN", "show drawing"),
            Self::StopProcessMacros => out.code("MS", "stop process macros").numbers(&[0]),
            Self::InhibitAnalogMacros => {
                out.code("ML", "no analogue macros").numbers(&[b'V', 0, 19])
            }
            Self::InhibitPortMacros => out.code("ML", "no port macros").numbers(&[b'P', 0, 255]),
            Self::InhibitBitMacros => out.code("ML", "no bit macros").numbers(&[b'B', 1, 16]),
            Self::InhibitMatrixMacros => out.code("ML", "no matrix macros").numbers(&[b'X', 0, 64]),
            Self::PortScanOff => out.code("YA", "port scan off").numbers(&[0]),
            Self::ReadProject => out.code("SJ", "read project name"),
            Self::AutoRefreshOff => out.code("DZ", "no automatic refresh").numbers(&[0, 0]),
            Self::Refresh => out.code("DU", "refresh"),
            Self::Palette(color, rgb) => out.code("FP", "palette").numbers(&[color]).numbers(&rgb),

            Self::ClearScreen => out.code("DL", "clear screen"),
            Self::SetScreen => out.code("DS", "fill screen"),
            Self::FillScreen(color) => out.code("DF", "fill screen").numbers(&[color]),
            Self::Clear(area) => out.code("RL", "clear").area(area),
            Self::Set(area) => out.code("RS", "fill").area(area),
            Self::Fill(area, color) => out.code("RF", "fill").area(area).numbers(&[color]),

            Self::LineMode(mode) => out.code("GV", "line mode").numbers(&[mode as u8]),
            Self::LineColor(color) => {
                let colors = &[color, transparent][..1 + usize::from(kit)];
                out.code("FG", "line colour").numbers(colors)
            }
            Self::LineWidth(width) => out.code("GZ", "line width").numbers(&[width, width]),
            Self::SolidLines => out.code("GM", "solid lines").numbers(&[0]),
            Self::SteadyLines => out.code("GB", "steady lines").numbers(&[0]),
            Self::Point(at) => out.code("GP", "point").position(at),
            Self::Line(from, to) => out.code("GD", "line").position(from).position(to),
            Self::LineTo(to) => out.code("GW", "line to").position(to),
            Self::Outline(area) => out.code("GR", "outline").area(area),

            Self::Font(font) => out.code("ZF", "font").numbers(&[font]),
            Self::TextZoom(zoom) => out.code("ZZ", "text zoom").numbers(&[zoom, zoom]),
            Self::TextAngle(turns) => out.code("ZW", "text angle").numbers(&[turns]),
            Self::SpaceWidth(width) => out.code("ZJ", "space width").numbers(&[width]),
            Self::SolidText => out.code("ZM", "solid text").numbers(&[0]),
            Self::SteadyText => out.code("ZB", "steady text").numbers(&[0]),
            Self::TextMode(mode) => out.code("ZV", "text mode").numbers(&[mode as u8]),
            Self::TextColors(ink, cell) => {
                let colors = [ink, cell.unwrap_or(transparent)];
                out.code("FZ", "text colours").numbers(&colors)
            }
            Self::Text(anchor, at, ref codes) => {
                let letters = match anchor {
                    Anchor::Left => "ZL",
                    Anchor::Center => "ZC",
                    Anchor::Right => "ZR",
                };
                out.code(letters, "text").position(at).string(b"", codes)
            }

            Self::BitmapMode(mode) => out.code("UV", "bitmap mode").numbers(&[mode as u8]),
            Self::BitmapZoom(zoom) => out.code("UZ", "bitmap zoom").numbers(&[zoom, zoom]),
            Self::BitmapAngle(turns) => out.code("UW", "bitmap angle").numbers(&[turns]),
            Self::SteadyBitmaps => out.code("UB", "steady bitmaps").numbers(&[0]),
            Self::Bitmap { at, size, ref rows } => {
                out.code("UL", "bitmap").position(at);
                out.numbers(&size).data(rows)
            }

            Self::Copy(area) => out.code("CS", "copy").area(area),
            Self::Paste(at) => out.code("CK", "paste").position(at),
            Self::PasteKeepsPalette => out.code("CP", "paste keeps palette").numbers(&[0]),

            Self::BarColors(fill, rest) => {
                out.code("FB", "bar colours").numbers(&[fill, rest, rest])
            }
            Self::DefineBar {
                number,
                area,
                upwards,
                full,
            } => {
                // Type 0 is a bar without a frame. Pattern 1 is solid in each manual that shows it.
                let look = [0, 1];
                out.code(if upwards { "BO" } else { "BR" }, "define bar");
                out.numbers(&[number]).area(area);
                out.numbers(&[0, full]).numbers(&look)
            }
            Self::RemoveBar(number) => out.code("BD", "remove bar").numbers(&[number, 0]),
            Self::SetBar(number, value) => out.code("BA", "set bar").numbers(&[number, value]),

            Self::TouchOn => out.code("AA", "touch on").numbers(&[1]),
            Self::KeysInvert => out.code("AI", "keys invert").numbers(&[1]),
            Self::SilentKeys => out.code("AS", "silent keys").numbers(&[0]),
            Self::NoRadioGroup => out.code("AR", "no radio group").numbers(&[0]),
            Self::KeyFrame(frame) => out.code("AE", "key frame").numbers(&[frame]),
            Self::KeyFont(font) => out.code("AF", "key font").numbers(&[font]),
            Self::KeyZoom(zoom) => out.code("AZ", "key zoom").numbers(&[zoom, zoom]),
            Self::KeyAngle(turns) => out.code("AW", "key angle").numbers(&[turns]),
            Self::DefineKey {
                area,
                latching,
                down,
                up,
                ref label,
            } => {
                if latching {
                    out.code("AK", "define switch");
                } else {
                    out.code("AT", "define key");
                }
                let centred: &[u8] = if kit { b"" } else { b"C" };
                out.area(area).numbers(&[down, up]).string(centred, label)
            }
            Self::SetSwitch(code, on) => out.code("AP", "set switch").numbers(&[code, on.into()]),
            Self::DefineFreeArea(area) => out.code("AH", "free touch area").area(area),
            Self::RemoveTouch(code) => {
                let arguments = [code.unwrap_or(0), 0];
                out.code("AL", "remove touch area").numbers(&arguments)
            }
            Self::EchoKey(code) => {
                let reply = [4, 0x1B, b'A', 1, code];
                out.code("SB", "echo a key code").numbers(&reply)
            }
        };
        out
    }
}
