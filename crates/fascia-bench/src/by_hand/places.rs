//! Which labels and bars stayed in their places. A person thinks in places, so the rows of a list
//! that shifts are the same labels with new texts.

use std::collections::HashMap;

use fascia_display::{Item, Shape};
use fascia_panel::{Family, Model};

/// The labels and bars of one frame.
#[derive(Default)]
pub struct Occupants(Vec<Occupant>);

/// A label or a bar in its place.
pub struct Occupant {
    pub place: usize,
    pub item: Item,
}

impl Occupants {
    /// Those of `items`. One that is not in a place of `before` gets the next of `places`.
    pub fn after(before: &Self, items: Vec<Item>, places: &mut usize) -> Self {
        let mut free: HashMap<i32, Vec<&Occupant>> = HashMap::new();
        for old in &before.0 {
            free.entry(old.item.rect.y).or_default().push(old);
        }
        let occupy = |item: Item| {
            let row = free.entry(item.rect.y).or_default();
            let place = match row.iter().position(|old| is_same_place(&old.item, &item)) {
                Some(index) => row.remove(index).place,
                None => std::mem::replace(places, *places + 1),
            };
            Occupant { place, item }
        };
        Self(items.into_iter().map(occupy).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The old and the new occupant of each place that both frames have.
    pub fn stayed<'a>(
        &'a self,
        before: &'a Self,
    ) -> impl Iterator<Item = (&'a Occupant, &'a Occupant)> {
        let old: HashMap<usize, &Occupant> = before.0.iter().map(|old| (old.place, old)).collect();
        (self.0.iter()).filter_map(move |new| Some((*old.get(&new.place)?, new)))
    }
}

/// Whether one short command can give it new content.
pub fn has_content(item: &Item, model: &Model) -> bool {
    let is_simple = match item.shape {
        Shape::Text(_) | Shape::Bar(_) => true,
        Shape::Gauge(_) => model.family == Family::UniTfts,
        _ => false,
    };
    is_simple && item.motions.is_empty()
}

/// Whether two items on one line differ in nothing but their content.
fn is_same_place(old: &Item, new: &Item) -> bool {
    let (a, b) = (old.rect, new.rect);
    let (mut old_shape, mut stays) = (old.shape.clone(), a == b);
    match (&mut old_shape, &new.shape) {
        (Shape::Text(old), Shape::Text(new)) => {
            old.text.clone_from(&new.text);
            // The person hangs it on whichever of its edges, or its middle, does not move.
            let (left, right) = (a.x - b.x, a.right() - b.right());
            stays = left == 0 || right == 0 || (left + right).abs() <= 1;
        }
        (Shape::Bar(old), Shape::Bar(new)) => old.value = new.value,
        (Shape::Gauge(old), Shape::Gauge(new)) => old.value = new.value,
        _ => return false,
    }
    stays && old.opacity == new.opacity && old_shape == new.shape
}
