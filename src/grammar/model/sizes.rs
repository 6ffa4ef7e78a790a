//! How large a program will be, known before it is built.

use crate::grammar::model::{Kind, Model};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Size {
    /// With repeat counts multiplied out.
    pub parts: usize,
    pub depth: usize,
}

/// The compiled size of each expression. With `follows_rules`, a non-recursive rule counts as if it were inlined.
pub(crate) fn sizes(model: &Model, follows_rules: bool) -> Vec<Size> {
    model.solve(Size::default(), |expr, known: &[Size]| {
        let inner = model.kind(expr).parts().iter().map(|&part| known[part]);
        let parts = inner
            .clone()
            .fold(1, |sum: usize, part| sum.saturating_add(part.parts));
        let (depth, owner) = (
            1 + inner.map(|part| part.depth).max().unwrap_or(0),
            &model.rules[model.exprs[expr].rule],
        );
        let copies = match *model.kind(expr) {
            Kind::Literal(ref literal) => {
                return Size {
                    parts: literal.text.len(),
                    depth,
                };
            }
            Kind::Rule(rule) if follows_rules && !model.facts.recursion.cyclic[rule] => {
                let body = known[model.body(rule)];
                return Size {
                    parts: body.parts.saturating_add(1),
                    depth: body.depth + 1,
                };
            }
            Kind::Repeat { item, min, max } => max
                .unwrap_or(min.saturating_add(model.facts.nullable[item].into()))
                .max(1) as usize,
            _ if expr == owner.body() && !owner.forms.is_empty() => {
                let most_forms = owner
                    .forms
                    .chunk_by(|a, b| a.branch == b.branch)
                    .map(|forms| {
                        forms
                            .iter()
                            .filter(|form| form.route.is_none())
                            .count()
                            .max(1)
                    })
                    .max();
                (most_forms.unwrap_or(1) * owner.rows()) << owner.non_associative_levels().len()
            }
            _ => 1,
        };
        Size {
            parts: parts.saturating_mul(copies),
            depth,
        }
    })
}
