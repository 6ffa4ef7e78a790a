//! Applies operator precedence. The engine reports an expression such as `1 + 2 * 3` as a flat *row* of
//! operators and atoms, and this pass nests it.

use std::ops::Range;

use super::entry::{Entries, Entry, Label};
use crate::grammar::model::{ExprId, Form, Model, Site, SiteId};

/// An operator or atom of a row, with its operands. `left` and `right` are indices into `Nesting::operations`.
struct Operation<'a> {
    form: &'a Form,
    /// The item's entry, whose children stand between the operands.
    entry: usize,
    left: Option<usize>,
    right: Option<usize>,
    /// The symbols of the item and its operands.
    symbols: Range<u32>,
}

enum Task {
    /// Copies a range of sibling entries, with their descendants.
    Copy(Range<usize>),
    Open(usize, SiteId),
    /// Opens a copy of an entry that lies around an operand, at this symbol.
    Enter(usize, u32),
    Close(u32),
}

/// For each operand that lies within a node, how many more nodes are around it.
#[derive(Clone, Copy)]
struct Depths {
    left: Option<usize>,
    right: Option<usize>,
}

struct Nesting<'a> {
    model: &'a Model,
    flat: &'a [Entry],
    operations: Vec<Operation<'a>>,
    /// The operators of the current row that still lack their right operand.
    waiting: Vec<usize>,
    /// A stack of the work still to do, in place of recursion.
    tasks: Vec<Task>,
    out: Entries,
}

/// Returns the tree with each row nested by precedence. The spans of the entries are symbol indices. It uses
/// no recursion, since a long row makes an equally deep tree.
pub(super) fn nested(flat: &[Entry], model: &Model) -> Vec<Entry> {
    let out = Entries::new(flat[0], flat.len());
    let mut nesting = Nesting {
        model,
        flat,
        operations: Vec::new(),
        waiting: Vec::new(),
        tasks: Vec::new(),
        out,
    };
    nesting.fill(0);
    while let Some(task) = nesting.tasks.pop() {
        match task {
            Task::Copy(entries) if entries.is_empty() => {}
            Task::Copy(Range { start, end }) => {
                let entry = flat[start];
                nesting.out.open(entry.label, entry.start);
                nesting.tasks.extend([
                    Task::Copy(entry.after as usize..end),
                    Task::Close(entry.end),
                ]);
                nesting.fill(start);
            }
            Task::Open(operation, site) => {
                let Range { start, end } = nesting.operations[operation].symbols;
                nesting.out.open(Label::Match(site, 0).into(), start);
                nesting.tasks.push(Task::Close(end));
                nesting.fill_with(operation);
            }
            Task::Enter(entry, start) => nesting.out.open(flat[entry].label, start),
            Task::Close(end) => nesting.out.close(end),
        }
    }
    nesting.out.finish()
}

