//! Types and functions for each rule. The combinators mirror the rewritten grammar exactly, except within a text.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::quote;

use super::names::{Scope, leading_words, plural, spelled};
use super::plan::Plan;
use super::text::class;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};

/// nom's tuples hold 21 parsers.
const LONGEST_TUPLE: usize = 16;

/// A parser, and the type of its output.
pub(super) struct Piece {
    pub parser: TokenStream,
    pub output: TokenStream,
}

/// Where a part stands: the rule, the name of the enclosing type, and whether a `Vec` holds it.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    rule: RuleId,
    pub owner: &'a str,
    in_list: bool,
}

pub(super) struct Emitter<'m> {
    pub plan: &'m Plan<'m>,
    pub model: &'m Model,
    type_names: Scope,
    pub function_names: Scope,
    /// By rule.
    names: Vec<(Ident, Ident)>,
    pub types: Vec<TokenStream>,
    pub functions: Vec<TokenStream>,
}

impl<'m> Emitter<'m> {
    pub fn new(plan: &'m Plan<'m>) -> Self {
        let (mut type_names, mut function_names) =
            (Scope::camel(&["Box", "Option", "Vec"]), Scope::snake(&["input", "drop"]));
        let name = |(id, rule): (RuleId, &crate::grammar::model::Rule)| {
            let hint = if plan.is_run[id] { &rule.name } else { "unused" };
            (type_names.add(if plan.is_text[id] { "unused" } else { hint }), function_names.add(hint))
        };
        let names = plan.model.rules.iter().enumerate().map(name).collect();
        Self { plan, model: plan.model, type_names, function_names, names, types: Vec::new(), functions: Vec::new() }
    }

