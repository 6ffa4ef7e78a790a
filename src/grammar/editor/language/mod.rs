//! Editor support for the language that a user's grammar describes.

mod colours;
mod complete;
mod hooks;
mod names;
mod outline;
mod resolved;
#[cfg(feature = "find")]
mod rules;
#[cfg(feature = "config")]
mod textmate;

#[cfg(feature = "config")]
pub(crate) use names::Project;
pub use names::{Binds, Modules, Names, Repeated};
#[cfg(feature = "settings")]
pub(crate) use names::{ImportPiece, NameRole};
pub use resolved::{Definition, Name, OpenCall, Resolved};

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use self::hooks::Hooks;
use self::names::{Index, Naming, Peers, Resolution};
use crate::diagnostic::sort_by_start;
use crate::grammar::engine::{Engine, View};
#[cfg(feature = "find")]
use crate::grammar::find::Rule;
use crate::grammar::format::Formatter;
use crate::grammar::model::RuleId;
use crate::grammar::model::places::Purpose;
use crate::grammar::run::{Goal, Job, Parse, Recovery};
use crate::grammar::tree::{Fidelity, SelectorMap, Wanted};
use crate::grammar::{Grammar, Node, Tree};
use crate::ide::{
    self, Analyser, Analysis, Change, Completion, Document, Formatting, Highlight, Hover,
    InlayHint, Location, Occurrence, Refusal, Signature, Symbol,
};
use crate::{Diagnostic, Error, Fix, Span, Spanned};

/// Editor support for the language that a [`Grammar`] describes: diagnostics, completion, highlighting,
/// folding, formatting and an outline. With [names](Self::with_names) it also has go-to-definition, references and
/// rename. Query it through the trait [`ide::Language`], and give a checked text to your evaluator with [`Self::run`].
///
/// It recovers from syntax errors as [`Grammar::parse_recovering`] does, so all of these keep working in a
/// half-typed text.
///
/// ```
/// use parsling::grammar::{self, Language, Options};
/// use parsling::ide::{Highlight, Language as _};
///
/// let grammar = "File ::= Entry*   Entry ::= NAME '=' NAME ';'   NAME ::= [a-z]+   @pass ' '";
/// let language = Language::new(grammar::compile(grammar, &Options::default())?)
///     .with_highlight("NAME", Highlight::Variable)?
///     .with_outline("Entry", Highlight::Property)?;
/// let text = "a b; c = d; e = f; g = ;";
/// assert_eq!(language.diagnostics(text).len(), 2);
/// assert_eq!(language.symbols(text).len(), 4);
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Debug)]
pub struct Language {
    grammar: Grammar,
    highlights: SelectorMap<Highlight>,
    outline: SelectorMap<Highlight>,
    naming: Naming,
    peers: Peers,
    hooks: Hooks,
    #[cfg(feature = "find")]
    rules: Vec<Rule>,
    formatter: Formatter,
    /// Set on first use. It holds `None` if the usual nodes are enough.
    view: OnceLock<Option<View>>,
}

// Programs may use this type within `catch_unwind`, which its boxed closures would otherwise rule out.
// A panic in one of those leaves none of our own state half changed.
impl std::panic::UnwindSafe for Language {}
impl std::panic::RefUnwindSafe for Language {}

/// One version of a text, as far as its names need it.
struct Parsed<'t> {
    /// `None` past a limit, or if no repair completes the text.
    tree: Option<Tree<'t>>,
    /// Whether it needed no repair.
    is_sound: bool,
}

impl Language {
    /// Creates support with diagnostics, completion of literals, and folding. If the grammar has tokens, its
    /// literals and comments are highlighted too. The outline is empty until
    /// [`with_outline`](Self::with_outline) adds a place.
    pub fn new(grammar: Grammar) -> Self {
        Self {
            formatter: Formatter::new(&grammar),
            #[cfg(feature = "find")]
            rules: Vec::new(),
            grammar: grammar.with_lossless(false).without_rule_labels(),
            highlights: SelectorMap::new(),
            outline: SelectorMap::new(),
            naming: Naming::new(),
            peers: Peers::default(),
            hooks: Hooks::default(),
            view: OnceLock::new(),
        }
    }

    /// Highlights the nodes of a [place](Grammar::selector) as `kind`. Where they nest, the inner one wins, and
    /// on one node the longer place. A name that is both a rule and a label means the rule.
    ///
    /// # Errors
    ///
    /// If the grammar has no such place.
    pub fn with_highlight(mut self, place: &str, kind: Highlight) -> Result<Self, Error> {
        let place = self.grammar.place(place, Purpose::Display)?;
        self.highlights.insert(place.selector, kind.colour());
        Ok(self.changed())
    }

