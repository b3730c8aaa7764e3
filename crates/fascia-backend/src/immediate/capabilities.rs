//! What differs between the ESC panels, as far as drawing goes.

use fascia_panel::{Assumption, Colors, Family, Framing, Model, Profile};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::esc::{Area, Command, Position};

/// What one model can do, less what its profile rules out.
#[derive(Debug, Clone, Copy)]
pub(super) struct EscCapabilities {
    pub model: &'static Model,
    pub family: Family,
    pub profile: Profile,
    /// Whether a stored project may have macros for keys and inputs.
    pub has_macros: bool,
    /// Whether the short commands for the whole screen may be used. No manual says whether touch
    /// areas outlast them.
    pub clears_screen: bool,
    /// How many bar graphs the panel keeps.
    pub bars: usize,
    /// How many of the panel's own keys may be used. The colour panels' cannot look as a theme
    /// asks. The eDIP240 and eDIP320 do not tell whether a stored macro would take a key's code.
    pub keys: usize,
}

const ONE_BIT_SETUP: &[Command] = &[
    Command::StopProcessMacros,
    Command::ReadProject,
    Command::TerminalOff,
    Command::DisplayOn,
    Command::ShowDrawing,
    Command::SteadyLines,
    Command::SteadyText,
    Command::SteadyBitmaps,
    Command::TextZoom(1),
    Command::TextAngle(0),
    Command::BitmapAngle(0),
    Command::TouchOn,
    Command::KeysInvert,
    Command::SilentKeys,
    Command::NoRadioGroup,
    Command::KeyZoom(1),
    Command::KeyAngle(0),
];

const EDIP240_SETUP: &[Command] = &[
    Command::StopProcessMacros,
    Command::TerminalOff,
    Command::DisplayOn,
    Command::ShowDrawing,
    Command::SteadyText,
    Command::SteadyBitmaps,
    Command::TextZoom(1),
    Command::TextAngle(0),
    Command::BitmapAngle(0),
    Command::TouchOn,
    Command::SilentKeys,
];

const EDIP320_SETUP: &[Command] = &[
    Command::StopProcessMacros,
    Command::TerminalOff,
    Command::DisplayOn,
    Command::SteadyText,
    Command::SolidText,
    Command::SolidLines,
    Command::TextZoom(1),
    Command::TextAngle(0),
    Command::TouchOn,
    Command::SilentKeys,
];

const EDIP_TFT_SETUP: &[Command] = &[
    Command::StopProcessMacros,
    Command::InhibitMacros,
    Command::CursorOff,
    Command::TerminalOff,
    Command::TextZoom(1),
    Command::TextAngle(0),
    Command::NoTextMargins,
    Command::SolidLines,
    Command::SolidBars,
    Command::BitmapAngle(0),
    Command::UnmirroredPictures,
    Command::TransparentPictures,
    Command::TouchOn,
    Command::SilentKeys,
];

const ELABEL_SETUP: &[Command] = &[
    Command::AutoRefreshOff,
    Command::TerminalOff,
    Command::TextZoom(1),
    Command::TextAngle(0),
];

const KIT_SETUP: &[Command] = &[
    Command::StopProcessMacros,
    Command::InhibitAnalogMacros,
    Command::InhibitPortMacros,
    Command::InhibitBitMacros,
    Command::InhibitMatrixMacros,
    Command::CursorOff,
    Command::TerminalOff,
    Command::DisplayOn,
    Command::ShowDrawing,
    Command::TextZoom(1),
    Command::TextAngle(0),
    Command::SolidText,
    Command::SolidLines,
    Command::PasteKeepsPalette,
    Command::TouchOn,
    Command::SilentKeys,
];

