//! A lexer with ordered rules: its modes, and what its rules do when they have matched.

use super::dfa::{Match, StartId};
use super::{Layout, Lexeme, Lexer, NO_TOKEN, Position};
use crate::Span;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::ids::{SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::model::{self, Channel, ModeChange, Model, Outcome};

/// The cost of an empty match. It is high, so that rules which only switch modes in a cycle soon hit the step
/// limit.
const STEPS_FOR_AN_EMPTY_MATCH: u64 = 1000;

id! {
    /// A stack of modes, interned as a one-element list of its top [`Mode`]. The default holds just mode 0.
    ModesId
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Mode {
    number: usize,
    below: Option<ModesId>,
}

/// A rule of the lexer, without what it matches.
#[derive(Debug)]
pub(super) struct Action {
    pub mode: usize,
    /// A token that the parser does not know has [`NO_TOKEN`].
    token: u32,
    outcome: Outcome,
    channel: Option<Channel>,
    changes: Vec<ModeChange>,
}

impl Action {
    pub fn new(model: &Model, rule: &model::LexerRule) -> Self {
        let token = if let Outcome::Token(expr) = rule.outcome {
            model.exprs[expr].token
        } else {
            None
        };
        Self {
            mode: rule.mode,
            token: token.map_or(NO_TOKEN, |token| token as u32),
            outcome: rule.outcome,
            channel: rule.channel,
            changes: rule.changes.clone(),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Modes {
    /// By mode.
    pub starts: Vec<StartId>,
    /// By rule, the parser's symbol for its token.
    pub symbols: Vec<Option<SymbolId>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ModeStacks(Interner<ModesId, Mode>);

/// A token, or text that the parser does not get.
#[derive(Clone, Copy, Debug)]
struct Scanned {
    span: Span,
    /// The token's symbol, or `None` for skipped or hidden text.
    symbol: Option<SymbolId>,
}

impl ModeStacks {
    pub fn is_empty(&self) -> bool {
        self.0.len() == 1
    }

    fn top(&self, stack: ModesId) -> Mode {
        self.0.get(stack).first().copied().unwrap_or_default()
    }

    /// Applies a rule's mode changes to a stack. Returns `None` if the rule pops the last mode.
    fn changed(&mut self, stack: ModesId, changes: &[ModeChange]) -> Option<ModesId> {
        changes.iter().try_fold(stack, |stack, &change| {
            let top = match change {
                ModeChange::Set(number) => Mode {
                    number,
                    ..self.top(stack)
                },
                ModeChange::Push(number) => Mode {
                    number,
                    below: Some(stack),
                },
                ModeChange::Pop => return self.top(stack).below,
            };
            Some(if top == Mode::default() {
                ModesId::default()
            } else {
                self.0.add(&[top])
            })
        })
    }
}

impl Lexer<'_> {
    pub(super) fn next_by_order(
        &mut self,
        Position {
            mut offset,
            mut layout,
        }: Position,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        loop {
            match self.scan(offset, &mut layout.modes, budget)? {
                Scanned {
                    span,
                    symbol: Some(symbol),
                } => {
                    return Ok(Lexeme {
                        symbol,
                        start: span.start,
                        end: span.end,
                        layout,
                    });
                }
                Scanned { span, symbol: None } => offset = span.end,
            }
        }
    }

    #[inline]
    fn scan(&mut self, start: usize, modes: &mut ModesId, budget: &mut Budget) -> Work<Scanned> {
        let mut end = start;
        let mut channel = Channel::Default;
        loop {
            // As in ANTLR, what `more` has gathered at the end of the text is dropped.
            if end == self.text.len() {
                return Ok(Scanned {
                    span: Span::new(start, end),
                    symbol: (start == end).then_some(SymbolId::END),
                });
            }
            let Some((rule, after)) = self.winner(end, modes, budget)? else {
                let span = Span::new(start, self.text.ceil_char_boundary(end + 1));
                return Ok(Scanned {
                    span,
                    symbol: Some(self.tables.symbol_for(NO_TOKEN)),
                });
            };
            let action = &self.lexicon.actions[rule];
            end = if action.outcome == Outcome::End {
                self.text.len()
            } else {
                after
            };
            channel = action.channel.unwrap_or(channel);
            let symbol = match action.outcome {
                Outcome::More => continue,
                Outcome::Token(_) if channel == Channel::Default => Some(
                    *self.tables.modes.symbols[rule]
                        .get_or_insert_with(|| self.tables.dfa.symbols.add(&[action.token])),
                ),
                _ => None,
            };
            return Ok(Scanned {
                span: Span::new(start, end),
                symbol,
            });
        }
    }

    /// The rule that matches at an offset, and its end. It makes that rule's changes to the modes.
    #[inline]
    fn winner(
        &mut self,
        offset: usize,
        modes: &mut ModesId,
        budget: &mut Budget,
    ) -> Work<Option<(usize, usize)>> {
        let start = self.tables.modes.starts[self.stacks.modes.top(*modes).number];
        let found = self.tables.dfa.longest_or_empty(
            self.lexicon,
            self.text,
            (start, offset),
            |_| true,
            budget,
        )?;
        let Some(Match { symbol, end }) = found else {
            return Ok(None);
        };
        let rule = self.tables.dfa.symbols.get(symbol)[0] as usize;
        let Some(changed) = self
            .stacks
            .modes
            .changed(*modes, &self.lexicon.actions[rule].changes)
        else {
            return Ok(None);
        };
        if end == offset {
            if changed == *modes {
                return Ok(None);
            }
            budget.spend(STEPS_FOR_AN_EMPTY_MATCH, self.stacks.modes.0.bytes())?;
        }
        *modes = changed;
        Ok(Some((rule, end)))
    }

    /// The layout after a token that a repair puts in. It changes the modes as the rule would that makes it there.
    pub fn modes_after(&mut self, mut layout: Layout, symbol: SymbolId) -> Layout {
        let mode = self.stacks.modes.top(layout.modes).number;
        let tokens = self.tables.symbols().get(symbol);
        let makes_it = |action: &&Action| action.mode == mode && tokens == [action.token];
        if let Some(action) = self.lexicon.actions.iter().find(makes_it) {
            layout.modes = self
                .stacks
                .modes
                .changed(layout.modes, &action.changes)
                .unwrap_or(layout.modes);
        }
        layout
    }

    pub(super) fn skip_by_order(
        &mut self,
        from: Position,
        budget: &mut Budget,
    ) -> Work<Option<Position>> {
        let mut layout = from.layout;
        let Scanned { span, symbol } = self.scan(from.offset, &mut layout.modes, budget)?;
        Ok(symbol.is_none().then_some(Position {
            offset: span.end,
            layout,
        }))
    }
}
