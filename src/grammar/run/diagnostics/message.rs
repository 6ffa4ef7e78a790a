//! From a mistake and its repair to a diagnostic. The message says what the repair has found, where that is clear.

use crate::grammar::engine::{Expectation, Repair, Slip};
use crate::grammar::model::{RuleId, describe_text};
use crate::grammar::run::mistake::{BRACKETS, Found, Mistake};
use crate::grammar::{Grammar, Notation};
use crate::text::wording::{found, listed, quoted};
use crate::{Diagnostic, Fix, Span};

const MISMATCH: &str = "grammar::mismatch";
const MAX_LISTED: usize = 10;
const QUOTES: [&str; 3] = ["\"", "'", "`"];

impl Grammar {
    /// `repairs` are those that it took to get past the mistake.
    pub(super) fn diagnose(&self, text: &str, mistake: &Mistake, repairs: &[Repair]) -> Diagnostic {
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
        let fix = self
            .fix(text, repairs)
            .filter(|_| !mistake.is_endless_comment(self, text));
        let only = if let [only] = repairs {
            Some(only)
        } else {
            None
        };
        let error = (self.unclosed_text(text, mistake, only))
            .or_else(|| self.slip(text, mistake, only?))
            .unwrap_or_else(|| self.mismatch(text, mistake, fix.as_ref()));
        let rule = mistake.open.map_or(self.start, |(rule, _)| rule);
        let error = self.with_rule_label(error, self.model.rules[rule].name_span, "by this rule");
        let help = self.help(text, mistake, only, fix.as_ref());
        let error = help
            .into_iter()
            .fold(error.with_fixes(fix), Diagnostic::with_help);
        match mistake.ignored_code {
            Some(rule) => self.with_ignored_code(error, rule),
            None => error,
        }
    }

