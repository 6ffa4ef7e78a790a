//! From a mistake and its repair to a diagnostic. The message says what the repair has found, where that is clear.

use crate::grammar::Grammar;
use crate::grammar::engine::{BRACKETS, Repair, Slip};
use crate::grammar::model::describe_text;
use crate::grammar::run::mistake::{Found, Mistake};
use crate::text::wording::{found, listed, quoted, visible};
use crate::text::words::is_word_part;
use crate::{Diagnostic, Fix, Span};

const MISMATCH: &str = "grammar::mismatch";
const MAX_MISSING: usize = 10;
const QUOTES: [&str; 3] = ["\"", "'", "`"];

impl Grammar {
    /// `repair` is set if one edit has got past the mistake.
    pub(super) fn diagnose(
        &self,
        text: &str,
        mistake: &Mistake,
        repair: Option<&Repair>,
    ) -> Diagnostic {
        if let Some(error) = self.prose_error(mistake) {
            return error;
        }
        if mistake.found == Found::BadIndentation {
            return Diagnostic::error(
                "grammar::indentation",
                "this indentation matches no block above",
            )
            .at(
                mistake.span,
                "neither that of the line before, nor of a block around it",
            )
            .with_help("lines of one block must start with the same spaces and tabs");
        }
        let suggestions = repair.map_or(&[][..], |repair| &repair.suggestions);
        if let Some((index, span)) = mistake.foreign {
            let is_foreseen =
                repair.is_some_and(|repair| matches!(repair.slip, Slip::Foreign { .. }));
            return Diagnostic::error(
                MISMATCH,
                visible(&self.model.foreign_spellings[index].message),
            )
            .at(span, "not part of the language")
            .with_fixes(self.fixes(
                text,
                span,
                &suggestions[..usize::from(is_foreseen)],
            ));
        }
        if let Some(earlier) = mistake.chained_with {
            return chain_error(text, mistake, earlier);
        }
        let closing = mistake
            .is_endless(self, text)
            .then(|| Vec::from_iter(mistake.closing(text)));
        let suggestions = closing.as_deref().unwrap_or(suggestions);
        let fixes = (self.indenting(text, mistake)).map_or_else(
            || self.fixes(text, mistake.span, suggestions),
            |fix| vec![fix],
        );
        let error = (self.unclosed_text(text, mistake, repair))
            .or_else(|| self.slip(text, mistake, repair?))
            .unwrap_or_else(|| self.mismatch(text, mistake, fixes.first()));
        let rule = mistake.open.map_or(self.start, |(rule, _)| rule);
        let error = self.with_rule_label(error, self.model.rules[rule].name_span, "by this rule");
        let choices = (fixes.len() > 1).then(|| match &fixes[0].message {
            question if question.ends_with('?') => question.clone(),
            _ => Vec::from_iter(fixes.iter().map(|fix| fix.message.as_str())).join(", or "),
        });
        let help = self.help(text, mistake, repair, fixes.first()).or(choices);
        let error = help
            .into_iter()
            .fold(error.with_fixes(fixes), Diagnostic::with_help);
        match mistake.ignored_code {
            Some(rule) => self.with_ignored_code(error, rule),
            None => error,
        }
    }

    pub(super) fn with_rule_label(
        &self,
        error: Diagnostic,
        span: Span,
        message: &str,
    ) -> Diagnostic {
        match self.labels_rules {
            true => self.model.files.label(error, span, message),
            false => error,
        }
    }

