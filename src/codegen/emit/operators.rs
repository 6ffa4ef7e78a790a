//! A rule with levels: one enum, read by precedence climbing.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::types::{Record, Variant};
use super::{Emitter, Site};
use crate::codegen::names::Scope;
use crate::codegen::pieces::{alt, level};
use crate::grammar::model::{ExprId, Fixity, Form, Kind};
use crate::grammar::{levels_of, row_order};

impl Emitter<'_> {
    /// The parser of the rule, and the variants of its enum.
    pub(super) fn row(&mut self, name: &Ident, site: Site<'_>) -> (TokenStream, Vec<Variant>) {
        let rule = &self.model.rules[site.rule];
        let (mut scope, mut variants, mut parsers) = (Scope::camel(&[]), Vec::new(), Vec::new());
        for forms in rule.forms.chunk_by(|a, b| a.branch == b.branch) {
            let form = &forms[0];
            let variant = self.variant_name(rule.body(), form.alternative, &mut scope);
            let (parser, variant) = if form.fixity == Fixity::Atom {
                let (parser, variant) = self.variant(form.alternative, name, variant, site);
                (quote!(rt::atom(#parser)), variant)
            } else {
                self.operation(form, name, variant, site)
            };
            parsers.push(parser);
            variants.push(variant);
        }
        let [openings, continuations] = [false, true].map(|follows_operand| {
            let order = row_order(rule, follows_operand).into_iter();
            alt(order.map(|form| parsers[form.branch].clone()).collect())
        });
        (quote!(rt::climb(#openings, #continuations)), variants)
    }

    fn operation(
        &mut self,
        form: &Form,
        name: &Ident,
        variant: Ident,
        site: Site<'_>,
    ) -> (TokenStream, Variant) {
        let (model, variant_name) = (self.model, variant.to_string());
        let site = Site {
            variant: &variant_name,
            ..site
        };
        let mut record = Record::new(self, model.kind(form.alternative).parts());
        let node = self.signature(site.rule).1;
        let operand = |emitter: &Self, record: &mut Record, expr: ExprId, side: &str| {
            let hint = if form.fixity == Fixity::Infix {
                side
            } else {
                "operand"
            };
            record.add(
                expr,
                hint,
                quote!(rt::Operand<#node>),
                &emitter.written(expr),
            )
        };
        let left = form
            .left
            .map(|expr| operand(self, &mut record, expr, "left"));
        let (parser, pattern) = self.fields(&form.inner, site, &mut record);
        let right = form
            .right
            .map(|expr| operand(self, &mut record, expr, "right"));

        let combinator = match form.fixity {
            Fixity::Prefix => quote!(prefix),
            Fixity::Postfix => quote!(postfix),
            _ => quote!(infix),
        };
        let level = form
            .only
            .as_ref()
            .map_or(level(form.level), |_| quote!(None));
        let (left, right, fields) = (left.iter(), right.iter(), &record.names);
        let build = quote!(|#(#left,)* #pattern, #(#right,)* span| ast::#name::#variant { #(#fields,)* span });
        (
            quote!(rt::#combinator(#level, #parser, #build)),
            record.variant(&variant, &self.written(form.alternative)),
        )
    }

    /// Wraps the parser of `part` so that it looks up the precedence level of the operator that it has read,
    /// if the part has operators of several levels, as `('+' | '*')` may.
    pub(super) fn finding_level(&self, part: ExprId, parser: TokenStream) -> TokenStream {
        let model = self.model;
        let forms = &model.rules[model.exprs[part].rule].forms;
        let found = forms
            .chunk_by(|a, b| a.branch == b.branch)
            .find_map(|forms| {
                let only = forms[0].only.as_ref().filter(|only| only.part == part)?;
                Some(only.operators.iter().zip(levels_of(forms).remove(0)))
            });
        let Some(operators) = found else {
            return parser;
        };
        let entries = operators.filter_map(|(&operator, own)| match model.kind(operator) {
            Kind::Literal(literal) => {
                let (text, own) = (&literal.text, level(own));
                Some(quote!((#text, #own)))
            }
            _ => None,
        });
        quote!(rt::operator(const { &[#(#entries),*] }, #parser))
    }
}
