//! The form in which a generated module holds its grammar.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::pieces::level;
use super::print::{Printed, print};
use crate::Error;
use crate::grammar::model::{Model, RuleId};
use crate::grammar::{Embedded, Options};

pub(super) enum Embedding {
    /// A single text in our EBNF, rewritten to suit recursive descent.
    Rewritten(Printed),
    /// The paths and texts of the files as they are, the main one first. Our EBNF cannot state a
    /// lexer with ordered rules and modes.
    Original {
        files: Vec<(String, String)>,
        options: Options,
    },
}

impl Embedding {
    pub fn new(model: &Model, starts: &[RuleId]) -> Self {
        if model.lexer.is_none() {
            return Self::Rewritten(print(model, starts));
        }
        // Make the paths relative, so that the generated code does not depend on where the grammar is stored.
        let holds_all =
            |folder: &&Path| model.files.iter().all(|file| file.path.starts_with(folder));
        let folder = model.files.main().path.ancestors().skip(1).find(holds_all);
        let short = |path: &Path| {
            let path = folder
                .and_then(|folder| path.strip_prefix(folder).ok())
                .unwrap_or(path);
            path.to_string_lossy().into_owned()
        };
        let imports = model.files.main().imports.iter();
        let options = Options {
            notation: Some(model.files.main().notation),
            start: Some(model.rules[starts[0]].name.clone()),
            imports: imports
                .map(|&file| PathBuf::from(short(&model.files[file].path)))
                .collect(),
            ..model.options.clone()
        };
        let files =
            (model.files.iter()).map(|file| (short(&file.path), file.source.text().to_owned()));
        Self::Original {
            files: files.collect(),
            options,
        }
    }

    /// The model that the module will have when it runs.
    pub fn model(&self, start: RuleId) -> Result<Model, Error> {
        match self {
            Self::Rewritten(printed) => {
                Embedded::model(&printed.ebnf, &printed.names[start], &printed.levels())
            }
            Self::Original { files, options } => {
                let files: Vec<_> = files
                    .iter()
                    .map(|(path, text)| (&**path, &**text))
                    .collect();
                Embedded::model_of_files(&files, options)
            }
        }
    }

    /// For each rule of `model`, the rule of `original` that it was made from, or `None` for a helper rule.
    pub fn origins(&self, model: &Model, original: &Model) -> Vec<Option<RuleId>> {
        let names: Vec<&String> = match self {
            Self::Rewritten(printed) => printed.names.iter().collect(),
            Self::Original { .. } => original.rules.iter().map(|rule| &rule.name).collect(),
        };
        let originals: FxHashMap<&String, RuleId> = names
            .into_iter()
            .enumerate()
            .map(|(id, name)| (name, id))
            .rev()
            .collect();
        (model.rules.iter())
            .map(|rule| originals.get(&rule.name).copied())
            .collect()
    }

    /// The static `GRAMMAR`. `texts` are the rules that give their text.
    pub fn grammar(&self, model: &Model, texts: &[&str]) -> TokenStream {
        let (start, path) = (
            &model.rules[model.start].name,
            quote!(parsling::runtime::Grammar),
        );
        let printed = match self {
            Self::Rewritten(printed) => printed,
            Self::Original { options, .. } => {
                let options = options_as_code(options);
                return quote!(static GRAMMAR: #path = #path::of_files(#start, FILES, || #options););
            }
        };
        let grammar = match model.reads_tokens(model.start) {
            true => quote!(#path::of_tokens(#start, EBNF)),
            false => quote!(#path::of_characters(#start, &[#(#texts),*], EBNF)),
        };
        let table: Vec<_> = (printed.levels().into_iter())
            .map(|entry| {
                let alternatives = entry.alternatives.iter().map(|levels| {
                    let levels = levels.iter().copied().map(level);
                    quote!(&[#(#levels),*])
                });
                let rule = entry.rule;
                quote!((#rule, &[#(#alternatives),*]))
            })
            .collect();
        if table.is_empty() {
            return quote!(static GRAMMAR: #path = #grammar;);
        }
        quote! {
            static GRAMMAR: #path = #grammar.with_levels(LEVELS);

            /// For each rule with operators, the levels of its alternatives.
            const LEVELS: &[parsling::runtime::Levels] = {
                use parsling::runtime::Level;
                &[#(#table),*]
            };
        }
    }

    /// The constant with the grammar's text.
    pub fn constant(&self) -> String {
        match self {
            Self::Rewritten(printed) => format!(
                "/// The grammar as the combinators have it, for the engine.\nconst EBNF: &str = {};\n",
                string_literal(&format!("\n{}", printed.ebnf))
            ),
            Self::Original { files, .. } => {
                let entry = |(path, text): &(String, String)| {
                    format!("    ({path:?}, {}),\n", string_literal(text))
                };
                let entries: String = files.iter().map(entry).collect();
                format!(
                    "/// The files of the grammar, for the engine.\nconst FILES: &[(&str, &str)] = &[\n{entries}];\n"
                )
            }
        }
    }
}

fn options_as_code(options: &Options) -> TokenStream {
    let notation = (options.notation.iter())
        .map(|notation| quote::format_ident!("{}", format!("{notation:?}")));
    let (skip, tokens) = (options.skip.iter(), &options.tokens);
    let imports = options.imports.iter().map(|path| path.to_string_lossy());
    let ignore_case = options.ignore_case.then(|| quote!(.with_ignore_case(true)));
    quote! {
        parsling::grammar::Options::default()
            #(.with_notation(parsling::grammar::Notation::#notation))*
            #(.with_skip(#skip))* #(.with_token(#tokens))* #(.with_import(#imports))* #ignore_case
    }
}

/// A raw string, unless that would take too many hashes or hold a character that cannot be seen.
fn string_literal(text: &str) -> String {
    let needed = |rest: &str| rest.len() - rest.trim_start_matches('#').len() + 1;
    let hashes = "#".repeat(text.split('"').skip(1).map(needed).max().unwrap_or(0));
    let is_visible = |c: char| c.is_ascii_graphic() || c.is_alphanumeric() || " \t\n".contains(c);
    if hashes.len() <= 200 && text.chars().all(is_visible) {
        format!("r{hashes}\"{text}\"{hashes}")
    } else {
        format!("{text:?}")
    }
}
