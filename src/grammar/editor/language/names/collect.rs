//! Finds the scopes and the names of a tree, in one walk.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bind::{Redirects, bind};
use super::declaration::Role;
use super::imports::{Binding, imports};
use super::index::{Definition, Found, Key, Mention, Scope, Sense, TOP_LEVEL, Value};
use super::naming::{Naming, Part};
use super::spelling::Spelling;
use crate::Span;
use crate::grammar::editor::language::trimmed;
use crate::grammar::{Node, NodeKind, Tree};

/// A node at one of the language's places.
#[derive(Clone, Copy)]
pub(super) struct Hit<'a, 't> {
    pub part: Part,
    pub node: Node<'a, 't>,
    /// The node that the first name of the place stands for.
    head: Node<'a, 't>,
}

impl<'a, 't> Hit<'a, 't> {
    /// The node that the place starts at, or else the one above a place of one name.
    pub fn rule(&self) -> Node<'a, 't> {
        match self.head.number() == self.node.number() {
            true => self.node.parent().unwrap_or(self.node),
            false => self.head,
        }
    }
}

/// A node that the walk is within, and the scope that holds there.
#[derive(Clone, Copy)]
struct Entered {
    /// `None` for a place of `outside`.
    scope_node: Option<usize>,
    /// The number of the first node after it.
    end: usize,
    scope: u32,
}

struct Collector<'a> {
    naming: &'a Naming,
    spelling: Spelling<'a>,
    found: Found,
    keys: FxHashSet<Key>,
    /// By name space.
    entered: Vec<Vec<Entered>>,
    /// The offset of each name, by the end of its last token.
    starts: FxHashMap<usize, usize>,
    redirects: Redirects,
    bodies: FxHashMap<Span, Value>,
}

pub(super) fn collect(
    naming: &Naming,
    tree: &Tree<'_>,
    spelling: Spelling<'_>,
    is_sound: bool,
) -> Found {
    let hits = hits(naming, tree, is_sound);
    let (imports, bindings) = imports(naming, &hits, spelling);
    // The file's scope also holds a cursor at the very end.
    let file = |parent| Scope {
        parent,
        span: Span::new(0, usize::MAX),
        role: Role::Members,
        body: Some(TOP_LEVEL),
    };
    let mut collector = Collector {
        naming,
        spelling,
        found: Found {
            imports,
            scopes: naming.space_numbers().map(file).collect(),
            ..Found::default()
        },
        keys: FxHashSet::default(),
        entered: naming
            .space_numbers()
            .map(|scope| {
                vec![Entered {
                    scope_node: Some(0),
                    end: usize::MAX,
                    scope,
                }]
            })
            .collect(),
        starts: FxHashMap::default(),
        redirects: Redirects::default(),
        bodies: FxHashMap::default(),
    };
    for of_node in hits.chunk_by(|one, other| one.node.number() == other.node.number()) {
        collector.visit(of_node, bindings.get(&of_node[0].node.number()));
    }
    collector
        .found
        .mentions
        .sort_by_cached_key(|mention| mention.span);
    collector.link(&hits);
    let Collector {
        mut found,
        redirects,
        ..
    } = collector;
    found.heading_end = heading_end(tree, &hits, &found);
    bind(naming, &mut found, &redirects);
    found.mentions.shrink_to_fit();
    found
}

fn hits<'a, 't>(naming: &Naming, tree: &'a Tree<'t>, is_sound: bool) -> Vec<Hit<'a, 't>> {
    let mut hits = Vec::new();
    for node in tree.root().descendants().skip(1) {
        let first = hits.len();
        hits.extend(naming.places.matching(node, None).map(|found| Hit {
            part: found.value,
            node,
            head: found.head,
        }));
        if hits.len() > first + 1 {
            hits[first..].sort_by_cached_key(|hit| hit.part);
        }
    }
    let is_name = |part| !matches!(part, Part::Of(role, _) if !role.is_name());
    hits.retain(|hit| {
        !is_name(hit.part)
            || (!hit.node.text().trim().is_empty() && (is_sound || !is_repaired(hit.node)))
    });
    hits
}

/// A name that recovery has made up or cut into is not one that the user wrote.
fn is_repaired(name: Node<'_, '_>) -> bool {
    name.descendants()
        .any(|part| matches!(part.kind(), NodeKind::Error | NodeKind::Missing))
}

