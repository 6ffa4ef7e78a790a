//! What to search for, and the search.

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem;

use super::example::{Example, Mark};
use super::matcher::{BASE_STEPS, Exhausted, Matcher, STEPS_FOR_A_TOKEN};
use super::matches::{Match, Values, Variable, host};
use super::recogniser::first_impossible;
use super::units::Units;
use super::{Searchable, holes};
use crate::grammar::model::places::{Place, Purpose};
use crate::grammar::structure::TokenTree;
use crate::grammar::{Grammar, Selector, Subject};
use crate::lttl::{self, Formula};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span};

/// The most bytes in a pattern or a template.
const MAX_BYTES: usize = 16 << 10;

/// What to search for: an example with holes, a [place](Grammar::selector), or both. It is `Send + Sync`.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) grammar: Grammar,
    example: Option<Arc<Example>>,
    /// Words that a text with a match must hold.
    words: Vec<String>,
    place: Option<Selector>,
    inside: Vec<Selector>,
    outside: Vec<Selector>,
    tests: Vec<Formula<Variable>>,
}

impl Pattern {
    /// Compiles a piece of the language with holes.
    ///
    /// # Errors
    ///
    /// If no text of the language could match it.
    pub fn new(grammar: &Grammar, pattern: impl Into<Source>) -> Result<Self, Error> {
        let source = pattern.into();
        check_length(&source)?;
        let example = Example::new(grammar, source.text(), &holes::pattern(source.text()));
        if example.starts_from(0).last() == Some(example.text.len()) {
            let error = Diagnostic::error("find::impossible_pattern", "the pattern has no token");
            return Err(error
                .at(
                    Span::new(0, source.text().len()),
                    "white space and comments never count",
                )
                .in_source(&source)
                .into());
        }
        check_possible(
            grammar,
            &example,
            "find::impossible_pattern",
            "pattern",
            &source,
        )?;
        let spellings = &grammar.structure().spellings;
        let may_fold = |word: &&str| {
            spellings
                .folded()
                .any(|keyword| keyword.contains(&word.to_ascii_lowercase()))
        };
        let words = example
            .words()
            .into_iter()
            .filter(|word| !may_fold(word))
            .map(str::to_owned)
            .collect();
        Ok(Self {
            words,
            example: Some(Arc::new(example)),
            ..Self::anything(grammar)
        })
    }

    /// A pattern for all nodes at a [place](Grammar::selector).
    ///
    /// # Errors
    ///
    /// If the grammar has no such place, or it lies within a token.
    pub fn at(grammar: &Grammar, place: impl Into<Source>) -> Result<Self, Error> {
        Self::anything(grammar).with_place(place)
    }

