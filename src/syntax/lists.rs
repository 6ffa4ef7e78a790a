//! Lists, which are the main points of error recovery.

use nom::{Input as _, OutputMode, PResult, Parser};

use super::backtrack::attempt;
use super::brackets::{Brackets, OnMistake, past_layout};
use super::input::{Input, Layout, Mismatch, Parsed, Production, mismatch};
use super::nesting::MAX_DEPTH;
use super::report::{did_you_mean, expected, leaves_rest_to_host, missing, report_skipped, resume};
use super::required::{insertion, required, resumable};
use super::tokens::{Token, is_word_part, word_at};
use crate::Diagnostic;
use crate::text::wording::quoted;

/// How many bytes of a skipped string are scanned for `\"` escapes. The bound keeps recovery
/// linear.
const MAX_ESCAPED_BYTES: usize = 500;

/// Reads `(layout item)* layout`: statements, rules, or any other items without separators.
///
/// `stray` does the error recovery, and [`resume_at`] builds the usual one. It runs where no item
/// starts, and where an item has given up. It skips the unwanted text and returns a diagnostic for
/// it, which is reported unless the item has just reported an error at that place. The list ends at
/// the end of the text, or where no item starts and `stray` consumes nothing.
pub fn items<'a, T>(
    layout: Layout,
    mut item: impl Production<'a, T>,
    mut stray: impl Production<'a, Diagnostic>,
) -> impl Production<'a, Vec<T>> {
    move |mut input: Input<'a>| {
        let mut list = Vec::new();
        loop {
            let (next, ()) = layout(input)?;
            let trouble = match item.parse(next) {
                Ok((rest, node)) if rest.len() < next.len() => {
                    list.push(node);
                    input = rest;
                    continue;
                }
                Err(nom::Err::Failure(stop)) if stop.is_final() => {
                    return Err(nom::Err::Failure(stop));
                }
                Err(nom::Err::Failure(stop)) => {
                    input = resumable(stop, next);
                    input
                }
                _ if next.is_empty() || leaves_rest_to_host(next) => return Ok((next, list)),
                _ => next,
            };
            let outer = input.extra.list_layout.replace(Some(layout));
            let skipped = stray.parse(trouble);
            input.extra.list_layout.set(outer);
            let (rest, error) = match skipped {
                Ok((rest, error)) => (rest, Some(error)),
                Err(nom::Err::Error(_)) => (trouble, None),
                Err(failure) => return Err(failure),
            };
            if rest.len() == next.len() {
                return Ok((next, list));
            }
            if let Some(error) = error {
                report_skipped(input, rest, || error);
            }
            input = rest;
        }
    }
}

/// Builds a `stray` parser for [`items`]. It skips ahead until `place` matches or the text ends,
/// and returns the error "expected {what}".
///
/// What `place` reads is skipped too. So `symbol(";")` resumes after the next semicolon, and
/// `peek(keyword("let"))` resumes before the next `let`. With `peek(symbol("}"))` among the
/// alternatives, the items of a block end at its closer.
///
/// Balanced brackets in the skipped text are skipped as a unit. So a statement with an error before
/// its block does not resume inside that block, or mistake the block's closer for an outer one.
///
/// If `what` has words in backticks, as in ``"`let` or `print`"``, and the skipped text starts with
/// a misspelling of one, the error gets a "did you mean" fix.
pub fn resume_at<'a, T>(
    what: &'static str,
    mut place: impl Production<'a, T>,
) -> impl Production<'a, Diagnostic> {
    move |input: Input<'a>| {
        let mut rest = input;
        while !rest.is_empty() {
            rest = match attempt(|rest| place.parse(rest)).parse(rest) {
                Ok((after, _)) => return Ok((after, stray_error(what, input))),
                Err(nom::Err::Error(stop)) => {
                    let next = past_layout(stop.after_layout(rest), input.extra.list_layout.get());
                    // A comment is passed as a whole, and `place` may match right after it.
                    if next.len() < stop.after_layout(rest).len() {
                        next
                    } else {
                        after_brackets(next).unwrap_or_else(|| after_token(next))
                    }
                }
                Err(failure) => return Err(failure),
            };
        }
        Ok((rest, stray_error(what, input)))
    }
}

