//! Linear expressions against regex and regex-lite, and the growth of the brace tokenizer.

use std::hint::black_box;

use parsling::brace::{Token, tokenize};
use parsling::lex::{self, Interpreter};
use parsling_bench::{compare, log, race};

const DATE: (&str, &str) = ("####/##/##", "^[0-9]{4}/[0-9]{2}/[0-9]{2}$");

fn word(random: &mut fastrand::Rng, lengths: std::ops::RangeInclusive<usize>) -> String {
    (0..random.usize(lengths))
        .map(|_| random.alphanumeric())
        .collect()
}

fn anchored(
    job: &str,
    (pattern, regex): (&str, &str),
    token: impl Fn(&mut fastrand::Rng) -> String,
) -> f64 {
    let mut random = fastrand::Rng::with_seed(2);
    let tokens: Vec<String> = (0..1000).map(|_| token(&mut random)).collect();
    let (pattern, regex) = (
        lex::compile(pattern).unwrap(),
        regex::Regex::new(regex).unwrap(),
    );
    let all_match = |matches: &dyn Fn(&str) -> bool| {
        (0..100).for_each(|_| assert!(black_box(&tokens).iter().all(|token| matches(token))))
    };
    let [ours, theirs] = race(
        30,
        [
            &mut || {
                all_match(&|token| {
                    pattern
                        .match_at(token, 0)
                        .is_ok_and(|outcome| outcome.end() == Some(token.len()))
                })
            },
            &mut || all_match(&|token| regex.is_match(token)),
        ],
    );
    compare(&format!("100,000 anchored: {job}"), ours, "regex", theirs)
}

fn cold() {
    let [ours, theirs] = race(
        30,
        [
            &mut || {
                (0..1000).for_each(|_| {
                    assert_eq!(
                        Interpreter::new(black_box(DATE.0))
                            .match_at(black_box("2026/12/25"), 0)
                            .unwrap()
                            .end(),
                        Some(10)
                    )
                })
            },
            &mut || {
                (0..1000).for_each(|_| {
                    assert!(
                        regex_lite::Regex::new(black_box(DATE.1))
                            .unwrap()
                            .is_match(black_box("2026/12/25"))
                    )
                })
            },
        ],
    );
    compare("1,000 cold matches", ours, "regex-lite", theirs);
}

fn search(job: &str, pattern: &str, regex: &str, text: &str) {
    let (pattern, regex) = (
        lex::compile(pattern).unwrap(),
        regex::Regex::new(regex).unwrap(),
    );
    let count = regex.find_iter(text).count();
    assert!(
        count > 0
            && pattern
                .find_iter(text)
                .map(|found| found.unwrap().range())
                .eq(regex.find_iter(text).map(|found| found.range()))
    );
    let [ours, theirs] = race(
        40,
        [
            &mut || assert_eq!(pattern.find_iter(black_box(text)).count(), count),
            &mut || assert_eq!(regex.find_iter(black_box(text)).count(), count),
        ],
    );
    // For a literal both run the same `memmem`, so a few per cent are noise.
    compare(&format!("20 MB of log: {job}"), ours, "regex", theirs);
}

fn tokenizer_growth(shape: &str, source: impl Fn(usize) -> String) {
    let (small, large) = (source(10_000), source(100_000));
    let (mut small_buffer, mut large_buffer) = (
        vec![Token::default(); small.len()],
        vec![Token::default(); large.len()],
    );
    let [small, large] = race(
        30,
        [
            &mut || assert!(tokenize(black_box(&small), &mut small_buffer).is_ok()),
            &mut || assert!(tokenize(black_box(&large), &mut large_buffer).is_ok()),
        ],
    );
    println!(
        "brace tokens, {shape}: {small:.2?}; ten times the input takes {:.1} times as long",
        large.as_secs_f64() / small.as_secs_f64()
    );
}

fn main() {
    let ratios = [
        anchored("date", DATE, |random| {
            format!(
                "{}/{:02}/{:02}",
                random.u16(1900..2100),
                random.u8(1..=12),
                random.u8(1..=28)
            )
        }),
        anchored(
            "identifier",
            ("{a-zA-Z_}[{a-zA-Z0-9_}+]", "^[a-zA-Z_][a-zA-Z0-9_]*$"),
            |random| format!("{}{}", random.alphabetic(), word(random, 3..=15)),
        ),
        anchored(
            "string",
            (r#""[{^"\\}+][\\?[{^"\\}+]]+""#, r#"^"(?:[^"\\]|\\.)*"$"#),
            |random| {
                let parts: Vec<String> = (0..random.usize(1..=3))
                    .map(|_| word(random, 3..=15))
                    .collect();
                format!(
                    "\"{}\"",
                    parts.join(["\\n", "\\\"", "\\\\"][random.usize(..3)])
                )
            },
        ),
    ];
    let mean = ratios.iter().product::<f64>().cbrt();
    println!("anchored, geometric mean: {mean:.2}x");
    cold();

    let (mut text, mut random) = (String::new(), fastrand::Rng::with_seed(1));
    for index in 0.. {
        let [_, month, day, time, host, pid, content, ..] = log::row(index, &mut random);
        text += &format!("{month} {day} {time} {host} sshd[{pid}]: {content}\n");
        if text.len() >= 20_000_000 {
            break;
        }
    }
    search(
        "rare literal",
        "Accepted password",
        "Accepted password",
        &text,
    );
    search(
        "IPv4 address",
        "#[#][#].#[#][#].#[#][#].#[#][#]",
        r"[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}",
        &text,
    );

    tokenizer_growth("flat", |size| "a{f,b,c}".repeat(size));
    tokenizer_growth("nested", |size| {
        format!("{}{}", "{f,a".repeat(size), ",b}".repeat(size))
    });
}
