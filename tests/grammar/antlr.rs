//! Grammars of ANTLR 4 have ANTLR's meaning.

use std::io;
use std::path::Path;

use parsling::grammar::{self, Grammar, Node, Options};
use parsling::{Error, Source};
use pretty_assertions::assert_eq;

/// The first file is the main one.
fn load_files(files: &[(&str, &str)]) -> Result<Grammar, Error> {
    let read = |path: &Path| {
        let (name, text) = files
            .iter()
            .find(|(name, _)| Path::new(name) == path)
            .ok_or(io::ErrorKind::NotFound)?;
        Ok(Source::new(*name, *text))
    };
    grammar::compile_with(
        Source::new(files[0].0, files[0].1),
        &Options::default(),
        read,
    )
}

fn load(rules: &str) -> Grammar {
    load_files(&[("T.g4", &format!("grammar T; {rules}"))]).unwrap()
}

/// The tokens that these lexer rules give to a parser that takes any.
fn tokens(lexer: &str, text: &str) -> String {
    let lexer = format!("lexer grammar L; {lexer}");
    let grammar = load_files(&[
        (
            "P.g4",
            "parser grammar P; options { tokenVocab = L; } all : .* EOF ;",
        ),
        ("L.g4", &lexer),
    ])
    .unwrap();
    let lossless = grammar.clone().with_lossless(true);
    let leaves = |node: Node<'_, '_>| {
        node.descendants()
            .filter(|node| node.is_leaf())
            .map(Node::text)
            .collect::<String>()
    };
    assert_eq!(leaves(lossless.parse_recovering(text).ast.root()), text);
    let Ok(tree) = grammar.parse(text) else {
        return "refused".to_owned();
    };
    let tokens = tree.root().children().filter(|node| node.rule() != "EOF");
    tokens
        .map(|node| format!("{}:{}", node.rule(), node.text()))
        .collect::<Vec<_>>()
        .join(" ")
}

fn grouped(node: Node<'_, '_>) -> String {
    match node.children().map(grouped).collect::<Vec<_>>()[..] {
        [] => node.text().to_owned(),
        [ref only] => only.clone(),
        ref parts => format!("({})", parts.concat()),
    }
}

#[test]
fn the_longest_token_wins_and_then_the_earliest_rule() {
    let lexer =
        "IF : 'if' ; WORD : [a-z]+ ; NOTE : [a-z]+ ':' -> skip ; OTHER : . -> channel(HIDDEN) ;";
    assert_eq!(tokens(lexer, "if iffy note: ?a"), "IF:if WORD:iffy WORD:a");
    assert!(
        load("s : WORD EOF | 'if' 'if' ; WORD : [a-z]+ ;")
            .recognize("if")
            .is_err()
    );
}

