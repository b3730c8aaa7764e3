//! Taking a running simulator's picture, only when it has changed.

use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use fascia_sim::{Screenshot, Simulator};

use crate::lock;

/// The shortest time between two pictures.
const SHORTEST_REST: Duration = Duration::from_millis(15);

/// Remembers the last picture that it took.
#[derive(Default)]
pub struct Camera {
    last: Option<Shot>,
}

struct Shot {
    simulator: Weak<Mutex<Simulator>>,
    revision: u64,
    picture: Screenshot,
    rest_until: Instant,
}

impl Camera {
    /// The picture, if it is not the last one. The simulator stands still while it draws, so it
    /// is then left alone for at least as long as that took.
    pub fn take_if_changed(&mut self, shared: &Arc<Mutex<Simulator>>) -> Option<&Screenshot> {
        let simulator = lock(shared);
        let (start, revision) = (Instant::now(), simulator.revision());
        if let Some(last) = &self.last
            && last.simulator.as_ptr() == Arc::as_ptr(shared)
            && (last.revision == revision || start < last.rest_until)
        {
            return None;
        }
        let picture = simulator.picture();
        drop(simulator);
        let is_new = (self.last.as_ref()).is_none_or(|last| last.picture != picture);
        let shot = self.last.insert(Shot {
            simulator: Arc::downgrade(shared),
            revision,
            picture,
            rest_until: Instant::now() + start.elapsed().max(SHORTEST_REST),
        });
        is_new.then_some(&shot.picture)
    }
}
