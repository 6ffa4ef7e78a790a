//! What kind of call each unit needs. This depends on the grammar alone.

use super::ids::UnitId;
use crate::grammar::engine::compile::sizes;
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::program::{Event, Program, Role, Step};
use crate::grammar::model::{ExprId, Fixity, Kind, Model, RuleId};

/// A rule without recursion is walked as a part of its caller if it has at most this many parts.
const MOST_INLINED_PARTS: usize = 200;

#[derive(Debug)]
pub(in crate::grammar::engine) struct Plan {
    units: Vec<UnitPlan>,
}

#[derive(Debug)]
pub(super) struct UnitPlan {
    pub calling: Calling,
    /// Where its callers go on, without those calls that the handling of its own recursion makes.
    /// Only these callers ever see the ends of a left-recursive unit.
    pub outside_returns: Vec<NodeId>,
}

#[derive(Debug)]
pub(super) enum Calling {
    /// It is small and not recursive, so it needs no frame.
    Inline,
    Plain,
    /// It can call itself before it has read anything.
    LeftRecursive {
        /// Equal for the units that call each other in this way.
        cycle: usize,
        /// Where one unit can be the whole of another, the inner one has the lower number.
        nesting: usize,
    },
    /// A left-recursive rule such as `E ::= E '+' E | '-' E | E '!' | NUMBER`.
    Operators(OperatorRule),
}

#[derive(Debug)]
pub(super) struct OperatorRule {
    pub alternatives: Vec<Alternative>,
    /// The event that opens the node of an operand, unless the tree does not show those.
    pub opens_operand: Option<Event>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Alternative {
    pub fixity: Fixity,
    /// Where its own part starts: after the left operand, if it has one.
    pub start: NodeId,
}

impl Plan {
    /// There is none if the grammar has a difference that is not a plain automaton. Its two sides must
    /// be read side by side, which only Earley's algorithm does.
    pub fn new(model: &Model, program: &Program) -> Option<Self> {
        let rules: Vec<RuleId> = (program.units.iter())
            .map(|unit| match unit.role {
                Role::Rule(rule) => Some(rule),
                Role::Base { .. } | Role::Veto => None,
            })
            .collect::<Option<_>>()?;
        // A unit that calls itself both first and last would hold itself, which no tree does.
        let first_calls = program.first_calls(&program.forwards, |call| {
            call.caller != call.callee || !program.is_tail[call.after]
        });
        let whole_calls = program.first_calls(&program.forwards, |call| {
            program.may_end.contains(call.after)
        });
        let mut cycle_sizes = vec![0; rules.len()];
        first_calls
            .of
            .iter()
            .for_each(|&cycle| cycle_sizes[cycle] += 1);

        let (inlined_sizes, mut is_inner_call) = (sizes(model, true), vec![false; program.nodes()]);
        let mut callings = Vec::new();
        for (unit, &rule) in rules.iter().enumerate() {
            let (body, cycle) = (model.body(rule), first_calls.of[unit]);
            callings.push(if !first_calls.cyclic[unit] {
                let is_small =
                    model.facts.regular[body] && inlined_sizes[body].parts <= MOST_INLINED_PARTS;
                if is_small {
                    Calling::Inline
                } else {
                    Calling::Plain
                }
            } else {
                for (node, callee) in leading_calls(program, program.units[unit].entry) {
                    is_inner_call[node] = first_calls.of[callee.index()] == cycle;
                }
                let operators = (cycle_sizes[cycle] == 1)
                    .then(|| operator_rule(model, program, UnitId::new(unit), rule));
                operators.flatten().map_or(
                    Calling::LeftRecursive {
                        cycle,
                        nesting: whole_calls.of[unit],
                    },
                    Calling::Operators,
                )
            });
        }
        let units = callings.into_iter().enumerate().map(|(unit, calling)| {
            let calls = program.callers[unit]
                .iter()
                .filter(|&&call| !is_inner_call[call]);
            let returns = calls.map(|&call| program.forwards.network.from(call)[0].1);
            let is_operand = |&after: &NodeId| {
                matches!(calling, Calling::Operators(_))
                    && tail_owner(program, after) == Some(UnitId::new(unit))
            };
            let outside_returns = returns.filter(|after| !is_operand(after)).collect();
            UnitPlan {
                calling,
                outside_returns,
            }
        });
        Some(Self {
            units: units.collect(),
        })
    }

    #[inline]
    pub(super) fn unit(&self, unit: UnitId) -> &UnitPlan {
        &self.units[unit.index()]
    }

