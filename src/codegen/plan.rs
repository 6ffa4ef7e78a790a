//! Analyses the rewritten grammar to decide how each part is parsed by recursive descent, and what it returns.

use rustc_hash::FxHashMap;

use crate::grammar::model::graph::{Components, reached};
use crate::grammar::model::{CharSet, ExprId, Kind, Model, RuleId};
use crate::grammar::{Sets, sizes};

/// How deep the parts of a rule, and of those it uses, may nest before it counts towards the depth limit.
const TALLEST: usize = 40;

pub(super) struct Plan<'m> {
    pub model: &'m Model,
    /// The start rule, and then the further ones.
    pub starts: Vec<RuleId>,
    /// Indexed by rule: whether it is a *text rule*, which returns just its text. With tokens, the lexical
    /// rules are.
    pub is_text: Vec<bool>,
    /// By rule: whether it gets a function.
    pub is_run: Vec<bool>,
    pub is_left_recursive: Vec<bool>,
    /// By rule: whether it is recursive, or leads to a chain of rules that could fill the stack.
    pub is_deep: Vec<bool>,
    /// Indexed by expression: whether it is a choice or a repetition that one symbol of lookahead does not decide.
    pub is_guess: Vec<bool>,
    /// Indexed by expression: whether a match carries no information besides its span, as with literals and
    /// white space.
    pub is_plain: Vec<bool>,
    /// By expression: whether it is plain and has no label, so that a tree leaves it out.
    pub is_fixed: Vec<bool>,
    /// By expression: whether its node borrows from the text.
    pub borrows: Vec<bool>,
    /// The components of the graph in which a rule points to the rules that its type contains outside any
    /// `Vec`. A cycle there needs a `Box`.
    holding: Components,
}

impl<'m> Plan<'m> {
    /// `origins` has, for each rule of `model`, the rule of `original` that it was made from.
    /// `starts` are rules of `original`.
    pub fn new(
        model: &'m Model,
        original: &Model,
        origins: &[Option<RuleId>],
        starts: &[RuleId],
    ) -> Self {
        let (start, count) = (model.start, model.rules.len());
        let starts: Vec<RuleId> = (starts.iter())
            .filter_map(|&start| origins.iter().position(|&origin| origin == Some(start)))
            .collect();
        let is_text = |rule: RuleId| match model.skip {
            Some(_) => model.rules[rule].lexical,
            None => origins[rule].is_none_or(|origin| original.facts.leaf[origin]),
        };
        let mut is_text: Vec<bool> = (0..count)
            .map(|rule| rule != start && is_text(rule))
            .collect();
        // A rule that the user has made lexical stays in the tree, even if its text is always the same.
        let is_named =
            |rule: RuleId| origins[rule].is_some_and(|origin| original.rules[origin].lexical);
        let has_tokens = model.reads_tokens(start);
        // A rule that only texts use needs no type.
        let is_shown = reached(count, starts.iter().copied(), |rule| {
            (!is_text[rule])
                .then(|| model.mentions(rule))
                .into_iter()
                .flatten()
        });
        is_text
            .iter_mut()
            .zip(is_shown)
            .for_each(|(is_text, is_shown)| *is_text |= !is_shown);
        let is_unlabelled = |expr: ExprId| model.exprs[expr].field.is_none();
        let has_labels: Vec<bool> = (model.rules.iter())
            .map(|rule| !rule.exprs.clone().all(is_unlabelled))
            .collect();
        let is_plain = model.solve(false, |expr, known| {
            let is_fixed = |part: ExprId| known[part] && is_unlabelled(part);
            match *model.kind(expr) {
                Kind::Literal(_) | Kind::Lookahead { .. } | Kind::Unknown => true,
                Kind::Rule(rule) if model.is_layout(rule) || is_end_of_text(model, rule) => true,
                Kind::Rule(rule) if is_named(rule) || rule == start => false,
                Kind::Rule(rule) => {
                    is_fixed(model.body(rule)) || (model.facts.blank[expr] && is_text[rule])
                }
                Kind::Sequence(ref parts) => parts.iter().all(|&part| is_fixed(part)),
                // In a rule with labels, an unlabelled `','?` is taken not to matter, or its author would
                // have labelled it.
                Kind::Repeat { item, .. } => {
                    is_fixed(item)
                        && (model.facts.blank[item] || has_labels[model.exprs[expr].rule])
                }
                _ => false,
            }
        });
        let is_fixed: Vec<bool> = (0..is_plain.len())
            .map(|expr| is_plain[expr] && is_unlabelled(expr))
            .collect();
        let borrows = model.solve(false, |expr, known| match *model.kind(expr) {
            _ if is_plain[expr] => false,
            Kind::Class(_) => true,
            Kind::Rule(rule) => is_text[rule] || known[model.body(rule)],
            Kind::Difference([base, _]) => known[base],
            ref other => other.parts().iter().any(|&part| known[part]),
        });
        let run_uses = |rule: RuleId| {
            let is_lexed = has_tokens && is_text[rule];
            uses(model, rule, |expr| match model.kind(expr) {
                _ if is_lexed => &[],
                Kind::Difference(sides) => &sides[..1],
                other => other.parts(),
            })
            .into_iter()
            .filter(move |_| !is_lexed)
        };
        let is_run = reached(count, starts.iter().copied(), run_uses);
        let held = |rule: RuleId| {
            uses(model, rule, |expr| match model.kind(expr) {
                Kind::Sequence(parts)
                    if parts.len() == 2 && separator(model, &is_fixed, parts).is_some() =>
                {
                    &[]
                }
                Kind::Repeat { max, .. } if *max != Some(1) => &[],
                other => other.parts(),
            })
        };
        let holding = Components::new(&(0..count).map(held).collect::<Vec<_>>());
        let first = |rule: RuleId| first_uses(model, rule);
        let is_left_recursive = Components::new(&(0..count).map(first).collect::<Vec<_>>()).cyclic;
        let (recursion, heights) = (&model.facts.recursion, sizes(model, true));
        let is_deep =
            |rule: RuleId| recursion.cyclic[rule] || heights[model.body(rule)].depth > TALLEST;
        let is_deep = (0..count).map(is_deep).collect();
        Self {
            model,
            is_text,
            is_run,
            is_left_recursive,
            is_deep,
            is_guess: guesses(model, &starts),
            starts,
            is_plain,
            is_fixed,
            borrows,
            holding,
        }
    }

