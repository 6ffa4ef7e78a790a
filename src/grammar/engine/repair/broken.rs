//! A token that starts well and breaks off, such as a string without its end, and the ways to mend it.

use super::Slip;
use super::costs::Cost;
use super::edits::{Edit, is_doubled};
use super::history::History;
use super::pieces::{QUOTES, Shape, line_at, piece_length};
use super::retyping::Retyping;
use super::scene::{Scene, has_lone_quote};
use crate::Span;
use crate::grammar::engine::lexer::Unfinished;
use crate::grammar::engine::{Position, Session, Work};
use crate::text::words::is_word_part;

/// How many tokens before the error the broken one may have started, as `<` and `http` have in `<http:/ /x>`.
const FURTHEST_BACK: usize = 8;
const MAX_PLACES: usize = 40;
/// A string that goes on over more lines than this is more likely two mistakes.
const MAX_LINES: usize = 4;
/// The cost of taking the text for a token as it stands.
const AS_IT_STANDS: Cost = 70;

#[derive(Clone, Debug)]
pub(crate) struct BrokenToken {
    /// Up to the first character that cannot belong to it.
    pub span: Span,
    /// `None` for skipped text.
    pub token: Option<usize>,
    /// The shortest text that would finish it.
    pub closer: String,
    step: usize,
}

impl Session<'_> {
    /// The token that the parser could take, and that gets further into the text than the parser has.
    pub fn broken_token(&mut self, history: &History) -> Work<Option<BrokenToken>> {
        if !self.has_tokens() {
            return Ok(None);
        }
        let unexpected = self.lexeme(history.cursor)?;
        let line = line_at(self.text, unexpected.start);
        let earliest = history
            .steps
            .len()
            .saturating_sub(FURTHEST_BACK)
            .max(history.floor);
        for step in earliest..=history.steps.len() {
            let cursor = history.before(step);
            let lexeme = self.lexeme(cursor)?;
            let is_junk = self.tokens(lexeme).is_empty();
            let least = (lexeme.end + usize::from(!is_junk)).max(unexpected.start + 1);
            if lexeme.start < line.start || lexeme.span().is_empty() {
                continue;
            }
            for Unfinished { end, token, closer } in
                self.unfinished_tokens(cursor, lexeme.start, least)?
            {
                let span = Span::new(lexeme.start, end);
                // A word that could go on to become another token is simply the wrong word, and a lone `/` has
                // not opened a comment yet.
                let has_begun = !self.text[span.range()].chars().all(is_word_part)
                    && (token.is_some() || span.len() > 1);
                let fits = match token {
                    Some(token) => {
                        self.engine.model.spelling(token).is_none()
                            && self.takes_token(cursor, token)?
                    }
                    None => true,
                };
                if has_begun && fits {
                    return Ok(Some(BrokenToken {
                        span,
                        token,
                        closer,
                        step,
                    }));
                }
            }
        }
        Ok(None)
    }

    /// The edits that take the broken token as it stands, up to where it was probably meant to end.
    pub(super) fn tolerating(&mut self, history: &History, broken: &BrokenToken) -> Vec<Edit> {
        let text = self.text;
        let Some(token) = broken.token else {
            return Vec::new();
        };
        let rest = &text[broken.span.end..text.floor_char_boundary(broken.span.end + 2000)];
        let mark = broken.closer.trim_start_matches(is_word_part);
        let opener = &text[broken.span.start..text.ceil_char_boundary(broken.span.start + 1)];
        let mark = if opener.starts_with(QUOTES) && mark.len() <= 2 {
            opener
        } else {
            mark
        };
        let is_closer = |&(at, _): &(usize, &str)| !mark.is_empty() && !rest[..at].ends_with('\\');
        let closed = rest
            .match_indices(mark)
            .find(is_closer)
            .map(|(at, _)| at + mark.len())
            .filter(|&length| rest[..length].lines().count() <= MAX_LINES);
        let symbol = self.symbol_of_token(token);
        let cursor = history.before(broken.step);
        let edit = |length: usize| {
            let end = broken.span.end + length;
            Edit {
                words: vec![self.word_of_token(symbol, token)],
                removed: Span::new(broken.span.start, end),
                resume: Some(Position {
                    offset: end,
                    layout: cursor.position.layout.within_line(),
                }),
                slip: if rest[..length].contains('\n') {
                    Slip::LongString
                } else {
                    Slip::Unknown
                },
                cost: AS_IT_STANDS,
                ..Edit::at(history, broken.step)
            }
            .unless_harmless(false)
        };
        closed.into_iter().chain([0]).map(edit).collect()
    }
}

