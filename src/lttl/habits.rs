//! Words of other languages. They parse as names, so only the check step can tell them apart.

use super::ast::{Atom, Expression, Item, Sequence};
use crate::host::Host;
use crate::{Diagnostic, Fix, Span, Spanned};

const OPERATORS: [(&str, &str); 6] =
    [("and", "&&"), ("or", "||"), ("not", "!"), ("contains", "^"), ("eq", "=="), ("ne", "!=")];

/// The items of one sequence that are such words, in order.
pub(super) struct ForeignWords {
    spans: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
}

impl ForeignWords {
    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn contains(&self, span: Span) -> bool {
        self.spans.binary_search(&span).is_ok()
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }
}

pub(super) fn foreign_words<K>(sequence: &Sequence, host: &Host<K>) -> ForeignWords {
    let is_conditional = |item: &Spanned<Item>| matches!(item.node, Item::Expression(Expression::Conditional(_)));
    let last_conditional = sequence.items.iter().rposition(is_conditional);
    let has_then = sequence.items.iter().any(|item| undeclared_word(item, host).is_some_and(|word| word == "then"));
    let mut words = ForeignWords { spans: Vec::new(), diagnostics: Vec::new() };
    let mut explained_if = false;
    for (index, item) in sequence.items.iter().enumerate() {
        let Some(word) = undeclared_word(item, host) else { continue };
        let error =
            || Diagnostic::error("lttl::foreign_syntax", format!("LTTL has no `{word}`")).at(item.span, "not LTTL");
        let is_in_test = last_conditional.is_some_and(|conditional| index < conditional);
        if let Some((_, operator)) = OPERATORS.iter().find(|(foreign, _)| *foreign == word) {
            // Where any name may be a field, the word is one, unless a test goes on after it.
            if is_in_test || !host.takes_any_name() {
                let fix = if is_in_test { Fix::safe } else { Fix::guess };
                words.spans.push(item.span);
                words.diagnostics.push(error().with_fix(fix(format!("write `{operator}`"), item.span, *operator)));
            }
        } else if has_then && ["if", "then", "else"].contains(&word.as_str()) {
            words.spans.push(item.span);
            if !std::mem::replace(&mut explained_if, true) {
                words.diagnostics.push(error().with_help("write `test ? this : that`"));
            }
        }
    }
    words
}

/// The item in lower case, if it is a short bare name that the host did not declare.
fn undeclared_word<K>(item: &Spanned<Item>, host: &Host<K>) -> Option<String> {
    let Item::Expression(Expression::Operand(operand)) = &item.node else { return None };
    let Atom::Variable(name) = &operand.term.atom.node else { return None };
    (name.len() == item.span.len() && name.len() <= 8 && host.declared(name).is_none())
        .then(|| name.to_ascii_lowercase())
}

/// Adds the LTTL spelling to the error about an unknown function, where there is one.
pub(super) fn explain_function<K>(error: Diagnostic, name: &Spanned<String>, host: &Host<K>) -> Diagnostic {
    if host.declared(name).is_some() {
        let help = "for the variable followed by a group, put a space before the bracket";
        return error.with_help(help).with_fix(Fix::guess("add a space", Span::at(name.span.end), " "));
    }
    error.clone().with_help(match name.to_ascii_lowercase().as_str() {
        "if" | "iif" => "write `test ? this : that`",
        "not" => "write `!(test)`",
        "concat" | "join" => "texts are joined by standing side by side: `a b`",
        "replace" | "substitute" | "sub" | "gsub" => "write `text*\"find\"*\"replacement\"`",
        "substr" | "substring" | "slice" | "mid" | "left" | "right" => {
            "write `text.begin.length`, as in `text.0.3` or `text.-3`"
        }
        "contains" | "index" | "match" => "write `text ^ \"part\"`",
        "length" | "size" => "write `len(…)`",
        _ => return error,
    })
}

/// The LTTL spelling of what an unknown variable is likely meant to be.
pub(super) fn explain_variable(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "true" | "false" | "null" | "nil" => {
            "there are no such constants: test a value by itself, as in `done ? …` and `!done ? …`"
        }
        index if index.bytes().all(|byte| byte.is_ascii_digit() || byte == b':') => {
            "square brackets hold a name; for a part of a text write `text.begin.length`, and for an item of a JSON array `[list.1]`"
        }
        _ => return None,
    })
}
