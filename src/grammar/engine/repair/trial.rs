//! Judges an edit by how far parsing gets after it.
//!
//! Distance is measured in *progress*: the tokens that are read, or the characters that change the
//! parser's state. So an edit that opens a comment, in which anything fits, does not seem to get far.

use rustc_hash::FxHashMap;

use super::edits::Edit;
use super::history::History;
use super::scene::Scene;
use crate::grammar::engine::{Cursor, Lexeme, Session, Work};

/// An edit that reaches the horizon with less progress than this has only opened a comment or a string.
const LEAST_PROGRESS: usize = 8;
/// This much progress shows that an edit has got past the mistake, and that it is better than another.
const CLEAR_PROGRESS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fate {
    /// Where parsing stopped.
    pub cursor: Cursor,
    /// The offset at which parsing stopped after the edit.
    pub end: usize,
    /// The progress made from the error on.
    progress: usize,
    /// Whether parsing reached the horizon, or accepted the whole text.
    pub is_far: bool,
    pub is_sentence: bool,
    /// Whether parsing got clearly past the mistake, and whether it got past the end of that line.
    pub settles: bool,
    pub leaves_line: bool,
}

impl Fate {
    /// Whether this outcome is so much better than that of a cheaper edit as to justify the higher cost.
    pub fn beats(&self, cheaper: &Self) -> bool {
        !cheaper.is_far
            && (self.is_far
                || (self.settles && !cheaper.settles)
                || (self.end > cheaper.end && self.progress >= cheaper.progress + CLEAR_PROGRESS))
    }
}

/// How parsing goes on from some cursor.
#[derive(Clone, Copy, Debug)]
struct Run {
    cursor: Cursor,
    end: usize,
    progress: usize,
    is_sentence: bool,
}

pub(super) struct Trials {
    unexpected: Lexeme,
    end_of_line: usize,
    horizon: usize,
    /// The cached outcome from each cursor. Most edits soon converge on a cursor that another edit has reached.
    known: FxHashMap<Cursor, Run>,
    passed: Vec<(Cursor, usize)>,
    /// How many symbols were read or put in. Unlike the steps of the budget, this does not depend on what is
    /// cached, and so neither do the repairs.
    pub effort: i64,
}

impl Trials {
    pub fn new(scene: &Scene<'_>) -> Self {
        Self {
            unexpected: scene.unexpected,
            end_of_line: scene.lines[0].end,
            horizon: scene.horizon,
            known: FxHashMap::default(),
            passed: Vec::new(),
            effort: 0,
        }
    }

    /// Parses on after `edit`. Returns `None` if the edit does not even get past the error.
    pub fn judge(
        &mut self,
        session: &mut Session<'_>,
        history: &History,
        edit: &Edit,
    ) -> Work<Option<Fate>> {
        self.effort += 1 + edit.words.len() as i64;
        let Some(cursor) = session.after_edit(history, edit)? else {
            return Ok(None);
        };
        let Run {
            cursor,
            end,
            progress,
            is_sentence,
        } = self.run(session, cursor)?;
        let is_far = is_sentence || (end >= self.horizon && progress >= LEAST_PROGRESS);
        // What is left of the line may be too short to show much, as it is when each line has a mistake.
        let leaves_line = end > self.end_of_line;
        let settles = is_far || progress >= CLEAR_PROGRESS || leaves_line;
        // Progress must also consume text. With `@indent`, inserting a word creates another newline token,
        // which would otherwise count.
        Ok(
            (is_far || (progress > 0 && end > self.unexpected.start)).then_some(Fate {
                cursor,
                is_sentence,
                end,
                progress,
                is_far,
                settles,
                leaves_line,
            }),
        )
    }

    /// How far the text fits from a cursor at the horizon on: an offset, or `usize::MAX` if to its end.
    pub fn read_on(&mut self, session: &mut Session<'_>, cursor: Cursor) -> Work<usize> {
        const FAR_HORIZON: usize = 30_000;
        let horizon = self.unexpected.start + FAR_HORIZON;
        if horizon != self.horizon {
            self.horizon = horizon;
            self.known.clear();
        }
        let run = self.run(session, cursor)?;
        Ok(if run.is_sentence || run.end >= self.horizon {
            usize::MAX
        } else {
            run.end
        })
    }

    fn run(&mut self, session: &mut Session<'_>, mut cursor: Cursor) -> Work<Run> {
        let has_tokens = session.has_tokens();
        let mut progress = 0;
        let mut steps = 1;
        self.passed.clear();
        let run = loop {
            // Cache every cursor near the error. Further on, cache only at multiples of 16, which all runs
            // have in common.
            if cursor.offset().abs_diff(self.unexpected.start) < 64
                || cursor.offset().is_multiple_of(16)
            {
                if let Some(&rest) = self.known.get(&cursor) {
                    break Run {
                        progress: progress + rest.progress,
                        ..rest
                    };
                }
                self.passed.push((cursor, progress));
            }
            let lexeme = session.lexeme(cursor)?;
            match session.advance(cursor, lexeme)? {
                Some(next) if lexeme.start < self.horizon => {
                    progress += usize::from(
                        lexeme.end >= self.unexpected.end
                            && (has_tokens || next.state != cursor.state),
                    );
                    cursor = next;
                    steps += 1;
                }
                _ => {
                    break Run {
                        cursor,
                        end: lexeme.start,
                        progress,
                        is_sentence: lexeme.is_end() && session.accepts(cursor)?,
                    };
                }
            }
        };
        self.known
            .extend(self.passed.drain(..).map(|(cursor, before)| {
                (
                    cursor,
                    Run {
                        progress: run.progress - before,
                        ..run
                    },
                )
            }));
        self.effort += steps as i64;
        session.budget.spend(steps, 0)?;
        Ok(run)
    }
}
