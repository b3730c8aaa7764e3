//! Finding, without a panel, what would look wrong on one.

mod degrade;
mod fit;

use fascia_portable::Arc;
use fascia_portable::prelude::*;

use fascia_doc::{Diagnostic, Document, Kind, Node, Prop};
use fascia_portable::HashSet;

use crate::graph::{ObjectKey, ObjectRole};
use crate::identity::NodeNumber;
use crate::{MotionMode, Scene, Target};
use fit::Findings;

/// Tabs, dialogs and branches are opened until this many objects have been gone through.
const EFFORT: usize = 2_000_000;

/// Everything that is wrong with `document` on `target`, the worst first.
///
/// It lays out every screen, tab and dialog with the default state, in every language. The
/// document's own [warnings](Document::warnings) are among the results.
pub fn check(document: &Arc<Document>, target: Target) -> Vec<Diagnostic> {
    let mut found = document.warnings().to_vec();
    match Scene::new(
        document.clone(),
        Target {
            motion: MotionMode::Skip,
            ..target.clone()
        },
    ) {
        Err(errors) => found.extend(errors),
        Ok(scene) => {
            found.extend(degrade::warnings(document, &target));
            found.extend(walk_screens(scene, document));
        }
    }
    found.sort_by_cached_key(Diagnostic::rank);
    found
}

fn walk_screens(scene: Scene, document: &Document) -> Vec<Diagnostic> {
    let mut walk = ScreenWalk {
        scene,
        findings: Findings::default(),
        opened: HashSet::default(),
        effort: 0,
    };
    let others = document
        .languages()
        .filter(|language| *language != document.language());
    for language in core::iter::once(document.language()).chain(others) {
        walk.findings.language = (language != document.language()).then(|| language.into());
        walk.opened.clear();
        if walk.scene.set_language(language).is_err() {
            continue;
        }
        for (screen, _) in document.screens() {
            if walk.scene.go(screen).is_ok() {
                walk.scene.settle();
                walk.visit(walk.scene.graph.root, true);
            }
        }
    }
    let mut found = walk.scene.take_diagnostics();
    found.extend(walk.findings.finish());
    found
}

struct ScreenWalk {
    scene: Scene,
    findings: Findings,
    /// The nodes whose other branches have been seen.
    opened: HashSet<NodeNumber>,
    effort: usize,
}

impl ScreenWalk {
    /// Inspects what lies beneath `top`, then each thing there that is closed.
    ///
    /// The other branch of an `If` may never show beside its siblings, so there `real` is false
    /// and nothing counts as overflowing the screen.
    fn visit(&mut self, top: Option<ObjectKey>, real: bool) {
        self.findings.inspect(&self.scene, top, real);
        let graph = &self.scene.graph;
        let mut closed = Vec::new();
        for key in graph.subtree(top) {
            let object = &graph.objects[key];
            let branches = match (object.role, object.node.kind) {
                (ObjectRole::If, _) => usize::from(!reads_only_panel(&object.node)),
                (ObjectRole::DialogHost, _) => usize::from(object.children.is_empty()),
                (ObjectRole::Box, Kind::Tabs) => object.node.children.len(),
                _ => 0,
            };
            if branches > 0 && self.opened.insert(object.entry) {
                closed.extend((0..branches).map(|branch| (object.identity, branch, object.role)));
            }
        }
        for (identity, branch, role) in closed {
            self.effort += self.scene.graph.objects.len();
            if self.effort > EFFORT {
                return;
            }
            let known = self.scene.problems.count();
            self.force(identity, Some(branch));
            let key = self.scene.graph.find(identity);
            self.drop_guarded_problems(key, known);
            self.visit(
                key,
                role == ObjectRole::DialogHost || real && role != ObjectRole::If,
            );
            self.force(identity, None);
        }
    }

    /// Withdraws the new problems of properties that read what the condition over them reads:
    /// `If(when: "{len(log) > 0}")` is there so that `log[0]` does not fail.
    fn drop_guarded_problems(&mut self, top: Option<ObjectKey>, known: usize) -> Option<()> {
        let Scene {
            graph, problems, ..
        } = &mut self.scene;
        let node = &graph.objects[top.filter(|_| problems.count() > known)?].node;
        let guarded = node.get(Prop::When).or(node.get(Prop::Open))?.value.names();
        let properties = graph
            .subtree(top)
            .flat_map(|key| &graph.objects[key].node.properties);
        let excused = properties.filter(|property| {
            property
                .value
                .names()
                .iter()
                .any(|name| guarded.contains(name))
        });
        let excused = Vec::from_iter(excused);
        problems.withdraw(
            known,
            &Vec::from_iter(excused.iter().map(|property| &property.span)),
        );
        Some(())
    }

    fn force(&mut self, identity: u64, branch: Option<usize>) {
        match branch {
            Some(branch) => self.scene.forced.insert(identity, branch),
            None => self.scene.forced.remove(&identity),
        };
        self.scene.graph.invalidate_identity(identity);
        self.scene.settle();
    }
}

/// Whether an `If` goes by the panel alone, so that its other branch never shows on this one.
fn reads_only_panel(node: &Node) -> bool {
    node.get(Prop::When)
        .is_some_and(|when| when.value.names().iter().all(|name| &**name == "panel"))
}
