//! Lines, areas, pictures, bar graphs and colours.

use crate::common::*;

#[track_caller]
fn check(name: &str, commands: impl AsRef<[u8]>, expected: &str) {
    shows(&drawn(name, commands), expected);
}

#[test]
fn lines_and_points() {
    check("edip128", "#GR3,2,0,0,", "####. #..#. ####. .....");
    check("edip128", "#GP0,0,#GW2,2,#GW4,2,", "#..... .#.... ..###.");
    check("edip128", "#GZ2,2,#GV3,#GD0,0,2,0,", "####. ####. .....");
    check("edip128", "#DS#GV2,#GP1,0,", "#.#");
    shows(
        &drawn_with(
            "edip128",
            |quirks| quirks.esc.centred_pen = true,
            "#GZ3,1,#GP2,0,",
        ),
        ".###.",
    );
    check("edip128", "#GD0,0,2,1,", "#.. .##");
    shows(
        &drawn_with(
            "edip128",
            |quirks| quirks.esc.other_line_rounding = true,
            "#GD0,0,2,1,",
        ),
        "##. ..#",
    );
}

#[test]
fn areas_include_both_corners() {
    for name in ["edip128", "plugs102", "kit320f"] {
        check(
            name,
            "#RS0,0,3,1,#RL1,0,1,0,#RI3,1,4,2,",
            "#.##.. ###.#. ...##.",
        );
    }
    check(
        "elabel20",
        "#RF0,0,0,0,1,#RF1,0,1,0,2,#RF2,0,2,1,3,#RF0,1,2,1,0,",
        "#+-. ##+.",
    );
}

#[test]
fn patterns_set_and_boxes_replace() {
    check("edip128", "#GP3,0,#RM1,0,4,1,4,", "..###. .#.#..");
    shows(
        &drawn_with(
            "edip128",
            |quirks| quirks.esc.patterns_follow_shape = true,
            "#RM1,0,4,0,4,",
        ),
        ".#.#..",
    );
    check("edip128", "#DS#RO0,0,3,2,0,", "##### #..## #####");
    check("elabel20", "#FM2,3,#RM0,0,3,0,4,", "+-+-.");
}

#[test]
fn frames_have_the_manuals_corners() {
    check("edip128", "#RT0,0,35,35,2,", "#### #... #.## #.##");
    check("edip128", "#RT0,0,35,35,9,", "..### .#### ###.. ##...");
    check(
        "edip128",
        "#RR0,0,35,35,13,",
        ".......# .....##. ....#... ...#.... ..#..... .#...... .#...... #.......",
    );
}

#[test]
fn the_clipboard_moves_and_restores() {
    for name in ESC_MODELS {
        check(name, "#GD0,0,1,1,#CS0,0,1,1,#DL#CK3,0,#CR", "#..#. .#..#");
    }
    check(
        "kit320f",
        "#GP0,0,#CS0,0,0,0,#CN2,#CS1,0,1,0,#CR#CK0,0,#CN1,#CK2,0,",
        "..#",
    );
}

#[test]
fn a_picture_comes_back_as_a_hard_copy() {
    let picture = b"\x1BUL\x01\x00\x09\x02\xA1\x80\x1B\x00";
    let mut panel = drawn("plugl128", [&picture[..], b"#UH1,0,9,1,"].concat());
    shows(&panel, ".#.#....##. ....##.##..");
    assert_eq!(panel.read_raw(), picture);
    check("edip128", b"#UZ2,1,#UV5,#UL0,0,\x02\x01\x80", "..##.");
    check("edip128", b"#UW1,#UL0,1,\x02\x02\x80\xC0", ".#. ##. ...");
}

#[test]
fn a_kits_hard_copy_is_a_bmp_from_the_bottom_up() {
    let file = drawn("kit320f", "#RF0,239,0,239,2,#UH").read_raw();
    assert_eq!((&file[..2], file.len()), (&b"BM"[..], 77_878));
    assert_eq!(
        (&file[1078..1080], &file[54 + 8..54 + 12]),
        (&[2, 7][..], &[0, 0, 255, 0][..])
    );
}

#[test]
fn bar_graphs() {
    check(
        "edip128",
        "#BR1,0,0,3,0,0,100,0,1,#BA1,100,#BA1,40,",
        "##...",
    );
    check("edip128", "#BL1,0,0,3,0,100,0,0,1,#BA1,75,", "...#.");
    check("edip128", "#BO1,0,0,0,2,0,3,0,1,#BA1,2,", ". # # .");
    check("edip128", "#BR1,0,0,4,0,0,4,2,1,#BA1,3,", "...#.");
    check(
        "kit320f",
        "#BR1,0,0,7,4,0,2,1,1,#BA1,1,",
        "######## #......# #.##...# #......# ########",
    );
    check("edip128", "#BR1,0,0,3,0,0,4,0,1,#BA1,2,#DL#BA1,3,", "..#.");
    check("edip128", "#BR1,0,0,3,0,0,4,0,1,#BA1,2,#DL#BZ1,", "##..");
    check("edip128", "#BR1,0,0,3,0,0,4,0,1,#BA1,2,#BD1,1,", "....");
}