    /// Whether a use of `used` in `rule`, outside any `Vec`, needs a `Box`.
    pub fn is_boxed(&self, rule: RuleId, used: RuleId) -> bool {
        !self.is_text[used]
            && self.holding.cyclic[rule]
            && self.holding.of[rule] == self.holding.of[used]
    }

    pub fn separator(&self, parts: &[ExprId]) -> Option<&'m [ExprId]> {
        separator(self.model, &self.is_fixed, parts)
    }
}

/// Whether it is ANTLR's `EOF`.
pub(super) fn is_end_of_text(model: &Model, rule: RuleId) -> bool {
    (model.lexer.as_ref()).is_some_and(|lexer| lexer.end == Some(rule))
}

/// If `parts` start with `Item (separator Item)*`, the items of that separator.
fn separator<'m>(model: &'m Model, is_fixed: &[bool], parts: &[ExprId]) -> Option<&'m [ExprId]> {
    let &[first, more, ..] = parts else {
        return None;
    };
    let (
        &Kind::Rule(rule),
        &Kind::Repeat {
            item,
            min: 0,
            max: None,
        },
    ) = (model.kind(first), model.kind(more))
    else {
        return None;
    };
    let Kind::Sequence(round) = model.kind(item) else {
        return None;
    };
    let (&last, separator) = round.split_last()?;
    let label = |expr: ExprId| model.exprs[expr].field.as_ref().map(|label| label.as_str());
    let is_list = matches!(*model.kind(last), Kind::Rule(again) if again == rule)
        && !is_fixed[first]
        && [label(first), label(more), label(item)] == [label(last), None, None];
    (is_list && separator.iter().all(|&part| is_fixed[part])).then_some(separator)
}

