//! Diagnostics and their quick fixes.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Notification, Request};
use serde_json::{Value, json};

use super::client::APPLY_FIX;
use super::positions::Positions;
use super::server::{Refusal, Server, View};
use crate::diagnostic::render::MOST_SHOWN;
use crate::project::{Project, normalized};
use crate::{Diagnostic, Label};

impl Server {
    pub fn has_unchecked(&self) -> bool {
        self.documents.values().any(|document| !document.is_checked)
    }

    /// Publishes the diagnostics of each document that has changed, or whose project has.
    pub fn check(&mut self) {
        let (mut stale, mut projects) = (Vec::new(), Vec::<Arc<Project>>::new());
        for (uri, document) in &mut self.documents {
            let project = document.path.as_ref().and_then(|path| self.workspace.project_of(path));
            let is_same = document.project.as_ref().map(Arc::as_ptr) == project.as_ref().map(Arc::as_ptr);
            let is_configuration =
                project.as_ref().is_some_and(|project| document.path.as_ref() == Some(&project.path));
            if !(std::mem::replace(&mut document.is_checked, true) && is_same || is_configuration) {
                stale.push((lsp::Uri(uri.clone()), document.version));
            }
            projects
                .extend(project.clone().filter(|project| !projects.iter().any(|known| Arc::ptr_eq(known, project))));
            document.project = project;
        }
        for (uri, version) in stale {
            let found = catch_unwind(AssertUnwindSafe(|| {
                let view = self.view(&uri.0)?;
                Some(view.diagnostics().iter().map(|found| self.converted(found, &view.uri, &view.positions)).collect())
            }));
            self.publish(uri, Some(version), found.ok().flatten().unwrap_or_default());
        }
        self.publish_configurations(projects);
    }

    /// A configuration's mistakes are shown while any file that it governs is open.
    fn publish_configurations(&mut self, projects: Vec<Arc<Project>>) {
        let published = std::mem::replace(&mut self.projects, projects.clone());
        let is_reloaded =
            |new: &Arc<Project>| published.iter().any(|old| old.path == new.path && !Arc::ptr_eq(old, new));
        if self.client.refreshes_tokens && projects.iter().any(is_reloaded) {
            self.ask("workspace/semanticTokens/refresh", Value::Null);
        }
        for gone in published
            .iter()
            .filter(|old| !old.diagnostics.is_empty() && projects.iter().all(|new| new.path != old.path))
        {
            self.publish(self.uri_of(&gone.path), None, Vec::new());
        }
        for project in projects.iter().filter(|new| !published.iter().any(|old| Arc::ptr_eq(old, new))) {
            let (uri, positions) = (self.uri_of(&project.path), Positions::new(&project.source, self.client));
            let version = self.documents.get(&uri.0).map(|document| document.version);
            let had_mistakes = published.iter().any(|old| old.path == project.path && !old.diagnostics.is_empty());
            if version.is_some() || had_mistakes || !project.diagnostics.is_empty() {
                let found = project.diagnostics.iter().map(|found| self.converted(found, &uri, &positions)).collect();
                self.publish(uri, version, found);
            }
        }
    }

    pub fn publish(&mut self, uri: lsp::Uri, version: Option<i32>, diagnostics: Vec<lsp::Diagnostic>) {
        let params = lsp::PublishDiagnosticsParams { uri, version, diagnostics };
        self.outbox.push(Notification::new("textDocument/publishDiagnostics".to_owned(), params).into());
    }

    fn converted(&self, found: &Diagnostic, uri: &lsp::Uri, positions: &Positions) -> lsp::Diagnostic {
        let related = |label: &Label| {
            let location = match &label.source {
                None => lsp::Location::new(uri.clone(), positions.range(label.span)),
                Some(other) => {
                    let mut range = Positions::new(other, self.client).range(label.span);
                    // It may be an excerpt of a sample file.
                    [&mut range.start, &mut range.end]
                        .into_iter()
                        .for_each(|position| position.line += other.origin().lines as u32);
                    lsp::Location::new(self.uri_of(&normalized(Path::new(other.name()))), range)
                }
            };
            lsp::DiagnosticRelatedInformation::new(
                location,
                if label.message.is_empty() { "here".to_owned() } else { label.message.clone() },
            )
        };
        let related: Vec<_> = found.labels().iter().filter(|label| !label.primary).map(related).collect();
        lsp::Diagnostic {
            range: positions.range(found.span()),
            severity: Some(if found.is_error() {
                lsp::DiagnosticSeverity::Error
            } else {
                lsp::DiagnosticSeverity::Warning
            }),
            code: Some(found.code().to_owned().into()),
            code_description: None,
            source: Some("parsling".to_owned()),
            message: found
                .help()
                .map_or(found.message().to_owned(), |help| format!("{}\nhelp: {help}", found.message()))
                .into(),
            tags: None,
            related_information: (!related.is_empty()).then_some(related),
            data: None,
        }
    }

    pub fn quick_fixes(&self, view: &View, asked: &lsp::CodeActionParams) -> Vec<Value> {
        let wants_fixes = asked
            .context
            .only
            .as_ref()
            .is_none_or(|kinds| kinds.iter().any(|kind| ["", "quickfix"].contains(&&*kind.to_string())));
        let wanted = view.positions.span(asked.range);
        let is_there =
            |found: &Diagnostic| wants_fixes && found.span().start <= wanted.end && wanted.start <= found.span().end;
        let mut actions = Vec::new();
        for found in view.diagnostics().into_iter().filter(is_there) {
            for fix in found.fixes() {
                let changes = HashMap::from([(view.uri.clone(), vec![view.positions.edit(fix.span, &fix.text)])]);
                let edit = lsp::WorkspaceEdit { changes: Some(changes), ..Default::default() };
                actions.push(match self.client.takes_code_actions {
                    true => json!(lsp::CodeAction {
                        title: fix.message.clone(),
                        kind: Some(lsp::CodeActionKind::QuickFix),
                        diagnostics: Some(vec![self.converted(&found, &view.uri, &view.positions)]),
                        is_preferred: Some(fix.safe),
                        edit: Some(edit),
                        ..Default::default()
                    }),
                    false => json!(lsp::Command::new(
                        fix.message.clone(),
                        None,
                        APPLY_FIX.to_owned(),
                        Some(vec![json!(edit)])
                    )),
                });
            }
        }
        actions
    }

    /// A client that takes no code actions gets each fix as a command, and its edit back from here.
    pub fn execute(&mut self, asked: lsp::ExecuteCommandParams) -> Result<Value, Refusal> {
        let edit = asked.arguments.into_iter().flatten().next().filter(|_| asked.command == APPLY_FIX);
        let edit =
            edit.ok_or_else(|| (ErrorCode::InvalidParams, format!("the only command is {APPLY_FIX}, with an edit")))?;
        self.ask("workspace/applyEdit", json!({"edit": edit}));
        Ok(Value::Null)
    }

    /// Sends a request whose answer does not matter.
    fn ask(&mut self, method: &str, params: Value) {
        self.requests_sent += 1;
        self.outbox.push(Request::new(self.requests_sent.into(), method.to_owned(), params).into());
    }
}

impl View {
    /// The same as `check` shows.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let clash = self.folder.as_ref().zip(self.path.as_ref()).and_then(|(folder, path)| folder.clash(path));
        clash.into_iter().chain(self.language.diagnostics(self.positions.text())).take(MOST_SHOWN).collect()
    }
}
