//! The combinators of generated parsers. Each mirrors one construct of the grammar, so that it can replay the
//! engine's decisions.

use nom::{Input as _, Parser};

use super::state::{HAND_OVER, Step};
use super::{Input, Mismatch, Parsed, Span, Text};
use crate::grammar::Tokens;

/// Any nom parser over [`Input`].
pub trait Production<'a, 's, T>: Parser<Input<'a, 's>, Output = T, Error = Mismatch> {}

impl<'a, 's, T, P: Parser<Input<'a, 's>, Output = T, Error = Mismatch>> Production<'a, 's, T>
    for P
{
}

pub(super) const MISMATCH: nom::Err<Mismatch> = nom::Err::Error(Mismatch);

#[inline]
fn take<'a, 's>(input: Input<'a, 's>, length: usize) -> Parsed<'a, 's, Text<'a>> {
    let (text, start): (&'a str, _) = (input.fragment(), input.location_offset());
    Ok((
        input.take_from(length),
        Text::new(
            text.get(..length).ok_or(HAND_OVER)?,
            Span::new(start, start + length),
        ),
    ))
}

/// Tries `parser`, and returns `None` if it does not match. If it failed after making a guess, another guess
/// might have matched, so the engine must take over.
#[inline]
pub(super) fn attempt<'a, 's, T>(
    parser: &mut impl Production<'a, 's, T>,
    input: Input<'a, 's>,
) -> Step<Option<(Input<'a, 's>, T)>> {
    let state = input.extra;
    let (guesses, next_token) = (state.guesses.get(), state.next_token.get());
    match parser.parse(input) {
        Ok(parsed) => Ok(Some(parsed)),
        Err(nom::Err::Error(_)) if state.guesses.get() == guesses => {
            state.next_token.set(next_token);
            Ok(None)
        }
        Err(_) => Err(HAND_OVER),
    }
}

/// Parses one more iteration of a repetition. An iteration that consumes nothing does not count as a match.
#[inline]
fn round<'a, 's, T>(
    item: &mut impl Production<'a, 's, T>,
    input: Input<'a, 's>,
) -> Step<Option<(Input<'a, 's>, T)>> {
    input.extra.spend(1)?;
    if input.extra.told().is_some_and(|choice| choice != 0) {
        return Ok(None);
    }
    let mut reading = |input: Input<'a, 's>| {
        let start = input.extra.mark(input);
        item.parse(input).and_then(|parsed| {
            if input.extra.mark(parsed.0) != start {
                Ok(parsed)
            } else {
                Err(MISMATCH)
            }
        })
    };
    attempt(&mut reading, input)
}

/// Consumes `literal` in a repaired text, where each character is a token and the inserted ones are empty.
#[cold]
fn repaired<'a, 's>(
    tokens: &Tokens<'_>,
    input: Input<'a, 's>,
    literal: &str,
) -> Parsed<'a, 's, Span> {
    let (rest, text) = input
        .extra
        .take_tokens(tokens, input, literal.chars().count())?;
    Ok((rest, text.span))
}

/// Matches exactly `text`, and returns its span.
#[inline]
pub fn literal<'a, 's>(text: &'static str) -> impl Production<'a, 's, Span> {
    move |input: Input<'a, 's>| {
        if let Some(tokens) = input.extra.tokens {
            repaired(tokens, input, text)
        } else if input.starts_with(text) {
            take(input, text.len()).map(|(rest, text)| (rest, text.span))
        } else {
            Err(MISMATCH)
        }
    }
}

/// Matches `text` with its ASCII letters in either case, and returns its span.
#[inline]
pub fn literal_no_case<'a, 's>(text: &'static str) -> impl Production<'a, 's, Span> {
    move |input: Input<'a, 's>| match input.as_bytes().get(..text.len()) {
        _ if let Some(tokens) = input.extra.tokens => repaired(tokens, input, text),
        Some(start) if start.eq_ignore_ascii_case(text.as_bytes()) => {
            take(input, text.len()).map(|(rest, text)| (rest, text.span))
        }
        _ => Err(MISMATCH),
    }
}

