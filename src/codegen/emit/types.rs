//! Structs and enums, with the parsers that fill them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::{Emitter, Site};
use crate::codegen::comments::code;
use crate::codegen::names::{Scope, leading_words};
use crate::codegen::pieces::{self, Piece, tuple};
use crate::grammar::model::{ExprId, Kind};

/// The fields of a struct or a variant, as they are found.
pub(super) struct Record {
    scope: Scope,
    /// Labels are given their names first, so that no other field takes one.
    labels: FxHashMap<ExprId, Ident>,
    pub names: Vec<Ident>,
    /// Each with its doc, and its name and type.
    fields: Vec<(Vec<String>, TokenStream)>,
}

pub(super) struct Variant {
    definition: TokenStream,
    /// Its arm in the method `span`.
    span: TokenStream,
}

impl Record {
    pub fn new(emitter: &Emitter<'_>, parts: &[ExprId]) -> Self {
        let (mut scope, mut labels, mut at) = (Scope::snake(&["span"]), FxHashMap::default(), 0);
        while let Some(&part) = parts.get(at) {
            labels.extend(
                emitter
                    .label(part)
                    .map(|label| (part, scope.add_chosen(label))),
            );
            at += 1 + usize::from(emitter.plan.separator(&parts[at..]).is_some());
        }
        Self {
            scope,
            labels,
            names: Vec::new(),
            fields: Vec::new(),
        }
    }

