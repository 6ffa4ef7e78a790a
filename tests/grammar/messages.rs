//! A message and its fixes say what was probably meant, or say less.

use parsling::grammar::{Grammar, Language, Names};
use parsling::ide::Language as _;
use pretty_assertions::assert_eq;

use crate::{complaints, load};

const RULES: &str = r#"
    File      ::= Statement*
    Statement ::= 'allow' Expr ';' | 'deny' Expr ';' | 'let' name:NAME '=' Expr ';' | 'group' '{' Statement* '}'
    Expr      ::= Expr ('and' | 'or' | 'in' | '<' | '==' | '+' | '-' | '*' | '/') Expr | Expr '?' Expr ':' Expr | 'not' Expr
                | Call | use:NAME | NUM | TEXT | RAW | '(' Expr ')'
    Call      ::= NAME '(' (Expr (',' Expr)*)? ')'
    NAME      ::= [a-z]+
    NUM       ::= [0-9]+
    TEXT      ::= '"' ([^"\#xA] | '\' [n"\] | '\u{' [0-9]+ '}')* '"'
    RAW       ::= 'r' marks:('#'+) '"' .*? '"' $marks
    @pass [#x20#xA] | '//' [^#xA]*
    @right '?'
    @left 'or'
    @left 'and'
    @prefix 'not'
    @nonassoc '<' '==' 'in'
    @left '+' '-'
    @left '*' '/'
    @reserve NAME
"#;

/// Each error's message, and then the text that each of its fixes gives.
fn advice(grammar: &Grammar, text: &str) -> Vec<String> {
    let errors = grammar.parse_recovering(text).diagnostics;
    let lines = errors.iter().flat_map(|error| {
        let fixed = error
            .fixes()
            .iter()
            .map(|fix| [&text[..fix.span.start], &fix.text, &text[fix.span.end..]].concat());
        std::iter::once(error.message().to_owned()).chain(fixed)
    });
    lines.collect()
}

#[test]
fn what_was_expected_is_said_by_the_outermost_rule() {
    let rules = load(RULES);
    for (text, message) in [
        ("allow ;", "expected an expression, found `;`"),
        ("allow a + ;", "expected an expression, found `;`"),
        ("group { 7 }", "expected `}` or a statement, found `7`"),
        (
            "allow f(1 = 2);",
            "expected `)`, `,` or an operator, found `=`",
        ),
    ] {
        assert_eq!(advice(&rules, text)[0], message, "{text}");
    }
}

#[test]
fn the_first_fix_undoes_the_likeliest_slip() {
    let rules = load(RULES);
    for (text, meant) in [
        ("allow f( (a);", "allow f(a);"),
        ("allow f(a a, b);", "allow f(a, b);"),
        ("allow a = b;", "allow a == b;"),
        ("allow a ? b;", "allow a ? b :x;"),
        ("allow f(one\");", "allow f(\"one\");"),
        ("allow 'one';", "allow \"one\";"),
        ("allow \"C:\\dir\";", "allow \"C:\\\\dir\";"),
        ("allow r##\"a\"#;", "allow r##\"a\"##;"),
        (
            "allow r##\"a\"#;\nallow b;\n",
            "allow r##\"a\"##;\nallow b;\n",
        ),
        ("group {\n  allow a;", "group {\n  allow a;}"),
        ("# a note\nallow a;", "// a note\nallow a;"),
        ("/ a note\nallow a;", "// a note\nallow a;"),
        (
            "allow check(a);\ndeny checka);",
            "allow check(a);\ndeny check(a);",
        ),
    ] {
        let found = advice(&rules, text);
        assert_eq!(found.get(1).map(String::as_str), Some(meant), "{found:?}");
    }
}

#[test]
fn the_rest_of_the_text_decides_between_operators() {
    let rules = load(RULES);
    for operator in ["*", "-"] {
        let sound = format!("allow 1 {operator} 2;\n").repeat(3);
        let found = advice(&rules, &format!("{sound}allow 3  4;"));
        assert_eq!(found[1], format!("{sound}allow 3 {operator} 4;"));
    }
}

#[test]
fn no_fix_changes_what_the_text_computes() {
    let rules = load(RULES);
    assert_eq!(
        advice(&rules, "allow a < b < c;"),
        ["`<` cannot follow `<`: these operators do not chain"]
    );
    for fixed in &advice(&rules, "allow a not in b;")[1..] {
        assert!(fixed.contains("not"), "{fixed}");
    }
    let found = advice(&rules, "allow admin && owner;");
    assert!(
        found.len() > 1
            && found[1..]
                .iter()
                .all(|fixed| fixed.contains("admin") && fixed.contains("owner")),
        "{found:?}"
    );
    assert!(
        advice(&rules, "allow a ? b;")[1..]
            .iter()
            .all(|fixed| !fixed.contains("=="))
    );
}

#[test]
fn no_fix_turns_a_word_or_a_number_into_another() {
    let rules = load(RULES);
    for (text, kept) in [
        ("disallow a;", "disallow"),
        ("allow a < -1;", "-1"),
        ("allow a < 1.5;", "1.5"),
        ("let a *= 2;", "*"),
    ] {
        for fixed in advice(&rules, text)
            .iter()
            .filter(|line| line.ends_with(';'))
        {
            assert!(fixed.contains(kept) || fixed.starts_with("deny"), "{fixed}");
        }
    }
    assert_eq!(
        advice(&rules, "/* deny a; */\nallow b;")[..2],
        [
            "`/*` does not start a comment in this language",
            "// deny a; */\nallow b;"
        ]
    );
}

#[test]
fn a_blank_line_is_not_mended_by_a_made_up_record() {
    let log = load("Log ::= ([a-z]+ ' ' [0-9]+ ' ' [a-z]+ #xA)*");
    assert_eq!(
        advice(&log, "get 1 ok\n\nput 2 ok\n")[1..],
        ["get 1 ok\nput 2 ok\n"]
    );
}

#[test]
fn a_long_string_that_is_never_closed_is_one_error_and_names_its_closer() {
    let errors = load(RULES)
        .parse_recovering("allow r##\"one\n) two ;\nthree")
        .diagnostics;
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].message(), "this raw is never closed");
    assert!(
        errors[0]
            .labels()
            .iter()
            .any(|label| label.message == "expected `\"##`")
    );
}

