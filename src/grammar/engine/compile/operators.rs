//! Compiles a rule with precedence levels as a flat row of operators and atoms.
//!
//! The row needs no recursion and does not depend on how the operators group, so it is parsed in linear time.
//! Each operator and atom becomes a tree node, and `tree/rows.rs` nests those afterwards. An operand within an
//! operator is a call of another row, which has only the operators that the operand may hold.

use rustc_hash::FxHashMap;

use super::tokens::token_set;
use super::{Compiler, Mode};
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::program::{Edge, Event, Role, Step};
use crate::grammar::model::{
    ExprId, Fixity, Form, Kind, Level, Model, Piece, Reach, Restriction, RuleId, Site,
};

/// The operators that a row leaves to what is around it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    #[default]
    None,
    /// Those that a right operand on this level ends before.
    Level(Level),
    /// The one with this [`Form::word`].
    Word(usize),
}

impl Bound {
    fn excludes(self, form: &Form) -> bool {
        match self {
            Self::None => false,
            Self::Level(level) => form.left.is_some() && level.ends_before(form.level),
            Self::Word(word) => form.word == Some(word),
        }
    }
}

/// The state between two items of a row.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Gap {
    follows_operand: bool,
    /// A bit for each non-associative level of the rule. An operator of that level sets the bit, and a looser
    /// operator clears it. While it is set, another operator of the level is an error, as in `a < b < c`.
    forbidden: u8,
    bound: Bound,
    /// Set after an item that ended with an operand on this level. An operator that this operand could have
    /// taken cannot follow, or the text would have two readings.
    after_tail: Option<Level>,
    /// Set from an infix operator that may be empty to the end of the next atom, if that may be empty too.
    /// Something must be read in between, or the row could go round forever.
    is_in_round: bool,
}

impl Gap {
    /// The state after `form`, or `None` if the form is not allowed here. `levels` are the non-associative
    /// precedences.
    fn after(self, form: &Form, levels: &[usize], could_loop: bool) -> Option<Self> {
        if form.fixity.has_left_operand() != self.follows_operand
            || self.bound.excludes(form)
            || (self.after_tail).is_some_and(|tail| !tail.ends_before(form.level))
        {
            return None;
        }
        let mut forbidden = self.forbidden;
        for (bit, &level) in (0..).map(|place| 1 << place).zip(levels) {
            match (form.fixity, form.level.precedence.cmp(&level)) {
                (Fixity::Atom, _) => {}
                (_, std::cmp::Ordering::Equal) if form.is_binary() => {
                    if forbidden & bit != 0 {
                        return None;
                    }
                    forbidden |= bit
                }
                (Fixity::Postfix, std::cmp::Ordering::Equal) | (_, std::cmp::Ordering::Less) => {
                    forbidden &= !bit
                }
                _ => {}
            }
        }
        // The operand of a looser prefix operator goes on past the bound, and takes the row with it.
        let bound = match self.bound {
            Bound::Level(level)
                if form.fixity == Fixity::Prefix && level.ends_before(form.level) =>
            {
                Bound::Level(form.level)
            }
            bound => bound,
        };
        // The recogniser lets an empty round pass, so one must not open a way that the tree cannot take.
        Some(Self {
            follows_operand: !form.fixity.has_right_operand(),
            forbidden: if could_loop {
                forbidden | self.forbidden
            } else {
                forbidden
            },
            bound: if could_loop { self.bound } else { bound },
            after_tail: None,
            is_in_round: match form.fixity {
                Fixity::Infix => could_loop,
                Fixity::Prefix => self.is_in_round,
                Fixity::Atom | Fixity::Postfix => false,
            },
        })
    }
}

/// Whether an operator could be repeated without reading anything, as in `E E` if `E` may be empty.
fn could_loop(model: &Model, rule: RuleId, form: &Form) -> bool {
    form.inner.iter().all(|&part| model.facts.nullable[part])
        && match form.fixity {
            Fixity::Atom => false,
            Fixity::Infix => model.facts.nullable[model.body(rule)],
            Fixity::Prefix | Fixity::Postfix => true,
        }
}

/// The form that is being compiled, as far as the uses of rules within it must know.
#[derive(Default)]
pub(super) struct OpenForm {
    bounds: FxHashMap<ExprId, Bound>,
    inlined: Vec<ExprId>,
    /// The edges that call an operand with a level, as indices.
    calls: Vec<usize>,
}

