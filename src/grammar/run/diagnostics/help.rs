//! The help below a syntax error: its cause, where that is known.

use crate::grammar::engine::{Expectation, Repair, Slip, Spelling};
use crate::grammar::model::RuleId;
use crate::grammar::run::mistake::{Found, Mistake};
use crate::grammar::{Grammar, Notation};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix};

impl Grammar {
    /// The help for an error. A specific cause is named only where the mistake or its repair confirms it.
    pub(super) fn help(
        &self,
        text: &str,
        mistake: &Mistake,
        repair: Option<&Repair>,
        fix: Option<&Fix>,
    ) -> Option<String> {
        let (model, rest) = (&self.model, &text[mistake.span.start..]);
        let edit = fix.map(|fix| (&text[fix.span.range()], fix.text.as_str()));
        Some(match (repair, edit) {
            (
                Some(Repair {
                    slip: Slip::LongString,
                    ..
                }),
                _,
            ) => "it cannot go on over a line break".to_owned(),
            (Some(repair), Some((word, _))) if self.names_keyword(word, repair) => {
                format!("{} is a reserved word", quoted(word))
            }
            // Where a keyword only comes too early, that it is reserved explains nothing.
            (Some(repair), _)
                if mistake.found == Found::ExcludedToken
                    && repair.removed.end <= mistake.span.start =>
            {
                return None;
            }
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
                    fix.filter(|fix| fix.text == " ")
                        .map(|_| "put a space after it"),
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

    /// Whether the repair puts a name in the place of a keyword.
    fn names_keyword(&self, word: &str, repair: &Repair) -> bool {
        let model = &self.model;
        let is_keyword = |token: usize| model.spelling(token).is_some_and(|own| own == word);
        let is_name = |token: usize| {
            model.spelling(token).is_none() && model.may_start_with(model.tokens[token], 'x')
        };
        matches!(repair.words[..], [Spelling::Token(token)] if is_name(token))
            && word.starts_with(char::is_alphabetic)
            && (0..model.tokens.len()).any(is_keyword)
    }

    /// Says that the code of an ANTLR lexer rule was not run, and how to do without it.
    pub(super) fn with_ignored_code(&self, error: Diagnostic, id: RuleId) -> Diagnostic {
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
}
