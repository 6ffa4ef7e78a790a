//! The places in a grammar that make nodes in a tree.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{ExprId, Kind, Model, RuleId};

/// A tree keeps a site and the number of a variant in 31 bits.
pub(crate) const MAX_SITES: usize = 1 << 21;
pub(crate) const MAX_VARIANTS: usize = (1 << 10) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    /// Any use of a rule that has no label.
    Rule(RuleId),
    /// An expression with a label.
    Field(ExprId),
    /// A node of this rule that has taken the place of a hidden one, and its label, which is that expression's.
    Heir(ExprId, RuleId),
}

/// A [`Site`] in four bytes. A rule's id is its own number, and the entries of [`Model::sites`] are numbered
/// after the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SiteId(pub u32);

impl Model {
    /// Lists the sites, in the order that [`Site`] sorts by.
    pub fn find_sites(&mut self) {
        let fields = (0..self.exprs.len()).filter(|&expr| self.exprs[expr].field.is_some());
        let mut sites: Vec<_> = fields.clone().map(Site::Field).collect();
        let mut heirs_by_rule = FxHashMap::default();
        for field in fields {
            if let Kind::Rule(rule) = *self.kind(field)
                && self.rules[rule].is_hidden
                && sites.len() < MAX_SITES
            {
                let heirs = heirs_by_rule
                    .entry(rule)
                    .or_insert_with(|| self.heirs(rule));
                sites.extend(heirs.iter().map(|&heir| Site::Heir(field, heir)));
            }
        }
        self.sites = sites;
    }

    /// The rules whose nodes may take the place of a hidden rule's, and have no label of their own. Those that
    /// are hidden too count, since a tree may be asked to show them.
    fn heirs(&self, hidden: RuleId) -> BTreeSet<RuleId> {
        let mut heirs = BTreeSet::new();
        let mut pending = vec![self.body(hidden)];
        while let Some(expr) = pending.pop() {
            match *self.kind(expr) {
                _ if self.exprs[expr].field.is_some() => {}
                Kind::Rule(rule) if heirs.insert(rule) && self.rules[rule].is_hidden => {
                    pending.push(self.body(rule))
                }
                ref other => pending.extend(other.parts()),
            }
        }
        heirs
    }

    pub fn site_id(&self, site: Site) -> SiteId {
        SiteId(match site {
            Site::Rule(rule) => rule,
            _ => {
                self.rules.len()
                    + self
                        .sites
                        .binary_search(&site)
                        .expect("every site is listed")
            }
        } as u32)
    }

    #[inline]
    pub fn site(&self, SiteId(id): SiteId) -> Site {
        match (id as usize).checked_sub(self.rules.len()) {
            None => Site::Rule(id as RuleId),
            Some(index) => self.sites[index],
        }
    }

    /// The site of an expression, if what it matches is a node.
    pub fn site_of(&self, expr: ExprId) -> Option<SiteId> {
        match *self.kind(expr) {
            _ if self.exprs[expr].field.is_some() => Some(self.site_id(Site::Field(expr))),
            Kind::Rule(rule) => Some(self.site_id(Site::Rule(rule))),
            _ => None,
        }
    }

    /// The rule that the nodes of a site are matches of.
    #[inline]
    pub fn rule_at(&self, site: SiteId) -> Option<RuleId> {
        match self.site(site) {
            Site::Rule(rule) | Site::Heir(_, rule) => Some(rule),
            Site::Field(expr) if let Kind::Rule(rule) = *self.kind(expr) => Some(rule),
            _ => None,
        }
    }

    /// The label that the nodes of a site have.
    #[inline]
    pub fn label_at(&self, site: SiteId) -> Option<&str> {
        match self.site(site) {
            Site::Field(expr) | Site::Heir(expr, _) => {
                self.exprs[expr].field.as_ref().map(|name| name.as_str())
            }
            _ => None,
        }
    }

    /// In a grammar with tokens: whether a node of the site is one token.
    pub fn is_token_site(&self, site: SiteId) -> bool {
        match self.site(site) {
            Site::Rule(rule) | Site::Heir(_, rule) => self.rules[rule].lexical,
            Site::Field(expr) => self.exprs[expr].token.is_some(),
        }
    }

    /// The number of an expression's variant within its rule, from 1. It is 0 if there is none.
    pub fn variant_number(&self, expr: ExprId) -> u16 {
        let variants = &self.rules[self.exprs[expr].rule].variants;
        variants
            .binary_search(&expr)
            .map_or(0, |index| index as u16 + 1)
    }

    /// The name of the variant with that number, for a node of that site.
    pub fn variant_name(&self, site: SiteId, number: u16) -> Option<&str> {
        let owner = match self.site(site) {
            Site::Field(expr) => self.rule_at(site).unwrap_or(self.exprs[expr].rule),
            Site::Rule(rule) | Site::Heir(_, rule) => rule,
        };
        let expr = self.rules[owner].variants[usize::from(number).checked_sub(1)?];
        self.exprs[expr].variant.as_ref().map(|name| name.as_str())
    }
}
