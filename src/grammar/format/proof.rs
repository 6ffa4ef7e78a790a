//! The check that formatting has changed nothing but white space.

use super::input::{Input, lexemes};
use crate::Span;
use crate::grammar::engine::{Lexeme, Tokens};
use crate::grammar::{Grammar, Node, NodeKind};

/// The offset in the old text at which the new one starts to differ.
pub(super) struct Difference(pub usize);

/// Parses `text`, and checks that it has the tokens, the comments and the tree of `old`.
pub(super) fn prove<'t>(
    grammar: &Grammar,
    old: &Input<'_>,
    text: &'t str,
) -> Result<Input<'t>, Difference> {
    match Input::parse(grammar, text.into()) {
        Ok(new) => {
            same_tokens(old, &new.tokens, text)?;
            same_comments(old, &new)?;
            same_tree(old, &new)?;
            Ok(new)
        }
        Err(parse) => {
            same_tokens(old, &parse.tokens, text)?;
            // A predicate may look at the white space between the same tokens.
            let offset = grammar
                .recognize(text)
                .err()
                .map_or(0, |error| error.first().span().start);
            let index = lexemes(&parse.tokens)
                .take_while(|lexeme| lexeme.end <= offset)
                .count();
            Err(Difference(
                lexemes(&old.tokens)
                    .nth(index)
                    .map_or(old.tree.text.len(), |lexeme| lexeme.start),
            ))
        }
    }
}

/// The first item of `old` that differs from its counterpart. It is `Some(None)` if `new` only has more.
fn first_difference<A: Copy, B>(
    mut old: impl Iterator<Item = A>,
    mut new: impl Iterator<Item = B>,
    are_same: impl Fn(A, B) -> bool,
) -> Option<Option<A>> {
    match old.find(|&own| !new.next().is_some_and(|other| are_same(own, other))) {
        None => new.next().map(|_| None),
        found => Some(found),
    }
}

fn conclude(old: &Input<'_>, difference: Option<Option<usize>>) -> Result<(), Difference> {
    difference.map_or(Ok(()), |offset| {
        Err(Difference(offset.unwrap_or(old.tree.text.len())))
    })
}

fn same_tokens(old: &Input<'_>, tokens: &Tokens, text: &str) -> Result<(), Difference> {
    // The newline token of `@indent` has no text at the end of a file.
    let has_layout = old.tree.tree.root().model().indentation.is_some();
    let are_same = |own: Lexeme, other: Lexeme| {
        let texts = [
            &old.tree.text[own.span().range()],
            &text[other.span().range()],
        ];
        texts[0] == texts[1]
            || (has_layout
                && own.symbol == other.symbol
                && texts
                    .iter()
                    .all(|text| text.trim_matches(['\r', '\n']).is_empty()))
    };
    let difference = first_difference(lexemes(&old.tokens), lexemes(tokens), are_same);
    conclude(
        old,
        difference.map(|lexeme| lexeme.map(|lexeme| lexeme.start)),
    )
}

fn same_comments(old: &Input<'_>, new: &Input<'_>) -> Result<(), Difference> {
    let written_before =
        |input: &Input<'_>, comment: Span| input.tree.tokens_in(Span::new(0, comment.start)).end;
    let are_same = |&own: &Span, &other: &Span| {
        let lines = [&old.tree.text[own.range()], &new.tree.text[other.range()]]
            .map(|text| text.lines().map(str::trim_start));
        let [own_lines, other_lines] = lines;
        own_lines.eq(other_lines) && written_before(old, own) == written_before(new, other)
    };
    let difference = first_difference(old.tree.comments.iter(), new.tree.comments.iter(), are_same);
    conclude(
        old,
        difference.map(|comment| comment.map(|comment| comment.start)),
    )
}

fn same_tree(old: &Input<'_>, new: &Input<'_>) -> Result<(), Difference> {
    let is_code = |node: &Node<'_, '_>| node.kind() != NodeKind::Skipped;
    let are_same = |own: Node<'_, '_>, other: Node<'_, '_>| {
        own.site() == other.site()
            && own.variant() == other.variant()
            && old.tree.range(own) == new.tree.range(other)
    };
    let difference = first_difference(
        old.tree.tree.root().descendants().filter(is_code),
        new.tree.tree.root().descendants().filter(is_code),
        are_same,
    );
    conclude(
        old,
        difference.map(|node| node.map(|node| node.span().start)),
    )
}
