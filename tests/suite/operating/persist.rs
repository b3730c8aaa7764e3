//! Settings that last.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{fs, io};

use fascia::persist::{FileStore, Store};
use fascia::testing::Harness;
use fascia::{Layout, Panel, Value};

use crate::{play, problems};

fn layout(state: &str, persist: &str) -> Layout {
    super::layout(&format!(
        r#"state: {{{state}}}, persist: [{persist}], screens: {{"a": Rect()}}"#
    ))
}

fn start(layout: &Layout, file: &Path) -> Harness {
    let mut harness = Harness::new(layout.clone(), Panel::PLUGS102).unwrap();
    harness.persist(FileStore::new(file)).unwrap();
    harness
}

#[derive(Clone, Default)]
struct Memory(Arc<Mutex<(Vec<Vec<u8>>, bool)>>);

impl Store for Memory {
    fn load(&mut self) -> io::Result<Option<Vec<u8>>> {
        Ok(self.0.lock().unwrap().0.last().cloned())
    }

    fn save(&mut self, content: &[u8]) -> io::Result<()> {
        let (saves, is_full) = &mut *self.0.lock().unwrap();
        if *is_full {
            return Err(io::ErrorKind::StorageFull.into());
        }
        saves.push(content.into());
        Ok(())
    }

    fn set_aside(&mut self) -> io::Result<String> {
        Ok("nothing".into())
    }
}

#[test]
fn values_last_and_those_no_longer_named_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("new/state.ron");
    let full = layout(
        r#""target": 20, "name": "", "motor": {"rpm": 0, "on": false}, "temp": 1"#,
        r#""target", "name", "motor.rpm", "theme""#,
    );
    play(
        &mut start(&full, &file),
        r#"Set({"target": 0.30000000000000004, "name": "e\u{301}\n\"", "motor": {"rpm": 9, "on": true}, "temp": 2}), Theme("light")"#,
    );

    let mut other = start(
        &layout(
            r#""extra": {"a": 1}, "target": [1]"#,
            r#""extra", "target""#,
        ),
        &file,
    );
    assert!(problems(&mut other)[0].contains("`target`"));
    other.set("extra.a", 2).unwrap();
    drop(other);

    let mut again = start(&full, &file);
    play(
        &mut again,
        r#"Expect({"target": 0.30000000000000004, "name": "e\u{301}\n\"", "motor": {"rpm": 9, "on": false}, "temp": 1})"#,
    );
    assert_eq!(again.theme(), "light");
    again
        .set_layout(layout(r#""extra": {"a": 1, "b": 5}"#, r#""extra""#))
        .unwrap();
    again.assert_state("extra", Value::map([("a", 2), ("b", 5)]));
}

#[test]
fn a_damaged_file_is_kept_aside_and_a_newer_one_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (file, layout) = (
        folder.path().join("state.ron"),
        layout(r#""v": 1"#, r#""v""#),
    );
    for (content, copy) in [
        (&b"(format: 1, val"[..], "state.ron.damaged"),
        (b"\0\0\xff", "state.ron.damaged2"),
        (b"", "state.ron.damaged3"),
    ] {
        fs::write(&file, content).unwrap();
        let mut harness = start(&layout, &file);
        harness.assert_state("v", 1);
        assert!(problems(&mut harness)[0].contains(copy));
        assert_eq!(fs::read(folder.path().join(copy)).unwrap(), content);
    }
    fs::write(&file, "\u{feff}(format: 1,\r\nvalues: {\"v\": \"7\"})").unwrap();
    start(&layout, &file).assert_state("v", 7);

    fs::write(&file, "(format: 2, other: [])").unwrap();
    let mut harness = Harness::new(layout, Panel::PLUGS102).unwrap();
    assert!(
        harness
            .persist(FileStore::new(&file))
            .unwrap_err()
            .to_string()
            .contains("format 2")
    );
    harness.set("v", 3).unwrap();
    drop(harness);
    assert_eq!(fs::read_to_string(&file).unwrap(), "(format: 2, other: [])");
}

#[test]
fn there_are_few_writes_and_one_that_fails_is_tried_again() {
    let store = Memory::default();
    let saves = || store.0.lock().unwrap().0.len();
    let mut harness = Harness::new(layout(r#""v": 0, "w": 0"#, r#""v""#), Panel::PLUGS102).unwrap();
    harness.persist(store.clone()).unwrap();
    play(&mut harness, r#"Set({"w": 1}), Wait(3000)"#);
    assert_eq!(saves(), 0);
    for value in 1..=50 {
        harness.set("v", value).unwrap();
        harness.advance(Duration::from_millis(500)).unwrap();
    }
    assert_eq!(saves(), 2);
    play(&mut harness, "Wait(600)");
    assert_eq!(saves(), 3);

    store.0.lock().unwrap().1 = true;
    play(&mut harness, r#"Set({"v": -1}), Wait(25000)"#);
    assert_eq!(problems(&mut harness).len(), 1);
    store.0.lock().unwrap().1 = false;
    play(&mut harness, "Wait(10000)");
    assert_eq!(saves(), 4);
}

#[test]
fn every_kind_of_value_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let (file, layout) = (
        folder.path().join("state.ron"),
        layout(r#""v": None"#, r#""v""#),
    );
    let deep = (0..60).fold(Value::Null, |inner, _| Value::map([("a", inner)]));
    let odd = [f64::NAN, f64::NEG_INFINITY, 1e-300, 0.1 + 0.2].map(Value::from);
    let value = Value::from([
        deep,
        odd.into(),
        i64::MIN.into(),
        Value::Null,
        "\r\n\0\\".into(),
        Vec::<Value>::new().into(),
        Value::map([("", true)]),
    ]);
    start(&layout, &file).set("v", &value).unwrap();
    start(&layout, &file).assert_state("v", &value);
}
