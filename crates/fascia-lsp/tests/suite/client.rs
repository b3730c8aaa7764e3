//! An editor with a folder of its own. It counts positions by itself, in UTF-16 units.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use fascia::Settings;
use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Marks the cursor in a text.
pub const CURSOR: char = '‸';
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Editor {
    folder: TempDir,
    connection: Connection,
    buffers: HashMap<String, String>,
    version: i32,
    /// The last report on each file, by its name.
    pub reports: HashMap<String, Value>,
    pub messages: Vec<String>,
}

impl Editor {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::with_prefix("Küche [1] ").unwrap();
        let (connection, server) = Connection::memory();
        thread::spawn(move || fascia_lsp::serve(&server, Settings::new()));
        let mut editor = Self {
            folder,
            connection,
            buffers: HashMap::new(),
            version: 0,
            reports: HashMap::new(),
            messages: Vec::new(),
        };
        for (name, text) in files {
            editor.write(name, text);
        }
        let completion = json!({"completion": {"completionItem": {"snippetSupport": true}}});
        let params =
            json!({"rootUri": editor.uri(""), "capabilities": {"textDocument": completion}});
        editor.request("initialize", params).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    /// With a copy of the shipped layouts.
    pub fn with_layouts() -> Self {
        let editor = Self::new(&[]);
        let layouts = repository().join("layouts");
        for path in files_beneath(&layouts) {
            editor.write(
                path.strip_prefix(&layouts).unwrap(),
                fs::read(&path).unwrap(),
            );
        }
        editor
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        let saved = || fs::read_to_string(self.path(name)).unwrap();
        self.buffers.get(name).cloned().unwrap_or_else(saved)
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.path(name).to_str().unwrap().replace('\\', "/");
        let escape = |byte: u8| match byte {
            b'/' | b'.' | b'a'..=b'z' => char::from(byte).to_string(),
            _ => format!("%{byte:02x}"),
        };
        format!(
            "file:///{}",
            String::from_iter(path.trim_start_matches('/').bytes().map(escape))
        )
    }

    pub fn name(&self, uri: &str) -> String {
        let plain = |uri| percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
        plain(uri)
            .strip_prefix(&*plain(&self.uri("")))
            .unwrap()
            .into()
    }

    pub fn notify(&self, method: &str, params: Value) {
        let notification = Notification::new(method.into(), params);
        self.connection.sender.send(notification.into()).unwrap();
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        let request = Request::new(1.into(), method.into(), params);
        self.connection.sender.send(request.into()).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    fn receive(&mut self) -> Message {
        let message = self.connection.receiver.recv_timeout(PATIENCE).unwrap();
        if let Message::Notification(Notification { params, .. }) = &message {
            match params["uri"].as_str() {
                Some(uri) => drop(self.reports.insert(self.name(uri), params.clone())),
                None => self.messages.push(params["message"].to_string()),
            }
        }
        message
    }

    /// Opens or changes a buffer, and gives the position of its [`CURSOR`].
    pub fn edit(&mut self, name: &str, marked: &str) -> Value {
        let text = marked.replace(CURSOR, "");
        self.version += 1;
        let mut document = json!({"uri": self.uri(name), "version": self.version});
        if self.buffers.insert(name.into(), text.clone()).is_some() {
            let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
            self.notify("textDocument/didChange", params);
        } else {
            (document["text"], document["languageId"]) = (text.into(), "ron".into());
            self.notify("textDocument/didOpen", json!({"textDocument": document}));
        }
        position(marked, marked.find(CURSOR).unwrap_or(0))
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": self.uri(name)}}),
        );
    }

    /// Edits, and waits for the diagnostics of that version.
    pub fn check(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.edit(name, text);
        let version = self.version;
        self.wait_for(name, |report| report["version"] == version)
    }

