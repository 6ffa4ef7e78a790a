//! An engine, and its work on one text: the tables that it borrows, and single steps of the lexer and the parser.

use std::sync::{Arc, OnceLock};

use super::alphabet::Alphabet;
use super::budget::{Budget, Work};
use super::compile::Detail;
use super::descent::{Buffers, Moves, Plan};
use super::earley::{Automaton, Backward, Characters, Exits, OutputId, Walk};
use super::guessing::{Brackets, Guesses};
use super::hiding::Hiding;
use super::ids::SymbolId;
use super::lexer::{
    BAD_INDENTATION, Lexeme, Lexer, LexerTables, Lexicon, NO_TOKEN, Offers, Position, Stacks,
    Unfinished,
};
use super::pool::{Lease, Pool, Pooled};
use super::program::Program;
use super::repair::{Marks, Words};
use super::tokens::{Bytes, TokenList, Tokens};
use super::transitions::{State, Transition};
use crate::cancellation::Cancellation;
use crate::grammar::Limits;
use crate::grammar::model::{Model, RuleId};

/// What the parser reads.
#[derive(Debug)]
pub(super) enum Reads {
    Characters(Box<Alphabet>),
    Tokens(Arc<Lexicon>),
}

/// A grammar, compiled for one start rule and one level of detail.
#[derive(Debug)]
pub(crate) struct Engine {
    pub model: Arc<Model>,
    pub start: RuleId,
    pub(super) detail: Arc<Detail>,
    pub(super) parser: Program,
    pub(super) reads: Reads,
    /// The lexer of the start rule, if that is a token which needs threads.
    start_token: OnceLock<Lexicon>,
    name_tokens: OnceLock<Vec<bool>>,
    pub(super) plan: OnceLock<Plan>,
    pub(super) brackets: OnceLock<Brackets>,
    pub(super) marks: OnceLock<Marks>,
    /// `None` if no node is hidden.
    pub(super) hiding: Option<Hiding>,
    tables: Pool<Tables>,
}

impl Engine {
    pub(super) fn new(
        model: &Arc<Model>,
        lexicon: Option<&Arc<Lexicon>>,
        detail: &Arc<Detail>,
        start: RuleId,
        parser: Program,
    ) -> Self {
        let reads = match lexicon.filter(|_| model.reads_tokens(start)) {
            Some(lexicon) => Reads::Tokens(Arc::clone(lexicon)),
            None => Reads::Characters(Box::new(
                Alphabet::of(&parser).with_octets(model.options.octets),
            )),
        };
        Self {
            model: Arc::clone(model),
            start,
            detail: Arc::clone(detail),
            parser,
            reads,
            start_token: OnceLock::new(),
            name_tokens: OnceLock::new(),
            plan: OnceLock::new(),
            brackets: OnceLock::new(),
            marks: OnceLock::new(),
            hiding: Hiding::new(model, &detail.hidden),
            tables: Pool::default(),
        }
    }

    pub fn has_tokens(&self) -> bool {
        matches!(self.reads, Reads::Tokens(_))
    }

    /// By token: whether it can be a plain word, as a name is.
    pub(super) fn name_tokens(&self) -> &[bool] {
        let is_name = |&token: &usize| {
            self.model
                .sample(token)
                .is_some_and(|sample| sample.chars().all(char::is_alphabetic))
        };
        self.name_tokens
            .get_or_init(|| self.model.tokens.iter().map(is_name).collect())
    }

    /// The text must be shorter than 4 GiB.
    #[inline]
    pub fn session<'a>(&'a self, text: &'a str, limits: Limits) -> Session<'a> {
        Session {
            engine: self,
            text,
            bytes: text.as_bytes(),
            tables: self.lease_tables(),
            lexer_tables: match &self.reads {
                Reads::Tokens(lexicon) => Some(lexicon.lease_tables()),
                Reads::Characters(_) => None,
            },
            stacks: Stacks::default(),
            lexed: TokenList::default(),
            next_lexed: 0,
            budget: Budget::new(limits),
        }
    }

