//! Each reading that the manuals leave open can be told from the other by a probe.

use fascia_sim::EscQuirks;

use crate::common::*;

/// The probe gives another picture or other replies, a finger's included, under the other reading.
#[track_caller]
fn check(name: &str, field: fn(&mut EscQuirks) -> &mut bool, probe: impl AsRef<[u8]>) {
    let [usual, other] = [false, true].map(|reading| {
        let mut panel = drawn_with(name, |quirks| *field(&mut quirks.esc) = reading, &probe);
        panel.press(5, 5);
        panel.drag(50, 50);
        panel.release();
        assert_eq!(panel.faults(), []);
        (panel.picture(), panel.read_raw())
    });
    assert_ne!(usual, other);
}

#[test]
fn text_and_pictures() {
    check(
        "edip128",
        |esc| &mut esc.shorter_lines,
        "#ZF4,#ZV5,#ZL0,0, \r",
    );
    check(
        "edip128",
        |esc| &mut esc.drops_clipped_glyphs,
        "#ZL124,0,H\r",
    );
    check(
        "kit320f",
        |esc| &mut esc.text_spares_last_column,
        "#DS#ZL0,0, \r",
    );
    check(
        "edip128",
        |esc| &mut esc.paste_is_transparent,
        "#CS0,0,3,3,#DS#CR",
    );
    check(
        "edip128",
        |esc| &mut esc.sent_pictures_ignore_zoom,
        b"#UZ2,2,#UL0,0,\x01\x01\x80",
    );
    check(
        "elabel20",
        |esc| &mut esc.elabel_usual_on_off,
        "#DF1,#DA#DU",
    );
}

#[test]
fn bar_graphs() {
    let bar = |rest: &str| format!("#BR1,0,0,23,9,0,100,1,1,#BA1,48,{rest}");
    check("edip128", |esc| &mut esc.bars_round_down, bar(""));
    check("edip128", |esc| &mut esc.bars_touch_frame, bar(""));
    check(
        "edip128",
        |esc| &mut esc.bars_redraw_whole,
        bar("#DL#BA1,90,"),
    );
    check(
        "edip128",
        |esc| &mut esc.redefining_erases_bar,
        bar("#BR1,0,20,9,29,0,9,0,1,"),
    );
}

#[test]
fn touch_areas() {
    check(
        "edip128",
        |esc| &mut esc.oldest_area_wins,
        "#AH0,0,9,9,#AT0,0,19,19,1,0,C\r",
    );
    check(
        "edip128",
        |esc| &mut esc.release_outside_is_lost,
        "#AH0,0,9,9,",
    );
    check(
        "edip128",
        |esc| &mut esc.clear_deletes_touch_areas,
        "#AH0,0,9,9,#DL",
    );
    check(
        "edip128",
        |esc| &mut esc.frameless_keys_erase,
        "#DS#AE0,#AT20,0,29,9,1,0,C\r",
    );
}

#[test]
fn spaces() {
    check(
        "kit320f",
        |esc| &mut esc.wide_kit_spaces,
        "#ZF17,#ZL0,0, H\r",
    );
    check(
        "edip128",
        |esc| &mut esc.cells_ignore_space_width,
        "#ZJ3,#ZL0,0, H\r",
    );
    check(
        "edip128",
        |esc| &mut esc.labels_follow_space_width,
        "#ZJ3,#AT60,0,120,19,1,0,CA B\r",
    );
}

#[test]
fn turns_and_projects() {
    check(
        "edip128",
        |esc| &mut esc.turns_anticlockwise,
        "#RS0,0,3,3,#DO1,",
    );
    check("edip128", |esc| &mut esc.other_project, "#SJ");
    check(
        "edip128",
        |esc| &mut esc.stored_macros,
        "#AT0,0,19,19,1,0,C\r",
    );
}

#[test]
fn the_inputs_run_stored_macros_until_they_are_stopped() {
    for (name, commands, draws, reports) in [
        ("edip128", "", true, false),
        ("edip128", "#YA0,", false, false),
        ("kit320f", "#ML80,0,255,", true, false),
        ("kit320f", "#ML80,0,255,#ML66,1,16,", false, true),
        ("kit320f", "#ML65,0,255,#MU66,1,16,", true, false),
    ] {
        let mut panel = drawn_with(name, |quirks| quirks.esc.stored_macros = true, commands);
        let before = panel.picture();
        [true, false]
            .into_iter()
            .for_each(|high| panel.set_input(2, high));
        let seen = (panel.picture() != before, !panel.read_raw().is_empty());
        assert_eq!(seen, (draws, reports), "{name}: {commands}");
    }
}

#[test]
fn an_inhibited_macro_may_still_swallow_its_report() {
    let silent = |quirks: &mut fascia_sim::Quirks| {
        (
            quirks.esc.stored_macros,
            quirks.esc.inhibited_macros_stay_silent,
        ) = (true, true);
    };
    let mut panel = drawn_with("kit320f", silent, "#ML65,0,255,");
    let before = panel.picture();
    [true, false]
        .into_iter()
        .for_each(|high| panel.set_input(2, high));
    assert_eq!((panel.picture(), panel.read_raw()), (before, Vec::new()));
}
