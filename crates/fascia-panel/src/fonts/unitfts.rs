//! The fonts of the uniTFTs.
//!
//! The manual names neither their characters nor their widths. So a font is trusted with no more
//! than its name promises, and the advances are those of DejaVu Sans Condensed, whose proportions
//! are close to the Arial of the manual's figures.

use crate::Font;

pub(super) static UNITFTS: &[Font] = &[
    mono::<6>("mono_6x8", 8),
    mono::<8>("mono_8x16", 16),
    sans::<10>("ascii_10", ascii),
    sans::<14>("ascii_14", ascii),
    sans::<16>("unicode_16", latin1),
    sans::<20>("unicode_20", latin1),
    sans::<26>("unicode_26", latin1),
    sans::<32>("unicode_32", latin1),
];

const fn mono<const WIDTH: u16>(name: &'static str, height: u16) -> Font {
    Font {
        name,
        number: 0,
        height,
        ascent: height * 3 / 4,
        cell: Some(WIDTH),
        encode: ascii,
        advance: |_| WIDTH,
    }
}

const fn sans<const HEIGHT: u16>(name: &'static str, encode: fn(char) -> Option<u16>) -> Font {
    Font {
        name,
        number: 0,
        height: HEIGHT,
        ascent: (HEIGHT * 4 + 1) / 5,
        cell: None,
        encode,
        advance: advance::<HEIGHT>,
    }
}

fn ascii(character: char) -> Option<u16> {
    matches!(character, ' '..='~').then_some(character as u16)
}

/// Latin-1 without the no-break space and the soft hyphen, which fonts often leave out.
fn latin1(character: char) -> Option<u16> {
    matches!(character, ' '..='~' | '¡'..='¬' | '®'..='ÿ').then_some(character as u16)
}

fn advance<const HEIGHT: u16>(character: char) -> u16 {
    let share = match character {
        ' '..='~' => ASCII_ADVANCES[character as usize - 0x20],
        '\u{a0}'..='ÿ' => LATIN1_ADVANCES[character as usize - 0xA0],
        _ => ASCII_ADVANCES[usize::from(b'n' - 0x20)],
    };
    (u16::from(share) * HEIGHT + 144) / 256
}

/// Advances from U+0020, in 256ths of the line height.
#[rustfmt::skip]
const ASCII_ADVANCES: [u8; 95] = [
    63, 79, 91, 166, 126, 188, 154, 54, 77, 77, 99, 166, 63, 71, 63, 67,
    126, 126, 126, 126, 126, 126, 126, 126, 126, 126, 67, 67, 166, 166, 166, 105,
    198, 135, 136, 138, 152, 125, 114, 153, 149, 58, 58, 130, 110, 171, 148, 156,
    119, 156, 137, 126, 121, 145, 135, 196, 136, 121, 136, 77, 67, 77, 166, 99,
    99, 121, 126, 109, 126, 122, 70, 126, 125, 55, 55, 115, 55, 193, 125, 121,
    126, 126, 81, 103, 78, 125, 117, 162, 117, 117, 104, 126, 67, 126, 166,
];

/// Advances from U+00A0, in 256ths of the line height.
#[rustfmt::skip]
const LATIN1_ADVANCES: [u8; 96] = [
    63, 79, 126, 126, 126, 126, 67, 99, 99, 198, 93, 121, 166, 71, 198, 99,
    99, 166, 79, 79, 99, 126, 126, 63, 99, 79, 93, 121, 192, 192, 192, 105,
    135, 135, 135, 135, 135, 135, 193, 138, 125, 125, 125, 125, 58, 58, 58, 58,
    153, 148, 156, 156, 156, 156, 156, 166, 156, 145, 145, 145, 145, 121, 120, 125,
    121, 121, 121, 121, 121, 121, 194, 109, 122, 122, 122, 122, 55, 55, 55, 55,
    121, 125, 121, 121, 121, 121, 121, 166, 121, 125, 125, 125, 125, 117, 126, 117,
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_unicode_fonts_go_beyond_ascii() {
        for font in UNITFTS {
            assert!(font.has('~') && !font.has('\n') && !font.has('€'));
            let expected = font.name.starts_with("unicode").then_some(0xB0);
            assert_eq!((font.encode)('°'), expected, "{}", font.name);
        }
    }

    #[test]
    fn figures_share_one_width_and_no_glyph_is_empty() {
        for font in UNITFTS {
            assert!(('0'..='9').all(|figure| (font.advance)(figure) == (font.advance)('0')));
            assert!((' '..='ÿ').all(|character| (font.advance)(character) >= 2));
        }
    }
}
