//! What the Rust compiler makes of programs that use a typed interface.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const LAYOUT: &str = r#"Ui(
    state: {"temp": 21.5, "type": "", "self": true, "maxTemp": 1, "max_temp": 2, "string": {"vec": [1], "fn": None},
        "zones": [{"name": "Hall", "on": true}], "event": {"at": 1}, "log": []},
    translations: {"de-CH": {"a": "b"}},
    screens: {
        "home": Button(id: "go \"on\"\n", on_press: [Emit("start", "{temp}"), Emit("pick", "{zones[0]}"), Emit("other")]),
        "2nd */ page": Spacer(),
    },
)"#;

/// What `rustc` says of `body`, in a function that has an `app` with the layout.
fn errors(name: &str, layout: &str, body: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (source, program) = (
        folder.path().join(format!("{name}.ron")),
        folder.path().join("lib.rs"),
    );
    fs::write(&source, layout).unwrap();
    fascia_build::compile(&source).unwrap();
    let text = format!(
        "#![forbid(unsafe_code)] #![deny(warnings)]
        pub mod ui {{ fascia::include_ui!({name:?}); }}
        pub fn program(app: &mut fascia::App) -> fascia::Result<()> {{ use ui::*; {body} Ok(()) }}"
    );
    fs::write(&program, text).unwrap();
    let libraries = env::current_exe().unwrap().with_file_name("");
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args([
            "--edition=2024",
            "--crate-type=lib",
            "--emit=metadata",
            "--out-dir",
        ])
        .args([folder.path(), &program, "-L".as_ref(), &libraries])
        .arg(format!(
            "--extern=fascia={}",
            newest_library(&libraries).display()
        ))
        .output()
        .unwrap();
    String::from_utf8_lossy(&output.stderr).into()
}

fn newest_library(folder: &Path) -> PathBuf {
    let files = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let own = files.filter(|path| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libfascia-") && name.ends_with(".rlib")
    });
    own.max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .unwrap()
}

#[test]
fn any_names_give_a_module_that_compiles() {
    let body = r#"
        Ui(app).set_type("a")?;
        Ui(&mut app.handle()).set_self(false)?;
        Ui(app).set_max_temp2(3)?;
        Ui(app).set_string(&String { vec: vec![2], fn_: fascia::Value::Null })?;
        Ui(app).push_zones(&ZonesItem::default(), 4)?;
        Ui(app).push_log(1.5, 4)?;
        let Event2 { at: _ } = Ui(app).get_event()?;
        Ui(app).use_language(Language::DeCh)?;
        for event in app.step() {
            match Event::of(&event)? {
                Event::Emitted(Emitted::Start(temp)) => Ui(app).set_temp(temp)?,
                Event::Emitted(Emitted::Pick(zone)) => Ui(app).set_zones(&[zone])?,
                Event::Emitted(Emitted::Other) | Event::Pressed(Id::GoOn) => Ui(app).go(Screen::N2ndPage)?,
                Event::Changed(Name::Temp) => app.set_layout(layout()?)?,
                _ => {}
            }
        }"#;
    assert_eq!(errors("any_names", LAYOUT, body), "");
}

#[test]
fn a_misspelt_name_does_not_compile() {
    let found = errors(
        "misspelt",
        LAYOUT,
        "Ui(app).set_tmp(1.0)?; Ui(app).go(Screen::Hom)?;",
    );
    for part in [
        "no method named `set_tmp`",
        "`set_temp`",
        "`Hom`",
        "Screen::Home",
    ] {
        assert!(found.contains(part), "{part}: {found}");
    }
}

#[test]
fn a_name_that_the_layout_has_changed_does_not_compile() {
    let found = errors(
        "renamed",
        &LAYOUT.replace("temp", "heat"),
        "Ui(app).set_temp(1.0)?;",
    );
    assert!(found.contains("no method named `set_temp`"), "{found}");
}

#[test]
fn a_wrong_type_does_not_compile() {
    let found = errors("wrong_type", LAYOUT, r#"Ui(app).set_temp("warm")?;"#);
    assert!(found.contains("expected `f64`, found `&str`"), "{found}");
}

#[test]
fn a_broken_layout_fails_the_build_at_its_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("broken.ron");
    fs::write(&path, LAYOUT.replace("{temp}", "{tmp}")).unwrap();
    let error = fascia_build::compile(&path).unwrap_err().to_string();
    for part in [
        "unknown state name `tmp`",
        "broken.ron:6:",
        "did you mean `temp`?",
    ] {
        assert!(error.contains(part), "{part}: {error}");
    }
}
