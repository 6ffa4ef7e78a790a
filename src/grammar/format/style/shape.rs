//! What the shape of a grammar says about its style: which repetitions are statements, and how its parts start.

use rustc_hash::FxHashMap;

use super::classes::Class;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};
use crate::grammar::structure::Structure;

/// Keywords that close a block, besides those that start with `end`.
const BLOCK_CLOSERS: [&str; 5] = ["fi", "od", "done", "esac", "until"];

/// The sorts of token that can stand at one end of an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Traits(u8);

impl Traits {
    pub const NAME: Self = Self(1);
    /// An opening bracket that its closer may follow at once, as that of a call may.
    pub const EMPTY_BRACKETS: Self = Self(2);
    /// A `;` or the end of a line.
    const TERMINATOR: Self = Self(4);
    const COMMA: Self = Self(8);
    const OPERATOR: Self = Self(16);
    const KEYWORD: Self = Self(32);
    const OTHER: Self = Self(64);

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The vectors are indexed by expression, unless they say otherwise.
#[derive(Debug)]
pub(in crate::grammar::format) struct Shape {
    pub(super) first: Vec<Traits>,
    /// The innermost repetition of statements that it is a part of. The first `Statement` in `Statement (';' Statement)*` is one too.
    pub(super) statements: Vec<Option<ExprId>>,
    /// By rule: whether it is a row of statements, and has no brackets of its own.
    pub(super) is_block: Vec<bool>,
    /// By rule: whether it has `<` and `>` in one sequence.
    pub(super) has_angles: Vec<bool>,
    /// The precedence of an operator, by the rule that spells it and its text.
    pub(super) precedences: FxHashMap<(RuleId, String), usize>,
}

/// What stands on one side of an expression, if all that is optional is left out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Neighbour {
    Part(ExprId),
    EdgeOfRule,
    /// The expression lies in a repetition.
    Unknown,
}

struct Reader<'a> {
    model: &'a Model,
    structure: &'a Structure,
    start: RuleId,
    first: Vec<Traits>,
    last: Vec<Traits>,
    is_one_token: Vec<bool>,
}

impl Shape {
    pub fn new(model: &Model, structure: &Structure, start: RuleId) -> Self {
        let reader = Reader::new(model, structure, start);
        let mut statements = vec![None; model.exprs.len()];
        let mut is_block = vec![false; model.rules.len()];
        // With `@indent`, the tokens themselves say where lines start.
        if model.indentation.is_none() {
            let repetitions = reader.repetitions_of_statements();
            is_block = reader.blocks(&repetitions);
            for &repetition in repetitions
                .iter()
                .filter(|&&own| !reader.is_clause(own, &repetitions, &is_block))
            {
                let parts = model.within(repetition).chain(reader.head(repetition));
                parts.for_each(|part| statements[part] = statements[part].or(Some(repetition)));
            }
        }
        Self {
            statements,
            is_block,
            has_angles: model
                .rules
                .iter()
                .map(|rule| rule.exprs.clone().any(|expr| reader.has_angles(expr)))
                .collect(),
            precedences: reader.precedences(),
            first: reader.first,
        }
    }
}

pub(super) fn closes_block(keyword: &str) -> bool {
    let keyword = keyword.to_ascii_lowercase();
    keyword.starts_with("end") || BLOCK_CLOSERS.contains(&keyword.as_str())
}

