//! Imports that lead nowhere, that nothing needs, or that a name lacks.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::diagnose::{MAX_SUGGESTIONS, UNDEFINED};
use super::graph::Meaning;
use super::imports::Import;
use super::index::{Index, Key, Mention, Sense, TOP_LEVEL};
use super::modules::Binds;
use super::resolution::{Name, Resolution};
use crate::text::wording::quoted;
use crate::text::words::is_word_part;
use crate::{Diagnostic, Fix, Span};

const MAX_IMPORT_FIXES: usize = 3;
/// How many of the files that define a name are looked at.
const MAX_CANDIDATES: usize = 100;

impl Resolution<'_> {
    pub(super) fn import_diagnostics(&self) -> Vec<Diagnostic> {
        let graph = &self.graph;
        let own = self.own();
        if own.found.imports.is_empty() || own.path.is_none() {
            return Vec::new();
        }
        let mut found = Vec::new();
        let knows_all_uses =
            !graph.sight(own, false).has_gap && own.is_sound && !graph.naming.spaces.is_empty();
        for (number, import) in (0..)
            .zip(&own.found.imports)
            .filter(|(_, import)| !own.is_guessed(import.source))
        {
            let module = graph.imported(own, number, false);
            let written = self.written(import);
            let is_external =
                || import.leading == 0 && graph.form(import.form).is_external(&written);
            let is_unused = || {
                import.is_whole
                    && !import.is_public
                    && !graph.used_imports.borrow().contains(&number)
            };
            match &module.file {
None if module.stem.is_some() || is_external() => {}
                None => found.push(
                    Diagnostic::warning("names::missing_import", format!("cannot find {}", quoted(&written)))
                        .at(import.source, "no such file in the project")
                        .with_help("what it may bring is not checked; see `roots` and `external` in parsling.toml"),
                ),
Some(file) if knows_all_uses && file.is_sound && is_unused() => {
                    found.push(self.unused(import, import.source, &written));
                }
                Some(_) => {}
            }
        }
        if own.is_sound && graph.as_folder(own).is_none() {
            found.extend(self.unused_bindings());
        }
        found
    }

    fn written(&self, import: &Import) -> String {
        match self.graph.form(import.form).is_by_name {
            true => self.own().text(import.source).to_owned(),
            false => import.parts.concat(),
        }
    }

    /// An import from outside of the project may be there for its effect, so it gets no warning.
    fn unused_bindings(&self) -> impl Iterator<Item = Diagnostic> {
        let own = self.own();
        let uses = own
            .found
            .mentions
            .iter()
            .filter(|mention| mention.definition().is_none());
        let used: FxHashSet<usize> = uses
            .filter_map(|mention| Some(own.mention(mention.target?).span.start))
            .collect();
        let unused = self.names.iter().filter_map(move |name| {
            let mention = self.mention(name);
            let number = mention.definition()?.import?;
            let import = &own.found.imports[number as usize];
            let is_marked_public =
                import.is_public && !self.graph.form(import.form).is_always_public;
            let is_used = used.contains(&own.mention(mention.target?).span.start);
            (!is_used
                && !is_marked_public
                && !matches!(name.meaning, Meaning::Undefined)
                && self.graph.imported(own, number, false).file.is_some())
            .then_some((name, import))
        });
        // A string may name it too, as in a list of exports.
        (unused.take(MAX_SUGGESTIONS))
            .filter(|(name, import)| !self.stands_outside(name, import.statement))
            .map(|(name, import)| self.unused(import, name.span, self.spelling(name)))
    }

    fn stands_outside(&self, name: &Name, statement: Span) -> bool {
        let text = self.own().source.text();
        let word = self.spelling(name);
        let is_whole = |at: usize| {
            !text[..at].ends_with(is_word_part)
                && !text[at + word.len()..].starts_with(is_word_part)
        };
        text.match_indices(word).any(|(at, _)| {
            !statement.range().contains(&at)
                && is_whole(at)
                && text[..at].ends_with(['"', '\'', '[', ' '])
                && self.name_at(at).is_none()
        })
    }

    fn unused(&self, import: &Import, span: Span, name: &str) -> Diagnostic {
        let own = self.own();
        let text = own.source.text();
        let lines = own.source.lines();
        let line = |offset| lines.span(lines.line_of(offset), text);
        let whole = line(import.statement.start).to(line(import.statement.end));
        let is_binding = |other: &&Name| {
            whole.range().contains(&other.span.start)
                && !matches!(self.mention(other).sense, Sense::ChosenBy(_))
        };
        let first = self
            .names
            .partition_point(|other| other.span.start < whole.start);
        let bound = self.names[first..]
            .iter()
            .take_while(|other| other.span.start < whole.end)
            .filter(is_binding)
            .count();
        let is_alone = text[whole.start..import.statement.start].trim().is_empty()
            && text[import.statement.end..whole.end]
                .trim()
                .trim_matches(';')
                .is_empty();
        let line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| text[whole.end..].starts_with(end));
        let removal = Fix::guess(
            "remove this import",
            Span::new(whole.start, whole.end + line_end.map_or(0, str::len)),
            "",
        );
        Diagnostic::warning(
            "names::unused_import",
            format!("unused import {}", quoted(name)),
        )
        .at(span, "nothing uses this")
        .with_fixes((is_alone && bound <= 1).then_some(removal))
    }

    /// The fixes that import what an undefined name needs. This reads all files of the language.
    pub fn import_fixes(&self, error: &Diagnostic) -> Vec<Fix> {
        let can_write = self
            .graph
            .naming
            .modules
            .iter()
            .any(|modules| modules.template.is_some());
        let Some(name) = self
            .name_at(error.span().start)
            .filter(|_| can_write && error.code() == UNDEFINED)
        else {
            return Vec::new();
        };
        let path: Vec<&Mention> = self
            .path_around(name)
            .iter()
            .map(|part| self.mention(part))
            .collect();
        if !matches!(path[0].sense, Sense::Use | Sense::FromRoot) {
            return Vec::new();
        }
        let files = (path.iter().take(MAX_CANDIDATES)).flat_map(|part| {
            self.graph
                .directory()
                .defining(&part.key)
                .take(MAX_CANDIDATES)
        });
        let mut seen = FxHashSet::default();
        let statements = files
            .filter(|file| !self.graph.is_own(file))
            .filter_map(|file| self.importing(file, &path, name.span == path[0].span));
        let statements = statements.filter(|statement| {
            seen.insert(statement.clone()) && !self.own().source.text().contains(statement)
        });
        statements
            .take(MAX_IMPORT_FIXES)
            .map(|statement| self.adding(&statement))
            .collect()
    }

    /// The statement by which `file` would give the qualified name a meaning.
    fn importing(&self, file: &Arc<Index>, path: &[&Mention], lacks_first: bool) -> Option<String> {
        let naming = self.graph.naming;
        let defines = |key: &Key| {
            naming
                .space_numbers()
                .filter_map(|space| file.member(TOP_LEVEL, space, key))
                .any(|number| {
                    file.mention(number)
                        .definition()
                        .is_some_and(|own| own.import.is_none())
                })
        };
        let own_package = if matches!(path[0].sense, Sense::FromRoot) {
            &[]
        } else {
            &self.own().found.package[..]
        };
        let brings_it = (0..=own_package.len()).any(|length| {
            let whole: Vec<Key> = own_package[..length]
                .iter()
                .chain(path.iter().map(|part| &part.key))
                .cloned()
                .collect();
            whole
                .strip_prefix(&file.found.package[..])
                .filter(|_| file.found.package.len() >= length)
                .and_then(<[Key]>::first)
                .is_some_and(defines)
        });
        (0..).zip(&naming.modules).find_map(|(form, modules)| {
            let template = modules.template.as_ref()?;
            let source = self.graph.written_source(form, file.path.as_ref()?)?;
            // A file's name must not be able to end the string that it is written in.
            (!source.contains(['"', '\'', '\\', '\n', '\r', '{'])).then_some(())?;
            let mut parts = source.rsplit('/').next()?.split(|c| !is_word_part(c));
            let bound = if modules.binds == Binds::Last && modules.is_by_name {
                parts.next_back()
            } else {
                parts.next()
            };
            let helps = match modules.binds {
                _ if template.contains("{name}") => lacks_first && defines(&path[0].key),
                Binds::All => brings_it,
                _ => lacks_first && bound == Some(&*path[0].key) && path.len() > 1,
            };
            helps.then(|| {
                template
                    .replace("{module}", &source)
                    .replace("{name}", self.own().text(path[0].span))
            })
        })
    }

    fn adding(&self, statement: &str) -> Fix {
        let source = &self.own().source;
        let text = source.text();
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let message = format!("add {}", quoted(statement));
        match self.own().found.heading_end {
            0 => Fix::guess(message, Span::at(0), [statement, line_end].concat()),
            end => {
                let rest = &text[end..source.lines().span(source.lines().line_of(end), text).end];
                // The next statement may stand on the same line.
                let has_name = self
                    .names
                    .iter()
                    .any(|name| (end..end + rest.len()).contains(&name.span.start));
                Fix::guess(
                    message,
                    Span::at(if has_name { end } else { end + rest.len() }),
                    [line_end, statement].concat(),
                )
            }
        }
    }
}