    /// A string or a comment that is never closed.
    fn unclosed_text(
        &self,
        text: &str,
        mistake: &Mistake,
        repair: Option<&Repair>,
    ) -> Option<Diagnostic> {
        let is_at_end_of_line = text[mistake.span.start..]
            .chars()
            .next()
            .is_none_or(|next| next == '\n' || next == '\r');
        // What lacks only letters or digits, such as `0x`, has nothing to close.
        let can_be_closed = !mistake
            .closer
            .as_ref()
            .is_some_and(|closer| closer.ends_with(is_word_part));
        let (start, end) = match (repair, mistake.open) {
            (
                Some(Repair {
                    slip: Slip::Doubled | Slip::Unopened { .. },
                    ..
                }),
                _,
            ) => return None,
            (
                Some(&Repair {
                    slip: Slip::OpenToken { start },
                    removed,
                    ..
                }),
                _,
            ) if text[start..].starts_with(['"', '\'', '`']) => (start, removed.end.max(start + 1)),
            (_, Some((_, start)))
                if mistake.is_within_token && is_at_end_of_line && can_be_closed =>
            {
                (start, mistake.span.start)
            }
            (Some(Repair { words, removed, .. }), _)
                if let [word] = &words[..]
                    && removed.is_empty()
                    && !text[..removed.start].ends_with('\\') =>
            {
                let quote = self.spelt(word).filter(|word| QUOTES.contains(&&**word))?;
                let line = &text
                    [text[..removed.start].rfind('\n').map_or(0, |end| end + 1)..removed.start];
                let (opener, _) = line
                    .rmatch_indices(&*quote)
                    .next()
                    .filter(|_| line.matches(&*quote).count() % 2 == 1)?;
                (removed.start - line.len() + opener, removed.start)
            }
            _ => return None,
        };
        let what = match mistake.open {
            _ if QUOTES.iter().any(|quote| {
                text[start..]
                    .trim_start_matches(char::is_alphabetic)
                    .starts_with(quote)
            }) =>
            {
                "string".to_owned()
            }
            open => self.model.rule_as_noun(open?.0),
        };
        let error = Diagnostic::error(MISMATCH, format!("this {what} is never closed"));
        let closer = mistake
            .closer
            .as_ref()
            .filter(|closer| !closer.contains(|c: char| c.is_control()) && closer.len() > 1);
        let label = closer.map_or_else(
            || "still open here".to_owned(),
            |closer| format!("expected {}", quoted(closer)),
        );
        Some(
            error
                .at(
                    Span::new(start, text.ceil_char_boundary(start + 1)),
                    "opened here",
                )
                .with_label(Span::at(end), label),
        )
    }

    /// The error that names the slip which the repair has found, if little else could have been meant.
    fn slip(&self, text: &str, mistake: &Mistake, repair: &Repair) -> Option<Diagnostic> {
        let plain = |message: String, span: Span, label: &str| {
            Some(Diagnostic::error(MISMATCH, message).at(span, label))
        };
        match repair.slip {
            Slip::Doubled if repair.is_clear && repair.words.is_empty() => {
                let own = text[repair.removed.range()].trim();
                let second = if text[mistake.span.range()] == *own {
                    mistake.span
                } else {
                    repair.removed
                };
                return plain(
                    format!("{} is written twice", quoted(own)),
                    second,
                    "one too many",
                );
            }
            Slip::Unopened { end } => {
                return plain(
                    "this string is never opened".to_owned(),
                    Span::new(end, end + 1),
                    "closed here",
                );
            }
            Slip::ForeignComment => {
                let marker = text[repair.removed.range()]
                    .split(|c: char| !c.is_ascii_punctuation())
                    .next()
                    .unwrap_or_default();
                let span = Span::new(repair.removed.start, repair.removed.start + marker.len());
                return plain(
                    format!(
                        "{} does not start a comment in this language",
                        quoted(marker)
                    ),
                    span,
                    "read as code",
                );
            }
            Slip::Missing if !repair.is_clear => return None,
            _ => {}
        }
        let words: Vec<_> = repair
            .words
            .iter()
            .map(|word| self.spelt(word))
            .collect::<Option<_>>()?;
        let (first, place) = (
            words.first().filter(|_| words.len() <= MAX_MISSING)?,
            repair.removed,
        );
        let missing = listed(words.iter().map(|word| describe_text(word)), "and");
        let never_closed = |opener: Span| {
            let message = format!(
                "this {} is never closed: missing {missing}",
                quoted(&text[opener.range()])
            );
            Diagnostic::error(MISMATCH, message)
                .at(opener, "opened here")
                .with_label(place, format!("expected {missing}"))
        };
        let opener = BRACKETS
            .iter()
            .zip(mistake.openers)
            .find_map(|(&(_, close), opener)| opener.filter(|_| close == first));
        Some(match repair.slip {
            Slip::Misspelt => {
                let message = format!(
                    "did not expect {}: did you mean {missing}?",
                    quoted(&text[place.range()])
                );
                Diagnostic::error(MISMATCH, message).at(place, format!("expected {missing}"))
            }
            Slip::OpenBlock { opener, next } => {
                never_closed(opener).with_label(next, "by its indentation, this is outside")
            }
            Slip::Missing if !place.is_empty() => return None,
            Slip::Missing => {
                let error = match opener.filter(|opener| opener.end <= place.start) {
                    Some(opener) => never_closed(opener),
                    None => self.with_open_rule(
                        Diagnostic::error(MISMATCH, format!("missing {missing}"))
                            .at(place, format!("expected {missing}")),
                        text,
                        mistake,
                    ),
                };
                let (span, _) = seen(text, mistake);
                if span.start > place.start && !span.is_empty() {
                    error.with_label(span, "did not expect this")
                } else {
                    error
                }
            }
            _ => return None,
        })
    }

