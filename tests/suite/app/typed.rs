//! A program with a typed interface, while its layout is edited.

use std::fs;
use std::path::Path;
use std::time::Duration;

use fascia::{App, Event, Panel};
use fascia_doc::Document;

use super::PUMP;

#[test]
fn a_save_that_changes_the_interface_asks_for_a_rebuild() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("main.ron");
    fs::write(&path, PUMP).unwrap();
    let interface = Document::load(&path).unwrap().interface().to_string();
    let layout = fascia::typed::load(folder.path().to_str(), "main.ron", &[], interface.leak());
    let mut app = App::new(layout.unwrap(), Panel::EDIP128).unwrap();
    app.watch().unwrap();
    let save = |app: &mut App, text: String| {
        let draft = path.with_extension("new");
        fs::write(&draft, text).unwrap();
        fs::rename(draft, &path).unwrap();
        let mut events = (0..100).flat_map(|_| app.wait(Duration::from_secs(1)));
        events.find(|event| matches!(event, Event::Reloaded { .. } | Event::ReloadFailed { .. }))
    };

    let renamed = PUMP.replace("speed", "pace").replace("rpm", "a minute");
    let Some(Event::ReloadFailed { errors, .. }) = save(&mut app, renamed) else {
        panic!("the save was taken");
    };
    let message = errors.to_string();
    assert!(
        message.contains("rebuild") && message.contains("speed"),
        "{message}"
    );
    assert_eq!(app.scene().texts()[0], "M1: 10 rpm");

    let event = save(&mut app, PUMP.replace("rpm", "a minute"));
    assert!(matches!(event, Some(Event::Reloaded { .. })), "{event:?}");
    assert_eq!(app.scene().texts()[0], "M1: 10 a minute");
}

#[test]
fn the_firmware_example_has_the_desktops_layout() {
    let copy = Path::new("examples/firmware/ui");
    for file in Document::load(copy.join("thermostat.ron")).unwrap().files() {
        let original = Path::new("layouts").join(file.strip_prefix(copy).unwrap());
        let is_same = fs::read(file).unwrap() == fs::read(&original).unwrap();
        assert!(is_same, "copy {} to {}", original.display(), file.display());
    }
}
