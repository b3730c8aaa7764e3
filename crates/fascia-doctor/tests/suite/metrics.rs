//! From a panel's glyphs to a file, and from there to an exact layout.

use fascia::testing::Harness;
use fascia::{FontMetrics, Layout, Panel, Settings};
use fascia_doctor::metrics_file;
use fascia_panel::{Metrics, Model};
use fascia_sim::GlyphWidths;

use crate::rig::Rig;

const MEASURABLE: [&str; 4] = ["unitfts028", "edip128", "plugs102", "kit320f"];
const TEXT: &str =
    r#"Ui(screens: {"home": Row(children: [Text(id: "text", text: "Wi|\"ä", size: 16)])})"#;

fn measure(model: &str, widths: GlyphWidths) -> Metrics {
    let rig = Rig::new(model, |quirks| quirks.glyph_widths = widths);
    rig.examine().metrics.unwrap()
}

#[track_caller]
fn check_error(text: &str, parts: &[&str]) {
    let error = FontMetrics::parse(text).unwrap_err().to_string();
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

#[test]
fn every_glyph_of_every_proportional_font_is_measured() {
    for model in MEASURABLE {
        for widths in [
            GlyphWidths::Wider,
            GlyphWidths::Narrower,
            GlyphWidths::Seeded(7),
        ] {
            let metrics = measure(model, widths);
            for (id, font) in metrics.fonts().filter(|(_, font)| font.cell.is_none()) {
                for glyph in ('\0'..'\u{3000}').filter(|&glyph| font.has(glyph)) {
                    let is_sent = !"& ".contains(glyph) || !matches!(model, "edip128" | "plugs102");
                    let expected = is_sent.then(|| widths.advance(font, glyph));
                    assert_eq!(
                        metrics.measured(id, glyph),
                        expected,
                        "{model} {} {glyph}",
                        font.name
                    );
                }
            }
        }
    }
}

#[test]
fn with_the_file_layout_is_exact_and_the_simulator_draws_as_the_panel() {
    let widths = GlyphWidths::Seeded(3);
    for model in MEASURABLE {
        let measured = measure(model, widths);
        let metrics = FontMetrics::parse(&metrics_file(&measured)).unwrap();
        let settings = Settings::from(metrics.panel()).metrics(metrics);
        let layout = Layout::parse(TEXT).unwrap();
        let mut preview = Harness::new(layout, settings).unwrap();

        let font = measured.font(measured.pick(16, fascia_panel::FontKind::Any, "W"));
        let width: u16 = "Wi|\"ä"
            .chars()
            .map(|glyph| widths.advance(font, glyph))
            .sum();
        assert_eq!(
            i64::from(preview.bounds("text").unwrap().width),
            i64::from(width),
            "{model}"
        );

        let rig = Rig::new(model, |quirks| quirks.glyph_widths = widths);
        for command in preview.take_traffic().commands() {
            rig.panel().write_raw(command.bytes());
        }
        assert_eq!(rig.panel().picture(), preview.picture(), "{model}");
    }
}

#[test]
fn e_paper_cannot_be_measured() {
    let why = Rig::new("elabel20", |_| {}).examine().metrics.unwrap_err();
    assert!(why.contains("no documented format"), "{why}");
}

#[test]
fn a_file_serves_every_model_with_the_same_fonts() {
    let check = |measured: &str, font: &str, panels: &[Panel]| {
        let file = format!(r#"FontMetrics(panel: "{measured}", fonts: {{"{font}": {{"W": 31}}}})"#);
        let text = r#"Ui(screens: {"home": Row(children: [Text(id: "w", text: "WW", size: 16, font: "sans")])})"#;
        for &panel in panels {
            let settings = Settings::from(panel).metrics(FontMetrics::parse(&file).unwrap());
            let mut harness = Harness::new(Layout::parse(text).unwrap(), settings).unwrap();
            assert_eq!(harness.bounds("w").unwrap().width, 62, "{panel}");
        }
    };
    check(
        "unitfts028",
        "unicode_16",
        &[Panel::UNITFTS020, Panel::UNITFTS035, Panel::UNITFTS043],
    );
    check(
        "edip128",
        "chicago14",
        &[Panel::PLUGL128, Panel::PLUGS102, Panel::ELABEL20],
    );
}

#[test]
fn a_file_for_other_fonts_is_an_error_with_its_place() {
    let file = metrics_file(&Metrics::new(Model::find("edip128").unwrap()));
    let settings = Settings::from(Panel::KIT320F).metrics(FontMetrics::parse(&file).unwrap());
    let layout = Layout::parse(TEXT).unwrap();
    let checked = layout.check(settings.clone()).to_string();
    for error in [
        checked,
        Harness::new(layout, settings).unwrap_err().to_string(),
    ] {
        assert!(
            error.contains("for the edip128, but the panel is the kit320f"),
            "{error}"
        );
        assert!(error.contains("<metrics>:3:12"), "{error}");
    }
}

#[test]
fn a_bad_file_names_the_cause_and_the_place() {
    let fonts = |fonts: &str| format!("FontMetrics(panel: \"edip128\",\nfonts: {{{fonts}}})");
    check_error(&fonts(r#""geneva1": {}"#), &[":2:9", "geneva10"]);
    check_error(
        &fonts(r#""6x8": {"a": 7}"#),
        &[":2:9", "no proportional font"],
    );
    check_error(
        &fonts(r#""geneva10": {"ab": 7, "c": -1}"#),
        &[":2:22", "one character", ":2:36"],
    );
    check_error(
        &fonts(r#""geneva10": {"a": 7, "a": 256}"#),
        &["duplicate character"],
    );
    check_error(&fonts(r#""geneva10": {"a": 256}"#), &["255"]);
    check_error(r#"FontMetrics(panel: "edip182")"#, &[":1:20", "edip128"]);
    check_error("FontMetrics(fonts: {})", &["`panel` is missing"]);
    check_error("FontMetrics(format: 2, new: 1)", &["format 2"]);
    check_error("Ui(screens: {})", &["FontMetrics(...)"]);
    check_error("", &["<metrics>"]);
}