    fn mismatch(&self, text: &str, mistake: &Mistake, fix: Option<&Fix>) -> Diagnostic {
        let names = self.expectations(&mistake.outlook);
        let (span, seen) = seen(text, mistake);
        let (message, label) = match &names[..] {
            [_, ..] if let Some(error) = self.escape_error(text, mistake, &names) => return error,
            [] if span.is_empty() => (
                "the grammar matches no text that starts like this".to_owned(),
                "cannot end here".to_owned(),
            ),
            [] => (
                format!("did not expect {seen} here"),
                "nothing can follow here".to_owned(),
            ),
            [only] => (
                format!("expected {only}, found {seen}"),
                format!("expected {only}"),
            ),
            _ => (
                format!("expected {}, found {seen}", listed(&names, "or")),
                "this does not fit".to_owned(),
            ),
        };
        let error = self.with_open_rule(
            Diagnostic::error(MISMATCH, message).at(span, label),
            text,
            mistake,
        );
        match fix.filter(|fix| {
            fix.span.end < span.start && !text[fix.span.end..span.start].trim().is_empty()
        }) {
            Some(earlier) => error.with_label(earlier.span, "the cause may be here"),
            None => error,
        }
    }

    /// The error for a character that cannot follow a backslash.
    fn escape_error(
        &self,
        text: &str,
        mistake: &Mistake,
        expected: &[String],
    ) -> Option<Diagnostic> {
        let (before, rest) = text.split_at(mistake.span.start);
        let backslashes = before.len() - before.trim_end_matches('\\').len();
        let next = rest.chars().next().filter(|next| !next.is_control())?;
        (backslashes % 2 == 1 && (mistake.is_within_token || !self.model.reads_tokens(self.start)))
            .then_some(())?;
        let span = Span::new(before.len() - 1, before.len() + next.len_utf8());
        let message = format!(
            "there is no escape {}: expected {} after the backslash",
            quoted(&text[span.range()]),
            listed(expected, "or")
        );
        Some(Diagnostic::error(MISMATCH, message).at(span, "unknown escape"))
    }

    fn with_open_rule(&self, error: Diagnostic, text: &str, mistake: &Mistake) -> Diagnostic {
        match mistake.open {
            Some((rule, start)) => error.with_label(
                Span::new(start, text.ceil_char_boundary(start + 1)),
                format!("this {} is still open", self.model.rule_as_noun(rule)),
            ),
            None => error,
        }
    }
}

/// Any edit would change what `a < b < c` computes, so this has no fix.
fn chain_error(text: &str, mistake: &Mistake, earlier: Span) -> Diagnostic {
    let message = format!(
        "{} cannot follow {}: these operators do not chain",
        seen(text, mistake).1,
        quoted(&text[earlier.range()])
    );
    Diagnostic::error(MISMATCH, message)
        .at(mistake.span, "the second")
        .with_label(earlier, "the first")
        .with_help("write two expressions, or put brackets around one part")
}

/// The span of the unexpected input, and its description for a message.
fn seen(text: &str, mistake: &Mistake) -> (Span, String) {
    let (span, rest) = (mistake.span, &text[mistake.span.start..]);
    let word = rest.find(|c| !is_word_part(c)).unwrap_or(rest.len());
    match mistake.found {
        Found::Byte(byte) => (span, format!("the byte 0x{byte:02X}")),
        Found::Newline => (span, "the end of the line".to_owned()),
        Found::Indent => (span, "an indented line".to_owned()),
        Found::Dedent if !rest.is_empty() => (span, "a line that is indented less".to_owned()),
        _ if span.is_empty() => (span, found("")),
        Found::Token | Found::ExcludedToken if span.len() >= word => {
            (span, quoted(&text[span.range()]))
        }
        Found::Text
            if span.len() > 1 && text[span.range()].chars().all(|c| c.is_ascii_punctuation()) =>
        {
            (span, quoted(&text[span.range()]))
        }
        _ if rest.starts_with('\r') => (Span::at(span.start), "a carriage return (CR)".to_owned()),
        _ if rest.starts_with('\n') => (Span::at(span.start), "a line feed (LF)".to_owned()),
        _ => (span.to(Span::at(span.start + word)), found(rest)),
    }
}
