//! Precedence climbing. It keeps its own stack, so a chain of operators may be of any length.

use super::combinators::{MISMATCH, attempt};
use super::state::{HAND_OVER, Mark};
use super::{Input, Operand, Parsed, Production, Span};
use crate::grammar::level_of_number;
use crate::grammar::model::{self, Associativity};

/// The precedence and associativity of an operator. A higher precedence binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(pub(super) model::Level);

impl Level {
    const fn new(precedence: usize, associativity: Associativity) -> Self {
        Self(model::Level {
            precedence,
            associativity,
        })
    }

    /// `a - b - c` is `(a - b) - c`. Prefix and postfix operators have such a level too.
    pub const fn left(precedence: usize) -> Self {
        Self::new(precedence, Associativity::Left)
    }

    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    pub const fn right(precedence: usize) -> Self {
        Self::new(precedence, Associativity::Right)
    }

    /// `a < b < c` is an error.
    pub const fn non_associative(precedence: usize) -> Self {
        Self::new(precedence, Associativity::None)
    }
}

/// Makes the node of an operator, from the operand that it still lacks and the span of the whole.
type Unary<'a, T> = Box<dyn FnOnce(T, Span) -> T + 'a>;
type Binary<'a, T> = Box<dyn FnOnce(T, T, Span) -> T + 'a>;

/// What an operand starts with: an [`atom`] or a [`prefix`] operator.
#[allow(missing_debug_implementations)]
pub struct Opening<'a, T>(OpeningKind<'a, T>);

enum OpeningKind<'a, T> {
    Atom(T),
    Prefix(model::Level, Unary<'a, T>),
}

/// What may follow an operand: an [`infix`] or a [`postfix`] operator.
#[allow(missing_debug_implementations)]
pub struct Continuation<'a, T> {
    level: model::Level,
    kind: ContinuationKind<'a, T>,
}

enum ContinuationKind<'a, T> {
    Infix(Binary<'a, T>),
    Postfix(Unary<'a, T>),
}

/// An operator that still lacks its right operand.
struct Waiting<'a, T> {
    level: model::Level,
    start: Mark,
    kind: WaitingKind<'a, T>,
}

enum WaitingKind<'a, T> {
    Prefix(Unary<'a, T>),
    Infix(T, Binary<'a, T>),
}

impl<T> Waiting<'_, T> {
    /// Whether this and the next operator are a chain such as `a < b < c`.
    fn forbids(&self, next: &Continuation<'_, T>) -> bool {
        self.level == next.level
            && self.level.associativity == Associativity::None
            && matches!(self.kind, WaitingKind::Infix(..))
            && matches!(next.kind, ContinuationKind::Infix(_))
    }
}

/// Parses a rule with precedence levels by precedence climbing. `opening` parses an atom or a prefix
/// operator, and `continuation` an infix or a postfix operator.
pub fn climb<'a, 's, T>(
    mut opening: impl Production<'a, 's, Opening<'a, T>>,
    mut continuation: impl Production<'a, 's, Continuation<'a, T>>,
) -> impl Production<'a, 's, T> {
    move |mut input: Input<'a, 's>| {
        let (state, mut waiting) = (input.extra, Vec::new());
        loop {
            let mut start = state.mark(input);
            state.start_item()?;
            let (rest, Opening(kind)) = opening.parse(input)?;
            input = rest;
            let mut operand = match kind {
                OpeningKind::Atom(node) => node,
                OpeningKind::Prefix(level, build) => {
                    let kind = WaitingKind::Prefix(build);
                    waiting.push(Waiting { level, start, kind });
                    continue;
                }
            };
            loop {
                let end = state.mark(input);
                state.start_item()?;
                let next = attempt(&mut continuation, input)?;
                let operator = next.as_ref().map(|(_, operator)| operator);
                while let Some(earlier) = waiting.pop_if(|earlier| {
                    operator.is_none_or(|operator| earlier.level.ends_before(operator.level))
                }) {
                    if !state.is_guided() && operator.is_some_and(|next| earlier.forbids(next)) {
                        return Err(HAND_OVER);
                    }
                    start = earlier.start;
                    let span = state.span(start, end);
                    operand = match earlier.kind {
                        WaitingKind::Prefix(build) => build(operand, span),
                        WaitingKind::Infix(left, build) => build(left, operand, span),
                    };
                }
                let Some((rest, Continuation { level, kind })) = next else {
                    return Ok((input, operand));
                };
                input = rest;
                match kind {
                    ContinuationKind::Postfix(build) => {
                        operand = build(operand, state.span(start, state.mark(input)));
                    }
                    ContinuationKind::Infix(build) => {
                        let kind = WaitingKind::Infix(operand, build);
                        waiting.push(Waiting { level, start, kind });
                        break;
                    }
                }
            }
        }
    }
}

