//! Which rows of a list show.
//!
//! A row is one child. A child that is taller than a page is cut into rows of its own: between
//! the boxes in it, and between the lines of its text.

use core::ops::Range;

use fascia_display::Rect;
use fascia_portable::prelude::*;

use super::place::round;
use super::{LayoutNode, LayoutTree, Paging, PlacedBox};
use crate::graph::ObjectKey;

/// The rows of a list that show, and the ways on from there. All count from 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ListView {
    pub first: usize,
    pub shown: usize,
    /// As many as show, or as fit from the first row that has a box, if those are more.
    pub capacity: usize,
    pub total: usize,
    pub page: usize,
    pub pages: usize,
    /// The first rows of the pages before and after, which come round at the ends.
    pub previous: usize,
    pub next: usize,
}

/// The rows of a long list that have boxes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct BuiltRows {
    /// The row that the first child is.
    pub start: usize,
    pub total: usize,
}

/// One row, in pixels from the top of the list's content.
#[derive(Clone, Copy)]
struct Band {
    top: f32,
    bottom: f32,
    /// The index of the child that it is, or is a part of.
    child: usize,
}

/// A list's rows, and the height that a page has for them.
struct Bands {
    bands: Vec<Band>,
    room: f32,
}

impl ListView {
    pub fn has_more(self, forwards: bool) -> bool {
        match forwards {
            true => self.first + self.shown < self.total,
            false => self.first > 0,
        }
    }

    pub fn overflows(self) -> bool {
        self.shown < self.total
    }
}

impl Bands {
    /// The rows that fit from `first` on. There is always one.
    fn from(&self, first: usize) -> Range<usize> {
        let rest = self.bands.get(first..).unwrap_or_default();
        let fits = |band: &&Band| band.bottom - rest[0].top <= self.room;
        first..first + rest.len().min(1) + rest.iter().skip(1).take_while(fits).count()
    }

    /// The first of the rows that fit up to and including `last`.
    fn up_to(&self, last: usize) -> usize {
        let fits = |&row: &usize| self.bands[last].bottom - self.bands[row].top <= self.room;
        (0..last).rev().take_while(fits).last().unwrap_or(last)
    }

    /// Every page from the first row on.
    fn pages(&self) -> Vec<Range<usize>> {
        let next = |page: &Range<usize>| Some(self.from(page.end)).filter(|next| !next.is_empty());
        core::iter::successors(Some(self.from(0)), next).collect()
    }

    /// The rows that show, as indices of its own, and the view that they give.
    fn view(&self, paging: Paging, built_rows: Option<BuiltRows>) -> (Range<usize>, ListView) {
        let count = self.bands.len();
        let BuiltRows { start, total } = built_rows.unwrap_or(BuiltRows {
            start: 0,
            total: count,
        });
        let asked = paging.first.saturating_sub(start);
        let mut view = ListView {
            total,
            ..ListView::default()
        };
        let rows = if count == 0 {
            0..0
        } else if paging.scrolls {
            let rows = self.from(asked.min(self.up_to(count - 1)));
            view.previous = (start + rows.start).saturating_sub(rows.len());
            view.next = start + rows.end;
            rows
        } else if built_rows.is_some() {
            // The rows that have no box are taken to be as tall as those that have.
            let length = self.from(0).len();
            view.pages = total.div_ceil(length);
            let last = (view.pages - 1) * length;
            let rows = self.from(if asked < count {
                asked
            } else {
                last.saturating_sub(start).min(count - 1)
            });
            let first = start + rows.start;
            view.page = first.div_ceil(length).min(view.pages - 1);
            view.previous = if first == 0 {
                last
            } else {
                first.saturating_sub(length)
            };
            view.next = (start + rows.end) % total;
            rows
        } else {
            let pages = self.pages();
            view.pages = pages.len();
            view.page = pages
                .iter()
                .rposition(|page| page.start <= asked)
                .unwrap_or(0);
            view.previous = pages[(view.page + view.pages - 1) % view.pages].start;
            view.next = pages[(view.page + 1) % view.pages].start;
            pages[view.page].clone()
        };
        (view.first, view.shown) = (start + rows.start, rows.len());
        view.capacity = view.shown.max(self.from(0).len());
        (rows, view)
    }
}

impl LayoutNode {
    fn built_rows(&self) -> Option<BuiltRows> {
        self.built_rows.as_deref().copied()
    }

    fn vertical_insets(&self) -> f32 {
        f32::from(self.insets.top) + f32::from(self.insets.bottom)
    }
}

impl LayoutTree {
    /// The row that `list` must start with for the box `inner` to show, unless it shows already.
    /// With `down`, what lies so far below the top of the box's content must show.
    pub fn reveal(&self, list: ObjectKey, inner: ObjectKey, down: Option<i32>) -> Option<usize> {
        let node = self.nodes.get(list)?;
        let (paging, view) = (node.layout.paging()?, node.placed.as_ref()?.view());
        let path = core::iter::successors(Some(inner), |&key| self.nodes.get(key)?.parent);
        let path = path.take_while(|&key| key != list);
        let top: f32 = path
            .filter_map(|key| Some(self.nodes.get(key)?.location[1]))
            .sum();
        let inset = i32::from(self.nodes.get(inner)?.insets.top);
        let top = top + down.map_or(0, |down| inset + down) as f32;
        let (bands, start) = (
            self.bands(node, paging),
            node.built_rows().map_or(0, |built_rows| built_rows.start),
        );
        let own =
            (bands.bands.iter()).position(|band| band.bottom > top - node.insets.top as f32)?;
        let row = start + own;
        Some(match (row < view.first, paging.scrolls) {
            (false, _) if row < view.first + view.shown => return None,
            (false, true) => start + bands.up_to(own),
            (true, false) if row + 1 == view.first => view.previous,
            _ => row,
        })
    }

