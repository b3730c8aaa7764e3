//! Choosing a built-in font and measuring text in it.

use fascia_portable::VecMap;

use crate::{Assumption, Family, Font, FontId, FontKind, Model, Profile};

/// What is believed of a panel: its model's font metrics, overlaid with any that were measured, and
/// its [`Profile`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Metrics {
    model: &'static Model,
    /// The model's fonts, with any measured sizes.
    fonts: &'static [Font],
    measured: VecMap<(FontId, char), u16>,
    profile: Profile,
}

impl Metrics {
    /// The table's metrics for `model`.
    pub fn new(model: &'static Model) -> Self {
        Self {
            model,
            fonts: model.fonts(),
            measured: VecMap::new(),
            profile: Profile::default(),
        }
    }

    /// These metrics for another model, if that has the same fonts.
    pub fn for_model(&self, model: &'static Model) -> Option<Self> {
        core::ptr::eq(self.model.fonts(), model.fonts()).then(|| Self {
            model,
            ..self.clone()
        })
    }

    /// The model that these describe.
    pub fn model(&self) -> &'static Model {
        self.model
    }

    /// These metrics, with another profile.
    pub fn with_profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Which assumptions are known or feared to be false on this panel.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// Records a glyph's true advance.
    pub fn set_advance(&mut self, font: FontId, character: char, advance: u16) {
        self.measured.insert((font, character), advance);
    }

    /// Records a font's true line height and, if it is monospaced, its true cell width.
    #[cfg(not(target_os = "none"))]
    pub fn set_size(&mut self, id: FontId, height: u16, cell: Option<u16>) {
        let mut fonts = self.fonts.to_vec();
        if let Some(font) = fonts.get_mut(usize::from(id.0)) {
            let ascent = u32::from(font.ascent) * u32::from(height) / u32::from(font.height);
            (font.ascent, font.height) = (ascent as u16, height.max(1));
            font.cell = font.cell.map(|old| cell.unwrap_or(old).max(1));
        }
        if fonts != self.fonts {
            self.fonts = intern(fonts);
        }
    }

    /// A glyph's true advance, if it was measured.
    pub fn measured(&self, font: FontId, character: char) -> Option<u16> {
        self.measured.get(&(font, character)).copied()
    }

    /// Whether a font has a character. One that was measured and takes no room is missing, and so
    /// is one that the profile knows no way to send.
    pub fn has(&self, font: FontId, character: char) -> bool {
        let is_unsendable = matches!(character, '|' | '\\')
            && self.model.family.is(Family::UniTfts)
            && self.profile.doubts(Assumption::Escapes);
        self.font(font).has(character)
            && self.measured(font, character) != Some(0)
            && !is_unsendable
    }

    /// The id of the font with this name.
    pub fn find(&self, name: &str) -> Option<FontId> {
        let found = self.fonts().find(|(_, font)| font.name == name);
        found.map(|(id, _)| id)
    }

    /// How far the estimate of a proportional glyph may be off before the picture suffers. The
    /// KIT's large fonts were never seen in a chart, so they get more room.
    pub fn tolerance(&self, font: FontId) -> u16 {
        match self.model.family.is(Family::Kit) {
            true => (self.font(font).height / 10).max(1),
            false => 1,
        }
    }

    /// The font with this id. An id from another model gives the first font.
    pub fn font(&self, id: FontId) -> &'static Font {
        self.fonts.get(usize::from(id.0)).unwrap_or(&self.fonts[0])
    }

    /// Every font with its id.
    pub fn fonts(&self) -> impl Iterator<Item = (FontId, &'static Font)> + use<> {
        (0..).map(FontId).zip(self.fonts)
    }

    /// The tallest font no taller than `size`, else the smallest; of two, the narrower.
    /// A font of figures only is a candidate when it has all of `text`.
    pub fn pick(&self, size: u16, kind: FontKind, text: &str) -> FontId {
        let usable = |font: &Font| {
            (kind != FontKind::Mono || font.cell.is_some())
                && (font.has_letters() || !text.is_empty() && text.chars().all(|c| font.has(c)))
        };
        let rank = |font: &Font| {
            let fits = font.height <= size;
            let preferred = fits && kind == FontKind::Sans && font.cell.is_none();
            let height = if fits {
                font.height
            } else {
                u16::MAX - font.height
            };
            (fits, preferred, height)
        };
        let width = |font: &Font| "0ensi".chars().map(font.advance).sum::<u16>();
        self.fonts()
            .filter(|(_, font)| usable(font))
            .max_by(|(_, a), (_, b)| rank(a).cmp(&rank(b)).then_with(|| width(b).cmp(&width(a))))
            .map_or(FontId(0), |(id, _)| id)
    }

    /// The believed advance of one glyph.
    pub fn advance(&self, font: FontId, character: char) -> u16 {
        let (measured, font) = (self.measured(font, character), self.font(font));
        (font.cell.or(measured)).unwrap_or_else(|| (font.advance)(character))
    }

    /// The believed width of one line.
    pub fn width(&self, font: FontId, text: &str) -> i32 {
        text.chars().fold(0, |sum: i32, c| {
            sum.saturating_add(self.advance(font, c).into())
        })
    }

    /// How far the true width may be from [`Self::width`], either way: a pixel for each
    /// proportional glyph that was not measured.
    pub fn slack(&self, font: FontId, text: &str) -> i32 {
        if self.font(font).cell.is_some() {
            return 0;
        }
        let unknown = text
            .chars()
            .filter(|&c| !self.measured.contains_key(&(font, c)));
        unknown.count().try_into().unwrap_or(i32::MAX)
    }
}

