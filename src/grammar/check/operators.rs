//! Applies the precedence directives, by computing the [forms](Form) of each rule that uses their operators.

use rustc_hash::FxHashMap;

use super::scopes::{MAIN, Scope, ScopeId, Scopes};
use crate::grammar::ast::{Binding, Directive};
use crate::grammar::model::{
    Associativity, ExprId, Fixity, Form, Kind, Level, Model, Restriction, RuleId,
};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// The compiled rule has a copy for each combination of its non-associative levels, so their number is bounded.
const MOST_NON_ASSOCIATIVE: usize = 8;
/// How many rules and groups may lie between an alternative and its operators, and how many parts in all.
const DEEPEST_OPERATOR: usize = 16;
const MOST_PARTS_SEARCHED: usize = 10_000;

/// One string in a directive.
struct Operator<'a> {
    text: &'a str,
    span: Span,
    level: Level,
    is_used: bool,
}

/// The levels of one scope.
#[derive(Default)]
struct Table<'a> {
    operators: Vec<Operator<'a>>,
    by_text: FxHashMap<(String, Fixity), usize>,
}

impl<'a> Table<'a> {
    fn new(scope: &Scope<'a>, found: &mut Vec<Diagnostic>) -> Self {
        let mut table = Self::default();
        // Precedence 0 is for prefix operators that have no level.
        for (precedence, (file, directive)) in (1..).zip(scope.directives()) {
            let Directive::Level(binding, operators) = &directive.node else {
                continue;
            };
            let (fixity, associativity) = match binding {
                Binding::Left => (Fixity::Infix, Associativity::Left),
                Binding::Right => (Fixity::Infix, Associativity::Right),
                Binding::NonAssociative => (Fixity::Infix, Associativity::None),
                Binding::Prefix => (Fixity::Prefix, Associativity::Left),
                Binding::Postfix => (Fixity::Postfix, Associativity::Left),
            };
            for text in operators {
                let (span, level) = (
                    file.joined(text.span),
                    Level {
                        precedence,
                        associativity,
                    },
                );
                let next = table.operators.len();
                match *table.by_text.entry((text.node.clone(), fixity)).or_insert(next) {
                    new if new == next => table.operators.push(Operator { text, span, level, is_used: false }),
                    earlier => found.push(
                        Diagnostic::error("grammar::operator", format!("{} is on two levels", quoted(text)))
                            .at(span, "listed again")
                            .with_label(table.operators[earlier].span, "first listed here")
                            .with_help("a string may have one level between operands, one as `@prefix` and one as `@postfix`"),
                    ),
                }
            }
        }
        table
    }

    /// The operator for a literal. `E '.' NAME` may take the level of `@left '.'`, as it would in Yacc.
    fn find(&self, model: &Model, literal: ExprId, fixity: Fixity) -> Option<usize> {
        let Kind::Literal(literal) = model.kind(literal) else {
            return None;
        };
        let mut spellings = vec![literal.text.clone()];
        if literal.folds {
            spellings.extend([
                literal.text.to_ascii_lowercase(),
                literal.text.to_ascii_uppercase(),
            ]);
        }
        let find = |fixity| {
            spellings
                .iter()
                .find_map(|text| self.by_text.get(&(text.clone(), fixity)).copied())
        };
        find(fixity).or_else(|| find(Fixity::Infix))
    }
}

