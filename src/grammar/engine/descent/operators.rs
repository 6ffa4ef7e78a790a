//! Rules such as `E ::= E '+' E | E '*' E | '-' E | NUMBER`, in linear time.
//!
//! Such a rule is ambiguous: a sum of n terms has exponentially many parses, and about n² of its substrings
//! are an `E`. But all the parses consist of the same flat row of operators and atoms. So a group parses just
//! that row, and the preferred tree is then computed from it:
//!
//! - The root is the operator from the earliest alternative, among all infix operators in the row, a prefix
//!   operator at its start, and a postfix operator at its end.
//! - If that alternative is infix and occurs several times, the root is the occurrence with the most
//!   preferred left operand. Usually that is the last, since its left operand can take the same early
//!   alternative most often, so `x+x+x` is `(x+x)+x`. But if the row starts with an atom from a yet earlier
//!   alternative, followed by that operator, it is the first, which gives `x+(x+x)`.
//!
//! If two different rows cover the same text, the search gives up, and Earley's algorithm decides.

use std::ops::Range;

use super::ids::{EventsId, FrameId, Index, MatchId};
use super::left_recursion::{Derivation, DerivationId, GroupStep};
use super::plan::{Alternative, OperatorRule};
use super::search::{Match, Search, Searching, Thread, Unfound::Undecided};
use super::text::Text;
use crate::grammar::engine::program::Event;
use crate::grammar::model::Fixity;

/// One decision in the preferred parse of a row. Decisions are listed in the order in which a top-down parser
/// would decide them, so comparing two lists lexicographically tells which parse is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Decision {
    /// A node uses this alternative, and starts at the row's item `first`.
    Take { alternative: usize, first: usize },
    /// The operator or atom itself, without its operands. Its derivations are ordered as the search found them.
    Part(DerivationId),
    /// A right operand ends, with the row's item at that index.
    EndOperand { last: usize },
}

/// An operator or an atom of a row.
#[derive(Clone, Copy, Debug)]
struct Item {
    alternative: usize,
    fixity: Fixity,
    part: DerivationId,
}

