//! Known pixels as G16 pictures, for the eDIPTFT.
//!
//! An area is cut into columns, and each column into tiles whose command fits a packet. A tile has
//! only the colours that it uses, and takes the shortest of six forms: 1, 4 or 8 bits a pixel, plain
//! or compressed. A few widths of column are tried.

use fascia_display::{Point, Rect};
use fascia_panel::Assumption;
use fascia_portable::prelude::*;
use fascia_wire::esc::{Command, G16};

use super::bitmap::{shrunk, zoom_of, zooms};
use super::schedule::{Demand, Round, Schedule};
use crate::immediate::capabilities::EscCapabilities;
use crate::immediate::grid::Grid;
use crate::immediate::inks::{Inks, Pen};
use crate::immediate::painter::{CommandList, position};

/// The eDIPTFT's colour number for a pixel that is left alone.
const TRANSPARENT: Pen = 0;
/// Its highest colour number.
const LAST_PEN: Pen = 32;

/// The widths of column that are tried beside the whole. A row of the last always fits a packet.
const COLUMNS: [i32; 2] = [96, 32];

/// The bytes of `ESC F U`, which gives a picture of one bit its colours.
const COLORS_COMMAND: usize = 5;

/// Bits a pixel, and whether the rows are compressed.
type Encoding = (u8, bool);
const ENCODINGS: [Encoding; 6] = [
    (1, false),
    (1, true),
    (4, false),
    (4, true),
    (8, false),
    (8, true),
];

/// The commands that draw the pixels of an area.
pub(super) struct G16Plan {
    zoom: i32,
    /// Each picture, behind the colours that it needs set.
    commands: Vec<Command>,
    pub cost: usize,
}

/// The pens of an area as they are sent: one for each square of `zoom` pixels.
struct Tiler<'a> {
    pens: &'a Grid,
    zoom: i32,
    caps: EscCapabilities,
}

/// A part of the area, in the pixels that are sent.
struct G16Tile {
    rect: Rect,
    palette: Vec<Pen>,
    encoding: Encoding,
    cost: usize,
}

impl G16Plan {
    /// Gives each pixel of `area` that need not be kept in `round` its pen or, with `only`, just
    /// those that may get that pen.
    pub fn new(
        schedule: &Schedule,
        round: Round,
        area: Rect,
        only: Option<Pen>,
        caps: EscCapabilities,
    ) -> Self {
        let mut pens = Grid::new(area, LAST_PEN);
        schedule.scan(area, &mut |fragment, work| {
            if work.demand(round) != Demand::Keep && only.is_none_or(|pen| pen == work.pen) {
                fragment.for_each_word(&mut |start, word| pens.put(start, word, work.pen));
            }
            true
        });
        let zoom = zoom_of(&pens, caps);
        let tiler = Tiler {
            pens: &pens,
            zoom,
            caps,
        };
        let width = shrunk(area, zoom).width;
        let narrower = COLUMNS.into_iter().filter(|&column| column < width);
        let tilings = [width]
            .into_iter()
            .chain(narrower)
            .filter_map(|column| tiler.tiles(column));
        let tiles = tilings.min_by_key(|tiles| tiles.iter().map(|tile| tile.cost).sum::<usize>());

        let (mut commands, mut colors) = (Vec::new(), None);
        for tile in tiles.unwrap_or_default() {
            if let (&[rest, ref ink @ ..], (1, _)) = (&tile.palette[..], tile.encoding) {
                let cell = Some(rest).filter(|&pen| pen != TRANSPARENT);
                let setting = Command::PictureColors(*ink.first().unwrap_or(&rest), cell);
                if colors.replace(setting.clone()).as_ref() != Some(&setting) {
                    commands.push(setting);
                }
            }
            commands.push(tiler.picture(&tile, &schedule.pictures.compositor.target.inks));
        }
        let cost = commands
            .iter()
            .map(|command| command.size(caps.family))
            .sum();
        Self {
            zoom,
            commands,
            cost,
        }
    }

    /// No plan that reaches from the top of this area to its bottom takes fewer bytes, unless it
    /// has empty rows.
    pub fn least_cost(caps: EscCapabilities, area: Rect) -> usize {
        let size = shrunk(area, zooms(caps, area).next().unwrap_or(1));
        G16::OVERHEAD + size.height as usize * (size.width as usize).div_ceil(8).min(2)
    }

    pub fn draw(&self, painter: &mut CommandList) {
        painter.set(Command::BitmapZoom(self.zoom as u8));
        for command in &self.commands {
            match command {
                Command::PictureColors(..) => painter.set(command.clone()),
                _ => painter.push(command.clone()),
            }
        }
    }
}