    pub(super) fn lease_tables(&self) -> Lease<'_, Tables> {
        self.tables.lease(|| Tables {
            parser: Automaton::tracing(&self.parser),
            backward: Backward::default(),
            walk: Walk::default(),
            exits: Exits::default(),
            moves: Moves::default(),
            buffers: Buffers::default(),
            offers: Offers::default(),
            guesses: Guesses::default(),
            words: Words::default(),
        })
    }
}

/// All that the algorithms have worked out for an engine, and can use again for another text.
#[derive(Debug)]
pub(super) struct Tables {
    pub parser: Automaton,
    pub backward: Backward,
    pub walk: Walk,
    pub exits: Exits,
    pub moves: Moves,
    pub buffers: Buffers,
    offers: Offers,
    pub guesses: Guesses,
    pub words: Words,
}

impl Pooled for Tables {
    fn tidy(&mut self) -> usize {
        self.parser.bytes()
            + self.backward.bytes()
            + self.walk.bytes()
            + self.exits.bytes()
            + self.moves.bytes()
            + self.offers.bytes()
            + self.words.bytes()
    }
}

/// A state of the recogniser, and the place after the last symbol that it read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cursor {
    pub(super) state: State,
    pub position: Position,
}

impl Cursor {
    /// At the start of the grammar.
    pub fn at(offset: usize) -> Self {
        Self {
            state: Automaton::first_state(),
            position: Position::at(offset),
        }
    }

    pub fn offset(&self) -> usize {
        self.position.offset
    }
}

/// The text, as the parser reads it.
pub(super) enum Text<'a> {
    Characters(Characters<'a>),
    Tokens(Lexer<'a>),
}

/// The parts of a session, borrowed apart.
pub(super) struct Parts<'a> {
    pub text: Text<'a>,
    pub parser: &'a mut Automaton,
    pub budget: &'a mut Budget,
}

pub(crate) struct Session<'a> {
    pub(super) engine: &'a Engine,
    pub text: &'a str,
    /// The input of a grammar without tokens: the bytes of the text, unless it matches other octets.
    pub bytes: &'a [u8],
    pub(super) tables: Lease<'a, Tables>,
    pub(super) lexer_tables: Option<Lease<'a, LexerTables>>,
    pub(super) stacks: Stacks,
    /// The tokens that the lexer need not find again, and the index of the one that is likely to be asked for next.
    lexed: TokenList,
    next_lexed: usize,
    pub(super) budget: Budget,
}

/// What lexing a whole text gives.
pub(crate) struct Lexed {
    pub tokens: Tokens,
    /// If not, they end before something that is not a token, and so the text does not match.
    pub is_complete: bool,
}

impl<'a> Session<'a> {
    /// Makes the session stop once `cancellation` is signalled, as if it had exceeded its step limit.
    pub fn stop_on(&mut self, cancellation: Option<&Cancellation>) {
        self.budget.cancellation = cancellation.cloned();
    }