/// The changes at the place where a token breaks off.
pub(super) fn mendings(scene: &Scene<'_>, broken: &BrokenToken) -> Vec<Retyping> {
    let text = scene.text;
    let Span { start, end } = broken.span;
    let (read, rest) = (&text[start..end], &text[end..]);
    let closer = broken.closer.as_str();
    let open = Slip::OpenToken { start };
    let mut changes = Vec::new();
    if read.ends_with('\\') {
        changes.push(Retyping::new(Span::at(end), "\\", 0));
        changes.push(Retyping::new(Span::new(end - 1, end), "", 15));
    }
    let is_at_end_of_line = rest.is_empty() || rest.starts_with(['\n', '\r']);
    let last_length =
        Some(read.len() - read.trim_end_matches(is_word_part).len()).filter(|&length| length > 0);
    let last = Span::new(
        last_length.map_or_else(|| text.floor_char_boundary(end - 1), |length| end - length),
        end,
    );
    if !is_at_end_of_line {
        let next = Span::new(end, end + piece_length(rest));
        let is_blank = rest.starts_with(' ');
        let with_space = |span: Span| {
            Span::new(
                span.start,
                span.end + usize::from(text[span.end..].starts_with(' ')),
            )
        };
        let stray = |span: Span, cost| {
            Retyping::new(
                with_space(span),
                "",
                if is_doubled(text, span) { -10 } else { cost },
            )
        };
        changes.push(Retyping::new(next, "", 20));
        changes.push(stray(if is_blank { last } else { next }, 22));
        changes.push(Retyping::new(next, closer, 35).with_slip(open));
    }
    if last.start > start {
        changes.push(Retyping::new(last, closer, 40).with_slip(open));
    }
    changes.extend(
        misspelt_closer(text, broken.span, closer)
            .map(|span| Retyping::new(span, closer, -20).with_slip(open)),
    );
    // A quote is handled with those that lack their opener.
    if closer.len() > 1 || !closer.starts_with(QUOTES) {
        let line = line_at(text, start);
        changes.push(Retyping::new(Span::at(end.min(line.end)), closer, 15).with_slip(open));
        let ends = boundaries(text, Span::new(start + 1, end.min(line.end)))
            .filter(|&at| may_close(text, at));
        changes.extend(ends.map(|at| Retyping::new(Span::at(at), closer, 20).with_slip(open)));
    }
    for change in &mut changes {
        change.from = start + 1;
        // That the token has begun so well speaks against reading its start in any other way.
        change.cost -= 25;
    }
    changes
}

/// The changes that put the language's own quotes around what has those of another, or none.
pub(super) fn quotings(scene: &Scene<'_>) -> Vec<Retyping> {
    const PAIRS: [(char, char); 5] = [('\'', '\''), ('"', '"'), ('`', '`'), ('“', '”'), ('‘', '’')];
    let Some(piece) = scene.ahead.first() else {
        return Vec::new();
    };
    let start = piece.span.start;
    let rest = &scene.text[start..scene.lines[0].end.max(piece.span.end)];
    let within_pair = PAIRS.iter().find_map(|&(open, close)| {
        let (inside, after) = rest.strip_prefix(open)?.split_once(close)?;
        Some((inside, rest.len() - after.len(), -30))
    });
    let found = match piece.look.shape {
        Shape::Junk if within_pair.is_some() => within_pair,
        Shape::Name | Shape::Junk if rest.starts_with(is_word_part) => {
            Some((&rest[..piece.span.len()], piece.span.len(), 25))
        }
        _ => None,
    };
    let quoted = |quote: char| {
        found.map(|(inside, length, cost)| {
            Retyping::new(
                Span::new(start, start + length),
                format!("{quote}{inside}{quote}"),
                cost,
            )
        })
    };
    ['"', '\''].into_iter().filter_map(quoted).collect()
}

/// The offsets in a stretch that are not within a word.
fn boundaries(text: &str, span: Span) -> impl DoubleEndedIterator<Item = usize> {
    let is_boundary = |&at: &usize| {
        text.split_at_checked(at).is_some_and(|(before, after)| {
            !(before.ends_with(is_word_part) && after.starts_with(is_word_part))
        })
    };
    let all: Vec<usize> = (span.start..=span.end)
        .filter(is_boundary)
        .take(2 * MAX_PLACES)
        .collect();
    all.into_iter()
}

fn may_close(text: &str, at: usize) -> bool {
    !text[..at].ends_with([' ', '\\', ',', ';', '('])
        && text[at..]
            .chars()
            .next()
            .is_none_or(|next| next.is_whitespace() || ")]},;".contains(next))
}

fn may_open(text: &str, at: usize) -> bool {
    text[..at]
        .chars()
        .next_back()
        .is_none_or(|last| last.is_whitespace() || "([{,=".contains(last))
        && !text[at..].starts_with(char::is_whitespace)
}

