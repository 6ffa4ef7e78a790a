//! Grammar files, as an editor sees them.

use std::cell::OnceCell;
use std::io;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{self, Directive, Expression};
use super::check::lower;
use super::links::{Family, Mention, is_written};
use super::model::Files;
use super::notation::CORE_RULES;
use super::parser::directives::DIRECTIVES;
use super::parser::{abnf, antlr, bnf, ebnf, gbnf, iso, printed};
use super::{Notation, Options, imports};
use crate::ide::{
    self, Analyser, Analysis, Change, Completion, Document, Highlight, Hover, Location, Node,
    Occurrence, Refusal, Symbol,
};
use crate::syntax::matched_length;
use crate::text::paths::normalized;
use crate::text::wording::counted;
use crate::{Diagnostic, Source, Span, Spanned};

/// Editor support for grammar files: diagnostics, highlighting, completion, hover, navigation and rename.
///
/// For texts in the language that a grammar describes, see [`Language`](super::Language).
#[derive(Clone, Debug)]
pub struct Ide {
    /// If these name no notation, it is detected anew for each version of the text.
    options: Options,
    extension: String,
    mentions: Vec<(String, Location)>,
}

impl Ide {
    /// Creates support for grammars in `notation`, which are checked with the default [`Options`].
    pub fn new(notation: Notation) -> Self {
        Self {
            options: Options::default().with_notation(notation),
            ..Self::for_extension("")
        }
    }

    /// Creates support for files with an extension such as `ebnf`, given without the dot. The notation of
    /// each text is detected as by [`Notation::of`].
    pub fn for_extension(extension: &str) -> Self {
        Self {
            options: Options::default(),
            extension: extension.to_ascii_lowercase(),
            mentions: Vec::new(),
        }
    }

    /// Sets the options that the grammar is checked with, which should be those it will be compiled with. A
    /// notation that is already set, as by [`Ide::new`], wins over the one in `options`.
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        let notation = self.options.notation.or(options.notation);
        Self {
            options: Options {
                notation,
                ..options
            },
            ..self
        }
    }

    /// Sets the places in other files that name a rule, and so must follow when it is renamed.
    pub(crate) fn with_mentions(self, mentions: Vec<(String, Location)>) -> Self {
        Self { mentions, ..self }
    }
}

impl Analyser for Ide {
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis {
        Reading::new(self, document, document.text())
    }
}

/// One version of a grammar file.
struct Reading<'a> {
    ide: &'a Ide,
    notation: Notation,
    document: &'a Document,
    text: &'a str,
    ast: OnceCell<ast::Grammar>,
}

impl<'a> Reading<'a> {
    fn new(ide: &'a Ide, document: &'a Document, text: &'a str) -> Self {
        Self {
            ide,
            notation: (ide.options.notation)
                .unwrap_or_else(|| Notation::of_text(&ide.extension, text)),
            document,
            text,
            ast: OnceCell::new(),
        }
    }

    fn ast(&self) -> &ast::Grammar {
        self.ast
            .get_or_init(|| super::parse(self.text, self.notation).ast)
    }

    fn options(&self) -> Options {
        self.ide.options.clone().with_notation(self.notation)
    }

    fn core_rules(&self) -> impl Iterator<Item = (&str, &str)> {
        CORE_RULES
            .into_iter()
            .filter(|_| self.notation.has_core_rules())
    }

    /// A rule's name as this notation spells it, which may be with spaces.
    fn spelling<'t>(&'t self, name: &'t Spanned<String>) -> &'t str {
        Some(&self.text[name.span.range()])
            .filter(|written| !written.contains(['\n', '\r']))
            .unwrap_or(name)
    }

    /// The text, named so that its imports can be found.
    fn source(&self) -> Source {
        match self.document.path() {
            Some(path) => Source::new(path.to_string_lossy(), self.text),
            None => self.text.into(),
        }
    }

    /// Reads an imported file. An unsaved document has no folder to resolve its imports against, so it can
    /// read none.
    fn read(&self, path: &Path) -> io::Result<Source> {
        self.document.path().ok_or(io::ErrorKind::NotFound)?;
        self.document.files().read(path)
    }

