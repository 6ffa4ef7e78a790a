//! Turns repairs into a `Fix` that the user can apply to the text.

use std::borrow::Cow;

use crate::grammar::Grammar;
use crate::grammar::engine::{Position, Repair, Slip, Spelling};
use crate::grammar::model::describe_text;

use crate::{Fix, Span};

/// A fix that leaves out more than this many bytes does not quote them.
const LONGEST_QUOTED: usize = 30;
/// How many bytes on each side of an edit are lexed, to see whether it joins two tokens.
const NEIGHBOURHOOD: usize = 40;

impl Grammar {
    /// One fix for all the repairs of a mistake. Returns `None` if no text can be found for an inserted word.
    pub(super) fn fix(&self, text: &str, repairs: &[Repair]) -> Option<Fix> {
        let mut edits = repairs.iter().map(|repair| self.edit(text, repair));
        let (mut span, mut written) = edits.next()??;
        for edit in edits {
            let (next, more) = edit?;
            written = [&written, text.get(span.end..next.start)?, &more].concat();
            span = span.to(next);
        }
        let name = |words: &str| match words.trim() {
            _ if words.len() > LONGEST_QUOTED => "this".to_owned(),
            "" => describe_text(words),
            words => describe_text(words),
        };
        let (old, new) = (name(&text[span.range()]), name(&written));
        let message = match repairs[0].slip {
            Slip::Misspelt if repairs.len() == 1 => format!("did you mean {new}?"),
            _ if span.is_empty() => format!("insert {new}"),
            _ if written.is_empty()
                || (written == " " && !text[span.range()].trim().is_empty()) =>
            {
                format!("remove {old}")
            }
            _ => format!("replace {old} with {new}"),
        };
        (text[span.range()] != written).then(|| Fix::guess(message, span, written))
    }

    fn edit(&self, text: &str, repair: &Repair) -> Option<(Span, String)> {
        let Repair { removed, slip, .. } = *repair;
        match slip {
            Slip::BadString => return None,
            Slip::OpenString => {
                return Some((
                    Span::at(removed.end),
                    text[removed.start..=removed.start].to_owned(),
                ));
            }
            Slip::Glued => {
                return self
                    .allows_space()
                    .then(|| (Span::at(removed.end), " ".to_owned()));
            }
            _ => {}
        }
        let (before, after) = (&text[..removed.start], &text[removed.end..]);
        let mut written = String::new();
        if let Slip::OpenBlock { opener, .. } = slip {
            let line = text[..opener.start].rsplit('\n').next().unwrap_or_default();
            let indentation = &line[..line.len() - line.trim_start().len()];
            written = [
                if text.contains("\r\n") { "\r\n" } else { "\n" },
                indentation,
            ]
            .concat();
        }
        for word in &repair.words {
            let word = self.spelt(word)?;
            written += if self.would_join(if written.is_empty() { before } else { &written }, &word)
            {
                " "
            } else {
                ""
            };
            written += &word;
        }
        written += if self.would_join(if written.is_empty() { before } else { &written }, after) {
            " "
        } else {
            ""
        };
        // A token that stood between two spaces leaves only one behind.
        let takes_space = written.is_empty()
            && before.ends_with(' ')
            && after.starts_with(' ')
            && self.model.reads_tokens(self.start);
        Some((
            Span::new(removed.start, removed.end + usize::from(takes_space)),
            written,
        ))
    }

    pub(super) fn spelt<'a>(&'a self, word: &'a Spelling) -> Option<Cow<'a, str>> {
        match word {
            Spelling::Text(text) => {
                (text.is_ascii() || !self.model.options.octets).then(|| text.into())
            }
            Spelling::Prose { .. } => None,
            Spelling::Token(token) => self
                .model
                .spelling(*token)
                .map(Cow::from)
                .or_else(|| self.model.sample(*token).map(Cow::from)),
        }
    }

    fn allows_space(&self) -> bool {
        let mut session = self.usual_engine().session(" ", self.limits);
        matches!(session.skip_once(Position::at(0)), Ok(Some(_)))
    }

    /// Whether two texts need a space between them, so that their tokens stay apart.
    fn would_join(&self, left: &str, right: &str) -> bool {
        let (Some(last), Some(first)) = (left.chars().next_back(), right.chars().next()) else {
            return false;
        };
        if !self.model.reads_tokens(self.start)
            || last.is_whitespace()
            || first.is_whitespace()
            || !self.allows_space()
        {
            return false;
        }
        // The end of the left side is lexed from the start of its last word or mark.
        let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
        let near = &left[left.ceil_char_boundary(left.len().saturating_sub(NEIGHBOURHOOD))..];
        let start = near
            .trim_end_matches(is_word_part)
            .len()
            .min(near.len() - last.len_utf8());
        let own = near.len() - start;
        let joined = [
            &near[start..],
            &right[..right.floor_char_boundary(NEIGHBOURHOOD)],
        ]
        .concat();
        let token = self
            .usual_engine()
            .session(&joined, self.limits)
            .lexeme_at(Position::at(0));
        (is_word_part(last) && is_word_part(first))
            || (!"\"'`".contains(last)
                && token.is_ok_and(|token| token.end > own || token.start > 0))
    }
}
