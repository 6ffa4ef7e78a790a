//! Definition, references and rename: within a grammar, and across a folder of templates.

use std::sync::Arc;
use std::time::Duration;

use gen_lsp_types::{self as lsp, TextDocumentPositionParams as At};
use lsp_server::ErrorCode;

use super::positions::Positions;
use super::server::{Refusal, Server, View};
use super::uri;
use crate::ide::{Language, Occurrence};
use crate::project::{Folder, renamed_text};
use crate::text::wording::quoted;

impl View {
    fn occurrence(&self, at: &At) -> Option<Occurrence> {
        let offset = self.positions.offset(at.position);
        let mut occurrences = self.language.occurrences(self.text()).into_iter();
        // The `@` of an application belongs to its name.
        occurrences.rfind(|found| {
            found.span.touches(offset) || (found.span.start == offset + 1 && self.text()[offset..].starts_with('@'))
        })
    }

    pub fn same_names(&self, at: &At) -> Option<Vec<lsp::DocumentHighlight>> {
        let same = named(&*self.language, self.text(), &self.occurrence(at)?.name);
        Some(same.iter().map(|found| lsp::DocumentHighlight::new(self.positions.range(found.span), None)).collect())
    }

    pub fn renamable(&self, at: &At) -> Option<lsp::Range> {
        let found = self.occurrence(at)?;
        let is_defined = match &self.folder {
            Some(folder) => !folder.files_under(&found.name).is_empty(),
            None => named(&*self.language, self.text(), &found.name).iter().any(|other| other.defines),
        };
        is_defined.then(|| self.positions.range(found.span))
    }
}

fn named(language: &dyn Language, text: &str, name: &str) -> Vec<Occurrence> {
    language.occurrences(text).into_iter().filter(|found| found.name == name).collect()
}

fn refuse<T>(message: String) -> Result<T, Refusal> {
    Err((ErrorCode::RequestFailed, message))
}

impl Server {
    /// Edits go by offsets, so they need every text as it is now.
    fn fresh_folder(&mut self, view: &View) -> Option<Arc<Folder>> {
        view.folder.as_ref().and(view.path.as_ref()).map(|path| self.folder(path, Duration::ZERO))
    }

    /// Every occurrence of `name`, and whether it defines that. A template is defined by its whole file, which is none.
    fn places(&self, view: &View, folder: Option<&Folder>, name: &str) -> Vec<(lsp::Location, bool)> {
        let locate = |uri: &lsp::Uri, positions: &Positions, language: &dyn Language| -> Vec<_> {
            let place =
                |found: Occurrence| (lsp::Location::new(uri.clone(), positions.range(found.span)), found.defines);
            named(language, positions.text(), name).into_iter().map(place).collect()
        };
        let Some(folder) = folder else { return locate(&view.uri, &view.positions, &*view.language) };
        let last_part = name.rsplit('.').next().unwrap_or(name);
        let files = folder.templates.iter().filter(|(_, (_, source))| source.text().contains(last_part));
        files
            .flat_map(|(path, (_, source))| {
                locate(&self.uri_of(path), &Positions::new(source, self.client), &folder.ide(path))
            })
            .collect()
    }

    pub fn definitions(&self, view: &View, at: &At) -> Option<Vec<lsp::Location>> {
        let name = view.occurrence(at)?.name;
        let Some(folder) = &view.folder else {
            return Some(
                self.places(view, None, &name)
                    .into_iter()
                    .filter(|(_, defines)| *defines)
                    .map(|(place, _)| place)
                    .collect(),
            );
        };
        let mut files = folder.files_under(&name);
        // A mere group has no file of its own, and leads to all of its templates.
        if folder.name_of(files.first()?) == name {
            files.truncate(1);
        }
        Some(files.into_iter().map(|path| lsp::Location::new(self.uri_of(path), lsp::Range::default())).collect())
    }

    /// Away from any name, those of the template that the file defines.
    pub fn references(&mut self, view: &View, asked: &lsp::ReferenceParams) -> Option<Vec<lsp::Location>> {
        let (at, folder) = (&asked.text_document_position_params, self.fresh_folder(view));
        let name = view
            .occurrence(at)
            .map(|found| found.name)
            .or_else(|| Some(folder.as_ref()?.name_of(view.path.as_ref()?).to_owned()))?;
        let with_definition = asked.context.include_declaration;
        let file =
            folder.as_ref().filter(|_| with_definition).and_then(|_| self.definitions(view, at)).unwrap_or_default();
        let places =
            self.places(view, folder.as_deref(), &name).into_iter().filter(|(_, defines)| with_definition || !defines);
        Some(file.into_iter().chain(places.map(|(place, _)| place)).collect())
    }