    /// Lists the nodes of a [place](Grammar::selector) in the outline, as symbols of this `kind`. Each is
    /// called by the name that it defines. Without one, it takes its child with the label `name`, or the
    /// nearest rule such as `NAME` or `identifier`, or its first word.
    ///
    /// # Errors
    ///
    /// If the grammar has no such place.
    pub fn with_outline(mut self, place: &str, kind: Highlight) -> Result<Self, Error> {
        let place = self.grammar.place(place, Purpose::Display)?;
        self.outline.insert(place.selector, kind);
        Ok(self.changed())
    }

    /// Adds a name space, such as that of variables or of functions. Its names are then checked for undefined
    /// uses and duplicate definitions, highlighted and completed, and have hover, go-to-definition,
    /// references and rename. Call it once for each name space.
    ///
    /// # Errors
    ///
    /// If `names` refers to a rule, alternative or label that the grammar does not have, or to a place inside
    /// a token. The error has a diagnostic for each.
    pub fn with_names(mut self, names: Names) -> Result<Self, Error> {
        self.naming.add_names(names, &self.grammar)?;
        Ok(self.changed())
    }

    /// Adds a form of import. A file then sees the top-level names of those that it imports.
    ///
    /// # Errors
    ///
    /// If `modules` has a place that the grammar does not.
    pub fn with_modules(mut self, modules: Modules) -> Result<Self, Error> {
        self.naming.add_modules(modules, &self.grammar)?;
        Ok(self.changed())
    }

    /// Sets the place at which a file names its package. Its top-level names are then members of that package. A
    /// name is sought in the file's own package, and then in each one around it.
    ///
    /// # Errors
    ///
    /// If the grammar has no such place.
    pub fn with_package(mut self, place: &str) -> Result<Self, Error> {
        self.naming.add_package(place, &self.grammar)?;
        Ok(self.changed())
    }

    /// Adds marks that join the parts of a qualified name, such as `.` or `::`. A use that follows one is a member of
    /// the name before it, or counts from the outermost scope if its rule starts with an optional one.
    #[must_use]
    pub fn with_separators(mut self, separators: impl IntoIterator<Item: Into<String>>) -> Self {
        self.naming
            .add_separators(separators.into_iter().map(Into::into));
        self.changed()
    }

    /// Sets the style in which the language is formatted, in place of the one that its grammar suggests. An editor's
    /// own settings for indentation never count, so that it agrees with the command.
    #[must_use]
    pub fn with_formatter(self, formatter: Formatter) -> Self {
        Self { formatter, ..self }
    }

    /// The language's formatter. Unlike [`ide::Language::format`], it says why it refuses a text.
    pub fn formatter(&self) -> &Formatter {
        &self.formatter
    }

    /// The language's grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Drops all that was worked out for the earlier settings.
    fn changed(self) -> Self {
        self.peers.forget();
        Self {
            view: OnceLock::new(),
            ..self
        }
    }

    #[cfg(feature = "config")]
    pub(crate) fn in_project(mut self, project: Project) -> Self {
        self.peers.project = Some(project);
        self
    }

    /// Sets the function that lists the language's files: those with which a document [shares names](Names::shared),
    /// and in which references and symbols are sought. By default, they are the files in the document's folder that have its extension.
    ///
    /// `find` should search through [`Document::files`], so that a server notices when a file is added or removed.
    #[must_use]
    pub fn with_files(
        mut self,
        find: impl Fn(&Document) -> Vec<PathBuf> + Send + Sync + 'static,
    ) -> Self {
        self.peers.find = Box::new(find);
        self
    }

    /// The view whose trees show every rule that highlighting, the outline or a name space needs, even
    /// inside a rule that would otherwise be a leaf.
    fn view(&self) -> &View {
        let model = &self.grammar.model;
        let own = || {
            let mut wanted = Wanted::default();
            let displayed = self.highlights.selectors().chain(self.outline.selectors());
            for selector in displayed.chain(self.naming.selectors()) {
                wanted.add(model, selector);
            }
            (!wanted.is_empty()).then(|| self.grammar.view(wanted.detail(model)))
        };
        self.view
            .get_or_init(own)
            .as_ref()
            .unwrap_or_else(|| self.grammar.usual_view())
    }

    /// A job that repairs all mistakes, and gives up when the document is cancelled.
    fn job<'a>(&'a self, document: &'a Document, goal: Goal) -> Job<'a> {
        let engine: &Engine = match goal {
            Goal::Verdict => self.grammar.usual_engine(),
            _ => self.view().engine(self.grammar.start),
        };
        Job {
            cancellation: Some(document.cancellation()),
            ..self.grammar.job(engine, goal, Recovery::AllMistakes)
        }
    }

