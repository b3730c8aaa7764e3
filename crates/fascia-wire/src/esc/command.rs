//! Commands that draw, and that set up touch input.

use alloc::vec::Vec;

use fascia_panel::Family;

use super::writer::{self, EscWriter, Wanted};
use crate::Encoded;

/// One drawing or touch command. "1-bit" marks those of the panels of one bit, "colour" those of
/// the eLABEL, KIT and eDIPTFT, and "newer" leaves out the eDIP240 and eDIP320.
///
/// Colours are the panel's own numbers: 1 (black) to 4 (white) on the eLABEL, 0 to 15 on the KIT,
/// 1 to 32 on the eDIPTFT.
/// Strings are in the font's code page, and are escaped when they are encoded.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Keeps bytes that are no command, such as the link's padding, off the screen.
    TerminalOff,
    /// Hides the terminal's cursor. Not on the eLABEL.
    CursorOff,
    /// Turns the picture by quarter turns: up to the model's `most_turns`.
    Orientation(u8),
    /// Shows the picture, if it was switched off. 1-bit and KIT.
    DisplayOn,
    /// Shows what is drawn, and not the clipboard or a picture that was held. KIT, and 1-bit
    /// but for the eDIP320.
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
    /// Keeps every macro of a stored project from running. eDIPTFT.
    InhibitMacros,
    /// Stops watching the inputs, so that a change neither runs a macro nor is reported. They can
    /// still be read.
    PortScanOff,
    /// Asks for the name of the stored project. Newer, and not on the KIT.
    ReadProject,
    /// Stops the eLABEL refreshing by itself.
    AutoRefreshOff,
    /// Copies the eLABEL's memory to its paper.
    Refresh,
    /// Gives a colour its red, green and blue: each from 0 to 15 on the KIT, and to 255 on the eDIPTFT.
    Palette(u8, [u8; 3]),

    /// Clears every pixel. 1-bit.
    ClearScreen,
    /// Sets every pixel. 1-bit.
    SetScreen,
    /// Gives every pixel a colour. Colour.
    FillScreen(u8),
    /// Clears an area. 1-bit.
    Clear(Area),
    /// Sets an area. 1-bit.
    Set(Area),
    /// Gives an area a colour. Colour.
    Fill(Area, u8),

    /// Whether points and lines set or clear. 1-bit.
    LineMode(DrawMode),
    /// The colour of points and lines. Colour.
    LineColor(u8),
    /// The thickness of points and lines, from 1 to 15.
    LineWidth(u8),
    /// Draws points and lines without a pattern. KIT, eDIP320 and eDIPTFT.
    SolidLines,
    /// Draws points and lines that do not blink. Newer 1-bit.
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
    /// Gives the space a width of 2 or more pixels, or with 0 its font's own. Newer, and not on the
    /// KIT.
    SpaceWidth(u8),
    /// Adds no pixels around characters. eDIPTFT.
    NoTextMargins,
    /// Draws text without a pattern. KIT and eDIP320.
    SolidText,
    /// Draws text that does not blink. 1-bit.
    SteadyText,
    /// How text meets what is beneath. 1-bit.
    TextMode(DrawMode),
    /// The colour of text, and of its cells unless they are transparent. Colour.
    TextColors(u8, Option<u8>),
    /// Draws one line of text.
    Text(TextAnchor, Position, Vec<u8>),

    /// How bitmaps meet what is beneath. 1-bit.
    BitmapMode(DrawMode),
    /// Enlarges bitmaps, up to four times, or on the eDIPTFT eight.
    BitmapZoom(u8),
    /// Turns bitmaps by quarter turns.
    BitmapAngle(u8),
    /// Draws bitmaps that do not blink. 1-bit.
    SteadyBitmaps,
    /// Draws a bitmap in the BLH format. 1-bit, but for the eDIP320.
    Bitmap {
        /// Its top left corner.
        at: Position,
        /// Its width and height.
        size: [u8; 2],
        /// Its rows, each padded to whole bytes, with the high bit on the left.
        rows: Vec<u8>,
    },

    /// Draws pictures the right way round. eDIPTFT.
    UnmirroredPictures,
    /// Leaves alone the pixels that a picture calls transparent. eDIPTFT.
    TransparentPictures,
    /// The colours of the set bits of a picture of one bit, and of the others unless they are
    /// transparent. eDIPTFT.
    PictureColors(u8, Option<u8>),
    /// Draws a picture with its top left corner here, from [`G16::to_bytes`](super::G16::to_bytes).
    /// eDIPTFT.
    Picture(Position, Vec<u8>),

    /// Copies an area to this top left corner. eDIPTFT, which has no clipboard.
    CopyArea(Area, Position),
    /// Copies an area to the clipboard.
    Copy(Area),
    /// Draws the clipboard with its top left corner here.
    Paste(Position),
    /// Keeps a paste from changing the palette. KIT.
    PasteKeepsPalette,

    /// The colours of the next bar graph: its filled part and the rest. KIT and eDIPTFT.
    BarColors(u8, u8),
    /// Draws the next bar graphs without a pattern. eDIPTFT.
    SolidBars,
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
    /// The frame type of the next keys. Not on the eDIPTFT.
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
pub enum TextAnchor {
    /// The top left corner.
    Left,
    /// The middle of the top.
    Center,
    /// The top right corner.
    Right,
}

