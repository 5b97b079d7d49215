//! Short work on files that a signal must not cut in two.

use std::sync::{Mutex, PoisonError};

/// Signals wait until `work` is over, and never go to a thread that it starts. A thread that catches signals
/// calls this too, and so waits for its turn to end the process.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    #[cfg(unix)]
    let earlier = nix::sys::signal::SigSet::all().thread_swap_mask(nix::sys::signal::SigmaskHow::SIG_BLOCK);
    let result = work();
    #[cfg(unix)]
    let _ = earlier.and_then(|mask| mask.thread_set_mask());
    result
}
