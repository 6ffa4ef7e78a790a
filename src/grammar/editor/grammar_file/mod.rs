//! Grammar files, as an editor sees them.

mod complete;
mod highlight;
mod hover;
mod links;
mod navigate;

use std::cell::OnceCell;
use std::io;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::links::{Family, is_written};
use crate::grammar::ast::{self, Directive, Expression};
use crate::grammar::load::check::lower;
use crate::grammar::load::imports;
use crate::grammar::model::Files;
use crate::grammar::notation::CORE_RULES;
use crate::grammar::parser::{abnf, antlr, bnf, ebnf, gbnf, iso, printed};
use crate::grammar::{Notation, Options};
use crate::ide::{
    Analyser, Analysis, Change, Completion, Document, Highlight, Hover, Location, Node, Occurrence,
    Refusal, Symbol,
};
use crate::syntax::matched_length;
use crate::text::paths::normalized;
use crate::{Diagnostic, Source, Span, Spanned};

/// Editor support for grammar files: diagnostics, highlighting, completion, hover, navigation and rename.
///
/// For texts in the language that a grammar describes, see [`Language`](crate::grammar::Language).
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
        FileAnalysis::new(self, document)
    }
}

/// One version of a grammar file.
struct FileAnalysis<'a> {
    ide: &'a Ide,
    notation: Notation,
    document: &'a Document,
    text: &'a str,
    ast: OnceCell<ast::Grammar>,
}

impl<'a> FileAnalysis<'a> {
    fn new(ide: &'a Ide, document: &'a Document) -> Self {
        let text = document.text();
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
            .get_or_init(|| crate::grammar::parse(self.text, self.notation).ast)
    }

    fn options(&self) -> Options {
        self.ide.options.clone().with_notation(self.notation)
    }

    fn core_rules(&self) -> impl Iterator<Item = (&str, &str)> {
        CORE_RULES
            .into_iter()
            .filter(|_| self.notation.has_core_rules())
    }

    /// The text, named so that its imports can be found. That is by the user's own spelling of its
    /// path, if the document has that as its name.
    fn source(&self) -> Source {
        let own = self.document.source();
        match self.document.path() {
            Some(path) if path == normalized(Path::new(own.name())) => own.clone(),
            Some(path) => Source::new(path.to_string_lossy(), self.text),
            None => self.text.into(),
        }
    }

    /// Reads an imported file. An unsaved document has no folder to resolve its imports against, so it can
    /// read none.
    fn read(&self, path: &Path) -> io::Result<Source> {
        let own = self.document.path().ok_or(io::ErrorKind::NotFound)?;
        self.document.files().read_grammar(path, own)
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
}

impl Analysis for FileAnalysis<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        crate::grammar::load::analyse(&self.source(), &self.options(), &|path| self.read(path)).1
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
        self.colours()
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        self.complete(offset)
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        self.describe(offset)
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        self.names()
    }

    fn rename(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
        self.rename_rule(offset, name)
    }

    fn definitions(&self, offset: usize) -> Vec<Location> {
        if let Some(file) = self.imported_file(offset) {
            return vec![file];
        }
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
        Expression::Instance(_) => "Instance",
        Expression::Backreference(_) => "Backreference",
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
