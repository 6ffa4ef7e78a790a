//! One YAML document of version 1.2, with aliases and `<<` merges.

mod events;
mod schema;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use saphyr_parser::Event;
use schema::Type;

use super::refusal::{Refusal, invalid};
use super::value::{Data, Field};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// A merge copies fields, so a small file could ask for the square of its size.
const MAX_MERGED_FIELDS: usize = 5_000_000;

pub(super) fn read(text: &str, max_depth: usize) -> Result<Data, Diagnostic> {
    let mut reader = Reader {
        text,
        max_depth,
        ..Reader::default()
    };
    events::for_each(text, |event, place| {
        reader.place = place;
        reader.take(event)
    })?;
    Ok(reader.document.unwrap_or_else(|| Data::list(Vec::new())))
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    max_depth: usize,
    /// The span of the latest event, in characters.
    place: Span,
    open: Vec<Open>,
    anchors: HashMap<usize, Node>,
    merged: usize,
    document: Option<Data>,
}

/// A finished node.
#[derive(Clone)]
struct Node {
    value: Data,
    written: Written,
}

/// The entries of a mapping as written, including the nulls that [`Data`] drops and the numbered
/// keys that it turns into items.
type Entries = Arc<[Field]>;

/// The written form of a node, which is lost in its [`Data`] but needed to use the node as a key or
/// to merge it.
#[derive(Clone)]
enum Written {
    Scalar(Arc<str>),
    Mapping(Entries),
    /// A sequence of nothing but mappings.
    Mappings(Arc<[Entries]>),
    /// It can be neither a key nor merged.
    Other,
}

/// A sequence or a mapping whose end has not come yet.
struct Open {
    anchor: usize,
    /// Whether a merge can reach it, by an alias or because it stands after `<<`.
    may_be_merged: bool,
    content: Content,
}

enum Content {
    Sequence(Vec<Node>),
    Mapping(Mapping),
}

#[derive(Default)]
struct Mapping {
    is_set: bool,
    fields: Vec<Field>,
    /// The key that waits for its value.
    key: Option<Key>,
    /// Where each key stands, in characters.
    places: HashMap<Arc<str>, Span>,
}

enum Key {
    Name(Arc<str>),
    Merge,
}

impl Open {
    fn close(self) -> Node {
        match self.content {
            Content::Mapping(Mapping { fields, .. }) => Node {
                written: match self.may_be_merged {
                    true => Written::Mapping(last_of_each_name(&fields)),
                    false => Written::Other,
                },
                value: Data::object(fields),
            },
            Content::Sequence(items) => {
                let entries = |item: &Node| match &item.written {
                    Written::Mapping(entries) => Some(entries.clone()),
                    _ => None,
                };
                let mappings = items.iter().map(entries).collect::<Option<_>>();
                Node {
                    written: mappings.map_or(Written::Other, Written::Mappings),
                    value: Data::list(items.into_iter().map(|item| item.value).collect()),
                }
            }
        }
    }
}

/// Removes duplicates, which arise when a merged key is overridden. Such a key keeps its first
/// position and its last value.
fn last_of_each_name(fields: &[Field]) -> Entries {
    let mut last: HashMap<&str, &Data> = fields
        .iter()
        .map(|(name, value)| (&**name, value))
        .collect();
    fields
        .iter()
        .filter_map(|(name, _)| Some((name.clone(), last.remove(&**name)?.clone())))
        .collect()
}

