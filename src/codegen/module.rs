//! The text of the module: its entry points, the types and functions of the rules, and the embedded grammar.

use proc_macro2::{Group, Literal, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::Options;
use super::embedding::Embedding;
use super::emit::Emitter;
use super::names::Scope;
use super::plan::Plan;
use super::values::TokenValue;
use super::visitor::{self, Access};
use crate::grammar::model::RuleId;

const MARGIN: &str = "    ";

pub(super) struct Module<'a> {
    pub plan: &'a Plan<'a>,
    pub emitter: &'a Emitter<'a>,
    pub embedding: &'a Embedding,
    /// The name of the grammar's file.
    pub file: &'a str,
    pub options: &'a Options,
}

impl Module<'_> {
    pub fn text(&self) -> syn::Result<String> {
        let (file, constant) = (self.file, self.embedding.constant());
        // Within `ast`, its own types need no prefix.
        let types: Vec<_> = (self.emitter.types.iter())
            .map(|item| without_prefix(item.clone()))
            .collect();
        let mut visitor = String::new();
        for (is_wanted, access) in [
            (self.options.visitor, Access::Shared),
            (self.options.mutable_visitor, Access::Mutable),
        ] {
            if is_wanted {
                visitor += &self.visitor(&types, access)?;
            }
        }
        let entry_points = formatted(&self.entry_points(), "")?;
        let grammar = formatted(
            &[self.embedding.grammar(self.plan.typed, &self.plan.starts)],
            "",
        )?;
        let types = formatted(&types, MARGIN)?;
        let functions = formatted(&self.emitter.functions, MARGIN)?;
        Ok(format!(
            "// Generated from {file} by `parsling grammar codegen`. Do not edit.

{entry_points}
/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {{
    use parsling::runtime as rt;

{types}}}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {{
    use parsling::runtime::{{self as rt, Input, Parsed, Parser as _, nom}};

    use super::ast;

{functions}}}
{visitor}
{grammar}
{constant}"
        ))
    }

    fn visitor(&self, types: &[TokenStream], access: Access) -> syn::Result<String> {
        let items = visitor::items(
            types,
            &self.emitter.rules_of_types,
            access,
            self.plan.is_owned,
        )?;
        let name = match access {
            Access::Shared => "visit",
            Access::Mutable => "visit_mut",
        };
        Ok(format!(
            "
/// Walks the tree, in the order of the text.
#[allow(dead_code, unused_variables)]
#[allow(clippy::collapsible_if, clippy::collapsible_match, clippy::manual_flatten)]
pub mod {name} {{
    use parsling::runtime as rt;

    use super::ast;

{}}}
",
            formatted(&items, MARGIN)?
        ))
    }

    fn entry_points(&self) -> Vec<TokenStream> {
        let mut scope = Scope::snake(&[]);
        let mut functions = Vec::new();
        for &rule in &self.plan.starts {
            let own = format!("parse_{}", self.emitter.signature(rule).0);
            let is_main = rule == self.plan.model.start;
            functions.push(self.entry_point(
                rule,
                if is_main { "parse" } else { &own },
                &mut scope,
            ));
        }
        functions.extend([self.language(), self.embed()]);
        functions.extend(self.plan.values.iter().map(TokenValue::definitions));
        functions
    }

    fn entry_point(&self, rule: RuleId, stem: &str, scope: &mut Scope) -> TokenStream {
        let (name, (function, output)) = (
            &self.plan.model.rules[rule].name,
            self.emitter.signature(rule),
        );
        let output = outside_the_modules(&output, "'_");
        let [parse, parse_with, recover, recover_with] =
            ["", "_with", "_recovering", "_recovering_with"]
                .map(|ending| scope.add(&format!("{stem}{ending}")));
        let (summary, with, recovering, recovering_with) = (
            format!(
                " Parses a whole text as `{name}`. Given a `parsling::Source`, errors name its file."
            ),
            format!(" [`{parse}`], with other limits."),
            format!(
                " [`{parse}`] for a text that may be broken: all its errors, and a tree all the same."
            ),
            format!(" [`{recover}`], with other limits."),
        );
        let text = quote!(text: &(impl parsling::runtime::Readable + ?Sized));
        let number = Literal::usize_unsuffixed(rule);
        let limits = quote!(parsling::runtime::Limits);
        quote! {
            #[doc = #summary]
            ///
            /// # Errors
            ///
            /// If it does not match, or is past a limit. The error is a miette diagnostic.
            #[allow(dead_code)]
            pub fn #parse(#text) -> Result<#output, parsling::runtime::Error> {
                #parse_with(text, #limits::default())
            }

            #[doc = #with]
            ///
            /// # Errors
            ///
            /// If the text does not match, or is past a limit.
            pub fn #parse_with(#text, limits: #limits) -> Result<#output, parsling::runtime::Error> {
                GRAMMAR.parse(#number, text, limits, parser::#function)
            }

            #[doc = #recovering]
            ///
            /// What is missing from the text is empty in the tree. Only past a limit is there no tree.
            #[allow(dead_code)]
            pub fn #recover(#text) -> parsling::runtime::Syntax<Option<#output>> {
                #recover_with(text, #limits::default())
            }

            #[doc = #recovering_with]
            pub fn #recover_with(#text, limits: #limits) -> parsling::runtime::Syntax<Option<#output>> {
                GRAMMAR.parse_recovering(#number, text, limits, parser::#function)
            }
        }
    }

    fn language(&self) -> TokenStream {
        let (function, output) = self.emitter.signature(self.plan.model.start);
        let output = outside_the_modules(&output, "'a");
        let body = match self.plan.values.is_empty() {
            true => quote!(GRAMMAR.language()),
            false => quote! {
                let invalid_values = |file: &parsling::grammar::Resolved<'_>| {
                    GRAMMAR.tree(file, parser::#function).map_or_else(|error| vec![error], |tree| tree.diagnostics)
                };
                Ok(GRAMMAR.language()?.with_check(invalid_values))
            },
        };
        quote! {
            /// The language of this grammar, for checks, an editor and an evaluator.
            ///
            /// # Errors
            ///
            /// If this module was generated by another version of Parsling.
            #[allow(dead_code)]
            pub fn language() -> Result<parsling::grammar::Language, parsling::runtime::Error> { #body }

            /// The typed tree of a file of [`language`], from the parse that it has had already.
            ///
            /// # Errors
            ///
            /// If the tree is past a limit.
            #[allow(dead_code, clippy::needless_lifetimes)]
            pub fn tree<'a>(file: &parsling::grammar::Resolved<'a>) -> Result<#output, parsling::runtime::Diagnostic> {
                GRAMMAR.tree(file, parser::#function).map(|tree| tree.ast)
            }
        }
    }

    fn embed(&self) -> TokenStream {
        let rules = (0..self.plan.model.rules.len())
            .filter(|&rule| self.plan.is_run[rule])
            .map(|rule| {
                let number = Literal::usize_unsuffixed(rule);
                let (function, _) = self.emitter.signature(rule);
                quote!(Rule::new(#number, parser::#function))
            });
        let input = quote!(parsling::runtime::nom::LocatedSpan<&'a str, X>);
        quote! {
            /// Runs a function of [`parser`] on your own located input, inside your own nom parser.
            ///
            /// It reads the longest match, and spans keep your offsets.
            #[allow(dead_code)]
            pub fn embed<'a, T, X: Clone, E>(
                production: impl for<'s> Fn(parsling::runtime::Input<'a, 's>) -> parsling::runtime::Parsed<'a, 's, T> + 'static,
            ) -> impl Fn(#input) -> parsling::runtime::nom::IResult<#input, T, E>
            where
                E: parsling::runtime::nom::ParseError<#input>,
                E: parsling::runtime::nom::FromExternalError<#input, parsling::runtime::Diagnostic>,
            {
                use parsling::runtime::Rule;
                let rules = [#(#rules),*];
                GRAMMAR.embed(production, rules)
            }
        }
    }
}

/// A type of the inner modules as the outer one must write it, with this lifetime.
fn outside_the_modules(kind: &TokenStream, lifetime: &str) -> TokenStream {
    let kind = kind
        .to_string()
        .replace("'a", lifetime)
        .replace("super ::", "");
    let kind = kind
        .strip_prefix("rt")
        .map_or(kind.clone(), |rest| format!("parsling::runtime{rest}"));
    kind.parse().unwrap_or_default()
}

fn without_prefix(tokens: TokenStream) -> TokenStream {
    let (mut tokens, mut kept) = (tokens.into_iter().peekable(), TokenStream::new());
    while let Some(token) = tokens.next() {
        let is_path = |next: Option<&TokenTree>| match next {
            Some(TokenTree::Punct(colon)) => {
                colon.spacing() == Spacing::Joint && colon.as_char() == ':'
            }
            _ => false,
        };
        match token {
            TokenTree::Ident(name) if name == "ast" && is_path(tokens.peek()) => _ = tokens.nth(1),
            TokenTree::Group(group) => {
                let inside = without_prefix(group.stream());
                kept.extend([TokenTree::from(Group::new(group.delimiter(), inside))]);
            }
            other => kept.extend([other]),
        }
    }
    kept
}

/// The items, with a blank line between any two.
fn formatted(items: &[TokenStream], margin: &str) -> syn::Result<String> {
    let mut texts = Vec::new();
    for tokens in items {
        let mut file: syn::File = syn::parse2(tokens.clone())?;
        for item in std::mem::take(&mut file.items) {
            file.items = vec![item];
            let text = prettyplease::unparse(&file);
            let lines = text.lines().flat_map(|line| [margin, line, "\n"]);
            texts.push(lines.collect::<String>());
        }
    }
    Ok(texts.join("\n"))
}
