//! `fascia panels`.

use fascia_panel::{Colors, Family, MODELS};

use crate::console::{self, BOLD};
use crate::error::Result;

pub fn run() -> Result {
    let row = |[name, code, size, colors, touch, baud, drawing]: [&str; 7]| {
        format!("{name:<12}{code:<20}{size:<9}{colors:<9}{touch:<7}{baud:<8}{drawing}")
    };
    let titles = row([
        "Name",
        "Order code",
        "Pixels",
        "Colours",
        "Touch",
        "Baud",
        "Drawing",
    ]);
    console::line(format_args!("{BOLD}{titles}{BOLD:#}"))?;
    for model in &MODELS {
        console::line(row([
            model.name,
            model.order_code,
            &format!("{}x{}", model.width, model.height),
            match model.colors {
                Colors::Mono => "1 bit",
                Colors::Grey4 => "4 greys",
                Colors::Palette16 => "16",
                Colors::Palette32 => "32",
                Colors::True => "full",
            },
            if model.has_touch() { "yes" } else { "no" },
            &model.baud.to_string(),
            if model.family == Family::UniTfts {
                "objects"
            } else {
                "immediate"
            },
        ]))?;
    }
    Ok(())
}