/// Matches one character for which `belongs` is true.
#[inline]
pub fn class<'a, 's>(belongs: impl Fn(char) -> bool) -> impl Production<'a, 's, Text<'a>> {
    move |input: Input<'a, 's>| {
        if let Some(tokens) = input.extra.tokens {
            return input.extra.take_tokens(tokens, input, 1);
        }
        take(
            input,
            input
                .chars()
                .next()
                .filter(|&c| belongs(c))
                .ok_or(MISMATCH)?
                .len_utf8(),
        )
    }
}

/// Consumes characters for as long as `belongs` is true, and fails if there are fewer than `min`. It is for
/// use within [`text`].
#[inline]
pub fn run<'a, 's>(min: usize, belongs: impl Fn(char) -> bool) -> impl Production<'a, 's, ()> {
    move |input: Input<'a, 's>| {
        let length = input.find(|c| !belongs(c)).unwrap_or(input.len());
        input.extra.spend(length / 8)?;
        if min > 0 && input[..length].chars().nth(min - 1).is_none() {
            Err(MISMATCH)
        } else {
            Ok((input.take_from(length), ()))
        }
    }
}

/// Never matches. It stands for prose or an undefined rule.
pub fn never<'a, 's>(_: Input<'a, 's>) -> Parsed<'a, 's, Span> {
    Err(MISMATCH)
}

/// Matches the empty text.
pub fn empty<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, Span> {
    Ok((input, Span::at(input.location_offset())))
}

