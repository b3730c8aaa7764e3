//! Naming a panel model.

use core::fmt;
use core::str::FromStr;

use fascia_panel::{MODELS, Model};

use crate::{Error, ValueError};

/// A panel model. Parse one from its name or its order code, in any letter case.
///
/// ```
/// use fascia_runtime::Panel;
///
/// assert_eq!("EA uniTFTs043-ATC".parse::<Panel>()?, Panel::UNITFTS043);
/// assert_eq!(Panel::EDIP128.size(), (128, 64));
/// # fascia_runtime::Result::<()>::Ok(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Panel(usize);

impl Panel {
    /// The uniTFTs020: 320x240, true colour.
    pub const UNITFTS020: Self = Self(0);
    /// The uniTFTs028: 320x240, true colour. The default.
    pub const UNITFTS028: Self = Self(1);
    /// The uniTFTs035: 480x320, true colour.
    pub const UNITFTS035: Self = Self(2);
    /// The uniTFTs043: 480x272, true colour.
    pub const UNITFTS043: Self = Self(3);
    /// The eDIP128: 128x64, one bit.
    pub const EDIP128: Self = Self(4);
    /// The eLABEL20: 172x72 e-paper, four greys, no touch.
    pub const ELABEL20: Self = Self(5);
    /// The PLUG L128: 128x64, one bit.
    pub const PLUGL128: Self = Self(6);
    /// The PLUG S102: 102x64, one bit.
    pub const PLUGS102: Self = Self(7);
    /// The KIT320F: 320x240, sixteen colours.
    pub const KIT320F: Self = Self(8);
    /// The eDIP160: 160x104, one bit.
    pub const EDIP160: Self = Self(9);
    /// The eDIP240: 240x128, one bit.
    pub const EDIP240: Self = Self(10);
    /// The eDIP320: 320x240, one bit.
    pub const EDIP320: Self = Self(11);
    /// The eDIPTFT32: 320x240, 32 colours at a time.
    pub const EDIPTFT32: Self = Self(12);
    /// The eDIPTFT43: 480x272, 32 colours at a time.
    pub const EDIPTFT43: Self = Self(13);
    /// The eDIPTFT57: 640x480, 32 colours at a time.
    pub const EDIPTFT57: Self = Self(14);
    /// The eDIPTFT70: 800x480, 32 colours at a time.
    pub const EDIPTFT70: Self = Self(15);

    /// Every model.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..MODELS.len()).map(Self)
    }

    /// Its name, such as `unitfts028`.
    pub fn name(self) -> &'static str {
        self.model().name
    }

    /// Its width and height in pixels, unrotated.
    pub fn size(self) -> (u32, u32) {
        (self.model().width.into(), self.model().height.into())
    }

    /// How many colours it shows.
    pub fn colors(self) -> u32 {
        self.model().colors.count()
    }

    /// Whether it takes touches.
    pub fn has_touch(self) -> bool {
        self.model().has_touch()
    }

    /// Its baud rate as shipped.
    pub fn baud(self) -> u32 {
        self.model().baud
    }

    /// Its row in the table of models. For Fascia's own tools, and no promise.
    #[doc(hidden)]
    pub fn model(self) -> &'static Model {
        &MODELS[self.0]
    }

    /// The panel for a row of the table. For Fascia's own tools, and no promise.
    #[doc(hidden)]
    pub fn of(model: &Model) -> Self {
        Self::all()
            .find(|panel| panel.model() == model)
            .unwrap_or_default()
    }
}

impl Default for Panel {
    fn default() -> Self {
        Self::UNITFTS028
    }
}

impl FromStr for Panel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || ValueError::unknown("panel", name, Self::all().map(Self::name)).into();
        Model::find(name).map(Self::of).ok_or_else(unknown)
    }
}

impl fmt::Display for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use fascia_portable::prelude::*;

    use super::*;

    #[test]
    fn the_constants_follow_the_table() {
        let constants = [
            (Panel::UNITFTS020, "unitfts020"),
            (Panel::UNITFTS028, "unitfts028"),
            (Panel::UNITFTS035, "unitfts035"),
            (Panel::UNITFTS043, "unitfts043"),
            (Panel::EDIP128, "edip128"),
            (Panel::ELABEL20, "elabel20"),
            (Panel::PLUGL128, "plugl128"),
            (Panel::PLUGS102, "plugs102"),
            (Panel::KIT320F, "kit320f"),
            (Panel::EDIP160, "edip160"),
            (Panel::EDIP240, "edip240"),
            (Panel::EDIP320, "edip320"),
            (Panel::EDIPTFT32, "ediptft32"),
            (Panel::EDIPTFT43, "ediptft43"),
            (Panel::EDIPTFT57, "ediptft57"),
            (Panel::EDIPTFT70, "ediptft70"),
        ];
        for (panel, name) in constants {
            assert_eq!(name.parse(), Ok(panel));
        }
    }

    #[test]
    fn a_misspelt_name_gets_a_suggestion() {
        let error = "edip182".parse::<Panel>().unwrap_err().to_string();
        assert!(error.contains("edip128"), "{error}");
    }
}