impl<'a> Nesting<'a> {
    fn form_at(&self, entry: usize) -> Option<&'a Form> {
        match self.flat[entry].label.get() {
            Label::Match(site, _) if let Site::Form { rule, index } = self.model.site(site) => {
                Some(&self.model.rules[rule].forms[index])
            }
            _ => None,
        }
    }

    /// Schedules the children of the open output node, which is a copy of `entry`.
    fn fill(&mut self, entry: usize) {
        let children = entry + 1..self.flat[entry].after as usize;
        if children.is_empty() || self.form_at(children.start).is_none() {
            return self.tasks.push(Task::Copy(children));
        }
        let root = self.climb(children);
        self.fill_with(root);
    }

    /// Schedules the children of the open output node, which stands for `operation`.
    fn fill_with(&mut self, operation: usize) {
        let Operation { form, entry, .. } = self.operations[operation];
        if let Label::Match(_, variant @ 1..) = self.flat[entry].label.get() {
            self.out.set_variant(variant);
        }
        let route = form.route.as_ref();
        let depths = Depths {
            left: form.left.map(|_| route.map_or(0, |route| route.left_depth)),
            right: form
                .right
                .map(|_| route.map_or(0, |route| route.right_depth)),
        };
        self.fill_around(operation, entry, depths);
    }

    /// Schedules the children of `entry`, which is the operation's item or a node at an end of it, with the
    /// operands put in. The recursion is as deep as the grammar nests the operands.
    fn fill_around(&mut self, operation: usize, entry: usize, depths: Depths) {
        let Operation {
            form, left, right, ..
        } = self.operations[operation];
        let symbols = self.operations[operation].symbols.clone();
        let mut between = entry + 1..self.flat[entry].after as usize;
        let deeper = |depth: Option<usize>| depth?.checked_sub(1);
        let mut left_depth = deeper(depths.left);
        if let Some(right_depth) = deeper(depths.right) {
            let sibling = |&child: &usize| {
                Some(self.flat[child].after as usize).filter(|&next| next < between.end)
            };
            let last = std::iter::successors(Some(between.start), sibling).last();
            between.end = last.unwrap_or(between.start);
            let inner = Depths {
                left: left_depth.take_if(|_| between.is_empty()),
                right: Some(right_depth),
            };
            let start = inner
                .left
                .map_or(self.flat[between.end].start, |_| symbols.start);
            self.tasks.push(Task::Close(symbols.end));
            self.fill_around(operation, between.end, inner);
            self.tasks.push(Task::Enter(between.end, start));
        } else if depths.right.is_some() {
            self.schedule_operand(right, form.right);
        }
        if left_depth.is_some() {
            let first = self.flat[between.start];
            let inner = Depths {
                left: left_depth,
                right: None,
            };
            self.tasks
                .push(Task::Copy(first.after as usize..between.end));
            self.tasks.push(Task::Close(first.end));
            self.fill_around(operation, between.start, inner);
            self.tasks.push(Task::Enter(between.start, symbols.start));
            return;
        }
        self.tasks.push(Task::Copy(between));
        if depths.left == Some(0) {
            self.schedule_operand(left, form.left);
        }
    }

    fn schedule_operand(&mut self, operand: Option<usize>, written: Option<ExprId>) {
        let site = written.and_then(|written| self.model.site_of(written));
        self.tasks.extend(
            operand
                .zip(site)
                .map(|(operand, site)| Task::Open(operand, site)),
        );
    }

    /// Dijkstra's shunting yard over the items of a row. It gives the outermost operation.
    fn climb(&mut self, mut items: Range<usize>) -> usize {
        let mut operand = None;
        while let Some(form) = (!items.is_empty())
            .then(|| self.form_at(items.start))
            .flatten()
        {
            let item = self.flat[items.start];
            let left = operand.take().map(|operand| {
                self.finish_operators(operand, |earlier| earlier.level.ends_before(form.level))
            });
            debug_assert_eq!(left.is_some(), form.fixity.has_left_operand());
            let symbols =
                left.map_or(item.start, |left| self.operations[left].symbols.start)..item.end;
            self.operations.push(Operation {
                form,
                entry: items.start,
                left,
                right: None,
                symbols,
            });
            match form.fixity.has_right_operand() {
                true => self.waiting.push(self.operations.len() - 1),
                false => operand = Some(self.operations.len() - 1),
            }
            items.start = item.after as usize;
        }
        self.finish_operators(operand.expect("a row ends in an operand"), |_| true)
    }

    /// Pops waiting operators while `ends` says that their right operand ends here. The innermost takes
    /// `operand`, and becomes the operand of the next. Returns the last operation completed, or else
    /// `operand`.
    fn finish_operators(&mut self, mut operand: usize, ends: impl Fn(&Form) -> bool) -> usize {
        while let Some(operator) = self
            .waiting
            .pop_if(|operator| ends(self.operations[*operator].form))
        {
            self.operations[operator].right = Some(operand);
            self.operations[operator].symbols.end = self.operations[operand].symbols.end;
            operand = operator;
        }
        operand
    }
}
