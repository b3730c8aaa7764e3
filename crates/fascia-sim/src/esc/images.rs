//! The clipboard, pictures and hard copies.

use fascia_panel::Family;

use super::canvas::{Area, PixelGrid, Point};
use super::ink::{Blink, Brush, PixelOp};
use super::parser::ParsedCommand;
use super::text::GlyphTransform;
use super::{EscDevice, Outcome, Refusal, g16, missing, wrong};
use crate::FaultKind;
use crate::context::DeviceContext;

/// The clipboards, and how pictures are drawn.
#[derive(Debug)]
pub(super) struct Images {
    clipboards: [Option<(Point, PixelGrid)>; 2],
    selected: usize,
    zoom: (i32, i32),
    angle: u8,
    mode: u8,
    blink: Blink,
    pub mirrored: bool,
    /// The mode of the eDIPTFT's `ESC U T`.
    pub transparency: u8,
    /// Whether the next hard copy is compressed.
    compresses: bool,
}

impl Default for Images {
    fn default() -> Self {
        Self {
            clipboards: [None, None],
            selected: 0,
            zoom: (1, 1),
            angle: 0,
            mode: 4,
            blink: Blink::Steady,
            mirrored: false,
            transparency: 2,
            compresses: false,
        }
    }
}

impl Images {
    /// The pixels on the clipboard, and where they came from.
    pub fn clipboard(&self) -> Option<&(Point, PixelGrid)> {
        self.clipboards[self.selected].as_ref()
    }

    fn saved(&self) -> Result<&(Point, PixelGrid), Refusal> {
        self.clipboard()
            .ok_or_else(|| missing("the clipboard is empty"))
    }
}

impl EscDevice {
    pub(super) fn run_image(
        &mut self,
        command: &ParsedCommand,
        context: &mut DeviceContext,
    ) -> Outcome {
        match &command.code {
            b"CB" => self.save(self.canvas.area()),
            b"CS" => self.save(command.area(0)),
            b"CN" => self.images.selected = command.number(0) as usize - 1,
            b"CR" | b"CK" => {
                let (origin, pixels) = self.images.saved()?;
                let corner = if command.code[1] == b'K' {
                    command.pair(0)
                } else {
                    *origin
                };
                return self.paste(&pixels.clone(), corner);
            }
            b"UZ" => self.images.zoom = command.pair(0),
            b"UW" => self.images.angle = command.byte(0),
            b"UV" => self.images.mode = command.byte(0),
            b"UB" => self.images.blink = Blink::numbered(command.byte(0)),
            b"UC" => {
                return self.draw_picture(&self.images.saved()?.1.clone(), command.pair(0), true);
            }
            b"UX" => self.images.mirrored = command.flag(0),
            b"UT" => self.images.transparency = command.byte(0),
            b"UR" => self.images.compresses = true,
            b"UL" if self.family == Family::EdipTft => return self.draw_g16(command),
            b"UH" if self.family == Family::EdipTft => {
                let compresses = std::mem::take(&mut self.images.compresses);
                context.reply(&g16::hard_copy(&self.canvas, command.area(0), compresses));
            }
            b"UL" => {
                return self.draw_picture(
                    &decode_blh(&command.bytes),
                    command.pair(0),
                    !self.quirks.esc.sent_pictures_ignore_zoom,
                );
            }
            b"UI" => return Err(no_stored_pictures()),
            b"UH" if self.family == Family::Kit => context.reply(&self.bmp()),
            b"UH" => context.reply(&self.hard_copy(command.area(0))),
            // The rest are settings for pictures in a format that is not documented.
            _ => {}
        }
        Ok(())
    }

    fn save(&mut self, area: Area) {
        self.images.clipboards[self.images.selected] =
            Some((area.corner(), self.canvas.copy(area)));
    }

    pub(super) fn paste(&mut self, pixels: &PixelGrid, corner: Point) -> Outcome {
        let area = Area::sized(corner, pixels.width, pixels.height);
        self.canvas.map(area, |x, y, old| {
            match pixels.get(x - corner.0, y - corner.1) {
                0 if self.quirks.esc.paste_is_transparent => old,
                new => new,
            }
        });
        self.check_fit(area)
    }

    fn draw_picture(&mut self, picture: &PixelGrid, origin: Point, zoomed: bool) -> Outcome {
        if picture.pixels().is_empty() {
            return Err(wrong("the picture has no pixels"));
        }
        let brush = Brush::of_mode(self.images.mode).blinking(self.images.blink);
        let ink = |x, y| brush.ink(picture.get(x, y) & 1 != 0);
        self.place_picture(origin, (picture.width, picture.height), zoomed, ink)
    }

    /// Draws a picture of this size, given the ink of each of its pixels.
    pub(super) fn place_picture(
        &mut self,
        origin: Point,
        size: (i32, i32),
        zoomed: bool,
        ink: impl Fn(i32, i32) -> PixelOp,
    ) -> Outcome {
        let place = GlyphTransform {
            origin,
            angle: self.images.angle,
            zoom: if zoomed { self.images.zoom } else { (1, 1) },
        };
        place.paint(&mut self.canvas, size, |(x, y), _| ink(x, y));
        self.check_fit(place.area(size.0, size.1))
    }

    pub(super) fn check_fit(&self, area: Area) -> Outcome {
        if area.within(self.canvas.area()) == area {
            return Ok(());
        }
        Err((
            FaultKind::OffScreen,
            "the picture runs off the screen".into(),
        ))
    }

    fn hard_copy(&self, area: Area) -> Vec<u8> {
        let pixels = self.canvas.copy(area);
        let mut reply = b"\x1BUL".to_vec();
        reply.extend([area.left, area.top, pixels.width, pixels.height].map(|number| number as u8));
        for y in 0..pixels.height {
            let byte = |x| (0..8).fold(0, |byte, bit| byte << 1 | pixels.get(x + bit, y) as u8 & 1);
            reply.extend((0..pixels.width).step_by(8).map(byte));
        }
        reply
    }

    /// The whole screen as a BMP file with 256 colours.
    fn bmp(&self) -> Vec<u8> {
        let (width, height) = (self.canvas.width as u32, self.canvas.height as u32);
        let (start, size, one_plane_of_8_bits) = (54 + 1024, width * height, 0x0008_0001);
        let header = [
            start + size,
            0,
            start,
            40,
            width,
            height,
            one_plane_of_8_bits,
            0,
            size,
            0,
            0,
            256,
            0,
        ];
        let mut file = b"BM".to_vec();
        file.extend(header.into_iter().flat_map(u32::to_le_bytes));
        let colors = self.display.palette.iter().cycle().take(256);
        file.extend(colors.flat_map(|&[red, green, blue]| [blue, green, red, 0]));
        let rows = self.canvas.pixels().rchunks(width as usize);
        file.extend(rows.flatten().map(|&pixel| pixel as u8));
        file
    }
}

pub(super) fn no_stored_pictures() -> Refusal {
    missing("the panel has no stored pictures")
}

/// The picture in bytes that the parser has found complete.
fn decode_blh(bytes: &[u8]) -> PixelGrid {
    let (width, height) = (i32::from(bytes[0]), i32::from(bytes[1]));
    PixelGrid::from_fn(width, height, |x, y| {
        (bytes[(2 + y * ((width + 7) / 8) + x / 8) as usize] >> (7 - x % 8) & 1).into()
    })
}
