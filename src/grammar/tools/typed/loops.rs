//! Gives the rules of a grammar the shape of their types. The language stays the same: recursion at one end of
//! a rule becomes a loop, so that a list is a `Vec` however it is written.

use crate::Span;
use crate::grammar::model::{Expr, ExprId, Gap, Kind, Model, Piece, RuleId};

/// The parts of one alternative.
type Alternative = Vec<ExprId>;

pub(super) fn reshape(model: &mut Model, is_text: &[bool]) {
    // An ANTLR grammar keeps the shape that ANTLR gives its trees.
    if model.lexer.is_some() {
        return;
    }
    // The forms of a rule with levels point into that rule, and into those that hold its operators.
    let mut has_forms: Vec<bool> = model
        .rules
        .iter()
        .map(|rule| !rule.forms.is_empty())
        .collect();
    for form in model.rules.iter().flat_map(|rule| &rule.forms) {
        let entered = form
            .route
            .iter()
            .flatten()
            .filter_map(|piece| match *piece {
                Piece::Enter { expr, .. } => Some(expr),
                _ => None,
            });
        for expr in entered.chain(form.inlined.iter().copied()) {
            if let Kind::Rule(rule) = *model.kind(expr) {
                has_forms[rule] = true;
            }
        }
    }
    for expr in 0..model.exprs.len() {
        let rule = model.exprs[expr].rule;
        if !is_text[rule]
            && let Some(kind) = simplified(model, expr, has_forms[rule])
        {
            model.exprs[expr].kind = kind;
        }
    }
    let shapes = model.shapes();
    for rule in 0..model.rules.len() {
        // A loop would lose the labels and the variants.
        let has_names = model.rules[rule]
            .exprs
            .clone()
            .any(|expr| is_named(&model.exprs[expr]));
        if !is_text[rule] && !has_forms[rule] && !has_names {
            Looper {
                model,
                rule,
                shapes: &shapes,
            }
            .replace_body();
        }
    }
    model.find_recursion();
    model.find_facts();
}

fn is_named(expr: &Expr) -> bool {
    expr.field.is_some() || expr.variant.is_some()
}

/// A sequence without the brackets around its parts, or a difference of characters as one class.
fn simplified(model: &Model, expr: ExprId, keeps_groups: bool) -> Option<Kind> {
    match *model.kind(expr) {
        Kind::Sequence(ref parts) if !keeps_groups => Some(Kind::Sequence(
            parts
                .iter()
                .flat_map(|&part| parts_of(model, part))
                .collect(),
        )),
        Kind::Difference([base, _])
            if !model.reads_tokens(model.exprs[expr].rule) && !model.facts.has_names[base] =>
        {
            model.facts.set[expr].clone().map(Kind::Class)
        }
        _ => None,
    }
}

fn parts_of(model: &Model, expr: ExprId) -> Alternative {
    match model.kind(expr) {
        Kind::Sequence(parts) if !is_named(&model.exprs[expr]) => parts.clone(),
        _ => vec![expr],
    }
}

struct Looper<'m> {
    model: &'m mut Model,
    rule: RuleId,
    shapes: &'m [usize],
}

