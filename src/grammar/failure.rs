//! Why a text does not match.

use super::check::unused_roots;
use super::engine::{Cursor, Event, Expectation, Refusal, Repair, Session, Work};
use super::loaded::Level;
use super::model::{Kind, RuleId, describe_text};
use super::{Grammar, Limits};
use crate::text::nearest::nearest;
use crate::text::wording::{found, listed, quoted};
use crate::{Diagnostic, Fix, Span};

const MOST_LISTED: usize = 10;
/// How many of the innermost open rules are looked at for one worth naming.
const MOST_OPEN: usize = 16;
/// How many other start rules are tried, and on texts of how many bytes.
const MOST_RETRIED: usize = 8;
const LONGEST_RETRIED: usize = 1 << 20;

/// A place where no reading goes on.
pub(super) struct Mistake {
    span: Span,
    /// The end of the last symbol that fitted.
    after: usize,
    /// Whether `span` is a whole token.
    is_token: bool,
    /// Whether it is a token of an expected kind, which a difference has ruled out.
    is_excluded: bool,
    expected: Vec<Expectation>,
    /// The innermost rule that has started and not ended, and where it started.
    open: Option<(RuleId, usize)>,
    /// Whether the text would match if it ended here.
    could_end: bool,
}

pub(super) fn refused(refusal: Refusal, limits: Limits, offset: usize) -> Diagnostic {
    let (message, flag) = match refusal {
        Refusal::Steps => {
            (format!("parsing takes more than {} steps for each MiB of input", limits.max_steps), "steps")
        }
        Refusal::Memory => (format!("parsing takes more than {} bytes of memory", limits.max_memory), "memory"),
    };
    Diagnostic::error("grammar::limit", message).at(Span::at(offset), "stopped here").with_help(format!(
        "an ambiguous grammar is the usual cause: try `--ambiguity` on a short input, or raise `--max-{flag}`"
    ))
}

impl Grammar {
    /// The error for a text that stopped fitting at the cursor.
    pub(super) fn failure(&self, session: &mut Session<'_>, cursor: Cursor) -> Work<Diagnostic> {
        let mut mistakes = [(0, self.mistake(session, cursor)?)];
        // Which rule is open is not worth a refusal.
        if let Ok(Some(ending)) = session.ending(cursor) {
            let _ = find_open_rules(session, &[ending], &mut mistakes);
        }
        let [(_, mistake)] = mistakes;
        let error = self.diagnose(session.text, mistake);
        Ok(self.better_start(session.text).into_iter().fold(error, |error, rule| {
            error.with_help(format!("the text matches {}: to begin there, pass `--start {rule}`", quoted(rule)))
        }))
    }

    /// An unused rule that matches the text. Many standards put their main rule last.
    fn better_start(&self, text: &str) -> Option<&str> {
        let is_in_doubt = self.is_quotable && self.start == 0 && text.len() <= LONGEST_RETRIED;
        let limits = Limits { max_steps: self.limits.max_steps / 300, ..self.limits };
        let mut roots = is_in_doubt.then(|| unused_roots(&self.model)).into_iter().flatten().take(MOST_RETRIED);
        let leads_here = |&rule: &RuleId| self.model.reached_from([rule])[self.start];
        let root =
            roots.find(|rule| leads_here(rule) && self.at_rule(*rule).with_limits(limits).matches(text) == Ok(true))?;
        Some(&self.model.rules[root].name)
    }

    pub(super) fn mistake(&self, session: &mut Session<'_>, cursor: Cursor) -> Work<Mistake> {
        let lexeme = session.lexeme(cursor.offset)?;
        let is_token = session.tokens(lexeme).first().is_some_and(|&token| (token as usize) < self.model.tokens.len());
        let expected = session.expected(cursor, self.wording());
        let is_excluded = session.tokens(lexeme).iter().filter_map(|&token| self.model.tokens.get(token as usize)).any(
            |&token| matches!(*self.model.kind(token), Kind::Rule(rule) if expected.contains(&Expectation::Rule(rule))),
        );
        let could_end = expected.contains(&Expectation::End);
        // At the end, what is missing belongs after the last token, and not after the last comment.
        let span = if lexeme.is_end() { Span::at(cursor.offset) } else { Span::new(lexeme.start, lexeme.end) };
        let mistake = Mistake { span, after: cursor.offset, is_token, is_excluded, could_end, expected, open: None };
        let within_token = (self.model.reads_tokens(self.start) && !lexeme.is_end())
            .then(|| self.within_token(session.text, &mistake));
        Ok(within_token.flatten().unwrap_or(mistake))
    }

