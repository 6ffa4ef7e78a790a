//! Error recovery: finds the cheapest edit after which parsing can go on.
//!
//! Edits are tried in stages, from the likeliest typos to deleting a stretch of text. Each is judged by how
//! far parsing gets after it. A costlier edit beats a cheaper one only if it gets clearly further, so that a
//! second mistake on the next line is not swallowed along with the first.
//!
//! | File | Job |
//! |---|---|
//! | `history` | Reads up to an error, and remembers the way there |
//! | `words` | What can be put in at a place, and the shortest way to end the text |
//! | `edits` | The edits of each stage, with their costs |
//! | `trial` | How far the text fits after an edit |
//! | `blocks` | Where the indentation says that a closer is missing |
//! | `repaired` | The tokens of the text with its repairs applied |

mod blocks;
mod edits;
mod history;
mod repaired;
mod trial;
mod words;

pub(crate) use history::History;
pub(crate) use words::Spelling;

use edits::{Edit, Stage};
use trial::{Fate, Trials};
use words::Words;

use super::transitions::Transition;
use super::{Cursor, Lexeme, Position, Session, Work};
use crate::Span;

const LONGEST_ENDING: usize = 1 << 20;

/// An applied edit: at `at`, the parser is fed the `words`, and then continues with the text at
/// `resume`.
#[derive(Clone, Debug)]
pub(crate) struct Repair {
    pub at: Position,
    /// The index of what is put in, among the [`Tokens`](super::Tokens) of the repaired text.
    pub index: u32,
    /// The end of the symbol at which parsing had stopped. It is `None` for a repair that ends the text.
    pub error_end: Option<usize>,
    pub resume: Position,
    /// The deleted text. If nothing is deleted, it is an empty span at the point of insertion.
    pub removed: Span,

    pub words: Vec<Spelling>,
    pub slip: Slip,
    /// Whether parsing got clearly past the error after this repair. If not, the next error is treated as
    /// part of the same mistake.
    pub settles: bool,
}

/// What a repair takes the mistake to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    /// A closing token or a separator is missing.
    Missing,
    /// A closing token is missing from a block that, by its indentation, ends before the error. `opener`
    /// opened the block, and `next` is the first token after it.
    OpenBlock {
        opener: Span,
        next: Span,
    },
    Misspelt,
    /// Longest-match lexing has joined two tokens into one, such as `>>` where `>` was meant.
    Glued,
    /// The removed text is a string, and lacks its closing quote.
    OpenString,
    /// The removed text is a string, with a mistake inside.
    BadString,
    /// The cause is not known. The edit is only the cheapest way to go on.
    Unknown,
}

/// The [effort](Trials::effort) that one repair may take at most, and that it may always take.
const MAX_EFFORT: i64 = 200_000;
const MIN_EFFORT: i64 = 2_000;
/// What it costs to describe an error and to list the first edits, counted as effort.
const EFFORT_TO_START: i64 = 100;
/// The repairs of a text start with this much credit, and earn more with each byte that needs none.
const FIRST_CREDIT: i64 = 1_000_000;
const CREDIT_FOR_A_BYTE: i64 = 8;
const MAX_DEBT: i64 = 3_000_000;

/// What the repairs of one text share.
pub(crate) struct Repairer {
    words: Words,
    /// Without credit, only the simplest edits are tried. So a text that is all errors costs little for each.
    credit: i64,
    /// Where the text went on after the latest repair.
    resumed_at: usize,
}

impl Default for Repairer {
    fn default() -> Self {
        Self {
            words: Words::default(),
            credit: FIRST_CREDIT,
            resumed_at: 0,
        }
    }
}

impl Repairer {
    /// Whether the errors are so dense that the text is most likely in another language.
    pub fn is_exhausted(&self) -> bool {
        self.credit < -MAX_DEBT
    }
}

