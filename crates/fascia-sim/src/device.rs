//! The part of a panel that runs commands.

use std::time::Duration;

use crate::Screenshot;
use crate::context::DeviceContext;

/// One dialect: command bytes in; pixels, replies and faults out. It knows nothing of packets.
pub(crate) trait Device: Send {
    /// Takes command bytes, split anywhere, and returns how many it took.
    ///
    /// It takes all of them, except that it stops after a command that leaves
    /// [`DeviceContext::is_interrupted`] true. The rest is offered again later.
    fn feed(&mut self, bytes: &[u8], context: &mut DeviceContext) -> usize;

    /// The start of a command that has begun and not ended, in a form fit for a fault.
    fn unfinished(&self) -> Option<String>;

    /// Forgets a command that has begun and not ended.
    fn discard_unfinished(&mut self);

    /// A recording has ended: shows what would have shown by itself a moment later.
    fn finish(&mut self, _context: &mut DeviceContext) {}

    /// The clock has moved on to `context.now`, perhaps past several events or not at all.
    fn advance(&mut self, context: &mut DeviceContext);

    /// The next time on the clock, later than `now`, at which something happens by itself.
    fn next_event(&self, now: Duration) -> Option<Duration>;

    /// A finger acts at a point, in pixels from the top left of the picture.
    ///
    /// The point is on the screen, and the phases come in order: down, any drags, up.
    fn touch(&mut self, phase: FingerPhase, x: i32, y: i32, context: &mut DeviceContext);

    /// A digital or analogue input in `context.inputs` has changed.
    fn inputs_changed(&mut self, context: &mut DeviceContext);

    /// Returns to the state after power-on, keeping what is in flash. Also called once at the start.
    fn restart(&mut self, context: &mut DeviceContext);

    /// The width and height of the picture.
    fn size(&self) -> (u32, u32);

    /// What a viewer sees at `context.now`, upright.
    fn picture(&self, context: &DeviceContext) -> Screenshot;

    /// The same, with each looping animation `elapsed` from its start and each other at its end.
    fn picture_with_loops_at(&mut self, _elapsed: Duration, context: &DeviceContext) -> Screenshot {
        self.picture(context)
    }
}

/// What a finger does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FingerPhase {
    Down,
    Drag,
    Up,
}
