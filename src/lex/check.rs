//! From the syntax tree to the steps that the matcher walks, and to a plan for searching.

use std::collections::HashMap;
use std::sync::Arc;

use memchr::memmem::Finder;

use super::ast::{Atom, Item, Pattern, Sequence};
use super::model::{Plan, Search, Step, Table, Test};
use super::set::{Bytes, utf8};

pub(crate) fn lower(pattern: &Pattern) -> Search {
    let mut lowering = Lowering {
        tables: HashMap::new(),
    };
    let steps = lowering.steps(&pattern.body);
    lowering.search(steps)
}

struct Lowering {
    /// Equal sets share a table.
    tables: HashMap<Bytes, Arc<Table>>,
}

/// What is known about the matches of some steps without seeing any input.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// The bytes that a match can start with.
    first: Bytes,
    /// The bytes that a match can hold.
    held: Bytes,
    shortest: usize,
    longest: usize,
}

impl Shape {
    fn one_of(bytes: Bytes) -> Self {
        Self {
            first: bytes,
            held: bytes,
            shortest: 1,
            longest: 1,
        }
    }

    fn of(steps: &[Step]) -> Self {
        steps
            .iter()
            .map(Self::of_step)
            .fold(Self::default(), Self::then)
    }

    fn of_step(step: &Step) -> Self {
        let repeated = |shape| Self {
            longest: usize::MAX,
            ..shape
        };
        let optional = |shape| Self {
            shortest: 0,
            ..shape
        };
        match step {
            Step::Tests(tests) => tests
                .iter()
                .map(|test| Self::one_of(test.table.bytes))
                .fold(Self::default(), Self::then),
            Step::Run(test) => repeated(Self::one_of(test.table.bytes)),
            Step::MaybeOne(table) => optional(Self::one_of(table.bytes)),
            Step::MaybeRun(table) => optional(repeated(Self::one_of(table.bytes))),
            Step::Maybe {
                body,
                repeats: false,
                ..
            } => optional(Self::of(body)),
            Step::Maybe { body, .. } => optional(repeated(Self::of(body))),
            Step::Repeat(body) => repeated(Self::of(body)),
            Step::Scan { target, .. } => Self {
                shortest: target.shortest,
                ..repeated(Self::one_of(Bytes::ALL))
            },
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            first: if self.shortest == 0 {
                self.first | next.first
            } else {
                self.first
            },
            held: self.held | next.held,
            shortest: self.shortest + next.shortest,
            longest: self.longest.saturating_add(next.longest),
        }
    }
}

impl Lowering {
    fn table(&mut self, bytes: Bytes) -> Arc<Table> {
        let table = || {
            Arc::new(Table {
                accepts: std::array::from_fn(|byte| bytes.contains(byte as u8)),
                bytes,
            })
        };
        self.tables.entry(bytes).or_insert_with(table).clone()
    }

    fn test(&mut self, bytes: Bytes, at: usize) -> Vec<Step> {
        vec![Step::Tests(vec![Test {
            table: self.table(bytes),
            at,
        }])]
    }

    fn steps(&mut self, sequence: &Sequence) -> Vec<Step> {
        let mut steps = Vec::new();
        for step in sequence.items.iter().flat_map(|item| self.item(item)) {
            match (steps.last_mut(), step) {
                (Some(Step::Tests(tests)), Step::Tests(more)) => tests.extend(more),
                (_, step) => steps.push(step),
            }
        }
        steps
    }

    fn item(&mut self, item: &Item) -> Vec<Step> {
        let (scan, repeats, span) = (
            item.scan.map(|run| run.start + 1),
            item.repeat.is_some(),
            item.atom.span,
        );
        match &item.atom.node {
            Atom::Group(group) => {
                let body = self.steps(&group.body);
                if group.optional {
                    // An optional group matches anywhere, so a `~` before it skips nothing and is
                    // dropped.
                    vec![self.optional(body, repeats)]
                } else {
                    self.operators(body, scan, repeats)
                }
            }
            // On a multi-byte character, each operator applies to one byte only: `~` to the first,
            // and `+` to the last.
            &(Atom::Literal(c) | Atom::Escape(c)) => (utf8(c).enumerate())
                .flat_map(|(index, byte)| {
                    let test = self.test(
                        Bytes::of([byte]),
                        if index == 0 {
                            span.start
                        } else {
                            span.end - c.len_utf8() + index
                        },
                    );
                    self.operators(
                        test,
                        scan.filter(|_| index == 0),
                        repeats && index + 1 == c.len_utf8(),
                    )
                })
                .collect(),
            other => {
                let test = self.test(other.accepted().unwrap_or_default(), span.start);
                self.operators(test, scan, repeats)
            }
        }
    }

    fn operators(&mut self, body: Vec<Step>, scan: Option<usize>, repeats: bool) -> Vec<Step> {
        match (scan, &body[..]) {
            (Some(at), _) => vec![Step::Scan {
                target: Box::new(self.search(body)),
                repeats,
                at,
            }],
            (None, _) if !repeats => body,
            (None, [Step::Tests(tests)]) if tests.len() == 1 => vec![Step::Run(tests[0].clone())],
            (None, _) => vec![Step::Repeat(body)],
        }
    }

    fn optional(&mut self, body: Vec<Step>, repeats: bool) -> Step {
        match &body[..] {
            [Step::Tests(tests)] if tests.len() == 1 && repeats => {
                Step::MaybeRun(tests[0].table.clone())
            }
            [Step::Tests(tests)] if tests.len() == 1 => Step::MaybeOne(tests[0].table.clone()),
            [Step::Run(test)] => Step::MaybeRun(test.table.clone()),
            _ => Step::Maybe {
                first: self.table(Shape::of(&body).first),
                body,
                repeats,
            },
        }
    }

    fn search(&mut self, steps: Vec<Step>) -> Search {
        let whole = Shape::of(&steps);
        let plan = match longest_literal(&steps) {
            Some((literal, before)) => Plan::Literal {
                finder: Box::new(Finder::new(&literal).into_owned()),
                held_before: self.table(before.held),
                shortest_before: before.shortest,
                longest_before: before.longest,
            },
            None if whole.shortest == 0 => Plan::Everywhere,
            None => Plan::First(self.table(whole.first)),
        };
        Search {
            steps,
            plan,
            shortest: whole.shortest,
        }
    }
}

/// The longest literal that every match contains before its first scan, and the shape of the steps
/// that precede that literal.
fn longest_literal(steps: &[Step]) -> Option<(Vec<u8>, Shape)> {
    let (mut best, mut before) = (None::<(Vec<u8>, Shape)>, Shape::default());
    for step in steps
        .iter()
        .take_while(|step| !matches!(step, Step::Scan { .. }))
    {
        let tests = match step {
            Step::Tests(tests) => &tests[..],
            Step::Run(test) => std::slice::from_ref(test),
            _ => &[],
        };
        let mut within = before;
        for run in tests.chunk_by(|left, right| {
            left.table.bytes.only().is_some() && right.table.bytes.only().is_some()
        }) {
            let literal: Vec<u8> = run
                .iter()
                .filter_map(|test| test.table.bytes.only())
                .collect();
            if literal.len() > best.as_ref().map_or(0, |(best, _)| best.len()) {
                best = Some((literal, within));
            }
            within = run
                .iter()
                .map(|test| Shape::one_of(test.table.bytes))
                .fold(within, Shape::then);
        }
        before = before.then(Shape::of_step(step));
    }
    best
}
