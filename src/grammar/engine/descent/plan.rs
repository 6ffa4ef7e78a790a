//! Decides how the search calls each unit. This depends on the grammar alone.

use super::ids::UnitId;
use super::inlining::inline_small_units;
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::program::{Event, Program, Role, Step};

use crate::grammar::model::{ExprId, Fixity, Kind, Model, RuleId};

#[derive(Debug)]
pub(in crate::grammar::engine) struct Plan {
    units: Vec<UnitPlan>,
}

#[derive(Debug)]
pub(super) struct UnitPlan {
    pub calling: Calling,
    /// The nodes at which its callers continue, except for the recursive calls that its own group handles.
    /// They decide which matches of a left-recursive unit are worth returning.
    pub outside_returns: Vec<NodeId>,
}

#[derive(Debug)]
pub(super) enum Calling {
    /// Its steps count as its caller's, so it needs no frame.
    Inline,
    Plain,
    /// It can call itself before it has read anything.
    LeftRecursive {
        /// Identifies the cycle: units that are mutually left-recursive have the same number.
        cycle: usize,
        /// If one unit can derive another and nothing else, as in `A ::= B`, the inner one has the lower number.
        nesting: usize,
    },
    /// A left-recursive rule such as `E ::= E '+' E | '-' E | E '!' | NUMBER`.
    Operators(OperatorRule),
    /// A side of a difference that was not compiled into a product automaton. The two sides must run in
    /// parallel, which only Earley's algorithm can do, so the search gives up if it comes to call one.
    Difference,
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
    /// The event that reports the choice of it, if choices are reported.
    pub choice: Option<Event>,
}

impl Plan {
    pub fn new(model: &Model, program: &Program) -> Self {
        // A self-call that is both the first and the last thing in its unit, as in `A ::= A`, only makes
        // cyclic derivations. No tree has those, so it does not count as left recursion.
        let first_calls = program.first_calls(&program.forwards, |call| {
            call.caller != call.callee || !program.is_tail[call.after]
        });
        let whole_calls = program.first_calls(&program.forwards, |call| {
            program.may_end.contains(call.after)
        });
        let mut cycle_sizes = vec![0; program.units.len()];
        first_calls
            .of
            .iter()
            .for_each(|&cycle| cycle_sizes[cycle] += 1);

        let mut is_inner_call = vec![false; program.nodes()];
        let mut callings = Vec::new();
        for unit in 0..program.units.len() {
            let Role::Rule(rule) = program.units[unit].role else {
                callings.push(Calling::Difference);
                continue;
            };
            let cycle = first_calls.of[unit];
            callings.push(if !first_calls.cyclic[unit] {
                Calling::Plain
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
        inline_small_units(program, &mut callings);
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
        Self {
            units: units.collect(),
        }
    }

    #[inline]
    pub(super) fn unit(&self, unit: UnitId) -> &UnitPlan {
        &self.units[unit.index()]
    }

    pub(super) fn unit_count(&self) -> usize {
        self.units.len()
    }
}

/// The unit that `node` is in, if nothing but marks lies between the node and that unit's exit.
pub(super) fn tail_owner(program: &Program, mut node: NodeId) -> Option<UnitId> {
    if !program.is_tail[node] {
        return None;
    }
    while let [(_, next)] = program.forwards.network.from(node) {
        node = *next;
    }
    program.forwards.ends[node]
}

/// The calls that can only be reached straight from `entry`, so that nothing is ever consumed before them.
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

/// The rule as a list of operators and atoms, if it has a shape for which `operators` knows the first derivation.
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
    // Without a right operand there is no ambiguity to resolve, and plain left recursion is cheaper. The
    // `operators` module also cannot handle labels, or a rule that has declared precedence levels.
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
    for (&fixity, &(branch, mut start)) in fixities.iter().zip(branches) {
        if fixity.has_left_operand() {
            if let &[(Step::Mark(open @ Event::Open(_)), call)] = network.from(start) {
                (opens_operand, start) = (Some(open), call);
            }
            start = match *network.from(start) {
                [(Step::Call(callee), after)] if callee == unit => after,
                _ => return None,
            };
        }
        let choice = match branch {
            Step::Mark(event) => Some(event),
            _ => None,
        };
        alternatives.push(Alternative {
            fixity,
            start,
            choice,
        });
    }
    (branches.len() == fixities.len()).then_some(OperatorRule {
        alternatives,
        opens_operand,
    })
}

/// Classifies an alternative by the ends at which it uses its own rule. Returns `None` if it only sometimes
/// ends in that rule, as `E ('+' E | '!')` does.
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
