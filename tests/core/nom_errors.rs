//! `Diagnostic` as the error type of a user's nom parser.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, digit1};
use nom::error::context;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use nom_locate::LocatedSpan;
use parsling::{Diagnostic, Span};
use pretty_assertions::assert_eq;

type Input = LocatedSpan<&'static str>;

fn byte(input: Input) -> IResult<Input, u8, Diagnostic> {
    context(
        "a byte",
        digit1.map_res(|digits: Input| digits.parse::<u8>()),
    )
    .parse(input)
}

fn failure<T>(
    mut parser: impl Parser<Input, Output = T, Error = Diagnostic>,
    text: &'static str,
) -> Diagnostic {
    match parser.parse(Input::new(text)) {
        Err(nom::Err::Error(error)) => error,
        _ => panic!("{text:?} gave no error"),
    }
}

fn summary(error: &Diagnostic) -> (&str, &str, usize) {
    (error.code(), error.message(), error.span().start)
}

#[test]
fn map_res_gives_the_functions_message_at_the_refused_text() {
    let too_large = "256".parse::<u8>().unwrap_err().to_string();
    let error = failure(preceded(tag("é="), byte), "é=256");
    assert_eq!(summary(&error), ("syntax::invalid", &*too_large, 3));

    let text = alpha1.map_res(|_| Err::<(), _>("no colour"));
    let boxed = alpha1.map_res(|_| Err::<(), Box<dyn std::error::Error>>("no colour".into()));
    for error in [failure(text, "a"), failure(boxed, "a")] {
        assert_eq!(summary(&error), ("syntax::invalid", "no colour", 0));
    }

    let own = Diagnostic::error("paint::colour", "no colour").at(Span::new(0, 1), "");
    assert_eq!(
        failure(alpha1.map_res(|_| Err::<(), _>(own.clone())), "a"),
        own
    );
}

#[test]
fn context_says_what_was_expected_and_what_was_being_read() {
    let error = failure(context("a pair", (byte, tag(","), byte)), "1,x");
    assert_eq!(
        summary(&error),
        ("syntax::expected", "expected a byte, found `x`", 2)
    );
    let cause = &error.labels()[1];
    assert_eq!(
        (cause.span, &*cause.message),
        (Span::new(0, 1), "while reading a pair")
    );
}

#[test]
fn of_alternatives_that_fail_at_one_place_the_most_telling_is_kept() {
    let value = || {
        alt((
            byte.map(drop),
            context("a name", alpha1).map(drop),
            tag("-").map(drop),
        ))
    };
    assert_eq!(
        failure(value(), "?").message(),
        "expected a byte or a name, found `?`"
    );
    assert_eq!(failure(value(), "256").code(), "syntax::invalid");
}
