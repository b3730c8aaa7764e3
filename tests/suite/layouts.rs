//! The shipped layouts.

use fascia::testing::{Harness, Script};
use fascia::{Layout, Panel};

#[test]
fn the_shipped_layouts_fit_their_panels() {
    let touch = Vec::from_iter(Panel::all().filter(|panel| panel.has_touch()));
    let layouts = [
        ("thermostat", Panel::all().collect()),
        ("gallery", touch.clone()),
        ("oven", touch),
        ("meter", vec![Panel::EDIP128, Panel::PLUGL128]),
        ("shelf-label", vec![Panel::ELABEL20]),
        ("machine", vec![Panel::KIT320F, Panel::UNITFTS028]),
    ];
    for (name, panels) in layouts {
        let layout = Layout::load(format!("layouts/{name}.ron")).unwrap();
        for panel in panels {
            // What is left says how the panel degrades, and is no mistake in the layout.
            let found = layout.check(panel);
            let degrades = |message: &str| {
                message.contains("cannot animate") || message.contains("has no touch")
            };
            assert!(
                found.iter().all(|found| degrades(&found.message)),
                "{name} on the {panel}: {found}"
            );
            let mut harness = Harness::new(layout.clone(), panel).unwrap();
            harness.verify().unwrap();
            assert_eq!(harness.take_events(), [], "{name} on the {panel}");
        }
    }
}

#[test]
fn the_products_pass_their_scripts() {
    for (name, panel) in [
        ("boiler", Panel::UNITFTS035),
        ("boiler", Panel::UNITFTS043),
        ("menu", Panel::EDIP128),
    ] {
        let layout = Layout::load(format!("layouts/{name}.ron")).unwrap();
        let found = layout.check(panel);
        assert!(
            found
                .iter()
                .all(|found| found.message.contains("as a picture")),
            "{found}"
        );
        let mut harness = Harness::new(layout, panel).unwrap();
        harness
            .play(&Script::load(format!("layouts/{name}.script.ron")).unwrap())
            .unwrap();
        harness.verify().unwrap();
        assert_eq!(crate::problems(&mut harness), [""; 0], "{name}");
    }
}
