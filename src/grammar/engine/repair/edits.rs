//! The candidate edits for a repair, and their costs. The likelier a mistake is, the cheaper the edit that
//! undoes it.

use super::Slip;
use super::history::History;
use super::words::{Spelling, Word, Words};
use crate::Span;
use crate::grammar::engine::session::Reads;
use crate::grammar::engine::{Cursor, Position, Session, Work};
use crate::text::nearest::nearest;

const OTHER_LINE_END: u32 = 1;
const GLUED: u32 = 4;
const MISSPELT: u32 = 5;
const BROKEN_STRING: u32 = 6;
const DOUBLED: u32 = 7;
const MISSING_CLOSER: u32 = 8;
const MISSING_SEPARATOR: u32 = 9;
const STRAY: u32 = 10;
const MISSING_LITERAL: u32 = 11;
const MISSING_STAND_IN: u32 = 12;
/// Inserting an opening bracket or quote is costly, since a wrong one may go unnoticed until the end of the text.
const MISSING_OPENER: u32 = 13;
/// The extra cost of an inserted word that replaces a chunk of the text.
const REPLACING: u32 = 4;
/// The extra cost of an inserted word that opens a comment or a string, after which any text would match.
const OPENING_TEXT: u32 = 10;

pub(super) const TWO_SMALL_EDITS: u32 = STRAY + MISSING_OPENER + REPLACING;

/// How many tokens or words before the error an edit may start.
const FURTHEST_BACK: usize = 14;
const MAX_WORDS_AT_ERROR: usize = 150;
const MAX_WORDS_EARLIER: usize = 40;
const MAX_PAIRS: usize = 300;
const LONGEST_CLOSING: usize = 8;
const MAX_DROPPED: usize = 64;
/// How far along its line the end of a broken string is sought, in bytes.
const LONGEST_STRING: usize = 400;
const QUOTES: [char; 3] = ['"', '\'', '`'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// Insert, delete or replace one word at the error.
    AtError,
    /// The same edits a little before the error, since a mistake often shows only later.
    Earlier,
    /// Insert or delete several words, up to the end of the error's line.
    InLine,
    /// Close the open constructs, and delete a stretch that may span lines.
    Anywhere,
}

impl Stage {
    pub const ALL: [Self; 4] = [Self::AtError, Self::Earlier, Self::InLine, Self::Anywhere];
}

#[derive(Clone, Debug)]
pub(super) struct Edit {
    /// The step of the history that it starts at.
    pub step: usize,
    pub words: Vec<Word>,
    pub removed: Span,
    /// Where parsing resumes, if the edit deletes text.
    pub resume: Option<Position>,
    pub slip: Slip,
    pub cost: u32,
}

impl Edit {
    fn leaving_out(self, first: Chunk, last: Chunk, cost: u32) -> Self {
        Self {
            removed: first.span.to(last.span),
            resume: Some(last.after),
            cost: self.cost + cost,
            ..self
        }
    }
}

/// The unit of deletion: a token, or in a grammar without tokens a word, a run of spaces or one other character.
#[derive(Clone, Copy, Debug)]
struct Chunk {
    span: Span,
    after: Position,
}

