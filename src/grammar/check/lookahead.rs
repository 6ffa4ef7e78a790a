//! Is it LL(1)? FIRST and FOLLOW sets, and the choices that one symbol does not settle.

use super::example::Examples;
use crate::Diagnostic;
use crate::grammar::Grammar;
use crate::grammar::model::{CharSet, ExprId, Kind, Model, NEVER, RuleId, describe_text};
use crate::text::wording::{found, listed, quoted};

/// The end of the text, as a member of a set of characters or tokens.
pub(super) const END: u32 = 0x11_0000;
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

/// The sets of each expression. A difference counts as its left side, unless both are sets of characters.
pub(crate) struct Sets<'a> {
    pub model: &'a Model,
    pub start: RuleId,
    pub first: Vec<CharSet>,
    pub follow: Vec<CharSet>,
    /// By rule: whether the start leads to it, other than inside a token.
    pub reached: Vec<bool>,
}

impl<'a> Sets<'a> {
    /// Any number of the characters of `padding` counts as nothing.
    pub fn new(model: &'a Model, start: RuleId, padding: Option<&CharSet>) -> Self {
        let (tokens, nullable) = (model.reads_tokens(start), &model.facts.nullable);
        let first = model.solve(CharSet::default(), |expr, known| match (model.exprs[expr].token, model.kind(expr)) {
            _ if model.facts.shortest[expr] == NEVER || model.reads_tokens(model.exprs[expr].rule) != tokens => {
                CharSet::default()
            }
            (Some(token), _) => CharSet::from_ranges([token as u32..=token as u32]),
            _ if let Some(set) = model.facts.set[expr].as_ref().filter(|_| !tokens) => set.clone(),
            (_, Kind::Literal(literal)) => literal.text.chars().next().map(|c| literal.set_of(c)).unwrap_or_default(),
            (_, &Kind::Repeat { item, min: 0, max: None })
                if padding.is_some() && model.facts.set[item].as_ref() == padding =>
            {
                CharSet::default()
            }
            (_, Kind::Rule(rule)) => known[model.body(*rule)].clone(),
            (_, Kind::Sequence(parts)) => {
                let count = parts.iter().position(|&part| !nullable[part]).map_or(parts.len(), |index| index + 1);
                CharSet::union(parts[..count].iter().map(|&part| &known[part]))
            }
            (_, Kind::Difference([base, _])) => known[*base].clone(),
            (_, other) => CharSet::union(other.parts().iter().map(|&part| &known[part])),
        });
        let (follow, reached) = (vec![CharSet::default(); model.exprs.len()], vec![false; model.rules.len()]);
        let mut sets = Self { model, start, first, follow, reached };
        sets.find_follow();
        sets
    }

    fn find_follow(&mut self) {
        let model = self.model;
        self.follow[model.body(self.start)] = CharSet::from_ranges([END..=END]);
        // Callers come first, so that most rules are visited once.
        let mut pending = std::collections::BTreeSet::from([(model.facts.recursion.of[self.start], self.start)]);
        while let Some((_, rule)) = pending.pop_last() {
            self.reached[rule] = true;
            let mut exprs = vec![model.body(rule)];
            while let Some(expr) = exprs.pop() {
                for (part, follow) in self.parts_with_follow(expr, self.follow[expr].clone()) {
                    let Kind::Rule(used) = *model.kind(expr) else {
                        self.follow[part] = follow;
                        exprs.push(part);
                        continue;
                    };
                    let more = CharSet::union([&self.follow[part], &follow]);
                    if std::mem::replace(&mut self.follow[part], more) != self.follow[part] || !self.reached[used] {
                        pending.insert((model.facts.recursion.of[used], used));
                    }
                }
            }
        }
    }

    /// What is directly within `expr`, with what can follow each if `follow` follows the whole.
    pub(super) fn parts_with_follow(&self, expr: ExprId, mut follow: CharSet) -> Vec<(ExprId, CharSet)> {
        let model = self.model;
        match *model.kind(expr) {
            _ if model.exprs[expr].token.is_some() => Vec::new(),
            Kind::Rule(rule) => vec![(model.body(rule), follow)],
            Kind::Sequence(ref parts) => {
                let backwards = parts.iter().rev().map(|&part| {
                    let after = model.facts.nullable[part].then_some(&follow);
                    let before = CharSet::union(after.into_iter().chain([&self.first[part]]));
                    (part, std::mem::replace(&mut follow, before))
                });
                backwards.collect::<Vec<_>>().into_iter().rev().collect()
            }
            Kind::Repeat { item, max, .. } if max != Some(1) => {
                vec![(item, CharSet::union([&follow, &self.first[item]]))]
            }
            Kind::Difference([base, _]) => vec![(base, follow)],
            ref other => other.parts().iter().map(|&part| (part, follow.clone())).collect(),
        }
    }

    /// The symbols on which a parser could take `expr`.
    fn predicts(&self, expr: ExprId) -> CharSet {
        CharSet::union(
            self.model.facts.nullable[expr].then_some(&self.follow[expr]).into_iter().chain([&self.first[expr]]),
        )
    }

