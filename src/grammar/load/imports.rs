//! Reads a grammar's file, and all the files that it names.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Component, Path, PathBuf};

use nom::Offset;
use rustc_hash::FxHashMap;

use super::detect::extension;
use super::foreign::Foreign;
use super::read::{doubt_fixes, parse_once};
use crate::grammar::ast::{Directive, Import};
use crate::grammar::model::{FileId, Files};
use crate::grammar::parser::antlr;
use crate::grammar::{Notation, Options};
use crate::syntax::did_you_mean;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Source, Span};

const MAX_FILES: usize = 256;
const MAX_BYTES_IN_ALL: usize = 64 << 20;

/// How the caller lets us read a file.
pub(crate) type Reader<'a> = &'a dyn Fn(&Path) -> io::Result<Source>;

pub(in crate::grammar) fn read_nothing(_: &Path) -> io::Result<Source> {
    Err(io::Error::new(
        io::ErrorKind::Unsupported,
        "this grammar was given no way to read files",
    ))
}

struct Loader<'a> {
    files: Files,
    /// The files that the options name.
    offered: &'a [PathBuf],
    read: Reader<'a>,
    found: &'a mut Vec<Diagnostic>,
}

/// Loads the main file and every file that it names, directly or not. Errors go to `found`, with spans that
/// are offsets into the joined text of all the files.
pub(in crate::grammar) fn load(
    source: &Source,
    options: &Options,
    read: Reader<'_>,
    found: &mut Vec<Diagnostic>,
) -> Files {
    // A file is looked at twice, but may be a pipe.
    let sources: RefCell<FxHashMap<PathBuf, Source>> = RefCell::default();
    let read_once = |path: &Path| {
        if let Some(known) = sources.borrow().get(path) {
            return Ok(known.clone());
        }
        read(path).inspect(|source| _ = sources.borrow_mut().insert(path.into(), source.clone()))
    };
    if !is_too_large(source, options, &read_once) {
        return parse_all(source, options, &read_once, found);
    }
    let mut files = Files::default();
    let notation = options.notation.unwrap_or(Notation::Ebnf);
    let path = tidy(Path::new(source.name()));
    files.add(source.clone(), path, notation, Default::default());
    let first_import = import_lines(source.text()).find(|line| line.contains("import"));
    let place = first_import.map_or(Span::at(0), |line| {
        let start = source.text().offset(line);
        Span::new(start, start + line.len())
    });
    found.push(too_large().at(place, "the imports start here"));
    files
}

