//! Fixed text: symbols and keywords.

use nom::{Input as _, OutputMode, PResult, Parser};

use super::input::{Input, Layout, Mismatch, Parsed, between, mismatch, spaced};
use crate::Span;
pub(super) use crate::text::words::is_word_part;

/// A production that reads fixed text, and gives its span.
///
/// Because a token knows its text, brackets and lists can quote it in a message and insert it in a
/// fix. Where a function takes `impl Into<Token>`, a plain `"("` means `symbol("(")`. A token skips
/// no white space unless you call [`Token::after`].
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub(super) text: &'static str,
    is_word: bool,
    ignores_case: bool,
    pub(super) layout: Option<Layout>,
}

/// A token that matches `text`, whatever follows it. For a word, use [`keyword`].
pub const fn symbol(text: &'static str) -> Token {
    Token {
        text,
        is_word: false,
        ignores_case: false,
        layout: None,
    }
}

/// A token that matches `word` unless a letter, digit or `_` follows. So `keyword("let")` does not
/// match the start of `letter`.
pub const fn keyword(word: &'static str) -> Token {
    Token {
        is_word: true,
        ..symbol(word)
    }
}

/// The word that `text` starts with, which may be empty.
pub(super) fn word_at(text: &str) -> &str {
    &text[..text.find(|c| !is_word_part(c)).unwrap_or(text.len())]
}

impl Token {
    /// Makes the token skip `layout` first. The span that it returns excludes the layout.
    #[must_use]
    pub const fn after(self, layout: Layout) -> Self {
        Self {
            layout: Some(layout),
            ..self
        }
    }

    /// Lets its ASCII letters be written in either case. Messages and fixes spell it as it was given.
    #[must_use]
    pub const fn ignoring_case(self) -> Self {
        Self {
            ignores_case: true,
            ..self
        }
    }

    /// What follows its text, if `text` starts with that.
    #[inline]
    pub(super) fn stripped(self, text: &str) -> Option<&str> {
        if !self.ignores_case {
            return text.strip_prefix(self.text);
        }
        let (start, after) = text.split_at_checked(self.text.len())?;
        start.eq_ignore_ascii_case(self.text).then_some(after)
    }

    #[inline]
    pub(super) fn read(self, input: Input<'_>) -> Parsed<'_, Span> {
        match self.layout {
            Some(layout) => spaced(layout, |input| self.read_here(input)).parse(input),
            None => self.read_here(input),
        }
    }

    #[inline]
    pub(super) fn read_here(self, input: Input<'_>) -> Parsed<'_, Span> {
        match self.stripped(&input) {
            Some(after) if !(self.is_word && after.starts_with(is_word_part)) => {
                let rest = input.take_from(self.text.len());
                Ok((rest, between(input, rest)))
            }
            _ => mismatch(input),
        }
    }

    /// The input after this token's layout.
    pub(super) fn skip_layout(self, input: Input<'_>) -> Input<'_> {
        let skipped = self.layout.and_then(|layout| layout(input).ok());
        skipped.map_or(input, |(rest, ())| rest)
    }
}

impl From<&'static str> for Token {
    fn from(text: &'static str) -> Self {
        symbol(text)
    }
}

impl<'a> Parser<Input<'a>> for Token {
    type Output = Span;
    type Error = Mismatch;

    #[inline]
    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Self::Output, Mismatch> {
        (|input| self.read(input)).process::<M>(input)
    }
}
