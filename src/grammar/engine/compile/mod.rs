//! From the model to a program.
//!
//! A program is built from back to front. Each function takes `next`, the node to continue at after its part
//! has matched, and returns the node at which its part starts.

mod detail;
mod operators;
mod product;

mod tokens;

pub(crate) use detail::{Choices, Detail};

pub(super) use detail::Visibility;
use operators::{Bound, OpenForm};
use rustc_hash::FxHashMap;

use super::ids::{LookaheadId, NodeId, TerminalId, UnitId};
use super::program::{
    Capturing, Edge, Event, Order, PROSE_CHARACTER, PROSE_TOKEN, Program, Role, RowItem, Step,
    Terminal, Test, Unit,
};
use crate::grammar::model::{
    Capture, CharSet, ExprId, Kind, Lexer, Literal, Model, RuleId, SiteId, Size,
};

/// How an expression is compiled. A rule has a unit for each mode that it is used in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Mode {
    /// Whether the tree shows what it matches.
    shown: bool,
    /// Whether it reads tokens, or else characters.
    tokens: bool,
    /// Whether it is on the right side of a difference.
    vetoing: bool,
    /// Whether the bodies of rules are inlined instead of called.
    inline: bool,
}

const CHARACTERS: Mode = Mode {
    shown: false,
    tokens: false,
    vetoing: false,
    inline: false,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct UnitKey {
    body: ExprId,
    mode: Mode,
    /// Keeps a rule's unit apart from that of a difference's side, since one expression can be the body of both.
    is_rule: bool,
    bound: Bound,
}

/// What a lookahead tests for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sought {
    Expr { expr: ExprId, tokens: bool },
    AnyToken,
}

struct Compiler<'a> {
    model: &'a Model,
    detail: &'a Detail,
    program: Program,
    edges: Vec<Edge>,
    terminals: FxHashMap<Terminal, TerminalId>,
    units: FxHashMap<UnitKey, UnitId>,
    /// The units that are called, and have no edges yet.
    unfinished: Vec<(UnitId, UnitKey)>,
    /// Indexed by `LookaheadId`.
    sought: Vec<Sought>,
    lookaheads: FxHashMap<Sought, LookaheadId>,
    /// These three are computed on first use: the size of each expression with all rules inlined, the
    /// keywords that a reserved token must not tie with, and [`Model::matches_at_end`].
    inlined: Vec<Size>,
    keywords: Option<CharSet>,
    matches_at_end: Vec<bool>,
    /// The remaining budget for compiling differences into product automata.
    product_work: usize,
    form: OpenForm,
    row_items: Vec<RowItem>,
}

pub(super) fn parser(model: &Model, start: RuleId, detail: &Detail) -> Program {
    let mut compiler = Compiler::new(model, detail, 1);
    let mode = Mode {
        shown: true,
        tokens: model.reads_tokens(start),
        ..CHARACTERS
    };
    let start = match detail.measured.is_some() && detail.leaves[start] {
        true => compiler.measured(mode, NodeId::ACCEPT, |compiler, mode, next| {
            compiler.call(start, mode, next)
        }),
        false => compiler.call(start, mode, NodeId::ACCEPT),
    };
    compiler.finish(vec![start])
}

pub(super) fn part(model: &Model, expr: ExprId, detail: &Detail) -> Program {
    let mut compiler = Compiler::new(model, detail, 1);
    let mode = Mode {
        tokens: model.reads_tokens(model.exprs[expr].rule),
        ..CHARACTERS
    };
    let start = compiler.expr(expr, mode, NodeId::ACCEPT);
    compiler.finish(vec![start])
}

/// Compiles the lexer. Its program has a start node and an accepting node for each token, followed by one
/// more of each for the skip rule.
pub(super) fn lexer(model: &Model, skip: RuleId, detail: &Detail) -> Program {
    let mut compiler = Compiler::new(model, detail, model.tokens.len() + 1);
    let mut starts = Vec::new();
    for (number, &token) in model.tokens.iter().enumerate() {
        starts.push(match *model.kind(token) {
            Kind::Rule(rule) if model.is_layout(rule) => compiler.node(CHARACTERS),
            _ => compiler.expr(token, CHARACTERS, NodeId::new(number)),
        });
    }
    starts.push(compiler.call(skip, CHARACTERS, NodeId::new(model.tokens.len())));
    compiler.finish(starts)
}

