//! The cheapest way out of each context, to the end of the start rule.

use super::contexts::{ContextId, Contexts, Item};
use crate::grammar::engine::program::Program;

#[derive(Clone, Copy, Debug)]
struct Exit {
    /// How many symbols the way reads.
    length: u64,
    /// The waiter that it goes on with. The root has none.
    waiter: Option<Item>,
}

/// A context never changes, so its exit is worked out once. A text with thousands of open brackets would
/// otherwise walk through them all for each of its errors.
#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Exits {
    /// By context. It has `None` where no way leads out.
    known: Vec<Option<Exit>>,
}

impl Exits {
    /// The one of `items` with which a shortest completion of the text starts.
    pub fn shortest(
        &mut self,
        program: &Program,
        contexts: &Contexts,
        items: &[Item],
    ) -> Option<Item> {
        self.learn_new_contexts(program, contexts);
        self.cheapest(program, items.iter().copied())?.waiter
    }

    /// How many symbols that completion has.
    pub fn length(
        &mut self,
        program: &Program,
        contexts: &Contexts,
        items: &[Item],
    ) -> Option<u64> {
        self.learn_new_contexts(program, contexts);
        Some(self.cheapest(program, items.iter().copied())?.length)
    }

    /// Where that completion goes on once the unit of `item` has ended.
    pub fn after(&self, item: Item) -> Option<Item> {
        self.known[item.context.index()]?.waiter
    }

    fn cheapest(&self, program: &Program, items: impl Iterator<Item = Item>) -> Option<Exit> {
        let exit = |item: Item| {
            let own = program.ways_out[item.node].filter(|_| !program.vetoes[item.node])?;
            let length = u64::from(own.symbols) + self.known[item.context.index()]?.length;
            Some(Exit {
                length,
                waiter: Some(item),
            })
        };
        items.filter_map(exit).min_by_key(|exit| exit.length)
    }

    /// The waiters of a context lie in earlier ones or in its own group, so one group is settled after another.
    fn learn_new_contexts(&mut self, program: &Program, contexts: &Contexts) {
        if self.known.is_empty() {
            self.known.push(Some(Exit {
                length: 0,
                waiter: None,
            }));
        }
        while self.known.len() < contexts.len() {
            let first = self.known.len();
            let id = |index| ContextId::ROOT.plus(index);
            let is_member = |&index: &usize| contexts.group(id(index)) == contexts.group(id(first));
            let end = first + (first..contexts.len()).take_while(is_member).count();
            self.known.resize(end, None);
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for index in first..end {
                    let exit = self.cheapest(program, contexts.waiters(id(index)));
                    let length = |exit: Option<Exit>| exit.map_or(u64::MAX, |exit| exit.length);
                    if length(exit) < length(self.known[index]) {
                        self.known[index] = exit;
                        has_changed = true;
                    }
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.known[..])
    }
}
