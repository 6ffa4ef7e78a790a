//! What a repair can put in. A *word* is a token; or, without tokens, a whole string of the grammar or one character.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pieces::Shape;
use crate::grammar::engine::earley::FrontierId;
use crate::grammar::engine::ids::{NodeId, SymbolId};
use crate::grammar::engine::program::{NodeSet, Program, Step};
use crate::grammar::engine::session::{Parts, Reads, Tables, Text};
use crate::grammar::engine::transitions::State;
use crate::grammar::engine::{Cursor, Session, Work};
use crate::grammar::model::{CharSet, ExprId, Kind, typical};

/// A set of up to this many characters or tokens gives a word for each. A larger set of characters gives
/// one word for all, and a larger set of tokens gives its first ones.
const LARGEST_SPELT_SET: u32 = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling {
    Token(usize),
    Text(Arc<str>),
    /// Something that the grammar only describes, among tokens or among characters.
    Prose {
        is_token: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub symbols: Arc<[SymbolId]>,
    pub spelling: Spelling,
    /// Whether the grammar fixes its text. If not, the word is a placeholder, such as for a name or a number.
    pub is_literal: bool,
    pub shape_of_placeholder: Shape,
    /// What reads it in the grammar.
    pub expr: ExprId,
}

/// What the repairs of earlier texts have worked out.
#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Words {
    after: FxHashMap<FrontierId, Arc<[Word]>>,
    before: FxHashMap<SymbolId, Neighbours>,
    bytes: usize,
}

impl Words {
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

/// By token: whether it can stand right before some other, anywhere in the grammar. It is empty if that is not known.
#[derive(Clone, Debug, Default)]
pub(super) struct Neighbours(Arc<[bool]>);

impl Neighbours {
    pub fn allow(&self, word: &Word) -> bool {
        !matches!(word.spelling, Spelling::Token(token) if self.0.get(token) == Some(&false))
    }
}

/// The remaining characters of the literal that `node` is in the middle of, and the node after that literal.
pub(in crate::grammar::engine) fn rest_of_literal(
    program: &Program,
    mut node: NodeId,
) -> (Vec<u32>, NodeId) {
    let mut points = Vec::new();
    while let &[
        (
            Step::Read {
                terminal,
                inside: true,
                ..
            },
            next,
        ),
    ] = program.forwards.network.from(node)
    {
        // Of the two cases of a letter, this is the small one.
        points.extend(
            program.terminals[terminal]
                .any_of
                .bounds()
                .last()
                .map(|end| end - 1),
        );
        node = next;
    }
    (points, node)
}

impl<'a> Session<'a> {
    /// The text of a word, if the grammar fixes it.
    pub(super) fn text_of<'w>(&self, word: &'w Word) -> Option<&'w str>
    where
        'a: 'w,
    {
        match &word.spelling {
            Spelling::Token(token) => self.engine.model.spelling(*token),
            Spelling::Text(text) => word.is_literal.then_some(&**text),
            Spelling::Prose { .. } => None,
        }
    }

    /// Whether a word of the shortest completion is likely to be exactly what the author left out.
    /// Punctuation is, and so is a keyword such as `end` that continues a sequence. A `0` or a `nil` is only
    /// the shortest of many possible values.
    pub(super) fn is_closer(&self, word: &Word) -> bool {
        let model = &self.engine.model;
        let mut siblings = model.rules[model.exprs[word.expr].rule]
            .exprs
            .clone()
            .map(|expr| model.kind(expr));
        let follows_something = |kind: &Kind| match kind {
            Kind::Sequence(parts) => parts.iter().skip(1).any(|&part| part == word.expr),
            _ => false,
        };
        self.text_of(word).is_some_and(|text| {
            !text.starts_with(char::is_alphanumeric) || siblings.any(follows_something)
        })
    }