fn stray_error(what: &str, input: Input<'_>) -> Diagnostic {
    let error = expected(what, input);
    let in_backticks = what.split('`').skip(1).step_by(2);
    let words = in_backticks.filter(|&text| word_at(text) == text);
    let guess = did_you_mean(word_at(&input), error.span(), words);
    error.with_fixes(guess)
}

/// Skips from a `(`, `[` or `{` to after its closer, if it has one and all brackets between them match.
///
/// The depth limit keeps recovery linear: each byte is scanned from at most that many openers.
fn after_brackets(mut input: Input<'_>) -> Option<Input<'_>> {
    let mut closers = Vec::new();
    while closers.len() <= MAX_DEPTH {
        match input.chars().next()? {
            '(' => closers.push(')'),
            '[' => closers.push(']'),
            '{' => closers.push('}'),
            _ if closers.is_empty() => return None,
            closer @ (')' | ']' | '}') if closers.pop() != Some(closer) => return None,
            _ => {}
        }
        input = after_token(input);
        if closers.is_empty() {
            return Some(input);
        }
        // A bracket in a comment does not count.
        input = past_layout(input, input.extra.list_layout.get());
    }
    None
}

/// Skips a word, a string that closes on its line, or else one character, so that recovery never
/// resumes in the middle of a word or a string.
fn after_token(input: Input<'_>) -> Input<'_> {
    let length = match input.chars().next() {
        None => 0,
        Some(c) if is_word_part(c) => word_at(&input).len(),
        Some('"') if let Some(length) = escaped_string_length(&input) => length,
        // The language may have no escapes, and then `"C:\"` is a whole string.
        Some('"') => match input[1..].find(['"', '\n', '\r']) {
            Some(end) if input[1 + end..].starts_with('"') => end + 2,
            _ => 1,
        },
        Some(c) => c.len_utf8(),
    };
    input.take_from(length)
}

/// The length of the string that `text` starts with, treating `\"` as an escape. `None` if the
/// string does not close on its line.
fn escaped_string_length(text: &str) -> Option<usize> {
    let inside = text.bytes().enumerate().take(MAX_ESCAPED_BYTES).skip(1);
    let mut line = inside.take_while(|(_, byte)| !matches!(byte, b'\n' | b'\r'));
    loop {
        match line.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = line.next(),
            _ => {}
        }
    }
}

/// Reads `item (separator item)*`, which has at least one item. An item is [`required`] after each
/// separator, and `what` describes it for the message "expected {what}", as in `"a name"`.
///
/// For a list in brackets, which may also be empty, call [`Separated::between`] on the result.
pub fn separated<'a, T, P: Production<'a, T>>(
    what: &'static str,
    item: P,
    separator: impl Into<Token>,
) -> Separated<P> {
    Separated {
        what,
        item,
        separator: separator.into(),
    }
}

/// The production that [`separated`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Separated<P> {
    what: &'static str,
    item: P,
    separator: Token,
}

impl<P> Separated<P> {
    /// Puts the list in brackets: `open (item (separator item)* separator?)? close`. The list may
    /// be empty or end in a separator, and counts as one level of nesting.
    ///
    /// After an error, parsing resumes at the next separator or closer on the same line. A missing
    /// separator between two items is reported, and parsing continues as if it had been there. To
    /// fail instead, use [`List::or_give_up`].
    pub fn between(self, open: impl Into<Token>, close: impl Into<Token>) -> List<P> {
        List {
            brackets: Brackets::new(open.into(), close.into()),
            items: self,
        }
    }

