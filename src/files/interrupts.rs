//! Making Ctrl-C and other signals wait, so that they leave no file half written.

#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow};

/// While this lives, signals wait. When it is dropped, they have their usual effect. It holds them
/// only for its own thread, which is enough because a command that writes files has no other.
pub(super) struct HeldInterrupts {
    #[cfg(unix)]
    earlier: nix::Result<SigSet>,
}

impl HeldInterrupts {
    pub fn new() -> Self {
        Self {
            #[cfg(unix)]
            earlier: SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK),
        }
    }
}

#[cfg(unix)]
impl Drop for HeldInterrupts {
    fn drop(&mut self) {
        _ = self.earlier.and_then(|earlier| earlier.thread_set_mask());
    }
}
