//! What an editor asks about a template.

mod complete;
mod folder;
mod highlight;
mod place;
mod rename;
mod tree;
mod words;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::PathBuf;

use folder::Folder;
use place::Place;

use super::check::check;
use super::functions::Functions;
use super::names::ROOT;
use super::parser::{is_name, is_word};
use crate::ide::{
    self, Analyser, Analysis, Change, Completion, Document, Highlight, Hover, Location, Node,
    Occurrence, Refusal, Symbol,
};
use crate::{Diagnostic, Source, Span, Spanned, host};

const MAX_HOVER_LINES: usize = 20;

/// Editor support for Lust templates.
///
/// `Ide::default()` knows no other templates, and so reports no name as unknown. To check names,
/// use [`Ide::new`] or [`Ide::in_folder`].
///
/// A template is defined by its file, so its [`occurrences`](Analysis::occurrences) are all uses.
///
/// ```
/// use parsling::{ide::Language, lust::Ide};
///
/// let ide = Ide::new("statement", [("statement.body", "$code"), ("header", "// generated")]);
/// assert_eq!(ide.occurrences("@body")[0].name, "statement.body");
/// assert_eq!(ide.diagnostics("@heder")[0].help(), Some("did you mean `header`?"));
/// assert_eq!(Ide::default().diagnostics("@heder"), []);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Ide {
    siblings: Siblings,
    functions: Functions,
}

// Programs may use this type within `catch_unwind`, which its boxed closures would otherwise rule out.
// A panic in one of those leaves none of our own state half changed.
impl std::panic::UnwindSafe for Ide {}
impl std::panic::RefUnwindSafe for Ide {}

/// How the other templates are found.
#[derive(Clone, Debug, Default)]
enum Siblings {
    #[default]
    Unknown,
    /// The templates were passed to [`Ide::new`]. The texts are indexed by template number.
    Given(Place, Vec<Source>),
    /// `fallback_top` is the top of a folder that has no `main.lust`.
    InFolder { fallback_top: Option<PathBuf> },
}

impl Ide {
    /// Analyses each text as the template `name`, which is empty for the root. `siblings` are the
    /// names and texts of the templates that it can apply, and may include the template itself.
    pub fn new(
        name: &str,
        siblings: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>,
    ) -> Self {
        let (names, texts): (Vec<_>, Vec<Source>) = siblings
            .into_iter()
            .map(|(name, text)| (name, Source::from(text.into())))
            .unzip();
        let place = Place::new(name, names.iter().map(AsRef::as_ref));
        Self {
            siblings: Siblings::Given(place, texts),
            ..Self::default()
        }
    }

    /// Analyses each document as one of the `.lust` files in a folder of templates, so that
    /// go-to-definition, references and rename work across those files.
    ///
    /// The root of that folder is the nearest folder at or above the document that has a
    /// `main.lust`. The search stops at a `.git` or a `parsling.toml`, and falls back to the
    /// document's own folder. A [`Document`] without a path has no other templates.
    pub fn in_folder() -> Self {
        Self::in_folder_or(None)
    }

    /// The same, with the top for a folder that has no `main.lust`.
    pub(crate) fn in_folder_or(fallback_top: Option<PathBuf>) -> Self {
        Self {
            siblings: Siblings::InFolder { fallback_top },
            ..Self::default()
        }
    }

    /// Makes a function of the host known, as [`Templates::function`](super::Templates::function) does.
    #[must_use]
    pub fn with_function(mut self, function: host::Function) -> Self {
        self.functions.hosted.push(function);
        self
    }
}