    /// The function of a rule, and its output.
    pub fn signature(&self, rule: RuleId) -> (Ident, TokenStream) {
        let ((name, function), body) = (&self.names[rule], self.model.body(rule));
        let output = match rule {
            _ if self.plan.is_text[rule] => quote!(rt::Text<'a>),
            _ if self.is_only_a_span(rule) => quote!(rt::Span),
            _ => self.node_type(name, body),
        };
        (function.clone(), output)
    }

    fn is_only_a_span(&self, rule: RuleId) -> bool {
        self.plan.is_fixed[self.model.body(rule)] && rule != self.model.start
    }

    fn node_type(&self, name: &Ident, expr: ExprId) -> TokenStream {
        let lifetime = self.plan.borrows[expr].then(|| quote!(<'a>));
        quote!(ast::#name #lifetime)
    }

    pub fn rule(&mut self, rule: RuleId, doc: &[String]) {
        let (model, body) = (self.model, self.model.body(rule));
        let (name, places) = (self.names[rule].0.clone(), (self.types.len(), self.functions.len()));
        let site = Site { rule, owner: &model.rules[rule].name, in_list: false };
        let is_token = self.plan.is_text[rule] && model.reads_tokens(model.start);
        let parser = if is_token {
            let name = site.owner;
            if model.facts.nullable[body] { quote!(rt::token_or_empty(#name)) } else { quote!(rt::token(#name)) }
        } else if self.plan.is_text[rule] {
            let inner = self.recognizer(body, site, 0).parser;
            let inner = self.with_recursion(rule, inner);
            quote!(rt::text(#inner))
        } else if self.is_only_a_span(rule) {
            let parser = self.span_of(body);
            self.with_recursion(rule, parser)
        } else {
            let (parser, definition) = self.node(body, &name, site, doc);
            self.types.insert(places.0, definition);
            self.with_recursion(rule, parser)
        };
        let (function, output) = self.signature(rule);
        self.functions.insert(places.1, self::function(doc, quote!(pub), &function, &output, &parser));
    }

    /// The text of a part, with the right side of each difference in place of the rule that was made of it.
    fn written(&self, expr: ExprId) -> String {
        let model = self.model;
        model.within(expr).take(100).fold(model.text_of(expr).to_owned(), |text, part| match *model.kind(part) {
            Kind::Difference([_, excluded]) if let Kind::Rule(rule) = *model.kind(excluded) => {
                let body = format!("- ({})", model.text_of(model.body(rule)));
                text.replacen(&format!("- {}", model.text_of(excluded)), &body, 1)
            }
            _ => text,
        })
    }

    fn with_recursion(&self, rule: RuleId, parser: TokenStream) -> TokenStream {
        match rule {
            _ if self.plan.is_left_recursive[rule] => quote!(rt::left_recursive(#parser)),
            _ if self.plan.is_deep[rule] => quote!(rt::nested(#parser)),
            _ => parser,
        }
    }

    pub fn guessing(&self, expr: ExprId, parser: TokenStream) -> TokenStream {
        if self.plan.is_guess[expr] { quote!(rt::guess(#parser)) } else { parser }
    }

    /// The parser of an enum or a struct, and its definition.
    fn node(&mut self, expr: ExprId, name: &Ident, site: Site<'_>, doc: &[String]) -> (TokenStream, TokenStream) {
        let lifetime = self.plan.borrows[expr].then(|| quote!(<'a>));
        let head = quote!(#(#[doc = #doc])* #[derive(Clone, Debug, PartialEq, Eq)]);
        if matches!(self.model.kind(expr), Kind::Choice(_)) {
            let (mut scope, mut variants, mut spans) = (Scope::camel(&[]), Vec::new(), Vec::new());
            let parser = self.variants(expr, name, site, (&mut scope, &mut variants, &mut spans));
            let elided = lifetime.as_ref().map(|_| quote!(<'_>));
            let method = quote!(impl #name #elided {
                /// The bytes that it was read from.
                pub fn span(&self) -> rt::Span { match self { #(#spans,)* } }
            });
            return (parser, quote!(#head pub enum #name #lifetime { #(#variants,)* } #method));
        }
        let parts =
            if let Kind::Sequence(parts) = self.model.kind(expr) { &parts[..] } else { std::slice::from_ref(&expr) };
        let (mut scope, mut fields, mut names) = (Scope::snake(&["span"]), Vec::new(), Vec::new());
        let (parser, pattern) = self.sequence(parts, site, |hint, output, written| {
            let (field, doc) = (scope.add(hint), super::code(written));
            fields.push(quote!(#(#[doc = #doc])* pub #field: #output));
            names.push(field.clone());
            field
        });
        let definition = quote!(#head pub struct #name #lifetime {
            #(#fields,)*
            /// The bytes that it was read from.
            pub span: rt::Span,
        });
        (quote!(rt::node(#parser, |#pattern, span| ast::#name { #(#names,)* span })), definition)
    }

    /// A choice within a choice adds its variants to the same enum.
    fn variants(
        &mut self,
        choice: ExprId,
        name: &Ident,
        site: Site<'_>,
        found: (&mut Scope, &mut Vec<TokenStream>, &mut Vec<TokenStream>),
    ) -> TokenStream {
        let (model, (scope, variants, spans), mut parsers) = (self.model, found, Vec::new());
        for &alternative in model.kind(choice).parts() {
            if matches!(model.kind(alternative), Kind::Choice(_)) {
                parsers.push(self.variants(alternative, name, site, (scope, variants, spans)));
                continue;
            }
            // As many words as it takes to tell it from the others.
            let hints = [1, 2, 3].map(|count| (count, leading_words(model, alternative, count)));
            let is_distinct = |(count, hint): &&(usize, String)| {
                let mut others = model.kind(choice).parts().iter().filter(|&&other| other != alternative);
                scope.is_free(hint) && others.all(|&other| leading_words(model, other, *count) != *hint)
            };
            let is_whole = |(count, hint): &&(usize, String)| leading_words(model, alternative, count + 1) == *hint;
            let variant =
                scope.add(&hints.iter().find(|hint| is_distinct(hint) || is_whole(hint)).unwrap_or(&hints[0]).1);
            let (piece, span) = match *model.kind(alternative) {
                _ if self.plan.is_fixed[alternative] => {
                    (self.part(alternative, "", site), quote!(Self::#variant(span) => *span))
                }
                Kind::Rule(rule)
                    if !self.plan.is_text[rule] && matches!(model.kind(model.body(rule)), Kind::Choice(_)) =>
                {
                    (self.part(alternative, "", site), quote!(Self::#variant(node) => node.span()))
                }
                Kind::Rule(_) | Kind::Class(_) => {
                    (self.part(alternative, "", site), quote!(Self::#variant(node) => node.span))
                }
                _ => (self.hoisted(alternative, &variant.to_string(), site), quote!(Self::#variant(node) => node.span)),
            };
            let (Piece { parser, output }, doc) = (piece, super::code(&self.written(alternative)));
            variants.push(quote!(#(#[doc = #doc])* #variant(#output)));
            spans.push(span);
            parsers.push(quote!(#parser.map(ast::#name::#variant)));
        }
        self.guessing(choice, quote!(rt::choice((#(#parsers),*))))
    }

    /// The parts in a row, and a pattern for what they give. `keep` names each part that is not fixed.
    fn sequence(
        &mut self,
        mut parts: &[ExprId],
        site: Site<'_>,
        mut keep: impl FnMut(&str, &TokenStream, &str) -> Ident,
    ) -> (TokenStream, TokenStream) {
        let (mut parsers, mut patterns) = (Vec::new(), Vec::new());
        while let [first, rest @ ..] = parts {
            let (hint, piece, last) = if let Some(separator) = self.plan.separator(parts) {
                let Piece { parser, output } = self.part(*first, "", Site { in_list: true, ..site });
                let separator = tuple(separator.iter().map(|&part| self.part(part, "", site).parser).collect());
                let parser = self.guessing(rest[0], quote!(rt::separated(#parser, #separator)));
                (plural(&self.hint(*first)), Piece { parser, output: quote!(Vec<#output>) }, 1)
            } else {
                let hint = self.hint(*first);
                let piece =
                    if self.plan.is_fixed[*first] { self.unspanned(*first) } else { self.part(*first, &hint, site) };
                (hint, piece, 0)
            };
            let written = parts[..=last].iter().map(|&part| self.written(part)).collect::<Vec<_>>().join(" ");
            let field = (!self.plan.is_fixed[*first]).then(|| keep(&hint, &piece.output, &written));
            patterns.push(field.map_or(quote!(_), |field| quote!(#field)));
            parsers.push(piece.parser);
            parts = &rest[last..];
        }
        if parsers.is_empty() { (quote!(rt::empty), quote!(_)) } else { (tuple(parsers), tuple(patterns)) }
    }

    /// The one part of a sequence that is not fixed. A list counts as one.
    fn only_content(&self, parts: &[ExprId]) -> Option<(ExprId, bool)> {
        let mut content = (0..parts.len()).filter(|&at| !self.plan.is_fixed[parts[at]]);
        let first = content.next()?;
        let is_list = self.plan.separator(&parts[first..]).is_some();
        (content.count() == usize::from(is_list)).then_some((parts[first], is_list))
    }

    /// What to call the field for a part.
    fn hint(&self, expr: ExprId) -> String {
        let model = self.model;
        match *model.kind(expr) {
            Kind::Rule(rule) => model.rules[rule].name.clone(),
            Kind::Literal(ref literal) => spelled(&literal.text),
            Kind::Class(_) => "character".to_owned(),
            Kind::Repeat { item, max: Some(1), .. } | Kind::Difference([item, _]) => self.hint(item),
            Kind::Repeat { item, .. } => plural(&self.hint(item)),
            Kind::Sequence(ref parts) => match self.only_content(parts) {
                Some((only, true)) => plural(&self.hint(only)),
                Some((only, false)) => self.hint(only),
                None if self.plan.is_fixed[expr] => leading_words(model, expr, 2),
                None => "part".to_owned(),
            },
            Kind::Choice(ref parts) if parts.iter().all(|&part| self.plan.is_fixed[part]) => {
                let is_word = |part: ExprId| matches!(model.kind(part), Kind::Literal(literal) if literal.text.contains(char::is_alphabetic));
                if model.within(expr).any(is_word) { "keyword" } else { "operator" }.to_owned()
            }
            Kind::Choice(_) | Kind::Unknown => "item".to_owned(),
        }
    }

    fn part(&mut self, expr: ExprId, hint: &str, site: Site<'_>) -> Piece {
        let model = self.model;
        let (parser, output) = match *model.kind(expr) {
            _ if self.plan.is_fixed[expr] => (self.span_of(expr), quote!(rt::Span)),
            Kind::Class(ref set) => return class(set),
            Kind::Rule(rule) => match self.signature(rule) {
                (function, output) if !site.in_list && self.plan.is_boxed(site.rule, rule) => {
                    (quote!(#function.map(Box::new)), quote!(Box<#output>))
                }
                (function, output) => (quote!(#function), output),
            },
            Kind::Sequence(ref parts) if self.only_content(parts).is_some() => {
                let (mut output, name) = (TokenStream::new(), quote::format_ident!("content"));
                let (parser, pattern) =
                    self.sequence(parts, site, |_, kept, _| (output = kept.clone(), name.clone()).1);
                (if pattern.to_string() == "content" { parser } else { quote!(#parser.map(|#pattern| #name)) }, output)
            }
            Kind::Repeat { item, min: 0, max: Some(1) } => {
                let Piece { parser, output } = self.part(item, hint, site);
                let parser = self.guessing(expr, quote!(rt::optional(#parser)));
                // A list that is there is never empty, so it needs no `Option`.
                if matches!(model.kind(item), Kind::Sequence(parts) if parts.len() == 2 && self.plan.separator(parts).is_some())
                {
                    (quote!(#parser.map(Option::unwrap_or_default)), output)
                } else {
                    (parser, quote!(Option<#output>))
                }
            }
            Kind::Repeat { item, min, max } => {
                let (Piece { parser, output }, counts) =
                    (self.part(item, &self.hint(item), Site { in_list: true, ..site }), counts(min, max));
                (self.guessing(expr, quote!(rt::repeat(#counts, #parser))), quote!(Vec<#output>))
            }
            Kind::Difference([base, excluded]) => {
                let (Piece { parser, output }, excluded) = (self.part(base, hint, site), model.text_of(excluded));
                (quote!(rt::except(#parser, #excluded)), output)
            }
            _ => return self.hoisted(expr, hint, site),
        };
        Piece { parser, output }
    }

    /// A group as a type and a function of its own.
    fn hoisted(&mut self, expr: ExprId, hint: &str, site: Site<'_>) -> Piece {
        let owner =
            format!("{}_{hint}", if site.owner.len() > 40 { &self.model.rules[site.rule].name } else { site.owner });
        let (name, function) = (self.type_names.add(&owner), self.function_names.add(&owner));
        let (doc, places) = (super::code(&self.written(expr)), (self.types.len(), self.functions.len()));
        let ((parser, definition), output) =
            (self.node(expr, &name, Site { owner: &owner, ..site }, &doc), self.node_type(&name, expr));
        self.types.insert(places.0, definition);
        self.functions.insert(places.1, self::function(&doc, quote!(), &function, &output, &parser));
        Piece { parser: quote!(#function), output }
    }

    /// A parser that gives the span of something fixed.
    fn span_of(&self, expr: ExprId) -> TokenStream {
        let Piece { parser, output } = self.unspanned(expr);
        if output.to_string() == quote!(rt::Span).to_string() { parser } else { quote!(rt::span(#parser)) }
    }

    /// A parser for something fixed, whose output does not matter.
    pub fn unspanned(&self, expr: ExprId) -> Piece {
        let (model, span) = (self.model, quote!(rt::Span));
        let (parser, output) = match *model.kind(expr) {
            Kind::Literal(_) if let Some(token) = model.exprs[expr].token => {
                let written = model.text_of(model.tokens[token]);
                (quote!(rt::keyword(#written)), span)
            }
            Kind::Literal(ref literal) => match &literal.text {
                text if literal.folds => (quote!(rt::literal_no_case(#text)), span),
                text => (quote!(rt::literal(#text)), span),
            },
            Kind::Rule(rule) => {
                let (function, output) = self.signature(rule);
                (quote!(#function), output)
            }
            Kind::Sequence(ref parts) if !parts.is_empty() => {
                (tuple(parts.iter().map(|&part| self.unspanned(part).parser).collect()), quote!(_))
            }
            Kind::Repeat { item, min, max } => {
                let (parser, counts) = (self.unspanned(item).parser, counts(min, max));
                (self.guessing(expr, quote!(rt::skip(#counts, #parser))), quote!(()))
            }
            Kind::Sequence(_) => (quote!(rt::empty), span),
            _ => (quote!(rt::never), span),
        };
        Piece { parser, output }
    }
}

pub(super) fn function(
    doc: &[String],
    visibility: TokenStream,
    name: &Ident,
    output: &TokenStream,
    parser: &TokenStream,
) -> TokenStream {
    // A chain of calls that spans lines is hard to read.
    let is_short = parser.to_string().len() < 70;
    let body =
        if is_short { quote!(#parser.parse(input)) } else { quote!(let mut parser = #parser; parser.parse(input)) };
    quote!(#(#[doc = #doc])* #visibility fn #name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, #output> { #body })
}

pub(super) fn tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    match parts.len() {
        1 => parts.remove(0),
        ..=LONGEST_TUPLE => quote!((#(#parts),*)),
        _ => tuple(parts.chunks(LONGEST_TUPLE).map(|chunk| tuple(chunk.to_vec())).collect()),
    }
}

pub(super) fn counts(min: u32, max: Option<u32>) -> TokenStream {
    let (min, max) = (Token::u32_unsuffixed(min), max.map(Token::u32_unsuffixed));
    max.map_or(quote!(#min, None), |max| quote!(#min, Some(#max)))
}
