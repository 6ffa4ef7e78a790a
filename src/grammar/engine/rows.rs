//! Applies operator precedence.
//!
//! The engine reads an expression such as `1 + 2 * 3` as a flat *row* of operators and atoms. This turns the
//! events of a row into those of its nested derivation, so that no reader of events knows of rows.

use super::program::{Event, RowItem};
use crate::grammar::model::Level;

/// How the items of all rows in a text nest. They are numbered in the order of the text.
pub(super) struct Nesting<'a> {
    items: &'a [RowItem],
    placed: Vec<Placed>,
    /// The operators that still lack their right operand, of all rows that are open.
    waiting: Vec<Waiting>,
    rows: Vec<Row>,
}

#[derive(Clone, Copy)]
struct Placed {
    /// An index into `items`.
    item: u32,
    /// How many earlier operators end right before this one.
    ends: u32,
    /// The operators whose left operand starts with one item make a list, from the outermost in. That item has
    /// the head of the list here, and each operator the next one.
    inner: Option<u32>,
}

#[derive(Clone, Copy)]
struct Waiting {
    level: Level,
    /// The first item of its left operand, or else itself.
    first: u32,
}

#[derive(Clone, Copy)]
struct Row {
    /// How many of the waiting operators belong to the rows around it.
    outer: usize,
    /// The first item of the latest operand.
    first: u32,
}

impl<'a> Nesting<'a> {
    pub fn new(items: &'a [RowItem]) -> Self {
        Self {
            items,
            placed: Vec::with_capacity(16),
            waiting: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// The first pass, which is Dijkstra's shunting yard. It must be given all events.
    #[inline]
    pub fn learn(&mut self, event: Event) {
        match event {
            Event::RowStart => self.rows.push(Row {
                outer: self.waiting.len(),
                first: 0,
            }),
            Event::RowItem(item) => self.place(item),
            Event::RowEnd if let Some(row) = self.rows.pop() => self.waiting.truncate(row.outer),
            _ => {}
        }
    }

    fn place(&mut self, item: u32) {
        let RowItem { fixity, level, .. } = self.items[item as usize];
        let row = self.rows.last_mut().expect("an item is within a row");
        let number = self.placed.len() as u32;
        let mut placed = Placed {
            item,
            ends: 0,
            inner: None,
        };
        if fixity.has_left_operand() {
            while self.waiting.len() > row.outer
                && let Some(ended) = self
                    .waiting
                    .pop_if(|earlier| earlier.level.ends_before(level))
            {
                row.first = ended.first;
                placed.ends += 1;
            }
            placed.inner = self.placed[row.first as usize].inner.replace(number);
        } else {
            row.first = number;
        }
        if fixity.has_right_operand() {
            self.waiting.push(Waiting {
                level,
                first: row.first,
            });
        }
        self.placed.push(placed);
    }

    /// The second pass. The function that it returns must be given all events again, and reports them nested.
    #[inline]
    pub fn nest(self, mut report: impl FnMut(u32, Event)) -> impl FnMut(u32, Event) {
        let Self { items, placed, .. } = self;
        let mut next = 0;
        // The operators that wait for the end of their right operand, with `None` where a row starts.
        let mut waiting: Vec<Option<&RowItem>> = Vec::new();
        move |at, event| {
            let mut report_all =
                |events: &[Event]| events.iter().for_each(|&event| report(at, event));
            match event {
                Event::RowStart => waiting.push(None),
                Event::RowEnd => {
                    while let Some(Some(ended)) = waiting.pop() {
                        report_all(&ended.after_right_operand);
                    }
                }
                Event::RowItem(_) => {
                    let own = placed[next];
                    let item = &items[own.item as usize];
                    next += 1;
                    for ended in waiting
                        .drain(waiting.len() - own.ends as usize..)
                        .rev()
                        .flatten()
                    {
                        report_all(&ended.after_right_operand);
                    }
                    let mut around = own.inner.filter(|_| !item.fixity.has_left_operand());
                    while let Some(operator) = around.map(|number| placed[number as usize]) {
                        report_all(&items[operator.item as usize].before_left_operand);
                        around = operator.inner;
                    }
                    if item.fixity.has_right_operand() {
                        waiting.push(Some(item));
                    }
                }
                _ => report(at, event),
            }
        }
    }
}
