//! The panel's SBUF pin, which is low while its send buffer holds something.

use core::convert::Infallible;
use core::future::pending;

use embassy_futures::select::select;
use embedded_hal::digital::{ErrorType, InputPin};
use embedded_hal_async::digital::Wait;

/// Stands for an SBUF pin that is not wired.
#[derive(Debug)]
pub enum NoPin {}

#[derive(Debug)]
pub(super) struct Sbuf<P> {
    pin: Option<P>,
    /// What the driver was last told.
    had_data: Option<bool>,
}

impl<P> Sbuf<P> {
    pub fn new(pin: Option<P>) -> Self {
        let had_data = None;
        Self { pin, had_data }
    }
}

impl<P: InputPin> Sbuf<P> {
    /// `None` also if the pin cannot be read, so that the driver polls.
    pub fn has_data(&mut self) -> Option<bool> {
        self.had_data = self.pin.as_mut()?.is_low().ok();
        self.had_data
    }
}

impl<P: Wait> Sbuf<P> {
    /// Returns once the pin has news for the driver or `until` is ready.
    pub async fn wait(&mut self, until: impl Future) {
        let news = async {
            let pin = self.pin.as_mut().filter(|_| self.had_data == Some(false));
            if let Some(pin) = pin
                && pin.wait_for_low().await.is_ok()
            {
                return;
            }
            pending().await
        };
        select(news, until).await;
    }
}

impl ErrorType for NoPin {
    type Error = Infallible;
}

impl InputPin for NoPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }
    fn is_low(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }
}

impl Wait for NoPin {
    async fn wait_for_high(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
    async fn wait_for_low(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
    async fn wait_for_rising_edge(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
    async fn wait_for_falling_edge(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
    async fn wait_for_any_edge(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
}
