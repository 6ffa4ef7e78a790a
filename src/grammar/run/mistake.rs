//! The facts about one syntax error, from which its message is written.

use std::ops::Range;

use super::{Grammar, advice};
use crate::Span;
use crate::grammar::engine::{
    BRACKETS, BrokenToken, Cursor, Expectation, History, Lexeme, Outlook, Repair, Session, Slip,
    Spelling, Suggestion, Work, misspelt_closer,
};
use crate::grammar::model::{Kind, RuleId};

/// How many symbols back an opening bracket is sought.
const FURTHEST_OPENER: usize = 100_000;

pub(super) struct Mistake {
    /// The unexpected input. At the end of the text, it is an empty span after the last token.
    pub span: Span,
    pub(super) found: Found,
    pub expected: Vec<Expectation>,
    /// The same by the outermost rules, for the message.
    pub(super) outlook: Outlook,
    /// The innermost rule that has started and not ended, and where it started.
    pub(super) open: Option<(RuleId, usize)>,
    /// The innermost bracket that is open, of each of the [`BRACKETS`].
    pub(super) openers: [Option<Span>; 3],
    /// Whether the error is inside a token or a comment. `open` is then that token's rule, or the skip rule.
    pub(super) is_within_token: bool,
    /// The shortest text that would finish that token.
    pub(super) closer: Option<String>,
    /// The earlier operator that the unexpected one does not chain with.
    pub(super) chained_with: Option<Span>,
    /// The `@error` whose text covers it, as an index into the model's list, and where that text stands.
    pub(super) foreign: Option<(usize, Span)>,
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
    /// Characters that are not a token.
    Text,
    Token,
    /// A text of an expected kind, which a difference, `@reserve` or a keyword has ruled out.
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
        let is = |word: &Spelling, wanted: RuleId| match *word {
            Spelling::Token(token) => {
                grammar.model.used_rule(grammar.model.tokens[token]) == Some(wanted)
            }
            _ => false,
        };
        match (self.found, words().next()) {
            (Found::Dedent, None) => -1,
            (_, Some(_)) if words().all(|word| is(word, tokens.dedent)) => -1,
            (Found::Indent, _) => 1,
            _ => words().any(|word| is(word, tokens.indent)).into(),
        }
    }

    /// Whether it is a comment or a long string that runs to the end of the text. Nothing after its opener is
    /// worth reading then.
    pub fn is_endless(&self, grammar: &Grammar, text: &str) -> bool {
        let is_comment = self.open.map(|(rule, _)| rule) == grammar.model.skip;
        let has_long_closer = self.closer.as_ref().is_some_and(|closer| closer.len() > 1);
        let spans_lines = self
            .open
            .is_some_and(|(_, start)| text[start..].trim_end().contains('\n'));
        self.is_within_token
            && self.span.start == text.len()
            && (is_comment || (has_long_closer && spans_lines))
    }

    /// The edit that ends such a token where it has nearly its closer.
    pub fn closing(&self, text: &str) -> Option<Suggestion> {
        let ((_, start), closer) = self.open.zip(self.closer.as_ref())?;
        let span = misspelt_closer(text, Span::new(start, text.len()), closer)?;
        Some(Suggestion::Text(
            span,
            closer.clone(),
            Slip::OpenToken { start },
        ))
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
        mistake.foreign = self
            .model
            .foreign_spelling_at(session.text, mistake.span.start);
        mistake.chained_with = self.chained_operator(session.text, history, &mistake);
        if !is_thorough || mistake.prose.is_some() || mistake.foreign.is_some() {
            return Ok(mistake);
        }
        mistake.ignored_code = self.rule_with_ignored_code(session, history, &mistake);
        if let Some(broken) = session.broken_token(history)?
            && let Some(inner) = self.within_token(session.text, broken)
        {
            return Ok(Mistake {
                ignored_code: mistake.ignored_code,
                ..inner
            });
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
        let lexeme = session.lexeme(cursor)?;
        let expected = session.expected(cursor, self.wording());
        let found = self.found(session, lexeme, &expected);
        let span = match found {
            _ if lexeme.is_end() => Span::at(cursor.offset()),
            // What is indented wrongly is the next line, and not the end of this one.
            Found::Dedent => {
                Span::at(session.text.len() - session.text[lexeme.start..].trim_start().len())
            }
            Found::Newline => Span::at(lexeme.start),
            _ if session.has_tokens()
                && session.tokens(lexeme).is_empty()
                && found != Found::BadIndentation =>
            {
                Span::new(lexeme.start, session.end_of_junk(lexeme)?)
            }
            _ => lexeme.span().widened(session.text),
        };
        let found = match found {
            _ if lexeme.is_end() => Found::End,
            Found::Text | Found::Token
                if session.has_tokens()
                    && self.is_excluded_word(&session.text[span.range()], &expected) =>
            {
                Found::ExcludedToken
            }
            found => found,
        };
        Ok(Mistake {
            span,
            found,
            expected,
            outlook: session.outlook(cursor, self.wording()),
            closer: None,
            chained_with: None,
            foreign: None,
            open: None,
            openers: [None; 3],
            is_within_token: false,
            advice: None,
            ignored_code: None,
            prose: None,
            repairs: 0..0,
        })
    }

    /// Whether a word looks like one of the expected tokens, and is kept from being it only by a difference or,
    /// in an ANTLR lexer, by a keyword.
    fn is_excluded_word(&self, word: &str, expected: &[Expectation]) -> bool {
        let model = &self.model;
        let takes = |rule: RuleId| {
            let excluded =
                model
                    .leading([model.body(rule)])
                    .filter_map(|expr| match *model.kind(expr) {
                        Kind::Difference([_, excluded]) => Some(excluded),
                        _ => None,
                    });
            let is_word =
                |expr| matches!(model.kind(expr), Kind::Literal(literal) if literal.text == word);
            model.leading(excluded).any(is_word)
                || (model.lexer.is_some()
                    && model.may_start_with(model.body(rule), 'x')
                    && self.at_rule(rule).matches(word) == Ok(true))
        };
        word.chars().all(char::is_alphabetic)
            && expected
                .iter()
                .any(|item| matches!(*item, Expectation::Rule(rule) if takes(rule)))
    }

    /// The operator before the unexpected one, if both have a level that does not chain.
    fn chained_operator(&self, text: &str, history: &History, mistake: &Mistake) -> Option<Span> {
        let literals = || {
            mistake
                .outlook
                .barred
                .iter()
                .filter_map(|&expr| Expectation::Expr(expr).literal(&self.model))
        };
        let operator_at = |span: Span| {
            let fits = |literal: &&str| {
                text.get(span.start..span.start + literal.len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(literal))
                    && literal.len() >= span.len()
            };
            literals()
                .find(fits)
                .map(|literal| Span::new(span.start, span.start + literal.len()))
        };
        operator_at(mistake.span)?;
        history.spans().take(FURTHEST_OPENER).find_map(operator_at)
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
            tokens
                .iter()
                .filter_map(|&token| model.used_rule(model.tokens[token as usize]))
                .any(wanted)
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
        let is_word = |expected: &Expectation| match *expected {
            Expectation::Expr(expr) => self
                .model
                .literal_text(expr)
                .is_some_and(|text| text.eq_ignore_ascii_case(word)),
            _ => false,
        };
        advice::reserving(self, word)
            .filter(|_| !session.expected(before, self.wording()).iter().any(is_word))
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
                outlook: Outlook::of_end(),
                ..at_start
            }),
            None => Some(Mistake {
                span: Span::at(text.len()),
                found: Found::End,
                expected: Vec::new(),
                outlook: Outlook::default(),
                open: Some((start, 0)),
                is_within_token: true,
                ..at_start
            }),
        })
    }

    /// The mistake inside a token that starts well and breaks off, such as a string without its end.
    fn within_token(&self, text: &str, broken: BrokenToken) -> Option<Mistake> {
        let rule = match broken
            .token
            .map(|token| self.model.kind(self.model.tokens[token]))
        {
            Some(&Kind::Rule(rule)) => rule,
            Some(_) => return None,
            None => self.model.skip?,
        };
        let mut session = self.usual_view().engine(rule).session(text, self.limits);
        let end = session
            .read(Cursor::at(broken.span.start), broken.span.end)
            .ok()?;
        let mut mistake = self.mistake_at(&mut session, end).ok()?;
        // The parser takes any text for a back-reference, so it may think that the token can end here.
        mistake
            .expected
            .retain(|&expected| expected != Expectation::End);
        mistake
            .outlook
            .continuations
            .retain(|next| next.expectation != Expectation::End);
        Some(Mistake {
            open: Some((rule, broken.span.start)),
            is_within_token: true,
            closer: Some(broken.closer),
            ..mistake
        })
    }
}
