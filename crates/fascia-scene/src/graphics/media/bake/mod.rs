//! Drawing a layout's pictures and glyphs beforehand, for firmware.
//!
//! 1. `dry_run` shows every variant of the layout on each panel, and the scene's media log what it asks for.
//! 2. `fonts` adds the texts that each node could show besides, and finds the glyphs of them all.
//! 3. `pictures` draws the files and prepares the paths.
//! 4. `writer` packs the results as `baked` reads them.

mod dry_run;
mod fonts;
mod pictures;
mod writer;

use std::collections::BTreeSet;
use std::sync::Arc;

use fascia_doc::variants::{Forecast, OtherValues, Variants};
use fascia_doc::{Diagnostic, Document, Kind, Prop};
use fascia_panel::Family;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, Features};

use super::drawn::is_font;
use crate::Target;
use writer::ArchiveWriter;

/// What [`bake`] drew.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Baked {
    /// For the compiled layout's [`Document::media`].
    pub bytes: Vec<u8>,
    /// What its pictures, paths and texts need linked.
    pub features: Features,
    /// The most pixels of one picture.
    pub most_pixels: usize,
    /// The most RGB565 colours of one picture. A uniTFTs's back end counts them to choose a palette.
    pub most_colors: usize,
    /// What firmware could not show. An error among them is a file that cannot be decoded.
    pub warnings: Vec<Diagnostic>,
}

/// Draws every picture, path and glyph that `document` can need on any of `targets`.
pub fn bake(document: &Arc<Document>, targets: &[Target]) -> Baked {
    let mut baker = Baker {
        document,
        writer: ArchiveWriter::default(),
        baked: Baked::default(),
    };
    let (mut fonts, mut pictures) = (
        fonts::FontNeeds::default(),
        pictures::PictureNeeds::default(),
    );
    for target in targets {
        let variants = Variants::new(document, target.describe(), is_font);
        let (mut scene, log) = match dry_run::run(&mut baker, &variants, target) {
            Ok(shown) => shown,
            Err(errors) => {
                baker.baked.warnings.extend(errors);
                return baker.baked;
            }
        };
        let drawn_by_host = fonts.add(&mut baker, &mut scene, &variants, &log);
        for forecast in variants.nodes() {
            baker.check_size(forecast, &drawn_by_host);
            // The program may give it a picture from memory.
            if matches!(forecast.node.kind, Kind::Image | Kind::Icon) {
                baker.need(&[Feature::Pictures]);
            }
            if needs_rasterizer(forecast) {
                baker.need(&[Feature::Vector, Feature::Paths, Feature::Pictures]);
            }
        }
        let is_smooth = target.metrics.model().family == Family::UniTfts;
        pictures.add(log, is_smooth);
    }
    let numbers = pictures.write(&mut baker);
    fonts.write(&mut baker, &numbers);
    let Baker {
        writer, mut baked, ..
    } = baker;
    baked.bytes = writer.finish();
    baked
}

/// The work in progress.
struct Baker<'a> {
    document: &'a Arc<Document>,
    writer: ArchiveWriter,
    baked: Baked,
}

impl Baker<'_> {
    fn need(&mut self, features: &[Feature]) {
        self.baked.features.extend(features.iter().copied());
    }

    fn warn(&mut self, warning: Diagnostic) {
        if !self.baked.warnings.contains(&warning) {
            self.baked.warnings.push(warning);
        }
    }

    /// Warns of a size that the state decides freely, where something is drawn at that size.
    /// `drawn_by_host` has the line and column of each node with such text.
    fn check_size(&mut self, forecast: &Forecast, drawn_by_host: &BTreeSet<[usize; 2]>) {
        for prop in [Prop::Size, Prop::Width, Prop::Height] {
            let (Some(property), Some(outcomes)) = (forecast.node.get(prop), forecast.get(prop))
            else {
                continue;
            };
            let is_drawn = |inner: &&Forecast| {
                let (kind, span) = (inner.node.kind, &inner.node.span);
                match prop {
                    Prop::Size => {
                        kind == Kind::Icon || drawn_by_host.contains(&[span.line(), span.column()])
                    }
                    _ => matches!(forecast.node.kind, Kind::Icon | Kind::Image),
                }
            };
            if outcomes.others > OtherValues::None && forecast.subtree().iter().any(is_drawn) {
                let message = format!(
                    "this `{}` follows the state, but firmware has pictures and large or bold text only in the sizes that the layout names",
                    prop.name()
                );
                let help = "choose among fixed sizes, as in \"{if(near, 48, 24)}\"";
                self.warn(Diagnostic::warning(&property.span, message).with_help(help));
            }
        }
    }
}

/// Whether a node can paint paths that no dry run foresees.
fn needs_rasterizer(forecast: &Forecast) -> bool {
    use Prop::{Data, End, FillRule, From, Grow, Height, Start, StrokeWidth, To, ViewBox, Width};
    let varies = |(prop, outcomes): &(Prop, fascia_doc::variants::Outcomes)| match prop {
        Data | ViewBox | From | To | Start | End | StrokeWidth | Width | Height | FillRule => {
            outcomes.others > OtherValues::None
                || outcomes.values.len() > 1
                || outcomes.texts().any(|text| text.ends_with('%'))
        }
        Grow => true,
        _ => false,
    };
    match forecast.node.kind {
        Kind::Meter | Kind::Custom => true,
        Kind::Path | Kind::Arc => forecast.properties.iter().any(varies),
        Kind::Line => {
            forecast.get(From).or(forecast.get(To)).is_some()
                && forecast.properties.iter().any(varies)
        }
        _ => false,
    }
}
