use parsling::Span;
use parsling::lex::{self, Interpreter, LimitExceeded, Limits, Outcome};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{on_small_stack, seeded, soup};

fn matches(end: usize) -> Outcome {
    Outcome::Match { end }
}

fn fails(input_at: usize, pattern_at: usize) -> Outcome {
    Outcome::Mismatch {
        input_at,
        pattern_at,
    }
}

#[test]
fn both_matchers_follow_the_rules() {
    let cases = [
        ("", "x", matches(0)),
        ("#@_^$?", "1a\t.\ré", matches(6)),
        ("until", "unti", fails(4, 4)),
        ("p[qr]", "pq", matches(1)),
        ("(no)+", "nonon", matches(4)),
        ("[]+x", "x", matches(1)),
        ("#+7", "177", fails(3, 2)),
        ("a~(bc)+", "a-b-bcbc!", matches(8)),
        ("a~~z", "abc", fails(1, 2)),
        ("a~+", "aa", fails(1, 2)),
        ("(a}b)c", "ab", matches(2)),
        ("`+a~`b", "a", matches(1)),
        ("{a-c-f}+", "fab-", matches(3)),
        ("{z-a}{x-}{^}{?}{@J\\}}+", "zx.é", fails(4, 15)),
        ("é+", "éé", matches(2)),
        ("\\é", "è", fails(1, 2)),
        ("a\\", "a\\", fails(1, 1)),
    ];
    for (pattern, input, expected) in cases {
        let both = [
            Interpreter::new(pattern).match_at(input, 0),
            lex::compile(pattern).unwrap().match_at(input, 0),
        ];
        assert_eq!(both, [Ok(expected); 2], "{pattern} on {input}");
    }
}

#[test]
fn an_embedded_pattern_says_where_it_stops_even_after_a_mismatch() {
    let pattern = Interpreter::new("x = `[{`}\\`]#` rest").starting_at(4);
    assert_eq!(
        (pattern.match_at("ab", 1), pattern.pattern_end()),
        (Ok(fails(1, 12)), 14)
    );
}

#[test]
fn text_is_searched_by_characters_and_bytes_by_bytes() {
    let any = lex::compile("?").unwrap();
    assert_eq!(
        any.find_iter("éa").collect::<Vec<_>>(),
        [Ok(Span::new(0, 2)), Ok(Span::new(2, 3))]
    );
    assert_eq!(any.find_iter("éa".as_bytes()).count(), 3);
}

#[test]
fn running_out_is_an_error_and_never_a_mismatch() {
    let mut limits = Limits::default();
    limits.max_steps = 1000;
    let (pattern, input) = ("[~(x~(y~(zz)+#))]", "xyzz".repeat(2000));
    assert_eq!(
        Interpreter::new(pattern)
            .with_limits(limits)
            .match_at(&input, 0),
        Err(LimitExceeded::Steps)
    );
    let slow = lex::compile("(ab)+#").unwrap().with_limits(limits);
    assert_eq!(
        slow.find_iter(&"ab".repeat(4000)).collect::<Vec<_>>(),
        [Err(LimitExceeded::Steps)]
    );
    assert_eq!(
        on_small_stack(|| Interpreter::new(&"(".repeat(200_000)).match_at("", 0)),
        Err(LimitExceeded::Depth)
    );
}

#[test]
fn the_budget_grows_with_the_input_and_common_searches_are_linear() {
    let mut limits = Limits::default();
    limits.max_steps = 0;
    let input = "a1".repeat(50_000);
    for pattern in ["a~z", "^+!", "[^]+!", "~z", "{a1}+.{a1}+"] {
        assert_eq!(
            lex::compile(pattern)
                .unwrap()
                .with_limits(limits)
                .find(&input),
            Ok(None),
            "{pattern}"
        );
    }
}

#[test]
fn a_failed_test_labels_both_texts() {
    let pattern = lex::compile("##:##~(pm)").unwrap();
    insta::assert_snapshot!(
        ["10:é0", "10:30 am"]
            .map(|input| crate::common::drawn(&pattern.test(input).unwrap_err()))
            .concat()
    );
}

pub const PIECES: &[&str] = &[
    "a", "b", "ab", "1", ".", "é", "#", "@", "?", "_", "^", "+", "+", "~", "(", "(", "[", "[", ")",
    ")", "]", "]", "`", "{", "}", "{a-b}", "{^a}", "-", "\\",
];

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn the_matchers_are_equal(pattern in soup(PIECES, 9), input in soup(&["a", "a", "b", "ab", "1", ".", " ", "é", "-"], 10), offset in 0..3_usize) {
        let (direct, compiled) = (Interpreter::new(&pattern), lex::compile(&pattern).unwrap());
        prop_assert_eq!(direct.match_at(&input, offset), compiled.match_at(&input, offset));
        prop_assert_eq!(direct.pattern_end(), lex::parse(&pattern).ast.closer.map_or(pattern.len(), |closer| closer.span.end));

        let (mut expected, mut from) = (Vec::new(), 0);
        while let Some(found) = (from..=input.len()).find_map(|start| Some(Span::new(start, direct.match_at(&input, start).unwrap().end()?))) {
            from = found.end + usize::from(found.is_empty());
            expected.push(Ok(found));
        }
        prop_assert_eq!(compiled.find_iter(input.as_bytes()).collect::<Vec<_>>(), expected);
    }
}
