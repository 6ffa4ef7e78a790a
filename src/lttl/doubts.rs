//! Warnings about mistakes in a formula that show only at run time.

use super::arithmetic::Offer;
use super::lint;
use super::model::{Make, Text};
use crate::host::doubts::{Doubts, Subject};
use crate::text::number;
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// Warns if `value`, which `side` gave in a numeric comparison, is not a number. A blank value
/// counts as missing, and gets no warning.
#[cold]
pub(super) fn compared_as_number(doubts: &mut Doubts, side: &Text, value: &str) {
    if value.trim().is_empty() || number::decimal(value).is_some() {
        return;
    }
    let subject = column_of(side).map_or(Subject::Side(side.span.start), Subject::Column);
    doubts.raise(subject, || {
        let advice = if value.bytes().any(|byte| byte.is_ascii_digit()) {
            "remove what is not part of a number, as in `price*\",\"*\".\"` for a decimal comma"
        } else {
            "test for such a value first, as in `price != \"n/a\" && price > 3`"
        };
        let message = format!("{} is not a number, so only `!=` holds", quoted(value));
        Diagnostic::warning("lttl::not_a_number", message)
            .at(side.span, "compared as a number")
            .with_help(format!(
                "{advice}; further such values of this column are not reported"
            ))
    });
}

/// Warns if `value`, which `side` gave, makes an ordering fall back to text although numbers seem to
/// be meant: `other` is one, or `value` is one but for its comma or its digits.
pub(super) fn ordered_as_text(doubts: &mut Doubts, side: &Text, value: &str, other: &str) {
    if value.trim().is_empty() || number::decimal(value).is_some() {
        return;
    }
    let digits = value.trim().trim_start_matches('-');
    let is_amount = digits.chars().all(|c| c.is_numeric() || c == ',');
    if is_amount || number::decimal(other).is_some() {
        let subject = column_of(side).map_or(Subject::Side(side.span.start), Subject::Column);
        doubts.raise(subject, || {
            let message = format!("{} is not a number, so it is ordered as text", quoted(value));
            Diagnostic::warning("lttl::not_a_number", message)
                .at(side.span, "compared by code point")
                .with_help("for a decimal comma, write `price*\",\"*\".\"`; further such values of this column are not reported")
        });
    }
}

/// Warns if the `*` at `span` removes a variable's value `sought` from `text` and both are numbers,
/// since a product was probably meant.
pub(super) fn removed(
    doubts: &mut Doubts,
    span: Span,
    text: &str,
    sought: &str,
    offer: Option<&Offer>,
) {
    if number::decimal(sought).is_some() && number::decimal(text).is_some() {
        doubts.raise(Subject::Product(span.start), || match offer {
            Some(offer) => offer.amend(lint::product(span)),
            None => lint::product(span),
        });
    }
}

/// The one variable that a text is made from.
fn column_of(mut text: &Text) -> Option<usize> {
    loop {
        text = match &text.node {
            Make::Variable(slot) => return Some(*slot),
            Make::Edit(source, _) => source,
            Make::Call(_, arguments) if arguments.len() == 1 => &arguments[0],
            _ => return None,
        };
    }
}
