//! What differs between the ESC panels, as far as drawing goes.

use fascia_panel::{Assumption, Colors, Family, Framing, Model, Profile};
use fascia_portable::prelude::*;
use fascia_wire::esc::{Command, Variant};

/// One model's row, less what its profile rules out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Traits {
    pub model: &'static Model,
    pub variant: Variant,
    pub profile: Profile,
    /// Whether a stored project may have macros for keys and inputs.
    pub has_macros: bool,
    /// Whether the short commands for the whole screen may be used. No manual says whether touch
    /// areas outlast them.
    pub clears_screen: bool,
    /// How many bar graphs the panel keeps.
    pub bars: usize,
    /// How many of the panel's own keys may be used. The KIT's invert to colours that cannot be
    /// chosen, so it has none.
    pub keys: usize,
    /// The most quarter turns that the panel can give its picture.
    pub most_turns: u8,
    /// Whether nothing shows until a refresh.
    pub paper: bool,
    /// Settings that every frame relies on and none changes. A stored project or an earlier
    /// program may have left others.
    pub setup: &'static [Command],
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

impl Traits {
    /// The row of `model`. A model that is no ESC panel is taken for an eDIP128.
    pub fn of(model: &'static Model, profile: Profile) -> Self {
        let variant = esc_variant(model).unwrap_or(Variant::Edip);
        let (bars, keys, most_turns, setup) = match variant {
            Variant::Edip | Variant::Plug => (32, model.touch_areas, 3, ONE_BIT_SETUP),
            Variant::Elabel => (0, 0, 1, ELABEL_SETUP),
            Variant::Kit => (16, 0, 0, KIT_SETUP),
        };
        let has_macros = profile.doubts(Assumption::NoTouchMacros);
        let keys_fail = has_macros
            || profile.doubts(Assumption::RemovedKeysStayQuiet)
            || profile.refutes(Assumption::TouchesTurn);
        let bars_fail = profile.doubts(Assumption::BarsAreSolid);
        Self {
            model,
            variant,
            profile,
            has_macros,
            clears_screen: true,
            bars: if bars_fail { 0 } else { bars },
            keys: if keys_fail { 0 } else { keys },
            most_turns,
            paper: variant == Variant::Elabel,
            setup,
        }
    }

    /// Whether drawing may rely on `assumption`.
    pub fn trusts(self, assumption: Assumption) -> bool {
        !self.profile.doubts(assumption)
    }

    /// The commands that put the panel in the state that every frame relies on.
    pub fn setup(self) -> Vec<Command> {
        // Only the KIT can stop the inputs' macros and go on reporting changes.
        let stops_scan = self.has_macros && self.is_one_bit();
        let scan = stops_scan.then_some(Command::PortScanOff);
        self.setup.iter().cloned().chain(scan).collect()
    }

    /// Whether the panel can be told the width of a space.
    pub fn sets_spaces(self) -> bool {
        self.variant != Variant::Kit
    }

    /// Whether a string with these codes fits one command.
    pub fn fits_string(self, codes: &[u8]) -> bool {
        let sizes = codes.iter().map(|&code| self.variant.size_in_string(code));
        self.cost(1, 1 + sizes.sum::<usize>()) <= self.longest_command()
    }

    /// Whether a pixel is one bit. Only those panels have a documented bitmap format.
    pub fn is_one_bit(self) -> bool {
        self.model.colors == Colors::Mono
    }

    /// The bytes of a command with so many positions and so many further bytes.
    pub fn cost(self, positions: usize, further: usize) -> usize {
        let position = if self.variant == Variant::Kit { 4 } else { 2 };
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

/// The ESC command set of a model, or `None` for a uniTFTs.
pub fn esc_variant(model: &Model) -> Option<Variant> {
    match model.family {
        Family::UniTfts => None,
        Family::Edip => Some(Variant::Edip),
        Family::Plug => Some(Variant::Plug),
        Family::Elabel => Some(Variant::Elabel),
        Family::Kit => Some(Variant::Kit),
    }
}

/// Whether a model can turn its picture by so many quarter turns.
pub fn can_rotate(model: &'static Model, quarter_turns: u8) -> bool {
    match model.family {
        Family::UniTfts => quarter_turns <= 3,
        _ => quarter_turns <= Traits::of(model, Profile::default()).most_turns,
    }
}