    pub(super) fn unit_count(&self) -> usize {
        self.units.len()
    }
}

/// The unit that surely ends after `node` without reading more, if there is one.
pub(super) fn tail_owner(program: &Program, mut node: NodeId) -> Option<UnitId> {
    if !program.is_tail[node] {
        return None;
    }
    while let [(_, next)] = program.forwards.network.from(node) {
        node = *next;
    }
    program.forwards.ends[node]
}

/// The calls that are reached from `entry` and in no other way, so that nothing is ever read before them.
fn leading_calls(program: &Program, entry: NodeId) -> Vec<(NodeId, UnitId)> {
    let (mut pending, mut calls) = (vec![entry], Vec::new());
    while let Some(node) = pending.pop() {
        for &(step, next) in program.forwards.network.from(node) {
            match step {
                Step::Call(unit) => calls.push((node, unit)),
                Step::Pass | Step::Mark(_) if program.backwards.network.from(next).len() == 1 => {
                    pending.push(next)
                }
                _ => {}
            }
        }
    }
    calls
}

/// The rule as a list of operators and atoms, if it has a shape for which `operators` knows the first reading.
fn operator_rule(
    model: &Model,
    program: &Program,
    unit: UnitId,
    rule: RuleId,
) -> Option<OperatorRule> {
    let Kind::Choice(written) = model.kind(model.body(rule)) else {
        return None;
    };
    let fixities: Vec<Fixity> = written
        .iter()
        .map(|&part| fixity(model, rule, part))
        .collect::<Option<_>>()?;
    let last_infix = fixities.iter().rposition(|&fixity| fixity == Fixity::Infix);
    let has_loose_postfix = fixities[..last_infix.unwrap_or(0)].contains(&Fixity::Postfix);
    // Without a right operand there is no ambiguity to settle, and plain left recursion is cheaper.
    // The rows here know nothing of labels on operands, nor of rows that levels have made already.
    if has_loose_postfix
        || model.facts.has_names[model.body(rule)]
        || !model.rules[rule].forms.is_empty()
        || model.facts.nullable[model.body(rule)]
        || !fixities.iter().any(|fixity| fixity.has_right_operand())
    {
        return None;
    }
    let network = &program.forwards.network;
    let &[(Step::Pass, fork)] = network.from(program.units[unit.index()].entry) else {
        return None;
    };
    let (branches, mut opens_operand) = (network.from(fork), None);
    let mut alternatives = Vec::new();
    for (&fixity, &(_, mut start)) in fixities.iter().zip(branches) {
        if fixity.has_left_operand() {
            if let &[(Step::Mark(open @ Event::Open(_)), call)] = network.from(start) {
                (opens_operand, start) = (Some(open), call);
            }
            start = match *network.from(start) {
                [(Step::Call(callee), after)] if callee == unit => after,
                _ => return None,
            };
        }
        alternatives.push(Alternative { fixity, start });
    }
    (branches.len() == fixities.len()).then_some(OperatorRule {
        alternatives,
        opens_operand,
    })
}

/// There is none if the alternative only sometimes ends in its own rule, as `E ('+' E | '!')` does.
fn fixity(model: &Model, rule: RuleId, alternative: ExprId) -> Option<Fixity> {
    let is_own = |part: ExprId| matches!(*model.kind(part), Kind::Rule(used) if used == rule);
    let Kind::Sequence(parts) = model.kind(alternative) else {
        return (!may_end_in(model, rule, alternative)).then_some(Fixity::Atom);
    };
    let &[first, .., last] = &parts[..] else {
        return None;
    };
    match (is_own(first), is_own(last)) {
        (true, true) => Some(Fixity::Infix),
        (false, true) => Some(Fixity::Prefix),
        _ if may_end_in(model, rule, alternative) => None,
        (true, false) => Some(Fixity::Postfix),
        (false, false) => Some(Fixity::Atom),
    }
}

/// Whether a use of `rule` can be the last thing that `expr` reads.
fn may_end_in(model: &Model, rule: RuleId, expr: ExprId) -> bool {
    match model.kind(expr) {
        Kind::Rule(used) => *used == rule,
        Kind::Sequence(parts) => {
            let last_required = parts.iter().rposition(|&part| !model.facts.nullable[part]);
            parts[last_required.unwrap_or(0)..]
                .iter()
                .any(|&part| may_end_in(model, rule, part))
        }
        other => other
            .parts()
            .iter()
            .any(|&part| may_end_in(model, rule, part)),
    }
}
