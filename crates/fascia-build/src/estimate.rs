//! What a layout costs in firmware for a Cortex-M4.
//!
//! The figures are fitted to three builds of the firmware example. The grid and `Vector` were
//! measured apart. The other features that the example lacks are guesses from the size of their source.

use fascia_doc::{Document, Node};
use fascia_panel::Family;
use fascia_portable::{Feature, Features};
use fascia_scene::Target;

const KB: usize = 1024;

/// The bytes of flash for the runtime's code.
pub(crate) fn code(features: Features) -> usize {
    use Feature as F;
    let any = |set: &[Feature]| set.iter().any(|feature| features.has(*feature));
    let shared = [
        (any(&[F::UniTfts]), 75),
        (any(&[F::Edip, F::EdipTft, F::Elabel, F::Plug, F::Kit]), 62),
        (any(&[F::Grid, F::Stack]), 89),
    ];
    let kilobytes = |feature| match feature {
        F::Unicode | F::Locale => 60,
        F::Vector => 50,
        F::Chart | F::CssColors | F::Dates | F::Plurals => 25,
        F::Input | F::Meter | F::Hardware | F::List | F::Shapes | F::Qr | F::MathFunctions => 15,
        F::Motion | F::Effects | F::Keys | F::For | F::HostText | F::TextFunctions => 8,
        _ => 3,
    };
    let shared = shared.iter().filter(|part| part.0).map(|part| part.1);
    (190 + shared.chain(features.iter().map(kilobytes)).sum::<usize>()) * KB
}

/// The bytes of RAM for statics, heap and stack.
pub(crate) fn ram(document: &Document, targets: &[Target]) -> usize {
    let screens = document.screens().map(|(_, root)| shown(root));
    let most = screens.max().unwrap_or(0) + document.global().map_or(0, |root| shown(root));
    let of_target = |target: &Target| match target.metrics.model().family {
        Family::UniTfts => 23 * KB,
        // The search for fills takes two bits a pixel, and goes through a large screen in bands.
        _ => {
            let pixels = usize::from(target.width) * usize::from(target.height);
            14 * KB + pixels.min(32 * KB) / 4 + pixels.saturating_sub(32 * KB) / 16
        }
    };
    targets.iter().map(of_target).max().unwrap_or(0)
        + 1300 * most
        + 100 * document.all_nodes().len()
}

/// How many nodes show at once, at most.
fn shown(node: &Node) -> usize {
    let branches = [&node.children, &node.otherwise];
    let counts = branches.map(|nodes| nodes.iter().map(|node| shown(node)).sum::<usize>());
    1 + counts[0].max(counts[1])
}