    pub fn wait_for(&mut self, name: &str, is_it: impl Fn(&Value) -> bool) -> Vec<Value> {
        while !self.reports.get(name).is_some_and(&is_it) {
            self.receive();
        }
        list(&self.reports[name]["diagnostics"]).to_vec()
    }

    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Result<Value, String> {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Edits, and asks about the place of the cursor.
    pub fn ask_at(&mut self, method: &str, name: &str, marked: &str) -> Value {
        let position = self.edit(name, marked);
        let params = json!({"position": position, "context": {"includeDeclaration": true}});
        self.ask(method, name, params).unwrap()
    }

    /// The text of a range.
    pub fn excerpt(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// Makes the changes of a workspace edit, in the buffers or else on disk.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().into_iter().flatten() {
            let name = self.name(uri);
            let text = edited(&self.text(&name), list(edits));
            if self.buffers.contains_key(&name) {
                self.edit(&name, &text);
            } else {
                self.write(&name, text);
            }
        }
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn position(text: &str, offset: usize) -> Value {
    let lines = Vec::from_iter(text[..offset].split('\n'));
    json!({"line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count()})
}

pub fn offset(text: &str, position: &Value) -> usize {
    let [line, units] = ["line", "character"].map(|part| position[part].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let before = Vec::from_iter(text[start..].encode_utf16().take(units));
    let before = String::from_utf16(&before).unwrap();
    assert!(!before.contains('\n'), "{position} is beyond its line");
    start + before.len()
}

pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut edits = Vec::from_iter(edits.iter().map(|edit| {
        let [start, end] = ["start", "end"].map(|end| offset(text, &edit["range"][end]));
        (start, end, edit["newText"].as_str().unwrap())
    }));
    edits.sort();
    let mut text = text.to_owned();
    for (start, end, new) in edits.into_iter().rev() {
        text.replace_range(start..end, new);
    }
    text
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn files_beneath(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.sort();
    let files = |path: PathBuf| {
        if path.is_dir() {
            files_beneath(&path)
        } else {
            vec![path]
        }
    };
    paths.into_iter().flat_map(files).collect()
}

/// The RON files beneath a folder of the repository.
pub fn shipped(folder: &str) -> Vec<PathBuf> {
    let mut files = files_beneath(&repository().join(folder));
    files.retain(|path| path.extension().is_some_and(|ending| ending == "ron"));
    files
}

/// A layout over several files.
pub const PROJECT: &[(&str, &str)] = &[
    ("main.ron", MAIN),
    ("parts/cards.ron", CARDS),
    ("brand.ron", BRAND),
    (
        "lang/en.ron",
        r#"{"hello": "Hello", "menu": {"open": "Open"}, "left": {"one": "a day", "other": "{count} days"}}"#,
    ),
    (
        "lang/de.ron",
        r#"{"hello": "Hallo", "menu.open": "Auf", "left": {"one": "ein Tag", "other": "{count} Tage"}}"#,
    ),
    (
        "main.script.ron",
        r#"[Set({"speed": 3, "zones[0].on": true}), Go("setup"), Tap("back")]"#,
    ),
];

pub const MAIN: &str = r#"Ui(
    include: ["parts/cards.ron"],
    theme: "brand.ron",
    translations: {"en": "lang/en.ron", "de": "lang/de.ron"},
    state: {"speed": 40, "zones": [{"name": "Hall", "on": false}]},
    persist: ["speed"],
    screens: {
        "home": Column(children: [
            Text(text: "{t('hello')} {speed}", class: "loud muted"),
            Use(component: "card", with: {"title": "{t('menu.open')}", "tint": "brand", "target": "setup"}),
            For(each: "{zones}", as: "zone", children: Switch(text: "{zone.name}", bind: "zone.on")),
        ]),
        "setup": Button(id: "back", text: "Back", selected: "{screen == 'setup'}", on_press: Go("home")),
    },
)
"#;

pub const CARDS: &str = r#"Ui(components: {
    "card": Component(params: {"title": "", "tint": "accent", "target": "home"}, body: Row(children: [
        Button(text: "{title}", color: "{tint}", on_press: [Set("speed", "{speed + 1}"), Go("{target}")]),
    ])),
})
"#;

pub const BRAND: &str = r##"Theme(
    colors: {"brand": "#FF8000"},
    sizes: {"wide": 3},
    classes: {"loud": (color: "brand", border: ["wide", "brand"])},
)
"##;