/// Parses one operator or atom, and returns its level too. If `level` is `None`, `inner` must contain an
/// [`operator`], which finds the level.
#[inline]
fn item<'a, 's, I>(
    level: Option<Level>,
    inner: &mut impl Production<'a, 's, I>,
    input: Input<'a, 's>,
) -> Parsed<'a, 's, (model::Level, I)> {
    let state = input.extra;
    if state.passes_over_item() {
        return Err(MISMATCH);
    }
    let (told, outer) = (state.told(), state.level.take());
    let parsed = attempt(inner, input);
    let found = state.level.replace(outer);
    let (rest, parts) = parsed?.ok_or(MISMATCH)?;
    // Another item, or the end of the row, might have fitted as well.
    state.guessed();
    let level = (told.map(level_of_number)).or(level.or(found).map(|level| level.0));
    Ok((rest, (level.ok_or(HAND_OVER)?, parts)))
}

/// An alternative without an operand at either end, such as `NUMBER` or `'(' E ')'`.
#[inline]
pub fn atom<'a, 's, T>(
    mut inner: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, Opening<'a, T>> {
    move |input: Input<'a, 's>| {
        let (rest, (_, node)) = item(Some(Level::left(0)), &mut inner, input)?;
        Ok((rest, Opening(OpeningKind::Atom(node))))
    }
}

/// An alternative of the form `inner E`. `build` makes its node. If `level` is `None`, an [`operator`] within
/// `inner` supplies the level.
#[inline]
pub fn prefix<'a, 's, I: 'a, T>(
    level: impl Into<Option<Level>>,
    mut inner: impl Production<'a, 's, I>,
    build: impl Fn(I, Operand<T>, Span) -> T + Copy + 'a,
) -> impl Production<'a, 's, Opening<'a, T>> {
    let level = level.into();
    move |input: Input<'a, 's>| {
        let (rest, (level, parts)) = item(level, &mut inner, input)?;
        let build = Box::new(move |right, span| build(parts, Operand::new(right), span));
        Ok((rest, Opening(OpeningKind::Prefix(level, build))))
    }
}

/// An alternative of the form `E inner E`. The arguments are as for [`prefix`].
#[inline]
pub fn infix<'a, 's, I: 'a, T>(
    level: impl Into<Option<Level>>,
    mut inner: impl Production<'a, 's, I>,
    build: impl Fn(Operand<T>, I, Operand<T>, Span) -> T + Copy + 'a,
) -> impl Production<'a, 's, Continuation<'a, T>> {
    let level = level.into();
    move |input: Input<'a, 's>| {
        let (rest, (level, parts)) = item(level, &mut inner, input)?;
        let kind = ContinuationKind::Infix(Box::new(move |left, right, span| {
            build(Operand::new(left), parts, Operand::new(right), span)
        }));
        Ok((rest, Continuation { level, kind }))
    }
}

/// An alternative of the form `E inner`. The arguments are as for [`prefix`].
#[inline]
pub fn postfix<'a, 's, I: 'a, T>(
    level: impl Into<Option<Level>>,
    mut inner: impl Production<'a, 's, I>,
    build: impl Fn(Operand<T>, I, Span) -> T + Copy + 'a,
) -> impl Production<'a, 's, Continuation<'a, T>> {
    let level = level.into();
    move |input: Input<'a, 's>| {
        let (rest, (level, parts)) = item(level, &mut inner, input)?;
        let build = Box::new(move |left, span| build(Operand::new(left), parts, span));
        let kind = ContinuationKind::Postfix(build);
        Ok((rest, Continuation { level, kind }))
    }
}

/// Wraps a part such as `('+' | '*')` whose operators have different levels, and looks up the text that
/// `inner` consumed in `levels`. If that gives no single level, the engine decides.
pub fn operator<'a, 's, T>(
    levels: &'static [(&'static str, Level)],
    mut inner: impl Production<'a, 's, T>,
) -> impl Production<'a, 's, T> {
    move |input: Input<'a, 's>| {
        let (state, start) = (input.extra, input.extra.mark(input));
        let (rest, node) = inner.parse(input)?;
        let written = input[..state.span(start, state.mark(rest)).len()].trim();
        let mut found = (levels.iter())
            .filter(|(text, _)| text.eq_ignore_ascii_case(written))
            .map(|&(_, level)| level);
        let first = found.next();
        let level = first.filter(|&first| found.all(|other| other == first));
        state.level.set(level);
        Ok((rest, node))
    }
}
