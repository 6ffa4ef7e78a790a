//! The automaton for tokens in which order matters: all those of an ANTLR lexer, and ours that have a lazy
//! repeat or a back-reference. It makes the same steps as ANTLR's.
//!
//! A state is a list of NFA threads, the most preferred first. The order decides which of two equally long
//! matches wins in ANTLR. It also ends lazy loops: once a thread has matched, the less preferred ones that have
//! passed through a lazy loop are dropped.

use rustc_hash::FxHashSet;

use super::captures::{Captures, KeptId};
use super::special_steps::Watched;
use crate::grammar::engine::budget::{Budget, Refusal, Work};
use crate::grammar::engine::earley::Automaton;
use crate::grammar::engine::ids::{NodeId, SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::program::{Capturing, NodeSet, Program, Role, Step, Test};
use crate::grammar::engine::transitions::State;

id! {
    /// A call stack, interned as a one-element list of its top [`Call`]. The default is the empty stack.
    StackId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Call {
    after: NodeId,
    below: StackId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Thread {
    node: NodeId,
    stack: StackId,
    /// The node that its rule starts at.
    rule: NodeId,
    /// The threads of one rule that have the same loop here end together. It is the first lazy loop that this
    /// one has passed. In ANTLR any loop counts as the same, so there it is the start of the rule.
    lazy_loop: Option<NodeId>,
    kept: KeptId,
    /// At a back-reference: how many of its characters have been read.
    recalled: u32,
}

/// The step over one character.
pub(super) struct Stepped {
    pub next: State,
    /// The accepting nodes of the rules that have matched before the character. With ordered rules, only the winner.
    pub ended: Vec<NodeId>,
    /// Whether it differs between the characters of a symbol, because a thread keeps or compares one.
    pub is_by_character: bool,
}

/// The character that a step reads.
pub(super) struct Ahead<'a, 't> {
    pub text: &'a mut Watched<'t>,
    pub symbol: SymbolId,
    /// `None` at the end of the text.
    pub character: Option<char>,
    pub after: usize,
    /// The automaton that answers look-aheads.
    pub looker: &'a mut Automaton,
}

#[derive(Debug)]
pub(super) struct Threads {
    /// Whether an earlier rule wins over a later one, as in ANTLR.
    has_ordered_rules: bool,
    /// The states. Each keeps only the threads that are at a read, a test, a back-reference or an accepting node.
    states: Interner<State, Thread>,
    stacks: Interner<StackId, Call>,
    captures: Captures,
    is_lazy: NodeSet,
    /// By symbol: whether it stands for one character only. It is empty without back-references.
    is_one_character: Vec<bool>,
}

/// A state under construction.
#[derive(Default)]
struct NextState {
    threads: Vec<Thread>,
    seen: FxHashSet<Thread>,
    /// The rule and the lazy loop of each thread that has matched.
    ended_loops: Vec<(NodeId, NodeId)>,
}

impl NextState {
    fn is_too_late_for(&self, thread: &Thread) -> bool {
        (thread.lazy_loop).is_some_and(|own| self.ended_loops.contains(&(thread.rule, own)))
    }
}

impl Threads {
    pub fn new(lexicon: &super::Lexicon) -> Self {
        let program = &lexicon.program;
        let mut is_lazy = NodeSet::new(program.nodes());
        for &fork in &program.lazy_forks {
            is_lazy.insert(fork);
        }
        let symbols = (!program.capturing.is_empty()).then(|| lexicon.alphabet.sets());
        Self {
            has_ordered_rules: lexicon.is_ordered(),
            states: Interner::default(),
            stacks: Interner::default(),
            captures: Captures::default(),
            is_lazy,
            is_one_character: symbols.iter().flatten().map(|set| set.len() == 1).collect(),
        }
    }

    pub fn state_at(
        &mut self,
        program: &Program,
        starts: &[NodeId],
        budget: &mut Budget,
    ) -> Work<State> {
        let mut state = NextState::default();
        for &node in starts {
            let thread = Thread {
                node,
                stack: StackId::default(),
                rule: node,
                lazy_loop: None,
                kept: KeptId::default(),
                recalled: 0,
            };
            self.add(program, &mut state, thread, None, budget)?;
        }
        Ok(self.states.add(&state.threads))
    }

    pub fn step(
        &mut self,
        program: &Program,
        state: State,
        ahead: Ahead<'_, '_>,
        budget: &mut Budget,
    ) -> Work<Stepped> {
        let waiting = self.states.get(state).to_vec();
        let mut is_by_character = false;
        let mut tested = NextState::default();
        let mut passes = |test: Test, budget: &mut Budget| {
            let place = (ahead.symbol, ahead.after);
            let is_ahead =
                (ahead.looker).is_ahead(program, ahead.text, test.lookahead, place, budget)?;
            Ok(is_ahead != test.negated)
        };
        for &thread in &waiting {
            self.add(program, &mut tested, thread, Some(&mut passes), budget)?;
        }

        let mut next = NextState::default();
        for &thread in &tested.threads {
            if let Some(character) = ahead.character
                && !next.is_too_late_for(&thread)
                && let Some(thread) =
                    self.read(program, thread, &ahead, character, &mut is_by_character)
            {
                self.add(program, &mut next, thread, None, budget)?;
            }
        }

        let mut ended: Vec<_> = tested
            .threads
            .iter()
            .filter(|thread| program.is_accepting(thread.node))
            .collect();
        if self.has_ordered_rules {
            // ANTLR reads `EOF` as if it were a character, so a rule that has just passed it is longer.
            ended.sort_by_key(|thread| ahead.character.is_none() && waiting.contains(thread));
            ended.truncate(1);
        }
        Ok(Stepped {
            next: self.states.add(&next.threads),
            ended: ended.iter().map(|thread| thread.node).collect(),
            is_by_character,
        })
    }

    /// The thread after the character, if it can read that.
    fn read(
        &mut self,
        program: &Program,
        mut thread: Thread,
        ahead: &Ahead<'_, '_>,
        character: char,
        is_by_character: &mut bool,
    ) -> Option<Thread> {
        let alphabet = ahead.text.characters.alphabet;
        if let Some(&Capturing::Recall { label, .. }) = program.capturing.get(&thread.node) {
            let wanted = self
                .captures
                .character(thread.kept, label, thread.recalled)?;
            let is_close = alphabet.symbol(wanted.into()) == ahead.symbol;
            *is_by_character |= is_close && !self.is_one_character[ahead.symbol];
            (wanted == character).then_some(())?;
            thread.recalled += 1;
        } else {
            let &[(Step::Read { terminal, .. }, node)] = program.forwards.network.from(thread.node)
            else {
                return None;
            };
            program.terminals[terminal]
                .matches(alphabet.symbols.get(ahead.symbol))
                .then_some(())?;
            thread.node = node;
        }
        if self.captures.is_open(thread.kept) {
            *is_by_character |= !self.is_one_character[ahead.symbol];
            thread.kept = self.captures.push(thread.kept, character);
        }
        Some(thread)
    }

    /// Adds all that a thread leads to without reading. It stops at a look-ahead, unless it is told which pass.
    fn add(
        &mut self,
        program: &Program,
        state: &mut NextState,
        first: Thread,
        mut passes: Option<&mut Passes<'_>>,
        budget: &mut Budget,
    ) -> Work<()> {
        let mut pending = vec![first];
        while let Some(mut thread) = pending.pop() {
            if thread.lazy_loop.is_none() && self.is_lazy.contains(thread.node) {
                thread.lazy_loop = Some(if self.has_ordered_rules {
                    thread.rule
                } else {
                    thread.node
                });
            }
            // A left-recursive lexer rule would loop here forever, so the budget has to stop it.
            let steps = 4 + self.captures.len(thread.kept) as u64 / 8;
            budget.spend(
                steps,
                self.bytes() + 2 * size_of::<Thread>() * state.seen.len(),
            )?;
            let is_accepting = program.is_accepting(thread.node);
            if !state.seen.insert(thread) || !(is_accepting || program.is_alive(thread.node)) {
                continue;
            }
            if is_accepting {
                let ended = if self.has_ordered_rules {
                    Some(thread.rule)
                } else {
                    thread.lazy_loop
                };
                state
                    .ended_loops
                    .extend(ended.map(|ended| (thread.rule, ended)));
                state.threads.push(thread);
                continue;
            }
            if state.is_too_late_for(&thread) {
                continue;
            }
            match program.capturing.get(&thread.node) {
                Some(&Capturing::Open(label)) => {
                    thread.kept = self.captures.open(thread.kept, label)
                }
                Some(&Capturing::Close(label)) => {
                    thread.kept = self.captures.close(thread.kept, label)
                }
                Some(&Capturing::Recall { label, after }) => {
                    match self.captures.character(thread.kept, label, thread.recalled) {
                        Some(_) => state.threads.push(thread),
                        None => pending.push(Thread {
                            node: after,
                            recalled: 0,
                            ..thread
                        }),
                    }
                    continue;
                }
                None => {}
            }
            match *program.forwards.network.from(thread.node) {
                [] => {
                    let Call { after, below } = self.stacks.get(thread.stack)[0];
                    pending.push(Thread {
                        node: after,
                        stack: below,
                        ..thread
                    });
                }
                [(Step::Test(test), node)] if let Some(passes) = &mut passes => {
                    pending.extend(passes(test, budget)?.then_some(Thread { node, ..thread }));
                }
                [(Step::Read { .. } | Step::Test(_), _)] => state.threads.push(thread),
                [(Step::Call(unit), after)] => {
                    // A difference is left as a call only if its automaton would be too large.
                    if let Role::Base { .. } = program.units[unit].role {
                        return Err(Refusal::Memory);
                    }
                    let stack = self.stacks.add(&[Call {
                        after,
                        below: thread.stack,
                    }]);
                    pending.push(Thread {
                        node: program.units[unit].entry,
                        stack,
                        ..thread
                    });
                }
                ref edges => pending.extend(
                    edges
                        .iter()
                        .rev()
                        .map(|&(_, node)| Thread { node, ..thread }),
                ),
            }
        }
        Ok(())
    }

    /// Forgets all states but one, whose new number it gives.
    pub fn forget_all_but(&mut self, state: State) -> State {
        let mut threads = self.states.get(state).to_vec();
        let earlier = std::mem::take(&mut self.captures);
        for thread in &mut threads {
            thread.kept = self.captures.adopt(&earlier, thread.kept);
        }
        self.states = Interner::default();
        self.states.add(&threads)
    }

    pub fn bytes(&self) -> usize {
        self.states.bytes() + self.stacks.bytes() + self.captures.bytes()
    }
}

/// Says whether a look-ahead passes before the next character.
type Passes<'a> = dyn FnMut(Test, &mut Budget) -> Work<bool> + 'a;
