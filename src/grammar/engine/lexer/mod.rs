//! The lexer. The longest match wins. If several tokens tie, the text counts as all of them and the parser
//! chooses, except in an ANTLR grammar, where the earliest rule wins.
//!
//! The next token depends only on a [`Position`] and, with `@contextual` or predicates, on what the parser can
//! accept. So lexing can restart at any position, which error recovery and lookahead rely on.

mod captures;
mod dfa;
mod extras;
mod keywords;
mod layout;
mod modes;
mod offer;
mod rivals;
mod special_steps;
mod threads;
mod unfinished;

pub(super) use keywords::is_within_word;
pub(crate) use layout::Layout;
pub(super) use layout::nesting;
pub(super) use offer::Offers;
pub(super) use unfinished::Unfinished;

use rustc_hash::FxHashMap;

use dfa::{Dfa, Match, StartId};
use extras::{ExtraTables, Extras};
use keywords::TokenKind;
use layout::{Indents, LayoutTokens};
use modes::{Action, ModeStacks, Modes};
use rivals::{Reading, Wanted};

use super::alphabet::{Alphabet, Symbols};
use super::budget::{Budget, Work};
use super::compile::{self, Detail};
use super::earley::{FrontierId, Reader};
use super::ids::{NodeId, SymbolId};
use super::interner::SharedInterner;
use super::pool::{Lease, Pool, Pooled};
use super::program::{NodeSet, Program};
use crate::Span;
use crate::grammar::model::{Model, RuleId};
use crate::text::words::is_word_part;

/// Pseudo-tokens for errors: a character that starts no token, and indentation that matches no open block.
pub(super) const NO_TOKEN: u32 = u32::MAX - 1;
pub(super) const BAD_INDENTATION: u32 = NO_TOKEN - 1;

/// A place between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    /// The end of the earlier token.
    pub offset: usize,
    pub layout: Layout,
}

impl Position {
    pub fn at(offset: usize) -> Self {
        Self {
            offset,
            layout: Layout::default(),
        }
    }
}

/// A symbol of the input and its place. It can be empty only if it is the end, a token of `@indent`, or the
/// token of an ANTLR rule that changes the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub symbol: SymbolId,
    pub start: usize,
    pub end: usize,
    /// The lexer's state after this symbol.
    pub layout: Layout,
}

impl Lexeme {
    pub fn is_end(&self) -> bool {
        self.symbol == SymbolId::END
    }

    pub fn span(&self) -> Span {
        Span::new(self.start, self.end)
    }

    pub fn after(&self) -> Position {
        Position {
            offset: self.end,
            layout: self.layout,
        }
    }
}

/// The tokens of a grammar, compiled.
#[derive(Debug)]
pub(super) struct Lexicon {
    program: Program,
    alphabet: Alphabet,
    /// The starts of the tokens that run as threads.
    needs_threads: NodeSet,

    layout: Option<LayoutTokens>,
    token_count: usize,
    is_contextual: bool,
    /// By token. It is empty without `@contextual`, and for an ANTLR lexer.
    kinds: Vec<TokenKind>,
    /// For an ANTLR lexer, the action of each rule and the number of modes. For our own lexer, they are empty
    /// and 0.
    actions: Vec<Action>,
    modes: usize,
    extras: Extras,
    /// All tables of this lexer number their symbols and their starts alike, so that tokens can be kept, and any
    /// parser of the grammar can work with any of those tables.
    symbols: SharedInterner<SymbolId, u32>,
    starts: SharedInterner<StartId, NodeId>,
    tables: Pool<LexerTables>,
}

/// The open modes and indented blocks that the [`Layout`]s of one text refer to.
#[derive(Clone, Debug, Default)]
pub(super) struct Stacks {
    modes: ModeStacks,
    indents: Indents,
}

impl Stacks {
    pub fn is_empty(&self) -> bool {
        self.modes.is_empty() && self.indents.len() == 1
    }
}

