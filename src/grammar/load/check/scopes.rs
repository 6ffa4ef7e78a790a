//! Which definition a name means, in a grammar of several files.
//!
//! A file and the files that it extends are one *scope*, in which a name has one meaning. A name that
//! a scope leaves undefined or in prose is sought in what it imports, and then in all other scopes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Notation;
use crate::grammar::ast::{self, Directive, Expression};
use crate::grammar::model::{File, FileId, Files};
use crate::grammar::notation::CORE_RULES;
use crate::{Span, Spanned};

/// An index into [`Scopes`].
pub(super) type ScopeId = usize;

/// The scope of the main file.
pub(super) const MAIN: ScopeId = 0;

#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub file: &'a File,
    pub rule: &'a Spanned<ast::Rule>,
    /// Whether an extension has put another in its place.
    pub is_replaced: bool,
}

impl Definition<'_> {
    pub fn name_span(&self) -> Span {
        self.file.joined(self.rule.name.span)
    }
}

pub(super) struct Scope<'a> {
    /// The notation of the base file, which the others extend.
    pub notation: Notation,
    /// Its files, the extended one first.
    pub files: Vec<&'a File>,
    /// By the key of a name, in the order of `files`.
    definitions: FxHashMap<String, Vec<Definition<'a>>>,
    keywords: FxHashSet<&'a str>,
    /// The other scopes, in the order in which a name is sought there.
    others: Vec<ScopeId>,
}

impl<'a> Scope<'a> {
    fn new(all: &'a Files, top: FileId) -> Self {
        let mut files: Vec<&File> = all.layers(top).map(|file| &all[file]).collect();
        files.reverse();
        let (notation, mut definitions) = (
            files[0].notation,
            FxHashMap::<_, Vec<Definition<'_>>>::default(),
        );
        for &file in &files {
            for rule in &file.syntax.rules {
                let known = definitions.entry(notation.key(&rule.name)).or_default();
                if !rule.extends
                    && known
                        .last()
                        .is_some_and(|last| !std::ptr::eq(last.file, file))
                {
                    known
                        .iter_mut()
                        .for_each(|earlier| earlier.is_replaced = true);
                }
                known.push(Definition {
                    file,
                    rule,
                    is_replaced: false,
                });
            }
        }
        let mut scope = Self {
            notation,
            files,
            definitions,
            keywords: FxHashSet::default(),
            others: Vec::new(),
        };
        for (_, directive) in scope.directives().collect::<Vec<_>>() {
            if let Directive::Keywords(words) = &directive.node {
                scope
                    .keywords
                    .extend(words.iter().map(|word| word.as_str()));
            }
        }
        scope
    }

    /// All definitions of a name, also those that were replaced.
    pub fn definitions(&self, name: &str) -> &[Definition<'a>] {
        self.definitions
            .get(&self.notation.key(name))
            .map_or(&[], Vec::as_slice)
    }

    /// Whether another file has put a rule in the place of this one.
    pub fn is_replaced(&self, rule: &Spanned<ast::Rule>) -> bool {
        let mut replaced = self
            .definitions(&rule.name)
            .iter()
            .take_while(|known| known.is_replaced);
        replaced.any(|known| std::ptr::eq(known.rule, rule))
    }

