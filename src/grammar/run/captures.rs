//! The texts of chosen rules and labels, from many short texts and without their trees.

use std::fmt;
use std::sync::{Arc, Mutex};

use crate::grammar::engine::{Detail, Engine, Event, Series};
use crate::grammar::model::{Model, Site, SiteId};
use crate::grammar::{Grammar, Selector, Subject};
use crate::{Error, Span};

/// Parses one short text after another, such as the lines of a log, and keeps only what some
/// [`Selector`]s find. That is faster than making trees, unless the grammar has a skip rule or levels of
/// operators: then it makes a tree of each text itself. Give each thread a clone.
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
pub struct Extractor {
    shared: Arc<Shared>,
    /// The engine's caches and buffers. They are taken from `Shared::spare`, or created, for the first text.
    series: Option<Box<Series>>,
    /// The nodes found in the latest text, in pre-order.
    nodes: Vec<Capture>,
    /// The indices of the nodes that have not ended.
    open: Vec<usize>,
}

struct Shared {
    /// The grammar, with trees that show the selected nodes. It is the fallback for texts that the series declines.
    grammar: Grammar,
    /// An engine that reports little besides the selected nodes. It is `None` for a grammar with tokens or
    /// precedence levels, which needs a tree.
    engine: Option<Engine>,
    /// The warm caches of dropped clones, for new clones to reuse.
    spare: Mutex<Vec<Series>>,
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
}

impl Grammar {
    /// Creates an [`Extractor`] that captures the matches of `selectors`, which must come from this grammar.
    pub fn extractor<'s>(&self, selectors: impl IntoIterator<Item = &'s Selector>) -> Extractor {
        let (grammar, model) = (self.showing(selectors), &self.model);
        let has_rows = matches!(model.sites.last(), Some(Site::Form { .. }));
        let engine = (!has_rows && !model.reads_tokens(self.start)).then(|| {
            let is_wanted = |rule| grammar.wanted().rules.contains(&rule);
            let detail = Detail::only(is_wanted, grammar.holders());
            Engine::new(model, self.start, detail)
        });
        Extractor::new(Arc::new(Shared {
            grammar,
            engine,
            spare: Mutex::default(),
        }))
    }
}

impl Extractor {
    fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            series: None,
            nodes: Vec::new(),
            open: Vec::new(),
        }
    }

    /// Parses a text as [`Grammar::parse`] does, and returns the captures. They borrow the extractor's
    /// buffer, so drop them before the next call.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::parse`].
    pub fn parse<'t>(&mut self, text: impl Into<Subject<'t>>) -> Result<Captures<'_, 't>, Error> {
        let subject = text.into();
        if !self.read_in_series(subject.text) {
            let tree = self.shared.grammar.parse(subject)?;
            self.nodes.clear();
            self.open.clear();
            for (depth, node) in tree.walk() {
                self.open.truncate(depth);
                let Some(site) = node.site() else { continue };
                let model = &self.shared.grammar.model;
                let is_own = is_own(model, &self.nodes, &self.open);
                self.open.push(self.nodes.len());
                let span = node.span();
                self.nodes.push(Capture { site, span, is_own });
            }
        }
        Ok(self.latest(subject.text))
    }

    /// What was found in `text`, which must be the last that was parsed.
    #[inline]
    pub(crate) fn latest<'t>(&self, text: &'t str) -> Captures<'_, 't> {
        let nodes = &self.nodes;
        Captures { text, nodes }
    }

    fn read_in_series(&mut self, text: &str) -> bool {
        let (shared, nodes, open) = (&*self.shared, &mut self.nodes, &mut self.open);
        let Some(engine) = &shared.engine else {
            return false;
        };
        let series = self.series.get_or_insert_with(|| {
            let spare = shared.spare.lock().ok().and_then(|mut spare| spare.pop());
            Box::new(spare.unwrap_or_else(|| Series::new(engine)))
        });
        nodes.clear();
        open.clear();
        nodes.push(Capture {
            site: shared.grammar.model.site_id(Site::Rule(engine.start)),
            span: Span::new(0, text.len()),
            is_own: true,
        });
        series.read(engine, text, shared.grammar.limits, |offset, events| {
            for event in events {
                match *event {
                    Event::Open(site) => {
                        let is_own = is_own(&shared.grammar.model, nodes, open);
                        open.push(nodes.len());
                        let span = Span::at(offset as usize);
                        nodes.push(Capture { site, span, is_own });
                    }
                    Event::Close if let Some(index) = open.pop() => {
                        nodes[index].span.end = offset as usize;
                    }
                    _ => {}
                }
            }
        })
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

impl Clone for Extractor {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.shared))
    }
}

impl Drop for Extractor {
    fn drop(&mut self) {
        let series = self.series.take().filter(|_| !std::thread::panicking());
        if let Some(series) = series
            && let Ok(mut spare) = self.shared.spare.lock()
        {
            spare.push(*series);
        }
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
        let mut found = self.nodes.iter().filter(|node| selector.takes(node.site));
        let mut first = found.next()?;
        if !first.is_own && selector.is_label() {
            first = found.find(|node| node.is_own).unwrap_or(first);
        }
        Some(&self.text[first.span.range()])
    }
}
