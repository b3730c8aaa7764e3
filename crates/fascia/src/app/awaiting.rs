//! Keeping an app going in an async program, under any executor.

use std::future::poll_fn;
use std::ops::ControlFlow;
use std::pin::Pin;
use std::task::Poll;
use std::time::Duration;

use futures_timer::Delay;

use crate::{App, Event, Result};

impl App {
    /// Keeps the app going until its next event, or gives `None` after [`quit`](Self::quit).
    ///
    /// It works under any executor, and a [`Handle`](crate::Handle) wakes it. Dropping the future
    /// loses nothing, so it can stand in a `select!` or a timeout. The app moves only while one of
    /// its futures is awaited.
    ///
    /// ```
    /// async fn serve(mut app: fascia::App) -> fascia::Result<()> {
    ///     while let Some(event) = app.next_event().await {
    ///         if event.emitted() == Some("stop") {
    ///             app.set("running", false)?;
    ///         }
    ///     }
    ///     Ok(())
    /// }
    /// ```
    pub async fn next_event(&mut self) -> Option<Event> {
        loop {
            if self.events.is_empty() {
                self.work(self.now());
            }
            self.mailbox.take_interruption();
            if self.mailbox.take_quit() {
                return None;
            }
            if let Some(event) = self.events.pop_front() {
                return Some(event);
            }
            self.pause(self.wake_at()).await;
        }
    }

    /// As [`flush`](Self::flush), without blocking the thread.
    pub async fn flush_async(&mut self, timeout: Duration) -> Result<()> {
        let start = self.now();
        loop {
            match self.flush_step(start, timeout) {
                ControlFlow::Break(outcome) => return outcome,
                ControlFlow::Continue(until) => self.pause(until).await,
            }
        }
    }

    /// Waits until `until` or for mail. It yields at least once, so that other tasks get a turn.
    async fn pause(&mut self, until: Duration) {
        let mut timer = self.clock.approach(until).map(Delay::new);
        let mut has_yielded = false;
        poll_fn(|context| {
            let is_over = self.mailbox.has_rung(context.waker())
                || (timer.as_mut()).is_none_or(|timer| Pin::new(timer).poll(context).is_ready());
            if is_over && has_yielded {
                return Poll::Ready(());
            }
            if is_over {
                timer = None;
                context.waker().wake_by_ref();
            }
            has_yielded = true;
            Poll::Pending
        })
        .await;
    }
}
