use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A signal, from any thread, that the result of some work is no longer wanted.
///
/// Clones share the signal, and it cannot be taken back. Work that sees it may return anything, so
/// whoever cancels must drop the [`Analysis`](super::Analysis) with all that it has answered since.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A signal that has not been given.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the signal.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the signal has been given. This is cheap enough for an inner loop.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
