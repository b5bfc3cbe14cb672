//! The allocator and its settings.

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay`, which the bindings do not name.
const PURGE_DELAY: mi_option_t = 15;

/// Keeps freed memory for reuse, unless `MIMALLOC_PURGE_DELAY` is set. The allocator would give it
/// back at the first large allocation after a pause, and in `watch` and `lsp` that is the text of
/// the next edit: on a long module, this took longer than all else before the first prover call.
///
/// # Safety
/// No other thread may have been started.
pub(crate) unsafe fn keep_freed_memory() {
    // SAFETY: it writes a setting that no other thread can be reading.
    unsafe { mi_option_set_default(PURGE_DELAY, -1) };
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_option_is_the_one_whose_default_is_a_second() {
        // SAFETY: nothing in the tests writes a setting.
        assert_eq!(unsafe { libmimalloc_sys::mi_option_get(super::PURGE_DELAY) }, 1000);
    }
}
