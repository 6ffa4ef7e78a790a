//! Places, such as `Sum.right.name`: where in a tree something stands.
//!
//! [`Place::resolve`] reads one against a grammar, and its [`Selector`] then tests nodes.

mod children;
mod map;
mod place;
mod wanted;

use std::collections::HashMap;
use std::sync::Arc;

pub(in crate::grammar) use map::SelectorMap;
pub(crate) use place::{Place, Purpose};
pub(in crate::grammar) use wanted::Wanted;

use super::Node;
use crate::grammar::model::{Model, RuleId, SiteId};

/// A place, such as `Sum` or `Call.name`, resolved against one grammar. It finds nodes only in the trees of
/// that grammar.
///
/// [`Grammar::selector`](crate::grammar::Grammar::selector) creates one. Use it with
/// [`Node::select`](crate::grammar::Node::select) or an [`Extractor`](crate::grammar::Extractor).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    name: Arc<str>,
    /// Never empty. The outermost comes first.
    steps: Arc<[Step]>,
    /// The rules with `@hide` that the place names, and so asks to see.
    unhidden: Arc<[RuleId]>,
}

/// What a name in a place stands for. Each says more about a node than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    Rule,
    Variant,
    Label,
}

/// One name of a place.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Step {
    name: String,
    meaning: Meaning,
    /// Sorted.
    sites: Vec<SiteId>,
}

impl Step {
    fn takes(&self, node: Node<'_, '_>) -> bool {
        node.site().is_some_and(|site| self.has_site(site))
            && (self.meaning != Meaning::Variant || node.variant() == Some(&self.name))
    }

    #[inline]
    fn has_site(&self, site: SiteId) -> bool {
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
    fn last(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// The name that its nodes have themselves: `name` for `Call.name`.
    #[cfg(feature = "readers")]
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

    /// Whether `node` is of a hidden rule, and in the tree only because something else has asked for it.
    fn sees_through(&self, node: Node<'_, '_>) -> bool {
        (node.rule_id()).is_some_and(|rule| {
            node.model().rules[rule].is_hidden && !self.unhidden.contains(&rule)
        })
    }

    /// Like [`Step::takes`], but as if the hidden nodes that it sees through had passed their labels on.
    fn takes_as_parent(&self, step: &Step, node: Node<'_, '_>) -> bool {
        if step.meaning != Meaning::Label {
            return step.takes(node);
        }
        let mut hidden_above = node
            .ancestors()
            .skip(1)
            .take_while(|&own| self.sees_through(own));
        let labelled = node
            .label()
            .map(|_| node)
            .or_else(|| hidden_above.find(|own| own.label().is_some()));
        !self.sees_through(node) && labelled.is_some_and(|own| step.takes(own))
    }

    pub(in crate::grammar) fn matches(&self, node: Node<'_, '_>) -> bool {
        self.head(node, node.ancestors().skip(1)).is_some()
    }

    /// If `node` stands in this place, the node that the place's first name stands for. `above` are the
    /// nodes that enclose `node`, innermost first.
    ///
    /// The parts of a labelled group count as children of the group, and also of the rule around it.
    fn head<'a, 't>(
        &self,
        node: Node<'a, 't>,
        above: impl Iterator<Item = Node<'a, 't>>,
    ) -> Option<Node<'a, 't>> {
        if !self.last().takes(node) {
            return None;
        }
        let Some(parent_step) = self.steps.len().checked_sub(2) else {
            return Some(node);
        };
        // The steps that the next node may be.
        let mut pending = vec![parent_step];
        for outer in above {
            let is_taken = |&step: &usize| self.takes_as_parent(&self.steps[step], outer);
            let taken: Vec<_> = pending.iter().copied().filter(is_taken).collect();
            if taken.contains(&0) {
                return Some(outer);
            }
            if outer.rule_id().is_some() && !self.sees_through(outer) {
                pending.clear();
            }
            pending.extend(taken.iter().map(|step| step - 1));
            pending.sort_unstable();
            pending.dedup();
            if pending.is_empty() {
                break;
            }
        }
        None
    }
}

impl Node<'_, '_> {
    /// The first node that `selector` finds, where a label of this node's own rule wins over a nested one.
    pub(in crate::grammar) fn first_of(self, selector: &Selector) -> Option<Self> {
        self.own_labelled(selector)
            .or_else(|| self.select(selector).next())
    }

    /// The first part with the label of `selector` that is this node's own, and so not within the match
    /// of another rule.
    pub(crate) fn own_labelled(self, selector: &Selector) -> Option<Self> {
        if !selector.is_label() {
            return None;
        }
        self.children().find_map(|child| match child.site()? {
            _ if selector.matches(child) => Some(child),
            site if self.model().rule_at(site).is_none() => child.own_labelled(selector),
            _ => None,
        })
    }
}