/// Gives forms to each rule that has an operator with a level. `owners` has the scope of each rule.
pub(super) fn settle(
    model: &mut Model,
    scopes: &Scopes<'_>,
    owners: &[ScopeId],
    found: &mut Vec<Diagnostic>,
) {
    let mut tables: Vec<Table<'_>> = scopes
        .iter()
        .map(|scope| Table::new(scope, found))
        .collect();
    let ranked: FxHashMap<Span, &[usize]> = (scopes.iter().flat_map(Scope::directives))
        .filter_map(|(file, directive)| match &directive.node {
            Directive::Ranked(name, right_associative) => {
                Some((file.joined(name.span), &right_associative[..]))
            }
            _ => None,
        })
        .collect();
    for (rule, &owner) in owners.iter().enumerate() {
        if let Some(right_associative) = ranked.get(&model.rules[rule].name_span) {
            model.rules[rule].forms = ranked_forms(model, rule, right_associative);
            continue;
        }
        let scope = if tables[owner].operators.is_empty() {
            MAIN
        } else {
            owner
        };
        if tables[scope].operators.is_empty() || !model.facts.recursion.cyclic[rule] {
            continue;
        }
        model.rules[rule].forms = forms(model, rule, &mut tables[scope], found);
        if model.reads_tokens(rule) {
            add_operator_tokens(model, rule);
        }
        if model.rules[rule].non_associative_levels().len() > MOST_NON_ASSOCIATIVE {
            let message =
                format!("a rule may use at most {MOST_NON_ASSOCIATIVE} levels of `@nonassoc`");
            found.push(
                Diagnostic::error("grammar::limit", message)
                    .at(model.rules[rule].name_span, "this uses more"),
            );
            model.rules[rule].forms.clear();
        }
    }
    // If there are other errors, such as a misspelt rule name, they are the likelier reason for an unused level.
    if !found.iter().any(Diagnostic::is_error) {
        found.extend(unused_operators(&tables[MAIN]));
    }
}

/// A level that nothing uses is an error. One needless string among others is only a warning.
fn unused_operators<'a>(table: &'a Table<'_>) -> impl Iterator<Item = Diagnostic> + 'a {
    const HELP: &str = "levels settle the alternatives in which a rule calls itself at an end, as in `E ::= E '+' E | '-' E`";
    table
        .operators
        .chunk_by(|a, b| a.level == b.level)
        .flat_map(|level| {
            if level.iter().all(|operator| !operator.is_used) {
                let span = level[0].span.to(level[level.len() - 1].span);
                let error = Diagnostic::error("grammar::operator", "nothing uses this level");
                return vec![
                    error
                        .at(span, "no alternative has such an operator")
                        .with_help(HELP),
                ];
            }
            let warning = |operator: &Operator<'_>| {
                let message = format!("no alternative has the operator {}", quoted(operator.text));
                Diagnostic::warning("grammar::operator", message)
                    .at(operator.span, "never used")
                    .with_help(HELP)
            };
            level
                .iter()
                .filter(|operator| !operator.is_used)
                .map(warning)
                .collect()
        })
}

/// The form of an alternative that has no declared level. By default a prefix operator binds loosest, and so
/// takes all that it can to its right, while infix and postfix operators bind tightest.
pub(crate) fn plain_form(model: &Model, rule: RuleId, branch: usize, alternative: ExprId) -> Form {
    let is_own = |&part: &ExprId| matches!(*model.kind(part), Kind::Rule(used) if used == rule);
    let (left, right, inner) = match model.kind(alternative) {
        Kind::Sequence(parts) if parts.len() > 1 && model.exprs[alternative].field.is_none() => {
            let (left, right) = (
                parts.first().copied().filter(is_own),
                parts.last().copied().filter(is_own),
            );
            (
                left,
                right,
                parts[usize::from(left.is_some())..parts.len() - usize::from(right.is_some())]
                    .to_vec(),
            )
        }
        _ => (None, None, Vec::new()),
    };
    let fixity = Fixity::new(left.is_some(), right.is_some());
    let precedence = if fixity == Fixity::Prefix {
        0
    } else {
        usize::MAX
    };
    Form {
        alternative,
        branch,
        fixity,
        left,
        right,
        inner: if fixity == Fixity::Atom {
            vec![alternative]
        } else {
            inner
        },
        level: Level {
            precedence,
            associativity: Associativity::Left,
        },
        only: None,
    }
}

/// The forms of a rule in which each alternative is a level, and an earlier one binds tighter.
fn ranked_forms(model: &Model, rule: RuleId, right_associative: &[usize]) -> Vec<Form> {
    let Kind::Choice(alternatives) = model.kind(model.body(rule)) else {
        return Vec::new();
    };
    let form = |(branch, &alternative): (usize, &ExprId)| {
        let associativity = if right_associative.contains(&branch) {
            Associativity::Right
        } else {
            Associativity::Left
        };
        Form {
            level: Level {
                precedence: alternatives.len() - branch,
                associativity,
            },
            ..plain_form(model, rule, branch, alternative)
        }
    };
    alternatives.iter().enumerate().map(form).collect()
}

