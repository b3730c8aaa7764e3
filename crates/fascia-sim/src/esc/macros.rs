//! The macros of a stored project, which run in place of a report.

use super::EscDevice;
use super::canvas::Area;
use super::ink::PixelOp;
use super::parser::ParsedCommand;

/// The macros that a KIT or an eDIPTFT was told not to run: the letter of their kind, and their number.
#[derive(Debug, Default)]
pub(super) struct Inhibited(std::collections::BTreeSet<(u8, u8)>);

impl Inhibited {
    /// Runs `ESC M L` or `ESC M U`.
    pub fn run(&mut self, command: &ParsedCommand) {
        let kinds = b"NTPBMXVC"
            .iter()
            .filter(|&&kind| [kind, b'A'].contains(&command.byte(0)));
        for (&kind, number) in
            kinds.flat_map(|kind| (command.byte(1)..=command.byte(2)).map(move |n| (kind, n)))
        {
            match command.code[1] {
                b'L' => self.0.insert((kind, number)),
                _ => self.0.remove(&(kind, number)),
            };
        }
    }
}

impl EscDevice {
    /// Runs the macro of this kind and number, and returns whether it takes the place of a report.
    /// Each fills one square at the top of the screen, and inverts the next.
    pub(super) fn run_macro(&mut self, kind: u8, number: u8) -> bool {
        let runs = self.quirks.esc.stored_macros && !self.inhibited.0.contains(&(kind, number));
        if runs {
            self.canvas
                .fill(Area::sized((0, 0), 16, 16), self.display_brush().fore);
            self.canvas
                .fill(Area::sized((16, 0), 16, 16), PixelOp::invert(self.family));
        }
        runs || self.quirks.esc.stored_macros && self.quirks.esc.inhibited_macros_stay_silent
    }
}
