//! What is wrong or doubtful in a grammar whose names are resolved.

mod example;
mod lookahead;
mod slips;

pub use lookahead::Lookahead;
#[cfg(feature = "codegen")]
pub(super) use lookahead::Sets;
use rustc_hash::FxHashMap;

use super::engine::{empty_differences, sizes};
use super::model::graph::Components;
use super::model::{CharSet, ExprId, Kind, Literal, Model, NEVER, RuleId};
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Fix, Span};

/// The most parts of a grammar, with repeat counts multiplied out.
const MOST_PARTS: usize = 4_000_000;
/// More unused rules than this share one warning: a standard defines many for other uses.
const MOST_UNUSED_APART: usize = 3;

pub(super) fn check(model: &Model, found: &mut Vec<Diagnostic>) {
    let is_sound = !found.iter().any(Diagnostic::is_error);
    let too_large = too_large(model);
    // A misspelt name leaves the rule that was meant unused.
    if is_sound {
        found.extend(unused_rules(model));
    }
    found.extend(unused_skip_rule(model));
    found.extend(endless_rules(model));
    found.extend(cycles(model));
    found.extend(slips::slips(model));
    found.extend(empty_loops(model));
    found.extend(needless_alternatives(model));
    if too_large.is_none() {
        found.extend(impossible_parts(model));
    }
    found.extend(too_large);
}

fn name(model: &Model, rule: RuleId) -> String {
    quoted(&model.rules[rule].name)
}

fn too_large(model: &Model) -> Option<Diagnostic> {
    let sizes = sizes(model, false);
    let total = model.rules.iter().fold(0_usize, |total, rule| total.saturating_add(sizes[rule.body()].0));
    let largest = (0..sizes.len()).min_by_key(|&expr| std::cmp::Reverse(sizes[expr].0.min(MOST_PARTS)))?;
    (total > MOST_PARTS).then(|| {
        Diagnostic::error(
            "grammar::limit",
            format!("with its counts multiplied out, the grammar has more than {MOST_PARTS} parts"),
        )
        .at(model.exprs[largest].span, "the largest part")
        .with_help("repeat without a bound, or repeat a rule that holds a smaller count")
    })
}

/// Of the rules that the start does not lead to, those that no other such rule leads to either.
pub(super) fn unused_roots(model: &Model) -> Vec<RuleId> {
    let (used, components) = (model.reached_from([model.start].into_iter().chain(model.skip)), &model.facts.recursion);
    let mut is_mentioned = vec![false; model.rules.len()];
    for rule in 0..model.rules.len() {
        let others =
            model.mentions(rule).map(|other| components.of[other]).filter(|&other| other != components.of[rule]);
        others.for_each(|other| is_mentioned[other] = true);
    }
    let mut unused: Vec<RuleId> = (components.groups().filter_map(|group| group.iter().copied().min()))
        .filter(|&rule| !used[rule] && !is_mentioned[components.of[rule]] && !model.rules[rule].is_core())
        .collect();
    unused.sort_unstable();
    unused
}

fn unused_rules(model: &Model) -> Vec<Diagnostic> {
    let unused = unused_roots(model);
    let warning = |rules: &[RuleId]| {
        let names = rules.iter().take(12).map(|&rule| name(model, rule));
        let names = listed(names.chain(rules.len().checked_sub(13).map(|more| format!("{} more", more + 1))), "and");
        let message = format!("{names} {} never used", if rules.len() == 1 { "is" } else { "are" });
        Diagnostic::warning("grammar::unused_rule", message)
            .at(model.rules[rules[0]].name_span, format!("not reached from {}", name(model, model.start)))
            .with_help(format!(
                "to begin there, pass `--start {}`; for text between tokens, `--skip`",
                model.rules[rules[0]].name
            ))
    };
    unused.chunks(if unused.len() > MOST_UNUSED_APART { unused.len() } else { 1 }).map(warning).collect()
}

/// A start rule called `S` or `URI` is lexical by its name, which is seldom meant.
fn unused_skip_rule(model: &Model) -> Option<Diagnostic> {
    let skip = model.skip.filter(|_| model.tokens.is_empty() && model.rules[model.start].lexical)?;
    let warning = Diagnostic::warning("grammar::unused_rule", "nothing is ever skipped, since all rules are lexical")
        .at(model.rules[skip].name_span, "never used")
        .with_label(model.rules[model.start].name_span, "this is one token")
        .with_help("rules in ALL CAPS are lexical: rename the others, or put `@terminals` before the lexical ones");
    Some(warning)
}

