//! What a generated parser asks of the engine.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::engine::{Detail, Engine, Event, Work};
use super::failure::refused;
use super::loaded::{Level, too_large};
use super::model::RuleId;
use super::{Grammar, Limits, Notation, Options};
use crate::{Error, Source, Span};

#[derive(Debug)]
pub(crate) struct Embedded {
    grammar: Grammar,
    rules: FxHashMap<String, RuleId>,
    /// By rule: whether the parser gives its text, and so needs no choices within it.
    texts: Vec<bool>,
    guide: std::sync::OnceLock<Engine>,
}

/// The tokens of a text, up to its end or to a character that starts none.
#[derive(Debug)]
pub(crate) struct Tokens<'g> {
    /// Start, end and symbol. The last is the end of the text.
    lexemes: Vec<(u32, u32, u32)>,
    /// By symbol, the tokens that tie, as the grammar writes them.
    names: Vec<Vec<&'g str>>,
}

impl Tokens<'_> {
    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let (start, end, _) = self.lexemes[index.min(self.lexemes.len() - 1)];
        Span::new(start as usize, end as usize)
    }

    pub fn index_at(&self, offset: usize) -> usize {
        self.lexemes.partition_point(|&(start, ..)| (start as usize) < offset)
    }

    #[inline]
    pub fn names(&self, index: usize) -> &[&str] {
        self.lexemes.get(index).map_or(&[], |&(.., symbol)| &self.names[symbol as usize])
    }
}

impl Embedded {
    pub fn load(ebnf: &str, start: &str, texts: &[&str]) -> Result<Self, Error> {
        let options = Options::default().with_notation(Notation::Ebnf).with_start(start);
        let mut grammar = super::compile(Source::new("<grammar>", ebnf), &options)?;
        grammar.is_quotable = false;
        let model = Arc::clone(&grammar.model);
        let rules: FxHashMap<_, _> = model.rules.iter().map(|rule| rule.name.clone()).zip(0..).collect();
        let mut is_text = vec![false; model.rules.len()];
        texts.iter().filter_map(|&name| rules.get(name)).for_each(|&rule| is_text[rule] = true);
        Ok(Self { grammar, rules, texts: is_text, guide: std::sync::OnceLock::new() })
    }

    pub fn tokens(&self, text: &str, limits: Limits) -> Result<Tokens<'_>, Error> {
        too_large(text)?;
        let (model, engine) = (&self.grammar.model, self.grammar.engine(Level::Compact));
        let (mut session, mut tokens) =
            (engine.session(text, limits), Tokens { lexemes: Vec::new(), names: Vec::new() });
        let mut read = || -> Work<()> {
            loop {
                let lexeme = session.lexeme(tokens.lexemes.last().map_or(0, |&(_, end, _)| end as usize))?;
                tokens.lexemes.push((lexeme.start as u32, lexeme.end as u32, lexeme.symbol));
                tokens.names.resize(tokens.names.len().max(lexeme.symbol as usize + 1), Vec::new());
                let names = &mut tokens.names[lexeme.symbol as usize];
                if names.is_empty() {
                    let known = session.tokens(lexeme).iter().filter_map(|&token| model.tokens.get(token as usize));
                    names.extend(known.map(|&token| model.text_of(token)));
                }
                if names.is_empty() {
                    return Ok(());
                }
            }
        };
        read().map_err(|refusal| refused(refusal, limits, session.reached()).in_source(&text.into()))?;
        Ok(tokens)
    }

    pub fn matches(&self, rule: &str, text: &str, limits: Limits) -> Option<bool> {
        self.grammar.at_rule(*self.rules.get(rule)?).with_limits(limits).matches(text).ok()
    }

    /// The first reading of the text, as numbers in the order that descent needs them: the branch of
    /// each choice and repetition, and the length of each text and of each token that may be empty.
    pub fn guide(&self, text: &str, limits: Limits) -> Result<Vec<u32>, Error> {
        let (grammar, model) = (self.grammar.clone().with_limits(limits), &self.grammar.model);
        grammar.recognize(text)?;
        let detail = || Detail { leaves: self.texts.clone(), choices: true, ..Detail::default() };
        let engine = self.guide.get_or_init(|| Engine::new(model, grammar.start, detail()));
        let may_be_absent = |rule: RuleId| {
            model.reads_tokens(grammar.start) && model.rules[rule].lexical && model.facts.nullable[model.body(rule)]
        };
        let (mut guide, mut measured) = (Vec::new(), None);
        grammar.accepted_by(engine, text.into(), true, |session, end, trail| {
            session.derive(end, trail, |at, events| {
                for &event in events {
                    match event {
                        Event::Choose { branch, .. } => guide.push(branch),
                        Event::Open(rule) if self.texts[rule as usize] || may_be_absent(rule as usize) => {
                            measured = Some(at)
                        }
                        Event::Close => guide.extend(measured.take().map(|start| at - start)),
                        _ => {}
                    }
                }
            })
        })?;
        Ok(guide)
    }
}
