//! What the preview tells of nodes: which lie at a pixel, what they cost, and what was repainted.

use std::time::{Duration, Instant};

use fascia::App;
use fascia_bench::Attribution;
use fascia_browser::InspectedNode;
use fascia_display::{DisplayList, Point, Rect};

/// Weighing frames may take at most one part in so many of the time. Beyond that, frames are
/// weighed together.
const TIME_SHARE: u32 = 10;

/// Follows an app's frames while a tab is open.
pub struct Inspector {
    costs: Attribution,
    unweighed: usize,
    next_weighing: Instant,
    /// The display list as of the last frame.
    shown: DisplayList,
}

impl Inspector {
    pub fn new(app: &App) -> Self {
        let mut costs = Attribution::new(app.panel().model());
        costs.show_first(app);
        Self {
            costs,
            unweighed: 0,
            next_weighing: Instant::now(),
            shown: app.scene().list().clone(),
        }
    }

    /// Takes a frame, and gives the boxes of the items that came, went or changed.
    pub fn take_frame(&mut self, app: &App, bytes: usize) -> Vec<Rect> {
        self.unweighed += bytes;
        self.weigh(app);
        let new = app.scene().list();
        let old = std::mem::replace(&mut self.shown, new.clone());
        if (old.background(), old.screen()) != (new.background(), new.screen()) {
            return vec![new.screen()];
        }
        let mut boxes = Vec::new();
        for (own, other) in [(&old, new), (new, &old)] {
            let changed = own.iter().filter(|(id, item)| other.get(*id) != Some(item));
            boxes.extend(changed.map(|(_, item)| item.rect.intersection(new.screen())));
        }
        boxes.sort_by_key(|rect| (rect.x, rect.y, rect.width, rect.height));
        boxes.dedup();
        boxes
    }

    /// The nodes at a pixel, the innermost first.
    pub fn nodes(&mut self, app: &App, (x, y): (i32, i32)) -> Vec<InspectedNode> {
        self.weigh(app);
        let nodes = app
            .scene()
            .inspect(Point::new(x, y))
            .into_iter()
            .map(|node| {
                let cost = self.costs.cost_of(&node.span);
                InspectedNode::new(node, cost.map_or([0, 0], |cost| [cost.first, cost.steady]))
            });
        nodes.collect()
    }

    fn weigh(&mut self, app: &App) {
        let start = Instant::now();
        if self.unweighed > 0 && start >= self.next_weighing {
            self.costs.show(1, app, std::mem::take(&mut self.unweighed));
            self.next_weighing = start + (start.elapsed() * TIME_SHARE).min(Duration::from_secs(5));
        }
    }
}