impl Chunk {
    fn of_text(start: usize, end: usize, from: Position) -> Self {
        Self {
            span: Span::new(start, end),
            after: Position {
                offset: end,
                ..from
            },
        }
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the word or of the run of spaces that a text starts with, or else of its first character.
fn chunk_length(text: &str) -> usize {
    let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    run(is_word_part)
        .max(run(|c| c == ' ' || c == '\t'))
        .max(text.ceil_char_boundary(1))
}

fn rest_of_line(text: &str) -> &str {
    let near = &text[..text.floor_char_boundary(LONGEST_STRING)];
    near.split(['\n', '\r']).next().unwrap_or_default()
}

impl Session<'_> {
    /// The edits of a stage, the cheapest first.
    pub(super) fn edits(
        &mut self,
        stage: Stage,
        history: &History,
        words: &mut Words,
    ) -> Work<Vec<Edit>> {
        let (mut edits, starts) = (Vec::new(), self.starts(history));
        for (distance, &step) in starts.iter().enumerate() {
            let first = edits.len();
            match (stage, distance) {
                (Stage::AtError, 0) | (Stage::Earlier, 1..) => {
                    self.add_single_edits(history, step, words, &mut edits)?;
                    self.add_strings(history, step, words, &mut edits)?;
                }
                (Stage::InLine, 0..4) | (Stage::Anywhere, 0) => {
                    self.add_stretches(history, step, stage, words, &mut edits)?
                }
                _ => {}
            }
            if stage == Stage::AtError {
                edits.extend(self.misspelling(history, step, words)?);
            }
            edits[first..]
                .iter_mut()
                .for_each(|edit| edit.cost += distance as u32 / 3);
        }
        edits.sort_by_key(|edit| edit.cost);
        Ok(edits)
    }

    /// The steps that an edit may start at, from the error backwards.
    fn starts(&self, history: &History) -> Vec<usize> {
        let is_start = |&step: &usize| {
            // With octets, a step may lie within a character.
            let Some((before, after)) = self.text.split_at_checked(history.before(step).offset())
            else {
                return false;
            };
            self.engine.has_tokens()
                || step == history.steps.len()
                || !(before.ends_with(is_word_part) && after.starts_with(is_word_part)
                    || before.ends_with(' ') && after.starts_with(' '))
        };
        (history.floor..=history.steps.len())
            .rev()
            .take(20 * FURTHEST_BACK)
            .filter(is_start)
            .take(FURTHEST_BACK)
            .collect()
    }

    /// The first chunks from a cursor on.
    fn chunks(&mut self, mut cursor: Cursor, most: usize) -> Work<Vec<Chunk>> {
        let mut chunks = Vec::new();
        while chunks.len() < most
            && let lexeme = self.lexeme(cursor)?
            && !lexeme.is_end()
        {
            let chunk = match self.engine.has_tokens() {
                true => Chunk {
                    span: lexeme.span(),
                    after: lexeme.after(),
                },
                false => {
                    let start = self.text.floor_char_boundary(lexeme.start);
                    Chunk::of_text(
                        start,
                        start + chunk_length(&self.text[start..]),
                        cursor.position,
                    )
                }
            };
            cursor.position = chunk.after;
            chunks.push(chunk);
        }
        Ok(chunks)
    }

    /// The edit that does nothing.
    fn unedited(history: &History, step: usize) -> Edit {
        Edit {
            step,
            words: Vec::new(),
            removed: Span::at(history.before(step).offset()),
            resume: None,
            slip: Slip::Unknown,
            cost: 0,
        }
    }

    fn add_single_edits(
        &mut self,
        history: &History,
        step: usize,
        known: &mut Words,
        edits: &mut Vec<Edit>,
    ) -> Work<()> {
        let (cursor, text, plain) = (
            history.before(step),
            self.text,
            Self::unedited(history, step),
        );
        let chunk = self.chunks(cursor, 1)?.pop();
        if let Some(chunk) = chunk {
            let is_doubled = !chunk.span.is_empty()
                && text[..chunk.span.start]
                    .trim_end()
                    .ends_with(&text[chunk.span.range()]);
            edits.push(plain.clone().leaving_out(
                chunk,
                chunk,
                if is_doubled { DOUBLED } else { STRAY },
            ));
            let first_character = Chunk::of_text(
                chunk.span.start,
                text.ceil_char_boundary(chunk.span.start + 1),
                cursor.position,
            );
            if first_character.span.end < chunk.span.end
                && (!self.engine.has_tokens() || text[chunk.span.range()].starts_with(QUOTES))
            {
                edits.push(
                    plain
                        .clone()
                        .leaving_out(first_character, first_character, STRAY + 1),
                );
            }
        }
        let closer = self
            .shortest_ending(cursor.state, 1)
            .pop()
            .filter(|word| self.is_closer(word))
            .map(|word| word.spelling);
        let (before, after) = text.split_at(cursor.offset());
        let most = if step == history.steps.len() {
            MAX_WORDS_AT_ERROR
        } else {
            MAX_WORDS_EARLIER
        };
        let words = self.words_after(cursor.state, known);
        for (_, word) in words
            .iter()
            .enumerate()
            .filter(|(place, word)| *place < most || Some(&word.spelling) == closer.as_ref())
        {
            let (slip, mut cost) = match self.text_of(word) {
                None => (Slip::Unknown, MISSING_STAND_IN),
                Some("\r" | "\r\n") if after.starts_with('\n') => (Slip::Unknown, OTHER_LINE_END),
                // After a backslash, a quote would be an escape and would close nothing.
                Some(spelt) if before.ends_with('\\') && spelt != "\\" => {
                    (Slip::Unknown, MISSING_OPENER)
                }
                Some(spelt) if spelt.trim().is_empty() && words.len() > 1 => {
                    (Slip::Unknown, MISSING_LITERAL)
                }
                Some(_) if Some(&word.spelling) == closer.as_ref() => {
                    (Slip::Missing, MISSING_CLOSER)
                }
                Some("," | ";" | ")" | "]" | "}") => (Slip::Missing, MISSING_SEPARATOR),
                Some(spelt) if spelt.ends_with(['(', '[', '{']) || spelt.ends_with(QUOTES) => {
                    (Slip::Unknown, MISSING_OPENER)
                }
                Some(_) => (Slip::Unknown, MISSING_LITERAL),
            };
            if slip == Slip::Unknown && self.opens_text(cursor, word)? {
                cost += OPENING_TEXT;
            }
            let insertion = Edit {
                words: vec![word.clone()],
                slip,
                cost,
                ..plain.clone()
            };
            if let Some(chunk) = chunk {
                let replacement = Edit {
                    slip: Slip::Unknown,
                    ..insertion.clone()
                };
                let is_start = |spelt: &&str| {
                    spelt.len() < chunk.span.len() && text[chunk.span.range()].starts_with(spelt)
                };
                if let Some(spelt) = self
                    .text_of(word)
                    .filter(is_start)
                    .filter(|spelt| self.engine.has_tokens() && !spelt.ends_with(is_word_part))
                {
                    let start = Chunk::of_text(
                        chunk.span.start,
                        chunk.span.start + spelt.len(),
                        cursor.position,
                    );
                    edits.push(
                        Edit {
                            slip: Slip::Glued,
                            cost: GLUED,
                            ..replacement.clone()
                        }
                        .leaving_out(start, start, 0),
                    );
                }
                // A chunk that is a prefix of the expected operator, such as `=` for `==`, is a likely typo.
                let is_part = !chunk.span.is_empty()
                    && self.text_of(word).is_some_and(|spelt| {
                        spelt.starts_with(&text[chunk.span.range()])
                            && !spelt.starts_with(is_word_part)
                    });
                let cost = if is_part { MISSPELT } else { replacement.cost };
                edits.push(
                    Edit {
                        cost,
                        ..replacement
                    }
                    .leaving_out(chunk, chunk, REPLACING),
                );
            }
            edits.push(insertion);
        }
        Ok(())
    }

    /// In a grammar without tokens: whether the word opens something like a string or a comment. The test is
    /// that some arbitrary characters are accepted after the word, but not without it.
    fn opens_text(&mut self, cursor: Cursor, word: &Word) -> Work<bool> {
        const NOISE: &str = "x ;)";
        let Reads::Characters(alphabet) = &self.engine.reads else {
            return Ok(false);
        };
        let mut fits_after = |symbols: &[_]| {
            let noise = NOISE.chars().map(|c| alphabet.symbol(c.into()));
            symbols
                .iter()
                .copied()
                .chain(noise)
                .try_fold(Some(cursor), |cursor, symbol| match cursor {
                    Some(cursor) => Ok(self.insert(cursor, symbol)?.map(|(next, _)| next)),
                    None => Ok(None),
                })
        };
        Ok(fits_after(&word.symbols)?.is_some() && fits_after(&[])?.is_none())
    }

    /// The edit that replaces the word at `step` with an expected keyword of similar spelling, if there is one.
    fn misspelling(
        &mut self,
        history: &History,
        step: usize,
        known: &mut Words,
    ) -> Work<Option<Edit>> {
        let (cursor, text) = (history.before(step), self.text);
        // A two-letter word is close to many keywords, so it is considered only at the error itself.
        let shortest = if step == history.steps.len() { 2 } else { 3 };
        let is_word = |chunk: &Chunk| {
            chunk.span.len() >= shortest
                && text[chunk.span.range()].starts_with(char::is_alphabetic)
                && !text[..chunk.span.start].ends_with(is_word_part)
        };
        // In a language without names, a misspelt keyword is no token, so the lexer yields only its start.
        let whole_word = |chunk: Chunk| {
            let rest = text[chunk.span.end..].trim_start_matches(char::is_alphabetic);
            match text.len() - rest.len() {
                end if end > chunk.span.end && !chunk.span.is_empty() => {
                    Chunk::of_text(chunk.span.start, end, cursor.position)
                }
                _ => chunk,
            }
        };
        let Some(chunk) = self
            .chunks(cursor, 1)?
            .pop()
            .map(whole_word)
            .filter(is_word)
        else {
            return Ok(None);
        };
        let (typed, words) = (
            &text[chunk.span.range()],
            self.words_after(cursor.state, known),
        );
        let keywords = words
            .iter()
            .filter_map(|word| self.text_of(word))
            .filter(|spelt| spelt.starts_with(char::is_alphabetic));
        let meant = nearest(typed, keywords).filter(|&meant| meant != typed);
        let word =
            meant.and_then(|meant| words.iter().find(|word| self.text_of(word) == Some(meant)));
        Ok(word.map(|word| {
            Edit {
                words: vec![word.clone()],
                slip: Slip::Misspelt,
                ..Self::unedited(history, step)
            }
            .leaving_out(chunk, chunk, MISSPELT)
        }))
    }

    /// In a grammar with tokens: adds edits for a string that starts at `step` and is malformed, or was meant
    /// to end elsewhere on its line.
    fn add_strings(
        &mut self,
        history: &History,
        step: usize,
        known: &mut Words,
        edits: &mut Vec<Edit>,
    ) -> Work<()> {
        let (cursor, model) = (history.before(step), &self.engine.model);
        let lexeme = self.lexeme(cursor)?;
        let line = rest_of_line(&self.text[lexeme.start..]);
        let Some(quote) = line
            .chars()
            .next()
            .filter(|quote| QUOTES.contains(quote) && self.engine.has_tokens())
        else {
            return Ok(());
        };
        let words = self.words_after(cursor.state, known);
        let is_string = |word: &&Word| matches!(word.spelling, Spelling::Token(token) if !word.is_literal && model.may_start_with(model.tokens[token], quote));
        let Some(word) = words.iter().find(is_string) else {
            return Ok(());
        };
        let is_token = !self.tokens(lexeme).is_empty();
        let mut add = |length: usize, slip, cost| {
            let string = Chunk::of_text(lexeme.start, lexeme.start + length, cursor.position);
            edits.push(
                Edit {
                    words: vec![word.clone()],
                    slip,
                    ..Self::unedited(history, step)
                }
                .leaving_out(string, string, cost),
            );
        };
        let inside = line[1..].split(quote).next().unwrap_or_default();
        if 1 + inside.len() < line.len() && !is_token {
            add(inside.len() + 2, Slip::BadString, BROKEN_STRING);
        }
        // The closing quote most likely belongs after the last word, before punctuation such as `);`.
        let last_word = inside.trim_end_matches(|c| !is_word_part(c)).len();
        let ends = inside
            .char_indices()
            .map(|(at, _)| at)
            .chain([inside.len()]);
        let mut ends: Vec<usize> = ends
            .filter(|&end| {
                !inside[end..].starts_with(is_word_part) && !inside[..end].ends_with([' ', '\\'])
            })
            .collect();
        ends.sort_by_key(|&end| (end < last_word, end.abs_diff(last_word)));
        let cost = if is_token && lexeme.span().len() <= line.len() {
            MISSING_SEPARATOR
        } else {
            BROKEN_STRING + 1
        };
        ends.into_iter()
            .take(FURTHEST_BACK)
            .for_each(|end| add(1 + end, Slip::OpenString, cost));
        Ok(())
    }

    /// Adds the larger edits, which close some open constructs or insert a word or two, and may delete
    /// several chunks.
    fn add_stretches(
        &mut self,
        history: &History,
        step: usize,
        stage: Stage,
        known: &mut Words,
        edits: &mut Vec<Edit>,
    ) -> Work<()> {
        let (cursor, plain) = (history.before(step), Self::unedited(history, step));
        let mut chunks = self.chunks(cursor, MAX_DROPPED)?;
        if stage == Stage::InLine {
            let error = self
                .text
                .floor_char_boundary(self.lexeme(history.cursor)?.start);
            let end_of_line = error + rest_of_line(&self.text[error..]).len();
            chunks.retain(|chunk| chunk.span.start < end_of_line);
        }
        let closing = self.shortest_ending(cursor.state, LONGEST_CLOSING);
        let putting_in = |words: &[Word]| {
            let slip = if !words.is_empty() && words.iter().all(|word| self.is_closer(word)) {
                Slip::Missing
            } else {
                Slip::Unknown
            };
            Edit {
                words: words.to_vec(),
                slip,
                cost: MISSING_SEPARATOR * words.len() as u32,
                ..plain.clone()
            }
        };
        for insertion in (0..=closing.len()).map(|count| putting_in(&closing[..count])) {
            let stretches = (1..).zip(&chunks).map(|(count, &last)| {
                Edit {
                    slip: Slip::Unknown,
                    ..insertion.clone()
                }
                .leaving_out(chunks[0], last, STRAY * count)
            });
            edits.extend(stretches);
            edits.push(insertion);
        }
        if stage != Stage::InLine {
            return Ok(());
        }
        let mut pairs = 0;
        for word in self
            .words_after(cursor.state, known)
            .iter()
            .take(MAX_WORDS_EARLIER)
        {
            let one = Edit {
                words: vec![word.clone()],
                cost: MISSING_STAND_IN
                    + if self.opens_text(cursor, word)? {
                        OPENING_TEXT
                    } else {
                        0
                    },
                ..plain.clone()
            };
            edits.extend(
                (2..)
                    .zip(chunks.iter().skip(1).take(4))
                    .map(|(count, &last)| one.clone().leaving_out(chunks[0], last, STRAY * count)),
            );
            if let Some(after) = self
                .after_edit(history, &one)?
                .filter(|_| step == history.steps.len() && pairs < MAX_PAIRS)
            {
                for second in self
                    .words_after(after.state, known)
                    .iter()
                    .take(MAX_WORDS_EARLIER)
                {
                    edits.push(Edit {
                        words: vec![word.clone(), second.clone()],
                        cost: one.cost + MISSING_STAND_IN,
                        ..plain.clone()
                    });
                    pairs += 1;
                }
            }
        }
        Ok(())
    }

    /// The last resort when no edit helps: delete the rest of the line.
    pub(super) fn dropping_line(&mut self, history: &History) -> Work<Edit> {
        let chunks = self.chunks(history.cursor, MAX_DROPPED)?;
        let end_of_line =
            chunks[0].span.start + rest_of_line(&self.text[chunks[0].span.start..]).len();
        let last = chunks
            .iter()
            .rfind(|chunk| chunk.span.start < end_of_line)
            .unwrap_or(&chunks[0]);
        Ok(Self::unedited(history, history.steps.len()).leaving_out(chunks[0], *last, 0))
    }
}