    /// The mistake inside an expected token that starts well and breaks off, such as a string without its end.
    fn within_token(&self, text: &str, outer: &Mistake) -> Option<Mistake> {
        let least = if outer.is_token { outer.span.end + 1 } else { outer.span.end };
        let attempt = |expectation: &Expectation| {
            let &Expectation::Rule(rule) = expectation else { return None };
            let token = self.at_rule(rule);
            let engine = token.engine(Level::Compact);
            let mut session = engine.session(text, self.limits);
            let end =
                session.read(Cursor::at(outer.span.start), text.len(), None).ok().filter(|end| end.offset >= least)?;
            let mistake = token.mistake(&mut session, end).ok().filter(|mistake| !mistake.could_end)?;
            // A word that could go on to become another token is simply the wrong word.
            let is_word = text[outer.span.start..end.offset].starts_with(char::is_alphanumeric);
            (!is_word).then_some(Mistake { open: Some((rule, outer.span.start)), ..mistake })
        };
        outer
            .expected
            .iter()
            .chain(&self.model.skip.map(Expectation::Rule))
            .filter_map(attempt)
            .max_by_key(|mistake| mistake.span.start)
    }

    pub(super) fn diagnose(&self, text: &str, mistake: Mistake) -> Diagnostic {
        let (model, rest) = (&self.model, &text[mistake.span.start..]);
        let mut names: Vec<String> = mistake.expected.iter().map(|expected| expected.describe(model)).collect();
        if names.len() > MOST_LISTED {
            let more = names.drain(MOST_LISTED - 2..).count();
            names.push(format!("one of {more} others"));
        }
        let word = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len())];
        let (span, seen) = match mistake.span {
            span if span.is_empty() => (span, found("")),
            span if mistake.is_token && span.len() >= word.len() => (span, quoted(&text[span.range()])),
            span if rest.starts_with('\r') => (Span::at(span.start), "a carriage return (CR)".to_owned()),
            span if rest.starts_with('\n') => (Span::at(span.start), "a line feed (LF)".to_owned()),
            span => (span.to(Span::at(span.start + word.len())), found(rest)),
        };
        let (message, label) = match &names[..] {
            [] if span.is_empty() => {
                ("the grammar matches no text that starts like this".to_owned(), "cannot end here".to_owned())
            }
            [] => (format!("did not expect {seen} here"), "no rule allows this".to_owned()),
            [only] => (format!("expected {only}, found {seen}"), format!("expected {only}")),
            _ => (
                format!("expected {}, found {seen}", listed(&names, "or")),
                "no reading gets past this point".to_owned(),
            ),
        };
        let mut error = Diagnostic::error("grammar::mismatch", message).at(span, label);
        let rule = &model.rules[mistake.open.map_or(self.start, |(rule, _)| rule)];
        if let Some((id, start)) = mistake.open {
            let opener = Span::new(start, text.ceil_char_boundary(start + 1));
            let name = if model.skip == Some(id) { "comment".to_owned() } else { quoted(&rule.name) };
            error = error.with_label(opener, format!("this {name} is still open"));
        }
        if self.is_quotable {
            error = error.with_label_in(&model.source, rule.name_span, "by this rule");
        }

        self.advise(error, text, &mistake)
    }

    fn advise(&self, error: Diagnostic, text: &str, mistake: &Mistake) -> Diagnostic {
        let (model, span) = (&self.model, error.span());
        let (typed, rest) = (&text[span.range()], &text[span.start..]);
        let literals = mistake.expected.iter().filter_map(|&expected| match expected {
            Expectation::Expr(expr) if let Kind::Literal(literal) = model.kind(expr) => Some(literal.text.as_str()),
            _ => None,
        });
        let swallows = |literal: &&str| {
            mistake.is_token && typed.starts_with(literal) && !literal.ends_with(char::is_alphanumeric)
        };
        let expects = |c: char| mistake.expected.iter().any(|expected| expected.may_start_with(model, c));
        let is_skipped =
            |line_end: &str| model.skip.is_some_and(|skip| self.at_rule(skip).matches(line_end) == Ok(true));
        if mistake.is_excluded {
            error.with_help(format!("{} is of that kind, but the grammar excludes it here", quoted(typed)))
        } else if let Some(literal) = literals.clone().find(swallows) {
            let (typed, literal) = (quoted(typed), quoted(literal));
            error.with_help(format!(
                "{typed} is read as one token, because the longest wins; for {literal}, put a space after it"
            ))
        } else if let Some(near) = nearest(typed, literals.clone()).filter(|&near| typed.len() > 1 && near != typed) {
            error.with_fix(Fix::did_you_mean(span, near))
        } else if rest.starts_with("\r\n") && (expects('\n') || is_skipped("\n")) {
            error.with_help("the text's lines end in CR LF, and the grammar allows only LF here")
        } else if rest.starts_with('\n') && expects('\r') {
            error.with_help("the text's lines end in LF, and the grammar asks for CR LF here")
        } else if mistake.could_end && matches!(rest, "\n" | "\r\n") {
            error.with_fix(Fix::guess(
                "the text matches without its final line break",
                Span::new(span.start, text.len()),
                "",
            ))
        } else if self.is_quotable
            && model.skip.is_some()
            && model.tokens.is_empty()
            && rest.starts_with(char::is_whitespace)
        {
            error.with_help("nothing is skipped, since all rules are lexical: `parsling grammar check` says why")
        } else if self.is_quotable
            && self
                .warnings()
                .iter()
                .any(|warning| ["grammar::prose", "grammar::likely_slip"].contains(&warning.code()))
        {
            error.with_help("the grammar has prose or a likely slip in it: `parsling grammar check` shows where")
        } else if let (Some(only), [_]) = (literals.clone().next(), &mistake.expected[..]) {
            let gap = if model.reads_tokens(self.start) && only.starts_with(char::is_alphanumeric) { " " } else { "" };
            error.with_fix(Fix::guess(
                format!("insert {}", describe_text(only)),
                Span::at(mistake.after),
                format!("{gap}{only}"),
            ))
        } else {
            error
        }
    }
}

