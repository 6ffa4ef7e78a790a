//! Repetition as other notations write it.

use rustc_hash::FxHashSet;

use super::warning::slip;
use crate::grammar::ast::Expression;
use crate::grammar::model::Model;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

/// The lazy and the possessive repeats of regular expressions, where EBNF does not read them as those.
pub(super) fn lazy_suffixes<'a>(
    model: &Model,
    parts: impl Iterator<Item = &'a Spanned<Expression>>,
) -> Vec<Diagnostic> {
    let lazy_repeats = model.exprs.iter().filter(|expr| expr.is_lazy);
    let lazy_ends: FxHashSet<usize> = lazy_repeats.map(|repeat| repeat.span.end).collect();
    let slips = parts.filter_map(|part| lazy_suffix(model, part));
    slips
        .filter(|slip| !lazy_ends.contains(&slip.span().start))
        .collect()
}

fn lazy_suffix(model: &Model, part: &Spanned<Expression>) -> Option<Diagnostic> {
    let Expression::Repeat(outer) = &part.node else {
        return None;
    };
    let Expression::Repeat(inner) = &outer.item.node else {
        return None;
    };
    let second = Span::new(outer.item.span.end, part.span.end);
    // `x{4}?` is a fair way to say "four or none".
    if inner.max == Some(inner.min) {
        return None;
    }
    let (message, label) = match &model.text()[second.range()] {
        "?" if inner.min > 0 => (
            "only `*?` is lazy: write `X X*?`",
            "this makes the whole repeat optional",
        ),
        "?" if model.skip.is_none() => (
            "`*?` is lazy only in a grammar with `@pass`",
            "this has no effect",
        ),
        "?" => (
            "`*?` is lazy only where more of its token follows, and not in a difference or a look-ahead",
            "this has no effect",
        ),
        "+" => ("there are no possessive repeats", "this repeats the repeat"),
        _ => return None,
    };
    let fix = Fix::guess(
        "remove it: a repeat takes as much as lets the rest match",
        second,
        "",
    );
    Some(slip(message, second, label).with_fix(fix))
}

/// `("a" / "b")* "c"` in ABNF, where a count belongs to the element after it.
pub(super) fn counts_after_elements<'a>(
    text: &'a str,
    part: &'a Spanned<Expression>,
) -> impl Iterator<Item = Diagnostic> + 'a {
    let items = match &part.node {
        Expression::Sequence(items) => &items[..],
        _ => &[],
    };
    items.windows(2).filter_map(|pair| {
        let (before, next) = (&pair[0], &pair[1]);
        let Expression::Repeat(repeat) = &next.node else {
            return None;
        };
        let lead = &text[next.span.start..repeat.item.span.start];
        let count = lead.trim_end();
        // An option, `[ x ]`, is a repeat too.
        if before.span.end != next.span.start || count == lead || count.starts_with('[') {
            return None;
        }
        let span = Span::new(next.span.start, next.span.start + count.len());
        let warning = slip("a count stands before its element", span, "this count")
            .with_label(repeat.item.span, "repeats this");
        let element = &text[before.span.range()];
        let moved = if matches!(before.node, Expression::Repeat(_)) {
            format!("{count}({element})")
        } else {
            format!("{count}{element}")
        };
        let message = format!("to repeat what is before it, write {}", quoted(&moved));
        let is_apart =
            text[..before.span.start].ends_with(|c: char| c.is_whitespace() || "([/=".contains(c));
        let edit = if is_apart { moved } else { format!(" {moved}") };
        Some(warning.with_fix(Fix::guess(message, before.span.to(span), edit)))
    })
}
