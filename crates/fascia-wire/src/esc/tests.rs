use alloc::string::ToString;

use fascia_panel::Family::{self, Edip, Edip240, Edip320, EdipTft, Elabel, Kit, Plug};

use super::*;

fn at(x: u16, y: u16) -> Position {
    Position { x, y }
}

fn text(codes: &[u8]) -> Command {
    Command::Text(TextAnchor::Left, at(117, 32), codes.to_vec())
}

#[track_caller]
fn check(family: Family, command: Command, expected: &[u8]) {
    assert_eq!(command.encode(family).bytes, expected);
    assert_eq!(command.size(family), expected.len());
}

#[test]
fn matches_the_examples_in_the_manuals() {
    check(Edip, Command::ClearScreen, b"\x1B\x44\x4C");
    let line = Command::Line(at(0, 0), at(127, 63));
    check(Edip, line, b"\x1B\x47\x44\x00\x00\x7F\x3F");
    check(Kit, text(b"Test"), b"\x1B\x5A\x4C\x75\x00\x20\x00Test\x00");
}

#[test]
fn matches_the_packets_in_the_manuals_of_the_larger_edips() {
    let packet = |family, corner| {
        let commands = [Command::ClearScreen, Command::Line(at(0, 0), corner)];
        let bytes = commands.map(|command| command.encode(family).bytes);
        crate::Protocol::Small.data(&bytes.concat())
    };
    let narrow = b"\x11\x0A\x1B\x44\x4C\x1B\x47\x44\x00\x00\xEF\x7F\xDA";
    assert_eq!(packet(Edip240, at(239, 127)), narrow);
    let wide = b"\x11\x0E\x1B\x44\x4C\x1B\x47\x44\0\0\0\0\x3F\x01\xEF\0\x9F";
    assert_eq!(packet(Edip320, at(319, 239)), wide);
    assert_eq!(packet(EdipTft, at(319, 239)), wide);
}

#[test]
fn follows_the_ediptfts_own_arguments() {
    let area = Area {
        first: at(1, 2),
        last: at(300, 4),
    };
    check(
        EdipTft,
        Command::Fill(area, 32),
        b"\x1BRF\x01\0\x02\0\x2C\x01\x04\0\x20",
    );
    check(
        EdipTft,
        Command::CopyArea(area, at(5, 6)),
        b"\x1BRC\x01\0\x02\0\x2C\x01\x04\0\x05\0\x06\0",
    );
    check(EdipTft, Command::LineColor(2), b"\x1BFG\x02\0");
    check(EdipTft, Command::TextColors(1, None), b"\x1BFZ\x01\0");
    check(
        EdipTft,
        Command::Palette(9, [255, 143, 0]),
        b"\x1BFP\x09\xFF\x8F\0",
    );
    check(EdipTft, Command::InhibitMacros, b"\x1BMLA\0\xFF");
    let bar = Command::DefineBar {
        number: 20,
        area,
        upwards: true,
        full: 100,
    };
    check(EdipTft, bar, b"\x1BBO\x14\x01\0\x02\0\x2C\x01\x04\0\0d\0");
}

#[test]
fn a_g16_picture_is_laid_out_as_in_the_manual() {
    let picture = G16 {
        depth: 4,
        width: 3,
        height: 1,
        palette: &[[255, 0, 0], [0, 255, 255]],
        transparent: Some(1),
        is_compressed: false,
        rows: &[0x01, 0x00],
    };
    let header = b"G16\x04\x01\x01\x02\0\x03\0\0\x03\0\x01\0";
    let (palette, table) = (b"\0\xF8\xFF\x07", b"\x03\0\x01\0\x22\0\0\0");
    assert_eq!(
        picture.to_bytes(),
        [&header[..], palette, table, b"\x01\0"].concat()
    );
}

#[test]
fn g16_rows_compress_as_in_the_manual() {
    let compressed = |row: &[u8]| {
        let mut rows = alloc::vec::Vec::new();
        G16::push_row(&mut rows, row, true);
        rows
    };
    let row = [&[0; 5][..], &[0x12, 0x34, 0x56, 0x78], &[0xFF; 7]].concat();
    assert_eq!(compressed(&row), b"\x84\x00\x03\x12\x34\x56\x78\x86\xFF");
    assert_eq!(compressed(&[7; 129]), [0xFF, 7, 0, 7]);
    let unlike: [u8; 130] = core::array::from_fn(|index| index as u8);
    assert_eq!(
        compressed(&unlike),
        [&[127], &unlike[..128], &[1, 128, 129]].concat()
    );
}

