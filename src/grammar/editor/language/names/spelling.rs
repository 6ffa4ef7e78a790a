//! From the text of a node to names: without skipped text and quotes, and cut at separators.

use std::borrow::Cow;

use super::declaration::Names;
use crate::Span;
use crate::grammar::engine::{TokenList, Tokens};
use crate::text::words::is_word_part;

impl Names {
    /// What all spellings of one name have in common.
    pub(super) fn key<'t>(&self, spelling: &'t str) -> Cow<'t, str> {
        let plain = match self.unquoted(spelling) {
            Some((inside, close)) => unescaped(&spelling[inside.range()], close).into(),
            None => Cow::from(spelling),
        };
        if self.ignores_case {
            plain.to_lowercase().into()
        } else {
            plain
        }
    }

    /// The part of a spelling between its quotes, and the closing one.
    pub(super) fn unquoted(&self, spelling: &str) -> Option<(Span, &str)> {
        self.quotes.iter().find_map(|(open, close)| {
            let inside = spelling.strip_prefix(open)?.strip_suffix(close)?;
            Some((
                Span::new(open.len(), open.len() + inside.len()),
                close.as_str(),
            ))
        })
    }
}

fn unescaped(inside: &str, close: &str) -> String {
    let single = inside.replace(&close.repeat(2), close);
    let mut characters = single.chars();
    std::iter::from_fn(|| {
        characters.next().map(|c| {
            if c == '\\' {
                characters.next().unwrap_or(c)
            } else {
                c
            }
        })
    })
    .collect()
}

/// A text with its tokens, if the grammar has any.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub text: &'a str,
    tokens: Option<&'a TokenList>,
    separators: &'a [String],
}

/// A qualified name.
pub(super) struct Path {
    /// How many separators stand before its first part.
    pub leading: usize,
    pub parts: Vec<Span>,
}

impl<'a> Spelling<'a> {
    pub fn new(text: &'a str, tokens: &'a Tokens, separators: &'a [String]) -> Self {
        let tokens = match tokens {
            Tokens::List(list) => Some(list),
            Tokens::Bytes(_) => None,
        };
        Self {
            text,
            tokens,
            separators,
        }
    }

    /// What a span has of each token. Without tokens, it is all one.
    pub fn pieces(self, span: Span) -> impl Iterator<Item = Span> {
        let tokens = self.tokens.into_iter().flat_map(move |list| {
            (list.count_until(span.start)..).map_while(|index| list.get(index))
        });
        (tokens.take_while(move |token| token.start < span.end))
            .map(move |token| Span::new(token.start.max(span.start), token.end.min(span.end)))
            .chain(self.tokens.is_none().then_some(span))
            .filter(|piece| !piece.is_empty())
    }

    /// The text of a span without what is skipped, but for one space between two words.
    pub fn joined(self, span: Span) -> Cow<'a, str> {
        let whole = &self.text[span.range()];
        if whole.chars().all(is_word_part) {
            return whole.into();
        }
        let mut joined = String::new();
        for piece in self.pieces(span).map(|piece| &self.text[piece.range()]) {
            if joined.ends_with(is_word_part) && piece.starts_with(is_word_part) {
                joined.push(' ');
            }
            joined += piece;
        }
        joined.into()
    }

    fn separator_at(self, rest: &str) -> Option<usize> {
        self.separators
            .iter()
            .find(|&separator| rest.starts_with(separator))
            .map(String::len)
    }

    /// Cuts a span at each separator, also within a token, unless that `is_quoted`.
    pub fn path(self, span: Span, is_quoted: impl Fn(&str) -> bool) -> Path {
        if !self
            .separators
            .iter()
            .any(|separator| self.text[span.range()].contains(separator))
        {
            return Path {
                leading: 0,
                parts: vec![span],
            };
        }
        let mut path = Path {
            leading: 0,
            parts: Vec::new(),
        };
        let mut is_cut = true;
        for piece in self.pieces(span) {
            let is_whole = is_quoted(&self.text[piece.range()]);
            let mut at = piece.start;
            while let Some(next) = self.text[at..piece.end].chars().next() {
                if let Some(length) = self
                    .separator_at(&self.text[at..piece.end])
                    .filter(|_| !is_whole)
                {
                    path.leading += usize::from(path.parts.is_empty());
                    is_cut = true;
                    at += length;
                    continue;
                }
                let character = Span::new(at, at + next.len_utf8());
                match path.parts.last_mut().filter(|_| !is_cut) {
                    Some(part) => part.end = character.end,
                    None => path.parts.push(character),
                }
                is_cut = false;
                at = character.end;
            }
        }
        path
    }

    pub fn is_before_separator(self, offset: usize) -> bool {
        let next = self
            .tokens
            .and_then(|list| list.get(list.count_until(offset)))
            .map_or(offset, |token| token.start.max(offset));
        self.separator_at(&self.text[next..]).is_some()
    }

    /// If a separator stands right before `offset`: its start, and the end of the token before it.
    pub fn separator_before(self, offset: usize) -> Option<(usize, usize)> {
        self.separators.first()?;
        let Some(list) = self.tokens else {
            let before = self
                .separators
                .iter()
                .find_map(|separator| self.text[..offset].strip_suffix(separator))?;
            return Some((before.len(), before.len()));
        };
        let index = list.count_until(offset).checked_sub(1)?;
        let token = list.get(index)?.span();
        (self
            .separators
            .iter()
            .any(|separator| *separator == self.text[token.range()]))
        .then(|| (token.start, list.position_before(index).offset))
    }
}
