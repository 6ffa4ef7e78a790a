//! The `sample` of `[host]`, and the grammar that reads it.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::loader::Loader;
use crate::files::{Declared, FileError};
use crate::grammar::{self, Options, Purpose};
use crate::host::Value;
use crate::records::{self, Format, Parsing};
use crate::text::encoding::Encoding;

/// Its keys are the command's flags.
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table such as { file = \"log.ebnf\" }"
)]
pub(super) struct GrammarTable {
    file: Spanned<PathBuf>,
    record: Option<Spanned<String>>,
    start: Option<String>,
    skip: Option<String>,
    #[serde(default)]
    tokens: Vec<String>,
    #[serde(default)]
    ignore_case: bool,
}

impl Loader {
    /// The variables with their sample values. There is no result if a mistake has been reported.
    pub(super) fn sample(
        &mut self,
        sample: Option<&Spanned<PathBuf>>,
        encoding: Option<Encoding>,
        grammar: Option<&GrammarTable>,
    ) -> Option<Vec<(String, Value<'static>)>> {
        let parsing = match grammar {
            Some(table) => Some(self.parsing(table)?),
            None => None,
        };
        let Some(sample) = sample else {
            let names = parsing?.names().into_iter();
            return Some(names.map(|name| (name, Value::default())).collect());
        };
        let path = self.named(sample.get_ref());
        let values = self
            .open_sample(&path, Declared::Key(encoding))
            .and_then(|stream| match &parsing {
                Some(parsing) => records::parsed_sample(stream, parsing),
                None => {
                    let options = records::Options {
                        format: Format::of_extension(&path),
                        ..Default::default()
                    };
                    records::sample(stream, options)
                }
            });
        values
            .map_err(|error| self.unreadable(error, sample.span().into()))
            .ok()
    }

    fn parsing(&mut self, table: &GrammarTable) -> Option<Parsing> {
        let options = Options {
            start: table.start.clone(),
            skip: table.skip.clone(),
            tokens: table.tokens.clone(),
            ignore_case: table.ignore_case,
            ..Options::default()
        };
        let grammar = self.read_grammar(&self.named(table.file.get_ref()));
        let grammar = grammar.and_then(|source| {
            grammar::compile_with(&source, &options, |path: &Path| self.read_import(path))
                .map_err(|error| FileError::Content(error.first().clone()))
        });
        let grammar = grammar
            .map_err(|error| self.unreadable(error, table.file.span().into()))
            .ok()?;
        let record = match &table.record {
            Some(place) => {
                Some(self.place(place, Purpose::Selection, &grammar, &mut Vec::new())?)
            }
            None => None,
        };
        Some(Parsing { grammar, record })
    }
}