    /// A session of its own for a changed part of the text, in which this one's modes keep their meaning.
    pub(super) fn session_for<'w>(&self, text: &'w str) -> Session<'w>
    where
        'a: 'w,
    {
        let mut session = self.engine.session(text, self.budget.limits);
        if self.has_modes() {
            session.stacks = self.stacks.clone();
        }
        session
    }

    /// Learns the symbols that other sessions have found.
    pub(super) fn catch_up_with_lexers(&mut self) {
        if let Some(tables) = &mut self.lexer_tables {
            tables.catch_up();
        }
    }

    /// The tokens and the skipped text that start at `start` after the cursor, get to `least` or further, and
    /// then break off.
    pub(super) fn unfinished_tokens(
        &mut self,
        cursor: Cursor,
        start: usize,
        least: usize,
    ) -> Work<Vec<Unfinished>> {
        let program = &self.engine.parser;
        let is_contextual = self.engine.model.is_contextual;
        let Parts {
            text: Text::Tokens(mut lexer),
            parser,
            budget,
        } = self.parts()
        else {
            return Ok(Vec::new());
        };
        let frontier = is_contextual.then(|| parser.frontier(program, cursor.state, budget));
        if let Some(frontier) = frontier {
            lexer.offer(frontier, program, parser.nodes_of(frontier), budget);
        }
        lexer.unfinished(
            Position {
                offset: start,
                ..cursor.position
            },
            frontier,
            least,
            budget,
        )
    }

    /// Goes on with another engine of the same grammar and start rule.
    pub fn switch_to(&mut self, engine: &'a Engine) {
        if !std::ptr::eq(engine, self.engine) {
            self.engine = engine;
            self.tables = engine.lease_tables();
        }
    }

    /// Prepares to work on tokens that another session has made of the same text.
    pub fn adopt(&mut self, tokens: &Tokens) {
        if let (Tokens::List(list), Some(tables)) = (tokens, &mut self.lexer_tables) {
            tables.catch_up();
            self.stacks = list.stacks.as_deref().cloned().unwrap_or_default();
        }
    }

    /// Ends the session, and leaves with the tokens what a later one needs to adopt them.
    pub fn close(self, tokens: &mut Tokens) {
        if let Tokens::List(list) = tokens {
            list.stacks = (!self.stacks.is_empty()).then(|| Box::new(self.stacks));
        }
    }

    #[inline]
    pub(super) fn parts(&mut self) -> Parts<'_> {
        let Tables { parser, offers, .. } = &mut *self.tables;
        let text = match (&self.engine.reads, &mut self.lexer_tables) {
            (Reads::Characters(alphabet), _) => Text::Characters(Characters {
                text: self.bytes,
                alphabet,
            }),
            (Reads::Tokens(lexicon), Some(tables)) => Text::Tokens(Lexer {
                lexicon,
                tables,
                offers,
                stacks: &mut self.stacks,
                text: self.text,
            }),
            (Reads::Tokens(_), None) => unreachable!("an engine with tokens has tables for them"),
        };
        Parts {
            text,
            parser,
            budget: &mut self.budget,
        }
    }

    /// Splits the whole text into tokens. With `@contextual` or a predicate, the parser reads along to tell the
    /// lexer what may come next, so there they are complete only if the text matches.
    #[inline]
    pub fn lex(&mut self) -> Work<Lexed> {
        if !self.engine.has_tokens() {
            return Ok(Lexed {
                tokens: Tokens::Bytes(Bytes::unchanged(self.text.len())),
                is_complete: true,
            });
        }
        let mut list = TokenList::for_text(self.text);
        let is_complete = if self.engine.model.is_contextual || self.meets_predicate()? {
            let end =
                self.read_tokens(Cursor::at(0), self.text.len(), |lexeme| list.push(lexeme))?;
            self.is_done(end)?
        } else {
            self.lex_alone(&mut list)?
        };
        Ok(Lexed {
            tokens: Tokens::List(list),
            is_complete,
        })
    }

    fn lex_alone(&mut self, list: &mut TokenList) -> Work<bool> {
        let Parts {
            text: Text::Tokens(mut lexer),
            budget,
            ..
        } = self.parts()
        else {
            unreachable!("the engine reads tokens")
        };
        let no_token = lexer.tables.symbol_for(NO_TOKEN);
        let mut position = Position::default();
        loop {
            position = lexer.read_plain_tokens(position, list);
            budget.reached = position.offset;
            let lexeme = lexer.next(position, None, budget)?;
            if lexeme.is_end() || lexeme.symbol == no_token {
                // The parser earns its steps by the text that it has passed itself.
                budget.reached = 0;
                return Ok(lexeme.is_end());
            }
            list.push(lexeme);
            position = lexeme.after();
        }
    }

    /// Lets [`Self::lexeme`] look tokens up in what [`Self::lex`] gave, wherever it comes to one of their places.
    pub fn reuse(&mut self, lexed: Tokens) {
        if let Tokens::List(list) = lexed
            && !self.engine.model.is_contextual
            && !self.engine.model.has_predicates()
        {
            self.lexed = list;
        }
    }

    /// The tokens of `list`, and those from `position` to the end of the text, if they can be found without the parser.
    pub(super) fn with_remaining_tokens(
        &mut self,
        mut list: TokenList,
        mut position: Position,
    ) -> Option<TokenList> {
        if self.can_guess_tokens() {
            return self.guess_tokens(list, position);
        }
        while self.lexed.len() > 0 {
            if let Some(index) = self.lexed.index_at(position, self.next_lexed) {
                list.extend_from(&self.lexed, index);
                position = self.lexed.position_before(self.lexed.len());
            }
            let lexeme = self.lexeme_at(position).ok()?;
            if self.tokens(lexeme).is_empty() {
                return lexeme.is_end().then_some(list);
            }
            list.push(lexeme);
            position = lexeme.after();
        }
        None
    }

    pub fn has_tokens(&self) -> bool {
        self.engine.has_tokens()
    }

    pub(super) fn has_modes(&self) -> bool {
        self.engine
            .model
            .lexer
            .as_ref()
            .is_some_and(|lexer| lexer.modes > 1)
    }

    /// The furthest offset that was worked on.
    pub fn reached(&self) -> usize {
        self.budget.reached
    }

    /// The next token or character.
    #[inline]
    pub fn lexeme(&mut self, cursor: Cursor) -> Work<Lexeme> {
        self.budget.reached = self.budget.reached.max(cursor.offset());
        if self.lexed.len() > 0
            && let Some(index) = self.lexed.index_at(cursor.position, self.next_lexed)
            && let Some(known) = self.lexed.get(index)
        {
            self.next_lexed = index + 1;
            return Ok(known);
        }
        let engine = self.engine;
        if engine.model.has_predicates() && engine.has_tokens() && cursor.state != State::DEAD {
            return self.lexeme_that_fits(cursor);
        }
        let Parts {
            text,
            parser,
            budget,
        } = self.parts();
        match text {
            Text::Tokens(mut lexer)
                if engine.model.is_contextual && cursor.state != State::DEAD =>
            {
                let frontier = parser.frontier(&engine.parser, cursor.state, budget);
                lexer.offer(frontier, &engine.parser, parser.nodes_of(frontier), budget);
                lexer.next(cursor.position, Some(frontier), budget)
            }
            Text::Tokens(mut lexer) => lexer.next(cursor.position, None, budget),
            Text::Characters(Characters { text, alphabet }) => {
                let start = cursor.offset();
                let (symbol, width) = alphabet.read(text, start);
                Ok(Lexeme {
                    symbol,
                    start,
                    end: start + width,
                    layout: cursor.position.layout,
                })
            }
        }
    }

    /// The next token or character, whatever the parser could take there.
    pub fn lexeme_at(&mut self, position: Position) -> Work<Lexeme> {
        self.lexeme(Cursor {
            state: State::DEAD,
            position,
        })
    }

    /// The tokens that tie for a lexeme. There are none for text that is not a token.
    pub fn tokens(&self, lexeme: Lexeme) -> &[u32] {
        match self.points_of(lexeme.symbol) {
            [only] if *only as usize >= self.engine.model.tokens.len() => &[],
            tokens => tokens,
        }
    }

    /// Whether it is indentation that matches no open block.
    pub fn is_bad_indentation(&self, lexeme: Lexeme) -> bool {
        self.points_of(lexeme.symbol) == [BAD_INDENTATION]
    }

    fn points_of(&self, symbol: SymbolId) -> &[u32] {
        let lexer = self.lexer_tables.as_ref();
        lexer.map_or(&[], |lexer| lexer.symbols().get(symbol))
    }

    /// The place after the one stretch of skipped text that starts at `position`, if one does.
    pub fn skip_once(&mut self, position: Position) -> Work<Option<Position>> {
        match self.parts() {
            Parts {
                text: Text::Tokens(mut lexer),
                budget,
                ..
            } => lexer.skip_from(position, budget),
            _ => Ok(None),
        }
    }

    /// Takes one step of the recogniser. `after` is the position after the symbol, for lookahead, or `None`
    /// for a symbol that a repair inserts.
    #[inline]
    pub(super) fn step(
        &mut self,
        state: State,
        symbol: SymbolId,
        after: Option<Position>,
    ) -> Work<Transition<OutputId>> {
        let program = &self.engine.parser;
        let Parts {
            text,
            parser,
            budget,
        } = self.parts();
        match text {
            Text::Tokens(mut lexer) => {
                parser.step(program, &mut lexer, (state, symbol), after, budget)
            }
            Text::Characters(mut text) => parser.step(
                program,
                &mut text,
                (state, symbol),
                after.map(|after| after.offset),
                budget,
            ),
        }
    }

    /// Whether the text would be a sentence if it ended at the cursor.
    pub fn accepts(&mut self, cursor: Cursor) -> Work<bool> {
        let output = self
            .step(
                cursor.state,
                SymbolId::END,
                Some(Position::at(self.text.len())),
            )?
            .output;
        Ok(self.parts().parser.accepted(output))
    }

    /// Whether the cursor is at the end of a text that is a sentence.
    pub fn is_done(&mut self, cursor: Cursor) -> Work<bool> {
        Ok(self.lexeme(cursor)?.is_end() && self.accepts(cursor)?)
    }

    /// Reads one lexeme, if it fits.
    #[inline]
    pub fn advance(&mut self, cursor: Cursor, lexeme: Lexeme) -> Work<Option<Cursor>> {
        let state = self
            .step(cursor.state, lexeme.symbol, Some(lexeme.after()))?
            .next;
        Ok((state != State::DEAD).then_some(Cursor {
            state,
            position: lexeme.after(),
        }))
    }

    /// Reads tokens until the first that does not fit, the end of the text or the offset `until`. It may clear
    /// the cache, which invalidates every cursor but the returned one.
    pub(super) fn read_tokens(
        &mut self,
        mut cursor: Cursor,
        until: usize,
        mut report: impl FnMut(Lexeme),
    ) -> Work<Cursor> {
        // Cached transitions never call `Budget::spend`, so check for cancellation here.
        self.budget.heed_cancellation()?;
        loop {
            cursor.state = self.tables.parser.thin_out(cursor.state, false);
            let lexeme = self.lexeme(cursor)?;
            match self.advance(cursor, lexeme)? {
                Some(next) if lexeme.end <= until => cursor = next,
                _ => return Ok(cursor),
            }
            report(lexeme);
        }
    }

    /// Reads a symbol that is not in the text, if it fits.
    pub(super) fn insert(
        &mut self,
        cursor: Cursor,
        symbol: SymbolId,
    ) -> Work<Option<(Cursor, OutputId)>> {
        let Transition { next, output } = self.step(cursor.state, symbol, None)?;
        let mut position = cursor.position;
        let has_modes = self.has_modes();
        if let Text::Tokens(mut lexer) = self.parts().text
            && next != State::DEAD
        {
            if has_modes {
                position.layout = lexer.modes_after(position.layout, symbol);
            }
            position.layout = lexer.layout_after(position.layout, symbol, None);
        }
        Ok((next != State::DEAD).then_some((
            Cursor {
                state: next,
                position,
            },
            output,
        )))
    }

    /// Finds the rules that are open at the symbol index `gap`: those with a tree node that spans the symbols
    /// on both sides of it. Calls `found` with each rule and the index of its first symbol, innermost first,
    /// until it returns `Some`. `outputs` must be the final part of an accepted trail.
    pub(super) fn first_open_rule<T>(
        &mut self,
        outputs: &[OutputId],
        gap: usize,
        found: impl FnMut(RuleId, usize) -> Option<T>,
    ) -> Work<Option<T>> {
        let Tables {
            parser, backward, ..
        } = &mut *self.tables;
        backward.first_open_rule(
            &self.engine.parser,
            &parser.outputs,
            (outputs, gap),
            &mut self.budget,
            found,
        )
    }
}

impl Session<'_> {
    /// Where the start rule ends, if it is a token that needs threads. To the parser, such a token matches
    /// more texts than it does to the lexer.
    pub fn end_of_start_token(&mut self) -> Work<Option<usize>> {
        let Engine {
            model,
            start,
            start_token,
            ..
        } = self.engine;
        let lexicon = start_token.get_or_init(|| Lexicon::of_rule(model, *start));
        lexicon.end_of_rule(self.text, &mut self.budget)
    }
}
