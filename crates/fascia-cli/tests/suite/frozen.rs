//! Stored files that only the command line reads.

use fascia::Panel;

use crate::common::Project;

#[test]
fn a_recording_of_the_second_release_replays_to_its_pictures() {
    let project = Project::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/frozen/2");
    for name in ["lamp.ron", "recording.jsonl"] {
        project.write(name, std::fs::read(format!("{folder}/{name}")).unwrap());
    }
    let mut expected = project.fresh("lamp.ron", Panel::EDIP128);
    for (option, on) in [("--until 0.5", false), ("", true)] {
        let replay = format!("replay recording.jsonl {option} -o out.png");
        project.run(&replay).ok();
        expected.set("on", on).unwrap();
        assert!(project.read("out.png") == expected.picture().to_png());
    }
}
