use alloc::string::ToString;

use super::register::{Calculation, Decimal};
use super::*;
use crate::Encoded;

const PLACE: Place = Place {
    x: 20,
    y: 20,
    anchor: Anchor::BottomLeft,
};

#[track_caller]
fn check(command: Encoded, expected: &[u8]) {
    assert_eq!(
        command.bytes.escape_ascii().to_string(),
        [expected, b"\n"].concat().escape_ascii().to_string()
    );
}

#[test]
fn matches_the_examples_of_the_manual() {
    check(
        text::place(1, 1, PLACE, "Hello World"),
        b"#SSP1,1,20,20,7\"Hello World\"",
    );
    check(
        draw::rectangle(2, 1, PLACE, [200, 100], 10, 30),
        b"#GRR2,1,20,20,7,200,100,10,30",
    );
    check(
        instrument::bar(1, [2, 1], PLACE, [150, 30], 10, 100, 0),
        b"#IBR1,2,1,20,20,7,150,30,10",
    );
    check(
        instrument::arc(1, [2, 1], PLACE, 100, 40, [0, 180], 100),
        b"#IBA1,2,1,20,20,7,100,40,0,180",
    );
    check(
        style::fill(
            15,
            Ink {
                rgb: 0x3B7EAE,
                opacity: 100,
            },
        ),
        b"#CFC15,$3B7EAE",
    );
    check(style::fill_with_ramp(15, 5, 45), b"#CFL15,5,45");
    check(register::set(0, &[10, 42, -8]), b"#VRI0,10,42,-8");
    check(
        animation::define(1, 4, &[animation::AnimationAction::Position(400, 136)]),
        b"#AOA1,104,400,136",
    );
    check(touch::set_state(true, &Ids::one(1)), b"#TCS2,1");
    check(object::set_layer(4, 101), b"#OLA4,101");
    check(system::stop_macros(), b"#MCD$FFFF");
}

#[test]
fn strings_are_separated_by_semicolons() {
    check(
        touch::button(1, 2, "Go", PLACE, [50, 30]),
        b"#TBR1,2\"Go\";\"Go\";20,20,7,50,30",
    );
}

#[test]
fn any_text_stays_text() {
    check(text::change(1, ""), b"#SSC1\"\"");
    check(text::change(1, "a;#b'"), b"#SSC1\"a;#b'\"");
    check(text::change(1, "5\" disk"), b"#SSC1'5\" disk'");
    check(text::change(1, "\"it's\""), b"#SSC1\"\"34\"it's\"34");
    check(text::change(1, "21°C"), b"#SSC1\"21\xB0C\"");
    check(text::change(1, "a€Жb"), b"#SSC1\"a\"8364,1046\"b\"");
    check(text::change(1, "a|b\\"), b"#SSC1\"a\\|b\\\\\"");
    check(
        text::change(1, "\n#ODI0\0\u{1b}\u{85}😀"),
        b"#SSC1\" #ODI0   ?\"",
    );
    check(file::ask_info("/a>\n#b"), b"#FFI</a__#b>");
}

#[test]
fn ids_form_ranges() {
    check(
        object::delete(&Ids::exactly([1, 2, 3, 7, 5])),
        b"#ODI1-3,7,5",
    );
    let ids = Ids::spanning([1, 3, 10, 12], |id| id != 8);
    check(object::delete(&ids), b"#ODI1-3,10-12");
}

#[test]
fn numbers_and_calculations() {
    let scaled = Calculation {
        offset: 3650,
        decimals: 3,
        ..Calculation::register(0)
    };
    check(
        text::make_automatic(1, "%.3fV", &[scaled]),
        b"#SAF1\"%.3fV\";((R0+3650)/1000.0)",
    );
    let bar = Calculation {
        factor: 10,
        offset: -5,
        ..Calculation::register(7)
    };
    check(instrument::follow(4, bar), b"#IVA4,(R7*10-5)");
    let values = [(-5, 2), (42, 0)].map(|(units, decimals)| Decimal { units, decimals });
    check(text::change_values(1, &values), b"#SFC1,-0.05,42");
}

#[test]
fn binary_data_is_described() {
    let command = draw::picture(11, b"EA\n\0", PLACE);
    assert_eq!(command.to_string(), "#PIP11,<4 bytes>,20,20,7");
    check(command, b"#PIP11,EA\n\0,20,20,7");
}
