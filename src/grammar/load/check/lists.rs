//! The lists of HTTP, such as `1#token`.

use crate::grammar::ast::{Expression, Repeat, Text};
use crate::{Span, Spanned};

/// The list as a recipient must read it, by section 5.6.1.2 of RFC 9110: empty items are allowed, and do not
/// count.
///
/// `n#m x` is `[commas] x n-1*m-1( commas x ) [commas]`, where `commas` is `1*(OWS ",") OWS`.
pub(super) fn spelt_out(list: &Repeat, span: Span) -> Spanned<Expression> {
    let part = |node| Spanned::new(node, span);
    let row = |parts| part(Expression::Sequence(parts));
    let repeat = |min, max, item| part(Expression::Repeat(Box::new(Repeat { item, min, max })));
    let text = |value: &str| {
        part(Expression::Text(Text {
            value: value.to_owned(),
            ignores_case: Some(false),
            words: false,
        }))
    };
    let spaces = || {
        repeat(
            0,
            None,
            part(Expression::Choice(vec![text(" "), text("\t")])),
        )
    };
    let commas = || {
        row(vec![
            repeat(1, None, row(vec![spaces(), text(",")])),
            spaces(),
        ])
    };
    let no_items = repeat(0, Some(1), commas());
    if list.max == Some(0) {
        return no_items;
    }
    let items = row(vec![
        no_items.clone(),
        list.item.clone(),
        repeat(
            list.min.saturating_sub(1),
            list.max.map(|max| max - 1),
            row(vec![commas(), list.item.clone()]),
        ),
        no_items.clone(),
    ]);
    match list.min {
        0 => part(Expression::Choice(vec![items, no_items])),
        _ => items,
    }
}
