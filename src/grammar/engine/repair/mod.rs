//! Error recovery: finds the likeliest edit after which parsing can go on, and the next likeliest ones.
//!
//! Each edit has a cost, which says how unlikely the slip is that it would undo, and is judged by how far
//! parsing gets after it. A costlier edit beats a cheaper one only if it gets clearly further, so that a second
//! mistake on the next line is not swallowed along with the first.
//!
//! | File | Job |
//! |---|---|
//! | `history` | Reads up to an error, and remembers the way there |
//! | `pieces`, `scene` | The text around the error |
//! | `words` | What can be put in at a place, and the shortest way to end the text |
//! | `costs`, `habits` | How likely a slip is, and what this text usually does |
//! | `edits`, `stretches` | The edits of one piece, and of several |
//! | `retyping`, `broken`, `typos` | The edits of characters within tokens |
//! | `blocks` | The edits far before the error, where a block was opened |
//! | `trial`, `ranking` | How far the text fits after an edit, and which edits do best |
//! | `repaired` | The tokens of the text with its repairs applied |

mod blocks;
mod broken;
mod costs;
mod edits;
mod habits;
mod history;
mod pieces;
mod ranking;
mod repaired;
mod retyping;
mod scene;
mod stretches;
mod trial;
mod typos;
mod words;

pub(crate) use broken::{BrokenToken, misspelt_closer};
pub(crate) use history::History;
pub(crate) use pieces::line_at;
pub(crate) use scene::BRACKETS;
pub(super) use typos::Marks;
pub(crate) use words::Spelling;
pub(super) use words::{Words, rest_of_literal};

use edits::{Edit, Writing};
use habits::Spacing;
use ranking::Tried;
use scene::{Balance, Scene};
use trial::Trials;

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
    /// Whether little else could have been meant.
    pub is_clear: bool,
    /// The edits that may be offered as fixes, the likeliest first.
    pub suggestions: Vec<Suggestion>,
}

/// An edit as it is made in the text.
#[derive(Clone, Debug)]
pub(crate) enum Suggestion {
    /// Words that may still need a space to keep them apart.
    Words(Spacing, Vec<Spelling>, Slip),
    Text(Span, String, Slip),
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
    Doubled,
    /// The string or other token that starts there lacks its closer.
    OpenToken {
        start: usize,
    },
    /// The quote there closes a string that was never opened.
    Unopened {
        end: usize,
    },
    /// A string goes on over a line break.
    LongString,
    /// A comment has the marker of another language.
    ForeignComment,
    /// One of the model's foreign spellings stands there.
    Foreign {
        index: usize,
        span: Span,
    },
    /// The cause is not known. The edit is only the cheapest way to go on.
    Unknown,
}

/// The [effort](Trials::effort) that one repair may take at most, and that it may always take.
const MAX_EFFORT: i64 = 200_000;
const MIN_EFFORT: i64 = 2_000;
/// What it costs to describe an error and to list the first edits, counted as effort.
const EFFORT_TO_START: i64 = 200;
/// The repairs of a text start with this much credit, and earn more with each byte that needs none.
const FIRST_CREDIT: i64 = 1_000_000;
const CREDIT_FOR_A_BYTE: i64 = 8;
const MAX_DEBT: i64 = 3_000_000;

/// What the repairs of one text share.
pub(crate) struct Repairer {
    balance: Option<Balance>,
    /// Without credit, only the simplest edits are tried. So a text that is all errors costs little for each.
    credit: i64,
    /// Where the text went on after the latest repair.
    resumed_at: usize,
}

impl Default for Repairer {
    fn default() -> Self {
        Self {
            balance: None,
            credit: FIRST_CREDIT,
            resumed_at: 0,
        }
    }
}

impl Repairer {
    fn has_credit(&self) -> bool {
        self.credit > MIN_EFFORT
    }

    /// Whether the errors are so dense that the text is most likely in another language.
    pub fn is_exhausted(&self) -> bool {
        self.credit < -MAX_DEBT
    }
}

