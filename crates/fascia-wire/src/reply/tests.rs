//! Replies against the manuals' tables, and the parser against rubbish.

use alloc::vec;
use alloc::vec::Vec;

use super::cursor::LONGEST_REPLY;
use super::{Phase, Reply, ReplyParser};
use fascia_panel::Family::{self, Edip, Elabel, Kit, Plug, UniTfts};

const DIALECTS: [Family; 5] = [UniTfts, Edip, Plug, Elabel, Kit];

/// Parses `bytes` in pieces of the sizes given, and joins the runs of plain bytes.
fn parse(family: Family, mut bytes: &[u8], mut size: impl FnMut() -> usize) -> Vec<Reply> {
    let mut parser = ReplyParser::new(family);
    let mut pieces = Vec::new();
    while !bytes.is_empty() {
        let piece;
        (piece, bytes) = bytes.split_at(size().min(bytes.len()));
        pieces.extend(parser.push(piece));
    }
    pieces.extend(parser.flush());
    assert_eq!(parser.pending(), 0);
    let mut replies = Vec::new();
    for piece in pieces {
        match (replies.last_mut(), piece) {
            (Some(Reply::Bytes(run)), Reply::Bytes(more)) => run.extend(more),
            (_, piece) => replies.push(piece),
        }
    }
    replies
}

/// The bytes give these replies, whole or one at a time, and leave the parser between replies.
#[track_caller]
fn check(family: Family, bytes: &[u8], expected: &[Reply]) {
    let bytes = [bytes, b"~Cc"].concat();
    let expected = [expected, &[Reply::Token(2)]].concat();
    assert_eq!(ReplyParser::new(family).push(&bytes), expected);
    assert_eq!(parse(family, &bytes, || 1), expected);
}

#[track_caller]
fn check_one(family: Family, bytes: &[u8], expected: Reply) {
    check(family, bytes, &[expected]);
}

fn other(code: &str, data: &[u8]) -> Reply {
    let (code, data) = (code.into(), data.into());
    Reply::Other { code, data }
}

fn button(object: u16, down: bool) -> Reply {
    Reply::Button { object, down }
}

fn display(width: u16, height: u16, touch: bool) -> Reply {
    Reply::Display {
        width,
        height,
        touch,
    }
}

fn bmp() -> Vec<u8> {
    [&b"BM\x20\0\0\0"[..], &[0x1B; 26]].concat()
}

#[test]
fn unitfts_touches() {
    let two = b"\x1bTQS\x1b\x00\x02\x00\x1bTQS\x13\x11\x01\x00";
    check(UniTfts, two, &[button(0x1B, true), button(0x1113, false)]);
    check_one(UniTfts, b"\x1bTQS\x01\0\x03\0", button(1, true));
    let (object, value) = (5, -2);
    check_one(
        UniTfts,
        b"\x1bTQI\x05\0\xfe\xff",
        Reply::Instrument { object, value },
    );
}

#[test]
fn unitfts_registers() {
    let register = 7;
    let text = |text: &str| Reply::Text {
        register,
        text: text.into(),
    };
    check_one(
        UniTfts,
        b"\x1bVRG\x07\0I\0\xff\xff\xff\xff",
        Reply::Integer {
            register,
            value: -1,
        },
    );
    check_one(
        UniTfts,
        b"\x1bVRG\x07\0F\0\0\0\xc0\x3f",
        Reply::Float {
            register,
            value: 1.5,
        },
    );
    check_one(UniTfts, b"\x1bVSA\x07\0\x02\0\xb0C", text("°C"));
    check_one(UniTfts, b"\x1bVSU\x07\0\x02\0\xac\x20\x31\0", text("€1"));
}

#[test]
fn unitfts_inputs() {
    let pin = |pin, high| Reply::Pin { pin, high };
    let analog = |channel, value| Reply::Analog { channel, value };
    check_one(
        UniTfts,
        b"\x1bHPR\0\x01\xa5",
        Reply::Port {
            port: 0,
            bits: 0xA5,
        },
    );
    check(
        UniTfts,
        b"\x1bHBR\x03\x02\x01\0",
        &[pin(3, true), pin(4, false)],
    );
    check(
        UniTfts,
        b"\x1bHAR\x01\x02\xff\x0f\x1b\0",
        &[analog(1, 4095), analog(2, 27)],
    );
}

