//! Trying a rename before it is offered.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use super::analysis::Analysis;
use super::answers::Occurrence;
use super::change::{Change, Move, Refusal};
use super::document::Document;
use super::language::Language;
use crate::Source;
use crate::text::paths::near;
use crate::text::wording::quoted;

/// Calls [`Analysis::rename`], and refuses the change if it would alter what any name in the
/// document refers to.
///
/// `analysis` must be the analysis of `document` by `language`. The edits are applied in memory and
/// the document is analysed again. Its occurrences must then form the same groups as before, so the
/// language's own scoping rules decide what is a clash. A change that moves files is not checked
/// for clashes.
///
/// # Errors
///
/// If the language refuses the rename, the new name clashes with another or with a file, an edited file cannot be
/// read, or the edits overlap or lie outside their files.
pub fn checked_rename(
    language: &dyn Language,
    document: &Document,
    analysis: &dyn Analysis,
    offset: usize,
    name: &str,
) -> Result<Change, Refusal> {
    let change = analysis.rename(offset, name)?;
    let edited = edited(document, &change)?;
    if let Some(blocked) = change.moves.iter().find(|one| is_blocked(one, document)) {
        let target = near(&blocked.to).display().to_string();
        return Err(Refusal::new(format!("{} exists already", quoted(&target))));
    }
    if change.moves.is_empty() {
        let (before, after) = (
            analysis.occurrences(),
            language.analyse(&edited).occurrences(),
        );
        if groups(&before) != groups(&after) {
            return Err(Refusal::new(format!("the name {} is taken", quoted(name))));
        }
    }
    Ok(change)
}

/// Whether something is at the target. Where letter case is ignored, that may be the file itself.
fn is_blocked(Move { from, to }: &Move, document: &Document) -> bool {
    let folded = |path: &Path| path.to_string_lossy().to_lowercase();
    document.files().exists(to) && folded(from) != folded(to)
}

/// For each occurrence, the index of the first one of the same thing.
fn groups(occurrences: &[Occurrence]) -> Vec<usize> {
    let mut firsts = HashMap::new();
    let numbered = occurrences.iter().enumerate();
    numbered
        .map(|(index, found)| *firsts.entry((&found.name, found.scope)).or_insert(index))
        .collect()
}

/// The document and its files as they would be after the edits.
pub(crate) fn edited(document: &Document, change: &Change) -> Result<Document, Refusal> {
    let misfit = || Refusal::new("the edits overlap, or do not fit their file");
    let is_own = |path: Option<&Path>| path.is_none() || path == document.path();
    let text = change.applied(document.text(), is_own).ok_or_else(misfit)?;

    let paths = change
        .edits
        .iter()
        .map(|edit| edit.location.path.as_deref());
    let others: BTreeSet<&Path> = paths.filter(|&path| !is_own(path)).flatten().collect();
    let files = document.files().detached();
    for path in others {
        let old = document
            .files()
            .read(path)
            .map_err(|error| Refusal::new(format!("cannot read `{}`: {error}", path.display())))?;
        let new = change.applied(old.text(), |own| own == Some(path));
        files.set_open(path, Some(Source::new(old.name(), new.ok_or_else(misfit)?)));
    }

    let source = Source::new(document.source().name(), text);
    let mut edited = Document::new(&source).with_cancellation(document.cancellation().clone());
    if let Some(path) = document.path() {
        files.set_open(path, Some(source));
        edited = edited.with_path(path);
    }
    Ok(edited.with_files(files))
}
