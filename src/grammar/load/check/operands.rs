//! Finds the operands of an alternative, in a rule with levels: at its ends, in an optional tail, and
//! before a word that is an operator too.

use std::cell::Cell;

use super::operators::{DEEPEST_OPERATOR, MAX_PARTS_SEARCHED, first_strings, plain_form};
use crate::grammar::model::{ExprId, Fixity, Form, Kind, Model, Piece, Reach, RuleId};

/// Where a part stands in its alternative. That decides which other rules are looked into.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// It is the whole alternative, as `Call` is in `Expr ::= Call | NAME`.
    Alone,
    /// It is all that follows the left operand, as `Suffix` is in `Expr Suffix`.
    AfterOperand,
    AmongOthers,
}

#[derive(Clone, Copy)]
enum End {
    Left,
    Right,
    /// The right end, also where optional parts come after it.
    Tail,
}

pub(super) struct Operands<'a> {
    model: &'a Model,
    rule: RuleId,
    searched: Cell<usize>,
}

impl<'a> Operands<'a> {
    pub fn of(model: &'a Model, rule: RuleId) -> Self {
        Self {
            model,
            rule,
            searched: Cell::new(0),
        }
    }

    /// The forms of an alternative, without their levels. The groups and rules at its ends are opened until
    /// the operands show, and each choice on the way makes a form of its own.
    pub fn forms(&self, branch: usize, alternative: ExprId) -> Vec<Form> {
        let mut forms = Vec::new();
        let mut pending = vec![vec![Piece::Part(alternative)]];
        while let Some(pieces) = pending.pop() {
            let Some((index, expr)) = self.part_to_open(&pieces) else {
                forms.push(self.form(branch, alternative, pieces));
                continue;
            };
            for (branch, parts) in self.ways_into(expr).into_iter().rev() {
                let inside = parts.into_iter().map(Piece::Part);
                let opened = std::iter::once(Piece::Enter { expr, branch })
                    .chain(inside)
                    .chain([Piece::Leave(expr)]);
                let mut pieces = pieces.clone();
                pieces.splice(index..=index, opened);
                self.spend(pieces.len() / 8 + 1);
                pending.push(pieces);
            }
        }
        forms
    }

    /// Notes the operands that may end a form although it has no right operand.
    pub fn with_tail(&self, mut form: Form) -> Form {
        if form.right.is_none() {
            let parts = form.inner.clone();
            self.add_tail(&parts, &mut form, true);
        }
        if form.inner_operands.is_empty() {
            form.inlined.clear();
        }
        form
    }

    /// Each operand that a single word parts from the next operand, with that word: `b` and `and` in
    /// `a between b and c`.
    pub fn before_words(&self, form: &Form) -> Vec<(ExprId, ExprId)> {
        let model = self.model;
        let outermost: Vec<ExprId> = form.inner.iter().copied().chain(form.right).collect();
        let nested =
            (form.inner.iter().flat_map(|&part| model.within(part))).filter_map(|expr| match model
                .kind(expr)
            {
                Kind::Sequence(parts) => Some(&parts[..]),
                _ => None,
            });
        let mut found = Vec::new();
        for parts in nested.chain([&outermost[..]]) {
            let mut parts = parts.to_vec();
            parts.retain(|&part| !model.facts.blank[part]);
            for three in parts.windows(3) {
                if self.is_operand(three[0])
                    && self.is_operand(three[2])
                    && let Some(&[word]) = first_strings(model, three[1]).as_deref()
                {
                    found.push((three[0], word));
                }
            }
        }
        found
    }

    fn is_operand(&self, expr: ExprId) -> bool {
        matches!(*self.model.kind(expr), Kind::Rule(used) if used == self.rule)
    }

    /// Whether the search may go on.
    fn spend(&self, parts: usize) -> bool {
        self.searched.set(self.searched.get() + parts);
        self.searched.get() <= MAX_PARTS_SEARCHED
    }

