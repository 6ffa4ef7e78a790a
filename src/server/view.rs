//! What a worker has at hand for a job.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{self as lsp, Uri};

use super::client::{Client, Offer};
use super::positions::Positions;
use super::uri;
use crate::diagnostic::MAX_SHOWN;
use crate::ide::{Analysis, Document, Language};
use crate::{Diagnostic, Source, Span};

/// The editor as it was when a job was given.
pub(super) struct Editor {
    pub offer: Arc<Offer>,
    pub client: Client,
    pub open: Vec<OpenFile>,
}

pub(super) struct OpenFile {
    pub uri: String,
    pub path: Option<PathBuf>,
    pub version: i32,
}

impl Editor {
    /// The URI of `path`, in the client's own spelling if the file is open.
    pub fn uri_of(&self, path: &Path) -> Uri {
        match self
            .open
            .iter()
            .find(|file| file.path.as_deref() == Some(path))
        {
            Some(file) => Uri(file.uri.clone()),
            None => uri::uri_of(path, self.open.iter().map(|file| &file.uri)),
        }
    }

    /// Edits, and then moves of files. Where it can, it names the version of each open text, so that
    /// the client refuses it if the user has typed on.
    pub fn edit(
        &self,
        edits: Vec<(Uri, Vec<lsp::TextEdit>)>,
        moves: Vec<lsp::DocumentChange>,
    ) -> lsp::WorkspaceEdit {
        if moves.is_empty() && !self.client.checks_versions {
            return lsp::WorkspaceEdit {
                changes: Some(edits.into_iter().collect()),
                ..Default::default()
            };
        }
        let edits = edits.into_iter().map(|(uri, edits)| {
            let open = self.open.iter().find(|file| file.uri == uri.0);
            let document = lsp::OptionalVersionedTextDocumentIdentifier::new(
                open.map(|file| file.version),
                lsp::TextDocumentIdentifier::new(uri),
            );
            lsp::TextDocumentEdit::new(document, edits.into_iter().map(Into::into).collect()).into()
        });
        lsp::WorkspaceEdit {
            document_changes: Some(edits.chain(moves).collect()),
            ..Default::default()
        }
    }
}

/// One version of an open document.
pub(super) struct Snapshot {
    pub uri: Uri,
    pub language_id: String,
    /// Whether this is a file whose configuration and neighbours we cannot see.
    pub is_out_of_reach: bool,
    pub document: Document,
}

/// A snapshot with its analysis and other data that is computed once and shared by all its jobs.
pub(super) struct Version<'a> {
    snapshot: &'a Snapshot,
    language: &'a dyn Language,
    analysis: Box<dyn Analysis + 'a>,
    positions: Positions,
    diagnostics: OnceCell<Vec<Diagnostic>>,
}

impl<'a> Version<'a> {
    pub fn new(snapshot: &'a Snapshot, language: &'a dyn Language, client: Client) -> Self {
        Self {
            snapshot,
            language,
            analysis: language.analyse(&snapshot.document),
            positions: Positions::new(snapshot.document.source(), client),
            diagnostics: OnceCell::new(),
        }
    }
}

/// A version and the editor, laid out for the code that answers a request.
pub(super) struct View<'a> {
    pub uri: &'a Uri,
    pub document: &'a Document,
    pub language: &'a dyn Language,
    pub analysis: &'a dyn Analysis,
    pub positions: &'a Positions,
    pub editor: &'a Editor,
    is_out_of_reach: bool,
    diagnostics: &'a OnceCell<Vec<Diagnostic>>,
}

impl<'a> View<'a> {
    pub fn new(version: &'a Version<'_>, editor: &'a Editor) -> Self {
        Self {
            uri: &version.snapshot.uri,
            document: &version.snapshot.document,
            language: version.language,
            analysis: &*version.analysis,
            positions: &version.positions,
            editor,
            is_out_of_reach: version.snapshot.is_out_of_reach,
            diagnostics: &version.diagnostics,
        }
    }

    pub fn text(&self) -> &str {
        self.document.text()
    }

    /// The diagnostics to show. A file that is out of reach gets only syntax diagnostics, since any
    /// other might be resolved by a file that the server cannot see.
    pub fn shown(&self) -> &[Diagnostic] {
        self.diagnostics.get_or_init(|| {
            let all = self.analysis.diagnostics().into_iter();
            all.filter(|found| !self.is_out_of_reach || found.code().starts_with("syntax::"))
                .take(MAX_SHOWN)
                .map(|found| placed_in(self.document.source(), found))
                .collect()
        })
    }
}

/// Adapts a diagnostic whose source is another file, where its spans and fixes would be meaningless
/// in `own`. It is shown at the start of `own`, without fixes, and its labels point into the other
/// file.
fn placed_in(own: &Source, found: Diagnostic) -> Diagnostic {
    let is_other = |source: &&Source| source.name() != own.name() && !found.fits(own.text());
    let Some(other) = found.source().filter(is_other) else {
        return found;
    };
    let message = format!("in `{}`: {}", other.name(), found.message());
    let mut placed = match found.is_error() {
        true => Diagnostic::error(found.code(), message),
        false => Diagnostic::warning(found.code(), message),
    }
    .at(Span::at(0), "");
    for label in found.labels() {
        let source = label.source.as_ref().unwrap_or(other);
        placed = placed.with_label_in(source, label.span, &label.message);
    }
    found.help().into_iter().fold(placed, Diagnostic::with_help)
}
