//! Lists whose rows come from the program.

use std::sync::{Arc, Mutex};

use fascia_doc::Value;

use crate::rig::Rig;

const STATE: &str = r#""log": [{"n": 0, "on": false}], "top": 0, "chosen": 0"#;
const ROW: &str = r#"Text(id: "r{index}", text: "{item.n}", height: 20)"#;

/// Gives `log` rows whose `n` is twice their index, and returns the indices that are asked for.
fn provide(rig: &mut Rig, count: usize) -> Arc<Mutex<Vec<usize>>> {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let noted = asked.clone();
    let row = move |index: usize| {
        noted.lock().unwrap().push(index);
        Value::map([("n", 2 * index)])
    };
    rig.scene.set_rows("log", count, row).unwrap();
    rig.wait(0);
    asked
}

fn list(options: &str, each: &str) -> Rig {
    let root = format!(
        r#"Column(children: [List(id: "log", position: "top", {options} children: [For(each: "{each}", children: [{ROW}])])])"#
    );
    Rig::new(STATE, &root)
}

#[test]
fn only_the_rows_near_the_view_are_fetched_and_each_once() {
    let mut rig = list("scroll: true, height: 60,", "{log}");
    let asked = provide(&mut rig, 1_000_000_000);
    let take = || std::mem::take(&mut *asked.lock().unwrap());
    assert_eq!(
        (rig.texts(), take()),
        ("0|2|4".into(), vec![0, 1, 2, 3, 4, 5])
    );
    rig.set("top", 1);
    assert_eq!((rig.texts(), take()), ("2|4|6".into(), vec![6]));
    rig.set("top", 2_000_000_000);
    assert_eq!(rig.texts(), "1999999994|1999999996|1999999998");
    assert_eq!(take().len(), 8);

    rig.scene.refresh_rows("log", 2).unwrap();
    rig.wait(0);
    assert_eq!((rig.texts(), take()), ("0|2".into(), vec![0, 1]));
    rig.scene.refresh_rows("log", 0).unwrap();
    rig.wait(0);
    assert_eq!(rig.texts(), "");
    assert_eq!(rig.scene.take_diagnostics(), []);
}

#[test]
fn pages_are_counted_as_for_a_list_in_the_state() {
    for (count, top) in [(3, 0), (12, 0), (13, 0), (95, 0), (95, 90)] {
        let [mut provided, mut whole] = [(); 2].map(|()| list("", "{log}"));
        provided.set("top", top);
        provide(&mut provided, count);
        whole.set("top", top);
        whole.set(
            "log",
            Value::from_iter((0..count).map(|at| Value::map([("n", 2 * at)]))),
        );
        for _ in 0..3 {
            assert_eq!(provided.texts(), whole.texts(), "{count} rows from {top}");
            for rig in [&mut provided, &mut whole] {
                if rig.scene.find("log/next").is_some() {
                    rig.tap("log/next");
                }
            }
        }
    }
}

#[test]
fn a_table_takes_them_and_they_outlast_a_reload() {
    let table = r#"Table(id: "t", each: "{log}", bind: "chosen", columns: 1, children: [Text(text: "{item.n}")])"#;
    let mut rig = Rig::new(STATE, table);
    provide(&mut rig, 3);
    rig.scene.reload(rig.scene.document().clone()).unwrap();
    assert_eq!(rig.texts(), "0|2|4");
    rig.tap("t/2");
    assert_eq!(rig.events(), "chosen=2");
}

#[test]
fn what_they_cannot_do_is_told() {
    let mut rig = list("", "{reverse(log)}");
    let refusal = |result: Result<(), fascia_doc::ValueError>| result.unwrap_err().to_string();
    assert!(refusal(rig.scene.refresh_rows("log", 1)).contains("set_rows"));
    assert!(refusal(rig.scene.set_rows("top", 1, Value::from)).contains("expected a list"));
    assert!(refusal(rig.scene.set_rows("lgo", 1, Value::from)).contains("`log`"));
    assert!(refusal(rig.scene.set_rows("log", usize::MAX, Value::from)).contains("at most"));
    provide(&mut rig, 2);
    assert!(
        rig.scene.take_diagnostics()[0]
            .message
            .contains("cannot filter")
    );

    let mut rig = Rig::new(
        STATE,
        r#"Column(children: [For(each: "{log}", children: [Button(id: "b", on_press: [Set("item.on", true)])])])"#,
    );
    provide(&mut rig, 1);
    rig.tap("b");
    assert!(
        rig.scene.take_diagnostics()[0]
            .message
            .contains("cannot change them")
    );
    assert_eq!(rig.get("log[0].on"), false.into());
}