/// The forms of the rule's alternatives. It is empty if none of the rule's operators has a declared level.
fn forms(
    model: &Model,
    rule: RuleId,
    table: &mut Table<'_>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Form> {
    let Kind::Choice(alternatives) = model.kind(model.body(rule)) else {
        return Vec::new();
    };
    let (mut forms, mut has_levels, mut without_level) = (Vec::new(), false, Vec::new());
    for (branch, &alternative) in alternatives.iter().enumerate() {
        let plain = plain_form(model, rule, branch, alternative);
        let Some((part, operators)) = operators_of(model, &plain) else {
            forms.push(plain);
            continue;
        };
        let mut by_level: Vec<(Level, Vec<ExprId>)> = Vec::new();
        for &literal in &operators {
            let operator = table
                .find(model, literal, plain.fixity)
                .map(|index| &mut table.operators[index]);
            without_level
                .extend((operator.is_none() && plain.fixity == Fixity::Infix).then_some(literal));
            let level = operator.map_or(plain.level, |operator| {
                (operator.is_used, has_levels) = (true, true);
                operator.level
            });
            match by_level.iter_mut().find(|(known, _)| *known == level) {
                Some((_, literals)) => literals.push(literal),
                None => by_level.push((level, vec![literal])),
            }
        }
        let is_split = by_level.len() > 1;
        forms.extend(by_level.into_iter().map(|(level, allowed)| Form {
            level,
            only: is_split.then(|| Restriction {
                part,
                operators: operators.clone(),
                allowed,
            }),
            ..plain.clone()
        }));
    }
    if !has_levels {
        return Vec::new();
    }
    found.extend(without_level.into_iter().map(|literal| {
        let message = format!("the operator {} has no level", model.describe(literal));
        Diagnostic::warning("grammar::likely_slip", message)
            .at(
                model.exprs[literal].span,
                "so it binds tighter than all that have one",
            )
            .with_help("add it to a line of `@left`, `@right` or `@nonassoc`")
    }));
    forms
}

/// The part of a form that holds its operators, and those literals.
pub(crate) fn operators_of(model: &Model, form: &Form) -> Option<(ExprId, Vec<ExprId>)> {
    (form.inner.iter().filter(|_| form.fixity != Fixity::Atom))
        .filter_map(|&part| Some((part, first_strings(model, part, 0, &mut 0)?)))
        .find(|(part, _)| !model.facts.blank[*part] || form.inner.len() == 1)
}

/// The literals that can be the first string in a match of `expr`: `+` and `-` for `('+' | '-')`. Returns
/// `None` unless every alternative has one.
fn first_strings(
    model: &Model,
    expr: ExprId,
    depth: usize,
    searched: &mut usize,
) -> Option<Vec<ExprId>> {
    *searched += 1;
    if depth > DEEPEST_OPERATOR || *searched > MOST_PARTS_SEARCHED {
        return None;
    }
    let mut within = |part: ExprId| first_strings(model, part, depth + 1, searched);
    match *model.kind(expr) {
        Kind::Literal(_) => Some(vec![expr]),
        Kind::Rule(rule) if !model.facts.recursion.cyclic[rule] => within(model.body(rule)),
        Kind::Choice(ref parts) => Some(
            parts
                .iter()
                .map(|&part| within(part))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        Kind::Sequence(ref parts) => parts
            .iter()
            .filter(|&&part| !model.facts.blank[part])
            .find_map(|&part| within(part)),
        _ => None,
    }
}

/// Makes each operator of a token such as `OP ::= '+' | '*'` a token too, so that the parser can tell their
/// levels apart. That does not change how a text is split into tokens, since `OP` matches them anyway.
pub(crate) fn add_operator_tokens(model: &mut Model, rule: RuleId) {
    let restrictions = model.rules[rule]
        .forms
        .iter()
        .filter_map(|form| form.only.as_ref());
    for literal in restrictions
        .flat_map(|only| only.allowed.clone())
        .collect::<Vec<_>>()
    {
        if model.exprs[literal].token.is_none() {
            model.exprs[literal].token = Some(model.tokens.len());
            model.tokens.push(literal);
        }
    }
}