    /// The last row that a list can start with. It is a guess while that row has no box.
    pub fn last_start(&self, list: ObjectKey) -> usize {
        let Some((node, paging)) = self
            .nodes
            .get(list)
            .and_then(|node| Some((node, node.layout.paging()?)))
        else {
            return 0;
        };
        let (_, end) = self.bands(node, paging).view(
            Paging {
                first: usize::MAX,
                ..paging
            },
            node.built_rows(),
        );
        match node.built_rows() {
            Some(BuiltRows { start, total }) if start + node.children.len() < total => {
                total - end.shown
            }
            _ => end.first,
        }
    }

    /// Queues the lists that the arranged boxes lie in, as their rows may have changed with them.
    pub(super) fn arrange_lists(&mut self) {
        for key in Vec::from_iter(self.arranged.keys()) {
            let parent = |&key: &ObjectKey| self.nodes.get(key)?.parent;
            for key in core::iter::successors(parent(&key), parent) {
                let node = &self.nodes[key];
                if node.layout.paging().is_some()
                    && node.placed.as_ref().and_then(PlacedBox::window).is_some()
                {
                    self.arranged.insert(node.depth.into(), key);
                }
            }
        }
    }

    /// How far up each child of a list moves, or `None` for one that is out of view.
    pub(super) fn paginate(
        &mut self,
        key: ObjectKey,
        changed: &mut Vec<ObjectKey>,
    ) -> Vec<Option<f32>> {
        let node = &self.nodes[key];
        let (Some(paging), Some(placed)) = (node.layout.paging(), &node.placed) else {
            return Vec::new();
        };
        let bands = self.bands(node, paging);
        let (rows, view) = bands.view(paging, node.built_rows());
        let shown = &bands.bands[rows.clone()];
        let top = shown
            .first()
            .filter(|_| rows.start > 0)
            .map_or(0.0, |band| band.top);
        let mut shifts = vec![None; node.children.len()];
        shown.iter().for_each(|band| shifts[band.child] = Some(top));

        let mut window = placed.rect.inset(node.layout.border);
        let is_cut = bands.bands.len() > node.children.len();
        if is_cut {
            let bottom = shown
                .iter()
                .map(|band| band.bottom - top)
                .fold(0.0, f32::max);
            let edge = |down: f32| round(node.origin[1] + node.insets.top as f32 + down);
            window = Rect::from_edges(window.x, edge(0.0), window.right(), edge(bottom));
        }
        let window = (is_cut || node.layout.clips).then_some(window);
        if (placed.view(), placed.window()) != (view, window) {
            self.nodes[key].placed =
                Some(placed.clone().with_viewport(view, window, placed.clip()));
            changed.push(key);
        }
        shifts
    }

    fn bands(&self, list: &LayoutNode, paging: Paging) -> Bands {
        let whole = list.size[1] - list.vertical_insets() + 0.01;
        let children = list.children.iter().map(|&child| &self.nodes[child]);
        let mut bands: Vec<Band> = (children.clone().enumerate())
            .map(|(child, node)| {
                let top = node.location[1] - list.insets.top as f32;
                Band {
                    top,
                    bottom: top + node.size[1],
                    child,
                }
            })
            .collect();
        let is_all = list
            .built_rows()
            .is_none_or(|built_rows| built_rows.total == bands.len());
        if is_all && bands.iter().all(|band| band.bottom <= whole) {
            return Bands {
                bands,
                room: f32::MAX,
            };
        }
        let room = whole - paging.footer as f32;
        if list.built_rows().is_none() {
            let pieces = children
                .zip(bands)
                .flat_map(|(node, band)| self.cut(node, band, room));
            bands = pieces.collect();
        }
        Bands { bands, room }
    }

    /// The rows of a box that covers `band`.
    fn cut(&self, node: &LayoutNode, band: Band, room: f32) -> Vec<Band> {
        let mut pieces = Vec::new();
        if band.bottom - band.top > room {
            let line = node.layout.line_height as f32;
            let text = node.size[1] - node.vertical_insets();
            let lines = if line > 0.0 {
                ((text / line).ceil() as usize).min(1000)
            } else {
                0
            };
            pieces.extend((0..lines).map(|number| {
                let top = band.top + node.insets.top as f32 + number as f32 * line;
                Band {
                    top,
                    bottom: (top + line).min(band.bottom),
                    ..band
                }
            }));
            for child in node
                .children
                .iter()
                .filter(|_| node.layout.paging().is_none())
            {
                let child = &self.nodes[*child];
                let top = band.top + child.location[1];
                pieces.extend(self.cut(
                    child,
                    Band {
                        top,
                        bottom: top + child.size[1],
                        ..band
                    },
                    room,
                ));
            }
        }
        pieces.stable_sort_by(|a, b| a.top.total_cmp(&b.top));
        // What stands side by side is one row, as far as that fits a page.
        pieces.dedup_by(|next, row| {
            let joins = next.top < row.bottom - 0.01
                && (next.bottom <= row.bottom || next.bottom - row.top <= room);
            row.bottom = if joins {
                row.bottom.max(next.bottom)
            } else {
                row.bottom
            };
            joins
        });
        let [first, .., last] = &mut pieces[..] else {
            return vec![band];
        };
        first.top = first.top.min(band.top.max(first.bottom - room));
        last.bottom = last.bottom.max(band.bottom.min(last.top + room));
        pieces
    }
}
