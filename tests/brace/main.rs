//! Brace calls: the tokenizer, the tree and the evaluator.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

use common::{assert_sound, fixture, on_small_stack, seeded, soup};
use parsling::brace::ast::{Part, Sequence};
use parsling::brace::{self, Token, TokenError, arguments, token_count, tokenize};
use parsling::host::{Function, Host, Variable};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

fn host() -> Host<usize> {
    Host::columns(["who", "blank"]).variable(Variable::boolean("admin", 2))
}

const VALUES: [&str; 3] = ["{len,x}", " ", "false"];

fn tokens(source: &str) -> Result<Vec<Token<'_>>, TokenError> {
    tokenize(source, &mut vec![Token::default(); source.len()]).map(<[_]>::to_vec)
}

#[test]
fn fixtures() {
    let ide = brace::Ide::new(host()).with_sample(VALUES);
    insta::glob!("{ok,err}/*.brace", |path| insta::assert_snapshot!(fixture(
        &ide, path
    )));
}

#[test]
fn deltas_link_calls_and_arguments() {
    let expected = [
        Token::Function {
            offset: 0,
            name: "f",
            num_args: 2,
            delta: 6,
            first_arg_delta: Some(4),
        },
        Token::Function {
            offset: 3,
            name: "g",
            num_args: 1,
            delta: 3,
            first_arg_delta: Some(2),
        },
        Token::Char {
            offset: 6,
            char: ',',
        },
        Token::EndArg {
            offset: 8,
            delta: None,
        },
        Token::EndArg {
            offset: 9,
            delta: Some(1),
        },
        Token::EndArg {
            offset: 10,
            delta: None,
        },
        Token::Char {
            offset: 11,
            char: 'é',
        },
        Token::Char {
            offset: 13,
            char: '\\',
        },
    ];
    assert_eq!(tokens(r"{f,{g,\,},}é\").unwrap(), expected);
}

#[test]
fn errors_point_at_the_innermost_opener_and_a_small_buffer_learns_its_size() {
    assert_eq!(
        tokens("{a,{b,{c,}{d}"),
        Err(TokenError::UnclosedFunction { offset: 3 })
    );
    assert_eq!(
        tokens("{a,{b"),
        Err(TokenError::IncompleteName { offset: 3 })
    );
    for size in 0..5 {
        assert_eq!(
            tokenize("{a,{b,x}}", &mut vec![Token::default(); size]),
            Err(TokenError::BufferTooSmall { needed: 5 })
        );
    }
}

#[test]
fn the_tokenizer_has_no_depth_limit() {
    let source = format!("{}{}", "{f,".repeat(200_000), "}".repeat(200_000));
    let first = on_small_stack(|| tokens(&source).unwrap()[0]);
    assert_eq!(
        first,
        Token::Function {
            offset: 0,
            name: "f",
            num_args: 1,
            delta: 400_000,
            first_arg_delta: Some(399_999)
        }
    );
}

#[test]
fn evaluation() {
    let host = host()
        .function(Function::eager("today", 0..=0, |_| "Friday".to_owned()))
        .function(Function::eager("who", 0..=1, |_| "a call".to_owned()))
        .function(Function::lazy("never", 0.., |_| {
            unreachable!("its branch is not taken")
        }));
    let cases = [
        ("{WHO} {who,}", "{len,x} a call"),
        ("{upper,{today}\\}}", "FRIDAY}"),
        (
            "{if,{blank},{never},no}{if,x,yes,{never}}{IF,,{never}}",
            "noyes",
        ),
        ("{if,{admin},yes,no}", "no"),
    ];
    assert_eq!(
        cases.map(|(source, _)| brace::compile(source, &host).unwrap().render(&VALUES)),
        cases.map(|(_, result)| result)
    );
}

#[test]
fn output_that_multiplies_is_refused() {
    let mut limits = brace::Limits::default();
    limits.max_output = 1000;
    let template = brace::compile(
        format!("{}x{}", "{json,".repeat(99), "}".repeat(99)),
        &host(),
    )
    .unwrap()
    .with_limits(limits);
    assert_eq!(
        template.try_render(&VALUES).unwrap_err().first().code(),
        "host::output_limit"
    );
}

/// Both forms in one spelling that has no escapes.
fn spell_tree(sequence: &Sequence) -> String {
    let part = |part: &parsling::Spanned<Part>| match &part.node {
        Part::Call(call) => format!(
            "<{}@{}{:?}>",
            *call.name,
            part.span.start,
            call.arguments
                .iter()
                .map(|argument| spell_tree(argument))
                .collect::<Vec<_>>()
        ),
        Part::Text(text) => text.clone(),
        _ => unreachable!(),
    };
    sequence.parts.iter().map(part).collect()
}

fn spell_tokens(mut tokens: &[Token<'_>]) -> String {
    let mut spelled = String::new();
    while let Some(&token) = tokens.first() {
        let length = match token {
            Token::Function {
                offset,
                name,
                num_args,
                delta,
                ..
            } => {
                assert_eq!(arguments(tokens).count(), num_args);
                spelled += &format!(
                    "<{name}@{offset}{:?}>",
                    arguments(tokens).map(spell_tokens).collect::<Vec<_>>()
                );
                delta
            }
            Token::Char { char, .. } => {
                spelled.push(char);
                1
            }
            Token::EndArg { .. } => panic!("the deltas lead to the end of an argument"),
        };
        tokens = &tokens[length..];
    }
    spelled
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn the_tree_and_the_tokens_agree(source in soup(&["{", "{f,", "{who}", "}", "}", "}", ",", "\\", "a", "é"], 12)) {
        let tree = brace::parse(&source);
        match tokens(&source) {
            Ok(tokens) => {
                prop_assert_eq!((spell_tree(&tree.ast), tree.diagnostics), (spell_tokens(&tokens), vec![]));
                prop_assert_eq!(token_count(&source), Ok(tokens.len()));
            }
            Err(error @ (TokenError::IncompleteName { offset } | TokenError::UnclosedFunction { offset })) => {
                let found: Vec<_> = tree.diagnostics.iter().map(|found| (found.message().to_owned(), found.span().start)).collect();
                prop_assert_eq!(found, [(error.to_string(), offset)]);
            }
            Err(other) => prop_assert!(false, "{}", other),
        }
        assert_sound(&brace::Ide::new(host()).with_sample(VALUES), &source);
    }
}
