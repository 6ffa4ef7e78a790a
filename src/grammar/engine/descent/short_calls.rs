//! A cache for calls whose outcome depends only on the next two tokens.
//!
//! In the grammar of a language specification, an argument as simple as `x` passes through twenty rules, and
//! dozens of alternatives are tried on the way. The outcome depends only on the tokens that the search looks
//! at. So it is computed once, by a separate search over just those two tokens, and reused wherever they
//! occur.

use std::cell::Cell;

use super::ids::{EventsId, Index, SymbolId};
use super::moves::{Call, ShortCall, ShortMatch};
use super::search::{Buffers, Caller, Match, Search, Thread};
use super::text::Text;

/// A text of two tokens, which records whether the search has tried to look past them.
struct Window {
    symbols: [SymbolId; 2],
    was_passed: Cell<bool>,
}

impl Text for Window {
    const USES_SHORT_CALLS: bool = true;

    fn at(&self, position: Index) -> (SymbolId, Index) {
        let symbol = self.symbols.get(position.index()).copied();
        self.was_passed
            .set(self.was_passed.get() || symbol.is_none());
        (symbol.unwrap_or(SymbolId::END), position.next())
    }
}

impl<T: Text> Search<'_, T> {
    #[inline(always)]
    pub fn short_call(&mut self, caller: Caller, call: &Call, position: Index) -> ShortCall {
        let (second, _) = self.text.at(position.next());
        match self.moves.short_call(call, second) {
            Some(known) => known,
            None if T::LEARNS_SHORT_CALLS => {
                self.learn_short_call(caller, [self.text.at(position).0, second])
            }
            None => ShortCall::Unsettled,
        }
    }

    #[cold]
    fn learn_short_call(&mut self, caller: Caller, symbols: [SymbolId; 2]) -> ShortCall {
        let window = Window {
            symbols,
            was_passed: Cell::new(false),
        };
        let call = self.moves.without_sequel(caller.call);
        // A look-ahead may see past the window, so a call that makes one is never short.
        let mut cannot_tell = |_, _| None;
        let mut probe = Search::new(
            self.source,
            self.moves,
            Buffers::default(),
            &window,
            &mut cannot_tell,
            self.allowance.clone(),
        );
        let first = probe.all_matches(call).filter(|_| !window.was_passed.get());
        let outcome = match first.map(|first| first.map(|first| probe.matches[first.index()])) {
            Some(None) => ShortCall::Fails,
            Some(Some(only @ Match { next: None, .. })) => {
                ShortCall::Matches(probe.flattened(only))
            }
            // A call with several matches needs a choice point, and so is made in the usual way.
            _ => ShortCall::Unsettled,
        };
        self.steps_until_check -= probe.steps_made(&self.allowance) as i64;
        self.moves.set_short_call(caller.call, symbols[1], outcome);
        outcome
    }

    fn flattened(&mut self, found: Match) -> ShortMatch {
        debug_assert!(
            found.end.index() < 2,
            "the token after a match is always looked at"
        );
        let mut events: [Vec<_>; 2] = Default::default();
        self.log.replay(&self.log.runs(found.log), |list, at| {
            events[at.index()].extend_from_slice(self.moves.events(list))
        });
        let [before, after]: [EventsId; 2] = events.map(|list| self.moves.events_id(&list));
        ShortMatch {
            before,
            reads_token: found.end.index() == 1,
            after,
        }
    }

    /// Goes on after the only match of a short call.
    #[inline]
    pub fn take_short_match(&mut self, caller: Caller, start: Index, short: ShortMatch) -> Thread {
        let end = if short.reads_token {
            start.next()
        } else {
            start
        };
        self.log.write(short.before, start);
        self.log.write(short.after, end);
        self.after_call(caller, start, end)
    }
}