impl Analyser for Ide {
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis {
        let (mut place, texts, folder) = match &self.siblings {
            Siblings::Unknown => (Cow::Owned(Place::new("", [])), &[][..], None),
            Siblings::Given(place, texts) => (Cow::Borrowed(place), &texts[..], None),
            Siblings::InFolder { fallback_top } => {
                let folder = Folder::around(document, fallback_top.as_deref());
                let place = folder
                    .as_ref()
                    .map_or_else(|| Place::new("", []), Folder::own_place);
                (Cow::Owned(place), &[][..], folder)
            }
        };
        if !self.functions.hosted.is_empty() {
            place.to_mut().functions = self.functions.clone();
        }
        Reading {
            document,
            text: document.text(),
            place,
            knows_siblings: !matches!(self.siblings, Siblings::Unknown),
            texts,
            folder,
            nodes: OnceCell::new(),
        }
    }
}

/// One version of a template.
struct Reading<'a> {
    document: &'a Document,
    text: &'a str,
    place: Cow<'a, Place>,
    knows_siblings: bool,
    /// The texts of the other templates, if they were passed to [`Ide::new`].
    texts: &'a [Source],
    folder: Option<Folder<'a>>,
    nodes: OnceCell<Node>,
}

impl Reading<'_> {
    fn nodes(&self) -> &Node {
        self.nodes.get_or_init(|| tree::of(self.text))
    }

    fn hover_on_function(&self, name: Span) -> Option<Hover> {
        let function = self.place.functions.find(&self.text[name.range()])?;
        let code = match function.arity().end() {
            0 => format!("@value:{}", function.name()),
            _ => format!("value:{}(…)", function.name()),
        };
        Some(Hover::new(name, code, function.doc()))
    }

    fn hover_on_name(&self, body: &Node, part: Span, text: &str) -> Option<Hover> {
        let Some(found) = self
            .place
            .resolved(body, text)
            .into_iter()
            .find(|found| found.span == part)
        else {
            return self
                .hover_on_function(part)
                .filter(|_| body.children.len() == 1);
        };
        let place = self.place.names.places(ROOT, &found.name).next()?;
        let Some(template) = self.place.names.template(place) else {
            let inner: Vec<_> = self
                .place
                .names
                .children(place)
                .map(|(part, _)| part)
                .collect();
            return Some(Hover::new(
                part,
                "",
                format!("The group {}, with {}.", found.name, inner.join(", ")),
            ));
        };
        let source = match (&self.folder, self.texts.get(template)) {
            _ if place == self.place.scope => self.document.source().clone(),
            (Some(folder), _) => folder.text_of_template(&found.name)?,
            (None, given) => given?.clone(),
        };
        let mut lines: Vec<_> = source.text().lines().take(MAX_HOVER_LINES + 1).collect();
        lines
            .iter_mut()
            .skip(MAX_HOVER_LINES)
            .for_each(|line| *line = "…");
        Some(Hover::new(
            part,
            lines.join("\n"),
            format!("The template {}.", found.name),
        ))
    }
}