    fn required_item<'a, T>(&mut self, input: Input<'a>) -> Parsed<'a, T>
    where
        P: Production<'a, T>,
    {
        required(self.what, |input| self.item.parse(input)).parse(input)
    }

    fn read<'a, T>(&mut self, input: Input<'a>) -> Parsed<'a, Vec<T>>
    where
        P: Production<'a, T>,
    {
        let (mut rest, first) = self.item.parse(input)?;
        let mut list = vec![first];
        while let Ok((after, _)) = self.separator.read(rest) {
            let (after, item) = self.required_item(after)?;
            list.push(item);
            rest = after;
        }
        Ok((rest, list))
    }
}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Parser<Input<'a>> for Separated<P> {
    type Output = Vec<T>;
    type Error = Mismatch;

    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Self::Output, Mismatch> {
        (|input| self.read(input)).process::<M>(input)
    }
}

/// The production that [`Separated::between`] makes.
#[derive(Clone, Copy, Debug)]
pub struct List<P> {
    brackets: Brackets,
    items: Separated<P>,
}

impl<P> List<P> {
    /// Makes the list fail at its first error, as [`required`] does, instead of recovering.
    ///
    /// `what` describes everything that could follow an item, for the message "expected {what}". An
    /// example is ``"`,` or `]`"``.
    #[must_use]
    pub fn or_give_up(mut self, what: &'static str) -> Self {
        self.brackets.on_mistake = OnMistake::GiveUp(what);
        self
    }

    fn read<'a, T>(&mut self, input: Input<'a>) -> Parsed<'a, Vec<T>>
    where
        P: Production<'a, T>,
    {
        let brackets = self.brackets;
        brackets.around(input, |inside| self.inside(inside))
    }

    fn inside<'a, T>(&mut self, mut rest: Input<'a>) -> Parsed<'a, Vec<T>>
    where
        P: Production<'a, T>,
    {
        let (separator, mut list) = (self.items.separator, Vec::new());
        let resumes = self.brackets.on_mistake == OnMistake::GoOn;
        while !self.ends_at(rest) {
            rest = match self.items.required_item(rest) {
                Ok((after, item)) => {
                    list.push(item);
                    after
                }
                Err(nom::Err::Failure(stop)) if resumes && !stop.is_final() => {
                    let place = self.brackets.seek(resumable(stop, rest), Some(separator));
                    let place = place.ok_or(nom::Err::Failure(stop))?;
                    resume(place);
                    place
                }
                Err(stop) => return Err(stop),
            };
            rest = match separator.read(rest) {
                Ok((after, _)) => after,
                _ if resumes && let Ok((after, ())) = self.without_separator(rest) => after,
                _ => break,
            };
        }
        Ok((rest, list))
    }

    fn ends_at(&self, input: Input<'_>) -> bool {
        let next = self.brackets.close.skip_layout(input);
        next.is_empty() || self.brackets.close.read_here(next).is_ok()
    }

    /// Recovers from a missing separator after the item that ends at `end`. It fails unless a
    /// separator or the closer comes later on the line, which suggests that the list continues.
    fn without_separator<'a>(&self, end: Input<'a>) -> Parsed<'a, ()> {
        let (separator, close) = (self.items.separator, self.brackets.close);
        let next = separator.skip_layout(end);
        let Some(place) = self
            .brackets
            .seek(next, Some(separator))
            .filter(|_| !self.ends_at(end))
        else {
            return mismatch(end);
        };
        let what = format!("{} or {}", quoted(separator.text), quoted(close.text));
        // Assume a forgotten separator only if the next text looks like the start of an item, and
        // if something was consumed since the last error. Otherwise skip to the next separator or
        // closer.
        if next.starts_with(|c| is_word_part(c) || "\"'([{".contains(c))
            && !end.extra.has_resumed_at(end.location_offset())
        {
            report_skipped(end, next, || {
                missing(&what, end, next).with_fix(insertion(separator.text, end))
            });
            return Ok((next, ()));
        }
        report_skipped(end, place, || missing(&what, end, next));
        Ok((
            separator.read_here(place).map_or(place, |(after, _)| after),
            (),
        ))
    }
}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Parser<Input<'a>> for List<P> {
    type Output = Vec<T>;
    type Error = Mismatch;

    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Self::Output, Mismatch> {
        (|input| self.read(input)).process::<M>(input)
    }
}
