//! The protocol: one thread keeps the buffers and answers requests, and another checks.

mod checker;
mod requests;

use std::{io, thread};

use fascia::{Panel, Settings};
use lsp_server::{Connection, ErrorCode, Message, Notification, ProtocolError, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::{MessageType, ShowMessageParams, Uri, WorkspaceFolder};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::checker::Checker;
use crate::uri;
use crate::workspace::Workspace;

/// Enough for the deepest file that is read, also without optimisation.
const STACK_BYTES: usize = 64 << 20;

/// Why the server stopped before it was asked to.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServerError {
    /// The editor broke the protocol.
    #[error("{0}")]
    Protocol(#[from] ProtocolError),
    /// A message could not be read or written, or a thread not started.
    #[error("{0}")]
    Io(#[from] io::Error),
    /// The editor went without a `shutdown`.
    #[error("the editor left without shutting the server down")]
    Abandoned,
}

struct Server<'a> {
    connection: &'a Connection,
    workspace: Workspace,
    /// Those that the server was started with.
    settings: Settings,
    /// The one that the editor's settings name.
    panel: Option<Panel>,
    takes_snippets: bool,
    /// What to ask of the editor once it is ready for requests.
    on_ready: Option<Request>,
}

/// Serves an editor on stdin and stdout until it leaves. Layouts are checked with `settings`.
pub fn serve_stdio(settings: Settings) -> Result<(), ServerError> {
    let (connection, threads) = Connection::stdio();
    let served = serve(&connection, settings);
    drop(connection);
    // After any other failure, the reader may be waiting on stdin for ever.
    if matches!(served, Ok(()) | Err(ServerError::Abandoned)) {
        threads.join()?;
    }
    served
}

/// The same over any connection.
pub fn serve(connection: &Connection, settings: Settings) -> Result<(), ServerError> {
    thread::scope(|scope| {
        let builder = || thread::Builder::new().stack_size(STACK_BYTES);
        let (checker, work) = Checker::new(connection);
        builder().spawn_scoped(scope, work)?;
        let run = move || Server::start(connection, settings)?.run(&checker);
        let served = builder().spawn_scoped(scope, run)?.join();
        served.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn notify<N: notice::Notification>(connection: &Connection, params: N::Params) {
    send(connection, Notification::new(N::METHOD.into(), params));
}

/// If the editor has gone, the next read tells.
fn send(connection: &Connection, message: impl Into<Message>) {
    let _ = connection.sender.send(message.into());
}

fn parse<T: DeserializeOwned>(value: &Value) -> Option<T> {
    T::deserialize(value).ok()
}

impl<'a> Server<'a> {
    fn start(connection: &'a Connection, settings: Settings) -> Result<Self, ServerError> {
        let (id, params) = connection.initialize_start()?;
        let info = json!({"name": "fascia", "version": env!("CARGO_PKG_VERSION")});
        let result = json!({"capabilities": requests::capabilities(), "serverInfo": info});
        send(connection, Response::new_ok(id, result));
        let can = |path: &str| params["capabilities"].pointer(path) == Some(&Value::Bool(true));
        let mut server = Self {
            connection,
            workspace: Workspace::default(),
            settings,
            panel: None,
            on_ready: None,
            takes_snippets: can("/textDocument/completion/completionItem/snippetSupport"),
        };
        let folders: Vec<WorkspaceFolder> = parse(&params["workspaceFolders"]).unwrap_or_default();
        let folders = folders.into_iter().map(|folder| folder.uri);
        server.add_folders(folders.chain(parse(&params["rootUri"])));
        server.configure(&params["initializationOptions"]);
        if can("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            let method = notice::DidChangeWatchedFiles::METHOD;
            let files = [&["ron"], crate::grammar::Production::Asset.extensions()].concat();
            let watchers =
                json!({"watchers": [{"globPattern": format!("**/*.{{{}}}", files.join(","))}]});
            let params = json!({"registrations": [{"id": method, "method": method, "registerOptions": watchers}]});
            let request = Request::new(0.into(), "client/registerCapability".into(), params);
            server.on_ready = Some(request);
        }
        Ok(server)
    }

    fn run(mut self, checker: &Checker) -> Result<(), ServerError> {
        let mut is_shut_down = false;
        for message in &self.connection.receiver {
            match message {
                Message::Request(request) if is_shut_down => {
                    let (code, cause) = (ErrorCode::InvalidRequest, "the server is shut down");
                    send(
                        self.connection,
                        Response::new_err(request.id, code as i32, cause.into()),
                    );
                }
                Message::Request(request) if request.method == "shutdown" => {
                    is_shut_down = true;
                    send(self.connection, Response::new_ok(request.id, ()));
                }
                Message::Request(request) => send(self.connection, self.respond(request)),
                Message::Notification(exit) if exit.method == notice::Exit::METHOD => break,
                Message::Notification(notification) => {
                    if self.take_note(notification).is_some() {
                        checker.check(self.workspace.clone(), self.settings());
                    }
                }
                Message::Response(_) => {}
            }
        }
        is_shut_down.then_some(()).ok_or(ServerError::Abandoned)
    }

    /// Gives something if the diagnostics may have changed.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Option<()> {
        let document = &params["textDocument"];
        let path = || uri::to_path(&parse(&document["uri"])?);
        let mut edit = |text: &Value| {
            let (uri, version) = (parse(&document["uri"])?, parse(&document["version"])?);
            self.workspace.edit(uri, version, text.as_str()?.into())
        };
        match &*method {
            notice::DidChangeTextDocument::METHOD => {
                return edit(&params["contentChanges"].as_array()?.last()?["text"]);
            }
            notice::DidOpenTextDocument::METHOD => edit(&document["text"])?,
            notice::DidCloseTextDocument::METHOD => drop(self.workspace.buffers.remove(&path()?)),
            notice::DidChangeConfiguration::METHOD => self.configure(&params["settings"]),
            notice::DidChangeWorkspaceFolders::METHOD => {
                let [added, removed] = ["added", "removed"].map(|list| {
                    let folders: Option<Vec<WorkspaceFolder>> = parse(&params["event"][list]);
                    folders.into_iter().flatten().map(|folder| folder.uri)
                });
                let removed = Vec::from_iter(removed.filter_map(|uri| uri::to_path(&uri)));
                (self.workspace.folders).retain(|folder| !removed.contains(folder));
                self.add_folders(added);
            }
            notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => {}
            notice::Initialized::METHOD => {
                send(self.connection, self.on_ready.take()?);
                return None;
            }
            _ => return None,
        }
        self.workspace.search();
        Some(())
    }

    fn add_folders(&mut self, folders: impl Iterator<Item = Uri>) {
        for folder in folders.filter_map(|uri| uri::to_path(&uri)) {
            if !self.workspace.folders.contains(&folder) {
                self.workspace.folders.push(folder);
            }
        }
    }

    /// Takes `{"panel": name}`, alone or under `"fascia"`. An empty name leaves it to the flag.
    fn configure(&mut self, settings: &Value) {
        let own = settings.get("fascia").unwrap_or(settings);
        match own["panel"].as_str().map(str::trim) {
            None => {}
            Some("") => self.panel = None,
            Some(name) => match name.parse() {
                Ok(panel) => self.panel = Some(panel),
                Err(error) => {
                    let (typ, message) = (MessageType::ERROR, format!("Fascia: {error}"));
                    notify::<notice::ShowMessage>(
                        self.connection,
                        ShowMessageParams { typ, message },
                    );
                }
            },
        }
    }

    fn settings(&self) -> Settings {
        (self.panel.into_iter()).fold(self.settings.clone(), Settings::panel)
    }
}