    fn anything(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone().without_rule_labels(),
            example: None,
            words: Vec::new(),
            place: None,
            inside: Vec::new(),
            outside: Vec::new(),
            tests: Vec::new(),
        }
    }

    /// Keeps only the matches that are nodes at this place.
    ///
    /// # Errors
    ///
    /// As for [`at`](Self::at).
    pub fn with_place(mut self, place: impl Into<Source>) -> Result<Self, Error> {
        self.place = Some(self.selector(&place.into())?);
        Ok(self)
    }

    /// Keeps only the matches within a node at this place.
    ///
    /// # Errors
    ///
    /// As for [`at`](Self::at).
    pub fn inside(mut self, place: impl Into<Source>) -> Result<Self, Error> {
        self.inside.push(self.selector(&place.into())?);
        Ok(self)
    }

    /// Drops the matches within a node at this place.
    ///
    /// # Errors
    ///
    /// As for [`at`](Self::at).
    pub fn outside(mut self, place: impl Into<Source>) -> Result<Self, Error> {
        self.outside.push(self.selector(&place.into())?);
        Ok(self)
    }

    /// Keeps only the matches for which an [LTTL](crate::lttl) test holds. Its variables are the holes without
    /// their dollars, the labels of the matched node, and `text`.
    ///
    /// # Errors
    ///
    /// Every mistake in the test.
    pub fn with_test(mut self, test: impl Into<Source>) -> Result<Self, Error> {
        self.tests.push(lttl::compile_test(
            test.into(),
            &host(&self.grammar.model, self.names()),
        )?);
        Ok(self)
    }

    fn selector(&self, written: &Source) -> Result<Selector, Diagnostic> {
        let model = &self.grammar.model;
        let place = Place::resolve(
            model,
            self.grammar.start,
            written.text(),
            Purpose::Selection,
        )
        .map_err(|error| error.in_source(written))?;
        let is_among_tokens = |&expr: &usize| model.reads_tokens(model.exprs[expr].rule);
        if model.skip.is_some()
            && !place.exprs.is_empty()
            && !place.exprs.iter().any(is_among_tokens)
        {
            let message = format!(
                "{} lies within a token or in skipped text, where no search goes",
                quoted(written.text())
            );
            let error = Diagnostic::error("grammar::impossible_place", message)
                .at(Span::new(0, written.text().len()), "no node of the tree");
            return Err(error
                .with_help("name the whole token, and test its `text`")
                .in_source(written));
        }
        Ok(place.selector)
    }

    pub(super) fn names(&self) -> &[String] {
        self.example.as_ref().map_or(&[], |example| &example.names)
    }

    /// Whether the hole with this index has one dollar wherever it stands.
    pub(super) fn is_single(&self, name: usize) -> bool {
        let has_many = |example: &Example| {
            (0..example.text.len())
                .any(|offset| example.mark(offset) == Some(Mark::Many(Some(name))))
        };
        !self.example.as_deref().is_some_and(has_many)
    }

    /// Whether `text` has the pattern's words. This is far quicker than parsing it, and without them it has no match.
    pub fn may_match(&self, text: &str) -> bool {
        self.words
            .iter()
            .all(|word| memmem::find(text.as_bytes(), word.as_bytes()).is_some())
    }

    /// Parses a text for this pattern, and for any other of the same grammar.
    pub fn parse<'t>(&self, text: impl Into<Subject<'t>>) -> Searchable<'t> {
        Searchable::parse(&self.grammar, text.into())
    }

    /// All matches, by their start. They may nest, and then the outer one comes first.
    ///
    /// # Errors
    ///
    /// If the search passes its budget of steps, a test fails to run, or the text was parsed by another grammar.
    pub fn find<'a, 't>(&'a self, text: &'a Searchable<'t>) -> Result<Vec<Match<'a, 't>>, Error> {
        let tree = &text.tokens;
        if !std::ptr::eq(tree.tree.root().model(), &*self.grammar.model) {
            return Err(Diagnostic::error(
                "find::impossible_pattern",
                "the text was parsed by another grammar than the pattern's",
            )
            .into());
        }
        let structure = self.grammar.structure();
        let units = Units::new(tree, &structure.positions);
        let mut matcher = self
            .example
            .as_deref()
            .map(|example| Matcher::new(example, &units, &structure.spellings));
        let inside: Vec<_> = self
            .inside
            .iter()
            .map(|place| Regions::new(tree, place))
            .collect();
        let outside: Vec<_> = self
            .outside
            .iter()
            .map(|place| Regions::new(tree, place))
            .collect();
        let mut matches: Vec<Match<'a, 't>> = Vec::new();
        for start in 0..tree.tokens.len() {
            let candidates = self
                .candidates(&units, matcher.as_mut(), start)
                .map_err(|Exhausted| too_long(text, start))?;
            for candidate in candidates {
                let holds = |regions: &Regions| regions.contain(candidate.inner_node);
                let is_new = matches
                    .last()
                    .is_none_or(|last| last.tokens != candidate.tokens);
                if !is_new || !inside.iter().all(holds) || outside.iter().any(holds) {
                    continue;
                }
                let found = Match {
                    tree,
                    names: self.names(),
                    tokens: candidate.tokens,
                    node: candidate.node,
                    holes: candidate.holes,
                };
                if self.passes_tests(&found)? {
                    matches.push(found);
                }
            }
        }
        Ok(matches)
    }

    fn passes_tests(&self, found: &Match<'_, '_>) -> Result<bool, Error> {
        self.tests.iter().try_fold(true, |holds, test| {
            Ok(holds && !test.try_render(&Values(found))?.is_empty())
        })
    }

    /// What starts with a token, is at the place, and fits the example.
    fn candidates(
        &self,
        units: &Units<'_, '_>,
        matcher: Option<&mut Matcher<'_, '_>>,
        start: usize,
    ) -> Result<Vec<Candidate>, Exhausted> {
        let tree = units.tree;
        let outermost = tree.range(tree.nodes_from(start).next().unwrap_or(tree.leaf(start)));
        let at_place = |place: &Selector| {
            let nodes = tree.nodes_from(start).filter(|&node| place.matches(node));
            let all = nodes.map(|node| {
                Candidate::new(tree.trimmed(tree.range(node)), node.number(), node.number())
            });
            all.filter(|candidate| !tree.span(candidate.tokens.clone()).is_empty())
                .collect::<Vec<_>>()
        };
        let placed = self.place.as_ref().map(at_place);
        let Some(matcher) = matcher else {
            return Ok(placed.unwrap_or_default());
        };
        let is_hopeless = placed
            .as_ref()
            .map_or(tree.tokens[start].is_layout(), Vec::is_empty);
        // A pattern may have the `;` after its statement, though the grammar gives that to the list.
        let takes_semicolon = self
            .example
            .as_ref()
            .is_some_and(|example| example.text.ends_with(';'))
            && placed.is_none();
        let limit = tree
            .tokens
            .len()
            .min(outermost.end + usize::from(takes_semicolon));
        if is_hopeless || !matcher.run(tree.trimmed(outermost.clone()).start, limit)? {
            return Ok(Vec::new());
        }
        let all = || {
            units
                .from(start)
                .into_iter()
                .flat_map(|unit| {
                    let has_semicolon =
                        takes_semicolon && !unit.is_list && units.parts_statements(unit.end);
                    let ends = has_semicolon
                        .then_some(unit.end + 1)
                        .into_iter()
                        .chain([unit.end]);
                    ends.map(move |end| Candidate::new(start..end, unit.node, unit.inner_node))
                })
                .collect()
        };
        let fitting = |candidate: Candidate| {
            Some(Candidate {
                holes: matcher.holes_until(candidate.tokens.end)?,
                ..candidate
            })
        };
        Ok(placed
            .unwrap_or_else(all)
            .into_iter()
            .filter_map(fitting)
            .collect())
    }
}