    /// The two ways that a choice or a repetition can go on the same symbols. `None` is to stop repeating.
    fn clashes(&self, expr: ExprId, most: usize) -> Vec<(ExprId, Option<ExprId>, CharSet)> {
        match *self.model.kind(expr) {
            Kind::Choice(ref alternatives) => {
                let predicted: Vec<_> = alternatives.iter().map(|&alternative| self.predicts(alternative)).collect();
                // The ranges so far do not overlap: each belongs to the first alternative that has it.
                let (mut owners, mut clashes) = (std::collections::BTreeMap::new(), Vec::new());
                for (index, set) in predicted.iter().enumerate() {
                    let overlapping = set.ranges().flat_map(|range| {
                        owners.range(..=*range.end()).rev().take_while(move |(_, (last, _))| last >= range.start())
                    });
                    let known: Vec<(u32, (u32, usize))> = overlapping.map(|(&first, &owner)| (first, owner)).collect();
                    let fresh =
                        set.without(&CharSet::from_ranges(known.iter().map(|&(first, (last, _))| first..=last)));
                    owners.extend(fresh.ranges().map(|range| (*range.start(), (*range.end(), index))));
                    if let Some(rival) =
                        known.iter().map(|&(_, (_, owner))| owner).min().filter(|_| clashes.len() < most)
                    {
                        clashes.push((
                            alternatives[rival],
                            Some(alternatives[index]),
                            set.intersection(&predicted[rival]),
                        ));
                    }
                }
                clashes
            }
            Kind::Repeat { item, min, max } if Some(min) != max => {
                let shared = self.predicts(item).intersection(&self.follow[expr]);
                if shared.is_empty() { Vec::new() } else { vec![(item, None, shared)] }
            }
            _ => Vec::new(),
        }
    }

    /// Whether the first symbol after any `padding` tells which way to go.
    pub fn is_settled(&self, expr: ExprId, padding: &CharSet) -> bool {
        let sees_padding = |set: &CharSet| !set.intersection(padding).is_empty();
        let is_blind = match self.model.kind(expr) {
            Kind::Repeat { item, min: 0, max: None } if self.model.facts.set[*item].as_ref() == Some(padding) => false,
            Kind::Repeat { item, .. } => sees_padding(&self.first[*item]) || sees_padding(&self.follow[expr]),
            other => {
                other.parts().iter().any(|&part| sees_padding(&self.predicts(part))) && matches!(other, Kind::Choice(_))
            }
        };
        !is_blind && self.clashes(expr, 1).is_empty()
    }

    fn names(&self, set: &CharSet) -> Vec<String> {
        let mut names = Vec::new();
        for range in set.without(&CharSet::from_ranges([END..=END])).ranges() {
            let shown = |point: u32| match char::from_u32(point)
                .filter(|c| c.is_ascii_graphic() || matches!(c, ' ' | '\t' | '\n' | '\r'))
            {
                Some(c) => describe_text(c.encode_utf8(&mut [0; 4])),
                None => format!("U+{point:04X}"),
            };
            if self.model.reads_tokens(self.start) {
                names.extend(range.map(|token| self.model.describe(self.model.tokens[token as usize])));
            } else if range.end() - range.start() < 2 {
                names.extend(range.map(shown));
            } else {
                names.push(format!("{} to {}", shown(*range.start()), shown(*range.end())));
            }
        }
        names.extend(set.contains(END).then(|| found("")));
        names
    }
}

impl Grammar {
    /// FIRST and FOLLOW of each rule that the start leads to. With tokens, of each that is not lexical.
    pub fn lookahead(&self) -> Vec<Lookahead> {
        let sets = Sets::new(&self.model, self.start, None);
        let rules = self.model.rules.iter().zip(&sets.reached).filter(|&(rule, &reached)| reached && !rule.is_core());
        let lookahead = rules.map(|(rule, _)| Lookahead {
            rule: rule.name.clone(),
            nullable: self.model.facts.nullable[rule.body()],
            first: sets.names(&sets.first[rule.body()]),
            follow: sets.names(&sets.follow[rule.body()]),
        });
        lookahead.collect()
    }

    /// A warning for each place where the next token or character does not tell which way to go,
    /// up to a thousand. An empty list means that the grammar is LL(1).
    pub fn conflicts(&self) -> Vec<Diagnostic> {
        let (model, sets) = (&*self.model, Sets::new(&self.model, self.start, None));
        let (examples, mut conflicts) = (Examples::new(&sets), Vec::new());
        for expr in (0..model.exprs.len()).filter(|&expr| sets.reached[model.exprs[expr].rule]) {
            for (one, other, shared) in
                sets.clashes(expr, MOST_CONFLICTS).into_iter().take(MOST_CONFLICTS - conflicts.len())
            {
                let mut names = sets.names(&shared);
                if names.len() > 4 {
                    let more = names.drain(3..).count();
                    names.push(format!("{more} more"));
                }
                let rule = quoted(&model.rules[model.exprs[expr].rule].name);
                let warning = Diagnostic::warning(
                    "grammar::conflict",
                    format!("{rule} is not LL(1): it has two ways on {}", listed(names, "and")),
                );
                let warning = match other {
                    Some(other) => warning
                        .at(model.exprs[other].span, "or this")
                        .with_label(model.exprs[one].span, "it can take this"),
                    None => warning
                        .at(model.exprs[one].span, "it can take this")
                        .with_label(crate::Span::at(model.exprs[expr].span.end), "or go on without"),
                };
                let starting =
                    other.map(|other| sets.first[one].intersection(&sets.first[other])).filter(|set| !set.is_empty());
                let example = (conflicts.len() * model.exprs.len() < MOST_SEARCHED)
                    .then(|| examples.reaching(expr, starting.as_ref().unwrap_or(&shared), starting.is_none()))
                    .flatten();
                conflicts.push(example.into_iter().fold(warning, Diagnostic::with_help).in_source(&model.source));
            }
        }
        conflicts.sort_by_key(Diagnostic::span);
        conflicts
    }
}
