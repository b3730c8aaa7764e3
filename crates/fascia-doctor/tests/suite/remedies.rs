//! The shipped layouts on panels where assumptions are false, from layout to pixels and back.

use fascia::{Panel, Profile, Settings};
use fascia_doctor::{ASSUMPTIONS, AssumptionTest, ExamOptions, Report, profile_file};
use fascia_panel::{Assumption, Model};
use fascia_sim::Quirks;

use crate::rig::{Rig, WITH_TOUCH};
use crate::tour::{
    BOILER, Deed, GALLERY, MACHINE, MENU, METER, OVEN, Route, SHELF_LABEL, THERMOSTAT, Tour,
};

/// The share of a picture that may differ where Fascia draws a thing itself, with other edges.
/// The edges of such things make up 0.70% of the fullest screen.
const REDRAWN: f64 = 0.0075;

/// These change the panel's own glyphs, so no other panel can show the right picture.
const ABOUT_FONTS: [Assumption; 4] = [
    Assumption::GlyphWidths,
    Assumption::FontCharacters,
    Assumption::FontSizes,
    Assumption::LineHeights,
];

fn contrary(model: &'static Model, assumptions: impl IntoIterator<Item = Assumption>) -> Quirks {
    let mut quirks = Quirks::default();
    for assumption in assumptions {
        let test = ASSUMPTIONS
            .iter()
            .find(|test| test.assumption == assumption);
        if test.is_none_or(|test| test.applies_to(model)) {
            quirks.contradict(assumption, model);
        }
    }
    quirks
}

/// An examination by somebody who answers as the simulator behaves.
fn examine(model: &'static Model, assumption: Option<Assumption>) -> Report {
    let rig = Rig::new(model.name, |quirks| *quirks = contrary(model, assumption));
    let ask: fascia_doctor::Person = match assumption {
        Some(Assumption::RotationIsClockwise) => |question| Some(!question.contains("corner")),
        _ => |_| Some(true),
    };
    let ask = Some(ask);
    rig.examine_with(ExamOptions { ask, ..WITH_TOUCH }, |event| rig.obey(event))
}

fn settings(model: &'static Model, profile: &str) -> Settings {
    Settings::from(Panel::of(model)).profile(Profile::parse(profile).unwrap())
}