    fn family(&self) -> Option<Family<'_>> {
        Some(Family {
            path: self.document.path()?,
            text: self.text,
            options: self.options(),
            files: self.document.files(),
        })
    }

    fn directives(&self) -> impl Iterator<Item = &Spanned<Directive>> {
        self.ast()
            .directives
            .iter()
            .filter(|directive| is_written(self.text, directive.span))
    }

    /// The occurrences of the name at `offset`. `wanted` filters them by whether they are definitions, and
    /// `find` searches the other files.
    fn places(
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

    /// The other files that the grammar is read from.
    fn imported(&self) -> Option<Arc<Files>> {
        let has_imports = |directive: &Spanned<Directive>| {
            matches!(
                directive.node,
                Directive::Import(_) | Directive::Extend(_) | Directive::Include(_)
            )
        };
        let family = self.family().filter(|family| {
            !family.options.imports.is_empty() || self.ast().directives.iter().any(has_imports)
        })?;
        family.load(family.path)
    }

    /// The definition of a name that another file has.
    fn imported_hover(&self, name: &Occurrence) -> Option<Hover> {
        let definition = self
            .family()?
            .known_mentions(name.span)
            .into_iter()
            .find(|mention| mention.defines)?;
        let files = self.imported()?;
        let file = files
            .iter()
            .find(|file| normalized(&file.path) == definition.path)?;
        let (text, index) = (
            file.source.text(),
            file.syntax
                .rules
                .iter()
                .position(|rule| rule.name.span == definition.span)?,
        );
        let words = remarks(text, &file.syntax, index, file.notation).join("\n");
        Some(Hover::new(
            name.span,
            &text[file.syntax.rules[index].span.range()],
            words,
        ))
    }

    /// The symbol kind of each rule, which tells whether the rule is lexical.
    fn roles(&self) -> Vec<Highlight> {
        self.symbols().iter().map(|rule| rule.kind).collect()
    }
}

