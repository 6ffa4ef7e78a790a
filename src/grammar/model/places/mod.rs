//! Places, such as `Sum.right.name`: where in a tree something stands.
//!
//! [`Place::resolve`] reads one against a grammar, and its [`Selector`] then tests nodes.

mod children;
mod resolve;

use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use resolve::{Place, Purpose};

use super::{Model, RuleId, SiteId};

/// A place, such as `Sum` or `Call.name`, resolved against one grammar. It finds nodes only in the trees of
/// that grammar.
///
/// [`Grammar::selector`](crate::grammar::Grammar::selector) creates one. Use it with
/// [`Node::select`](crate::grammar::Node::select) or an [`Extractor`](crate::grammar::Extractor).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    name: Arc<str>,
    /// Never empty. The outermost comes first.
    pub(in crate::grammar) steps: Arc<[Step]>,
    /// The rules with `@hide` that the place names, and so asks to see.
    pub(in crate::grammar) unhidden: Arc<[RuleId]>,
}

/// What a name in a place stands for. Each says more about a node than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::grammar) enum Meaning {
    Rule,
    Variant,
    Label,
}

/// One name of a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::grammar) struct Step {
    pub name: String,
    pub meaning: Meaning,
    /// Sorted.
    pub sites: Vec<SiteId>,
}

impl Step {
    #[inline]
    pub fn has_site(&self, site: SiteId) -> bool {
        self.sites.binary_search(&site).is_ok()
    }
}

/// The rules with `@hide` that `steps` name, themselves or by a variant.
fn unhidden_by(model: &Model, steps: &[Step]) -> Vec<RuleId> {
    let naming = steps.iter().filter(|step| step.meaning != Meaning::Label);
    let rules = naming
        .flat_map(|step| &step.sites)
        .filter_map(|&site| model.rule_at(site));
    let mut hidden: Vec<_> = rules.filter(|&rule| model.rules[rule].is_hidden).collect();
    hidden.sort_unstable();
    hidden.dedup();
    hidden
}

impl Selector {
    fn new(model: &Model, steps: Vec<Step>) -> Self {
        let names: Vec<_> = steps.iter().map(|step| step.name.as_str()).collect();
        Self {
            name: names.join(".").into(),
            unhidden: unhidden_by(model, &steps).into(),
            steps: steps.into(),
        }
    }

    /// A selector for each label, and then for each rule. A label hides a rule of the same name.
    pub(in crate::grammar) fn all(model: &Model) -> Vec<Self> {
        let mut steps = Vec::new();
        let mut indices = HashMap::new();
        for meaning in [Meaning::Label, Meaning::Rule] {
            for site in children::all_sites(model) {
                for name in children::names_at(model, site, meaning) {
                    let index = *indices.entry(name).or_insert_with(|| {
                        steps.push(Step {
                            name: name.to_owned(),
                            meaning,
                            sites: Vec::new(),
                        });
                        steps.len() - 1
                    });
                    if steps[index].meaning == meaning {
                        steps[index].sites.push(site);
                    }
                }
            }
        }
        steps
            .into_iter()
            .map(|step| Self::new(model, vec![step]))
            .collect()
    }

    /// The place, with each rule's name as its definition spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    #[inline]
    pub(in crate::grammar) fn last(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// The name that its nodes have themselves: `name` for `Call.name`.
    #[cfg(feature = "records")]
    pub(crate) fn last_name(&self) -> &str {
        &self.last().name
    }

    /// Whether it ends in a label.
    pub(crate) fn is_label(&self) -> bool {
        self.last().meaning == Meaning::Label
    }

    /// Whether it is just a rule or a label, so that [`Self::has_site`] is the whole test.
    #[inline]
    pub(in crate::grammar) fn goes_by_site(&self) -> bool {
        matches!(&*self.steps, [only] if only.meaning != Meaning::Variant)
    }

    #[inline]
    pub(in crate::grammar) fn has_site(&self, site: SiteId) -> bool {
        self.last().has_site(site)
    }

    /// Where two selectors find one node, the one for which this is greater says more about it.
    pub(in crate::grammar) fn specificity(&self) -> impl Ord + use<> {
        (self.steps.len(), self.last().meaning)
    }
}