    /// Adds the field for a part, and gives its name.
    pub fn add(&mut self, part: ExprId, hint: &str, output: TokenStream, written: &str) -> Ident {
        let name = (self.labels.remove(&part)).unwrap_or_else(|| self.scope.add(hint));
        self.fields.push((code(written), quote!(#name: #output)));
        self.names.push(name.clone());
        name
    }

    fn body(&self, visibility: &TokenStream) -> TokenStream {
        let fields =
            (self.fields.iter()).map(|(doc, field)| quote!(#(#[doc = #doc])* #visibility #field));
        quote!({
            #(#fields,)*
            /// The bytes that it was read from.
            #visibility span: rt::Span,
        })
    }

    pub fn variant(&self, name: &Ident, written: &str) -> Variant {
        let (doc, body) = (code(written), self.body(&quote!()));
        Variant {
            definition: quote!(#(#[doc = #doc])* #name #body),
            span: quote!(Self::#name { span, .. } => *span),
        }
    }
}

impl Emitter<'_> {
    /// The parser of an enum or a struct, and its definition.
    pub(super) fn node(
        &mut self,
        expr: ExprId,
        name: &Ident,
        site: Site<'_>,
        doc: &[String],
    ) -> (TokenStream, TokenStream) {
        let (lifetime, derives) = (self.plan.borrows[expr].then(|| quote!(<'a>)), &self.derives);
        let head = quote!(#(#[doc = #doc])* #[derive(#(#derives),*)]);
        let rule = &self.model.rules[site.rule];
        let elided = lifetime.as_ref().map(|_| quote!(<'_>));
        let may_be_empty = self.model.facts.nullable[expr] || self.model.facts.blank[expr];
        let is_missing = |span: TokenStream| {
            (!may_be_empty).then(|| {
                quote! {
                    /// Whether a repair has put all of it in, so that nothing of it was written.
                    pub fn is_missing(&self) -> bool { #span.is_empty() }
                }
            })
        };
        let (parser, variants) = match self.model.kind(expr) {
            _ if rule.body() == expr && !rule.forms.is_empty() => self.row(name, site),
            Kind::Choice(_) if site.group == Some(expr) || self.is_enum(expr) => {
                let mut variants = Vec::new();
                let parser = self.choice(expr, name, site, &mut Scope::camel(&[]), &mut variants);
                (parser, variants)
            }
            _ => {
                let (parser, record) = self.record(expr, &quote!(ast::#name), site);
                let body = record.body(&quote!(pub));
                let methods = is_missing(quote!(self.span))
                    .map(|method| quote!(impl #name #elided { #method }));
                return (
                    parser,
                    quote!(#head pub struct #name #lifetime #body #methods),
                );
            }
        };
        let definitions = variants.iter().map(|variant| &variant.definition);
        let spans = variants.iter().map(|variant| &variant.span);
        let is_missing = is_missing(quote!(self.span()));
        let definition = quote! {
            #head pub enum #name #lifetime { #(#definitions,)* }

            impl #name #elided {
                /// The bytes that it was read from.
                pub fn span(&self) -> rt::Span { match self { #(#spans,)* } }
                #is_missing
            }
        };
        (parser, definition)
    }

    /// Whether the expression becomes an enum. A labelled choice becomes a field that holds an enum instead.
    /// The body of a rule with precedence levels is always an enum.
    fn is_enum(&self, expr: ExprId) -> bool {
        let own = &self.model.exprs[expr];
        let rule = &self.model.rules[own.rule];
        let is_row = rule.body() == expr && !rule.forms.is_empty();
        is_row || (matches!(own.kind, Kind::Choice(_)) && own.field.is_none())
    }

    /// The parser of the struct or the variant at `path`, and its fields.
    fn record(
        &mut self,
        expr: ExprId,
        path: &TokenStream,
        site: Site<'_>,
    ) -> (TokenStream, Record) {
        let is_field = self.model.exprs[expr].field.is_some() && site.group != Some(expr);
        let parts = match self.model.kind(expr) {
            Kind::Sequence(parts) if !is_field && !self.plan.typed.is_leaf[expr] => parts,
            _ => std::slice::from_ref(&expr),
        };
        let mut record = Record::new(self, parts);
        let (parser, pattern) = self.fields(parts, site, &mut record);
        let names = &record.names;
        let parser = quote!(rt::node(#parser, |#pattern, span| #path { #(#names,)* span }));
        (parser, record)
    }

    /// The parts in a row, and a pattern that names those that are fields.
    pub(super) fn fields(
        &mut self,
        parts: &[ExprId],
        site: Site<'_>,
        record: &mut Record,
    ) -> (TokenStream, TokenStream) {
        let (mut parsers, mut patterns) = (Vec::new(), Vec::new());
        for item in self.sequence(parts, site) {
            let Piece { parser, output } = item.piece;
            parsers.push(parser);
            patterns.push(if self.plan.is_fixed[item.part] {
                quote!(_)
            } else {
                let name = record.add(item.part, &item.hint, output, &item.written);
                quote!(#name)
            });
        }
        if parsers.is_empty() {
            (quote!(rt::empty), quote!(_))
        } else {
            (tuple(parsers), tuple(patterns))
        }
    }

    /// A choice within a choice adds its variants to the same enum, unless it has a name of its own.
    fn choice(
        &mut self,
        choice: ExprId,
        name: &Ident,
        site: Site<'_>,
        scope: &mut Scope,
        variants: &mut Vec<Variant>,
    ) -> TokenStream {
        let (model, mut parsers) = (self.model, Vec::new());
        for &alternative in model.kind(choice).parts() {
            if self.is_enum(alternative) && model.exprs[alternative].variant.is_none() {
                parsers.push(self.choice(alternative, name, site, scope, variants));
                continue;
            }
            let variant = self.variant_name(choice, alternative, scope);
            let (parser, variant) = self.variant(alternative, name, variant, site);
            parsers.push(parser);
            variants.push(variant);
        }
        pieces::choice(&parsers)
    }

    /// Names the variant for an alternative: its `-> Name` if it has one, or else as many of its leading
    /// words, up to three, as it takes to tell it from the other alternatives.
    pub(super) fn variant_name(
        &self,
        choice: ExprId,
        alternative: ExprId,
        scope: &mut Scope,
    ) -> Ident {
        let model = self.model;
        if let Some(name) = &model.exprs[alternative].variant {
            return scope.add_chosen(name);
        }
        let others = || (model.kind(choice).parts().iter()).filter(|&&other| other != alternative);
        let hints = [1, 2, 3].map(|count| (count, leading_words(model, alternative, count)));
        let is_distinct = |(count, hint): &&(usize, String)| {
            scope.is_free(hint)
                && others().all(|&other| leading_words(model, other, *count) != *hint)
        };
        let is_whole = |(count, hint): &&(usize, String)| {
            leading_words(model, alternative, count + 1) == *hint
        };
        let (_, hint) = (hints
            .iter()
            .find(|hint| is_distinct(hint) || is_whole(hint)))
        .unwrap_or(&hints[0]);
        let chosen = others().filter_map(|&other| model.exprs[other].variant.as_ref());
        scope.add_other_than(hint, chosen.map(|name| name.as_str()))
    }

    /// The parser of one alternative of the enum `name`, and its variant.
    pub(super) fn variant(
        &mut self,
        alternative: ExprId,
        name: &Ident,
        variant: Ident,
        site: Site<'_>,
    ) -> (TokenStream, Variant) {
        let (model, written, words) = (self.model, self.written(alternative), variant.to_string());
        let has_names = (model.within(alternative))
            .any(|part| model.exprs[part].field.is_some() || model.exprs[part].variant.is_some());
        let is_one_value = model.exprs[alternative].field.is_none()
            && matches!(
                model.kind(alternative),
                Kind::Rule(_) | Kind::Class(_) | Kind::Unknown
            );
        let (piece, span) = match *model.kind(alternative) {
            _ if self.plan.is_fixed[alternative] => {
                (self.part(alternative, "", site), quote!((span) => *span))
            }
            Kind::Rule(rule)
                if is_one_value
                    && !self.plan.typed.is_text[rule]
                    && self.is_enum(model.body(rule)) =>
            {
                (
                    self.part(alternative, "", site),
                    quote!((node) => node.span()),
                )
            }
            _ if is_one_value => (
                self.part(alternative, "", site),
                quote!((node) => node.span),
            ),
            _ if has_names || !model.rules[site.rule].forms.is_empty() => {
                let site = Site {
                    variant: &words,
                    ..site
                };
                let (parser, record) =
                    self.record(alternative, &quote!(ast::#name::#variant), site);
                return (parser, record.variant(&variant, &written));
            }
            _ => (
                self.hoisted(alternative, &words, site),
                quote!((node) => node.span),
            ),
        };
        let (Piece { parser, output }, doc) = (piece, code(&written));
        let definition = quote!(#(#[doc = #doc])* #variant(#output));
        let span = quote!(Self::#variant #span);
        (
            quote!(#parser.map(ast::#name::#variant)),
            Variant { definition, span },
        )
    }
}
