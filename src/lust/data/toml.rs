use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::number::Number;
use super::refusal::{Refusal, invalid};
use super::value::Data;
use crate::lust::with_stack;
use crate::{Diagnostic, Span};

pub(super) fn read(text: &str, max_depth: usize) -> Result<Data, Diagnostic> {
    // Dotted keys within inline tables can nest thousands of levels deep, and the parser's tree is
    // recursive, so it needs a large stack.
    stacker::grow(64 << 20, || {
        let root = DeTable::parse(text).map_err(|error| {
            invalid(
                "TOML",
                error.message(),
                error.span().map_or(Span::at(0), Span::from),
            )
        })?;
        convert(
            text,
            &Spanned::new(0..0, DeValue::Table(root.into_inner())),
            0,
            max_depth,
        )
    })
}

fn convert(
    text: &str,
    value: &Spanned<DeValue<'_>>,
    depth: usize,
    max_depth: usize,
) -> Result<Data, Diagnostic> {
    let written = &text[value.span()];
    let inner = |value| with_stack(|| convert(text, value, depth + 1, max_depth));
    let number = |number: Option<Number>| {
        number
            .map(|number| Data::written_number(number, written))
            .ok_or_else(|| invalid("TOML", "the number is out of range", value.span().into()))
    };
    match value.get_ref() {
        DeValue::String(text) => Ok(Data::Text((**text).into())),
        DeValue::Integer(whole) => number(
            i128::from_str_radix(whole.as_str(), whole.radix())
                .ok()
                .map(Number::from),
        ),
        DeValue::Float(real) => number(real.as_str().parse().ok().map(Number::Real)),
        DeValue::Boolean(truth) => Ok(Data::Boolean(*truth)),
        DeValue::Datetime(_) => Ok(Data::Text(written.into())),
        _ if depth >= max_depth => Err(Refusal::TooDeep(max_depth).diagnostic(value.span().into())),
        DeValue::Array(items) => items
            .iter()
            .map(inner)
            .collect::<Result<_, _>>()
            .map(Data::list),
        DeValue::Table(table) => {
            // The parser sorts the fields by name, so restore their written order.
            let mut fields: Vec<_> = table.iter().collect();
            fields.sort_by_cached_key(|(name, value)| name.span().start.min(first_mention(value)));
            let fields = fields
                .into_iter()
                .map(|(name, value)| Ok(((**name.get_ref()).into(), inner(value)?)));
            fields.collect::<Result<_, _>>().map(Data::object)
        }
    }
}

/// The offset of the earliest key anywhere inside `value`. It can precede the table's own key, as
/// when `[a.b]` comes before `[a]`.
fn first_mention(value: &Spanned<DeValue<'_>>) -> usize {
    let fields = value.get_ref().as_table().into_iter().flatten();
    fields
        .map(|(name, inner)| name.span().start.min(first_mention(inner)))
        .min()
        .unwrap_or(usize::MAX)
}
