//! The entries that decide what a path leads to.

use std::path::{Component, Path, PathBuf};

/// More links than this in one path are taken to be a cycle.
const MOST_LINKS: usize = 40;

/// Every symbolic link on the way to `path`, and then the file itself or else the first entry
/// that is missing. The parent of each is a real folder, so it can be watched.
pub(super) fn link_chain(path: &Path) -> Vec<PathBuf> {
    let mut chain = Vec::new();
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    while chain.len() <= MOST_LINKS {
        let (entry, redirected) = walk(&path);
        chain.push(entry);
        match redirected {
            Some(next) => path = next,
            None => break,
        }
    }
    chain
}

/// Follows `path` to its end, a missing entry or a link. After a link, also the path it makes.
fn walk(path: &Path) -> (PathBuf, Option<PathBuf>) {
    let mut walked = PathBuf::new();
    let mut components = path.components();
    while let Some(component) = components.next() {
        if component == Component::ParentDir {
            walked.pop();
            continue;
        }
        let folder = walked.clone();
        walked.push(component);
        if let Ok(target) = walked.read_link() {
            return (
                walked,
                Some(folder.join(target).components().chain(components).collect()),
            );
        }
        if matches!(component, Component::Normal(_)) && !walked.is_dir() {
            break;
        }
    }
    (walked, None)
}
