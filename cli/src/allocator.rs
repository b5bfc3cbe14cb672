//! The allocator, and when it gives freed memory back to the system.
//!
//! Left to itself, it does so at the first large allocation after a pause. In `watch` and `lsp`
//! that is the text of the next edit, and on a long module it takes longer than all else before
//! the first prover call. So those two choose the moment.

use libmimalloc_sys::{mi_collect, mi_option_set_default, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay`, in milliseconds, which the bindings do not name.
const PURGE_DELAY: mi_option_t = 15;

/// Leaves it to [`release_freed`].
///
/// # Safety
/// No other thread may have been started.
pub(crate) unsafe fn hold_freed() {
    // SAFETY: it writes a setting that no other thread can be reading.
    unsafe { mi_option_set_default(PURGE_DELAY, 24 * 60 * 60 * 1000) };
}

pub(crate) fn release_freed() {
    // SAFETY: any thread may call it at any time.
    unsafe { mi_collect(true) };
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_option_is_the_one_whose_default_is_a_second() {
        // SAFETY: nothing in the tests writes a setting.
        assert_eq!(unsafe { libmimalloc_sys::mi_option_get(super::PURGE_DELAY) }, 1000);
    }
}
