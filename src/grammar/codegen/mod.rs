//! A grammar as one Rust module: a typed tree, and a nom combinator for each rule.

mod emit;
mod names;
mod plan;
mod rewrite;
mod text;

use emit::Emitter;
use plan::Plan;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::{Grammar, Notation, Options};
use crate::text::wording::{stand_in, visible};
use crate::{Diagnostic, Error, Source};

/// Past this, rustc would take minutes over the code.
const MOST_PARTS: usize = 200_000;
/// A longer part of a rule is not quoted in full above its field or variant.
const LONGEST_QUOTE: usize = 200;

impl Grammar {
    /// The source of a module that accepts exactly what [`Grammar::parse`] does, and gives a typed tree.
    /// It has `parse`, `parse_with`, `ast` and `parser`, and needs only this crate, with the feature `grammar`.
    ///
    /// # Errors
    ///
    /// If the grammar is too large, or nests too deeply, to be written as code.
    pub fn to_rust(&self) -> Result<String, Error> {
        let original = &self.model;
        let refusal = |cause: &str| {
            let error = Diagnostic::error("grammar::limit", format!("the grammar {cause} to be written as code"));
            Error::from(error.at(original.rules[self.start].name_span, "from this rule").in_source(&original.source))
        };
        if original.exprs.len() > MOST_PARTS {
            return Err(refusal("is too large"));
        }
        let rewrite::Rewritten { ebnf, names } = rewrite::rewrite(original, self.start);
        let options = Options::default().with_notation(Notation::Ebnf).with_start(&names[self.start]);
        let model = super::compile(Source::new("", &ebnf), &options)
            .map_err(|_| refusal("nests too deeply or is too large"))?
            .model;

        let originals: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        let origins: Vec<_> = model.rules.iter().map(|rule| originals.get(rule.name.as_str()).copied()).collect();
        let is_text = |rule: usize| match origins[rule] {
            _ if model.skip.is_some() => model.rules[rule].lexical && rule != model.start,
            origin => rule != model.start && origin.is_none_or(|origin| original.facts.leaf[origin]),
        };
        let is_named: Vec<_> =
            origins.iter().map(|origin| origin.is_some_and(|origin| original.rules[origin].lexical)).collect();
        let plan = Plan::new(&model, (0..model.rules.len()).map(is_text).collect(), &is_named);
        let mut emitter = Emitter::new(&plan);
        for (id, rule) in model.rules.iter().enumerate().filter(|&(id, _)| plan.is_run[id]) {
            let definitions =
                origins[id].map(|origin| &original.rules[origin].definitions).filter(|spans| !spans.is_empty());
            let written = match definitions {
                Some(spans) => {
                    spans.iter().map(|span| &original.source.text()[span.range()]).collect::<Vec<_>>().join("\n")
                }
                None => ebnf[rule.definitions[0].range()].to_owned(),
            };
            emitter.rule(id, &quoted_rule(&written));
        }
        let file = original.source.name().rsplit(['/', '\\']).next().unwrap_or_default();
        module(&plan, &emitter, &visible(file), &ebnf).map_err(|_| refusal("nests too deeply"))
    }
}

