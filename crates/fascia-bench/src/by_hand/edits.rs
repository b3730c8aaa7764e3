//! The commands with which a person gives a label or a bar new content.

use fascia_display::{Color, Direction, FontId, Item, Shape, Text};
use fascia_panel::{Family, Metrics};

use super::places::Occupant;

/// `#SSC1"`, the closing quote and the line's end.
const CHANGE_STRING: usize = 8;
/// `#IVS1,` and the line's end.
const SET_VALUE: usize = 7;

/// ESC and two letters.
const ESC_CODE: usize = 3;
/// `ESC B A` with a number and a value.
const SET_BAR: usize = ESC_CODE + 2;

/// One command that sets the content of a place.
pub struct Edit {
    pub place: usize,
    pub changed: bool,
    /// Its size in the shortest syntax, with an id of one figure.
    pub bytes: usize,
    /// What the manual's way of writing it adds.
    pub punctuation: usize,
    /// The settings that a pixel panel needs for it.
    pub text_settings: Option<TextSettings>,
}

/// A font and a colour.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextSettings(FontId, [u8; 3]);

impl Edit {
    pub fn between(old: &Occupant, new: &Occupant, metrics: &Metrics) -> Option<Self> {
        let family = metrics.model().family;
        let (changed, bytes, punctuation, text_settings) = match (&old.item.shape, &new.item.shape)
        {
            (Shape::Text(old), Shape::Text(new)) => {
                let changed = old.text != new.text;
                match family {
                    Family::UniTfts => (changed, CHANGE_STRING + new.text.chars().count(), 3, None),
                    _ => (
                        changed,
                        overwrite(old, new, metrics),
                        0,
                        Some(TextSettings::of(new)),
                    ),
                }
            }
            _ => {
                let value = level(&new.item)?;
                let (bytes, punctuation) = match family {
                    Family::UniTfts => (SET_VALUE + value.to_string().len(), 1),
                    // It has no bar graphs.
                    Family::Elabel => (fill(family), 0),
                    _ => (SET_BAR, 0),
                };
                (level(&old.item) != Some(value), bytes, punctuation, None)
            }
        };
        Some(Self {
            place: new.place,
            changed,
            bytes,
            punctuation,
            text_settings,
        })
    }
}

impl TextSettings {
    fn of(text: &Text) -> Self {
        let Color { r, g, b, .. } = text.color;
        Self(text.font, [r, g, b])
    }

    fn is_light(self) -> bool {
        self.1.into_iter().map(u32::from).sum::<u32>() > 3 * 127
    }

    /// Takes up `wanted`, and tells how many bytes that costs. The first settings are free.
    pub fn change(held: &mut Option<Self>, wanted: Option<Self>, family: Family) -> usize {
        let Some((old, new)) = wanted.and_then(|new| Some((held.replace(new)?, new))) else {
            return 0;
        };
        let font = if old.0 == new.0 { 0 } else { ESC_CODE + 1 };
        let colors = match family {
            Family::UniTfts => 0,
            _ if has_colors(family) => usize::from(old.1 != new.1) * (ESC_CODE + 2),
            _ if old.is_light() != new.is_light() => ESC_CODE + 1,
            _ => 0,
        };
        font + colors
    }
}

/// The bytes of a position on an ESC panel.
fn position(family: Family) -> usize {
    match family {
        Family::Kit | Family::Edip320 | Family::EdipTft => 4,
        _ => 2,
    }
}

fn has_colors(family: Family) -> bool {
    matches!(family, Family::Elabel | Family::Kit | Family::EdipTft)
}

/// The bytes of a filled rectangle, with its colour where there are colours.
fn fill(family: Family) -> usize {
    ESC_CODE + 2 * position(family) + usize::from(has_colors(family))
}

/// Text that erases as it draws. What a longer text leaves goes under spaces or a fill.
fn overwrite(old: &Text, new: &Text, metrics: &Metrics) -> usize {
    let family = metrics.model().family;
    let spare = metrics.width(new.font, &old.text) - metrics.width(new.font, &new.text);
    let space = metrics.advance(new.font, ' ').max(1);
    let spaces = (spare.max(0) as usize).div_ceil(space.into());
    ESC_CODE + position(family) + new.text.chars().count() + 1 + spaces.min(fill(family))
}

/// The number that a person sends for a bar or gauge: whole values as they are, counted from the
/// bottom of the range, unless it has more of them than pixels.
fn level(item: &Item) -> Option<i32> {
    let (value, span, pixels) = match &item.shape {
        Shape::Bar(bar) => {
            let pixels = match bar.direction {
                Direction::Right => item.rect.width,
                Direction::Up => item.rect.height,
            };
            (bar.value - bar.min, bar.max - bar.min, f64::from(pixels))
        }
        Shape::Gauge(gauge) => {
            let arc = 0.75 * std::f64::consts::PI * f64::from(item.rect.width);
            (gauge.value - gauge.min, gauge.max - gauge.min, arc)
        }
        _ => return None,
    };
    // A short range, such as 0 to 5 bar, is sent in tenths or hundredths.
    let mut steps = span;
    while steps * 10.0 <= pixels && steps > 0.0 {
        steps *= 10.0;
    }
    Some((value / span * steps.min(pixels)).round() as i32)
}
