//! One step of Earley's algorithm, in either direction: all that the items do before the next symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::contexts::{Context, Contexts, Item, LOCAL, heading};
use super::program::{Direction, NONE, Node, Order, Program, Role, Step};
use super::tables::{halves, pair};

/// What a step is asked to do.
pub(super) struct Task<'a, F> {
    pub program: &'a Program,
    pub direction: &'a Direction,
    /// Which nodes to visit.
    pub admits: F,
    /// Whether a caller that has nothing left to do is replaced by those who wait for it. That
    /// makes right recursion a loop, but forgets how deep it went.
    pub drops_tails: bool,
    pub keeps_links: bool,
    /// The tag for differences that start here.
    pub tag: u64,
}

#[derive(Debug)]
struct Prediction {
    unit: u32,
    /// The head of its list in `Closure::waiters`.
    last_waiter: u32,
    matched_nothing: bool,
    context: Context,
}

/// The results of the latest step, and room to work in.
#[derive(Debug, Default)]
pub(super) struct Closure {
    /// All that were visited. Their contexts may be local: see [`Closure::settled`].
    pub items: Vec<Item>,
    /// The items after the next symbol, sorted.
    pub next: Vec<Item>,
    /// A waiter, and the context of a unit that ended for it.
    pub links: Vec<(Item, Context)>,
    /// Whether a difference started, so that the step holds only for its tag.
    pub used_tag: bool,
    pub work: u64,
    /// By node, the context that it was first visited with. Any others are in `also_seen`.
    seen: Vec<Context>,
    also_seen: FxHashSet<Item>,
    predictions: Vec<Prediction>,
    /// By unit, its place in `predictions`.
    places: Vec<u32>,
    waiters: Vec<(Item, u32)>,
    /// Left sides of differences that have ended, to be settled when their right sides are known.
    undecided: BinaryHeap<Reverse<(Order, u32, Context)>>,
    vetoed: FxHashSet<(u32, u64)>,
    order: Vec<u32>,
    words: Vec<u64>,
    list: Vec<Item>,
}

impl Closure {
    pub fn run<F: Fn(Node) -> bool>(&mut self, task: &Task<'_, F>, contexts: &mut Contexts, kernel: &[Item]) {
        self.reset(task.program);
        kernel.iter().for_each(|&item| self.visit(task, item));
        let mut done = 0;
        loop {
            while let Some(&item) = self.items.get(done) {
                self.advance(task, contexts, item);
                done += 1;
            }
            let Some(Reverse((_, veto, context))) = self.undecided.pop() else { break };
            if !self.vetoed.contains(&(veto, Self::tag_of(task, contexts, context))) {
                self.complete(task, contexts, context);
            }
        }
        self.number_contexts(task, contexts);
        let mut next = std::mem::take(&mut self.next);
        next.iter_mut().for_each(|item| *item = self.settled(*item));
        next.sort_unstable();
        next.dedup();
        self.next = next;
    }

    /// The item with the final number of its context.
    pub fn settled(&self, item: Item) -> Item {
        let (node, context) = halves(item);
        pair(node, self.settled_context(context))
    }

    pub fn settled_context(&self, context: Context) -> Context {
        context.checked_sub(LOCAL).map_or(context, |place| self.predictions[place as usize].context)
    }

    fn reset(&mut self, program: &Program) {
        self.seen.resize(program.nodes(), NONE);
        self.places.resize(program.units.len(), NONE);
        self.items.drain(..).for_each(|item| self.seen[halves(item).0 as usize] = NONE);
        self.predictions.drain(..).for_each(|prediction| self.places[prediction.unit as usize] = NONE);
        // Clearing takes as long as the set has ever been large.
        if self.also_seen.capacity() > 64 + 8 * self.also_seen.len() {
            self.also_seen = FxHashSet::default();
        }
        self.also_seen.clear();
        self.vetoed.clear();
        self.next.clear();
        self.links.clear();
        self.waiters.clear();
        (self.used_tag, self.work) = (false, 10);
    }

    #[inline]
    fn visit<F: Fn(Node) -> bool>(&mut self, task: &Task<'_, F>, item: Item) {
        let (node, context) = halves(item);
        self.work += 1;
        let first = self.seen[node as usize];
        if first == context || !(task.admits)(node) {
            return;
        }
        if first == NONE {
            self.seen[node as usize] = context;
        } else if !self.also_seen.insert(item) {
            return;
        }
        self.items.push(item);
    }

    fn tag_of<F>(task: &Task<'_, F>, contexts: &Contexts, context: Context) -> u64 {
        if context >= LOCAL { task.tag } else { contexts.tag(context) }
    }