impl Looper<'_> {
    /// The expressions of a rule must lie together, so the new body is made of copies, after all others.
    fn replace_body(&mut self) {
        let first = self.model.exprs.len();
        if let Some(parts) = self.looped() {
            self.add(Kind::Sequence(parts));
            self.model.rules[self.rule].exprs = first..self.model.exprs.len();
        }
    }

    fn is_own(&self, part: Option<&ExprId>) -> bool {
        part.is_some_and(
            |&part| matches!(*self.model.kind(part), Kind::Rule(used) if used == self.rule),
        )
    }

    /// The parts of the body as a loop, if all its recursion is at one end: `A ::= A x | y` becomes `y x*`.
    fn looped(&mut self) -> Option<Alternative> {
        let body = self.model.body(self.rule);
        let written = match self.model.kind(body) {
            Kind::Choice(alternatives) => alternatives.clone(),
            _ => vec![body],
        };
        let alternatives = written
            .into_iter()
            .flat_map(|alternative| self.spelled_out(parts_of(self.model, alternative)));
        let (mut iterations, mut bases): (Vec<Alternative>, Vec<Alternative>) =
            alternatives.partition(|parts| self.is_own(parts.first()) || self.is_own(parts.last()));
        let is_left = iterations.iter().any(|parts| self.is_own(parts.first()));
        let is_right = iterations.iter().any(|parts| self.is_own(parts.last()));
        // With recursion at both ends the rule is ambiguous, and a loop would group the other way.
        if is_left == is_right || bases.is_empty() {
            return None;
        }
        if is_left {
            iterations.iter_mut().for_each(|parts| _ = parts.remove(0));
            let mut parts = self.choice(&bases);
            let iteration = self.choice(&iterations);
            parts.push(self.repeat(iteration, None));
            return Some(parts);
        }

        iterations.iter_mut().for_each(|parts| _ = parts.pop());
        // `(X s)* X r` is `X (s X)* r`, which reads no `X` twice.
        let all = || iterations.iter().chain(&bases);
        let shape_at =
            |parts: &Alternative, at: usize| parts.get(at).map(|&part| self.shapes[part]);
        let is_shared =
            |&at: &usize| all().all(|parts| shape_at(parts, at) == shape_at(&iterations[0], at));
        let shared = (0..iterations[0].len()).take_while(is_shared).count();
        // Only a list becomes a loop. In `'if' A ('else' A)?` a loop would give the `else` to another `if`.
        let is_list = shared > 0 || bases.iter().all(Vec::is_empty);
        let mut within = all().flatten().flat_map(|&part| self.model.within(part));
        if !is_list || within.any(|part| self.is_own(Some(&part))) {
            return None;
        }
        drop(within);
        let item = iterations[0][..shared].to_vec();
        iterations
            .iter_mut()
            .chain(&mut bases)
            .for_each(|parts| _ = parts.drain(..shared));
        let mut parts = self.copies(&item);
        let iteration = [self.choice(&iterations), self.copies(&item)].concat();
        parts.push(self.repeat(iteration, None));
        parts.extend(self.choice(&bases));
        Some(parts)
    }

    /// Expands an optional part at either end of a sequence, if that exposes a use of the rule itself: in the
    /// rule `A`, `X (s A)?` becomes `X s A | X`.
    fn spelled_out(&self, parts: Alternative) -> Vec<Alternative> {
        let option = |part: Option<&ExprId>| match *self.model.kind(*part?) {
            Kind::Repeat {
                item,
                min: 0,
                max: Some(1),
            } => Some(parts_of(self.model, item)),
            _ => None,
        };
        if let Some(first) = option(parts.first()).filter(|first| self.is_own(first.first())) {
            return vec![[&first, &parts[1..]].concat(), parts[1..].to_vec()];
        }
        let mut endings = option(parts.last())
            .map(|last| self.spelled_out(last))
            .unwrap_or_default();
        if !endings.iter().any(|ending| self.is_own(ending.last())) {
            return vec![parts];
        }
        endings.push(Vec::new());
        let with_ending = |ending: &Alternative| [&parts[..parts.len() - 1], ending].concat();
        endings.iter().map(with_ending).collect()
    }

    /// Copies of the alternatives, as the parts of a sequence. An empty last alternative makes it optional.
    fn choice(&mut self, alternatives: &[Alternative]) -> Alternative {
        match alternatives {
            [only] => self.copies(only),
            [others @ .., last] if last.is_empty() => {
                let item = self.choice(others);
                vec![self.repeat(item, Some(1))]
            }
            _ => {
                let copy = |parts: &Alternative| {
                    let parts = self.copies(parts);
                    self.sequence(parts)
                };
                let copies = alternatives.iter().map(copy).collect();
                vec![self.add(Kind::Choice(copies))]
            }
        }
    }

    fn repeat(&mut self, parts: Alternative, max: Option<u32>) -> ExprId {
        let item = self.sequence(parts);
        self.add(Kind::Repeat { item, min: 0, max })
    }

    fn sequence(&mut self, parts: Alternative) -> ExprId {
        match parts[..] {
            [only] => only,
            _ => self.add(Kind::Sequence(parts)),
        }
    }

    fn copies(&mut self, parts: &[ExprId]) -> Alternative {
        parts.iter().map(|&part| self.copy(part)).collect()
    }

    fn copy(&mut self, original: ExprId) -> ExprId {
        let mut expr = self.model.exprs[original].clone();
        match &mut expr.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) => *parts = self.copies(parts),
            Kind::Repeat { item, .. } | Kind::Lookahead { item, .. } => *item = self.copy(*item),
            Kind::Difference(sides) => *sides = sides.map(|side| self.copy(side)),
            Kind::Literal(_) | Kind::Class(_) | Kind::Rule(_) | Kind::Unknown => {}
        }
        self.model.exprs.push(expr);
        let copy = self.model.exprs.len() - 1;
        if let Ok(gap) = self
            .model
            .gaps
            .binary_search_by_key(&original, |gap| gap.expr)
        {
            let kind = self.model.gaps[gap].kind.clone();
            self.model.gaps.push(Gap { expr: copy, kind });
        }
        copy
    }

    /// Adds an expression that stands nowhere in the grammar's text, and so has an empty span.
    fn add(&mut self, kind: Kind) -> ExprId {
        self.model.exprs.push(Expr {
            kind,
            span: Span::at(self.model.rules[self.rule].name_span.start),
            rule: self.rule,
            token: None,
            is_lazy: false,
            capture: None,
            field: None,
            variant: None,
        });
        self.model.exprs.len() - 1
    }
}
