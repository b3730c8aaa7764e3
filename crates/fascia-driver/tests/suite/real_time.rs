//! A driver and a served simulator on the real clock.

use std::time::Instant;

use fascia_driver::SimulatorServer;
use fascia_panel::Model;

use crate::rig::{Host, LINKS, millis};
use crate::screen;

/// Steps until `done`. The limit only keeps a broken test from hanging.
#[track_caller]
pub fn run_until(host: &mut Host, start: Instant, done: impl Fn(&Host) -> bool) {
    let limit = Instant::now() + millis(60_000);
    host.step(start.elapsed());
    while !done(host) {
        assert!(
            Instant::now() < limit,
            "{}: {:?}",
            host.model.name,
            host.statuses()
        );
        std::thread::sleep(host.driver.wake_at().saturating_sub(start.elapsed()));
        host.step(start.elapsed());
    }
}

/// Shows a value, taps a key, and checks both.
pub fn check(host: &mut Host, start: Instant, far_end: &SimulatorServer, value: u32) {
    host.show(value);
    run_until(host, start, Host::is_idle);
    host.events.clear();
    if host.model.has_touch() {
        let point = screen::key_center(1);
        far_end.simulator().lock().unwrap().tap(point.x, point.y);
        host.driver.poll();
        run_until(host, start, Host::is_idle);
        assert_eq!(host.touches(), [(1, true), (1, false)]);
    }
    host.assert_shown_on(&far_end.simulator().lock().unwrap());
}

/// Runs `test` for each kind of link at once, as each mostly waits.
pub fn for_each_link(test: impl Fn(&'static Model) + Sync) {
    std::thread::scope(|scope| {
        for name in LINKS {
            scope.spawn(|| test(screen::model(name)));
        }
    });
}