impl<T: Text> Search<'_, T> {
    /// Adds an operator or atom that a step has read. `found.way` is its alternative.
    pub fn add_operator(&mut self, rule: &OperatorRule, found: Derivation) -> Searching<()> {
        let fixity = |derivation: &Derivation| rule.alternatives[derivation.way].fixity;
        let group = self.group();
        let start = found
            .inner
            .map_or(group.start, |before| group.derivations[before].end);
        // Only an infix operator may be empty, as in `E E`. Any other empty item could repeat forever.
        if found.end == start && fixity(&found) != Fixity::Infix {
            return Err(Undecided);
        }
        let rival = group
            .unsettled
            .iter()
            .map(|&other| &group.derivations[other])
            .find(|other| {
                other.end == found.end
                    && fixity(other).has_right_operand() == fixity(&found).has_right_operand()
            });
        match rival {
            // The same row, with a less preferred last item.
            Some(rival) if rival.inner == found.inner => {}
            Some(_) => return Err(Undecided),
            None => {
                group.unsettled.push(group.derivations.len());
                group.derivations.push(found);
            }
        }
        let work = group.unsettled.len();
        self.spend(work)
    }

    /// Starts the search for the next alternative that may continue a row.
    pub fn next_operator_step(&mut self, rule: &OperatorRule) -> Searching<Option<Thread>> {
        let needs_operand =
            |derivation: &Derivation| rule.alternatives[derivation.way].fixity.has_right_operand();
        loop {
            let group = self.group();
            let last = group.current.map(|current| group.derivations[current]);
            let has_operand = last.is_some_and(|last| !needs_operand(&last));
            let position = last.map_or(group.start, |last| last.end);
            let (unit, inner) = (group.unit, group.current);
            for (index, alternative) in rule
                .alternatives
                .iter()
                .enumerate()
                .skip(group.next_candidate)
            {
                if alternative.fixity.has_left_operand() != has_operand {
                    continue;
                }
                let state = self.moves.state_at(alternative.start);
                if self.can_move(state, position) {
                    self.group().next_candidate = index + 1;
                    let from = Thread {
                        frame: FrameId::new(0),
                        state,
                        position,
                    };
                    return Ok(Some(self.begin_step(
                        GroupStep {
                            unit,
                            way: Some(index),
                            inner,
                        },
                        from,
                    )));
                }
            }
            // Extend the shortest row first, so that when two rows reach the same end, `add_operator` finds
            // the rival still unsettled.
            let group = self.group();
            let order = |&place: &usize| {
                let derivation = &group.derivations[group.unsettled[place]];
                (derivation.end, needs_operand(derivation))
            };
            let count = group.unsettled.len();
            let Some(place) = (0..count).min_by_key(order) else {
                return Ok(None);
            };
            let next = group.unsettled.swap_remove(place);
            (group.current, group.next_candidate) = (Some(next), 0);
            if !needs_operand(&group.derivations[next]) {
                self.note_if_usable(next);
            }
            self.spend(count + rule.alternatives.len() / 4)?;
        }
    }

    /// Logs the first derivation of each usable row, and links them in the order of preference.
    pub fn operator_matches(&mut self, rule: &OperatorRule) -> Searching<Option<MatchId>> {
        let group = &self.groups[self.open_groups - 1];
        // Most operands are a lone atom.
        if let [only] = group.usable[..]
            && let Derivation {
                inner: None,
                end,
                log,
                way,
                ..
            } = group.derivations[only]
            && rule.alternatives[way].choice.is_none()
        {
            self.matches.push(Match {
                end,
                log,
                next: None,
            });
            return Ok(Some(MatchId::new(self.matches.len() - 1)));
        }
        let mut derivations = Vec::new();
        for place in 0..group.usable.len() {
            let group = self.group();
            let parts = std::iter::successors(Some(group.usable[place]), |&part| {
                group.derivations[part].inner
            });
            let item = |part: DerivationId| {
                let alternative = group.derivations[part].way;
                Item {
                    alternative,
                    fixity: rule.alternatives[alternative].fixity,
                    part,
                }
            };
            let mut row: Vec<Item> = parts.map(item).collect();
            row.reverse();
            self.spend(4 * row.len())?;
            derivations.push((first_derivation(&row), row));
        }
        derivations.sort_by(|(first, _), (second, _)| second.cmp(first));
        let mut next = None;
        for (decisions, row) in &derivations {
            let found = Match {
                next,
                ..self.log_derivation(rule, decisions, row)
            };
            self.matches.push(found);
            next = Some(MatchId::new(self.matches.len() - 1));
        }
        Ok(next)
    }

    /// Logs the tree of a row. Each operator has already logged the `Close` of its left operand and the
    /// `Open` of its right one. This adds the `Open` of the left operand and the `Close` of the right one.
    fn log_derivation(
        &mut self,
        rule: &OperatorRule,
        decisions: &[Decision],
        row: &[Item],
    ) -> Match {
        let [open, close] = match rule.opens_operand {
            Some(open) => [open, Event::Close].map(|event| self.moves.events_id(&[event])),
            None => [EventsId::NONE; 2],
        };
        let (group, log_start) = (&self.groups[self.open_groups - 1], self.log.mark());
        let end_of = |index: usize| -> Index { group.derivations[row[index].part].end };
        for &decision in decisions {
            match decision {
                Decision::Take { alternative, first } => {
                    let Alternative { fixity, choice, .. } = rule.alternatives[alternative];
                    let start = first.checked_sub(1).map_or(group.start, end_of);
                    self.log
                        .write(self.moves.events_id(choice.as_slice()), start);
                    if fixity.has_left_operand() {
                        self.log.write(open, start);
                    }
                }
                Decision::Part(part) => self.log.splice(group.derivations[part].log),
                Decision::EndOperand { last } => self.log.write(close, end_of(last)),
            }
        }
        Match {
            end: end_of(row.len() - 1),
            log: self.log.keep_since(log_start),
            next: None,
        }
    }
}

