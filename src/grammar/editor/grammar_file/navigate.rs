//! Where the rules of a grammar are defined and used, and renaming them.

use rustc_hash::FxHashSet;

use super::FileAnalysis;
use super::links::{Family, Mention, named_in_directives};
use crate::Span;
use crate::grammar::Notation;
use crate::grammar::ast::{Directive, Expression};
use crate::grammar::parser::antlr::is_token_name;
use crate::ide::{self, Analysis, Change, Highlight, Location, Occurrence, Refusal};

impl FileAnalysis<'_> {
    pub(super) fn names(&self) -> Vec<Occurrence> {
        let (ast, mut found) = (self.ast(), Vec::new());
        let defined: FxHashSet<_> = ast
            .rules
            .iter()
            .map(|rule| self.notation.key(&rule.name))
            .collect();
        let is_defined = |name: &str| defined.contains(&self.notation.key(name));
        for rule in &ast.rules {
            found.extend(
                self.is_name(&rule.name)
                    .then(|| Occurrence::new(self.notation.key(&rule.name), rule.name.span, true)),
            );
            // A parameter belongs to its rule, so its key has both names.
            let key_of_parameter = |name: &str| format!("{}<{name}>", rule.name.node);
            found.extend(
                rule.parameters
                    .iter()
                    .map(|name| Occurrence::new(key_of_parameter(name), name.span, true)),
            );
            for part in rule.expressions() {
                let (names, mut start) = match &part.node {
                    Expression::Name(name) if rule.parameter(name).is_some() => {
                        found.push(Occurrence::new(key_of_parameter(name), part.span, false));
                        continue;
                    }
                    Expression::Instance(instance) => {
                        (vec![instance.name.as_str()], part.span.start)
                    }
                    Expression::Name(name)
                        if self.notation == Notation::Ebnf
                            && !is_defined(name)
                            && name.split('-').all(is_defined) =>
                    {
                        (name.split('-').collect(), part.span.start)
                    }
                    Expression::Name(name) => {
                        found.push(Occurrence::new(self.notation.key(name), part.span, false));
                        continue;
                    }
                    Expression::Prose(name)
                        if is_defined(name) && part.span.len() == name.len() + 2 =>
                    {
                        (vec![name.as_str()], part.span.start + 1)
                    }
                    _ => continue,
                };
                for name in names {
                    found.push(Occurrence::new(
                        self.notation.key(name),
                        Span::new(start, start + name.len()),
                        false,
                    ));
                    start += name.len() + 1;
                }
            }
        }
        for (name, defines) in named_in_directives(self.text, ast) {
            found.push(Occurrence::new(self.notation.key(name), name.span, defines));
        }
        for directive in &ast.directives {
            if let Directive::WrongForm(form) = &directive.node {
                let mut start = form.place.span.start;
                for name in form.place.split('.') {
                    let span = Span::new(start, start + name.len());
                    found.extend(
                        is_defined(name)
                            .then(|| Occurrence::new(self.notation.key(name), span, false)),
                    );
                    start = span.end + 1;
                }
            }
        }
        found.sort_by_cached_key(|occurrence| occurrence.span);
        found
    }

    /// The occurrences of the name at `offset`. `wanted` filters them by whether they are definitions, and
    /// `find` searches the other files.
    pub(super) fn places(
        &self,
        offset: usize,
        find: fn(&Family<'_>, Span) -> Vec<Mention>,
        wanted: impl Fn(bool) -> bool,
    ) -> Vec<Location> {
        let Some(name) = self.occurrence_at(offset) else {
            return Vec::new();
        };
        let own = self
            .occurrences()
            .into_iter()
            .filter(|found| found.is_same_thing(&name) && wanted(found.defines));
        let others = self
            .family()
            .map_or_else(Vec::new, |family| find(&family, name.span))
            .into_iter();
        let others = others.filter(|mention| {
            Some(&*mention.path) != self.document.path() && wanted(mention.defines)
        });
        own.map(|found| Location::here(found.span))
            .chain(others.map(|mention| Location::in_file(mention.path, mention.span)))
            .collect()
    }

    /// The start of the file whose path the cursor is on.
    pub(super) fn imported_file(&self, offset: usize) -> Option<Location> {
        let written = self
            .ast()
            .directives
            .iter()
            .find_map(|directive| match &directive.node {
                Directive::Import(import)
                | Directive::Extend(import)
                | Directive::Include(import) => {
                    Some(&import.path).filter(|path| path.span.touches(offset))
                }
                _ => None,
            })?;
        let path = self.document.path()?.with_file_name(&written.node);
        self.document
            .files()
            .is_file(&path)
            .then(|| Location::in_file(path, Span::at(0)))
    }

    pub(super) fn rename_rule(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
        let mut change = ide::renaming(self, offset, name, self.references(offset, true))?;
        for path in change
            .edits
            .iter()
            .filter_map(|edit| edit.location.path.as_deref())
        {
            let source = self.read(path).map_err(|error| {
                Refusal::new(format!("cannot read `{}`: {error}", path.display()))
            })?;
            let notation = Notation::of(&source);
            if crate::grammar::parse(source.text(), notation)
                .ast
                .rules
                .iter()
                .any(|rule| notation.key(&rule.name) == notation.key(name))
            {
                return Err(Refusal::new(format!(
                    "the name `{name}` is taken in `{}`",
                    path.display()
                )));
            }
        }
        let renamed = ide::edited(self.document, &change)?;
        let old = self.occurrence_at(offset).map(|found| found.name);
        if self.notation == Notation::Antlr
            && old.as_deref().map(is_token_name) != Some(is_token_name(name))
        {
            return Err(Refusal::new(
                "a capital at the start makes a rule a token, so that name would change the language",
            ));
        }
        if FileAnalysis::new(self.ide, &renamed).roles() != self.roles() {
            return Err(Refusal::new(
                "with a skip rule, capitals make a rule a token, so that name would change the language",
            ));
        }
        for (rule, place) in &self.ide.mentions {
            if Some(self.notation.key(rule)) == old {
                change = change.with_edit(place.clone(), name);
            }
        }
        Ok(change)
    }

    /// The symbol kind of each rule, which tells whether the rule is lexical.
    fn roles(&self) -> Vec<Highlight> {
        self.symbols().iter().map(|rule| rule.kind).collect()
    }
}
