//! uniTFTs: what strings and formats show.

use fascia_wire::unitfts::register::{self, Calculation, Decimal};
use fascia_wire::unitfts::text;

use crate::objects::{PLAIN, corner};
use crate::report::{Finding, compare};
use crate::rig::TestRig;

/// Digits and decimals. A float holds most of these as a little less than they are.
const FRACTIONS: [(i32, u8); 6] = [
    (7, 1),
    (53, 2),
    (-59, 2),
    (251, 3),
    (999_999, 3),
    (123_407, 5),
];

/// In a monospaced font, texts of one length have one size.
pub fn escapes(rig: &mut TestRig) -> Finding {
    let mut size = |label| {
        rig.run([text::place(1, PLAIN, corner(20, 20), label)])?;
        rig.values(["objW(1)", "objH(1)"])
    };
    let plain = size("abc")?;
    compare("the size of a|c", size("a|c")?, plain)?;
    compare("the size of a\\c", size("a\\c")?, plain)
}

pub fn fractions(rig: &mut TestRig) -> Finding {
    FRACTIONS.into_iter().try_for_each(|(units, decimals)| {
        let (value, format) = (Decimal { units, decimals }, format!("%.{decimals}f"));
        let calculation = Calculation {
            offset: 3650,
            decimals,
            ..Calculation::register(0)
        };
        rig.show([
            register::set(0, &[units - calculation.offset]),
            text::place_automatic(1, PLAIN, corner(20, 20), &format, &[calculation]),
            text::place(2, PLAIN, corner(20, 60), "0"),
            text::format(2, &format, &[value]),
        ])?;
        compare("the text of #SAP", rig.text_of(1)?, value.to_string())?;
        compare("the text of #SFF", rig.text_of(2)?, value.to_string())
    })
}

/// These values survive any rounding.
pub fn trimmed_decimals(rig: &mut TestRig) -> Finding {
    [(61_250, "61.25"), (61_000, "61"), (125, "0.125")]
        .into_iter()
        .try_for_each(|(units, expected)| {
            let calculation = Calculation {
                decimals: 3,
                ..Calculation::register(0)
            };
            rig.show([
                register::set(0, &[units]),
                text::place_automatic(1, PLAIN, corner(20, 20), "%g", &[calculation]),
            ])?;
            compare("the text", rig.text_of(1)?.as_str(), expected)
        })
}

pub fn made_static(rig: &mut TestRig) -> Finding {
    rig.show([
        register::set(0, &[1]),
        text::place_automatic(1, PLAIN, corner(20, 20), "%d", &[Calculation::register(0)]),
        text::change(1, "still"),
    ])?;
    rig.show([register::set(0, &[2])])?;
    compare("the text", rig.text_of(1)?.as_str(), "still")
}

pub fn triggers(rig: &mut TestRig) -> Finding {
    let numbers = [0, 1].map(Calculation::register);
    rig.show([
        register::set(0, &[1, 1]),
        text::place_automatic(1, PLAIN, corner(20, 20), "%d %d", &numbers),
        text::set_trigger(1, numbers[1]),
    ])?;
    rig.show([register::set(1, &[2])])?;
    compare("the text", rig.text_of(1)?.as_str(), "1 2")
}
