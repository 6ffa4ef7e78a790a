//! Parsers for characters, and for the insides of lexical rules.

use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;

use super::emit::{Emitter, Piece, Site, counts, function, tuple};
use crate::grammar::model::{CharSet, ExprId, Kind};

/// A part that lies deeper gets a function of its own.
const DEEPEST_INLINE: usize = 5;

impl<'m> Emitter<'m> {
    /// A parser for the inside of a text. The engine never guides these, so sets of characters are merged.
    pub(super) fn recognizer(&mut self, expr: ExprId, site: Site<'_>, depth: usize) -> Piece {
        let (model, unit) = (self.model, quote!(()));
        let is_spelled = !matches!(model.kind(expr), Kind::Literal(_) | Kind::Rule(_));
        let (parser, output) = match *model.kind(expr) {
            _ if let Some(set) = model.facts.set[expr].as_ref().filter(|_| is_spelled) => return class(set),
            Kind::Literal(_) | Kind::Rule(_) | Kind::Class(_) | Kind::Unknown => return self.unspanned(expr),
            _ if depth > DEEPEST_INLINE => {
                let (name, parser) =
                    (self.function_names.add(&format!("{}_part", site.owner)), self.recognizer(expr, site, 0).parser);
                self.functions.push(function(
                    &super::code(model.text_of(expr)),
                    quote!(),
                    &name,
                    &unit,
                    &quote!(#parser.map(drop)),
                ));
                (quote!(#name), unit)
            }
            Kind::Sequence(ref parts) if parts.is_empty() => return self.unspanned(expr),
            Kind::Sequence(ref parts) => {
                (tuple(parts.iter().map(|&part| self.recognizer(part, site, depth + 1).parser).collect()), quote!(_))
            }
            Kind::Choice(ref parts) => {
                let pieces: Vec<_> = parts.iter().map(|&part| self.recognizer(part, site, depth + 1)).collect();
                (self.guessing(expr, choice(pieces)), unit)
            }
            Kind::Repeat { item, min, max: None } if let Some(set) = &model.facts.set[item] => {
                let (min, test) = (Token::u32_unsuffixed(min), test(set));
                (self.guessing(expr, quote!(rt::run(#min, #test))), unit)
            }
            Kind::Repeat { item, min, max } => {
                let mut parser = self.recognizer(item, site, depth + 1);
                if let Some(test) = self.plain_characters(item).filter(|_| min == 0 && max.is_none()).map(test) {
                    parser.parser = choice(vec![
                        Piece { parser: quote!(rt::run(1, #test)), output: unit.clone() },
                        Piece { parser: parser.parser, ..parser },
                    ]);
                    parser.output = unit.clone();
                }
                let (parser, counts) = (parser.parser, counts(min, max));
                (
                    self.guessing(
                        expr,
                        if (min, max) == (0, Some(1)) {
                            quote!(rt::optional(#parser))
                        } else {
                            quote!(rt::skip(#counts, #parser))
                        },
                    ),
                    quote!(_),
                )
            }
            Kind::Difference([base, excluded]) => {
                let (Piece { parser, output }, excluded) =
                    (self.recognizer(base, site, depth + 1), model.text_of(excluded));
                (quote!(rt::except(#parser, #excluded)), output)
            }
        };
        Piece { parser, output }
    }

    /// The widest set among the alternatives of a settled choice, such as the characters that need no escape.
    fn plain_characters(&self, mut expr: ExprId) -> Option<&'m CharSet> {
        if let Kind::Rule(rule) = *self.model.kind(expr) {
            expr = self.model.body(rule);
        }
        let Kind::Choice(alternatives) = self.model.kind(expr) else { return None };
        let sets = alternatives.iter().filter_map(|&part| self.model.facts.set[part].as_ref());
        sets.max_by_key(|set| set.len()).filter(|set| set.len() > 1 && !self.plan.is_guess[expr])
    }
}

/// A choice that gives nothing.
fn choice(pieces: Vec<Piece>) -> TokenStream {
    let parsers = pieces
        .into_iter()
        .map(|Piece { parser, output }| if output.to_string() == "()" { parser } else { quote!(#parser.map(drop)) });
    quote!(rt::choice((#(#parsers),*)))
}

pub(super) fn class(set: &CharSet) -> Piece {
    let test = test(set);
    Piece { parser: quote!(rt::class(#test)), output: quote!(rt::Text<'a>) }
}

fn test(set: &CharSet) -> TokenStream {
    let others = CharSet::any().without(set);
    if set.is_empty() || others.is_empty() {
        let verdict = others.is_empty();
        return quote!(|_| #verdict);
    }
    let (not, set) = if others.bounds().len() < set.bounds().len() { (quote!(!), &others) } else { (quote!(), set) };
    let written = |point: u32| {
        let c = char::from_u32(point).unwrap_or_default();
        if c.is_ascii() { quote!(#c) } else { format!("'\\u{{{point:X}}}'").parse().unwrap_or_default() }
    };
    let patterns = set.ranges().map(|range| match (written(*range.start()), written(*range.end())) {
        (first, _) if range.start() == range.end() => first,
        (first, last) => quote!(#first..=#last),
    });
    quote!(|c| #not matches!(c, #(#patterns)|*))
}