impl Edit {
    fn suggestion(&self) -> Option<Suggestion> {
        let words = || {
            self.words
                .iter()
                .map(|word| word.spelling.clone())
                .collect()
        };
        Some(match &self.writing {
            Writing::NotOffered => return None,
            Writing::Unspaced => {
                Suggestion::Words(Spacing::exactly(self.removed), words(), self.slip)
            }
            Writing::Words(spacing) => Suggestion::Words(*spacing, words(), self.slip),
            Writing::Text(span, text) => Suggestion::Text(*span, text.clone(), self.slip),
        })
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
        let balance = repairer.balance.unwrap_or_else(|| Balance::of(self.text));
        let scene = Scene::new(self, history, balance)?;
        let unexpected = scene.unexpected;
        repairer.credit +=
            CREDIT_FOR_A_BYTE * unexpected.start.saturating_sub(repairer.resumed_at) as i64;
        let allowance = repairer.credit.clamp(MIN_EFFORT, MAX_EFFORT);
        let mut trials = Trials::new(&scene);
        let ranked = self.ranked_edits(&scene, history, repairer, &mut trials, allowance)?;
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
        let (edit, settles) = match ranked.first() {
            Some(Tried { edit, fate }) if !has_ended || (fate.is_far && !drops_tail(edit)) => {
                (edit.clone(), fate.settles)
            }
            None if !has_ended => (self.dropping_line(&scene, history), false),
            _ => return self.ending(history),
        };
        let written: String = edit
            .words
            .iter()
            .filter_map(|word| self.text_of(word))
            .collect();
        repairer.balance = Some(balance.after(
            self.text.get(edit.removed.range()).unwrap_or_default(),
            &written,
        ));
        // The same words a little earlier or later are the same idea of what was meant.
        let is_rival = |other: &Edit| {
            let spellings =
                |edit: &Edit| Vec::from_iter(edit.words.iter().map(|word| word.spelling.clone()));
            let is_alike = spellings(other) == spellings(&edit)
                && other.removed.is_empty() == edit.removed.is_empty()
                && (other.slip == Slip::Doubled || !other.words.is_empty());
            other.cost < edit.cost + costs::CLEAR_LEAD && other.is_offered() && !is_alike
        };
        let is_clear = settles && !ranked.iter().skip(1).any(|tried| is_rival(&tried.edit));
        let suggestions = ranked
            .iter()
            .filter(|_| settles)
            .filter_map(|tried| tried.edit.suggestion())
            .collect();
        let repair = self.apply(history, edit)?;
        repairer.resumed_at = history.cursor.offset();
        Ok(repair.map(|repair| Repair {
            error_end: (!unexpected.is_end()).then_some(unexpected.end),
            settles,
            is_clear,
            suggestions,
            ..repair
        }))
    }

    /// Applies the edit that deletes the rest of the text and inserts the shortest completion. Returns `None`
    /// if the grammar rejects that completion.
    pub fn ending(&mut self, history: &mut History) -> Work<Option<Repair>> {
        let cursor = history.cursor;
        let words = self.shortest_ending(cursor.state, LONGEST_ENDING);
        let rest = Span::new(
            self.text.floor_char_boundary(self.lexeme(cursor)?.start),
            self.text.len(),
        );
        let edit = Edit {
            removed: if rest.is_empty() {
                Span::at(cursor.offset())
            } else {
                rest
            },
            resume: Some(Position::at(self.text.len())),
            ..self.putting_in(&Edit::at(history, history.steps.len()), &words)
        }
        .unless_harmless(self.text[rest.range()].trim().is_empty());
        // A difference or a look-ahead may forbid just that ending.
        match self.after_edit(history, &edit)? {
            Some(end) if self.accepts(end)? => {
                let suggestions = Vec::from_iter(edit.suggestion());
                let repair = self.apply(history, edit)?;
                history.cursor.position = Position::at(self.text.len());
                Ok(repair.map(|repair| Repair {
                    resume: history.cursor.position,
                    suggestions,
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
        for &symbol in edit.words.iter().flat_map(|word| &*word.symbols) {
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

    fn apply(&mut self, history: &mut History, edit: Edit) -> Work<Option<Repair>> {
        history.go_back_to(edit.step);
        let at = history.cursor.position;
        let index = history
            .tokens
            .as_ref()
            .map_or(0, |tokens| tokens.len() as u32);
        for &symbol in edit.words.iter().flat_map(|word| &*word.symbols) {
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
            settles: true,
            is_clear: true,
            suggestions: Vec::new(),
        }))
    }
}
