//! The terminal, which shows the bytes that are not commands.
//!
//! It has a layer of its own over the graphics, except on the KIT and the eDIPTFT, where it draws
//! among them.

use fascia_panel::{Family, Font, Model};

use super::canvas::{Area, PixelGrid};
use super::ink::PixelOp;
use super::parser::ParsedCommand;
use super::system::PROJECT;
use super::text::{TextStyle, font};
use super::{EscDevice, Outcome, glyphs, unsupported, wrong};
use crate::FaultKind;
use crate::context::DeviceContext;

/// The eDIPTFT's terminal font, which strings cannot have.
static TALL: Font = Font {
    name: "8x16",
    number: 0,
    height: 16,
    ascent: 12,
    cell: Some(8),
    encode: |character| character.is_ascii().then_some(character as u16),
    advance: |_| 8,
};

#[derive(Debug)]
pub(super) struct Terminal {
    pub layer: PixelGrid,
    /// Whether the stray bytes since the last command have been listed as a fault.
    pub complained: bool,
    window: Area,
    font: &'static Font,
    line_gap: i32,
    on: bool,
    suppressed: bool,
    cursor_on: bool,
    wraps: bool,
    /// What the last line's end does: 0 clears, 1 starts again at the top, 2 scrolls.
    mode: u8,
    /// Column and line, from zero.
    cursor: (i32, i32),
    saved_cursor: (i32, i32),
}

impl Terminal {
    pub fn new(model: &'static Model, canvas: &PixelGrid) -> Self {
        Self {
            layer: canvas.clone(),
            complained: false,
            window: canvas.area(),
            font: match model.family {
                Family::EdipTft => &TALL,
                _ => TextStyle::new(model).font,
            },
            line_gap: 0,
            on: true,
            suppressed: false,
            cursor_on: model.family != Family::Elabel,
            wraps: true,
            mode: 2,
            cursor: (0, 0),
            saved_cursor: (0, 0),
        }
    }

    /// Starts afresh on a screen that has been turned.
    pub fn fit(&mut self, canvas: &PixelGrid) {
        self.layer = PixelGrid::new(canvas.width, canvas.height);
        self.window = canvas.area();
        self.cursor = (0, 0);
    }

    pub fn shows_cursor(&self) -> bool {
        self.on && self.cursor_on
    }

    fn cell_size(&self) -> (i32, i32) {
        (
            self.font.cell.unwrap_or(8).into(),
            i32::from(self.font.height) + self.line_gap,
        )
    }

    /// How many columns and lines there are.
    fn size(&self) -> (i32, i32) {
        let (width, height) = self.cell_size();
        (
            (self.window.width() / width).max(1),
            (self.window.height() / height).max(1),
        )
    }

    fn cursor_cell(&self) -> Area {
        let ((column, line), (width, height)) = (self.cursor, self.cell_size());
        let corner = (
            self.window.left + column * width,
            self.window.top + line * height,
        );
        Area::sized(corner, width, height).within(self.window)
    }
}

impl EscDevice {
    pub(super) fn run_terminal(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        let terminal = &mut self.terminal;
        let was_on = terminal.on;
        match command.code[1] {
            b'P' => {
                let ((column, line), (columns, lines)) = (command.pair(0), terminal.size());
                if column > columns || line > lines {
                    return Err(wrong(format!(
                        "the terminal has {columns} columns and {lines} lines"
                    )));
                }
                terminal.cursor = (column - 1, line - 1);
            }
            b'S' => terminal.saved_cursor = terminal.cursor,
            b'R' => terminal.cursor = terminal.saved_cursor,
            b'C' => terminal.cursor_on = command.flag(0),
            letter @ (b'A' | b'E') => terminal.on = letter == b'E',
            b'M' => terminal.mode = command.byte(0),
            b'Z' => terminal.wraps = command.flag(0),
            b'N' => terminal.suppressed = true,
            b'I' if self.family == Family::Kit => terminal.suppressed = false,
            b'F' => terminal.font = font(self.model, command.byte(0))?,
            b'Y' => terminal.line_gap = command.number(0),
            b'W' if command.flag(4) => return Err(unsupported()),
            b'W' => {
                (terminal.window, terminal.cursor) =
                    (command.area(0).within(self.canvas.area()), (0, 0))
            }
            b'V' => self.print(self.version().as_bytes()),
            b'J' => self.print(PROJECT.as_bytes()),
            b'I' => self.print(format!("\x0C{}\r\n{PROJECT}\r\n", self.version()).as_bytes()),
            _ => self.print(&command.bytes),
        }
        if was_on || self.terminal.on {
            self.display.note_change(context);
        }
        Ok(())
    }

