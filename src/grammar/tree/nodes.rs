//! A finished tree, and the ways to move about in it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::entry::{Entry, Label, NodeKind};
use crate::Span;
use crate::grammar::Selector;
use crate::grammar::model::{Kind, Model, RuleId, Site, SiteId};
use crate::text::wording::visible;

/// The parse tree of a text, which it borrows. Start at [`Tree::root`], or print the tree with `Display`.
///
/// A node is a match of a rule, or of a labelled part of one. By default, a tree omits unlabelled literals,
/// skipped text, rules for optional white space, and everything inside a lexical rule. In a grammar without
/// tokens, it also omits a single-character rule where that is repeated, and a rule that only spells out
/// characters, such as `Number ::= Digit+`, is a leaf.
///
/// To see more, use [`Grammar::parse_full`](crate::grammar::Grammar::parse_full),
/// [`Grammar::showing`](crate::grammar::Grammar::showing) or
/// [`Grammar::with_lossless`](crate::grammar::Grammar::with_lossless).
#[derive(Clone)]
pub struct Tree<'t> {
    pub(super) model: Arc<Model>,
    pub(super) text: &'t str,
    /// The offset of `text` in the input of a nom parser.
    origin: usize,
    /// The nodes, in pre-order.
    pub(super) entries: Vec<Entry>,
    /// The index of each entry's parent. Most users only go down the tree, so this is computed on first use.
    parents: OnceLock<Box<[u32]>>,
}

/// A node of a [`Tree`]: usually one match of a rule, but see [`Node::kind`].
///
/// It is a cheap handle. `'a` is the borrow of the tree, and `'t` that of the text.
#[derive(Clone, Copy)]
pub struct Node<'a, 't> {
    tree: &'a Tree<'t>,
    index: usize,
}

impl<'t> Tree<'t> {
    pub(super) fn new(model: Arc<Model>, text: &'t str, mut entries: Vec<Entry>) -> Self {
        if model.options.octets {
            // A character belongs to the node that has its first byte, so that no span splits one.
            let whole = |offset: u32| text.ceil_char_boundary(offset as usize) as u32;
            for entry in &mut entries {
                (entry.start, entry.end) = (whole(entry.start), whole(entry.end));
            }
        }
        Self {
            model,
            text,
            origin: 0,
            entries,
            parents: OnceLock::new(),
        }
    }

    pub(in crate::grammar) fn at_offset(self, origin: usize) -> Self {
        Self { origin, ..self }
    }

    fn parents(&self) -> &[u32] {
        self.parents.get_or_init(|| {
            let mut parents = vec![0; self.entries.len()];
            for parent in self.root().descendants() {
                parent
                    .children()
                    .for_each(|child| parents[child.index] = parent.index as u32);
            }
            parents.into()
        })
    }

    /// The innermost node whose span contains the byte at `offset`, or `None` if the offset is outside the root.
    ///
    /// ```
    /// use parsling::grammar::{self, Options};
    ///
    /// let sums = grammar::compile("Sum ::= Term ('+' Term)*  Term ::= N ('*' N)*  N ::= [0-9]+", &Options::default())?;
    /// let tree = sums.parse("1+20*300")?;
    /// let number = tree.node_at(3).unwrap();
    /// assert_eq!(number.text(), "20");
    /// assert_eq!(number.next_sibling().unwrap().text(), "300");
    /// assert_eq!(number.parent().unwrap().text(), "20*300");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 't>> {
        let within = offset.checked_sub(self.origin)?;
        let index = self
            .entries
            .partition_point(|entry| entry.start as usize <= within)
            .checked_sub(1)?;
        Node { tree: self, index }
            .ancestors()
            .find(|node| node.span().range().contains(&offset))
    }

    /// The match of the start rule.
    pub fn root(&self) -> Node<'_, 't> {
        Node {
            tree: self,
            index: 0,
        }
    }

    /// All nodes in pre-order, each with its depth. The root has depth 0.
    pub fn walk(&self) -> impl Iterator<Item = (usize, Node<'_, 't>)> {
        self.root().walk()
    }
}

impl<'a, 't> Node<'a, 't> {
    pub(super) fn entry(self) -> Entry {
        self.tree.entries[self.index]
    }

