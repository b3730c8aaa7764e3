//! What a layout costs in firmware for a Cortex-M4.
//!
//! The figures are fitted to builds of the firmware example, as `docs/firmware.md` describes.

use fascia_doc::{Document, Node};
use fascia_panel::Family;
use fascia_portable::{Feature, Features};
use fascia_scene::Target;

const KB: usize = 1024;

/// The bytes of flash for the runtime's code.
pub(crate) fn code(features: Features) -> usize {
    let kilobytes = |feature| match feature {
        Feature::UniTfts | Feature::Grid => 90,
        Feature::Edip | Feature::Elabel | Feature::Plug | Feature::Kit => 70,
        Feature::Vector | Feature::Unicode | Feature::Locale => 60,
        _ => 5,
    };
    (180 + features.iter().map(kilobytes).sum::<usize>()) * KB
}

/// The bytes of RAM for statics, heap and stack.
pub(crate) fn ram(document: &Document, targets: &[Target]) -> usize {
    let screens = document.screens().map(|(_, root)| shown(root));
    let most = screens.max().unwrap_or(0) + document.global().map_or(0, |root| shown(root));
    let of_target = |target: &Target| match target.metrics.model().family {
        Family::UniTfts => 20 * KB + 1000 * most,
        _ => 20 * KB + 800 * most,
    };
    targets.iter().map(of_target).max().unwrap_or(0) + 100 * document.all_nodes().len()
}

/// How many nodes show at once, at most.
fn shown(node: &Node) -> usize {
    let branches = [&node.children, &node.otherwise];
    let counts = branches.map(|nodes| nodes.iter().map(|node| shown(node)).sum::<usize>());
    1 + counts[0].max(counts[1])
}
