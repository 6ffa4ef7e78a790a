//! Help messages that suggest the directive which solves a common problem.

use crate::grammar::Grammar;
use crate::grammar::engine::Position;
use crate::grammar::load::check::plain_form;
use crate::grammar::model::{ExprId, Fixity, Kind, Model};
use crate::text::wording::quoted;

/// Suggests declaring precedence levels, if the ambiguous `choice` is the body of a rule such as
/// `E ::= E '+' E | NUMBER` that has none.
pub(in crate::grammar) fn levels_for(model: &Model, choice: ExprId) -> Option<String> {
    let rule = model.exprs[choice].rule;
    let Kind::Choice(alternatives) = model.kind(choice) else {
        return None;
    };
    if choice != model.body(rule) || !model.rules[rule].forms.is_empty() {
        return None;
    }
    let forms = || {
        alternatives
            .iter()
            .enumerate()
            .map(|(branch, &alternative)| plain_form(model, rule, branch, alternative))
    };
    if !forms().any(|form| form.fixity.has_left_operand()) {
        return None;
    }
    let form = forms()
        .find(|form| form.fixity == Fixity::Infix)
        .or_else(|| forms().find(|form| form.fixity == Fixity::Prefix))?;
    let mut parts = form.inner.iter().flat_map(|&part| model.within(part));
    let operator = parts
        .find(|&part| matches!(model.kind(part), Kind::Literal(_)))
        .map_or("'+'", |literal| model.text_of(literal));
    let example = format!(
        "{} {operator}",
        if form.fixity == Fixity::Infix {
            "@left"
        } else {
            "@prefix"
        }
    );
    Some(format!(
        "to settle how the operators bind, give each level a line such as {}, the loosest first",
        quoted(&example)
    ))
}

/// Suggests `@reserve`, if `word` is a keyword that a rule such as `NAME` matches too.
pub(in crate::grammar) fn reserving(grammar: &Grammar, word: &str) -> Option<String> {
    let model = &grammar.model;
    let mut session = grammar.usual_engine().session(word, grammar.limits);
    let lexeme = session
        .lexeme_at(Position::at(0))
        .ok()
        .filter(|_| word.starts_with(char::is_alphabetic))?;
    let kinds: Vec<_> = session
        .tokens(lexeme)
        .iter()
        .map(|&token| model.kind(model.tokens[token as usize]))
        .collect();
    kinds.iter().find(|kind| matches!(kind, Kind::Literal(_)))?;
    let name = kinds.iter().find_map(|kind| match **kind {
        Kind::Rule(rule) if !model.rules[rule].is_reserved => Some(&model.rules[rule].name),
        _ => None,
    })?;
    Some(format!(
        "the keyword {} can be read as {} too; to rule that out, add `@reserve {name}`",
        quoted(word),
        quoted(name)
    ))
}
