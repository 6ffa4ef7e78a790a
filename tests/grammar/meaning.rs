//! What grammars match, which tree they give, and what their errors say.

use parsling::grammar::{self, Grammar, Node, Options};
use pretty_assertions::assert_eq;

use crate::{JSON, SETTINGS, load};

#[track_caller]
fn verdicts(grammar: &Grammar, accepted: &[&str], rejected: &[&str]) {
    let matching: Vec<_> = accepted
        .iter()
        .chain(rejected)
        .copied()
        .filter(|&text| grammar.parse(text).is_ok())
        .collect();
    assert_eq!(matching, accepted);
}

fn bracketed(node: Node<'_, '_>) -> String {
    let inside = if node.is_leaf() {
        node.text().to_owned()
    } else {
        node.children().map(bracketed).collect::<Vec<_>>().join(" ")
    };
    format!("{}({inside})", node.rule())
}

fn shape(grammar: &str, text: &str) -> String {
    bracketed(load(grammar).parse(text).unwrap().root())
}

#[test]
fn alternatives_have_no_order_and_repetition_gives_back() {
    verdicts(
        &load("S ::= ('a' | 'ab') [a-c]* 'c'"),
        &["ac", "abc", "abcc"],
        &["ab", "c"],
    );
    verdicts(
        &load("S ::= N S 'b' | 'a'  N ::= 'x'?"),
        &["a", "abb", "xabb", "xxabb"],
        &["xa", "xxab"],
    );
    verdicts(
        &load("S ::= 'a' S 'a' | 'b' S 'b' | ''"),
        &["", "abba", "aaaaaa"],
        &["aba", "abab"],
    );
}

#[test]
fn a_difference_is_on_whole_texts() {
    verdicts(
        &load("S ::= ([a-z?>]* - ([a-z?>]* '?>' [a-z?>]*)) '?>'"),
        &["a??>", "?>"],
        &["a?>b?>"],
    );
    let unbalanced = load("S ::= [()]* - B  B ::= ('(' B ')')*");
    verdicts(&unbalanced, &["(", ")(", "(()"], &["", "()", "(())()"]);
    verdicts(
        &load("S ::= (S 'a' | 'b') - 'baa'"),
        &["b", "ba"],
        &["baa", "baaa"],
    );
    // The right side is too large to make deterministic.
    let large = load("S ::= [ab]* - ([ab]* 'a' [ab]{20})");
    verdicts(
        &large,
        &[&"b".repeat(30), "ab"],
        &[&format!("ba{}", "b".repeat(20))],
    );
}

#[test]
fn abnf_has_its_own_rules_for_case_and_core_rules() {
    verdicts(
        &load("s = \"ab\" %s\"c\" %x64 Digit"),
        &["abcd1", "ABcd1"],
        &["abCd1", "abcD1"],
    );
    verdicts(
        &load("s = WSP sp\nSP = \"x\"\nwsp =/ \"-\""),
        &[" x", "-x"],
        &["xx", "  "],
    );
    verdicts(
        &load("s = 2*3%d97 0<t> / <t>\nt = %b1100010"),
        &["aa", "aaa", "b"],
        &["a", "aaaa", "aab"],
    );
}

#[test]
fn the_longest_token_wins_and_ties_all_count() {
    let grammar = load(
        "Start ::= 'if' NAME | NAME '<' NAME | IRI  NAME ::= [a-z]+  IRI ::= '<' [a-z]* '>'  @pass ' '",
    );
    verdicts(
        &grammar,
        &["if if", " a<b ", "<a>", "if<if"],
        &["ifx", "a<b>", "< a>"],
    );
    verdicts(
        &load(SETTINGS),
        &["only = on; # off", "section a{}"],
        &["on = on;", "sectiona{}"],
    );
    let nested = load("Start ::= 'a'+ OPTION  OPTION ::= '!'?  C ::= '(' (C | ' ')* ')'  @pass C");
    let comments = load("Start ::= 'a'  @pass #xA | '//' [^#xA]* | '/*' [^*]* '*/'");
    verdicts(&comments, &["// /*\na// */"], &["// /*\n*/a"]);
    verdicts(&nested, &["a(( ))a", "()a!"], &["a(()a", "a a"]);
}

#[test]
fn prefixes_say_what_standards_leave_to_prose() {
    let written = "Start ::= %w'INSERT DATA' %s'a' %i'b' N  N ::= 'n'  @pass ' ' | '#' [^#xA]* #xA";
    let folding = grammar::compile(written, &Options::default().with_ignore_case(true)).unwrap();
    verdicts(
        &folding,
        &["insert #\n DATA a B n"],
        &["insertdata a b n", "insert data A b n", "insert data a b N"],
    );
    verdicts(
        &load(written),
        &["INSERT  DATA a B n"],
        &["insert data a b n"],
    );
}

#[test]
fn an_ambiguous_text_has_its_first_reading() {
    assert_eq!(
        shape("E ::= E '-' E | E '*' E | [0-9]", "1-2*3-4"),
        "E(E(E(1) E(E(2) E(3))) E(4))"
    );
    assert_eq!(
        shape("S ::= 'i' S Else? | 'x'  Else ::= 'e' S", "iixex"),
        "S(S(S(x) Else(S(x))))"
    );
    assert_eq!(shape("S ::= W*  W ::= [a-z]+", "abc"), "S(W(abc))");
    assert_eq!(shape("S ::= S | T  T ::= S | 'x'", "x"), "S(T(x))");
}

