//! The form in which a generated module holds its grammar.

use std::path::{Path, PathBuf};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::Error;
use crate::grammar::model::{Model, RuleId};
use crate::grammar::tools::typed::{Typed, compile_files};
use crate::grammar::{Grammar, Options};
use crate::text::paths::normalized;

/// The files of a grammar as they are written, and how to compile them.
pub(super) struct Embedding {
    /// The paths and texts, the main file first.
    files: Vec<(String, String)>,
    options: Options,
}

impl Embedding {
    pub fn new(model: &Model) -> Self {
        // Make the paths relative, so that the generated code does not depend on where the grammar is stored.
        let holds_all =
            |folder: &&Path| model.files.iter().all(|file| file.path.starts_with(folder));
        let folder = model.files.main().path.ancestors().skip(1).find(holds_all);
        let short = |path: &Path| -> PathBuf {
            folder
                .and_then(|folder| path.strip_prefix(folder).ok())
                .unwrap_or(path)
                .into()
        };
        let files = model.files.iter().map(|file| {
            (
                short(&file.path).to_string_lossy().into_owned(),
                file.source.text().to_owned(),
            )
        });
        Self {
            files: files.collect(),
            options: Options {
                imports: model
                    .options
                    .imports
                    .iter()
                    .map(|path| short(&normalized(path)))
                    .collect(),
                ..model.options.clone()
            },
        }
    }

    /// The grammar as the module will have it when it runs.
    pub fn compile(&self) -> Result<Grammar, Error> {
        let files = self.files.iter().map(|(path, text)| (&**path, &**text));
        compile_files(&Vec::from_iter(files), &self.options)
    }

    /// The static `GRAMMAR`.
    pub fn grammar(&self, typed: &Typed, starts: &[RuleId]) -> TokenStream {
        let path = quote!(parsling::runtime::Grammar);
        let options = options_as_code(&self.options);
        let starts = starts.iter().map(|&start| Literal::usize_unsuffixed(start));
        let fingerprint = Literal::u32_unsuffixed(typed.fingerprint());
        quote!(static GRAMMAR: #path = #path::new(FILES, || #options, &[#(#starts),*], #fingerprint);)
    }

    /// The constant with the grammar's text.
    pub fn constant(&self) -> String {
        let entry = |(path, text): &(String, String)| {
            format!("    ({path:?}, {}),\n", string_literal(text))
        };
        let entries: String = self.files.iter().map(entry).collect();
        format!(
            "/// The files of the grammar, for the engine.\nconst FILES: &[(&str, &str)] = &[\n{entries}];\n"
        )
    }
}

fn options_as_code(options: &Options) -> TokenStream {
    let notation = (options.notation.iter())
        .map(|notation| quote::format_ident!("{}", format!("{notation:?}")));
    let start = options.start.iter();
    let skip = options.skip.iter();
    let tokens = &options.tokens;
    let imports = options.imports.iter().map(|path| path.to_string_lossy());
    let ignore_case = options.ignore_case.then(|| quote!(.with_ignore_case(true)));
    quote! {
        parsling::grammar::Options::default()
            #(.with_notation(parsling::grammar::Notation::#notation))*
            #(.with_start(#start))* #(.with_skip(#skip))* #(.with_token(#tokens))* #(.with_import(#imports))* #ignore_case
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
