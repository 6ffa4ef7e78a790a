//! What the grammar says about the nodes of a site: their names, and the children that they can have.

use rustc_hash::FxHashSet;

use super::Meaning;
use crate::grammar::model::{ExprId, Kind, Model, RuleId, Site, SiteId};

pub(super) fn all_sites(model: &Model) -> impl Iterator<Item = SiteId> + use<> {
    (0..model.rules.len() + model.sites.len()).map(|id| SiteId(id as u32))
}

/// The names of that meaning which a node of the site can have.
pub(super) fn names_at(model: &Model, site: SiteId, meaning: Meaning) -> Vec<&str> {
    match meaning {
        Meaning::Label => Vec::from_iter(model.label_at(site)),
        Meaning::Rule => {
            let name = model
                .rule_at(site)
                .map(|rule| model.rules[rule].name.as_str());
            // Directives make rules with such names.
            Vec::from_iter(name.filter(|name| !name.starts_with('@')))
        }
        Meaning::Variant => {
            let mut names = Vec::new();
            let mut pending = contents(model, site);
            while let Some(expr) = pending.pop() {
                names.extend(variant_of(model, expr));
                // A variant within a labelled group is the group's.
                if model.exprs[expr].field.is_none() {
                    pending.extend(consuming_parts(model.kind(expr)).iter().rev());
                }
            }
            names
        }
    }
}

/// The expressions that make the children of a node of `site`, in the order of the grammar. With a
/// `variant`, the node has matched the alternative of that name. The children of a hidden rule count too,
/// unless it is among `unhidden`.
pub(super) fn children(
    model: &Model,
    site: SiteId,
    variant: Option<&str>,
    unhidden: &[RuleId],
) -> Vec<ExprId> {
    let mut found = Vec::new();
    let mut entered = FxHashSet::default();
    let mut pending: Vec<_> = contents(model, site)
        .into_iter()
        .map(|expr| (expr, variant))
        .collect();
    while let Some((expr, variant)) = pending.pop() {
        found.extend(model.site_of(expr).map(|_| expr));
        let kind = model.kind(expr);
        if let Kind::Rule(rule) = *kind
            && is_hidden(model, rule, unhidden)
            && entered.insert(rule)
        {
            pending.push((model.body(rule), None));
        }
        let mut parts = consuming_parts(kind).to_vec();
        let has_variant = |&part: &ExprId| {
            model
                .within(part)
                .any(|own| variant_of(model, own) == variant)
        };
        if variant.is_some() && matches!(kind, Kind::Choice(_)) && parts.iter().any(has_variant) {
            parts.retain(has_variant);
        }
        // A node has only one variant, but each iteration may have taken any alternative.
        let repeats = matches!(
            kind,
            Kind::Repeat {
                max: None | Some(2..),
                ..
            }
        );
        pending.extend(
            parts
                .into_iter()
                .rev()
                .map(|part| (part, variant.filter(|_| !repeats))),
        );
    }
    found
}

pub(super) fn is_hidden(model: &Model, rule: RuleId, unhidden: &[RuleId]) -> bool {
    model.rules[rule].is_hidden && !unhidden.contains(&rule)
}

/// The sites of the nodes that `exprs` make, and of those that inherit their labels.
pub(super) fn sites_of(model: &Model, exprs: &[ExprId]) -> Vec<SiteId> {
    let heirs = |expr: ExprId| {
        let first = model
            .sites
            .partition_point(|&site| site < Site::Heir(expr, 0));
        let heirs = model.sites[first..]
            .iter()
            .take_while(move |&&site| site < Site::Heir(expr + 1, 0));
        heirs.map(|&site| model.site_id(site))
    };
    let mut seen = FxHashSet::default();
    let sites = exprs
        .iter()
        .flat_map(|&expr| model.site_of(expr).into_iter().chain(heirs(expr)));
    sites.filter(|&site| seen.insert(site)).collect()
}

/// The expressions directly within a node of the site, last first.
fn contents(model: &Model, site: SiteId) -> Vec<ExprId> {
    match model.site(site) {
        Site::Rule(rule) | Site::Heir(_, rule) => vec![model.body(rule)],
        Site::Field(expr) => match model.kind(expr) {
            &Kind::Rule(rule) => vec![model.body(rule)],
            group => consuming_parts(group).iter().rev().copied().collect(),
        },
    }
}

/// The parts that can make nodes. A lookahead and the right side of a difference only test the text.
fn consuming_parts(kind: &Kind) -> &[ExprId] {
    match kind {
        Kind::Lookahead { .. } => &[],
        Kind::Difference(sides) => &sides[..1],
        other => other.parts(),
    }
}

fn variant_of(model: &Model, expr: ExprId) -> Option<&str> {
    model.exprs[expr].variant.as_ref().map(|name| name.as_str())
}