impl Analysis for Reading<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        super::analyse(&self.source(), &self.options(), &|path| self.read(path)).1
    }

    fn tree(&self) -> Option<Node> {
        let text = self.text;
        let rule = |rule: &Spanned<ast::Rule>| {
            Node::new(
                "Rule",
                rule.span,
                [Node::leaf("Name", rule.name.span), node(&rule.body)],
            )
        };
        Some(Node::new(
            "Grammar",
            Span::new(0, text.len()),
            self.ast().rules.iter().map(rule),
        ))
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let text = self.text;
        let ast = self.ast();
        let mut items: Vec<_> = ast
            .terminals
            .map(|span| Spanned::new(Some(Highlight::Keyword), span))
            .into_iter()
            .collect();
        for directive in self.directives() {
            let word = text[directive.span.range()]
                .find(|c: char| !c.is_alphanumeric() && !"@-_".contains(c))
                .unwrap_or(directive.span.len());
            items.push(Spanned::new(
                Some(Highlight::Keyword),
                Span::new(directive.span.start, directive.span.start + word),
            ));
            let strings = match &directive.node {
                Directive::Level(_, strings) | Directive::Keywords(strings) => &strings[..],
                Directive::Describe(_, string) => std::slice::from_ref(string),
                Directive::Import(import) | Directive::Extend(import) => {
                    std::slice::from_ref(&import.path)
                }
                _ => &[],
            };
            items.extend(
                strings
                    .iter()
                    .map(|string| Spanned::new(Some(Highlight::String), string.span)),
            );
            items.extend(
                directive
                    .rules()
                    .iter()
                    .map(|name| Spanned::new(Some(Highlight::Type), name.span)),
            );
        }
        for rule in &ast.rules {
            items.push(Spanned::new(
                Some(if rule.name.starts_with('@') {
                    Highlight::Keyword
                } else {
                    Highlight::Type
                }),
                rule.name.span,
            ));
            items.extend(rule.expressions().filter_map(|expression| {
                let kind = match expression.node {
                    Expression::Name(_) => Some(Highlight::Type),
                    Expression::Text(_) if !is_numeric(&text[expression.span.range()]) => {
                        Some(Highlight::String)
                    }
                    Expression::Text(_) => Some(Highlight::Number),
                    Expression::Class(_) => Some(Highlight::Pattern),
                    Expression::Prose(_) => Some(Highlight::Comment),
                    Expression::Invalid => None,
                    Expression::Labelled(ref named) => {
                        return Some(Spanned::new(Some(Highlight::Property), named.name.span));
                    }
                    Expression::Variant(ref named) if !named.name.is_empty() => {
                        return Some(Spanned::new(Some(Highlight::Function), named.name.span));
                    }
                    _ => return None,
                };
                Some(Spanned::new(kind, expression.span))
            }));
        }
        items.sort_by_key(|item| item.span);
        let (mut highlights, mut from) = (Vec::new(), 0);
        for item in items
            .into_iter()
            .chain([Spanned::new(None, Span::at(text.len()))])
        {
            // Editors refuse colours that overlap, so the earlier item wins.
            if item.span.start < from {
                continue;
            }
            let gap = Span::new(from, item.span.start);
            let before = ast.rules.partition_point(|rule| rule.span.start < gap.end);
            let rule_end = ast.rules[..before].last().map_or(0, |rule| rule.span.end);
            // Between the rules of an RFC, all is commentary.
            let prose_start = match self.notation {
                Notation::Rfc => rule_end.clamp(gap.start, gap.end),
                _ => gap.end,
            };
            highlights.extend(between_items(
                text,
                Span::new(from, prose_start),
                self.notation,
            ));
            let prose = Span::new(prose_start, gap.end);
            if !text[prose.range()].trim().is_empty() {
                highlights.push(Spanned::new(Highlight::Comment, prose));
            }
            highlights.extend(item.node.map(|kind| Spanned::new(kind, item.span)));
            from = item.span.end;
        }
        highlights
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.text;
        let offset = text.floor_char_boundary(offset);
        let word = text[..offset].trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
        if let Some(line) = word.strip_suffix('@').filter(|line| {
            self.notation == Notation::Ebnf
                && line
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|c| c == '\n')
        }) {
            let offer = |directive| {
                Completion::new(
                    directive,
                    Span::new(line.len(), offset),
                    Highlight::Keyword,
                    "a directive",
                )
            };
            return DIRECTIVES.map(offer).into();
        }
        let around = self
            .highlights()
            .into_iter()
            .find(|item| item.span.start < offset && offset <= item.span.end);
        let span = match around.map(|item| (item.node, item.span)) {
            Some((Highlight::Type, span)) => span,
            Some((Highlight::Comment | Highlight::String | Highlight::Pattern, _)) => {
                return Vec::new();
            }
            _ => Span::at(offset),
        };
        let (ast, mut seen) = (self.ast(), FxHashSet::default());
        let own = ast
            .rules
            .iter()
            .filter(|rule| self.is_name(&rule.name) && rule.name.span != span);
        let imported = self.imported();
        let others = imported
            .iter()
            .flat_map(|files| &files[1..])
            .flat_map(|file| {
                file.syntax.rules.iter().map(|rule| {
                    (
                        rule.name.as_str(),
                        &file.source.text()[rule.body.span.range()],
                    )
                })
            });
        let names = own
            .map(|rule| (self.spelling(&rule.name), &text[rule.body.span.range()]))
            .chain(others.filter(|(name, _)| self.is_name(name)))
            .chain(self.core_rules());
        let offer = |(name, body): (&str, &str)| {
            let detail: String = body
                .split_whitespace()
                .flat_map(|word| word.chars().chain([' ']))
                .take(80)
                .collect();
            // Half of a name, such as `field-`, may have been read as a name and an operator.
            let start = crate::ide::typed::starts(&text[..offset], name)
                .into_iter()
                .fold(span.start, usize::min);
            let replaced = Span::new(start, span.end);
            Completion::new(name, replaced, Highlight::Type, detail.trim_end())
        };
        names
            .filter(|(name, _)| seen.insert(self.notation.key(name)))
            .map(offer)
            .collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let ast = self.ast();
        let Some(name) = self
            .occurrences()
            .into_iter()
            .find(|name| name.span.touches(offset))
        else {
            let mut parts = ast
                .rules
                .iter()
                .flat_map(|rule| rule.expressions())
                .filter(|part| part.span.touches(offset));
            return parts.find_map(|part| Some(Hover::new(part.span, "", in_words(part)?)));
        };
        let definitions: Vec<_> = (0..ast.rules.len())
            .filter(|&index| self.notation.key(&ast.rules[index].name) == name.name)
            .collect();
        let Some(&first) = definitions.first() else {
            if let Some(hover) = self.imported_hover(&name) {
                return Some(hover);
            }
            let (core, body) = self
                .core_rules()
                .find(|(core, _)| self.notation.key(core) == name.name)?;
            return Some(Hover::new(
                name.span,
                format!("{core} = {body}"),
                "A core rule of ABNF.",
            ));
        };
        let code: Vec<_> = definitions
            .iter()
            .map(|&index| {
                &text[with_last_comment(text, ast.rules[index].span, self.notation).range()]
            })
            .collect();
        Some(Hover::new(
            name.span,
            code.join("\n"),
            remarks(text, ast, first, self.notation).join("\n"),
        ))
    }

    fn occurrences(&self) -> Vec<Occurrence> {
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
            for part in rule.expressions() {
                let (names, mut start) = match &part.node {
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
        for directive in self.directives() {
            let defines = matches!(directive.node, Directive::Indent(_));
            found.extend(
                directive
                    .rules()
                    .iter()
                    .map(|name| Occurrence::new(self.notation.key(name), name.span, defines)),
            );
        }
        found.sort_by_key(|occurrence| occurrence.span);
        found
    }

    fn definitions(&self, offset: usize) -> Vec<Location> {
        self.places(
            offset,
            |family, span| family.known_mentions(span),
            |defines| defines,
        )
    }

    fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        self.places(
            offset,
            |family, span| family.all_mentions(span),
            |defines| with_definitions || !defines,
        )
    }

    fn is_name(&self, name: &str) -> bool {
        let length = match self.notation {
            Notation::Abnf | Notation::Rfc => matched_length(abnf::unkept_name, name),
            Notation::Iso => matched_length(iso::unkept_name, name),
            Notation::Wirth => matched_length(printed::first_word, name),
            Notation::Bnf => matched_length(bnf::unkept_name, name),
            Notation::Gbnf => matched_length(gbnf::unkept_name, name),
            Notation::Antlr => matched_length(antlr::unkept_name, name),
            _ => matched_length(ebnf::unkept_name, name),
        };
        length > 0 && length == name.len()
    }

    /// With tokens, a lexical rule has the kind [`Highlight::String`].
    fn symbols(&self) -> Vec<Symbol> {
        let (ast, options) = (self.ast(), &self.options());
        let files = imports::load(
            &self.source(),
            options,
            &|path| self.read(path),
            &mut Vec::new(),
        );
        let model = lower(&files.into(), options, &mut Vec::new());
        let rules = model
            .iter()
            .filter(|model| model.skip.is_some())
            .flat_map(|model| &model.rules);
        let lexical: FxHashSet<_> = rules
            .filter(|rule| rule.lexical)
            .map(|rule| self.notation.key(&rule.name))
            .collect();
        let symbol = |rule: &Spanned<ast::Rule>| {
            let kind = if lexical.contains(&self.notation.key(&rule.name)) {
                Highlight::String
            } else {
                Highlight::Type
            };
            Symbol::new(rule.name.as_str(), kind, rule.span, rule.name.span)
        };
        ast.rules.iter().map(symbol).collect()
    }

    fn folds(&self) -> Vec<Span> {
        self.ast().rules.iter().map(|rule| rule.span).collect()
    }

    fn rename(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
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
            if super::parse(source.text(), notation)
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
        let renamed = change
            .applied(self.text, |path| path.is_none())
            .unwrap_or_default();
        if Reading::new(self.ide, self.document, &renamed).roles() != self.roles() {
            return Err(Refusal::new(
                "with a skip rule, capitals make a rule a token, so that name would change the language",
            ));
        }
        let old = self.occurrence_at(offset).map(|found| found.name);
        for (rule, place) in &self.ide.mentions {
            if Some(self.notation.key(rule)) == old {
                change = change.with_edit(place.clone(), name);
            }
        }
        Ok(change)
    }
}

