//! The text around an error, cut into the pieces that a slip adds, drops or replaces. A piece is a token; or,
//! without tokens, a word, a run of spaces or one other character.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::history::History;
use super::words::{Spelling, Word};
use crate::Span;
use crate::grammar::engine::{Cursor, Lexeme, Position, Session, Work};
use crate::text::words::is_word_part;

pub(super) const QUOTES: [char; 3] = ['"', '\'', '`'];
/// How far along a line an edit looks, in bytes.
const LONGEST_LINE: usize = 400;

/// What the pieces that play the same part have in common: a token's number, or else a character.
pub(super) type Class = u32;
const WORD: Class = 0xF_FFF0;
const NUMBER: Class = 0xF_FFF1;
const NO_TOKEN: Class = 0xF_FFF2;
const EDGE: Class = 0xF_FFF3;

/// What a piece looks like. It says what to expect of the piece until the text has shown its habits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A word whose text the writer chooses.
    Name,
    /// A number, a string or the like.
    Value,
    Keyword,
    Opener,
    Closer,
    BlockOpener,
    BlockCloser,
    Comma,
    Semicolon,
    Dot,
    Operator,
    /// Characters that are not a token.
    Junk,
    /// The start or the end of the text.
    Edge,
}

impl Shape {
    fn of(text: &str, is_literal: bool) -> Self {
        match text {
            _ if !is_literal && text.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                Self::Name
            }
            _ if !is_literal => Self::Value,
            "(" | "[" => Self::Opener,
            ")" | "]" => Self::Closer,
            "{" => Self::BlockOpener,
            "}" => Self::BlockCloser,
            "," => Self::Comma,
            ";" => Self::Semicolon,
            "." => Self::Dot,
            _ if text.ends_with(char::is_alphabetic) => Self::Keyword,
            _ => Self::Operator,
        }
    }

    pub fn is_operand(self) -> bool {
        matches!(self, Self::Name | Self::Value)
    }
}

/// A piece without its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Look {
    pub class: Class,
    pub shape: Shape,
    /// A hash of its text. A placeholder has none.
    pub spelling: Option<u32>,
}

impl Look {
    pub const EDGE: Self = Self {
        class: EDGE,
        shape: Shape::Edge,
        spelling: None,
    };

    fn new(class: Class, text: &str, is_literal: bool) -> Self {
        Self {
            class,
            shape: Shape::of(text, is_literal),
            spelling: Some(spelling_hash(text)),
        }
    }

    fn of_characters(text: &str) -> Self {
        match text.chars().next().unwrap_or_default() {
            c if c.is_ascii_digit() => Self::new(NUMBER, text, false),
            c if is_word_part(c) => Self::new(WORD, text, false),
            c => Self::new(u32::from(c).min(WORD - 1), text, true),
        }
    }
}

pub(super) fn spelling_hash(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub span: Span,
    pub look: Look,
    pub after: Position,
}

/// The length of the word or of the run of spaces that a text starts with, or else of its first character.
pub(super) fn piece_length(text: &str) -> usize {
    let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    run(is_word_part)
        .max(run(|c| c == ' ' || c == '\t'))
        .max(text.ceil_char_boundary(1))
}

/// The line that holds `offset`, as far as it is near.
pub(crate) fn line_at(text: &str, offset: usize) -> Span {
    let offset = text.floor_char_boundary(offset);
    let first = text.ceil_char_boundary(offset.saturating_sub(LONGEST_LINE));
    let last = text.floor_char_boundary(offset + LONGEST_LINE);
    Span::new(
        text[first..offset]
            .rfind(['\n', '\r'])
            .map_or(first, |at| first + at + 1),
        text[offset..last]
            .find(['\n', '\r'])
            .map_or(last, |at| offset + at),
    )
}

/// The pieces of a stretch of text, in a grammar without tokens.
fn pieces_of_characters(text: &str, span: Span) -> impl Iterator<Item = Piece> {
    let piece = move |start: usize| {
        let own = Span::new(start, start + piece_length(&text[start..span.end]));
        (start < span.end).then(|| Piece {
            span: own,
            look: Look::of_characters(&text[own.range()]),
            after: Position::at(own.end),
        })
    };
    std::iter::successors(piece(span.start), move |earlier| piece(earlier.span.end))
}

