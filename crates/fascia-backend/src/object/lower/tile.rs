//! One piece of a picture that goes to the panel as several objects.

use core::hash::{Hash, Hasher};

use fascia_display::{Picture, Rect};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::epg::Tiles;

#[derive(Clone)]
pub struct Tile {
    pub mosaic: Arc<Mosaic>,
    pub index: usize,
}

/// One way to cut a picture.
pub struct Mosaic {
    pub tiles: Tiles,
    /// The length of command that it was cut for.
    pub longest: usize,
}

impl Tile {
    /// Its `.epg` file.
    pub fn file(&self) -> Vec<u8> {
        self.mosaic.tiles.file(self.index)
    }

    /// The length of that file.
    pub fn length(&self) -> usize {
        self.mosaic.tiles.boxes()[self.index].1
    }

    /// Its box in the picture.
    pub fn rect(&self) -> Rect {
        self.mosaic.tiles.boxes()[self.index].0
    }

    pub fn pixels(&self) -> usize {
        (self.rect().width * self.rect().height) as usize
    }

    fn identity(&self) -> (&Picture, usize, usize) {
        (self.mosaic.tiles.picture(), self.mosaic.longest, self.index)
    }
}

impl PartialEq for Tile {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Tile {}

impl Hash for Tile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