impl Lexicon {
    pub fn new(model: &Model, skip: RuleId) -> Self {
        Self {
            extras: Extras::new(model, skip),
            ..Self::without_extras(model, skip)
        }
    }

    fn without_extras(model: &Model, skip: RuleId) -> Self {
        let detail = &Detail::default();
        let program = match &model.lexer {
            Some(lexer) => compile::ordered_lexer(model, lexer, detail),
            None => compile::lexer(model, skip, detail),
        };
        let mut needs_threads = NodeSet::new(program.nodes());
        let mut patterns = model.tokens.iter().copied().chain([model.body(skip)]);
        for &start in &program.starts {
            if model.lexer.is_some()
                || patterns
                    .next()
                    .is_some_and(|token| model.facts.needs_threads[token])
            {
                needs_threads.insert(start);
            }
        }
        Self {
            needs_threads,
            layout: LayoutTokens::new(model),
            token_count: model.tokens.len(),
            is_contextual: model.is_contextual,
            kinds: match model.is_contextual && model.lexer.is_none() {
                true => keywords::token_kinds(model),
                false => Vec::new(),
            },
            actions: Action::all_of(model),

            modes: model.lexer.as_ref().map_or(0, |lexer| lexer.modes),
            ..Self::of_program(program)
        }
    }

    /// A lexer of one rule that needs threads, for [`Self::end_of_rule`].
    pub fn of_rule(model: &Model, rule: RuleId) -> Self {
        let mut lexicon = Self::of_program(compile::lexer_of_rule(model, rule));
        lexicon.needs_threads.insert(lexicon.program.starts[0]);
        lexicon
    }

    fn of_program(program: Program) -> Self {
        Self {
            alphabet: Alphabet::of(&program),
            needs_threads: NodeSet::new(program.nodes()),
            program,
            layout: None,
            token_count: 0,
            is_contextual: false,
            extras: Extras::default(),
            kinds: Vec::new(),
            actions: Vec::new(),
            modes: 0,
            symbols: SharedInterner::default(),
            starts: SharedInterner::default(),
            tables: Pool::default(),
        }
    }

    /// Where the only rule of this lexer ends, if it matches at the start of the text.
    pub fn end_of_rule(&self, text: &str, budget: &mut Budget) -> Work<Option<usize>> {
        let tables = &mut *self.lease_tables();
        let found =
            (tables.dfa).longest_or_empty(self, text, (tables.skipped, 0), |_| true, budget)?;
        Ok(found.map(|found| found.end))
    }

    pub fn lease_tables(&self) -> Lease<'_, LexerTables> {
        self.tables.lease(|| LexerTables::new(self))
    }

    /// Whether offering more tokens than the parser can take changes nothing but which token is found. With
    /// `@indent`, one that starts with a space would also change the indentation.
    pub fn allows_guessing(&self) -> bool {
        self.is_contextual
            && !self.is_ordered()
            && (self.layout.is_none() || !self.kinds.contains(&TokenKind::Text))
    }

    fn is_ordered(&self) -> bool {
        self.modes > 0
    }
}

/// The lexer's caches.
#[derive(Debug)]
pub(super) struct LexerTables {
    dfa: Dfa,
    all_tokens: StartId,
    skipped: StartId,
    /// The tokens that can be a word, and those of them that have `@reserve`.
    words: StartId,
    names: StartId,

    /// Long stretches of skipped text, by their start: the end. Error recovery reads the
    /// same lines many times, and deep indentation would otherwise take most of its time.
    long_gaps: FxHashMap<usize, usize>,
    modes: Modes,
    extras: ExtraTables,
}