    /// The words that can come next: punctuation first, then placeholders, and last keywords, of which there
    /// may be hundreds.
    pub(super) fn words_after(&mut self, state: State) -> Arc<[Word]> {
        let (program, Parts { parser, budget, .. }) = (&self.engine.parser, self.parts());
        let frontier = parser.frontier(program, state, budget);
        if let Some(words) = self.tables.words.after.get(&frontier) {
            return Arc::clone(words);
        }
        let (mut pending, mut seen) = (
            self.tables.parser.nodes_of(frontier).to_vec(),
            NodeSet::new(program.nodes()),
        );
        let (mut words, mut spelt) = (Vec::new(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            if program.vetoes[node] || !program.is_alive(node) || !seen.insert(node) {
                continue;
            }
            self.budget.spent += 1;
            for &(step, next) in program.forwards.network.from(node).iter().rev() {
                pending
                    .extend((program.may_skip(step) && !step.enters_wrong_form()).then_some(next));
                match step {
                    Step::Call(unit) => pending.push(program.units[unit].entry),
                    Step::Read { .. } => words.extend(
                        self.words_read_by(step, next)
                            .into_iter()
                            .filter(|word| spelt.insert(word.spelling.clone())),
                    ),
                    _ => {}
                }
            }
        }
        words.sort_by_cached_key(|word| {
            self.text_of(word).map_or(1, |text| {
                2 * u8::from(text.starts_with(char::is_alphabetic))
            })
        });
        let known = &mut self.tables.words;
        known.bytes += size_of_val(&words[..]);
        Arc::clone(known.after.entry(frontier).or_insert(words.into()))
    }

    /// The words that may stand before the token at a cursor. Any other need not be priced or tried there.
    pub(super) fn neighbours(&mut self, cursor: Cursor) -> Work<Neighbours> {
        let (program, model) = (&self.engine.parser, &self.engine.model);
        let next = self.lexeme(cursor)?;
        // A word that is put in can change which token comes next.
        let read = self.text.get(cursor.offset()..next.end).unwrap_or_default();
        let is_layout =
            model.indentation.is_some() && (next.span().is_empty() || read.contains(['\n', '\r']));
        if self.tokens(next).is_empty() || is_layout || self.has_modes() || model.has_predicates() {
            return Ok(Neighbours::default());
        }
        if let Some(known) = self.tables.words.before.get(&next.symbol) {
            return Ok(known.clone());
        }
        let viable = program.viable_before(self.tokens(next));
        let mut allowed = vec![false; model.tokens.len()];
        for (terminal, readers) in program.terminals.iter().zip(&program.readers) {
            if readers.iter().any(|&reader| {
                viable
                    .nodes
                    .contains(program.forwards.network.from(reader)[0].1)
            }) {
                let tokens = terminal
                    .any_of
                    .ranges()
                    .flatten()
                    .map(|token| token as usize);
                tokens
                    .take_while(|&token| token < model.tokens.len())
                    .for_each(|token| allowed[token] = true);
            }
        }
        let known = &mut self.tables.words;
        known.bytes += allowed.len();
        Ok(known
            .before
            .entry(next.symbol)
            .or_insert(Neighbours(allowed.into()))
            .clone())
    }

    /// The words that start with a step which reads, and leads to `next`.
    fn words_read_by(&mut self, step: Step, next: NodeId) -> Vec<Word> {
        let (program, model) = (&self.engine.parser, &self.engine.model);
        let Step::Read { terminal, expr, .. } = step else {
            return Vec::new();
        };
        let (set, expr): (&CharSet, _) = (&program.terminals[terminal].any_of, expr as ExprId);
        if program.terminals[terminal].is_prose() {
            let symbol = match self.parts().text {
                Text::Tokens(lexer) => lexer.tables.symbol_for(set.bounds()[0]),
                Text::Characters(text) => text.alphabet.symbol(set.bounds()[0]),
            };
            let spelling = Spelling::Prose {
                is_token: self.engine.has_tokens(),
            };
            return vec![Word {
                symbols: [symbol].into(),
                spelling,
                is_literal: false,
                shape_of_placeholder: Shape::Value,
                expr,
            }];
        }
        let is_small = set.len() <= LARGEST_SPELT_SET;
        match self.parts().text {
            Text::Tokens(_) => {
                let word = |token: u32| {
                    let symbol = self.symbol_of_token(token as usize);
                    Word {
                        expr,
                        ..self.word_of_token(symbol, token as usize)
                    }
                };
                set.ranges()
                    .flatten()
                    .take(LARGEST_SPELT_SET as usize)
                    .map(word)
                    .collect()
            }
            Text::Characters(text) => {
                let (rest, _) = rest_of_literal(program, next);
                let firsts: Vec<char> = match model.kind(expr) {
                    Kind::Literal(_) => set.chars().last().into_iter().collect(),
                    _ if is_small => set.chars().collect(),
                    _ => typical(set).into_iter().collect(),
                };
                let word = |first: char| {
                    let spelt: String = std::iter::once(first)
                        .chain(rest.iter().copied().filter_map(char::from_u32))
                        .collect();
                    let symbols = spelt
                        .chars()
                        .map(|c| text.alphabet.symbol(c.into()))
                        .collect();
                    let is_literal = matches!(model.kind(expr), Kind::Literal(_))
                        || (is_small && !first.is_alphanumeric());
                    Word {
                        symbols,
                        spelling: Spelling::Text(spelt.into()),
                        is_literal,
                        shape_of_placeholder: Shape::Name,
                        expr,
                    }
                };
                firsts.into_iter().map(word).collect()
            }
        }
    }

    pub(super) fn symbol_of_token(&mut self, token: usize) -> SymbolId {
        let tables = self.lexer_tables.as_mut().expect("the grammar has tokens");
        tables.symbol_for(token as u32)
    }

    pub(super) fn takes_token(&mut self, cursor: Cursor, token: usize) -> Work<bool> {
        let symbol = self.symbol_of_token(token);
        Ok(self.insert(cursor, symbol)?.is_some())
    }

    pub(super) fn word_of_token(&self, symbol: SymbolId, token: usize) -> Word {
        let model = &self.engine.model;
        let expr = model.tokens[token];
        let is_literal = model.spelling(token).is_some();
        let is_name = !is_literal && self.engine.name_tokens()[token];
        Word {
            symbols: [symbol].into(),
            spelling: Spelling::Token(token),
            is_literal,
            shape_of_placeholder: if is_name { Shape::Name } else { Shape::Value },
            expr,
        }
    }

    /// In a grammar without tokens: two texts as one word, unless they are empty.
    pub(super) fn word_of_text(&self, kept: &str, written: &str) -> Option<Word> {
        let Reads::Characters(alphabet) = &self.engine.reads else {
            return None;
        };
        let text = [kept, written].concat();
        (!text.is_empty()).then(|| Word {
            symbols: text.chars().map(|c| alphabet.symbol(c.into())).collect(),
            spelling: Spelling::Text(text.into()),
            is_literal: true,
            shape_of_placeholder: Shape::Name,
            expr: 0,
        })
    }

    /// Whether it is white space, or a token of `@indent`.
    pub(super) fn is_blank_word(&self, word: &Word) -> bool {
        let model = &self.engine.model;
        match &word.spelling {
            Spelling::Text(text) => text.trim().is_empty(),
            &Spelling::Token(token) => {
                let expr = model.tokens[token];
                model.facts.blank[expr]
                    || matches!(*model.kind(expr), Kind::Rule(rule) if model.is_layout(rule))
            }
            Spelling::Prose { .. } => false,
        }
    }

    /// The first word of the shortest completion, if that is a closer.
    pub(super) fn closing_word(&mut self, cursor: Cursor) -> Option<Spelling> {
        let first = self.shortest_ending(cursor.state, 1).pop();
        first
            .filter(|word| self.is_closer(word))
            .map(|word| word.spelling)
    }

    /// How many symbols the shortest completion has.
    pub(super) fn length_of_ending(&mut self, cursor: Cursor) -> Option<u64> {
        let Tables { parser, exits, .. } = &mut *self.tables;
        exits.length(
            &self.engine.parser,
            &parser.contexts,
            parser.items(cursor.state),
        )
    }

    /// The expression that reads the first symbol of the shortest completion of the text.
    pub fn closer(&mut self, cursor: Cursor) -> Option<ExprId> {
        self.shortest_ending(cursor.state, 1)
            .first()
            .map(|word| word.expr)
    }

    /// The first `most` words of a shortest completion: a text that, appended at `state`, makes the input match.
    pub(super) fn shortest_ending(&mut self, state: State, most: usize) -> Vec<Word> {
        let program = &self.engine.parser;
        let Tables { parser, exits, .. } = &mut *self.tables;
        let mut outer = exits.shortest(program, &parser.contexts, parser.items(state));
        let mut stack = Vec::new();
        let mut words = Vec::new();
        while words.len() < most {
            let Some(node) = stack.pop() else {
                let Some(item) = outer else { break };
                stack.push(item.node);
                outer = self.tables.exits.after(item);
                continue;
            };
            let Some(way) = program.ways_out[node].filter(|way| way.symbols > 0) else {
                continue;
            };
            match program.forwards.network.from(node)[way.edge as usize] {
                (Step::Call(unit), next) => stack.extend([next, program.units[unit].entry]),
                (step @ Step::Read { .. }, next) => {
                    words.extend(self.words_read_by(step, next).into_iter().next());
                    stack.push(rest_of_literal(program, next).1);
                }
                (_, next) => stack.push(next),
            }
        }
        words
    }
}
