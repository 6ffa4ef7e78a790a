//! The scopes, names and imports of one text. An index keeps no tree, and does not depend on other files.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::collect::collect;
use super::declaration::Role;
use super::imports::Import;
use super::spelling::Spelling;
use crate::grammar::editor::language::outline::Entry;
use crate::grammar::editor::language::{Language, Parsed};
use crate::grammar::run::Parse;
use crate::grammar::{Node, NodeKind};
use crate::ide::Document;
use crate::text::words::is_word_part;
use crate::{Source, Span};

/// A name in the form that all its spellings share.
pub(super) type Key = Arc<str>;

/// What has members: the number of a node, which is 0 for the file.
pub(super) type Body = u32;
pub(super) const TOP_LEVEL: Body = 0;

#[derive(Debug)]
pub(in crate::grammar::editor::language) struct Index {
    pub source: Source,
    pub path: Option<PathBuf>,
    /// Whether the text needed no repair.
    pub is_sound: bool,
    pub outline: Vec<Entry>,
    pub(super) found: Found,
    /// The words, in lower case, of the text that recovery left out. Any of them may have been a name.
    lost_words: FxHashSet<String>,
    /// Where a repair has guessed, and so a name may not have the role that was meant.
    guessed_lines: Vec<Span>,
    guessed_words: FxHashSet<String>,
}

#[derive(Debug, Default)]
pub(super) struct Found {
    /// In the order of the text. A name that several name spaces list has one for each.
    pub mentions: Vec<Mention>,
    /// The first are those of the file, by name space.
    pub scopes: Vec<Scope>,
    pub imports: Vec<Import>,
    pub package: Vec<Key>,
    /// The definitions that can be reached from outside, by their body, name space and name.
    pub members: FxHashMap<(Body, u32, Key), u32>,
    /// The names that may mean something in another file.
    pub referred: FxHashSet<Key>,
    /// The names at the places of `maybe-uses`.
    pub maybe_used: FxHashSet<Key>,
    /// Whether it may have more top-level names than it shows.
    pub is_dynamic: bool,
    /// The end of what must stay above a new import.
    pub heading_end: usize,
}

/// A definition or a use.
#[derive(Clone, Debug)]
pub(super) struct Mention {
    pub span: Span,
    pub key: Key,
    pub space: u32,
    pub scope: u32,
    pub sense: Sense,
    /// Whether a separator and a member follow it.
    pub is_qualifier: bool,
    /// The definition that the scopes of this text give it.
    pub target: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Sense {
    Definition(Definition),
    Use,
    /// A member of the name that starts at that offset.
    MemberOf(u32),
    /// It follows a separator with nothing before it.
    FromRoot,
    /// A name that this import chooses, and gives an alias.
    ChosenBy(u32),
    /// A member of something that is not a name, or a name at a place of `maybe-uses`.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Definition {
    /// The match of the defining rule.
    pub rule: Span,
    /// The name is visible from this offset to the end of the scope.
    pub visible_from: u32,
    pub value: Value,
    pub is_parameter: bool,
    /// The import that makes it, if one does.
    pub import: Option<u32>,
    /// Whether its spelling is that of a file or of a name in one, and so cannot be changed here.
    pub is_borrowed: bool,
}

/// Where the members of a definition are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Unknown,
    Body {
        body: Body,
        is_open: bool,
    },
    /// Those of its type, whose last part starts at that offset.
    Typed(u32),
    /// Those of the chosen name that starts at that offset.
    Alias(u32),
    /// The module of its import, or only the first part of that.
    Module {
        is_first_part: bool,
    },
    /// It is the very thing that its import chooses.
    Chosen,
    /// It is chosen by an import, and has other definitions too.
    Doubtful,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    /// The file's is itself.
    pub parent: u32,
    pub span: Span,
    pub role: Role,
    /// What its names are the members of.
    pub body: Option<Body>,
}

impl Mention {
    pub fn definition(&self) -> Option<&Definition> {
        match &self.sense {
            Sense::Definition(definition) => Some(definition),
            _ => None,
        }
    }
}

