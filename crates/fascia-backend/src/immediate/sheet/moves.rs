//! Guesses from an update's changes what has scrolled. A wrong guess costs only the time to try it.

use alloc::collections::BTreeMap;
use core::cmp::Reverse;

use fascia_display::{Item, Point, Rect, Series, Shape};
use fascia_portable::HashMap;
use fascia_portable::prelude::*;

/// How many guesses are worth trying.
const MOST_GUESSES: usize = 6;
/// How many places are remembered for one text.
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
    by_offset: BTreeMap<(i32, i32), Move>,
    charts: Vec<Move>,
    /// Texts are matched by content, as the rows of a list may keep their ids and pass their
    /// texts on. Each that went has its box and its sprite's bounds.
    texts_gone: HashMap<String, Vec<(Rect, Rect)>>,
    texts_come: Vec<(String, Rect)>,
}

impl Moves {
    pub fn came(&mut self, item: &Item) {
        if let Shape::Text(text) = &item.shape {
            self.texts_come.push((text.text.clone(), item.rect));
        }
    }

    pub fn went(&mut self, item: &Item, bounds: Rect) {
        if let Shape::Text(text) = &item.shape {
            let places = self.texts_gone.entry(text.text.clone()).or_default();
            if places.len() < MOST_TWINS {
                places.push((item.rect, bounds));
            }
        }
    }

    /// `bounds` are those of the old sprite.
    pub fn changed(&mut self, old: &Item, new: &Item, bounds: Rect) {
        self.went(old, bounds);
        self.came(new);
        match (&old.shape, &new.shape) {
            (Shape::Text(_), _) => {}
            (Shape::Series(before), Shape::Series(after)) if old.rect == new.rect => {
                self.charts.extend(rolled(before, after).map(|dx| Move {
                    by: Point::new(dx, 0),
                    area: new.rect.union(bounds),
                    votes: usize::MAX,
                }));
            }
            _ => self.vote(old.rect, new.rect, bounds),
        }
    }

    pub fn likeliest(mut self) -> Vec<Move> {
        let gone = core::mem::take(&mut self.texts_gone);
        for (text, new) in core::mem::take(&mut self.texts_come) {
            for &(old, bounds) in gone.get(&text).into_iter().flatten() {
                self.vote(old, new, bounds);
            }
        }
        let mut moves = self.charts;
        moves.sort_by_key(|guess| (guess.area.y, guess.area.x, guess.by.x));
        moves.dedup_by_key(|guess| (guess.area, guess.by));
        moves.extend(self.by_offset.into_values());
        moves.sort_by_key(|guess| Reverse(guess.votes));
        moves.truncate(MOST_GUESSES);
        moves
    }

    fn vote(&mut self, old: Rect, new: Rect, bounds: Rect) {
        let by = Point::new(new.x - old.x, new.y - old.y);
        if by == Point::default() || bounds.is_empty() {
            return;
        }
        let guess = self.by_offset.entry((by.x, by.y)).or_insert(Move {
            by,
            area: Rect::default(),
            votes: 0,
        });
        guess.area = guess.area.union(bounds).union(bounds.translate(by.x, by.y));
        guess.votes += 1;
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
