//! The ESC dialect: the eDIPs, the PLUGs, the eLABEL20 and the KIT320F.
//!
//! `parser` reads a command by the family's table in `commands`, and `EscDevice::run` hands it to
//! the module for its first letter. Those draw on a `canvas` with an `ink`, and `display` makes the
//! picture of it.

mod analog;
mod bars;
mod blinking;
mod canvas;
mod commands;
mod display;
mod frames;
mod g16;
mod glyphs;
mod images;
mod ink;
mod keys;
mod macros;
mod markup;
mod parser;
mod pins;
mod power;
mod saver;
mod shapes;
mod syntax;
mod system;
mod terminal;
mod text;
mod touch;

use std::time::Duration;

use fascia_panel::{Family, Model};

use crate::context::DeviceContext;
use crate::device::{Device, FingerPhase};
use crate::{FaultKind, Quirks, Screenshot};
use canvas::PixelGrid;
use parser::{Parsed, ParsedCommand, Parser};
use syntax::{ArgumentRole, Signature};

/// How long any command takes, and how long each pixel that it draws. No manual gives these.
const COMMAND_TIME: Duration = Duration::from_micros(20);
const PIXEL_TIME: Duration = Duration::from_nanos(400);

/// A panel that keeps pixels and takes ESC commands.
pub(crate) struct EscDevice {
    model: &'static Model,
    family: Family,
    quirks: Quirks,
    parser: Parser,
    /// Whether the next byte is lost.
    swallows: bool,
    memory: system::Memory,
    canvas: PixelGrid,
    colors: ink::ColorSettings,
    display: display::Display,
    blinking: blinking::Blinking,
    terminal: terminal::Terminal,
    pen: shapes::Pen,
    text: text::TextStyle,
    images: images::Images,
    bars: bars::Bars,
    bar_style: bars::BarStyle,
    keys: keys::Keys,
    touch: touch::TouchScreen,
    inhibited: macros::Inhibited,
    pins: pins::Pins,
    analog: analog::Analog,
    power: power::Power,
    saver: saver::Saver,
}

/// Why a command was not run, or not all of it.
type Refusal = (FaultKind, String);
type Outcome = Result<(), Refusal>;

impl EscDevice {
    /// A panel whose address pins are wired to `address`.
    pub fn new(model: &'static Model, quirks: &Quirks, address: u8) -> Self {
        let family = model.family;
        let canvas = PixelGrid::new(model.width.into(), model.height.into());
        Self {
            model,
            family,
            quirks: quirks.clone(),
            parser: Parser::new(syntax::of(family)),
            swallows: false,
            memory: system::Memory::new(address),
            colors: ink::ColorSettings::after_reset(family, quirks.esc.colors_bind_when_set),
            display: display::Display::new(family, &canvas),
            blinking: blinking::Blinking::default(),
            terminal: terminal::Terminal::new(model, &canvas),
            pen: shapes::Pen::default(),
            text: text::TextStyle::new(model),
            images: images::Images::default(),
            bars: bars::Bars::default(),
            bar_style: bars::BarStyle::default(),
            keys: keys::Keys::new(model),
            touch: touch::TouchScreen::default(),
            inhibited: macros::Inhibited::default(),
            pins: pins::Pins::default(),
            analog: analog::Analog::new(family),
            power: power::Power::default(),
            saver: saver::Saver::default(),
            canvas,
        }
    }

    fn take(&mut self, byte: u8, context: &mut DeviceContext) {
        if std::mem::take(&mut self.swallows) {
            return;
        }
        let parsed = self.parser.push(byte);
        self.swallows =
            self.quirks.esc.zeros_swallow_a_byte && matches!(parsed, Parsed::Character(0));
        context.journal.unfinished += 1;
        match parsed {
            Parsed::Nothing => {}
            Parsed::Character(byte) => context.journal.note(|| byte.escape_ascii().to_string()),
            _ => context.journal.note(|| self.parser.command.to_string()),
        }
        let outcome = match parsed {
            Parsed::Nothing => return,
            Parsed::Character(byte) => {
                self.receive_character(byte, context);
                Ok(())
            }
            Parsed::Broken(refusal) => Err(refusal),
            Parsed::Command(signature) => {
                let command = std::mem::take(&mut self.parser.command);
                self.terminal.complained = false;
                self.saver.notice(saver::SERIAL, context.now);
                let outcome = self.check_and_run(&command, signature, context);
                self.parser.command = command;
                context.busy(COMMAND_TIME + PIXEL_TIME * self.canvas.work as u32);
                outcome
            }
        };
        if let Err((kind, cause)) = outcome {
            context.fault(kind, self.parser.command.to_string(), cause);
        }
        self.note_drawing(context);
    }