    fn parse(&self, document: &Document, goal: Goal) -> Parse {
        self.grammar
            .run(document.text().into(), self.job(document, goal))
    }

    fn parsed<'t>(&self, document: &'t Document, parse: &Parse) -> Parsed<'t> {
        let job = self.job(document, Goal::Events);
        let subject = document.text().into();
        let late_events = parse
            .events
            .is_none()
            .then(|| job.events_of(subject, parse))
            .flatten();
        let events = parse.events.as_ref().or(late_events.as_ref());
        let tree = events.and_then(|events| {
            self.grammar
                .tree(job, subject, parse, events, Fidelity::Rules)
                .ok()
        });
        Parsed {
            is_sound: parse.is_sound() && tree.is_some(),

            tree,
        }
    }

    fn index(&self, document: &Document) -> Index {
        let parse = self.parse(document, Goal::Events);
        Index::new(self, document, &parse, &self.parsed(document, &parse))
    }
}

/// The nodes from `top` down that are matches of a rule, each with that rule.
fn matches<'a, 't>(top: Node<'a, 't>) -> impl Iterator<Item = (Node<'a, 't>, RuleId)> {
    top.descendants()
        .filter_map(|node| Some((node, node.rule_id()?)))
}

fn kind_of_literal(text: &str) -> Highlight {
    if text.contains(char::is_alphabetic) {
        Highlight::Keyword
    } else {
        Highlight::Operator
    }
}

fn trimmed(node: Node<'_, '_>) -> Span {
    let text = node.text().trim_start();
    let start = node.span().end - text.len();
    Span::new(start, start + text.trim_end().len())
}

impl Analyser for Language {
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis {
        TextAnalysis::new(self, document)
    }
}

/// One version of a text.
struct TextAnalysis<'a> {
    language: &'a Language,
    grammar: &'a Grammar,
    document: &'a Document,
    text: &'a str,
    parse: OnceCell<Parse>,
    parsed: OnceCell<Parsed<'a>>,
    index: OnceCell<Arc<Index>>,
    resolution: OnceCell<Resolution<'a>>,
}

impl<'a> TextAnalysis<'a> {
    fn new(language: &'a Language, document: &'a Document) -> Self {
        Self {
            language,
            grammar: &language.grammar,
            document,
            text: document.text(),
            parse: OnceCell::new(),
            parsed: OnceCell::new(),
            index: OnceCell::new(),
            resolution: OnceCell::new(),
        }
    }

    /// The one parse of this version. Whoever asks first decides whether it has events from the start.
    fn parse(&self, goal: Goal) -> &Parse {
        self.parse
            .get_or_init(|| self.language.parse(self.document, goal))
    }

    fn parsed(&self) -> &Parsed<'a> {
        self.parsed.get_or_init(|| {
            self.language
                .parsed(self.document, self.parse(Goal::Events))
        })
    }

    fn repaired(&self) -> Option<&Tree<'a>> {
        self.parsed().tree.as_ref()
    }

    /// The document's index of names. It is cached by text, so a change in another file causes no new parse.
    fn index(&self) -> &Arc<Index> {
        let (language, document) = (self.language, self.document);
        let make = || Index::new(language, document, self.parse(Goal::Events), self.parsed());
        self.index
            .get_or_init(|| language.peers.index(document, make))
    }

    fn resolution(&self) -> &Resolution<'a> {
        self.resolution
            .get_or_init(|| Resolution::new(self.language, self.document, self.index().clone()))
    }

    fn names(&self) -> Option<&Resolution<'a>> {
        (!self.language.naming.is_empty()).then(|| self.resolution())
    }

    fn syntax_errors(&self) -> Vec<Diagnostic> {
        let needs_tree =
            !(self.language.naming.is_empty() && self.language.hooks.checks.is_empty());
        // The index may be that of an earlier analysis of the same text, which saves the parse.
        if needs_tree && self.index().is_sound {
            return Vec::new();
        }
        let parse = self.parse(if needs_tree {
            Goal::Events
        } else {
            Goal::Verdict
        });
        self.grammar
            .diagnostics(self.text, parse, self.grammar.limits)
    }
}

