//! Operands with operators between them.

use std::iter::Peekable;

use nom::{OutputMode, PResult, Parser};

use super::input::{Input, Mismatch, Parsed, Production};
use crate::Spanned;

/// Reads `first link*`, where each link is an operator and the operand after it.
///
/// A single operand is returned as it is. Otherwise `join` builds one node from the first operand
/// and all the links. A long sum thus becomes a flat list instead of a deep tree, so walking or
/// dropping it cannot overflow the stack. Associativity is up to you: fold the links from the left
/// or from the right.
///
/// By default all operators have the same precedence. For several levels, call
/// [`Chain::by_precedence`] on the result, or write one production for each level.
///
/// ```
/// use parsling::nom::{Parser, character::complete::{i64 as integer, one_of}};
/// use parsling::syntax::{self, Input, Parsed, chain, required, spanned};
/// use parsling::Spanned;
///
/// fn apply(left: Spanned<i64>, links: Vec<(char, Spanned<i64>)>) -> i64 {
///     links.into_iter().fold(left.node, |left, (operator, right)| match operator {
///         '+' => left + right.node,
///         '-' => left - right.node,
///         _ => left * right.node,
///     })
/// }
///
/// /// `Sum ::= Number (('+' | '-' | '*') Number)*`
/// fn sum(input: Input<'_>) -> Parsed<'_, Spanned<i64>> {
///     chain(spanned(integer), (one_of("+-*"), required("a number", spanned(integer))), apply)
///         .by_precedence(|&operator| if operator == '*' { 2 } else { 1 })
///         .parse(input)
/// }
///
/// assert_eq!(syntax::parse("20-2*3*2-1", sum).ast.node, 7);
/// assert_eq!(syntax::parse("1+", sum).diagnostics[0].message(), "expected a number, found the end of the text");
/// ```
pub fn chain<'a, T, O, F, L, J>(first: F, link: L, join: J) -> Chain<F, L, J, O>
where
    F: Production<'a, Spanned<T>>,
    L: Production<'a, (O, Spanned<T>)>,
    J: Fn(Spanned<T>, Vec<(O, Spanned<T>)>) -> T,
{
    Chain {
        first,
        link,
        join,
        precedence: |_| 0,
    }
}

/// The production that [`chain`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Chain<F, L, J, O> {
    first: F,
    link: L,
    join: J,
    precedence: fn(&O) -> u8,
}

impl<F, L, J, O> Chain<F, L, J, O> {
    /// Groups the links by `precedence`, where a higher number binds more tightly. Each call of
    /// `join` then receives operators of a single level, with the tighter ones already joined into
    /// its operands. For `1 + 2 * 3 - 4`, it is called for `2 * 3` and then for `1 + … - 4`.
    #[must_use]
    pub fn by_precedence(self, precedence: fn(&O) -> u8) -> Self {
        Self { precedence, ..self }
    }

    fn read<'a, T>(&mut self, input: Input<'a>) -> Parsed<'a, Spanned<T>>
    where
        F: Production<'a, Spanned<T>>,
        L: Production<'a, (O, Spanned<T>)>,
        J: Fn(Spanned<T>, Vec<(O, Spanned<T>)>) -> T,
    {
        let (mut rest, first) = self.first.parse(input)?;
        let mut links = Vec::new();
        loop {
            match self.link.parse(rest) {
                Ok((after, link)) if after.len() < rest.len() => {
                    links.push(link);
                    rest = after;
                }
                Ok(_) | Err(nom::Err::Error(_)) => break,
                Err(failure) => return Err(failure),
            }
        }
        Ok((
            rest,
            self.climb(first, &mut links.into_iter().peekable(), None),
        ))
    }

    /// Precedence climbing: joins `left` with the links that bind more tightly than `looser`.
    fn climb<T>(
        &self,
        mut left: Spanned<T>,
        links: &mut Peekable<impl Iterator<Item = (O, Spanned<T>)>>,
        looser: Option<u8>,
    ) -> Spanned<T>
    where
        J: Fn(Spanned<T>, Vec<(O, Spanned<T>)>) -> T,
    {
        let level_of = |(operator, _): &(O, Spanned<T>)| (self.precedence)(operator);
        while let Some(level) = links
            .peek()
            .map(level_of)
            .filter(|&level| Some(level) > looser)
        {
            // Most chains have a single link, so allocate for just one.
            let (mut span, mut of_level) = (left.span, Vec::with_capacity(1));
            while let Some((operator, right)) = links.next_if(|link| level_of(link) == level) {
                let right = self.climb(right, links, Some(level));
                span = span.to(right.span);
                of_level.push((operator, right));
            }
            left = Spanned::new((self.join)(left, of_level), span);
        }
        left
    }
}

impl<'a, T, O, F, L, J> Parser<Input<'a>> for Chain<F, L, J, O>
where
    F: Parser<Input<'a>, Output = Spanned<T>, Error = Mismatch>,
    L: Parser<Input<'a>, Output = (O, Spanned<T>), Error = Mismatch>,
    J: Fn(Spanned<T>, Vec<(O, Spanned<T>)>) -> T,
{
    type Output = Spanned<T>;
    type Error = Mismatch;

    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Self::Output, Mismatch> {
        (|input| self.read(input)).process::<M>(input)
    }
}
