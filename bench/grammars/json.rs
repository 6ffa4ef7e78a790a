//! JSON data and the peers that parse it, for the benchmarks of the engine and of generated code.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::fmt::Write;

use fastrand::Rng;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n, take_while1};
use nom::character::complete::{char, digit0, digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::multi::{many0_count, separated_list0};
use nom::sequence::{delimited, preceded, separated_pair};
use nom::{Compare, IResult, Input, Offset, Parser};

pub const PEST: &str = include_str!("json.pest");

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
pub struct Pest;

/// It has the rules of RFC 8259 under other names, with the same ambiguous white space.
pub const ABNF: &str = include_str!("../../examples/grammars/json.abnf");

/// An array of records: short strings, some escapes and non-ASCII, numbers, and nesting five deep.
pub fn data(bytes: usize) -> String {
    const WORDS: [&str; 8] = [
        "amber",
        "birch tree",
        "Zürich",
        "line\\nbreak",
        "say \\\"hi\\\"",
        "delta",
        "\\u00e9t\\u00e9",
        "harbour road",
    ];
    let (mut random, mut text) = (Rng::with_seed(1), "[".to_owned());
    while text.len() < bytes {
        let [a, b, c, d] = [(); 4].map(|()| WORDS[random.usize(..WORDS.len())]);
        let tags = (0..random.usize(..5))
            .map(|_| format!("\"{}\"", WORDS[random.usize(..WORDS.len())]))
            .collect::<Vec<_>>()
            .join(", ");
        let (id, score, active) = (random.u32(..1_000_000), random.f64() * 100.0, random.bool());
        let (x, y) = (random.f64() * 180.0 - 90.0, random.i32(-500..500));
        write!(
            text,
            "{}\n  {{\"id\": {id}, \"name\": \"{a} {b}\", \"score\": {score:.3}, \"active\": {active}, ",
            if text.len() > 1 { "," } else { "" }
        )
        .unwrap();
        write!(text, "\"tags\": [{tags}], \"owner\": null, \"address\": {{\"street\": \"{c}\", \"city\": \"{d}\", ")
            .unwrap();
        write!(text, "\"position\": {{\"point\": [{x:.5}, {y}e-2]}}}}}}").unwrap();
    }
    text + "\n]\n"
}

pub enum Json<I> {
    Scalar(I),
    Array(Vec<Json<I>>),
    Object(Vec<(I, Json<I>)>),
}

impl<I> Json<I> {
    /// The values and keys in it.
    pub fn count(&self) -> usize {
        1 + match self {
            Self::Scalar(_) => 0,
            Self::Array(items) => items.iter().map(Self::count).sum(),
            Self::Object(members) => members.iter().map(|(_, value)| 1 + value.count()).sum(),
        }
    }
}

pub trait Text: Input<Item = char> + Offset + Compare<&'static str> {}

impl<I: Input<Item = char> + Offset + Compare<&'static str>> Text for I {}

fn blank<I: Text>(input: I) -> IResult<I, I> {
    take_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r')).parse(input)
}

fn sign<I: Text>(c: char) -> impl Parser<I, Output = char, Error = nom::error::Error<I>> {
    preceded(blank, char(c))
}

fn string<I: Text>(input: I) -> IResult<I, I> {
    let unicode = (
        char('u'),
        take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit()),
    )
        .map(|(u, _)| u);
    let escape = preceded(char('\\'), alt((one_of("\"\\/bfnrt"), unicode)));
    let plain = take_while1(|c| c >= ' ' && c != '"' && c != '\\');
    recognize((
        char('"'),
        many0_count(alt((plain.map(drop), escape.map(drop)))),
        char('"'),
    ))
    .parse(input)
}

fn scalar<I: Text>(input: I) -> IResult<I, I> {
    let whole = alt((char('0').map(drop), (one_of("123456789"), digit0).map(drop)));
    let number = recognize((
        opt(char('-')),
        whole,
        opt((char('.'), digit1)),
        opt((one_of("eE"), opt(one_of("+-")), digit1)),
    ));
    alt((string, number, tag("true"), tag("false"), tag("null"))).parse(input)
}

/// Hand-written nom, which builds a tree of borrowed slices.
pub fn value<I: Text>(input: I) -> IResult<I, Json<I>> {
    let member = separated_pair(preceded(blank, string), sign(':'), value);
    let object = delimited(char('{'), separated_list0(sign(','), member), sign('}'));
    let array = delimited(char('['), separated_list0(sign(','), value), sign(']'));
    preceded(
        blank,
        alt((
            scalar.map(Json::Scalar),
            object.map(Json::Object),
            array.map(Json::Array),
        )),
    )
    .parse(input)
}

/// The same, building nothing.
pub fn skip_value(input: &str) -> IResult<&str, ()> {
    let member =
        |input| separated_pair(preceded(blank, string), sign(':'), skip_value).parse(input);
    let object = (
        char('{'),
        opt((member, many0_count((sign(','), member)))),
        sign('}'),
    );
    let array = (
        char('['),
        opt((skip_value, many0_count((sign(','), skip_value)))),
        sign(']'),
    );
    preceded(
        blank,
        alt((scalar.map(drop), object.map(drop), array.map(drop))),
    )
    .parse(input)
}
