//! An edit that a repair may make, and those that put in, take out or replace a single piece.

use super::Slip;
use super::costs::{self, Cost};
use super::habits::Spacing;
use super::history::History;
use super::pieces::{Look, Piece, QUOTES, Shape, piece_length};
use super::scene::Scene;
use super::words::{Neighbours, Word};
use crate::Span;
use crate::grammar::engine::session::Reads;
use crate::grammar::engine::{Cursor, Position, Session, Work};
use crate::text::nearest::nearest;
use crate::text::words::is_word_part;

const MAX_WORDS_AT_ERROR: usize = 150;
pub(super) const MAX_WORDS_EARLIER: usize = 40;
/// Without one of these, a text says the opposite.
const NEGATIONS: [&str; 5] = ["not", "!", "unless", "never", "without"];
const NEGATING_PREFIXES: [&str; 5] = ["dis", "un", "non", "no", "not"];

#[derive(Clone, Debug)]
pub(super) struct Edit {
    /// The step of the history that it starts at.
    pub step: usize,
    pub words: Vec<Word>,
    pub removed: Span,
    /// Where parsing resumes, if the edit deletes text.
    pub resume: Option<Position>,
    pub slip: Slip,
    /// Until the edit is [priced](Session::price), this is the least that it can cost.
    pub cost: Cost,
    pub writing: Writing,
}

/// How an edit is made in the text, if it is offered as a fix.
#[derive(Clone, Debug)]
pub(super) enum Writing {
    /// It would lose or make up too much, and serves only to go on.
    NotOffered,
    /// Its words, with white space that is not chosen yet.
    Unspaced,
    Words(Spacing),
    /// A change to the characters, which the lexer has turned into the edit's words.
    Text(Span, String),
}

impl Edit {
    /// The edit that does nothing.
    pub fn at(history: &History, step: usize) -> Self {
        Self {
            step,
            words: Vec::new(),
            removed: Span::at(history.before(step).offset()),
            resume: None,
            slip: Slip::Unknown,
            cost: 0,
            writing: Writing::Unspaced,
        }
    }

    pub fn leaving_out(self, first: Piece, last: Piece) -> Self {
        Self {
            removed: first.span.to(last.span),
            resume: Some(last.after),
            ..self
        }
    }

    pub fn unless_harmless(self, is_harmless: bool) -> Self {
        match is_harmless {
            true => self,
            false => Self {
                writing: Writing::NotOffered,
                cost: self.cost + costs::HARMFUL,
                ..self
            },
        }
    }

    pub fn is_retyped(&self) -> bool {
        matches!(self.writing, Writing::Text(..))
    }

    pub fn is_offered(&self) -> bool {
        !matches!(self.writing, Writing::NotOffered)
    }
}

impl Piece {
    /// Its first bytes, as a piece of their own.
    fn start(self, length: usize, before: Cursor) -> Self {
        let span = Span::new(self.span.start, self.span.start + length);
        Self {
            span,
            after: Position {
                offset: span.end,
                ..before.position
            },
            ..self
        }
    }
}

/// Whether the text at `span` stands right before it or after it too, as a whole word.
pub(super) fn is_doubled(text: &str, span: Span) -> bool {
    let own = &text[span.range()];
    let is_word = own.starts_with(is_word_part) || own.ends_with(is_word_part);
    let before = text[..span.start].trim_end_matches(' ').strip_suffix(own);
    let after = text[span.end..].trim_start_matches(' ').strip_prefix(own);
    !own.trim().is_empty()
        && (before.is_some_and(|rest| !is_word || !rest.ends_with(is_word_part))
            || after.is_some_and(|rest| !is_word || !rest.starts_with(is_word_part)))
}

pub(super) fn is_negation(text: &str) -> bool {
    NEGATIONS
        .iter()
        .any(|negation| negation.eq_ignore_ascii_case(text))
}

/// Whether a word is another with a prefix that makes it the opposite, as `disallow` is.
fn is_opposite(typed: &str, meant: &str) -> bool {
    let prefix = typed
        .strip_suffix(meant)
        .map(|prefix| prefix.trim_end_matches(['_', '-']));
    prefix.is_some_and(|prefix| NEGATING_PREFIXES.contains(&prefix))
}