impl Tiler<'_> {
    /// The tiles in columns of this width, unless one of their rows is too long for a packet.
    fn tiles(&self, column: i32) -> Option<Vec<G16Tile>> {
        let whole = shrunk(self.pens.rect(), self.zoom);
        let mut tiles = Vec::new();
        for x in (0..whole.width).step_by(column as usize) {
            let mut y = 0;
            while y < whole.height {
                let rest = Rect::new(x, y, column, whole.height).intersection(whole);
                if self.row(rest, y).iter().all(|&pen| pen == TRANSPARENT) {
                    y += 1;
                } else {
                    let tile = self.tallest_tile(rest)?;
                    y = tile.rect.bottom();
                    tiles.push(tile);
                }
            }
        }
        Some(tiles)
    }

    /// The most rows from the top of `room` that fit one command, less any empty ones at their end.
    fn tallest_tile(&self, room: Rect) -> Option<G16Tile> {
        let longest = self.caps.longest_command();
        let takes_one_bit = self.caps.trusts(Assumption::SetBitsAreInk);
        let (mut palette, mut bytes) = (Vec::new(), Vec::new());
        // The bytes of the rows so far in each encoding, as long as that is possible.
        let mut sizes = ENCODINGS.map(|(depth, _)| (depth > 1 || takes_one_bit).then_some(0));
        let mut best = None;
        for y in room.y..room.bottom() {
            let row = self.row(room, y);
            for &pen in &row {
                if !palette.contains(&pen) {
                    palette.push(pen);
                }
            }
            let mut shortest = None;
            for (size, encoding) in sizes.iter_mut().zip(ENCODINGS) {
                let entries = if encoding.0 == 1 { 0 } else { palette.len() };
                let head = G16::OVERHEAD + 2 * entries;
                *size = size
                    .filter(|_| palette.len() <= 1 << encoding.0)
                    .and_then(|size| {
                        bytes.clear();
                        push_row(&mut bytes, &row, &palette, encoding);
                        Some(size + bytes.len()).filter(|size| head + size <= longest)
                    });
                let setting = if encoding.0 == 1 { COLORS_COMMAND } else { 0 };
                let cost = size.map(|size| (setting + head + size, encoding));
                shortest = shortest.into_iter().chain(cost).min();
            }
            let Some((cost, encoding)) = shortest else {
                break;
            };
            if row.iter().any(|&pen| pen != TRANSPARENT) {
                best = Some((y + 1, palette.len(), encoding, cost));
            }
        }
        let (bottom, colors, encoding, cost) = best?;
        palette.truncate(colors);
        // At one bit, the background is the colour that may be transparent.
        if let Some(place) = palette.iter().position(|&pen| pen == TRANSPARENT) {
            palette.swap(0, place);
        }
        Some(G16Tile {
            rect: Rect::from_edges(room.x, room.y, room.right(), bottom),
            palette,
            encoding,
            cost,
        })
    }

    fn picture(&self, tile: &G16Tile, inks: &Inks) -> Command {
        let (rect, (depth, is_compressed)) = (tile.rect, tile.encoding);
        let mut rows = Vec::new();
        for y in rect.y..rect.bottom() {
            push_row(&mut rows, &self.row(rect, y), &tile.palette, tile.encoding);
        }
        let entries = if depth == 1 { &[][..] } else { &tile.palette };
        let colors = entries.iter().map(|&pen| inks.color_of(pen));
        let palette: Vec<[u8; 3]> = colors.map(|color| [color.r, color.g, color.b]).collect();
        let picture = G16 {
            depth,
            width: rect.width as u16,
            height: rect.height as u16,
            palette: &palette,
            transparent: (entries.first() == Some(&TRANSPARENT)).then_some(0),
            is_compressed,
            rows: &rows,
        };
        Command::Picture(position(self.on_screen(rect.x, rect.y)), picture.to_bytes())
    }

    /// The pens of row `y` between the sides of `rect`.
    fn row(&self, rect: Rect, y: i32) -> Vec<Pen> {
        let pen = |x| self.pens.get(self.on_screen(x, y));
        (rect.x..rect.right()).map(pen).collect()
    }

    fn on_screen(&self, x: i32, y: i32) -> Point {
        let area = self.pens.rect();
        Point::new(area.x + x * self.zoom, area.y + y * self.zoom)
    }
}

/// Adds a row of pens to `rows`. Its last pixel also pads it, so that a run goes on to its end, and
/// its size does not depend on the order of the palette.
fn push_row(rows: &mut Vec<u8>, pens: &[Pen], palette: &[Pen], (depth, is_compressed): Encoding) {
    let mut entries = [0; LAST_PEN as usize + 1];
    for (entry, &pen) in (0..).zip(palette) {
        entries[usize::from(pen)] = entry;
    }
    let count = usize::from(8 / depth);
    let pack = |pens: &[Pen]| {
        let entry = |place: usize| entries[usize::from(pens[place.min(pens.len() - 1)])];
        (0..count).fold(0_u16, |byte, place| byte << depth | entry(place)) as u8
    };
    let packed: Vec<u8> = pens.chunks(count).map(pack).collect();
    G16::push_row(rows, &packed, is_compressed);
}
