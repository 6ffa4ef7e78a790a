//! The lint rules of a language.

use super::{Language, TextAnalysis};
use crate::Diagnostic;
use crate::grammar::engine::Choices;
use crate::grammar::find::{Rule, Searchable};
use crate::grammar::run::{Goal, Job};
use crate::grammar::tree::Fidelity;

impl Language {
    /// Adds a lint rule, whose matches are reported with the built-in diagnostics. Its pattern must be compiled
    /// for this language's [grammar](Self::grammar).
    #[must_use]
    pub fn with_rule(mut self, rule: Rule) -> Self {
        self.rules.push(rule);
        self
    }
}

impl<'a> TextAnalysis<'a> {
    pub(super) fn rule_diagnostics(&self) -> Vec<Diagnostic> {
        let mut rules = self
            .language
            .rules
            .iter()
            .filter(|rule| rule.pattern().may_match(self.text))
            .peekable();
        let Some(text) = rules.peek().and_then(|_| self.searchable()) else {
            return Vec::new();
        };
        rules.flat_map(|rule| rule.check(&text)).collect()
    }

    /// A search needs every rule's nodes, which the tokens of the one parse give without a second repair.
    fn searchable(&self) -> Option<Searchable<'a>> {
        let parse = self.parse(Goal::Verdict);
        let job = Job {
            engine: self
                .grammar
                .full_view(Choices::None)
                .engine(self.grammar.start),
            ..self.language.job(self.document, Goal::Events)
        };
        let subject = self.text.into();
        let events = job.events_of(subject, parse)?;
        let tree = self
            .grammar
            .tree(job, subject, parse, &events, Fidelity::Lossless)
            .ok()?;
        Some(Searchable::of_tree(tree, subject, parse.is_sound()))
    }
}
