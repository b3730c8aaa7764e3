//! What the compositor keeps of one item.

use fascia_display::{Item, ItemId, Rect, Series, Shape};
use fascia_portable::prelude::*;

use crate::immediate::digest::{digest, mix};
use crate::immediate::palette::ColorWish;
use crate::immediate::sprite::Sprite;
use crate::immediate::tile::Depth;

#[derive(Debug)]
pub(in crate::immediate) struct Entry {
    pub id: ItemId,
    /// The item's box.
    pub rect: Rect,
    pub is_live: bool,
    pub(super) source: Source,
    pub(super) wishes: Box<[ColorWish]>,
    /// The digest of the backdrop that `sprite` was made for, or 0 if it has to be made again.
    pub(super) backdrop: u64,
    pub(super) sprite: Sprite,
    /// Where the index has it: around its box and its sprite.
    pub(super) reach: Rect,
    /// Whether the panel's own widget stands for it.
    pub(super) is_native: bool,
    /// How the panel has this very sprite, if it has.
    pub(super) shown: Option<ShownAs>,
    /// Whether it has changed places with another item since the last frame.
    pub(super) is_reordered: bool,
}

/// How a sprite was drawn in the last frame.
#[derive(Debug, Clone, Copy)]
pub(super) struct ShownAs {
    pub depth: Depth,
    pub is_native: bool,
}

/// Enough of an item to tell whether it has changed. The display list has the rest.
#[derive(Debug)]
pub(super) enum Source {
    /// A digest of its look.
    Digest(u64),
    /// The same for a text, and a digest of its characters alone.
    Text(u64, u64),
    /// All of it, for the few shapes that are read again later or have no digest.
    Whole(Box<Item>),
}

impl Entry {
    /// An entry without a sprite.
    pub(super) fn new(id: ItemId, item: &Item) -> Self {
        Self {
            id,
            rect: item.rect,
            is_live: item.is_live(),
            source: Source::of(item),
            wishes: Box::default(),
            backdrop: 0,
            sprite: Sprite::default(),
            reach: Rect::default(),
            is_native: false,
            shown: None,
            is_reordered: false,
        }
    }

    /// The item's shape, if it is one that can follow a finger or roll.
    pub fn shape(&self) -> Option<&Shape> {
        match &self.source {
            Source::Whole(item) => Some(&item.shape),
            _ => None,
        }
    }

    pub(super) fn series(&self) -> Option<&Series> {
        match self.shape()? {
            Shape::Series(series) => Some(series),
            _ => None,
        }
    }

    /// Whether the two were made from items that look and respond the same.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let is_same = match (&self.source, &other.source) {
            (Source::Digest(a), Source::Digest(b)) | (Source::Text(a, _), Source::Text(b, _)) => {
                a == b
            }
            (Source::Whole(a), Source::Whole(b)) => a == b,
            _ => false,
        };
        is_same && self.rect == other.rect && self.is_live == other.is_live
    }
}

impl Source {
    fn of(item: &Item) -> Self {
        let look =
            |kind: u8, shape: u64| mix(shape, u16::from_le_bytes([kind, item.opacity]).into());
        Self::Digest(match &item.shape {
            Shape::Text(text) => {
                let characters = digest(&text.text);
                let style = [text.font.0, text.align as u8, text.fields.is_empty().into()];
                let all = mix(characters, digest((style, text.color)));
                return Self::Text(look(0, all), characters);
            }
            Shape::Plate(plate) => look(1, digest(plate)),
            Shape::Button(button) => {
                let latched = button.latched.map_or(2, u8::from);
                let state = [
                    button.font.0,
                    latched,
                    button.pressed.into(),
                    button.live.into(),
                ];
                look(2, digest((&button.label, state, button.up, button.down)))
            }
            Shape::Picture(picture) => look(3, picture.digest()),
            Shape::Area => 0,
            _ => return Self::Whole(Box::new(item.clone())),
        })
    }
}