/// Keeps a table of fonts for good, as the models' own are. Equal tables are kept once.
#[cfg(not(target_os = "none"))]
fn intern(fonts: alloc::vec::Vec<Font>) -> &'static [Font] {
    use std::sync::{Mutex, PoisonError};
    use std::vec::Vec;

    static TABLES: Mutex<Vec<&[Font]>> = Mutex::new(Vec::new());
    let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
    let known = tables.iter().copied().find(|table| **table == fonts);
    known.unwrap_or_else(|| {
        let table = fonts.leak();
        tables.push(table);
        table
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn metrics(model: &str) -> Metrics {
        Metrics::new(Model::find(model).unwrap())
    }

    #[track_caller]
    fn check(model: &str, size: u16, kind: FontKind, text: &str, expected: &str) {
        let metrics = metrics(model);
        assert_eq!(metrics.font(metrics.pick(size, kind, text)).name, expected);
    }

    #[test]
    fn picks_the_tallest_that_fits_else_the_smallest() {
        check("edip128", 0, FontKind::Any, "a", "4x6");
        check("edip128", 11, FontKind::Any, "a", "6x8");
        check("edip128", 29, FontKind::Any, "a", "chicago14");
        check("kit320f", 27, FontKind::Any, "a", "times26");
        check("kit320f", u16::MAX, FontKind::Any, "a", "swiss38");
        check("unitfts028", 25, FontKind::Any, "a", "unicode_20");
    }

    #[test]
    fn picks_the_narrower_of_two() {
        check("edip128", 12, FontKind::Any, "a", "geneva10");
        check("kit320f", 6, FontKind::Any, "a", "4x6");
        check("kit320f", 8, FontKind::Mono, "a", "6x8");
    }

    #[test]
    fn keeps_to_the_kind() {
        check("edip128", 40, FontKind::Mono, "1", "7x12");
        check("kit320f", 16, FontKind::Sans, "a", "chicago16");
        check("edip128", 8, FontKind::Sans, "a", "6x8");
    }

    #[test]
    fn big_figures_need_a_text_of_figures() {
        check("elabel20", 60, FontKind::Any, "-12.5", "bigzif57");
        check("elabel20", 60, FontKind::Any, "12 5", "swiss30b");
        check("elabel20", 60, FontKind::Any, "", "swiss30b");
    }

    #[test]
    fn a_measured_glyph_has_no_slack() {
        let mut metrics = metrics("edip128");
        let font = metrics.pick(12, FontKind::Sans, "Hi");
        assert_eq!(
            (metrics.width(font, "Hi"), metrics.slack(font, "Hi")),
            (9, 2)
        );
        metrics.set_advance(font, 'H', 7);
        assert_eq!(
            (metrics.width(font, "Hi"), metrics.slack(font, "Hi")),
            (10, 1)
        );
    }
}
