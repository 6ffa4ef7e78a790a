use std::fmt;
use std::sync::Arc;

use super::engine::{Cursor, Event, Places, Refusal, Session, Trail, Work};
use super::model::{Model, RuleId};
use crate::Span;
use crate::text::wording::visible;

/// What a grammar made of a text: rule names and byte spans, in one flat list.
///
/// It leaves out optional white space, single characters that are repeated, and the insides of lexical rules.
#[derive(Clone)]
pub struct Tree<'t> {
    model: Arc<Model>,
    text: &'t str,
    /// The offset of `text` in the input of a nom parser.
    origin: usize,
    /// Parents first.
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    rule: u32,
    start: u32,
    end: u32,
    /// The entry after its last descendant. While it is open, its parent.
    after: u32,
}

/// One match of a rule in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a, 't> {
    tree: &'a Tree<'t>,
    index: usize,
}

impl<'t> Tree<'t> {
    pub(super) fn derive(session: &mut Session<'_>, text: &'t str, end: Cursor, trail: Trail) -> Work<Self> {
        let (length, most) = (trail.index(), (session.limits().max_memory / size_of::<Entry>()).min(u32::MAX as usize));
        let mut entries = Vec::with_capacity(length as usize / 4 + 1);
        entries.push(Entry { rule: session.start() as u32, start: 0, end: length, after: 0 });
        let (mut open, mut fits) = (0, true);
        let places = session.derive(end, trail, |at, events| {
            fits &= entries.len() < most;
            for event in if fits { events } else { &[] } {
                if let Event::Open(rule) = *event {
                    entries.push(Entry { rule, start: at, end: at, after: open });
                    open = entries.len() as u32 - 1;
                } else if *event == Event::Close {
                    let after = entries.len() as u32;
                    let entry = &mut entries[open as usize];
                    (open, entry.end, entry.after) = (entry.after, at, after);
                }
            }
        })?;
        if !fits {
            return Err(Refusal::Memory);
        }
        entries[0].after = entries.len() as u32;
        if !places.are_offsets() {
            place(&mut entries, &places);
        }
        Ok(Self { model: Arc::clone(session.model()), text, origin: 0, entries })
    }

    pub(super) fn at_offset(self, origin: usize) -> Self {
        Self { origin, ..self }
    }

    /// The match of the start rule.
    pub fn root(&self) -> Node<'_, 't> {
        Node { tree: self, index: 0 }
    }

    /// All nodes, parents first, each with its depth. The root has depth 0.
    pub fn walk(&self) -> impl Iterator<Item = (usize, Node<'_, 't>)> {
        let mut open: Vec<u32> = Vec::new();
        self.entries.iter().enumerate().map(move |(index, entry)| {
            while open.pop_if(|after| *after as usize <= index).is_some() {}
            open.push(entry.after);
            (open.len() - 1, Node { tree: self, index })
        })
    }
}

/// Turns indices into offsets. A node without text stands next to some, within its parent.
fn place(entries: &mut [Entry], places: &Places) {
    let mut open: Vec<Entry> = Vec::new();
    for (index, entry) in entries.iter_mut().enumerate() {
        while open.pop_if(|parent| parent.after as usize <= index).is_some() {}
        let span = places.span(entry.start, entry.end);
        let within =
            |offset: usize| open.last().map_or(offset as u32, |parent| (offset as u32).clamp(parent.start, parent.end));
        (entry.start, entry.end) = (within(span.start), within(span.end));
        open.push(*entry);
    }
}

impl<'a, 't> Node<'a, 't> {
    fn entry(self) -> Entry {
        self.tree.entries[self.index]
    }

    pub(super) fn rule_id(self) -> RuleId {
        self.entry().rule as usize
    }

    /// The name of the rule, as its definition spells it.
    pub fn rule(self) -> &'a str {
        &self.tree.model.rules[self.rule_id()].name
    }

    /// The bytes that it matched. Skipped text before and after is not a part of it.
    pub fn span(self) -> Span {
        Span::new(self.tree.origin + self.entry().start as usize, self.tree.origin + self.entry().end as usize)
    }

    /// The text that it matched.
    pub fn text(self) -> &'t str {
        &self.tree.text[self.entry().start as usize..self.entry().end as usize]
    }

    /// Whether it has no children.
    pub fn is_leaf(self) -> bool {
        self.entry().after as usize == self.index + 1
    }

    /// The nodes directly below it, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let within = move |index: usize| (index < self.entry().after as usize).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| within(child.entry().after as usize))
    }

    /// This node and all below it, parents first.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> {
        (self.index..self.entry().after as usize).map(move |index| Self { index, ..self })
    }

    /// Its first child of that rule.
    pub fn child(self, rule: &str) -> Option<Self> {
        let rule = self.tree.model.find(rule)?;
        self.children().find(|child| child.rule_id() == rule)
    }

    /// The first of its [`descendants`](Self::descendants) of that rule.
    pub fn find(self, rule: &str) -> Option<Self> {
        self.find_all(rule).next()
    }

    /// All of its [`descendants`](Self::descendants) of that rule.
    pub fn find_all(self, rule: &str) -> impl Iterator<Item = Self> + use<'a, 't> {
        let rule = self.tree.model.find(rule);
        self.descendants().filter(move |node| Some(node.rule_id()) == rule)
    }
}

/// An indented line for each node, with the text of each leaf. Past 40 levels, the depth is a number.
impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 40;
        let margin = "  ".repeat(DEEPEST);
        for (depth, node) in self.walk() {
            f.write_str(&margin[..2 * depth.min(DEEPEST)])?;
            if depth > DEEPEST {
                write!(f, "({depth}) ")?;
            }
            write!(f, "{} {:?}", visible(node.rule()), node.span())?;
            if node.is_leaf() { writeln!(f, " {:?}", node.text()) } else { writeln!(f) }?;
        }
        Ok(())
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.rule(), self.span())
    }
}