#[test]
fn escapes_the_markup_of_each_model() {
    check(Edip, text(b"|~@\\"), b"\x1BZLu \\|\\~\\@\\\\\0");
    check(Elabel, text(b"|~@&\\"), b"\x1BZLu \\|~@&\\\\\0");
    check(Kit, text(b"@&"), b"\x1BZLu\0 \0\\@&\0");
    check(EdipTft, text(b"|~@&\\"), b"\x1BZLu\0 \0\\|~@&\\\\\0");
    check(Edip240, text(b"|~@&\\"), b"\x1BZLu    & \0");
    check(Plug, text(b"a\0\r\n\x1Bb"), b"\x1BZLu a    b\0");
    assert!(Kit.can_show(b'&') && !Plug.can_show(b'&'));
}

#[test]
fn follows_the_differences_between_models() {
    check(Elabel, Command::LineColor(2), b"\x1BFG\x02");
    check(Kit, Command::LineColor(2), b"\x1BFG\x02\x40");
    check(Elabel, Command::TextColors(1, None), b"\x1BFZ\x01\x00");
    check(Kit, Command::TextColors(1, None), b"\x1BFZ\x01\x40");
    let key = Command::DefineKey {
        area: Area {
            first: at(70, 18),
            last: at(120, 40),
        },
        latching: false,
        down: b'A',
        up: b'B',
        label: b"OK".to_vec(),
    };
    check(Edip, key.clone(), b"\x1BATF\x12x(ABCOK\0");
    check(Kit, key, b"\x1BATF\0\x12\0x\0(\0ABOK\0");
}

#[test]
fn a_bar_has_a_pattern_that_each_manual_allows() {
    let bar = Command::DefineBar {
        number: 1,
        area: Area {
            first: at(10, 10),
            last: at(117, 30),
        },
        upwards: false,
        full: 100,
    };
    check(Plug, bar.clone(), b"\x1BBR\x01\x0A\x0Au\x1E\0d\0\x01");
    check(Kit, bar, b"\x1BBR\x01\x0A\0\x0A\0u\0\x1E\0\0d\0\x01");
    check(Kit, Command::RemoveBar(3), b"\x1BBD\x03\0");
}

#[test]
fn quiets_each_model_in_its_own_way() {
    check(Edip, Command::TerminalOff, b"\x1BTA");
    check(Kit, Command::TerminalOff, b"\x1BTN");
    check(Plug, Command::ShowDrawing, b"\x1BDN");
    check(Kit, Command::ShowDrawing, b"\x1BDU\x01");
    check(Edip, Command::StopProcessMacros, b"\x1BMS\0");
    check(Kit, Command::InhibitAnalogMacros, b"\x1BMLV\0\x13");
    check(Kit, Command::InhibitPortMacros, b"\x1BMLP\0\xFF");
    check(Kit, Command::InhibitBitMacros, b"\x1BMLB\x01\x10");
    check(Plug, Command::PortScanOff, b"\x1BYA\0");
    check(Edip, Command::SilentKeys, b"\x1BAS\0");
}

#[test]
fn controls_exist_only_where_the_manual_has_them() {
    let bytes = |control: Control, family| control.encode(family).map(|encoded| encoded.bytes);
    assert_eq!(bytes(Control::Contrast(99), Edip).unwrap(), b"\x1BDK\x28");
    assert_eq!(bytes(Control::Contrast(20), Kit).unwrap(), b"\x1BPS\x14");
    assert_eq!(bytes(Control::Contrast(20), Plug), None);
    assert_eq!(bytes(Control::Beep(1), Edip).unwrap(), b"\x1BYS\x02");
    assert_eq!(bytes(Control::Backlight(50), Kit).unwrap(), b"\x1BYL\x02");
    assert_eq!(bytes(Control::PowerDown(1), Kit), None);
    let outputs = Control::DefineOutputs(0b100);
    assert_eq!(bytes(outputs, Edip).unwrap(), b"\x1BYM\x03");
    assert_eq!(bytes(outputs, Plug).unwrap(), b"\x1BYM\x04");
}

#[test]
fn describes_itself() {
    let described = text(b"21\xF8C").encode(Edip).to_string();
    assert_eq!(described, r#"ESC Z L 117,32 "21\xf8C" (text)"#);
}