/// The rules that recur in every alternative. It is an error if that leaves the start nothing to match.
fn endless_rules(model: &Model) -> Vec<Diagnostic> {
    let components = &model.facts.recursion;
    let ends = model.solve(false, |expr, known| match *model.kind(expr) {
        Kind::Rule(rule) => components.of[rule] != components.of[model.exprs[expr].rule] || known[model.body(rule)],
        Kind::Choice(ref parts) => parts.iter().any(|&part| known[part]),
        Kind::Repeat { min: 0, .. } => true,
        Kind::Difference([base, _]) => known[base],
        ref other => other.parts().iter().all(|&part| known[part]),
    });
    let (is_fatal, used) =
        (model.shortest_with(1)[model.body(model.start)] == NEVER, model.reached_from([model.start]));
    let is_endless = |rule: RuleId| !ends[model.body(rule)];
    let report = |group: &[RuleId]| {
        let rule = group.iter().copied().filter(|&rule| is_endless(rule)).min()?;
        let again =
            model.within(model.body(rule)).find(|&expr| matches!(model.kind(expr), Kind::Rule(_)) && !ends[expr])?;
        let start = if is_fatal && used[rule] { Diagnostic::error } else { Diagnostic::warning };
        let diagnostic =
            start("grammar::endless_rule", format!("{} never ends, so it matches nothing", name(model, rule)))
                .at(model.rules[rule].name_span, "every way through it recurs")
                .with_label(model.exprs[again].span, "here, for one")
                .with_help("add an alternative that does not recur, or make the recursion optional");
        Some(diagnostic)
    };
    components.groups().filter_map(report).collect()
}

/// The rules that can be themselves and nothing more.
fn cycles(model: &Model) -> Vec<Diagnostic> {
    let nullable = &model.facts.nullable;
    let sole_uses = |rule: RuleId| {
        let (mut pending, mut uses) = (vec![model.body(rule)], Vec::new());
        while let Some(expr) = pending.pop() {
            match *model.kind(expr) {
                Kind::Rule(rule) => uses.push((rule, expr)),
                Kind::Sequence(ref parts) => {
                    match parts.iter().filter(|&&part| !nullable[part]).collect::<Vec<_>>()[..] {
                        [] => pending.extend(parts),
                        [&only] => pending.push(only),
                        _ => {}
                    }
                }
                Kind::Repeat { item, min, .. } if min > 1 && !nullable[item] => {}
                Kind::Difference([base, _]) => pending.push(base),
                ref other => pending.extend(other.parts()),
            }
        }
        uses
    };
    let uses: Vec<_> = (0..model.rules.len()).map(sole_uses).collect();
    let components =
        Components::new(&uses.iter().map(|uses| uses.iter().map(|&(rule, _)| rule).collect()).collect::<Vec<_>>());
    let report = |group: &[RuleId]| {
        let rule = group.iter().copied().min().filter(|&rule| model.facts.shortest[model.body(rule)] != NEVER)?;
        let &(_, expr) = uses[rule].iter().find(|&&(used, _)| components.of[used] == components.of[rule])?;
        let warning =
            Diagnostic::warning("grammar::cycle", format!("{} can be itself and nothing more", name(model, rule)))
                .at(model.exprs[expr].span, "this leads back without reading anything")
                .with_label(model.rules[rule].name_span, "to here")
                .with_help("that gives a text endless readings; its tree leaves the cycle out");
        Some(warning)
    };
    components.groups().filter_map(report).collect()
}

fn empty_loops(model: &Model) -> impl Iterator<Item = Diagnostic> {
    let used = model.reached_from([model.start]);
    model.exprs.iter().filter_map(move |expr| match expr.kind {
        Kind::Repeat { item, max: None, .. } if model.facts.nullable[item] && used[expr.rule] => Some(
            Diagnostic::warning("grammar::empty", "this repeats what can match the empty text")
                .at(model.exprs[item].span, "can be empty")
                .with_help("that gives a text endless readings; its tree has no empty rounds"),
        ),
        _ => None,
    })
}