/// Whether a mark is part of a number or an operator that the language lacks, as in `-1`, `1.5` and `*=`. Without
/// it the text would compute something else.
fn is_part_of_value(text: &str, span: Span) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let after = &text[span.end..];
    match &text[span.range()] {
        "-" if after.starts_with(is_digit) => true,
        "." => after.starts_with(is_digit) && text[..span.start].ends_with(is_digit),
        "+" | "-" | "*" | "/" | "%" | "|" | "&" | "^" | ".." => after.starts_with('='),
        _ => false,
    }
}

fn is_string(text: &str) -> bool {
    text.len() > 2 && text.ends_with(QUOTES)
}

/// Whether one mark is easily typed for another, as `=` is for `==`, or `]` for `)`.
fn is_near_miss(typed: &str, meant: &str) -> bool {
    const ALIKE: [&str; 6] = ["([{", ")]}", ";:", ":=", ",.", "\"'"];
    let is_part = |part: &str, whole: &str| whole.len() == part.len() + 1 && whole.contains(part);
    let are_alike = |marks: &&str| {
        typed.len() == 1 && meant.len() == 1 && marks.contains(typed) && marks.contains(meant)
    };
    !typed.is_empty()
        && !meant.starts_with(is_word_part)
        && (is_part(typed, meant)
            || is_part(meant, typed)
            || typed.chars().rev().eq(meant.chars())
            || ALIKE.iter().any(are_alike))
}

