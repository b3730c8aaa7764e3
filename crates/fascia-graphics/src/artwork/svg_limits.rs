//! Refusing an SVG document that would take long to expand, or that cannot be drawn faithfully.

use std::collections::HashMap;

use resvg::usvg::roxmltree::{Document, Node};

use crate::Error;
use crate::vector::check_magnitudes;

pub(super) const MAX_BYTES: usize = 2_000_000;
const MAX_ELEMENTS: usize = 5_000;
const MAX_DEPTH: usize = 64;
const MAX_CLIP_PATHS: usize = 32;
const UNSUPPORTED: [&str; 7] = [
    "text",
    "image",
    "foreignObject",
    "mask",
    "pattern",
    "marker",
    "filter",
];

pub(super) fn check(document: &Document) -> Result<(), Error> {
    let mut walk = Walk {
        ids: HashMap::new(),
        elements: 0,
        bytes: 0,
    };
    let mut clip_paths = 0;
    for node in document.descendants().filter(Node::is_element) {
        let name = node.tag_name().name();
        if UNSUPPORTED.contains(&name) {
            let line = document.text_pos_at(node.range().start).row;
            return Err(Error::Unsupported(format!("<{name}> on line {line}")));
        }
        if node.attribute("clipPathUnits") == Some("objectBoundingBox") {
            return Err(Error::Unsupported("a clip path in relative units".into()));
        }
        clip_paths += usize::from(name == "clipPath");
        let lengths = ["d", "r", "rx", "ry"]
            .into_iter()
            .filter_map(|name| node.attribute(name));
        lengths.into_iter().try_for_each(check_magnitudes)?;
        if let Some(id) = node.attribute("id") {
            walk.ids.entry(id).or_insert(node);
        }
    }
    Error::limit(clip_paths, MAX_CLIP_PATHS, "clip paths")?;
    walk.visit(document.root_element(), 1)
}

/// Counts a document as it will be once every `<use>` is a copy.
struct Walk<'a> {
    ids: HashMap<&'a str, Node<'a, 'a>>,
    elements: usize,
    bytes: usize,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<(), Error> {
        self.elements += 1;
        self.bytes += node
            .attributes()
            .map(|attribute| attribute.value().len())
            .sum::<usize>();
        Error::limit(depth, MAX_DEPTH, "levels of elements")?;
        Error::limit(self.elements, MAX_ELEMENTS, "elements")?;
        Error::limit(self.bytes, MAX_BYTES, "bytes")?;
        let links = node
            .attributes()
            .filter(|attribute| attribute.name() == "href");
        let targets: Vec<_> = links
            .filter_map(|link| {
                self.ids
                    .get(link.value().trim().strip_prefix('#')?)
                    .copied()
            })
            .collect();
        let mut inner = node.children().filter(Node::is_element).chain(targets);
        inner.try_for_each(|child| self.visit(child, depth + 1))
    }
}