impl Session<'_> {
    /// Finds and applies the best edit for the error at the history's cursor. Returns `None` if the text has
    /// ended and no insertion can complete it.
    pub fn repair(
        &mut self,
        history: &mut History,
        repairer: &mut Repairer,
    ) -> Work<Option<Repair>> {
        let unexpected = self.lexeme(history.cursor)?;
        repairer.credit +=
            CREDIT_FOR_A_BYTE * unexpected.start.saturating_sub(repairer.resumed_at) as i64;
        let allowance = repairer.credit.clamp(MIN_EFFORT, MAX_EFFORT);
        let stages = if repairer.credit > MIN_EFFORT {
            &Stage::ALL[..]
        } else {
            &[Stage::AtError]
        };
        let mut trials = Trials::new(self, unexpected);
        let mut best = None::<(Edit, Fate)>;
        for &stage in stages {
            let most_cost = match (best.as_ref().map(|(_, fate)| fate), stage) {
                _ if trials.effort > allowance => break,
                (Some(fate), _) if fate.is_far => break,
                // One slip often needs two small edits. A large one would swallow a second slip on the line.
                (Some(fate), Stage::InLine) if fate.settles && !fate.leaves_line => {
                    edits::TWO_SMALL_EDITS
                }
                (Some(fate), Stage::InLine | Stage::Anywhere) if fate.settles => break,
                _ => u32::MAX,
            };
            for edit in self
                .edits(stage, history, &mut repairer.words)?
                .into_iter()
                .take_while(|edit| edit.cost <= most_cost)
            {
                if trials.effort > allowance {
                    break;
                }
                // Deleting past the next mistake would hide it, and lose the good text before it.
                let hides_mistake =
                    |(_, known): &(Edit, Fate)| known.settles && edit.removed.end > known.end;
                if edit.cost > edits::TWO_SMALL_EDITS && best.as_ref().is_some_and(hides_mistake) {
                    continue;
                }
                let Some(fate) = trials.judge(self, history, &edit)? else {
                    continue;
                };
                if best.as_ref().is_none_or(|(_, known)| fate.beats(known)) {
                    best = Some((edit, fate));
                    if fate.is_far {
                        break;
                    }
                }
            }
        }
        repairer.credit -= EFFORT_TO_START + trials.effort;
        let has_ended =
            unexpected.span().is_empty() && self.text[unexpected.end..].trim_start().is_empty();
        // If the edit would delete several valid words at the end of the text, the author is probably still
        // typing. Keep them, and complete the text instead.
        let drops_tail = |edit: &Edit| {
            let removed = self.text.get(edit.removed.range()).unwrap_or_default();
            edit.words.is_empty()
                && edit.removed.end >= self.text.trim_end().len()
                && removed.trim().contains(char::is_whitespace)
        };
        let (mut edit, fate) = match best {
            Some((edit, fate)) if has_ended && (!fate.is_far || drops_tail(&edit)) => {
                return self.ending(history);
            }
            Some(best) => best,
            None if has_ended => return self.ending(history),
            None => (self.dropping_line(history)?, Fate::default()),
        };
        if let Some(earlier) = self.closed_by_indentation(history, &edit)
            && trials
                .judge(self, history, &earlier)?
                .is_some_and(|other| other.end >= fate.end && other.is_far >= fate.is_far)
        {
            edit = earlier;
        }
        let error_end = (!unexpected.is_end()).then_some(unexpected.end);
        let repair = self.apply(history, edit, fate.settles)?;
        repairer.resumed_at = history.cursor.offset();
        Ok(repair.map(|repair| Repair {
            error_end,
            ..repair
        }))
    }

    /// Applies the edit that deletes the rest of the text and inserts the shortest completion. Returns `None`
    /// if the grammar rejects that completion.
    pub fn ending(&mut self, history: &mut History) -> Work<Option<Repair>> {
        let (words, cursor) = (
            self.shortest_ending(history.cursor.state, LONGEST_ENDING),
            history.cursor,
        );
        let rest = Span::new(
            self.text.floor_char_boundary(self.lexeme(cursor)?.start),
            self.text.len(),
        );
        let edit = Edit {
            step: history.steps.len(),
            removed: if rest.is_empty() {
                Span::at(cursor.offset())
            } else {
                rest
            },
            resume: Some(Position::at(self.text.len())),
            slip: if words.iter().all(|word| self.is_closer(word)) {
                Slip::Missing
            } else {
                Slip::Unknown
            },
            words,
            cost: 0,
        };
        // A difference or a look-ahead may forbid just that ending.
        match self.after_edit(history, &edit)? {
            Some(end) if self.accepts(end)? => {
                let repair = self.apply(history, edit, true)?;
                history.cursor.position = Position::at(self.text.len());
                Ok(repair.map(|repair| Repair {
                    resume: history.cursor.position,
                    ..repair
                }))
            }
            _ => Ok(None),
        }
    }

    /// The cursor after an edit, if what it puts in fits.
    fn after_edit(&mut self, history: &History, edit: &Edit) -> Work<Option<Cursor>> {
        let start = history.before(edit.step);
        let mut cursor = start;
        for &symbol in edit.words.iter().flat_map(|word| &word.symbols) {
            match self.insert(cursor, symbol)? {
                Some((next, _)) => cursor = next,
                None => return Ok(None),
            }
        }
        self.resumed(edit, start.position, cursor).map(Some)
    }

    /// The cursor after a whole edit that starts at `start`, given the one after the words that it puts in.
    fn resumed(&mut self, edit: &Edit, start: Position, cursor: Cursor) -> Work<Cursor> {
        let Some(Position { offset, layout }) = edit.resume else {
            return Ok(cursor);
        };
        let mut kept = cursor.position;
        // The skipped text before what is deleted stays, and so do its changes of mode.
        if self.has_modes() && kept == start {
            while kept.offset < edit.removed.start
                && let Some(after) = self.skip_once(kept)?
            {
                kept = after;
            }
        }
        let position = Position {
            offset,
            layout: layout.with_nesting_of(kept.layout),
        };
        Ok(Cursor { position, ..cursor })
    }

    fn apply(&mut self, history: &mut History, edit: Edit, settles: bool) -> Work<Option<Repair>> {
        history.go_back_to(edit.step);
        let at = history.cursor.position;
        let index = history
            .tokens
            .as_ref()
            .map_or(0, |tokens| tokens.len() as u32);
        for &symbol in edit.words.iter().flat_map(|word| &word.symbols) {
            let Some((next, output)) = self.insert(history.cursor, symbol)? else {
                return Ok(None);
            };
            let lexeme = Lexeme {
                symbol,
                start: at.offset,
                end: at.offset,
                layout: next.position.layout,
            };
            history.push(
                lexeme,
                Transition {
                    next: next.state,
                    output,
                },
            );
        }
        history.resume_at(self.resumed(&edit, at, history.cursor)?);
        Ok(Some(Repair {
            at,
            index,
            error_end: None,
            resume: history.cursor.position,
            removed: edit.removed,
            words: edit.words.into_iter().map(|word| word.spelling).collect(),
            slip: edit.slip,
            settles,
        }))
    }
}