/// Compiles a lexer that knows only this rule, as its skip rule.
pub(super) fn lexer_of_rule(model: &Model, rule: RuleId) -> Program {
    let detail = Detail::default();
    let mut compiler = Compiler::new(model, &detail, 1);
    let start = compiler.call(rule, CHARACTERS, NodeId::ACCEPT);
    compiler.finish(vec![start])
}

/// Compiles an ANTLR-style lexer. Its program has a start node and an accepting node for each lexer rule.
pub(super) fn ordered_lexer(model: &Model, lexer: &Lexer, detail: &Detail) -> Program {
    let mut compiler = Compiler::new(model, detail, lexer.rules.len());
    let starts = lexer
        .rules
        .iter()
        .enumerate()
        .map(|(number, rule)| compiler.expr(rule.pattern, CHARACTERS, NodeId::new(number)))
        .collect();
    compiler.finish(starts)
}

/// Returns those of `differences` that provably match nothing. All must be over characters, not tokens.
pub(crate) fn empty_differences(model: &Model, differences: &[ExprId]) -> Vec<ExprId> {
    let detail = Detail::default();
    let mut compiler = Compiler::new(model, &detail, 1);
    let starts = differences
        .iter()
        .map(|&expr| compiler.expr(expr, CHARACTERS, NodeId::ACCEPT))
        .collect();
    let program = compiler.finish(starts);
    let starts = differences.iter().zip(&program.starts);
    starts
        .filter(|&(_, &start)| !program.is_alive(start))
        .map(|(&expr, _)| expr)
        .collect()
}

impl<'a> Compiler<'a> {
    fn new(model: &'a Model, detail: &'a Detail, accepting: usize) -> Self {
        Self {
            model,
            detail,
            program: Program {
                accepting,
                vetoes: vec![false; accepting],
                ..Program::default()
            },
            edges: Vec::new(),
            terminals: FxHashMap::default(),
            units: FxHashMap::default(),
            unfinished: Vec::new(),
            sought: Vec::new(),
            lookaheads: FxHashMap::default(),
            inlined: Vec::new(),
            keywords: None,
            matches_at_end: Vec::new(),
            product_work: 20_000_000,
            form: OpenForm::default(),
            row_items: Vec::new(),
        }
    }

    fn finish(mut self, starts: Vec<NodeId>) -> Program {
        self.finish_units();
        self.program.starts = starts;
        if !self.row_items.is_empty() {
            self.program.row_items = Some(std::mem::take(&mut self.row_items).into());
        }
        if !self.sought.is_empty() {
            let looker = Self {
                sought: self.sought,
                lookaheads: self.lookaheads,
                ..Self::new(self.model, self.detail, 1)
            };
            self.program.lookaheads = Some(Box::new(looker.finish_lookaheads()));
        }
        self.program.linked(&self.edges)
    }

    fn finish_units(&mut self) {
        while let Some((
            unit,
            UnitKey {
                body, mode, bound, ..
            },
        )) = self.unfinished.pop()
        {
            let Unit { entry, exit, role } = self.program.units[unit];
            let first = match role {
                Role::Rule(rule) if !self.model.rules[rule].forms.is_empty() => {
                    self.row(rule, bound, mode, exit)
                }
                _ => self.expr(body, mode, exit),
            };
            self.edge(entry, Step::Pass, first);
        }
    }

    /// Compiles the program of lookaheads, with a start for each. Compiling one may add others that are
    /// nested in it.
    fn finish_lookaheads(mut self) -> Program {
        while let Some(&sought) = self.sought.get(self.program.starts.len()) {
            let (start, single) = match sought {
                Sought::AnyToken => {
                    let any = self.any_token();
                    (
                        self.read(any.clone(), 0, false, CHARACTERS, NodeId::ACCEPT),
                        Some(any),
                    )
                }
                Sought::Expr { expr, tokens } => {
                    let single = if tokens {
                        self.plain_tokens(expr)
                    } else {
                        self.model.facts.set[expr].clone()
                    };
                    (
                        self.expr(
                            expr,
                            Mode {
                                tokens,
                                ..CHARACTERS
                            },
                            NodeId::ACCEPT,
                        ),
                        single,
                    )
                }
            };
            self.program.starts.push(start);
            self.program
                .single_symbols
                .push(single.map(|any_of| Terminal {
                    any_of,
                    none_of: CharSet::default(),
                }));
            self.finish_units();
        }
        self.program.linked(&self.edges)
    }