    /// Says that the code of an ANTLR lexer rule was not run, and how to do without it.
    fn with_ignored_code(&self, error: Diagnostic, id: RuleId) -> Diagnostic {
        let model = &self.model;
        let Some(&code) = model
            .lexer
            .as_ref()
            .and_then(|lexer| lexer.ignored_code.get(&id))
        else {
            return error;
        };
        let rule = &model.rules[id];
        let name = quoted(&rule.name);
        let (cause, label) = match rule.is_core() {
            true => (
                format!("only code makes the token {name}, and the grammar's code is ignored"),
                "no rule makes this",
            ),
            false => (
                format!("the code in the rule {name} is ignored, which may be the cause"),
                "this code is ignored",
            ),
        };
        let replacement = match rule.name.contains("INDENT") || rule.name.contains("DEDENT") {
            true => "@indent NEWLINE INDENT DEDENT".to_owned(),
            false => format!("{} ::= …", rule.name),
        };
        let file = match model.files.main() {
            main if main.notation == Notation::Antlr => {
                let path = main.path.file_name().unwrap_or_default().to_string_lossy();
                format!(
                    "an EBNF file that starts with {}",
                    quoted(&format!("@extend '{path}'"))
                )
            }
            _ => "your EBNF file".to_owned(),
        };
        let advice = format!(
            "{cause}\nto replace it, write {} in {file}",
            quoted(&replacement)
        );
        let help = match error.help() {
            Some(earlier) => format!("{earlier}\n{advice}"),
            None => advice,
        };
        self.with_rule_label(error, code, label).with_help(help)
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
        let (start, end) = match (repair, mistake.open) {
            (Some(repair), _) if repair.slip == Slip::OpenString => {
                (repair.removed.start, repair.removed.end)
            }
            (_, Some((_, start))) if mistake.is_within_token && is_at_end_of_line => {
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
            _ if QUOTES.iter().any(|quote| text[start..].starts_with(quote)) => "string".to_owned(),
            open => self.noun(open?.0),
        };
        let error = Diagnostic::error(MISMATCH, format!("this {what} is never closed"));
        Some(
            error
                .at(
                    Span::new(start, text.ceil_char_boundary(start + 1)),
                    "opened here",
                )
                .with_label(Span::at(end), "still open here"),
        )
    }

    /// A missing closer or separator, or a misspelt keyword.
    fn slip(&self, text: &str, mistake: &Mistake, repair: &Repair) -> Option<Diagnostic> {
        let words: Vec<_> = repair
            .words
            .iter()
            .map(|word| self.spelt(word))
            .collect::<Option<_>>()?;
        let (first, place) = (
            words.first().filter(|_| words.len() <= MAX_LISTED)?,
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
        let mut names: Vec<String> = mistake
            .expected
            .iter()
            .map(|expected| expected.describe(&self.model))
            .collect();
        if names.len() > MAX_LISTED {
            let more = names.drain(MAX_LISTED - 2..).count();
            names.push(format!("one of {more} others"));
        }
        let (span, seen) = seen(text, mistake);
        let (message, label) = match &names[..] {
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

    fn with_open_rule(&self, error: Diagnostic, text: &str, mistake: &Mistake) -> Diagnostic {
        match mistake.open {
            Some((rule, start)) => error.with_label(
                Span::new(start, text.ceil_char_boundary(start + 1)),
                format!("this {} is still open", self.noun(rule)),
            ),
            None => error,
        }
    }

    /// What a rule is called after "this".
    fn noun(&self, rule: RuleId) -> String {
        match &self.model.rules[rule].description {
            _ if self.model.skip == Some(rule) => "comment".to_owned(),
            Some(words) => ["a ", "an ", "the "]
                .iter()
                .find_map(|article| words.strip_prefix(article))
                .unwrap_or(words)
                .to_owned(),
            None => quoted(&self.model.rules[rule].name),
        }
    }

    /// The help for an error. A specific cause is named only where the mistake or its repair confirms it.
    fn help(
        &self,
        text: &str,
        mistake: &Mistake,
        repair: Option<&Repair>,
        fix: Option<&Fix>,
    ) -> Option<String> {
        let (model, rest) = (&self.model, &text[mistake.span.start..]);
        let edit = fix.map(|fix| (&text[fix.span.range()], fix.text.as_str()));
        Some(match (repair, edit) {
            _ if mistake.found == Found::ExcludedToken
                && text[mistake.span.range()].chars().all(char::is_alphabetic) =>
            {
                format!("{} is a reserved word", quoted(&text[mistake.span.range()]))
            }
            _ if mistake.found == Found::ExcludedToken => {
                format!(
                    "{} is of that kind, but the grammar excludes it here",
                    quoted(&text[mistake.span.range()])
                )
            }
            (
                Some(Repair {
                    slip: Slip::Glued,
                    removed,
                    ..
                }),
                _,
            ) if removed.start == mistake.span.start => {
                let ways = [
                    fix.map(|_| "put a space after it"),
                    model
                        .lexer
                        .is_none()
                        .then_some("add `@contextual` to the grammar"),
                ];
                let ways = ways.into_iter().flatten().collect::<Vec<_>>().join(", or ");
                let cause = format!(
                    "{} is read as one token, because the longest wins",
                    quoted(&text[mistake.span.range()])
                );
                if ways.is_empty() {
                    cause
                } else {
                    format!("{cause}; for {}, {ways}", quoted(&text[removed.range()]))
                }
            }
            (_, Some(("\r", ""))) if rest.starts_with("\r\n") => {
                "the text's lines end in CR LF, and the grammar allows only LF here".to_owned()
            }
            (_, Some(("", "\r") | ("\n", "\r\n"))) if rest.starts_with('\n') => {
                "the text's lines end in LF, and the grammar asks for CR LF here".to_owned()
            }
            _ if mistake.expected.contains(&Expectation::End) && matches!(rest, "\n" | "\r\n") => {
                "the text matches without its final line break".to_owned()
            }

            _ if model.lexer.is_some()
                && model.options.start.is_none()
                && model.rules[model.start].lexical =>
            {
                "this is a lexer grammar, so only its first rule was tried: name the parser's file"
                    .to_owned()
            }
            _ if model.skip.is_some()
                && model.tokens.is_empty()
                && rest.starts_with(char::is_whitespace) =>
            {
                "nothing is skipped, since all rules are lexical: `parsling grammar check` says why"
                    .to_owned()
            }
            _ if self
                .warnings()
                .iter()
                .any(|warning| warning.code() == "grammar::likely_slip") =>
            {
                "the grammar has a likely slip in it: `parsling grammar check` shows where"
                    .to_owned()
            }
            _ => mistake.advice.clone()?,
        })
    }
}

/// The span of the unexpected input, and its description for a message.
fn seen(text: &str, mistake: &Mistake) -> (Span, String) {
    let (span, rest) = (mistake.span, &text[mistake.span.start..]);
    let word = rest
        .find(|c: char| !c.is_alphanumeric() && c != '_')
        .unwrap_or(rest.len());
    match mistake.found {
        Found::Byte(byte) => (span, format!("the byte 0x{byte:02X}")),
        Found::Newline => (span, "the end of the line".to_owned()),
        Found::Indent => (span, "an indented line".to_owned()),
        Found::Dedent if !rest.is_empty() => (span, "a line that is indented less".to_owned()),
        _ if span.is_empty() => (span, found("")),
        Found::Token | Found::ExcludedToken if span.len() >= word => {
            (span, quoted(&text[span.range()]))
        }
        _ if rest.starts_with('\r') => (Span::at(span.start), "a carriage return (CR)".to_owned()),
        _ if rest.starts_with('\n') => (Span::at(span.start), "a line feed (LF)".to_owned()),
        _ => (span.to(Span::at(span.start + word)), found(rest)),
    }
}
