//! Generated parsers, against pest and hand-written nom.

#[path = "../../grammars/json.rs"]
mod json;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod calculator {
    include!(concat!(env!("OUT_DIR"), "/calculator.rs"));
}

use std::hint::black_box;

use fastrand::Rng;
use generated::ast::Value;
use nom_locate::LocatedSpan;
use parsling_bench::{compare, race, time};
use pest::Parser;

/// The values and keys in it.
fn count(value: &Value<'_>) -> usize {
    1 + match value {
        Value::Array(array) => array.values.iter().map(count).sum(),
        Value::Object(object) => object
            .members
            .iter()
            .map(|member| 1 + count(&member.value))
            .sum(),
        _ => 0,
    }
}

const SHORT_TEXTS: u32 = 20_000;

fn short_json(random: &mut Rng, depth: usize) -> String {
    let count = random.usize(1..4);
    let mut parts = |write: fn(usize, String) -> String| {
        let parts = (0..count).map(|index| write(index, short_json(random, depth - 1)));
        parts.collect::<Vec<_>>().join(", ")
    };
    match (depth, count) {
        (0, 1) => random.u32(..100_000).to_string(),
        (0, 2) => format!("\"{}\"", "word ".repeat(random.usize(1..3))),
        (0, _) => random.bool().to_string(),
        (_, 2) => format!("[{}]", parts(|_, value| value)),
        _ => format!("{{{}}}", parts(|key, value| format!("\"k{key}\": {value}"))),
    }
}

fn short_sum(random: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return random.u32(..1000).to_string();
    }
    let left = short_sum(random, depth - 1);
    let right_depth = random.usize(..depth);
    let right = short_sum(random, right_depth);
    match random.u8(..4) {
        0 => format!("({left} + {right})"),
        1 => format!("{left} * {right}"),
        2 => format!("{left} - {right}"),
        _ => format!("-{left} / {right}"),
    }
}

/// One parse after another of texts so short that the cost of starting a parse shows.
fn short_texts() {
    let first = time(|| generated::parse("[1]").unwrap());
    println!("{:<34} {first:>10.2?}", "the first parse, of `[1]`");
    let mut random = Rng::with_seed(1);
    for depth in 0..3 {
        let texts = Vec::from_iter((0..SHORT_TEXTS).map(|_| short_json(&mut random, depth)));
        let sums = Vec::from_iter((0..SHORT_TEXTS).map(|_| short_sum(&mut random, 2 * depth)));
        let [ours, derive, sum] = race(
            15,
            [
                &mut || each(&texts, |text| generated::parse(text).unwrap()),
                &mut || each(&texts, |text| json::Pest::parse(json::Rule::json, text)),
                &mut || each(&sums, |text| calculator::parse(text).unwrap()),
            ],
        );
        let job = format!("JSON of {} bytes", mean_length(&texts));
        compare(
            &job,
            ours / SHORT_TEXTS,
            "pest_derive",
            derive / SHORT_TEXTS,
        );
        let job = format!("a sum of {} bytes, with tokens", mean_length(&sums));
        println!("{job:<34} {:>10.2?}", sum / SHORT_TEXTS);
    }
}

fn each<'t, T>(texts: &'t [String], parse: impl Fn(&'t str) -> T) {
    texts.iter().for_each(|text| drop(black_box(parse(text))));
}

fn mean_length(texts: &[String]) -> usize {
    texts.iter().map(String::len).sum::<usize>() / texts.len()
}

fn main() {
    short_texts();
    for (text, rounds) in [(json::data(5_000_000), 15), (json::data(50_000_000), 2)] {
        assert_eq!(
            count(&generated::parse(&text).unwrap().value),
            json::value(text.as_str()).unwrap().1.count()
        );
        let [ours, located, derive] = race(
            rounds,
            [
                &mut || drop(black_box(generated::parse(&text).unwrap())),
                &mut || {
                    drop(black_box(
                        json::value(LocatedSpan::new(text.as_str())).unwrap(),
                    ))
                },
                &mut || {
                    drop(black_box(
                        json::Pest::parse(json::Rule::json, &text).unwrap(),
                    ))
                },
            ],
        );
        let job = format!("typed tree of {} MB", text.len() / 1_000_000);
        compare(&job, ours, "pest_derive", derive);
        compare(&job, ours, "nom on located input", located);
    }
}
