//! Sorting that costs firmware little.

use core::cmp::Ordering;

/// Stable sorts. The standard library's take kilobytes of flash for each use and 4 KB of stack, so
/// firmware, whose lists are short, sorts by insertion.
pub trait Sort<T> {
    /// As `sort_by`.
    fn stable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn stable_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.stable_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    /// As `sort`.
    fn stable_sort(&mut self)
    where
        T: Ord,
    {
        self.stable_sort_by(T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    fn stable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if cfg!(target_os = "none") {
            insertion_sort(self, compare);
        } else {
            self.sort_by(compare);
        }
    }
}

fn insertion_sort<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    for end in 1..items.len() {
        let mut at = end;
        while at > 0 && compare(&items[at - 1], &items[at]).is_gt() {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn insertion_keeps_the_order_of_equals() {
        let mut items = [(2, 'a'), (1, 'b'), (2, 'c'), (0, 'd'), (1, 'e')];
        super::insertion_sort(&mut items, |a, b| a.0.cmp(&b.0));
        assert_eq!(items.map(|item| item.1), ['d', 'b', 'e', 'a', 'c']);
    }
}