    fn node(&mut self, mode: Mode) -> NodeId {
        self.program.vetoes.push(mode.vetoing);
        NodeId::new(self.program.nodes() - 1)
    }

    fn edge(&mut self, from: NodeId, step: Step, to: NodeId) {
        self.edges.push(Edge { from, step, to });
    }

    /// A new node with one edge.
    fn step(&mut self, step: Step, mode: Mode, next: NodeId) -> NodeId {
        let node = self.node(mode);
        self.edge(node, step, next);
        node
    }

    fn terminal(&mut self, any_of: CharSet, none_of: CharSet) -> TerminalId {
        *self
            .terminals
            .entry(Terminal { any_of, none_of })
            .or_insert_with_key(|terminal| {
                self.program.terminals.push(terminal.clone());
                TerminalId::new(self.program.terminals.len() - 1)
            })
    }

    fn read(
        &mut self,
        set: CharSet,
        expr: ExprId,
        inside: bool,
        mode: Mode,
        next: NodeId,
    ) -> NodeId {
        let terminal = self.terminal(set, CharSet::default());
        self.step(
            Step::Read {
                terminal,
                expr: expr as u32,
                inside,
            },
            mode,
            next,
        )
    }

    fn test(&mut self, sought: Sought, negated: bool, mode: Mode, next: NodeId) -> NodeId {
        let lookahead = *self.lookaheads.entry(sought).or_insert_with(|| {
            self.sought.push(sought);
            LookaheadId::new(self.sought.len() - 1)
        });
        self.step(Step::Test(Test { lookahead, negated }), mode, next)
    }

    fn unit(&mut self, role: Role, body: ExprId, mode: Mode) -> UnitId {
        self.bounded_unit(role, body, Bound::None, mode)
    }

    fn bounded_unit(&mut self, role: Role, body: ExprId, bound: Bound, mode: Mode) -> UnitId {
        let key = UnitKey {
            bound,
            body,
            mode,
            is_rule: matches!(role, Role::Rule(_)),
        };
        if let Some(&known) = self.units.get(&key) {
            return known;
        }
        let (id, unit) = (
            UnitId::new(self.program.units.len()),
            Unit {
                role,
                entry: self.node(mode),
                exit: self.node(mode),
            },
        );
        self.program.units.push(unit);
        self.units.insert(key, id);
        self.unfinished.push((id, key));
        id
    }

    fn call(&mut self, rule: RuleId, mode: Mode, next: NodeId) -> NodeId {
        if mode.inline {
            return self.expr(self.model.body(rule), mode, next);
        }
        let unit = self.unit(Role::Rule(rule), self.model.body(rule), mode);
        self.step(Step::Call(unit), mode, next)
    }

    /// An edge from `fork` that takes a branch of a choice or a repetition.
    fn branch(&mut self, fork: NodeId, expr: ExprId, branch: usize, mode: Mode, to: NodeId) {
        let is_reported = mode.shown && self.detail.choices != Choices::None;
        let choose = Event::Choose {
            expr: expr as u32,
            branch: branch as u32,
        };
        self.edge(
            fork,
            if is_reported {
                Step::Mark(choose)
            } else {
                Step::Pass
            },
            to,
        );
    }

    fn expr(&mut self, expr: ExprId, mode: Mode, next: NodeId) -> NodeId {
        let first = self.with_node(expr, mode, next, |compiler, mode, next| {
            match compiler.model.exprs[expr].capture.filter(|_| !mode.inline) {
                None => compiler.bare(expr, mode, next),
                Some(Capture::Keep(label)) => {
                    let close = compiler.capturing(Capturing::Close(label), mode, next);
                    let first = compiler.bare(expr, mode, close);
                    compiler.capturing(Capturing::Open(label), mode, first)
                }
                Some(Capture::Recall(label)) => {
                    let any_text = compiler.bare(expr, mode, next);
                    compiler.capturing(Capturing::Recall { label, after: next }, mode, any_text)
                }
            }
        });
        match self
            .wrong_form(expr)
            .filter(|_| !mode.inline && !mode.vetoing)
        {
            Some(event) => self.step(Step::Mark(event), mode, first),
            None => first,
        }
    }

    /// The event before an expression that `@error` names.
    fn wrong_form(&self, expr: ExprId) -> Option<Event> {
        let naming = self
            .model
            .wrong_forms
            .iter()
            .filter(|form| form.exprs.contains(&expr));
        naming
            .map(|form| form.is_certain)
            .max()
            .map(|is_certain| Event::WrongForm { is_certain })
    }