#[test]
fn comments_that_nest_and_are_never_closed_are_one_error() {
    let lets = load(
        "File ::= ('let' ';')*  NOTE ::= '/*' (NOTE | !('/*' | '*/') .)* '*/'  @pass [#x20#xA] | NOTE",
    );
    assert_eq!(
        advice(&lets, &"let; /* x\n".repeat(50)),
        ["this comment is never closed"]
    );
}

#[test]
fn a_guess_causes_no_error_about_names() {
    let names = Names::new("variable")
        .defines(["Statement.name"])
        .uses(["Expr.use"]);
    let language = Language::new(load(RULES)).with_names(names).unwrap();
    let messages = |text: &str| {
        Vec::from_iter(
            language
                .diagnostics(text)
                .iter()
                .map(|error| error.message().to_owned()),
        )
    };
    assert_eq!(
        messages("let a = \"one\ntwo\";\n"),
        ["this string is never closed"]
    );
    assert_eq!(messages("allow a = 1;\nallow a;\n").len(), 1);
    assert_eq!(
        messages("allow a\nallow 1;\n"),
        ["undefined variable `a`", "missing `;`"]
    );
}

#[test]
fn a_foreign_spelling_gets_the_words_of_the_grammar() {
    let rules = load(&format!(
        "{RULES}@error '&&' 'write `and`' -> 'and'\n@error 'permit' 'write `allow`' -> 'allow'\n@error '=>' 'no arrows'"
    ));
    assert_eq!(
        advice(&rules, "allow a&&b; deny c;"),
        ["write `and`", "allow a and b; deny c;"]
    );
    assert_eq!(advice(&rules, "permit a;"), ["write `allow`", "allow a;"]);
    assert_eq!(advice(&rules, "allow a => b;"), ["no arrows"]);
    assert_eq!(advice(&rules, "allow permit + \"&&\";"), [""; 0]);
}

#[test]
fn a_wrong_form_is_parsed_and_rejected_but_never_suggested() {
    let lets = load(
        "File ::= Stmt*  Stmt ::= 'let' value:Value ';' -> Let | 'var' value:Value ';' -> Var | 'drop' Value ';'
         Value ::= NAME | NUM  NAME ::= [a-z]+  NUM ::= [0-9]+  @pass ' '  @reserve NAME
         @error Var 'write `let`'
         @error Let.value.NUM 'a number has no name'",
    );
    assert_eq!(advice(&lets, "let a; drop 1;"), [""; 0]);
    assert_eq!(
        advice(&lets, "var a; let 1; 7 let a;")[..3],
        [
            "write `let`",
            "a number has no name",
            "expected `let`, `drop` or the end of the text, found `7`"
        ]
    );
    assert_eq!(
        lets.recognize("var a;").unwrap_err().first().message(),
        "write `let`"
    );
    assert!(lets.parse("let 1;").is_err());
    assert!(
        lets.sentences(1)
            .take(50)
            .all(|text| !text.contains("var "))
    );
}

#[test]
fn an_operator_can_be_a_wrong_form() {
    let sums = load(
        "Sum ::= Sum '+' Sum | Sum '&' Sum -> Join | NUM  NUM ::= [0-9]+  @pass ' '\n@left '+' '&'\n@error Join 'write `+`'",
    );
    assert_eq!(advice(&sums, "1 + 2 & 3"), ["write `+`"]);
    assert_eq!(
        advice(&sums, "1 ?")[0],
        "expected `+` or the end of the text, found `?`"
    );
}

#[test]
fn a_misuse_of_error_is_reported() {
    assert_eq!(
        complaints("Top ::= 'a' -> Letter\n@error Leter 'no'"),
        ["grammar::undefined_rule at Leter: the grammar has no rule or label `Leter`"]
    );
    assert_eq!(
        complaints("Top ::= 'a'\n@error ' ' 'no'"),
        ["grammar::directive at ' ': the wrong spelling is blank"]
    );
}
