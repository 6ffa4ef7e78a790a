//! Turns the suggestions of a repair into fixes that the user can apply to the text.

use std::borrow::Cow;

use crate::grammar::Grammar;
use crate::grammar::engine::{Expectation, Position, Slip, Spelling, Suggestion};
use crate::grammar::model::describe_text;
use crate::grammar::run::mistake::Mistake;
use crate::text::words::is_word_part;
use crate::{Fix, Span};

const MAX_FIXES: usize = 3;
/// How many bytes on each side of an edit are lexed, to see whether it joins two tokens.
const NEIGHBOURHOOD: usize = 40;

impl Grammar {
    /// The fixes for the error at `error`, the likeliest first. No two give the same words.
    pub(super) fn fixes(&self, text: &str, error: Span, suggestions: &[Suggestion]) -> Vec<Fix> {
        let mut fixes: Vec<Fix> = Vec::new();
        for suggestion in suggestions {
            let Some((span, written, slip)) = self.edit(text, suggestion) else {
                continue;
            };
            let fix = Fix::guess(wording(text, error, span, &written, slip), span, written);
            if fixes.len() < MAX_FIXES
                && text[span.range()] != fix.text
                && !fixes.iter().any(|known| do_the_same(text, known, &fix))
            {
                fixes.push(fix);
            }
        }
        fixes
    }

    /// The fix for a block that is not indented.
    pub(super) fn indenting(&self, text: &str, mistake: &Mistake) -> Option<Fix> {
        let indent = self.model.indentation?.indent;
        (mistake.expected == [Expectation::Rule(indent)] && !mistake.span.is_empty())
            .then_some(())?;
        let above = text[..mistake.span.start].trim_end().rsplit('\n').next()?;
        let indentation = &above[..above.len() - above.trim_start().len()];
        let step = if indentation.starts_with('\t') {
            "\t"
        } else {
            "    "
        };
        let span = Span::new(
            text[..mistake.span.start]
                .trim_end_matches([' ', '\t'])
                .len(),
            mistake.span.start,
        );
        Some(Fix::guess(
            "indent this line",
            span,
            [indentation, step].concat(),
        ))
    }

    /// Returns `None` if no text can be found for an inserted word.
    fn edit(&self, text: &str, suggestion: &Suggestion) -> Option<(Span, String, Slip)> {
        let (spacing, words, slip) = match suggestion {
            Suggestion::Text(span, written, slip) => return Some((*span, written.clone(), *slip)),
            Suggestion::Words(spacing, words, slip) => (spacing, words, *slip),
        };
        let has_spaces = self.allows_space();
        let span = spacing.span;
        if slip == Slip::Glued {
            return has_spaces.then(|| (Span::at(span.end), " ".to_owned(), slip));
        }
        let before = text.get(..span.start)?;
        let mut written = String::new();
        if let Slip::OpenBlock { opener, .. } = slip
            && !matches!(&text[opener.range()], "(" | "[")
        {
            let line = text[..opener.start].rsplit('\n').next().unwrap_or_default();
            written += if text.contains("\r\n") { "\r\n" } else { "\n" };
            written += &line[..line.len() - line.trim_start().len()];
        }
        let separate = |written: &mut String, next: &str, wants_space: bool| {
            if has_spaces
                && (wants_space
                    || self.would_join(if written.is_empty() { before } else { written }, next))
            {
                written.push(' ');
            }
        };
        for (index, word) in words.iter().enumerate() {
            let word = self.spelt(word)?;
            separate(&mut written, &word, index == 0 && spacing.space_before);
            written += &word;
        }
        separate(&mut written, text.get(span.end..)?, spacing.space_after);
        Some((span, written, slip))
    }

    pub(super) fn spelt<'a>(&'a self, word: &'a Spelling) -> Option<Cow<'a, str>> {
        match word {
            Spelling::Text(text) => {
                (text.is_ascii() || !self.model.options.octets).then(|| Cow::from(&**text))
            }
            Spelling::Prose { .. } => None,
            Spelling::Token(token) => self
                .model
                .spelling(*token)
                .map(Cow::from)
                .or_else(|| self.model.sample(self.model.tokens[*token]).map(Cow::from)),
        }
    }

    fn allows_space(&self) -> bool {
        let mut session = self.usual_engine().session(" ", self.limits);
        self.model.reads_tokens(self.start)
            && matches!(session.skip_once(Position::at(0)), Ok(Some(_)))
    }

    /// Whether two texts need a space between them, so that their tokens stay apart.
    fn would_join(&self, left: &str, right: &str) -> bool {
        let (Some(last), Some(first)) = (left.chars().next_back(), right.chars().next()) else {
            return false;
        };
        if last.is_whitespace() || first.is_whitespace() {
            return false;
        }
        // The end of the left side is lexed from the start of its last word or mark.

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

/// What an edit does. One that lies away from the error also says where.
fn wording(text: &str, error: Span, span: Span, written: &str, slip: Slip) -> String {
    let name = |words: &str| {
        describe_text(
            Some(words.trim())
                .filter(|words| !words.is_empty())
                .unwrap_or(words),
        )
    };
    let removed = &text[span.range()];
    let between = text
        .get(span.end.min(error.end)..span.start.max(error.start))
        .unwrap_or_default();
    let direction = if span.start < error.start {
        "up"
    } else {
        "down"
    };
    let lines = match between.trim_end().matches('\n').count() {
        0 => String::new(),
        1 => format!(" one line {direction}"),
        count => format!(" {count} lines {direction}"),
    };
    let place = match last_word(&text[..span.start]) {
        _ if between.trim().is_empty() => String::new(),
        "" => " at the start".to_owned(),
        word => format!(" after {}{lines}", describe_text(word)),
    };
    match slip {
        Slip::Misspelt => format!("did you mean {}?", name(written)),
        Slip::Doubled => format!("remove one {}", name(removed)),
        _ if removed.is_empty() => format!("insert {}{place}", name(written)),
        _ if written.is_empty() || (written == " " && !removed.trim().is_empty()) => {
            format!("remove {}{place}", name(removed))
        }
        _ => format!("replace {}{place} with {}", name(removed), name(written)),
    }
}

/// The last few words and marks of a text that have no space between them.
fn last_word(text: &str) -> &str {
    const LONGEST: usize = 20;
    let text = text.trim_end();
    let near = &text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST))..];
    near.rsplit(char::is_whitespace).next().unwrap_or_default()
}

/// Whether two fixes give the same words and marks, as taking out either `a` of `a a` does.
fn do_the_same(text: &str, one: &Fix, other: &Fix) -> bool {
    let both = one.span.to(other.span);
    let result = |fix: &Fix| {
        [
            &text[both.start..fix.span.start],
            &fix.text,
            &text[fix.span.end..both.end],
        ]
        .concat()
    };
    let marks = |fix: &Fix| result(fix).replace(char::is_whitespace, "");
    let changes_marks =
        |fix: &Fix| !text[fix.span.range()].trim().is_empty() || !fix.text.trim().is_empty();
    let has_quotes = |fix: &Fix| fix.text.contains(['"', '\'']);
    result(one) == result(other)
        || (marks(one) == marks(other) && changes_marks(one) && !has_quotes(one))
}
