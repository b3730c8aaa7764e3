//! Hard copies against the simulator's own picture.

use fascia::testing::Harness;
use fascia::{Layout, Panel, Settings};
use fascia_doctor::{ScreenshotError, screenshot};
use fascia_sim::Screenshot;

use crate::rig::Rig;

const LAYOUT: &str = r##"Ui(screens: {"home": Column(children: [
    Text(text: "Oven", color: "#f80"), Bar(value: 40), Button(text: "Start"),
])})"##;

#[track_caller]
fn check(panel: Panel, rotation: u32) {
    let settings = Settings::from(panel).rotation(rotation);
    let mut app = Harness::new(Layout::parse(LAYOUT).unwrap(), settings).unwrap();
    let rig = Rig::new(panel.name(), |_| {});
    for command in app.take_traffic().commands() {
        rig.panel().write_raw(command.bytes());
    }
    let mut steps = Vec::new();
    let picture = screenshot(rig.transport(), rig.model, &mut |done, total| {
        steps.push((done, total))
    });
    let picture = picture.unwrap();
    let picture = Screenshot::from_rgb(picture.width(), picture.height(), picture.into_raw());
    assert_eq!(picture, app.picture(), "{panel}");
    assert_eq!(rig.panel().picture(), picture, "{panel}");
    let is_sideways = panel.colors() <= 32 && rotation == 90;
    assert_eq!(rig.panel().faults().len(), usize::from(is_sideways));
    assert!(steps.len() > 1 && steps.last().is_some_and(|(done, total)| done == total));
}

#[test]
fn it_is_what_the_panel_shows() {
    let readable = Panel::all().filter(|&panel| {
        ![Panel::ELABEL20, Panel::EDIP320].contains(&panel) && panel.size().0 <= 480
    });
    readable.for_each(|panel| check(panel, 0));
    check(Panel::UNITFTS028, 90);
    check(Panel::EDIP128, 180);
    check(Panel::PLUGS102, 90);
    check(Panel::EDIPTFT43, 90);
}

#[test]
fn e_paper_is_refused() {
    let rig = Rig::new("elabel20", |_| {});
    let refusal = screenshot(rig.transport(), rig.model, &mut |_, _| {}).unwrap_err();
    assert!(matches!(
        refusal,
        ScreenshotError::UnknownFormat("elabel20")
    ));
}