/// With each switch thrown, that row alone fails, and the profile mends the layouts.
#[track_caller]
fn check_each(model: &str, routes: &[Route]) {
    let model = Model::find(model).unwrap();
    let usual = examine(model, None);
    let plain = profile_file(&usual);
    let tour = |route| Tour::take(route, settings(model, &plain), Quirks::default()).unwrap();
    let expected = Vec::from_iter(routes.iter().copied().map(tour));
    let mut failures = Vec::new();
    for (test, _) in usual.rows.iter().filter(|row| row.0.is_testable()) {
        if !Quirks::default().contradict(test.assumption, model) {
            continue;
        }
        let report = examine(model, Some(test.assumption));
        let rows = report.rows.iter().zip(&usual.rows);
        let changed = Vec::from_iter(rows.filter(|(a, b)| a.1 != b.1).map(|(row, _)| row.0.name));
        assert!(
            changed == [test.name] && !report.is_clean(),
            "{}: {report}",
            test.name
        );
        for (&route, expected) in routes.iter().zip(&expected) {
            let outcome = check_profile(
                model,
                test,
                [&profile_file(&report), &plain],
                route,
                expected,
            );
            failures.extend(
                outcome
                    .err()
                    .map(|it| format!("{} in {}: {it}", test.name, route.0)),
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn check_profile(
    model: &'static Model,
    test: &AssumptionTest,
    [profile, plain]: [&str; 2],
    route: Route,
    expected: &Tour,
) -> Result<(), String> {
    let quirks = contrary(model, [test.assumption]);
    if [Assumption::TouchesTurn, Assumption::RotationIsClockwise].contains(&test.assumption) {
        let route = (
            OVEN.0,
            &[Deed::Tap("target/+"), Deed::Tap("language"), Deed::Look][..],
        );
        let seen = Tour::take(route, settings(model, profile).rotation(90), quirks)?;
        let expected = Tour::take(
            route,
            settings(model, plain).rotation(90),
            Quirks::default(),
        )?;
        return seen
            .answers_as(&expected)
            .and(seen.looks_as(&expected, 0.0));
    }
    let seen = Tour::take(route, settings(model, profile), quirks)?;
    seen.answers_as(expected)?;
    if ABOUT_FONTS.contains(&test.assumption) || seen.looks_as(expected, 0.0).is_ok() {
        return Ok(());
    }
    seen.looks_as(expected, REDRAWN)?;
    if test.needs_measurement() {
        return Ok(());
    }
    // What Fascia draws in its place comes out the same under either reading.
    let doubting = plain.replace("doubted: [", &format!("doubted: [{:?},", test.name));
    let twin = Tour::take(route, settings(model, &doubting), Quirks::default())?;
    seen.looks_as(&twin, 0.0)
}

#[test]
fn the_doctors_profile_mends_each_false_assumption_of_a_unitfts() {
    check_each("unitfts028", &[THERMOSTAT]);
}

#[test]
fn the_doctors_profile_mends_each_false_assumption_of_a_pixel_panel() {
    check_each("edip128", &[THERMOSTAT]);
    check_each("kit320f", &[MACHINE]);
}

#[test]
fn safe_mends_all_at_once() {
    check_safe(Panel::UNITFTS028, &[GALLERY]);
    check_safe(Panel::EDIP128, &[GALLERY]);
    check_safe(Panel::ELABEL20, &[SHELF_LABEL]);
    check_safe(Panel::KIT320F, &[MACHINE]);
}

/// Each shipped layout, on the panels that it is for.
const EVERY_LAYOUT: [(Panel, &[Route]); 5] = [
    (Panel::UNITFTS028, &[GALLERY, THERMOSTAT, OVEN, MACHINE]),
    (Panel::UNITFTS043, &[BOILER]),
    (Panel::EDIP128, &[GALLERY, THERMOSTAT, OVEN, METER, MENU]),
    (Panel::KIT320F, &[GALLERY, THERMOSTAT, OVEN, MACHINE]),
    (Panel::ELABEL20, &[SHELF_LABEL]),
];

#[test]
#[ignore = "takes minutes"]
fn the_doctors_profile_mends_every_layout_on_a_unitfts() {
    for (panel, routes) in &EVERY_LAYOUT[..2] {
        check_each(panel.name(), routes);
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_doctors_profile_mends_every_layout_on_a_pixel_panel() {
    for (panel, routes) in &EVERY_LAYOUT[2..4] {
        check_each(panel.name(), routes);
    }
}

#[test]
#[ignore = "prints what safe costs, and takes half a minute"]
fn safe_mends_every_layout() {
    for (panel, routes) in EVERY_LAYOUT {
        check_safe(panel, routes);
    }
}

/// Throws every switch that needs no measurement.
#[track_caller]
fn check_safe(panel: Panel, routes: &[Route]) {
    let is_measured = |one: &Assumption| {
        let mut tests = ASSUMPTIONS.iter();
        tests.any(|test| test.assumption == *one && test.needs_measurement())
    };
    let is_mended = |one: &Assumption| !is_measured(one) && !ABOUT_FONTS.contains(one);
    let mut failures = Vec::new();
    let adverse = contrary(
        panel.model(),
        Assumption::ALL.iter().copied().filter(is_mended),
    );
    let safe = Settings::from(panel).profile(Profile::safe());
    for &route in routes {
        let expected = Tour::take(route, panel.into(), Quirks::default()).unwrap();
        let twin = Tour::take(route, safe.clone(), Quirks::default()).unwrap();
        let (name, usual, cost) = (route.0, expected.bytes, twin.bytes);
        println!("{panel}, {name}: {usual:?} bytes, and {cost:?} under safe");
        let outcome = Tour::take(route, safe.clone(), adverse.clone()).and_then(|seen| {
            seen.answers_as(&expected)?;
            seen.looks_as(&twin, 0.0)?;
            seen.looks_as(&expected, REDRAWN)
        });
        failures.extend(
            outcome
                .err()
                .map(|it| format!("{name} on the {panel}: {it}")),
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn what_the_doctor_does_not_test_is_not_relied_on() {
    let is_dropped = |one: &Assumption| ASSUMPTIONS.iter().all(|test| test.assumption != *one);
    for panel in [Panel::UNITFTS028, Panel::EDIP128, Panel::KIT320F] {
        let adverse = contrary(
            panel.model(),
            Assumption::ALL.iter().copied().filter(is_dropped),
        );
        let expected = Tour::take(GALLERY, panel.into(), Quirks::default()).unwrap();
        let seen = Tour::take(GALLERY, panel.into(), adverse).unwrap();
        assert_eq!(
            seen.answers_as(&expected)
                .and(seen.looks_as(&expected, 0.0)),
            Ok(()),
            "{panel}"
        );
    }
}

#[test]
fn a_profile_says_what_failed_and_what_was_left_open() {
    let model = Model::find("edip128").unwrap();
    let rig = Rig::new(model.name, |quirks| {
        *quirks = contrary(model, [Assumption::PasteReplaces, Assumption::GlyphWidths]);
    });
    let file = profile_file(&rig.examine_with(ExamOptions::default(), |_| {}));
    let words = file.split_whitespace().collect::<String>();
    let lists = r#"refuted:["paste-replaces",],doubted:["removed-keys-stay-quiet","touches-turn","rotation-is-clockwise",],"#;
    assert!(
        words.contains(lists) && words.contains(r#""geneva10":{"!":"#),
        "{file}"
    );
    assert_eq!(Profile::parse(&file).unwrap().panel(), Some(Panel::EDIP128));
    assert_eq!(
        fascia::FontMetrics::parse(&file).unwrap().panel(),
        Panel::EDIP128
    );
}

#[test]
fn a_metrics_file_is_a_profile_and_a_bad_profile_names_its_mistake() {
    let frozen = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../tests/frozen/1/metrics.ron"
    );
    assert_eq!(Profile::load(frozen).unwrap().panel(), Some(Panel::EDIP128));
    for (text, parts) in [
        (
            r#"Profile(panel: "edip128", refuted: ["paste-replace"])"#,
            [":1:37", "paste-replaces"],
        ),
        (
            r#"Profile(panel: "edip128", doubted: [7])"#,
            [":1:37", "expected"],
        ),
        (
            r#"FontMetrics(panel: "edip128", refuted: [])"#,
            [":1:31", "refuted"],
        ),
        ("Ui(screens: {})", [":1:1", "Profile(...)"]),
    ] {
        let error = Profile::parse(text).unwrap_err().to_string();
        assert!(parts.iter().all(|part| error.contains(part)), "{error}");
    }
}

#[test]
fn a_profile_names_a_model_that_cannot_be_detected() {
    let model = Model::find("plugs102").unwrap();
    let profile = profile_file(&examine(model, Some(Assumption::IdentityNamesTheModel)));
    let rig = Rig::new(model.name, |quirks| quirks.unknown_identity = true);
    let start = |settings| {
        let layout = fascia::Layout::parse(r#"Ui(screens: {"home": Spacer()})"#).unwrap();
        fascia::App::with_transport(layout, settings, rig.transport()).map(|app| app.panel())
    };
    assert!(start(Settings::new()).is_err());
    let settings = Settings::new().profile(Profile::parse(&profile).unwrap());
    assert_eq!(start(settings), Ok(Panel::PLUGS102));
}

#[test]
fn text_is_laid_out_at_the_sizes_that_were_measured() {
    let model = Model::default_model();
    let measured = profile_file(&examine(model, Some(Assumption::FontSizes)));
    assert!(
        measured.contains(r#""mono_8x16": 18"#) && !measured.contains("cells"),
        "{measured}"
    );
    let source = r#"Ui(screens: {"home": Row(align: Start, children: [
        Text(id: "text", text: "123", font: "mono", size: 18)])})"#;
    let wider = measured.replace("heights:", r#"cells: {"mono_8x16": 9}, heights:"#);
    for (profile, expected) in [(measured, (24, 18)), (wider, (27, 18))] {
        let layout = fascia::Layout::parse(source).unwrap();
        let mut app = fascia::testing::Harness::new(layout, settings(model, &profile)).unwrap();
        let bounds = app.bounds("text").unwrap();
        assert_eq!((bounds.width, bounds.height), expected);
    }
}