impl Compiler<'_> {
    pub(super) fn row(&mut self, rule: RuleId, bound: Bound, mode: Mode, exit: NodeId) -> NodeId {
        let (owner, body) = (&self.model.rules[rule], self.model.body(rule));
        let levels = owner.non_associative_levels();
        // If an operator can be both infix and postfix, prefer infix.
        let mut forms: Vec<(usize, &Form)> = owner.forms.iter().enumerate().collect();
        forms.sort_by_key(|(_, form)| form.fixity == Fixity::Postfix && !form.has_tail());

        let start = Gap {
            bound,
            ..Gap::default()
        };
        let first = self.node(mode);
        let mut forks = FxHashMap::from_iter([(start, first)]);
        let mut pending = vec![start];
        let mut items = FxHashMap::default();
        while let Some(gap) = pending.pop() {
            for &(index, form) in &forms {
                let Some(after) = gap.after(form, &levels, could_loop(self.model, rule, form))
                else {
                    continue;
                };
                let after_tail = form.has_tail().then_some(form.level);
                let [next, next_after_tail] = [
                    after,
                    Gap {
                        after_tail,
                        ..after
                    },
                ]
                .map(|gap| {
                    *forks.entry(gap).or_insert_with(|| {
                        pending.push(gap);
                        self.node(mode)
                    })
                });
                let ends_round = gap.is_in_round && form.fixity == Fixity::Atom;
                let item = *items.entry((index, after, ends_round)).or_insert_with(|| {
                    let [next, next_after_tail] =
                        [next, next_after_tail].map(|next| match ends_round {
                            true => self.step(Step::EndRound, mode, next),
                            false => next,
                        });
                    let first_edge = self.edges.len();
                    let item = self.item(rule, index, mode, next);
                    let calls = std::mem::take(&mut self.form).calls;
                    if form.has_tail() {
                        self.divert(first_edge, &calls, [next, next_after_tail], mode);
                    }
                    item
                });
                self.branch(forks[&gap], body, form.branch, mode, item);
            }
            if gap.follows_operand {
                self.edge(forks[&gap], Step::Pass, exit);
            }
        }
        first
    }

    /// Makes the item whose edges start at `first_edge` go on at `other` in place of `next`, where it reads
    /// nothing after one of the `calls`. The steps on those ways are copied.
    fn divert(
        &mut self,
        first_edge: usize,
        calls: &[usize],
        [next, other]: [NodeId; 2],
        mode: Mode,
    ) {
        let mut silent: FxHashMap<NodeId, Vec<Edge>> = FxHashMap::default();
        for edge in &self.edges[first_edge..] {
            if !matches!(edge.step, Step::Read { .. } | Step::Call(_)) {
                silent.entry(edge.from).or_default().push(*edge);
            }
        }
        let mut copies = FxHashMap::from_iter([(next, other)]);
        let mut pending = calls.to_vec();
        while let Some(index) = pending.pop() {
            let target = self.edges[index].to;
            if let Some(edges) = silent.remove(&target) {
                let from = self.node(mode);
                copies.insert(target, from);
                pending.extend(self.edges.len()..self.edges.len() + edges.len());
                self.edges
                    .extend(edges.into_iter().map(|edge| Edge { from, ..edge }));
            }
            self.edges[index].to = copies.get(&target).copied().unwrap_or(target);
        }
    }

    /// Compiles the use `expr` of a rule, which may be a special part of the open form.
    pub(super) fn use_of(
        &mut self,
        expr: ExprId,
        rule: RuleId,
        mode: Mode,
        next: NodeId,
    ) -> NodeId {
        let body = self.model.body(rule);
        if let Some(&bound) = self.form.bounds.get(&expr) {
            let unit = self.bounded_unit(Role::Rule(rule), body, bound, mode);
            if let Bound::Level(_) = bound {
                self.form.calls.push(self.edges.len());
            }
            return self.step(Step::Call(unit), mode, next);
        }
        if !self.form.inlined.contains(&expr) || !self.model.rules[rule].forms.is_empty() {
            return self.call(rule, mode, next);
        }
        let inlined = std::mem::take(&mut self.form.inlined);
        let first = self.expr(body, mode, next);
        self.form.inlined = inlined;
        first
    }

    /// One operator or atom, in a node of its own.
    fn item(&mut self, rule: RuleId, index: usize, mode: Mode, next: NodeId) -> NodeId {
        let (model, form) = (self.model, &self.model.rules[rule].forms[index]);
        let bound_of = |&(operand, reach): &(ExprId, Reach)| match reach {
            Reach::Level => (operand, Bound::Level(form.level)),
            Reach::Before(word) => (operand, Bound::Word(word)),
        };
        self.form = OpenForm {
            bounds: form.inner_operands.iter().map(bound_of).collect(),
            inlined: form.inlined.clone(),
            calls: Vec::new(),
        };
        let inner = |compiler: &mut Self, next| {
            if let Some(route) = &form.route {
                let pieces = route.pieces.iter().rev();
                return pieces.fold(next, |next, &piece| compiler.piece(form, piece, mode, next));
            }
            let first = (form.inner.iter().rev()).fold(next, |next, &part| {
                compiler.piece(form, Piece::Part(part), mode, next)
            });
            // An atom's `inner` is its whole alternative, so `expr` has emitted the variant already.
            if form.fixity == Fixity::Atom {
                first
            } else {
                compiler.with_variant(form.alternative, mode, first)
            }
        };
        let marked = |compiler: &mut Self, next| match mode.shown {
            true => compiler.marked(model.site_id(Site::Form { rule, index }), mode, next, inner),
            false => inner(compiler, next),
        };
        let could_loop = could_loop(model, rule, form);
        if could_loop && form.fixity == Fixity::Infix {
            let first = marked(self, next);
            return self.step(Step::BeginRound, mode, first);
        }
        self.non_empty(could_loop, mode, next, marked)
    }

    fn piece(&mut self, form: &Form, piece: Piece, mode: Mode, mut next: NodeId) -> NodeId {
        let model = self.model;
        let site_of = |expr| model.site_of(expr).filter(|_| mode.shown);
        match piece {
            Piece::Part(part) => match &form.only {
                Some(only) if only.part == part => self.restricted(part, only, mode, next),
                _ => self.expr(part, mode, next),
            },
            Piece::Operand(operand) => self.with_variant(operand, mode, next),
            Piece::Enter { expr, branch } => {
                if let Some(branch) = branch {
                    let fork = self.node(mode);
                    self.branch(fork, expr, branch, mode, next);
                    next = fork;
                }
                if let Some(site) = site_of(expr) {
                    next = self.step(Step::Mark(Event::Open(site)), mode, next);
                }
                self.with_variant(expr, mode, next)
            }
            Piece::Leave(expr) if site_of(expr).is_some() => {
                self.step(Step::Mark(Event::Close), mode, next)
            }
            Piece::Leave(_) => next,
        }
    }

    /// Compiles the expression so that its operator can only be one of `only.allowed`. Rules that lead to the
    /// operators are inlined, since their own units would match every operator.
    fn restricted(&mut self, expr: ExprId, only: &Restriction, mode: Mode, next: NodeId) -> NodeId {
        let model = self.model;
        self.with_node(expr, mode, next, |compiler, mode, next| {
            match *model.kind(expr) {
                Kind::Literal(_) if only.allowed.contains(&expr) => compiler.bare(expr, mode, next),
                Kind::Rule(_) if mode.tokens && model.exprs[expr].token.is_some() => {
                    let own = only
                        .allowed
                        .iter()
                        .filter(|&&literal| compiler.leads_to(expr, &[literal]));
                    compiler.read(
                        token_set(own.filter_map(|&literal| model.exprs[literal].token)),
                        expr,
                        false,
                        mode,
                        next,
                    )
                }
                Kind::Rule(rule) => compiler.restricted(model.body(rule), only, mode, next),
                Kind::Choice(ref alternatives) => {
                    let fork = compiler.node(mode);
                    for (index, &alternative) in alternatives.iter().enumerate() {
                        if compiler.leads_to(alternative, &only.allowed) {
                            let first = compiler.restricted(alternative, only, mode, next);
                            compiler.branch(fork, expr, index, mode, first);
                        }
                    }
                    fork
                }
                Kind::Sequence(ref parts) => {
                    let holder = parts
                        .iter()
                        .find(|&&part| compiler.leads_to(part, &only.operators));
                    parts
                        .iter()
                        .rev()
                        .fold(next, |next, part| match Some(part) == holder {
                            true => compiler.restricted(*part, only, mode, next),
                            false => compiler.expr(*part, mode, next),
                        })
                }
                _ => compiler.node(mode),
            }
        })
    }

    /// Whether one of the literals lies within the expression, or within a rule that it uses.
    fn leads_to(&self, expr: ExprId, literals: &[ExprId]) -> bool {
        let model = self.model;
        let (mut pending, mut seen) = (vec![expr], rustc_hash::FxHashSet::default());
        while let Some(next) = pending.pop() {
            match *model.kind(next) {
                _ if literals.contains(&next) => return true,
                Kind::Rule(rule) if !model.facts.recursion.cyclic[rule] && seen.insert(rule) => {
                    pending.push(model.body(rule))
                }
                ref other => pending.extend(other.parts()),
            }
        }
        false
    }
}
