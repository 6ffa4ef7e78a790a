//! One YAML document, by the core schema of version 1.2, with aliases and `<<` merges.

use std::collections::HashMap;
use std::sync::Arc;

use saphyr_parser::{Event, Parser, ScalarStyle, Tag};

use super::read::{character_at, invalid};
use super::{Data, Field, Number, Refusal};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// A merge copies fields, so a small file could ask for the square of its size.
const MOST_MERGED_FIELDS: usize = 5_000_000;

pub(super) fn read(text: &str, max_depth: usize) -> Result<Data, Diagnostic> {
    let mut reader = Reader { text, max_depth, ..Reader::default() };
    for event in Parser::new_from_str(text) {
        let (event, place) = event.map_err(|error| {
            invalid("YAML", error.info(), character_at(text, reader.offset(error.marker().index())))
        })?;
        reader.place = Span::new(place.start.index(), place.end.index());
        reader.take(event)?;
    }
    Ok(reader.document.unwrap_or_else(|| Data::list(Vec::new())))
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    max_depth: usize,
    /// Of the latest event, in characters.
    place: Span,
    open: Vec<Open>,
    anchors: HashMap<usize, Data>,
    merged: usize,
    document: Option<Data>,
}

#[derive(Default)]
struct Open {
    anchor: usize,
    is_mapping: bool,
    items: Vec<Data>,
    fields: Vec<Field>,
    /// The key that waits for its value.
    key: Option<Key>,
    /// Where each key stands, in characters.
    written: HashMap<Arc<str>, Span>,
}

enum Key {
    Name(Arc<str>),
    Merge,
}

