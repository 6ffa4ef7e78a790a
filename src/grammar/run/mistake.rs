//! The facts about one syntax error, from which its message is written.

use std::ops::Range;

use super::{Grammar, advice};
use crate::Span;
use crate::grammar::engine::{
    Cursor, Expectation, History, Lexeme, Repair, Session, Spelling, Work,
};
use crate::grammar::model::{Kind, RuleId};

/// How many symbols back an opening bracket is sought.
const FURTHEST_OPENER: usize = 100_000;
pub(super) const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

pub(super) struct Mistake {
    /// The unexpected input. At the end of the text, it is an empty span after the last token.
    pub span: Span,
    pub(super) found: Found,
    pub expected: Vec<Expectation>,
    /// The innermost rule that has started and not ended, and where it started.
    pub(super) open: Option<(RuleId, usize)>,
    /// The innermost bracket that is open, of each of the [`BRACKETS`].
    pub(super) openers: [Option<Span>; 3],
    /// Whether the error is inside a token or a comment. `open` is then that token's rule, or the skip rule.
    pub(super) is_within_token: bool,
    /// Help for the author of the grammar.
    pub(super) advice: Option<String>,
    /// A lexer rule nearby whose code was ignored.
    pub(super) ignored_code: Option<RuleId>,
    /// Prose that could have come next, as an index into the model's gaps.
    pub(super) prose: Option<usize>,
    /// The repairs that it took to get past it.
    pub(super) repairs: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    End,
    /// An octet that is not ASCII.
    Byte(u8),
    /// Characters that are no token.
    Text,
    Token,
    /// A token of an expected kind, which a difference or `@reserve` has ruled out.
    ExcludedToken,
    Newline,
    Indent,
    Dedent,
    BadIndentation,
}

impl Mistake {
    /// The number of indented blocks that the mistake and its repairs have wrongly opened, or closed if it is
    /// negative. A wrongly indented line causes a second error where its block ends, and the caller uses this
    /// count to suppress that one.
    pub fn misplaced_blocks(&self, grammar: &Grammar, repairs: &[Repair]) -> isize {
        let Some(tokens) = grammar.model.indentation else {
            return 0;
        };
        let words = || repairs.iter().flat_map(|repair| &repair.words);
        let is = |word: &Spelling, wanted: RuleId| matches!(*word, Spelling::Token(token) if matches!(*grammar.model.kind(grammar.model.tokens[token]), Kind::Rule(rule) if rule == wanted));
        match (self.found, words().next()) {
            (Found::Dedent, None) => -1,
            (_, Some(_)) if words().all(|word| is(word, tokens.dedent)) => -1,
            (Found::Indent, _) => 1,
            _ => words().any(|word| is(word, tokens.indent)).into(),
        }
    }

    /// Whether it is a comment that runs to the end of the text. Nothing after its opener is worth reading then.
    pub fn is_endless_comment(&self, grammar: &Grammar, text: &str) -> bool {
        self.is_within_token
            && self.span.start == text.len()
            && self.open.map(|(rule, _)| rule) == grammar.model.skip
    }
}

impl Grammar {
    /// Describes the error at the history's cursor. Without `is_thorough`, it omits the details that are slow
    /// to find, such as the open rule and brackets.
    pub(super) fn mistake(
        &self,
        session: &mut Session<'_>,
        history: &History,
        is_thorough: bool,
    ) -> Work<Mistake> {
        let mut mistake = self.mistake_at(session, history.cursor)?;
        mistake.prose = self.prose_among(&mistake.expected);
        if !is_thorough || mistake.prose.is_some() {
            return Ok(mistake);
        }
        mistake.ignored_code = self.rule_with_ignored_code(session, history, &mistake);
        if session.has_tokens()
            && !mistake.span.is_empty()
            && let Some(inner) = self.within_token(session.text, &mistake)
        {
            return Ok(inner);
        }
        // The open rule is only a detail of the message, so a limit error while looking for it is ignored.
        mistake.open = session.open_rule(history).unwrap_or(None);
        mistake.openers = BRACKETS.map(|(open, close)| {
            let mut depth = 0;
            history.spans().take(FURTHEST_OPENER).find(|span| {
                let symbol = session.text.get(span.range());
                depth += i32::from(symbol == Some(close)) - i32::from(symbol == Some(open));
                depth < 0
            })
        });
        mistake.advice = history
            .previous()
            .filter(|_| session.has_tokens())
            .and_then(|before| self.keyword_as_name(session, before));
        Ok(mistake)
    }

    fn mistake_at(&self, session: &mut Session<'_>, cursor: Cursor) -> Work<Mistake> {
        let (lexeme, expected) = (
            session.lexeme(cursor)?,
            session.expected(cursor, self.wording()),
        );
        let found = self.found(session, lexeme, &expected);
        let span = match found {
            _ if lexeme.is_end() => Span::at(cursor.offset()),
            // What is indented wrongly is the next line, and not the end of this one.
            Found::Dedent => {
                Span::at(session.text.len() - session.text[lexeme.start..].trim_start().len())
            }
            Found::Newline => Span::at(lexeme.start),
            _ => lexeme.span().widened(session.text),
        };
        let found = if lexeme.is_end() { Found::End } else { found };
        Ok(Mistake {
            span,
            found,
            expected,
            open: None,
            openers: [None; 3],
            is_within_token: false,
            advice: None,
            ignored_code: None,
            prose: None,
            repairs: 0..0,
        })
    }

