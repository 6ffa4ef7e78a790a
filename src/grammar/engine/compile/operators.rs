//! Compiles a rule with precedence levels as a flat row of operators and atoms.
//!
//! The row needs no recursion and does not depend on how the operators group, so it is parsed in linear time.
//! It reports each operator and atom, and `engine/rows.rs` nests those afterwards. An operand within an
//! operator is a call of another row, which has only the operators that the operand may hold.

use rustc_hash::FxHashMap;

use super::tokens::token_set;
use super::{Choices, Compiler, Mode};
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::program::{Edge, Event, Role, RowGap, RowItem, Step};
use crate::grammar::model::{
    ExprId, Fixity, Form, Kind, Level, Model, Piece, Reach, Restriction, RuleId,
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
    /// taken cannot follow, or the text would have two derivations.
    after_tail: Option<Level>,
    /// Set from an infix operator that may be empty to the end of the next atom, if that may be empty too.
    /// Something must be read in between, or the row could go round forever.
    is_in_iteration: bool,
}

impl Gap {
    /// The literals of the operators that `forbidden` rules out.
    fn barred(self, model: &Model, rule: RuleId, levels: &[usize]) -> Vec<ExprId> {
        let is_barred = |form: &&Form| {
            let place = levels
                .iter()
                .position(|&level| level == form.level.precedence);
            self.follows_operand
                && form.is_binary()
                && place.is_some_and(|place| self.forbidden >> place & 1 == 1)
        };
        let literals = |form: &Form| match &form.only {
            Some(only) => only.allowed.clone(),
            None => model.leading(form.inner.first().copied()).collect(),
        };
        model.rules[rule]
            .forms
            .iter()
            .filter(is_barred)
            .flat_map(literals)
            .collect()
    }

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
        // The recogniser lets an empty iteration pass, so one must not open a way that the tree cannot take.
        Some(Self {
            follows_operand: !form.fixity.has_right_operand(),
            forbidden: if could_loop {
                forbidden | self.forbidden
            } else {
                forbidden
            },
            bound: if could_loop { self.bound } else { bound },
            after_tail: None,
            is_in_iteration: match form.fixity {
                Fixity::Infix => could_loop,
                Fixity::Prefix => self.is_in_iteration,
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

/// One of the things in a row's item, in the order of the text.
#[derive(Clone, Copy)]
enum Segment {
    Mark(Event),
    Part(ExprId, Mode),
    Operand,
}

/// The events of segments that lie outside an operand, and so read nothing.
fn marks(segments: impl Iterator<Item = Segment>) -> Vec<Event> {
    let mark = |segment| match segment {
        Segment::Mark(event) => Some(event),
        _ => None,
    };
    segments.filter_map(mark).collect()
}

impl Compiler<'_> {
    pub(super) fn row(&mut self, rule: RuleId, bound: Bound, mode: Mode, exit: NodeId) -> NodeId {
        let (owner, body) = (&self.model.rules[rule], self.model.body(rule));
        let levels = owner.non_associative_levels();
        // If an operator can be both infix and postfix, prefer infix.
        let mut forms: Vec<(usize, &Form)> = owner.forms.iter().enumerate().collect();
        forms.sort_by_cached_key(|(_, form)| form.fixity == Fixity::Postfix && !form.has_tail());

        let start = Gap {
            bound,
            ..Gap::default()
        };
        let mark = |event| {
            if mode.shown {
                Step::Mark(event)
            } else {
                Step::Pass
            }
        };
        let first = self.node(mode);
        let mut forks = FxHashMap::from_iter([(start, first)]);
        let mut pending = vec![start];
        let mut items = FxHashMap::default();
        while let Some(gap) = pending.pop() {
            self.program.row_gaps.insert(
                forks[&gap],
                RowGap {
                    rule,
                    awaits_operand: !gap.follows_operand,
                    barred: gap.barred(self.model, rule, &levels),
                },
            );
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
                let ends_iteration = gap.is_in_iteration && form.fixity == Fixity::Atom;
                let item = *items
                    .entry((index, after, ends_iteration))
                    .or_insert_with(|| {
                        let [next, next_after_tail] =
                            [next, next_after_tail].map(|next| match ends_iteration {
                                true => self.step(Step::EndIteration, mode, next),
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
                // The item reports its own choice. The fork needs one only to be found ambiguous.
                match self.detail.choices {
                    Choices::TakenAndPossible => {
                        self.branch(forks[&gap], body, form.branch, mode, item)
                    }
                    _ => self.edge(forks[&gap], Step::Pass, item),
                }
            }
            if gap.follows_operand {
                self.edge(forks[&gap], mark(Event::RowEnd), exit);
            }
        }
        self.step(mark(Event::RowStart), mode, first)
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

    /// One operator or atom, without the operands at its ends.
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
        let mut segments = self.segments(rule, form, mode);
        let is_operand = |segment: &Segment| matches!(segment, Segment::Operand);
        let right = segments
            .iter()
            .rposition(is_operand)
            .filter(|_| form.right.is_some());
        let after_right_operand = marks(segments.drain(right.unwrap_or(segments.len())..));
        let left = segments.iter().position(is_operand);
        let mut before_left_operand = marks(segments.drain(..left.map_or(0, |left| left + 1)));
        // This one must be a step, since it also keeps the operator from being suggested.
        let is_warning = |event: &mut Event| matches!(event, Event::WrongForm { .. });
        segments.splice(
            0..0,
            before_left_operand
                .extract_if(.., is_warning)
                .map(Segment::Mark),
        );
        if mode.shown {
            segments.insert(
                0,
                Segment::Mark(Event::RowItem(self.row_items.len() as u32)),
            );
            self.row_items.push(RowItem {
                fixity: form.fixity,
                level: form.level,
                before_left_operand,
                after_right_operand,
            });
        }
        let steps = |compiler: &mut Self, next| {
            segments
                .into_iter()
                .rev()
                .fold(next, |next, segment| match (segment, &form.only) {
                    (Segment::Mark(event), _) => compiler.step(Step::Mark(event), mode, next),
                    (Segment::Part(part, mode), Some(only)) if only.part == part => {
                        compiler.restricted(part, only, mode, next)
                    }
                    (Segment::Part(part, mode), _) => compiler.expr(part, mode, next),
                    (Segment::Operand, _) => unreachable!("the operands are at the ends"),
                })
        };
        let could_loop = could_loop(model, rule, form);
        if could_loop && form.fixity == Fixity::Infix {
            let first = steps(self, next);
            return self.step(Step::BeginIteration, mode, first);
        }
        self.non_empty(could_loop, mode, next, steps)
    }

    /// The whole alternative of a form, with the events that it would have in a rule without levels.
    fn segments(&self, rule: RuleId, form: &Form, mode: Mode) -> Vec<Segment> {
        let model = self.model;
        let has_nodes = mode.shown && self.detail.measured.is_none();
        let has_choices = mode.shown && self.detail.choices != Choices::None;
        let choose = |expr: ExprId, branch: usize| {
            has_choices.then_some(Event::Choose {
                expr: expr as u32,
                branch: branch as u32,
            })
        };
        let variant = |expr| {
            Some(model.variant_number(expr))
                .filter(|&number| has_nodes && number > 0)
                .map(Event::Variant)
        };
        let open = |expr| {
            has_nodes
                .then(|| model.site_of(expr))
                .flatten()
                .map(Event::Open)
        };
        let close = |expr| open(expr).map(|_| Event::Close);

        let mut segments = Vec::from_iter(choose(model.body(rule), form.branch).map(Segment::Mark));
        // Nothing is reported from within a measured expression.
        let mut measured = None;
        for piece in form.pieces() {
            if let Piece::Enter { expr, .. } = piece {
                segments.extend(self.wrong_form(expr).map(Segment::Mark));
            }
            let events = match piece {
                Piece::Part(part) => {
                    segments.push(Segment::Part(
                        part,
                        Mode {
                            shown: mode.shown && measured.is_none(),
                            ..mode
                        },
                    ));
                    continue;
                }
                Piece::Leave(expr) if measured == Some(expr) => {
                    measured = None;
                    [Some(Event::Measured), None, None]
                }
                _ if measured.is_some() => continue,
                Piece::Enter { expr, .. } if mode.shown && self.detail.is_measured(expr) => {
                    measured = Some(expr);
                    continue;
                }
                Piece::Enter { expr, branch } => [
                    variant(expr),
                    open(expr),
                    branch.and_then(|branch| choose(expr, branch)),
                ],
                Piece::Leave(expr) => [close(expr), None, None],
                Piece::Operand(expr) => {
                    segments.extend(
                        [variant(expr), open(expr)]
                            .into_iter()
                            .flatten()
                            .map(Segment::Mark),
                    );
                    segments.push(Segment::Operand);
                    [close(expr), None, None]
                }
            };
            segments.extend(events.into_iter().flatten().map(Segment::Mark));
        }
        segments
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