    fn capturing(&mut self, action: Capturing, mode: Mode, next: NodeId) -> NodeId {
        let node = self.step(Step::Pass, mode, next);
        self.program.capturing.insert(node, action);
        node
    }

    /// Wraps what `inner` compiles in the events that open and close the expression's tree node and set its
    /// variant, if it has those.
    fn with_node(
        &mut self,
        expr: ExprId,
        mode: Mode,
        next: NodeId,
        inner: impl FnOnce(&mut Self, Mode, NodeId) -> NodeId,
    ) -> NodeId {
        if mode.shown && self.detail.is_measured(expr) {
            return self.measured(mode, next, inner);
        }
        if !mode.shown || self.detail.measured.is_some() {
            return inner(self, mode, next);
        }
        let is_leaf =
            matches!(*self.model.kind(expr), Kind::Rule(rule) if self.detail.leaves[rule]);
        let first = match self.model.site_of(expr) {
            _ if self.visibility(expr) == Visibility::Hidden => inner(
                self,
                Mode {
                    shown: false,
                    ..mode
                },
                next,
            ),
            Some(site) => self.marked(site, mode, next, |compiler, next| {
                inner(
                    compiler,
                    Mode {
                        shown: !is_leaf,
                        ..mode
                    },
                    next,
                )
            }),
            None => inner(self, mode, next),
        };
        self.with_variant(expr, mode, first)
    }

    fn measured(
        &mut self,
        mode: Mode,
        next: NodeId,
        inner: impl FnOnce(&mut Self, Mode, NodeId) -> NodeId,
    ) -> NodeId {
        let end = self.step(Step::Mark(Event::Measured), mode, next);
        inner(
            self,
            Mode {
                shown: false,
                ..mode
            },
            end,
        )
    }

    fn with_variant(&mut self, expr: ExprId, mode: Mode, next: NodeId) -> NodeId {
        match self.model.variant_number(expr) {
            number @ 1.. if mode.shown => self.step(Step::Mark(Event::Variant(number)), mode, next),
            _ => next,
        }
    }

    fn marked(
        &mut self,
        site: SiteId,
        mode: Mode,
        next: NodeId,
        inner: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        let close = self.step(Step::Mark(Event::Close), mode, next);
        let first = inner(self, close);
        self.step(Step::Mark(Event::Open(site)), mode, first)
    }

    /// The visibility of an expression. Only an unlabelled use of a rule can be hidden.
    fn visibility(&self, expr: ExprId) -> Visibility {
        match *self.model.kind(expr) {
            Kind::Rule(rule) if self.model.exprs[expr].field.is_none() => {
                self.detail.visibility(rule)
            }
            _ => Visibility::Shown,
        }
    }

    /// Compiles the expression without the events of its own tree node.
    fn bare(&mut self, expr: ExprId, mode: Mode, next: NodeId) -> NodeId {
        let model = self.model;
        if mode.tokens && model.exprs[expr].token.is_some() {
            return self.token(expr, CharSet::default(), mode, next);
        }
        if let Some(set) = model.facts.set[expr]
            .as_ref()
            .filter(|_| !mode.shown && !mode.tokens && !model.facts.has_names[expr])
        {
            return self.read(set.clone(), expr, false, mode, next);
        }
        match *model.kind(expr) {
            Kind::Literal(ref literal) => self.literal(literal, expr, mode, next),
            Kind::Class(ref set) => self.read(set.clone(), expr, false, mode, next),
            Kind::Unknown if model.is_prose(expr) && !mode.inline && !mode.vetoing => {
                let point = if mode.tokens {
                    PROSE_TOKEN
                } else {
                    PROSE_CHARACTER
                };
                self.read(
                    CharSet::from_ranges([point..=point]),
                    expr,
                    false,
                    mode,
                    next,
                )
            }
            Kind::Unknown => self.node(mode),
            Kind::Rule(rule) => self.use_of(expr, rule, mode, next),
            Kind::Sequence(ref parts) => parts
                .iter()
                .rev()
                .fold(next, |next, &part| self.expr(part, mode, next)),
            Kind::Choice(ref alternatives) => {
                let fork = self.node(mode);
                for (index, &alternative) in alternatives.iter().enumerate() {
                    let first = self.expr(alternative, mode, next);
                    self.branch(fork, expr, index, mode, first);
                }
                fork
            }
            Kind::Repeat { item, min, max } => {
                let is_hidden =
                    max != Some(1) && self.visibility(item) == Visibility::HiddenWhenRepeated;
                self.repeat(
                    expr,
                    item,
                    (min, max),
                    Mode {
                        shown: mode.shown && !is_hidden,
                        ..mode
                    },
                    next,
                )
            }
            Kind::Difference(sides) => self.difference(expr, sides, mode, next),
            Kind::Lookahead { item, negated } => self.test(
                Sought::Expr {
                    expr: item,
                    tokens: mode.tokens,
                },
                negated,
                mode,
                next,
            ),
        }
    }

