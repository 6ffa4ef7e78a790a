//! What a generated parser asks of the engine.

mod guide;
mod levels;

use std::io;
use std::path::Path;
use std::sync::Arc;

#[cfg(feature = "codegen")]
pub(crate) use guide::may_be_absent;
pub(crate) use guide::{Reading, level_of_number};
pub(crate) use levels::RuleLevels;
#[cfg(feature = "codegen")]
pub(crate) use levels::{levels_of, row_order};
use rustc_hash::FxHashMap;

use super::engine::{self, Choices, Detail, View};
use super::model::{ExprId, Kind, Model, RuleId};
use super::run::{Goal, Outcome, Recovery};
use super::{Grammar, Limits, Notation, Options, Subject};
use crate::{Diagnostic, Error, Source, Span};

#[derive(Debug)]
pub(crate) struct Embedded {
    grammar: Grammar,
    rules: FxHashMap<String, RuleId>,
    /// Indexed by rule: whether the generated parser returns just its text, and so needs no decisions inside it.
    texts: Vec<bool>,
    /// It reports the choices.
    guide: View,
}

#[derive(Clone, Copy, Debug)]
struct Token {
    start: u32,
    end: u32,
    symbol: u32,
}

/// The tokens of a text, up to its end or to a character that starts none. Some may be empty.
#[derive(Debug, Default)]
pub(crate) struct Tokens<'g> {
    /// The last is the end of the text.
    list: Vec<Token>,
    /// Indexed by symbol: the tokens that match the same text, as the grammar writes them. It is empty in a
    /// [`Reading`], whose tokens are not checked again.
    names: Vec<Vec<&'g str>>,
    /// The offset of the text within a longer one.
    pub origin: usize,
}

impl Tokens<'_> {
    fn push(&mut self, span: Span, symbol: usize) {
        self.list.push(Token {
            start: span.start as u32,
            end: span.end as u32,
            symbol: symbol as u32,
        });
    }

    /// The index of the end of the text.
    #[inline]
    pub fn last(&self) -> usize {
        self.list.len() - 1
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let Token { start, end, .. } = self.list[index.min(self.last())];
        Span::new(self.origin + start as usize, self.origin + end as usize)
    }

    pub fn index_at(&self, offset: usize) -> usize {
        self.list
            .partition_point(|token| self.origin + (token.start as usize) < offset)
    }

    #[inline]
    pub fn names(&self, index: usize) -> &[&str] {
        let symbol = self.list.get(index).map(|token| token.symbol as usize);
        symbol
            .and_then(|symbol| self.names.get(symbol))
            .map_or(&[], Vec::as_slice)
    }
}

/// The longest match at the start of a text, or the furthest offset that any reading reached.
pub(crate) type Prefix = Result<Reading, usize>;

impl Embedded {
    /// The model of a grammar that the generator wrote.
    pub fn model(ebnf: &str, start: &str, levels: &[RuleLevels<'_>]) -> Result<Model, Error> {
        let options = Options::default()
            .with_notation(Notation::Ebnf)
            .with_start(start);
        let mut model = Self::model_of_files(&[("<grammar>", ebnf)], &options)?;
        levels::apply(&mut model, levels);
        Ok(model)
    }

    /// The model of the first of these paths and texts, which may import the others.
    pub fn model_of_files(files: &[(&str, &str)], options: &Options) -> Result<Model, Error> {
        let read = |path: &Path| {
            let found = files.iter().filter(|(own, _)| path.ends_with(own));
            let (name, text) = found
                .max_by_key(|(own, _)| own.len())
                .ok_or(io::ErrorKind::NotFound)?;
            Ok(Source::new(*name, *text))
        };
        let (name, text) = files.first().copied().unwrap_or_default();
        let source = Source::new(name, text);
        let (model, found) = super::analyse(&source, options, &read);
        match found.into_iter().find(Diagnostic::is_error) {
            Some(error) if error.source().is_some() => Err(error.into()),
            Some(error) => Err(error.in_source(&source).into()),
            None => Ok(model.expect("a grammar without errors has a model")),
        }
    }

    pub fn new(model: Model, texts: &[&str]) -> Self {
        let names = model.rules.iter().map(|rule| rule.name.clone());
        let rules: FxHashMap<_, _> = names.zip(0..).collect();
        let mut is_text = vec![false; model.rules.len()];
        texts
            .iter()
            .filter_map(|&name| rules.get(name))
            .for_each(|&rule| is_text[rule] = true);
        let grammar = Grammar::new(Arc::new(model), Vec::new()).without_rule_labels();
        let guide = grammar.view(Detail {
            leaves: is_text.clone(),
            choices: Choices::Taken,
            ..Detail::default()
        });
        Self {
            grammar,
            rules,
            texts: is_text,
            guide,
        }
    }

    pub fn rule(&self, name: &str) -> Result<RuleId, Error> {
        let known = self.rules.get(name).copied();
        known.map_or_else(|| self.grammar.find(name), Ok)
    }

    fn at(&self, rule: RuleId, limits: Limits) -> Grammar {
        self.grammar.at_rule(rule).with_limits(limits)
    }

    /// Splits the text into tokens. Returns `None` if `rule` is matched character by character.
    pub fn tokens(
        &self,
        rule: RuleId,
        subject: Subject<'_>,
        limits: Limits,
    ) -> Result<Option<Tokens<'_>>, Error> {
        let model = &self.grammar.model;
        if !model.reads_tokens(rule) {
            return Ok(None);
        }
        let grammar = self.at(rule, limits);
        let mut session = grammar.usual_engine().session(subject.text, limits);
        let Ok(engine::Lexed {
            tokens: engine::Tokens::List(list),
            is_complete: true,
        }) = session.lex()
        else {
            return Ok(None);
        };
        let mut tokens = Tokens::default();
        for lexeme in list.iter() {
            let symbol = lexeme.symbol.index();
            tokens.push(lexeme.span(), symbol);
            tokens
                .names
                .resize(tokens.names.len().max(symbol + 1), Vec::new());
            if tokens.names[symbol].is_empty() {
                tokens.names[symbol] = names_of_tie(model, session.tokens(lexeme));
            }
        }
        tokens.push(Span::at(subject.text.len()), 0);
        Ok(Some(tokens))
    }

