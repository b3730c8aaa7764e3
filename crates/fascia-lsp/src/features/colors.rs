//! Colour swatches.

use fascia_display::Paint;
use fascia_doc::{Document, Look, Value, convert};
use lsp_types::{Color, ColorInformation, ColorPresentation};

use super::{Subject, diagnostics};
use crate::grammar::Production;

/// The starting theme of the subject's layout on the chosen panel, if the layout loads.
pub fn look(subject: &Subject) -> Option<Look> {
    let (root, shape) = &subject.projects[0][0];
    let document = match shape {
        Production::Theme => diagnostics::theme_alone(subject.workspace, root),
        _ => Document::load_from(subject.workspace, &root.path),
    };
    let (document, panel) = (document.ok()?, subject.panel);
    let panel = Value::map([
        ("width", Value::from(i64::from(panel.size().0))),
        ("height", i64::from(panel.size().1).into()),
        ("colors", i64::from(panel.colors()).into()),
        ("touch", panel.has_touch().into()),
        ("name", panel.name().into()),
    ]);
    let scope = Value::map([
        ("panel", panel),
        ("screen", document.start().into()),
        ("theme", document.theme().into()),
        ("language", document.language().into()),
    ]);
    document.look(document.theme(), &scope).ok()
}

pub fn swatches(subject: &Subject) -> Vec<ColorInformation> {
    let look = look(subject).unwrap_or_default();
    let swatch = |(range, text): &(_, String)| {
        let Ok(Paint::Solid(color)) = convert::paint(&text.as_str().into(), &look) else {
            return None;
        };
        let [red, green, blue, alpha] =
            [color.r, color.g, color.b, color.a].map(|channel| f32::from(channel) / 255.0);
        Some(ColorInformation {
            range: subject.file.text.range(range),
            color: Color {
                red,
                green,
                blue,
                alpha,
            },
        })
    };
    subject.index().colors.iter().filter_map(swatch).collect()
}

/// How to write a colour that was picked.
pub fn presentations(color: Color) -> Vec<ColorPresentation> {
    let channels = [color.red, color.green, color.blue, color.alpha];
    vec![ColorPresentation {
        label: hex(channels.map(|channel| (channel * 255.0).round() as u8)),
        ..ColorPresentation::default()
    }]
}

pub fn hex([red, green, blue, alpha]: [u8; 4]) -> String {
    match alpha {
        255 => format!("#{red:02X}{green:02X}{blue:02X}"),
        _ => format!("#{red:02X}{green:02X}{blue:02X}{alpha:02X}"),
    }
}
