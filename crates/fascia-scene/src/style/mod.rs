//! How a node looks: its classes, then its own properties.
//!
//! A `ComputedStyle` is made by applying one property after another, the weakest first; `classes` does
//! that for a theme's. `Inherited` is the part of it that a node's children start from.

mod classes;

use fascia_portable::Arc;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use fascia_display::{Border, Color, Paint, Plate};
use fascia_doc::{Align, Justify, Look, Prop, Span, TextAlign, Value, ValueError, convert};

pub(crate) use classes::{States, StyleCache};

use crate::animation::AnimationStyle;
use crate::layout::{Alignment, BoxStyle, Flow, Length};

/// The properties that a class or a node can set, converted.
#[derive(Debug, Clone, Default)]
pub(crate) struct ComputedStyle {
    pub layout: BoxStyle,
    pub background: Option<Paint>,
    pub border_color: Option<Color>,
    pub radius: u16,
    pub hidden: bool,
    pub opacity: Option<f64>,
    pub animation: Option<Box<AnimationStyle>>,
    pub color: Option<Paint>,
    pub size: Option<u16>,
    pub font: Option<FontName>,
    pub bold: Option<bool>,
    pub thickness: Option<i32>,
    pub wrap: Option<bool>,
    pub ellipsis: Option<bool>,
    pub lines: Option<usize>,
}

/// What a text asks for in `font`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum FontName {
    Sans,
    Mono,
    /// A file, and the place that names it.
    File(Arc<str>, Span),
}

/// What a node takes from the nodes around it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Inherited {
    pub color: Color,
    pub size: u16,
    pub font: Option<FontName>,
    pub bold: bool,
    pub enabled: bool,
    /// The colour that lies beneath, where that is known to be a single opaque one.
    pub ground: Option<Color>,
    /// How the parent arranges its children.
    pub flow: Flow,
    /// Whether a box round it clips.
    pub is_clipped: bool,
}

impl ComputedStyle {
    /// Whether `prop` is one that [`Self::apply`] takes.
    pub fn takes(prop: Prop) -> bool {
        use Prop::*;
        matches!(
            prop,
            Width
                | Height
                | MinWidth
                | MinHeight
                | MaxWidth
                | MaxHeight
                | Top
                | Right
                | Bottom
                | Left
                | Grow
                | Shrink
                | AlignSelf
                | ColumnSpan
                | RowSpan
                | Padding
                | Margin
                | Gap
                | Align
                | Justify
                | Columns
                | Rows
                | Background
                | Border
                | BorderColor
                | Radius
                | Visible
                | Opacity
                | Transition
                | Enter
                | Exit
                | Repeat
                | Color
                | Size
                | Font
                | Bold
                | Thickness
                | Wrap
                | Ellipsis
                | Lines
        )
    }

    /// Sets one property. On an error it stays as it was.
    pub fn apply(
        &mut self,
        prop: Prop,
        value: &Value,
        span: &Span,
        look: &Look,
    ) -> Result<(), ValueError> {
        let layout = &mut self.layout;
        let length = || convert::length(value, look);
        let pixels = || convert::size(value, look).map(|size| size.round().max(0.0) as i32);
        let weight = || convert::number(value).map(|weight| Some(weight.clamp(0.0, 1e6) as f32));
        let cells = || convert::count(value).map(|cells| Some(cells.clamp(1, 100) as u16));
        let edges = || convert::edges(value, look);
        let tracks = || convert::tracks(value, look).map(Arc::from);
        match prop {
            Prop::Width => layout.size[0] = length()?,
            Prop::Height => layout.size[1] = length()?,
            Prop::MinWidth => layout.min[0] = length()?,
            Prop::MinHeight => layout.min[1] = length()?,
            Prop::MaxWidth => layout.rare_mut().max[0] = length()?,
            Prop::MaxHeight => layout.rare_mut().max[1] = length()?,
            Prop::Top => layout.rare_mut().position[0] = length()?,
            Prop::Right => layout.rare_mut().position[1] = length()?,
            Prop::Bottom => layout.rare_mut().position[2] = length()?,
            Prop::Left => layout.rare_mut().position[3] = length()?,
            Prop::Grow => layout.grow = weight()?,
            Prop::Shrink => layout.shrink = weight()?,
            Prop::AlignSelf => layout.align_self = Some(across(value)?),
            Prop::ColumnSpan => layout.rare_mut().span[0] = cells()?,
            Prop::RowSpan => layout.rare_mut().span[1] = cells()?,
            Prop::Padding => layout.padding = edges()?,
            Prop::Margin => layout.rare_mut().margin = edges()?.map(Some),
            Prop::Gap => layout.gap = pixels()?,
            Prop::Align => layout.align = Some(across(value)?),
            Prop::Justify => layout.justify = Some(along(value)?),
            Prop::Columns if linked(Feature::Grid) => layout.rare_mut().columns = Some(tracks()?),
            Prop::Rows if linked(Feature::Grid) => layout.rare_mut().rows = Some(tracks()?),
            Prop::Background => self.background = Some(convert::paint(value, look)?),
            Prop::Border => {
                let (width, color) = convert::border(value, look)?;
                layout.border = width.round() as i32;
                self.border_color = color.or(self.border_color).or(look.color("border"));
            }
            Prop::BorderColor => self.border_color = Some(convert::color(value, look)?),
            Prop::Radius => self.radius = pixels()?.min(8000) as u16,
            Prop::Visible => self.hidden = !value.is_truthy(),
            Prop::Opacity => self.opacity = Some(convert::opacity(value)?.into()),
            Prop::Transition if linked(Feature::Motion) => {
                let timing = convert::transition(value)?;
                self.animation.get_or_insert_default().transition = Some(timing);
            }
            Prop::Enter | Prop::Exit | Prop::Repeat if linked(Feature::Effects) => {
                let effect = match value {
                    Value::Null => None,
                    _ => Some(convert::effect(value, look, prop == Prop::Repeat)?),
                };
                let declared = self.animation.get_or_insert_default();
                match prop {
                    Prop::Enter => declared.enter = effect,
                    Prop::Exit => declared.exit = effect,
                    _ => declared.repeat = effect,
                }
            }
            Prop::Color => self.color = Some(convert::paint(value, look)?),
            Prop::Size => self.size = Some(pixels()?.clamp(1, 500) as u16),
            Prop::Font => self.font = Some(font(value, span)?),
            Prop::Bold => self.bold = Some(value.is_truthy()),
            Prop::Thickness => self.thickness = Some(pixels()?),
            Prop::Wrap => self.wrap = Some(value.is_truthy()),
            Prop::Ellipsis => self.ellipsis = Some(value.is_truthy()),
            Prop::Lines => self.lines = Some(convert::count(value)?),
            _ => {}
        }
        Ok(())
    }

