//! A parse that the engine has found, encoded as the list of decisions that a generated parser replays.

use rustc_hash::FxHashMap;

use super::Tokens;
use super::levels::row_order;
use crate::Span;
use crate::grammar::Grammar;
use crate::grammar::engine::{self, Event, Events};
use crate::grammar::model::{Associativity, Level, Model, RuleId, Site, SiteId};
use crate::grammar::run::Parse;

/// Stands in place of the next item's index where a row of operators ends.
const END_OF_ROW: u32 = u32::MAX;

/// An operator without a level binds tighter than any that a grammar can list.
const TIGHTEST: usize = 1 << 28;

const ASSOCIATIVITIES: [Associativity; 3] = [
    Associativity::Left,
    Associativity::Right,
    Associativity::None,
];

#[derive(Debug)]
pub(crate) struct Reading {
    /// The decisions, in the order in which the generated parser asks for them: the branch of each choice and
    /// repetition, the length of each text rule and nullable token, and the index and level of each item in a
    /// row of operators.
    pub choices: Vec<u32>,
    /// The tokens, or `None` if the symbols are simply the bytes of the text. A token that a repair inserted
    /// is empty.
    pub tokens: Option<Tokens<'static>>,
    /// The offset of its end.
    pub end: usize,
}

fn number_of_level(level: Level) -> u32 {
    let known = ASSOCIATIVITIES.iter();
    let kind = known
        .take_while(|&&kind| kind != level.associativity)
        .count();
    (level.precedence.min(TIGHTEST) * ASSOCIATIVITIES.len() + kind) as u32
}

pub(crate) fn level_of_number(number: usize) -> Level {
    Level {
        precedence: number / ASSOCIATIVITIES.len(),
        associativity: ASSOCIATIVITIES[number % ASSOCIATIVITIES.len()],
    }
}

/// Whether the parser may go on without this token, because its rule is nullable. An ANTLR lexer emits even
/// empty tokens, so there it holds only for `EOF`.
pub(crate) fn may_be_absent(model: &Model, token: RuleId) -> bool {
    model.facts.nullable[model.body(token)]
        && (model.lexer.as_ref()).is_none_or(|lexer| lexer.end == Some(token))
}

impl Reading {
    /// `texts` is indexed by rule, and marks the rules that return just their text, so need no decisions inside.
    pub(super) fn new(
        grammar: &Grammar,
        text: &str,
        texts: &[bool],
        parse: &Parse,
        events: &Events,
    ) -> Self {
        let model = &grammar.model;
        let start = grammar.start;
        let has_tokens = model.reads_tokens(start);
        let is_token = !has_tokens && model.reads_tokens(model.start);
        let mut recorder = Recorder {
            model,
            texts,
            choices: Vec::new(),
            open: Vec::new(),
            lengths: Vec::new(),
            places_in_row: FxHashMap::default(),
        };
        events.replay(|at, event| recorder.add(at, event));
        let count = parse.tokens.len();
        let end = parse.tokens.span(0, count).end;
        if is_token || texts[start] {
            let (length, mut whole) = (end, Tokens::default());
            whole.push(Span::new(0, length), 0);
            whole.push(Span::at(length), 0);
            return Self {
                choices: vec![1],
                tokens: Some(whole),
                end: length,
            };
        }
        let tokens = if has_tokens {
            let mut tokens = Tokens::default();
            (0..=count).for_each(|index| tokens.push(parse.tokens.span(index, index + 1), 0));
            Some(tokens)
        } else {
            (!parse.repairs.is_empty()).then(|| recorder.characters(text, &parse.tokens, count))
        };
        Self {
            choices: recorder.choices,
            tokens,
            end,
        }
    }

    /// Extends the parse to `end`, so that it includes the skipped text after its last token.
    pub(super) fn ending_at(mut self, end: usize) -> Self {
        if let Some(tokens) = &mut self.tokens {
            tokens.list.pop();
            tokens.push(Span::at(end), 0);
        }
        Self { end, ..self }
    }
}

struct OpenNode {
    site: SiteId,
    first_symbol: u32,
}

/// The index in `choices` that holds the length of a text rule, and the symbol at which that text starts.
struct Length {
    choice: usize,
    first_symbol: u32,
}

struct Recorder<'a> {
    model: &'a Model,
    texts: &'a [bool],
    choices: Vec<u32>,
    open: Vec<OpenNode>,
    lengths: Vec<Length>,
    places_in_row: FxHashMap<SiteId, u32>,
}

impl Recorder<'_> {
    fn add(&mut self, at: u32, event: Event) {
        let model = self.model;
        match event {
            Event::Choose { expr, branch } => {
                let rule = &model.rules[model.exprs[expr as usize].rule];
                let is_row = !rule.forms.is_empty() && rule.body() == expr as usize;
                self.choices.extend((!is_row).then_some(branch));
            }
            Event::Open(site) => {
                self.open.push(OpenNode {
                    site,
                    first_symbol: at,
                });
                if let Site::Form { rule, index } = model.site(site) {
                    let (rule, form) = (&model.rules[rule], &model.rules[rule].forms[index]);
                    let place = *self.places_in_row.entry(site).or_insert_with(|| {
                        let order = row_order(rule, form.fixity.has_left_operand()).into_iter();
                        order
                            .take_while(|other| other.branch != form.branch)
                            .count() as u32
                    });
                    self.choices.extend([place, number_of_level(form.level)]);
                }
            }
            Event::Close => {
                let Some(OpenNode { site, first_symbol }) = self.open.pop() else {
                    return;
                };
                match model.rule_at(site) {
                    Some(rule) if self.is_measured(rule) => {
                        self.lengths.push(Length {
                            choice: self.choices.len(),
                            first_symbol,
                        });
                        self.choices.push(at - first_symbol);
                    }
                    Some(rule) if self.is_row(rule) => self.choices.push(END_OF_ROW),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn is_token(&self, rule: RuleId) -> bool {
        self.model.reads_tokens(self.model.start) && self.model.rules[rule].lexical
    }

    fn is_row(&self, rule: RuleId) -> bool {
        !self.model.rules[rule].forms.is_empty() && !self.is_token(rule)
    }

    fn is_measured(&self, rule: RuleId) -> bool {
        self.texts[rule] || (self.is_token(rule) && may_be_absent(self.model, rule))
    }

    /// Makes a token of each character of a repaired text, and converts the lengths in `choices` to count
    /// those tokens. The text has `count` symbols, each a byte or an inserted character.
    fn characters(&mut self, text: &str, places: &engine::Tokens, count: u32) -> Tokens<'static> {
        let (mut tokens, mut before) = (Tokens::default(), Vec::new());
        for symbol in 0..count {
            before.push(tokens.list.len() as u32);
            let Span { start, end } = places.span(symbol, symbol + 1);
            if text.is_char_boundary(start) {
                tokens.push(Span::new(start, text.ceil_char_boundary(end)), 0);
            }
        }
        before.push(tokens.list.len() as u32);
        tokens.push(Span::at(text.len()), 0);
        for length in &self.lengths {
            let (first, choice) = (length.first_symbol, &mut self.choices[length.choice]);
            *choice = before[(first + *choice) as usize] - before[first as usize];
        }
        tokens
    }
}
