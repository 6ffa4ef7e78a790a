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

/// A grammar of these parser rules and lexer rules, in two files.
fn load_split(parser: &str, lexer: &str) -> Grammar {
    let parser = format!("parser grammar P; options {{ tokenVocab = L; }} {parser}");
    let lexer = format!("lexer grammar L; {lexer}");
    load_files(&[("P.g4", &parser), ("L.g4", &lexer)]).unwrap()
}

fn extend(rules: &str, ebnf: &str) -> Grammar {
    let ebnf = format!("@extend 'T.g4'\n{ebnf}");
    load_files(&[("g.ebnf", &ebnf), ("T.g4", &format!("grammar T; {rules}"))]).unwrap()
}

/// The rules of the tokens in a text.
fn kinds(grammar: &Grammar, text: &str) -> String {
    let tree = grammar.parse(text).unwrap();
    let tokens = tree.root().descendants().map(Node::rule);
    let tokens = tokens.filter(|rule| rule.starts_with(char::is_uppercase) && *rule != "EOF");
    tokens.collect::<Vec<_>>().join(" ")
}

#[test]
fn of_tokens_with_and_without_a_predicate_the_one_that_fits_is_taken() {
    let grammar = load_split(
        "s : item* EOF ; item : '{' item* '}' | TICK (TEXT | HOLE item END)* TICK | ID ;",
        "OPEN : '{' ; END : {inHole()}? '}' {leave();} -> popMode ; CLOSE : '}' ; ID : [a-z] ;
        TICK : '`' -> pushMode(Text) ;
        mode Text; BACK : '`' -> type(TICK), popMode ; HOLE : '${' -> pushMode(DEFAULT_MODE) ; TEXT : . ;",
    );
    assert_eq!(
        kinds(&grammar, "{`a${{b}}}`}"),
        "TICK TEXT HOLE ID END TEXT TICK"
    );
    assert_eq!(
        accepts(&grammar, ["{}", "}", "`${a`"]),
        [true, false, false]
    );
}

#[test]
fn if_both_tokens_fit_the_text_after_them_decides() {
    let keyword = load(
        "s : (LET ID '=' ID | ID '=' ID) EOF ; LET : 'let' {strict}? ; ID : [a-z]+ ; WS : ' ' -> skip ;",
    );
    assert_eq!(kinds(&keyword, "let a = b"), "LET ID ID");
    assert_eq!(kinds(&keyword, "let = let"), "ID ID");
    let shift =
        load("s : ID ((SHIFT | GT) ID)* EOF ; SHIFT : '>>' {ok}? ; GT : '>' ; ID : [a-z] ;");
    assert_eq!(kinds(&shift, "a>>b>>c>d"), "ID SHIFT ID SHIFT ID GT ID");
    let regex = load(
        "s : e+ EOF ; e : e DIV e | ID | REGEX ; REGEX : '/' ~'/'+ {ok}? '/' ; DIV : '/' ; ID : [a-z] ;",
    );
    assert_eq!(kinds(&regex, "a/b/c"), "ID DIV ID DIV ID");
    assert_eq!(kinds(&regex, "/b/c"), "REGEX ID");
}

#[test]
fn a_predicate_bears_only_on_the_matches_that_pass_it() {
    let grammar = load(
        "s : 'do' ID EOF ; ID : LETTER+ ; fragment LETTER : [a-z] | 'é' {isLetter()}? ; WS : ' ' -> skip ;",
    );
    assert_eq!(
        accepts(&grammar, ["do it", "do é", "doit"]),
        [true, true, false]
    );
}

#[test]
fn skipped_text_with_a_predicate_gives_way_to_a_token_that_is_needed() {
    let grammar = load(
        r"s : (ID (STAR ID)* ';')* EOF ; NOTE : {column == 0}? '*' ~[\n]* -> skip ; STAR : '*' ; ID : [a-z] ; NL : '\n' -> skip ;",
    );
    let text = "* note\na*b;\n* a*b;";
    assert_eq!(kinds(&grammar, text), "ID STAR ID");
    let tree = grammar.with_lossless(true).parse(text).unwrap();
    let leaves = tree.root().descendants().filter(|node| node.is_leaf());
    assert_eq!(leaves.map(Node::text).collect::<String>(), text);
}

#[test]
fn an_action_that_only_calls_commands_is_followed() {
    let lexer = "tokens { TEXT } OPEN : '<' { this.pushMode(L.Tag); } ; WS : ' ' {skip();} ;
        WORD : [a-z]+ { l.SetType(TEXT) } | [A-Z]+ ;
        mode Tag; NUM : [0-9] ; AWAY : '!' { self.mode(Rest); /* gone */ Skip(); } ;
        mode Rest; CLOSE : '>' { $this->popMode(); } ;";
    assert_eq!(
        tokens(lexer, "a B<1!>c"),
        "TEXT:a WORD:B OPEN:< NUM:1 CLOSE:> TEXT:c"
    );
    assert!(
        load("s : A ; A : 'a' ; WS : ' ' {skip();} ;")
            .warnings()
            .is_empty()
    );
}

