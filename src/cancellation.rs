use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A signal, from any thread, that the result of some work is no longer wanted.
///
/// Clones share the signal, and it cannot be reset. Cancelled work may stop early and return
/// incomplete results. So after cancelling, discard the [`Analysis`](crate::ide::Analysis) and any
/// answer that it has returned since.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Creates a signal that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Cancels this signal and all of its clones.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called. This is cheap enough for an inner loop.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
