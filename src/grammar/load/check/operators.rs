//! Applies the precedence directives, by computing the [forms](Form) of each rule that uses their operators.

use rustc_hash::{FxHashMap, FxHashSet};

use super::operands::Operands;
use super::scopes::{MAIN, Scope, ScopeId, Scopes};
use crate::grammar::ast::{Binding, Directive};
use crate::grammar::model::{
    Associativity, ExprId, Fixity, Form, Kind, Level, Model, Reach, Restriction, RuleId,
};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// The compiled rule has a copy for each combination of its non-associative levels, so their number is bounded.
const MAX_NON_ASSOCIATIVE: usize = 8;
/// How many rules and groups may lie between an alternative and its operators, and how many parts in all.
pub(super) const DEEPEST_OPERATOR: usize = 16;
pub(super) const MAX_PARTS_SEARCHED: usize = 10_000;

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
    fn find(&self, model: &Model, literal: ExprId, form: &Form) -> Option<usize> {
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
        let fixities = match form.fixity {
            Fixity::Atom | Fixity::Prefix => [Fixity::Prefix, Fixity::Infix],
            Fixity::Postfix if form.has_tail() => [Fixity::Infix, Fixity::Postfix],
            fixity => [fixity, Fixity::Infix],
        };
        fixities.into_iter().find_map(find)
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
        if model.rules[rule].non_associative_levels().len() > MAX_NON_ASSOCIATIVE {
            let message =
                format!("a rule may use at most {MAX_NON_ASSOCIATIVE} levels of `@nonassoc`");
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

/// The form of an alternative as it is written, with no group or rule opened and no declared level.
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
        level: fixity.usual_level(),
        only: None,
        route: None,
        inner_operands: Vec::new(),
        inlined: Vec::new(),
        word: None,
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
    let is_declared = |form: &Form| {
        let mut literals = operators_of(model, form)
            .into_iter()
            .flat_map(|found| found.1);
        literals.any(|literal| table.find(model, literal, form).is_some())
    };
    let mut forms = Vec::new();
    for (branch, &alternative) in alternatives.iter().enumerate() {
        let operands = Operands::of(model, rule);
        let opened = operands.forms(branch, alternative).into_iter();
        let opened: Vec<Form> = opened.map(|form| operands.with_tail(form)).collect();
        // What has no left operand and no level reaches as far as it can, which needs no more said.
        if opened
            .iter()
            .any(|form| form.left.is_some() || is_declared(form))
        {
            forms.extend(opened);
        } else {
            forms.push(plain_form(model, rule, branch, alternative));
        }
    }
    if !forms.iter().any(is_declared) {
        return Vec::new();
    }
    bound_longer_twins(model, &mut forms);
    let words = bound_before_words(model, rule, &mut forms);
    let mut without_level = Vec::new();
    let forms = (forms.into_iter())
        .flat_map(|form| by_level(model, form, &words, table, &mut without_level))
        .collect();
    without_level.sort_unstable();
    without_level.dedup();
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

/// One form for each level of the form's operators. An operator that is one of the `words` gets its own.
fn by_level(
    model: &Model,
    form: Form,
    words: &[String],
    table: &mut Table<'_>,
    without_level: &mut Vec<ExprId>,
) -> Vec<Form> {
    let Some((part, operators)) = operators_of(model, &form) else {
        return vec![form];
    };
    let mut groups: Vec<(_, Vec<ExprId>)> = Vec::new();
    for &literal in &operators {
        let level = match table.find(model, literal, &form) {
            Some(index) => {
                table.operators[index].is_used = true;
                table.operators[index].level
            }
            None => {
                without_level.extend((form.fixity == Fixity::Infix).then_some(literal));
                form.level
            }
        };
        let word = (words.iter().filter(|_| is_single_word(model, &form)))
            .position(|word| *word == spelling(model, literal));
        match groups.iter_mut().find(|(known, _)| *known == (level, word)) {
            Some((_, literals)) => literals.push(literal),
            None => groups.push(((level, word), vec![literal])),
        }
    }
    let is_split = groups.len() > 1;
    let form_of = |((level, word), allowed)| Form {
        level,
        word,
        only: is_split.then(|| Restriction {
            part,
            operators: operators.clone(),
            allowed,
        }),
        ..form.clone()
    };
    groups.into_iter().map(form_of).collect()
}

/// Whether nothing but the operator stands between two operands.
fn is_single_word(model: &Model, form: &Form) -> bool {
    let parts = form.inner.iter().filter(|&&part| !model.facts.blank[part]);
    form.fixity == Fixity::Infix && parts.count() == 1
}

/// The text of a literal, the same for all that match alike.
fn spelling(model: &Model, literal: ExprId) -> String {
    match model.kind(literal) {
        Kind::Literal(literal) if literal.folds => literal.text.to_ascii_lowercase(),
        Kind::Literal(literal) => literal.text.clone(),
        _ => String::new(),
    }
}

/// Ends `b` in `a between b and c` before the first `and`, if that is an operator too. Returns such words.
fn bound_before_words(model: &Model, rule: RuleId, forms: &mut [Form]) -> Vec<String> {
    let operators: FxHashSet<String> = (forms.iter().filter(|form| is_single_word(model, form)))
        .filter_map(|form| operators_of(model, form))
        .flat_map(|(_, literals)| literals)
        .map(|literal| spelling(model, literal))
        .collect();
    let mut words = Vec::new();
    for form in forms {
        for (operand, word) in Operands::of(model, rule).before_words(form) {
            let word = spelling(model, word);
            if operators.contains(&word) {
                let number = words.iter().position(|known| *known == word);
                let reach = Reach::Before(number.unwrap_or(words.len()));
                words.extend(number.is_none().then_some(word));
                form.inner_operands.retain(|&(known, _)| known != operand);
                form.inner_operands.push((operand, reach));
            }
        }
    }
    words
}

/// In `E 'like' E | E 'like' E 'escape' E` the tail is optional too, so the operand before it goes no
/// further than it does in the shorter alternative.
fn bound_longer_twins(model: &Model, forms: &mut [Form]) {
    const LONGEST_OPERATOR: usize = 8;
    let written = |parts: &[ExprId]| -> Vec<&str> {
        let unlabelled = |&part: &ExprId| match *model.kind(part) {
            Kind::Rule(rule) => model.rules[rule].name.as_str(),
            _ => model.text_of(part),
        };
        parts.iter().map(unlabelled).collect()
    };
    let shorter: FxHashSet<Vec<&str>> = (forms.iter().filter(|form| form.left.is_some()))
        .filter_map(|form| Some(written(&[&form.inner[..], &[form.right?]].concat())))
        .collect();
    for form in forms.iter_mut().filter(|form| form.left.is_some()) {
        for length in 2..=form.inner.len().min(LONGEST_OPERATOR) {
            if shorter.contains(&written(&form.inner[..length])) {
                form.inner_operands
                    .push((form.inner[length - 1], Reach::Level));
            }
        }
    }
}

/// The part of a form that holds its operators, and those literals.
pub(crate) fn operators_of(model: &Model, form: &Form) -> Option<(ExprId, Vec<ExprId>)> {
    (form
        .inner
        .iter()
        .filter(|_| form.fixity != Fixity::Atom || form.has_tail()))
    .filter_map(|&part| Some((part, first_strings(model, part)?)))
    .find(|(part, _)| !model.facts.blank[*part] || form.inner.len() == 1)
}

/// The literals that can be the first string in a match of `expr`: `+` and `-` for `('+' | '-')`. Returns
/// `None` unless every alternative has one.
pub(super) fn first_strings(model: &Model, expr: ExprId) -> Option<Vec<ExprId>> {
    first_strings_within(model, expr, 0, &mut 0)
}

fn first_strings_within(
    model: &Model,
    expr: ExprId,
    depth: usize,
    searched: &mut usize,
) -> Option<Vec<ExprId>> {
    *searched += 1;
    if depth > DEEPEST_OPERATOR || *searched > MAX_PARTS_SEARCHED {
        return None;
    }
    let mut within = |part: ExprId| first_strings_within(model, part, depth + 1, searched);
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
