//! Parsers for characters, for the insides of lexical rules, and for look-ahead.

use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;

use super::{Emitter, Site};
use crate::codegen::comments::code;
use crate::codegen::pieces::{self, Piece, alt, counts, function, test, tuple};
use crate::grammar::model::{CharSet, ExprId, Kind};

/// A part that lies deeper gets a function of its own.
const DEEPEST_INLINE: usize = 5;

impl<'m> Emitter<'m> {
    /// A parser for the inside of a text rule. It never replays the engine's decisions, so it is free to
    /// merge choices of characters into one set.
    pub(super) fn recognizer(&mut self, expr: ExprId, site: Site<'_>, depth: usize) -> Piece {
        let (model, unit) = (self.model, quote!(()));
        let has_tokens = model.reads_tokens(model.exprs[expr].rule);
        let is_spelled = !matches!(model.kind(expr), Kind::Literal(_) | Kind::Rule(_));
        let set_of = |expr: ExprId| model.facts.set[expr].as_ref().filter(|_| !has_tokens);
        let is_settled = !self.plan.is_guess[expr];
        let (parser, output) = match *model.kind(expr) {
            _ if let Some(test) = set_of(expr).filter(|_| is_spelled).map(test) => {
                (quote!(nom::satisfy(#test)), quote!(char))
            }
            Kind::Literal(ref literal) if !has_tokens && !literal.folds => {
                let text = &literal.text;
                (quote!(nom::tag(#text)), quote!(_))
            }
            Kind::Literal(_)
            | Kind::Rule(_)
            | Kind::Class(_)
            | Kind::Unknown
            | Kind::Lookahead { .. } => return self.unspanned(expr, site),
            _ if depth > DEEPEST_INLINE => {
                let (name, parser) = (
                    self.function_names.add(&format!("{}_part", site.owner)),
                    self.recognizer(expr, site, 0).parser,
                );
                self.functions.push(function(
                    &code(model.text_of(expr)),
                    quote!(),
                    &name,
                    &unit,
                    &quote!(#parser.map(drop)),
                ));
                (quote!(#name), unit)
            }
            Kind::Sequence(ref parts) if parts.is_empty() => return self.unspanned(expr, site),
            Kind::Sequence(ref parts) => (
                tuple(
                    parts
                        .iter()
                        .map(|&part| self.recognizer(part, site, depth + 1).parser)
                        .collect(),
                ),
                quote!(_),
            ),
            Kind::Choice(ref parts) => {
                let pieces: Vec<_> = parts
                    .iter()
                    .map(|&part| self.recognizer(part, site, depth + 1))
                    .collect();
                (self.guessing(expr, choice(pieces, is_settled)), unit)
            }
            Kind::Repeat {
                item,
                min,
                max: None,
            } if let Some(set) = set_of(item) => {
                let (min, test) = (Token::u32_unsuffixed(min), test(set));
                (self.guessing(expr, quote!(rt::run(#min, #test))), unit)
            }
            Kind::Repeat { item, min, max } => {
                let mut parser = self.recognizer(item, site, depth + 1);
                if let Some(test) = self
                    .plain_characters(item)
                    .filter(|_| min == 0 && max.is_none() && !has_tokens)
                    .map(test)
                {
                    parser.parser = choice(
                        vec![
                            Piece {
                                parser: quote!(rt::run(1, #test)),
                                output: unit.clone(),
                            },
                            Piece {
                                parser: parser.parser,
                                ..parser
                            },
                        ],
                        true,
                    );
                    parser.output = unit.clone();
                }
                let (parser, counts) = (parser.parser, counts(min, max));
                (
                    self.guessing(
                        expr,
                        if (min, max) == (0, Some(1)) && is_settled {
                            quote!(nom::opt(#parser))
                        } else if (min, max) == (0, Some(1)) {
                            quote!(rt::optional(#parser))
                        } else {
                            quote!(rt::skip(#counts, #parser))
                        },
                    ),
                    quote!(_),
                )
            }
            Kind::Difference([base, excluded]) => {
                let (Piece { parser, output }, excluded) = (
                    self.recognizer(base, site, depth + 1),
                    model.text_of(excluded),
                );
                (quote!(rt::except(#parser, #excluded)), output)
            }
        };
        Piece { parser, output }
    }

    /// `&item` or `!item`
    pub(super) fn look_ahead(
        &mut self,
        item: ExprId,
        negated: bool,
        site: Site<'_>,
    ) -> TokenStream {
        let model = self.model;
        // With `@contextual`, the generated parser has tokens that were lexed in context. The engine's
        // lookahead lexes all but its first token without context, so the two could disagree.
        if model.is_contextual && model.reads_tokens(site.rule) && !self.is_one_token(item, 0) {
            return quote!(rt::by_engine(rt::empty).map(drop));
        }
        let parser = self.recognizer(item, site, 1).parser;
        if negated {
            quote!(rt::not_ahead(#parser))
        } else {
            quote!(rt::ahead(#parser))
        }
    }

    fn is_one_token(&self, expr: ExprId, depth: usize) -> bool {
        let is_one = |part: ExprId| depth < DEEPEST_INLINE && self.is_one_token(part, depth + 1);
        match *self.model.kind(expr) {
            _ if self.model.exprs[expr].token.is_some() => true,
            Kind::Rule(rule) => is_one(self.model.body(rule)),
            Kind::Choice(ref parts) => parts.iter().all(|&part| is_one(part)),
            _ => false,
        }
    }

    /// The largest character set among the alternatives of an LL(1) choice, such as the characters of a
    /// string that need no escape.
    fn plain_characters(&self, mut expr: ExprId) -> Option<&'m CharSet> {
        if let Kind::Rule(rule) = *self.model.kind(expr) {
            expr = self.model.body(rule);
        }
        let Kind::Choice(alternatives) = self.model.kind(expr) else {
            return None;
        };
        let sets = alternatives
            .iter()
            .filter_map(|&part| self.model.facts.set[part].as_ref());
        sets.max_by_key(|set| set.len())
            .filter(|set| set.len() > 1 && !self.plan.is_guess[expr])
    }
}

/// A choice without output. Unless the next symbol decides it, it must use `rt::choice`, which tracks guesses.
fn choice(pieces: Vec<Piece>, is_settled: bool) -> TokenStream {
    let parsers = pieces.into_iter().map(|Piece { parser, output }| {
        if output.to_string() == "()" {
            parser
        } else {
            quote!(#parser.map(drop))
        }
    });
    if is_settled {
        alt(parsers.collect())
    } else {
        pieces::choice(&Vec::from_iter(parsers))
    }
}
