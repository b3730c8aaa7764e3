//! The display as a whole: what is shown of the pixels, and when.

use std::time::Duration;

use fascia_panel::Family;

use super::EscDevice;
use super::canvas::PixelGrid;
use super::ink::{PixelOp, channels};
use super::parser::ParsedCommand;
use super::system::tenths;
use crate::Screenshot;
use crate::context::DeviceContext;

/// How long e-paper takes over a refresh.
const REFRESH: Duration = Duration::from_secs(2);

/// From a clear pixel to a set one.
const GREYS: [[u8; 3]; 4] = [[255; 3], [170; 3], [85; 3], [0; 3]];

/// The KIT's colours in steps of 0 to 15. Its manual has their names only.
const KIT_COLORS: [u16; 16] = [
    0x000, 0x00F, 0xF00, 0x0F0, 0xF0F, 0x0FF, 0xFF0, 0xFFF, 0x666, 0xF80, 0xF08, 0x80F, 0x0F8,
    0x8F0, 0x08F, 0xAAA,
];

#[derive(Debug)]
pub(super) struct Display {
    pub palette: [[u8; 3]; 16],
    /// The e-paper has been without power, so its next refresh takes twice as long.
    pub needs_blank_cycle: bool,
    paper: bool,
    /// What shows in place of the canvas: e-paper's last refresh, or a KIT's held picture.
    held: Option<PixelGrid>,
    on: bool,
    shows_clipboard: bool,
    quarter_turns: i32,
    /// How long after the last and after the first change e-paper refreshes, in tenths of a second.
    update_delays: [u8; 2],
    /// The times of the last and the first change that e-paper does not show yet.
    changed_at: Option<[Duration; 2]>,
}

impl Display {
    pub fn new(family: Family, canvas: &PixelGrid) -> Self {
        let paper = family == Family::Elabel;
        Self {
            palette: std::array::from_fn(|index| match family {
                Family::Kit => [8, 4, 0].map(|shift| (KIT_COLORS[index] >> shift & 15) as u8 * 17),
                _ => GREYS[index % 4],
            }),
            needs_blank_cycle: false,
            paper,
            held: paper.then(|| canvas.clone()),
            on: true,
            shows_clipboard: false,
            quarter_turns: 0,
            update_delays: [3, 50],
            changed_at: None,
        }
    }

    /// E-paper keeps its picture through a restart.
    pub fn keep_paper(&mut self, before: Self) {
        if self.paper {
            self.held = before.held.map(|held| held.turned(-before.quarter_turns));
        }
    }

    /// Notes that what should show has changed.
    pub fn note_change(&mut self, context: &mut DeviceContext) {
        if self.paper {
            let first = self.changed_at.map_or(context.now, |[_, first]| first);
            self.changed_at = Some([context.now, first]);
        } else {
            context.changed();
        }
    }

    /// When e-paper refreshes by itself.
    pub fn update_due(&self) -> Option<Duration> {
        let timers = self.changed_at?.into_iter().zip(self.update_delays);
        let running = timers.filter(|&(_, delay)| delay > 0);
        running
            .map(|(start, delay)| start.saturating_add(tenths(delay)))
            .min()
    }

    /// Drops the refresh that was to come by itself.
    pub fn cancel_update(&mut self) {
        self.changed_at = None;
    }
}

impl EscDevice {
    pub(super) fn run_display(&mut self, command: &ParsedCommand, context: &mut DeviceContext) {
        let display = &mut self.display;
        match command.code[1] {
            b'L' => self.fill_display(self.display_brush().back),
            b'S' => self.fill_display(self.display_brush().fore),
            b'F' => self.fill_display(self.fill_ink(command.byte(0))),
            b'I' => self
                .canvas
                .fill(self.canvas.area(), PixelOp::invert(self.family)),
            b'O' if self.quirks.esc.turns_anticlockwise => {
                self.rotate((4 - command.number(0)) % 4, context)
            }
            b'O' => self.rotate(command.number(0), context),
            letter @ (b'A' | b'E') => {
                let swapped = display.paper && !self.quirks.esc.elabel_usual_on_off;
                display.on = (letter == b'E') != swapped;
            }
            letter @ (b'C' | b'N') => display.shows_clipboard = letter == b'C',
            b'P' => {
                let color = [1, 2, 3].map(|index| command.byte(index) * 17);
                let old =
                    std::mem::replace(&mut display.palette[command.number(0) as usize], color);
                if self.quirks.esc.palette_spares_drawn_pixels {
                    self.keep_color(command.byte(0), old);
                }
            }
            b'Z' => {
                display.update_delays = [command.byte(0), command.byte(1)];
                return;
            }
            _ if display.paper => return self.refresh(context),
            _ => match (command.byte(0), &display.held) {
                (0, None) | (2, Some(_)) => display.held = Some(self.canvas.clone()),
                (1, _) => display.held = None,
                _ => {}
            },
        }
        self.display.note_change(context);
    }