#[test]
fn unitfts_system() {
    let version = "EA uniTFT V1.4 with capacitive touch";
    let reply = [b"\x1bXIV", version.as_bytes(), b"\0"].concat();
    check_one(UniTfts, &reply, Reply::Version(version.into()));
    check_one(
        UniTfts,
        b"\x1bXID\x40\x01\xf0\0\x10\x07\0\0\0\0",
        display(320, 240, true),
    );
    let (name, size) = ("a.epg".into(), 258);
    check_one(
        UniTfts,
        b"\x1bFFIa.epg\0\x02\x01\0\0\x20tt\x1bd",
        Reply::File { name, size },
    );
    let name = "".into();
    check_one(UniTfts, b"\x1bFFI\0", Reply::File { name, size: 0 });
    for file in [bmp(), b"EA\x01\x03\x02\0\0\0\x1b\x1b".into()] {
        check_one(
            UniTfts,
            &[b"\x1bXHS", &file[..]].concat(),
            Reply::HardCopy(file),
        );
    }
}

#[test]
fn the_other_unitfts_replies_are_passed_over_exactly() {
    let table: [(&[&str], &[u8]); 11] = [
        (&["VFC", "VSC", "HPI"], &[0x1B; 2]),
        (&["TQR", "TQK", "TQM", "TQC", "TQB"], &[0x1B; 4]),
        (&["XIR", "XII", "XIS"], &[0x1B; 8]),
        (&["WSB"], &[0x1B; 14]),
        (&["HRR", "HSR", "HIR", "FRD"], b"\x03\0\0\0\x1b\0~"),
        (&["WSA", "FDG", "XPG"], b"text\0"),
        (&["WSU"], b"1\0\0\x01\0\0"),
        (&["SEU"], b"\0\0a\0\0\0"),
        (&["FDA"], b"12,A,1:00,1.1.,a\r\n"),
        (&["FDL"], b"a\0b\0\0"),
        (&["FDR"], b"a\0\0\0\0\0\0\0\0\0\0\0"),
    ];
    for (codes, data) in table {
        for code in codes {
            check_one(
                UniTfts,
                &[b"\x1b", code.as_bytes(), data].concat(),
                other(code, data),
            );
        }
    }
}

#[test]
fn esc_events() {
    let area = |phase, x, y| Reply::Area { phase, x, y };
    for family in [Edip, Plug, Kit] {
        check_one(family, b"\x1bA\x01\x1b", Reply::Key { code: 27 });
        check_one(
            family,
            b"\x1bB\x02\x03\x11",
            Reply::Bar {
                number: 3,
                value: 17,
            },
        );
        check_one(family, b"\x1bH\x03\x01\x7e\x13", area(Phase::Down, 126, 19));
        check_one(
            family,
            b"\x1bH\x05\x02\x3f\x01\xef\0",
            area(Phase::Drag, 319, 239),
        );
        check_one(
            family,
            b"\x1bX\x02\x09\x01",
            Reply::Switch { code: 9, on: true },
        );
        check_one(family, b"\x1bP\x01\xfe", Reply::Port { port: 0, bits: 254 });
        check_one(
            family,
            b"\x1bY\x02\0\x0f",
            Reply::Port { port: 0, bits: 15 },
        );
        check_one(
            family,
            b"\x1bY\x02\x08\0",
            Reply::Pin {
                pin: 8,
                high: false,
            },
        );
        check_one(
            family,
            b"\x1bD\x03\x02\xc4\x09",
            Reply::Analog {
                channel: 2,
                value: 2500,
            },
        );
        check(
            family,
            b"\x1bT\0\x1bN\x01\x04",
            &[other("T", b""), other("N", b"\x04")],
        );
    }
}

