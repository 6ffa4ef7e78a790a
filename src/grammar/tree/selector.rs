//! The nodes that a name stands for: those with that label, or else the matches of that rule.

use std::collections::HashMap;
use std::sync::Arc;

use crate::grammar::model::{Model, RuleId, Site, SiteId};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

/// A label or a rule name, resolved against one grammar. It finds nodes only in the trees of that grammar.
///
/// [`Grammar::selector`](crate::grammar::Grammar::selector) creates one. Use it with
/// [`Node::select`](crate::grammar::Node::select) or an [`Extractor`](crate::grammar::Extractor).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    name: Arc<str>,
    is_label: bool,

    sites: Arc<[SiteId]>,
}

impl Selector {
    /// The label, or the rule's name as its definition spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_label(&self) -> bool {
        self.is_label
    }

    #[inline]
    pub(in crate::grammar) fn takes(&self, site: SiteId) -> bool {
        self.sites.contains(&site)
    }

    /// A selector for each label, and then for each rule. A label hides a rule of the same name.
    pub(in crate::grammar) fn all(model: &Model) -> Vec<Self> {
        let sites = || (0..model.rules.len() + model.sites.len()).map(|id| SiteId(id as u32));
        let labels = sites().filter_map(|site| Some((model.label_at(site)?, true, site)));
        let rules = sites().filter_map(|site| {
            let name = model.rules[model.rule_at(site)?].name.as_str();
            (!name.starts_with('@')).then_some((name, false, site))
        });
        let (mut found, mut places) = (Vec::new(), HashMap::new());
        for (name, is_label, site) in labels.chain(rules) {
            let place = *places.entry(name).or_insert_with(|| {
                found.push((name, is_label, Vec::new()));
                found.len() - 1
            });
            let (_, is_of_labels, sites) = &mut found[place];
            sites.extend((*is_of_labels == is_label).then_some(site));
        }
        let selector = |(name, is_label, sites): (&str, bool, Vec<SiteId>)| Self {
            name: name.into(),
            is_label,
            sites: sites.into(),
        };
        found.into_iter().map(selector).collect()
    }

    pub(in crate::grammar) fn named(model: &Model, name: &str) -> Result<Self, Error> {
        let all = Self::all(model);
        let spelled = |name: &str| all.iter().find(|own| own.name() == name);
        // Some notations take a rule's name in any letter case.
        let found = spelled(name).or_else(|| spelled(&model.rules[model.find(name)?].name));
        found.cloned().ok_or_else(|| {
            let message = format!("the grammar has no rule or label {}", quoted(name));
            let help = nearest(name, all.iter().map(Self::name))
                .map(|near| format!("did you mean {}?", quoted(near)));
            let error = Diagnostic::error("grammar::undefined_rule", message);
            help.into_iter().fold(error, Diagnostic::with_help).into()
        })
    }
}

/// What trees must show, so that some selectors find all their nodes.
#[derive(Clone, Debug, Default)]
pub(in crate::grammar) struct Wanted {
    pub rules: Vec<RuleId>,
    /// The rules in which a wanted label is written.
    pub labelling: Vec<RuleId>,
}

impl Wanted {
    pub fn add(&mut self, model: &Model, selector: &Selector) {
        let count = model.rules.len() + model.sites.len();
        // A selector that was made for another grammar may hold sites that are out of range here.
        for &site in selector.sites.iter().filter(|id| (id.0 as usize) < count) {
            match model.site(site) {
                Site::Rule(rule) => self.rules.push(rule),
                Site::Field(expr) if selector.is_label => {
                    self.labelling.push(model.exprs[expr].rule);
                }
                _ => {}
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.labelling.is_empty()
    }

    /// Indexed by rule: whether a match of the rule can contain a wanted node.
    pub fn containers(&self, model: &Model) -> Vec<bool> {
        model.containers(|rule| self.rules.contains(&rule), &self.labelling)
    }
}
