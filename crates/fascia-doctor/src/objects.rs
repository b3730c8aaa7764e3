//! Drawing on a uniTFTs, and asking it what came of that.

use std::time::Duration;

use fascia_panel::Family;
use fascia_wire::unitfts::{Anchor, Ink, Place, draw, register, style};
use fascia_wire::{Encoded, Reply};

use crate::Verdict;
use crate::report::{Finding, require};
use crate::rig::{TestRig, raw};

/// A draw style that fills with a colour.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FillStyle {
    pub style: u8,
    pub rgb: u32,
}

pub(crate) const WHITE: FillStyle = FillStyle {
    style: 1,
    rgb: 0xFF_FFFF,
};
pub(crate) const RED: FillStyle = FillStyle {
    style: 2,
    rgb: 0xFF_0000,
};
pub(crate) const GREEN: FillStyle = FillStyle {
    style: 3,
    rgb: 0x00_FF00,
};
/// The colour of the background.
pub(crate) const BLACK: u32 = 0;
/// A draw style that probes define for themselves.
pub(crate) const SPARE: u8 = 4;
/// A white, monospaced text style, and a button style that uses it.
pub(crate) const PLAIN: u8 = 1;

/// The registers of the questions start here.
const FIRST_REGISTER: u8 = 100;
/// The most questions at once, which keeps their answers within any send buffer.
pub(crate) const MOST_QUESTIONS: usize = 16;
/// What a register holds until a question has been worked out.
const UNANSWERED: i32 = -987_654;
const UNANSWERED_TEXT: &str = "unanswered";
/// Several refreshes of the display.
const SETTLING: Duration = Duration::from_millis(100);
/// How far a channel may be off. The display's 16 bits of colour account for 8 levels. The rest is for
/// the probes that read a pixel near the end of a gradient, or during a fade.
const COLOR_TOLERANCE: u8 = 24;

/// Defines the probes' styles, and forgets the last error.
pub(crate) fn set_up() -> Vec<Encoded> {
    let paints = [WHITE, RED, GREEN].into_iter();
    let fills = paints.flat_map(|paint| {
        [
            style::fill(paint.style, ink(paint.rgb)),
            style::no_line(paint.style),
        ]
    });
    let rest = [
        style::text(PLAIN, "mono_8x16", WHITE.style),
        style::button(PLAIN, [WHITE.style, GREEN.style], 0),
        style::button_text(PLAIN, [PLAIN; 2]),
        style::button_still(PLAIN),
        style::button_silent(PLAIN),
        register::take_error(FIRST_REGISTER),
    ];
    fills.chain(rest).collect()
}

pub(crate) fn ink(rgb: u32) -> Ink {
    Ink { rgb, opacity: 100 }
}

/// A place by its bottom left pixel, from the bottom left of the screen.
pub(crate) fn corner(x: i32, y: i32) -> Place {
    let anchor = Anchor::BottomLeft;
    Place { x, y, anchor }
}

/// A square of 20 pixels.
pub(crate) fn block(id: u16, paint: FillStyle, x: i32, y: i32) -> Encoded {
    draw::rectangle(id, paint.style, corner(x, y), [20, 20], 0, 0)
}

/// The commands that ask for the value of a calculation, as the question with this index.
pub(crate) fn question(index: usize, calculation: &str) -> [Encoded; 3] {
    let register = FIRST_REGISTER + index as u8;
    [
        register::set(register, &[UNANSWERED]),
        raw(format!("#VRI{register},({calculation})\n")),
        register::ask(register),
    ]
}

/// The answer to the [`question`] with this index.
pub(crate) fn answer(replies: &[Reply], index: usize, calculation: &str) -> Finding<i32> {
    let own = u16::from(FIRST_REGISTER) + index as u16;
    let found = replies.iter().rev().find_map(|reply| match *reply {
        Reply::Integer { register, value } if register == own => Some(value),
        _ => None,
    });
    let found = found.filter(|&value| value != UNANSWERED);
    found.ok_or_else(|| Verdict::Unanswered(format!("No answer to {calculation}")))
}

/// Whether two colours are the same, as far as the display can tell.
pub(crate) fn are_alike(a: u32, b: u32) -> bool {
    let mut channels = a.to_be_bytes().into_iter().zip(b.to_be_bytes()).skip(1);
    channels.all(|(a, b)| a.abs_diff(b) <= COLOR_TOLERANCE)
}

impl TestRig<'_> {
    /// Runs commands, and waits until they show.
    pub fn show(&mut self, commands: impl IntoIterator<Item = Encoded>) -> Finding {
        self.run(commands)?;
        self.wait(SETTLING);
        Ok(())
    }

    /// The values of calculations, all worked out at one moment.
    pub fn values<const N: usize>(&mut self, calculations: [&str; N]) -> Finding<[i32; N]> {
        let numbered = calculations.iter().enumerate();
        let replies = self.run(numbered.flat_map(|(index, text)| question(index, text)))?;
        let mut values = [0; N];
        for (index, value) in values.iter_mut().enumerate() {
            *value = answer(&replies, index, calculations[index])?;
        }
        Ok(values)
    }

    /// Fails unless each pixel, from the bottom left, has its colour.
    pub fn expect_pixels(&mut self, pixels: &[(i32, i32, u32)]) -> Finding {
        pixels.iter().try_for_each(|&(x, y, expected)| {
            let seen = self.values([&format!("tftRGB({x},{y})")])?[0] as u32 & 0xFF_FFFF;
            let described = format!("pixel {x},{y} is #{seen:06X}");
            require(
                are_alike(seen, expected),
                described,
                format!("#{expected:06X}"),
            )
        })
    }

    /// What a text object shows.
    pub fn text_of(&mut self, id: u16) -> Finding<String> {
        let text = self.string_after(raw(format!("#VSO{FIRST_REGISTER},{id}\n")))?;
        text.ok_or_else(|| Verdict::Unanswered("No answer to #VSO".into()))
    }

    /// The last error of a uniTFTs, if it has one.
    pub fn take_error(&mut self) -> Option<String> {
        if self.model.family != Family::UniTfts {
            return None;
        }
        let error = self.string_after(register::take_error(FIRST_REGISTER));
        error.ok().flatten().filter(|error| !error.is_empty())
    }

    /// What a command puts in the first string register of the questions.
    fn string_after(&mut self, command: Encoded) -> Finding<Option<String>> {
        let replies = self.run([
            raw(format!("#VSS{FIRST_REGISTER},\"{UNANSWERED_TEXT}\"\n")),
            command,
            register::ask_text(FIRST_REGISTER),
        ])?;
        Ok(replies.into_iter().find_map(|reply| match reply {
            Reply::Text { text, .. } if text != UNANSWERED_TEXT => Some(text),
            _ => None,
        }))
    }
}
