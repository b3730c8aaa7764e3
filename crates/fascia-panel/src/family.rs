//! The command sets, and the few facts about each that every layer needs.

use fascia_portable::{Feature, linked};

/// Models that share a command set. All but the uniTFTs take binary ESC commands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Family {
    /// Objects and text commands.
    UniTfts,
    /// The eDIP128 and eDIP160: one bit, 8-bit coordinates.
    Edip,
    /// As the eDIP128, with smaller packets and a screen saver.
    Plug,
    /// E-paper: four greys, 8-bit coordinates.
    Elabel,
    /// A palette of 16, 16-bit coordinates, no packets.
    Kit,
    /// The eDIP128's forerunner: no inputs, no rotation, and no escapes in strings.
    Edip240,
    /// As the eDIP240, with 16-bit coordinates.
    Edip320,
    /// The colour eDIPs: a palette of 32, 16-bit coordinates, G16 pictures.
    EdipTft,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 8] = [
        Self::UniTfts,
        Self::Edip,
        Self::Plug,
        Self::Elabel,
        Self::Kit,
        Self::Edip240,
        Self::Edip320,
        Self::EdipTft,
    ];

    /// What firmware for this family must link.
    #[inline(always)]
    pub const fn feature(self) -> Feature {
        match self {
            Self::UniTfts => Feature::UniTfts,
            Self::Edip | Self::Edip240 | Self::Edip320 => Feature::Edip,
            Self::Plug => Feature::Plug,
            Self::Elabel => Feature::Elabel,
            Self::Kit => Feature::Kit,
            Self::EdipTft => Feature::EdipTft,
        }
    }

    /// Whether this is `family`. Firmware for another family loses the code that this guards.
    #[inline(always)]
    pub fn is(self, family: Self) -> bool {
        linked(family.feature()) && self == family
    }

    /// Whether it takes ESC commands. Firmware for a uniTFTs loses the code that this guards.
    #[inline(always)]
    pub fn takes_esc(self) -> bool {
        let is_linked = linked(Feature::Edip)
            || linked(Feature::EdipTft)
            || linked(Feature::Plug)
            || linked(Feature::Elabel)
            || linked(Feature::Kit);
        is_linked && self != Self::UniTfts
    }

    /// Whether the coordinates in its ESC commands have 16 bits, and not 8.
    #[inline]
    pub fn has_wide_coordinates(self) -> bool {
        self.is(Self::Kit) || self.is(Self::Edip320) || self.is(Self::EdipTft)
    }

    /// Whether it has digital inputs.
    #[inline]
    pub fn has_inputs(self) -> bool {
        !matches!(self, Self::Elabel | Self::Edip240 | Self::Edip320)
    }

    /// Whether it can be told the width of a space.
    #[inline]
    pub fn sets_space_width(self) -> bool {
        !matches!(self, Self::Kit | Self::Edip240 | Self::Edip320)
    }

    /// Whether its manual gives a way to show the character with this code in an ESC command's
    /// string.
    pub fn can_show(self, code: u8) -> bool {
        let has_no_escape: &[u8] = match self {
            Self::Edip | Self::Plug => b"&",
            // Their manuals know no backslash, which later firmware may.
            Self::Edip240 | Self::Edip320 => b"|\\~@",
            _ => b"",
        };
        code >= b' ' && !has_no_escape.contains(&code)
    }

    /// Whether the character with this code takes a backslash in an ESC command's string.
    pub fn escapes(self, code: u8) -> bool {
        match code {
            _ if matches!(self, Self::Edip240 | Self::Edip320) => false,
            b'|' | b'\\' => true,
            b'~' | b'@' => matches!(self, Self::Edip | Self::Plug | Self::Kit),
            b'&' => matches!(self, Self::Edip | Self::Plug),
            _ => false,
        }
    }

    /// How many bytes the character with this code takes in an ESC command's string.
    pub fn size_in_string(self, code: u8) -> usize {
        1 + usize::from(self.escapes(code))
    }
}