/// The first derivation of a row, by the rules at the top of this file.
fn first_derivation(row: &[Item]) -> Vec<Decision> {
    enum Task {
        Read(Range<usize>),
        Add(Decision),
    }
    // Sorted by alternative and then by place, to find an operator within a range by bisection.
    let mut infixes: Vec<(usize, usize)> = (row.iter().zip(0..))
        .filter(|(item, _)| item.fixity == Fixity::Infix)
        .map(|(item, place)| (item.alternative, place))
        .collect();
    infixes.sort_unstable();
    let by_alternative: Vec<&[(usize, usize)]> = infixes.chunk_by(|a, b| a.0 == b.0).collect();

    let (mut tasks, mut decisions) = (
        vec![Task::Read(0..row.len())],
        Vec::with_capacity(3 * row.len()),
    );
    while let Some(task) = tasks.pop() {
        let range = match task {
            Task::Read(range) => range,
            Task::Add(decision) => {
                decisions.push(decision);
                continue;
            }
        };
        let (first, last) = (range.start, range.end - 1);
        let infix = by_alternative.iter().find_map(|places| {
            let within = &places[places.partition_point(|&(_, place)| place < first)..];
            let within = &within[..within.partition_point(|&(_, place)| place <= last)];
            let (&(alternative, earliest), &(_, latest)) = within.first().zip(within.last())?;
            let prefers_atom = earliest == first + 1 && row[first].alternative < alternative;
            Some(if prefers_atom { earliest } else { latest })
        });
        let prefix = (row[first].fixity == Fixity::Prefix).then_some(first);
        let postfix = (row[last].fixity == Fixity::Postfix).then_some(last);
        let candidates = [infix, prefix, postfix].into_iter().flatten();
        let root = candidates
            .min_by_key(|&place| row[place].alternative)
            .unwrap_or(first);
        debug_assert!(row[root].fixity != Fixity::Atom || range.len() == 1);

        decisions.push(Decision::Take {
            alternative: row[root].alternative,
            first,
        });
        if root < last {
            tasks.extend([
                Task::Add(Decision::EndOperand { last }),
                Task::Read(root + 1..range.end),
            ]);
        }
        tasks.push(Task::Add(Decision::Part(row[root].part)));
        if root > first {
            tasks.push(Task::Read(first..root));
        }
    }
    decisions
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    /// `alternatives` lists the rule's alternatives in order: `x` is the atom, `-` prefix and `!` postfix.
    fn grouped(alternatives: &str, text: &str) -> String {
        let item = |(part, c): (usize, char)| Item {
            alternative: alternatives.find(c).unwrap(),
            fixity: match c {
                'x' => Fixity::Atom,
                '-' => Fixity::Prefix,
                '!' => Fixity::Postfix,
                _ => Fixity::Infix,
            },
            part,
        };
        let row: Vec<Item> = text.chars().enumerate().map(item).collect();
        let show = |decision: &Decision| match *decision {
            Decision::Take { alternative, .. }
                if &alternatives[alternative..=alternative] == "x" =>
            {
                ""
            }
            Decision::Take { .. } => "(",
            Decision::Part(part) if &text[part..=part] == "!" => "!)",
            Decision::Part(part) => &text[part..=part],
            Decision::EndOperand { .. } => ")",
        };
        first_derivation(&row).iter().map(show).collect()
    }

    #[test]
    fn an_earlier_alternative_binds_less_tightly() {
        assert_eq!(grouped("+*-!x", "x+x*-x!+x"), "((x+(x*(-(x!))))+x)");
        assert_eq!(grouped("-+x", "-x+x"), "(-(x+x))");
    }

    #[test]
    fn atoms_before_the_operators_group_to_the_right() {
        assert_eq!(grouped("x+-", "x+x+x"), "(x+(x+x))");
        assert_eq!(grouped("x+-", "-x+x+x"), "(((-x)+x)+x)");
    }
}
