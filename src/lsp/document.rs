//! A text that is open in the editor.

use std::path::PathBuf;
use std::sync::Arc;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem};

use super::client::Client;
use super::positions::Positions;
use super::uri;
use crate::Source;
use crate::project::{Kind, Project};

pub(super) struct Document {
    pub path: Option<PathBuf>,
    /// The language that the client names, for a text whose path does not tell.
    pub kind: Option<Kind>,
    pub version: i32,
    pub source: Source,
    pub is_checked: bool,
    /// The project that it was last checked in. Another one takes its place when a file of it changes.
    pub project: Option<Arc<Project>>,
}

impl Document {
    pub fn new(item: TextDocumentItem) -> Self {
        let path = uri::path_of(&item.uri);
        let kind = Kind::named(&item.language_id.to_string()).or_else(|| Kind::of_path(item.uri.0.as_ref()));
        let source = Source::new(path.as_ref().map_or(item.uri.0, |path| path.display().to_string()), item.text);
        Self { path, kind, version: item.version, source, is_checked: false, project: None }
    }

    pub fn change(&mut self, change: Change, client: Client) {
        let text = match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
            Change::TextDocumentContentChangePartial(part) => {
                let (span, old) = (Positions::new(&self.source, client).span(part.range), self.source.text());
                [&old[..span.start], &part.text, &old[span.end..]].concat()
            }
        };
        self.source = Source::new(self.source.name(), text);
        self.is_checked = false;
    }
}
