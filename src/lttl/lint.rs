//! Checks for likely mistakes, such as the words and operators of other languages.
//!
//! Those words parse as names, so only the host's declarations can tell them apart.

use super::ast::{Atom, Expression, Item, Needle, Pattern, Replace, Sequence};
use crate::host::Host;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

const OPERATORS: [(&str, &str); 6] = [
    ("and", "&&"),
    ("or", "||"),
    ("not", "!"),
    ("contains", "^"),
    ("eq", "=="),
    ("ne", "!="),
];

const MAX_WORDS: usize = 5;

/// The items of one sequence that are another language's words, such as `and`, or parts of a name
/// that lacks its brackets. Their spans are sorted.
pub(super) struct ForeignWords {
    spans: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
}

impl ForeignWords {
    pub fn contains(&self, span: Span) -> bool {
        self.spans.binary_search(&span).is_ok()
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    /// Finds names such as `Order Date` and `first-name` written without brackets, where the host
    /// declares the whole name but not each of its words.
    fn add_split_names<K>(&mut self, items: &[Spanned<Item>], host: &Host<K>) {
        let mut start = 0;
        while start < items.len() {
            let (mut name, mut has_unknown, mut longest) = (String::new(), false, None);
            for (end, item) in items.iter().enumerate().skip(start).take(MAX_WORDS) {
                let Some((word, is_marked)) = bare_name(item) else {
                    break;
                };
                name += &format!(
                    "{}{word}",
                    if end == start {
                        ""
                    } else if is_marked {
                        "-"
                    } else {
                        " "
                    }
                );
                has_unknown |= host.declared(word).is_none();
                longest = host
                    .declared(&name)
                    .filter(|_| has_unknown)
                    .map(|variable| (end, variable))
                    .or(longest);
            }
            if let Some((end, variable)) = longest {
                let (span, meant) = (
                    items[start].span.to(items[end].span),
                    super::spelled(&variable.names[0]),
                );
                let error =
                    Diagnostic::error("lttl::unknown_variable", "this name needs square brackets")
                        .at(span, "read as several names");
                self.diagnostics.push(error.with_fix(Fix::guess(
                    format!("write {}", quoted(&meant)),
                    span,
                    meant,
                )));
                self.spans
                    .extend(items[start..=end].iter().map(|item| item.span));
                start = end;
            }
            start += 1;
        }
    }
}

pub(super) fn foreign_words<K>(sequence: &Sequence, host: &Host<K>) -> ForeignWords {
    let is_conditional =
        |item: &Spanned<Item>| matches!(item.node, Item::Expression(Expression::Conditional(_)));
    let last_conditional = sequence.items.iter().rposition(is_conditional);
    let has_then = sequence
        .items
        .iter()
        .any(|item| undeclared_word(item, host).is_some_and(|word| word == "then"));
    let mut words = ForeignWords {
        spans: Vec::new(),
        diagnostics: Vec::new(),
    };
    words.add_split_names(&sequence.items, host);
    let split = words.spans.clone();
    let mut explained_if = false;
    let mut after_certain_word = None;
    for (index, item) in sequence
        .items
        .iter()
        .enumerate()
        .filter(|(_, item)| split.binary_search(&item.span).is_err())
    {
        let Some(word) = undeclared_word(item, host) else {
            continue;
        };
        let error = || {
            Diagnostic::error("lttl::foreign_syntax", format!("LTTL has no `{word}`"))
                .at(item.span, "not LTTL")
        };
        let is_in_test = last_conditional.is_some_and(|conditional| index < conditional);
        if let Some(&(_, operator)) = OPERATORS.iter().find(|(foreign, _)| *foreign == word) {
            // If the host accepts any name, the word may be a field. It is then reported only if a
            // conditional follows it.
            if is_in_test || !host.takes_any_name() {
                // Elsewhere the word may be a field, or text that lacks its quotes. After a test
                // it cannot be, because a test is never followed by text.
                let is_certain = is_in_test
                    && match word.as_str() {
                        "and" | "or" => index > 0 && is_test(&sequence.items[index - 1]),
                        "not" => after_certain_word == Some(index),
                        _ => false,
                    }
                    && matches!(sequence.items[index + 1].node, Item::Expression(_));
                after_certain_word = is_certain.then_some(index + 1);
                let fix = if is_certain { Fix::safe } else { Fix::guess };
                words.spans.push(item.span);
                words.diagnostics.push(error().with_fix(fix(
                    format!("write `{operator}`"),
                    item.span,
                    operator,
                )));
            }
        } else if has_then && ["if", "then", "else"].contains(&word.as_str()) {
            words.spans.push(item.span);
            if !std::mem::replace(&mut explained_if, true) {
                words
                    .diagnostics
                    .push(error().with_help("write `test ? this : that`"));
            }
        }
    }
    words.spans.sort_unstable();
    words
}

fn is_test(item: &Spanned<Item>) -> bool {
    use Expression::{And, Comparison, Not, Or};
    matches!(
        item.node,
        Item::Expression(Or(_) | And(_) | Not(_) | Comparison(_))
    )
}

/// The name, if the item is one without brackets and edits, and whether it has a mark.
fn bare_name(item: &Spanned<Item>) -> Option<(&str, bool)> {
    let Item::Expression(Expression::Operand(operand)) = &item.node else {
        return None;
    };
    let Atom::Variable(name) = &operand.term.atom.node else {
        return None;
    };
    (operand.edits.is_empty() && name.len() == operand.term.atom.span.len())
        .then_some((name, operand.term.mark.is_some()))
}

/// The item in lower case, if it is a short bare name that the host did not declare.
fn undeclared_word<K>(item: &Spanned<Item>, host: &Host<K>) -> Option<String> {
    let (name, _) = bare_name(item).filter(|&(name, is_marked)| {
        !is_marked && name.len() <= 8 && host.declared(name).is_none()
    })?;
    Some(name.to_ascii_lowercase())
}

/// Adds the LTTL spelling to the error about an unknown function, where there is one.
pub(super) fn explain_function<K>(
    error: Diagnostic,
    name: &Spanned<String>,
    host: &Host<K>,
) -> Diagnostic {
    if host.declared(name).is_some() {
        let help = "for the variable followed by a group, put a space before the bracket";
        return error.with_help(help).with_fix(Fix::guess(
            "add a space",
            Span::at(name.span.end),
            " ",
        ));
    }
    error
        .clone()
        .with_help(match name.to_ascii_lowercase().as_str() {
            "if" | "iif" => "write `test ? this : that`",
            "not" => "write `!(test)`",
            "concat" | "join" => "texts are joined by standing side by side: `a b`",
            "replace" | "substitute" | "gsub" => "write `text*\"find\"*\"replacement\"`",
            "substr" | "substring" | "slice" | "mid" | "left" | "right" => {
                "write `text.begin.length`, as in `text.0.3` or `text.-3`"
            }
            "contains" | "index" | "match" => "write `text ^ \"part\"`",
            "sum" | "plus" => "write `add(a, b)`",
            "subtract" | "minus" => "write `sub(a, b)`",
            "multiply" | "product" | "times" => "write `mul(a, b)`",
            "divide" => "write `div(a, b)`",
            "lpad" | "rpad" | "zfill" => {
                "write `pad(text, 5)`, `pad(text, -5)` or `pad(text, 5, 0)`"
            }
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
        "i" | "gi" | "ig" => "a regular expression takes its flags inside, as in `/(?i)word/`",
        index
            if index
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b':') =>
        {
            "square brackets hold a name; for a part of a text write `text.begin.length`, and for an item of a JSON array `[list.1]`"
        }
        _ => return None,
    })
}

/// `$1` in what replaces a regular expression.
pub(super) fn group_reference(replace: &Replace) -> Option<Diagnostic> {
    let (Needle::Pattern(Pattern::Regex(regex)), Some(term)) =
        (&replace.find.node, &replace.replacement)
    else {
        return None;
    };
    let Atom::Constant(constant) = &term.atom.node else {
        return None;
    };
    (regex.contains('(')
        && ["$1", "$2", "\\1"]
            .iter()
            .any(|reference| constant.text.contains(reference)))
    .then(|| {
        Diagnostic::warning(
            "lttl::likely_slip",
            "a replacement is plain text, and cannot refer to groups",
        )
        .at(term.span, "written as it is")
        .with_help("take each part with an extraction, as in `a.\" \";1`")
    })
}

/// The warning for a `*` between numbers. `span` is the replacement that it starts.
pub(super) fn product(span: Span) -> Diagnostic {
    Diagnostic::warning(
        "lttl::likely_slip",
        "`*` replaces text, and does not multiply",
    )
    .at(span, "these digits are sought in the text before them")
    .with_help("if removing the digits is meant, say so by adding `*\"\"`")
}
