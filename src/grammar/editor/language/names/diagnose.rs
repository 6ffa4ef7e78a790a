//! Undefined, duplicate and unused names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declaration::Repeated;
use super::graph::{Meaning, Place};
use super::index::Sense;
use super::resolution::{Name, Resolution};
use crate::text::nearest::nearest;
use crate::text::wording::{quoted, visible};
use crate::{Diagnostic, Fix, Source, Span};

pub(super) const UNDEFINED: &str = "names::undefined";
/// Each suggestion looks at every definition, so only the first undefined names of a text get one.
pub(super) const MAX_SUGGESTIONS: usize = 100;
/// How many names of other files are compared for one.
const MAX_COMPARED: usize = 2000;

impl Resolution<'_> {
    /// The diagnostics about names, except those that a syntax error may have caused. `syntax_errors` must be
    /// sorted by position.
    pub fn diagnostics(&self, syntax_errors: &[Diagnostic]) -> Vec<Diagnostic> {
        let own = self.own();
        let is_misread = |name: &Name| {
            let begun = syntax_errors.partition_point(|error| error.span().start < name.span.end);
            let last = syntax_errors[..begun].last();
            own.is_guessed(name.span)
                || last.is_some_and(|error| name.span.start < error.span().end)
        };
        let uses = self
            .names
            .iter()
            .filter(|name| !name.defines)
            .filter_map(|name| name.meaning.definition());
        let used: FxHashSet<u32> = uses
            .filter(|place| self.graph.is_own(&place.file))
            .map(|place| place.number)
            .collect();
        let mut found = self.import_diagnostics();
        let mut undefined = 0;
        let mut shown = FxHashMap::default();
        for name in self.names.iter().filter(|name| !is_misread(name)) {
            match &name.meaning {
                Meaning::Undefined => {
                    undefined += 1;
                    found.push(self.undefined(name, undefined <= MAX_SUGGESTIONS));
                }
                _ if self.is_duplicate(name) => {
                    let first = self
                        .mention(name)
                        .target
                        .map(|first| own.mention(first).span)
                        .filter(|&first| !own.is_guessed(first));
                    found.extend(
                        first.map(|first| {
                            self.duplicate(name).with_label(first, "first defined here")
                        }),
                    );
                }
                Meaning::Defined(place) if name.defines && place.number == name.number => {
                    if self.declared(name).repeated == Repeated::Error
                        && let Some(rival) = self.rivals(place).next()
                    {
                        let source = shown.entry(rival.file.address()).or_insert_with(|| {
                            Source::new(self.file_name(&rival.file), rival.file.source.text())
                        });
                        found.push(self.duplicate(name).with_label_in(
                            source,
                            rival.mention().span,
                            "also defined here",
                        ));
                    } else if self.declared(name).warns_unused
                        && !used.contains(&name.number)
                        && !self.may_be_used(place)
                    {
                        let message = format!("unused {}", self.described(name));
                        found.push(
                            Diagnostic::warning("names::unused", message)
                                .at(name.span, "nothing uses this"),
                        );
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// Whether a definition needs no warning, although no name of the document is known to use it.
    fn may_be_used(&self, place: &Place) -> bool {
        let mention = place.mention();
        if mention.definition().is_some_and(|own| own.import.is_some())
            || self.own().may_hide(&mention.key)
        {
            return true;
        }
        let is_open_to_guesses = self.is_open_to_guesses(place);
        let uses = |file| {
            let names = self.graph.names(file, |other| {
                other.key == mention.key
                    && other.definition().is_none_or(|own| own.import.is_some())
            });
            names.iter().any(|name| {
                name.meaning.definition() == Some(place)
                    || (is_open_to_guesses && matches!(name.meaning, Meaning::Unknown))
            })
        };
        let directory = self.is_reachable(place).then(|| self.graph.directory());
        (self.own().found.referred.contains(&mention.key) && uses(self.own()))
            || directory.is_some_and(|directory| {
                directory
                    .referring(&mention.key)
                    .filter(|other| !self.graph.is_own(other))
                    .any(uses)
                    || directory
                        .broken
                        .iter()
                        .any(|other| !self.graph.is_own(other) && other.may_hide(&mention.key))
            })
    }

    fn duplicate(&self, name: &Name) -> Diagnostic {
        let message = format!("the {} is defined twice", self.described(name));
        Diagnostic::error("names::duplicate", message).at(name.span, "defined again here")
    }

    /// All parts of the qualified name that `name` is in.
    pub(super) fn path_around(&self, name: &Name) -> &[Name] {
        let place = self
            .names
            .partition_point(|other| other.span.start < name.span.start);
        let is_member = |part: &&Name| matches!(self.mention(part).sense, Sense::MemberOf(_));
        let before = self.names[..=place]
            .iter()
            .rev()
            .take_while(is_member)
            .count();
        let after = self.names[place + 1..].iter().take_while(is_member).count();
        &self.names[place.saturating_sub(before)..=place + after]
    }

    fn undefined(&self, name: &Name, suggests: bool) -> Diagnostic {
        let graph = &self.graph;
        let own = self.own();
        let mention = self.mention(name);
        let kind = visible(&self.declared(name).kind);
        let path = self.path_around(name);
        let lacking = |owner: Span| {
            format!(
                "{} has no {}",
                quoted(own.text(owner)),
                self.described(name)
            )
        };
        let whole = || {
            format!(
                "undefined {kind} {}",
                quoted(own.text(name.span.to(path[path.len() - 1].span)))
            )
        };
        let import = mention
            .definition()
            .and_then(|definition| definition.import);
        let (message, owner) = match (mention.sense, import) {
            (Sense::ChosenBy(import), _) | (_, Some(import)) => (
                lacking(own.found.imports[import as usize].source),
                Some(Meaning::Module(graph.imported(own, import, false))),
            ),
            (Sense::MemberOf(start), _) if let Some(qualifier) = self.name_at(start as usize) => (
                lacking(path[0].span.to(qualifier.span)),
                Some(qualifier.meaning.clone()),
            ),
            (Sense::FromRoot, _) => (whole(), Some(Meaning::Package([].into()))),
            _ => (whole(), None),
        };
        let error = Diagnostic::error(UNDEFINED, message).at(name.span, "not known here");
        if !suggests {
            return error;
        }
        let known = match &owner {
            Some(owner) => graph.members(owner, mention.space, MAX_COMPARED),
            None => graph.visible(mention.space, name.span.start, MAX_COMPARED),
        };
        let near = nearest(
            self.spelling(name),
            known
                .iter()
                .map(String::as_str)
                .filter(|&other| other != self.spelling(name)),
        );
        let error = error.with_fixes(near.map(|near| Fix::did_you_mean(name.span, near)));

        let offset = name.span.start;
        let out_of_sight = (own.found.mentions.iter())
            .filter(|other| {
                owner.is_none() && other.space == mention.space && other.key == mention.key
            })
            .filter_map(|other| {
                Some((
                    other.span,
                    other.definition()?.visible_from as usize > offset
                        && own.scope_of(other).span.range().contains(&offset),
                ))
            })
            .min_by_key(|&(span, is_later)| (!is_later, span.start.abs_diff(offset)));
        match out_of_sight {
            Some((span, true)) => error.with_label(span, "known only after this definition"),
            Some((span, false)) => error.with_label(span, "this one is in another scope"),
            None => error,
        }
    }
}
