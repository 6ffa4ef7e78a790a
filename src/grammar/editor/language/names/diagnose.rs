//! Undefined, duplicate and unused names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolution::{Meaning, MentionId, Name, Resolution};
use crate::text::nearest::nearest;
use crate::text::paths::near;
use crate::text::wording::{quoted, visible};
use crate::{Diagnostic, Fix, Source};

/// Each suggestion looks at every definition, so only the first undefined names of a text get one.
const MAX_SUGGESTIONS: usize = 100;

impl Resolution<'_> {
    /// The diagnostics about names, except those that a syntax error may have caused. `syntax_errors` must be
    /// sorted by position.
    pub fn diagnostics(&self, syntax_errors: &[Diagnostic]) -> Vec<Diagnostic> {
        let is_misread = |name: &Name| {
            let begun = syntax_errors.partition_point(|error| error.span().start < name.span.end);
            let last = syntax_errors[..begun].last();
            self.own().is_guessed(name.span)
                || last.is_some_and(|error| name.span.start < error.span().end)
        };
        let used: FxHashSet<MentionId> = (self.names.iter())
            .filter_map(|name| match name.meaning {
                Meaning::Defined(definition) if !name.defines => Some(definition),
                _ => None,
            })
            .collect();
        let (mut found, mut undefined, mut shown) = (Vec::new(), 0, FxHashMap::default());
        for name in self.names.iter().filter(|name| !is_misread(name)) {
            match name.meaning {
                Meaning::Undefined if !self.may_be_lost(name.id, true) => {
                    undefined += 1;
                    found.push(self.undefined(name, undefined <= MAX_SUGGESTIONS));
                }
                Meaning::Defined(first) if name.defines && first != name.id => {
                    let first = self.mention(first).span;
                    if !self.own().is_guessed(first) {
                        found.push(self.duplicate(name).with_label(first, "first defined here"));
                    }
                }
                Meaning::Defined(_) if name.defines => {
                    if let Some(rival) = self.rival(name.id) {
                        let source = shown.entry(rival.file).or_insert_with(|| self.shown(rival));
                        let (error, span) = (self.duplicate(name), self.mention(rival).span);
                        found.push(error.with_label_in(source, span, "also defined here"));
                    } else if !used.contains(&name.id) && self.is_reported_unused(name.id) {
                        let message = format!("unused {}", self.described(name.id));
                        let warning = Diagnostic::warning("names::unused", message);
                        found.push(warning.at(name.span, "nothing uses this"));
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// Such as "variable `x`".
    pub(super) fn described(&self, id: MentionId) -> String {
        let kind = visible(&self.space(id).names.kind);
        format!("{kind} {}", quoted(self.spelling(id)))
    }

    /// The text of a mention's file, under the name that a user would type.
    fn shown(&self, id: MentionId) -> Source {
        Source::new(self.file_name(id.file), self.source(id).text())
    }

    pub(super) fn file_name(&self, file: usize) -> String {
        match &self.files[file].path {
            Some(path) => near(path).display().to_string(),
            None => self.document.source().name().to_owned(),
        }
    }

    /// Whether a syntax error may hide another mention of the name.
    fn may_be_lost(&self, id: MentionId, looks_elsewhere: bool) -> bool {
        let others = self.others(id.space).filter(|_| looks_elsewhere);
        let mut files = others.chain([0]);
        let name = self.spelling(id);
        files.any(|file| {
            self.files[file].index.may_have_lost(name)
                || self.files[file].index.may_have_misread(name)
        })
    }

    /// Another file's definition of the same shared name.
    fn rival(&self, id: MentionId) -> Option<MentionId> {
        let shared = Some(id).filter(|&id| self.is_shared(id))?;
        self.defined_elsewhere(shared.space, &self.key(shared))
    }

    /// Whether to warn about a definition that the document itself does not use.
    fn is_reported_unused(&self, id: MentionId) -> bool {
        let (key, is_shared) = (self.key(id), self.is_shared(id));
        let uses_it = |file: usize| self.files[file].index.tables[id.space].free.contains(&*key);
        self.space(id).names.warns_unused
            && !(is_shared && self.others(id.space).any(uses_it))
            && !self.may_be_lost(id, is_shared)
    }

    fn duplicate(&self, name: &Name) -> Diagnostic {
        let message = format!("the {} is defined twice", self.described(name.id));
        Diagnostic::error("names::duplicate", message).at(name.span, "defined again here")
    }

    fn undefined(&self, name: &Name, suggests: bool) -> Diagnostic {
        let (id, offset) = (name.id, name.span.start);
        let message = format!("undefined {}", self.described(id));
        let error = Diagnostic::error("names::undefined", message).at(name.span, "not known here");
        if !suggests {
            return error;
        }
        let near = nearest(
            self.spelling(id),
            self.visible(self.own(), id.space, offset),
        );
        let error = error.with_fixes(near.map(|near| Fix::did_you_mean(name.span, near)));

        let key = self.key(id);
        let out_of_sight = self
            .mentions(0, id.space)
            .filter_map(|(other, mention)| Some((other, mention.span, mention.definition?)))
            .filter(|&(other, ..)| self.key(other) == key)
            .map(|(_, span, definition)| (span, definition.scope.span.range().contains(&offset)))
            .min_by_key(|&(span, is_around)| (!is_around, span.start.abs_diff(offset)));
        match out_of_sight {
            Some((span, true)) => error.with_label(span, "known only after this definition"),
            Some((span, false)) => error.with_label(span, "this one is in another scope"),
            None => error,
        }
    }
}