    /// The first or the last part, with its index, if it hides an operand or an operator.
    fn part_to_open(&self, pieces: &[Piece]) -> Option<(usize, ExprId)> {
        let parts: Vec<(usize, ExprId)> = (pieces.iter().enumerate())
            .filter_map(|(index, piece)| Some((index, piece.part()?)))
            .collect();
        let (&first, &last) = parts.first().zip(parts.last())?;
        let hides =
            |expr, end, place| !self.is_operand(expr) && self.has_operand(expr, end, place, 0);
        let enters = pieces
            .iter()
            .filter(|piece| matches!(piece, Piece::Enter { .. }));
        if enters.count() > 2 * DEEPEST_OPERATOR {
            return None;
        }
        if parts.len() == 1 {
            let opens = [End::Left, End::Tail].map(|end| hides(first.1, end, Place::Alone));
            return opens.contains(&true).then_some(first);
        }
        if hides(first.1, End::Left, Place::AmongOthers) {
            return Some(first);
        }
        let is_suffix = parts.len() == 2
            && self.is_operand(first.1)
            && self.body_behind(last.1, Place::AfterOperand).is_some();
        (is_suffix || hides(last.1, End::Right, Place::AmongOthers)).then_some(last)
    }

    /// The parts within an expression, for each of its branches.
    fn ways_into(&self, expr: ExprId) -> Vec<(Option<usize>, Vec<ExprId>)> {
        match *self.model.kind(expr) {
            Kind::Rule(rule) => vec![(None, vec![self.model.body(rule)])],
            Kind::Choice(ref parts) => (parts.iter().enumerate())
                .map(|(branch, &part)| (Some(branch), vec![part]))
                .collect(),
            Kind::Repeat { item, .. } => vec![(Some(0), vec![item]), (Some(1), Vec::new())],
            ref other => vec![(None, other.parts().to_vec())],
        }
    }

    /// Whether an operand can stand at that end of the expression.
    fn has_operand(&self, expr: ExprId, end: End, place: Place, depth: usize) -> bool {
        if depth > DEEPEST_OPERATOR || !self.spend(1) {
            return false;
        }
        let within = |part: ExprId, place| self.has_operand(part, end, place, depth + 1);
        match (self.model.kind(expr), end) {
            _ if self.is_operand(expr) => true,
            (&Kind::Rule(other), _) => self.body_behind(expr, place).is_some_and(|body| {
                let is_alias = matches!(self.model.kind(body), Kind::Rule(_));
                match (place, end) {
                    (Place::Alone, _) => within(body, place) && !self.is_an_expression(other),
                    // In `Target '=' Expr`, an operator within `Target` is not that of the alternative.
                    (_, End::Left) => is_alias && within(body, place),
                    _ => within(body, place),
                }
            }),
            (Kind::Choice(parts), _) => parts.iter().any(|&part| within(part, place)),
            (Kind::Sequence(parts), _) if parts.len() == 1 => within(parts[0], place),
            (Kind::Sequence(parts), _) => {
                let at_end = match end {
                    End::Left => &parts[..parts.len().min(1)],
                    End::Right => &parts[parts.len().saturating_sub(1)..],
                    End::Tail => self.last_parts(parts),
                };
                at_end.iter().any(|&part| within(part, Place::AmongOthers))
            }
            (&Kind::Repeat { item, min, max }, End::Left) => {
                (min, max) == (0, Some(1))
                    && place != Place::Alone
                    && within(item, Place::AmongOthers)
            }
            (&Kind::Repeat { item, .. }, End::Tail) => place != Place::Alone && within(item, place),
            _ => false,
        }
    }

    /// Whether another rule is an operand of its own alternatives, and so has its own say in how they bind.
    fn is_an_expression(&self, other: RuleId) -> bool {
        let mut pending = vec![(self.model.body(other), Place::Alone)];
        while let Some((expr, place)) = pending.pop() {
            match *self.model.kind(expr) {
                _ if !self.spend(1) => return true,
                Kind::Rule(used) if used == other => return true,
                Kind::Rule(_) if place == Place::Alone => {
                    pending.extend(self.body_behind(expr, place).map(|body| (body, place)))
                }
                Kind::Choice(ref parts) => pending.extend(parts.iter().map(|&part| (part, place))),
                Kind::Sequence(ref parts) => {
                    let ends = parts.first().into_iter().chain(parts.last());
                    pending.extend(ends.map(|&part| (part, Place::AmongOthers)))
                }
                _ => {}
            }
        }
        false
    }

