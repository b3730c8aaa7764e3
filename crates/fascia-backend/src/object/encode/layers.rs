//! The order of layers.
//!
//! New objects lie on top, and `#OLA` puts one object at a place in the stack. Only the order of
//! objects that overlap can be seen, so on a small page the others are left where they are.

use core::cmp::Reverse;

use fascia_display::{DisplayList, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::unitfts::object;

use crate::object::lower::Owner;
use crate::object::shadow::{LAST_ID, SMALL_PAGE, Shadow};

impl Shadow {
    /// Puts the page in the order of `list`, `exactly` or as far as can be seen.
    pub fn restack(&mut self, list: &DisplayList, exactly: bool) {
        self.compact_stack();
        let mut order = Vec::with_capacity(self.stack.len());
        for &item in list.order() {
            for &id in self.page.objects_of(item) {
                order.push(self.objects[id].group.unwrap_or(id));
            }
        }
        order.dedup();
        if !self.capabilities.controls {
            order.stable_sort_by_key(|&id| self.objects[id].armed);
        }
        let exactly = exactly || order.len() > SMALL_PAGE;
        if !self.capabilities.layers {
            return self.restack_from_the_top(&order, exactly);
        }
        let (mut layers, mut fixed) = self.layers_in_order(&order);
        let mut moving: Vec<bool> = fixed.iter().map(|fixed| !fixed).collect();
        if !exactly && moving.contains(&true) {
            let bounds: Vec<Rect> = order.iter().map(|&id| self.objects.bounds(id)).collect();
            let mut crossed = crossings(&layers, &bounds, &fixed);
            if linked(Feature::Desktop) && self.move_crossed(&order, &bounds, &crossed) {
                (layers, fixed) = self.layers_in_order(&order);
                crossed = crossings(&layers, &bounds, &fixed);
            }
            moving = misplaced(&bounds, &fixed, &crossed);
        }
        self.page.ordered = fixed
            .iter()
            .zip(&moving)
            .all(|(fixed, moving)| fixed | moving);
        if exactly || moving.contains(&true) || self.drift_shows(&order) {
            self.pin_layers();
        }
        self.page.ordered &= self.unpinned.is_empty();
        if !moving.contains(&true) {
            return;
        }
        // Each moving object goes just above its predecessor. `below` counts what is beneath
        // that place now, and `passed` what was beneath it at the start.
        let mut keys: Vec<(usize, usize)> =
            (1..=self.stack.len()).map(|layer| (layer, 0)).collect();
        let (mut below, mut passed) = (0, 0);
        for (index, (&id, &layer)) in order.iter().zip(&layers).enumerate() {
            if fixed[index] {
                below += keys[passed..=layer]
                    .iter()
                    .filter(|(_, turn)| *turn == 0)
                    .count();
                passed = layer + 1;
            } else if moving[index] {
                below += usize::from(layer >= passed);
                keys[layer] = (passed, index + 1);
                self.frame.change(id, object::set_layer(below as u16, id));
            }
        }
        self.stack
            .stable_sort_by_key(|&id| keys[self.objects[id].layer]);
        for (layer, &id) in self.stack.iter().enumerate() {
            self.objects[id].layer = layer;
        }
    }

    /// The layer of each object, and whether it is one of the most that are in order already.
    fn layers_in_order(&self, order: &[u16]) -> (Vec<usize>, Vec<bool>) {
        let layers: Vec<usize> = order.iter().map(|&id| self.objects[id].layer).collect();
        let fixed = longest_rising(&layers);
        (layers, fixed)
    }

    /// Moves each object that one move puts right with all that it overlaps, the most crossed
    /// first. Returns whether it moved any.
    fn move_crossed(&mut self, order: &[u16], bounds: &[Rect], crossed: &[usize]) -> bool {
        let mut candidates: Vec<usize> = (0..order.len()).filter(|&a| crossed[a] > 0).collect();
        candidates.stable_sort_by_key(|&a| Reverse(crossed[a]));
        let mut has_moved = false;
        for a in candidates {
            let overlaps = |b: &usize| bounds[a].intersects(bounds[*b]);
            let layer = |b: usize| self.objects[order[b]].layer;
            let floor = (0..a)
                .filter(overlaps)
                .map(|b| layer(b) + 1)
                .max()
                .unwrap_or(0);
            let ceiling = (a + 1..order.len()).filter(overlaps).map(layer).min();
            let (from, ceiling) = (layer(a), ceiling.unwrap_or(usize::MAX));
            if floor > ceiling || (floor..ceiling).contains(&from) {
                continue;
            }
            self.pin_layers();
            let to = floor - usize::from(from < floor);
            let id = self.stack.remove(from);
            self.stack.insert(to, id);
            for layer in from.min(to)..=from.max(to) {
                self.objects[self.stack[layer]].layer = layer;
            }
            self.frame.change(id, object::set_layer(to as u16 + 1, id));
            has_moved = true;
        }
        has_moved
    }

    /// Restacks without counting layers: what must rise goes on top, and then all that must cover it.
    fn restack_from_the_top(&mut self, order: &[u16], exactly: bool) {
        let mut highest = 0;
        for (index, &id) in order.iter().enumerate() {
            let (layer, bounds) = (self.objects[id].layer, self.objects.bounds(id));
            let covers = |&other: &u16| {
                self.objects[other].layer > layer && self.objects.bounds(other).intersects(bounds)
            };
            if highest > layer && (exactly || order[..index].iter().any(covers)) {
                self.frame.change(id, object::set_layer(LAST_ID, id));
                self.objects[id].layer = self.stack.len();
                self.stack.push(id);
            }
            highest = highest.max(self.objects[id].layer);
        }
        self.compact_stack();
        self.page.ordered = order.is_sorted_by_key(|&id| self.objects[id].layer);
    }

    /// Whether it can be seen if the objects that are unpinned lie on their layers or on top.
    fn drift_shows(&self, order: &[u16]) -> bool {
        let mut unpinned = order.iter().filter(|id| self.unpinned.contains(id));
        unpinned.any(|&id| {
            let (layer, bounds) = (self.objects[id].layer, self.objects.bounds(id));
            (order.iter()).any(|&other| {
                self.objects[other].layer > layer && self.objects.bounds(other).intersects(bounds)
            })
        })
    }

    /// Puts the objects that are unpinned on their layers, so that layers can be counted again.
    pub fn pin_layers(&mut self) {
        if self.unpinned.is_empty() {
            return;
        }
        self.compact_stack();
        let mut unpinned = core::mem::take(&mut self.unpinned);
        unpinned.stable_sort_by_key(|&id| self.objects[id].layer);
        for id in unpinned {
            let layer = self.objects[id].layer as u16 + 1;
            self.frame.change(id, object::set_layer(layer, id));
        }
    }

    /// On a large page, the layer for each new object if each just takes the place of an old one.
    /// That spares a pass over the page.
    pub fn refills(&self, vacated: &[(Owner, usize)], placed: &[u16]) -> Option<Vec<(usize, u16)>> {
        if !(self.page.ordered && self.capabilities.layers && self.capabilities.controls)
            || self.page.is_small()
            || vacated.len() != placed.len()
        {
            return None;
        }
        let refill = |(&(owner, layer), &id): (&(Owner, usize), &u16)| {
            (self.objects[id].owner == owner).then_some((layer, id))
        };
        vacated.iter().zip(placed).map(refill).collect()
    }

    /// Lowers the newest objects, given as `(layer, id)`, into the layers of those that they replace.
    pub fn refill_layers(&mut self, mut refills: Vec<(usize, u16)>) {
        self.stack.truncate(self.stack.len() - refills.len());
        refills.stable_sort();
        for (layer, id) in refills {
            (self.stack[layer], self.objects[id].layer) = (id, layer);
            self.frame
                .change(id, object::set_layer(layer as u16 + 1, id));
        }
    }
}

/// For each object, how many that it overlaps lie on the wrong side of it.
fn crossings(layers: &[usize], bounds: &[Rect], fixed: &[bool]) -> Vec<usize> {
    let mut counts = vec![0; layers.len()];
    for a in (0..layers.len()).filter(|&a| !fixed[a]) {
        for b in 0..layers.len() {
            if (a < b) != (layers[a] < layers[b]) && bounds[a].intersects(bounds[b]) {
                counts[a] += 1;
                counts[b] += usize::from(fixed[b]);
            }
        }
    }
    counts
}

/// Which of the objects that are not `fixed` are `crossed`, or overlap such an object.
fn misplaced(bounds: &[Rect], fixed: &[bool], crossed: &[usize]) -> Vec<bool> {
    let loose: Vec<usize> = (0..fixed.len()).filter(|&index| !fixed[index]).collect();
    let mut pending: Vec<usize> = loose.iter().copied().filter(|&a| crossed[a] > 0).collect();
    let mut misplaced = vec![false; fixed.len()];
    while let Some(a) = pending.pop() {
        if !core::mem::replace(&mut misplaced[a], true) {
            let is_reached = |&&b: &&usize| !misplaced[b] && bounds[a].intersects(bounds[b]);
            pending.extend(loose.iter().filter(is_reached));
        }
    }
    misplaced
}

/// Marks a longest rising subsequence; of several, one with low values.
fn longest_rising(values: &[usize]) -> Vec<bool> {
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = vec![None; values.len()];
    for (index, &value) in values.iter().enumerate() {
        let length = ends.partition_point(|&end| values[end] < value);
        previous[index] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut marks = vec![false; values.len()];
    for index in core::iter::successors(ends.last().copied(), |&index| previous[index]) {
        marks[index] = true;
    }
    marks
}
