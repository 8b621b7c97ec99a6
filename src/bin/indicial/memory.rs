//! `--max-memory`: the system refuses more, and an allocation that fails ends the process with a message and an exit
//! code instead of an abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// A worker leaves the message to its batch. This is kept here since asking the environment allocates.
pub static IS_WORKER: AtomicBool = AtomicBool::new(false);

/// Whether [`cap`] has an effect.
pub const HAS_CAP: bool = cfg!(target_os = "linux");

/// Lets the system refuse memory beyond this. That costs no time, and holds inside one huge product too.
pub fn cap(bytes: u64) {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let old = getrlimit(Resource::Data);
        _ = setrlimit(Resource::Data, Rlimit { current: Some(bytes.min(old.current.unwrap_or(u64::MAX))), ..old });
    }
    let _ = bytes;
}

struct Checked;

#[global_allocator]
static ALLOCATOR: Checked = Checked;

// SAFETY: each method passes its arguments to `System`, and returns what that returns or not at all. None unwinds.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn checked<T>(block: *mut T) -> *mut T {
    if block.is_null() { out_of_memory() } else { block }
}

#[cold]
fn out_of_memory() -> ! {
    if IS_WORKER.load(Ordering::Relaxed) {
        std::process::exit(crate::worker::OUT_OF_MEMORY);
    }
    // The lock is kept, so that of several threads only one complains.
    let mut stderr = io::stderr().lock();
    _ = stderr.write_all(b"error: the memory limit was reached; raise it with --max-memory, if the system allows\n");
    std::process::exit(3)
}
