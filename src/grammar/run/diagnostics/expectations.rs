//! Puts all that may come next into few words. A long list is summed up, and never cut short.

use rustc_hash::FxHashSet;

use crate::grammar::Grammar;
use crate::grammar::engine::{Continuation, Expectation, Outlook};
use crate::grammar::model::{Model, RuleId, describe_text};
use crate::text::wording::found;

/// A list of up to this many is left as it is.
const SHORT_LIST: usize = 5;
/// One that is longer than this is summed up as far as it can be.
const LONG_LIST: usize = 8;
const FEWEST_OPERATORS: usize = 4;

impl Grammar {
    /// The names of what was expected. What closes the open rule comes first.
    pub(super) fn expectations(&self, outlook: &Outlook) -> Vec<String> {
        let model = &*self.model;
        let mut listed = outlook.continuations.clone();
        let mut summaries = Vec::new();
        listed.sort_by_cached_key(|next| !next.closes);
        if names(model, &listed).len() > SHORT_LIST {
            self.drop_those_within_others(&mut listed);
        }
        if names(model, &listed).len() > SHORT_LIST && self.drop_operators(&mut listed) {
            summaries.push("an operator".to_owned());
        }
        let mut owners: Vec<RuleId> = outlook
            .continuations
            .iter()
            .filter_map(|next| next.owner)
            .collect();
        owners.dedup();
        // The owners lie one within the other, so more of an inner one is also more of an outer one.
        let mut outermost = None;
        for owner in owners.into_iter().filter(|&owner| owner != self.start) {
            let count = listed.len();
            if names(model, &listed).len() > LONG_LIST {
                listed.retain(|next| {
                    next.owner != Some(owner)
                        || !next.is_optional
                        || next.closes
                        || is_separator(model, next)
                });
            }
            outermost = Some(owner).filter(|_| listed.len() < count).or(outermost);
        }
        summaries
            .extend(outermost.map(|owner| format!("more of this {}", model.rule_as_noun(owner))));
        let end = listed.pop_if(|next| next.expectation == Expectation::End);
        [
            names(model, &listed),
            summaries,
            names(model, end.as_slice()),
        ]
        .concat()
    }

    /// Where a statement may come, there is no need to add that an assignment or a `(` may.
    fn drop_those_within_others(&self, listed: &mut Vec<Continuation>) {
        let model = &*self.model;
        let starts = |next: &Continuation| -> FxHashSet<Result<&str, Expectation>> {
            let own = [next.expectation];
            let words = match next.expectation {
                Expectation::Rule(rule) if !model.facts.leaf[rule] => {
                    self.wording().starts(model, rule)
                }
                _ => &own,
            };
            words
                .iter()
                .map(|&word| word.literal(model).ok_or(word))
                .collect()
        };
        let all: Vec<_> = listed.iter().map(starts).collect();
        let is_within_other = |index: usize| {
            let is_wider = |other: usize| {
                all[other].len() > 1 && (all[other].len(), index) > (all[index].len(), other)
            };
            (0..all.len()).any(|other| is_wider(other) && all[index].is_subset(&all[other]))
        };
        let mut indices = 0..;
        listed.retain(|next| !indices.next().is_some_and(is_within_other) || next.closes);
    }

    /// Takes out the operators, if there are several, with the words and brackets that go on with the same rules.
    fn drop_operators(&self, listed: &mut Vec<Continuation>) -> bool {
        let model = &*self.model;
        let is_sign = |word: &Expectation| {
            word.literal(model).is_some_and(|text| {
                !text.contains(|c: char| {
                    c.is_alphanumeric() || "()[]{},;'\"".contains(c) || c.is_whitespace()
                })
            })
        };
        let signs = |next: &Continuation| match next.expectation {
            Expectation::Rule(rule) => {
                let starts = self.wording().starts(model, rule);
                let is_list_of_signs = starts.iter().all(|word| word.literal(model).is_some())
                    && model.facts.shortest[model.body(rule)] <= 2;
                starts
                    .iter()
                    .filter(|word| is_list_of_signs && is_sign(word))
                    .count()
            }
            word => usize::from(is_sign(&word)),
        };
        let count = |is_optional: bool| {
            listed
                .iter()
                .filter(|next| next.is_optional == is_optional)
                .map(signs)
                .sum::<usize>()
        };
        // What a rule cannot do without may be the start of an operand, and no operator.
        if count(true) < FEWEST_OPERATORS && count(false) < 3 * FEWEST_OPERATORS {
            return false;
        }
        let owners: FxHashSet<_> = listed
            .iter()
            .filter(|next| signs(next) > 0)
            .map(|next| next.owner)
            .collect();
        let has_levels = |next: &Continuation| {
            next.owner
                .is_some_and(|owner| !model.rules[owner].forms.is_empty())
        };
        listed.retain(|next| {
            let literal = next.expectation.literal(model);
            let is_alike = (next.is_optional && has_levels(next))
                || (owners.contains(&next.owner) && literal.is_some());
            let is_operator = signs(next) > 0 || is_alike || matches!(literal, Some("(" | "["));
            next.closes || is_separator(model, next) || !is_operator
        });
        true
    }
}

fn is_separator(model: &Model, next: &Continuation) -> bool {
    matches!(next.expectation.literal(model), Some("," | ";"))
}

fn names(model: &Model, listed: &[Continuation]) -> Vec<String> {
    let names = listed.iter().flat_map(|next| match next.expectation {
        Expectation::Expr(expr) => model.describe_in_words(expr),
        // Among others, it is not known that this literal was begun.
        Expectation::RestOf(expr, length)
            if listed.len() > 1
                && let Some(text) = Expectation::Expr(expr).literal(model) =>
        {
            vec![describe_text(
                &text
                    .chars()
                    .skip(text.chars().count() - length)
                    .collect::<String>(),
            )]
        }
        Expectation::RestOf(expr, _) => vec![format!("the rest of {}", model.describe(expr))],
        Expectation::Rule(rule) => model.rule_in_all_words(rule),
        Expectation::End => vec![found("")],
    });
    let mut seen = FxHashSet::default();
    names.filter(|name| seen.insert(name.clone())).collect()
}