    pub(in crate::grammar) fn model(self) -> &'a Model {
        &self.tree.model
    }

    /// The node's index in the pre-order of its tree.
    pub(crate) fn number(self) -> usize {
        self.index
    }

    /// The descendant that comes `places` nodes after this one in pre-order.
    pub(in crate::grammar) fn descendant(self, places: usize) -> Self {
        Self {
            index: self.index + places,
            ..self
        }
    }

    /// The place in the grammar that has made it.
    pub(in crate::grammar) fn site(self) -> Option<SiteId> {
        match self.entry().label.get() {
            Label::Match(site, _) => Some(site),
            _ => None,
        }
    }

    /// The rule that it is a match of.
    pub(in crate::grammar) fn rule_id(self) -> Option<RuleId> {
        match self.entry().label.get() {
            Label::Match(site, _) => self.tree.model.rule_at(site),
            _ => None,
        }
    }

    /// The kind of the node. It is always [`NodeKind::Rule`], except for a labelled part of a rule, and for
    /// the extra nodes of a lossless tree or of error recovery.
    pub fn kind(self) -> NodeKind {
        let model = &self.tree.model;
        match self.entry().label.get() {
            Label::Match(site, _) if let Site::Field(expr) = model.site(site) => {
                match model.kind(expr) {
                    Kind::Rule(_) => NodeKind::Rule,
                    Kind::Literal(_) | Kind::Class(_) => NodeKind::Literal,
                    _ => NodeKind::Group,
                }
            }
            Label::Match(..) => NodeKind::Rule,
            Label::Literal => NodeKind::Literal,
            Label::Skipped => NodeKind::Skipped,
            Label::Error => NodeKind::Error,
            Label::Missing(_) => NodeKind::Missing,
        }
    }

    /// The name of the rule that the node matched, as its definition spells it. For a missing token it is
    /// that token as the grammar writes it, such as `NAME` or `';'`. For other nodes it is empty.
    pub fn rule(self) -> &'a str {
        let model = &self.tree.model;
        match self.entry().label.get() {
            Label::Match(..) => self.rule_id().map_or("", |rule| &model.rules[rule].name),
            Label::Missing(Some(token)) => match *model.kind(model.tokens[token]) {
                Kind::Rule(rule) => &model.rules[rule].name,
                _ => model.text_of(model.tokens[token]),
            },
            _ => "",
        }
    }

    /// Its label, if the grammar gives it one with `name:X`.
    pub fn label(self) -> Option<&'a str> {
        self.tree.model.label_at(self.site()?)
    }

    /// The name of the alternative that it matched, if the grammar gives one with `-> Name`.
    pub fn variant(self) -> Option<&'a str> {
        match self.entry().label.get() {
            Label::Match(site, number) => self.tree.model.variant_name(site, number),
            _ => None,
        }
    }

    /// Its first child with that label.
    ///
    /// ```
    /// use parsling::grammar::{self, Options};
    ///
    /// let sums = "Sum ::= left:Sum '+' right:Sum -> Add | [0-9]+ -> Number\n@left '+'";
    /// let tree = grammar::compile(sums, &Options::default())?.parse("1+20+300")?;
    /// assert_eq!(tree.root().variant(), Some("Add"));
    /// assert_eq!(tree.root().field("left").unwrap().text(), "1+20");
    /// assert_eq!(tree.root().field("right").unwrap().variant(), Some("Number"));
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn field(self, label: &str) -> Option<Self> {
        self.fields(label).next()
    }

    /// All of its children with that label, in order.
    pub fn fields(self, label: &str) -> impl Iterator<Item = Self> {
        self.children()
            .filter(move |child| child.label() == Some(label))
    }

    /// The node's parent, or `None` for the root. The first call on a tree takes time linear in the tree's size.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self {
            index: self.tree.parents()[self.index] as usize,
            ..self
        })
    }

    /// This node and all above it, up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        let next = self.entry().after;
        (next < self.parent()?.entry().after).then_some(Self {
            index: next as usize,
            ..self
        })
    }

    /// The child of its parent that comes before it.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?.index;
        // The entry just before this one is the sibling, or the last of its descendants.
        let before = Self {
            index: self.index - 1,
            ..self
        };
        before
            .ancestors()
            .take_while(|node| node.index > parent)
            .last()
    }

    /// The comments between the previous token and this node's first token, in order. A comment is a
    /// [`Skipped`](NodeKind::Skipped) node that is not just white space, so the list is empty unless the tree
    /// is [lossless](crate::grammar::Grammar::with_lossless).
    pub fn comments_before(self) -> Vec<Self> {
        let earlier = (0..self.index).rev().map(|index| Self { index, ..self });
        let leaves = earlier.filter(|node| node.is_leaf() && !node.span().is_empty());
        let skipped = leaves.take_while(|node| node.kind() == NodeKind::Skipped);
        let mut comments: Vec<_> = skipped
            .filter(|node| !node.text().trim().is_empty())
            .collect();
        comments.reverse();
        comments
    }

    /// The bytes that it matched. Skipped text before and after is not a part of it, except that the root of a
    /// lossless or repaired tree spans the whole input.
    pub fn span(self) -> Span {
        Span::new(
            self.tree.origin + self.entry().start as usize,
            self.tree.origin + self.entry().end as usize,
        )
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
        let within = move |index: usize| {
            (index < self.entry().after as usize).then_some(Self { index, ..self })
        };
        std::iter::successors(within(self.index + 1), move |child| {
            within(child.entry().after as usize)
        })
    }

    /// This node and all nodes below it, in pre-order.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> {
        (self.index..self.entry().after as usize).map(move |index| Self { index, ..self })
    }

    /// Its [`descendants`](Self::descendants), each with its depth below it.
    pub fn walk(self) -> impl Iterator<Item = (usize, Self)> {
        let mut open: Vec<u32> = Vec::new();
        self.descendants().map(move |node| {
            while open.pop_if(|after| *after as usize <= node.index).is_some() {}
            open.push(node.entry().after);
            (open.len() - 1, node)
        })
    }

    /// The first child that is a match of the rule named `rule`. An unknown name finds nothing.
    pub fn child(self, rule: &str) -> Option<Self> {
        self.children().find(self.is_of(rule))
    }

    /// The first match of the rule named `rule` among this node and its descendants, in pre-order.
    pub fn find(self, rule: &str) -> Option<Self> {
        self.find_all(rule).next()
    }

    /// All matches of the rule named `rule` among this node and its descendants, in pre-order. An unknown
    /// name finds nothing.
    pub fn find_all(self, rule: &str) -> impl Iterator<Item = Self> + use<'a, 't> {
        self.descendants().filter(self.is_of(rule))
    }

    /// The nodes that `selector` finds among this node and its descendants, in pre-order. This node's own
    /// label does not count, since that is a field of its parent.
    ///
    /// To find nodes that a tree normally omits, parse with [`Grammar::showing`](crate::grammar::Grammar::showing).
    pub fn select(self, selector: &Selector) -> impl Iterator<Item = Self> {
        let within = self.descendants().skip(usize::from(selector.is_label()));
        within.filter(|&node| selector.matches(node))
    }

    /// A test for matches of the rule `name`. There may be several such rules, one in each file of the grammar.
    fn is_of(self, name: &str) -> impl Fn(&Self) -> bool + use<'a, 't> {
        let rules: Vec<RuleId> = self.tree.model.rules_named(name).collect();
        move |node| node.rule_id().is_some_and(|rule| rules.contains(&rule))
    }
}

/// Prints an indented line for each node, with the text of each leaf. Past 40 levels the indentation stops
/// growing, and the depth is printed as a number.
impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 40;
        let margin = "  ".repeat(DEEPEST);
        for (depth, node) in self.walk() {
            f.write_str(&margin[..2 * depth.min(DEEPEST)])?;
            if depth > DEEPEST {
                write!(f, "({depth}) ")?;
            }
            write!(f, "{node:?}")?;
            if node.is_leaf() {
                writeln!(f, " {:?}", node.text())
            } else {
                writeln!(f)
            }?;
        }
        Ok(())
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Node<'_, '_> {
    /// Its label, rule and variant, as a printed tree shows them.
    pub(crate) fn heading(self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let rule = visible(self.rule());
            self.label()
                .map_or(Ok(()), |label| write!(f, "{}: ", visible(label)))?;
            match self.kind() {
                NodeKind::Rule => write!(f, "{rule}"),
                kind if rule.is_empty() => write!(f, "({})", kind.name()),
                kind => write!(f, "({} {rule})", kind.name()),
            }?;
            self.variant()
                .map_or(Ok(()), |variant| write!(f, " -> {}", visible(variant)))
        })
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.heading(), self.span())
    }
}
