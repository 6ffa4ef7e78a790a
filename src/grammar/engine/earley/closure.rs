//! One step of Earley's algorithm, forwards or backwards: predicts and completes items until nothing changes,
//! and collects the items that scan the next symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::contexts::{ContextId, Contexts, Entry, Item, Tag};
use crate::grammar::engine::ids::{NodeId, UnitId};
use crate::grammar::engine::program::{Direction, Order, Program, Role, Step};

/// What a step is asked to do.
pub(super) struct Task<'a, F> {
    pub program: &'a Program,
    pub direction: &'a Direction,
    /// Filters the nodes to visit. It must reject a node whose read or test fails on the next symbol, since
    /// the closure does not check those itself.
    pub admits: F,
    /// Whether to eliminate tail calls: a caller with nothing left to do is replaced by its own callers. Like
    /// Leo's optimisation, that makes right recursion linear, but it loses the depth of the recursion.
    pub drops_tails: bool,
    pub keeps_links: bool,
    /// The tag for differences that start here.
    pub tag: Tag,
}

/// A unit that is predicted in this step. Its index in `Closure::predictions` is its provisional context.
#[derive(Debug)]
struct Prediction {
    unit: UnitId,
    /// The head of its list in [`Closure::waiters`].
    last_waiter: Option<u32>,
    matched_nothing: bool,
    context: ContextId,
}

#[derive(Clone, Copy, Debug)]
struct Waiter {
    item: Item,
    earlier: Option<u32>,
}

/// Records a completion: `waiter` was resumed because the unit with the context `ended` had finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub waiter: Item,
    pub ended: ContextId,
}

/// A finished left side of a difference. It is completed only once it is known that the right side does not
/// end here too.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Undecided {
    order: Order,
    veto: UnitId,
    context: ContextId,
}

/// The results of the latest step, and scratch space that is reused between steps.
#[derive(Debug, Default)]
pub(super) struct Closure {
    /// All items that the step visited. Their contexts may be provisional: see [`Closure::settled`].
    pub items: Vec<Item>,
    /// The items after the next symbol, sorted.
    pub next: Vec<Item>,
    pub links: Vec<Link>,
    /// Whether a difference started in this step. Its result then contains a tag for this position, and
    /// cannot be cached.
    pub used_tag: bool,
    pub work: u64,
    /// By node, the context that it was first visited with. Any others are in `also_seen`.
    seen: Vec<Option<ContextId>>,
    also_seen: FxHashSet<Item>,
    predictions: Vec<Prediction>,
    /// By unit, its place in `predictions`.
    places: Vec<Option<u32>>,
    waiters: Vec<Waiter>,
    undecided: BinaryHeap<Reverse<Undecided>>,
    /// The right sides of differences that have ended, each with the tag of its start.
    vetoed: FxHashSet<(UnitId, Tag)>,
    /// These three are scratch buffers, kept only to reuse their allocations.
    order: Vec<UnitId>,
    words: Vec<Entry>,
    list: Vec<Item>,
}

impl Closure {
    pub fn run<F: Fn(NodeId) -> bool>(
        &mut self,
        task: &Task<'_, F>,
        contexts: &mut Contexts,
        kernel: &[Item],
    ) {
        self.reset(task.program);
        kernel.iter().for_each(|&item| self.visit(task, item));
        let mut done = 0;
        loop {
            while let Some(&item) = self.items.get(done) {
                self.advance(task, contexts, item);
                done += 1;
            }
            let Some(Reverse(Undecided { veto, context, .. })) = self.undecided.pop() else {
                break;
            };
            if !self
                .vetoed
                .contains(&(veto, Self::tag_of(task, contexts, context)))
            {
                self.complete(task, contexts, context);
            }
        }
        self.number_contexts(task, contexts);
        let mut next = std::mem::take(&mut self.next);
        next.iter_mut().for_each(|item| *item = self.settled(*item));
        next.sort_unstable();
        next.dedup();
        debug_assert!(next.iter().all(|item| item.context.place().is_none()));
        self.next = next;
    }

    /// The item with the final number of its context.
    pub fn settled(&self, item: Item) -> Item {
        Item {
            context: self.settled_context(item.context),
            ..item
        }
    }

    pub fn settled_context(&self, context: ContextId) -> ContextId {
        context
            .place()
            .map_or(context, |place| self.predictions[place].context)
    }

