//! Diagnostics and their quick fixes.

use std::path::Path;

use gen_lsp_types as lsp;
use serde_json::{Value, json};

use super::event::Reports;
use super::positions::Positions;
use super::view::{Editor, View};
use crate::diagnostic::safe_fixes;
use crate::text::paths::normalized;
use crate::{Diagnostic, Label};

/// Converts diagnostics to the protocol's type, grouped by the file that each one's source names.
/// Those without a source are dropped.
pub(super) fn configuration_reports(diagnostics: &[Diagnostic], editor: &Editor) -> Reports {
    let mut reports = Reports::new();
    for found in diagnostics {
        if let Some(source) = found.source() {
            let path = normalized(Path::new(source.name()));
            let uri = editor.uri_of(&path);
            let converted = editor.converted(found, &uri, &Positions::new(source, editor.client));
            reports.entry(path).or_default().push(converted);
        }
    }
    reports
}

impl Editor {
    fn converted(
        &self,
        found: &Diagnostic,
        uri: &lsp::Uri,
        positions: &Positions,
    ) -> lsp::Diagnostic {
        let related = |label: &Label| {
            let location = match &label.source {
                None => lsp::Location::new(uri.clone(), positions.range(label.span)),
                Some(other) => {
                    let mut range = Positions::new(other, self.client).range(label.span);
                    // The source may be an excerpt of a sample file, so add the lines that precede
                    // it.
                    [&mut range.start, &mut range.end]
                        .into_iter()
                        .for_each(|position| position.line += other.origin().lines as u32);
                    lsp::Location::new(self.uri_of(&normalized(Path::new(other.name()))), range)
                }
            };
            lsp::DiagnosticRelatedInformation::new(
                location,
                if label.message.is_empty() {
                    "here".to_owned()
                } else {
                    label.message.clone()
                },
            )
        };
        let related: Vec<_> = found
            .labels()
            .iter()
            .filter(|label| !label.primary)
            .map(related)
            .collect();
        lsp::Diagnostic {
            range: positions.range(found.span()),
            severity: Some(if found.is_error() {
                lsp::DiagnosticSeverity::Error
            } else {
                lsp::DiagnosticSeverity::Warning
            }),
            code: Some(found.code().to_owned().into()),
            code_description: None,
            source: Some(self.offer.name.clone()),
            message: std::iter::once(found.message().to_owned())
                .chain(found.help().map(|help| format!("help: {help}")))
                .chain(found.remarks())
                .collect::<Vec<_>>()
                .join("\n")
                .into(),
            tags: found
                .code()
                .contains("::unused")
                .then(|| vec![lsp::DiagnosticTag::Unnecessary]),
            related_information: (!related.is_empty()).then_some(related),
            data: None,
        }
    }
}

impl View<'_> {
    pub fn diagnostics(&self) -> Vec<lsp::Diagnostic> {
        self.shown()
            .iter()
            .map(|found| self.converted(found))
            .collect()
    }

    fn converted(&self, found: &Diagnostic) -> lsp::Diagnostic {
        self.editor.converted(found, self.uri, self.positions)
    }

    pub fn quick_fixes(&self, asked: &lsp::CodeActionParams) -> Vec<Value> {
        let is_asked_for = |wanted: &[&str]| {
            (asked.context.only.as_ref()).map(|kinds| {
                kinds
                    .iter()
                    .any(|kind| wanted.contains(&&*kind.to_string()))
            })
        };
        let wants_fixes = is_asked_for(&["", "quickfix"]).unwrap_or(true);
        let wanted = self.positions.span(asked.range);
        let is_there = |found: &&Diagnostic| {
            wants_fixes && found.span().start <= wanted.end && wanted.start <= found.span().end
        };
        let mut actions = Vec::new();
        for found in self.shown().iter().filter(is_there) {
            for fix in self
                .analysis
                .further_fixes(found)
                .iter()
                .chain(found.fixes())
            {
                let edits = vec![self.positions.edit(fix.span, &fix.text)];
                let edit = self
                    .editor
                    .edit(vec![(self.uri.clone(), edits)], Vec::new());
                actions.push(match self.editor.client.takes_code_actions {
                    true => json!(lsp::CodeAction {
                        title: fix.message.clone(),
                        kind: Some(lsp::CodeActionKind::QuickFix),
                        diagnostics: Some(vec![self.converted(found)]),
                        is_preferred: Some(fix.safe),
                        edit: Some(edit),
                        ..Default::default()
                    }),
                    false => json!(lsp::Command::new(
                        fix.message.clone(),
                        None,
                        self.editor.offer.fix_command(),
                        Some(vec![json!(edit)])
                    )),
                });
            }
        }
        if is_asked_for(&["source", "source.fixAll"]) == Some(true) {
            actions.extend(self.fix_all());
        }
        actions
    }

    /// The action that applies every safe fix.
    fn fix_all(&self) -> Option<Value> {
        let fixes = safe_fixes(self.text(), self.shown());
        let edits: Vec<_> = fixes
            .iter()
            .map(|fix| self.positions.edit(fix.span, &fix.text))
            .collect();
        (!edits.is_empty()).then(|| {
            json!(lsp::CodeAction {
                title: "apply all safe fixes".to_owned(),
                kind: Some(lsp::CodeActionKind::SourceFixAll),
                edit: Some(
                    self.editor
                        .edit(vec![(self.uri.clone(), edits)], Vec::new())
                ),
                ..Default::default()
            })
        })
    }
}