impl Found {
    /// The numbers of the mentions that start at `offset`.
    pub fn starting_at(&self, offset: usize) -> impl Iterator<Item = u32> {
        let first = self
            .mentions
            .partition_point(|mention| mention.span.start < offset);
        (first as u32..)
            .zip(&self.mentions[first..])
            .take_while(move |(_, mention)| mention.span.start == offset)
            .map(|(number, _)| number)
    }
}

impl Index {
    pub fn new(
        language: &Language,
        document: &Document,
        parse: &Parse,
        parsed: &Parsed<'_>,
    ) -> Self {
        let text = document.text();
        let tree = parsed.tree.as_ref();
        let spelling = Spelling::new(text, &parse.tokens, &language.naming.separators);
        let found = tree.map(|tree| collect(&language.naming, tree, spelling, parsed.is_sound));
        let lost = match tree {
            None => vec![text],
            Some(_) if parsed.is_sound => Vec::new(),
            Some(tree) => (tree.root().descendants())
                .filter(|node| node.kind() == NodeKind::Error)
                .map(Node::text)
                .collect(),
        };
        let guessed_lines = parse.guessed_lines(text);
        let mut index = Self {
            source: document.source().clone(),
            path: document.path().map(ToOwned::to_owned),
            is_sound: parsed.is_sound,
            outline: Vec::new(),
            found: found.unwrap_or_default(),
            guessed_words: guessed_lines
                .iter()
                .flat_map(|line| words(&text[line.range()]))
                .collect(),
            guessed_lines,
            lost_words: lost.into_iter().flat_map(words).collect(),
        };
        index.outline = tree.map_or_else(Vec::new, |tree| language.outline_of(tree, &index));
        index
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.source.text()[span.range()]
    }

    pub(super) fn mention(&self, number: u32) -> &Mention {
        &self.found.mentions[number as usize]
    }

    pub(super) fn numbered(&self) -> impl Iterator<Item = (u32, &Mention)> {
        (0..).zip(&self.found.mentions)
    }

    pub(super) fn scope_of(&self, mention: &Mention) -> &Scope {
        &self.found.scopes[mention.scope as usize]
    }

    pub(super) fn member(&self, body: Body, space: u32, key: &Key) -> Option<u32> {
        self.found
            .members
            .get(&(body, space, Arc::clone(key)))
            .copied()
    }

    /// The name that the rule at `span` defines for the scope around it.
    pub fn name_defined_by(&self, span: Span) -> Option<Span> {
        const FURTHEST: usize = 64;
        let first = self
            .found
            .mentions
            .partition_point(|mention| mention.span.start < span.start);
        let mut within = self.found.mentions[first..]
            .iter()
            .take(FURTHEST)
            .take_while(|mention| mention.span.end <= span.end);
        let is_own = |mention: &&Mention| {
            mention
                .definition()
                .is_some_and(|own| own.rule.start == span.start)
                && self.scope_of(mention).span != span
        };
        within.find(is_own).map(|mention| mention.span)
    }

    pub(super) fn is_guessed(&self, name: Span) -> bool {
        let begun = self
            .guessed_lines
            .partition_point(|line| line.start <= name.start);
        self.guessed_lines[..begun]
            .last()
            .is_some_and(|line| name.end <= line.end)
    }

    /// Whether a repair has guessed above the first name, where the package and the imports are.
    pub(super) fn has_broken_heading(&self) -> bool {
        let first = self
            .found
            .mentions
            .iter()
            .find(|mention| mention.definition().is_some_and(|own| own.import.is_none()));
        (self.guessed_lines.first())
            .is_some_and(|line| first.is_none_or(|first| line.end < first.span.start))
    }

    /// Whether the name may stand in a part of the text that could not be read.
    pub(super) fn may_have_lost(&self, name: &str) -> bool {
        !self.lost_words.is_empty() && words(name).all(|word| self.lost_words.contains(&word))
    }

    /// Whether a syntax error may hide a definition or a use of the name.
    pub(super) fn may_hide(&self, name: &str) -> bool {
        self.may_have_lost(name)
            || (!self.guessed_words.is_empty()
                && words(name).all(|word| self.guessed_words.contains(&word)))
    }
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c| !is_word_part(c));
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}
