//! The matcher that reads the pattern's bytes directly.

use super::class::{accepts, is_closer};
use super::{LimitExceeded, Limits, Outcome};

/// A pattern that is run straight from its bytes: no compile step, no allocation, no `std`.
///
/// Another language can hold a pattern between backticks, and go on where it stops:
///
/// ```
/// use parsling::lex::Interpreter;
///
/// let rule = "number = `#+[.#+]`;";
/// let pattern = Interpreter::new(rule).starting_at(9);
/// assert_eq!(pattern.match_at("x = 2.5", 4)?.end(), Some(7));
/// assert_eq!(&rule[pattern.pattern_end()..], ";");
/// # Ok::<(), parsling::lex::LimitExceeded>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'p> {
    pattern: &'p [u8],
    start: usize,
    limits: Limits,
}

impl<'p> Interpreter<'p> {
    /// Takes any text or bytes as a pattern.
    pub fn new(pattern: &'p (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            pattern: pattern.as_ref(),
            start: 0,
            limits: Limits::DEFAULT,
        }
    }

    /// Reads the pattern from `offset` of the same bytes. Pattern offsets in results still count
    /// from the start of those bytes.
    #[must_use]
    pub fn starting_at(self, offset: usize) -> Self {
        Self {
            start: offset.min(self.pattern.len()),
            ..self
        }
    }

    /// The same pattern with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The offset just after the pattern: after the backtick or other closer that ends it, or the end of its bytes.
    pub fn pattern_end(&self) -> usize {
        sequence_end(self.pattern, self.start)
    }

    /// Matches at `offset` of `input`. An offset past the end counts as the end.
    ///
    /// # Errors
    /// The limit that was passed.
    pub fn match_at(
        &self,
        input: &(impl AsRef<[u8]> + ?Sized),
        offset: usize,
    ) -> Result<Outcome, LimitExceeded> {
        let input = input.as_ref();
        let mut run = Run {
            pattern: self.pattern,
            input,
            steps_left: self.limits.budget(input),
        };
        match run.sequence(self.start, offset.min(input.len()), self.limits.max_depth) {
            Ok((_, end)) => Ok(Outcome::Match { end }),
            Err(Failure::Mismatch {
                input_at,
                pattern_at,
            }) => Ok(Outcome::Mismatch {
                input_at,
                pattern_at,
            }),
            Err(Failure::Limit(exceeded)) => Err(exceeded),
        }
    }
}

enum Failure {
    Mismatch { input_at: usize, pattern_at: usize },
    Limit(LimitExceeded),
}

/// The offsets after a part of the pattern, and after the input that it matched.
type Ends = (usize, usize);
type Matched = Result<Ends, Failure>;

struct Run<'a> {
    pattern: &'a [u8],
    input: &'a [u8],
    steps_left: u64,
}

