//! Which panel, where, and how to draw on it.

use fascia_panel::{Assumption, Metrics};
use fascia_runtime::internal::Setup;

use crate::{Diagnostic, Diagnostics, FontMetrics, Panel, Profile, Result, Strategy};

/// Which panel, where, and how to draw on it. The default is a simulated uniTFTs028.
///
/// A [`Panel`] converts into the settings for that model.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Settings {
    pub(crate) panel: Option<Panel>,
    pub(crate) port: Option<String>,
    pub(crate) baud: Option<u32>,
    pub(crate) address: Option<u8>,
    pub(crate) rotation: Option<u32>,
    metrics: Option<FontMetrics>,
    profile: Option<Profile>,
    strategy: Strategy,
    store_pictures: bool,
}

impl Settings {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The model. Without this, the model on the port is detected.
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panel = Some(panel);
        self
    }

    /// A serial port such as `/dev/ttyACM0` or `COM3`, `auto` for the one with a panel's USB id, or
    /// `tcp://host:port` for a serial device server. Without this, the panel is simulated.
    pub fn port(mut self, port: impl Into<String>) -> Self {
        self.port = Some(port.into());
        self
    }

    /// The baud rate. Without this, a port runs at the model's rate as shipped, and a simulated
    /// wire takes no time.
    pub fn baud(mut self, baud: u32) -> Self {
        self.baud = Some(baud);
        self
    }

    /// The panel's RS-485 address, where the port is a bus. To serve several of its panels, see
    /// [`Bus`](crate::transport::Bus).
    pub fn address(mut self, address: u8) -> Self {
        self.address = Some(address);
        self
    }

    /// Turns the picture by 0, 90, 180 or 270 degrees from the start, as
    /// [`App::set_rotation`](crate::App::set_rotation) does later.
    pub fn rotation(mut self, degrees: u32) -> Self {
        self.rotation = Some(degrees);
        self
    }

    /// The true widths of the panel's glyphs, which make the layout of text exact. A simulated
    /// panel draws with them too.
    pub fn metrics(mut self, metrics: FontMetrics) -> Self {
        self.metrics = Some(metrics);
        self
    }

    /// What not to rely on, and the glyph widths unless [`metrics`](Self::metrics) gives others. A
    /// simulated panel behaves as the profile says. A profile that says that the model cannot be
    /// detected also names the model.
    pub fn profile(mut self, profile: Profile) -> Self {
        if (profile.assumptions).refutes(Assumption::IdentityNamesTheModel) {
            self.panel = self.panel.or(profile.panel());
        }
        self.profile = Some(profile);
        self
    }

    /// The model, if one is named. For Fascia's own tools, and no promise.
    #[doc(hidden)]
    pub fn named_panel(&self) -> Option<Panel> {
        self.panel
    }

    /// How changes reach the panel. The others are there to be compared with the default.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.strategy = strategy;
        self
    }

    /// Whether a uniTFTs keeps pictures in its flash, so that each is sent once for good.
    /// Off by default, which leaves the flash alone.
    pub fn store_pictures(mut self, store: bool) -> Self {
        self.store_pictures = store;
        self
    }

    /// The model that was named, or else the default.
    pub(crate) fn chosen_panel(&self) -> Panel {
        self.panel.unwrap_or_default()
    }

    /// Fails if the model cannot be turned as asked, or the metrics are those of other fonts.
    pub(crate) fn check(&self) -> Result<()> {
        self.setup().check_rotation()?;
        let mismatch = self.metrics_mismatch().map(Diagnostics::from);
        mismatch.map_or(Ok(()), |errors| Err(errors.into()))
    }

    pub(crate) fn metrics_mismatch(&self) -> Option<Diagnostic> {
        self.measured()
            .find_map(|it| it.mismatch(self.chosen_panel()))
    }

    pub(crate) fn setup(&self) -> Setup {
        let mut setup = Setup::new(self.font_metrics());
        setup.rotation = self.rotation.unwrap_or(0);
        setup.strategy = self.strategy;
        setup.store_pictures = self.store_pictures;
        setup
    }

    pub(crate) fn font_metrics(&self) -> Metrics {
        let model = self.chosen_panel().model();
        let measured = self.measured().find_map(|it| it.advances.for_model(model));
        let metrics = measured.unwrap_or_else(|| Metrics::new(model));
        metrics.with_profile(self.assumptions())
    }

    fn assumptions(&self) -> fascia_panel::Profile {
        let profile = self.profile.as_ref();
        profile.map(|it| it.assumptions).unwrap_or_default()
    }

    /// The measured metrics, with those that count first.
    fn measured(&self) -> impl Iterator<Item = &FontMetrics> {
        let of_profile = self.profile.iter().flat_map(|it| &it.metrics);
        self.metrics.iter().chain(of_profile)
    }
}

impl From<Panel> for Settings {
    fn from(panel: Panel) -> Self {
        Self::new().panel(panel)
    }
}