#[test]
fn a_lazy_loop_stops_at_the_first_end_also_in_a_recursive_rule() {
    assert_eq!(
        tokens("A : '<' .*? '>' ; B : . ;", "<a>b>"),
        "A:<a> B:b B:>"
    );
    assert_eq!(
        tokens("C : '(' (C | .)*? ')' ; B : . ;", "(a(b)c)d)"),
        "C:(a(b)c) B:d B:)"
    );
    assert_eq!(
        tokens(r#"S : '"' ('\\"' | .)*? '"' ; B : . ;"#, r#""a\"b"c"#),
        r#"S:"a\"b" B:c"#
    );
    assert_eq!(
        tokens("A : 'a'+? ; LINE : '#' ~[\\n]* ('\\n' | EOF) ;", "aa#x"),
        "A:a A:a LINE:#x"
    );
}

#[test]
fn modes_and_commands_shape_the_tokens() {
    let lexer = "tokens { TEXT } OPEN : '<' -> more, pushMode(Tag) ; PLAIN : [a-z]+ -> type(TEXT) ; POP : ')' -> popMode ;
        mode Tag; TAG : '>' -> popMode ; AWAY : '!' -> mode(Rest), skip ; INSIDE : . -> more ;
        mode Rest; DIGIT : [0-9] ; BACK : -> skip, popMode ;";
    assert_eq!(
        tokens(lexer, "a<b c>d<!12e"),
        "TEXT:a TAG:<b c> TEXT:d DIGIT:1 DIGIT:2 TEXT:e"
    );
    assert_eq!(tokens(lexer, "a)"), "refused");
}

#[test]
fn letter_case_is_an_option_of_the_grammar_and_of_each_rule() {
    let lexer = r"options { caseInsensitive = true; } KEY : 'é' [a-c] ; LOW options { caseInsensitive = false; } : 'x' ; REST : ~[y\p{Nd}] ;";
    assert_eq!(tokens(lexer, "ÉBxX"), "KEY:ÉB LOW:x REST:X");
    assert_eq!(tokens(lexer, "Y"), "refused");
}

#[test]
fn an_earlier_alternative_binds_tighter() {
    let grammar = load(
        "e : e '!' | <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e '+' e | N ; N : [0-9] ;",
    )
    .with_lossless(true);
    let group = |text| grouped(grammar.parse(text).unwrap().root());
    assert_eq!(group("1+2*3/4+5"), "((1+((2*3)/4))+5)");
    assert_eq!(group("-1^2^3!*4"), "((-(1^(2^(3!))))*4)");
}

#[test]
fn labels_are_fields_and_names_are_variants() {
    let grammar =
        load("s : name=ID '(' args+=ID* ')' # Call | op=~(ID | '(') # Other ; ID : [a-z] ;");
    let tree = grammar.parse("f(ab)").unwrap();
    assert_eq!(
        (tree.root().variant(), tree.root().fields("args").count()),
        (Some("Call"), 2)
    );
    assert_eq!(
        grammar
            .parse(")")
            .unwrap()
            .root()
            .field("op")
            .map(Node::text),
        Some(")")
    );
    assert!(grammar.recognize("(").is_err());
}

#[test]
fn an_importing_grammar_overrides_and_comes_first() {
    let files = [
        (
            "Main.g4",
            "grammar Main; import Base; item : KEY ; KEY : 'key' ;",
        ),
        (
            "Base.g4",
            "grammar Base; list : item+ WORD EOF ; item : WORD ; WORD : [a-z]+ ; WS : ' ' -> skip ;",
        ),
    ];
    let grammar = load_files(&files).unwrap().starting_at("list").unwrap();
    assert_eq!(
        ["key key word", "word word"].map(|text| grammar.recognize(text).is_ok()),
        [true, false]
    );
}

#[test]
fn our_ebnf_can_build_on_a_lexer() {
    let files = [
        ("g.ebnf", "Pair ::= 'of' WORD ',' NOTE\n@import 'L.g4'"),
        (
            "L.g4",
            "lexer grammar L; WORD : [a-z]+ ; NOTE : '<' .*? '>' ; WS : ' ' -> skip ;",
        ),
    ];
    let grammar = load_files(&files).unwrap();
    assert_eq!(
        ["of a, <b>", "of of, <b>", "of a, <b>>"].map(|text| grammar.recognize(text).is_ok()),
        [true, false, false]
    );
}

#[test]
fn code_is_ignored_with_one_warning_for_each_kind() {
    let grammar = load(
        r#"@header { import "}"; } s[int n] returns [int v] @init { { } } : {n > 0}? 'a' { v = '}'; } | {false}?<fail='no'> 'b' ;"#,
    );
    assert_eq!(
        grammar
            .warnings()
            .iter()
            .map(|warning| warning.code())
            .collect::<Vec<_>>(),
        ["grammar::action", "grammar::predicate"]
    );
    assert!(grammar.recognize("b").is_ok());
}

#[test]
fn mistakes_are_errors_at_their_place() {
    for (rules, message) in [
        ("a : b ; b : 'x' c : 'y' ;", "expected `;`, found `c`"),
        ("a : missing ;", "the rule `missing` is not defined"),
        (
            "a : A ; A : 'x' -> pushMode(Other) ;",
            "the mode `Other` has no rules",
        ),
        (r"a : A ; A : '\d' ;", r"ANTLR has no escape `\d`"),
        ("a : A ; A : ~'ab' ;", "`~` excludes single characters"),
        ("a : { if ( ;", "this `{` is never closed"),
    ] {
        let error = load_files(&[("T.g4", &format!("grammar T; {rules}"))]).unwrap_err();
        assert_eq!(error.first().message(), message);
    }
}

#[test]
fn a_lexer_that_goes_round_is_refused() {
    let mut limits = grammar::Limits::default();
    limits.max_steps = 100_000;
    for lexer in [
        "A : A? 'x' ;",
        "A : 'y' ; B : -> skip, pushMode(DEFAULT_MODE) ;",
    ] {
        let grammar = load(&format!("s : A ; {lexer}")).with_limits(limits);
        assert_eq!(
            grammar.recognize("x").unwrap_err().first().code(),
            "grammar::limit"
        );
    }
}

#[test]
fn sentences_are_made_of_the_tokens() {
    let grammar =
        load("s : ('let' ID | ~('let' | ID))+ EOF ; ID : [a-z]+ ; N : [0-9] ; WS : ' ' -> skip ;");
    assert_eq!(grammar.sentences(1).take(20).count(), 20);
}