impl<'a> Reader<'a> {
    fn new(model: &'a Model, structure: &'a Structure, start: RuleId) -> Self {
        let mut reader = Self {
            model,
            structure,
            start,
            first: Vec::new(),
            last: Vec::new(),
            is_one_token: Vec::new(),
        };
        let of_tokens: Vec<_> = (0..model.exprs.len())
            .map(|expr| reader.traits_of_token(expr))
            .collect();
        let solve = |is_backward: bool| {
            model.solve(Traits::default(), |expr, known| match model.kind(expr) {
                _ if let Some(traits) = of_tokens[expr] => traits,
                Kind::Rule(rule) => known[model.body(*rule)],
                Kind::Sequence(parts) if is_backward => {
                    leading_traits(model, parts.iter().rev(), known)
                }
                Kind::Sequence(parts) => leading_traits(model, parts.iter(), known),
                Kind::Choice(parts) => parts
                    .iter()
                    .fold(Traits::default(), |all, &part| all.with(known[part])),
                // Some grammars allow line ends nearly everywhere, with `NL*`.
                Kind::Repeat { item, min: 0, .. } if model.facts.blank[*item] => Traits::default(),
                Kind::Repeat { item, .. } | Kind::Difference([item, _]) => known[*item],
                _ => Traits::default(),
            })
        };
        reader.first = solve(false);
        reader.last = solve(true);
        reader.is_one_token = model.solve(false, |expr, known| match model.kind(expr) {
            _ if of_tokens[expr].is_some() => true,
            Kind::Rule(rule) => known[model.body(*rule)],
            Kind::Choice(parts) => parts
                .iter()
                .all(|&part| known[part] || model.facts.nullable[part]),
            Kind::Difference([base, _]) => known[*base],
            _ => false,
        });
        reader
    }

