//! The uniTFTs: text commands that place and change objects.
//!
//! [`syntax`] cuts bytes into commands and arguments, [`commands`] runs them on the [`state`],
//! and [`render`] draws that state when a picture is asked for.

mod clock;
mod commands;
mod epg;
mod evaluate;
mod quirks;
mod refusal;
mod render;
mod state;
mod syntax;
mod touch;

use std::time::Duration;

use fascia_panel::Model;

pub use quirks::{Escapes, ListOrder, Restyle, Rounding, UniTftsQuirks};

use crate::Screenshot;
use crate::context::DeviceContext;
use crate::device::{Device, FingerPhase};
use state::{Flash, PanelState};
use syntax::CommandReader;

/// A uniTFTs behind its port.
pub(crate) struct UniTfts {
    reader: CommandReader,
    panel: PanelState,
}

impl UniTfts {
    pub fn new(model: &'static Model, quirks: &crate::Quirks) -> Self {
        Self {
            reader: CommandReader::default(),
            panel: PanelState::new(model, quirks.clone(), Flash::default(), Duration::ZERO),
        }
    }
}

impl Device for UniTfts {
    fn feed(&mut self, bytes: &[u8], context: &mut DeviceContext) -> usize {
        self.panel.catch_up(context);
        self.panel.backlight.host_was_active(self.panel.now);
        let mut rest = bytes;
        while !rest.is_empty() {
            let before = rest.len();
            let line = self.reader.next_line(&mut rest);
            context.journal.unfinished += before - rest.len();
            let Some(line) = line else { break };
            context.journal.note(|| line.excerpt());
            self.panel.macro_commands = 0;
            commands::run(&mut self.panel, context, line);
            if context.is_interrupted() {
                break;
            }
        }
        self.panel.settle(context);
        bytes.len() - rest.len()
    }

    fn unfinished(&self) -> Option<String> {
        self.reader.unfinished()
    }

    fn discard_unfinished(&mut self) {
        self.reader = CommandReader::default();
    }

    fn advance(&mut self, context: &mut DeviceContext) {
        self.panel.catch_up(context);
    }

    fn next_event(&self, now: Duration) -> Option<Duration> {
        self.panel.next_event(now)
    }

    fn touch(&mut self, phase: FingerPhase, x: i32, y: i32, context: &mut DeviceContext) {
        self.panel.catch_up(context);
        let y = self.panel.size().1 - 1 - y;
        self.panel.touch(phase, (x, y), context);
        self.panel.settle(context);
    }

    fn inputs_changed(&mut self, context: &mut DeviceContext) {
        self.panel.settle(context);
    }

    fn restart(&mut self, context: &mut DeviceContext) {
        let flash = std::mem::take(&mut self.panel.flash).after_restart();
        let quirks = self.panel.quirks.clone();
        let now = context.now.min(clock::END_OF_TIME);
        self.panel = PanelState::new(self.panel.model, quirks, flash, now);
        self.discard_unfinished();
        commands::run_start_macro(&mut self.panel, context);
        self.panel.settle(context);
        context.changed();
    }

    fn size(&self) -> (u32, u32) {
        let (width, height) = self.panel.size();
        (width.unsigned_abs(), height.unsigned_abs())
    }

    fn picture(&self, _context: &DeviceContext) -> Screenshot {
        render::shown(&self.panel)
    }

    fn picture_with_loops_at(&mut self, elapsed: Duration, _context: &DeviceContext) -> Screenshot {
        self.panel.with_loops_at(elapsed, render::shown)
    }
}
