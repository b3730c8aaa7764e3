//! `#P` and `#XH`: pictures, and copies of the screen.

use std::sync::Arc;

use tiny_skia::{ColorU8, Pixmap};

use super::arguments::NATURAL;
use super::{RunningCommand, unknown};
use crate::Screenshot;
use crate::unitfts::refusal::{Result, argument, unsupported};
use crate::unitfts::state::{Bounds, Id, Object, ObjectKind, SCREEN, Spot, apply};
use crate::unitfts::touch::send;
use crate::unitfts::{epg, render};

impl RunningCommand<'_> {
    pub fn picture_command(&mut self, code: &str) -> Result {
        match code {
            "PPP" => {
                let (id, picture) = (self.id()?, self.stored_picture("picture")?);
                let position = self.spot()?;
                self.place_picture(id, picture, position)
            }
            "PIP" => {
                let quirks = self.panel.quirks().clone();
                let (id, picture) = (self.id()?, epg::decode(self.data()?, &quirks)?);
                let position = self.spot_or((0, self.panel.size().1 - 1))?;
                self.place_picture(id, Arc::new(picture), position)
            }
            _ => Err(unknown(code)),
        }
    }

    /// A picture from flash. A bare name is looked for in this folder of the project.
    pub fn stored_picture(&mut self, folder: &str) -> Result<Arc<Pixmap>> {
        let path = self.project_file(folder, "epg")?;
        epg::decode(&self.panel.flash.file(&path)?.data, self.panel.quirks()).map(Arc::new)
    }

    fn place_picture(&mut self, id: Id, picture: Arc<Pixmap>, position: Spot) -> Result {
        let anchor = self.anchor_or(1)?;
        let width = self.integer_or("the width", NATURAL, 0)?;
        let bounds = fitted(&picture, width, self.integer_or("the height", NATURAL, 0)?);
        let mut object = Object::new(ObjectKind::Picture(picture, bounds), position, anchor);
        object.pose.angle = self.quarter_turns()?;
        // The vendor's upload tool adds a flag that the manual does not explain.
        self.flag_or("the last argument", false)?;
        self.place(id, object)
    }

    pub fn place_background_picture(&mut self) -> Result {
        let picture = self.stored_picture("picture")?;
        let (position, anchor) = (self.spot_or((0, 0))?, self.anchor_or(7)?);
        if self.has_more() {
            return Err(unsupported("a cross-fade"));
        }
        self.place(SCREEN, at_own_size(picture, position, anchor))
    }

    /// The copy lies where its source does.
    pub fn copy_object(&mut self) -> Result {
        let (id, source) = (self.id()?, self.id()?);
        let object = self.panel.objects.get(source)?;
        let ObjectKind::Picture(mut picture, bounds) = object.kind.clone() else {
            return Err(unsupported("a copy of anything but a picture"));
        };
        if self.panel.quirks().copies_are_opaque {
            let pixels = Arc::make_mut(&mut picture).data_mut().chunks_mut(4);
            pixels.for_each(|pixel| pixel[3] = 255);
        }
        let position = apply(self.panel.to_screen(object.parent), object.pose.position);
        let mut copy = Object::new(
            ObjectKind::Picture(picture, bounds),
            position,
            object.anchor,
        );
        copy.free_anchor = object.free_anchor;
        self.place(id, copy)
    }

    pub fn copy_screen(&mut self) -> Result {
        let id = self.id()?;
        let (shot, bounds) = self.hard_copy()?;
        let picture = Pixmap::new(shot.width(), shot.height());
        let mut picture = picture.ok_or_else(|| argument("the area is empty"))?;
        let rows = shot.rgb().chunks(shot.width() as usize * 3).rev();
        for (pixel, rgb) in picture
            .pixels_mut()
            .iter_mut()
            .zip(rows.flat_map(|r| r.chunks(3)))
        {
            *pixel = ColorU8::from_rgba(rgb[0], rgb[1], rgb[2], 255).premultiply();
        }
        self.place(
            id,
            at_own_size(Arc::new(picture), (bounds.left, bounds.bottom), 7),
        )
    }

    pub fn send_hard_copy(&mut self) -> Result {
        match self.integer_or("the format", 1..=23, 1)? {
            1 => {}
            2 | 3 | 11..=13 | 21..=23 => return Err(unsupported("any format but a 24-bit BMP")),
            format => return Err(argument(format!("there is no format {format}"))),
        }
        let (shot, _) = self.hard_copy()?;
        send(self.context, b"XHS", &bitmap(&shot));
        Ok(())
    }

    /// Reads an area of the screen, and gives what it shows.
    fn hard_copy(&mut self) -> Result<(Screenshot, Bounds)> {
        let (width, height) = self.panel.size();
        let spot = self.spot_or((0, 0))?;
        let anchor = self.integer_or("the anchor", 1..=9, 7)? as u8;
        let size = (
            self.integer_or("the width", 1..=width, width)?,
            self.integer_or("the height", 1..=height, height)?,
        );
        let area = Bounds::placed(size, spot, anchor, self.panel.quirks());
        let top = height - area.bottom - area.height;
        if area.left < 0 || area.bottom < 0 || top < 0 || area.left + area.width > width {
            return Err(argument("the area reaches beyond the screen"));
        }
        self.panel.settle(self.context);
        let [x, y, width, height] = [area.left, top, size.0, size.1].map(i32::unsigned_abs);
        Ok((render::shown(self.panel).crop(x, y, width, height), area))
    }
}

/// A picture's box. A size of 0 follows the other in proportion; two are the picture's own.
pub fn fitted(picture: &Pixmap, width: i32, height: i32) -> Bounds {
    let (own_width, own_height) = (picture.width() as i32, picture.height() as i32);
    let scaled = |size: i32, to: i32, from: i32| (size * to / from).clamp(1, 32767);
    match (width, height) {
        (0, 0) => Bounds::of_size(own_width, own_height),
        (0, _) => Bounds::of_size(scaled(own_width, height, own_height), height),
        (_, 0) => Bounds::of_size(width, scaled(own_height, width, own_width)),
        _ => Bounds::of_size(width, height),
    }
}

fn at_own_size(picture: Arc<Pixmap>, position: Spot, anchor: u8) -> Object {
    let bounds = fitted(&picture, 0, 0);
    Object::new(ObjectKind::Picture(picture, bounds), position, anchor)
}

/// A 24-bit BMP file.
fn bitmap(shot: &Screenshot) -> Vec<u8> {
    let (width, height) = (shot.width(), shot.height());
    let stride = (width * 3).next_multiple_of(4);
    let (size, planes_and_bits) = (stride * height, 24 << 16 | 1);
    let header = [
        54 + size,
        0,
        54,
        40,
        width,
        height,
        planes_and_bits,
        0,
        size,
        0,
        0,
        0,
        0,
    ];
    let mut file = b"BM".to_vec();
    file.extend(header.into_iter().flat_map(u32::to_le_bytes));
    for row in shot.rgb().chunks(width as usize * 3).rev() {
        let end = file.len() + stride as usize;
        file.extend(row.chunks(3).flat_map(|rgb| [rgb[2], rgb[1], rgb[0]]));
        file.resize(end, 0);
    }
    file
}