/// Whether the grammar always has a separator before this name, as in `Suffix ::= '.' NAME`. It then goes on
/// with what stands before its rule. One that leads to the root is optional.
fn is_suffix(node: Node<'_, '_>) -> bool {
    let model = node.model();
    let rule = node
        .ancestors()
        .skip(1)
        .find(|outer| outer.span().start < node.span().start);
    rule.and_then(Node::rule_id).is_some_and(|rule| {
        let body = model.body(rule);
        let is_optional_mark =
            |expr| model.facts.nullable[expr] && !model.may_start_with(expr, 'x');
        let starts_with_option = |expr| {
            model
                .sequence_parts(expr)
                .first()
                .is_some_and(|&first| is_optional_mark(first))
        };
        !model.within(body).any(starts_with_option)
    })
}

/// The end of the last import or package above the first name, or else of the statement before that name's.
fn heading_end(tree: &Tree<'_>, hits: &[Hit<'_, '_>], found: &Found) -> usize {
    let is_ordinary = |mention: &&Mention| {
        !matches!(
            mention.sense,
            Sense::ChosenBy(_)
                | Sense::Definition(Definition {
                    import: Some(_),
                    ..
                })
        )
    };
    let first = found
        .mentions
        .iter()
        .find(is_ordinary)
        .map_or(usize::MAX, |mention| mention.span.start);
    let packages = hits
        .iter()
        .filter(|hit| hit.part == Part::Package)
        .map(|hit| trimmed(hit.rule()).end);
    let ends = found
        .imports
        .iter()
        .map(|import| import.statement.end)
        .chain(packages);
    let statements = || {
        tree.root()
            .children()
            .map(|node| trimmed(node).end)
            .take_while(|&end| end <= first)
            .last()
    };
    ends.filter(|&end| end <= first)
        .max()
        .or_else(statements)
        .unwrap_or(0)
}

