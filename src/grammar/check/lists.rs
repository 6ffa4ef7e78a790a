//! The lists of HTTP, such as `1#token`.

use crate::grammar::ast::{Expression, Repeat, Text};
use crate::{Span, Spanned};

/// The list as a recipient must read it, by section 7 of RFC 7230: empty items are allowed, and do not count.
///
/// `n#m x` is `*("," OWS) x n-1*m-1( 1*(OWS ",") OWS x ) *(OWS ",")`. Without items it is only commas.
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
    let commas = |min| repeat(min, None, row(vec![spaces(), text(",")]));
    let no_items = repeat(0, Some(1), row(vec![text(","), commas(0)]));
    if list.max == Some(0) {
        return no_items;
    }
    let next = row(vec![commas(1), spaces(), list.item.clone()]);
    let items = row(vec![
        repeat(0, None, row(vec![text(","), spaces()])),
        list.item.clone(),
        repeat(
            list.min.saturating_sub(1),
            list.max.map(|max| max - 1),
            next,
        ),
        commas(0),
    ]);
    match list.min {
        0 => part(Expression::Choice(vec![items, no_items])),
        _ => items,
    }
}
