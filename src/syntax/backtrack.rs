//! Trying one reading, and taking it back.

use nom::Parser;

use super::input::{Input, Production, mismatch};

/// `inner`, as a trial. If it does not apply or gives up, all that it reported is taken back, and the
/// result is a plain mismatch, so that `alt` or `opt` can try something else.
pub fn attempt<'a, T>(inner: impl Production<'a, T>) -> impl Production<'a, T> {
    attempt_unless(|_| false, inner)
}

/// An [`attempt`] that stands by its mistakes once it has read enough to be sure of what the text is.
/// `is_sure` is given the text that was read before `inner` gave up.
pub fn attempt_unless<'a, T>(
    is_sure: impl Fn(&str) -> bool,
    mut inner: impl Production<'a, T>,
) -> impl Production<'a, T> {
    move |input: Input<'a>| {
        let checkpoint = input.extra.checkpoint();
        match inner.parse(input) {
            Err(nom::Err::Failure(stop))
                if is_sure(&input[..input.len() - stop.rest(input).len()]) =>
            {
                Err(nom::Err::Failure(stop))
            }
            Err(nom::Err::Error(stop) | nom::Err::Failure(stop)) if !stop.is_final() => {
                input.extra.rewind(checkpoint);
                Err(nom::Err::Error(stop))
            }
            result => result,
        }
    }
}

/// An [`attempt`] that is not made again at a place where it has failed. `name` tells it from others.
///
/// Use it where the trial and the fallback both hold the production that makes the trial. Without it,
/// each level of such nesting doubles the time.
pub fn attempt_once<'a, T>(
    name: &'static str,
    inner: impl Production<'a, T>,
) -> impl Production<'a, T> {
    let mut trial = attempt(inner);
    move |input: Input<'a>| {
        let (place, dead_ends) = ((name, input.location_offset()), &input.extra.dead_ends);
        if dead_ends.borrow().contains(&place) {
            return mismatch(input);
        }
        trial.parse(input).inspect_err(|_| {
            dead_ends.borrow_mut().insert(place);
        })
    }
}