/// Follows the imports by their lines alone, so that a grammar past the limits is refused before megabytes of
/// rules are parsed.
fn is_too_large(source: &Source, options: &Options, read: Reader<'_>) -> bool {
    let outline = |source: &Source| {
        let lines: Vec<&str> = import_lines(source.text()).collect();
        Source::new(source.name(), lines.join("\n"))
    };
    let bytes = Cell::new(source.text().len());
    let has_too_many_bytes = Cell::new(false);
    let read_outline = |path: &Path| {
        if bytes.get() > MAX_BYTES_IN_ALL {
            has_too_many_bytes.set(true);
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let source = read(path)?;
        bytes.set(bytes.get() + source.text().len());
        Ok(outline(&source))
    };
    let mut found = Vec::new();
    let files = parse_all(&outline(source), options, &read_outline, &mut found);
    let is_limit = |error: &Diagnostic| error.code() == "grammar::limit";
    has_too_many_bytes.get() || files.len() == MAX_FILES && found.iter().any(is_limit)
}

/// The lines that can name a file, with those that ANTLR needs around its `tokenVocab`.
fn import_lines(text: &str) -> impl Iterator<Item = &str> {
    const STARTS: [&str; 9] = [
        "@import",
        "@extend",
        "import ",
        "grammar ",
        "lexer grammar",
        "parser grammar",
        "options",
        "tokenVocab",
        "}",
    ];
    let mut list_goes_on = false;
    let is_wanted = move |line: &&str| {
        let is_wanted = list_goes_on || STARTS.iter().any(|start| line.starts_with(start));
        list_goes_on = is_wanted && line.ends_with(',');
        is_wanted
    };
    let lines = text.lines().map(str::trim);
    lines.filter(is_wanted).take(2 * MAX_FILES)
}

fn too_large() -> Diagnostic {
    let mebibytes = MAX_BYTES_IN_ALL >> 20;
    let message = format!("a grammar may have {MAX_FILES} files, with {mebibytes} MiB in all");
    Diagnostic::error("grammar::limit", message)
}

fn parse_all(
    source: &Source,
    options: &Options,
    read: Reader<'_>,
    found: &mut Vec<Diagnostic>,
) -> Files {
    let mut loader = Loader {
        files: Files::default(),
        offered: &options.imports,
        read,
        found,
    };
    loader.add(
        source.clone(),
        tidy(Path::new(source.name())),
        options.notation,
    );
    loader.follow_all(0);
    let known = loader.files.len();
    for path in &options.imports {
        let import = loader.open(tidy(path), None, Span::at(0));
        let is_included = |import: &FileId| {
            loader
                .files
                .iter()
                .any(|file| file.includes.contains(import))
        };
        let import = import.filter(|import| !is_included(import));
        loader.files[0].imports.extend(import);
    }
    loader.follow_all(known);
    thin_out_code_warnings(&loader.files, loader.found);
    loader.files
}

/// Keeps one warning that ANTLR actions are ignored, and one for predicates, however many there are. Code in a
/// rule that an extension replaces needs none.
fn thin_out_code_warnings(files: &Files, found: &mut Vec<Diagnostic>) {
    let is_replaced = |span: Span| {
        let file = files.at(span);
        let offset = file.own(span).start;
        let mut rules = file.syntax.rules.iter();
        let Some(rule) = rules.find(|rule| rule.span.range().contains(&offset)) else {
            return false;
        };
        let extensions = files.iter().filter(|other| {
            (other.base.into_iter().flat_map(|base| files.layers(base)))
                .any(|layer| files[layer].offset == file.offset)
        });
        extensions
            .flat_map(|other| &other.syntax.rules)
            .any(|other| other.name.node == rule.name.node && !other.extends)
    };
    for code in [antlr::ACTION, antlr::PREDICATE] {
        let mut is_first = true;
        found.retain(|found| {
            found.code() != code
                || is_first && !is_replaced(found.span()) && std::mem::take(&mut is_first)
        });
    }
}

impl Loader<'_> {
    fn add(&mut self, source: Source, path: PathBuf, notation: Option<Notation>) -> FileId {
        let notation = notation.unwrap_or_else(|| Notation::of(&source));
        let mut syntax = parse_once(source.text(), notation);
        if syntax.diagnostics.iter().any(Diagnostic::is_error)
            && let Some((tool, span)) = Foreign::of(&extension(source.name()), source.text())
        {
            (syntax.ast, syntax.diagnostics) = (Default::default(), vec![tool.refusal(span)]);
        }
        // `a = "x" | "y"` is sound in other notations, where its strings keep their case.
        if notation == Notation::Abnf && ["bnf", "ebnf"].contains(&&*extension(source.name())) {
            doubt_fixes(&mut syntax.diagnostics);
        }
        let id = self.files.add(source, path, notation, syntax.ast);
        let offset = self.files[id].offset;
        self.found.extend(
            syntax
                .diagnostics
                .into_iter()
                .map(|found| found.shifted(offset)),
        );
        id
    }

    /// Follows the directives of the files from `next` on, including those that this adds.
    fn follow_all(&mut self, mut next: FileId) {
        while next < self.files.len() {
            self.follow_directives(next);
            next += 1;
        }
    }

    /// Loads a file that an ANTLR grammar names. One of that name in the options stands in for the one in
    /// the grammar's folder.
    fn include(&mut self, file: FileId, import: &Import) {
        if import.is_vocabulary && self.files[file].is_delegate {
            return;
        }
        let known = self.files.len();
        let included = match self
            .offered
            .iter()
            .find(|path| path.ends_with(import.path.as_str()))
        {
            Some(path) => self.open(tidy(path), None, self.files[file].joined(import.path.span)),
            None => self.follow(file, import),
        };
        if let Some(included) = included {
            self.files[included].is_delegate |= included >= known && !import.is_vocabulary;
            self.files[file].includes.push(included);
        }
    }

    fn follow_directives(&mut self, file: FileId) {
        for directive in self.files[file].syntax.directives.clone() {
            match &directive.node {
                Directive::Import(import) => {
                    let import = self.follow(file, import);
                    self.files[file].imports.extend(import);
                }
                Directive::Include(import) => self.include(file, import),
                Directive::Extend(base) => {
                    if let Some(base) = self.follow(file, base) {
                        self.extend(file, base, self.files[file].joined(directive.span));
                    }
                }
                _ => {}
            }
        }
    }

    fn extend(&mut self, file: FileId, base: FileId, span: Span) {
        let error = |message: &str, help: &str| {
            Diagnostic::error("grammar::import", message)
                .at(span, "")
                .with_help(help)
        };
        if self.files[file].base.is_some() {
            self.found.push(error(
                "a file can extend only one grammar",
                "to use rules of another, write `@import`",
            ));
        } else if self.files.layers(base).any(|layer| layer == file) {
            self.found.push(error(
                "this file would extend itself",
                "files may `@import` each other, but `@extend` must end",
            ));
        } else {
            self.files[file].base = Some(base);
        }
    }

    fn follow(&mut self, from: FileId, import: &Import) -> Option<FileId> {
        let file = &self.files[from];
        let notation = import
            .notation
            .as_ref()
            .and_then(|name| Notation::named(name));
        if let (Some(name), None) = (&import.notation, notation) {
            let (span, names) = (file.joined(name.span), Notation::ALL.map(Notation::name));
            let error = Diagnostic::error(
                "grammar::import",
                format!("there is no notation {}", quoted(name)),
            )
            .at(span, "unknown")
            .with_help(format!(
                "the notations are {}",
                listed(names.map(quoted), "and")
            ))
            .with_fixes(did_you_mean(name, span, names));
            self.found.push(error);
            return None;
        }
        let folder = file.path.parent().unwrap_or(Path::new(""));
        self.open(
            tidy(&folder.join(import.path.as_str())),
            notation,
            file.joined(import.path.span),
        )
    }

    fn open(
        &mut self,
        path: PathBuf,
        notation: Option<Notation>,
        named_at: Span,
    ) -> Option<FileId> {
        if let Some(known) = self.files.iter().position(|file| file.path == path) {
            return Some(known);
        }
        let error = if self.files.len() >= MAX_FILES || self.files.text().len() > MAX_BYTES_IN_ALL {
            too_large().at(named_at, "one too many")
        } else {
            match (self.read)(&path) {
                Ok(source) => return Some(self.add(source, path, notation)),
                Err(cause) => unreadable(&path, &cause, named_at),
            }
        };
        self.found.push(error);
        None
    }
}

fn unreadable(path: &Path, cause: &io::Error, named_at: Span) -> Diagnostic {
    let (reason, help) = match cause.kind() {
        io::ErrorKind::NotFound if !named_at.is_empty() => (
            "there is no such file".to_owned(),
            Some("the path counts from the folder of the file that names it"),
        ),
        io::ErrorKind::NotFound => ("there is no such file".to_owned(), None),
        io::ErrorKind::Unsupported => (
            cause.to_string(),
            Some("in Rust, load it with `grammar::compile_with`"),
        ),
        _ => (cause.to_string(), None),
    };
    let message = format!("cannot read {}: {reason}", quoted(&path.to_string_lossy()));
    let error = Diagnostic::error("grammar::import", message).at(named_at, "this grammar needs it");
    help.into_iter().fold(error, Diagnostic::with_help)
}

/// The path without needless `.` and `..`, so that a cycle of imports comes back to a path that is known.
fn tidy(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in path.components() {
        match (part, clean.components().next_back()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = clean.pop(),
            _ => clean.push(part),
        }
    }
    clean
}