/// Reads the repaired text, to tell each mistake which rule is open at the repair of that number.
pub(super) fn find_open_rules(
    session: &mut Session<'_>,
    repairs: &[Repair],
    mistakes: &mut [(usize, Mistake)],
) -> Work<()> {
    let (trail, end, indices) = session.replay(repairs)?;
    let (mut open, mut snapshots) = (Vec::new(), Vec::<Vec<(u32, u32)>>::new());
    let places = session.derive(end, trail, |at, events| {
        while let Some(&index) = indices.get(snapshots.len()).filter(|&&index| index < at) {
            snapshots.push(open.iter().rev().copied().filter(|&(_, start)| start < index).take(MOST_OPEN).collect());
        }
        for event in events {
            match *event {
                Event::Open(rule) => open.push((rule, at)),
                Event::Close => _ = open.pop(),
                _ => {}
            }
        }
    })?;
    for (repair, mistake) in mistakes {
        let started = |&(rule, start): &(u32, u32)| {
            let read = session.text.get(places.span(start, start).start..repairs[*repair].at)?.trim_start();
            (!read.is_empty()).then(|| (rule as RuleId, repairs[*repair].at - read.len()))
        };
        mistake.open = mistake.open.or_else(|| snapshots.get(*repair)?.iter().find_map(started));
    }
    Ok(())
}
