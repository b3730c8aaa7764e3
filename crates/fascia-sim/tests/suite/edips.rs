//! The eDIP240, the eDIP320 and the eDIPTFT against their manuals.

use fascia_sim::{FaultKind, Simulator};

use crate::common::{
    ACK, NAK, acked, control, data, drawn, drawn_with, exchange, kinds, panel, shows,
};

const BLACK: [u8; 3] = [0; 3];
const WHITE: [u8; 3] = [255; 3];
const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn tft(commands: impl AsRef<[u8]>) -> Simulator {
    drawn("ediptft32", commands)
}

/// The first pixels of the top row.
#[track_caller]
fn row<const N: usize>(panel: &Simulator) -> [[u8; 3]; N] {
    assert_eq!(panel.faults(), []);
    let picture = panel.picture();
    std::array::from_fn(|x| picture.pixel(x as u32, 0))
}

/// `ESC U L` at the top left, with one row of pixels.
fn g16(format: [u8; 4], palette: &[u8], width: u8, is_compressed: bool, row: &[u8]) -> Vec<u8> {
    let size = [width, 0, 1, 0];
    let table = [30 + palette.len() as u8, 0, 0, u8::from(is_compressed) << 7];
    let start = b"\x1BUL\0\0\0\0G16";
    [
        &start[..],
        &format,
        &[0, 3, 0, 0],
        &size,
        palette,
        &size,
        &table,
        row,
    ]
    .concat()
}

#[test]
fn the_manuals_packets_draw_a_diagonal() {
    let wide = b"\x11\x0E\x1B\x44\x4C\x1B\x47\x44\0\0\0\0\x3F\x01\xEF\0\x9F";
    for (name, packet, ink) in [
        (
            "edip240",
            &b"\x11\x0A\x1B\x44\x4C\x1B\x47\x44\x00\x00\xEF\x7F\xDA"[..],
            BLACK,
        ),
        ("edip320", wide, BLACK),
        ("ediptft32", wide, WHITE),
    ] {
        let mut panel = drawn(name, "");
        assert_eq!(exchange(&mut panel, packet), [ACK]);
        let picture = panel.picture();
        let (right, bottom) = (picture.width() - 1, picture.height() - 1);
        assert_eq!(
            [picture.pixel(0, 0), picture.pixel(right, bottom)],
            [ink; 2]
        );
        assert_ne!(picture.pixel(right, 0), ink);
        let in_ascii = drawn(name, format!("#GD0,0,{right},{bottom},"));
        assert_eq!((in_ascii.picture(), panel.faults()), (picture, &[][..]));
    }
}

#[test]
fn each_has_its_own_packet_sizes() {
    for (name, most, reply) in [
        ("edip240", 64, 64),
        ("edip320", 128, 128),
        ("ediptft70", 255, 128),
    ] {
        let settings = exchange(&mut panel(name), &control(b"P"));
        assert_eq!(settings, acked(control(&[most, reply, 200])), "{name}");
    }
    let mut panel = panel("edip240");
    assert_eq!(exchange(&mut panel, &data(&[b' '; 64])), [ACK]);
    assert_eq!(exchange(&mut panel, &data(&[b' '; 65])), [NAK]);
    exchange(&mut panel, &control(b"D\x41\x10"));
    assert_eq!(kinds(&mut panel), [FaultKind::Limit, FaultKind::Protocol]);
}

#[test]
fn each_lacks_what_its_manual_lacks() {
    let models = ["edip160", "edip240", "edip320", "ediptft32", "ediptft43"];
    for (command, expected) in [
        ("#DO1,", "y---y"),
        ("#ZJ4,", "y--yy"),
        ("#SJ", "y--yy"),
        ("#YR0,", "y--yy"),
        ("#GB0,", "y----"),
        ("#DN", "yy---"),
        ("#CS0,0,9,9,", "yyy--"),
        ("#RC0,0,9,9,20,20,", "---yy"),
        ("#ZF8,", "---yy"),
        ("#ZF0,", "yyy--"),
    ] {
        let takes = |name| {
            if drawn(name, command).faults().is_empty() {
                'y'
            } else {
                '-'
            }
        };
        assert_eq!(String::from_iter(models.map(takes)), expected, "{command}");
    }
}

#[test]
fn the_edip240_has_no_escapes_and_no_third_blink_mark() {
    let text = |name, text: &str| drawn(name, format!("#ZF2,#ZL0,0,{text}\r"));
    assert_eq!(text("edip240", "a&b\\").faults(), []);
    assert_eq!(kinds(&mut text("edip240", "a\\~")), [FaultKind::Argument]);
    shows(
        &drawn("edip240", b"\x1BUL\0\0\x03\x02\xA0\x40"),
        "#.#. .#..",
    );
}

