//! From a document to a compiled layout.

use std::path::Path;
use std::sync::Arc;

use fascia_doc::compiled::Header;
use fascia_doc::{ActionKind, Compiled, Diagnostic, Diagnostics, Document, Node, ValueError};
use fascia_panel::{MODELS, Metrics, Model};
use fascia_portable::{Feature, Features};
use fascia_scene::Target;

use crate::{Error, estimate};

/// The compiler, with its options.
///
/// Firmware links only the code that its layout uses. Some options add what the program uses by
/// itself.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Compiler {
    pub(crate) panels: Vec<String>,
    degrees: u16,
    turns: bool,
    extras: Features,
}

/// A compiled layout, and what it costs in firmware for a Cortex-M4.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Output {
    /// The compiled layout.
    pub bytes: Vec<u8>,
    /// How many of those bytes are pictures and glyphs.
    pub media_bytes: usize,
    /// An estimate of the bytes of flash for the runtime's code.
    pub code_estimate: usize,
    /// An estimate of the bytes of RAM for statics, heap and stack, with the default state.
    pub ram_estimate: usize,
    /// What degrades on its panels, and what firmware cannot show.
    pub warnings: Diagnostics,
    /// The parts of the runtime that it needs.
    #[doc(hidden)]
    pub features: Features,
}

impl Compiler {
    /// The default options: every panel model, unrotated.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compiles for this panel model alone, or if called again, for each that is named. The result
    /// is much smaller, and the build warns of what degrades on that panel.
    pub fn panel(mut self, name: &str) -> Self {
        self.panels.push(name.into());
        self
    }

    /// Turns the picture clockwise by 0, 90, 180 or 270 degrees.
    pub fn rotation(mut self, degrees: u16) -> Self {
        self.degrees = degrees;
        self
    }

    /// Lets the program turn the picture by a quarter while it runs.
    pub fn rotatable(mut self) -> Self {
        self.turns = true;
        self.linking([Feature::Hardware])
    }

    /// Lets the program press keys, in a layout that does not say that it has any.
    pub fn keys(self) -> Self {
        self.linking([Feature::Keys])
    }

    /// Lets the program use the panel's backlight, buzzer and pins.
    pub fn hardware(self) -> Self {
        self.linking([Feature::Hardware, Feature::Inputs])
    }

    /// Lets the program keep pictures in the panel's flash.
    pub fn store_pictures(self) -> Self {
        self.linking([Feature::StoredPictures])
    }

    /// Compiles a layout outside a build script, and writes no file.
    pub fn output(&self, layout: impl AsRef<Path>) -> Result<Output, Error> {
        self.output_of(&Arc::new(Document::load(layout)?))
    }

    /// The same for a layout that is loaded.
    #[doc(hidden)]
    pub fn output_of(&self, document: &Arc<Document>) -> Result<Output, Error> {
        let (header, targets) = self.targets(document)?;
        let warnings = self.warnings(document, &targets)?;
        let panels = Vec::from_iter(targets.iter().map(Target::describe));
        let document = Arc::new(document.specialised(&panels));
        let baked = fascia_scene::bake(&document, &targets);
        let families = targets
            .iter()
            .map(|target| target.metrics.model().family.feature());
        let own = document.features(
            fascia_scene::features_for,
            fascia_scene::features_for_property,
        );
        let parts = [own, baked.features, self.extras];
        let features = parts
            .into_iter()
            .flat_map(Features::iter)
            .chain(families)
            .collect();
        let ram = |target| estimate::ram(&document, target, features, &baked);
        Ok(Output {
            bytes: Compiled::write(&document, &header, features, &baked.bytes),
            media_bytes: baked.bytes.len(),
            code_estimate: estimate::code(features),
            ram_estimate: targets.iter().map(ram).max().unwrap_or(0),
            warnings: reviewed(warnings.into_iter().chain(baked.warnings))?,
            features,
        })
    }

    /// The warnings for the panels that are named. With none named, only what is wrong on any.
    pub(crate) fn check(&self, document: &Arc<Document>) -> Result<Diagnostics, Error> {
        self.warnings(document, &self.targets(document)?.1)
    }

    fn warnings(&self, document: &Arc<Document>, targets: &[Target]) -> Result<Diagnostics, Error> {
        let count = if self.panels.is_empty() {
            1
        } else {
            targets.len()
        };
        let found = targets[..count].iter().flat_map(|target| {
            let of_hardware = fascia_runtime::internal::hardware_warnings(document, target);
            fascia_scene::check(document, target.clone())
                .into_iter()
                .chain(of_hardware)
        });
        let found = found.filter(|found| !self.panels.is_empty() || found.is_error());
        reviewed(found.chain(document.warnings().iter().cloned()))
    }

    fn linking(mut self, features: impl IntoIterator<Item = Feature>) -> Self {
        self.extras.extend(features);
        self
    }

    fn models(&self) -> Result<Vec<&'static Model>, ValueError> {
        if self.panels.is_empty() {
            return Ok(MODELS.iter().collect());
        }
        let names = || MODELS.iter().map(|model| model.name);
        let find = |name: &String| {
            Model::find(name).ok_or_else(|| ValueError::unknown("panel", name, names()))
        };
        self.panels.iter().map(find).collect()
    }

    /// What it compiles for: each model, in each way that it may stand.
    fn targets(&self, document: &Document) -> Result<(Header, Vec<Target>), ValueError> {
        if !matches!(self.degrees, 0 | 90 | 180 | 270) {
            let error = ValueError::new(format!("{} degrees is no rotation", self.degrees));
            return Err(error.with_help("choose from 0, 90, 180 and 270"));
        }
        let models = self.models()?;
        let mut actions = document.all_nodes().into_iter().flat_map(Node::all_actions);
        let header = Header {
            panels: models.iter().map(|model| model.name.into()).collect(),
            quarter_turns: (self.degrees / 90) as u8,
            turns: self.turns || actions.any(|action| action.kind == ActionKind::Rotate),
        };
        let first = header.quarter_turns;
        let targets = (first..=first + u8::from(header.turns)).flat_map(|turns| {
            (models.iter()).map(move |model| Target::new(Metrics::new(model)).turned(turns))
        });
        Ok((header, targets.collect()))
    }
}

/// Each once and in order, or as a failure if any is an error.
fn reviewed(found: impl Iterator<Item = Diagnostic>) -> Result<Diagnostics, Error> {
    let mut found = Vec::from_iter(found);
    found.sort_by_cached_key(|found| (found.rank(), found.message.clone()));
    found.dedup();
    let found = Diagnostics::from(found);
    if found.has_errors() {
        Err(found.into())
    } else {
        Ok(found)
    }
}
