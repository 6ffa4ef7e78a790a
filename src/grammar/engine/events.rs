//! What a parse has found, in the order of the text.

use std::sync::Arc;

use super::ids::EventsId;
use super::interner::Interner;
use super::log::Log;
use super::program::Event;

/// The lists of events that an algorithm has met. It copies them before adding one while a parse still holds them.
pub(super) type EventLists = Arc<Interner<EventsId, Event>>;

/// The events of a text's first derivation. They are the same whichever algorithm found it.
#[derive(Debug)]
pub(crate) struct Events {
    pub(super) log: Log,
    pub(super) lists: EventLists,
}

impl Events {
    /// About how many there are.
    pub fn estimate(&self) -> usize {
        2 * self.log.len()
    }

    /// Reports each event, with the index of the symbol that it comes before.
    #[inline]
    pub fn replay(&self, mut report: impl FnMut(u32, Event)) {
        self.log.replay(self.log.whole(), |list, at| {
            for &event in self.lists.get(list) {
                report(at.index() as u32, event);
            }
        });
    }
}