impl Collector<'_> {
    fn key(&mut self, spelt: &str) -> Key {
        self.keys.get(spelt).cloned().unwrap_or_else(|| {
            let key = Key::from(spelt);
            self.keys.insert(Key::clone(&key));
            key
        })
    }

    fn innermost(&self, space: u32) -> Entered {
        *self.entered[space as usize]
            .last()
            .expect("the file is never left")
    }

    fn scope(&self, number: u32) -> &Scope {
        &self.found.scopes[number as usize]
    }

    fn visit(&mut self, hits: &[Hit<'_, '_>], binding: Option<&Binding>) {
        let node = hits[0].node;
        let end = node.number() + node.descendants().len();
        for entered in &mut self.entered {
            while entered.pop_if(|outer| outer.end <= node.number()).is_some() {}
        }
        if let Some(binding) = binding {
            return self.add_binding(binding);
        }
        for (place, hit) in hits.iter().enumerate() {
            let has_earlier = |space, is_alike: fn(Role) -> bool| {
                hits[..place].iter().any(|earlier| match earlier.part {
                    Part::Of(role, its) => its == space && is_alike(role),
                    _ => false,
                })
            };
            match hit.part {
                Part::Package => {
                    let parts = self.spelling.path(trimmed(node), |_| false).parts;
                    let ignores_case = self
                        .naming
                        .spaces
                        .iter()
                        .find(|space| space.names.ignores_case);
                    for part in parts {
                        let spelt = self.spelling.joined(part);
                        let key = self.key(
                            &ignores_case.map_or(spelt.clone(), |space| space.names.key(&spelt)),
                        );
                        self.found.package.push(key);
                    }
                }
                Part::Of(Role::Outside, space) => {
                    let scope = self.scope(self.innermost(space).scope).parent;
                    self.entered[space as usize].push(Entered {
                        scope_node: None,
                        end,
                        scope,
                    });
                }
                Part::Of(role, space) if role.is_name() && !has_earlier(space, Role::is_name) => {
                    self.add_name(hit, role, space)
                }
                Part::Of(role, space) if role.is_scope() && !has_earlier(space, Role::is_scope) => {
                    let body = matches!(role, Role::Members | Role::Class)
                        .then_some(hit.head.number() as u32);
                    self.bodies.extend(body.map(|body| {
                        (
                            hit.head.span(),
                            Value::Body {
                                body,
                                is_open: role == Role::Class,
                            },
                        )
                    }));
                    let parent = self.innermost(space).scope;
                    let scope = self.found.scopes.len() as u32;
                    self.found.scopes.push(Scope {
                        parent,
                        span: node.span(),
                        role,
                        body,
                    });
                    self.entered[space as usize].push(Entered {
                        scope_node: Some(node.number()),
                        end,
                        scope,
                    });
                }
                _ => {}
            }
        }
        self.add_qualifiers_of_other_kinds(hits);
    }

    /// In `Colour.RED` a constant is used, and a type qualifies it.
    fn add_qualifiers_of_other_kinds(&mut self, hits: &[Hit<'_, '_>]) {
        let first = hits
            .iter()
            .find(|hit| matches!(hit.part, Part::Of(role, _) if role.is_name()));
        let Some(&Hit {
            part: Part::Of(Role::Uses, _),
            node,
            ..
        }) = first.filter(|_| !self.naming.separators.is_empty())
        else {
            return;
        };
        for (space, own) in (0..).zip(&self.naming.spaces) {
            if own.has_owners
                && !hits.iter().any(
                    |hit| matches!(hit.part, Part::Of(role, its) if its == space && role.is_name()),
                )
            {
                self.add_path(node, space, true);
            }
        }
    }

    /// Adds a mention of the name that is written at `span`, and returns where it starts within any quotes.
    fn add(&mut self, span: Span, space: u32, scope: u32, sense: Sense) -> usize {
        let names = self.naming.names(space);
        let key = self.key(&names.key(&self.spelling.joined(span)));
        let inside = names
            .unquoted(&self.spelling.text[span.range()])
            .map(|(inside, _)| Span::new(span.start + inside.start, span.start + inside.end));
        let own = inside.unwrap_or(span);
        self.found.is_dynamic |= names.dynamic.iter().any(|name| *name == *key);
        if !self.naming.separators.is_empty() {
            self.starts.insert(span.end, own.start);
        }
        self.found.mentions.push(Mention {
            span: own,
            key,
            space,
            scope,
            sense,
            is_qualifier: false,
            target: None,
        });
        own.start
    }

    fn latest_key(&self) -> Key {
        Key::clone(&self.found.mentions[self.found.mentions.len() - 1].key)
    }

    fn add_binding(&mut self, binding: &Binding) {
        let sense = binding
            .value
            .map_or(Sense::ChosenBy(binding.import), |value| {
                Sense::Definition(Definition {
                    rule: self.found.imports[binding.import as usize].statement,
                    visible_from: 0,
                    value,
                    is_parameter: false,
                    import: Some(binding.import),
                    is_borrowed: binding.is_borrowed,
                })
            });
        for space in self.naming.space_numbers() {
            self.add(binding.span, space, self.innermost(space).scope, sense);
        }
    }

    fn add_name(&mut self, hit: &Hit<'_, '_>, role: Role, space: u32) {
        let span = trimmed(hit.node);
        let here = self.innermost(space).scope;
        match role {
            Role::Uses => return self.add_path(hit.node, space, false),
            Role::MaybeUses => {
                self.add(span, space, here, Sense::Unknown);
                self.found.maybe_used.insert(self.latest_key());
            }
            Role::Outer => _ = self.add(span, space, here, Sense::Use),
            _ => {
                let (scope, definition) = self.definition(hit, role, space);
                self.add(span, space, scope, Sense::Definition(definition));
            }
        }
        if matches!(role, Role::Global | Role::Outer) && here != space {
            self.redirects.insert((here, self.latest_key()), role);
        }
    }

    fn add_path(&mut self, node: Node<'_, '_>, space: u32, only_qualifiers: bool) {
        let span = trimmed(node);
        let path = self.spelling.path(span, |piece| {
            self.naming.names(space).unquoted(piece).is_some()
        });
        let mut sense = match self.spelling.separator_before(span.start) {
            _ if path.leading > 0 => Sense::FromRoot,
            None => Sense::Use,
            Some((separator, qualifier_end)) => {
                let around = node
                    .ancestors()
                    .map(Node::span)
                    .find(|outer| outer.start <= separator);
                match self.starts.get(&qualifier_end) {
                    _ if around.is_some_and(|outer| outer.start == separator)
                        && !is_suffix(node) =>
                    {
                        Sense::FromRoot
                    }
                    Some(&start) => Sense::MemberOf(start as u32),
                    None => Sense::Unknown,
                }
            }
        };
        for part in path.parts {
            if only_qualifiers && !self.spelling.is_before_separator(part.end) {
                break;
            }
            sense =
                Sense::MemberOf(self.add(part, space, self.innermost(space).scope, sense) as u32);
        }
    }

    /// A definition, and the scope that it belongs to.
    fn definition(&self, hit: &Hit<'_, '_>, role: Role, space: u32) -> (u32, Definition) {
        let Entered {
            scope_node, scope, ..
        } = self.innermost(space);
        let is_scope = |node: &Node<'_, '_>| Some(node.number()) == scope_node;
        let mut owners = (hit.node.ancestors().skip(1))
            .filter(|node| node.rule_id().is_some() || is_scope(node));
        // The defining rule is the outermost that the place names, but a scope on the way cuts off those around it.
        let mut rule = owners.next().unwrap_or(hit.node);
        for outer in owners.take_while(|outer| outer.number() >= hit.head.number()) {
            if is_scope(&rule) || (is_scope(&outer) && role != Role::Hoists) {
                break;
            }
            rule = outer;
        }
        let home = match role {
            Role::Global => space,
            Role::Hoists if is_scope(&rule) => self.scope(scope).parent,
            Role::Lifts => {
                std::iter::successors(Some(scope), |&inner| Some(self.scope(inner).parent))
                    .find(|&outer| self.scope(outer).role != Role::Block)
                    .unwrap_or(space)
            }
            _ => scope,
        };
        let visible_from = match role {
            _ if !self.naming.names(space).is_visible_after || is_scope(&rule) => 0,
            Role::Defines | Role::Parameter => rule.span().end,
            Role::Recursive => hit.node.span().end,
            _ => 0,
        };
        let definition = Definition {
            rule: rule.span(),
            visible_from: visible_from as u32,
            value: Value::Unknown,
            is_parameter: role == Role::Parameter,
            import: None,
            is_borrowed: false,
        };
        (home, definition)
    }

    /// Marks the qualifiers, and gives each definition its members or its type.
    fn link(&mut self, hits: &[Hit<'_, '_>]) {
        let is_type = |hit: &&Hit<'_, '_>| matches!(hit.part, Part::Of(Role::Type, _));
        let types: FxHashMap<Span, u32> = (hits.iter().filter(is_type))
            .filter_map(|hit| Some((hit.rule().span(), self.sole_name(trimmed(hit.node))?)))
            .collect();
        let mut qualifiers = FxHashSet::default();
        for mention in self.found.mentions.iter_mut().rev() {
            mention.is_qualifier = qualifiers.contains(&(mention.span.start as u32));
            match &mut mention.sense {
                Sense::MemberOf(start) => _ = qualifiers.insert(*start),
                Sense::Definition(definition) if definition.import.is_none() => {
                    let own_body = self.found.scopes[mention.scope as usize].body;
                    let body = self
                        .bodies
                        .get(&definition.rule)
                        .filter(|value| match value {
                            Value::Body { body, .. } => Some(*body) != own_body,
                            _ => true,
                        });
                    definition.value = (body.copied())
                        .or_else(|| {
                            types
                                .get(&definition.rule)
                                .map(|&start| Value::Typed(start))
                        })
                        .unwrap_or(Value::Unknown);
                }
                _ => {}
            }
        }
    }

    /// Where the last part starts, if `span` holds one name and nothing else. A list of a type lacks its members.
    fn sole_name(&self, span: Span) -> Option<u32> {
        let mentions = &self.found.mentions;
        let last = &mentions[mentions
            .partition_point(|mention| mention.span.start < span.end)
            .checked_sub(1)?];
        let qualifier = |mention: &&Mention| match mention.sense {
            Sense::MemberOf(start) => self
                .found
                .starting_at(start as usize)
                .next()
                .map(|number| &mentions[number as usize]),
            _ => None,
        };
        let first = std::iter::successors(Some(last), qualifier).last()?;
        let text = self.spelling.text;
        let around = [
            text.get(span.start..first.span.start)?,
            text.get(last.span.end..span.end)?,
        ];
        around
            .iter()
            .all(|marks| marks.chars().all(|c| ".:\"'` ".contains(c)))
            .then_some(last.span.start as u32)
    }
}