    /// Gives the pixels of a palette entry the entry that is nearest to `color`.
    fn keep_color(&mut self, entry: u8, color: [u8; 3]) {
        let distance = |index: &u8| -> u32 {
            let channels = self.display.palette[usize::from(*index)]
                .into_iter()
                .zip(color);
            channels.map(|(a, b)| u32::from(a.abs_diff(b))).sum()
        };
        let nearest = (0..16).min_by_key(distance).unwrap_or(entry);
        self.canvas.map(self.canvas.area(), |_, _, old| {
            if old == entry.into() {
                nearest.into()
            } else {
                old
            }
        });
    }

    /// The ink of a fill with one colour, which inverts if that is transparent.
    pub(super) fn fill_ink(&self, color: u8) -> PixelOp {
        self.colors.brush(None, [color; 2]).fore
    }

    /// Copies the pixels to e-paper.
    pub(super) fn refresh(&mut self, context: &mut DeviceContext) {
        self.display.held = Some(self.compose(&self.canvas));
        self.display.changed_at = None;
        let cycles = 1 + u32::from(std::mem::take(&mut self.display.needs_blank_cycle));
        context.busy(REFRESH * cycles);
        context.hardware.refreshes += 1;
        context.changed();
    }

    pub(super) fn screenshot(&self) -> Screenshot {
        let shown = match &self.display.held {
            Some(held) if self.display.paper => held.clone(),
            held => self.compose(held.as_ref().unwrap_or(&self.canvas)),
        };
        let mut rgb = vec![[0; 3]; shown.pixels().len()];
        if self.display.on || self.family != Family::Kit {
            for (color, &pixel) in rgb.iter_mut().zip(shown.pixels()) {
                *color = match self.family {
                    Family::EdipTft => channels(pixel),
                    _ => self.display.palette[pixel as usize & 15],
                };
            }
        }
        Screenshot::from_rgb(
            shown.width as u32,
            shown.height as u32,
            rgb.into_flattened(),
        )
    }

    /// The palette entries that show now for these pixels, with all that lies over them.
    fn compose(&self, source: &PixelGrid) -> PixelGrid {
        let mut shown = PixelGrid::new(source.width, source.height);
        if !self.display.on || self.power.blanked {
            return shown;
        }
        if !self.display.shows_clipboard {
            shown.clone_from(source);
        } else if let Some((place, pixels)) = self.images.clipboard() {
            shown.paste(pixels, *place);
        }
        self.resolve_blinking(&mut shown);
        self.overlay_terminal(&mut shown);
        self.saver.cover(&mut shown);
        shown
    }

    fn fill_display(&mut self, ink: PixelOp) {
        self.canvas.fill(self.canvas.area(), ink);
        if self.quirks.esc.clear_deletes_touch_areas {
            self.touch.remove(|_| true);
        }
    }

    /// The pixels stay where they are on the glass, which the viewer now holds another way.
    fn rotate(&mut self, quarter_turns: i32, context: &mut DeviceContext) {
        let turn =
            quarter_turns - std::mem::replace(&mut self.display.quarter_turns, quarter_turns);
        self.canvas = self.canvas.turned(turn);
        self.display.held = self.display.held.take().map(|held| held.turned(turn));
        self.terminal.fit(&self.canvas);
        context.hardware.rotation = quarter_turns as u16 * 90;
        context.changed();
    }
}