impl LexerTables {
    fn new(lexicon: &Lexicon) -> Self {
        let mut dfa = Dfa::new(lexicon);
        let (tokens, skip) = match lexicon.is_ordered() {
            true => Default::default(),
            false => lexicon.program.starts.split_at(lexicon.token_count),
        };
        let of_kind = |is_wanted: fn(TokenKind) -> bool| -> Vec<_> {
            let wanted = tokens
                .iter()
                .zip(&lexicon.kinds)
                .filter(|(_, kind)| is_wanted(**kind));
            wanted.map(|(&start, _)| start).collect()
        };
        Self {
            modes: Modes::new(lexicon, &mut dfa),
            extras: ExtraTables::new(&lexicon.extras),
            words: dfa.start(&of_kind(|kind| kind != TokenKind::Text)),
            names: dfa.start(&of_kind(|kind| kind == TokenKind::Name)),
            all_tokens: dfa.start(tokens),
            skipped: dfa.start(skip),
            dfa,

            long_gaps: FxHashMap::default(),
        }
    }

    /// The parser's symbols.
    pub fn symbols(&self) -> &Symbols {
        &self.dfa.symbols
    }

    pub fn symbol_for(&mut self, token: u32) -> SymbolId {
        self.dfa.symbols.add(&[token])
    }

    /// Learns the symbols that other tables of this lexer have found.
    pub fn catch_up(&mut self) {
        self.dfa.symbols.catch_up();
    }
}

impl Pooled for LexerTables {
    fn tidy(&mut self) -> usize {
        self.dfa.forget_text();
        self.long_gaps = FxHashMap::default();
        self.dfa.bytes() + self.extras.tidy()
    }
}

/// A lexer at work on one text.
pub(super) struct Lexer<'a> {
    pub lexicon: &'a Lexicon,
    pub tables: &'a mut LexerTables,
    pub offers: &'a mut Offers,
    pub stacks: &'a mut Stacks,
    pub text: &'a str,
}