/// The changes that give a line's lone quote a partner, or take it out. All that stands between two quotes
/// may be read as code, and the other way round, so any of the line's quotes can be the lone one.
pub(super) fn requotings(scene: &Scene<'_>) -> Vec<Retyping> {
    let text = scene.text;
    let pieces = scene.habits.pieces();
    let quoted = |quote: char| {
        pieces.iter().map(|piece| piece.0).filter(move |span| {
            text[span.range()]
                .trim_start_matches(char::is_alphabetic)
                .starts_with(quote)
        })
    };
    let mut changes = Vec::new();
    for quote in QUOTES {
        // Where a string may go on over lines, the error can show far below the slip.
        let first_long = quoted(quote).find(|span| {
            span.start <= scene.unexpected.start
                && text[span.range()].contains('\n')
                && has_lone_quote(&text[line_at(text, span.start).range()], quote)
        });
        let mut lines: Vec<Span> = first_long
            .map(|span| line_at(text, span.start))
            .into_iter()
            .chain(scene.lines.iter().copied())
            .collect();
        lines.dedup();
        for line in lines
            .into_iter()
            .filter(|line| has_lone_quote(&text[line.range()], quote))
        {
            // An apostrophe in a comment or in another string is not a quote.
            if !quoted(quote).any(|span| line.range().contains(&span.start)) {
                continue;
            }
            let others = || quoted(quote).filter(|span| span.len() > 2 && span.end < line.start);
            let are_single_words =
                others().count() > 0 && others().all(|span| !text[span.range()].contains(' '));
            changes.extend(requotings_of_line(text, line, quote, are_single_words));
        }
    }
    changes
}

fn requotings_of_line(
    text: &str,
    line: Span,
    quote: char,
    are_single_words: bool,
) -> impl Iterator<Item = Retyping> {
    let quotes: Vec<usize> = text[line.range()]
        .match_indices(quote)
        .map(|(at, _)| line.start + at)
        .collect();
    let mut changes = Vec::new();
    for &at in quotes.iter().take(MAX_PLACES) {
        let span = Span::new(at, at + 1);
        let is_spaced = text[span.end..].starts_with(' ');
        let is_alone = is_spaced
            && (text[..at].ends_with(char::is_whitespace) || text[..at].ends_with(['(', '[']));
        if is_spaced && text[span.end + 1..].starts_with(quote) {
            changes.push(Retyping::new(Span::new(at, at + 2), "", -25).with_slip(Slip::Doubled));
        }
        if text[..at].ends_with(char::is_alphabetic)
            && text[span.end..].starts_with(char::is_alphabetic)
        {
            changes.push(Retyping::new(Span::at(at), "\\", -40));
        }
        changes.push(Retyping::new(span, "", if is_alone { -20 } else { 25 }));
    }
    for at in boundaries(text, line) {
        let before = quotes.partition_point(|&other| other < at);
        let closes = before % 2 == 1;
        let partner = if closes {
            quotes.get(before - 1)
        } else {
            quotes.get(before)
        };
        let Some(&partner) = partner else { continue };
        let content = &text[partner.min(at) + usize::from(closes)..partner.max(at)];
        // A string tends to take in all the words that it can, unless the others here are single words.
        let words = content.split_whitespace().count().min(8) as Cost;
        let length = if are_single_words {
            4 * words
        } else {
            8 - words
        };
        let unpaired = super::scene::Balance::of(content).unpaired() as Cost;
        let is_usual = if closes {
            may_close(text, at) && may_open(text, partner)
        } else {
            may_open(text, at) && may_close(text, partner + 1)
        };
        let cost = length
            + 10 * unpaired
            + if is_usual { -15 } else { 15 }
            + if content.is_empty() { 10 } else { 0 };
        let slip = if closes {
            Slip::OpenToken { start: partner }
        } else {
            Slip::Unopened { end: partner }
        };
        changes.push(Retyping::new(Span::at(at), quote, cost).with_slip(slip));
        if at < line.end && text[at..].starts_with(|c: char| c.is_ascii_punctuation() && c != quote)
        {
            let is_usual = if closes {
                may_close(text, at + 1)
            } else {
                may_open(text, at)
            };
            changes.push(
                Retyping::new(
                    Span::new(at, at + 1),
                    quote,
                    length + 10 * unpaired + if is_usual { 12 } else { 40 },
                )
                .with_slip(slip),
            );
        }
    }
    changes.into_iter()
}

/// Where a token that is never closed has its closer with one character left out, as `]=]` is for `]==]`.
pub(crate) fn misspelt_closer(text: &str, token: Span, closer: &str) -> Option<Span> {
    let body = text
        .ceil_char_boundary(token.start + closer.len())
        .min(token.end);
    let found = closer.char_indices().filter_map(|(at, left_out)| {
        let rest = [&closer[..at], &closer[at + left_out.len_utf8()..]].concat();
        let start = body
            + text[body..token.end]
                .find(&rest)
                .filter(|_| rest.len() > 1)?;
        Some(Span::new(start, start + rest.len()))
    });
    found.min_by_key(|span| span.start)
}