/// How a 1-bit drawing meets what is beneath. Lines know only `Set` and `Clear`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum DrawMode {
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
    pub fn encode(&self, family: Family) -> Encoded {
        writer::encode(self, family, Self::write)
    }

    /// How many bytes it takes.
    pub fn size(&self, family: Family) -> usize {
        let mut size = 0;
        self.write(family, &mut EscWriter::new(family, Wanted::Size(&mut size)));
        size
    }

    /// The commands that only some families have are guarded, so that firmware for another does
    /// not link them. They then write nothing.
    fn write(&self, family: Family, out: &mut EscWriter) {
        let (kit, tft) = (family.is(Family::Kit), family.is(Family::EdipTft));
        let paper = family.is(Family::Elabel);
        let colored = kit || tft || paper;
        let transparent = if kit { 64 } else { 0 };
        match *self {
            // The KIT's terminal draws among the graphics, and `TA` does not stop its output.
            Self::TerminalOff if kit => out.code(b"TN", "terminal off"),
            Self::TerminalOff => out.code(b"TA", "terminal off"),
            Self::CursorOff => out.code(b"TC", "cursor off").number(0),
            Self::Orientation(turns) => out.code(b"DO", "orientation").number(turns),
            Self::DisplayOn => out.code(b"DE", "display on"),
            Self::ShowDrawing if kit => out.code(b"DU", "show drawing").number(1),
            Self::ShowDrawing => out.code(b"DN", "show drawing"),
            Self::StopProcessMacros => out.code(b"MS", "stop process macros").number(0),
            Self::InhibitMacros if tft => out.code(b"ML", "no macros").numbers(&[b'A', 0, 255]),
            Self::InhibitAnalogMacros if kit => out
                .code(b"ML", "no analogue macros")
                .numbers(&[b'V', 0, 19]),
            Self::InhibitPortMacros if kit => {
                out.code(b"ML", "no port macros").numbers(&[b'P', 0, 255])
            }
            Self::InhibitBitMacros if kit => {
                out.code(b"ML", "no bit macros").numbers(&[b'B', 1, 16])
            }
            Self::InhibitMatrixMacros if kit => {
                out.code(b"ML", "no matrix macros").numbers(&[b'X', 0, 64])
            }
            Self::PortScanOff => out.code(b"YA", "port scan off").number(0),
            Self::ReadProject => out.code(b"SJ", "read project name"),
            Self::AutoRefreshOff if paper => {
                out.code(b"DZ", "no automatic refresh").numbers(&[0, 0])
            }
            Self::Refresh if paper => out.code(b"DU", "refresh"),
            Self::Palette(color, rgb) if kit || tft => {
                out.code(b"FP", "palette").number(color).numbers(&rgb)
            }

            Self::ClearScreen => out.code(b"DL", "clear screen"),
            Self::SetScreen => out.code(b"DS", "fill screen"),
            Self::FillScreen(color) if colored => out.code(b"DF", "fill screen").number(color),
            Self::Clear(area) => out.code(b"RL", "clear").area(area),
            Self::Set(area) => out.code(b"RS", "fill").area(area),
            Self::Fill(area, color) if colored => out.code(b"RF", "fill").area(area).number(color),

            Self::LineMode(mode) => out.code(b"GV", "line mode").number(mode as u8),
            Self::LineColor(color) if colored => {
                let colors = &[color, transparent][..1 + usize::from(!paper)];
                out.code(b"FG", "line colour").numbers(colors)
            }
            Self::LineWidth(width) => out.code(b"GZ", "line width").numbers(&[width, width]),
            Self::SolidLines => out.code(b"GM", "solid lines").number(0),
            Self::SteadyLines => out.code(b"GB", "steady lines").number(0),
            Self::Point(at) => out.code(b"GP", "point").position(at),
            Self::Line(from, to) => out.code(b"GD", "line").position(from).position(to),
            Self::LineTo(to) => out.code(b"GW", "line to").position(to),
            Self::Outline(area) => out.code(b"GR", "outline").area(area),

            Self::Font(font) => out.code(b"ZF", "font").number(font),
            Self::TextZoom(zoom) => out.code(b"ZZ", "text zoom").numbers(&[zoom, zoom]),
            Self::TextAngle(turns) => out.code(b"ZW", "text angle").number(turns),
            Self::SpaceWidth(width) => out.code(b"ZJ", "space width").number(width),
            Self::NoTextMargins if tft => out.code(b"ZY", "no text margins").numbers(&[0, 0]),
            Self::SolidText => out.code(b"ZM", "solid text").number(0),
            Self::SteadyText => out.code(b"ZB", "steady text").number(0),
            Self::TextMode(mode) => out.code(b"ZV", "text mode").number(mode as u8),
            Self::TextColors(ink, cell) if colored => {
                let colors = [ink, cell.unwrap_or(transparent)];
                out.code(b"FZ", "text colours").numbers(&colors)
            }
            Self::Text(anchor, at, ref codes) => {
                let letters = match anchor {
                    TextAnchor::Left => b"ZL",
                    TextAnchor::Center => b"ZC",
                    TextAnchor::Right => b"ZR",
                };
                out.code(letters, "text").position(at).string(b"", codes)
            }

            Self::BitmapMode(mode) => out.code(b"UV", "bitmap mode").number(mode as u8),
            Self::BitmapZoom(zoom) => out.code(b"UZ", "bitmap zoom").numbers(&[zoom, zoom]),
            Self::BitmapAngle(turns) => out.code(b"UW", "bitmap angle").number(turns),
            Self::SteadyBitmaps => out.code(b"UB", "steady bitmaps").number(0),
            Self::Bitmap { at, size, ref rows } => {
                out.code(b"UL", "bitmap").position(at);
                out.numbers(&size).data(rows)
            }

            Self::UnmirroredPictures if tft => out.code(b"UX", "unmirrored pictures").number(0),
            Self::TransparentPictures if tft => out.code(b"UT", "transparent pictures").number(2),
            Self::PictureColors(ink, rest) if tft => {
                let colors = [ink, rest.unwrap_or(transparent)];
                out.code(b"FU", "picture colours").numbers(&colors)
            }
            Self::Picture(at, ref file) if tft => {
                out.code(b"UL", "picture").position(at).data(file)
            }

            Self::CopyArea(area, to) if tft => out.code(b"RC", "copy").area(area).position(to),
            Self::Copy(area) => out.code(b"CS", "copy").area(area),
            Self::Paste(at) => out.code(b"CK", "paste").position(at),
            Self::PasteKeepsPalette if kit => out.code(b"CP", "paste keeps palette").number(0),

            Self::SolidBars if tft => out.code(b"BM", "solid bars").number(0),
            Self::BarColors(fill, rest) if kit || tft => {
                out.code(b"FB", "bar colours").numbers(&[fill, rest, rest])
            }
            Self::DefineBar {
                number,
                area,
                upwards,
                full,
            } => {
                // Type 0 is a bar without a frame. Pattern 1 is solid in each manual that shows it.
                // The eDIPTFT has a command of its own for the pattern.
                let look = &[0, 1][..2 - usize::from(tft)];
                out.code(if upwards { b"BO" } else { b"BR" }, "define bar");
                out.number(number).area(area);
                out.numbers(&[0, full]).numbers(look)
            }
            Self::RemoveBar(number) => out.code(b"BD", "remove bar").numbers(&[number, 0]),
            Self::SetBar(number, value) => out.code(b"BA", "set bar").numbers(&[number, value]),

            Self::TouchOn => out.code(b"AA", "touch on").number(1),
            Self::KeysInvert => out.code(b"AI", "keys invert").number(1),
            Self::SilentKeys => out.code(b"AS", "silent keys").number(0),
            Self::NoRadioGroup => out.code(b"AR", "no radio group").number(0),
            Self::KeyFrame(frame) => out.code(b"AE", "key frame").number(frame),
            Self::KeyFont(font) => out.code(b"AF", "key font").number(font),
            Self::KeyZoom(zoom) => out.code(b"AZ", "key zoom").numbers(&[zoom, zoom]),
            Self::KeyAngle(turns) => out.code(b"AW", "key angle").number(turns),
            Self::DefineKey {
                area,
                latching,
                down,
                up,
                ref label,
            } => {
                if latching {
                    out.code(b"AK", "define switch");
                } else {
                    out.code(b"AT", "define key");
                }
                let centred: &[u8] = if kit { b"" } else { b"C" };
                out.area(area).numbers(&[down, up]).string(centred, label)
            }
            Self::SetSwitch(code, on) => out.code(b"AP", "set switch").numbers(&[code, on.into()]),
            Self::DefineFreeArea(area) => out.code(b"AH", "free touch area").area(area),
            Self::RemoveTouch(code) => {
                let arguments = [code.unwrap_or(0), 0];
                out.code(b"AL", "remove touch area").numbers(&arguments)
            }
            Self::EchoKey(code) => {
                let reply = [4, 0x1B, b'A', 1, code];
                out.code(b"SB", "echo a key code").numbers(&reply)
            }
            _ => out,
        };
    }
}
