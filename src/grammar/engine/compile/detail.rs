//! Which rules and choices of a parse an engine reports as events.

use crate::grammar::model::{ExprId, Model, RuleId};

/// Whether a rule's matches appear in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visibility {
    Shown,
    /// Optional white space.
    Hidden,
    /// A rule for a single character. It is hidden in `ALPHA*`, which would otherwise have a node for each letter.
    HiddenWhenRepeated,
}

/// Which choices of a parse are reported as events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Choices {
    #[default]
    None,
    Taken,
    /// Also the branches that were not taken but would have led to a parse too.
    TakenAndPossible,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Detail {
    /// Indexed by rule: whether it is a leaf, so that nothing inside it is reported.
    pub leaves: Vec<bool>,
    /// Indexed by rule. If the list is empty, all rules are shown.
    pub visibility: Vec<Visibility>,
    /// Indexed by rule: whether its children take the place of its node. It is empty without `@hide`.
    pub hidden: Vec<bool>,
    pub choices: Choices,
    /// By expression, if it is set: whether only its end is reported, and nothing from within it. No nodes are
    /// reported then. A generated parser builds its own, from these ends and from the choices.
    pub measured: Option<Vec<bool>>,
}

impl Detail {
    /// What a tree shows by default, and in any case the `wanted` rules.
    pub fn compact(model: &Model, wanted: impl Fn(RuleId) -> bool) -> Self {
        Self::compact_with(model, &wanted, &model.containers(&wanted, &[]))
    }

    /// Like `compact`, given `contains_wanted`, which marks the rules that contain something wanted and so
    /// cannot be leaves.
    pub fn compact_with(
        model: &Model,
        wanted: impl Fn(RuleId) -> bool,
        contains_wanted: &[bool],
    ) -> Self {
        let count = model.rules.len();
        let has_hidden = model.rules.iter().any(|rule| rule.is_hidden);
        let visibility = |rule: RuleId| {
            let body = model.body(rule);
            if wanted(rule)
                || contains_wanted[rule]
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
                .map(|rule| model.facts.leaf[rule] && !contains_wanted[rule])
                .collect(),
            visibility: (0..count).map(visibility).collect(),
            hidden: (0..count)
                .filter(|_| has_hidden)
                .map(|rule| model.rules[rule].is_hidden && !wanted(rule))
                .collect(),
            ..Self::default()
        }
    }

    /// Shows only the `wanted` rules, and the rules marked in `contains_wanted` together with their labelled parts.
    pub fn only(wanted: impl Fn(RuleId) -> bool, contains_wanted: &[bool]) -> Self {
        let visibility = |(rule, &holds): (RuleId, &bool)| match holds || wanted(rule) {
            true => Visibility::Shown,
            false => Visibility::Hidden,
        };
        Self {
            leaves: contains_wanted.iter().map(|holds| !holds).collect(),
            visibility: contains_wanted.iter().enumerate().map(visibility).collect(),
            ..Self::default()
        }
    }

    /// Every rule, except inside tokens.
    pub fn full(model: &Model, choices: Choices) -> Self {
        Self {
            leaves: vec![false; model.rules.len()],
            choices,
            ..Self::default()
        }
    }

    pub fn is_measured(&self, expr: ExprId) -> bool {
        self.measured
            .as_ref()
            .is_some_and(|measured| measured[expr])
    }

    pub fn visibility(&self, rule: RuleId) -> Visibility {
        self.visibility
            .get(rule)
            .copied()
            .unwrap_or(Visibility::Shown)
    }
}
