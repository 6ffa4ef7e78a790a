//! Rules that nothing leads to.

use crate::Diagnostic;
use crate::grammar::model::{Model, RuleId};
use crate::text::wording::{listed, quoted};

/// More unused rules than this share one warning: a standard defines many for other uses.
const MAX_UNUSED_APART: usize = 3;

/// The unreachable rules that no other unreachable rule uses. A group of mutually recursive rules is
/// represented by its first.
pub(in crate::grammar) fn unused_roots(model: &Model) -> Vec<RuleId> {
    let (used, components) = (model.needed_rules(), &model.facts.recursion);
    let mut is_mentioned = vec![false; model.rules.len()];
    for rule in 0..model.rules.len() {
        let others = model
            .mentions(rule)
            .map(|other| components.of[other])
            .filter(|&other| other != components.of[rule]);
        others.for_each(|other| is_mentioned[other] = true);
    }
    let mut unused: Vec<RuleId> = (components
        .groups()
        .filter_map(|group| group.iter().copied().min()))
    .filter(|&rule| {
        !used[rule] && !is_mentioned[components.of[rule]] && !model.rules[rule].is_core()
    })
    .collect();
    unused.sort_unstable();
    unused
}

pub(super) fn unused_rules(model: &Model) -> Vec<Diagnostic> {
    let unused = unused_roots(model);
    let warning = |rules: &[RuleId]| {
        let names = rules
            .iter()
            .take(12)
            .map(|&rule| quoted(&model.rules[rule].name));
        let names = listed(
            names.chain(
                rules
                    .len()
                    .checked_sub(13)
                    .map(|more| format!("{} more", more + 1)),
            ),
            "and",
        );
        let message = format!(
            "{names} {} never used",
            if rules.len() == 1 { "is" } else { "are" }
        );
        Diagnostic::warning("grammar::unused_rule", message)
            .at(
                model.rules[rules[0]].name_span,
                format!(
                    "not reached from {}",
                    quoted(&model.rules[model.start].name)
                ),
            )
            .with_help(format!(
                "to begin there, pass `--start {}`; for text between tokens, `--skip`",
                model.rules[rules[0]].name
            ))
    };
    unused
        .chunks(if unused.len() > MAX_UNUSED_APART {
            unused.len()
        } else {
            1
        })
        .map(warning)
        .collect()
}

/// A start rule called `S` or `URI` is lexical by its name, which is seldom meant.
pub(super) fn unused_skip_rule(model: &Model) -> Option<Diagnostic> {
    let skip = model
        .skip
        .filter(|_| model.tokens.is_empty() && model.rules[model.start].lexical)?;
    let warning = Diagnostic::warning("grammar::unused_rule", "nothing is ever skipped, since all rules are lexical")
        .at(model.rules[skip].name_span, "never used")
        .with_label(model.rules[model.start].name_span, "this is one token")
        .with_help("rules in ALL CAPS are lexical: rename the others, or put `@terminals` before the lexical ones");
    Some(warning)
}