fn module(plan: &Plan<'_>, emitter: &Emitter<'_>, file: &str, ebnf: &str) -> syn::Result<String> {
    let (model, (function, output)) = (plan.model, emitter.signature(plan.model.start));
    let (start, output) =
        (&model.rules[model.start].name, output.to_string().replace("'a", "'_").parse::<TokenStream>()?);
    let entry = [
        quote! {
            /// Parses a whole text.
            ///
            /// # Errors
            ///
            /// If it does not match, or is past a limit. The error is a miette diagnostic.
            #[allow(dead_code)]
            pub fn parse(text: &str) -> Result<#output, parsling::runtime::Error> {
                parse_with(text, parsling::runtime::Limits::default())
            }
        },
        quote! {
            /// [`parse`], with other limits.
            ///
            /// # Errors
            ///
            /// As for [`parse`].
            pub fn parse_with(text: &str, limits: parsling::runtime::Limits) -> Result<#output, parsling::runtime::Error> {
                GRAMMAR.parse(text, limits, parser::#function)
            }
        },
    ];
    let texts = (0..model.rules.len()).filter(|&rule| plan.is_text[rule]).map(|rule| &model.rules[rule].name);
    let grammar = if model.reads_tokens(model.start) {
        quote!(of_tokens(#start, EBNF))
    } else {
        quote!(of_characters(#start, &[#(#texts),*], EBNF))
    };
    let grammar =
        printed(&[quote!(static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::#grammar;)], "")?;
    let hashes = "#".repeat(
        ebnf.split('"').skip(1).map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1).max().unwrap_or(0),
    );
    let ebnf = if hashes.len() > 200 { format!("{ebnf:?}") } else { format!("r{hashes}\"\n{ebnf}\"{hashes}") };
    // Within `ast`, its own types need no prefix.
    let types: Vec<_> = emitter.types.iter().map(|item| without_prefix(item.clone())).collect();
    let (entry, types, functions) =
        (printed(&entry, "")?, printed(&types, "    ")?, printed(&emitter.functions, "    ")?);
    // Within `matches!`, prettyplease puts a space after `..=`. A literal that holds the same must keep it.
    let functions = if ebnf.contains("..= ") { functions } else { functions.replace("'..= '", "'..='") };
    Ok(format!(
        "// Generated from {file} by `parsling grammar codegen`. Do not edit.

{entry}
/// The typed tree. Literals and white space are left out, unless they tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {{
    use parsling::runtime as rt;

{types}}}

/// A nom combinator for each rule.
#[allow(dead_code, clippy::manual_is_ascii_check)]
pub mod parser {{
    use parsling::runtime::{{self as rt, Input, Parsed, Parser as _}};

    use super::ast;

{functions}}}

{grammar}
/// The grammar as the combinators have it, for the engine.
const EBNF: &str = {ebnf};
"
    ))
}

fn without_prefix(tokens: TokenStream) -> TokenStream {
    use proc_macro2::{Group, TokenTree};
    let (mut tokens, mut kept) = (tokens.into_iter().peekable(), TokenStream::new());
    while let Some(token) = tokens.next() {
        let is_path = |next: Option<&TokenTree>| matches!(next, Some(TokenTree::Punct(colon)) if colon.spacing() == proc_macro2::Spacing::Joint && colon.as_char() == ':');
        match token {
            TokenTree::Ident(name) if name == "ast" && is_path(tokens.peek()) => _ = tokens.nth(1),
            TokenTree::Group(group) => {
                kept.extend([TokenTree::from(Group::new(group.delimiter(), without_prefix(group.stream())))])
            }
            other => kept.extend([other]),
        }
    }
    kept
}

/// The items, with a blank line between any two.
fn printed(items: &[TokenStream], margin: &str) -> syn::Result<String> {
    let mut texts = Vec::new();
    for tokens in items {
        let mut file: syn::File = syn::parse2(tokens.clone())?;
        for item in std::mem::take(&mut file.items) {
            file.items = vec![item];
            let text = prettyplease::unparse(&file);
            texts.push(text.lines().flat_map(|line| [margin, line, "\n"]).collect::<String>());
        }
    }
    Ok(texts.join("\n"))
}

/// Text of the grammar on one line, safe in a comment.
fn line(text: &str) -> String {
    text.trim_end().chars().map(|c| if c.is_whitespace() { ' ' } else { stand_in(c).unwrap_or(c) }).collect()
}

fn fence(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).max().unwrap_or(0).max(least))
}

/// A doc comment that is this text, as code.
fn code(text: &str) -> Vec<String> {
    let cut = text.chars().nth(LONGEST_QUOTE).map(|_| '…');
    let text: String = line(&text.chars().take(LONGEST_QUOTE).chain(cut).collect::<String>());
    let (fence, pad) = (fence(&text, 1), if text.contains('`') { " " } else { "" });
    // Three backticks at the start of a line could open a block.
    vec![format!(" {}{fence}{pad}{text}{pad}{fence}", if fence.len() > 2 { "As in " } else { "" })]
}

fn quoted_rule(written: &str) -> Vec<String> {
    let lines: Vec<_> = written.split(['\n', '\r']).map(line).filter(|line| !line.is_empty()).collect();
    if let [only] = &lines[..]
        && only.len() <= LONGEST_QUOTE
    {
        return code(only);
    }
    let fence = fence(written, 3);
    [format!("{fence}text")].into_iter().chain(lines).chain([fence]).map(|line| format!(" {line}")).collect()
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/codegen.md")]
struct Manual;
