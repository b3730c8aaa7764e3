//! What a layout costs in firmware for a Cortex-M4.
//!
//! The figures are fitted to `cargo bench --bench firmware -- --layout FILE`, for the shipped layouts
//! and a small one for each large feature. Where features only came together, they share their cost.

use std::sync::Arc;

use fascia_doc::{Document, Kind, Node, Prop};
use fascia_panel::Family;
use fascia_portable::{Feature, Features};
use fascia_scene::{Baked, Target};

const KB: usize = 1024;
/// The statics and the stack.
const BESIDE_THE_HEAP: usize = 9 * KB;
/// The height of a low row of a `List`, which builds only those in view.
const ROW_HEIGHT: usize = 14;

/// The bytes of flash for the runtime's code.
pub(crate) fn code(features: Features) -> usize {
    use Feature as F;
    let any = |set: &[Feature]| set.iter().any(|feature| features.has(*feature));
    let shared = [
        (any(&[F::Edip, F::EdipTft, F::Elabel, F::Plug, F::Kit]), 63),
        (any(&[F::Grid, F::Stack]), 62),
    ];
    let kilobytes = |feature| match feature {
        F::Edip | F::Elabel | F::Plug | F::Kit | F::Grid | F::Stack => 0,
        F::Unicode => 208,
        F::Meter | F::Shapes => 93,
        F::Custom => 80,
        F::UniTfts => 74,
        F::Chart => 53,
        F::Input | F::Vector => 48,
        F::Dates | F::Locale => 19,
        F::Floating | F::HostText | F::Pictures | F::Stepper => 13,
        F::ListFunctions | F::TextFunctions => 13,
        F::CssColors | F::EdipTft | F::Gradient | F::Translations => 7,
        F::For | F::Gauge | F::Motion | F::Slider | F::Toggle => 6,
        F::Clip | F::Effects | F::Hardware | F::Inputs | F::Keys | F::List => 5,
        _ => 1,
    };
    let shared = shared.iter().filter(|part| part.0).map(|part| part.1);
    (190 + shared.chain(features.iter().map(kilobytes)).sum::<usize>()) * KB
}

/// The bytes of RAM for statics, heap and stack.
pub(crate) fn ram(
    document: &Document,
    target: &Target,
    features: Features,
    baked: &Baked,
) -> usize {
    let rows_in_view = usize::from(target.height) / ROW_HEIGHT;
    let count = |root: &Arc<Node>| shown(document, root, rows_in_view, usize::MAX);
    let screens = document.screens().map(|(_, root)| count(root));
    let most = screens.max().unwrap_or(0) + document.global().map_or(0, count);
    let model = target.metrics.model();
    let (back_end, meter) = match model.family {
        Family::UniTfts => (6 * KB + 10 * baked.most_colors, 58 * KB),
        _ => {
            // The search for fills takes two bits a pixel, and goes through a large screen in bands.
            let pixels = usize::from(target.width) * usize::from(target.height);
            let search = pixels.min(32 * KB) / 4 + pixels.saturating_sub(32 * KB) / 16;
            let bits = if model.colors.count() > 2 { 17 } else { 5 };
            (5 * KB + search + baked.most_pixels * bits / 8, 28 * KB)
        }
    };
    let widgets = [
        (Feature::Meter, meter),
        (Feature::Chart, 8 * KB),
        (Feature::Custom, 8 * KB),
    ];
    let widgets = widgets.iter().filter(|row| features.has(row.0));
    let nodes = 1400 * most + 50 * document.all_nodes().len();
    let heap = back_end + nodes + widgets.map(|row| row.1).sum::<usize>();
    // The gaps between the blocks.
    BESIDE_THE_HEAP + heap + heap / 7
}

/// How many nodes show at once, at most. A `For` has the rows of the default state, or else one.
fn shown(document: &Document, node: &Node, rows_in_view: usize, most_rows: usize) -> usize {
    let list = (node.get(Prop::Each)).and_then(|each| each.value.evaluate(document.state()).ok());
    let rows = list.and_then(|list| Some(list.as_list()?.len()));
    let inside = match node.kind {
        Kind::List => rows_in_view,
        _ => usize::MAX,
    };
    let count = |node: &Arc<Node>| shown(document, node, rows_in_view, inside);
    let [own, other] = [&node.children, &node.otherwise].map(|nodes| nodes.iter().map(count).sum());
    let all = usize::max(own, other).saturating_mul(rows.unwrap_or(1).min(most_rows).max(1));
    1 + all.min(fascia_doc::limits::NODES)
}