/// The rules that `rule` may call before it has consumed anything. The operands of a rule with precedence
/// levels do not count, since they are read in a loop.
fn first_uses(model: &Model, rule: RuleId) -> Vec<RuleId> {
    let nullable = &model.facts.nullable;
    let leading = |parts: &[ExprId]| {
        (parts.iter().position(|&part| !nullable[part])).map_or(parts.len(), |at| at + 1)
    };
    let (body, forms) = (model.body(rule), &model.rules[rule].forms);
    let first_of_row: Vec<ExprId> = (forms.iter())
        .filter(|form| !form.fixity.has_left_operand() || nullable[body])
        .flat_map(|form| &form.inner[..leading(&form.inner)])
        .copied()
        .collect();
    uses(model, rule, |expr| match model.kind(expr) {
        _ if expr == body && !forms.is_empty() => &first_of_row,
        Kind::Sequence(parts) => &parts[..leading(parts)],
        other => other.parts(),
    })
}

/// The rules that a rule uses in those of its parts that `inside` leads to.
fn uses<'m>(
    model: &'m Model,
    rule: RuleId,
    inside: impl Fn(ExprId) -> &'m [ExprId],
) -> Vec<RuleId> {
    let (mut pending, mut found) = (vec![model.body(rule)], Vec::new());
    while let Some(expr) = pending.pop() {
        match *model.kind(expr) {
            Kind::Rule(used) => found.push(used),
            _ => pending.extend(inside(expr)),
        }
    }
    found
}

fn guesses(model: &Model, starts: &[RuleId]) -> Vec<bool> {
    let mut is_guess = within_look_ahead(model);
    for &start in starts {
        let unsettled = guesses_from(model, start);
        is_guess
            .iter_mut()
            .zip(unsettled)
            .for_each(|(is_guess, more)| *is_guess |= more);
    }
    is_guess
}

/// Indexed by expression: whether it is used inside a lookahead. Anything may follow it there, so FOLLOW sets
/// cannot decide its choices.
fn within_look_ahead(model: &Model) -> Vec<bool> {
    let roots =
        (0..model.exprs.len()).filter(|&expr| matches!(model.kind(expr), Kind::Lookahead { .. }));
    reached(model.exprs.len(), roots, |expr| match *model.kind(expr) {
        Kind::Rule(rule) => vec![model.body(rule)],
        ref other => other.parts().to_vec(),
    })
}

fn guesses_from(model: &Model, start: RuleId) -> Vec<bool> {
    let mut plain = Sets::new(model, start, None);
    // Optional white space can always be consumed greedily, so the symbol after it may decide a choice too.
    let mut padding =
        commonest_padding(model).map(|padding| (padding, Sets::new(model, start, Some(padding))));
    let mut is_settled = |expr: ExprId| {
        plain.is_settled(expr, &CharSet::default())
            || padding
                .as_mut()
                .is_some_and(|(padding, sets)| sets.is_settled(expr, padding))
    };
    let is_guess = |expr: ExprId| match model.kind(expr) {
        // Recursive descent would take a nullable alternative, and never try the later ones.
        Kind::Choice(parts)
            if parts[..parts.len() - 1]
                .iter()
                .any(|&part| model.facts.nullable[part]) =>
        {
            true
        }
        _ => !is_settled(expr),
    };
    (0..model.exprs.len()).map(is_guess).collect()
}

fn commonest_padding(model: &Model) -> Option<&CharSet> {
    let mut counts: FxHashMap<&CharSet, usize> = FxHashMap::default();
    for expr in model
        .exprs
        .iter()
        .filter(|_| !model.reads_tokens(model.start))
    {
        let used = if let Kind::Rule(rule) = expr.kind {
            model.kind(model.body(rule))
        } else {
            &expr.kind
        };
        if let Kind::Repeat {
            item,
            min: 0,
            max: None,
        } = *used
            && let Some(set) = model.facts.set[item]
                .as_ref()
                .filter(|_| model.facts.blank[item])
        {
            *counts.entry(set).or_default() += 1;
        }
    }
    counts
        .into_iter()
        .max_by_key(|&(set, count)| (count, set.bounds()))
        .map(|(set, _)| set)
}
