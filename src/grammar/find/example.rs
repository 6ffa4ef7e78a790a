//! The text of a pattern, ready to be held against tokens.
//!
//! It is never split into tokens itself: where it starts, and so which lexer mode applies, is not known. Each
//! token of the searched text says how much of the example it takes.

use super::holes::{Hole, Part};
use super::layout::layout_tokens;
use crate::grammar::Grammar;
use crate::grammar::engine::Position;
use crate::grammar::structure::LayoutToken;
use crate::text::words::is_word_part;
use crate::{Span, Spanned};

/// It holds the place of a [`Mark`] in the text.
const PLACEHOLDER: char = '\0';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// With the index of its name.
    One(Option<usize>),
    Many(Option<usize>),
    Layout(LayoutToken),
}

#[derive(Debug, Default)]
pub(super) struct Example {
    /// Without its escapes, and without white space at either end.
    pub text: String,
    /// The names of the holes, each once.
    pub names: Vec<String>,
    pub repeats_a_name: bool,
    /// The next three are indexed by the bytes of `text`.
    marks: Vec<Option<Mark>>,
    /// The end of the white space or the comment that starts here, or else the offset itself.
    skips: Vec<usize>,
    /// Where it was written.
    origins: Vec<Span>,
}

impl Example {
    pub fn new(grammar: &Grammar, written: &str, parts: &[Spanned<Part<'_>>]) -> Self {
        let layout = match grammar.model.indentation {
            Some(_) => layout_tokens(written, skipper(grammar, written)),
            None => Vec::new(),
        };
        let mut layout = layout.into_iter().peekable();
        let mut example = Self::default();
        let content = written.len() - written.trim_start().len()..written.trim_end().len();
        for part in parts
            .iter()
            .filter(|part| content.contains(&part.span.start))
        {
            while let Some((offset, token)) =
                layout.next_if(|&(offset, _)| offset <= part.span.start)
            {
                example.push(PLACEHOLDER, Some(Mark::Layout(token)), Span::at(offset));
            }
            let mark = match part.node {
                Part::Character(c) => {
                    example.push(c, None, part.span);
                    continue;
                }
                Part::Hole(Hole {
                    name,
                    is_many: false,
                }) => Mark::One(name.map(|name| example.number(name))),
                Part::Hole(Hole {
                    name,
                    is_many: true,
                }) => Mark::Many(name.map(|name| example.number(name))),
                Part::Formula(_) => Mark::Many(None),
            };
            example.push(PLACEHOLDER, Some(mark), part.span);
        }
        example.skips = skips(grammar, &example.text);
        example
    }

    fn push(&mut self, c: char, mark: Option<Mark>, origin: Span) {
        self.text.push(c);
        self.marks.resize(self.text.len(), mark);
        self.origins.resize(self.text.len(), origin);
    }

    fn number(&mut self, name: &str) -> usize {
        let known = self.names.iter().position(|own| own == name);
        self.repeats_a_name |= known.is_some();
        known.unwrap_or_else(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    pub fn mark(&self, offset: usize) -> Option<Mark> {
        *self.marks.get(offset)?
    }

    /// `offset`, and the end of each piece of skipped text that follows there.
    pub fn starts_from(&self, offset: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(offset), |&at| {
            self.skips.get(at).copied().filter(|&end| end > at)
        })
    }

    /// Where the word or the character at `offset` was written, or else the end of the last one.
    pub fn origin(&self, offset: usize) -> Span {
        let Some(&first) = self.origins.get(offset) else {
            return Span::at(self.origins.last().map_or(0, |last| last.end));
        };
        let rest = &self.text[offset..];
        let word = rest.len() - rest.trim_start_matches(is_word_part).len();
        first.to(self.origins[offset + word.saturating_sub(1)])
    }

    /// Whether a cut at `offset` parts a word.
    pub fn is_within_word(&self, offset: usize) -> bool {
        self.text[..offset].ends_with(is_word_part) && self.text[offset..].starts_with(is_word_part)
    }

    /// The words that stand in no comment.
    pub fn words(&self) -> Vec<&str> {
        let mut words = Vec::new();
        let mut offset = 0;
        let mut comment_end = 0;
        for piece in self.text.split_inclusive(|c| !is_word_part(c)) {
            let end = offset + piece.len();
            let word = piece.trim_end_matches(|c| !is_word_part(c));
            let end_of_skips = |until: usize| {
                self.skips[offset..until]
                    .iter()
                    .enumerate()
                    .filter(|&(index, &end)| end > offset + index)
                    .map(|(_, &end)| end)
                    .max()
            };
            if !word.is_empty()
                && comment_end <= offset
                && end_of_skips(offset + word.len()).is_none()
            {
                words.push(word);
            }
            comment_end = comment_end.max(end_of_skips(end).unwrap_or(0));
            offset = end;
        }
        words
    }
}

/// A function from an offset to the end of the skipped text that starts there.
fn skipper<'a>(grammar: &'a Grammar, text: &'a str) -> impl FnMut(usize) -> Option<usize> {
    let mut session = grammar.usual_engine().session(text, grammar.limits);
    move |offset| {
        let after = session.skip_once(Position::at(offset)).ok()??;
        Some(after.offset).filter(|&end| end > offset)
    }
}

fn skips(grammar: &Grammar, text: &str) -> Vec<usize> {
    let mut skip = skipper(grammar, text);
    let mut skips: Vec<_> = (0..text.len()).collect();
    for (offset, c) in text.char_indices() {
        skips[offset] = if c.is_whitespace() {
            offset + c.len_utf8()
        } else {
            skip(offset).unwrap_or(offset)
        };
    }
    skips
}
