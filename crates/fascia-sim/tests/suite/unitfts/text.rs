//! Texts, formats and the terminal.

use fascia_sim::{Escapes, GlyphWidths, Rounding};

use super::*;
use crate::common::milliseconds;

fn formatted(change: fn(&mut Quirks), format: &str) -> String {
    text_of(&mut run_with(change, &format!("#SFP1,1,0,0,7,{format}")), 1)
}

#[test]
fn formats_follow_c_and_the_manual() {
    for (format, expected) in [
        ("'Formatstring %d';42", "Formatstring 42"),
        ("'%o %x %X %c';421,122,122,97", "645 7a 7A a"),
        (
            "'%.2f %.4e %G';299.57,299.57,299.57",
            "299.57 2.9957e+2 299.57",
        ),
        (
            "'%5d/%-5d/%05d/%+d/% d/%.3d';1,2,-3,4,5,6",
            "    1/2    /-0003/+4/ 5/006",
        ),
        ("'%#x %#o %#.0f %x';255,8,3,-1", "0xff 010 3. ffffffff"),
        ("'%*.*f%%';7,1,2.25", "    2.2%"),
        ("'%f %.0f %.1f';1,2.5,-0.01", "1.000000 2 -0.0"),
        ("'%.1f';16777217", "16777216.0"),
        ("'%g %g';1000000,0.5", "1e+6 0.5"),
        ("'[%d]';1,2,3", "[1][2][3]"),
        ("'%.1f %d';(7/2),(7/2)", "3.5 3"),
    ] {
        assert_eq!(formatted(|_| {}, format), expected);
    }
    for format in ["'%s';1", "'100%';", "'%d %d';1", "'%d';1.5,2,'x'"] {
        refused(&format!("#SFP1,1,0,0,7,{format}"), FaultKind::Argument);
    }
}

#[test]
fn formats_under_other_readings() {
    assert_eq!(
        formatted(|q| q.rounding = Rounding::HalfUp, "'%.1f';2.25"),
        "2.3"
    );
    assert_eq!(
        formatted(|q| q.rounding = Rounding::Truncate, "'%.1f';2.29"),
        "2.2"
    );
    assert_eq!(
        formatted(|q| q.format_integers_are_short = true, "'%d';40000"),
        "-25536"
    );
    let divided = formatted(
        |q| q.float_formats_divide_integers = true,
        "'%.1f %.1f';(7/2),(7/2.0)",
    );
    assert_eq!(divided, "3.0 3.5");
}

#[test]
fn a_changed_text_keeps_its_anchor() {
    same(
        "#SSP1,2,200,50,9'a' #SSC1'longer'",
        "#SSP1,2,200,50,9'longer'",
    );
    same(
        "#SFP1,2,99,50,5'%d V';1 #SFC1,250",
        "#SSP1,2,99,50,5'250 V'",
    );
    same("#SSP1,2,99,50,5'' #SFF1'%d V';7", "#SSP1,2,99,50,5'7 V'");
}

#[test]
fn a_text_updates_only_when_its_trigger_changes() {
    let mut panel = run("#SAP1,1,0,0,7'%d %d';(R0),(R1)");
    for (commands, expected) in [
        ("#VRI1,5", "0 0"),
        ("#VRI0,1", "1 5"),
        ("#SAC1,(R2) #VRI0,2", "1 5"),
        ("#VRI2,1", "2 5"),
        ("#SSC1'fixed' #VRI2,2", "fixed"),
        ("#SAF1'%.1f';(R0/4) #VRI0,6", "1.5"),
    ] {
        send(&mut panel, commands);
        assert_eq!(text_of(&mut panel, 1), expected, "{commands}");
    }
}

#[test]
fn self_updating_texts_under_other_readings() {
    let commands = "#SAP1,1,0,0,7'%d';(R0) #SSC1'x' #VRI0,4";
    let mut panel = run_with(|q| q.changed_texts_keep_calculating = true, commands);
    assert_eq!(text_of(&mut panel, 1), "4");
    let commands = "#SAP1,1,0,0,7'%d';(R0) #VRI0,4";
    let mut panel = run_with(|q| q.calculations_wait_for_refresh = true, commands);
    assert_eq!(text_of(&mut panel, 1), "0");
    panel.advance(milliseconds(30));
    assert_eq!(text_of(&mut panel, 1), "4");
}

#[test]
fn a_bar_breaks_the_line_unless_it_is_escaped() {
    same(
        "#CTA1,2 #SSP1,1,0,0,7'abc|d'",
        "#SSP1,1,0,16,7'abc' #SSP2,1,16,0,7'd'",
    );
    let height = |escapes, text: &str| {
        let commands = format!("#SSP1,1,0,0,7,{text}");
        ask(&mut run_with(|q| q.escapes = escapes, &commands), "objH(1)")
    };
    let all = [Escapes::Backslash, Escapes::Codes, Escapes::None];
    assert_eq!(all.map(|escapes| height(escapes, r"'a\|b'")), [16, 32, 32]);
    assert_eq!(
        all.map(|escapes| height(escapes, "'a'124'b'")),
        [32, 16, 32]
    );
}

#[test]
fn the_box_of_a_text() {
    let mut panel = run("#CTG1,50,25 #SSP1,1,10,100,11'ab|c'");
    assert_eq!(ask(&mut panel, "objW(1)*100+objH(1)"), 2440);
    assert_eq!(extent(&run("#SSP1,2,10,100,17'H'"))[1], 100);
    let width = |widths| {
        let mut panel = panel_with("unitfts028", |o| o.quirks.glyph_widths = widths);
        send(&mut panel, &format!("{STYLES} #SSP1,2,0,0,7'four'"));
        ask(&mut panel, "objW(1)")
    };
    assert_eq!(
        width(GlyphWidths::Wider),
        width(GlyphWidths::AsEstimated) + 4
    );
}

#[test]
fn every_glyph_has_ink_close_to_its_box() {
    for font in run("").model().fonts() {
        let letters = ('!'..='ÿ').filter(|&letter| font.has(letter));
        for letter in letters.filter(|&letter| letter != '|').step_by(7) {
            let (name, code) = (font.name, letter as u32);
            let panel = run(&format!("#CTF1<I:{name}.epf> #SSP1,1,50,50,7,{code}"));
            let [left, bottom, right, top] = extent(&panel);
            let (width, height) = (u32::from((font.advance)(letter)), u32::from(font.height));
            // The stand-in glyphs are DejaVu's, which overhang their advance in the large fonts.
            assert!(
                (47..=right).contains(&left) && right < 53 + width,
                "{name} {letter}"
            );
            assert!(bottom >= 49 && top <= 50 + height, "{name} {letter}");
        }
    }
}

#[test]
fn the_terminal_scrolls_and_lies_on_top() {
    let window = "#YDO1 #YDW10,20,7,3,2";
    same(
        &format!("{window} #YPA'a',13,10,'bcde'"),
        "#SSP1,1,10,20,7'bcd|e'",
    );
    same(
        &format!("{window} #YPA'old',12 #YCP2,2 #YPF'%d';7"),
        "#SSP1,1,18,20,7'7'",
    );
    let covered = format!("{window} #YDC0,100,$FF,100 #GRR1,1,0,0,7,99");
    assert_eq!(at(&run(&covered), 10, 20), BLUE);
    assert_eq!(at(&run(&format!("{covered} #YDL0")), 10, 20), RED);
    assert_eq!(at(&run(&format!("{covered} #YDO0")), 10, 20), RED);
}
