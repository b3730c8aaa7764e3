//! The example's allocator, with counters.

#[path = "../../../../examples/firmware/src/heap.rs"]
mod heap;

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

/// The example's heap, and the most of it that was in use. It has a page to itself, as QEMU's user
/// mode clears the page in which the statics that start as zero begin.
#[repr(align(4096))]
pub struct Counted {
    pub heap: heap::Heap,
    pub peak: AtomicUsize,
}

// SAFETY: this is the only heap.
#[global_allocator]
pub static HEAP: Counted = Counted {
    heap: unsafe { heap::Heap::new() },
    peak: AtomicUsize::new(0),
};

impl Counted {
    /// The bytes that are not free, the allocator's own included.
    pub fn used(&self) -> usize {
        let counters = critical_section::with(|cs| self.heap.0.borrow(cs).counters());
        counters.claimed_bytes - counters.available_bytes
    }

    /// Zero stands for not counting, which keeps this out of the count of instructions.
    fn note(&self, block: *mut u8) -> *mut u8 {
        if self.peak.load(Relaxed) > 0 {
            self.peak.fetch_max(self.used(), Relaxed);
        }
        block
    }
}

// SAFETY: each call goes to the heap unchanged.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.note(unsafe { self.heap.alloc(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.heap.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.note(unsafe { self.heap.realloc(block, layout, size) })
    }
}

/// The probe has no interrupts to keep out.
struct NoInterrupts;
critical_section::set_impl!(NoInterrupts);

// SAFETY: nothing else ever runs.
unsafe impl critical_section::Impl for NoInterrupts {
    unsafe fn acquire() {}
    unsafe fn release((): ()) {}
}
