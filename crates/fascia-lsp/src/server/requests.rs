//! From a request to the feature that answers it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Request, Response};
use lsp_types::TextEdit;
use lsp_types::request::{self as ask, Request as _};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::Server;
use crate::features::{Subject, colors, completion, fixes, hover, navigation, rename};
use crate::format::format_text;
use crate::text::Buffer;
use crate::uri;
use crate::workspace::WorkspaceFile;

type Answer<T = Value> = Result<T, (ErrorCode, String)>;
type Handler = fn(&Server, &Subject, &Value) -> Answer;

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "completionProvider": {"triggerCharacters": ["\"", "'", "{", ".", "/", "("]},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "renameProvider": {"prepareProvider": true},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "colorProvider": true,
        "documentFormattingProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}

fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        ask::Completion::METHOD => |server, subject, params| {
            let cursor = offset(subject, params)?;
            Ok(json!(completion::complete(
                subject,
                cursor,
                server.takes_snippets
            )))
        },
        ask::HoverRequest::METHOD => {
            |_, subject, params| Ok(json!(hover::hover(subject, offset(subject, params)?)))
        }
        ask::GotoDefinition::METHOD => |_, subject, params| {
            Ok(json!(navigation::definitions(
                subject,
                offset(subject, params)?
            )))
        },
        ask::References::METHOD => |_, subject, params| {
            let definitions = params["context"]["includeDeclaration"] == true;
            let offset = offset(subject, params)?;
            Ok(json!(navigation::references(subject, offset, definitions)))
        },
        ask::DocumentHighlightRequest::METHOD => |_, subject, params| {
            Ok(json!(navigation::highlights(
                subject,
                offset(subject, params)?
            )))
        },
        ask::DocumentSymbolRequest::METHOD => {
            |_, subject, _| Ok(json!(navigation::outline(subject)))
        }
        ask::PrepareRenameRequest::METHOD => |_, subject, params| {
            let found = rename::prepare(subject, offset(subject, params)?);
            Ok(json!(found.map_err(refusal)?))
        },
        ask::Rename::METHOD => |_, subject, params| {
            let name: String = read(&params["newName"])?;
            let edit = rename::rename(subject, offset(subject, params)?, &name);
            Ok(json!(edit.map_err(refusal)?))
        },
        ask::CodeActionRequest::METHOD => |_, subject, params| {
            let diagnostics: Vec<_> = read(&params["context"]["diagnostics"])?;
            Ok(json!(fixes::quick_fixes(&subject.file, &diagnostics)))
        },
        ask::DocumentColor::METHOD => |_, subject, _| Ok(json!(colors::swatches(subject))),
        ask::ColorPresentationRequest::METHOD => {
            |_, _, params| Ok(json!(colors::presentations(read(&params["color"])?)))
        }
        ask::Formatting::METHOD => |_, subject, _| Ok(json!(formatting(&subject.file)?)),
        _ => return None,
    })
}

impl Server<'_> {
    pub(super) fn respond(&mut self, request: Request) -> Response {
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&request)));
        let fault = || Err((ErrorCode::InternalError, "a fault in Fascia".into()));
        match answer.unwrap_or_else(|_| fault()) {
            Ok(result) => Response::new_ok(request.id, result),
            Err((code, cause)) => Response::new_err(request.id, code as i32, cause),
        }
    }

    fn answer(&mut self, Request { method, params, .. }: &Request) -> Answer {
        let unknown = || {
            (
                ErrorCode::MethodNotFound,
                format!("unknown method `{method}`"),
            )
        };
        let handler = handler(method).ok_or_else(unknown)?;
        let path = uri::to_path(&read(&params["textDocument"]["uri"])?);
        let is_open = (path.as_ref()).is_some_and(|path| self.workspace.buffers.contains_key(path));
        // A file that the editor has not told of must not be missed.
        if !is_open || matches!(&**method, ask::Rename::METHOD | ask::References::METHOD) {
            self.workspace.search();
        }
        let subject = path.and_then(|path| {
            Some(Subject {
                workspace: &self.workspace,
                file: self.workspace.file(&path)?,
                projects: Some(self.workspace.projects_of(&path)).filter(|all| !all.is_empty())?,
                panel: self.settings().named_panel().unwrap_or_default(),
            })
        });
        match subject {
            Some(subject) => handler(self, &subject, params),
            // This one alone has no null for an answer.
            None if method == ask::DocumentColor::METHOD => Ok(json!([])),
            None => Ok(Value::Null),
        }
    }
}

fn read<T: DeserializeOwned>(value: &Value) -> Answer<T> {
    Deserialize::deserialize(value).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn offset(subject: &Subject, params: &Value) -> Answer<usize> {
    Ok(subject.file.text.offset(read(&params["position"])?))
}

fn refusal(cause: impl ToString) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, cause.to_string())
}

fn formatting(file: &WorkspaceFile) -> Answer<Vec<TextEdit>> {
    let new = Buffer::new(format_text(&file.path, &file.text.written).map_err(refusal)?);
    Ok(Vec::from_iter(file.text.edit_to(&new)))
}
