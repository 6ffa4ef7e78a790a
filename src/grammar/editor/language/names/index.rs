//! The definitions and uses of names in one text. An index keeps no tree, and does not depend on other files.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declaration::{Role, Space};
use crate::grammar::editor::language::{Parsed, trimmed};

use crate::grammar::{Node, NodeKind, Tree};
use crate::ide::typed::is_word_part;
use crate::{Source, Span};

/// The file's scope also holds a cursor at the very end.
const WHOLE_FILE: Span = Span::new(0, usize::MAX);

#[derive(Debug)]
pub(in crate::grammar::editor::language) struct Index {
    pub source: Source,
    /// Whether the text needed no repair.
    pub is_sound: bool,
    /// By name space.
    pub(super) tables: Vec<Table>,
    /// The words, in lower case, of the text that recovery left out. Any of them may have been a name.
    lost_words: FxHashSet<String>,
    /// Where a repair has guessed, and so a name may not have the role that was meant.
    guessed_lines: Vec<Span>,
    guessed_words: FxHashSet<String>,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    /// For each normalised name, the index in `mentions` of its first definition in the file scope.
    pub top_level: FxHashMap<String, usize>,
    /// The normalised names that are used here but resolve to no definition in this text.
    pub free: FxHashSet<String>,
}

/// A definition or a use.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mention {
    pub span: Span,
    pub definition: Option<Definition>,
    /// The index of the mention that it resolves to: the first definition of the name in the innermost scope
    /// where one is visible.
    pub target: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Definition {
    /// The match of the defining rule.
    pub rule: Span,
    pub scope: Scope,
    /// The name is visible from this offset to the end of the scope.
    pub visible_from: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    /// The file has 0, and an inner scope has a higher number than those around it.
    pub number: usize,
    pub span: Span,
}

impl Definition {
    pub fn is_visible_at(&self, offset: usize) -> bool {
        (self.visible_from..self.scope.span.end).contains(&offset)
    }

    pub fn is_top_level(&self) -> bool {
        self.scope.number == 0
    }
}

impl Index {
    pub fn new(spaces: &[Space], source: &Source, parsed: &Parsed<'_>) -> Self {
        let (text, tree) = (source.text(), parsed.tree.as_ref());
        let table = |space| {
            let mentions = tree.map(|tree| mentions(space, tree, parsed.is_sound));
            Table::new(space, text, mentions.unwrap_or_default())
        };
        let lost = match tree {
            None => vec![text],
            Some(_) if parsed.is_sound => Vec::new(),
            Some(tree) => (tree.root().descendants())
                .filter(|node| node.kind() == NodeKind::Error)
                .map(Node::text)
                .collect(),
        };
        Self {
            source: source.clone(),
            is_sound: parsed.is_sound,
            guessed_lines: parsed.guessed_lines.clone(),
            guessed_words: parsed
                .guessed_lines
                .iter()
                .flat_map(|line| words(&text[line.range()]))
                .collect(),
            tables: spaces.iter().map(table).collect(),
            lost_words: lost.into_iter().flat_map(words).collect(),
        }
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.source.text()[span.range()]
    }

    pub(super) fn is_guessed(&self, name: Span) -> bool {
        let begun = self
            .guessed_lines
            .partition_point(|line| line.start <= name.start);
        self.guessed_lines[..begun]
            .last()
            .is_some_and(|line| name.end <= line.end)
    }

    /// Whether the name may stand where a repair has guessed its role.
    pub(super) fn may_have_misread(&self, name: &str) -> bool {
        !self.guessed_words.is_empty() && words(name).all(|word| self.guessed_words.contains(&word))
    }

    /// Whether the name may stand in a part of the text that could not be read.
    pub(super) fn may_have_lost(&self, name: &str) -> bool {
        !self.lost_words.is_empty() && words(name).all(|word| self.lost_words.contains(&word))
    }
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c| !is_word_part(c));
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// A match of a rule, or a scope, that encloses the current node of the walk.
#[derive(Clone, Copy)]
struct Owner<'a, 't> {
    depth: usize,
    node: Node<'a, 't>,

    around: Scope,
    /// Its own scope if it is one, and else the one around it.
    within: Scope,
}

impl Owner<'_, '_> {
    fn is_scope(&self) -> bool {
        self.depth == 0 || self.within.number != self.around.number
    }
}

