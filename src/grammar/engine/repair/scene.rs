//! All that the edits for one error share.

use super::costs::{Cost, UNPAIRED};
use super::habits::Habits;
use super::history::History;
use super::pieces::{Piece, QUOTES, line_at};
use crate::Span;
use crate::grammar::engine::{Lexeme, Session, Work};
use crate::text::words::is_word_part;

pub(crate) const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
/// How many pieces before the error an edit may start.
const FURTHEST_BACK: usize = 14;
/// How many pieces before and after the error show the text's habits.
const PIECES_BEFORE: usize = 250;
const PIECES_AFTER: usize = 120;
/// An edit has got far if it gets past so many tokens, or pieces of a text without tokens.
const TOKENS_TO_HORIZON: usize = 32;
const PIECES_TO_HORIZON: usize = 100;

/// For each of the [`BRACKETS`], how many more the text opens than it closes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Balance([isize; 3]);

impl Balance {
    pub fn of(text: &str) -> Self {
        let count = |bracket: &str| {
            memchr::memchr_iter(bracket.as_bytes()[0], text.as_bytes()).count() as isize
        };
        Self(BRACKETS.map(|(open, close)| count(open) - count(close)))
    }

    pub fn after(mut self, removed: &str, written: &str) -> Self {
        let signs = removed
            .bytes()
            .map(|byte| (byte, -1))
            .chain(written.bytes().map(|byte| (byte, 1)));
        for (byte, sign) in signs {
            for (open_count, (open, close)) in self.0.iter_mut().zip(BRACKETS) {
                *open_count += sign
                    * (isize::from(byte == open.as_bytes()[0])
                        - isize::from(byte == close.as_bytes()[0]));
            }
        }
        self
    }

    pub fn unpaired(self) -> isize {
        self.0.iter().map(|count| count.abs()).sum()
    }
}

pub(super) struct Scene<'t> {
    pub text: &'t str,
    pub unexpected: Lexeme,
    /// The line of the error, and that of the token before it if that is another.
    pub lines: Vec<Span>,
    /// The pieces from the error on.
    pub ahead: Vec<Piece>,
    /// The steps of the history that an edit may start at, from the error backwards.
    pub starts: Vec<usize>,
    /// An edit has got far if the text fits up to this offset.
    pub horizon: usize,
    pub habits: Habits<'t>,
    pub balance: Balance,
}

impl<'t> Scene<'t> {
    pub fn new(session: &mut Session<'t>, history: &History, balance: Balance) -> Work<Self> {
        let text = session.text;
        let unexpected = session.lexeme(history.cursor)?;
        let ahead = session.pieces_from(history.cursor, PIECES_AFTER)?;
        let near = session
            .pieces_before(history, PIECES_BEFORE)
            .into_iter()
            .chain(ahead.iter().copied());
        let last = if session.has_tokens() {
            TOKENS_TO_HORIZON
        } else {
            PIECES_TO_HORIZON
        };
        let mut lines = vec![
            line_at(text, unexpected.start),
            line_at(text, history.cursor.offset().saturating_sub(1)),
        ];
        lines.dedup_by(|earlier, own| earlier.end >= own.start);
        Ok(Self {
            text,
            unexpected,
            lines,
            starts: starts(session, history),
            horizon: ahead.get(last).map_or(usize::MAX, |piece| piece.span.start),
            habits: Habits::new(text, near.filter(|piece| !session.is_blank(piece))),
            ahead,
            balance,
        })
    }

    /// The cost of the brackets and quotes that an edit leaves without a partner, or the gain for those that
    /// it gives one.
    pub fn pairing(&self, removed: Span, written: &str) -> Cost {
        let old = &self.text[removed.range()];
        let mut unpaired = self.balance.after(old, written).unpaired() - self.balance.unpaired();
        for quote in QUOTES
            .into_iter()
            .filter(|&quote| old.starts_with(quote) && old.len() == 1 || written.starts_with(quote))
        {
            if (old.matches(quote).count() + written.matches(quote).count()) % 2 == 1 {
                unpaired +=
                    if has_lone_quote(&self.text[line_at(self.text, removed.start).range()], quote)
                    {
                        -1
                    } else {
                        1
                    };
            }
        }
        unpaired as Cost * if unpaired < 0 { UNPAIRED / 2 } else { UNPAIRED }
    }

    /// Whether the line goes on from `offset` with several plain words, which are hardly code.
    pub fn is_prose_at(&self, offset: usize) -> bool {
        let rest = &self.text[offset..line_at(self.text, offset).end];
        let is_plain = |word: &&str| {
            word.trim_end_matches([',', '.', ':'])
                .chars()
                .all(char::is_alphabetic)
        };
        rest.split_whitespace()
            .take_while(is_plain)
            .filter(|word| !word.ends_with(','))
            .count()
            >= 4
    }
}

pub(super) fn has_lone_quote(line: &str, quote: char) -> bool {
    let is_escaped = |at: usize| (at - line[..at].trim_end_matches('\\').len()) % 2 == 1;
    line.match_indices(quote)
        .filter(|&(at, _)| !is_escaped(at))
        .count()
        % 2
        == 1
}

fn starts(session: &Session<'_>, history: &History) -> Vec<usize> {
    let is_start = |&step: &usize| {
        // With octets, a step may lie within a character.
        let Some((before, after)) = session.text.split_at_checked(history.before(step).offset())
        else {
            return false;
        };
        let is_within_piece = before.ends_with(is_word_part) && after.starts_with(is_word_part)
            || before.ends_with(' ') && after.starts_with(' ');
        session.has_tokens() || step == history.steps.len() || !is_within_piece
    };
    let back = (history.floor..=history.steps.len())
        .rev()
        .take(20 * FURTHEST_BACK);
    back.filter(is_start)
        .take(if session.has_tokens() {
            FURTHEST_BACK
        } else {
            2 * FURTHEST_BACK
        })
        .collect()
}
