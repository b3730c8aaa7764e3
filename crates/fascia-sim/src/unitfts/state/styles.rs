//! Draw, text and button styles, and colour ramps.

use std::collections::BTreeMap;
use std::sync::Arc;

use tiny_skia::Pixmap;

use crate::unitfts::refusal::{Result, missing};

/// A style's number, from 1 to 100.
pub type StyleId = u8;

/// Every style that the host has defined.
#[derive(Debug, Clone, Default)]
pub struct Styles {
    pub draw: BTreeMap<StyleId, DrawStyle>,
    pub text: BTreeMap<StyleId, TextStyle>,
    pub button: BTreeMap<StyleId, ButtonStyle>,
    pub ramps: BTreeMap<StyleId, Arc<[(i32, Color)]>>,
    /// The change of colour and of opacity that marks a disabled button, once it has been set.
    pub greying: Option<([i32; 3], i32)>,
}

/// 24 bits of colour and an opacity in percent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Color {
    pub rgb: u32,
    pub opacity: i32,
}

/// A part is `None` until the host has set or deleted it.
#[derive(Debug, Clone, Copy, Default)]
pub struct DrawStyle {
    pub fill: Option<Fill>,
    pub line: Option<LineStyle>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fill {
    Empty,
    Solid(Color),
    Ramp(StyleId, Spread),
}

/// How a ramp covers an object. A focus is in percent of its box, from the bottom left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spread {
    Linear { angle: i32 },
    Radial { focus: (i32, i32) },
    Conic { focus: (i32, i32), clockwise: bool },
}

/// A deleted line has no width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineStyle {
    pub color: Color,
    pub width: i32,
    pub round: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct TextStyle {
    /// The font's place in the model's list.
    pub font: usize,
    /// 0 left, 1 centre, 2 right.
    pub align: i32,
    /// Gives the colour. With 0 the text is white.
    pub draw: StyleId,
    /// In percent of the font's height.
    pub line_gap: i32,
    pub letter_gap: i32,
    /// A space is this percentage of that character's width.
    pub space: (u16, i32),
}

/// Pairs are for the released and the pressed state.
#[derive(Debug, Clone, Default)]
pub struct ButtonStyle {
    pub faces: Option<Faces>,
    pub size: (i32, i32),
    pub text: Option<[StyleId; 2]>,
    pub text_offset: (i32, i32),
    pub pressing: Option<Pressing>,
    pub clicks: Option<bool>,
}

#[derive(Debug, Clone)]
pub enum Faces {
    Drawn {
        styles: [StyleId; 2],
        radius: i32,
    },
    Pictures {
        pictures: [Arc<Pixmap>; 2],
        repeat_middle: bool,
    },
}

/// How a button moves when it is pressed.
#[derive(Debug, Clone, Copy)]
pub struct Pressing {
    pub offset: (i32, i32),
    pub scale: i32,
    pub angle: i32,
}

impl Color {
    pub const fn opaque(rgb: u32) -> Self {
        Self { rgb, opacity: 100 }
    }
}

impl LineStyle {
    pub const NONE: Self = Self {
        color: Color::opaque(0),
        width: 0,
        round: false,
    };
}

impl Styles {
    /// A draw style that is defined, with its ramp if it has one.
    pub fn draw_style(&self, id: StyleId) -> Result<&DrawStyle> {
        let style = defined(self.draw.get(&id), "draw style", id)?;
        if let Some(Fill::Ramp(ramp, _)) = style.fill {
            defined(self.ramps.get(&ramp), "colour ramp", ramp)?;
        }
        Ok(style)
    }

    pub fn text_style(&self, id: StyleId) -> Result<&TextStyle> {
        defined(self.text.get(&id), "text style", id)
    }

    pub fn button_style(&self, id: StyleId) -> Result<&ButtonStyle> {
        defined(self.button.get(&id), "button style", id)
    }
}

pub fn defined<T>(style: Option<T>, kind: &str, id: StyleId) -> Result<T> {
    style.ok_or_else(|| missing(format!("{kind} {id} is not defined")))
}
