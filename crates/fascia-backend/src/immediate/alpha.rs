//! Tells a picture that fades from one that only has smooth edges.

use fascia_display::Picture;

/// Neighbours whose alphas differ by no more than this lie on a slope, not on an edge.
const GENTLE: u8 = 32;

/// A picture fades if at least one in so many of its visible pixels lies on a translucent slope.
const RAREST: usize = 16;

/// What a picture's alpha stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Alpha {
    /// The outline of a shape whose inside has this alpha. With few colours, a crisp edge looks
    /// best.
    Outline(u8),
    /// A fade or a shadow, which has to be mixed with what lies beneath.
    Fade,
}

impl Alpha {
    pub fn of(picture: &Picture) -> Self {
        let (pixels, width) = (picture.colors(), usize::from(picture.width()));
        if pixels.clone().all(|pixel| matches!(pixel.a, 0 | u8::MAX)) {
            return Self::Outline(u8::MAX);
        }
        let peak = pixels.clone().map(|pixel| pixel.a).max().unwrap_or(0);
        let (mut visible, mut level, mut sloping) = (0, 0, 0);
        for (index, pixel) in pixels.enumerate().filter(|(_, pixel)| pixel.a > 0) {
            let column = index % width;
            let neighbours = [
                (column > 0).then(|| index - 1),
                (column + 1 < width).then_some(index + 1),
                index.checked_sub(width),
                Some(index + width),
            ];
            let mut neighbours = neighbours
                .into_iter()
                .filter_map(|other| other.filter(|&other| other < picture.len()))
                .map(|other| picture.at(other));
            visible += 1;
            if neighbours.all(|other| other.a > 0 && other.a.abs_diff(pixel.a) <= GENTLE) {
                match pixel.a >= peak - peak / 8 {
                    true => level += 1,
                    false => sloping += 1,
                }
            }
        }
        match level {
            _ if sloping * RAREST >= visible => Self::Fade,
            // Strokes so thin that they are all edge.
            0 => Self::Outline(u8::MAX),
            _ => Self::Outline(peak),
        }
    }
}
