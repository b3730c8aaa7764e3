//! `#Y`: the terminal window.

use super::system::VERSION;
use super::{RunningCommand, unknown};
use crate::FaultKind;
use crate::unitfts::refusal::{Rejection, Result};
use crate::unitfts::state::{Bounds, Color, Terminal};
use crate::unitfts::syntax::codes;

impl RunningCommand<'_> {
    pub fn terminal_command(&mut self, code: &str) -> Result {
        match code {
            "YDW" => self.define_window()?,
            "YDC" => {
                self.panel.terminal.ink = self.color(100)?;
                let paper = self.optional(|command| command.color(0))?;
                self.panel.terminal.paper = paper.unwrap_or(Color { rgb: 0, opacity: 0 });
            }
            "YDL" => self.panel.terminal.on_top = self.flag("the layer")?,
            "YDO" => {
                let prints = self.flag("the output")?;
                self.panel.terminal.visible = self.flag_or("the visibility", prints)?;
                self.panel.terminal.prints = prints;
            }
            "YCB" => self.panel.terminal.shows_cursor = self.flag("the cursor")?,
            "YCP" => {
                let terminal = &self.panel.terminal;
                let [columns, rows, row] =
                    [terminal.columns(), terminal.rows.len(), terminal.cursor.1].map(|n| n as i32);
                let column = self.integer("the column", 1..=columns)?;
                let row = self.integer_or("the row", 1..=rows, row + 1)?;
                self.panel.terminal.cursor = (column as usize - 1, row as usize - 1);
            }
            "YCS" => self.panel.terminal.saved_cursor = self.panel.terminal.cursor,
            "YCR" => self.panel.terminal.cursor = self.panel.terminal.saved_cursor,
            "YPA" | "YPF" => {
                let text = if code == "YPA" {
                    self.string()?
                } else {
                    self.formatted()?.concat()
                };
                self.panel.terminal.print(codes(&text));
            }
            "YPV" => self.panel.terminal.print(VERSION.encode_utf16()),
            _ => return Err(unknown(code)),
        }
        Ok(())
    }

    fn define_window(&mut self) -> Result {
        let ((width, height), cell) = (self.panel.size(), Terminal::CELL);
        let spot = self.spot_or((0, 0))?;
        let anchor = self.integer_or("the anchor", 1..=9, 7)? as u8;
        let columns = self.integer_or("the columns", 1..=255, width / cell.0)?;
        let rows = self.integer_or("the rows", 1..=255, height / cell.1)?;
        let size = (columns * cell.0, rows * cell.1);
        let bounds = Bounds::placed(size, spot, anchor, self.panel.quirks());
        self.panel.terminal.resize(bounds);
        Ok(())
    }

    /// Whatever is no command goes to the terminal. Line ends alone are no fault.
    pub fn stray_text(&mut self) -> Result {
        let text = &self.line.text;
        self.panel.terminal.print(text.iter().copied());
        if self.panel.terminal.visible {
            self.context.changed();
        }
        if text.iter().all(|code| matches!(code, 0x0A | 0x0D)) {
            return Ok(());
        }
        Err(Rejection::new(
            FaultKind::UnknownCommand,
            "text outside a command",
        ))
    }
}
