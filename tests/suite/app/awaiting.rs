//! An app in an async program.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::Duration;

use fascia::{App, Error, Event, Layout, Panel, Settings};

use super::{PUMP, pump};

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

/// The least of executors. It polls only when woken, and takes what a threaded one would.
fn block_on<T>(future: impl Future<Output = T> + Send) -> T {
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    let mut future = pin!(future);
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(outcome) => return outcome,
            Poll::Pending => thread::park(),
        }
    }
}

#[test]
fn timers_and_handles_wake_the_task() {
    let layout = crate::column(
        r#""level": 0"#,
        r#"After(ms: 30, actions: [Emit("late")]),
           Watch(value: "{level}", actions: [Emit("level", "{level}")])"#,
    );
    let mut app = App::new(layout, Panel::EDIP128).unwrap();
    let handle = app.handle();
    let mut emitted = Vec::new();
    block_on(async {
        while let Some(event) = app.next_event().await {
            emitted.extend(event.emitted().map(String::from));
            let handle = handle.clone();
            match event.emitted() {
                Some("late") => drop(thread::spawn(move || handle.set("level", 3))),
                Some(_) => drop(thread::spawn(move || handle.quit())),
                None => {}
            }
        }
    });
    assert_eq!(emitted, ["late", "level"]);
}

#[test]
fn a_dropped_future_loses_no_event() {
    let mut pump = pump(Settings::new().baud(9600));
    let button = pump.bounds("dose").unwrap();
    pump.simulator().tap(button.x + 5, button.y + 5);
    let mut events = Vec::new();
    for _ in 0..500 {
        let future = pin!(pump.next_event());
        if let Poll::Ready(event) = future.poll(&mut Context::from_waker(Waker::noop())) {
            events.extend(event);
        }
    }
    events.retain(|event| !matches!(event, Event::Sent { .. } | Event::Progress { .. }));
    assert!(
        matches!(
            events[..],
            [
                Event::Pressed { .. },
                Event::Emitted { .. },
                Event::Released { .. }
            ]
        ),
        "{events:?}"
    );
}

#[test]
fn a_flush_is_awaited_or_times_out() {
    let slow = Settings::new().panel(Panel::EDIP128).baud(19_200);
    let mut app = App::new(Layout::parse(PUMP).unwrap(), slow).unwrap();
    assert_eq!(
        block_on(app.flush_async(Duration::ZERO)),
        Err(Error::Timeout)
    );
    block_on(app.flush_async(Duration::from_secs(60))).unwrap();
    assert_eq!(block_on(app.next_event()), Some(Event::Connected));
}