    fn reset(&mut self, program: &Program) {
        self.seen.resize(program.nodes(), None);
        self.places.resize(program.units.len(), None);
        self.items
            .drain(..)
            .for_each(|item| self.seen[item.node] = None);
        self.predictions
            .drain(..)
            .for_each(|prediction| self.places[prediction.unit] = None);
        // Clearing a hash set takes time in proportion to its capacity, so replace one that has grown too large.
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
    fn visit<F: Fn(NodeId) -> bool>(&mut self, task: &Task<'_, F>, item: Item) {
        self.work += 1;
        let first = self.seen[item.node];
        if first == Some(item.context) || !(task.admits)(item.node) {
            return;
        }
        if first.is_none() {
            self.seen[item.node] = Some(item.context);
        } else if !self.also_seen.insert(item) {
            return;
        }
        self.items.push(item);
    }

    fn tag_of<F>(task: &Task<'_, F>, contexts: &Contexts, context: ContextId) -> Tag {
        if context.place().is_some() {
            task.tag
        } else {
            contexts.tag(context)
        }
    }

    fn advance<F: Fn(NodeId) -> bool>(
        &mut self,
        task: &Task<'_, F>,
        contexts: &Contexts,
        Item { node, context }: Item,
    ) {
        if let Some(unit) = task.direction.ends[node] {
            match task.program.units[unit].role {
                Role::Rule(_) => self.complete(task, contexts, context),
                Role::Base { veto, order } => self.undecided.push(Reverse(Undecided {
                    order,
                    veto,
                    context,
                })),
                Role::Veto => {
                    _ = self
                        .vetoed
                        .insert((unit, Self::tag_of(task, contexts, context)))
                }
            }
        }
        for &(step, node) in task.direction.network.from(node) {
            let item = Item { node, context };
            match step {
                Step::Read { .. } => self.next.push(item),
                Step::Call(unit) if (task.admits)(task.direction.first[unit]) => {
                    let place = self.predict(task, unit);
                    let prediction = &mut self.predictions[place];
                    let earlier = prediction.last_waiter.replace(self.waiters.len() as u32);
                    self.waiters.push(Waiter { item, earlier });
                    if prediction.matched_nothing {
                        self.resume(task, item, ContextId::provisional(place));
                    }
                }
                Step::Call(_) => {}
                _ => self.visit(task, item),
            }
        }
    }

    /// Predicts the unit, unless this step already has, and returns its index in `predictions`.
    fn predict<F: Fn(NodeId) -> bool>(&mut self, task: &Task<'_, F>, unit: UnitId) -> usize {
        if let Some(known) = self.places[unit] {
            return known as usize;
        }
        let (place, context) = (
            self.predictions.len(),
            ContextId::provisional(self.predictions.len()),
        );
        self.places[unit] = Some(place as u32);
        self.predictions.push(Prediction {
            unit,
            last_waiter: None,
            matched_nothing: false,
            context,
        });
        self.visit(
            task,
            Item {
                node: task.direction.first[unit],
                context,
            },
        );
        if let Role::Base { veto, .. } = task.program.units[unit].role {
            self.used_tag = true;
            self.predict(task, veto);
        }
        place
    }

    fn complete<F: Fn(NodeId) -> bool>(
        &mut self,
        task: &Task<'_, F>,
        contexts: &Contexts,
        context: ContextId,
    ) {
        let Some(place) = context.place() else {
            return contexts
                .waiters(context)
                .for_each(|waiter| self.resume(task, waiter, context));
        };
        self.predictions[place].matched_nothing = true;
        let mut next = self.predictions[place].last_waiter;
        while let Some(Waiter { item, earlier }) = next.map(|index| self.waiters[index as usize]) {
            self.resume(task, item, context);
            next = earlier;
        }
    }

    #[inline]
    fn resume<F: Fn(NodeId) -> bool>(
        &mut self,
        task: &Task<'_, F>,
        waiter: Item,
        ended: ContextId,
    ) {
        if task.keeps_links {
            self.links.push(Link { waiter, ended });
        }
        self.visit(task, waiter);
    }

    /// Gives each prediction its final context id. Callers are numbered first, since a context is interned by
    /// its waiters, which include their own contexts.
    fn number_contexts<F>(&mut self, task: &Task<'_, F>, contexts: &mut Contexts) {
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend(self.predictions.iter().map(|prediction| prediction.unit));
        let rank = |unit: UnitId| task.direction.rank[unit];
        order.sort_unstable_by_key(|&unit| (Reverse(rank(unit)), unit));
        for group in order.chunk_by(|&a, &b| rank(a) == rank(b)) {
            let is_tagged = group
                .iter()
                .any(|&unit| !matches!(task.program.units[unit].role, Role::Rule(_)));
            self.words.clear();
            self.words
                .push(Entry::Tag(if is_tagged { task.tag } else { Tag::NONE }));
            self.assign(group, ContextId::provisional(0));
            for &unit in group {
                self.collect_waiters(task, contexts, unit);
                self.words.push(Entry::Unit(unit));
                self.words
                    .extend(self.list.iter().copied().map(Entry::Waiter));
            }
            self.work += 4 + self.words.len() as u64;
            self.assign(group, contexts.add(&self.words));
        }
        self.order = order;
    }

    fn prediction(&mut self, unit: UnitId) -> &mut Prediction {
        &mut self.predictions[self.places[unit].expect("the unit was predicted") as usize]
    }

    fn assign(&mut self, group: &[UnitId], first: ContextId) {
        for (index, &unit) in group.iter().enumerate() {
            self.prediction(unit).context = first.plus(index);
        }
    }

    fn collect_waiters<F>(&mut self, task: &Task<'_, F>, contexts: &Contexts, unit: UnitId) {
        self.list.clear();
        let mut next = self.prediction(unit).last_waiter;
        while let Some(Waiter { item, earlier }) = next.map(|index| self.waiters[index as usize]) {
            let item = self.settled(item);
            if task.drops_tails && task.program.is_tail[item.node] && item.context.place().is_none()
            {
                self.list.extend(contexts.waiters(item.context));
            } else {
                self.list.push(item);
            }
            next = earlier;
        }
        self.work += self.list.len() as u64;
        self.list.sort_unstable();
        self.list.dedup();
    }
}
