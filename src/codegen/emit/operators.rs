//! A rule with levels: one enum, whose operators hold their operands in an `Operand`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::types::{Record, Variant};
use super::{Emitter, Site};
use crate::codegen::names::Scope;
use crate::codegen::pieces::choice;
use crate::grammar::model::{ExprId, Fixity, Form};

impl Emitter<'_> {
    /// The parser of the rule, and the variants of its enum.
    pub(super) fn row(&mut self, name: &Ident, site: Site<'_>) -> (TokenStream, Vec<Variant>) {
        let rule = &self.model.rules[site.rule];
        let mut scope = Scope::camel(&[]);
        let mut variants = Vec::new();
        let mut parsers = Vec::new();
        for form in &rule.forms {
            let variant = self.variant_name(rule.body(), form.alternative, &mut scope);
            let (parser, variant) = if form.fixity == Fixity::Atom {
                self.variant(form.alternative, name, variant, site)
            } else {
                self.operation(form, name, variant, site)
            };
            parsers.push(parser);
            variants.push(variant);
        }
        (choice(&parsers), variants)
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
        let (function, node) = self.signature(site.rule);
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

        let operand = quote!(rt::operand(#function));
        let [before, after] = [&left, &right].map(|side| side.iter().map(|_| &operand));
        let left = left.iter();
        let right = right.iter();
        let fields = &record.names;
        let build = quote!(|(#(#left,)* #pattern, #(#right,)*), span| ast::#name::#variant { #(#fields,)* span });
        (
            quote!(rt::node((#(#before,)* #parser, #(#after,)*), #build)),
            record.variant(&variant, &self.written(form.alternative)),
        )
    }
}