impl EscCapabilities {
    /// Those of `model`, which is an ESC panel.
    pub fn of(model: &'static Model, profile: Profile) -> Self {
        let family = model.family;
        let (bars, keys) = match family {
            Family::Edip | Family::Plug => (32, model.touch_areas),
            Family::Edip240 | Family::Edip320 => (32, 0),
            Family::EdipTft => (20, 0),
            Family::Kit => (16, 0),
            Family::Elabel | Family::UniTfts => (0, 0),
        };
        let profile = match family.is(Family::EdipTft) {
            // Its manual says so.
            true => profile.refuting(Assumption::PaletteRecolours),
            false => profile,
        };
        let has_macros = profile.doubts(Assumption::NoTouchMacros);
        let keys_fail = has_macros
            || profile.doubts(Assumption::RemovedKeysStayQuiet)
            || profile.refutes(Assumption::TouchesTurn);
        let bars_fail = profile.doubts(Assumption::BarsAreSolid);
        Self {
            model,
            family,
            profile,
            has_macros,
            clears_screen: true,
            bars: if bars_fail { 0 } else { bars },
            keys: if keys_fail { 0 } else { keys },
        }
    }

    /// Whether drawing may rely on `assumption`.
    pub fn trusts(self, assumption: Assumption) -> bool {
        !self.profile.doubts(assumption)
    }

    /// The commands that put the panel in the state that every frame relies on. A stored project
    /// or an earlier program may have left another.
    pub fn setup(self) -> Vec<Command> {
        let setup = match self.family {
            family if family.is(Family::Kit) => KIT_SETUP,
            family if family.is(Family::Elabel) => ELABEL_SETUP,
            family if family.is(Family::EdipTft) => EDIP_TFT_SETUP,
            family if family.is(Family::Edip240) => EDIP240_SETUP,
            family if family.is(Family::Edip320) => EDIP320_SETUP,
            _ => ONE_BIT_SETUP,
        };
        // Only the colour panels can stop the inputs' macros and go on reporting changes.
        let stops_scan = self.has_macros && self.is_one_bit() && self.family.has_inputs();
        let scan = stops_scan.then_some(Command::PortScanOff);
        setup.iter().cloned().chain(scan).collect()
    }

    /// Whether nothing shows until a refresh.
    #[inline(always)]
    pub fn is_paper(self) -> bool {
        self.family.is(Family::Elabel)
    }

    /// The commands that copy `area` to `to`: the first, and the second unless one does it.
    pub fn copy(self, area: Area, to: Position) -> (Command, Option<Command>) {
        match self.family.is(Family::EdipTft) {
            true => (Command::CopyArea(area, to), None),
            false => (Command::Copy(area), Some(Command::Paste(to))),
        }
    }

    /// Whether a string with these codes fits one command.
    pub fn fits_string(self, codes: &[u8]) -> bool {
        let sizes = codes.iter().map(|&code| self.family.size_in_string(code));
        self.cost(1, 1 + sizes.sum::<usize>()) <= self.longest_command()
    }

    /// Whether a pixel is one bit. Firmware knows that at link time.
    #[inline(always)]
    pub fn is_one_bit(self) -> bool {
        let has_colors =
            linked(Feature::Kit) || linked(Feature::EdipTft) || linked(Feature::Elabel);
        let has_one_bit = linked(Feature::Edip) || linked(Feature::Plug);
        has_one_bit && (!has_colors || self.model.colors == Colors::Mono)
    }

    /// Whether it takes BLH bitmaps. The eDIP320's format is on no page that is known.
    #[inline(always)]
    pub fn takes_blh(self) -> bool {
        self.is_one_bit() && self.family != Family::Edip320
    }

    /// Whether it takes G16 pictures.
    #[inline(always)]
    pub fn takes_g16(self) -> bool {
        self.family.is(Family::EdipTft)
    }

    /// The bytes of a command with so many positions and so many further bytes.
    pub fn cost(self, positions: usize, further: usize) -> usize {
        let position = if self.family.has_wide_coordinates() {
            4
        } else {
            2
        };
        3 + positions * position + further
    }

    /// The most bytes that one command may take, so that it fits a packet.
    pub fn longest_command(self) -> usize {
        /// The link may add a mark of its own to a packet.
        const LINK_MARK: usize = 8;
        match self.model.framing {
            Framing::None => usize::from(self.model.width),
            _ => self.model.max_payload - LINK_MARK,
        }
    }

    /// The bytes of one filled rectangle.
    pub fn fill_cost(self) -> usize {
        self.cost(2, usize::from(!self.is_one_bit()))
    }
}
