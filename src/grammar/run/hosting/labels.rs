//! The labels that the children of a node can have, and which of them can occur more than once.

use crate::grammar::model::{ExprId, Kind, Model, Site, SiteId};

#[derive(Clone, Copy, Debug)]
pub(super) struct ChildLabel<'m> {
    pub name: &'m str,
    pub is_list: bool,
}

/// The labels that children can have, in the order of the grammar, for a node of `site` that matched `variant`.
pub(super) fn of_children<'m>(
    model: &'m Model,
    site: SiteId,
    variant: Option<&str>,
) -> Vec<ChildLabel<'m>> {
    match (model.rule_at(site), model.site(site)) {
        (Some(rule), _) => of(model, model.body(rule), variant),
        (None, Site::Field(group)) => within(model, group, variant),
        (None, _) => Vec::new(),
    }
}

/// The labels that `expr` contributes to its parent. A labelled expression is a node of its own, so the
/// labels inside it do not count.
fn of<'m>(model: &'m Model, expr: ExprId, variant: Option<&str>) -> Vec<ChildLabel<'m>> {
    match &model.exprs[expr].field {
        Some(name) => vec![ChildLabel {
            name,
            is_list: false,
        }],
        None => within(model, expr, variant),
    }
}

fn within<'m>(model: &'m Model, expr: ExprId, variant: Option<&str>) -> Vec<ChildLabel<'m>> {
    let joined = |parts: &[ExprId], follow_each_other: bool| {
        let mut labels: Vec<ChildLabel<'m>> = Vec::new();
        for label in parts.iter().flat_map(|&part| of(model, part, variant)) {
            match labels.iter_mut().find(|known| known.name == label.name) {
                Some(known) => known.is_list |= label.is_list || follow_each_other,
                None => labels.push(label),
            }
        }
        labels
    };
    match *model.kind(expr) {
        Kind::Sequence(ref parts) => joined(parts, true),
        Kind::Choice(ref alternatives) => {
            let is_the_variant = |&alternative: &ExprId| {
                let name = model.exprs[alternative].variant.as_ref();
                name.is_some_and(|name| Some(name.as_str()) == variant)
            };
            let taken: Vec<_> = (alternatives.iter().copied().filter(is_the_variant)).collect();
            joined(
                if taken.is_empty() {
                    alternatives
                } else {
                    &taken
                },
                false,
            )
        }
        Kind::Repeat {
            item,
            max: Some(..=1),
            ..
        }
        | Kind::Difference([item, _]) => of(model, item, variant),
        // A node has only one variant, but each iteration may have taken any alternative.
        Kind::Repeat { item, .. } => of(model, item, None)
            .into_iter()
            .map(|label| ChildLabel {
                is_list: true,
                ..label
            })
            .collect(),
        _ => Vec::new(),
    }
}
