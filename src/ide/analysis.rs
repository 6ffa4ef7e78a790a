//! The questions about one version of a document.

use super::answers::{Completion, Formatting, Highlight, Hover, Occurrence, Symbol};
use super::change::{Change, Location, Refusal};
use super::node::Node;
use crate::text::wording::quoted;
use crate::{Diagnostic, Span, Spanned};

/// What a language knows about one version of a document. Any offset is a fine argument.
///
/// Only [`diagnostics`](Self::diagnostics) is required. Definition, references and rename all
/// follow from [`occurrences`](Self::occurrences) and [`is_name`](Self::is_name). If names reach
/// across files, also write [`definitions`](Self::definitions) and
/// [`references`](Self::references), and rename follows from those.
pub trait Analysis {
    /// Errors and warnings, in source order.
    fn diagnostics(&self) -> Vec<Diagnostic>;

    /// The syntax tree, as far as it can be read. It gives the editor folds and selection ranges.
    fn tree(&self) -> Option<Node> {
        None
    }

    /// The parts to colour, in order and without overlap.
    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        Vec::new()
    }

    /// What could be written at `offset`. The editor narrows the list by [`Completion::filter`].
    fn completions(&self, _offset: usize) -> Vec<Completion> {
        Vec::new()
    }

    /// What to say about the thing at `offset`.
    fn hover(&self, _offset: usize) -> Option<Hover> {
        None
    }

    /// The outline.
    fn symbols(&self) -> Vec<Symbol> {
        Vec::new()
    }

    /// The parts that can be folded away, if they span lines.
    fn folds(&self) -> Vec<Span> {
        self.tree().as_ref().map(folds_of).unwrap_or_default()
    }

    /// The whole text, laid out anew; or nothing, to leave it as it is.
    ///
    /// A server asks for it only if it is set up with `formatting(true)`.
    fn format(&self, _formatting: &Formatting) -> Option<String> {
        None
    }

    /// Every definition and use of a name in this document, in order.
    fn occurrences(&self) -> Vec<Occurrence> {
        Vec::new()
    }

    /// Whether a definition may be renamed to `name`. By default no name will do.
    fn is_name(&self, _name: &str) -> bool {
        false
    }

    /// The name that a cursor at `offset` is on.
    fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let mut occurrences = self.occurrences().into_iter();
        occurrences.rfind(|found| found.span.touches(offset))
    }

    /// Where the thing at `offset` is defined.
    fn definitions(&self, offset: usize) -> Vec<Location> {
        places(self, offset, |found| found.defines)
    }

    /// Where the thing at `offset` is used, and with `with_definitions` also where it is defined.
    fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        places(self, offset, |found| with_definitions || !found.defines)
    }

    /// What it takes to call the thing at `offset` by another name. By default, that is to write
    /// `name` at each of its references and definitions.
    ///
    /// Callers go through [`checked_rename`](super::checked_rename), so this need not look for
    /// names that would clash in this document.
    ///
    /// # Errors
    ///
    /// If nothing is defined for `offset`, or `name` is no name.
    fn rename(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
        renaming(self, offset, name, self.references(offset, true))
    }
}

pub(super) fn folds_of(tree: &Node) -> Vec<Span> {
    tree.descendants()
        .skip(1)
        .filter(|node| !node.children.is_empty())
        .map(|node| node.span)
        .collect()
}

/// The wanted ones among the occurrences of the thing at `offset`.
fn places(
    analysis: &(impl Analysis + ?Sized),
    offset: usize,
    is_wanted: impl Fn(&Occurrence) -> bool,
) -> Vec<Location> {
    let Some(thing) = analysis.occurrence_at(offset) else {
        return Vec::new();
    };
    let occurrences = analysis.occurrences().into_iter();
    occurrences
        .filter(|found| found.is_same_thing(&thing) && is_wanted(found))
        .map(|found| Location::here(found.span))
        .collect()
}

/// Writes `name` at each of `places`, if the thing at `offset` may be given that name.
pub(crate) fn renaming(
    analysis: &(impl Analysis + ?Sized),
    offset: usize,
    name: &str,
    places: Vec<Location>,
) -> Result<Change, Refusal> {
    if analysis.definitions(offset).is_empty() {
        return Err(Refusal::new("there is nothing here that could be renamed"));
    }
    if !analysis.is_name(name) {
        return Err(Refusal::new(format!("{} is no valid name", quoted(name))));
    }
    let edit = |change: Change, place| change.with_edit(place, name);
    Ok(places.into_iter().fold(Change::default(), edit))
}
