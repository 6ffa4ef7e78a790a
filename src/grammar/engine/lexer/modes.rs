//! A lexer with ordered rules: its modes, and what its rules do when they have matched.

use std::cmp::Ordering;

use super::dfa::{Dfa, Match, StartId};
use super::layout::{LayoutTokens, line_break};
use super::rivals::{Reading, Wanted};
use super::{Layout, Lexeme, Lexer, Lexicon, NO_TOKEN, Position};
use crate::Span;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::ids::{SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::tokens::TokenList;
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
    /// Whether some of its matches depend on a predicate.
    pub is_guarded: bool,
    /// Whether it only makes a token or skips text.
    is_plain: bool,
    /// A token that the parser does not know has [`NO_TOKEN`].
    token: u32,
    outcome: Outcome,
    channel: Option<Channel>,
    changes: Vec<ModeChange>,
}

impl Action {
    /// By rule. Our own lexer has none.
    pub fn all_of(model: &Model) -> Vec<Self> {
        let Some(lexer) = &model.lexer else {
            return Vec::new();
        };
        let is_guarded = model.holds_any(|expr| lexer.guarded.binary_search(&expr).is_ok());
        let action = |rule: &model::LexerRule| Self::new(model, rule, is_guarded[rule.pattern]);
        lexer.rules.iter().map(action).collect()
    }

    /// The token that the parser gets from this rule, if it gets one.
    pub fn visible_token(&self) -> Option<u32> {
        (matches!(self.outcome, Outcome::Token(_)) && self.channel != Some(Channel::Hidden))
            .then_some(self.token)
    }

    fn new(model: &Model, rule: &model::LexerRule, is_guarded: bool) -> Self {
        let token = if let Outcome::Token(expr) = rule.outcome {
            model.exprs[expr].token
        } else {
            None
        };
        Self {
            mode: rule.mode,
            is_guarded,
            is_plain: !is_guarded
                && rule.changes.is_empty()
                && !matches!(rule.outcome, Outcome::More | Outcome::End),
            token: token.map_or(NO_TOKEN, |token| token as u32),
            outcome: rule.outcome,
            channel: rule.channel,
            changes: rule.changes.clone(),
        }
    }
}

/// A match of a rule. Of two at one offset the greater wins: the longer, or else that of the earlier rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    pub rule: usize,
    pub end: usize,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.end.cmp(&other.end).then(other.rule.cmp(&self.rule))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Candidate {
    /// The winner among the rules of a start, at an offset.
    #[inline]
    pub fn find(
        dfa: &mut Dfa,
        lexicon: &Lexicon,
        text: &str,
        from: (StartId, usize),
        budget: &mut Budget,
    ) -> Work<Option<Self>> {
        let found = dfa.longest_or_empty(lexicon, text, from, |_| true, budget)?;
        Ok(found.map(|Match { symbol, end }| Self {
            rule: dfa.symbols.get(symbol)[0] as usize,
            end,
        }))
    }
}

#[derive(Debug)]
pub(super) struct Modes {
    /// By mode.
    starts: Vec<StartId>,
    /// By rule, the start for that rule alone.
    pub starts_of_rules: Vec<Option<StartId>>,
    /// By rule, the parser's symbol for its token.
    symbols: Vec<Option<SymbolId>>,
}

