//! The automata that a lexer with ordered rules needs beside its main one, which takes every predicate as true
//! and cannot run every difference. Each is the lexer of a changed copy of the grammar.

use super::dfa::{Dfa, StartId};
use super::modes::{Action, Candidate};
use super::{Lexer, Lexicon};
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::model::{Kind, Model, RuleId};

#[derive(Debug, Default)]
pub(super) struct Extras {
    /// The same rules, with every predicate false.
    certain: Option<Box<Lexicon>>,
    /// Our own lexer, with a token for each of `own_rules`.
    own: Option<Box<Lexicon>>,
    /// The rules that hold a difference, in ascending order.
    own_rules: Vec<usize>,
}

impl Extras {
    pub fn new(model: &Model, skip: RuleId) -> Self {
        let Some(lexer) = &model.lexer else {
            return Self::default();
        };
        let has_difference = model.holds_any(|expr| {
            matches!(model.kind(expr), Kind::Difference(_)) && model.facts.set[expr].is_none()
        });
        let own_rules: Vec<usize> = (0..lexer.rules.len())
            .filter(|&rule| has_difference[lexer.rules[rule].pattern])
            .collect();
        let own = (!own_rules.is_empty()).then(|| {
            let patterns = own_rules.iter().map(|&rule| lexer.rules[rule].pattern);
            let own = Model {
                tokens: patterns.collect(),
                lexer: None,
                indentation: None,
                is_contextual: false,
                ..model.clone()
            };
            Box::new(Lexicon::without_extras(&own, skip))
        });
        let certain = model.has_predicates().then(|| {
            let mut certain = model.clone();
            for &expr in &lexer.guarded {
                certain.exprs[expr].kind = Kind::Unknown;
            }
            certain.find_facts();
            Box::new(Lexicon::without_extras(&certain, skip))
        });
        Self {
            certain,
            own,
            own_rules,
        }
    }

    pub fn has_own_rules(&self) -> bool {
        self.own.is_some()
    }

    /// By mode, the start in `dfa`, an automaton of `lexicon`, for all rules that it can run.
    pub fn starts_of_modes(&self, lexicon: &Lexicon, dfa: &mut Dfa) -> Vec<StartId> {
        let start = |mode| {
            let runs = |&(rule, action): &(usize, &Action)| {
                action.mode == mode && !self.own_rules.contains(&rule)
            };
            let rules = lexicon.actions.iter().enumerate().filter(runs);
            let nodes = rules.map(|(rule, _)| lexicon.program.starts[rule]);
            dfa.start(&nodes.collect::<Vec<_>>())
        };
        (0..lexicon.modes).map(start).collect()
    }
}

#[derive(Debug)]
struct Table {
    dfa: Dfa,
    starts: Vec<StartId>,
}

/// The caches of the [`Extras`].
#[derive(Debug)]
pub(super) struct ExtraTables {
    /// With a start for each mode.
    certain: Option<Table>,
    /// With a start for each token.
    own: Option<Table>,
}

impl ExtraTables {
    pub fn new(extras: &Extras) -> Self {
        let certain = extras.certain.as_deref().map(|lexicon| {
            let mut dfa = Dfa::new(lexicon);
            let starts = extras.starts_of_modes(lexicon, &mut dfa);
            Table { dfa, starts }
        });
        let own = extras.own.as_deref().map(|lexicon| {
            let mut dfa = Dfa::new(lexicon);
            let nodes = lexicon.program.starts.iter();
            let starts = nodes.map(|&node| dfa.start(&[node])).collect();
            Table { dfa, starts }
        });
        Self { certain, own }
    }

    /// Forgets the text, and returns the size of what is kept.
    pub fn tidy(&mut self) -> usize {
        let tidy = |table: &mut Table| {
            table.dfa.forget_text();
            table.dfa.bytes()
        };
        self.certain.iter_mut().chain(&mut self.own).map(tidy).sum()
    }
}

impl Lexer<'_> {
    /// The best of `found` and the matches of the mode's rules that hold a difference.
    pub(super) fn or_own_match(
        &mut self,
        mut found: Option<Candidate>,
        mode: usize,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Option<Candidate>> {
        for &rule in &self.lexicon.extras.own_rules {
            if self.lexicon.actions[rule].mode == mode {
                found = found.max(self.match_of(rule, offset, budget)?);
            }
        }
        Ok(found)
    }

    /// The match that would win if every predicate were false.
    pub(super) fn certain_match(
        &mut self,
        mode: usize,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Option<Candidate>> {
        let (Some(lexicon), Some(Table { dfa, starts })) = (
            &self.lexicon.extras.certain,
            &mut self.tables.extras.certain,
        ) else {
            return self.best_match(mode, offset, budget);
        };
        let found = Candidate::find(dfa, lexicon, self.text, (starts[mode], offset), budget)?;
        self.or_own_match(found, mode, offset, budget)
    }

    /// What one rule matches, if its predicates hold.
    pub(super) fn match_of(
        &mut self,
        rule: usize,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Option<Candidate>> {
        let extras = &self.lexicon.extras;
        if let Ok(token) = extras.own_rules.binary_search(&rule)
            && let Some(lexicon) = &extras.own
            && let Some(Table { dfa, starts }) = &mut self.tables.extras.own
        {
            let from = (starts[token], offset);
            let found = dfa.longest_or_empty(lexicon, self.text, from, |_| true, budget)?;
            return Ok(found.map(|found| Candidate {
                rule,
                end: found.end,
            }));
        }
        let dfa = &mut self.tables.dfa;
        let start = *self.tables.modes.starts_of_rules[rule]
            .get_or_insert_with(|| dfa.start(&[self.lexicon.program.starts[rule]]));
        Candidate::find(dfa, self.lexicon, self.text, (start, offset), budget)
    }
}