#[test]
fn esc_answers_that_differ_by_panel() {
    let version = "EA eDIP128-6 V1.0 Rev.A TP+";
    let reply = [b"\x1bV\x1b", version.as_bytes()].concat();
    check_one(Edip, &reply, Reply::Version(version.into()));
    check_one(
        Kit,
        b"EA KIT320F V1.0\0",
        Reply::Version("EA KIT320F V1.0".into()),
    );
    let scaled = Reply::AnalogText {
        channel: 1,
        text: "0.5".into(),
    };
    check_one(Plug, b"\x1bW\x04\x010.5", scaled.clone());
    check_one(Kit, b"\x1bV\x04\x010.5", scaled);
    let information = [&b"\x1bI\x15\xac\0\x48\0\x10A--"[..], &[0; 13]].concat();
    check_one(Elabel, &information, display(172, 72, false));
    check_one(Kit, &information, other("I", &information[3..]));
    let (x, y, width, height, rows) = (1, 2, 9, 2, vec![0x1B; 4]);
    let bitmap = Reply::Bitmap {
        x,
        y,
        width,
        height,
        rows,
    };
    check_one(Edip, b"\x1bUL\x01\x02\x09\x02\x1b\x1b\x1b\x1b", bitmap);
    check_one(Kit, &bmp(), Reply::HardCopy(bmp()));
}

#[test]
fn rubbish_and_cut_off_replies_do_not_hide_the_next() {
    let bytes = |bytes: &[u8]| Reply::Bytes(bytes.into());
    for rubbish in [
        &b"\x1b"[..],
        b"\x1bTQ",
        b"\x1bZZZ",
        b"~A",
        b"\x1bXIVEA",
        b"\x1bFRD\xff\xff\xff\xff",
    ] {
        let stream = [rubbish, b"\x1bTQS\x01\0\x02\0"].concat();
        check(UniTfts, &stream, &[bytes(rubbish), button(1, true)]);
    }
    for rubbish in [&b"\x1b"[..], b"\x1bA\x09", b"\x1bH", b"E", b"BM\0\0\0\0"] {
        let stream = [rubbish, b"\x1bA\x01\x05"].concat();
        check(Kit, &stream, &[bytes(rubbish), Reply::Key { code: 5 }]);
    }
}

#[test]
fn flushing_frees_what_a_false_length_held_back() {
    let mut parser = ReplyParser::new(Edip);
    assert_eq!(parser.push(b"\x1bV\xff\x1bA\x01\x05"), []);
    assert_eq!(parser.flush()[1..], [Reply::Key { code: 5 }]);
}

#[test]
fn no_stream_makes_it_hold_more_than_one_reply() {
    let mut parser = ReplyParser::new(UniTfts);
    for start in [
        &b"\x1bFRD\xf0\xff\x0f\0"[..],
        b"\x1bXIV",
        b"\x1bFDL",
        b"\x1bWSU",
    ] {
        parser.push(start);
        for _ in 0..20 {
            parser.push(&b"ab\0".repeat(20_000));
            assert!(parser.pending() <= LONGEST_REPLY);
        }
        assert_eq!(parser.pending(), 0);
    }
}

#[test]
fn fuzzed_streams_parse_alike_however_they_are_cut() {
    extern crate std;
    let words: Vec<&[u8]> =
        b"\x1b \x1b \0 \0\0 \x01 \x02 \x05 ~Aa ~ BM EA \x1bTQS \x1bTQI \x1bVRG \
        \x1bVSU \x1bVSA \x1bHAR \x1bHBR \x1bHPR \x1bXHS \x1bXID \x1bXIV \x1bFDR \x1bFFI \x1bFRD \
        \x1bSEU \x1bUL \x1bH\x03 \x1bH\x05 \x1bV \x1bW \x1bI \x1bY\x02 \x1bA\x01 I\0 \xff\xff"
            .split(|&byte| byte == b' ')
            .collect();
    let seeds = std::env::var("FASCIA_SEEDS").map_or(5000, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut stream = Vec::new();
        for _ in 0..random.usize(..60) {
            match random.u8(..4) {
                0 => stream.push(random.u8(..)),
                _ => stream.extend(*random.choice(&words).unwrap()),
            }
        }
        let family = random.choice(DIALECTS).unwrap();
        let whole = parse(family, &stream, || usize::MAX);
        let cut = parse(family, &stream, || random.usize(1..9));
        // Their text is compared, since a float that is not a number differs from itself.
        assert_eq!(
            alloc::format!("{whole:?}"),
            alloc::format!("{cut:?}"),
            "seed {seed}"
        );
    }
}
