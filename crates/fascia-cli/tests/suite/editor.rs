//! `fascia fmt`, and `fascia lsp` under a real editor.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use crate::common::{Outcome, Project};

const MESSY: &str = "Ui( screens:{\"home\":Rect( )} )";
const NEAT: &str = "Ui(screens: {\"home\": Rect()})\n";

fn with_input(project: &Project, arguments: &str, input: &str) -> (Option<i32>, String) {
    let mut child = project.command(arguments).spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

#[test]
fn fmt_formats_only_fascias_files_in_a_folder() {
    let project = Project::new();
    project.write("main.ron", "Ui(translations: {\"en\": \"lang/en.ron\"})\n");
    project.write("lang/en.ron", "{\"a\":\"b\"}");
    project.write("more/a.ron", MESSY);
    project.write("game.ron", "Game( level:3 )");
    project.write("target/a.ron", MESSY);
    let checked = project.run("fmt --check");
    checked.ends(1, &[]);
    assert_eq!(
        checked.stdout.replace('\\', "/"),
        "lang/en.ron\nmore/a.ron\n"
    );
    assert_eq!(project.read("more/a.ron"), MESSY.as_bytes());

    project.run("fmt").ok();
    assert_eq!(project.run("fmt --check").ok(), "");
    assert_eq!(project.read("more/a.ron"), NEAT.as_bytes());
    assert_eq!(project.read("game.ron"), b"Game( level:3 )");
    assert_eq!(project.read("target/a.ron"), MESSY.as_bytes());
    assert_eq!(with_input(&project, "fmt -", MESSY), (Some(0), NEAT.into()));
}

#[test]
fn fmt_leaves_a_broken_file_alone_and_goes_on() {
    let project = Project::new();
    project.write("broken.ron", "Ui( screens:{");
    project.write("main.ron", MESSY);
    let causes = ["broken.ron:1:13", "is closed", "cannot read missing.ron"];
    project
        .run("fmt broken.ron missing.ron main.ron")
        .ends(1, &causes);
    assert_eq!(project.read("broken.ron"), b"Ui( screens:{");
    assert_eq!(project.read("main.ron"), NEAT.as_bytes());
}

#[test]
#[cfg(unix)]
fn fmt_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new();
    let set_mode =
        |mode| fs::set_permissions(project.path("main.ron"), PermissionsExt::from_mode(mode));
    project.write("main.ron", MESSY);
    symlink("main.ron", project.path("link.ron")).unwrap();
    set_mode(0o444).unwrap();
    project.run("fmt link.ron").ends(1, &["read-only"]);
    set_mode(0o664).unwrap();
    project.run("fmt link.ron").ok();
    assert!(project.path("link.ron").is_symlink());
    assert_eq!(project.read("main.ron"), NEAT.as_bytes());
    let mode = project
        .path("main.ron")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o664);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
}

/// Copies a folder, with every line of its RON files moved to the left edge.
fn copy_unindented(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let path = entry.unwrap().path();
        let copy = to.join(path.file_name().unwrap());
        if path.is_dir() {
            copy_unindented(&path, &copy);
        } else if path.extension().is_some_and(|ending| ending == "ron") {
            let text = fs::read_to_string(path).unwrap();
            fs::write(copy, Vec::from_iter(text.lines().map(str::trim)).join("\n")).unwrap();
        } else {
            fs::copy(path, copy).unwrap();
        }
    }
}

#[test]
fn every_shipped_layout_sends_the_same_bytes_after_fmt() {
    let layouts = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../layouts");
    let project = Project::new();
    copy_unindented(&layouts, &project.path("copy"));
    project
        .run("fmt copy")
        .ends(0, &["boiler.ron", "cards.ron", "de.ron"]);
    project.run("fmt --check copy").ok();
    for entry in fs::read_dir(&layouts).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if !name.ends_with(".ron") || name.ends_with(".script.ron") {
            continue;
        }
        for panel in ["unitfts035", "edip128"] {
            let [before, after] = [&layouts, &project.path("copy")].map(|folder| {
                let mut trace = project.command(&format!("trace {name} --panel {panel} --json"));
                Outcome::of(trace.current_dir(folder)).ok()
            });
            assert!(
                before.len() > 100 && before == after,
                "{name} on the {panel}"
            );
        }
    }
}

#[test]
fn lsp_tells_by_its_exit_code_how_it_ended() {
    let frame = |fields: &str| {
        let body = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    };
    let start = frame(r#""id":1,"method":"initialize","params":{"capabilities":{}}"#);
    let end = frame(r#""id":2,"method":"shutdown""#) + &frame(r#""method":"exit""#);
    let project = Project::new();
    let (code, output) = with_input(&project, "lsp --stdio", &format!("{start}{end}"));
    assert!(
        code == Some(0) && output.contains("hoverProvider"),
        "{code:?} {output}"
    );
    assert_eq!(with_input(&project, "lsp", &start).0, Some(1));
    assert_eq!(
        with_input(&project, "lsp", "not a message\r\n\r\n").0,
        Some(1)
    );
}

#[test]
#[ignore = "needs Neovim; .ci/editors runs it"]
fn neovim_gets_a_diagnostic_a_completion_a_hover_and_a_rename() {
    let project = Project::new();
    let layout = |shown: &str, name: &str| {
        let lines = [
            format!(
                r#"Ui(include: "teil ä.ron", state: {{"größe": "😀", "{name}": 0}}, screens: {{"#
            ),
            format!(r#"    "home": Text(text: "Grüße 😀 {{{shown}}}"),"#),
            "})\r\n".into(),
        ];
        lines.join("\r\n")
    };
    let part =
        |name: &str| format!("\u{FEFF}Ui(global: Text(text: \"o\u{308}😀 {{{name}}}\"))\r\n");
    project.write("main.ron", layout("cuont", "count"));
    project.write("teil ä.ron", part("count"));
    project.write("test.lua", include_str!("editor/neovim.lua"));
    let mut neovim = Command::new("nvim");
    neovim.args([
        "--headless",
        "--clean",
        "-n",
        "main.ron",
        "-c",
        "luafile test.lua",
    ]);
    for folder in ["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(folder, project.path(".neovim"));
    }
    neovim.env("FASCIA", env!("CARGO_BIN_EXE_fascia"));
    Outcome::of(neovim.current_dir(project.path(""))).ok();
    let read = |name| String::from_utf8(project.read(name)).unwrap();
    assert_eq!(read("main.ron"), layout("zähler", "zähler"));
    assert_eq!(read("teil ä.ron"), part("zähler"));
}
