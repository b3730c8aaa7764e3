//! Finds the sprites near a place without looking at the others.

use fascia_display::Rect;
use fascia_portable::prelude::*;

/// The side of a bucket, in pixels.
const SIDE: i32 = 16;

/// Fewer sprites than this are quicker to look through than to index.
pub(super) const FEWEST_INDEXED: usize = 64;

/// The screen in square buckets, each with the numbers of the sprites that reach into it.
#[derive(Debug)]
pub(super) struct SpatialIndex {
    screen: Rect,
    buckets: Vec<Vec<u32>>,
}

impl SpatialIndex {
    /// An empty index, if so many sprites are worth one.
    pub fn new(screen: Rect, sprites: usize) -> Option<Self> {
        let mut buckets = Vec::new();
        (sprites >= FEWEST_INDEXED).then(|| {
            let count = (screen.width / SIDE + 1) * (screen.height / SIDE + 1);
            buckets.resize_with(count as usize, Vec::new);
            Self { screen, buckets }
        })
    }

    pub fn relocate(&mut self, sprite: u32, from: Rect, to: Rect) {
        if from == to {
            return;
        }
        for_each_bucket(self.screen, from, &mut |bucket| {
            let bucket = &mut self.buckets[bucket];
            if let Some(place) = bucket.iter().position(|&other| other == sprite) {
                bucket.remove(place);
            }
        });
        for_each_bucket(self.screen, to, &mut |b| self.buckets[b].push(sprite));
    }

    /// Visits every sprite that reaches into `area` at least once, and some nearby.
    pub fn for_each_near(&self, area: Rect, mut visit: impl FnMut(u32)) {
        for_each_bucket(self.screen, area, &mut |bucket| {
            self.buckets[bucket]
                .iter()
                .for_each(|&sprite| visit(sprite));
        });
    }
}

fn for_each_bucket(screen: Rect, area: Rect, visit: &mut dyn FnMut(usize)) {
    let area = area.intersection(screen);
    if area.is_empty() {
        return;
    }
    for row in area.y / SIDE..(area.bottom() - 1) / SIDE + 1 {
        for column in area.x / SIDE..(area.right() - 1) / SIDE + 1 {
            visit((row * (screen.width / SIDE + 1) + column) as usize);
        }
    }
}

/// A set of numbers in rising order.
#[derive(Debug, Default)]
pub(super) struct SortedSet(Vec<u32>);

impl SortedSet {
    pub fn insert(&mut self, number: u32) {
        self.set(number, true);
    }

    /// Adds or removes `number`.
    pub fn set(&mut self, number: u32, is_member: bool) {
        match (self.0.binary_search(&number), is_member) {
            (Err(place), true) => self.0.insert(place, number),
            (Ok(place), false) => _ = self.0.remove(place),
            _ => {}
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl core::ops::Deref for SortedSet {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.0
    }
}
