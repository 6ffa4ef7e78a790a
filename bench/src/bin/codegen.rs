//! A generated JSON parser, against pest and hand-written nom.

#[path = "../../grammars/json.rs"]
mod json;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

use std::hint::black_box;

use generated::ast::Value;
use nom_locate::LocatedSpan;
use parsling_bench::{compare, race};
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

fn main() {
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
