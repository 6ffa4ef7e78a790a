//! What a parse has found, in the order of the text.

use std::sync::Arc;

use super::Engine;

use super::ids::EventsId;
use super::interner::Interner;
use super::log::{Log, Stretch};
use super::program::{Event, Program, RowItem};
use super::rows::Nesting;

/// The lists of events that an algorithm has met. It copies them before adding one while a parse still holds them.
pub(super) type EventLists = Arc<Interner<EventsId, Event>>;

/// The events of a text's first derivation. They are the same whichever algorithm found it.
#[derive(Debug)]
pub(crate) struct Events {
    log: Log,
    lists: EventLists,
    row_items: Option<Arc<[RowItem]>>,
}

impl Events {
    pub(super) fn new(log: Log, lists: &EventLists, program: &Program) -> Self {
        Self {
            log,
            lists: Arc::clone(lists),
            row_items: program.row_items.clone(),
        }
    }

    /// About how many there are.
    pub fn estimate(&self) -> usize {
        2 * self.log.len()
    }

    /// Whether the derivation may hold a form that `@error` names.
    pub fn may_hold_wrong_form(&self) -> bool {
        let holds_one = |list| {
            (self.lists.get(EventsId::new(list)).iter())
                .any(|event| matches!(event, Event::WrongForm { .. }))
        };
        let is_wrong: Vec<bool> = (0..self.lists.len()).map(holds_one).collect();
        let mut found = false;
        if is_wrong.contains(&true) {
            self.log
                .replay(&self.log.runs(self.log.whole()), |list, _| {
                    found |= is_wrong[list]
                });
        }
        found
    }

    /// Reports each event, with the index of the symbol that it comes before.
    #[inline]
    pub fn replay(&self, report: impl FnMut(u32, Event)) {
        let runs = self.log.runs(self.log.whole());
        let Some(items) = &self.row_items else {
            return self.replay_flat(&runs, report);
        };
        let mut nesting = Nesting::new(items);
        self.replay_flat(&runs, |_, event| nesting.learn(event));
        self.replay_flat(&runs, nesting.nest(report));
    }

    /// Like [`Self::replay`], without the nodes that the engine's view hides.
    #[inline]
    pub fn replay_shown(&self, engine: &Engine, report: impl FnMut(u32, Event)) {
        match &engine.hiding {
            None => self.replay(report),
            Some(hiding) => self.replay(hiding.filter(report)),
        }
    }

    #[inline]
    fn replay_flat(&self, runs: &[Stretch], mut report: impl FnMut(u32, Event)) {
        self.log.replay(runs, |list, at| {
            for &event in self.lists.get(list) {
                report(at.index() as u32, event);
            }
        });
    }
}