#[test]
fn redefining_a_colour_leaves_what_is_drawn() {
    let panel = tft("#RF0,0,0,0,3,#FP3,0,0,255,#RF1,0,1,0,3,#FP32,255,143,7,#RF2,0,2,0,32,");
    assert_eq!(row(&panel), [RED, BLUE, [255, 142, 0], BLACK]);
    let late = "#FG3,0,#FP3,0,0,255,#GP0,0,";
    assert_eq!(row(&tft(late)), [BLUE]);
    let bound = drawn_with("ediptft32", |it| it.esc.colors_bind_when_set = true, late);
    assert_eq!(row(&bound), [RED]);
}

#[test]
fn colour_255_changes_nothing_and_0_is_transparent() {
    assert_eq!(row(&tft("#FD3,2,#FD255,8,#DL#RS0,0,0,0,")), [RED, WHITE]);
    assert_eq!(row(&tft("#DF2,#FZ3,0,#ZL0,0, \r")), [BLUE]);
    assert_eq!(row(&tft("#DF2,#FZ3,8,#ZL0,0, \r")), [WHITE]);
    assert_eq!(
        kinds(&mut tft("#DF33,#RF0,0,1,1,0,")),
        [FaultKind::Argument; 2]
    );
}

#[test]
fn an_area_is_copied_and_a_bar_has_no_pattern_argument() {
    assert_eq!(
        row(&tft("#RF1,0,1,0,3,#RC1,0,2,0,0,0,")),
        [RED, BLACK, BLACK]
    );
    let bar = tft("#FB3,2,8,#BR20,0,0,3,9,0,4,0,#BA20,1,");
    assert_eq!(row(&bar), [RED, BLUE, BLUE, BLUE, BLACK]);
}

#[test]
fn g16_pictures_of_each_depth() {
    let on_white = |picture: Vec<u8>| tft([b"#DF8,#FU3,2,", &picture[..]].concat());
    let palette = b"\0\xF8\x1F\0";
    let pictures = [
        g16([1, 0, 0, 0], b"", 3, false, &[0xA0]),
        g16([4, 0, 0, 2], palette, 3, false, &[0x01, 0x00]),
        g16([8, 0, 0, 2], palette, 3, true, &[2, 0, 1, 0]),
        g16([16, 0, 0, 0], b"", 3, false, b"\0\xF8\x1F\0\0\xF8"),
    ];
    for picture in pictures {
        assert_eq!(row(&on_white(picture)), [RED, BLUE, RED, WHITE]);
    }
    let with_hole = g16([4, 1, 1, 2], palette, 3, false, &[0x01, 0x00]);
    assert_eq!(row(&on_white(with_hole)), [RED, WHITE, RED]);
}

#[test]
fn the_manuals_compressed_lines_equal_their_plain_ones() {
    let same = |depth, width, plain: &[u8], compressed: &[u8]| {
        let plain = tft(g16([depth, 0, 0, 0], b"", width, false, plain));
        let compressed = tft(g16([depth, 0, 0, 0], b"", width, true, compressed));
        assert_eq!(row::<128>(&plain), row(&compressed));
        assert_ne!(row::<128>(&plain), [BLACK; 128]);
    };
    let plain = [&[0; 5][..], &[0x12, 0x34, 0x56, 0x78], &[0xFF; 7]].concat();
    same(1, 128, &plain, b"\x84\x00\x03\x12\x34\x56\x78\x86\xFF");
    let plain = [&[0; 10][..], b"\x34\x12\x78\x56\xCD\xAB", &[0xFF; 16]].concat();
    same(
        16,
        16,
        &plain,
        b"\x84\0\0\x02\x34\x12\x78\x56\xCD\xAB\x87\xFF\xFF",
    );
}

#[test]
fn a_wrong_g16_picture_is_a_fault() {
    for picture in [
        g16([2, 0, 0, 0], b"", 1, false, &[0]),
        g16([1, 0, 0, 0], b"", 8, true, &[0x81, 0]),
        g16([4, 0, 0, 1], b"\0\0", 1, false, &[0x10]),
    ] {
        assert_eq!(kinds(&mut tft(picture))[0], FaultKind::Argument);
    }
}

#[test]
fn a_hard_copy_draws_the_same_again() {
    for request in ["#UH0,0,3,0,", "#UR#UH0,0,3,0,"] {
        let mut panel = tft(format!("#RF0,0,2,0,3,#RF3,0,3,0,2,{request}"));
        let packet = exchange(&mut panel, &control(b"S"));
        let file = &packet[3..packet.len() - 1];
        assert_eq!(row(&tft(file)), [RED, RED, RED, BLUE, BLACK]);
    }
}

#[test]
fn the_ediptft_scales_a_voltage_as_in_the_manual() {
    let mut panel = tft("#VA1,#VE1,2000=-123.45;1000=0\r");
    panel.set_analog(1, 2000);
    panel.write_raw(b"#VD1,#VS1,");
    let replies = data(b"\x1BD\x03\x01\xD0\x07\x1BW\x08\x01-123.45");
    assert_eq!(exchange(&mut panel, &control(b"S")), acked(replies));
}
