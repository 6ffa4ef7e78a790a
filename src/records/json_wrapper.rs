//! Finding records that are nested within other JSON (the *wrapper*), as in
//! `{"data": {"items": [...]}}`.
//!
//! The wrapper is walked as it streams by and is never held, so it may be of any size.

use super::json_members::value_length;
use super::json_path::string;
use super::json_stream::{BETWEEN_VALUES, broken};
use super::skip::ValueSkip;
use super::{Step, Stream};
use crate::syntax::MAX_DEPTH;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Span};

const MAX_KEYS_LISTED: usize = 12;

pub(super) struct Wrapper {
    /// Keys and positions, with dots between them.
    path: String,
    /// The objects and arrays around the current place, the outermost first.
    open: Vec<Container>,
    /// After a key has been read: how its value relates to the path.
    after_key: Option<Way>,
    skip: Option<ValueSkip>,
    /// Whether the path has matched, or an error has been reported. If neither has happened by the
    /// end of the input, the path is reported as unknown.
    is_accounted_for: bool,
    /// Paths that were passed by, to show if the wanted one is not there.
    passed_by: Vec<String>,
}

/// An object or array that the first `matched` bytes of the path lead to.
enum Container {
    Object { matched: usize },
    Array { matched: usize, items: usize },
}

/// How a value's position relates to the wanted path.
#[derive(Clone, Copy)]
enum Way {
    /// It is off the path.
    Aside,
    /// The first `matched` bytes of the path lead to it, and more of the path is left.
    Through { matched: usize },
    /// The whole path leads to it.
    Arrived,
}

impl Wrapper {
    pub fn new(path: &str) -> Self {
        Self {
            // `jq` would write a dot first.
            path: path.strip_prefix('.').unwrap_or(path).to_owned(),
            open: Vec::new(),
            after_key: None,
            skip: None,
            is_accounted_for: false,
            passed_by: Vec::new(),
        }
    }

    /// Forgets a wrapper that is broken, to start on the next one.
    pub fn start_over(&mut self) {
        self.open.clear();
        (self.after_key, self.skip) = (None, None);
    }

    /// Moves `stream` to the start of the next value that the path leads to.
    pub fn seek(&mut self, stream: &mut Stream, max_record: usize) -> Result<(), Step> {
        loop {
            if let Some(skip) = &mut self.skip {
                let end = skip.feed(stream.rest());
                stream.consume(end.unwrap_or(stream.rest().len()));
                self.skip.take_if(|_| end.is_some());
            }
            let rest = stream
                .rest()
                .trim_start_matches(|c| c == ':' || BETWEEN_VALUES.contains(&c));
            let first = rest.bytes().next();
            stream.consume(stream.rest().len() - rest.len());
            let way = match (first, self.open.last_mut(), self.after_key.take()) {
                (None, _, after_key) => {
                    self.after_key = after_key;
                    return Err(self.starved(stream));
                }
                (Some(b'}' | b']'), ..) => {
                    self.open.pop();
                    stream.consume(1);
                    continue;
                }
                (_, _, Some(way)) => way,
                (_, Some(&mut Container::Object { matched }), None) => {
                    self.after_key = Some(self.read_key(stream, matched, max_record)?);
                    continue;
                }
                (_, Some(Container::Array { matched, items }), None) => {
                    *items += 1;
                    way_of_item(&self.path, *matched, *items)
                }
                (_, None, None) if self.path.is_empty() => Way::Arrived,
                (_, None, None) => Way::Through { matched: 0 },
            };
            self.is_accounted_for |= matches!(way, Way::Arrived);
            let container = match (way, first) {
                // `null` stands for no records.
                (Way::Arrived, Some(b'n')) => None,
                (Way::Arrived, _) => return Ok(()),
                (Way::Through { matched }, Some(b'{')) => Some(Container::Object { matched }),
                (Way::Through { matched }, Some(b'[')) => {
                    Some(Container::Array { matched, items: 0 })
                }
                _ => None,
            };
            match container {
                Some(_) if self.open.len() >= MAX_DEPTH => {
                    let cause = format!("the records lie more than {MAX_DEPTH} levels deep");
                    return Err(self.give_up(stream, &cause));
                }
                Some(container) => {
                    self.open.push(container);
                    stream.consume(1);
                }
                None => self.skip = Some(ValueSkip::default()),
            }
        }
    }

    fn read_key(
        &mut self,
        stream: &mut Stream,
        matched: usize,
        max_record: usize,
    ) -> Result<Way, Step> {
        let rest = stream.rest();
        let length = match rest.starts_with('"').then(|| value_length(rest)) {
            Some(Ok(length)) => length,
            Some(Err(error))
                if error.is_eof() && !stream.has_ended() && rest.len() <= max_record =>
            {
                return Err(Step::NeedsInput);
            }
            _ => return Err(self.give_up(stream, "expected a key in double quotes")),
        };
        let key = string(&rest[..length]);
        let way = way_of(&self.path, matched, &key);
        if matches!(way, Way::Aside) && self.passed_by.len() < MAX_KEYS_LISTED {
            let path = quoted(&format!("{}{key}", &self.path[..matched]));
            if !self.passed_by.contains(&path) {
                self.passed_by.push(path);
            }
        }
        stream.consume(length);
        Ok(way)
    }

    fn give_up(&mut self, stream: &mut Stream, cause: &str) -> Step {
        let error = broken(stream, stream.at(), stream.at(), cause);
        stream.skip_line();
        self.start_over();
        self.is_accounted_for = true;
        Step::Broken(error)
    }

    /// What to answer when the window is used up.
    fn starved(&mut self, stream: &mut Stream) -> Step {
        if stream.has_ended() && !self.open.is_empty() {
            return self.give_up(stream, "the file ends before all its brackets are closed");
        }
        if !stream.has_ended() || std::mem::replace(&mut self.is_accounted_for, true) {
            return stream.starved();
        }
        let help = if self.passed_by.is_empty() {
            "`--records` takes the keys that lead to the records, with dots between them".to_owned()
        } else {
            format!("the file has {}", listed(&self.passed_by, "and"))
        };
        let message = format!("there is nothing at the path {}", quoted(&self.path));
        let error = Diagnostic::error("records::unknown_path", message)
            .at(Span::at(0), "searched up to here")
            .with_help(help);
        Step::Broken(error.in_source(&stream.excerpt(stream.at(), stream.at())))
    }
}

/// How the value under `key` relates to `path`, of which `matched` bytes are already matched. A key
/// may itself contain dots.
fn way_of(path: &str, matched: usize, key: &str) -> Way {
    match path[matched..].strip_prefix(key) {
        Some("") => Way::Arrived,
        Some(rest) if rest.starts_with('.') => Way::Through {
            matched: matched + key.len() + 1,
        },
        _ => Way::Aside,
    }
}

/// A number in the path picks one item of an array. Without one, the path goes through every item.
fn way_of_item(path: &str, matched: usize, position: usize) -> Way {
    let next = path[matched..].split('.').next().unwrap_or_default();
    match next.parse::<usize>() {
        Ok(_) => way_of(path, matched, &position.to_string()),
        Err(_) => Way::Through { matched },
    }
}