impl Reader<'_> {
    fn offset(&self, characters: usize) -> usize {
        self.text.char_indices().nth(characters).map_or(self.text.len(), |(offset, _)| offset)
    }

    fn bytes(&self, characters: Span) -> Span {
        Span::new(self.offset(characters.start), self.offset(characters.end.max(characters.start)))
    }

    fn invalid(&self, cause: &str) -> Diagnostic {
        invalid("YAML", cause, self.bytes(self.place))
    }

    fn take(&mut self, event: Event<'_>) -> Result<(), Diagnostic> {
        let wants_key = self.open.last().is_some_and(|open| open.is_mapping && open.key.is_none());
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let value = scalar(&text, style, tag.as_deref());
                if !wants_key {
                    return self.add(value, anchor);
                }
                self.anchors.extend((anchor != 0).then_some((anchor, value)));
                self.set_key(if text == "<<" && style == ScalarStyle::Plain {
                    Key::Merge
                } else {
                    Key::Name((*text).into())
                })
            }
            Event::Alias(anchor) => match self.anchors.get(&anchor).cloned() {
                None => Err(self.invalid("this alias stands inside what it names")),
                Some(Data::Text(name)) if wants_key => self.set_key(Key::Name(name)),
                Some(_) if wants_key => Err(self.invalid("a key must be a text")),
                Some(value) => self.add(value, 0),
            },
            Event::SequenceStart(..) | Event::MappingStart(..) if wants_key => {
                Err(self.invalid("a key must be a text"))
            }
            Event::SequenceStart(anchor, _) => self.start(Open { anchor, ..Open::default() }),
            Event::MappingStart(anchor, _) => self.start(Open { anchor, is_mapping: true, ..Open::default() }),
            Event::SequenceEnd | Event::MappingEnd => {
                let open = self.open.pop().unwrap_or_default();
                self.add(if open.is_mapping { Data::object(open.fields) } else { Data::list(open.items) }, open.anchor)
            }
            _ => Ok(()),
        }
    }

    fn start(&mut self, open: Open) -> Result<(), Diagnostic> {
        if self.open.len() >= self.max_depth {
            return Err(Refusal::TooDeep(self.max_depth).diagnostic(self.bytes(self.place)));
        }
        if self.document.is_some() {
            return Err(self.second_document());
        }
        self.open.push(open);
        Ok(())
    }

    fn second_document(&self) -> Diagnostic {
        self.invalid("a second document starts here")
            .with_help("keep one document, or make the documents items of a list")
    }

    fn set_key(&mut self, key: Key) -> Result<(), Diagnostic> {
        let Some(open) = self.open.last_mut() else { return Ok(()) };
        if let Key::Name(name) = &key
            && let Some(first) = open.written.insert(name.clone(), self.place)
        {
            let error = self.invalid(&format!("the key {} is repeated", quoted(name)));
            return Err(error.with_label(self.bytes(first), "first written here"));
        }
        open.key = Some(key);
        Ok(())
    }

    fn add(&mut self, value: Data, anchor: usize) -> Result<(), Diagnostic> {
        self.anchors.extend((anchor != 0).then(|| (anchor, value.clone())));
        match self.open.last_mut() {
            Some(open) => match open.key.take() {
                Some(Key::Name(name)) => open.fields.push((name, value)),
                Some(Key::Merge) => return self.merge(&value),
                None => open.items.push(value),
            },
            // An empty document, as a last `---` makes one, holds nothing to lose.
            None if matches!(value, Data::Absent) => {}
            None if self.document.is_some() => return Err(self.second_document()),
            None => self.document = Some(value),
        }
        Ok(())
    }

    /// A mapping's own keys win over merged ones, and of merged mappings the earlier wins.
    fn merge(&mut self, value: &Data) -> Result<(), Diagnostic> {
        let sources = match value {
            Data::Table(list) if list.fields.is_empty() => &list.items[..],
            single => std::slice::from_ref(single),
        };
        let mut taken = std::collections::HashSet::new();
        for source in sources {
            let Data::Table(table) = source else {
                return Err(self.invalid("`<<` takes a mapping, or a list of them"));
            };
            self.merged += 1 + table.items.len() + table.fields.len();
            if self.merged > MOST_MERGED_FIELDS {
                return Err(self.invalid(&format!("the merges copy more than {MOST_MERGED_FIELDS} fields")));
            }
            let Some(open) = self.open.last_mut() else { break };
            let items =
                table.items.iter().zip(1_usize..).map(|(item, position)| (position.to_string().into(), item.clone()));
            let fields = items.chain(table.fields.iter().cloned());
            open.fields.extend(
                fields.filter(|(name, _): &Field| !open.written.contains_key(name) && taken.insert(name.clone())),
            );
        }
        Ok(())
    }
}

fn scalar(text: &str, style: ScalarStyle, tag: Option<&Tag>) -> Data {
    let is_text = match tag {
        Some(tag) if tag.is_yaml_core_schema() => !matches!(tag.suffix.as_str(), "null" | "bool" | "int" | "float"),
        _ => style != ScalarStyle::Plain,
    };
    let radix = |prefix, radix| {
        u64::from_str_radix(text.strip_prefix(prefix)?, radix).ok().map(|whole| i128::from(whole).into())
    };
    match text {
        _ if is_text => Data::Text(text.into()),
        "" | "~" | "null" | "Null" | "NULL" => Data::Absent,
        "true" | "True" | "TRUE" => Data::Boolean(true),
        "false" | "False" | "FALSE" => Data::Boolean(false),
        ".inf" | ".Inf" | ".INF" | "+.inf" | "+.Inf" | "+.INF" => Data::Number(Number::Real(f64::INFINITY)),
        "-.inf" | "-.Inf" | "-.INF" => Data::Number(Number::Real(f64::NEG_INFINITY)),
        ".nan" | ".NaN" | ".NAN" => Data::Number(Number::Real(f64::NAN)),
        _ => {
            let number = Number::parse(text).or_else(|| radix("0x", 16)).or_else(|| radix("0o", 8));
            number.map_or_else(|| Data::Text(text.into()), Data::Number)
        }
    }
}
