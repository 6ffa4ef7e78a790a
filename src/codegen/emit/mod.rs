//! Emits the types and functions for each rule. The combinators must mirror the typed model exactly, down to its
//! leaves, since they take the engine's decisions in that order.

mod operators;

mod types;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::comments::code;
use super::names::{Scope, leading_words, plural, spelled};
use super::pieces::{Piece, counts, function, tuple};
use super::plan::Plan;
use super::values::TokenValue;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};

/// How many bytes of a fixed part the generated code quotes.
const LONGEST_FIXED: usize = 60;

/// The context in which a part of a rule is emitted.
#[derive(Clone, Copy)]
struct Site<'a> {
    rule: RuleId,
    /// The name of the type around it, and of the variant that has it as a field, if one does.
    owner: &'a str,
    variant: &'a str,
    /// The group that the enclosing type was generated for, if that type is not a rule's own.
    group: Option<ExprId>,
    in_list: bool,
}

/// One part of a sequence, or the two that make a list.
struct Item {
    part: ExprId,
    piece: Piece,
    hint: String,
    written: String,
}

pub(super) struct Emitter<'m> {
    plan: &'m Plan<'m>,
    model: &'m Model,
    type_names: Scope,
    function_names: Scope,
    /// Indexed by rule: the names of its type and of its function.
    names: Vec<(Ident, Ident)>,
    derives: Vec<TokenStream>,
    /// Maps each type that stands for a rule to that rule's name.
    pub rules_of_types: FxHashMap<Ident, String>,
    pub types: Vec<TokenStream>,
    pub functions: Vec<TokenStream>,
}

impl<'m> Emitter<'m> {
    pub fn new(plan: &'m Plan<'m>, derives: Vec<TokenStream>) -> Self {
        let (mut type_names, mut function_names) = (
            Scope::camel(&["Box", "Option", "Vec"]),
            Scope::snake(&["input", "drop"]),
        );
        let name = |(id, rule): (RuleId, &crate::grammar::model::Rule)| {
            let hint = if plan.is_run[id] {
                &rule.name
            } else {
                "unused"
            };
            (
                type_names.add(if plan.typed.is_text[id] {
                    "unused"
                } else {
                    hint
                }),
                function_names.add(hint),
            )
        };
        let names = plan.model.rules.iter().enumerate().map(name).collect();
        Self {
            plan,
            model: &plan.model,
            type_names,
            function_names,
            names,
            derives,
            rules_of_types: FxHashMap::default(),
            types: Vec::new(),
            functions: Vec::new(),
        }
    }

    /// The function of a rule, and its output.
    pub fn signature(&self, rule: RuleId) -> (Ident, TokenStream) {
        let ((name, function), body) = (&self.names[rule], self.model.body(rule));
        let output = match rule {
            _ if self.plan.typed.is_text[rule] => self.text(Some(rule)).output,
            _ if self.is_only_a_span(rule) => quote!(rt::Span),
            _ => self.node_type(name, body),
        };
        (function.clone(), output)
    }