/// Matches one token. `written` is the token as the grammar writes it: a rule's name, or a string with its quotes.
#[inline]
pub fn token<'a, 's>(written: &'static str) -> impl Production<'a, 's, Text<'a>> {
    move |input: Input<'a, 's>| {
        let state = input.extra;
        let tokens = state.tokens.ok_or(HAND_OVER)?;
        if !state.is_guided() {
            let tied = tokens.names(state.token_at(tokens, input.location_offset()));
            if !tied.contains(&written) {
                return Err(MISMATCH);
            }
            if tied.len() > 1 {
                state.guessed();
            }
        }
        state.take_tokens(tokens, input, 1)
    }
}

/// Matches a [`token`] whose text is fixed, and returns only its span.
#[inline]
pub fn keyword<'a, 's>(written: &'static str) -> impl Production<'a, 's, Span> {
    token(written).map(|token| token.span)
}

/// Matches a [`token`] whose rule is nullable. If the token is absent, it returns an empty text.
pub fn token_or_empty<'a, 's>(written: &'static str) -> impl Production<'a, 's, Text<'a>> {
    move |input: Input<'a, 's>| {
        let read = if input.extra.told() == Some(0) {
            None
        } else {
            attempt(&mut token(written), input)?
        };
        input.extra.guessed();
        read.map_or_else(|| take(input, 0), Ok)
    }
}

/// Matches at the end of the input, as ANTLR's `EOF` does.
pub fn end_of_text<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, Text<'a>> {
    let state = input.extra;
    let tokens = state.tokens.ok_or(HAND_OVER)?;
    let is_at_end =
        input.is_empty() && state.token_at(tokens, input.location_offset()) == tokens.last();
    let count = state.told().or(is_at_end.then_some(0)).ok_or(MISMATCH)?;
    state.take_tokens(tokens, input, count)
}

/// Runs `inner`, the body of a lexical rule, and returns the text that it consumed.
#[inline]
pub fn text<'a, 's, T>(mut inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, Text<'a>> {
    move |input: Input<'a, 's>| {
        input.extra.spend(1)?;
        if let Some(length) = input.extra.told() {
            return match input.extra.tokens {
                Some(tokens) => input.extra.take_tokens(tokens, input, length),
                None => take(input, length.min(input.len())),
            };
        }
        let ((rest, _), text): (_, &'a str) = (inner.parse(input)?, input.fragment());
        Ok((
            rest,
            Text::new(
                &text[..input.len() - rest.len()],
                Span::new(input.location_offset(), rest.location_offset()),
            ),
        ))
    }
}

/// Runs `inner`, and builds a node from its output and the span that it consumed.
#[inline]
pub fn node<'a, 's, T, N>(
    mut inner: impl Production<'a, 's, T>,
    build: impl Fn(T, Span) -> N,
) -> impl Production<'a, 's, N> {
    move |input: Input<'a, 's>| {
        let (state, start) = (input.extra, input.extra.mark(input));
        state.spend(1)?;
        let (rest, parts) = inner.parse(input)?;
        Ok((rest, build(parts, state.span(start, state.mark(rest)))))
    }
}

/// Runs `inner`, and returns only the span that it consumed.
#[inline]
pub fn span<'a, 's, T>(inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, Span> {
    node(inner, |_, span| span)
}

/// The argument of [`choice`]: a tuple of up to 16 productions with the same output, or a [`Wide`] for more.
pub trait Alternatives<'a, 's, T> {
    #[doc(hidden)]
    fn first_match(&mut self, input: Input<'a, 's>, only: Option<usize>) -> Parsed<'a, 's, T>;
}

macro_rules! alternatives {
    ($last:ident $index:tt) => { alternatives!(@reverse [$last $index]); };
    ($last:ident $last_index:tt $($parser:ident $index:tt)+) => {
        alternatives!($($parser $index)+);
        alternatives!(@reverse [$last $last_index $($parser $index)+]);
    };
    (@reverse [$next:ident $next_index:tt $($rest:tt)*] $($done:tt)*) => {
        alternatives!(@reverse [$($rest)*] $next $next_index $($done)*);
    };
    (@reverse [] $($parser:ident $index:tt)+) => {
        impl<'a, 's, T, $($parser: Production<'a, 's, T>),+> Alternatives<'a, 's, T> for ($($parser,)+) {
            #[inline]
            fn first_match(&mut self, input: Input<'a, 's>, only: Option<usize>) -> Parsed<'a, 's, T> {
                $(if only.is_none_or(|only| only == $index) && let Some(parsed) = attempt(&mut self.$index, input)? {
                    return Ok(parsed);
                })+
                Err(MISMATCH)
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
    fn first_match(&mut self, input: Input<'a, 's>, only: Option<usize>) -> Parsed<'a, 's, T> {
        match self.0.first_match(input, only) {
            Err(nom::Err::Error(_)) => self
                .1
                .first_match(input, only.map(|only| only.wrapping_sub(16))),
            settled => settled,
        }
    }
}

/// Returns the first alternative that matches, or the one that the engine chose if its parse is being replayed.
#[inline]
pub fn choice<'a, 's, T>(
    mut alternatives: impl Alternatives<'a, 's, T>,
) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| {
        input.extra.spend(1)?;
        alternatives.first_match(input, input.extra.told())
    }
}

/// `item?`
#[inline]
pub fn optional<'a, 's, T>(
    mut item: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, Option<T>> {
    move |input: Input<'a, 's>| {
        Ok(round(&mut item, input)?.map_or((input, None), |(rest, item)| (rest, Some(item))))
    }
}

/// Matches `item` greedily, at least `min` and at most `max` times. A `max` of `None` means no bound.
#[inline]
pub fn repeat<'a, 's, T>(
    min: usize,
    max: Option<usize>,
    mut item: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, Vec<T>> {
    move |mut input: Input<'a, 's>| {
        let mut items = Vec::new();
        while Some(items.len()) != max {
            let next = if items.len() < min {
                Some(item.parse(input)?)
            } else {
                round(&mut item, input)?
            };
            let Some((rest, next)) = next else { break };
            items.push(next);
            input = rest;
        }
        Ok((input, items))
    }
}

/// [`repeat`], without keeping the items.
#[inline]
pub fn skip<'a, 's, T>(
    min: usize,
    max: Option<usize>,
    item: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, ()> {
    repeat(min, max, item.map(drop)).map(drop)
}

/// `item (separator item)*`
#[inline]
pub fn separated<'a, 's, T, S>(
    mut item: impl Production<'a, 's, T>,
    mut separator: impl Production<'a, 's, S>,
) -> impl Production<'a, 's, Vec<T>> {
    move |input: Input<'a, 's>| {
        let (mut input, first) = item.parse(input)?;
        let mut items = Vec::with_capacity(4);
        items.push(first);
        while let Some((rest, next)) =
            round(&mut |input| item.parse(separator.parse(input)?.0), input)?
        {
            items.push(next);
            input = rest;
        }
        Ok((input, items))
    }
}

/// `base - excluded`: matches `base`, unless the rule named `excluded` matches the same text. The engine runs
/// that rule.
pub fn except<'a, 's, T>(
    mut base: impl Production<'a, 's, T>,
    excluded: &'static str,
) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| {
        let (state, start) = (input.extra, input.extra.mark(input));
        let (rest, node) = base.parse(input)?;
        let span = state.span(start, state.mark(rest));
        if !state.is_guided() && state.excludes(excluded, span)? {
            Err(MISMATCH)
        } else {
            Ok((rest, node))
        }
    }
}

/// `&item`: succeeds if `item` matches next, and consumes nothing.
pub fn ahead<'a, 's, T>(item: impl Production<'a, 's, T>) -> impl Production<'a, 's, ()> {
    look_ahead(item, true)
}

/// `!item`: succeeds if `item` does not match next, and consumes nothing.
pub fn not_ahead<'a, 's, T>(item: impl Production<'a, 's, T>) -> impl Production<'a, 's, ()> {
    look_ahead(item, false)
}

#[inline]
fn look_ahead<'a, 's, T>(
    mut item: impl Production<'a, 's, T>,
    is_wanted: bool,
) -> impl Production<'a, 's, ()> {
    move |input: Input<'a, 's>| {
        let state = input.extra;
        if state.is_guided() {
            return Ok((input, ()));
        }
        let (guesses, next_token) = (state.guesses.get(), state.next_token.get());
        let is_there = attempt(&mut item, input)?.is_some();
        // Any match settles the question, so the guesses that led to it no longer matter.
        state.guesses.set(guesses);
        state.next_token.set(next_token);
        if is_there == is_wanted {
            Ok((input, ()))
        } else {
            Err(MISMATCH)
        }
    }
}

/// Marks `inner` as a choice or repetition that one symbol of lookahead does not decide. Its match is
/// recorded as a guess, so that a later failure hands the text to the engine.
#[inline]
pub fn guess<'a, 's, T>(mut inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| inner.parse(input).inspect(|_| input.extra.guessed())
}

/// Wraps a rule that is recursive, or leads to a long chain of other rules. The call counts towards
/// [`Limits::max_depth`](super::Limits::max_depth), and the stack grows as needed.
#[inline]
pub fn nested<'a, 's, T>(mut inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| {
        input
            .extra
            .deeper(input.location_offset(), || inner.parse(input))
    }
}

/// Wraps a left-recursive rule that could not be rewritten as a loop. Only the engine can tell how deep it
/// recurses, so it runs as in [`by_engine`].
pub fn left_recursive<'a, 's, T>(inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, T> {
    by_engine(nested(inner))
}

/// Wraps a part that recursive descent cannot decide. It runs `inner` when the engine's parse is being
/// replayed, and otherwise hands the text to the engine.
pub fn by_engine<'a, 's, T>(mut inner: impl Production<'a, 's, T>) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| {
        if input.extra.is_guided() {
            inner.parse(input)
        } else {
            Err(HAND_OVER)
        }
    }
}
