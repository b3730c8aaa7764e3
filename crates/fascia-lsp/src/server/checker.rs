//! Checking in the background, so that a slow check holds up no request.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use fascia::Settings;
use lsp_server::Connection;
use lsp_types::PublishDiagnosticsParams;
use lsp_types::notification::PublishDiagnostics;

use super::notify;
use crate::features::diagnostics;
use crate::workspace::Workspace;

pub struct Checker(mpsc::Sender<(Workspace, Settings)>);

impl Checker {
    /// Also gives the work of its thread, which ends when it is dropped.
    pub fn new(connection: &Connection) -> (Self, impl FnOnce() + Send) {
        let (sender, jobs) = mpsc::channel::<(Workspace, Settings)>();
        let work = move || {
            let mut shown = BTreeMap::new();
            while let Ok(job) = jobs.recv() {
                // Of the edits that came during the last check, only the last one counts.
                let (workspace, settings) = jobs.try_iter().last().unwrap_or(job);
                let check = AssertUnwindSafe(|| diagnostics::check(&workspace, &settings));
                let Ok(reports) = catch_unwind(check) else {
                    continue;
                };
                for (_, uri) in shown
                    .into_iter()
                    .filter(|(path, _)| !reports.contains_key(path))
                {
                    let cleared = PublishDiagnosticsParams::new(uri, Vec::new(), None);
                    notify::<PublishDiagnostics>(connection, cleared);
                }
                shown = BTreeMap::new();
                for (path, report) in reports {
                    shown.insert(path, report.uri.clone());
                    notify::<PublishDiagnostics>(connection, report);
                }
            }
        };
        (Self(sender), work)
    }

    pub fn check(&self, workspace: Workspace, settings: Settings) {
        let _ = self.0.send((workspace, settings));
    }
}
