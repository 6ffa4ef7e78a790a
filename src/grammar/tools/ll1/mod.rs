//! Is it LL(1)? FIRST and FOLLOW sets, and the choices that one symbol does not settle.

mod example;
mod sets;
mod store;

use std::ops::RangeInclusive;

use example::Examples;
use sets::Sets;
use sets::{Clash, END};
use store::SetId;

use crate::grammar::Grammar;
use crate::grammar::model::{ExprId, Kind, describe_text};
use crate::grammar::run::advice;
use crate::text::wording::{found, listed, quoted};
use crate::{Diagnostic, Span};

const MAX_SYMBOLS_IN_A_MESSAGE: usize = 4;
const MAX_CONFLICTS: usize = 1000;
/// Bounds the total work for finding example inputs, as the number of conflicts times that of expressions.
const MAX_SEARCHED: usize = 2_000_000;

/// The FIRST and FOLLOW sets of one rule, from [`Grammar::lookahead`]. Their members are descriptions for
/// people, worded as in error messages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lookahead {
    /// The name of the rule.
    pub rule: String,
    /// Whether it matches the empty text.
    pub nullable: bool,
    /// The FIRST set: the tokens that a match can start with, or characters and ranges if the grammar has no
    /// tokens.
    pub first: Vec<String>,
    /// The FOLLOW set: what can come directly after a match, which may include the end of the text.
    pub follow: Vec<String>,
}

impl Grammar {
    /// The FIRST and FOLLOW sets of each rule that is reachable from the start rule. ABNF's core rules are
    /// left out, and so are lexical rules if the grammar has tokens.
    pub fn lookahead(&self) -> Vec<Lookahead> {
        self.each_lookahead(usize::MAX).collect()
    }

    /// Like `lookahead`, but lazily, and with at most `most_names` names in a set. Written out in full, the
    /// sets can be as large as the number of rules times the number of tokens.
    pub(crate) fn each_lookahead(&self, most_names: usize) -> impl Iterator<Item = Lookahead> {
        let sets = Sets::new(&self.model, self.start);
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

    /// Returns a warning for each LL(1) conflict, up to 1000: a choice or repetition that the next token or
    /// character does not decide. Conflicts do not stop the grammar from parsing.
    ///
    /// An empty list means that the grammar is LL(1). The analysis treats tokens as distinct even if they can
    /// match the same text, and a difference as its left side unless both sides are single characters.
    pub fn conflicts(&self) -> Vec<Diagnostic> {
        let (model, mut sets) = (&*self.model, Sets::new(&self.model, self.start));
        let (examples, mut conflicts) = (Examples::new(model), Vec::new());
        for expr in 0..model.exprs.len() {
            if !sets.reached[model.exprs[expr].rule] {
                continue;
            }
            // Precedence levels decide between infix and postfix alternatives, so those are not conflicts.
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
                    sets.clashes_between(&open, MAX_CONFLICTS - conflicts.len())
                }
                _ => sets.clashes(expr, MAX_CONFLICTS - conflicts.len()),
            };
            for clash in clashes {
                let example = (conflicts.len() * model.exprs.len() < MAX_SEARCHED)
                    .then(|| examples.showing(&mut sets, expr, &clash))
                    .flatten();
                let warning = advice::levels_for(model, expr)
                    .or(example)
                    .into_iter()
                    .fold(conflict(&sets, expr, &clash), Diagnostic::with_help);
                conflicts.push(model.files.place(warning));
            }
        }
        conflicts.sort_by_cached_key(Diagnostic::span);
        conflicts
    }
}

fn conflict(sets: &Sets<'_>, expr: ExprId, clash: &Clash) -> Diagnostic {
    let exprs = &sets.model.exprs;
    let rule = quoted(&sets.model.rules[exprs[expr].rule].name);
    let symbols = listed(names(sets, clash.shared, MAX_SYMBOLS_IN_A_MESSAGE), "and");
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
