//! Is it LL(1)? FIRST and FOLLOW sets, and the choices that one symbol does not settle.

mod example;
mod sets;
mod store;

use std::ops::RangeInclusive;

use example::Examples;
pub(crate) use sets::Sets;
use sets::{Clash, END};
use store::SetId;

use super::model::{ExprId, Kind, describe_text};
use super::{Grammar, advice};
use crate::text::wording::{found, listed, quoted};
use crate::{Diagnostic, Span};

const MOST_SYMBOLS_IN_A_MESSAGE: usize = 4;
const MOST_CONFLICTS: usize = 1000;
/// The expressions that may be searched for examples, in all.
const MOST_SEARCHED: usize = 2_000_000;

/// What can start a rule and what can come after it, in the words that messages use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lookahead {
    /// The name of the rule.
    pub rule: String,
    /// Whether it matches the empty text.
    pub nullable: bool,
    /// Its FIRST set: tokens, or else characters and ranges.
    pub first: Vec<String>,
    /// Its FOLLOW set.
    pub follow: Vec<String>,
}

impl Grammar {
    /// FIRST and FOLLOW of each rule that the start leads to. With tokens, of each that is not lexical.
    pub fn lookahead(&self) -> Vec<Lookahead> {
        self.each_lookahead(usize::MAX).collect()
    }

    /// The same, one rule at a time and with at most `most_names` for a set. Spelt out, all the sets
    /// together can be as large as the number of rules times that of tokens.
    pub(crate) fn each_lookahead(&self, most_names: usize) -> impl Iterator<Item = Lookahead> {
        let sets = Sets::new(&self.model, self.start, None);
        let rules = self.model.rules.iter().zip(sets.reached.clone());
        rules
            .filter(|(rule, is_reached)| *is_reached && !rule.is_core())
            .map(move |(rule, _)| Lookahead {
                rule: rule.name.clone(),
                nullable: self.model.facts.nullable[rule.body()],
                first: names(&sets, sets.first[rule.body()], most_names),
                follow: names(&sets, sets.follow[rule.body()], most_names),
            })
    }

    /// A warning for each place where the next token or character does not tell which way to go,
    /// up to a thousand. An empty list means that the grammar is LL(1).
    pub fn conflicts(&self) -> Vec<Diagnostic> {
        let (model, mut sets) = (&*self.model, Sets::new(&self.model, self.start, None));
        let (examples, mut conflicts) = (Examples::new(model), Vec::new());
        for expr in 0..model.exprs.len() {
            if !sets.reached[model.exprs[expr].rule] {
                continue;
            }
            // Levels settle the operators that follow an operand.
            let owner = &model.rules[model.exprs[expr].rule];
            let settled = |part: ExprId| {
                owner
                    .forms
                    .iter()
                    .any(|form| form.alternative == part && form.fixity.has_left_operand())
            };
            let clashes = match model.kind(expr) {
                Kind::Choice(parts) if expr == owner.body() && !owner.forms.is_empty() => {
                    let open: Vec<ExprId> = parts
                        .iter()
                        .copied()
                        .filter(|&part| !settled(part))
                        .collect();
                    sets.clashes_between(&open, MOST_CONFLICTS - conflicts.len())
                }
                _ => sets.clashes(expr, MOST_CONFLICTS - conflicts.len()),
            };
            for clash in clashes {
                let example = (conflicts.len() * model.exprs.len() < MOST_SEARCHED)
                    .then(|| examples.showing(&mut sets, expr, &clash))
                    .flatten();
                let warning = advice::levels_for(model, expr)
                    .or(example)
                    .into_iter()
                    .fold(conflict(&sets, expr, &clash), Diagnostic::with_help);
                conflicts.push(model.files.place(warning));
            }
        }
        conflicts.sort_by_key(Diagnostic::span);
        conflicts
    }
}

fn conflict(sets: &Sets<'_>, expr: ExprId, clash: &Clash) -> Diagnostic {
    let exprs = &sets.model.exprs;
    let rule = quoted(&sets.model.rules[exprs[expr].rule].name);
    let symbols = listed(names(sets, clash.shared, MOST_SYMBOLS_IN_A_MESSAGE), "and");
    let warning = Diagnostic::warning(
        "grammar::conflict",
        format!("{rule} is not LL(1): it has two ways on {symbols}"),
    );
    match clash.other {
        Some(other) => warning
            .at(exprs[other].span, "or this")
            .with_label(exprs[clash.one].span, "it can take this"),
        None => warning
            .at(exprs[clash.one].span, "it can take this")
            .with_label(Span::at(exprs[expr].span.end), "or go on without"),
    }
}

/// What messages call the symbols of a set. If that takes more than `most` names, the last counts the rest.
fn names(sets: &Sets<'_>, set: SetId, most: usize) -> Vec<String> {
    let (model, members) = (sets.model, sets.store.members(set));
    let has_tokens = model.reads_tokens(sets.start);
    let mut named: Vec<RangeInclusive<u32>> = Vec::new();
    for range in members.ranges() {
        let (first, last) = (*range.start(), (END - 1).min(*range.end()));
        if has_tokens || last < first + 2 {
            named.extend((first..=last).map(|symbol| symbol..=symbol));
        } else {
            named.push(first..=last);
        }
    }
    named.extend(members.contains(END).then_some(END..=END));
    let name = |range: &RangeInclusive<u32>| match (*range.start(), *range.end()) {
        (END, _) => found(""),
        (token, _) if has_tokens => model.describe(model.tokens[token as usize]),
        (first, last) if first == last => character(first),
        (first, last) => format!("{} to {}", character(first), character(last)),
    };
    if named.len() <= most {
        return named.iter().map(name).collect();
    }
    let (shown, rest) = named.split_at(most - 1);
    shown
        .iter()
        .map(name)
        .chain([format!("{} more", rest.len())])
        .collect()
}

fn character(point: u32) -> String {
    match char::from_u32(point)
        .filter(|c| c.is_ascii_graphic() || matches!(c, ' ' | '\t' | '\n' | '\r'))
    {
        Some(c) => describe_text(c.encode_utf8(&mut [0; 4])),
        None => format!("U+{point:04X}"),
    }
}
