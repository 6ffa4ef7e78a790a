//! The two forms by which a token says where it ends: the lazy repeat `X*?` and the back-reference `$label`.
//! Only the lexer's threads can follow them, which limits where they may stand.

use rustc_hash::FxHashSet;

use super::lower::Lowering;
use crate::grammar::Notation;
use crate::grammar::model::graph::reached;
use crate::grammar::model::{Capture, CharSet, ExprId, Kind, Model, RuleId};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span};

impl Lowering<'_> {
    pub(super) fn backreference(&mut self, label: &str, span: Span, rule: RuleId) -> Kind {
        let labels = &mut self.recalled_labels;
        let number = labels
            .iter()
            .position(|known| known == label)
            .unwrap_or_else(|| {
                labels.push(label.to_owned());
                labels.len() - 1
            });
        let item = self.push(Kind::Class(CharSet::any()), span, rule);
        let any_text = self.push(
            Kind::Repeat {
                item,
                min: 0,
                max: None,
            },
            span,
            rule,
        );
        self.model.exprs[any_text].capture = Some(Capture::Recall(number as u32));
        // The sequence can take a label, and so be kept in its turn.
        Kind::Sequence(vec![any_text])
    }
}

/// The expressions that the lexer matches as a whole.
fn whole_tokens(model: &Model) -> impl Iterator<Item = ExprId> {
    let start = Some(model.start).filter(|&start| model.rules[start].lexical);
    let rules = model
        .skip
        .into_iter()
        .chain(start)
        .map(|rule| model.body(rule));
    let patterns = model
        .lexer
        .iter()
        .flat_map(|lexer| &lexer.rules)
        .map(|rule| rule.pattern);
    (model.tokens.iter().copied()).chain(rules).chain(patterns)
}

/// The expressions directly within one, or the body of the rule that it uses.
fn inner(model: &Model, expr: ExprId) -> Vec<ExprId> {
    match *model.kind(expr) {
        Kind::Rule(rule) => vec![model.body(rule)],
        ref other => other.parts().to_vec(),
    }
}

/// By expression: whether it lies within a difference or a look-ahead over characters.
fn within_tests(model: &Model) -> Vec<bool> {
    let is_test = |&expr: &ExprId| {
        matches!(
            model.kind(expr),
            Kind::Difference(_) | Kind::Lookahead { .. }
        ) && !model.reads_tokens(model.exprs[expr].rule)
    };
    let count = model.exprs.len();
    reached(count, (0..count).filter(is_test), |expr| inner(model, expr))
}

/// `X*?` is parsed as an optional `X*`. This makes it lazy wherever more of a token follows.
pub(super) fn find_lazy_repeats(model: &mut Model) {
    let is_written_lazy = |&expr: &ExprId| {
        matches!(model.kind(expr), Kind::Repeat { max: Some(1), .. })
            && model.skip.is_some()
            && model.rules[model.exprs[expr].rule].lexical
            && model.files.at(model.exprs[expr].span).notation == Notation::Ebnf
            && model.text_of(expr).ends_with("*?")
    };
    let written: Vec<_> = (0..model.exprs.len()).filter(is_written_lazy).collect();
    if written.is_empty() {
        return;
    }
    let is_tested = within_tests(model);
    let ends_token = reached(model.exprs.len(), whole_tokens(model), |expr| {
        match model.kind(expr) {
            Kind::Sequence(parts) => Vec::from_iter(parts.last().copied()),
            _ => inner(model, expr),
        }
    });
    for option in written {
        if let Kind::Repeat { item, .. } = *model.kind(option)
            && !ends_token[option]
            && !is_tested[option]
        {
            model.exprs[item].is_lazy = true;
            model.exprs[option].kind = Kind::Sequence(vec![item]);
        }
    }
}

/// Marks the labelled parts whose text the lexer must keep.
pub(super) fn find_captures(model: &mut Model, labels: &[String]) {
    for expr in (0..model.exprs.len()).filter(|_| !labels.is_empty()) {
        let own = &model.exprs[expr];
        let is_own = |label: &String| own.field.as_ref().is_some_and(|field| field.node == *label);
        match (labels.iter().position(is_own), &own.kind) {
            _ if !model.rules[own.rule].lexical => {}
            (Some(number), _) => model.exprs[expr].capture = Some(Capture::Keep(number as u32)),
            // In `mark:[A-Z]+` the label is on each letter, and what is meant is all of them.
            (None, &Kind::Repeat { item, .. })
                if own.capture.is_none() && model.exprs[item].field.is_some() =>
            {
                model.exprs[expr].capture = model.exprs[item].capture.take();
            }
            (None, _) => {}
        }
    }
}

