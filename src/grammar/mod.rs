//! The grammar workbench: load a grammar at run time, and parse text with it.
//!
//! Any context-free grammar works, including left-recursive and ambiguous ones. It can be written in W3C
//! EBNF, ABNF (alone, or within a whole RFC), ISO EBNF, the Wirth-style EBNF of language manuals, BNF, GBNF
//! or ANTLR 4. The [`Notation`] is detected unless [`Options`] names one.
//!
//! | To | Use |
//! |---|---|
//! | Load a grammar | [`compile`], or [`compile_with`] if it imports other files |
//! | Parse a text into a [`Tree`] | [`Grammar::parse`], or [`Grammar::parse_recovering`] to go on after errors |
//! | Only check that a text matches | [`Grammar::recognize`] |
//! | Extract fields from many short texts | [`Grammar::extractor`] |
//! | Use a rule within a nom parser | [`Grammar::parser`] |
//! | Find problems in a grammar | [`Grammar::warnings`], [`Grammar::conflicts`], [`Grammar::ambiguities`] |
//! | Generate test input | [`Grammar::sentences`], [`Grammar::covering_sentences`], [`Grammar::near_misses`] |
//! | Search and rewrite by example | `find::Pattern`, with the feature `find` |
//! | Format a text | [`format::Formatter`] |
//! | Support an editor | [`Language`] for texts in a grammar's language, [`Ide`] for grammar files |
//! | Inspect a grammar's own syntax | [`parse`], which returns an [`ast::Grammar`] |
//!
//! The feature `diagram` adds `Grammar::diagram_svg` and `Grammar::diagram_html`, which draw railroad
//! diagrams. The feature `codegen` adds `Grammar::to_rust`, which generates a parser with a typed tree.
//!
//! A grammar matches characters directly, unless it has a *skip rule* for white space and comments (`@pass`
//! in EBNF, or [`Options::skip`]). The input is then split into tokens first, and the longest token wins. The
//! tokens are the string literals and the *lexical* rules, which by default are those with names in ALL CAPS.
//! An ANTLR grammar always has tokens, which its lexer rules define.
//!
//! ```
//! use parsling::grammar::{self, Options};
//!
//! let sums = grammar::compile("Sum ::= Sum '+' Number | Number   Number ::= [0-9]+", &Options::default())?;
//! let tree = sums.parse("1+20+300")?;
//! let numbers: Vec<_> = tree.root().find_all("Number").map(|node| node.text()).collect();
//! assert_eq!(numbers, ["1", "20", "300"]);
//! # Ok::<(), parsling::Error>(())
//! ```

pub mod ast;
mod editor;
mod engine;
#[cfg(feature = "find")]
pub mod find;
pub mod format;
mod load;
pub(crate) mod model;
mod notation;
mod options;
pub mod parser;
mod run;
mod structure;
pub(crate) mod tools;
mod tree;

pub use editor::grammar_file::Ide;

#[cfg(feature = "config")]
pub(crate) use editor::language::Project;
pub use editor::language::{
    Binds, Definition, Language, Modules, Name, Names, OpenCall, Repeated, Resolved,
};
#[cfg(feature = "settings")]
pub(crate) use editor::language::{ImportPiece, NameRole};
pub(crate) use engine::{Events, Tokens, View};
#[cfg(feature = "codegen")]
pub(crate) use load::check::plain_form;
#[cfg(feature = "cli")]
pub(crate) use load::lint::changes_meaning;
pub use model::places::Selector;
#[cfg(feature = "settings")]
pub(crate) use model::places::{Place, Purpose};
pub use notation::Notation;
pub use options::{Limits, Options};
#[cfg(any(feature = "cli", feature = "play-answers"))]
pub(crate) use run::Nodes;
#[cfg(feature = "play-answers")]
pub(crate) use run::Report;
pub use run::{Captures, Extractor, Grammar, Subject};
pub(crate) use run::{Goal, Job, Recovery};
pub use tools::generate::Sentences;
pub use tools::ll1::Lookahead;
#[cfg(feature = "cli")]
pub(crate) use tools::skeleton::skeleton;
pub use tree::{Node, NodeKind, Tree};

use std::io;
use std::path::Path;
use std::sync::Arc;

use self::load::{analyse, imports, parse_once};
use crate::syntax::{self, Syntax};
use crate::{Diagnostic, Error, Source};

/// Parses the text of a grammar into its syntax tree, without resolving names or following imports.
///
/// It never fails: syntax errors are in the result's diagnostics, and the tree holds whatever could be read.
/// To parse other texts with the grammar, use [`compile`].
pub fn parse(text: &str, notation: Notation) -> Syntax<ast::Grammar> {
    let mut syntax = parse_once(text, notation);
    syntax::vet_fixes(text, &mut syntax.diagnostics, |text| {
        parse_once(text, notation).diagnostics
    });
    syntax
}

/// Reads and checks a grammar, and returns it ready to parse with.
///
/// It opens no files, so an import is an error: use [`compile_with`] for those. Problems that do not stop the
/// grammar from running are in [`Grammar::warnings`].
///
/// # Errors
///
/// If the grammar has a syntax error or cannot run, for example because the start rule needs an undefined
/// rule. The error holds all diagnostics, including the warnings.
pub fn compile(source: impl Into<Source>, options: &Options) -> Result<Grammar, Error> {
    compile_with(source, options, imports::read_nothing)
}

/// Like [`compile`], for a grammar that imports or extends other files.
///
/// `read` is called to load each file. The path of an import is joined to the folder of the importing file,
/// which for the main file is taken from the name of `source`. The paths in [`Options::imports`] are not
/// joined to any folder.
///
/// The grammar's author chooses the paths, and they may be absolute or contain `..`. For a grammar that you
/// do not trust, make `read` refuse every file that you do not mean to share.
///
/// ```
/// use std::{io, path::Path};
/// use parsling::{Source, grammar};
///
/// let read = |path: &Path| match path.to_str() {
///     Some("digits.abnf") => Ok(Source::new("digits.abnf", "number = 1*DIGIT")),
///     _ => Err(io::ErrorKind::NotFound.into()),
/// };
/// let pair = "Pair ::= number ',' number\n@import 'digits.abnf'";
/// let pair = grammar::compile_with(pair, &Default::default(), read)?;
/// assert!(pair.recognize("12,3").is_ok());
/// # Ok::<(), parsling::Error>(())
/// ```
///
/// # Errors
///
/// As for [`compile`], and if a file cannot be read.
pub fn compile_with(
    source: impl Into<Source>,
    options: &Options,
    read: impl Fn(&Path) -> io::Result<Source>,
) -> Result<Grammar, Error> {
    let source = source.into();
    let (model, found) = analyse(&source, options, &read);
    let in_a_source = |found: Diagnostic| match found.source() {
        Some(_) => found,
        None => found.in_source(&source),
    };
    let found: Vec<_> = found.into_iter().map(in_a_source).collect();
    match Error::from_diagnostics(&found) {
        Some(error) => Err(error),
        None => Ok(Grammar::new(
            Arc::new(model.expect("a grammar without errors has a model")),
            found,
        )),
    }
}

/// The files of a grammar, as far as they can be read, even if it has errors.
#[cfg(feature = "play-answers")]
pub(crate) fn files(source: &Source, options: &Options, read: imports::Reader<'_>) -> model::Files {
    imports::load(source, options, read, &mut Vec::new())
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/grammar.md")]
struct Manual;

#[cfg(all(doctest, feature = "server"))]
#[doc = include_str!("../../docs/names.md")]
struct NamesManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/modules.md")]
struct ModulesManual;