#[test]
fn an_action_that_does_more_is_ignored() {
    for body in [
        "'a' { if (x) skip(); }",
        "'a' { skip(); n++; }",
        "'a' { other.skip(); }",
        "'a' { pushMode(next); }",
        "'a' { setType(Kind); }",
        "'a' ('b' { skip(); })?",
    ] {
        let grammar = load(&format!("s : A ; A : {body} ;"));
        assert_eq!(kinds(&grammar, "a"), "A", "{body}");
        assert_eq!(grammar.warnings()[0].code(), "grammar::action", "{body}");
    }
}

#[test]
fn an_error_near_ignored_code_says_how_to_replace_the_rule() {
    let rules = "tokens { INDENT } s : (ID ';' | NOTE | ':' INDENT)* EOF ; NOTE : '#' {readLine();} ; ID : [a-z] ;";
    let help = |grammar: &Grammar, text| {
        let error = grammar.parse(text).unwrap_err();
        let lines = error.first().help().unwrap_or_default().lines();
        let advice = lines.skip_while(|line| !line.contains("is ignored"));
        advice.collect::<Vec<_>>().join("\n")
    };
    let grammar = load(rules);
    assert_eq!(
        help(&grammar, "a;#?"),
        "the code in the rule `NOTE` is ignored, which may be the cause\n\
        to replace it, write `NOTE ::= …` in an EBNF file that starts with `@extend 'T.g4'`"
    );
    assert!(help(&grammar, ":a;").contains("`@indent NEWLINE INDENT DEDENT`"));
    assert_eq!(help(&grammar, "#a;aa;"), "");
    let replaced = extend(rules, "NOTE ::= '#'");
    assert_eq!(help(&replaced, "a;#?"), "");
    assert!(replaced.warnings().is_empty());
    let skipping = load("s : ID* ; ID : [a-z] ; WS : ' ' -> skip ; NOTE : '#' {line();} -> skip ;");
    assert!(help(&skipping, "a # ?").contains("`NOTE ::= …`"));
}

#[test]
fn a_lexer_rule_in_our_ebnf_may_look_ahead_and_exclude() {
    let grammar = extend(
        "s : (IF | NUM | DOTS | ID | OTHER)* EOF ; IF : 'if' ; NUM : [0-9] {more();} ; DOTS : '..' ;
        ID : NAME ; fragment NAME : [a-z] ; OTHER : [a-z]+ ; NOTE : '#' {line();} -> skip ;",
        "NUM ::= [0-9]+ ('.' !'.')?\nNAME ::= [a-z]+ - 'no'\nNOTE ::= '#' (!';' [^#])* ';'",
    );
    assert_eq!(
        kinds(&grammar, "1..2.if#x;iffy#;no"),
        "NUM DOTS NUM IF ID OTHER"
    );
}

#[test]
fn indent_takes_over_the_tokens_that_code_would_make() {
    let rules = r"tokens { INDENT, DEDENT } file : stmt* EOF ;
        stmt : 'when' ID ':' NEWLINE INDENT stmt+ DEDENT | ID ('(' ID* ')')? NEWLINE ;
        NEWLINE : '\r'? '\n' ' '* {onNewLine();} ; ID : [a-z]+ ; GAP : (' ' | '#' ~[\n]*) -> skip ;
        UNKNOWN : . ;";
    let grammar = extend(rules, "@indent NEWLINE INDENT DEDENT");
    assert_eq!(
        kinds(&grammar, "when a: # why\r\n\r\n  b(c\nd)\r\ne"),
        "ID NEWLINE INDENT ID ID ID NEWLINE DEDENT ID NEWLINE"
    );
    assert_eq!(
        accepts(&grammar, ["when a:\nb\n", "when a:\n  b\n c\n"]),
        [false; 2]
    );
}

