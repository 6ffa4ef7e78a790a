//! The combinators of generated parsers. Each stands for one construct of the grammar, and takes the engine's
//! decisions about it.

use nom::{Input as _, Parser};

use super::state::STOP;
use super::{Input, Mismatch, Operand, OwnedText, Parsed, Span, Text, Value};
use crate::Diagnostic;

/// Any nom parser over [`Input`].
pub trait Production<'a, 's, T>: Parser<Input<'a, 's>, Output = T, Error = Mismatch> {}

impl<'a, 's, T, P: Parser<Input<'a, 's>, Output = T, Error = Mismatch>> Production<'a, 's, T>
    for P
{
}

/// A token, a lexical rule or a class, as its text.
#[inline]
pub fn text<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, Text<'a>> {
    let span = input.extra.span_since(input.extra.pass_leaf()?);
    let start = span
        .start
        .checked_sub(input.location_offset())
        .ok_or(STOP)?;
    let end = start + span.len();
    let text = input.into_fragment().get(start..end).ok_or(STOP)?;
    Ok((input.take_from(end), Text::new(text, span)))
}

/// Like [`text`], with a copy of the text.
#[inline]
pub fn owned_text<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, OwnedText> {
    text.map(|text| text.map(str::to_owned)).parse(input)
}

/// A token, as what `convert` makes of it. If that fails, or a repair has put the token in, it is the default value.
#[inline]
pub fn value<'a, 's, T: Default>(
    convert: fn(&str) -> Result<T, String>,
) -> impl Production<'a, 's, Value<T>> {
    move |input: Input<'a, 's>| {
        let (rest, token) = text(input)?;
        let converted = if token.is_missing() {
            Ok(T::default())
        } else {
            convert(token.node)
        };
        let value = converted.unwrap_or_else(|message| {
            input.extra.invalid_values.borrow_mut().push(
                Diagnostic::error("grammar::invalid_value", message).at(token.span, "not valid"),
            );
            T::default()
        });
        Ok((rest, Value::new(value, token.span)))
    }
}

/// A part that tells nothing besides its span, such as a literal or white space. `_written` says which it is,
/// for the reader of the generated code.
#[inline]
pub fn fixed<'a, 's>(_written: &'static str) -> impl Production<'a, 's, Span> {
    |input: Input<'a, 's>| Ok((input, input.extra.span_since(input.extra.pass_leaf()?)))
}

/// Reads nothing. It stands for an operator that has no text, as in `E ::= E E`.
pub fn empty<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ()> {
    Ok((input, ()))
}

/// Runs `inner`, and builds a node from its output and the span that it has passed.
#[inline]
pub fn node<'a, 's, T, N>(
    mut inner: impl Production<'a, 's, T>,
    build: impl Fn(T, Span) -> N,
) -> impl Production<'a, 's, N> {
    move |input: Input<'a, 's>| {
        let first = input.extra.next_symbol.get();
        let (rest, parts) = inner.parse(input)?;
        Ok((rest, build(parts, rest.extra.span_since(first))))
    }
}

/// The argument of [`choice`]: a tuple of up to 16 productions with the same output, or a [`Wide`] for more.
pub trait Alternatives<'a, 's, T> {
    #[doc(hidden)]
    fn take(&mut self, branch: u32, input: Input<'a, 's>) -> Parsed<'a, 's, T>;
}

macro_rules! alternatives {
    () => {};
    ($last:ident $last_index:tt $($parser:ident $index:tt)*) => {
        alternatives!($($parser $index)*);
        alternatives!(@reverse [$last $last_index $($parser $index)*]);
    };
    (@reverse [$next:ident $next_index:tt $($rest:tt)*] $($done:tt)*) => {
        alternatives!(@reverse [$($rest)*] $next $next_index $($done)*);
    };
    (@reverse [] $($parser:ident $index:tt)+) => {
        impl<'a, 's, T, $($parser: Production<'a, 's, T>),+> Alternatives<'a, 's, T> for ($($parser,)+) {
            #[inline]
            fn take(&mut self, branch: u32, input: Input<'a, 's>) -> Parsed<'a, 's, T> {
                match branch {
                    $($index => self.$index.parse(input),)+
                    _ => Err(STOP),
                }
            }
        }
    };
}

alternatives!(P 15 O 14 N 13 M 12 L 11 K 10 J 9 I 8 H 7 G 6 F 5 E 4 D 3 C 2 B 1 A 0);

/// More than 16 [`Alternatives`]: a tuple of exactly 16, and then the rest.
#[derive(Debug)]
pub struct Wide<A, B>(pub A, pub B);

impl<'a, 's, T, A: Alternatives<'a, 's, T>, B: Alternatives<'a, 's, T>> Alternatives<'a, 's, T>
    for Wide<A, B>
{
    fn take(&mut self, branch: u32, input: Input<'a, 's>) -> Parsed<'a, 's, T> {
        match branch.checked_sub(16) {
            None => self.0.take(branch, input),
            Some(later) => self.1.take(later, input),
        }
    }
}

/// Runs the alternative that the engine has taken.
#[inline]
pub fn choice<'a, 's, T>(
    mut alternatives: impl Alternatives<'a, 's, T>,
) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| alternatives.take(input.extra.decision()?, input)
}

#[inline]
fn goes_on(input: Input<'_, '_>) -> Result<bool, nom::Err<Mismatch>> {
    Ok(input.extra.decision()? == 0)
}

/// `item?`
#[inline]
pub fn optional<'a, 's, T>(
    mut item: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, Option<T>> {
    move |input: Input<'a, 's>| match goes_on(input)? {
        true => item.parse(input).map(|(rest, item)| (rest, Some(item))),
        false => Ok((input, None)),
    }
}

/// `item{min,max}`. A `max` of `None` means no bound.
#[inline]
pub fn repeat<'a, 's, T>(
    min: usize,
    max: Option<usize>,
    mut item: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, Vec<T>> {
    move |mut input: Input<'a, 's>| {
        let mut items = Vec::new();
        while Some(items.len()) != max && (items.len() < min || goes_on(input)?) {
            let (rest, next) = item.parse(input)?;
            items.push(next);
            input = rest;
        }
        Ok((input, items))
    }
}

/// `item (separator item)*`
#[inline]
pub fn separated<'a, 's, T, S>(
    mut item: impl Production<'a, 's, T>,
    mut separator: impl Production<'a, 's, S>,
) -> impl Production<'a, 's, Vec<T>> {
    move |mut input: Input<'a, 's>| {
        let mut items = Vec::new();
        loop {
            let (rest, next) = item.parse(input)?;
            items.push(next);
            if !goes_on(rest)? {
                return Ok((rest, items));
            }
            input = separator.parse(rest)?.0;
        }
    }
}

/// Wraps a rule that is recursive, or leads to a long chain of other rules. The call counts towards
/// [`Limits::max_depth`](super::Limits::max_depth), and the stack grows as needed.
#[inline]
pub fn nested<'a, 's, T>(mut inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| input.extra.deeper(|| inner.parse(input))
}

/// The operand of an operator, which `rule` reads. It counts as deep as the operator, so a chain may be of any length.
#[inline]
pub fn operand<'a, 's, T>(
    mut rule: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, Operand<T>> {
    move |input: Input<'a, 's>| {
        let depth = &input.extra.depth;
        let own = depth.replace(depth.get().saturating_sub(1));
        let (rest, node) = rule.parse(input)?;
        depth.set(own);
        Ok((rest, Operand::new(node)))
    }
}
