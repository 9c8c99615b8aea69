//! An allocator that writes down how much a program has asked for, once that is over a limit.
//!
//! This is no module of the bundler. The user's compiler builds it, so it keeps to Rust 1.63.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A smaller block shares its page with others, so it shows in the memory that is touched. Leaving
/// those out keeps the count from slowing the program.
const PAGE: usize = 4096;

pub struct Counting {
    held: AtomicUsize,
    /// The file is written when the total passes this.
    threshold: AtomicUsize,
    file: &'static str,
}

impl Counting {
    pub const fn new(limit: usize, file: &'static str) -> Counting {
        Counting { held: AtomicUsize::new(0), threshold: AtomicUsize::new(limit), file }
    }

    fn add(&self, bytes: usize) {
        if bytes >= PAGE {
            self.held.fetch_add(bytes, Relaxed);
        }
        let total = self.held.load(Relaxed).saturating_add(static_bytes());
        if total > self.threshold.load(Relaxed) {
            self.report(total);
        }
    }

    fn remove(&self, bytes: usize) {
        if bytes >= PAGE {
            self.held.fetch_sub(bytes, Relaxed);
        }
    }

    #[cold]
    fn report(&self, total: usize) {
        // It is raised first, because writing allocates; and by an eighth, so that writes are few.
        self.threshold.store(total.saturating_add(total / 8), Relaxed);
        let _ = std::fs::write(self.file, total.to_string());
    }
}

// SAFETY: each call is passed on to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.add(layout.size());
        System.alloc(layout)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.add(layout.size());
        System.alloc_zeroed(layout)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        self.remove(layout.size());
        self.add(new_size);
        System.realloc(block, layout, new_size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.remove(layout.size());
        System.dealloc(block, layout)
    }
}

/// The size of the program's `static` data, from the marks that the linker puts round it.
#[cfg(target_os = "linux")]
fn static_bytes() -> usize {
    extern "C" {
        static etext: u8;
        static end: u8;
    }
    // SAFETY: only the addresses are taken.
    #[allow(unused_unsafe)]
    unsafe {
        std::ptr::addr_of!(end) as usize - std::ptr::addr_of!(etext) as usize
    }
}

#[cfg(not(target_os = "linux"))]
fn static_bytes() -> usize {
    0
}
