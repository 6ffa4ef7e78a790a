//! Which of the passages of an RFC that start like a rule are its grammar.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Spanned;
use crate::grammar::ast::{Expression, Rule};
use crate::grammar::notation::CORE_RULES;
use crate::syntax::Input;

pub(super) struct Candidate {
    pub rule: Spanned<Rule>,
    /// Whether it is ABNF. If not, its body is prose.
    pub is_readable: bool,
}

/// How much a passage looks like a rule, from most to least. Of several passages with the same name, the
/// first of the best kind is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Sure,
    /// It uses names, and the document defines none of them.
    Plausible,
    /// It is written like `name="value"` or `name := "value"`, and counts only if a rule uses it.
    Example,
    /// It is a sentence or a formula. If a rule uses it, it is that rule's prose.
    Prose,
}

/// The rules, in the order of the document.
pub(super) fn select(mut candidates: Vec<Candidate>, document: Input<'_>) -> Vec<Spanned<Rule>> {
    let key = |name: &str| name.to_ascii_lowercase();
    let text_of =
        |span: crate::Span| &document[span.start - document.location_offset()..][..span.len()];
    let core: FxHashSet<String> = CORE_RULES.iter().map(|(name, _)| key(name)).collect();
    let readable = candidates.iter().filter(|candidate| candidate.is_readable);
    let mut defined: FxHashSet<_> = readable
        .map(|candidate| key(&candidate.rule.name))
        .collect();
    defined.extend(core.iter().cloned());

    let (mut best, mut additions) = (FxHashMap::default(), FxHashSet::default());
    let mut kept = Vec::new();
    for (index, candidate) in candidates.iter_mut().enumerate() {
        let (likeness, name) = (likeness(candidate, &defined), key(&candidate.rule.name));
        let written = text_of(candidate.rule.body.span);
        if likeness == Likeness::Prose {
            candidate.rule.node.body.node = Expression::Prose(written.to_owned());
        }
        if likeness > Likeness::Plausible && core.contains(&name) {
            continue;
        } else if candidate.rule.extends {
            // An appendix repeats the additions too.
            let words: String = written.split_whitespace().collect();
            kept.extend(
                (likeness <= Likeness::Plausible && additions.insert((name, words)))
                    .then_some(index),
            );
            continue;
        }
        match best.entry(name) {
            Entry::Vacant(place) => _ = place.insert((likeness, index)),
            Entry::Occupied(mut place) => _ = place.insert((likeness, index).min(*place.get())),
        }
    }

    let likely = best.extract_if(|_, (likeness, _)| *likeness <= Likeness::Plausible);
    kept.extend(likely.map(|(_, (_, index))| index));
    let mut next = 0;
    while let Some(&user) = kept.get(next) {
        let used = names(&candidates[user].rule).filter_map(|name| best.remove(&key(name)));
        kept.extend(used.map(|(_, index)| index));
        next += 1;
    }
    let kept: FxHashSet<usize> = kept.into_iter().collect();
    (candidates.into_iter().enumerate())
        .filter_map(|(index, candidate)| kept.contains(&index).then_some(candidate.rule))
        .collect()
}

fn names(rule: &Rule) -> impl Iterator<Item = &str> {
    rule.expressions().filter_map(|part| match &part.node {
        Expression::Name(name) => Some(name.as_str()),
        _ => None,
    })
}

fn likeness(candidate: &Candidate, defined: &FxHashSet<String>) -> Likeness {
    let rule = &candidate.rule;
    let (known, unknown): (Vec<_>, Vec<_>) =
        names(rule).partition(|name| defined.contains(&name.to_ascii_lowercase()));
    let is_word = |part: &Spanned<Expression>| {
        matches!(&part.node, Expression::Name(name)
            if unknown.len() > known.len() && name.chars().skip(1).all(|c| c.is_ascii_lowercase()))
    };
    let has_sentence = rule.expressions().any(|part| {
        matches!(&part.node, Expression::Sequence(parts) if parts.windows(3).any(|row| row.iter().all(is_word)))
    });
    let is_tight =
        rule.name.span.end == rule.operator.start && rule.operator.end == rule.body.span.start;
    let is_assignment = !rule.extends && rule.operator.len() == ":=".len();
    let has_operators = rule.expressions().any(|part| {
        use Expression::{Choice, Class, List, Repeat};
        matches!(part.node, Choice(_) | Class(_) | List(_) | Repeat(_))
    });
    if !candidate.is_readable || has_sentence {
        Likeness::Prose
    } else if (is_tight || (is_assignment && known.is_empty())) && !has_operators {
        Likeness::Example
    } else if known.is_empty() && !unknown.is_empty() && !has_operators {
        Likeness::Plausible
    } else {
        Likeness::Sure
    }
}