#[test]
fn ambiguity_is_reported_only_where_it_is() {
    let places = |grammar, text| {
        load(grammar)
            .ambiguities(text)
            .unwrap()
            .iter()
            .map(|found| found.span().start)
            .collect::<Vec<_>>()
    };
    assert_eq!(places(JSON, "[1, 2]"), [0; 0]);
    assert_eq!(places(JSON, "[1, []]"), [3]);
    assert_eq!(places("S ::= 'x' ('ab' | 'a' 'b' | 'a' 'c')", "xab"), [1]);
}

#[test]
fn spans_are_bytes_without_skipped_text() {
    let tree = load(SETTINGS).parse(" a = \"né\" ; # c\n").unwrap();
    let spans: Vec<_> = tree
        .walk()
        .map(|(depth, node)| format!("{depth} {node:?}"))
        .collect();
    assert_eq!(
        spans,
        [
            "0 File 1..12",
            "1 Setting 1..12",
            "2 Key 1..2",
            "3 NAME 1..2",
            "2 Value 5..10",
            "3 STRING 5..10"
        ]
    );
    assert_eq!(
        load(JSON)
            .parse("[\"é😀\",1]")
            .unwrap()
            .root()
            .find("NUMBER")
            .unwrap()
            .span()
            .range(),
        10..11
    );
}

#[test]
fn errors_speak_in_the_terms_of_the_grammar() {
    let said = |grammar, text| {
        let error = load(grammar).recognize(text).unwrap_err();
        let open = error
            .first()
            .labels()
            .iter()
            .filter(|label| !label.primary && label.source.is_none());
        let open: String = open
            .map(|label| format!("; {}: {}", label.span.start, label.message))
            .collect();
        format!(
            "{}: {}{open}",
            error.first().span().start,
            error.first().message()
        )
    };
    assert_eq!(
        said(JSON, "{\"a\": [1 2]}"),
        "8: missing `,`; 6: this array is still open; 9: did not expect this"
    );
    assert_eq!(
        said(JSON, "[tru]"),
        "1: did not expect `tru`: did you mean `true`?"
    );
    assert_eq!(
        said(SETTINGS, "a = \"b;\n"),
        "4: this string is never closed; 6: still open here"
    );
    assert_eq!(
        said(SETTINGS, "a = 1 # c"),
        "5: missing `;`; 0: this setting is still open"
    );
    assert_eq!(
        load(SETTINGS)
            .recognize("a = of;")
            .unwrap_err()
            .first()
            .help(),
        Some("did you mean `on`?")
    );
}

#[test]
fn conflicts_come_with_a_shortest_input() {
    let helps = |grammar| {
        load(grammar)
            .conflicts()
            .iter()
            .map(|found| found.help().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(helps(SETTINGS), [""; 0]);
    // The shortest way to `A` is not one after which `b` can follow.
    assert_eq!(
        helps("S ::= 'x' A | 'yy' A 'b'  A ::= 'a' 'b'?"),
        ["the shortest input that shows it starts with `yyab`"]
    );
}

#[test]
fn threads_share_a_grammar() {
    let json = load(JSON);
    std::thread::scope(|scope| {
        for count in 1..4 {
            let (json, text) = (&json, format!("[{}0]", "1,".repeat(count)));
            scope.spawn(move || {
                assert_eq!(
                    json.parse(&text).unwrap().root().find_all("number").count(),
                    count + 1
                )
            });
        }
    });
}

#[test]
fn a_tree_keeps_empty_and_named_rules_but_not_each_letter() {
    assert_eq!(
        shape("row = field *( \",\" field )\nfield = *ALPHA", "a,,b"),
        "row(field(a) field() field(b))"
    );
    assert_eq!(
        shape(
            "tag = language\nlanguage = 2ALPHA [ \"-\" more ]\nmore = 1*ALPHA \".\"",
            "en"
        ),
        "tag(language(en))"
    );
    let written = "move = square\nsquare = file rank\nfile = %x61-68\nrank = %x31-38";
    let named = grammar::compile(written, &Options::default().with_token("rank")).unwrap();
    assert_eq!(
        bracketed(named.parse("e4").unwrap().root()),
        "move(square(file(e) rank(4)))"
    );
}

#[test]
fn help_names_the_cause() {
    let help = |grammar, text| {
        load(grammar)
            .recognize(text)
            .unwrap_err()
            .first()
            .help()
            .unwrap_or_default()
            .to_owned()
    };
    assert_eq!(help(SETTINGS, "on = 1;"), "`on` is a reserved word");
    let sums = "Sum ::= NUM ('-' NUM)*  Productions for terminals: NUM ::= '-'? [0-9]+  @pass #xA | '/*' [^*]* '*/'";
    assert_eq!(
        help(sums, "1-2"),
        "`-2` is read as one token, because the longest wins; for `-`, add `@contextual` to the grammar"
    );
    assert_eq!(
        help(sums, "1\r\n"),
        "the text's lines end in CR LF, and the grammar allows only LF here"
    );
    assert_eq!(
        help("lines = *( \"a\" CRLF )", "a\n"),
        "the text's lines end in LF, and the grammar asks for CR LF here"
    );
    assert_eq!(
        help("year = 4DIGIT\ndate = year \"-\"", "1985-"),
        "the text matches `date`: make that the start rule, as `--start date` does"
    );
    assert_eq!(
        load(sums).recognize("1/* a").unwrap_err().first().message(),
        "this comment is never closed"
    );
    let names =
        load("Names ::= NAME - (CHAR* ':' CHAR*)  NAME ::= CHAR+  CHAR ::= [a-z:]  @pass ' '");
    assert_eq!(
        names.warnings()[0].help(),
        Some(
            "if `Names` is one word, make it lexical: `--token Names` (`tokens` in parsling.toml)"
        )
    );
}