#[test]
fn a_kits_palette_recolours_what_is_drawn_and_solid_is_never_inverted() {
    let panel = drawn(
        "kit320f",
        "#RF0,0,0,0,9,#RF1,0,1,0,18,#RI1,0,2,0,#FP9,1,2,15,",
    );
    assert_eq!(
        [0, 1, 2].map(|x| panel.picture().pixel(x, 0)),
        [[17, 34, 255], [255, 0, 0], [0; 3]]
    );
}

#[test]
fn a_kit_can_hold_its_picture_back() {
    check("kit320f", "#DU0,#GP0,0,#DU2,#GP1,0,", "#.");
    check("kit320f", "#DU0,#GP0,0,#DU1,#GP1,0,", "##");
}

#[test]
fn rotation_swaps_the_sides() {
    let panel = drawn("edip128", "#DO1,#GP0,0,#GP63,127,");
    assert_eq!(
        (
            panel.picture().width(),
            panel.picture().height(),
            panel.hardware().rotation
        ),
        (64, 128, 90)
    );
    shows(&panel, "#.");
    check("plugl128", "#GP127,63,#DO2,", "#.");
}

#[test]
fn e_paper_changes_only_in_a_refresh() {
    let mut panel = drawn("elabel20", "#DZ0,0,#GP0,0,");
    let revision = panel.revision();
    panel.advance(milliseconds(60_000));
    shows(&panel, ".");
    assert_eq!(panel.revision(), revision);
    panel.write_raw(b"#DU");
    panel.restart();
    shows(&panel, "#.");
    panel.write_raw(b"#GP1,0,");
    assert_eq!(panel.next_event(), Some(panel.now() + milliseconds(300)));
    panel.advance(milliseconds(300));
    shows(&panel, ".#");
    assert_eq!(panel.hardware().refreshes, 2);
}

#[test]
fn blinking_follows_the_clock() {
    for name in ["edip128", "kit320f"] {
        let mut panel = drawn(name, "#GP0,0,#QI0,0,1,0,");
        shows(&panel, "#..");
        assert_eq!(panel.next_event(), Some(milliseconds(600)));
        panel.advance(milliseconds(600));
        shows(&panel, ".#.");
    }
}

/// The calls of a small Arduino sketch, each in a packet of its own.
#[test]
fn a_clients_first_screen() {
    let mut panel = panel("edip128");
    let commands: [&[u8]; 10] = [
        b"TA",
        b"DL",
        b"AL\0\x01",
        b"GD\0\0\x7F\x0F",
        b"GR\x02\x12\x3C\x22",
        b"ZF\x02",
        b"ZL\x06\x16Hi\0",
        b"AT\x46\x12\x78\x28\x07\x08CGo\0",
        b"BR\x01\x02\x30\x79\x3C\0\x64\x01\x01",
        b"BA\x01\x32",
    ];
    for command in commands {
        assert_eq!(
            exchange(&mut panel, &data(&[b"\x1B", command].concat())),
            [ACK]
        );
    }
    let picture = panel.picture();
    let dark = |(x, y)| picture.pixel(x, y) == [0; 3];
    assert!(
        [
            (0, 0),
            (127, 15),
            (60, 34),
            (6, 22),
            (120, 40),
            (121, 60),
            (61, 54)
        ]
        .into_iter()
        .all(dark)
    );
    assert!(![(5, 22), (62, 54), (72, 20)].into_iter().any(dark));
    panel.tap(90, 30);
    assert_eq!(
        exchange(&mut panel, &control(b"S")),
        acked(data(b"\x1BA\x01\x07\x1BA\x01\x08"))
    );
    assert_eq!(panel.faults(), []);
}

#[test]
fn the_plug_manuals_examples() {
    let house = "1B554C2707181800000000000000000000180001 3C00037E0003E70003DB8003BDC0077EE00EFF70 \
        1DFFB80BFFD007FFE007FFE00618600618600618 6007F86007F86007F860000000000000000000";
    let digits: Vec<u8> = house
        .chars()
        .filter_map(|digit| Some(digit.to_digit(16)? as u8))
        .collect();
    let bytes: Vec<u8> = digits
        .chunks(2)
        .map(|pair| pair[0] << 4 | pair[1])
        .collect();
    let panel = drawn("plugl128", bytes);
    assert_eq!(
        panel.picture().crop(39, 10, 24, 2).to_text(),
        "...........##...........\n.......#..####..........\n"
    );
    assert_eq!(panel.faults(), []);
    for example in [
        "#RM10,10,117,53,2\r",
        "#RR10,10,117,53,15\r",
        "#BR1,10,10,117,30,0,100,1,2,#BA1,60,#AB1,",
    ] {
        let panel = drawn("plugl128", example);
        assert!(
            panel.faults().is_empty() && panel.picture().rgb().contains(&0),
            "{example}"
        );
    }
}
