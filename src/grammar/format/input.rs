//! A sound text, parsed for formatting.

use crate::grammar::engine::{Choices, Lexeme, Tokens};
use crate::grammar::run::{Goal, Parse, Recovery};
use crate::grammar::structure::TokenTree;
use crate::grammar::tree::Fidelity;
use crate::grammar::{Grammar, Subject};

pub(super) struct Input<'t> {
    pub tree: TokenTree<'t>,
    pub tokens: Tokens,
}

impl<'t> Input<'t> {
    /// If the text does not match, the result is its parse, with the tokens as far as they could be read.
    pub fn parse(grammar: &Grammar, subject: Subject<'t>) -> Result<Self, Box<Parse>> {
        let job = grammar.job(
            grammar.full_view(Choices::None).engine(grammar.start),
            Goal::Events,
            Recovery::None,
        );
        let parse = grammar.run(subject, job);
        let events = parse.events.as_ref().filter(|_| parse.is_sound());
        match events.and_then(|events| {
            grammar
                .tree(job, subject, &parse, events, Fidelity::Lossless)
                .ok()
        }) {
            Some(tree) => Ok(Self {
                tree: TokenTree::new(tree, subject.text),
                tokens: parse.tokens,
            }),
            None => Err(Box::new(parse)),
        }
    }

    /// The tokens that have text, without those of `@indent`.
    pub fn written(&self) -> impl Iterator<Item = usize> {
        (0..self.tree.tokens.len()).filter(|&token| !self.tree.tokens[token].is_layout())
    }
}

pub(super) fn lexemes(tokens: &Tokens) -> impl Iterator<Item = Lexeme> {
    let list = match tokens {
        Tokens::List(list) => Some(list),
        Tokens::Bytes(_) => None,
    };
    list.into_iter().flat_map(|list| list.iter())
}
