//! Finds the items near a place without looking at the others.

use fascia_display::Rect;
use fascia_portable::prelude::*;

use super::Depth;

/// The side of a bucket, in pixels.
const SIDE: i32 = 16;

/// The screen in square buckets, each with the entries that reach into it.
#[derive(Debug)]
pub(super) struct Index {
    screen: Rect,
    buckets: Vec<Vec<Depth>>,
}

impl Index {
    pub fn new(screen: Rect) -> Self {
        let count = (screen.width / SIDE + 1) * (screen.height / SIDE + 1);
        let buckets = vec![Vec::new(); count as usize];
        Self { screen, buckets }
    }

    pub fn relocate(&mut self, depth: Depth, from: Rect, to: Rect) {
        if from == to {
            return;
        }
        for bucket in buckets(self.screen, from) {
            self.buckets[bucket].retain(|&other| other != depth);
        }
        for bucket in buckets(self.screen, to) {
            self.buckets[bucket].push(depth);
        }
    }

    /// Every entry that reaches into `area`, and some nearby, lowest first.
    pub fn near(&self, area: Rect) -> Vec<Depth> {
        let near = buckets(self.screen, area).flat_map(|bucket| &self.buckets[bucket]);
        let mut near: Vec<Depth> = near.copied().collect();
        near.sort_unstable();
        near.dedup();
        near
    }
}

fn buckets(screen: Rect, area: Rect) -> impl Iterator<Item = usize> {
    let area = area.intersection(screen);
    let span = move |start: i32, end: i32| {
        if area.is_empty() {
            return 0..0;
        }
        start / SIDE..(end - 1) / SIDE + 1
    };
    let stride = screen.width / SIDE + 1;
    span(area.y, area.bottom()).flat_map(move |row| {
        span(area.x, area.right()).map(move |column| (row * stride + column) as usize)
    })
}
