//! Tokens that become values through a function of the user's.

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::Scope;
use crate::grammar::model::RuleId;
use crate::grammar::tools::typed::Typed;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

pub(super) struct TokenValue {
    pub rule: RuleId,
    /// The generated module names the type and the function anew, since its inner modules may hide the user's paths.
    pub alias: Ident,
    pub converter: Ident,
    kind: TokenStream,
    function: TokenStream,
}

/// Reads each `TOKEN: Type = function`.
pub(super) fn token_values(written: &[String], typed: &Typed) -> Result<Vec<TokenValue>, Error> {
    let mut scope = Scope::snake(&[]);
    let mut values: Vec<TokenValue> = Vec::new();
    for text in written {
        let refusal = |help: &str| {
            Diagnostic::error(
                "grammar::codegen",
                format!("{} makes no value of a token", quoted(text)),
            )
            .with_help(help)
        };
        let (name, kind, function) =
            parts(text).ok_or_else(|| refusal("write it as in `NUMBER: f64 = str::parse`"))?;
        let rule = typed.grammar.starting_at(name)?.start;
        if !typed.is_text[rule] {
            return Err(refusal("this rule has parts; `--token` makes it one text").into());
        }
        if values.iter().any(|earlier| earlier.rule == rule) {
            return Err(refusal("this token has a value already").into());
        }
        let stem = scope.add(&format!("value_of_{name}")).to_string();
        values.push(TokenValue {
            rule,
            alias: format_ident!("{}", stem.to_upper_camel_case()),
            converter: format_ident!("{}", stem.to_snake_case()),
            kind,
            function,
        });
    }
    Ok(values)
}

fn parts(text: &str) -> Option<(&str, TokenStream, TokenStream)> {
    let (name, rest) = text.split_once(':')?;
    let (kind, function) = rest.rsplit_once('=')?;
    syn::parse_str::<syn::Type>(kind).ok()?;
    syn::parse_str::<syn::ExprPath>(function).ok()?;
    Some((name.trim(), kind.parse().ok()?, function.parse().ok()?))
}

impl TokenValue {
    pub fn is_float(&self) -> bool {
        self.kind
            .to_string()
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| matches!(word, "f32" | "f64"))
    }

    pub fn definitions(&self) -> TokenStream {
        let Self {
            alias,
            converter,
            kind,
            function,
            ..
        } = self;
        quote! {
            type #alias = #kind;

            fn #converter(text: &str) -> Result<#alias, String> {
                let value: Result<#alias, _> = #function(text);
                value.map_err(|error| error.to_string())
            }
        }
    }
}
