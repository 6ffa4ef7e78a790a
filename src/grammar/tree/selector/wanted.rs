//! What trees must show, so that some selectors find all their nodes.

use super::{Meaning, Selector};
use crate::grammar::engine::Detail;
use crate::grammar::model::{Model, RuleId, Site};

#[derive(Clone, Debug, Default)]
pub(in crate::grammar) struct Wanted {
    pub rules: Vec<RuleId>,
    /// The rules in which a wanted label or variant is written.
    naming: Vec<RuleId>,
}

impl Wanted {
    pub fn add(&mut self, model: &Model, selector: &Selector) {
        let count = model.rules.len() + model.sites.len();
        for step in selector.steps.iter() {
            // A selector that was made for another grammar may hold sites that are out of range here.
            for &site in step.sites.iter().filter(|id| (id.0 as usize) < count) {
                match (step.meaning, model.rule_at(site), model.site(site)) {
                    (Meaning::Rule, Some(rule), _) => self.rules.push(rule),
                    (Meaning::Variant, Some(rule), _) => {
                        self.rules.push(rule);
                        self.naming.push(rule);
                    }
                    (_, _, Site::Field(expr) | Site::Heir(expr, _)) => {
                        self.naming.push(model.exprs[expr].rule)
                    }
                    (_, _, Site::Rule(_)) => {}
                }
            }
        }
        self.rules.sort_unstable();
        self.rules.dedup();
    }

    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.naming.is_empty()
    }

    /// Indexed by rule: whether a match of the rule can contain a wanted node.
    pub fn containers(&self, model: &Model) -> Vec<bool> {
        model.containers(|rule| self.rules.contains(&rule), &self.naming)
    }

    /// The usual nodes, and the wanted ones.
    pub fn detail(&self, model: &Model) -> Detail {
        Detail::compact_with(
            model,
            |rule| self.rules.contains(&rule),
            &self.containers(model),
        )
    }
}