    /// A command with a point off the screen is a fault, and is still drawn as far as it shows.
    fn check_and_run(
        &mut self,
        command: &ParsedCommand,
        signature: &Signature,
        context: &mut DeviceContext,
    ) -> Outcome {
        let mut on_screen = Ok(());
        let (width, height) = match self.quirks.touches_ignore_rotation && command.code == *b"AH" {
            true => (self.model.width.into(), self.model.height.into()),
            false => (self.canvas.width, self.canvas.height),
        };
        for (index, (&value, rule)) in command.numbers.iter().zip(&signature.numbers).enumerate() {
            let (position, min, max) = (index + 1, rule.min, rule.max);
            let is_unchanged = rule.role == ArgumentRole::Color && value == ink::UNCHANGED;
            if !(min..=max).contains(&value) && !is_unchanged {
                return Err(wrong(format!(
                    "argument {position} is {value}, not {min} to {max}"
                )));
            }
            let (axis, size) = match rule.role {
                ArgumentRole::Plain | ArgumentRole::Color => continue,
                ArgumentRole::X | ArgumentRole::LastX => ('x', width),
                ArgumentRole::Y | ArgumentRole::LastY => ('y', height),
            };
            if matches!(rule.role, ArgumentRole::LastX | ArgumentRole::LastY)
                && value < command.number(index - 2)
            {
                return Err(wrong(format!("{axis}2 is less than {axis}1")));
            }
            if value >= size {
                let cause = format!("{axis} is {value}, and the screen ends at {}", size - 1);
                on_screen = Err((FaultKind::OffScreen, cause));
            }
        }
        if !signature.simulated {
            return Err(unsupported());
        }
        self.blinking.in_use |= blinking::is_asked_for(command);
        let outcome = self.run(command, context);
        on_screen.and(outcome)
    }

    fn run(&mut self, command: &ParsedCommand, context: &mut DeviceContext) -> Outcome {
        match command.code {
            [b'D', b'Z' | b'W' | b'X' | b'V' | b'Y'] if self.family == Family::Plug => {
                return self.saver.run(command, context.now);
            }
            [b'D', b'K'] | [b'P', _] | [b'Y', b'H' | b'Z' | b'L' | b'@' | b'N' | b'P' | b'S'] => {
                return self.run_power(command, context);
            }
            [b'D', b'O'] if self.model.most_turns == 0 => return Err(parser::unknown_command()),
            [b'F', b'P'] if self.family == Family::EdipTft => {
                self.colors
                    .define(command.byte(0), [1, 2, 3].map(|index| command.byte(index)));
            }
            [b'D', _] | [b'F', b'P'] => self.run_display(command, context),
            [b'F', letter] => self.colors.set(letter, &command.numbers),
            [b'T', _] | [b'Z', b'T'] => return self.run_terminal(command, context),
            [b'G', _] => self.run_line(command),
            [b'R', _] => return self.run_area(command),
            [b'Z', _] => return self.run_text(command),
            [b'C' | b'U', _] => return self.run_image(command, context),
            [b'B', _] => return self.run_bar(command, context),
            // Settings for the eDIPTFT's animations and instruments, of which there are none.
            [b'W' | b'I', _] => {}
            [b'Q', _] => self.run_blinking(command, context),
            [b'A', _] => return self.run_touch(command, context),
            [b'Y', _] => return self.run_pins(command, context),
            [b'V', _] => return self.run_analog(command, context),
            _ => return self.run_system(command, context),
        }
        Ok(())
    }

    fn note_drawing(&mut self, context: &mut DeviceContext) {
        if std::mem::take(&mut self.canvas.work) + std::mem::take(&mut self.terminal.layer.work) > 0
        {
            self.display.note_change(context);
        }
    }
}

impl Device for EscDevice {
    fn feed(&mut self, bytes: &[u8], context: &mut DeviceContext) -> usize {
        let last = bytes.iter().position(|&byte| {
            self.take(byte, context);
            context.is_interrupted() || context.hardware.asleep
        });
        self.advance(context);
        last.map_or(bytes.len(), |index| index + 1)
    }

    fn unfinished(&self) -> Option<String> {
        let inside = self.parser.is_inside_command();
        inside.then(|| self.parser.command.to_string())
    }

    fn discard_unfinished(&mut self) {
        self.parser.reset();
    }

    fn finish(&mut self, context: &mut DeviceContext) {
        if self.display.update_due().is_some() {
            self.refresh(context);
        }
    }

    fn advance(&mut self, context: &mut DeviceContext) {
        if self
            .display
            .update_due()
            .is_some_and(|due| due <= context.now)
        {
            self.refresh(context);
        }
        self.advance_blinking(context);
        self.saver.advance(context);
        self.advance_power(context);
    }

    fn next_event(&self, now: Duration) -> Option<Duration> {
        let times = [
            self.display.update_due(),
            self.next_blink(now),
            self.saver.next_event(now),
            self.power.light_until,
        ];
        times.into_iter().flatten().filter(|&time| time > now).min()
    }

    fn touch(&mut self, phase: FingerPhase, x: i32, y: i32, context: &mut DeviceContext) {
        if context.hardware.asleep {
            context.hardware.asleep = !self.power.wakes_by_touch;
        } else {
            self.saver.notice(saver::TOUCH, context.now);
            self.feel(phase, (x, y), context);
            self.note_drawing(context);
        }
    }

    fn inputs_changed(&mut self, context: &mut DeviceContext) {
        self.scan_pins(context);
        self.note_drawing(context);
        self.analog.scan(context);
    }

    fn restart(&mut self, context: &mut DeviceContext) {
        let fresh = Self::new(self.model, &self.quirks, self.memory.wired_address);
        let old = std::mem::replace(self, fresh);
        self.memory = old.memory;
        self.display.keep_paper(old.display);
        self.start_power(context);
        self.start_pins(context);
        self.analog.scan(context);
    }

    fn size(&self) -> (u32, u32) {
        (self.canvas.width as u32, self.canvas.height as u32)
    }

    fn picture(&self, _: &DeviceContext) -> Screenshot {
        self.screenshot()
    }
}

fn wrong(cause: impl Into<String>) -> Refusal {
    (FaultKind::Argument, cause.into())
}

fn missing(cause: impl Into<String>) -> Refusal {
    (FaultKind::Missing, cause.into())
}

fn unsupported() -> Refusal {
    (FaultKind::Unsupported, "its effect is not simulated".into())
}