    pub fn rename(&mut self, view: &View, asked: &lsp::RenameParams) -> Result<lsp::WorkspaceEdit, Refusal> {
        let (at, new) = (&asked.text_document_position_params, asked.new_name.as_str());
        let Some(old) = view.renamable(at).and_then(|_| view.occurrence(at)) else {
            return refuse("there is no rule or template here that could be renamed".to_owned());
        };
        if !view.language.is_name(new) {
            return refuse(if new.contains('.') && view.folder.is_some() {
                "give only the last part of the name".to_owned()
            } else {
                format!("{} is no valid name", quoted(new))
            });
        }
        let folder = self.fresh_folder(view);
        let mut places: Vec<lsp::Location> =
            self.places(view, folder.as_deref(), &old.name).into_iter().map(|(place, _)| place).collect();
        let moves = match &folder {
            Some(folder) => self.template_moves(folder, &old.name, new)?,
            None => {
                places.extend(self.rule_renamed(view, &old, new)?);
                Vec::new()
            }
        };

        let edits = places.chunk_by(|left, right| left.uri == right.uri).map(|places| {
            (
                places[0].uri.clone(),
                places.iter().map(|place| lsp::TextEdit::new(place.range, new.to_owned())).collect::<Vec<_>>(),
            )
        });
        if moves.is_empty() {
            return Ok(lsp::WorkspaceEdit { changes: Some(edits.collect()), ..Default::default() });
        }
        let edits = edits.map(|(uri, edits)| {
            let version = self.documents.get(&uri.0).map(|document| document.version);
            let document =
                lsp::OptionalVersionedTextDocumentIdentifier::new(version, lsp::TextDocumentIdentifier::new(uri));
            lsp::TextDocumentEdit::new(document, edits.into_iter().map(Into::into).collect()).into()
        });
        Ok(lsp::WorkspaceEdit {
            document_changes: Some(edits.chain(moves.into_iter().map(Into::into)).collect()),
            ..Default::default()
        })
    }

    /// Refuses a name that is taken, and gives the places where `parsling.toml` names the rule.
    fn rule_renamed(&mut self, view: &View, old: &Occurrence, new: &str) -> Result<Vec<lsp::Location>, Refusal> {
        // The language knows which spellings are one name, so ask it about the result.
        let uses = named(&*view.language, view.text(), &old.name);
        let text = renamed_text(view.text(), &uses, new);
        let after = view.language.occurrences(&text);
        let renamed = after.iter().find(|found| found.span.start == uses[0].span.start).map(|found| &found.name);
        if after.iter().filter(|found| Some(&found.name) == renamed).count() != uses.len() {
            return refuse(format!("the name {} is taken", quoted(new)));
        }
        let roles = |text| view.language.symbols(text).into_iter().map(|rule| rule.kind);
        if !roles(view.text()).eq(roles(&text)) {
            return refuse(
                "with a skip rule, capitals make a rule a token, so that name would change the language".to_owned(),
            );
        }
        let Some((path, project)) = view.path.as_ref().and_then(|path| Some((path, self.workspace.project_of(path)?)))
        else {
            return Ok(Vec::new());
        };
        let (uri, positions) = (self.uri_of(&project.path), Positions::new(&project.source, self.client));
        let is_old = |rule: &str| rule == old.name || uses.iter().any(|found| view.text()[found.span.range()] == *rule);
        Ok(project
            .rules_named(path)
            .filter(|rule| is_old(rule))
            .map(|rule| lsp::Location::new(uri.clone(), positions.range(rule.span)))
            .collect())
    }

    fn template_moves(&self, folder: &Folder, old: &str, part: &str) -> Result<Vec<lsp::RenameFile>, Refusal> {
        let new = format!("{}{part}", &old[..old.rfind('.').map_or(0, |dot| dot + 1)]);
        if new == "main" || !folder.files_under(&new).is_empty() {
            return refuse(format!("the name {} is taken", quoted(&new)));
        }
        if !folder.keeps_its_meaning(old, part) {
            return refuse(format!("{} would hide another template or a function, or be hidden by one", quoted(part)));
        }
        if !self.client.renames_files {
            return refuse(
                "a template is named by its file, and this editor cannot rename files for the server".to_owned(),
            );
        }
        let moved =
            |path| lsp::RenameFile::new(self.uri_of(path), uri::uri_of(&folder.moved(path, old, part)), None, None);
        Ok(folder.files_under(old).into_iter().map(moved).collect())
    }
}