impl Session<'_> {
    pub(super) fn single_edits(&mut self, scene: &Scene<'_>, history: &History) -> Work<Vec<Edit>> {
        let mut edits = Vec::new();
        for (distance, &step) in scene.starts.iter().enumerate() {
            let cursor = history.before(step);
            let unedited = Edit {
                cost: costs::DISTANCE * distance as Cost,
                ..Edit::at(history, step)
            };
            let closer = self.closing_word(cursor);
            let all = self.words_after(cursor.state);
            let most = if distance == 0 {
                MAX_WORDS_AT_ERROR
            } else {
                MAX_WORDS_EARLIER
            };
            let is_likely = |(place, word): &(usize, &Word)| {
                *place < most
                    || Some(&word.spelling) == closer.as_ref()
                    || self.looks_of(word).any(|look| {
                        look.spelling
                            .is_some_and(|own| scene.habits.occurrences(own) > 0)
                    })
            };
            let words: Vec<&Word> = all
                .iter()
                .enumerate()
                .filter(is_likely)
                .map(|(_, word)| word)
                .collect();
            let opening = scene.habits.opening(unedited.removed);
            let neighbours = self.neighbours(cursor)?;
            for &word in words.iter().filter(|word| neighbours.allow(word)) {
                let spelt = self.text_of(word);
                let is_closer = Some(&word.spelling) == closer.as_ref()
                    || matches!(spelt, Some("," | ";" | ")" | "]" | "}"));
                let cost = match spelt {
                    Some("\r" | "\r\n") if self.text[cursor.offset()..].starts_with('\n') => {
                        costs::FORESEEN
                    }
                    _ if self.is_blank_word(word) => costs::BLANK_LEFT_OUT,
                    // However rare the closer is elsewhere, a text that stops short has to get it.
                    _ if distance == 0
                        && scene.unexpected.is_end()
                        && Some(&word.spelling) == closer.as_ref() =>
                    {
                        costs::LEFT_OUT
                    }
                    _ => {
                        costs::LEFT_OUT + scene.habits.filling(opening, self.looks_of(word))
                            - if word.is_literal {
                                scene.habits.ignorance()
                            } else {
                                0
                            }
                    }
                };
                // After a backslash, a quote would be an escape and would close nothing.
                let is_escape = self.text[..cursor.offset()].ends_with('\\') && spelt != Some("\\");
                let splits_number = self.has_tokens()
                    && self.text[..cursor.offset()].ends_with(|c: char| c.is_ascii_digit())
                    && self.text[cursor.offset()..].starts_with(|c: char| c.is_ascii_digit());
                edits.push(
                    Edit {
                        words: vec![word.clone()],
                        slip: if is_closer && !is_escape {
                            Slip::Missing
                        } else {
                            Slip::Unknown
                        },
                        cost: unedited.cost
                            + cost
                            + scene.pairing(unedited.removed, spelt.unwrap_or_default())
                            + if is_escape { costs::UNPAIRED } else { 0 },
                        ..unedited.clone()
                    }
                    .unless_harmless(!splits_number),
                );
            }
            // The quotes of tokens are mended as characters.
            let is_lone_quote = |piece: &Piece| {
                piece.look.shape == Shape::Junk
                    && scene.text[piece.span.range()].starts_with(QUOTES)
            };
            if let Some(piece) = self
                .pieces_from(cursor, 1)?
                .pop()
                .filter(|piece| !is_lone_quote(piece))
            {
                self.add_removals(scene, &unedited, piece, cursor, &mut edits);
                let neighbours = self.neighbours(Cursor {
                    position: piece.after,
                    ..history
                        .steps
                        .get(step + 1)
                        .map_or(history.cursor, |next| next.before)
                })?;
                edits.extend(self.partings(&unedited, piece, cursor, &words));
                self.add_replacements(scene, &unedited, piece, &words, &neighbours, &mut edits);
                edits.extend(self.misspelling(scene, &unedited, piece, cursor, &all, &neighbours));
            }
        }
        Ok(edits)
    }

    pub(super) fn add_removals(
        &self,
        scene: &Scene<'_>,
        unedited: &Edit,
        piece: Piece,
        cursor: Cursor,
        edits: &mut Vec<Edit>,
    ) {
        let own = &self.text[piece.span.range()];
        let is_quote = own.len() == 1 && own.starts_with(QUOTES);
        let is_spaced = self.text[piece.span.end..]
            .strip_prefix(' ')
            .is_some_and(|rest| rest.starts_with(own))
            || self.text[..piece.span.start]
                .strip_suffix(' ')
                .is_some_and(|rest| rest.ends_with(own));
        let is_doubled = is_doubled(self.text, piece.span) && (is_spaced || !is_quote);
        let is_accepted = piece.span.end <= scene.unexpected.start;
        let reluctance = match piece.look.shape {
            // At the end of the text, the writer is probably still typing.
            _ if scene.unexpected.is_end() => 3 * costs::MEANT,
            Shape::Value => 2 * costs::MEANT,
            // Far more closers are forgotten than openers typed by accident.
            Shape::Opener if is_accepted => 2 * costs::MEANT,
            Shape::Operator | Shape::Keyword if is_accepted => costs::MEANT,
            _ => 0,
        };
        let cost = match own {
            "\r" => costs::FORESEEN,
            _ if self.is_blank(&piece) => costs::STRAY_BLANK,
            _ => {
                let slip = match piece.look.shape {
                    // Between two commas, an item may as well be missing.
                    Shape::Comma if is_doubled => costs::DOUBLED + costs::MEANT,
                    _ if is_doubled => costs::DOUBLED,
                    _ => costs::STRAY + scene.habits.rarity(piece.look) + reluctance,
                };
                let change = scene
                    .habits
                    .filling(scene.habits.opening(piece.span), [].into_iter());
                let least = if scene.unexpected.is_end() && !is_doubled {
                    reluctance
                } else {
                    Cost::MIN
                };
                (slip + change + scene.pairing(piece.span, "")).max(least)
            }
        };
        let removal = Edit {
            slip: if is_doubled && is_spaced {
                Slip::Doubled
            } else {
                Slip::Unknown
            },
            cost: unedited.cost + cost,
            ..unedited.clone()
        }
        .unless_harmless(
            is_doubled
                || !(is_negation(own) || is_string(own) || is_part_of_value(self.text, piece.span)),
        );
        if !self.has_tokens() {
            // Where spaces count, a stray word has often brought one along.
            if !self.is_blank(&piece) && self.text[piece.span.end..].starts_with(' ') {
                edits.push(
                    removal
                        .clone()
                        .leaving_out(piece, piece.start(own.len() + 1, cursor)),
                );
            }
            let first = piece.start(own.ceil_char_boundary(1), cursor);
            if first.span != piece.span {
                let cost = removal.cost + costs::STRAY;
                let is_inside_word =
                    self.text[..piece.span.start].ends_with(is_word_part) || self.is_blank(&piece);
                edits.push(
                    Edit {
                        cost,
                        ..unedited.clone()
                    }
                    .leaving_out(first, first)
                    .unless_harmless(is_inside_word),
                );
            }
        }
        edits.push(removal.leaving_out(piece, piece));
    }

    /// The edits that take only the start of a token, where the longest match has joined two marks.
    fn partings(
        &self,
        unedited: &Edit,
        piece: Piece,
        cursor: Cursor,
        words: &[&Word],
    ) -> Vec<Edit> {
        let own = &self.text[piece.span.range()];
        let parting = |&word: &&Word| {
            let spelt = self.text_of(word).filter(|&spelt| {
                spelt != own
                    && own.starts_with(spelt)
                    && !spelt.is_empty()
                    && !spelt.ends_with(is_word_part)
            })?;
            let start = piece.start(spelt.len(), cursor);
            Some(
                Edit {
                    words: vec![word.clone()],
                    slip: Slip::Glued,
                    cost: costs::GLUED,
                    ..unedited.clone()
                }
                .leaving_out(start, start),
            )
        };
        match self.has_tokens() && own.len() > 1 && !own.starts_with(is_word_part) {
            true => words.iter().filter_map(parting).collect(),
            false => Vec::new(),
        }
    }

    fn add_replacements(
        &self,
        scene: &Scene<'_>,
        unedited: &Edit,
        piece: Piece,
        words: &[&Word],
        neighbours: &Neighbours,
        edits: &mut Vec<Edit>,
    ) {
        let own = &self.text[piece.span.range()];
        let opening = scene.habits.opening(piece.span);
        let rarity = scene.habits.rarity(piece.look);
        // An operator that the parser has accepted says what the writer meant to compute.
        let is_meant = matches!(piece.look.shape, Shape::Operator | Shape::Keyword)
            && piece.span.end <= scene.unexpected.start;
        for &word in words.iter().filter(|word| neighbours.allow(word)) {
            let spelt = self.text_of(word).unwrap_or_default();
            if spelt == own {
                continue;
            }
            let replacement = Edit {
                words: vec![word.clone()],
                ..unedited.clone()
            };
            let is_near_miss = is_near_miss(own, spelt);
            let slip = match piece.look.shape {
                _ if is_near_miss && spelt == own.repeat(2) => costs::NEAR_MISS / 2,
                _ if is_near_miss => costs::NEAR_MISS,
                Shape::Value => costs::REPLACED + rarity + costs::MEANT,
                Shape::Junk if own.starts_with(is_word_part) => {
                    costs::REPLACED + rarity + costs::MEANT
                }
                _ => costs::REPLACED + rarity,
            };
            let cost = match self.is_blank(&piece) || self.is_blank_word(word) {
                true => costs::STRAY_BLANK + costs::BLANK_LEFT_OUT + costs::STRAY,
                false => slip + scene.habits.filling(opening, self.looks_of(word)),
            };
            let computes = self
                .looks_of(word)
                .any(|look| matches!(look.shape, Shape::Operator | Shape::Keyword));
            let reluctance = if scene.unexpected.is_end() {
                2 * costs::MEANT
            } else {
                0
            };
            let cost = unedited.cost + cost + reluctance + scene.pairing(piece.span, spelt);
            let changes_meaning = is_negation(own)
                || is_string(own)
                || is_opposite(own, spelt)
                || is_part_of_value(self.text, piece.span);
            let is_harmless = !changes_meaning && (is_near_miss || !(is_meant && computes));
            edits.push(
                Edit {
                    cost,
                    ..replacement
                }
                .leaving_out(piece, piece)
                .unless_harmless(is_harmless),
            );
        }
    }

    /// The edit that replaces a word with an expected keyword of similar spelling, if there is one.
    fn misspelling(
        &self,
        scene: &Scene<'_>,
        unedited: &Edit,
        piece: Piece,
        cursor: Cursor,
        words: &[Word],
        neighbours: &Neighbours,
    ) -> Option<Edit> {
        let (before, rest) = self.text.split_at(piece.span.start);
        // In a language without names, a misspelt keyword is not a token, so the lexer yields only its start.
        let length = piece.span.len().max(piece_length(rest));
        // A two-letter word is close to many keywords, so it is considered only at the error itself.
        let shortest = if piece.span.end > scene.unexpected.start {
            2
        } else {
            3
        };
        if self.is_blank(&piece)
            || length < shortest
            || !rest.starts_with(char::is_alphabetic)
            || before.ends_with(is_word_part)
        {
            return None;
        }
        let whole = if length > piece.span.len() {
            piece.start(length, cursor)
        } else {
            piece
        };
        let keywords = words
            .iter()
            .filter(|word| whole.span != piece.span || neighbours.allow(word))
            .filter_map(|word| self.text_of(word))
            .filter(|spelt| spelt.chars().all(is_word_part));
        let meant = nearest(&rest[..length], keywords)
            .filter(|&meant| meant != &rest[..length] && !is_opposite(&rest[..length], meant))?;
        let word = words
            .iter()
            .find(|word| self.text_of(word) == Some(meant))?;
        let change = scene
            .habits
            .filling(scene.habits.opening(whole.span), self.looks_of(word));
        // A word that is written elsewhere too is less likely a typo.
        let is_known = piece
            .look
            .spelling
            .is_some_and(|own| scene.habits.occurrences(own) > 1);
        let cost = change
            + if is_known {
                costs::NEAR_MISS
            } else if length < 4 {
                costs::MISSPELT / 2
            } else {
                costs::MISSPELT
            };
        Some(
            Edit {
                words: vec![word.clone()],
                slip: Slip::Misspelt,
                cost,
                ..unedited.clone()
            }
            .leaving_out(whole, whole),
        )
    }

    /// Adds the costs that take long to work out, and chooses the white space.
    pub(super) fn price(
        &mut self,
        scene: &Scene<'_>,
        history: &History,
        edit: &mut Edit,
    ) -> Work<()> {
        let cursor = history.before(edit.step);
        if let [word] = &edit.words[..]
            && edit.slip == Slip::Unknown
            && self.opens_text(cursor, word)?
            && !scene.is_prose_at(cursor.offset())
        {
            edit.cost += costs::OPENS_TEXT;
            edit.writing = Writing::NotOffered;
        }
        if !matches!(edit.writing, Writing::Unspaced | Writing::NotOffered) {
            return Ok(());
        }
        let looks: Vec<Look> = edit
            .words
            .iter()
            .flat_map(|word| self.looks_of(word))
            .collect();
        let mut spacing = Spacing::exactly(edit.removed);
        let is_about_blanks = edit.words.iter().any(|word| self.is_blank_word(word))
            || (edit.words.is_empty() && self.text[edit.removed.range()].trim().is_empty());
        if !is_about_blanks {
            let next = self.lexeme(cursor)?;
            let end = if next.is_end() {
                cursor.offset()
            } else {
                next.start
            };
            let room =
                (self.has_tokens() && !self.has_modes()).then_some(Span::new(cursor.offset(), end));
            let ends = looks
                .first()
                .zip(looks.last())
                .map(|(&first, &last)| [first, last]);
            let cost;
            (cost, spacing) = scene.habits.spacing(edit.removed, ends, room);
            edit.cost += cost;
        }
        if edit.is_offered() {
            edit.writing = Writing::Words(spacing);
        }
        Ok(())
    }

    /// In a grammar without tokens: whether the word opens something like a comment. The test is that some
    /// arbitrary characters are accepted after the word, but not without it.
    fn opens_text(&mut self, cursor: Cursor, word: &Word) -> Work<bool> {
        const NOISE: &str = "x ;)";
        let Reads::Characters(alphabet) = &self.engine.reads else {
            return Ok(false);
        };
        // Quotes are judged by whether they have a partner.
        if self
            .text_of(word)
            .is_some_and(|text| text.len() == 1 && text.starts_with(QUOTES))
        {
            return Ok(false);
        }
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
}
