//! Backtracking: trying a production, and discarding its diagnostics if it fails.

use nom::Parser;

use super::input::{Input, Production, mismatch};

/// Runs `inner` speculatively. If `inner` does not match or gives up, its diagnostics are discarded
/// and the result is a recoverable [`nom::Err::Error`], so that `alt` or `opt` can try something
/// else.
///
/// If `inner` succeeds, its diagnostics are kept. Exceeding [`MAX_DEPTH`](super::MAX_DEPTH) still
/// ends the whole parse.
pub fn attempt<'a, T>(inner: impl Production<'a, T>) -> impl Production<'a, T> {
    attempt_unless(|_| false, inner)
}

/// Like [`attempt`], but commits to `inner` once enough of the text has been read to identify it.
///
/// When `inner` gives up, `is_sure` receives the text that `inner` had read until then. If it
/// returns true, the diagnostics and the failure are kept, and no other alternative is tried.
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

/// Like [`attempt`], but remembers the offsets at which `inner` failed, and fails at once when it
/// is tried there again. `name` is the key for that memory, so give each call site its own.
///
/// Use it when both `inner` and the alternative after it recurse into the production that makes the
/// attempt. With a plain [`attempt`], each level of such nesting doubles the parsing time.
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