impl Analysis for TextAnalysis<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = self.syntax_errors();
        if let Some(names) = self.names() {
            found.extend(names.diagnostics(&found));
        }
        found.extend(self.all_of(&self.language.hooks.checks));
        #[cfg(feature = "find")]
        found.extend(self.rule_diagnostics());
        sort_by_start(&mut found);
        found
    }

    fn format(&self, _: &Formatting) -> Option<String> {
        self.language.formatter.format(self.text).ok()
    }

    fn format_range(&self, span: Span, _: &Formatting) -> Option<String> {
        self.language.formatter.format_range(self.text, span).ok()
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        let all = |names: &Resolution<'_>| {
            names
                .names
                .iter()
                .map(|name| names.occurrence(name))
                .collect()
        };
        self.names().map(all).unwrap_or_default()
    }

    fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let names = self.names()?;
        Some(names.occurrence(names.name_at(offset)?))
    }

    fn further_fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        self.names()
            .map_or_else(Vec::new, |names| names.import_fixes(diagnostic))
    }

    fn definitions(&self, offset: usize) -> Vec<Location> {
        self.names()
            .map_or_else(Vec::new, |names| names.definitions(offset))
    }

    fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        self.names()
            .map_or_else(Vec::new, |names| names.references(offset, with_definitions))
    }

    fn is_name(&self, name: &str) -> bool {
        self.language.naming.can_define(self.grammar, name)
    }

    fn rename(&self, offset: usize, name: &str) -> Result<Change, Refusal> {
        self.resolution().rename(offset, name)
    }

    fn tree(&self) -> Option<ide::Node> {
        let text = self.text;
        // Each open node is kept with its depth. Labelled groups are left out, so depths may skip numbers.
        let mut open: Vec<(usize, ide::Node)> = Vec::new();
        let close = |open: &mut Vec<(usize, ide::Node)>, depth: usize| {
            while let Some((_, child)) = open.pop_if(|(own, _)| *own >= depth.max(1)) {
                let (_, parent) = open.last_mut().expect("the root stays open");
                parent
                    .children
                    .extend(Some(child).filter(|child| !child.span.is_empty()));
            }
        };
        let nodes = self.repaired().into_iter().flat_map(Tree::walk);
        for (depth, node) in nodes {
            close(&mut open, depth);
            if node.rule_id().is_some() {
                open.push((depth, ide::Node::leaf(node.rule().to_owned(), node.span())));
            }
        }
        close(&mut open, 1);
        open.pop().map(|(_, root)| root).or_else(|| {
            Some(ide::Node::leaf(
                self.grammar.start().to_owned(),
                Span::new(0, text.len()),
            ))
        })
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        self.colours()
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let offset = self.text.floor_char_boundary(offset);
        if let Some(members) = self
            .names()
            .and_then(|names| names.member_completions(offset, self.parse(Goal::Events)))
        {
            return members;
        }
        let names = self
            .names()
            .map(|names| names.completions(offset, self.parse(Goal::Events), self.repaired()));
        let mut found = names.unwrap_or_default();
        found.extend(
            self.language
                .complete(self.document, self.parse(Goal::Verdict), offset),
        );
        found
    }

    fn inlay_hints(&self) -> Vec<InlayHint> {
        self.all_of(&self.language.hooks.inlay_hints)
    }

    fn signature(&self, offset: usize) -> Option<Signature> {
        self.first_of(&self.language.hooks.signatures, offset)
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let own = self.first_of(&self.language.hooks.hovers, offset);
        if let Some(hover) = own.or_else(|| self.names()?.hover(offset)) {
            return Some(hover);
        }
        let (model, tree) = (&self.grammar.model, self.repaired()?);
        let around = tree.node_at(offset)?.ancestors();
        let path: Vec<_> = around
            .filter(|node| node.rule_id().is_some())
            .take(6)
            .collect();
        let node = path.first()?;
        let definitions: Vec<_> = model.rules[node.rule_id()?]
            .definitions
            .iter()
            .map(|span| &model.text()[span.range()])
            .collect();
        let rules: Vec<_> = path.iter().map(|node| node.rule()).collect();
        Some(Hover::new(
            node.span(),
            definitions.join("\n"),
            rules.join(" in "),
        ))
    }

    fn symbols(&self) -> Vec<Symbol> {
        match self.language.outline.is_empty() {
            true => Vec::new(),
            false => self.index().symbols().collect(),
        }
    }

    fn other_symbols(&self) -> Vec<(Location, Symbol)> {
        self.symbols_of_other_files()
    }

    fn folds(&self) -> Vec<Span> {
        let text = self.text;
        let (tree, lines) = (self.repaired(), crate::text::lines::LineIndex::new(text));
        let mut folds: Vec<Span> = tree
            .iter()
            .flat_map(|tree| matches(tree.root()).skip(1))
            .map(|(node, _)| trimmed(node))
            .collect();
        folds.retain(|span| lines.line_of(span.start) < lines.line_of(span.end));
        folds.dedup();
        folds
    }
}
