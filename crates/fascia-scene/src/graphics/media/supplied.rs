//! Pictures that the program has in memory.
//!
//! The state holds a name for each, as it does for a file. So whatever reads that place is painted
//! again, and the name can be copied to another place or move with a list's item.

use fascia_display::{Picture, Rect, Shape};
use fascia_doc::{Value, ValueError};
use fascia_graphics::Placement;
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::PictureFile;
use crate::Scene;

/// The pictures that the state names.
#[derive(Clone, Default)]
pub(crate) struct Supplied(Vec<(String, Arc<dyn PictureFile>)>);

impl Supplied {
    pub fn get(&self, name: &str) -> Option<Arc<dyn PictureFile>> {
        let found = self.0.iter().find(|(own, _)| own == name);
        found.map(|(_, picture)| picture.clone())
    }
}

impl Scene {
    /// Puts a picture at a path of the state that holds text, for an `Image` or an `Icon` to show as
    /// its `source`. One that the state no longer names is freed when the next is set.
    pub fn set_picture(&mut self, path: &str, picture: Picture) -> Result<(), ValueError> {
        if picture.is_empty() {
            return self.set(path, "".into());
        }
        let name = format!("picture:{:x}", picture.digest());
        self.set(path, name.as_str().into())?;
        let mut pictures = core::mem::take(&mut self.assets.supplied.0);
        let state = || self.state().values();
        pictures.retain(|(own, _)| *own != name && state().any(|value| names(value, own)));
        pictures.push((name, Arc::new(picture)));
        self.assets.supplied.0 = pictures;
        Ok(())
    }
}

fn names(value: &Value, name: &str) -> bool {
    value.as_str() == Some(name) || value.children().any(|child| names(child, name))
}

impl PictureFile for Picture {
    fn size(&self) -> [f64; 2] {
        [self.width(), self.height()].map(f64::from)
    }

    fn draw(
        &self,
        placement: Placement,
        add: &mut dyn FnMut(Rect, Shape),
    ) -> Result<(), ValueError> {
        if let Some((rect, picture)) = placement.apply(self) {
            add(rect, Shape::Picture(picture));
        }
        Ok(())
    }
}

/// The pixels of a PNG, JPEG, BMP, GIF or WebP file that is in memory. One with more than 1,024 a
/// side is scaled down to that.
#[cfg(feature = "pictures")]
pub fn decode_picture(file: &[u8]) -> Result<Picture, ValueError> {
    use fascia_graphics::{Artwork, Fit, Tint};

    let refusal = |cause: &dyn core::fmt::Display| {
        ValueError::new(format!("cannot use this picture: {cause}"))
    };
    let artwork = Artwork::decode(file).map_err(|error| refusal(&error))?;
    let size = artwork.size();
    let scale = (f64::from(crate::graphics::LONGEST_SIDE) / size[0].max(size[1])).min(1.0);
    let [width, height] = size.map(|side| (side * scale).round().max(1.0) as u16);
    let placement = Placement {
        width,
        height,
        fit: Fit::Stretch,
        dither: true,
        tint: Tint::Current(fascia_display::Color::BLACK),
        radius: 0,
    };
    match &artwork.shapes(placement)[..] {
        [(_, Shape::Picture(picture))] => Ok(picture.clone()),
        _ => Err(refusal(
            &"it is a drawing of paths, which only a layout's own file can be",
        )),
    }
}
