//! From the model to a program.

use rustc_hash::FxHashMap;

use super::program::{Event, Node, Program, Role, Step, Terminal, Unit};
use crate::grammar::model::graph::reached;
use crate::grammar::model::{CharSet, ExprId, Kind, Literal, Model, RuleId};

/// How much of a reading is reported.
#[derive(Clone, Debug, Default)]
pub(crate) struct Detail {
    /// By rule: whether what is inside it is left out.
    pub leaves: Vec<bool>,
    /// By rule: whether it is left out, and whether it is where it is repeated. Empty if none is.
    pub hidden: Vec<(bool, bool)>,
    /// Whether choices are reported.
    pub choices: bool,
    /// Whether other possible choices are reported.
    pub forks: bool,
}

impl Detail {
    /// What a tree shows by default, and in any case the `wanted` rules.
    pub fn compact(model: &Model, wanted: impl Fn(RuleId) -> bool) -> Self {
        let count = model.rules.len();
        let mut users = vec![Vec::new(); count];
        (0..count).for_each(|rule| model.mentions(rule).for_each(|used| users[used].push(rule)));
        let above = (0..count).filter(|&rule| wanted(rule)).flat_map(|rule| users[rule].clone());
        let is_opened = reached(count, above, |rule| users[rule].clone());
        let hidden = |rule: RuleId| {
            let may_hide = !wanted(rule) && !is_opened[rule] && !model.rules[rule].lexical;
            (
                may_hide && model.is_padding(rule),
                may_hide && model.skip.is_none() && model.facts.set[model.body(rule)].is_some(),
            )
        };
        let leaves = (0..count).map(|rule| model.facts.leaf[rule] && !is_opened[rule]).collect();
        Self { leaves, hidden: (0..count).map(hidden).collect(), ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Mode {
    pub shown: bool,
    pub tokens: bool,
    pub vetoing: bool,
    /// Whether rules are copied in place of calls.
    pub inline: bool,
}

const CHARACTERS: Mode = Mode { shown: false, tokens: false, vetoing: false, inline: false };

pub(super) struct Compiler<'a> {
    pub model: &'a Model,
    detail: &'a Detail,
    pub program: Program,
    pub edges: Vec<(Node, Step, Node)>,
    terminals: FxHashMap<Terminal, u32>,
    /// By body, mode and whether it is a rule's.
    units: FxHashMap<(ExprId, Mode, bool), u32>,
    unfinished: Vec<(u32, ExprId, Mode)>,
    /// By expression: its size and depth with all rules copied in.
    pub inlined: Vec<(usize, usize)>,
    /// The work that is left for turning differences into plain automata.
    pub product_work: usize,
}

pub(super) fn parser(model: &Model, start: RuleId, detail: &Detail) -> Program {
    let mut compiler = Compiler::new(model, detail, 1);
    let mode = Mode { shown: true, tokens: model.reads_tokens(start), ..CHARACTERS };
    let start = compiler.call(start, mode, 0);
    compiler.finish(vec![start])
}

pub(super) fn part(model: &Model, expr: ExprId, detail: &Detail) -> Program {
    let mut compiler = Compiler::new(model, detail, 1);
    let start = compiler.expr(expr, Mode { tokens: model.reads_tokens(model.exprs[expr].rule), ..CHARACTERS }, 0);
    compiler.finish(vec![start])
}

/// It has two starts, for tokens and for skipped text, whose accepting node comes after the tokens'.
pub(super) fn lexer(model: &Model, skip: RuleId, detail: &Detail) -> Program {
    let count = model.tokens.len() as u32;
    let mut compiler = Compiler::new(model, detail, count + 1);
    let tokens = compiler.node(CHARACTERS);
    for (accept, &token) in (0..).zip(&model.tokens) {
        let first = compiler.expr(token, CHARACTERS, accept);
        compiler.edges.push((tokens, Step::Pass, first));
    }
    let skipped = compiler.call(skip, CHARACTERS, count);
    compiler.finish(vec![tokens, skipped])
}

impl<'a> Compiler<'a> {
    fn new(model: &'a Model, detail: &'a Detail, accepting: u32) -> Self {
        let mut program = Program::default();
        (program.accepting, program.vetoes) = (accepting, vec![false; accepting as usize]);
        let (edges, terminals, units, unfinished, inlined) = Default::default();
        Self { model, detail, program, edges, terminals, units, unfinished, inlined, product_work: 20_000_000 }
    }

    fn finish(mut self, starts: Vec<Node>) -> Program {
        while let Some((unit, body, mode)) = self.unfinished.pop() {
            let Unit { entry, exit, .. } = self.program.units[unit as usize];
            let first = self.expr(body, mode, exit);
            self.edges.push((entry, Step::Pass, first));
        }
        self.program.starts = starts;
        self.program.linked(self.edges)
    }

    pub fn node(&mut self, mode: Mode) -> Node {
        self.program.vetoes.push(mode.vetoing);
        self.program.nodes() as Node - 1
    }

    /// A new node with one edge.
    fn step(&mut self, step: Step, mode: Mode, next: Node) -> Node {
        let node = self.node(mode);
        self.edges.push((node, step, next));
        node
    }

    pub fn terminal(&mut self, any_of: CharSet, none_of: CharSet) -> u32 {
        *self.terminals.entry(Terminal { any_of, none_of }).or_insert_with_key(|terminal| {
            self.program.terminals.push(terminal.clone());
            self.program.terminals.len() as u32 - 1
        })
    }

    fn read(&mut self, set: CharSet, (expr, inside): (ExprId, bool), mode: Mode, next: Node) -> Node {
        let terminal = self.terminal(set, CharSet::default());
        self.step(Step::Read { terminal, expr: expr as u32, inside }, mode, next)
    }

    fn unit(&mut self, role: Role, body: ExprId, mode: Mode) -> u32 {
        let key = (body, mode, matches!(role, Role::Rule(_)));
        if let Some(&known) = self.units.get(&key) {
            return known;
        }
        let (id, unit) =
            (self.program.units.len() as u32, Unit { role, entry: self.node(mode), exit: self.node(mode) });
        self.program.units.push(unit);
        self.units.insert(key, id);
        self.unfinished.push((id, body, mode));
        id
    }

    fn call(&mut self, rule: RuleId, mode: Mode, next: Node) -> Node {
        if mode.inline {
            return self.expr(self.model.body(rule), mode, next);
        }
        let unit = self.unit(Role::Rule(rule), self.model.body(rule), mode);
        self.step(Step::Call(unit), mode, next)
    }

    /// One or more matches of the skip rule.
    fn skipped(&mut self, skip: RuleId, next: Node) -> Node {
        let fork = self.node(CHARACTERS);
        let first = self.call(skip, CHARACTERS, fork);
        self.edges.extend([(fork, Step::Pass, first), (fork, Step::Pass, next)]);
        first
    }

    fn branch(&mut self, fork: Node, (expr, branch): (ExprId, usize), mode: Mode, to: Node) {
        let choose = Event::Choose { expr: expr as u32, branch: branch as u32 };
        self.edges.push((fork, if mode.shown && self.detail.choices { Step::Mark(choose) } else { Step::Pass }, to));
    }

    /// The node from which `expr` is matched, to go on at `next`.
    pub fn expr(&mut self, expr: ExprId, mode: Mode, next: Node) -> Node {
        let model = self.model;
        if mode.tokens && model.exprs[expr].token.is_some() {
            return self.token(expr, CharSet::default(), mode, next);
        }
        if let Some(set) = model.facts.set[expr].as_ref().filter(|_| !mode.shown && !mode.tokens) {
            return self.read(set.clone(), (expr, false), mode, next);
        }
        match *model.kind(expr) {
            Kind::Literal(ref literal) => self.literal(literal, expr, mode, next),
            Kind::Class(ref set) => self.read(set.clone(), (expr, false), mode, next),
            Kind::Unknown => self.node(mode),
            Kind::Rule(rule) if self.detail.hidden.get(rule).is_some_and(|hidden| hidden.0) => {
                self.call(rule, Mode { shown: false, ..mode }, next)
            }
            Kind::Rule(rule) => self.marked(rule, mode, next, |compiler, next| {
                compiler.call(rule, Mode { shown: mode.shown && !compiler.detail.leaves[rule], ..mode }, next)
            }),
            Kind::Sequence(ref parts) => parts.iter().rev().fold(next, |next, &part| self.expr(part, mode, next)),
            Kind::Choice(ref alternatives) => {
                let fork = self.node(mode);
                for (index, &alternative) in alternatives.iter().enumerate() {
                    let first = self.expr(alternative, mode, next);
                    self.branch(fork, (expr, index), mode, first);
                }
                fork
            }
            Kind::Repeat { item, min, max } if max != Some(1) && self.is_hidden_when_repeated(item) => {
                self.repeat(expr, item, (min, max), Mode { shown: false, ..mode }, next)
            }
            Kind::Repeat { item, min, max } => self.repeat(expr, item, (min, max), mode, next),
            Kind::Difference(sides) => self.difference(expr, sides, mode, next),
        }
    }

    fn is_hidden_when_repeated(&self, item: ExprId) -> bool {
        matches!(self.model.kind(item), Kind::Rule(rule) if self.detail.hidden.get(*rule).is_some_and(|hidden| hidden.1))
    }

    fn marked(&mut self, rule: RuleId, mode: Mode, next: Node, inner: impl FnOnce(&mut Self, Node) -> Node) -> Node {
        if !mode.shown {
            return inner(self, next);
        }
        let close = self.step(Step::Mark(Event::Close), mode, next);
        let first = inner(self, close);
        self.step(Step::Mark(Event::Open(rule as u32)), mode, first)
    }

    fn literal(&mut self, literal: &Literal, expr: ExprId, mode: Mode, next: Node) -> Node {
        literal.text.char_indices().rev().fold(next, |next, (at, c)| match self.model.skip {
            Some(skip) if literal.words && c == ' ' => self.skipped(skip, next),
            _ => self.read(literal.set_of(c), (expr, at > 0), mode, next),
        })
    }

    fn token(&mut self, expr: ExprId, none_of: CharSet, mode: Mode, next: Node) -> Node {
        let terminal = self.terminal(self.tokens_of(expr, 0).unwrap_or_default(), none_of);
        let read = Step::Read { terminal, expr: expr as u32, inside: false };
        let Kind::Rule(rule) = *self.model.kind(expr) else { return self.step(read, mode, next) };
        self.marked(rule, mode, next, |compiler, next| {
            let first = compiler.step(read, mode, next);
            if !compiler.model.facts.nullable[expr] {
                return first;
            }
            // The lexer gives no empty token.
            let fork = compiler.step(Step::Pass, mode, first);
            compiler.edges.push((fork, Step::Pass, next));
            fork
        })
    }

    /// The tokens of an expression that is a plain choice of tokens.
    fn tokens_of(&self, expr: ExprId, depth: usize) -> Option<CharSet> {
        match (self.model.exprs[expr].token, self.model.kind(expr)) {
            (Some(token), _) => Some(CharSet::from_ranges([token as u32..=token as u32])),
            (_, Kind::Rule(rule)) if depth < 2 => self.tokens_of(self.model.body(*rule), depth + 1),
            (_, Kind::Choice(parts)) => Some(CharSet::union(
                &parts.iter().map(|&part| self.tokens_of(part, depth)).collect::<Option<Vec<_>>>()?,
            )),
            _ => None,
        }
    }

    fn repeat(
        &mut self,
        expr: ExprId,
        item: ExprId,
        (mut min, max): (u32, Option<u32>),
        mode: Mode,
        next: Node,
    ) -> Node {
        let may_be_empty = self.model.facts.nullable[item];
        let round = |compiler: &mut Self, fork: Node, mut after: Node| {
            if may_be_empty {
                after = compiler.step(Step::EndRound, mode, after);
            }
            let mut first = compiler.expr(item, mode, after);
            if may_be_empty {
                first = compiler.step(Step::BeginRound, mode, first);
            }
            compiler.branch(fork, (expr, 0), mode, first);
            compiler.branch(fork, (expr, 1), mode, next);
            first
        };
        let mut first = next;
        if let Some(max) = max {
            for _ in min..max {
                let fork = self.node(mode);
                round(self, fork, first);
                first = fork;
            }
        } else {
            first = self.node(mode);
            let again = round(self, first, first);
            if min > 0 && !may_be_empty {
                (first, min) = (again, min - 1);
            }
        }
        (0..min).fold(first, |next, _| self.expr(item, mode, next))
    }

    fn difference(&mut self, expr: ExprId, [base, excluded]: [ExprId; 2], mode: Mode, next: Node) -> Node {
        let model = self.model;
        if mode.tokens {
            let is_one_token = model.exprs[base].token.is_some() && !model.facts.nullable[base];
            if let Some(none_of) = self.tokens_of(excluded, 0).filter(|_| is_one_token) {
                return self.token(base, none_of, mode, next);
            }
        } else if let Some(first) = self.product(expr, [base, excluded], mode, next) {
            return first;
        }
        let mode = Mode { inline: false, ..mode };
        let veto = self.unit(Role::Veto, excluded, Mode { shown: false, vetoing: true, ..mode });
        let order = (model.facts.recursion.of[model.exprs[expr].rule], expr);
        let unit = self.unit(Role::Base { veto, order }, base, mode);
        self.step(Step::Call(unit), mode, next)
    }
}

/// By expression: the size and the depth of its part of a program, with repeat counts multiplied out.
pub(crate) fn sizes(model: &Model, follows_rules: bool) -> Vec<(usize, usize)> {
    model.solve((0, 0), |expr, known: &[(usize, usize)]| {
        let parts = model.kind(expr).parts().iter().map(|&part| known[part]);
        let (size, depth) = parts.fold((1, 0), |(size, depth), part| (part.0.saturating_add(size), part.1.max(depth)));
        match *model.kind(expr) {
            Kind::Literal(ref literal) => (literal.text.len(), 1),
            Kind::Rule(rule) if follows_rules && !model.facts.recursion.cyclic[rule] => {
                let (size, depth) = known[model.body(rule)];
                (size.saturating_add(1), depth + 1)
            }
            Kind::Repeat { item, min, max } => {
                let copies = max.unwrap_or(min.saturating_add(model.facts.nullable[item].into())).max(1);
                (size.saturating_mul(copies as usize), depth + 1)
            }
            _ => (size, depth + 1),
        }
    })
}

/// Those of these differences, all between characters, that are known to match nothing.
pub(crate) fn empty_differences(model: &Model, differences: &[ExprId]) -> Vec<ExprId> {
    let detail = Detail::default();
    let mut compiler = Compiler::new(model, &detail, 1);
    let starts = differences.iter().map(|&expr| compiler.expr(expr, CHARACTERS, 0)).collect();
    let program = compiler.finish(starts);
    differences
        .iter()
        .zip(&program.starts)
        .filter(|&(_, &start)| !program.is_alive(start))
        .map(|(&expr, _)| expr)
        .collect()
}
