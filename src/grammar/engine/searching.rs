//! The search on a whole text.

use std::mem::replace;

use super::budget::{Budget, Work};
use super::compile::Choices;
use super::descent::{self, Allowance, Plan, Source, Text, Unfound};
use super::earley::{Characters, Listed, Reader};
use super::events::Events;
use super::ids::{Index, LookaheadId};

use super::session::{Engine, Reads, Session, Tables};
use super::tokens::Tokens;

/// The search may take this many steps for each symbol of a text, and a few for filling its table.
/// Real grammars need under a tenth of that. Past it, Earley's algorithm is likely to be faster.
const STEPS_PER_SYMBOL: u64 = 1000;
const STEPS_TO_START: u64 = 2_000_000;

impl<'a> Session<'a> {
    /// Like [`Self::search`], with another engine of the same grammar and start rule. Cursors stay valid.
    pub fn search_with(&mut self, engine: &'a Engine, tokens: &Tokens) -> Result<Events, Unfound> {
        if std::ptr::eq(engine, self.engine) {
            return self.search(tokens);
        }
        let own = (
            replace(&mut self.engine, engine),
            replace(&mut self.tables, engine.lease_tables()),
        );
        let found = self.search(tokens);
        (self.engine, self.tables) = own;
        found
    }

    /// Searches for the first derivation of the tokens.
    pub fn search(&mut self, tokens: &Tokens) -> Result<Events, Unfound> {
        // It never looks at the branches after the one that it takes.
        if self.engine.detail.choices == Choices::TakenAndPossible {
            return Err(Unfound::Undecided);
        }
        // If the search gives up, what it has spent on look-ahead must not count against Earley's algorithm.
        let budget = Budget {
            reached: self.text.len(),
            ..self.budget.clone()
        };
        let count = tokens.len() as usize;
        match (tokens, &self.engine.reads, &self.lexer_tables) {
            (Tokens::List(list), _, Some(lexer)) => {
                let listed = Listed {
                    tokens: &list.symbols,
                    symbols: lexer.symbols(),
                };
                search(self.engine, &mut self.tables, listed, count, budget)
            }
            (Tokens::Bytes(bytes), Reads::Characters(alphabet), _) => {
                let text = bytes.of(self.bytes);
                search(
                    self.engine,
                    &mut self.tables,
                    Characters { text, alphabet },
                    count,
                    budget,
                )
            }
            _ => unreachable!("the engines of a start rule all read the same"),
        }
    }

    /// Runs `work` with a budget of `steps`. If it exceeds a limit, this returns `None` and refunds the steps.
    pub fn trial<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Work<T>) -> Option<T> {
        let spent = self.budget.spent;
        self.budget.trial_steps = Some(spent + steps);
        let result = work(self).ok();
        self.budget.trial_steps = None;
        if result.is_none() {
            self.budget.spent = spent;
            self.budget.held = 0;
        }
        result
    }
}

fn search<T>(
    engine: &Engine,
    tables: &mut Tables,
    text: T,
    count: usize,
    mut budget: Budget,
) -> Result<Events, Unfound>
where
    T: Text + Reader<Place = usize> + Copy,
{
    let program = &engine.parser;
    let source = Source {
        program,
        plan: engine
            .plan
            .get_or_init(|| Plan::new(&engine.model, program)),
        symbols: text.symbols(),
    };
    let cancellation = budget.cancellation.clone();
    let allowance = Allowance {
        steps: budget
            .steps_for(budget.reached)
            .min(STEPS_TO_START + STEPS_PER_SYMBOL * count as u64),
        // The search indexes its lists with 32 bits.
        bytes: budget.limits.max_memory.min(u32::MAX as usize),
        cancellation: cancellation.as_ref(),
    };
    let Tables {
        parser,
        moves,
        buffers,
        ..
    } = tables;
    let mut is_ahead = |sought: LookaheadId, at: Index| {
        let (first, after) = text.at(at);
        parser
            .is_ahead(
                program,
                &mut { text },
                sought,
                (first, after.index()),
                &mut budget,
            )
            .ok()
    };
    descent::first_derivation(source, moves, buffers, &text, &mut is_ahead, allowance)
}
