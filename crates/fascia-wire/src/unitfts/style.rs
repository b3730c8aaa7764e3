//! Defining styles. Each kind has at most 100 numbers.

use super::Ink;
use super::writer::{CommandWriter, command};
use crate::Encoded;

/// `#CFC`: fills a draw style with a colour.
pub fn fill(style: u8, ink: Ink) -> Encoded {
    CommandWriter::new(b"CFC")
        .number(style)
        .rgb(ink.rgb)
        .optional(&[(ink.opacity.into(), 100)])
        .end()
}

/// `#CFL`: fills a draw style with a ramp that runs at `angle`.
pub fn fill_with_ramp(style: u8, ramp: u8, angle: i32) -> Encoded {
    CommandWriter::new(b"CFL")
        .numbers(&[style.into(), ramp.into()])
        .optional(&[(angle, 0)])
        .end()
}

/// `#CFD`: takes the fill off a draw style.
pub fn no_fill(style: u8) -> Encoded {
    command(b"CFD", &[style.into()])
}

/// `#CLS`: gives a draw style a line, with `round` or square ends and joins.
pub fn line(style: u8, ink: Ink, width: u16, round: bool) -> Encoded {
    CommandWriter::new(b"CLS")
        .number(style)
        .rgb(ink.rgb)
        .optional(&[
            (ink.opacity.into(), 100),
            (width.into(), 1),
            (round.into(), 0),
        ])
        .end()
}

/// `#CLD`: takes the line off a draw style.
pub fn no_line(style: u8) -> Encoded {
    command(b"CLD", &[style.into()])
}

/// `#CCR`: a ramp between two colours.
pub fn ramp(ramp: u8, from: Ink, to: Ink) -> Encoded {
    CommandWriter::new(b"CCR")
        .numbers(&[ramp.into(), 0])
        .ink(from)
        .number(100)
        .ink(to)
        .end()
}

/// `#CTF`: a text style in the built-in font of this name, coloured by a draw style.
pub fn text(style: u8, font: &str, draw_style: u8) -> Encoded {
    CommandWriter::new(b"CTF")
        .number(style)
        .path(&["I:", font, ".epf"])
        .numbers(&[0, 0, draw_style.into()])
        .end()
}

/// `#CBD`: a button style from the draw styles for up and down. Each button brings its own size.
pub fn button(style: u8, draw_styles: [u8; 2], radius: u16) -> Encoded {
    CommandWriter::new(b"CBD")
        .number(style)
        .numbers(&draw_styles.map(i32::from))
        .optional(&[(0, 0), (0, 0), (radius.into(), 0)])
        .end()
}

/// `#CBT`: the text styles of a button style, for up and down.
pub fn button_text(style: u8, text_styles: [u8; 2]) -> Encoded {
    CommandWriter::new(b"CBT")
        .number(style)
        .numbers(&text_styles.map(i32::from))
        .end()
}

/// `#CBO`: keeps a pressed button in its place and size.
pub fn button_still(style: u8) -> Encoded {
    command(b"CBO", &[style.into(), 0])
}

/// `#CBS`: keeps a pressed button silent.
pub fn button_silent(style: u8) -> Encoded {
    CommandWriter::new(b"CBS").number(style).text("").end()
}

/// `#CBG`: lets every disabled button keep its colours.
pub fn buttons_never_grey() -> Encoded {
    command(b"CBG", &[0])
}
