//! Random grammars that the reference can judge.

use proptest::prelude::*;

use crate::reference::{EXCLUDED, Expr, RULES, Rules};

fn expr(
    rules: std::ops::Range<usize>,
    excluded: Option<BoxedStrategy<Expr>>,
) -> BoxedStrategy<Expr> {
    let text = prop::sample::select(&["a", "a", "b", "b", "c", "ab", ""][..]).prop_map(Expr::Text);
    let class = prop::sample::select(&["ab", "abc"][..]).prop_map(Expr::Class);
    let ahead = |item: BoxedStrategy<Expr>| {
        (item, any::<bool>()).prop_map(|(item, wanted)| Expr::Lookahead(Box::new(item), wanted))
    };
    let leaf = if rules.is_empty() {
        prop_oneof![4 => text.clone(), 4 => class, 1 => ahead(text.boxed())].boxed()
    } else {
        prop_oneof![8 => text, 2 => class, 8 => rules.prop_map(Expr::Rule), 1 => ahead(expr(0..0, None))].boxed()
    };
    let counts = prop::sample::select(
        &[
            (0, None),
            (1, None),
            (0, Some(1)),
            (0, Some(1)),
            (1, Some(2)),
            (2, None),
        ][..],
    );
    leaf.prop_recursive(3, 10, 3, move |inner| {
        let plain = prop_oneof![
            3 => prop::collection::vec(inner.clone(), 2..4).prop_map(Expr::Sequence),
            4 => prop::collection::vec(inner.clone(), 2..4).prop_map(Expr::Choice),
            3 => (inner.clone(), counts.clone()).prop_map(|(item, (min, max))| Expr::Repeat(Box::new(item), min, max)),
        ];
        let Some(excluded) = excluded.clone() else { return plain.boxed() };
        prop_oneof![7 => plain, 1 => (inner, excluded).prop_map(|(a, b)| Expr::Difference(Box::new(a), Box::new(b)))]
            .boxed()
    })
    .boxed()
}

pub fn rules() -> impl Strategy<Value = Rules> {
    let low = expr(EXCLUDED..RULES, Some(expr(0..0, None)));
    let high = prop_oneof![
        expr(0..EXCLUDED, Some(low.clone())),
        expr(0..RULES, Some(low.clone()))
    ];
    (vec![high; EXCLUDED], vec![low; RULES - EXCLUDED])
        .prop_map(|(high, low)| Rules([high, low].concat()))
}