#[test]
fn contextual_lets_a_later_or_shorter_token_fit() {
    let rules = "s : 'of' type EOF ; type : ID ('<' type '>')? ; SHIFT : '>>' ; ID : [a-z]+ ; WS : ' ' -> skip ;";
    let texts = ["of a<b<c>>", "of of", "ofa"];
    assert_eq!(accepts(&load(rules), texts), [false; 3]);
    assert_eq!(
        accepts(&extend(rules, "@contextual"), texts),
        [true, true, false]
    );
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

// The results from here on are those of ANTLR 4.13.2.

fn accepts<const N: usize>(grammar: &Grammar, texts: [&str; N]) -> [bool; N] {
    texts.map(|text| grammar.recognize(text).is_ok())
}

#[test]
fn a_string_in_a_parser_rule_is_the_token_of_a_plain_rule_for_it() {
    for (lexer, taken) in [
        ("B : 'b' ;", "string"),
        ("B : 'b' -> type(A) ;", "other"),
        ("B : 'b' -> type(A), channel(0) ;", "string"),
    ] {
        let grammar = load(&format!(
            "s : string | other ; string : 'b' ; other : A ; A : 'a' ; {lexer}"
        ));
        assert!(
            grammar.parse("b").unwrap().root().child(taken).is_some(),
            "{lexer}"
        );
    }
    for (rule, expected) in [("B : 'b' {go();} ;", true), ("B : {go();} 'b' ;", false)] {
        assert_eq!(
            accepts(&load(&format!("s : B ; t : 'b' ; {rule}")), ["b"]),
            [expected]
        );
    }
    let skipped = load("s : A ';' A ; A : 'a' ; END : ';' -> skip ;");
    assert_eq!(accepts(&skipped, ["a;a"]), [false]);
}

#[test]
fn case_is_folded_in_all_strings_and_in_no_property() {
    let grammar = load(
        r"options { caseInsensitive = true; } s : 'если' | UP | '-' LOW ; UP : [\p{Lu}x] ; LOW : '=' ~[\p{Lu}] ;",
    );
    assert_eq!(
        accepts(&grammar, ["ЕсЛИ", "A", "x", "-=a", "a"]),
        [true, true, true, true, false]
    );
    let options = Options::default().with_ignore_case(true);
    let grammar = grammar::compile("grammar T; s : 'GO' ID ; ID : [A-Z] ;", &options).unwrap();
    assert_eq!(accepts(&grammar, ["gox"]), [true]);
}

#[test]
fn an_import_brings_only_the_rules_that_are_not_replaced() {
    let grammar = load_files(&[
        (
            "T.g4",
            "grammar T; import R, K; s : r ID EOF ; r : 'new' ; WS : ' ' -> skip ;",
        ),
        (
            "R.g4",
            "parser grammar R; options { tokenVocab = Missing; } r : 'old' ;",
        ),
        (
            "K.g4",
            "lexer grammar K; options { caseInsensitive = true; } ID : [a-z]+ ;",
        ),
    ]);
    assert_eq!(
        accepts(&grammar.unwrap(), ["new old", "new OLD"]),
        [true, false]
    );
}

#[test]
fn the_options_name_files_in_other_folders() {
    let read = |path: &Path| match path.to_str() {
        Some("lib/L.g4") => Ok(Source::new(
            "lib/L.g4",
            "lexer grammar L; import K; A : 'a' ;",
        )),
        Some("more/K.g4") => Ok(Source::new("more/K.g4", "lexer grammar K; B : 'b' ;")),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    let main = Source::new(
        "P.g4",
        "parser grammar P; options { tokenVocab = L; } s : A B ;",
    );
    let options = Options::default()
        .with_import("more/K.g4")
        .with_import("lib/L.g4");
    assert_eq!(
        accepts(
            &grammar::compile_with(main, &options, read).unwrap(),
            ["ab"]
        ),
        [true]
    );
}

#[test]
fn commands_set_the_type_and_the_channel() {
    assert_eq!(tokens("A : 'a' ; STOP : '%' -> type(EOF) ;", "a%a?"), "A:a");
    assert_eq!(tokens("A : 'a' ; B : 'b' -> type(1) ;", "ab"), "A:a A:b");
    assert_eq!(
        tokens(
            "A : 'a' -> more, channel(HIDDEN) ; B : 'b' -> channel(0) ;",
            "ab"
        ),
        "B:ab"
    );
}

#[test]
fn an_operand_in_brackets_is_a_whole_expression() {
    let grammar = load("e : e '*' (e) | e '+' e | N ; N : [0-9] ;").with_lossless(true);
    assert_eq!(grouped(grammar.parse("1*2+3").unwrap().root()), "(1*(2+3))");
}

#[test]
fn the_names_of_rules_and_properties() {
    assert_eq!(
        accepts(&load("s : public a·b ; public : 'p' ; a·b : 'q' ;"), ["pq"]),
        [true]
    );
    for (property, inside, outside) in [
        ("Alnum", "é", "_"),
        ("Blank", "\u{A0}", "\n"),
        ("XDigit", "\u{660}", "G"),
        ("Graph", "\u{AD}", " "),
        ("Print", " ", "\t"),
        ("EmojiRK", "#", "😀"),
        ("EmojiNRK", "😀", "#"),
        ("EmojiPresentation=Text", "a", "😀"),
    ] {
        let grammar = load(&format!(r"s : A ; A : [\p{{{property}}}] ;"));
        assert_eq!(
            accepts(&grammar, [inside, outside]),
            [true, false],
            "{property}"
        );
    }
}