    /// A leaf of the tree, which may be the match of a rule.
    fn text(&self, rule: Option<RuleId>) -> Piece {
        let (parser, output) = match self
            .plan
            .values
            .iter()
            .find(|value| Some(value.rule) == rule)
        {
            Some(TokenValue {
                alias, converter, ..
            }) => (
                quote!(rt::value(super::#converter)),
                quote!(rt::Value<super::#alias>),
            ),
            None if self.plan.is_owned => (quote!(rt::owned_text), quote!(rt::OwnedText)),
            None => (quote!(rt::text), quote!(rt::Text<'a>)),
        };
        Piece { parser, output }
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
        let (name, places) = (
            self.names[rule].0.clone(),
            (self.types.len(), self.functions.len()),
        );
        let site = Site {
            rule,
            owner: &model.rules[rule].name,
            variant: "",
            group: None,
            in_list: false,
        };
        let parser = if self.plan.typed.is_text[rule] {
            self.text(Some(rule)).parser
        } else if self.is_only_a_span(rule) {
            self.fixed(body).parser
        } else {
            let (parser, definition) = self.node(body, &name, site, doc);
            self.types.insert(places.0, definition);
            self.rules_of_types.insert(name, site.owner.to_owned());
            if self.plan.is_deep[rule] {
                quote!(rt::nested(#parser))
            } else {
                parser
            }
        };
        let (function, output) = self.signature(rule);
        self.functions.insert(
            places.1,
            self::function(doc, quote!(pub), &function, &output, &parser),
        );
    }

    /// The source text of a part, for its doc comment. That of a part of a loop is put together.
    fn written(&self, expr: ExprId) -> String {
        let model = self.model;
        let joined = |parts: &[ExprId], between| {
            let written: Vec<_> = parts.iter().map(|&part| self.written(part)).collect();
            format!("({})", written.join(between))
        };
        match (&model.exprs[expr].field, model.kind(expr)) {
            (Some(label), kind) if kind.parts().is_empty() => {
                format!("{}:{}", label.node, model.text_of(expr))
            }
            (Some(label), _) => format!("{}:({})", label.node, model.text_of(expr)),
            _ if !model.exprs[expr].span.is_empty() => model.text_of(expr).to_owned(),
            (_, Kind::Choice(parts)) => joined(parts, " | "),
            (_, &Kind::Repeat { item, max, .. }) => {
                self.written(item) + if max.is_some() { "?" } else { "*" }
            }
            (_, other) => joined(other.parts(), " "),
        }
    }

    /// The parts in a row.
    fn sequence(&mut self, mut parts: &[ExprId], site: Site<'_>) -> Vec<Item> {
        let mut items = Vec::new();
        while let &[part, ..] = parts {
            let (hint, piece, count) = match self.plan.separator(parts) {
                Some(separator) => (self.list_hint(part), self.list(parts, separator, site), 2),
                None if self.plan.is_fixed[part] => (String::new(), self.fixed(part), 1),
                None => (self.hint(part), self.part(part, &self.hint(part), site), 1),
            };
            let written: Vec<_> = parts[..count]
                .iter()
                .map(|&part| self.written(part))
                .collect();
            items.push(Item {
                part,
                piece,
                hint,
                written: written.join(" "),
            });
            parts = &parts[count..];
        }
        items
    }

    /// The `Item (separator Item)*` that `parts` start with.
    fn list(&mut self, parts: &[ExprId], separator: &[ExprId], site: Site<'_>) -> Piece {
        let Piece { parser, output } = self.part(
            parts[0],
            "",
            Site {
                in_list: true,
                ..site
            },
        );
        let separator = tuple(
            separator
                .iter()
                .map(|&part| self.fixed(part).parser)
                .collect(),
        );
        Piece {
            parser: quote!(rt::separated(#parser, #separator)),
            output: quote!(Vec<#output>),
        }
    }

    /// The parser for a sequence with [only one part](Self::only_content) that is not fixed. It returns that
    /// part's output.
    fn content(&mut self, parts: &[ExprId], site: Site<'_>) -> Piece {
        let mut before = self.sequence(parts, site);
        let place = before
            .iter()
            .take_while(|item| self.plan.is_fixed[item.part])
            .count();
        let (Piece { parser, output }, after) =
            (before.remove(place).piece, before.split_off(place));
        let [before, after] = [before, after].map(|items| {
            let parsers: Vec<_> = items.into_iter().map(|item| item.piece.parser).collect();
            (!parsers.is_empty()).then(|| tuple(parsers))
        });
        let parser = match (before, after) {
            (None, None) => parser,
            (Some(before), None) => quote!(nom::preceded(#before, #parser)),
            (None, Some(after)) => quote!(nom::terminated(#parser, #after)),
            (Some(before), Some(after)) => quote!(nom::delimited(#before, #parser, #after)),
        };
        Piece { parser, output }
    }

    /// The only part of a sequence that is not fixed, if there is just one, and whether it starts a separated
    /// list. Such a list counts as one part.
    fn only_content(&self, parts: &[ExprId]) -> Option<(ExprId, bool)> {
        let mut content = (0..parts.len()).filter(|&at| !self.plan.is_fixed[parts[at]]);
        let first = content.next()?;
        let is_list = self.plan.separator(&parts[first..]).is_some();
        (content.count() == usize::from(is_list)).then_some((parts[first], is_list))
    }

    /// The label of a part, or of all that it holds.
    fn label(&self, expr: ExprId) -> Option<&'m str> {
        match *self.model.kind(expr) {
            _ if let Some(label) = &self.model.exprs[expr].field => Some(label),
            Kind::Repeat { item, .. } | Kind::Difference([item, _]) => self.label(item),
            Kind::Sequence(ref parts) => self.label(self.only_content(parts)?.0),
            _ => None,
        }
    }

    fn list_hint(&self, item: ExprId) -> String {
        self.label(item)
            .map_or_else(|| plural(&self.hint(item)), str::to_owned)
    }

    /// Whether the expression is a separated list. Such a list has at least one item, so an optional one
    /// needs no `Option`: an empty `Vec` means that it is absent.
    fn is_list(&self, expr: ExprId) -> bool {
        let Kind::Sequence(parts) = self.model.kind(expr) else {
            return false;
        };
        self.plan.separator(parts).is_some()
            && !self.plan.typed.is_leaf[expr]
            && (parts.len() == 2
                || self.label(expr).is_some() && self.only_content(parts).is_some())
    }

    /// What to call the field for a part.
    fn hint(&self, expr: ExprId) -> String {
        let model = self.model;
        match *model.kind(expr) {
            _ if let Some(label) = self.label(expr) => label.to_owned(),
            Kind::Rule(rule) => model.rules[rule].name.clone(),
            Kind::Literal(ref literal) => spelled(&literal.text),
            Kind::Class(_) => "character".to_owned(),
            Kind::Repeat {
                item, max: Some(1), ..
            }
            | Kind::Difference([item, _]) => self.hint(item),
            Kind::Repeat { item, .. } => plural(&self.hint(item)),
            Kind::Sequence(ref parts) => match self.only_content(parts) {
                Some((only, true)) => plural(&self.hint(only)),
                Some((only, false)) => self.hint(only),
                None if self.plan.is_fixed[expr] => leading_words(model, expr, 2),
                None => "part".to_owned(),
            },
            Kind::Choice(ref parts) if parts.iter().all(|&part| self.plan.is_fixed[part]) => {
                let is_word = |part: ExprId| {
                    model
                        .literal_text(part)
                        .is_some_and(|text| text.contains(char::is_alphabetic))
                };
                if model.within(expr).any(is_word) {
                    "keyword"
                } else {
                    "operator"
                }
                .to_owned()
            }
            Kind::Choice(_) | Kind::Unknown | Kind::Lookahead { .. } => "item".to_owned(),
        }
    }

    fn part(&mut self, expr: ExprId, hint: &str, site: Site<'_>) -> Piece {
        let model = self.model;
        let (parser, output) = match *model.kind(expr) {
            _ if self.plan.typed.is_plain[expr] => return self.fixed(expr),
            Kind::Rule(rule) => match self.signature(rule) {
                (function, output) if self.plan.chain_links.contains(&expr) => {
                    (quote!(rt::operand(#function)), quote!(rt::Operand<#output>))
                }
                (function, output) if !site.in_list && self.plan.is_boxed(site.rule, rule) => {
                    (quote!(#function.map(Box::new)), quote!(Box<#output>))
                }
                (function, output) => (quote!(#function), output),
            },
            _ if self.plan.typed.is_leaf[expr] => return self.text(None),
            Kind::Sequence(ref parts) if self.only_content(parts).is_some() => {
                return self.content(parts, site);
            }
            Kind::Repeat {
                item,
                min: 0,
                max: Some(1),
            } => {
                let Piece { parser, output } = self.part(item, hint, site);
                let parser = quote!(rt::optional(#parser));
                if self.is_list(item) {
                    (quote!(#parser.map(Option::unwrap_or_default)), output)
                } else {
                    (parser, quote!(Option<#output>))
                }
            }
            Kind::Repeat { item, min, max } => {
                let (Piece { parser, output }, counts) = (
                    self.part(
                        item,
                        self.label(expr).unwrap_or(&self.hint(item)),
                        Site {
                            in_list: true,
                            ..site
                        },
                    ),
                    counts(min, max),
                );
                (quote!(rt::repeat(#counts, #parser)), quote!(Vec<#output>))
            }
            Kind::Difference([base, _]) => return self.part(base, hint, site),
            _ => return self.hoisted(expr, hint, site),
        };
        Piece { parser, output }
    }

    /// Emits a group as a type and a function of its own, and returns a call of that function.
    fn hoisted(&mut self, expr: ExprId, hint: &str, site: Site<'_>) -> Piece {
        let stem = if site.owner.len() > 40 {
            &self.model.rules[site.rule].name
        } else {
            site.owner
        };
        let mut owner = format!("{stem}_{hint}");
        if !site.variant.is_empty() && !self.type_names.is_free(&owner) {
            owner = format!("{stem}_{}_{hint}", site.variant);
        }
        let (name, function) = (self.type_names.add(&owner), self.function_names.add(&owner));
        let (doc, places) = (
            code(&self.written(expr)),
            (self.types.len(), self.functions.len()),
        );
        let ((parser, definition), output) = (
            self.node(
                expr,
                &name,
                Site {
                    owner: &owner,
                    variant: "",
                    group: Some(expr),
                    ..site
                },
                &doc,
            ),
            self.node_type(&name, expr),
        );
        self.types.insert(places.0, definition);
        self.functions.insert(
            places.1,
            self::function(&doc, quote!(), &function, &output, &parser),
        );
        Piece {
            parser: quote!(#function),
            output,
        }
    }

    /// The parser of a plain part, which gives its span.
    fn fixed(&self, expr: ExprId) -> Piece {
        let written: String = self
            .written(expr)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        let written = &written[..written.floor_char_boundary(LONGEST_FIXED)];
        Piece {
            parser: quote!(rt::fixed(#written)),
            output: quote!(rt::Span),
        }
    }
}
