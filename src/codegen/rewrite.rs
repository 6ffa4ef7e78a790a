//! The grammar as the generated parser runs it: the same language, with recursion at either end of
//! a rule turned into a loop or into a row of operators.

use crate::grammar::model::{self, CharSet, ExprId, Fixity, Kind, Level, Literal, Model, RuleId};
use crate::grammar::{Notation, levels_of, plain_form};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form<'m> {
    Literal(&'m Literal),
    Class(&'m CharSet),
    /// A class such as `\p{L}`, as it is written.
    Property(&'m str),
    Rule(RuleId),
    Sequence(Vec<Form<'m>>),
    Choice(Vec<Form<'m>>),
    Repeat(Box<Form<'m>>, u32, Option<u32>),
    Difference(Box<[Form<'m>; 2]>),
    Lookahead {
        item: Box<Form<'m>>,
        negated: bool,
    },
    Label(&'m str, Box<Form<'m>>),
    Variant(&'m str, Box<Form<'m>>),
    /// A group of characters that is to be one piece of text.
    Text(Box<Form<'m>>),
    Never,
}

/// The body of a rule. If that is a row of operators, also the levels of its alternatives.
pub(super) fn rewrite(model: &Model, rule: RuleId) -> (Form<'_>, Vec<Vec<Level>>) {
    let own = &model.rules[rule];
    let has_names = !own.lexical && own.exprs.clone().any(|expr| is_named(model, expr));
    let forms = match &own.forms[..] {
        [] if has_names => left_recursion_as_row(model, rule),
        forms => forms.to_vec(),
    };
    let reader = Reader {
        model,
        keeps_groups: !forms.is_empty(),
    };
    let body = reader.form(own.body());
    if has_names || !forms.is_empty() {
        (body, ranked(levels_of(&forms)))
    } else {
        (looped(rule, body), Vec::new())
    }
}

fn is_named(model: &Model, expr: ExprId) -> bool {
    model.exprs[expr].field.is_some() || model.exprs[expr].variant.is_some()
}

/// Treats a left-recursive rule with labels or variants as a row of postfix operators. Rewriting
/// `Sum ::= left:Sum '+' right:Term -> Add | Term` as a loop would lose those names. A row keeps them, and
/// needs no recursion either.
fn left_recursion_as_row(model: &Model, rule: RuleId) -> Vec<model::Form> {
    let body = model.body(rule);
    let (Kind::Choice(alternatives), None) = (model.kind(body), &model.exprs[body].field) else {
        return Vec::new();
    };
    let forms: Vec<_> = (alternatives.iter().enumerate())
        .map(|(branch, &alternative)| plain_form(model, rule, branch, alternative))
        .collect();
    let has = |fixity| forms.iter().any(|form| form.fixity == fixity);
    let is_row = has(Fixity::Postfix) && !has(Fixity::Prefix) && !has(Fixity::Infix);
    if is_row { forms } else { Vec::new() }
}

/// The levels, numbered from 1 without gaps.
fn ranked(mut levels: Vec<Vec<Level>>) -> Vec<Vec<Level>> {
    let mut known: Vec<_> = levels
        .iter()
        .flatten()
        .map(|level| level.precedence)
        .collect();
    known.sort_unstable();
    known.dedup();
    for level in levels.iter_mut().flatten() {
        level.precedence = known.partition_point(|&other| other <= level.precedence);
    }
    levels
}

struct Reader<'m> {
    model: &'m Model,
    /// Whether nested sequences stay nested. Flattening `(E '+') E` in a rule with levels would turn the
    /// inner `E` into an operand.
    keeps_groups: bool,
}

impl<'m> Reader<'m> {
    fn form(&self, id: ExprId) -> Form<'m> {
        let (expr, mut form) = (&self.model.exprs[id], self.unnamed(id));
        // Nothing within a token is shown.
        if self.model.rules[expr.rule].lexical && expr.rule != self.model.start {
            return form;
        }
        if let Some(label) = &expr.field {
            if self.is_spelled(id) {
                form = Form::Text(Box::new(form));
            }
            form = Form::Label(label, Box::new(form));
        }
        match &expr.variant {
            Some(name) => Form::Variant(name, Box::new(form)),
            None => form,
        }
    }

    /// Whether it is a group such as `([0-9]+)`, whose single characters are of no interest.
    fn is_spelled(&self, group: ExprId) -> bool {
        let model = self.model;
        let is_character = |part: ExprId| match model.kind(part) {
            Kind::Class(_) | Kind::Rule(_) => Some(model.facts.set[part].is_some()),
            _ => None,
        };
        let mut characters = model.within(group).filter_map(is_character).peekable();
        !model.reads_tokens(model.exprs[group].rule)
            && (model.kind(group).parts().iter()).all(|&part| !model.facts.has_names[part])
            && is_character(group).is_none()
            && characters.peek().is_some()
            && characters.all(|is_one| is_one)
    }

    fn unnamed(&self, expr: ExprId) -> Form<'m> {
        let model = self.model;
        let forms = |parts: &[ExprId]| parts.iter().map(|&part| self.form(part)).collect();
        match *model.kind(expr) {
            Kind::Literal(ref literal) => Form::Literal(literal),
            Kind::Class(ref set) => self.property(expr).map_or(Form::Class(set), Form::Property),
            Kind::Rule(rule) => Form::Rule(rule),
            Kind::Sequence(ref parts) if self.keeps_groups => Form::Sequence(forms(parts)),
            Kind::Sequence(ref parts) => sequence(forms(parts)),
            Kind::Choice(ref parts) => Form::Choice(forms(parts)),
            Kind::Repeat { item, min, max } => Form::Repeat(Box::new(self.form(item)), min, max),
            Kind::Difference([base, _])
                if let Some(set) = &model.facts.set[expr]
                    && !model.reads_tokens(model.exprs[expr].rule)
                    && !model.facts.has_names[base] =>
            {
                Form::Class(set)
            }
            Kind::Difference(sides) => {
                Form::Difference(Box::new(sides.map(|side| self.form(side))))
            }
            Kind::Lookahead { item, negated } => Form::Lookahead {
                item: Box::new(self.form(item)),
                negated,
            },
            Kind::Unknown => Form::Never,
        }
    }

    fn property(&self, class: ExprId) -> Option<&'m str> {
        let (model, written) = (self.model, self.model.text_of(class));
        let is_ours = model.files.at(model.exprs[class].span).notation == Notation::Ebnf;
        (is_ours && written.starts_with('\\') && written.is_ascii()).then_some(written)
    }
}

fn items(form: Form<'_>) -> Vec<Form<'_>> {
    if let Form::Sequence(parts) = form {
        parts
    } else {
        vec![form]
    }
}

fn sequence(parts: Vec<Form<'_>>) -> Form<'_> {
    let mut parts: Vec<_> = parts.into_iter().flat_map(items).collect();
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        Form::Sequence(parts)
    }
}

fn choice(alternatives: Vec<Vec<Form<'_>>>) -> Form<'_> {
    let mut forms: Vec<_> = alternatives.into_iter().map(sequence).collect();
    let is_optional = forms.len() > 1
        && forms
            .pop_if(|last| *last == Form::Sequence(Vec::new()))
            .is_some();
    let form = if forms.len() == 1 {
        forms.remove(0)
    } else {
        Form::Choice(forms)
    };
    if is_optional {
        Form::Repeat(Box::new(form), 0, Some(1))
    } else {
        form
    }
}

fn any_number(form: Form<'_>) -> Form<'_> {
    Form::Repeat(Box::new(form), 0, None)
}

/// Rewrites direct recursion as a loop, if it is all at one end of the rule: `A ::= A x | y` becomes `y x*`.
fn looped(rule: RuleId, body: Form<'_>) -> Form<'_> {
    let own = Form::Rule(rule);
    let alternatives: Vec<_> = match &body {
        Form::Choice(alternatives) => alternatives
            .iter()
            .flat_map(|alternative| spelled_out(items(alternative.clone()), &own))
            .collect(),
        other => spelled_out(items(other.clone()), &own),
    };
    let left = alternatives
        .iter()
        .filter(|parts| parts.first() == Some(&own))
        .count();
    let right = alternatives
        .iter()
        .filter(|parts| parts.last() == Some(&own))
        .count();
    // With recursion at both ends the rule is ambiguous, and a loop would group the other way.
    if (left > 0) == (right > 0) || left + right == alternatives.len() {
        return body;
    }
    let (mut rounds, mut bases): (Vec<_>, Vec<_>) = alternatives
        .into_iter()
        .partition(|parts| [parts.first(), parts.last()].contains(&Some(&own)));
    if left > 0 {
        rounds.iter_mut().for_each(|parts| _ = parts.remove(0));
        return sequence(vec![choice(bases), any_number(choice(rounds))]);
    }
    rounds.iter_mut().for_each(|parts| _ = parts.pop());
    // `(X s)* X r` is `X (s X)* r`, which reads no `X` twice.
    let shared = (0..rounds[0].len())
        .take_while(|&at| {
            rounds
                .iter()
                .chain(&bases)
                .all(|parts| parts.get(at) == rounds[0].get(at))
        })
        .count();
    // Only a list becomes a loop. In `'if' A ('else' A)?` a loop would give the `else` to another `if`.
    let is_list = shared > 0 || bases.iter().all(Vec::is_empty);
    if !is_list
        || rounds
            .iter()
            .chain(&bases)
            .flatten()
            .any(|part| mentions(part, rule))
    {
        return body;
    }
    let item = rounds[0][..shared].to_vec();
    rounds
        .iter_mut()
        .chain(&mut bases)
        .for_each(|parts| _ = parts.drain(..shared));
    let round = sequence([vec![choice(rounds)], item.clone()].concat());
    sequence([item, vec![any_number(round), choice(bases)]].concat())
}

fn mentions(form: &Form<'_>, rule: RuleId) -> bool {
    match form {
        Form::Rule(used) => *used == rule,
        Form::Sequence(parts) | Form::Choice(parts) => {
            parts.iter().any(|part| mentions(part, rule))
        }
        Form::Repeat(item, ..) | Form::Label(_, item) | Form::Variant(_, item) => {
            mentions(item, rule)
        }
        Form::Difference(sides) => mentions(&sides[0], rule),
        Form::Literal(_)
        | Form::Class(_)
        | Form::Property(_)
        | Form::Lookahead { .. }
        | Form::Text(_)
        | Form::Never => false,
    }
}

/// Expands an optional part at either end of a sequence, if that exposes a recursive use of the rule `own`:
/// in the rule `A`, `X (s A)?` becomes `X s A | X`.
fn spelled_out<'m>(parts: Vec<Form<'m>>, own: &Form<'m>) -> Vec<Vec<Form<'m>>> {
    let option = |form: Option<&Form<'m>>| match form {
        Some(Form::Repeat(item, 0, Some(1))) => Some(items((**item).clone())),
        _ => None,
    };
    if let Some(first) = option(parts.first()).filter(|first| first.first() == Some(own)) {
        return vec![[&first, &parts[1..]].concat(), parts[1..].to_vec()];
    }
    let endings = option(parts.last())
        .map(|last| spelled_out(last, own))
        .unwrap_or_default();
    if endings.iter().all(|ending| ending.last() != Some(own)) {
        return vec![parts];
    }
    endings
        .iter()
        .chain([&Vec::new()])
        .map(|ending| [&parts[..parts.len() - 1], ending].concat())
        .collect()
}