impl Modes {
    pub fn new(lexicon: &Lexicon, dfa: &mut Dfa) -> Self {
        Self {
            starts: lexicon.extras.starts_of_modes(lexicon, dfa),
            starts_of_rules: vec![None; lexicon.actions.len()],
            symbols: vec![None; lexicon.actions.len()],
        }
    }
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
        from: Position,
        reading: &mut Reading,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        if let Some(tokens) = &self.lexicon.layout {
            return self.next_by_order_and_layout(tokens, from, reading, budget);
        }
        let Position {
            mut offset,
            mut layout,
        } = from;
        loop {
            let Scanned { span, symbol } = self.scan(offset, &mut layout.modes, reading, budget)?;
            if let Some(symbol) = symbol {
                return Ok(Lexeme {
                    symbol,
                    start: span.start,
                    end: span.end,
                    layout,
                });
            }
            offset = span.end;
        }
    }

    /// Reads on for as long as the rules that win do nothing but make a token or skip text. Returns the place after
    /// the last token.
    pub fn read_plain_tokens(&self, mut after: Position, list: &mut TokenList) -> Position {
        let (lexicon, tables) = (self.lexicon, &*self.tables);
        if !lexicon.is_ordered() || lexicon.layout.is_some() || lexicon.extras.has_own_rules() {
            return after;
        }
        let rules = self.start_of_mode(after.layout);
        let mut start = after.offset;
        while let Some(Match { symbol, end }) =
            tables.dfa.known_match(lexicon, self.text, (rules, start))
            && end > start
            && let rule = tables.dfa.symbols.get(symbol)[0] as usize
            && lexicon.actions[rule].is_plain
        {
            if lexicon.actions[rule].visible_token().is_some() {
                let Some(symbol) = tables.modes.symbols[rule] else {
                    break;
                };
                list.push(Lexeme {
                    symbol,
                    start,
                    end,
                    layout: after.layout,
                });
                after.offset = end;
            }
            start = end;
        }
        after
    }

    /// With `@indent`, a token may be due within the skipped text. It gets the modes that hold where it ends.
    fn next_by_order_and_layout(
        &mut self,
        tokens: &LayoutTokens,
        from: Position,
        reading: &mut Reading,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        let Position {
            mut offset,
            mut layout,
        } = from;
        let mut first_break = None;
        let mut modes_at_break = layout.modes;
        let mut modes_at_token;
        let token = loop {
            modes_at_token = layout.modes;
            let Scanned { span, symbol } = self.scan(offset, &mut layout.modes, reading, budget)?;
            if let Some(symbol) = symbol {
                break Lexeme {
                    symbol,
                    start: span.start,
                    end: span.end,
                    layout,
                };
            }
            if first_break.is_none() {
                first_break = line_break(self.text, span);
                let is_passed = first_break.is_some_and(|found| found.end >= span.end);
                modes_at_break = if is_passed {
                    layout.modes
                } else {
                    modes_at_token
                };
            }
            offset = span.end;
        };
        let due = self.due_token(tokens, from, first_break, token.start, budget)?;
        let mut next = due.unwrap_or_else(|| self.laid_out(token, from.layout, None));
        next.layout.modes = match next.end {
            _ if next.symbol == token.symbol => token.layout.modes,
            end if end == from.offset => from.layout.modes,
            end if first_break.is_some_and(|found| found.end == end) => modes_at_break,
            _ => modes_at_token,
        };
        Ok(next)
    }

    #[inline]
    fn scan(
        &mut self,
        start: usize,
        modes: &mut ModesId,
        reading: &mut Reading,
        budget: &mut Budget,
    ) -> Work<Scanned> {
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
            let Some(Candidate { rule, end: after }) = self.winner(end, modes, reading, budget)?
            else {
                let span = Span::new(start, self.text.ceil_char_boundary(end + 1));
                return Ok(Scanned {
                    span,
                    symbol: (end > start || !self.is_layout_at(end))
                        .then(|| self.tables.symbol_for(NO_TOKEN)),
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
                Outcome::Token(_) if channel == Channel::Default && reading.tied.len() > 1 => {
                    reading.tied.sort_unstable();
                    reading.tied.dedup();
                    Some(self.tables.dfa.symbols.add(&reading.tied))
                }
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

    /// The match that is taken at an offset. It makes that rule's changes to the modes.
    #[inline]
    fn winner(
        &mut self,
        offset: usize,
        modes: &mut ModesId,
        reading: &mut Reading,
        budget: &mut Budget,
    ) -> Work<Option<Candidate>> {
        let mode = self.stacks.modes.top(*modes).number;
        let Some(mut found) = self.best_match(mode, offset, budget)? else {
            return Ok(None);
        };
        reading.tied.clear();
        if self.lexicon.is_contextual || self.lexicon.actions[found.rule].is_guarded {
            found = self.fitting_match(found, offset, *modes, reading, budget)?;
        }
        let Some(changed) = self.modes_after_match(found, offset, *modes) else {
            return Ok(None);
        };
        if found.end == offset {
            budget.spend(STEPS_FOR_AN_EMPTY_MATCH, self.stacks.modes.0.bytes())?;
        }
        *modes = changed;
        Ok(Some(found))
    }

    pub(super) fn start_of_mode(&self, layout: Layout) -> StartId {
        self.tables.modes.starts[self.stacks.modes.top(layout.modes).number]
    }

    /// The longest and earliest match, if every predicate holds.
    #[inline]
    pub(super) fn best_match(
        &mut self,
        mode: usize,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Option<Candidate>> {
        let from = (self.tables.modes.starts[mode], offset);
        let found = Candidate::find(&mut self.tables.dfa, self.lexicon, self.text, from, budget)?;
        match self.lexicon.extras.has_own_rules() {
            true => self.or_own_match(found, mode, offset, budget),
            false => Ok(found),
        }
    }

    /// Returns `None` if the match cannot be taken: it pops the last mode, or is empty and changes nothing.
    #[inline]
    pub(super) fn modes_after_match(
        &mut self,
        found: Candidate,
        offset: usize,
        modes: ModesId,
    ) -> Option<ModesId> {
        let changes = &self.lexicon.actions[found.rule].changes;
        let changed = self.stacks.modes.changed(modes, changes)?;
        (found.end > offset || changed != modes).then_some(changed)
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
        let reading = &mut Reading::new(Wanted::None);
        let Scanned { span, symbol } =
            self.scan(from.offset, &mut layout.modes, reading, budget)?;
        Ok(symbol.is_none().then_some(Position {
            offset: span.end,
            layout,
        }))
    }
}