    pub fn rules(&self) -> impl Iterator<Item = &'a Spanned<ast::Rule>> {
        self.files.iter().flat_map(|file| &file.syntax.rules)
    }

    pub fn directives(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&'a File, &'a Spanned<Directive>)> {
        self.files.iter().flat_map(|&file| {
            file.syntax
                .directives
                .iter()
                .map(move |directive| (file, directive))
        })
    }

    pub fn is_keyword(&self, name: &str) -> bool {
        self.keywords.contains(name)
    }

    /// The name and the body of a core rule that this scope knows.
    pub fn core_rule(&self, name: &str) -> Option<(&'static str, &'static str)> {
        let known = self.notation.has_core_rules().then_some(CORE_RULES)?;
        known
            .into_iter()
            .find(|(core, _)| core.eq_ignore_ascii_case(name))
    }

    /// The prose, if that is all that defines the name.
    pub fn prose(&self, name: &str) -> Option<&'a str> {
        let mut current = self
            .definitions(name)
            .iter()
            .filter(|definition| !definition.is_replaced);
        match (&current.next()?.rule.body.node, current.next()) {
            (Expression::Prose(prose), None) => Some(prose),
            _ => None,
        }
    }

    /// Whether its file is that RFC, by the file's name or by its first page.
    fn is_rfc(&self, number: &str) -> bool {
        let file = self.files[0];
        let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
        let first_page = &file.source.text()[..file.source.text().floor_char_boundary(2000)];
        let stated = first_page
            .split_once("Request for Comments:")
            .and_then(|(_, rest)| rest.split_whitespace().next());
        stated == Some(number)
            || stem
                .split(|c: char| !c.is_ascii_digit())
                .any(|digits| digits == number)
    }
}

/// Prose that points to a rule of another standard, as `<host, see [RFC3986], Section 3.2.2>` does.
pub(super) struct Citation<'a> {
    pub rule: Option<&'a str>,
    /// The number of the RFC.
    pub rfc: Option<&'a str>,
}

impl<'a> Citation<'a> {
    pub fn in_prose(prose: &'a str) -> Self {
        let is_name = |word: &&str| {
            !word.is_empty()
                && word
                    .chars()
                    .all(|c| c.is_alphanumeric() || "-_".contains(c))
        };
        let rfc = prose.split("RFC").skip(1).find_map(|rest| {
            let rest = rest.trim_start_matches([' ', '-']);
            rest.split(|c: char| !c.is_ascii_digit())
                .next()
                .filter(|digits| !digits.is_empty())
        });
        Self {
            rule: prose.split(',').next().map(str::trim).filter(is_name),
            rfc,
        }
    }
}

pub(super) struct Scopes<'a>(Vec<Scope<'a>>);

impl<'a> Scopes<'a> {
    pub fn new(files: &'a Files) -> Self {
        let imports = |top: FileId| {
            files
                .layers(top)
                .flat_map(|layer| &files[layer].imports)
                .copied()
        };
        // The file itself, then what it imports, the nearest first.
        let closure = |top: FileId| {
            let (mut found, mut next) = (vec![top], 0);
            while let Some(&file) = found.get(next) {
                for import in imports(file) {
                    found.extend((!found.contains(&import)).then_some(import));
                }
                next += 1;
            }
            found
        };
        let tops = closure(0);
        let scope = |&top: &FileId| {
            let (near, scope_of) = (closure(top), |file: &FileId| {
                tops.iter().position(|top| top == file)
            });
            let far = tops.iter().filter(|file| !near.contains(file));
            Scope {
                others: near[1..].iter().chain(far).filter_map(scope_of).collect(),
                ..Scope::new(files, top)
            }
        };
        Self(tops.iter().map(scope).collect())
    }

    /// The other scope that defines a name, and not only in prose.
    pub fn definer(&self, from: ScopeId, name: &str) -> Option<ScopeId> {
        let defines =
            |scope: &Scope<'_>| !scope.definitions(name).is_empty() && scope.prose(name).is_none();
        let others = || self[from].others.iter().copied();
        others()
            .find(|&other| defines(&self[other]))
            .or_else(|| others().find(|&other| self[other].core_rule(name).is_some()))
    }

    /// The other scope whose rule `name` the prose points to. The RFC that it names comes first, even if
    /// that only points further.
    pub fn cited(&self, from: ScopeId, name: &str, rfc: Option<&str>) -> Option<ScopeId> {
        let is_cited = |scope: &Scope<'_>| {
            rfc.is_some_and(|rfc| scope.is_rfc(rfc)) && !scope.definitions(name).is_empty()
        };
        let cited = self[from]
            .others
            .iter()
            .copied()
            .find(|&other| is_cited(&self[other]));
        cited.or_else(|| self.definer(from, name))
    }
}

impl<'a> std::ops::Deref for Scopes<'a> {
    type Target = [Scope<'a>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
