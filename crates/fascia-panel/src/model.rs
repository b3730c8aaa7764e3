//! What one panel model is.

use fascia_portable::{Feature, linked};

use crate::{Family, Font, MODELS, fonts};

/// One panel model.
#[derive(Debug)]
pub struct Model {
    /// The name that `--panel` takes, such as `unitfts028`.
    pub name: &'static str,
    /// The vendor's order code, without its option letters.
    pub order_code: &'static str,
    /// The command set.
    pub family: Family,
    /// Width in pixels, unrotated.
    pub width: u16,
    /// Height in pixels, unrotated.
    pub height: u16,
    /// The colours that it can show.
    pub colors: Colors,
    /// How commands are wrapped on the wire.
    pub framing: Framing,
    /// The most command bytes in one packet. Without framing, the size of the receive buffer.
    pub max_payload: usize,
    /// How many touch areas can exist at once. Zero on a panel without touch.
    pub touch_areas: usize,
    /// The baud rate as shipped.
    pub baud: u32,
    /// USB vendor and product id, where the panel has a USB port.
    pub usb_id: Option<(u16, u16)>,
    /// The most quarter turns that it can give its picture.
    pub most_turns: u8,
}

/// The colours that a panel can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Colors {
    /// One bit a pixel.
    Mono,
    /// Four greys.
    Grey4,
    /// Sixteen palette entries that can be set.
    Palette16,
    /// Thirty-two palette entries that can be set.
    Palette32,
    /// True colour.
    True,
}

/// How commands are wrapped on the wire.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Framing {
    /// 16-bit length and a CRC. These panels take small packets too.
    Short,
    /// 8-bit length and a sum.
    Small,
    /// Bare bytes, paced by RTS/CTS.
    None,
}

impl Colors {
    /// How many colours that is.
    pub fn count(self) -> u32 {
        match self {
            Self::Mono => 2,
            Self::Grey4 => 4,
            Self::Palette16 => 16,
            Self::Palette32 => 32,
            Self::True => 1 << 24,
        }
    }

    /// Whether the panel has to be told its colours. Firmware for one that has not loses the code
    /// that this guards.
    #[inline(always)]
    pub fn is_palette(self) -> bool {
        (linked(Feature::Kit) || linked(Feature::EdipTft))
            && matches!(self, Self::Palette16 | Self::Palette32)
    }
}

impl Model {
    /// The model used when none is named.
    pub fn default_model() -> &'static Self {
        &MODELS[1]
    }

    /// Finds a model by its name or by an order code such as `EA uniTFTs028-ATC`, in any case.
    pub fn find(name: &str) -> Option<&'static Self> {
        let lower = name.trim().to_ascii_lowercase();
        let code = lower.strip_prefix("ea").unwrap_or(&lower);
        let code = code.trim_start_matches([' ', '-', '_', '\u{a0}']);
        let stem = code.split('-').next()?;
        // Order codes may carry one letter for the glass: eDIP128B, eDIP240J, PLUGL128G.
        let bare = stem.strip_suffix(['b', 'w', 'g', 'j']).unwrap_or(stem);
        MODELS.iter().find(|model| model.name == bare)
    }

    /// The built-in fonts.
    pub fn fonts(&self) -> &'static [Font] {
        fonts::of(self.family)
    }

    /// Whether the panel can turn its picture by so many quarter turns.
    pub fn can_rotate(&self, quarter_turns: u8) -> bool {
        quarter_turns <= self.most_turns
    }

    /// Whether the panel takes touches.
    pub fn has_touch(&self) -> bool {
        self.touch_areas > 0
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Model {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_names_and_order_codes() {
        let name = |text| Model::find(text).map(|model| model.name);
        assert_eq!(name("EA uniTFTs028-ATC"), Some("unitfts028"));
        assert_eq!(name("ea edip128b-6lwtp"), Some("edip128"));
        assert_eq!(name("EA PLUGS102-6GTCZ"), Some("plugs102"));
        assert_eq!(name("EA eDIP240J-7LWTP"), Some("edip240"));
        assert_eq!(name("EA eDIPTFT43-ATP"), Some("ediptft43"));
        assert_eq!(name("KIT320F"), Some("kit320f"));
        assert_eq!(name("unitfts"), None);
        assert_eq!(Model::default_model().name, "unitfts028");
        for model in &MODELS {
            assert_eq!(name(model.order_code), Some(model.name));
        }
    }
}