impl Run<'_> {
    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.steps_left = self
            .steps_left
            .checked_sub(steps as u64)
            .ok_or(Failure::Limit(LimitExceeded::Steps))?;
        Ok(())
    }

    #[inline]
    fn skip_run(&mut self, byte: u8, from: usize) -> Result<usize, Failure> {
        let mut at = from;
        while self.pattern.get(at) == Some(&byte) {
            at += 1;
            self.spend(1)?;
        }
        Ok(at)
    }

    fn sequence(&mut self, start: usize, mut position: usize, depth_left: usize) -> Matched {
        let mut at = self.skip_run(b'+', after_ignored_backtick(self.pattern, start))?;
        loop {
            let atom = self.skip_run(b'~', at)?;
            let not_found = Failure::Mismatch {
                input_at: position,
                pattern_at: at + 1,
            };
            let (mut round_start, (next, mut end)) = match self.pattern.get(atom) {
                None => return Ok((atom, position)),
                Some(&byte) if is_closer(byte) => return Ok((atom + 1, position)),
                Some(_) if atom == at => (position, self.atom(atom, position, depth_left)?),
                Some(b'+') => return Err(not_found),
                Some(_) => self.scan(atom, position, depth_left)?.ok_or(not_found)?,
            };
            at = self.skip_run(b'+', next)?;
            while at > next && end > round_start {
                round_start = end;
                end = self
                    .attempt(atom, end, depth_left)?
                    .map_or(end, |(_, further)| further);
            }
            position = end;
        }
    }

    /// The first offset from `position` on at which the atom matches, with that match.
    fn scan(
        &mut self,
        atom: usize,
        position: usize,
        depth_left: usize,
    ) -> Result<Option<(usize, Ends)>, Failure> {
        for start in position..=self.input.len() {
            if let Some(matched) = self.attempt(atom, start, depth_left)? {
                return Ok(Some((start, matched)));
            }
        }
        Ok(None)
    }

    /// Matches an atom, and returns a mismatch as `None` instead of an error.
    #[inline]
    fn attempt(
        &mut self,
        at: usize,
        position: usize,
        depth_left: usize,
    ) -> Result<Option<Ends>, Failure> {
        match self.atom(at, position, depth_left) {
            Err(Failure::Mismatch { .. }) => Ok(None),
            other => other.map(Some),
        }
    }

    #[inline]
    fn atom(&mut self, at: usize, position: usize, depth_left: usize) -> Matched {
        self.spend(1)?;
        let byte = self.input.get(position).copied();
        let (next, accepted) = match self.pattern[at] {
            b'(' | b'[' => return self.group(at, position, depth_left),
            b'{' => {
                let (next, accepted) = set(self.pattern, at, byte.unwrap_or_default());
                self.spend((next - at) / 4)?;
                (next, accepted && byte.is_some())
            }
            b'\\' => (
                at + 2,
                byte.is_some() && byte == self.pattern.get(at + 1).copied(),
            ),
            instruction => (at + 1, byte.is_some_and(|byte| accepts(instruction, byte))),
        };
        if accepted {
            Ok((next, position + 1))
        } else {
            Err(Failure::Mismatch {
                input_at: position,
                pattern_at: at,
            })
        }
    }

    fn group(&mut self, at: usize, position: usize, depth_left: usize) -> Matched {
        let depth_left = depth_left
            .checked_sub(1)
            .ok_or(Failure::Limit(LimitExceeded::Depth))?;
        match self.sequence(at + 1, position, depth_left) {
            Err(Failure::Mismatch { .. }) if self.pattern[at] == b'[' => {
                let next = sequence_end(self.pattern, at + 1);
                self.spend((next - at) / 4)?;
                Ok((next, position))
            }
            other => other,
        }
    }
}

fn after_ignored_backtick(pattern: &[u8], start: usize) -> usize {
    start + usize::from(pattern.get(start) == Some(&b'`'))
}

/// The offset after the closer of the sequence that starts at `start`.
fn sequence_end(pattern: &[u8], start: usize) -> usize {
    let (mut at, mut open) = (after_ignored_backtick(pattern, start), 1_usize);
    while let Some(&byte) = pattern.get(at).filter(|_| open > 0) {
        at = match byte {
            b'(' | b'[' => {
                open += 1;
                after_ignored_backtick(pattern, at + 1)
            }
            b'{' => set(pattern, at, 0).0,
            b'\\' => at + 2,
            _ => {
                open -= usize::from(is_closer(byte));
                at + 1
            }
        };
    }
    at.min(pattern.len())
}

/// The offset after the set that opens at `opener`, and whether it accepts `byte`.
fn set(pattern: &[u8], opener: usize, byte: u8) -> (usize, bool) {
    let inverted = pattern.get(opener + 1) == Some(&b'^');
    let mut at = opener + 1 + usize::from(inverted);
    // The value of the next unit, and whether it is bare.
    let mut unit = || {
        let (unit, length) = match pattern[at..] {
            [] | [b'}', ..] => (None, 0),
            [b'\\' | b'@'] => (None, 1),
            [b'\\', escaped, ..] => (Some((escaped, false)), 2),
            [b'@', flipped, ..] => (Some((flipped ^ 0x40, false)), 2),
            [bare, ..] => (Some((bare, true)), 1),
        };
        at += length;
        unit
    };
    let (mut low, mut found) = (None, false);
    while let Some(next) = unit() {
        (found, low) = match (next, low) {
            ((b'?', true), _) => (found || byte >= 0x80, None),
            ((b'-', true), Some(low)) => unit().map_or((found, None), |(high, _)| {
                (found || (low..=high).contains(&byte), Some(high))
            }),
            ((value, _), _) => (found || value == byte, Some(value)),
        };
    }
    ((at + 1).min(pattern.len()), found != inverted)
}
