//! Strings, their markup and the terminal.

use fascia_panel::Model;
use fascia_sim::{FaultKind, GlyphWidths, Quirks, Simulator};

use crate::common::*;

/// The left, top, right and bottom of what is drawn.
#[track_caller]
fn extent(panel: &Simulator) -> [u32; 4] {
    assert_eq!(panel.faults(), []);
    let found = panel
        .picture()
        .difference(&drawn(panel.model().name, "").picture())
        .unwrap();
    [found.left, found.top, found.right, found.bottom]
}

/// Checks the cells that a string covers, by drawing it in inverse.
#[track_caller]
fn check(commands: &str, change: impl FnOnce(&mut Quirks), expected: [u32; 4]) {
    assert_eq!(
        extent(&drawn_with(
            "plugl128",
            change,
            format!("#ZV5,#ZF2,{commands}\r")
        )),
        expected
    );
}

#[test]
fn strings_are_aligned_zoomed_and_turned() {
    check("#ZL10,20,ab", |_| {}, [10, 20, 21, 27]);
    check("#ZC20,0,ab", |_| {}, [14, 0, 25, 7]);
    check("#ZR127,0,ab", |_| {}, [116, 0, 127, 7]);
    check(
        "#ZR127,0,ab",
        |quirks| quirks.esc.text_ends_before_anchor = true,
        [115, 0, 126, 7],
    );
    check("#ZZ2,3,#ZY2,#ZL0,0,a|bc", |_| {}, [0, 0, 23, 49]);
    check("#ZW1,#ZL10,20,ab", |_| {}, [10, 9, 17, 20]);
    check("#ZF4,#ZJ9,#ZL0,0, ", |_| {}, [0, 0, 8, 11]);
}

#[test]
fn only_proportional_glyphs_change_their_widths() {
    for (widths, right) in [
        (GlyphWidths::AsEstimated, 11),
        (GlyphWidths::Wider, 13),
        (GlyphWidths::Narrower, 9),
    ] {
        check(
            "#ZF4,#ZL0,0,HH",
            |quirks| quirks.glyph_widths = widths,
            [0, 0, right, 11],
        );
        check(
            "#ZL0,0,HH",
            |quirks| quirks.glyph_widths = widths,
            [0, 0, 11, 7],
        );
    }
    let scrambled = drawn_with(
        "edip128",
        |quirks| quirks.other_glyph_shapes = true,
        "#ZL0,0,H\r",
    );
    assert_ne!(
        scrambled.picture(),
        drawn("edip128", "#ZL0,0,H\r").picture()
    );
}

#[test]
fn markup_takes_no_room_and_escapes_do() {
    check("#ZL0,0,~a~@b@&c&", |_| {}, [0, 0, 17, 7]);
    check(r"#ZL0,0,\|\~\@\\\&#", |_| {}, [0, 0, 35, 7]);
    check(
        r"#ZL0,0,\&\&",
        |quirks| quirks.esc.ampersand_cannot_be_escaped = true,
        [0, 0, 11, 7],
    );
    let faulty =
        |text| ESC_MODELS.map(|name| !drawn(name, format!("#ZL0,0,{text}\r")).faults().is_empty());
    assert_eq!(faulty("a&b"), [true, true, true, false, false]);
    assert_eq!(faulty("a@b"), [true, true, true, false, true]);
    assert_eq!(faulty(r"\2"), [true, true, true, true, false]);
    assert_eq!(
        drawn("kit320f", "#ZL0,0,\\H\\2 \r").picture().pixel(0, 0),
        [255, 0, 0]
    );
}

#[test]
fn every_character_of_the_model_table_has_ink_and_no_other_code_passes() {
    for name in ["edip128", "kit320f"] {
        let mut panel = drawn(name, "");
        for font in Model::find(name).unwrap().fonts() {
            let characters = ('!'..'\u{2400}').filter(|character| !"|~@&\\".contains(*character));
            for (character, code) in
                characters.filter_map(|character| Some((character, (font.encode)(character)?)))
            {
                let select = format!("#RL0,0,40,60,#ZF{},#ZL0,0,", font.number);
                panel.write_raw(&[select.as_bytes(), &[code as u8, b'\r']].concat());
                let cell = panel.picture().crop(
                    0,
                    0,
                    (font.advance)(character).into(),
                    font.height.into(),
                );
                assert!(cell.rgb().contains(&0), "{character} in {}", font.name);
            }
        }
        assert_eq!(panel.faults(), []);
    }
    for text in [
        &b"#ZF1,#ZL0,0,\xF8\r"[..],
        b"#ZF4,#ZL0,0,\x9E\r",
        b"#ZF7,#ZL0,0, \r",
    ] {
        assert_eq!(kinds(&mut drawn("edip128", text)), [FaultKind::Missing]);
    }
}

#[test]
fn the_terminal_lies_over_the_graphics_and_scrolls() {
    let text = drawn("edip128", "#ZL0,48,a#\r#ZL8,56,b\r").picture();
    let mut panel = panel("edip128");
    shows(&panel, "########.");
    panel.write_raw(b"#TC0,#TP1,8,a##\r\n b#DL");
    assert_eq!(panel.picture(), text);
    panel.write_raw(b"#TA");
    assert_eq!(panel.picture(), drawn("edip128", "").picture());
}

#[test]
fn a_kits_terminal_draws_among_the_graphics() {
    let mut panel = panel("kit320f");
    panel.write_raw(b"#TC0,");
    let blank = panel.picture();
    panel.write_raw(b"abc");
    assert_ne!(panel.picture(), blank);
    panel.write_raw(b"#DL");
    assert_eq!(panel.picture(), blank);
}

#[test]
fn the_spaces_of_geneva_and_chicago_have_six_dots_until_they_are_set() {
    check("#ZF4,#ZL0,0, ", |_| {}, [0, 0, 5, 11]);
    check("#ZF5,#ZL0,0, ", |_| {}, [0, 0, 5, 15]);
    check("#ZF5,#ZJ4,#ZL0,0, ", |_| {}, [0, 0, 3, 15]);
}

#[test]
fn the_terminal_font_has_signs_below_the_space() {
    let codes = (1..0x20).filter(|code| ![b'\n', b'\r'].contains(code));
    for code in codes {
        let mut command = b"\x1BZF\0\x1BZL\0\0".to_vec();
        command.extend([code, 0]);
        let [.., right, bottom] = extent(&drawn("plugl128", command));
        assert!(right < 8 && bottom < 8, "{code}");
    }
    shows(
        &drawn("plugl128", b"\x1BZF\0\x1BZL\0\0\x1C\0"),
        "..##.... .####... ######..",
    );
}