impl Analysis for Reading<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let clash = self
            .folder
            .as_ref()
            .and_then(|folder| folder.clash(self.document.source()));
        let names = self.knows_siblings.then_some(&*self.place.names);
        clash
            .into_iter()
            .chain(check(self.text, names, self.place.scope, &self.place.functions).1)
            .collect()
    }

    fn tree(&self) -> Option<Node> {
        Some(self.nodes().clone())
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let text = self.text;
        let mut found = Vec::new();
        highlight::highlight(self.nodes(), "", text, &mut found);
        found
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.text;
        self.place
            .complete(text, self.nodes(), text.floor_char_boundary(offset))
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let (tree, offset) = (self.nodes(), text.floor_char_boundary(offset));
        let offset = offset + usize::from(text[offset..].starts_with('@'));
        let end = text.len() - text[offset..].trim_start_matches(is_word).len();
        let span = Span::new(text[..offset].trim_end_matches(is_word).len(), end);
        // A word of the text may touch a name, as in `$<a>b`: the node that holds the word's start decides.
        let around: Vec<&Node> = tree.path_to(span.start).collect();
        let [.., parent, node] = around[..] else {
            return None;
        };
        let words: &[words::Word] = match (&*parent.rule, &*node.rule) {
            ("Body", "Part") if node.children.is_empty() => {
                return self.hover_on_name(parent, node.span, text);
            }
            ("Path", "Name") if parent.span.start == span.start => &words::ROUND_NAMES,
            ("Entry", "Name") => &words::SEPARATORS,
            ("Call", "Name") => return self.hover_on_function(node.span),
            (_, "Map" | "Iter") if &text[span.range()] == "if" => &words::FILTER,
            (_, "If" | "With" | "Map" | "Iter" | "Error") => &words::KEYWORDS,
            (_, "Pipe") => &words::INTO,
            (_, "Or" | "And" | "Compare" | "Unary") => &words::OPERATORS,
            _ => return None,
        };
        let written = match &text[span.range()] {
            "else" => "if",
            "not" if node.rule == "Compare" => "in",
            word => word,
        };
        words
            .iter()
            .find(|(word, ..)| *word == written)
            .map(|(_, code, doc)| Hover::new(span, *code, *doc))
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        self.place.occurrences(self.nodes(), self.text)
    }

    /// The `@` of an application belongs to its name.
    fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let is_at_sign = self.text.as_bytes().get(offset) == Some(&b'@');
        self.occurrences().into_iter().rfind(|found| {
            found.span.touches(offset) || (is_at_sign && found.span.start == offset + 1)
        })
    }

    fn definitions(&self, offset: usize) -> Vec<Location> {
        let both = self.folder.as_ref().zip(self.occurrence_at(offset));
        both.map(|(folder, found)| folder.definitions(&found.name))
            .unwrap_or_default()
    }

    /// If the cursor is not on a name, finds the references to the template that this file defines.
    fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        let name = self.occurrence_at(offset).map(|found| found.name);
        let Some(folder) = &self.folder else {
            let same = self
                .occurrences()
                .into_iter()
                .filter(|found| Some(&found.name) == name.as_ref());
            return same.map(|found| Location::here(found.span)).collect();
        };
        let mut places = if with_definitions {
            self.definitions(offset)
        } else {
            Vec::new()
        };
        places.extend(folder.uses(name.as_deref().unwrap_or(folder.own_name())));
        places
    }

    fn rename(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
        let both = self.folder.as_ref().zip(self.occurrence_at(offset));
        if both.is_some() && name.contains('.') {
            return Err(Refusal::new("give only the last part of the name"));
        }
        let change = ide::renaming(self, offset, name, self.references(offset, false))?;
        match both {
            Some((folder, old)) => rename::with_moves(change, folder, &old.name, name),
            None => Ok(change),
        }
    }

    fn is_name(&self, name: &str) -> bool {
        is_name(name)
    }

    /// Lists conditions, loops and applications, each named by its text up to its inline template.
    fn symbols(&self) -> Vec<Symbol> {
        let text = self.text;
        let symbol = |node: &Node| {
            let kind = match &*node.rule {
                "If" | "With" | "Map" | "Iter" => Highlight::Keyword,
                "Apply" if text[node.span.range()].starts_with('@') => Highlight::Function,
                _ => return None,
            };
            let inline = node.children.iter().find(|child| child.rule == "Inline");
            let head = text
                [node.span.start..inline.map_or(node.span.end, |inline| inline.span.start)]
                .trim_end_matches([':', '<']);
            let name: String = head
                .chars()
                .take(60)
                .map(|c| if c.is_whitespace() { ' ' } else { c })
                .collect();
            let name = if name == "@" {
                "@{{…}}".to_owned()
            } else {
                name
            };
            Some(Symbol::new(
                name,
                kind,
                node.span,
                Span::new(node.span.start, node.span.start + head.len()),
            ))
        };
        self.nodes().descendants().filter_map(symbol).collect()
    }

    fn folds(&self) -> Vec<Span> {
        self.nodes()
            .descendants()
            .filter(|node| matches!(&*node.rule, "Inline" | "Table" | "List"))
            .map(|node| node.span)
            .collect()
    }
}