pub(super) fn misuses(model: &Model, labels: &[String]) -> Vec<Diagnostic> {
    if !model.exprs.iter().any(|expr| expr.needs_threads()) {
        return Vec::new();
    }
    let mut found = misplaced_backreferences(model);
    if found.is_empty() {
        let tokens = whole_tokens(model).filter(|&token| model.facts.needs_threads[token]);
        found.extend(tokens.filter_map(|token| flaw_in_token(model, token, labels)));
    }
    found.sort_by_cached_key(Diagnostic::span);
    found.dedup_by_key(|error| error.span());
    found
}

fn misuse(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("grammar::delimiter", message)
}

fn misplaced_backreferences(model: &Model) -> Vec<Diagnostic> {
    let is_tested = within_tests(model);
    let misplaced = |id: ExprId| {
        let expr = &model.exprs[id];
        let written = quoted(model.text_of(id));
        match expr.capture? {
            Capture::Keep(_) => None,
            _ if model.skip.is_none() => Some(
                misuse(format!("{written} works only in a grammar with `@pass`"))
                    .at(expr.span, "not in a token")
                    .with_help("say what may stand between tokens, as in `@pass ' '`, and name this rule in CAPITALS"),
            ),
            _ if !model.rules[expr.rule].lexical => Some(
                misuse(format!("{written} works only within a token"))
                    .at(expr.span, "it cannot reach from one token into another")
                    .with_help("put the label, this, and all between them into one lexical rule"),
            ),
            _ if is_tested[id] => Some(
                misuse(format!("{written} cannot stand in a difference or a look-ahead"))
                    .at(expr.span, "not here")
                    .with_help(format!("to read up to that text, write `.*? {}`", model.text_of(id))),
            ),
            _ => None,
        }
    };
    (0..model.exprs.len()).filter_map(misplaced).collect()
}

/// Walks a token that needs threads from left to right, and returns the first thing that they cannot follow.
fn flaw_in_token(model: &Model, token: ExprId, labels: &[String]) -> Option<Diagnostic> {
    let mut pending = vec![token];
    let mut seen = FxHashSet::default();
    let mut earlier_labels = Vec::new();
    while let Some(id) = pending.pop() {
        let expr = &model.exprs[id];
        if !seen.insert(id) {
            continue;
        }
        earlier_labels.extend(expr.field.as_ref().map(|label| label.as_str()));
        if let Some(Capture::Recall(number)) = expr.capture
            && let label = labels[number as usize].as_str()
            && !earlier_labels.contains(&label)
        {
            let name = Span::new(expr.span.start + 1, expr.span.end);
            let fix = nearest(label, earlier_labels).map(|near| Fix::did_you_mean(name, near));
            let error = misuse(format!(
                "no label {} comes before this in its token",
                quoted(label)
            ));
            return Some(error.at(expr.span, "nothing to repeat").with_fixes(fix));
        }
        let is_left_recursive = |rule: RuleId| {
            model.facts.recursion.cyclic[rule]
                && model.leading([model.body(rule)]).any(|first| first == id)
        };
        let flaw = match expr.kind {
            Kind::Lookahead { .. } => continue,
            Kind::Difference([_, excluded])
                if !model.facts.regular[id] || model.facts.looks_ahead[excluded] =>
            {
                "a difference with recursion or a look-ahead"
            }
            Kind::Rule(rule) if model.lexer.is_none() && is_left_recursive(rule) => {
                "left recursion"
            }
            _ => {
                pending.extend(inner(model, id).into_iter().rev());
                continue;
            }
        };
        let error = misuse(format!("a token with `*?` or `$` cannot also hold {flaw}"));
        return Some(
            error
                .at(expr.span, "here")
                .with_help("write this part with repeats and classes"),
        );
    }
    None
}
