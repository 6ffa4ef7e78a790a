//! How much of a reading an engine reports.

use crate::grammar::model::{Model, RuleId};

/// Whether a rule's matches appear in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visibility {
    Shown,
    /// Optional white space.
    Hidden,
    /// A single character, which `ALPHA*` would make a node of each time.
    HiddenWhenRepeated,
}

/// Which choices of a reading are events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Choices {
    #[default]
    None,
    Taken,
    /// Also those that it could have taken.
    TakenAndPossible,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Detail {
    /// By rule: whether what is inside it is left out.
    pub leaves: Vec<bool>,
    /// By rule. If the list is empty, all are shown.
    pub visibility: Vec<Visibility>,
    pub choices: Choices,
}

impl Detail {
    /// What a tree shows by default, and in any case the `wanted` rules.
    pub fn compact(model: &Model, wanted: impl Fn(RuleId) -> bool) -> Self {
        Self::compact_with(model, &wanted, &model.holders(&wanted, &[]))
    }

    /// The same, and also the insides of each rule that `holds_wanted`.
    pub fn compact_with(
        model: &Model,
        wanted: impl Fn(RuleId) -> bool,
        holds_wanted: &[bool],
    ) -> Self {
        let count = model.rules.len();
        let visibility = |rule: RuleId| {
            let body = model.body(rule);
            if wanted(rule)
                || holds_wanted[rule]
                || model.rules[rule].lexical
                || model.facts.has_names[body]
            {
                Visibility::Shown
            } else if model.is_padding(rule) {
                Visibility::Hidden
            } else if model.skip.is_none() && model.facts.set[body].is_some() {
                Visibility::HiddenWhenRepeated
            } else {
                Visibility::Shown
            }
        };
        Self {
            leaves: (0..count)
                .map(|rule| model.facts.leaf[rule] && !holds_wanted[rule])
                .collect(),
            visibility: (0..count).map(visibility).collect(),
            choices: Choices::None,
        }
    }

    /// The `wanted` rules, and each rule that `holds_wanted` with its labels.
    pub fn only(wanted: impl Fn(RuleId) -> bool, holds_wanted: &[bool]) -> Self {
        let visibility = |(rule, &holds): (RuleId, &bool)| match holds || wanted(rule) {
            true => Visibility::Shown,
            false => Visibility::Hidden,
        };
        Self {
            leaves: holds_wanted.iter().map(|holds| !holds).collect(),
            visibility: holds_wanted.iter().enumerate().map(visibility).collect(),
            choices: Choices::None,
        }
    }

    /// Every rule, except inside tokens.
    pub fn full(model: &Model, choices: Choices) -> Self {
        Self {
            leaves: vec![false; model.rules.len()],
            visibility: Vec::new(),
            choices,
        }
    }

    pub fn visibility(&self, rule: RuleId) -> Visibility {
        self.visibility
            .get(rule)
            .copied()
            .unwrap_or(Visibility::Shown)
    }
}