    /// Takes a byte outside any command. With the terminal off, that is a host out of step.
    pub(super) fn receive_character(&mut self, byte: u8, context: &mut DeviceContext) {
        if self.prints() {
            self.print(&[byte]);
            self.display.note_change(context);
        }
        let is_off = !self.terminal.on || self.terminal.suppressed;
        if is_off && !matches!(byte, 0 | b'\r' | b'\n' | 0x0C) && !self.terminal.complained {
            self.terminal.complained = true;
            let cause = format!(
                "it lies outside any command, after `{}`",
                self.parser.command
            );
            context.fault(
                FaultKind::UnknownCommand,
                format!("byte 0x{byte:02X}"),
                cause,
            );
        }
    }

    /// A KIT's terminal goes on with its output after `TA`. Only `TN` stops it.
    fn prints(&self) -> bool {
        !self.terminal.suppressed && (self.terminal.on || self.family == Family::Kit)
    }

    pub(super) fn print(&mut self, bytes: &[u8]) {
        if !self.prints() {
            return;
        }
        for &byte in bytes {
            match byte {
                0x0C => self.clear_terminal(),
                b'\r' => self.terminal.cursor.0 = 0,
                b'\n' => self.line_feed(),
                _ => self.print_glyph(byte),
            }
        }
    }

    pub(super) fn overlay_terminal(&self, shown: &mut PixelGrid) {
        let terminal = &self.terminal;
        if terminal.on && !matches!(self.family, Family::Kit | Family::EdipTft) {
            shown.map(shown.area(), |x, y, pixel| pixel | terminal.layer.get(x, y));
        }
        if terminal.shows_cursor() && !self.blinking.second_phase {
            shown.fill(terminal.cursor_cell(), PixelOp::invert(self.family));
        }
    }

    fn print_glyph(&mut self, code: u8) {
        let (cell, brush) = (self.terminal.cursor_cell(), self.brush(b'T', 4));
        let glyph = glyphs::find(self.terminal.font, code);
        self.surface().paint(cell, |x, y| {
            brush.ink(glyph.is_some_and(|glyph| glyph.is_set(x - cell.left, y - cell.top, false)))
        });
        if self.terminal.cursor.0 + 1 < self.terminal.size().0 {
            self.terminal.cursor.0 += 1;
        } else if self.terminal.wraps {
            self.terminal.cursor.0 = 0;
            self.line_feed();
        }
    }

    fn line_feed(&mut self) {
        let Terminal {
            window,
            mode,
            cursor,
            ..
        } = self.terminal;
        match mode {
            _ if cursor.1 + 1 < self.terminal.size().1 => self.terminal.cursor.1 += 1,
            0 => self.clear_terminal(),
            1 => self.terminal.cursor.1 = 0,
            _ => {
                let top = window.top + self.terminal.cell_size().1;
                let (surface_ink, surface) = (self.brush(b'T', 4).back, self.surface());
                let rest = surface.copy(Area { top, ..window });
                surface.fill(window, surface_ink);
                surface.paste(&rest, window.corner());
            }
        }
    }

    fn clear_terminal(&mut self) {
        let (window, ink) = (self.terminal.window, self.brush(b'T', 4).back);
        self.surface().fill(window, ink);
        self.terminal.cursor = (0, 0);
    }

    fn surface(&mut self) -> &mut PixelGrid {
        match self.family {
            Family::Kit | Family::EdipTft => &mut self.canvas,
            _ => &mut self.terminal.layer,
        }
    }
}