    /// Whether a piece of the input matches `rule`. Returns `None` if that could depend on the text around
    /// it, or if a limit is exceeded.
    pub fn matches(&self, rule: &str, text: &str, limits: Limits) -> Option<bool> {
        let (model, rule) = (&self.grammar.model, *self.rules.get(rule)?);
        let needs_context = model.is_contextual
            || model.indentation.is_some()
            || model.facts.looks_ahead[model.body(rule)]
            || (model.tokens.iter()).any(|&token| model.facts.looks_ahead[token]);
        if needs_context {
            return None;
        }
        self.at(rule, limits).matches(text).ok()
    }

    /// The first reading of the whole text.
    pub fn whole(
        &self,
        rule: RuleId,
        subject: Subject<'_>,
        limits: Limits,
    ) -> Result<Reading, Error> {
        let grammar = self.at(rule, limits);
        let (parse, events) = grammar.matched(self.guide.engine(rule), subject)?;
        Ok(
            Reading::new(&grammar, subject.text, &self.texts, &parse, &events)
                .ending_at(subject.text.len()),
        )
    }

    /// All errors of the text.
    pub fn errors(&self, rule: RuleId, subject: Subject<'_>, limits: Limits) -> Vec<Diagnostic> {
        self.at(rule, limits).parse_recovering(subject).diagnostics
    }

    /// The first reading of the text once it is repaired, unless that is past a limit.
    pub fn repaired(&self, rule: RuleId, text: &str, limits: Limits) -> Option<Reading> {
        let grammar = self.at(rule, limits);
        let parse = grammar.run(
            text.into(),
            grammar.job(self.guide.engine(rule), Goal::Events, Recovery::AllMistakes),
        );
        Some(
            Reading::new(&grammar, text, &self.texts, &parse, parse.events.as_ref()?)
                .ending_at(text.len()),
        )
    }

    /// The first reading of the longest match at the start of the text.
    pub fn prefix(&self, rule: RuleId, text: &str, limits: Limits) -> Result<Prefix, Diagnostic> {
        let grammar = self.at(rule, limits);
        let parse = grammar.run(
            text.into(),
            grammar.job(
                self.guide.engine(rule),
                Goal::EventsOfPrefix,
                Recovery::None,
            ),
        );
        match (parse.outcome, &parse.events) {
            (Outcome::NoPrefix { furthest }, _) => Ok(Err(furthest)),
            (_, Some(events)) => Ok(Ok(Reading::new(
                &grammar,
                text,
                &self.texts,
                &parse,
                events,
            ))),
            _ => Err(grammar.diagnostics(text, &parse, limits).remove(0)),
        }
    }
}

/// What generated code calls the token that an expression stands for.
pub(crate) fn token_name(model: &Model, expr: ExprId) -> &str {
    let first_use = model.exprs[expr]
        .token
        .map_or(expr, |token| model.tokens[token]);
    match (model.kind(first_use), &model.lexer) {
        (&Kind::Rule(rule), _) => &model.rules[rule].name,
        (Kind::Literal(literal), Some(lexer)) => match lexer.aliases.get(&literal.text) {
            Some(&rule) => &model.rules[rule].name,
            // ANTLR's `.` expands to literals whose span is the `.` itself. Find where the literal is written
            // with its quotes, since without them it could be mistaken for a rule's name.
            None => {
                let is_written = |&other: &ExprId| {
                    model.exprs[other].token == model.exprs[expr].token
                        && model.text_of(other).starts_with('\'')
                };
                (0..model.exprs.len())
                    .find(is_written)
                    .map_or(&literal.text, |written| model.text_of(written))
            }
        },
        _ => model.text_of(first_use),
    }
}

/// The names of the tokens that match the same text. If one is a keyword, tokens with `@reserve` are left out.
fn names_of_tie<'m>(model: &'m Model, tied: &[u32]) -> Vec<&'m str> {
    let uses = tied.iter().map(|&token| model.tokens[token as usize]);
    let has_keyword = uses.clone().any(|expr| {
        matches!(model.kind(expr), Kind::Literal(_)) && model.reads_tokens(model.exprs[expr].rule)
    });
    uses.filter(|&expr| {
        !matches!(*model.kind(expr), Kind::Rule(rule) if has_keyword && model.rules[rule].is_reserved)
    })
    .map(|expr| token_name(model, expr))
    .collect()
}
