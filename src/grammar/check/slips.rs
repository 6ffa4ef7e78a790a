//! What is valid, but was most likely written with another notation in mind.

use crate::grammar::Notation;
use crate::grammar::model::{Expr, ExprId, Kind, Model};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span};

/// What other notations mean by a backslash and this letter, as members of a class.
const ESCAPES: [(&str, &str); 6] =
    [("\\t", "#x9"), ("\\n", "#xA"), ("\\r", "#xD"), ("\\s", "#x20#x9#xA#xD"), ("\\d", "0-9"), ("\\w", "_a-zA-Z0-9")];

fn slip(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::warning("grammar::likely_slip", message).at(span, label)
}

pub(super) fn slips(model: &Model) -> Vec<Diagnostic> {
    let is_used = model.reached_from([model.start].into_iter().chain(model.skip));
    let unused = model.rules.iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(rule, _)| rule.name.as_str());
    let unused: rustc_hash::FxHashSet<_> = unused.collect();
    // A grammar that spells out other escapes means these as they stand.
    let spells_escapes = model.exprs.iter().any(|expr| {
        matches!(&expr.kind, Kind::Literal(literal) if literal.text.starts_with('\\') && controls(&literal.text).is_none())
    });
    let find = |(id, expr): (ExprId, &Expr)| match &expr.kind {
        Kind::Literal(literal) if !spells_escapes => escaped_string(model, expr.span, &literal.text),
        Kind::Class(_) if model.notation == Notation::Ebnf => {
            let inside = model.text_of(id).strip_prefix('[')?.strip_suffix(']')?;
            let is_string = inside.len() > 2
                && ['\'', '"'].iter().any(|&quote| inside.starts_with(quote) && inside.ends_with(quote));
            if is_string || unused.contains(inside) {
                Some(option(expr.span, inside))
            } else {
                escaped_class(expr.span, inside)
            }
        }
        &Kind::Difference(sides) => idle_difference(model, expr, sides),
        _ => None,
    };
    model.exprs.iter().enumerate().filter_map(find).collect()
}

/// The numbers of the characters, if the text is nothing but `\t`, `\n` and `\r`.
fn controls(text: &str) -> Option<Vec<&'static str>> {
    let number =
        |pair: &[u8]| ESCAPES[..3].iter().find(|(escape, _)| escape.as_bytes() == pair).map(|(_, number)| &number[2..]);
    text.as_bytes().chunks(2).map(number).collect()
}

fn escaped_string(model: &Model, span: Span, text: &str) -> Option<Diagnostic> {
    let numbers = controls(text)?;
    let written = match (model.notation, &numbers[..]) {
        (Notation::Abnf, _) => format!("%x0{}", numbers.join(".0")),
        (_, [only]) => format!("#x{only}"),
        _ => format!("(#x{})", numbers.join(" #x")),
    };
    let warning = slip("strings have no escapes", span, "this matches a backslash and a letter");
    Some(warning.with_fix(Fix::guess(format!("write {}", quoted(&written)), span, written)))
}

fn escaped_class(span: Span, inside: &str) -> Option<Diagnostic> {
    // In `[\tbnrf]`, the letters are those of a standard's own escapes.
    let at = |escape: &str| inside.find(escape).filter(|at| !inside[at + 2..].starts_with(['b', 'n', 'r', 'f', 't']));
    let (at, escape) = ESCAPES.iter().filter_map(|&(escape, _)| Some((at(escape)?, escape))).min()?;
    // Numbers go last, so that no letter or digit after one is read as a part of it.
    let (sign, members) = inside.strip_prefix('^').map_or(("", inside), |members| ("^", members));
    let plain = ESCAPES.iter().fold(members.to_owned(), |plain, (escape, _)| plain.replace(escape, ""));
    let plain = plain.strip_suffix('-').map_or(plain.clone(), |start| format!("{start}#x2D"));
    let meant = |escapes: &[(&str, &str)]| -> String {
        escapes.iter().filter(|(escape, _)| members.contains(escape)).map(|&(_, meant)| meant).collect()
    };
    let written = format!("[{sign}{}{plain}{}]", meant(&ESCAPES[4..]), meant(&ESCAPES[..4]));
    let place = Span::new(span.start + 1 + at, span.start + 3 + at);
    let warning =
        slip("classes have no escapes", place, format!("this is a backslash, or the letter `{}`", &escape[1..]));
    Some(warning.with_fix(Fix::guess(format!("write {}", quoted(&written)), span, written)))
}

fn option(span: Span, inside: &str) -> Diagnostic {
    slip("square brackets make a class of characters, not an option", span, "this matches one character")
        .with_fix(Fix::guess(format!("for an option, write `{inside}?`"), span, format!("({inside})?")))
}

fn idle_difference(model: &Model, expr: &Expr, [base, excluded]: [ExprId; 2]) -> Option<Diagnostic> {
    let warning = |label: &str| slip("this difference takes nothing away", model.exprs[excluded].span, label);
    if let (Some(left), Some(right)) = (&model.facts.set[base], &model.facts.set[excluded]) {
        let is_range = [base, excluded].iter().all(|&side| matches!(model.kind(side), Kind::Literal(_)));
        let warning = (!left.is_empty() && left.intersection(right).is_empty())
            .then(|| warning("none of this is on the left side"))?;
        return Some(if is_range {
            warning.with_help("a range is written as a class, such as `[a-z]`")
        } else {
            warning
        });
    }
    let is_several = |part: ExprId| matches!(model.kind(part), Kind::Sequence(parts) if parts.len() > 1);
    (model.exprs[base].token.is_some() && is_several(excluded)).then(|| {
        let name = &model.rules[expr.rule].name;
        slip("this subtracts several tokens from one", model.exprs[excluded].span, "these are tokens, not characters")
            .with_label(model.exprs[base].span, "one token")
            .with_help(format!(
                "if {} is one word, make it lexical: `--token {name}` (`tokens` in parsling.toml)",
                quoted(name)
            ))
    })
}