    fn literal(&mut self, literal: &Literal, expr: ExprId, mode: Mode, next: NodeId) -> NodeId {
        literal
            .text
            .char_indices()
            .rev()
            .fold(next, |next, (at, c)| match self.model.skip {
                Some(skip) if literal.words && c == ' ' => self.skipped(skip, next),
                _ => self.read(literal.set_of(c), expr, at > 0, mode, next),
            })
    }

    /// One or more matches of the skip rule.
    fn skipped(&mut self, skip: RuleId, next: NodeId) -> NodeId {
        let fork = self.node(CHARACTERS);
        let first = self.call(skip, CHARACTERS, fork);
        self.edge(fork, Step::Pass, first);
        self.edge(fork, Step::Pass, next);
        first
    }

    /// Wraps what `inner` compiles so that it fails if it consumes nothing. That keeps a loop over a nullable
    /// item from iterating forever.
    fn non_empty(
        &mut self,
        may_be_empty: bool,
        mode: Mode,
        next: NodeId,
        inner: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        if !may_be_empty {
            return inner(self, next);
        }
        let end = self.step(Step::EndIteration, mode, next);
        let first = inner(self, end);
        self.step(Step::BeginIteration, mode, first)
    }

    fn repeat(
        &mut self,
        expr: ExprId,
        item: ExprId,
        (mut min, max): (u32, Option<u32>),
        mode: Mode,
        next: NodeId,
    ) -> NodeId {
        let may_be_empty = self.model.facts.nullable[item];
        let iteration = |compiler: &mut Self, fork: NodeId, after: NodeId| {
            let first = compiler.non_empty(may_be_empty, mode, after, |compiler, after| {
                compiler.expr(item, mode, after)
            });
            let mut branches = [(0, first), (1, next)];
            if compiler.model.exprs[expr].is_lazy && !mode.inline {
                branches.reverse();
                compiler.program.lazy_forks.push(fork);
            }
            branches
                .into_iter()
                .for_each(|(branch, to)| compiler.branch(fork, expr, branch, mode, to));
            first
        };
        let mut first = next;
        if let Some(max) = max {
            for _ in min..max {
                let fork = self.node(mode);
                iteration(self, fork, first);
                first = fork;
            }
        } else {
            first = self.node(mode);
            let again = iteration(self, first, first);
            // `x+` enters the loop at the item, and so needs no copy of it.
            if min > 0 && !may_be_empty {
                (first, min) = (again, min - 1);
            }
        }
        (0..min).fold(first, |next, _| self.expr(item, mode, next))
    }

    fn difference(
        &mut self,
        expr: ExprId,
        [base, excluded]: [ExprId; 2],
        mode: Mode,
        next: NodeId,
    ) -> NodeId {
        let model = self.model;
        if mode.tokens {
            let is_one_token = model.exprs[base].token.is_some() && !model.facts.nullable[base];
            if let Some(none_of) = self.plain_tokens(excluded).filter(|_| is_one_token) {
                return self.with_node(base, mode, next, |compiler, mode, next| {
                    compiler.token(base, none_of, mode, next)
                });
            }
        } else if let Some(first) = self.product(expr, [base, excluded], mode, next) {
            return first;
        }
        let mode = Mode {
            inline: false,
            ..mode
        };
        let veto = self.unit(
            Role::Veto,
            excluded,
            Mode {
                shown: false,
                vetoing: true,
                ..mode
            },
        );
        let order = Order {
            component: model.facts.recursion.of[model.exprs[expr].rule],
            expr,
        };
        let unit = self.unit(Role::Base { veto, order }, base, mode);
        self.step(Step::Call(unit), mode, next)
    }
}
