//! Chooses the units that the search runs as part of their callers.
//!
//! A name in an expression passes through a chain of small rules. Inlined, the whole chain is one move. The price
//! is that their matches are not memoised, so the size of what is inlined is bounded.

use super::plan::Calling;
use crate::grammar::engine::program::{NodeSet, Program, Step};

/// How many reads and calls a unit may have, with those of the units that are inlined in it.
const MAX_STEPS: usize = 40;
/// The same for a unit that has one caller, or makes no calls.
const MAX_STEPS_IF_CHEAP: usize = 200;

#[derive(Default)]
struct Body {
    reads: usize,
    callees: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    NotYet,
    Begun,
    /// One of its callees has called it, so it must keep its frame to end the cycle.
    Recursive,
    Done {
        steps: usize,
        makes_calls: bool,
    },
}

fn bodies(program: &Program) -> Vec<Body> {
    let mut seen = NodeSet::new(program.nodes());
    let bodies = program.units.iter().map(|unit| {
        let mut body = Body::default();
        let mut pending = vec![unit.entry];
        while let Some(node) = pending.pop() {
            for &(step, next) in program.forwards.network.from(node) {
                pending.extend(seen.insert(next).then_some(next));
                match step {
                    Step::Call(callee) => body.callees.push(callee.index()),
                    Step::Read { .. } => body.reads += 1,
                    _ => {}
                }
            }
        }
        body
    });
    bodies.collect()
}

/// Goes through the units depth first, so that each is decided after its callees.
pub(super) fn inline_small_units(program: &Program, callings: &mut [Calling]) {
    let bodies = bodies(program);
    let mut visits = vec![Visit::NotYet; bodies.len()];
    let mut pending: Vec<(usize, bool)> =
        (0..bodies.len()).rev().map(|unit| (unit, false)).collect();
    while let Some((unit, is_leaving)) = pending.pop() {
        let Body { reads, callees } = &bodies[unit];
        match visits[unit] {
            Visit::NotYet => {
                visits[unit] = Visit::Begun;
                pending.push((unit, true));
                pending.extend(callees.iter().rev().map(|&callee| (callee, false)));
            }
            visit if is_leaving => {
                let parts =
                    callees
                        .iter()
                        .map(|&callee| match (visits[callee], &callings[callee]) {
                            (Visit::Done { steps, makes_calls }, Calling::Inline) => {
                                (1 + steps, makes_calls)
                            }
                            _ => (1, true),
                        });
                let (steps, makes_calls) = parts.fold((*reads, false), |sum, part| {
                    (sum.0 + part.0, sum.1 || part.1)
                });
                let is_cheap = !makes_calls || program.callers[unit].len() == 1;
                let most = if is_cheap {
                    MAX_STEPS_IF_CHEAP
                } else {
                    MAX_STEPS
                };
                if visit == Visit::Begun
                    && steps <= most
                    && matches!(callings[unit], Calling::Plain)
                {
                    callings[unit] = Calling::Inline;
                }
                visits[unit] = Visit::Done { steps, makes_calls };
            }
            Visit::Begun => visits[unit] = Visit::Recursive,
            _ => {}
        }
    }
}
