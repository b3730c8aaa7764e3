//! The snippets of the README and the docs load or compile, and their links lead somewhere.

#[path = "../../../examples/pictures/snippets.rs"]
mod ron_snippets;

#[allow(unused, reason = "the snippets are compiled and never run")]
mod rust_snippets {
    include!(concat!(env!("OUT_DIR"), "/snippets.rs"));
}

use std::fs;
use std::path::Path;

use fascia::testing::{Harness, Script};
use fascia::{Layout, Panel};

#[test]
fn every_ron_snippet_loads_and_has_its_picture() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs");
    let folder = tempfile::tempdir().unwrap();
    copy_assets(folder.path());

    let snippets = [root, &docs].map(|pages| ron_snippets::of_pages_in(pages).unwrap());
    assert!(snippets.iter().all(|found| !found.is_empty()));
    for snippet in snippets.iter().flatten() {
        let text = &snippet.text;
        if let Err(error) = load(
            text,
            snippet.script.as_deref(),
            &folder.path().join("snippet.ron"),
        ) {
            panic!("{text}\n{error}");
        }
        if let Some(image) = &snippet.image {
            assert!(docs.join(image).exists(), "{image} is missing");
        }
    }
}

#[test]
fn every_link_leads_to_a_file() {
    let pages = fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in pages
        .filter(|path| path.is_file())
        .chain(["README.md".into()])
    {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2);
        for link in prose.flat_map(|prose| prose.split("](").skip(1)) {
            let target = link.split([')', '#']).next().unwrap();
            let exists = target.contains("://") || page.parent().unwrap().join(target).exists();
            assert!(exists, "{}: {target}", page.display());
        }
    }
}

#[test]
fn the_readme_shows_the_counter_example() {
    let example = fs::read_to_string("examples/counter.rs").unwrap();
    let code = &example[example.find("use ").unwrap()..];
    assert!(fs::read_to_string("README.md").unwrap().contains(code));
}

/// The snippets name their files as the shipped layouts do.
fn copy_assets(folder: &Path) {
    fs::create_dir(folder.join("assets")).unwrap();
    for asset in fs::read_dir("layouts/assets").unwrap() {
        let asset = asset.unwrap();
        fs::copy(asset.path(), folder.join("assets").join(asset.file_name())).unwrap();
    }
}

/// A whole layout for a layout, a theme or a node. A script stays as it is.
fn completed(text: &str) -> String {
    match text.split(['(', '\n']).next() {
        Some("[" | "Ui") => text.into(),
        Some("Theme") => format!(r#"Ui(theme: {text}, screens: {{"main": Button(text: "OK")}})"#),
        _ => format!(r#"Ui(screens: {{"main": {text}}})"#),
    }
}

/// Each snippet of the docs as a layout, to be saved in `folder`.
pub fn layouts_of_snippets(folder: &Path) -> impl Iterator<Item = String> + use<> {
    copy_assets(folder);
    let snippets = ron_snippets::of_pages_in("docs".as_ref()).unwrap();
    let mut texts = Vec::from_iter(snippets.iter().map(|snippet| completed(&snippet.text)));
    texts.sort();
    texts.into_iter().filter(|text| !text.starts_with('['))
}

/// Loads a script, or draws a layout, a theme or a node in both dialects.
fn load(text: &str, script: Option<&str>, file: &Path) -> fascia::Result<()> {
    fs::write(file, completed(text)).unwrap();
    if text.starts_with('[') {
        return Script::load(file).map(drop);
    }
    let layout = Layout::load(file)?;
    [Panel::UNITFTS028, Panel::EDIP128]
        .into_iter()
        .try_for_each(|panel| {
            let mut harness = Harness::new(layout.clone(), panel)?;
            harness.play(&Script::parse(script.unwrap_or("[]"))?)?;
            harness.verify()
        })
}