    fn prose_among(&self, expected: &[Expectation]) -> Option<usize> {
        let model = &self.model;
        model.gaps.first()?;
        let leading = model.leading(expected.iter().filter_map(|item| item.expr(model)));
        let first = leading.filter(|&expr| model.is_prose(expr)).min()?;
        model.gaps.iter().position(|gap| gap.expr == first)
    }

    fn found(&self, session: &Session<'_>, lexeme: Lexeme, expected: &[Expectation]) -> Found {
        if session.is_bad_indentation(lexeme) {
            return Found::BadIndentation;
        }
        if let Some(&byte @ 0x80..) = session
            .bytes
            .get(lexeme.start)
            .filter(|_| self.model.options.octets)
        {
            return Found::Byte(byte);
        }
        let (model, tokens) = (&self.model, session.tokens(lexeme));
        let is_of = |wanted: &dyn Fn(RuleId) -> bool| {
            tokens.iter().any(|&token| matches!(*model.kind(model.tokens[token as usize]), Kind::Rule(rule) if wanted(rule)))
        };
        let mut layout = model.indentation.iter().flat_map(|own| own.rules()).zip([
            Found::Newline,
            Found::Indent,
            Found::Dedent,
        ]);
        match layout.find(|&(own, _)| is_of(&|rule| rule == own)) {
            Some((_, found)) => found,
            None if is_of(&|rule| expected.contains(&Expectation::Rule(rule))) => {
                Found::ExcludedToken
            }
            None if tokens.is_empty() => Found::Text,
            None => Found::Token,
        }
    }

    /// Suggests `@reserve`, if the token after `before` is a keyword that was accepted there only as a name.
    fn keyword_as_name(&self, session: &mut Session<'_>, before: Cursor) -> Option<String> {
        let word = &session.text[session.lexeme(before).ok()?.span().range()];
        let is_word = |expected: &Expectation| matches!(*expected, Expectation::Expr(expr) if matches!(self.model.kind(expr), Kind::Literal(literal) if literal.text.eq_ignore_ascii_case(word)));
        advice::reserving(self, word).filter(|_| {
            !session
                .expected_in_full(before, self.wording())
                .iter()
                .any(is_word)
        })
    }

    /// The mistake in a text that the parser has accepted for one token, and that the lexer ends elsewhere.
    #[inline]
    pub(super) fn mistake_in_start_token(
        &self,
        session: &mut Session<'_>,
        start: RuleId,
    ) -> Work<Option<Mistake>> {
        if session.has_tokens() || !self.model.facts.needs_threads[self.model.body(start)] {
            return Ok(None);
        }
        let text = session.text;
        let at_start = self.mistake_at(session, Cursor::at(0))?;
        Ok(match session.end_of_start_token()? {
            Some(end) if end == text.len() => None,
            Some(end) => Some(Mistake {
                span: Span::new(end, text.ceil_char_boundary(end + 1)),
                found: Found::Text,
                expected: vec![Expectation::End],
                ..at_start
            }),
            None => Some(Mistake {
                span: Span::at(text.len()),
                found: Found::End,
                expected: Vec::new(),
                open: Some((start, 0)),
                is_within_token: true,
                ..at_start
            }),
        })
    }

    /// The mistake inside an expected token that starts well and breaks off, such as a string without its end.
    fn within_token(&self, text: &str, outer: &Mistake) -> Option<Mistake> {
        // A word that could go on to become another token is simply the wrong word.
        let first = text[outer.span.start..]
            .chars()
            .next()
            .filter(|first| !first.is_alphanumeric())?;
        let least = outer.span.end + usize::from(outer.found != Found::Text);
        let attempt = |expectation: &Expectation| {
            let &Expectation::Rule(rule) = expectation else {
                return None;
            };
            (self.model.rules[rule].lexical
                && self.model.may_start_with(self.model.body(rule), first))
            .then_some(())?;
            let engine = self.usual_view().engine(rule);
            let mut session = engine.session(text, self.limits);
            let end = session
                .read(Cursor::at(outer.span.start), text.len())
                .ok()
                .filter(|end| end.offset() >= least)?;
            // A lone `/` has not opened a comment yet.
            (self.model.skip != Some(rule) || end.offset() > outer.span.start + 1).then_some(())?;
            let mut mistake = self.mistake_at(&mut session, end).ok()?;
            if self.model.facts.needs_threads[self.model.body(rule)] {
                // The parser takes any text for a back-reference, but the lexer has found no end.
                mistake
                    .expected
                    .retain(|expected| *expected != Expectation::End);
            }
            (!mistake.expected.contains(&Expectation::End)).then_some(())?;
            Some(Mistake {
                open: Some((rule, outer.span.start)),
                is_within_token: true,
                ignored_code: outer.ignored_code,
                ..mistake
            })
        };
        let skip = self.model.skip.map(Expectation::Rule);
        outer
            .expected
            .iter()
            .chain(&skip)
            .filter_map(attempt)
            .max_by_key(|mistake| mistake.span.start)
    }
}
