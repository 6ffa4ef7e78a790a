//! The event log of the search: which tree nodes a parse opened and closed, and where.
//!
//! All parses that the search tries append to one list. One parse is recovered by walking backwards from its
//! last entry. Each entry continues the one before it, except that `Resume` jumps over abandoned entries and
//! `Splice` includes an earlier match. So a match can be reused or abandoned without being copied.

use super::ids::{EventsId, LogMark, Position};

#[derive(Clone, Copy, Debug)]
enum Entry {
    Events(EventsId, Position),
    /// The search backtracked: what follows continues the entries before this mark.
    Resume(LogMark),
    /// A match that was found earlier stands here.
    Splice(Stretch),
}

/// The entries that are met on going backwards from `end` until `start` is reached.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub start: LogMark,
    pub end: LogMark,
}

#[derive(Debug, Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    /// The first `kept` entries may belong to a stretch that will be spliced, so backtracking must not
    /// truncate them.
    kept: usize,
}

impl Log {
    #[inline]
    pub fn mark(&self) -> LogMark {
        LogMark::new(self.entries.len())
    }

    #[inline]
    pub fn write(&mut self, events: EventsId, at: Position) {
        if events != EventsId::NONE {
            self.entries.push(Entry::Events(events, at));
        }
    }

    #[inline]
    pub fn splice(&mut self, stretch: Stretch) {
        debug_assert!(stretch.end.index() <= self.kept);
        if stretch.start != stretch.end {
            self.entries.push(Entry::Splice(stretch));
        }
    }

    /// Returns what the current parse has logged since `start`, and protects it from being truncated by
    /// backtracking.
    #[inline]
    pub fn keep_since(&mut self, start: LogMark) -> Stretch {
        self.kept = self.entries.len();
        Stretch {
            start,
            end: self.mark(),
        }
    }

    /// Forgets what was written since `mark`, as far as nothing refers to it.
    #[inline]
    pub fn discard_since(&mut self, mark: LogMark) {
        self.entries.truncate(mark.index().max(self.kept));
    }

    /// Backtracks: later entries continue the parse as it was at `mark`.
    #[inline]
    pub fn resume_from(&mut self, mark: LogMark) {
        self.discard_since(mark);
        if self.mark() != mark {
            self.entries.push(Entry::Resume(mark));
        }
    }

    /// The current reading, from the start of the text.
    pub fn whole(&self) -> Stretch {
        Stretch {
            start: LogMark::new(0),
            end: self.mark(),
        }
    }

    /// Reports the events of a stretch, in the order of the text.
    pub fn replay(&self, stretch: Stretch, mut report: impl FnMut(EventsId, Position)) {
        // Going backwards gives the runs of plain entries in reverse, with a stack in place of recursion.
        let (mut pending, mut runs) = (
            vec![(stretch.start.index(), stretch.end.index())],
            Vec::new(),
        );
        while let Some((start, end)) = pending.pop() {
            let is_link = |entry: &Entry| !matches!(entry, Entry::Events(..));
            let link = self.entries[start..end]
                .iter()
                .rposition(is_link)
                .map(|at| start + at);
            let first = link.map_or(start, |link| link + 1);
            if first < end {
                runs.push((LogMark::new(first), LogMark::new(end)));
            }
            match link.map(|link| (link, self.entries[link])) {
                Some((_, Entry::Resume(mark))) => pending.push((start, mark.index())),
                Some((link, Entry::Splice(inner))) => {
                    pending.extend([(start, link), (inner.start.index(), inner.end.index())]);
                }
                _ => {}
            }
        }
        for (start, end) in runs.into_iter().rev() {
            for entry in &self.entries[start.index()..end.index()] {
                if let Entry::Events(events, at) = *entry {
                    report(events, at);
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_kept_stretch_outlives_backtracking_and_an_unkept_one_is_gone() {
        let mut log = Log::default();
        let write = |log: &mut Log, number| log.write(EventsId::new(number), Position::new(0));
        write(&mut log, 1);
        let fork = log.mark();
        write(&mut log, 2);
        let kept = log.keep_since(fork);
        write(&mut log, 3);
        log.resume_from(fork);
        write(&mut log, 4);
        log.splice(kept);
        write(&mut log, 5);

        let mut replayed = Vec::new();
        log.replay(log.whole(), |events, _| replayed.push(events.index()));
        assert_eq!(replayed, [1, 4, 2, 5]);
    }
}
