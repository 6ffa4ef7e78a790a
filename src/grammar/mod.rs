//! The grammar workbench: parse with EBNF and ABNF as the standards print them.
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
mod check;
#[cfg(feature = "codegen")]
mod codegen;
pub(crate) mod coverage;
#[cfg(feature = "diagram")]
mod diagram;
mod embedded;
mod engine;
mod failure;
mod generate;
mod ide;
mod language;
mod loaded;
mod model;
mod options;
pub mod parser;
mod readings;
mod tree;

pub use check::Lookahead;
pub(crate) use embedded::{Embedded, Tokens};
pub use generate::Sentences;
pub use ide::Ide;
pub use language::Language;
pub use loaded::{Grammar, Subject};
pub use options::{Limits, Notation, Options};
pub use tree::{Node, Tree};

use crate::syntax::{self, Syntax};
use crate::{Diagnostic, Error, Source};

/// Reads a grammar into its syntax tree, as far as that can be done.
pub fn parse(text: &str, notation: Notation) -> Syntax<ast::Grammar> {
    if notation == Notation::Abnf {
        return syntax::parse(text, parser::abnf::grammar);
    }
    let mut syntax = syntax::parse(text, parser::ebnf::grammar);
    let ends = syntax.ast.rules.last().map(|rule| rule.span).into_iter().chain(syntax.ast.terminals);
    if let Some(unclosed) = parser::ebnf::unclosed_comment(text, ends.map(|span| span.end).max().unwrap_or(0)) {
        syntax.diagnostics.push(unclosed);
    }
    syntax
}

/// Reads and checks a grammar, to parse with it.
///
/// # Errors
///
/// If the grammar cannot be read, or cannot run. The error holds the warnings too.
pub fn compile(source: impl Into<Source>, options: &Options) -> Result<Grammar, Error> {
    let source = source.into();
    let (model, found) = analyse(&source, options);
    let warnings = crate::diagnostic::conclude(&source, found)?;
    Ok(Grammar::new(model.expect("a grammar without errors has a model"), warnings))
}

fn analyse(source: &Source, options: &Options) -> (Option<model::Model>, Vec<Diagnostic>) {
    let notation = options.notation.unwrap_or_else(|| Notation::of(source));
    let Syntax { ast, diagnostics: mut found } = parse(source.text(), notation);
    // What a half-read grammar seems to lack is only an echo of the mistake.
    if !found.is_empty() {
        return (None, found);
    }
    let model = model::lower(source, notation, &ast, options, &mut found);
    if let Some(model) = &model {
        check::check(model, &mut found);
    }
    (model, found)
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/grammar.md")]
struct Manual;