    /// Its background and border. The painter fits the radius to the box.
    pub fn plate(&self) -> Plate {
        let shows = |paint: &Paint| match *paint {
            Paint::Solid(color) => color.a > 0,
            Paint::Vertical(a, b) | Paint::Horizontal(a, b) => a.a > 0 || b.a > 0,
        };
        let width = self.layout.border.min(8000) as u16;
        Plate {
            fill: self.background.filter(shows),
            border: (self.border_color.filter(|color| width > 0 && color.a > 0))
                .map(|color| Border { width, color }),
            radius: self.radius,
        }
    }

    /// Its width (axis 0) or height (axis 1), if that is given in pixels.
    pub fn pixels(&self, axis: usize) -> Option<i32> {
        match self.layout.size[axis] {
            Length::Pixels(pixels) => Some(pixels.max(0.0) as i32),
            _ => None,
        }
    }

    /// Its padding at the top, right, bottom and left, as far as that is given in pixels.
    pub fn padding(&self) -> [i32; 4] {
        (self.layout.padding).map(|side| side.pixels(0.0).unwrap_or(0.0).max(0.0) as i32)
    }
}

impl Inherited {
    /// What lies inside a box of this style.
    pub fn inside(&self, style: &ComputedStyle) -> Self {
        let overlaps = self.flow == Flow::Stack || style.layout.is_floating();
        Self {
            color: style.color.map_or(self.color, Paint::average),
            size: style.size.unwrap_or(self.size),
            font: style.font.clone().or_else(|| self.font.clone()),
            bold: style.bold.unwrap_or(self.bold),
            enabled: self.enabled,
            ground: match style.plate().fill {
                Some(Paint::Solid(color)) if color.a == 255 => Some(color),
                None if !overlaps => self.ground,
                _ => None,
            },
            flow: style.layout.flow,
            is_clipped: self.is_clipped,
        }
    }
}

/// The `align` of a container or of a text.
fn across(value: &Value) -> Result<Alignment, ValueError> {
    Ok(match convert::keyword(value) {
        Ok(Align::Start) => Alignment::Start,
        Ok(Align::Center) => Alignment::Center,
        Ok(Align::Stretch) => Alignment::Stretch,
        Ok(Align::Baseline) => Alignment::Baseline,
        Ok(_) => Alignment::End,
        Err(_) if convert::keyword::<TextAlign>(value)? == TextAlign::End => Alignment::End,
        Err(_) => Alignment::Start,
    })
}

fn along(value: &Value) -> Result<Alignment, ValueError> {
    Ok(match convert::keyword(value)? {
        Justify::Center => Alignment::Center,
        Justify::End => Alignment::End,
        Justify::Stretch => Alignment::Stretch,
        Justify::SpaceBetween => Alignment::SpaceBetween,
        Justify::SpaceAround => Alignment::SpaceAround,
        Justify::SpaceEvenly => Alignment::SpaceEvenly,
        _ => Alignment::Start,
    })
}

fn font(value: &Value, span: &Span) -> Result<FontName, ValueError> {
    match value.as_str() {
        Some("sans") => Ok(FontName::Sans),
        Some("mono") => Ok(FontName::Mono),
        Some(file) => Ok(FontName::File(file.into(), span.clone())),
        None => Err(ValueError::expected(
            "\"sans\", \"mono\" or a font file",
            value,
        )),
    }
}
