//! Definition, references and rename, in the protocol's types.

use std::collections::HashMap;

use gen_lsp_types::{self as lsp, TextDocumentPositionParams as At};
use lsp_server::ErrorCode;

use super::event::Failure;
use super::positions::Positions;
use super::view::View;
use crate::ide::{Location, checked_rename};

impl View<'_> {
    pub fn same_names(&self, at: &At) -> Option<Vec<lsp::DocumentHighlight>> {
        let thing = self
            .analysis
            .occurrence_at(self.positions.offset(at.position))?;
        let mut same = self.analysis.occurrences();
        same.retain(|found| found.is_same_thing(&thing));
        let ranges = same.iter().map(|found| self.positions.range(found.span));
        Some(
            ranges
                .map(|range| lsp::DocumentHighlight::new(range, None))
                .collect(),
        )
    }

    pub fn renamable(&self, at: &At) -> Option<lsp::Range> {
        let offset = self.positions.offset(at.position);
        let found = self.analysis.occurrence_at(offset)?;
        let is_defined = !self.analysis.definitions(offset).is_empty();
        is_defined.then(|| self.positions.range(found.span))
    }

    pub fn definitions(&self, at: &At) -> Vec<lsp::Location> {
        self.located(
            &self
                .analysis
                .definitions(self.positions.offset(at.position)),
        )
    }

    pub fn references(&self, asked: &lsp::ReferenceParams) -> Vec<lsp::Location> {
        let offset = self
            .positions
            .offset(asked.text_document_position_params.position);
        self.located(
            &self
                .analysis
                .references(offset, asked.context.include_declaration),
        )
    }

    /// Converts locations to the protocol's type. One in a file that cannot be read becomes the
    /// start of that file.
    pub fn located<'p>(
        &self,
        places: impl IntoIterator<Item = &'p Location>,
    ) -> Vec<lsp::Location> {
        let mut others = HashMap::new();
        let locate = |place: &'p Location| {
            let path = place.path.as_deref();
            let Some(path) = path.filter(|_| path != self.document.path()) else {
                return lsp::Location::new(self.uri.clone(), self.positions.range(place.span));
            };
            let (uri, positions) = others.entry(path).or_insert_with(|| {
                let source = self
                    .document
                    .files()
                    .read(path)
                    .unwrap_or_else(|_| "".into());
                (
                    self.editor.uri_of(path),
                    Positions::new(&source, self.editor.client),
                )
            });
            lsp::Location::new(uri.clone(), positions.range(place.span))
        };
        places.into_iter().map(locate).collect()
    }

    pub fn rename(&self, asked: &lsp::RenameParams) -> Result<lsp::WorkspaceEdit, Failure> {
        let offset = self
            .positions
            .offset(asked.text_document_position_params.position);
        let change = checked_rename(
            self.language,
            self.document,
            self.analysis,
            offset,
            &asked.new_name,
        )
        .map_err(|refusal| (ErrorCode::RequestFailed, refusal.to_string()))?;
        if !change.moves.is_empty() && !self.editor.client.renames_files {
            let message =
                "this name is that of a file, and this editor cannot rename files for the server";
            return Err((ErrorCode::RequestFailed, message.to_owned()));
        }

        let mut by_file = Vec::<(lsp::Uri, Vec<lsp::TextEdit>)>::new();
        let places = self.located(change.edits.iter().map(|edit| &edit.location));
        for (place, edit) in places.into_iter().zip(change.edits) {
            let edit = lsp::TextEdit::new(place.range, edit.text);
            match by_file.iter_mut().rfind(|(uri, _)| *uri == place.uri) {
                Some((_, edits)) => edits.push(edit),
                None => by_file.push((place.uri, vec![edit])),
            }
        }
        Ok(self.editor.edit(by_file, self.moves(&change.moves)))
    }
}
