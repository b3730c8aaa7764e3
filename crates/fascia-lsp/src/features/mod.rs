//! The answers to an editor's requests.

pub mod colors;
pub mod completion;
pub mod diagnostics;
pub mod fixes;
pub mod hover;
pub mod navigation;
pub mod rename;

use std::sync::Arc;

use fascia::Panel;

use crate::index::SymbolIndex;
use crate::workspace::{Project, Workspace, WorkspaceFile};

/// The file that a request is about, which is one of Fascia's.
pub struct Subject<'a> {
    pub workspace: &'a Workspace,
    pub file: Arc<WorkspaceFile>,
    /// The projects that it is a member of. There is at least one.
    pub projects: Vec<Project>,
    pub panel: Panel,
}

impl Subject<'_> {
    pub fn index(&self) -> SymbolIndex {
        SymbolIndex::new(&self.projects, &self.file, None)
    }
}
