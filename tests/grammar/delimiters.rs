//! The forms by which a token says where it ends: `.`, `*?` and `$label`.

use parsling::Source;
use parsling::grammar::{Grammar, Notation};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::seeded;
use crate::{complaints, load};

const LONG: &str = "LONG ::= '[' level:('='*) '[' .*? ']' $level ']'";

/// A grammar of any number of `tokens`, with spaces between them.
fn lexer(tokens: &str, rules: &str) -> Grammar {
    load(&format!("File ::= ({tokens})*\n{rules}\n@pass ' '"))
}

fn tokens<'t>(grammar: &Grammar, text: &'t str) -> Option<Vec<&'t str>> {
    let tree = grammar.parse(text).ok()?;
    Some(
        tree.root()
            .children()
            .map(|token| &text[token.span().range()])
            .collect(),
    )
}

#[test]
fn a_dot_leaves_other_notations_alone() {
    let notation = |text: &str| Notation::of(&Source::new("g.ebnf", text));
    assert_eq!(
        notation("a ::= b 'x'.\nb ::= c.\nc ::= 'y'.\n"),
        Notation::Wirth
    );
    assert_eq!(notation("a ::= '\\' . | b\nb ::= 'x' .*\n"), Notation::Ebnf);
    assert_eq!(
        complaints("a ::= b 'x'.\nb ::= 'y'.\n"),
        ["syntax::unexpected at .: did not expect `.` after each rule"; 2]
    );
}

#[test]
fn a_lazy_repeat_ends_only_its_own_alternative() {
    let grammar = load(
        "File ::= WORD*\nWORD ::= [a-z]+\n@pass [#x20#xA] | '#' [^#xA|]* | '#|' .*? '|#' | '/*' .*? '*/'",
    );
    assert_eq!(
        tokens(&grammar, "a /* x */ b #| x\ny |# c # x\nd /**/ e"),
        Some(vec!["a", "b", "c", "d", "e"])
    );
    let nested = lexer("NEST", "NEST ::= '(' (NEST | !'(' .)*? ')'");
    assert_eq!(tokens(&nested, "(a (b) c (d)"), None);
    assert_eq!(
        tokens(&nested, "(a (b) c) (d)"),
        Some(vec!["(a (b) c)", "(d)"])
    );
}

#[test]
fn a_lazy_repeat_that_nothing_follows_is_greedy_and_gets_a_warning() {
    for rules in [
        "File ::= WORD\nWORD ::= 'a' [a-z]*?",
        "File ::= ('a' | 'b')*? 'c'",
        "File ::= WORD\nWORD ::= ([a-z]*? 'c') - 'c'",
    ] {
        let grammar = format!("{rules}\n@pass ' '");
        assert!(load(&grammar).recognize("abc").is_ok(), "{rules}");
        let found = complaints(&grammar);
        assert!(
            found
                .iter()
                .any(|found| found.starts_with("grammar::likely_slip at ?")),
            "{found:?}"
        );
    }
}

#[test]
fn a_token_with_threads_ties_with_others_and_looks_ahead() {
    let grammar = load(
        "File ::= (QUOTED '!' | EMPTY '?')*\nQUOTED ::= '<' .*? '>' !('>' '>') \nEMPTY ::= '<>'\n@pass ' '",
    );
    assert_eq!(tokens(&grammar, "<>! <>? <a>>>!"), None);
    assert_eq!(
        tokens(&grammar, "<>! <>? <a>!"),
        Some(vec!["<>", "<>", "<a>"])
    );
    let closed = lexer("QUOTED", "QUOTED ::= '<' .*? '>' !'>'");
    assert_eq!(tokens(&closed, "<a>> <b>"), Some(vec!["<a>>", "<b>"]));
}

#[test]
fn a_back_reference_compares_characters_and_not_their_class() {
    for label in ["mark:([a-zé]+)", "mark:[a-zé]+", "OPENER"] {
        let grammar = lexer(
            "TAG",
            &format!("TAG ::= {label} ':' .*? ':' $mark\nOPENER ::= mark:[a-zé]+"),
        );
        assert_eq!(
            tokens(&grammar, "ab::ba:ab é::e:é"),
            Some(vec!["ab::ba:ab", "é::e:é"]),
            "{label}"
        );
        assert_eq!(tokens(&grammar, "ab::ba"), None);
    }
    let optional = lexer("WORD", "WORD ::= (quote:'\"' | quote:'|')? [a-z]+ $quote");
    assert_eq!(tokens(&optional, "a |b|"), Some(vec!["a", "|b|"]));
    assert_eq!(tokens(&optional, "\"b|"), None);
}

#[test]
fn an_unclosed_token_is_called_so() {
    let grammar = lexer("LONG", LONG);
    assert_eq!(grammar.warnings(), []);
    let start = grammar.starting_at("LONG").unwrap();
    for grammar in [&grammar, &start] {
        let error = grammar.recognize("[==[ a ]=]").unwrap_err();
        assert!(
            error.first().message().contains("never closed"),
            "{error:?}"
        );
    }
    assert!(start.recognize("[=[ ]] ]=]").is_ok());
    assert_eq!(
        start
            .recognize("[[a]]]")
            .unwrap_err()
            .first()
            .span()
            .range(),
        5..6
    );
}

#[test]
fn many_unclosed_tokens_stay_within_the_budget() {
    let grammar = lexer("LONG | '[' | '='", LONG);
    assert!(grammar.recognize(&"[=[ [==[ [[ ".repeat(30_000)).is_ok());
}

#[test]
fn a_misplaced_back_reference_is_an_error() {
    let cases = [
        (
            "File ::= a:'x' $a",
            "$a: `$a` works only in a grammar with `@pass`",
        ),
        (
            "File ::= a:'x' $a\n@pass ' '",
            "$a: `$a` works only within a token",
        ),
        (
            "File ::= T\nT ::= $a a:'x'\n@pass ' '",
            "$a: no label `a` comes before this in its token",
        ),
        (
            "File ::= T U\nT ::= a:'x'\nU ::= 'y' $a\n@pass ' '",
            "$a: no label `a` comes before this in its token",
        ),
        (
            "File ::= T\nT ::= a:'x' (!$a .)*\n@pass ' '",
            "$a: `$a` cannot stand in a difference or a look-ahead",
        ),
        (
            "File ::= T\nT ::= T 'y' | a:'x' $a\n@pass ' '",
            "T: a token with `*?` or `$` cannot also hold left recursion",
        ),
    ];
    for (grammar, error) in cases {
        assert_eq!(
            complaints(grammar),
            [format!("grammar::delimiter at {error}")]
        );
    }
}

/// The long strings of a text, by plain searching.
fn long_strings(mut text: &str) -> Option<Vec<&str>> {
    let mut found = Vec::new();
    while !text.is_empty() {
        let inside = text.strip_prefix('[')?.trim_start_matches('=');
        let closer = format!("]{}]", "=".repeat(text.len() - inside.len() - 1));
        let rest = inside.strip_prefix('[')?.split_once(&closer)?.1;
        found.push(&text[..text.len() - rest.len()]);
        text = rest;
    }
    Some(found)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn long_strings_end_where_a_search_ends_them(text in r"(\[={0,2}\[[\]=a]{0,5}\]={0,2}\]){1,3}") {
        prop_assert_eq!(tokens(&lexer("LONG", LONG), &text), long_strings(&text));
    }
}
