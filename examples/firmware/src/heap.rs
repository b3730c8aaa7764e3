//! The heap. Talc joins free neighbours at once and grows blocks in place, which keeps it whole.

use core::alloc::{GlobalAlloc, Layout};

use critical_section::{Mutex, with};
use talc::TalcCell;
use talc::source::Claim;

/// `fascia compile` estimates what a layout needs. Add what your own code allocates.
pub const SIZE: usize = 54 * 1024;

static mut MEMORY: [u8; SIZE] = [0; SIZE];

/// An allocator that interrupt handlers may use too.
pub struct Heap(pub Mutex<TalcCell<Claim>>);

impl Heap {
    /// # Safety
    ///
    /// Only one may be made, as each takes the same memory.
    pub const unsafe fn new() -> Self {
        Self(Mutex::new(TalcCell::new(unsafe {
            Claim::array(&raw mut MEMORY)
        })))
    }
}

// SAFETY: each call goes to Talc unchanged, and one at a time.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with(|cs| unsafe { self.0.borrow(cs).alloc(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        with(|cs| unsafe { self.0.borrow(cs).dealloc(block, layout) });
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with(|cs| unsafe { self.0.borrow(cs).realloc(block, layout, size) })
    }
}