fn mentions(space: &Space, tree: &Tree<'_>, is_sound: bool) -> Vec<Mention> {
    let file = Scope {
        number: 0,
        span: WHOLE_FILE,
    };
    let (mut found, mut owners) = (Vec::new(), Vec::<Owner<'_, '_>>::new());
    for (number, (depth, node)) in tree.walk().enumerate() {
        while owners.pop_if(|owner| owner.depth >= depth).is_some() {}
        if let Some(mention) = mention(space, &owners, node)
            && (is_sound || !is_repaired(node))
        {
            found.push(mention);
        }
        if node.is_leaf() {
            continue;
        }
        let is_scope = depth > 0 && space.scopes.get(node, None).is_some();
        if is_scope || node.rule_id().is_some() {
            let around = owners.last().map_or(file, |owner| owner.within);
            let span = node.span();
            owners.push(Owner {
                depth,
                node,
                around,
                within: if is_scope {
                    Scope { number, span }
                } else {
                    around
                },
            });
        }
    }
    found
}

fn mention(space: &Space, owners: &[Owner<'_, '_>], node: Node<'_, '_>) -> Option<Mention> {
    let innermost = owners.last()?;
    let found = space.places.matching(node, None).next()?;
    let role = found.value;
    // The owners that the place names: the `Fn` and the `Header` of `Fn.Header.name`.
    let first = owners.partition_point(|owner| owner.node.number() < found.head.number());
    let named = &owners[first.min(owners.len() - 1)..];
    // The outermost of them is the defining rule, but a scope on the way cuts off those around it.
    let owner = match named.iter().rposition(Owner::is_scope) {
        None => &named[0],
        Some(scope) if role == Role::Hoists => &named[scope],
        Some(scope) => named.get(scope + 1).unwrap_or(innermost),
    };
    let in_all_of = |scope: Scope| Definition {
        rule: owner.node.span(),
        scope,
        visible_from: scope.span.start,
    };
    let definition = match role {
        Role::Uses => None,
        Role::Hoists => Some(in_all_of(owner.around)),
        Role::Defines if owner.is_scope() || !space.names.is_visible_after => {
            Some(in_all_of(owner.within))
        }
        Role::Defines => Some(Definition {
            visible_from: owner.node.span().end,
            ..in_all_of(owner.within)
        }),
    };
    Some(Mention {
        span: Some(trimmed(node)).filter(|span| !span.is_empty())?,
        definition,
        target: None,
    })
}

/// A name that recovery has made up or cut into is not one that the user wrote.
fn is_repaired(name: Node<'_, '_>) -> bool {
    name.descendants()
        .any(|part| matches!(part.kind(), NodeKind::Error | NodeKind::Missing))
}

impl Table {
    /// Gives each mention its target, in one sweep over the text, however deep the scopes nest.
    fn new(space: &Space, text: &str, mut mentions: Vec<Mention>) -> Self {
        let key = |mention: &Mention| space.names.key(&text[mention.span.range()]);
        let mut table = Self::default();
        let mut firsts = FxHashMap::default();
        let mut waiting = Vec::new();
        for (index, mention) in mentions.iter_mut().enumerate() {
            let Some(definition) = mention.definition else {
                continue;
            };
            let first = *firsts
                .entry((definition.scope.number, key(mention)))
                .or_insert(index);
            if first == index && definition.is_top_level() {
                table.top_level.insert(key(mention).into_owned(), index);
            }
            mention.target = Some(first);
            waiting.push((definition, key(mention), first));
        }
        waiting.sort_by_key(|(definition, ..)| (definition.visible_from, definition.scope.number));

        let mut waiting = waiting.into_iter().peekable();
        // For each name, a stack of the definitions that have become visible so far, with the innermost on top.
        let mut seen = FxHashMap::<Cow<'_, str>, Vec<(Definition, usize)>>::default();
        for mention in mentions.iter_mut().filter(|own| own.definition.is_none()) {
            let (offset, key) = (mention.span.start, key(mention));
            while let Some((definition, key, first)) =
                waiting.next_if(|(definition, ..)| definition.visible_from <= offset)
            {
                seen.entry(key).or_default().push((definition, first));
            }
            mention.target = seen.get_mut(&key).and_then(|seen| {
                while seen.pop_if(|(own, _)| !own.is_visible_at(offset)).is_some() {}
                seen.last().map(|&(_, first)| first)
            });
            if mention.target.is_none() && !table.free.contains(&*key) {
                table.free.insert(key.into_owned());
            }
        }
        Self { mentions, ..table }
    }
}
