//! The texts of chosen rules and labels, from many short texts and without their trees.

use std::fmt;
use std::sync::Arc;

use crate::grammar::engine::{Detail, Event, OnePass, View};
use crate::grammar::model::{Model, Site, SiteId};
use crate::grammar::{Grammar, Selector, Subject};
use crate::{Error, Span};

/// Parses one short text after another, such as the lines of a log, and keeps only what some
/// [`Selector`]s find. That is faster than making trees, unless the grammar has a skip rule or `@hide`, or a place has a
/// dot or a variant: then it makes a tree of each text itself. Give each thread a clone.
///
/// [`Grammar::extractor`] creates one.
///
/// ```
/// use parsling::grammar::{self, Options};
///
/// let pair = grammar::compile("Pair ::= key:Word '=' Number  Word ::= [a-z]+  Number ::= [0-9]+", &Options::default())?;
/// let number = pair.selector("Number")?;
/// let mut extractor = pair.extractor([&number]);
/// assert_eq!(extractor.parse("width=80")?.get(&number), Some("80"));
/// assert!(extractor.parse("width").is_err());
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Clone)]
pub struct Extractor {
    shared: Arc<Shared>,
    one_pass: Option<OnePass>,
    /// The nodes found in the latest text, in pre-order.
    nodes: Vec<Capture>,
    /// The indices of the nodes that have not ended.
    open: Vec<usize>,
    /// What each of [`Shared::nested`] has found in the latest text.
    nested: Vec<(Selector, Span)>,
}

struct Shared {
    /// The grammar, with trees that show the selected nodes.
    grammar: Grammar,
    /// A view that reports little besides the selected nodes. It is `None` where a tree is needed.
    view: Option<View>,
    /// The selectors that depend on a variant or on enclosing nodes. They need a tree too.
    nested: Vec<Selector>,
}

#[derive(Clone, Copy, Debug)]
struct Capture {
    site: SiteId,
    span: Span,
    /// Whether it lies within the match of no rule but the whole text's.
    is_own: bool,
}

/// What an [`Extractor`] has found in one text.
#[derive(Clone, Copy, Debug)]
pub struct Captures<'a, 't> {
    text: &'t str,
    nodes: &'a [Capture],
    nested: &'a [(Selector, Span)],
}

impl Grammar {
    /// Creates an [`Extractor`] that captures the matches of `selectors`, which must come from this grammar.
    pub fn extractor<'s>(&self, selectors: impl IntoIterator<Item = &'s Selector>) -> Extractor {
        let mut nested: Vec<_> = selectors.into_iter().cloned().collect();
        let grammar = self.showing(&nested);
        nested.retain(|selector| !selector.goes_by_site());
        let model = &self.model;

        let needs_tree = model.reads_tokens(self.start)
            || !nested.is_empty()
            || model.rules.iter().any(|rule| rule.is_hidden);
        let view = (!needs_tree).then(|| {
            self.view(match &grammar.selection {
                Some(selection) => Detail::only(
                    |rule| selection.wanted.rules.contains(&rule),
                    &selection.contains_wanted,
                ),
                None => Detail::only(|_| false, &vec![false; model.rules.len()]),
            })
        });
        Extractor {
            one_pass: view
                .as_ref()
                .and_then(|view| OnePass::new(view.engine(self.start))),
            shared: Arc::new(Shared {
                grammar,
                view,
                nested,
            }),
            nested: Vec::new(),
            nodes: Vec::new(),
            open: Vec::new(),
        }
    }
}

impl Extractor {
    /// Parses a text as [`Grammar::parse`] does, and returns the captures. They borrow the extractor's
    /// buffer, so drop them before the next call.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::parse`].
    pub fn parse<'t>(&mut self, text: impl Into<Subject<'t>>) -> Result<Captures<'_, 't>, Error> {
        let subject = text.into();
        let Shared { grammar, view, .. } = &*self.shared;
        let model = &grammar.model;
        let Self {
            nodes,
            open,
            nested,
            one_pass,
            ..
        } = self;
        nested.clear();
        nodes.clear();
        open.clear();
        let Some(view) = view else {
            let tree = grammar.parse(subject)?;
            nested.extend(self.shared.nested.iter().filter_map(|selector| {
                Some((selector.clone(), tree.root().first_of(selector)?.span()))
            }));
            for (depth, node) in tree.walk() {
                open.truncate(depth);
                let Some(site) = node.site() else { continue };
                let is_own = is_own(model, nodes, open);
                open.push(nodes.len());
                nodes.push(Capture {
                    site,
                    span: node.span(),
                    is_own,
                });
            }
            return Ok(Captures {
                text: subject.text,
                nodes,
                nested,
            });
        };
        nodes.push(Capture {
            site: model.site_id(Site::Rule(grammar.start)),
            span: Span::new(0, subject.text.len()),
            is_own: true,
        });
        // With octets, a node may end within a character.
        let offset = |index: u32| subject.text.ceil_char_boundary(index as usize);
        let mut capture = |at, event| match event {
            Event::Open(site) => {
                let is_own = is_own(model, nodes, open);
                open.push(nodes.len());
                nodes.push(Capture {
                    site,
                    span: Span::at(offset(at)),
                    is_own,
                });
            }
            Event::Close if let Some(index) = open.pop() => nodes[index].span.end = offset(at),
            _ => {}
        };
        if subject.is_too_long()
            || !one_pass
                .as_mut()
                .is_some_and(|automaton| automaton.read(subject.text, &mut capture))
        {
            let (_, events) = grammar.matched(view.engine(grammar.start), subject)?;
            events.replay(capture);
        }
        Ok(Captures {
            text: subject.text,
            nodes,
            nested,
        })
    }

    /// What was found in `text`, which must be the last that was parsed.
    #[inline]
    pub(crate) fn latest<'t>(&self, text: &'t str) -> Captures<'_, 't> {
        Captures {
            text,
            nodes: &self.nodes,
            nested: &self.nested,
        }
    }
}

/// [`Capture::is_own`] for a node that starts within the `open` ones. The root is `nodes[0]`.
#[inline]
fn is_own(model: &Model, nodes: &[Capture], open: &[usize]) -> bool {
    match open.last() {
        None | Some(0) => true,
        Some(&parent) => nodes[parent].is_own && model.rule_at(nodes[parent].site).is_none(),
    }
}

impl fmt::Debug for Extractor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Extractor({:?})", self.shared.grammar)
    }
}

impl<'t> Captures<'_, 't> {
    /// The text of the first node, in pre-order, that `selector` finds, or `None` if there is no such node.
    /// A label of the start rule wins over one that is nested in another rule.
    ///
    /// `selector` must be one of those given to [`Grammar::extractor`]. The matches of any other may be missed.
    #[inline]
    pub fn get(self, selector: &Selector) -> Option<&'t str> {
        if !selector.goes_by_site() {
            let (_, span) = self.nested.iter().find(|(own, _)| own == selector)?;
            return Some(&self.text[span.range()]);
        }
        let mut found = self
            .nodes
            .iter()
            .filter(|node| selector.has_site(node.site));
        let mut first = found.next()?;
        if !first.is_own && selector.is_label() {
            first = found.find(|node| node.is_own).unwrap_or(first);
        }
        Some(&self.text[first.span.range()])
    }
}
