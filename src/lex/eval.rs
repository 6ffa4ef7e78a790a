//! The tree-walking matcher over a compiled pattern.

use super::model::{Plan, Search, Step, Table, Test};
use super::{LimitExceeded, Outcome};
use crate::Span;

/// A vectorised search reads about this many bytes in the time of one step.
const BYTES_PER_SEARCH_STEP: usize = 16;

#[derive(Debug)]
pub(crate) struct Matcher<'a> {
    input: &'a [u8],
    /// The remaining budget. Once it is negative, every loop ends and the result is discarded.
    steps_left: i64,
    /// The input offset and the pattern offset of the latest mismatch.
    mismatch: (usize, usize),
    /// The latest scan that failed: its offset in the pattern, and the input offset that it started
    /// from. It would fail from any later offset too, so it is not repeated there.
    exhausted_scan: (usize, usize),
}

impl<'a> Matcher<'a> {
    #[inline]
    pub fn new(input: &'a [u8], steps: u64) -> Self {
        Self {
            input,
            steps_left: steps.try_into().unwrap_or(i64::MAX),
            mismatch: (0, 0),
            exhausted_scan: (0, usize::MAX),
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left.try_into().unwrap_or(0)
    }

    #[inline]
    pub fn match_at(&mut self, pattern: &Search, at: usize) -> Result<Outcome, LimitExceeded> {
        let end = self.sequence(&pattern.steps, at);
        let (input_at, pattern_at) = self.mismatch;
        self.within_budget(end.map_or(
            Outcome::Mismatch {
                input_at,
                pattern_at,
            },
            |end| Outcome::Match { end },
        ))
    }

    /// Finds the first match at or after `from`, and moves `from` past it. With `in_text`, the
    /// input is UTF-8 and matches cover whole characters.
    pub fn next_match(
        &mut self,
        pattern: &Search,
        from: &mut usize,
        in_text: bool,
    ) -> Result<Option<Span>, LimitExceeded> {
        let mut found = self.search(pattern, *from, in_text);
        if let Some(found) = found.as_mut().filter(|_| in_text) {
            found.end += self.input[found.end..]
                .iter()
                .take_while(|&&byte| is_inside_character(byte))
                .count();
        }
        *from = found.map_or(usize::MAX, |found| {
            found.end + usize::from(found.is_empty())
        });
        self.within_budget(found)
    }

    #[inline]
    fn within_budget<T>(&self, result: T) -> Result<T, LimitExceeded> {
        if self.steps_left < 0 {
            Err(LimitExceeded::Steps)
        } else {
            Ok(result)
        }
    }

    #[inline]
    fn spend(&mut self, steps: usize) {
        self.steps_left -= steps as i64;
    }

    #[inline]
    fn fail(&mut self, input_at: usize, pattern_at: usize) -> Option<usize> {
        self.mismatch = (input_at, pattern_at);
        None
    }

    #[inline]
    fn accepts_at(&self, table: &Table, at: usize) -> bool {
        self.input.get(at).is_some_and(|&byte| table.accepts(byte))
    }

    #[inline]
    fn run_end(&mut self, table: &Table, at: usize) -> usize {
        let length = self.input[at..]
            .iter()
            .take_while(|&&byte| table.accepts(byte))
            .count();
        self.spend(length);
        at + length
    }

    #[inline(always)]
    fn sequence(&mut self, steps: &[Step], mut at: usize) -> Option<usize> {
        self.spend(steps.len());
        for step in steps {
            at = match step {
                Step::Tests(tests) => {
                    let passed = tests
                        .iter()
                        .zip(&self.input[at..])
                        .take_while(|&(test, &byte)| test.table.accepts(byte))
                        .count();
                    self.spend(passed);
                    match tests.get(passed) {
                        Some(failed) => return self.fail(at + passed, failed.at),
                        None => at + passed,
                    }
                }
                Step::Run(test) => match self.run_end(&test.table, at) {
                    end if end == at => return self.fail(at, test.at),
                    end => end,
                },
                Step::MaybeOne(table) => at + usize::from(self.accepts_at(table, at)),
                Step::MaybeRun(table) => self.run_end(table, at),
                Step::Maybe { first, .. } if !self.accepts_at(first, at) => at,
                nested => self.nested(nested, at)?,
            };
        }
        Some(at)
    }

    /// Runs a step that contains other steps. This is kept out of `sequence`, so that a flat
    /// pattern makes no calls.
    #[inline(never)]
    fn nested(&mut self, step: &Step, at: usize) -> Option<usize> {
        if self.steps_left < 0 {
            return None;
        }
        match step {
            Step::Maybe {
                body,
                repeats: false,
                ..
            } => self.sequence(body, at).or(Some(at)),
            Step::Maybe { body, .. } => Some(self.rounds(body, at)),
            Step::Repeat(body) => self.sequence(body, at).map(|end| {
                if end > at {
                    self.rounds(body, end)
                } else {
                    end
                }
            }),
            &Step::Scan {
                ref target,
                repeats,
                at: scan,
            } => {
                let is_hopeless = self.exhausted_scan.0 == scan && self.exhausted_scan.1 <= at;
                match if is_hopeless {
                    None
                } else {
                    self.search(target, at, false)
                } {
                    Some(found) if repeats && !found.is_empty() => {
                        Some(self.rounds(&target.steps, found.end))
                    }
                    Some(found) => Some(found.end),
                    None => {
                        self.exhausted_scan = if is_hopeless {
                            self.exhausted_scan
                        } else {
                            (scan, at)
                        };
                        self.fail(at, scan)
                    }
                }
            }
            flat => self.sequence(std::slice::from_ref(flat), at),
        }
    }

    /// Matches `body` for as long as it matches and takes input.
    fn rounds(&mut self, body: &[Step], mut at: usize) -> usize {
        while let Some(end) = self
            .sequence(body, at)
            .filter(|&end| end > at && self.steps_left >= 0)
        {
            at = end;
        }
        at
    }

    fn search(&mut self, search: &Search, mut from: usize, in_text: bool) -> Option<Span> {
        while self.steps_left >= 0 {
            let (mut start, last) = self.candidates(&search.plan, from)?;
            while start <= last && self.steps_left >= 0 {
                if in_text
                    && self
                        .input
                        .get(start)
                        .is_some_and(|&byte| is_inside_character(byte))
                {
                    start += 1;
                    continue;
                }
                if let Some(end) = self.sequence(&search.steps, start) {
                    return Some(Span::new(start, end));
                }
                // If the pattern starts with a run such as `#+`, a later start within that run
                // would reach the same end and fail in the same way, so skip the whole run.
                start = match search.steps.first() {
                    Some(Step::Run(Test { table, .. }) | Step::MaybeRun(table)) => {
                        self.run_end(table, start) + 1
                    }
                    _ => start + 1,
                };
            }
            from = start;
        }
        None
    }

    /// The first and last of the next places, from `from` on, at which a match may start.
    #[inline]
    fn candidates(&mut self, plan: &Plan, from: usize) -> Option<(usize, usize)> {
        let rest = self.input.get(from..)?;
        match plan {
            Plan::Everywhere => Some((from, self.input.len())),
            Plan::First(table) => {
                let skipped = rest.iter().position(|&byte| table.accepts(byte));
                self.spend(skipped.unwrap_or(rest.len()));
                skipped.map(|skipped| (from + skipped, from + skipped))
            }
            Plan::Literal {
                finder,
                held_before,
                shortest_before,
                longest_before,
            } => {
                let skipped = finder.find(rest.get(*shortest_before..)?);
                self.spend(
                    skipped.unwrap_or(rest.len()) / BYTES_PER_SEARCH_STEP + finder.needle().len(),
                );
                let before = &rest[..shortest_before + skipped?];
                let held = before
                    .iter()
                    .rev()
                    .take(*longest_before)
                    .take_while(|&&byte| held_before.accepts(byte))
                    .count();
                self.spend(held);
                Some((from + before.len() - held, from + skipped?))
            }
        }
    }
}

fn is_inside_character(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
