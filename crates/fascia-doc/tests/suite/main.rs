//! The tests of `fascia-doc`.

mod builder;
mod compiled;
mod declared;
mod diagnostics;
mod encodings;
mod expressions;
mod fuzz;
mod layouts;
mod limits;
mod themes;
mod values;

use fascia_doc::{Diagnostics, Document, MemoryFiles, Node, Scope, Template, Value};

const EVERYTHING: &str = include_str!("../fixtures/everything.ron");

/// Loads the first of `files`.
fn load(files: &[(&str, &str)]) -> Result<Document, Diagnostics> {
    let memory = files
        .iter()
        .fold(MemoryFiles::new(), |memory, (path, text)| {
            memory.with(path, text)
        });
    Document::load_from(&memory, files[0].0)
}

/// The root of the start screen.
fn root(document: &Document) -> &Node {
    document.screen(document.start()).unwrap()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// A document's default state and its translations into one language.
struct Defaults<'a>(&'a Document, &'a str);

impl Scope for Defaults<'_> {
    fn get(&self, name: &str) -> Option<Value> {
        self.0.state().get(name).cloned()
    }

    fn translation(&self, key: &str) -> Option<Template> {
        Some(self.0.translation(self.1, key)?.text.clone())
    }
}
