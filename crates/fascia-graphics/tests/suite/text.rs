use fascia_display::{Color, Picture, Point};
use fascia_graphics::{
    Error, FontFamily, FontSpec, SizedFont, TextPaint, Typeface, pieces, unicode,
};

const FIXED: &[u8] = include_bytes!("../../fonts/fixed.otb");
const WOFF: &[u8] = include_bytes!("../fixtures/serif.woff");
const WOFF2: &[u8] = include_bytes!("../fixtures/serif.woff2");
/// An L, and the three forms of the Arabic letter beh, which are 1, 2 and 3 pixels wide.
const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 3 4 0 -1\nCHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n\
    STARTCHAR L\nENCODING 76\nDWIDTH 4 0\nBBX 3 3 0 0\nBITMAP\n80\n80\nE0\nENDCHAR\n\
    STARTCHAR alone\nENCODING 1576\nDWIDTH 1 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\n\
    STARTCHAR final\nENCODING 65168\nDWIDTH 2 0\nBBX 2 1 0 1\nBITMAP\nC0\nENDCHAR\n\
    STARTCHAR initial\nENCODING 65169\nDWIDTH 3 0\nBBX 3 1 0 0\nBITMAP\nE0\nENDCHAR\nENDFONT\n";

fn file(bytes: &[u8]) -> FontFamily {
    FontFamily::File(Typeface::decode(bytes.into()).unwrap())
}

fn pen(family: FontFamily, size: u16) -> SizedFont {
    SizedFont::new(&FontSpec {
        family,
        size,
        crisp: true,
        ..FontSpec::default()
    })
}

fn draw(pen: &SizedFont, text: &str, ink: TextPaint) -> Vec<(Point, Picture)> {
    pen.draw(&pen.shape(text, unicode::is_right_to_left(text)), ink)
}

/// The rows of a word, with spaces between them.
fn rows(pen: &SizedFont, text: &str) -> String {
    let (_, picture) = &draw(pen, text, TextPaint::Crisp(Color::WHITE))[0];
    let row = |row: &[Color]| {
        String::from_iter(row.iter().map(|pixel| if pixel.a > 0 { '#' } else { '.' }))
    };
    Vec::from_iter(
        Vec::from_iter(picture.colors())
            .chunks(picture.width().into())
            .map(row),
    )
    .join(" ")
}

#[test]
fn widths_come_from_the_font_with_its_kerning() {
    // DejaVu's line is 2,384 units, so at 149 pixels a pixel is 16 units.
    let sans = pen(FontFamily::Sans, 149);
    let widths = ["A", "V", "0", "AV"].map(|text| sans.shape(text, false).advance);
    assert_eq!(
        (sans.line().ascent, widths),
        (119, [88, 88, 81, 88 + 88 - 8])
    );
    assert_eq!(
        pen(FontFamily::Mono, 149).shape("AVi", false).advance,
        3 * 77
    );
}

#[test]
fn figures_and_words_are_pieces_of_their_own() {
    assert_eq!(
        Vec::from_iter(pieces("Now 21.5 °C")),
        ["Now", " ", "2", "1", ".", "5", " ", "°C"]
    );
}

#[test]
fn crisp_text_has_one_colour_and_blended_text_fits_four_bits() {
    let colors = |ink| {
        let (_, picture) = &draw(&pen(FontFamily::Sans, 30), "Жar", ink)[0];
        std::collections::BTreeSet::from_iter(picture.colors().filter(|color| color.a > 0))
    };
    assert_eq!(
        Vec::from_iter(colors(TextPaint::Crisp(Color::WHITE))),
        [Color::WHITE]
    );
    let blended = colors(TextPaint::Blended(Color::WHITE, Color::BLACK));
    assert!((8..=15).contains(&blended.len()) && blended.iter().all(|color| color.a == 255));
}

#[test]
fn a_missing_glyph_comes_from_the_bundled_face_or_is_a_question_mark() {
    let pen = pen(file(dejavu::serif::regular()), 20);
    assert!(pen.has('☃') && !pen.has('語'));
    assert_eq!(rows(&pen, "語"), rows(&pen, "?"));
}

#[test]
fn arabic_joins_and_runs_from_the_right() {
    // The same word in presentation forms, from the left.
    let pen = pen(FontFamily::Sans, 32);
    let forms = pen.shape("\u{fe8e}\u{fe92}\u{fea3}\u{feae}\u{fee3}", false);
    let ink = TextPaint::Crisp(Color::WHITE);
    assert_eq!(draw(&pen, "مرحبا", ink), pen.draw(&forms, ink));
    assert_eq!(
        rows(&self::pen(file(BDF.as_bytes()), 4), "بب"),
        "##... ..###"
    );
}