impl Session<'_> {
    pub(super) fn is_blank(&self, piece: &Piece) -> bool {
        self.text[piece.span.range()].trim_start().is_empty()
    }

    pub(super) fn piece_of(&self, lexeme: Lexeme) -> Piece {
        let text = &self.text[lexeme.span().range()];
        let tokens = self.tokens(lexeme);
        let literal = tokens
            .iter()
            .find(|&&token| self.engine.model.spelling(token as usize).is_some());
        let look = match literal.or(tokens.first()) {
            Some(&token) => Look::new(token, text, literal.is_some()),
            None => Look {
                shape: Shape::Junk,
                ..Look::new(NO_TOKEN, text, true)
            },
        };
        Piece {
            span: lexeme.span(),
            look,
            after: lexeme.after(),
        }
    }

    /// The pieces that a word would be, without any white space.
    pub(super) fn looks_of(&self, word: &Word) -> impl Iterator<Item = Look> {
        let model = &self.engine.model;
        let token = match word.spelling {
            Spelling::Token(token) => Some(match model.spelling(token) {
                Some(text) => Look::new(token as Class, text, true),
                None => Look {
                    class: token as Class,
                    shape: word.shape_of_placeholder,
                    spelling: None,
                },
            }),
            _ => None,
        };
        let text = match &word.spelling {
            Spelling::Text(text) => &**text,
            _ => "",
        };
        let characters = pieces_of_characters(text, Span::new(0, text.len()))
            .filter(move |piece| !text[piece.span.range()].trim().is_empty())
            .map(|piece| Look {
                spelling: piece.look.spelling.filter(|_| word.is_literal),
                ..piece.look
            });
        token.into_iter().chain(characters)
    }

    /// The first pieces from a cursor on. Characters that are not a token make one piece with their neighbours,
    /// as in `&&`.
    pub(super) fn pieces_from(&mut self, mut cursor: Cursor, most: usize) -> Work<Vec<Piece>> {
        let text = self.text;
        if !self.has_tokens() {
            let rest = Span::new(text.floor_char_boundary(cursor.offset()), text.len());
            return Ok(pieces_of_characters(text, rest).take(most).collect());
        }
        let mut pieces = Vec::new();
        while pieces.len() < most
            && let lexeme = self.lexeme(cursor)?
            && !lexeme.is_end()
        {
            let mut piece = self.piece_of(lexeme);
            if piece.look.shape == Shape::Junk && !self.is_blank(&piece) {
                piece.span.end = self.end_of_junk(lexeme)?;
                piece.after.offset = piece.span.end;
            }
            cursor.position = piece.after;
            pieces.push(piece);
        }
        Ok(pieces)
    }

    /// Where the word or the operator ends that starts with a character which is not a token.
    pub fn end_of_junk(&mut self, mut junk: Lexeme) -> Work<usize> {
        const LONGEST_OPERATOR: usize = 3;
        let rest = &self.text[junk.start..];
        if rest.starts_with(is_word_part) {
            return Ok(junk.end.max(junk.start + piece_length(rest)));
        }
        let is_sign = |c: char| c.is_ascii_punctuation() && !QUOTES.contains(&c);
        for _ in 1..LONGEST_OPERATOR {
            let next = self.lexeme_at(junk.after())?;
            if next.symbol != junk.symbol
                || next.start != junk.end
                || !rest.starts_with(is_sign)
                || !self.text[next.start..].starts_with(is_sign)
            {
                break;
            }
            junk = next;
        }
        Ok(junk.end)
    }

    /// The last pieces before the history's cursor, in the order of the text.
    pub(super) fn pieces_before(&self, history: &History, most: usize) -> Vec<Piece> {
        const BYTES_IN_A_PIECE: usize = 4;
        let Some(tokens) = &history.tokens else {
            let end = self.text.floor_char_boundary(history.cursor.offset());
            let start = self
                .text
                .floor_char_boundary(end.saturating_sub(most * BYTES_IN_A_PIECE));
            return pieces_of_characters(self.text, Span::new(start, end)).collect();
        };
        let last =
            (tokens.len().saturating_sub(most)..tokens.len()).filter_map(|index| tokens.get(index));
        last.map(|lexeme| self.piece_of(lexeme)).collect()
    }
}