    fn advance<F: Fn(Node) -> bool>(&mut self, task: &Task<'_, F>, contexts: &Contexts, item: Item) {
        let (node, context) = halves(item);
        let unit = task.direction.ends[node as usize];
        match task.program.units.get(unit as usize).map(|unit| unit.role) {
            None => {}
            Some(Role::Rule(_)) => self.complete(task, contexts, context),
            Some(Role::Base { veto, order }) => self.undecided.push(Reverse((order, veto, context))),
            Some(Role::Veto) => _ = self.vetoed.insert((unit, Self::tag_of(task, contexts, context))),
        }
        for &(step, to) in task.direction.network.from(node) {
            match step {
                Step::Read { .. } => self.next.push(pair(to, context)),
                Step::Call(unit) if (task.admits)(task.direction.first[unit as usize]) => {
                    let place = self.predict(task, unit);
                    let prediction = &mut self.predictions[place as usize];
                    self.waiters.push((pair(to, context), prediction.last_waiter));
                    prediction.last_waiter = self.waiters.len() as u32 - 1;
                    if prediction.matched_nothing {
                        self.resume(task, pair(to, context), LOCAL + place);
                    }
                }
                Step::Call(_) => {}
                _ => self.visit(task, pair(to, context)),
            }
        }
    }

    fn predict<F: Fn(Node) -> bool>(&mut self, task: &Task<'_, F>, unit: u32) -> u32 {
        if self.places[unit as usize] == NONE {
            let place = self.predictions.len() as u32;
            self.places[unit as usize] = place;
            self.predictions.push(Prediction { unit, last_waiter: NONE, matched_nothing: false, context: NONE });
            self.visit(task, pair(task.direction.first[unit as usize], LOCAL + place));
            if let Role::Base { veto, .. } = task.program.units[unit as usize].role {
                self.used_tag = true;
                self.predict(task, veto);
            }
        }
        self.places[unit as usize]
    }

    fn complete<F: Fn(Node) -> bool>(&mut self, task: &Task<'_, F>, contexts: &Contexts, context: Context) {
        let Some(place) = context.checked_sub(LOCAL) else {
            return contexts.waiters(context).for_each(|waiter| self.resume(task, waiter, context));
        };
        self.predictions[place as usize].matched_nothing = true;
        let mut next = self.predictions[place as usize].last_waiter;
        while let Some(&(waiter, before)) = self.waiters.get(next as usize) {
            self.resume(task, waiter, context);
            next = before;
        }
    }

    #[inline]
    fn resume<F: Fn(Node) -> bool>(&mut self, task: &Task<'_, F>, waiter: Item, ended: Context) {
        if task.keeps_links {
            self.links.push((waiter, ended));
        }
        self.visit(task, waiter);
    }

    /// Gives each prediction its context, callers first.
    fn number_contexts<F>(&mut self, task: &Task<'_, F>, contexts: &mut Contexts) {
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend(self.predictions.iter().map(|prediction| prediction.unit));
        let rank = |unit: u32| task.direction.rank[unit as usize];
        order.sort_unstable_by_key(|&unit| (Reverse(rank(unit)), unit));
        for group in order.chunk_by(|&a, &b| rank(a) == rank(b)) {
            let is_tagged = group.iter().any(|&unit| !matches!(task.program.units[unit as usize].role, Role::Rule(_)));
            self.words.clear();
            self.words.push(if is_tagged { task.tag } else { 0 });
            self.assign(group, LOCAL);
            for &unit in group {
                self.collect_waiters(task, contexts, unit);
                self.words.push(heading(unit));
                self.words.extend(&self.list);
            }
            self.work += 4 + self.words.len() as u64;
            self.assign(group, contexts.add(&self.words));
        }
        self.order = order;
    }

    fn assign(&mut self, group: &[u32], first: Context) {
        for (context, &unit) in (first..).zip(group) {
            self.predictions[self.places[unit as usize] as usize].context = context;
        }
    }

    fn collect_waiters<F>(&mut self, task: &Task<'_, F>, contexts: &Contexts, unit: u32) {
        self.list.clear();
        let mut next = self.predictions[self.places[unit as usize] as usize].last_waiter;
        while let Some(&(waiter, before)) = self.waiters.get(next as usize) {
            let (node, context) = halves(self.settled(waiter));
            if task.drops_tails && task.program.is_tail[node as usize] && context < LOCAL {
                self.list.extend(contexts.waiters(context));
            } else {
                self.list.push(pair(node, context));
            }
            next = before;
        }
        self.work += self.list.len() as u64;
        self.list.sort_unstable();
        self.list.dedup();
    }
}