    fn spelling(&self, expr: ExprId) -> Option<&'a str> {
        self.structure.spellings.of_expr(self.model, expr)
    }

    fn class(&self, expr: ExprId) -> Option<Class> {
        self.spelling(expr).map(Class::of_spelling)
    }

    fn traits_of_token(&self, expr: ExprId) -> Option<Traits> {
        let model = self.model;
        model.exprs[expr].token?;
        let sample = || model.sample(expr).unwrap_or_default();
        Some(match self.class(expr) {
            Some(Class::Semicolon | Class::LineEnd) => Traits::TERMINATOR,
            Some(Class::Comma) => Traits::COMMA,
            Some(Class::Operator) => Traits::OPERATOR,
            Some(Class::Keyword) => Traits::KEYWORD,
            Some(Class::Opener(_))
                if self.is_beside(expr, true, |class| matches!(class, Class::Closer(_))) =>
            {
                Traits::EMPTY_BRACKETS
            }
            Some(_) => Traits::OTHER,
            None if model.facts.nullable[expr] => Traits::default(),
            None if model.facts.blank[expr] && model.may_start_with(expr, '\n') => {
                Traits::TERMINATOR
            }
            None if ['x', 'X']
                .into_iter()
                .any(|c| model.may_start_with(expr, c))
                && sample()
                    .chars()
                    .all(|c| c.is_alphanumeric() || c == '_' || c == '$') =>
            {
                Traits::NAME
            }
            None => Traits::OTHER,
        })
    }

    fn neighbour(&self, mut expr: ExprId, is_after: bool) -> Neighbour {
        let model = self.model;
        while let Some(parent) = self.structure.positions.parent(expr) {
            match model.kind(parent) {
                Kind::Sequence(parts) => {
                    let index = parts
                        .iter()
                        .position(|&part| part == expr)
                        .unwrap_or_default();
                    let is_required = |&&part: &&ExprId| !model.facts.nullable[part];
                    let found = if is_after {
                        parts[index + 1..].iter().find(is_required)
                    } else {
                        parts[..index].iter().rfind(is_required)
                    };
                    if let Some(&part) = found {
                        return Neighbour::Part(part);
                    }
                }
                Kind::Repeat {
                    max: None | Some(2..),
                    ..
                } => return Neighbour::Unknown,
                _ => {}
            }
            expr = parent;
        }
        Neighbour::EdgeOfRule
    }

    fn is_beside(&self, expr: ExprId, is_after: bool, is_wanted: impl Fn(Class) -> bool) -> bool {
        matches!(self.neighbour(expr, is_after), Neighbour::Part(part) if self.class(part).is_some_and(is_wanted))
    }

    /// The part right before an expression in its sequence.
    fn previous(&self, expr: ExprId) -> Option<ExprId> {
        let Kind::Sequence(parts) = self.model.kind(self.structure.positions.parent(expr)?) else {
            return None;
        };
        parts
            .windows(2)
            .find(|pair| pair[1] == expr)
            .map(|pair| pair[0])
    }

    /// The first `X` in `X (';' X)*`.
    fn head(&self, repetition: ExprId) -> Option<ExprId> {
        let rule_of = |expr: ExprId| match *self.model.kind(expr) {
            Kind::Rule(rule) => Some(rule),
            _ => None,
        };
        let head = self.previous(repetition)?;
        let rule = rule_of(head)?;
        self.model
            .within(repetition)
            .any(|part| rule_of(part) == Some(rule))
            .then_some(head)
    }

    fn edges(&self, expr: ExprId) -> [Neighbour; 2] {
        let head = self
            .head(expr)
            .filter(|_| matches!(self.model.kind(expr), Kind::Repeat { .. }));
        [
            self.neighbour(head.unwrap_or(expr), false),
            self.neighbour(expr, true),
        ]
    }

    /// Whether it is all that stands in braces, before a keyword such as `end`, or in the text. `is_enclosed` has the answer for rules.
    fn is_enclosed(&self, expr: ExprId, is_enclosed: &[bool]) -> bool {
        let rule = self.model.exprs[expr].rule;
        match self.edges(expr) {
            [Neighbour::EdgeOfRule, Neighbour::EdgeOfRule] => is_enclosed[rule],
            [_, Neighbour::EdgeOfRule] => {
                rule == self.start && !self.model.facts.recursion.cyclic[rule]
            }
            [Neighbour::Part(before), Neighbour::Part(after)] => match self.class(after) {
                Some(Class::Closer('{')) => self.class(before) == Some(Class::Opener('{')),
                Some(Class::Keyword) => self.spelling(after).is_some_and(closes_block),
                _ => false,
            },
            _ => false,
        }
    }

    /// By rule: whether every use of it is enclosed.
    fn enclosed_rules(&self) -> Vec<bool> {
        const MAX_CHAIN: usize = 4;
        let model = self.model;
        let mut is_enclosed = vec![false; model.rules.len()];
        for _ in 0..MAX_CHAIN {
            let mut all_uses: Vec<Option<bool>> = vec![None; model.rules.len()];
            for expr in 0..model.exprs.len() {
                if let Kind::Rule(rule) = *model.kind(expr)
                    && model.reads_tokens(rule)
                    && all_uses[rule] != Some(false)
                {
                    all_uses[rule] = Some(self.is_enclosed(expr, &is_enclosed));
                }
            }
            is_enclosed = all_uses
                .into_iter()
                .enumerate()
                .map(|(rule, uses)| uses.unwrap_or(rule == self.start))
                .collect();
        }
        is_enclosed
    }

    fn repetitions_of_statements(&self) -> Vec<ExprId> {
        let model = self.model;
        let enclosed_rules = self.enclosed_rules();
        let is_one = |&expr: &ExprId| {
            let Kind::Repeat {
                item,
                max: None | Some(2..),
                ..
            } = *model.kind(expr)
            else {
                return false;
            };
            if !model.reads_tokens(model.exprs[expr].rule) || self.is_one_token[item] {
                return false;
            }
            let parts = if let Kind::Sequence(parts) = model.kind(item) {
                &parts[..]
            } else {
                &[]
            };
            let is_comma =
                |&part: &ExprId| self.is_one_token[part] && self.first[part].has(Traits::COMMA);
            let is_terminated = self.last[item].has(Traits::TERMINATOR);
            match parts.first() {
                _ if parts.iter().any(is_comma) => false,
                Some(&first) if self.first[first] == Traits::TERMINATOR => true,
                // As in `Term ('+' Term)*`.
                Some(&first)
                    if self.is_one_token[first]
                        && self.head(expr).is_some()
                        && !self.first[first].has(Traits::TERMINATOR) =>
                {
                    false
                }
                _ => {
                    is_terminated
                        || (self.first[item] != Traits::OPERATOR
                            && self.is_enclosed(expr, &enclosed_rules))
                }
            }
        };
        (0..model.exprs.len()).filter(is_one).collect()
    }

    fn blocks(&self, repetitions: &[ExprId]) -> Vec<bool> {
        let model = self.model;
        let mut is_block = vec![false; model.rules.len()];
        for &repetition in repetitions {
            is_block[model.exprs[repetition].rule] |=
                self.edges(repetition) == [Neighbour::EdgeOfRule; 2];
        }
        // As in `Statements ::= Statement | Statements Statement`.
        for rule in (0..model.rules.len()).filter(|&rule| {
            model.reads_tokens(rule) && model.mentions(rule).any(|used| used == rule)
        }) {
            let mut others = model.mentions(rule).filter(|&used| used != rule);
            let has_no_token = model.rules[rule]
                .exprs
                .clone()
                .all(|expr| model.exprs[expr].token.is_none());
            let is_statement = |item: RuleId| self.last[model.body(item)].has(Traits::TERMINATOR);
            is_block[rule] |= has_no_token
                && others
                    .next()
                    .is_some_and(|item| is_statement(item) && others.all(|other| other == item));
        }
        is_block
    }

    /// Whether the repetition goes on with the statement that it is in, as `ElseIf*` does after a block.
    fn is_clause(&self, repetition: ExprId, repetitions: &[ExprId], is_block: &[bool]) -> bool {
        let model = self.model;
        let is_a_block = |expr: ExprId| {
            repetitions.contains(&expr)
                || matches!(*model.kind(expr), Kind::Rule(rule) if is_block[rule])
        };
        let item = model.kind(repetition).parts()[0];
        let body = if let Kind::Rule(rule) = *model.kind(item) {
            model.body(rule)
        } else {
            item
        };
        let ends_in_block = model
            .sequence_parts(body)
            .last()
            .is_some_and(|&last| is_a_block(last));
        self.first[item] == Traits::KEYWORD
            && ends_in_block
            && self.previous(repetition).is_some_and(is_a_block)
    }

    fn has_angles(&self, expr: ExprId) -> bool {
        let Kind::Sequence(parts) = self.model.kind(expr) else {
            return false;
        };
        let mut spellings = parts.iter().map(|&part| self.spelling(part));
        spellings.any(|own| own == Some("<")) && spellings.any(|own| own == Some(">"))
    }

    fn precedences(&self) -> FxHashMap<(RuleId, String), usize> {
        let model = self.model;
        let mut precedences = FxHashMap::default();
        for form in model
            .rules
            .iter()
            .flat_map(|rule| &rule.forms)
            .filter(|form| form.is_binary())
        {
            let all = || {
                form.inner
                    .iter()
                    .flat_map(|&part| model.within(part))
                    .collect()
            };
            for operator in form
                .only
                .as_ref()
                .map_or_else(all, |only| only.allowed.clone())
            {
                let key = self
                    .spelling(operator)
                    .map(|text| (model.exprs[operator].rule, text.to_ascii_lowercase()));
                precedences.extend(key.map(|key| (key, form.level.precedence)));
            }
        }
        precedences
    }
}

/// The traits of the parts up to the first that cannot be empty.
fn leading_traits<'p>(
    model: &Model,
    parts: impl Iterator<Item = &'p ExprId>,
    known: &[Traits],
) -> Traits {
    let mut traits = Traits::default();
    for &part in parts {
        traits = traits.with(known[part]);
        if !model.facts.nullable[part] {
            break;
        }
    }
    traits
}