fn node(expression: &Spanned<Expression>) -> Node {
    let rule = match expression.node {
        Expression::Choice(_) => "Choice",
        Expression::Sequence(_) => "Sequence",
        Expression::Difference(..) => "Difference",
        Expression::Repeat(_) => "Repeat",
        Expression::List(_) => "List",
        Expression::Group(_) => "Group",
        Expression::Labelled(_) => "Labelled",
        Expression::Variant(_) => "Variant",
        Expression::Lazy(_) => "Lazy",
        Expression::AnyTokenBut(_) => "AnyTokenBut",
        Expression::Lookahead(_) => "Lookahead",
        Expression::Name(_) => "Name",
        Expression::Text(_) => "Text",
        Expression::Class(_) => "Class",
        Expression::Prose(_) => "Prose",
        Expression::Invalid => "Invalid",
    };
    let mut children = Vec::new();
    for part in expression.parts() {
        children.push(node(part));
    }
    Node::new(rule, expression.span, children)
}

/// Whether characters are given by their numbers, as in `#x41` or `%x41`.
fn is_numeric(written: &str) -> bool {
    written.len() > 2 && written.starts_with(['#', '%']) && !written.contains(['"', '\''])
}

fn in_words(expression: &Expression) -> Option<String> {
    const MOST_RANGES_NAMED: usize = 30;
    let shown = |point: u32| match char::from_u32(point)
        .filter(|c| c.is_alphanumeric() || c.is_ascii_graphic())
    {
        Some(c) => format!("{c} (U+{point:04X})"),
        None => format!("U+{point:04X}"),
    };
    match expression {
        Expression::Text(text) => {
            let case = if text.ignores_case == Some(true) {
                ", in either letter case"
            } else {
                ""
            };
            Some(format!(
                "The text {:?}{case}: {}.",
                text.value,
                counted(text.value.chars().count(), "character")
            ))
        }
        Expression::Class(class) if class.ranges.len() > MOST_RANGES_NAMED => {
            let count = class.ranges.iter().map(|range| range.clone().count()).sum();
            Some(format!(
                "{} {}.",
                if class.negated { "Any but" } else { "One of" },
                counted(count, "character")
            ))
        }
        Expression::Class(class) => {
            let ranges = class
                .ranges
                .iter()
                .map(|range| match (*range.start(), *range.end()) {
                    (first, last) if first == last => shown(first),
                    (first, last) => format!("{} to {}", shown(first), shown(last)),
                });
            Some(format!(
                "{} {}.",
                if class.negated {
                    "Any character but"
                } else {
                    "One of"
                },
                ranges.collect::<Vec<_>>().join(", ")
            ))
        }
        _ => None,
    }
}