/// An expression without its place, where parts are numbered by their own shapes.
#[derive(PartialEq, Eq, Hash)]
enum Shape<'a> {
    Literal(&'a Literal),
    Class(&'a CharSet),
    Rule(RuleId),
    Composite(std::mem::Discriminant<Kind>, Vec<usize>, Option<(u32, Option<u32>)>),
    Unknown(ExprId),
}

impl Model {
    /// By expression, a number that is equal for those that are written alike.
    pub(crate) fn shapes(&self) -> Vec<usize> {
        let (mut known, mut shapes) = (FxHashMap::default(), Vec::with_capacity(self.exprs.len()));
        for (id, expr) in self.exprs.iter().enumerate() {
            let shape = match &expr.kind {
                Kind::Literal(literal) => Shape::Literal(literal),
                Kind::Class(set) => Shape::Class(set),
                Kind::Rule(rule) => Shape::Rule(*rule),
                Kind::Unknown => Shape::Unknown(id),
                kind => {
                    let counts = if let Kind::Repeat { min, max, .. } = *kind { Some((min, max)) } else { None };
                    Shape::Composite(
                        std::mem::discriminant(kind),
                        kind.parts().iter().map(|&part| shapes[part]).collect(),
                        counts,
                    )
                }
            };
            shapes.push(*known.entry(shape).or_insert(id));
        }
        shapes
    }
}

/// Alternatives that repeat another, and those that a stray `|` has made.
fn needless_alternatives(model: &Model) -> Vec<Diagnostic> {
    let (shapes, text, mut found) = (model.shapes(), model.source.text(), Vec::new());
    for expr in model.exprs.iter().filter(|expr| !model.rules[expr.rule].is_core()) {
        let Kind::Choice(alternatives) = &expr.kind else { continue };
        let mut known = FxHashMap::default();
        for (index, &alternative) in alternatives.iter().enumerate() {
            let (span, first) =
                (model.exprs[alternative].span, *known.entry(shapes[alternative]).or_insert(alternative));
            if span.is_empty() && !text[span.end..].trim_start().starts_with("/*") {
                let warning =
                    Diagnostic::warning("grammar::empty", "this alternative is empty, so the choice is optional");
                found
                    .push(warning.at(span, "nothing here").with_help("remove the `|`, or write `''` if that is meant"));
            } else if first != alternative {
                let warning =
                    Diagnostic::warning("grammar::useless_alternative", "this alternative repeats an earlier one")
                        .at(span, "the second time")
                        .with_label(model.exprs[first].span, "the first time");
                let gap = Span::new(model.exprs[alternatives[index - 1]].span.end, span.start);
                let is_plain = matches!(text.get(gap.range()).map(str::trim), Some("|" | "/"));
                found.push(if is_plain { warning.with_fix(Fix::safe("remove it", gap.to(span), "")) } else { warning });
            }
        }
    }
    found
}

/// Differences that take everything away, and classes without a character.
fn impossible_parts(model: &Model) -> Vec<Diagnostic> {
    let (shapes, shortest) = (model.shapes(), model.shortest_with(1));
    let (mut impossible, mut doubtful) = (Vec::new(), Vec::new());
    for (id, expr) in model.exprs.iter().enumerate() {
        match expr.kind {
            Kind::Class(ref set) if set.is_empty() => impossible.push(id),
            Kind::Difference([base, _]) if model.facts.shortest[base] == NEVER => {}
            Kind::Difference([base, excluded]) if shapes[base] == shapes[excluded] || shortest[id] == NEVER => {
                impossible.push(id)
            }
            Kind::Difference(_)
                if model.facts.set[id].is_none() && model.facts.regular[id] && !model.reads_tokens(expr.rule) =>
            {
                doubtful.push(id)
            }
            _ => {}
        }
    }
    if !doubtful.is_empty() {
        impossible.extend(empty_differences(model, &doubtful));
    }
    let warning = |expr: ExprId| {
        let is_class = matches!(model.kind(expr), Kind::Class(_));
        let cause = if is_class {
            "no text holds such a character"
        } else {
            "the right side takes away all that the left matches"
        };
        Diagnostic::warning("grammar::useless_alternative", "this can never match").at(model.exprs[expr].span, cause)
    };
    impossible.into_iter().map(warning).collect()
}
