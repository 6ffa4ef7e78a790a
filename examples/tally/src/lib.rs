//! Tally, a small language for sums. Parsling's tutorial builds it step by step.

pub mod ast;
mod check;
mod eval;
pub mod ide;
pub mod parser;

use parsling::{Diagnostic, Error, Source, syntax};

/// A text that has been parsed and checked. It may have errors.
pub struct Program {
    source: Source,
    syntax: syntax::Syntax<Vec<ast::Statement>>,
    names: check::Names,
}

impl Program {
    pub fn read(source: Source) -> Self {
        let syntax = syntax::parse(source.text(), parser::program);
        Self {
            names: check::check(&syntax.ast),
            syntax,
            source,
        }
    }

    /// A syntax error may hide a definition or an argument, so errors about names wait.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let syntax_errors = Some(&self.syntax.diagnostics).filter(|all| !all.is_empty());
        let errors = syntax_errors.unwrap_or(&self.names.errors).iter().cloned();
        errors.map(|error| error.in_source(&self.source)).collect()
    }

    /// Adds what the program prints to `output`. A program with errors does not start.
    pub fn run(&self, output: &mut String) -> Result<(), Error> {
        Error::from_diagnostics(&self.errors()).map_or(Ok(()), Err)?;
        let outcome = eval::run(&self.syntax.ast, &self.names, output);
        outcome.map_err(|error| error.in_source(&self.source).into())
    }
}