    /// The body of the rule that `expr` uses, if that may count as a part of the alternative. A choice
    /// among other parts, like `Statement` in `'do' Statement`, is a construct of its own.
    fn body_behind(&self, expr: ExprId, place: Place) -> Option<ExprId> {
        let model = self.model;
        let Kind::Rule(other) = *model.kind(expr) else {
            return None;
        };
        let body = model.body(other);
        let components = &model.facts.recursion.of;
        let is_related = other != self.rule
            && components[other] == components[self.rule]
            && model.rules[other].lexical == model.rules[self.rule].lexical;
        let fits = || match place {
            Place::Alone => true,
            Place::AfterOperand => {
                first_strings(model, body).is_some() && !self.is_an_expression(other)
            }
            Place::AmongOthers => !matches!(model.kind(body), Kind::Choice(_)),
        };
        (is_related && fits()).then_some(body)
    }

    /// The parts with which a match of a sequence can end.
    fn last_parts<'p>(&self, parts: &'p [ExprId]) -> &'p [ExprId] {
        let last_needed = parts
            .iter()
            .rposition(|&part| !self.model.facts.nullable[part]);
        &parts[last_needed.unwrap_or(0)..]
    }

    fn add_tail(&self, parts: &[ExprId], form: &mut Form, may_inline: bool) {
        let model = self.model;
        for &part in self.last_parts(parts) {
            match *model.kind(part) {
                _ if self.is_operand(part) => form.inner_operands.push((part, Reach::Level)),
                Kind::Rule(other) if may_inline && model.exprs[part].token.is_none() => {
                    let is_optional = model.facts.nullable[part] && !model.rules[other].lexical;
                    let body = model.body(other);
                    if is_optional || self.body_behind(part, Place::AmongOthers).is_some() {
                        form.inlined.push(part);
                        self.add_tail(&[body], form, false);
                    }
                }
                Kind::Sequence(ref parts) => self.add_tail(parts, form, may_inline),
                Kind::Choice(_) | Kind::Repeat { .. } => {
                    for &inner in model.kind(part).parts() {
                        self.add_tail(&[inner], form, may_inline);
                    }
                }
                _ => {}
            }
        }
    }

    fn form(&self, branch: usize, alternative: ExprId, mut pieces: Vec<Piece>) -> Form {
        let model = self.model;
        let plain = plain_form(model, self.rule, branch, alternative);
        let makes_node = |expr: ExprId| {
            model.exprs[expr].field.is_some() || matches!(model.kind(expr), Kind::Rule(_))
        };
        let is_plain = |piece: &Piece| match *piece {
            Piece::Enter { expr, branch } => {
                expr == alternative && branch.is_none() && !makes_node(expr)
            }
            _ => true,
        };
        if pieces.iter().all(is_plain) {
            return plain;
        }
        let places: Vec<usize> = (0..pieces.len())
            .filter(|&index| pieces[index].part().is_some())
            .collect();
        // An option that is left out can leave an empty node, which a left operand could not come after.
        let starts_empty = (pieces.iter().take_while(|piece| piece.part().is_none()))
            .any(|piece| matches!(*piece, Piece::Leave(expr) if makes_node(expr)));
        let mut take_operand = |place: Option<&usize>| {
            let place = *place.filter(|_| places.len() > 1)?;
            let operand = pieces[place].part().filter(|&part| self.is_operand(part))?;
            pieces[place] = Piece::Operand(operand);
            Some(operand)
        };
        let left = take_operand(places.first().filter(|_| !starts_empty));
        let right = take_operand(places.last());
        Form {
            fixity: Fixity::new(left.is_some(), right.is_some()),
            level: Fixity::new(left.is_some(), right.is_some()).usual_level(),
            left,
            right,
            inner: pieces.iter().filter_map(Piece::part).collect(),
            route: Some(pieces),
            ..plain
        }
    }
}