#[test]
fn a_number_keeps_its_order_and_its_sign_in_hebrew() {
    let line = "חום -18.5 או 1 234 (א)";
    let runs = unicode::visual_runs(line, unicode::is_right_to_left(line));
    assert_eq!(
        Vec::from_iter(
            runs.into_iter()
                .map(|(range, from_right)| (&line[range], from_right))
        ),
        [
            (" (א)", true),
            ("1 234", false),
            (" או ", true),
            ("-18.5", false),
            ("חום ", true)
        ]
    );
}

#[test]
fn bitmap_fonts_show_their_own_pixels_at_whole_multiples() {
    let bdf = |size| pen(file(BDF.as_bytes()), size);
    assert_eq!(rows(&bdf(2), "LL"), "#...#.. #...#.. ###.###");
    assert_eq!((bdf(7).line().height(), bdf(9).line().height()), (4, 8));
    assert_eq!(
        rows(&bdf(9), "L"),
        "##.... ##.... ##.... ##.... ###### ######"
    );
    assert_eq!(rows(&pen(file(FIXED), 6), "H"), "#.# #.# ### #.# #.#");
    assert_eq!(
        rows(&pen(file(FIXED), 12), "T"),
        "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#.."
    );
}

#[test]
fn small_text_is_made_of_bitmaps_that_keep_within_their_line() {
    assert_eq!(
        rows(&pen(FontFamily::Sans, 8), "Г"),
        "##### #.... #.... #.... #.... #.... #...."
    );
    for size in [6, 8, 12, 16] {
        let pen = pen(FontFamily::Sans, size);
        for letter in ('А'..='я').chain('α'..='ω').chain("ЁёΆάŁźŞğ".chars()) {
            let (at, picture) = &draw(&pen, &letter.to_string(), TextPaint::Crisp(Color::WHITE))[0];
            let line = pen.line();
            assert!(
                -at.y <= line.ascent && at.y + i32::from(picture.height()) <= line.descent,
                "{letter} at {size}"
            );
        }
    }
}

#[test]
fn bold_has_more_ink_in_every_kind_of_font() {
    let families = [FontFamily::Sans, FontFamily::Mono, file(WOFF), file(FIXED)];
    for (family, size) in families
        .iter()
        .flat_map(|family| [8, 12, 16, 40].map(|size| (family, size)))
    {
        let [regular, bold] = [false, true].map(|bold| {
            let style = FontSpec {
                family: family.clone(),
                size,
                bold,
                crisp: true,
                ..FontSpec::default()
            };
            rows(&SizedFont::new(&style), "Wof").matches('#').count()
        });
        assert!(bold * 10 > regular * 12, "{size}: {regular} and {bold}");
    }
}

#[test]
fn woff_and_woff2_draw_as_the_font_that_they_hold() {
    let [plain, woff, woff2] =
        [dejavu::serif::regular(), WOFF, WOFF2].map(|bytes| rows(&pen(file(bytes), 40), "Wof"));
    assert!(plain == woff && plain == woff2);
}

#[test]
fn other_files_and_half_a_font_are_refused() {
    let refusal = |bytes: &[u8]| Typeface::decode(bytes.into()).err();
    assert_eq!(refusal(b"<html>"), Some(Error::NotAFont));
    for font in [dejavu::serif::regular(), WOFF, WOFF2, FIXED, BDF.as_bytes()] {
        assert!(matches!(
            refusal(&font[..font.len() / 2]),
            Some(Error::Damaged(_))
        ));
    }
    assert_eq!(
        refusal(BDF.replace("ISO10646", "KOI8").as_bytes()),
        Some(Error::Encoding("KOI8-1".into()))
    );
}

#[test]
fn damaged_fonts_are_refused_or_draw_within_bounds() {
    for mut random in crate::seeds(300) {
        let reach = [400, 30_000, usize::MAX][random.usize(..3)];
        let font =
            [dejavu::serif::regular(), WOFF, WOFF2, FIXED, BDF.as_bytes()][random.usize(..5)];
        if let Ok(typeface) = Typeface::decode(crate::damaged(font, reach, &mut random).into()) {
            let pen = pen(FontFamily::File(typeface), 12);
            let line = pen.line().height().max(12) as u16;
            for (_, picture) in draw(&pen, "LVé", TextPaint::Crisp(Color::WHITE)) {
                assert!(picture.height() <= 6 * line && picture.width() <= 30 * line);
            }
        }
    }
}
