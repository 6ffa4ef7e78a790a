//! A grammar that is about bytes. In its model, a code point up to U+00FF stands for that byte.

use crate::Diagnostic;
use crate::grammar::model::{CharSet, Kind, Model};

/// Replaces each string with its UTF-8 bytes, and removes everything above U+00FF from each class. Characters
/// up to U+00FF that are written by number already stand for bytes.
pub(super) fn narrow(model: &mut Model, found: &mut Vec<Diagnostic>) {
    if let Some(skip) = model.skip {
        let error = Diagnostic::error(
            "grammar::directive",
            "a grammar that matches octets cannot have tokens",
        )
        .at(
            model.rules[skip].name_span,
            "this is skipped between tokens",
        )
        .with_help("drop `--octets`, or spell out the white space in the rules");
        found.push(error);
    }
    let bytes = CharSet::from_ranges([0..=0xFF]);
    for expr in &mut model.exprs {
        match &mut expr.kind {
            Kind::Class(set) => *set = set.intersection(&bytes),
            Kind::Literal(literal) => {
                let written = &model.files.text()[expr.span.range()];
                let is_by_number =
                    written.starts_with(['%', '#']) && !written.ends_with(['"', '\'']);
                if !is_by_number || literal.text.chars().any(|c| u8::try_from(c).is_err()) {
                    literal.text = literal.text.bytes().map(char::from).collect();
                }
            }
            _ => {}
        }
    }
}
