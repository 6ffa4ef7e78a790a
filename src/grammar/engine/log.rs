//! The event log: which tree nodes a parse opened and closed, and where.
//!
//! All parses that the search tries append to one list. One parse is recovered by walking backwards from its
//! last entry. Each entry continues the one before it, except that `Resume` jumps over abandoned entries and
//! `Splice` includes an earlier match. So a match can be reused or abandoned without being copied.

use super::ids::{EventsId, Index, LogMark};

#[derive(Clone, Copy, Debug)]
enum Entry {
    Events(EventsId, Index),
    /// The search backtracked: what follows continues the entries before this mark.
    Resume(LogMark),
    /// A match that was found earlier stands here.
    Splice(Stretch),
}

/// An [`Entry`] in eight bytes, since a log is as long as its text. The limit on memory keeps ids and marks
/// below 2³⁰, which leaves the highest bits to tell the kinds apart.
#[derive(Clone, Copy, Debug)]
struct Packed(u32, u32);

const RESUME: u32 = 1 << 30;
const SPLICE: u32 = 1 << 31;

impl From<Entry> for Packed {
    #[inline]
    fn from(entry: Entry) -> Self {
        match entry {
            Entry::Events(events, at) => Self(events.index() as u32, at.index() as u32),
            Entry::Resume(mark) => Self(RESUME, mark.index() as u32),
            Entry::Splice(Stretch { start, end }) => {
                Self(SPLICE | start.index() as u32, end.index() as u32)
            }
        }
    }
}

impl Packed {
    #[inline]
    fn get(self) -> Entry {
        let Self(first, second) = self;
        match first {
            ..RESUME => Entry::Events(EventsId::new(first as usize), Index::new(second as usize)),
            RESUME..SPLICE => Entry::Resume(LogMark::new(second as usize)),
            SPLICE.. => Entry::Splice(Stretch {
                start: LogMark::new((first - SPLICE) as usize),
                end: LogMark::new(second as usize),
            }),
        }
    }
}

/// The entries that are met on going backwards from `end` until `start` is reached.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub start: LogMark,
    pub end: LogMark,
}

#[derive(Debug, Default)]
pub(super) struct Log {
    entries: Vec<Packed>,
    /// The first `kept` entries may belong to a stretch that will be spliced, so backtracking must not
    /// truncate them.
    kept: usize,
    /// Whether a `Resume` or a `Splice` was ever written.
    has_links: bool,
}

impl Log {
    pub fn with_capacity(entries: usize) -> Self {
        Self {
            entries: Vec::with_capacity(entries),
            ..Self::default()
        }
    }

    #[inline]
    pub fn mark(&self) -> LogMark {
        LogMark::new(self.entries.len())
    }

    #[inline]
    pub fn write(&mut self, events: EventsId, at: Index) {
        if events != EventsId::NONE {
            self.entries.push(Entry::Events(events, at).into());
        }
    }

    #[inline]
    pub fn splice(&mut self, stretch: Stretch) {
        debug_assert!(stretch.end.index() <= self.kept);
        if stretch.start != stretch.end {
            self.entries.push(Entry::Splice(stretch).into());
            self.has_links = true;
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
            self.entries.push(Entry::Resume(mark).into());
            self.has_links = true;
        }
    }

    /// The current derivation, from the start of the text.
    pub fn whole(&self) -> Stretch {
        Stretch {
            start: LogMark::new(0),
            end: self.mark(),
        }
    }

    /// Reports the events of runs, each list with its place.
    #[inline]
    pub fn replay(&self, runs: &[Stretch], mut report: impl FnMut(EventsId, Index)) {
        for run in runs {
            for entry in &self.entries[run.start.index()..run.end.index()] {
                if let Entry::Events(events, at) = entry.get() {
                    report(events, at);
                }
            }
        }
    }

    /// The runs of entries without links that make up a stretch, in the order of the text.
    pub fn runs(&self, stretch: Stretch) -> Vec<Stretch> {
        if !self.has_links {
            return vec![stretch];
        }
        let mut runs = Vec::new();
        let mut pending = vec![stretch];
        while let Some(Stretch { start, end }) = pending.pop() {
            let is_link = |entry: &Packed| !matches!(entry.get(), Entry::Events(..));
            let within = &self.entries[start.index()..end.index()];
            let Some(link) = within
                .iter()
                .rposition(is_link)
                .map(|at| start.index() + at)
            else {
                runs.push(Stretch { start, end });
                continue;
            };
            if link + 1 < end.index() {
                runs.push(Stretch {
                    start: LogMark::new(link + 1),
                    end,
                });
            }
            match self.entries[link].get() {
                Entry::Resume(end) => pending.push(Stretch { start, end }),
                Entry::Splice(inner) => pending.extend([
                    Stretch {
                        start,
                        end: LogMark::new(link),
                    },
                    inner,
                ]),
                Entry::Events(..) => unreachable!("it is a link"),
            }
        }
        runs.reverse();
        runs
    }

    pub fn len(&self) -> usize {
        self.entries.len()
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
        let write = |log: &mut Log, number| log.write(EventsId::new(number), Index::new(0));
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
        log.replay(&log.runs(log.whole()), |events, _| {
            replayed.push(events.index())
        });
        assert_eq!(replayed, [1, 4, 2, 5]);
    }
}
