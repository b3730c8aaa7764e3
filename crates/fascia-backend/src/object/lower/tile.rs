//! One piece of a picture that goes to the panel as several objects.

use core::hash::{Hash, Hasher};

use fascia_display::{Picture, Rect};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::epg::Tiles;

#[derive(Clone)]
pub struct PictureTile {
    pub tiling: Arc<Tiling>,
    pub index: usize,
}

/// One way to cut a picture.
pub struct Tiling {
    pub tiles: Tiles,
    /// The length of command that it was cut for.
    pub longest: usize,
}

impl PictureTile {
    /// Its `.epg` file.
    pub fn file(&self) -> Vec<u8> {
        self.tiling.tiles.file(self.index)
    }

    /// The length of that file.
    pub fn length(&self) -> usize {
        self.tiling.tiles.boxes()[self.index].1
    }

    /// Its box in the picture.
    pub fn rect(&self) -> Rect {
        self.tiling.tiles.boxes()[self.index].0
    }

    pub fn pixels(&self) -> usize {
        (self.rect().width * self.rect().height) as usize
    }

    fn identity(&self) -> (&Picture, usize, usize) {
        (self.tiling.tiles.picture(), self.tiling.longest, self.index)
    }
}

impl PartialEq for PictureTile {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for PictureTile {}

impl Hash for PictureTile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