struct Candidate {
    tokens: Range<usize>,
    node: usize,
    inner_node: usize,
    holes: Vec<Range<usize>>,
}

impl Candidate {
    fn new(tokens: Range<usize>, node: usize, inner_node: usize) -> Self {
        Self {
            tokens,
            node,
            inner_node,
            holes: Vec::new(),
        }
    }
}

/// The numbers of the nodes below each outermost node at a place.
struct Regions(Vec<Range<usize>>);

impl Regions {
    fn new(tree: &TokenTree<'_>, place: &Selector) -> Self {
        let nodes = tree
            .tree
            .root()
            .descendants()
            .filter(|&node| place.matches(node));
        let mut regions: Vec<_> = nodes
            .map(|node| node.number() + 1..node.number() + node.descendants().len())
            .collect();
        regions.dedup_by(|inner, outer| inner.start <= outer.end);
        Self(regions)
    }

    fn contain(&self, node: usize) -> bool {
        let index = self.0.partition_point(|region| region.end <= node);
        self.0
            .get(index)
            .is_some_and(|region| region.contains(&node))
    }
}

fn too_long(text: &Searchable<'_>, token: usize) -> Error {
    let message = format!(
        "the search took more than {BASE_STEPS} steps, and {STEPS_FOR_A_TOKEN} for each token"
    );
    let error = Diagnostic::error("find::limit", message)
        .at(text.tokens.tokens[token].span(), "it stopped here");
    error
        .with_help("write fewer `$$$`, or put tokens between them")
        .in_source(&text.subject.source())
        .into()
}

pub(super) fn check_length(source: &Source) -> Result<(), Diagnostic> {
    if source.text().len() <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("this is longer than {} KiB", MAX_BYTES >> 10);
    Err(Diagnostic::error("find::limit", message)
        .at(Span::at(0), "")
        .in_source(source))
}

/// `noun` is what the message calls the example.
pub(super) fn check_possible(
    grammar: &Grammar,
    example: &Example,
    code: &'static str,
    noun: &str,
    source: &Source,
) -> Result<(), Diagnostic> {
    let Some(offset) = first_impossible(grammar, example) else {
        return Ok(());
    };
    let span = example.origin(offset);
    let error = match &source.text()[span.range()] {
        "" if offset == example.text.len() => Diagnostic::error(code, format!("the {noun} ends before any node of the language does"))
            .at(span, "more is needed")
            .with_help("write a whole expression, statement or other node; `$$$` stands for parts that do not matter"),
        "" => Diagnostic::error(code, format!("no node of the language starts a new line or block where the {noun} does")).at(span, "here"),
        written => {
            let error = Diagnostic::error(code, format!("no node of the language has {} where the {noun} has it", quoted(written))).at(span, "not possible here");
            let has_hole = |offset| matches!(example.mark(offset), Some(Mark::One(_) | Mark::Many(_)));
            match written.starts_with(['"', '\'']) && (offset..example.text.len()).any(has_hole) {
                true => error.with_help("a hole cannot stand within a token; write `\\$` for a dollar, or test the token's text"),
                false if written.starts_with('$') => error.with_help("the name of a hole is in capitals, as in `$X`"),
                false => error,
            }
        }
    };
    Err(error.in_source(source))
}
