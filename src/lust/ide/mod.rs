//! What an editor asks about a template.

mod complete;
mod highlight;
mod tree;
mod words;

use super::check::check;
use super::names::{Names, ROOT, Scope};
use super::parser::{is_name, is_word};
use crate::ide::{Completion, Highlight, Hover, Language, Node, Occurrence, Symbol};
use crate::text::functions::builtin;
use crate::{Diagnostic, Span, Spanned};

const MOST_HOVER_LINES: usize = 20;

/// One template in an editor. By default its folder is not known, and no name is an error.
///
/// A template is defined by its file, so its [`occurrences`](Language::occurrences) are all uses.
///
/// ```
/// use parsling::{ide::Language, lust::Ide};
///
/// let ide = Ide::new("statement", [("statement.body", "$code"), ("header", "// generated")]);
/// assert_eq!(ide.occurrences("@body")[0].name, "statement.body");
/// assert_eq!(ide.diagnostics("@heder")[0].help(), Some("did you mean `header`?"));
/// assert_eq!(Ide::default().diagnostics("@heder"), []);
/// ```
#[derive(Clone, Debug)]
pub struct Ide {
    names: Names,
    /// The text of each sibling, by its number in `names`.
    texts: Vec<String>,
    scope: Scope,
    knows_folder: bool,
}

impl Default for Ide {
    fn default() -> Self {
        Self { names: Names::new([]), texts: Vec::new(), scope: ROOT, knows_folder: false }
    }
}

impl Ide {
    /// For the template `name` (empty for the root), among `siblings`: their names and texts.
    /// The template itself may be one of them.
    pub fn new(name: &str, siblings: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>) -> Self {
        let (names, texts): (Vec<_>, Vec<String>) =
            siblings.into_iter().map(|(name, text)| (name, text.into())).unzip();
        let mut names = Names::new(
            names
                .iter()
                .map(AsRef::as_ref)
                .chain(Some(name).filter(|name| names.iter().all(|own| own.as_ref() != *name))),
        );
        Self { scope: names.add(name), names, texts, knows_folder: true }
    }

    /// The parts of a `Body` node up to its first dynamic one, each with the full name that it stands for.
    fn resolved(&self, body: &Node, text: &str) -> Vec<Occurrence> {
        let parts: Vec<Span> =
            body.children.iter().take_while(|part| part.children.is_empty()).map(|part| part.span).collect();
        let (Some(first), Some(last)) = (parts.first(), parts.last()) else { return Vec::new() };
        let (written, is_whole) = (&text[first.to(*last).range()], parts.len() == body.children.len());
        let scope = if first.start > body.span.start { ROOT } else { self.scope };
        let fits = |&place: &Scope| {
            if is_whole { self.names.template(place).is_some() } else { self.names.children(place).next().is_some() }
        };
        let full = match self.names.places(scope, written).find(fits) {
            Some(place) => self.names.full_name(place),
            None if is_whole && builtin(written).is_some() => return Vec::new(),
            None => written.to_owned(),
        };
        // Each occurrence holds its whole name, so an endless one would cost the square of its length.
        let named = parts.iter().take(crate::syntax::MAX_DEPTH);
        named.map(|&part| Occurrence::new(&full[..full.len() - (last.end - part.end)], part, false)).collect()
    }

    fn hover_on_name(&self, body: &Node, part: Span, text: &str) -> Option<Hover> {
        let Some(found) = self.resolved(body, text).into_iter().find(|found| found.span == part) else {
            let function = builtin(&text[part.range()]).filter(|_| body.children.len() == 1)?;
            return Some(Hover::new(part, format!("@value:{}", function.name), function.doc));
        };
        let place = self.names.places(ROOT, &found.name).next()?;
        let Some(template) = self.names.template(place) else {
            let inner: Vec<_> = self.names.children(place).map(|(part, _)| part).collect();
            return Some(Hover::new(part, "", format!("The group {}, with {}.", found.name, inner.join(", "))));
        };
        let source = self.texts.get(template).filter(|_| place != self.scope).map_or(text, String::as_str);
        let mut lines: Vec<_> = source.lines().take(MOST_HOVER_LINES + 1).collect();
        lines.iter_mut().skip(MOST_HOVER_LINES).for_each(|line| *line = "…");
        Some(Hover::new(part, lines.join("\n"), format!("The template {}.", found.name)))
    }
}

impl Language for Ide {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        check(text, self.knows_folder.then_some(&self.names), self.scope).1
    }

    fn tree(&self, text: &str) -> Node {
        tree::template("Template", &super::parse(text).ast, Span::new(0, text.len()))
    }

    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        let mut found = Vec::new();
        highlight::highlight(&self.tree(text), "", text, &mut found);
        found
    }

    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        self.complete(text, &self.tree(text), text.floor_char_boundary(offset))
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        let (tree, offset) = (self.tree(text), text.floor_char_boundary(offset));
        let offset = offset + usize::from(text[offset..].starts_with('@'));
        let end = text.len() - text[offset..].trim_start_matches(is_word).len();
        let span = Span::new(text[..offset].trim_end_matches(is_word).len(), end);
        // A word of the text may touch a name, as in `$<a>b`: the node that holds the word's start decides.
        let around: Vec<&Node> = tree.path_to(span.start).collect();
        let [.., parent, node] = around[..] else { return None };
        let words: &[words::Word] = match (&*parent.rule, &*node.rule) {
            ("Body", "Part") if node.children.is_empty() => return self.hover_on_name(parent, node.span, text),
            ("Path", "Name") if parent.span.start == span.start => &words::ROUND_NAMES,
            ("Entry", "Name") => &words::SEPARATORS,
            (_, "If" | "Map" | "Iter" | "Error") => &words::KEYWORDS,
            (_, "Or" | "And" | "Unary") => &words::OPERATORS,
            _ => return None,
        };
        let written = Some(&text[span.range()]).filter(|&word| word != "else").unwrap_or("if");
        words.iter().find(|(word, ..)| *word == written).map(|(_, code, doc)| Hover::new(span, *code, *doc))
    }

    fn occurrences(&self, text: &str) -> Vec<Occurrence> {
        self.tree(text)
            .descendants()
            .filter(|node| node.rule == "Body")
            .flat_map(|body| self.resolved(body, text))
            .collect()
    }

    fn is_name(&self, name: &str) -> bool {
        is_name(name)
    }

    /// Conditions, loops and applications, each called by what stands before its inline template.
    fn symbols(&self, text: &str) -> Vec<Symbol> {
        let symbol = |node: &Node| {
            let kind = match &*node.rule {
                "If" | "Map" | "Iter" => Highlight::Keyword,
                "Apply" if text[node.span.range()].starts_with('@') => Highlight::Function,
                _ => return None,
            };
            let inline = node.children.iter().find(|child| child.rule == "Inline");
            let head = text[node.span.start..inline.map_or(node.span.end, |inline| inline.span.start)]
                .trim_end_matches([':', '<']);
            let name: String = head.chars().take(60).map(|c| if c.is_whitespace() { ' ' } else { c }).collect();
            let name = if name == "@" { "@{{…}}".to_owned() } else { name };
            Some(Symbol::new(name, kind, node.span, Span::new(node.span.start, node.span.start + head.len())))
        };
        self.tree(text).descendants().filter_map(symbol).collect()
    }

    fn folds(&self, text: &str) -> Vec<Span> {
        self.tree(text)
            .descendants()
            .filter(|node| matches!(&*node.rule, "Inline" | "Table" | "List"))
            .map(|node| node.span)
            .collect()
    }
}