impl Reader<'_> {
    fn invalid(&self, cause: &str) -> Diagnostic {
        invalid("YAML", cause, events::in_bytes(self.text, self.place))
    }

    fn mapping(&mut self) -> Option<&mut Mapping> {
        match &mut self.open.last_mut()?.content {
            Content::Mapping(mapping) => Some(mapping),
            Content::Sequence(_) => None,
        }
    }

    fn take(&mut self, event: Event<'_>) -> Result<(), Diagnostic> {
        let wants_key = self.mapping().is_some_and(|mapping| mapping.key.is_none());
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let told = Type::of(tag.as_deref());
                let value =
                    schema::scalar(&text, style, told).map_err(|cause| self.invalid(&cause))?;
                if anchor != 0 {
                    let (value, written) = (value.clone(), Written::Scalar((*text).into()));
                    self.anchors.insert(anchor, Node { value, written });
                }
                if !wants_key {
                    let written = Written::Other;
                    self.add(Node { value, written })
                } else if schema::is_merge_key(&text, style, told) {
                    self.set_key(Key::Merge)
                } else {
                    self.set_key(Key::Name((*text).into()))
                }
            }
            Event::Alias(anchor) => match self.anchors.get(&anchor).cloned() {
                None => Err(self.invalid("this alias stands inside what it names")),
                Some(node) if !wants_key => self.add(node),
                Some(Node {
                    written: Written::Scalar(name),
                    ..
                }) => self.set_key(Key::Name(name)),
                Some(_) => Err(self.invalid("a key must be a text")),
            },
            Event::SequenceStart(..) | Event::MappingStart(..) if wants_key => {
                Err(self.invalid("a key must be a text"))
            }
            Event::SequenceStart(anchor, tag) => match Type::of(tag.as_deref()) {
                told if told.fits_sequence() => self.start(anchor, Content::Sequence(Vec::new())),
                told => Err(self.invalid(&told.misfit("a sequence"))),
            },
            Event::MappingStart(anchor, tag) => match Type::of(tag.as_deref()) {
                told if told.fits_mapping() => {
                    let mapping = Mapping {
                        is_set: told == Type::Set,
                        ..Mapping::default()
                    };
                    self.start(anchor, Content::Mapping(mapping))
                }
                told => Err(self.invalid(&told.misfit("a mapping"))),
            },
            Event::SequenceEnd | Event::MappingEnd => self.end(),
            _ => Ok(()),
        }
    }

    fn start(&mut self, anchor: usize, content: Content) -> Result<(), Diagnostic> {
        if self.open.len() >= self.max_depth {
            let span = events::in_bytes(self.text, self.place);
            return Err(Refusal::TooDeep(self.max_depth).diagnostic(span));
        }
        if self.document.is_some() {
            return Err(self.second_document());
        }
        let is_merged_here = self
            .open
            .last()
            .is_some_and(|parent| match &parent.content {
                Content::Mapping(mapping) => matches!(mapping.key, Some(Key::Merge)),
                Content::Sequence(_) => parent.may_be_merged,
            });
        self.open.push(Open {
            anchor,
            may_be_merged: anchor != 0 || is_merged_here,
            content,
        });
        Ok(())
    }

    fn end(&mut self) -> Result<(), Diagnostic> {
        let Some(open) = self.open.pop() else {
            return Ok(());
        };
        let (anchor, node) = (open.anchor, open.close());
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        self.add(node)
    }

    fn second_document(&self) -> Diagnostic {
        self.invalid("a second document starts here")
            .with_help("keep one document, or make the documents items of a list")
    }

    fn set_key(&mut self, key: Key) -> Result<(), Diagnostic> {
        let place = self.place;
        let Some(mapping) = self.mapping() else {
            return Ok(());
        };
        if let Key::Name(name) = &key
            && let Some(first) = mapping.places.insert(name.clone(), place)
        {
            let error = self.invalid(&format!("the key {} is repeated", quoted(name)));
            return Err(error.with_label(events::in_bytes(self.text, first), "first written here"));
        }
        mapping.key = Some(key);
        Ok(())
    }

    fn add(&mut self, node: Node) -> Result<(), Diagnostic> {
        match self.open.last_mut().map(|open| &mut open.content) {
            Some(Content::Sequence(items)) => items.push(node),
            Some(Content::Mapping(mapping)) => match mapping.key.take() {
                // The members of a set have null values, which would make them all absent.
                Some(Key::Name(name)) if mapping.is_set => {
                    mapping.fields.push((name, Data::Boolean(true)))
                }
                Some(Key::Name(name)) => mapping.fields.push((name, node.value)),
                Some(Key::Merge) | None => return self.merge(&node.written),
            },
            // Ignore an empty document, such as the one after a trailing `---`.
            None if matches!(node.value, Data::Absent) => {}
            None if self.document.is_some() => return Err(self.second_document()),
            None => self.document = Some(node.value),
        }
        Ok(())
    }

    /// A mapping's own keys win over merged ones, and of merged mappings the earlier wins.
    fn merge(&mut self, merged: &Written) -> Result<(), Diagnostic> {
        let sources = match merged {
            Written::Mapping(entries) => std::slice::from_ref(entries),
            Written::Mappings(list) => list,
            Written::Scalar(_) | Written::Other => {
                return Err(self.invalid("`<<` takes a mapping, or a list of them"));
            }
        };
        self.merged += sources
            .iter()
            .map(|entries| 1 + entries.len())
            .sum::<usize>();
        if self.merged > MAX_MERGED_FIELDS {
            return Err(self.invalid(&format!(
                "the merges copy more than {MAX_MERGED_FIELDS} fields"
            )));
        }
        let Some(mapping) = self.mapping() else {
            return Ok(());
        };
        let mut taken = HashSet::new();
        for (name, value) in sources.iter().flat_map(|entries| entries.iter()) {
            if !mapping.places.contains_key(name) && taken.insert(name) {
                mapping.fields.push((name.clone(), value.clone()));
            }
        }
        Ok(())
    }
}
