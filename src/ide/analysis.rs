//! The questions about one version of a document.

use super::answers::{
    Completion, Formatting, Highlight, Hover, InlayHint, Occurrence, Signature, Symbol,
};
use super::change::{Change, Location, Refusal};
use super::node::Node;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

/// What a language knows about one version of a document.
///
/// Offsets and spans count bytes. Every method must accept any offset without panicking, even one
/// past the end of the text or inside a character.
///
/// Only [`diagnostics`](Self::diagnostics) is required; by default, the other methods find nothing.
/// Go-to-definition, references and rename are derived from [`occurrences`](Self::occurrences) and
/// [`is_name`](Self::is_name). If names reach across files, also implement
/// [`definitions`](Self::definitions) and [`references`](Self::references), and rename will use
/// those.
pub trait Analysis {
    /// Errors and warnings, in source order.
    fn diagnostics(&self) -> Vec<Diagnostic>;

    /// More fixes for one of the [`diagnostics`](Self::diagnostics), which take too long to find after each edit, such
    /// as the import that a name lacks. They are offered before its own. By default there are none.
    fn further_fixes(&self, _diagnostic: &Diagnostic) -> Vec<Fix> {
        Vec::new()
    }

    /// The syntax tree, as far as the text can be parsed. Selection ranges and the default
    /// [`folds`](Self::folds) are derived from it. The default is `None`.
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

    /// The information to show when the pointer rests at `offset`.
    fn hover(&self, _offset: usize) -> Option<Hover> {
        None
    }

    /// The remarks to show within the lines. A server asks for them only if it is set up with `hints(true)`.
    fn inlay_hints(&self) -> Vec<InlayHint> {
        Vec::new()
    }

    /// The signature of the call around `offset`. A server asks for it only if it is set up with `hints(true)`.
    fn signature(&self, _offset: usize) -> Option<Signature> {
        None
    }

    /// The entries of the document's outline, as a flat list. They are nested by their spans.
    fn symbols(&self) -> Vec<Symbol> {
        Vec::new()
    }

    /// The outlines of the language's other files, each entry with the place of its name. A search for workspace
    /// symbols goes through these and the document's own.
    fn other_symbols(&self) -> Vec<(Location, Symbol)> {
        Vec::new()
    }

    /// The spans that the editor can fold; those within a single line are ignored. By default,
    /// these are the nodes of [`tree`](Self::tree) that have children, except the root.
    fn folds(&self) -> Vec<Span> {
        self.tree().as_ref().map(folds_of).unwrap_or_default()
    }

    /// The whole text, reformatted. `None`, the default, leaves the text as it is.
    ///
    /// A server asks for it only if it is set up with `formatting(true)`.
    fn format(&self, _formatting: &Formatting) -> Option<String> {
        None
    }

    /// The whole text, with only `span` reformatted. The default is `None`.
    fn format_range(&self, _span: Span, _formatting: &Formatting) -> Option<String> {
        None
    }

    /// Every definition and use of a name in this document, in order.
    fn occurrences(&self) -> Vec<Occurrence> {
        Vec::new()
    }

    /// Whether `name` is valid as the new name in a rename. The default is always false, which
    /// disables renaming.
    fn is_name(&self, _name: &str) -> bool {
        false
    }

    /// The occurrence under a cursor at `offset`, which may also be just after the name. By
    /// default, it is the last of [`occurrences`](Self::occurrences) that touches `offset`.
    fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let mut occurrences = self.occurrences().into_iter();
        occurrences.rfind(|found| found.span.touches(offset))
    }

    /// Where the name at `offset` is defined. By default, only this document's
    /// [`occurrences`](Self::occurrences) are searched.
    fn definitions(&self, offset: usize) -> Vec<Location> {
        places(self, offset, |found| found.defines)
    }

    /// Where the name at `offset` is used, and with `with_definitions` also where it is defined. By
    /// default, only this document's [`occurrences`](Self::occurrences) are searched.
    fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        places(self, offset, |found| with_definitions || !found.defines)
    }

    /// The change that renames the thing at `offset` to `name`. By default, it writes `name` at
    /// each of the thing's references and definitions.
    ///
    /// Callers go through [`checked_rename`](super::checked_rename), so this need not look for
    /// names that would clash in this document.
    ///
    /// # Errors
    ///
    /// By default, if the thing at `offset` has no definition, or [`is_name`](Self::is_name)
    /// rejects `name`.
    fn rename(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
        renaming(self, offset, name, self.references(offset, true))
    }
}

fn folds_of(tree: &Node) -> Vec<Span> {
    tree.descendants()
        .skip(1)
        .filter(|node| !node.children.is_empty())
        .map(|node| node.span)
        .collect()
}

/// The locations of those occurrences of the thing at `offset` that satisfy `is_wanted`.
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
        return Err(Refusal::new(format!(
            "{} is not a valid name",
            quoted(name)
        )));
    }
    let edit = |change: Change, place| change.with_edit(place, name);
    Ok(places.into_iter().fold(Change::default(), edit))
}