/// The comments, numbers and operators in a stretch that holds no name, string or class.
fn between_items(text: &str, gap: Span, notation: Notation) -> Vec<Spanned<Highlight>> {
    let (mut found, mut at) = (Vec::new(), gap.start);
    while let Some(rest) = text.get(at..gap.end).filter(|rest| !rest.is_empty()) {
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let comment = match notation {
            // A comment that is never closed runs to the end.
            Notation::Ebnf if rest.starts_with("/*") && !rest[2..].contains("*/") => rest.len(),
            Notation::Abnf | Notation::Rfc
                if !rest.starts_with(';')
                    && (at == 0 || text[..at].ends_with(['\n', '\r', '\x0C'])) =>
            {
                matched_length(abnf::page_break, rest)
            }
            _ => comment_length(rest, notation),
        };
        let (kind, length) = match rest.chars().next() {
            _ if comment > 0 => (Some(Highlight::Comment), comment),
            Some('0'..='9') => (Some(Highlight::Number), run(char::is_alphanumeric)),
            Some(':' | '=') => (Some(Highlight::Operator), run(|c| matches!(c, ':' | '='))),
            Some('|' | '/' | '*' | '+' | '?' | '-' | '&' | '!' | '~' | '>') => {
                (Some(Highlight::Operator), 1)
            }
            other => (None, other.map_or(1, char::len_utf8)),
        };
        found.extend(kind.map(|kind| Spanned::new(kind, Span::new(at, at + length))));
        at += length;
    }
    found
}

