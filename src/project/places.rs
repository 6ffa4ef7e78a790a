//! The places that `parsling.toml` names, such as `Let.name`.

use toml::Spanned;

use super::loader::{Loader, unquoted};
use crate::grammar::{Grammar, Place, Purpose, Selector};
use crate::{Diagnostic, Error, Span};

impl Loader {
    /// Gives `compile` a string of the configuration, and reports its mistakes at their places in the file.
    pub(super) fn compile<T>(
        &mut self,
        written: &Spanned<String>,
        compile: impl FnOnce(String) -> Result<T, Error>,
    ) -> Option<T> {
        let value = written.get_ref();
        let span = Span::from(written.span());
        let error = match compile(value.clone()) {
            Ok(compiled) => return Some(compiled),
            Err(error) => error,
        };
        // If the string has escapes, offsets in its value do not match the file, so only the whole string can be labelled.
        let start = self.source.text()[span.range()].find(value.as_str());
        for mistake in error
            .diagnostics()
            .iter()
            .filter(|mistake| mistake.is_error())
        {
            let placed = match start {
                Some(start) => mistake.clone().shifted(span.start + start),
                None => mistake.help().into_iter().fold(
                    Diagnostic::error(mistake.code(), mistake.message()).at(span, "in this string"),
                    Diagnostic::with_help,
                ),
            };
            self.diagnostics.push(placed.in_source(&self.source));
        }
        None
    }

    /// Checks a place, and adds the rules that it mentions to `rules`. There is no result if a mistake
    /// has been reported.
    pub(super) fn place(
        &mut self,
        written: &Spanned<String>,
        purpose: Purpose,
        grammar: &Grammar,
        rules: &mut Vec<crate::Spanned<String>>,
    ) -> Option<Selector> {
        let inner = unquoted(written);
        // If the string has escapes, offsets in its value do not match the file, so only the whole string
        // can be labelled.
        let is_plain = self.source.text().get(inner.span.range()) == Some(&inner.node);
        let start = inner.span.start;
        match Place::resolve(&grammar.model, grammar.start, written.get_ref(), purpose) {
            Ok(place) => {
                rules.extend(place.rule_names.iter().filter(|_| is_plain).map(|name| {
                    let span = Span::new(start + name.start, start + name.end);
                    crate::Spanned::new(inner.node[name.range()].to_owned(), span)
                }));
                return Some(place.selector);
            }
            Err(mistake) if is_plain => self
                .diagnostics
                .push(mistake.shifted(start).in_source(&self.source)),
            Err(mistake) => self.refuse(mistake.message(), written.span().into()),
        }
        None
    }
}
