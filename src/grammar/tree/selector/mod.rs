//! Tests the nodes of a tree against a [`Selector`].

mod map;
mod wanted;

pub(in crate::grammar) use map::SelectorMap;
pub(in crate::grammar) use wanted::Wanted;

use super::Node;
use crate::grammar::model::places::{Meaning, Selector, Step};

impl Step {
    fn takes(&self, node: Node<'_, '_>) -> bool {
        node.site().is_some_and(|site| self.has_site(site))
            && (self.meaning != Meaning::Variant || node.variant() == Some(&self.name))
    }
}

impl Selector {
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