/// The length of the comment that the text starts with, or 0.
fn comment_length(text: &str, notation: Notation) -> usize {
    match notation {
        Notation::Abnf | Notation::Rfc => matched_length(abnf::comment, text),
        Notation::Iso | Notation::Wirth => matched_length(printed::comment, text),
        Notation::Bnf => matched_length(bnf::comment, text),
        Notation::Gbnf => matched_length(gbnf::comment, text),
        Notation::Antlr => matched_length(antlr::comment, text),
        _ => matched_length(ebnf::comment, text),
    }
}

/// Extends the span of a multi-line definition over the comment that ends its last line. Such a comment
/// describes that line, not the whole rule.
pub(super) fn with_last_comment(text: &str, definition: Span, notation: Notation) -> Span {
    let rest = text[definition.end..].trim_start_matches([' ', '\t']);
    let length = match notation {
        _ if !text[definition.range()].contains(['\n', '\r']) => 0,
        Notation::Ebnf if !rest.starts_with('/') => 0,
        _ => comment_length(rest, notation),
    };
    if length == 0 {
        definition
    } else {
        Span::new(definition.start, text.len() - rest.len() + length)
    }
}

/// What the comments about a rule say: those on the lines before it, and those after it up to a blank line.
pub(crate) fn remarks(
    text: &str,
    ast: &ast::Grammar,
    index: usize,
    notation: Notation,
) -> Vec<String> {
    // Splits the comments between two rules into those that trail the first and those that lead the second. A
    // comment trails if it is on the first rule's last line, or is indented more than the second rule.
    let split = |before: Option<&Spanned<ast::Rule>>, after: Option<&Spanned<ast::Rule>>| {
        let gap = Span::new(
            before.map_or(0, |rule| rule.span.end),
            after.map_or(text.len(), |rule| rule.span.start),
        );
        let indent = |at: usize| {
            text[..at]
                .chars()
                .rev()
                .take(200)
                .take_while(|&c| c != '\n' && c != '\r')
                .count()
        };
        let mut comments = between_items(text, gap, notation);
        comments.retain(|item| item.node == Highlight::Comment);
        if notation == Notation::Rfc {
            // Once the prose has begun, a semicolon starts no comment.
            let mut end = gap.start;
            comments.retain(|item| {
                let is_next = text[end..item.span.start].trim_start().is_empty();
                end = if is_next { item.span.end } else { end };
                is_next
            });
        }
        let trails = |span: Span| {
            let lead = &text[gap.start..span.start];
            before.is_some()
                && (!lead.contains(['\n', '\r'])
                    || indent(span.start) > after.map_or(0, |_| indent(gap.end)))
        };
        let leading =
            comments.split_off(comments.iter().take_while(|item| trails(item.span)).count());
        (comments, leading)
    };
    let rule = &ast.rules[index];
    let (_, mut leading) = split(
        index.checked_sub(1).map(|before| &ast.rules[before]),
        Some(rule),
    );
    let ends = leading
        .iter()
        .skip(1)
        .map(|item| item.span.start)
        .chain([rule.span.start]);
    let is_apart: Vec<_> = leading
        .iter()
        .zip(ends)
        .map(|(item, next)| text[item.span.end..next].matches('\n').count() > 1)
        .collect();
    leading.drain(
        ..is_apart
            .iter()
            .rposition(|&apart| apart)
            .map_or(0, |last| last + 1),
    );
    let (mut trailing, _) = split(Some(rule), ast.rules.get(index + 1));
    trailing.retain(|item| item.span.end > with_last_comment(text, rule.span, notation).end);
    let words = |item: &Spanned<Highlight>| {
        let comment = &text[item.span.range()];
        let inside = match notation {
            Notation::Abnf | Notation::Rfc => comment.strip_prefix(';')?.trim_start_matches(';'),
            _ if comment.starts_with("(*") => comment[2..].trim_end_matches("*)"),
            Notation::Ebnf if comment.starts_with('[') => comment,
            _ => comment
                .trim_start_matches(['/', '*', '#', ';'])
                .trim_end_matches("*/"),
        };
        Some(inside.split_whitespace().collect::<Vec<_>>().join(" "))
            .filter(|words| !words.is_empty())
    };
    leading.iter().chain(&trailing).filter_map(words).collect()
}
