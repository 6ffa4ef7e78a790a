//! The errors in a text of a user's language, and their fixes.

use parsling::grammar::{self, Grammar, Language, NodeKind, Options};
use parsling::ide::Language as _;
use parsling::{Diagnostic, Source};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::seeded;
use crate::{JSON, load};

const SCRIPT: &str = r#"
    File  ::= Stmt*
    Stmt  ::= 'let' NAME '=' Expr ';' | 'while' Expr '{' Stmt* '}' | 'begin' Stmt* 'end'
    Expr  ::= Expr ('+' | '<') Expr | NAME '(' (Expr (',' Expr)*)? ')' | '(' Expr ')' | NAME | NUM | TEXT
    NAME  ::= [a-z]+
    NUM   ::= [0-9]+
    TEXT  ::= '"' ([^"\#xA] | '\' [n"])* '"'
    @pass [#x20#xA#xD] | '/*' (!'*/' [#x0-#x10FFFF])* '*/'
    @left '<'  @left '+'  @reserve NAME"#;

const SAMPLE: &str = "let a = f(1, \"two\");\nwhile a < 3 {\n  let b = (a + 1) + g();\n  begin\n    let c = b;\n  end\n}\nlet d = 4;\n";

fn errors(grammar: &Grammar, text: &str) -> Vec<Diagnostic> {
    Language::new(grammar.clone()).diagnostics(text)
}

fn fixed(text: &str, error: &Diagnostic) -> Option<String> {
    let fix = error.fixes().first()?;
    Some([&text[..fix.span.start], &fix.text, &text[fix.span.end..]].concat())
}

/// The only error as `line:column message`, and the text with its fix.
fn outcome(grammar: &Grammar, text: &str) -> (String, Option<String>) {
    let found = errors(grammar, text);
    assert_eq!(found.len(), 1, "{text}\n{found:?}");
    let place = Source::from(text).position(found[0].span().start);
    (
        format!("{}:{} {}", place.line, place.column, found[0].message()),
        fixed(text, &found[0]),
    )
}

#[test]
fn the_message_says_what_the_repair_found() {
    let script = load(SCRIPT);
    for (text, error, mended) in [
        (
            "let a = 1\nlet b = 2;",
            "1:10 missing `;`",
            Some("let a = 1;\nlet b = 2;"),
        ),
        (
            "let a = (1 + f(2);",
            "1:9 this `(` is never closed: missing `)`",
            Some("let a = (1 + f(2));"),
        ),
        (
            "whlie a { }",
            "1:1 did not expect `whlie`: did you mean `while`?",
            Some("while a { }"),
        ),
        (
            "let a = f(\"one two);\nlet b = 2;",
            "1:11 this string is never closed",
            Some("let a = f(\"one two\");\nlet b = 2;"),
        ),
        (
            "let a = 1; /* let\nlet",
            "1:12 this comment is never closed",
            None,
        ),
        (
            "let a = \"b\\q\";",
            "1:11 there is no escape `\\q`: expected `\"` or `n` after the backslash",
            Some("let a = \"bq\";"),
        ),
        (
            "let a = 1 1;",
            "1:11 `1` is written twice",
            Some("let a = 1;"),
        ),
        (
            "let = 1;",
            "1:5 expected a name, found `=`",
            Some("let x = 1;"),
        ),
    ] {
        assert_eq!(
            outcome(&script, text),
            (error.to_owned(), mended.map(str::to_owned)),
            "{text}"
        );
    }
}

#[test]
fn an_unfinished_last_statement_is_kept() {
    let read = load(SCRIPT).parse_recovering("let a = 1;\nlet b");
    assert_eq!(read.diagnostics.len(), 1);
    let mut nodes = read.ast.root().descendants();
    assert!(nodes.all(|node| node.kind() != NodeKind::Error));
}

#[test]
fn indentation_tells_which_block_is_open() {
    let script = load(SCRIPT);
    let (error, mended) = outcome(
        &script,
        "while a {\n  while b {\n    let c = 1;\n  let d = 2;\n}\nlet e = 3;",
    );
    assert_eq!(error, "2:11 this `{` is never closed: missing `}`");
    assert_eq!(
        mended.unwrap(),
        "while a {\n  while b {\n    let c = 1;\n  }\n  let d = 2;\n}\nlet e = 3;"
    );
    let (error, _) = outcome(&script, "begin\n  begin\n    let c = 1;\nend\n");
    assert_eq!(error, "2:3 this `begin` is never closed: missing `end`");
}

#[test]
fn a_grammar_without_tokens_gets_the_same() {
    let json = grammar::compile(Source::new("json.abnf", JSON), &Options::default()).unwrap();
    for (text, error, mended) in [
        ("{\"a\": 1\n \"b\": 2}", "missing `,`", None),
        (
            "[1, [2]",
            "this `[` is never closed: missing `]`",
            Some("[1, [2]]"),
        ),
        (
            "[ture]",
            "did not expect `ture`: did you mean `true`?",
            Some("[true]"),
        ),
    ] {
        let (found, text) = outcome(&json, text);
        assert_eq!(found.split_once(' ').unwrap().1, error);
        assert!(
            json.recognize(text.as_ref().unwrap()).is_ok()
                && mended.is_none_or(|mended| text.unwrap() == mended)
        );
    }
}

#[test]
fn each_bad_line_is_an_error_however_many_there_are() {
    assert_eq!(
        errors(&load(SCRIPT), &"let a = ;\n".repeat(2000)).len(),
        2000
    );
    // Opening a note would make all the rest fit.
    let marked =
        load("Text ::= ([a-z#x20#xA] | '&' [a-z]+ ';' | '<?' [^?]* '?>' | '<p>' Text '</p>')*");
    assert_eq!(
        errors(&marked, &"<p>salt & pepper</p>\n".repeat(20)).len(),
        20
    );
}

#[test]
fn one_repair_does_not_swallow_the_later_mistakes_of_its_line() {
    let text = "let a = f(1,,2; let b = 1 2; let c = 3; let d = 4 5;";
    assert_eq!(
        errors(&load(SCRIPT), text).len(),
        errors(&load(SCRIPT), &text.replace("; ", ";\n")).len()
    );
    assert!(errors(&load(SCRIPT), text).len() >= 3);
}

#[test]
fn a_slip_of_indentation_is_one_error_and_no_fix_holds_a_token_of_layout() {
    let blocks = load(
        "File ::= Stmt*  Stmt ::= 'if' NAME ':' NEWLINE INDENT Stmt+ DEDENT | NAME '(' ')' NEWLINE  NAME ::= [a-z]+  @pass ' '  @reserve NAME  @indent NEWLINE INDENT DEDENT",
    );
    for text in [
        "if",
        "if a:",
        "  f()\n",
        "f()\n  g()\n",
        "if a:\nf()\n",
        "f() g()",
    ] {
        let (_, mended) = outcome(&blocks, text);
        assert!(mended.is_none_or(|mended| mended.is_ascii()), "{text:?}");
    }
}

#[test]
fn a_stand_in_or_a_bad_escape_is_not_called_missing() {
    let json = grammar::compile(Source::new("json.abnf", JSON), &Options::default()).unwrap();
    for text in ["{\"a\":", "", "\"C:\\dir\""] {
        assert!(outcome(&json, text).0.contains(" expected "), "{text}");
    }
}

#[test]
fn help_is_given_only_where_it_is_true() {
    let help = |written, text| {
        load(written)
            .recognize(text)
            .unwrap_err()
            .first()
            .help()
            .unwrap_or_default()
            .to_owned()
    };
    assert_eq!(
        help("Line ::= '\"' [a-z#xD]* '\"' #xD #xA", "\"tea\"\n"),
        "the text's lines end in LF, and the grammar asks for CR LF here"
    );
    assert!(!help("Line ::= '\"' [a-z#xD]* '\"' #xA", "\"tea\n").contains("CR LF"));
    assert!(!help("Set ::= '{' '}' | '}}' 'x'  @pass ' '", "{ }} ").contains("space"));
}

#[test]
fn an_editor_hears_nothing_of_the_grammar_and_no_class() {
    let found = errors(&load("Code ::= '#' ([0-9a-f] | [x-z_])"), "#!");
    assert_eq!(
        found[0].message(),
        "expected a hex digit, `_` or `x` to `z`, found `!`"
    );
    assert!(found[0].labels().iter().all(|label| label.source.is_none()));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_damage_gives_a_whole_tree_and_a_lone_fix_mends(cuts in prop::collection::vec((0..SAMPLE.len(), 0..4_usize, "[a-z(){};\" ]{0,2}"), 1..4)) {
        let script = load(SCRIPT).with_lossless(true);
        let mut text = SAMPLE.to_owned();
        for (at, length, written) in cuts {
            text.replace_range(at.min(text.len())..(at + length).min(text.len()), &written);
        }
        let read = script.parse_recovering(&text);
        let leaves = || read.ast.root().descendants().filter(|node| node.is_leaf());
        prop_assert_eq!(&leaves().map(|leaf| leaf.text()).collect::<String>(), &text);
        prop_assert_eq!(read.diagnostics.is_empty(), script.recognize(&text).is_ok());
        prop_assert_eq!(read.diagnostics.is_empty(), leaves().all(|leaf| !matches!(leaf.kind(), NodeKind::Error | NodeKind::Missing)));
        if let [only] = &read.diagnostics[..] && let Some(mended) = fixed(&text, only) {
            prop_assert!(script.recognize(&mended).is_ok(), "{}\n{}", text, mended);
        }
    }
}

#[test]
fn a_misspelt_keyword_is_found_in_a_language_without_names() {
    let timer = load(
        "File ::= Step*  Step ::= 'wait' N ';' | 'repeat' N '{' Step* '}'  N ::= [0-9]+  @pass ' '",
    );
    assert_eq!(
        outcome(&timer, "wait 1; repaet 2 { wait 3; }"),
        (
            "1:9 did not expect `repaet`: did you mean `repeat`?".to_owned(),
            Some("wait 1; repeat 2 { wait 3; }".to_owned())
        )
    );
}