impl Lexer<'_> {
    /// Skips text from `from`, and returns the next token. If none starts there, it returns one character as
    /// `NO_TOKEN`. With a `frontier`, which must have been [offered](Self::offer), the tokens that the parser
    /// can accept are tried first.
    #[inline]
    pub fn next(
        &mut self,
        from: Position,
        frontier: Option<FrontierId>,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        if self.lexicon.is_ordered() {
            let wanted = frontier.map_or(Wanted::Any, Wanted::At);
            return self.next_by_order(from, &mut Reading::new(wanted), budget);
        }
        if frontier.is_some() || self.lexicon.layout.is_some() {
            return self.next_in_context(from, frontier, budget);
        }
        // One match at a time, so that a line comment hides the opener of another comment.
        let mut start = from.offset;
        while let Some(skipped) = self.longest(self.tables.skipped, start, budget)? {
            start = skipped.end;
        }
        self.any_token(start, from.layout, budget)
    }

    #[inline(never)]
    fn next_in_context(
        &mut self,
        from: Position,
        frontier: Option<FrontierId>,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        const LONG_GAP: usize = 64;
        // With a frontier, what is skipped depends on the parser's state, so it cannot be remembered by offset.
        let ends_at_line_break = self.lexicon.layout.is_some() && from.layout.ends_at_line_break();
        let is_remembered = frontier.is_none() && !ends_at_line_break;
        let known = is_remembered.then(|| self.tables.long_gaps.get(&from.offset).copied());
        let mut start = known.flatten().unwrap_or(from.offset);
        let mut line_break = None;
        // A token of `@indent` may be due first, so the next one of the text is not read before that is known.
        while line_break.is_none() {
            let skipped = Span::new(start, self.skip_once(start, budget)?);
            let offered = match frontier {
                _ if skipped.is_empty() => break,
                Some(frontier) => self.longest_offered(frontier, start, budget)?,
                None => None,
            };
            if offered.is_some_and(|token| token.end >= skipped.end) {
                break;
            }
            start = skipped.end;
            if ends_at_line_break {
                line_break = layout::line_break(self.text, skipped);
            }
        }
        if is_remembered && start - from.offset >= LONG_GAP {
            self.tables.long_gaps.insert(from.offset, start);
        }
        if let Some(tokens) = &self.lexicon.layout
            && let Some(due) = self.due_token(tokens, from, line_break, start, budget)?
        {
            return Ok(due);
        }
        let token = match frontier {
            None => self.any_token(start, from.layout, budget)?,
            Some(frontier) => match self.longest_offered(frontier, start, budget)? {
                Some(Match { symbol, end }) => Lexeme {
                    symbol,
                    start,
                    end,
                    layout: from.layout,
                },
                None => self.unwanted_token(start, from.layout, budget)?,
            },
        };
        Ok(self.laid_out(token, from.layout, frontier))
    }

    #[inline]
    fn any_token(&mut self, start: usize, layout: Layout, budget: &mut Budget) -> Work<Lexeme> {
        let (symbol, end) = match self.longest(self.tables.all_tokens, start, budget)? {
            Some(Match { symbol, end }) => (symbol, end),
            None if start == self.text.len() => (SymbolId::END, start),
            None => (
                self.tables.symbol_for(NO_TOKEN),
                self.text.ceil_char_boundary(start + 1),
            ),
        };
        Ok(Lexeme {
            symbol,
            start,
            end,
            layout,
        })
    }

    /// The token where none that the parser can take starts. The text within a string would often be the
    /// longest, but a mark such as `}` says more about the mistake.
    #[cold]
    fn unwanted_token(
        &mut self,
        start: usize,
        layout: Layout,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        let token = self.any_token(start, layout, budget)?;
        let is_fixed = |tokens: &[u32]| {
            tokens
                .iter()
                .any(|&token| self.lexicon.kinds.get(token as usize) == Some(&TokenKind::Fixed))
        };
        let mark = self.tables.dfa.longest(
            self.lexicon,
            self.text,
            (self.tables.all_tokens, start),
            is_fixed,
            budget,
        )?;
        Ok(match mark {
            Some(Match { symbol, end })
                if self.text[end..token.end].contains(char::is_whitespace)
                    && !self.text[start..].starts_with(is_word_part) =>
            {
                Lexeme {
                    symbol,
                    end,
                    ..token
                }
            }
            _ => token,
        })
    }

    /// The place after the one stretch of skipped text that starts at `from`, if one does.
    pub fn skip_from(&mut self, from: Position, budget: &mut Budget) -> Work<Option<Position>> {
        if self.lexicon.is_ordered() {
            return self.skip_by_order(from, budget);
        }
        let offset = self.skip_once(from.offset, budget)?;
        Ok((offset > from.offset).then_some(Position { offset, ..from }))
    }

    /// The end of the longest match of the skip rule at `offset`; or `offset`, if there is none.
    fn skip_once(&mut self, offset: usize, budget: &mut Budget) -> Work<usize> {
        if self.lexicon.is_ordered() {
            let after = self.skip_by_order(Position::at(offset), budget)?;
            return Ok(after.map_or(offset, |after| after.offset));
        }
        let is_layout = self.is_layout_at(offset);
        let skipped = self.longest(self.tables.skipped, offset, budget)?;
        Ok(skipped.map_or(offset + usize::from(is_layout), |skipped| skipped.end))
    }

    /// Line breaks and indentation are never an error where `@indent` gives them their meaning.
    fn is_layout_at(&self, offset: usize) -> bool {
        self.lexicon.layout.is_some() && self.text[offset..].starts_with([' ', '\t', '\r', '\n'])
    }

    #[inline(always)]
    fn longest(
        &mut self,
        start: StartId,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Option<Match>> {
        self.tables
            .dfa
            .longest(self.lexicon, self.text, (start, offset), |_| true, budget)
    }
}

/// Lookahead lexes without the parser's context, even with `@contextual`. Only its first token, which the
/// parser supplies, was lexed in context.
impl Reader for Lexer<'_> {
    type Place = Position;

    fn symbols(&self) -> &Symbols {
        self.tables.symbols()
    }

    fn read(&mut self, at: Position, budget: &mut Budget) -> Work<(SymbolId, Position)> {
        self.next(at, None, budget)
            .map(|lexeme| (lexeme.symbol, lexeme.after()))
    }
}
