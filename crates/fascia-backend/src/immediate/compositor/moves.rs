//! Guesses from an update's changes what has scrolled. A wrong guess costs only the time to try it.

use core::cmp::Reverse;

use fascia_display::{Point, Rect, Series};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::entry::{Entry, Source};

/// How many guesses are worth trying.
const MOST_GUESSES: usize = 6;
/// How many old places are tried for one text.
const MOST_TWINS: usize = 8;
/// The most samples that a chart is looked at for having rolled by.
const MOST_SAMPLES: usize = 32;

/// Content that may now be `by` pixels from where it was.
#[derive(Debug, Clone, Copy)]
pub(in crate::immediate) struct Move {
    pub by: Point,
    /// Around its old and new places.
    pub area: Rect,
    /// How many items agree.
    votes: usize,
}

#[derive(Default)]
pub(super) struct Moves {
    /// In the order of their offsets.
    by_offset: Vec<Move>,
    charts: Vec<Move>,
    /// Texts are matched by a digest of their characters, as the rows of a list may keep their ids
    /// and pass their texts on. Each that went has its corner and its sprite's bounds.
    texts_gone: Vec<(u64, Point, Rect)>,
    texts_come: Vec<(u64, Point)>,
}

impl Moves {
    pub fn came(&mut self, entry: &Entry) {
        if let Source::Text(_, characters) = entry.source {
            self.texts_come.push((characters, entry.rect.corner()));
        }
    }

    pub fn went(&mut self, entry: &Entry) {
        if let Source::Text(_, characters) = entry.source {
            (self.texts_gone).push((characters, entry.rect.corner(), entry.sprite.bounds));
        }
    }

    /// `old` still has its sprite.
    pub fn changed(&mut self, old: &Entry, new: &Entry) {
        self.went(old);
        self.came(new);
        let bounds = old.sprite.bounds;
        match (old.series(), new.series()) {
            (Some(before), Some(after)) if linked(Feature::Chart) && old.rect == new.rect => {
                self.charts.extend(rolled(before, after).map(|dx| Move {
                    by: Point::new(dx, 0),
                    area: new.rect.union(bounds),
                    votes: usize::MAX,
                }));
            }
            _ if matches!(old.source, Source::Text(..)) => {}
            _ => self.vote(old.rect.corner(), new.rect.corner(), bounds),
        }
    }

    pub fn most_likely(mut self) -> Vec<Move> {
        let mut gone = core::mem::take(&mut self.texts_gone);
        gone.stable_sort_by_key(|text| text.0);
        for (characters, new) in core::mem::take(&mut self.texts_come) {
            let first = gone.partition_point(|text| text.0 < characters);
            for &(other, old, bounds) in gone[first..].iter().take(MOST_TWINS) {
                if other == characters {
                    self.vote(old, new, bounds);
                }
            }
        }
        let mut moves = self.by_offset;
        if linked(Feature::Chart) {
            let mut charts = self.charts;
            charts.stable_sort_by_key(|guess| (guess.area.y, guess.area.x, guess.by.x));
            charts.dedup_by_key(|guess| (guess.area, guess.by));
            moves.append(&mut charts);
        }
        moves.stable_sort_by_key(|guess| Reverse(guess.votes));
        moves.truncate(MOST_GUESSES);
        moves
    }

    fn vote(&mut self, old: Point, new: Point, bounds: Rect) {
        let by = new - old;
        if by == Point::default() || bounds.is_empty() {
            return;
        }
        let area = bounds.union(bounds.translate(by.x, by.y));
        let place = (self.by_offset).partition_point(|m| (m.by.x, m.by.y) < (by.x, by.y));
        match self.by_offset.get_mut(place) {
            Some(guess) if guess.by == by => {
                guess.area = guess.area.union(area);
                guess.votes += 1;
            }
            _ => self.by_offset.insert(place, Move { by, area, votes: 1 }),
        }
    }
}

/// How far the points went sideways, if the old ones have at most lost their first few.
///
/// The first point and the last two need not agree, as a long series is thinned out anew there.
fn rolled(before: &Series, after: &Series) -> Option<i32> {
    (0..before.points.len().min(MOST_SAMPLES)).find_map(|dropped| {
        let (old, new) = (&before.points[dropped..], &after.points[..]);
        let compared = match old.len().min(new.len()) {
            count @ ..8 => 0..count,
            count => 1..count - 2,
        };
        let (old, new) = (&old[compared.clone()], &new[compared]);
        let dx = new.first()?.x - old[0].x;
        let agrees = (old.iter().zip(new)).all(|(old, new)| (old.x + dx, old.y) == (new.x, new.y));
        (agrees && dx != 0).then_some(dx)
    })
}
