//! Grammars as standards and manuals print them.

use parsling::Source;
use parsling::grammar::{self, Grammar, Ide, Notation, Options};
use parsling::ide::{Highlight, Language as _};
use pretty_assertions::assert_eq;

const RFC: &str = include_str!("published/rfc9991.txt");
const ISO: &str = include_str!("published/number.isoebnf");
const WIRTH: &str = include_str!("published/list.wirth");
const BNF: &str = include_str!("published/list.bnf");
const GBNF: &str = include_str!("published/items.gbnf");

fn load(name: &str, text: &str) -> Grammar {
    grammar::compile(Source::new(name, text), &Options::default()).unwrap()
}

#[track_caller]
fn assert_verdicts(grammar: &Grammar, accepted: &[&str], rejected: &[&str]) {
    let all = accepted.iter().chain(rejected).copied();
    let matching: Vec<_> = all
        .filter(|&text| grammar.recognize(text).is_ok())
        .collect();
    assert_eq!(matching, accepted);
}

#[test]
fn the_rules_of_an_rfc_are_found_among_its_prose() {
    for text in [RFC.to_owned(), RFC.replace('\n', "\r\n")] {
        let rfc = load("a.txt", &text);
        assert_eq!(
            rfc.rules().collect::<Vec<_>>(),
            ["pairs", "pair", "name", "number"]
        );
        assert_verdicts(
            &rfc,
            &["a=1", "a=b , c=-2", ",a=1,,b=2,"],
            &["", ",", "1=1", "a=1 b=2"],
        );
    }
}

#[test]
fn empty_items_of_a_list_do_not_count() {
    assert_verdicts(
        &load("a.abnf", "a = 2#3\"x\""),
        &["x,x", "x,,x, x,", " , x,x , "],
        &["x,", "x,x,x,x", " x,x", "x,x "],
    );
    assert_verdicts(
        &load("a.abnf", "a = #\"x\""),
        &["", ", ,", "x"],
        &[" ", "xx"],
    );
    let nested = grammar::parse("a = #(#b)", Notation::Abnf).diagnostics;
    assert_eq!(nested[0].message(), "a list cannot stand within a list");
}

#[test]
fn each_notation_has_its_meaning() {
    let iso = load("a.ebnf", ISO);
    assert_eq!(
        iso.starting_at("whole number").unwrap().start(),
        "whole_number"
    );
    assert_verdicts(&iso, &["10", "1.01"], &["", "0", "1.0"]);
    assert_verdicts(
        &load("a.ebnf", "a = b c, b; b = 'x'; c = 'y';"),
        &["xyx"],
        &["xx"],
    );
    assert_verdicts(
        &load("a.ebnf", WIRTH),
        &["a,c,\\,x\n"],
        &["d", "a,", "a\\n"],
    );
    assert_verdicts(&load("a.bnf", BNF), &["a,,\n", ""], &["aa"]);
    assert_verdicts(
        &load("a.gbnf", GBNF),
        &["\"a,b,c]"],
        &["a", "\"A", "\"a,b,c,d"],
    );
}

#[test]
fn bare_terminals_leave_few_signs_to_the_notation() {
    let sums = load(
        "a.bnf",
        "<e> ::= <e> + <d> | ( <e> ) | <d>\n<d> ::= 0 | ... | 9",
    );
    assert_verdicts(&sums, &["(1+9)"], &["()", "11"]);
    let sql = load("a.bnf", "<l> ::= A [ { <bar> A }... ]\n<bar> ::= |");
    assert_verdicts(&sql, &["A", "A|A|A"], &["A|"]);
    let c = load("a.bnf", "<b> ::= { {<s>}* }\n<s> ::= x [ <b> ] ;");
    assert_verdicts(&c, &["{}", "{x[{}];}"], &["{x;}"]);
    let pascal = load("a.bnf", "<b> ::= begin { x } end");
    assert_verdicts(&pascal, &["beginxxend"], &["begin{x}end"]);
    assert_eq!(pascal.warnings()[0].code(), "grammar::likely_slip");
}

#[test]
fn iso_needs_no_gaps_and_has_empty_terms() {
    let load = |body: &str| {
        load(
            "a.isoebnf",
            &format!("top = {body}; b = 'x' | 'y'; c = 'y'; one letter = b; not-c = 'z';"),
        )
    };
    for body in [
        "b-c",
        "one letter-c",
        "oneletter - c",
        ", , b-c, ,",
        "1 * b-c",
    ] {
        assert_verdicts(&load(body), &["x"], &["y", ""]);
    }
    assert_verdicts(&load("[b-c]"), &["x", ""], &["y", "b"]);
    assert_verdicts(&load("2 * b-c"), &["xy", "yy"], &["x"]);
    assert_verdicts(&load("[b-d], not-c"), &["cz"], &["xz"]);
}

#[test]
fn the_text_around_bnf_rules_is_no_part_of_them() {
    let text = "\
A Grammar of Pairs
==================

--p
Each <pair> has a joint, as in
<bit> and so on.
--/p

<pair> ::=
    <bit> <joint> <bit>... !! See the rules.
-- Older forms
  | <a/b name: old>

5.2 <joint> and <bar>

Format

<joint> ::=
  : !! U+003A
  | <bar>

## <bar>

<bar> ::= | !! U+007C
--hr
<bit> ::=

0 | 1 | unicode: Greek

<a/b name: old> ::= !! See the rules.
";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        assert_verdicts(&load("a.bnf", &text), &["0:11", "0|α"], &["0:", ""]);
        let read = |_: &std::path::Path| Ok(Source::new("a.bnf", text.as_str()));
        let prose = grammar::compile_with(
            "@extend 'a.bnf'\na_b_name_old ::= 'old'",
            &Options::default(),
            read,
        );
        assert_verdicts(&prose.unwrap(), &["old"], &[]);
    }
    let quoted =
        "Pairs\n\n<pair> ::= <bit> \",\" <bit> !! Two.\n\n-- Bits\n\n<bit> ::= \"0\" | \"1\"";
    assert_verdicts(&load("a.bnf", quoted), &["0,1"], &["0"]);
}

#[test]
fn gbnf_has_surrogates_and_line_breaks_as_llama_cpp_does() {
    let grammar = load(
        "a.gbnf",
        "root ::= [^\\uD800-\\uDFFF\n] \"a\nb\" | \"\\uD800\"",
    );
    assert_verdicts(&grammar, &["xa\nb"], &["\na\nb", ""]);
}

#[test]
fn gbnf_that_llama_cpp_refuses_gets_a_warning() {
    let refused = |text: &str| {
        let warnings = load("a.gbnf", text).warnings().to_vec();
        warnings
            .iter()
            .filter(|found| found.code() == "grammar::portability")
            .count()
    };
    for text in [
        r#"start ::= "a""#,
        r#"root ::= "a"{,2}"#,
        r#"root ::= "a"{3000}"#,
        r#"root ::= ("a"{0,50}){50}"#,
        r#"root ::= ""* "a""#,
        r#"root ::= "b"? root "a" | "a""#,
        "root ::= a_b\na_b ::= \"a\"",
        "root ::= \"a\" # first\n  | \"b\"",
        "root ::= \"a\"\n  \"b\"",
        "root ::= a |\na ::= \"a\"",
        "root ::= a  a ::= \"a\"",
    ] {
        assert_eq!(refused(text), 1, "{text}");
    }
    assert_eq!(
        refused("root ::=\n | a{0,1999} | # more\n (a\n | \"#\")+ # end\r\na ::= \"a\" a |"),
        0
    );
}

#[test]
fn the_extension_and_then_the_content_tell_the_notation() {
    for (name, text, notation) in [
        ("a.txt", RFC, Notation::Rfc),
        ("a", ISO, Notation::Iso),
        ("a", WIRTH, Notation::Wirth),
        ("a.ebnf", BNF, Notation::Bnf),
        ("a", GBNF, Notation::Gbnf),
        ("a.isoebnf", "a = \"x\";", Notation::Iso),
        ("a.bnf", "a ::= [b]", Notation::Ebnf),
        ("a.txt", "a = \"x\";", Notation::Abnf),
        // One slip does not make a text another notation.
        ("a.ebnf", "a ::= [xy] b;\nb ::= 'z'", Notation::Ebnf),
        ("a.txt", "a = \"x\" | \"y\"", Notation::Abnf),
    ] {
        assert_eq!(Notation::of(&Source::new(name, text)), notation, "{text}");
    }
}

#[test]
fn the_grammars_of_other_tools_are_refused_by_name() {
    for (text, tool) in [
        ("a = { \"x\" ~ b }\nb = { \"y\" }", "pest"),
        ("start: WORD+\n%import common.WORD", "Lark"),
        ("%token A\n%%\nstart: A ;", "Yacc or Bison"),
        ("a ::= B\n<?TOKENS?>\nB ::= 'b'", "REx"),
        ("module.exports = grammar({\n});", "tree-sitter"),
    ] {
        let error = grammar::compile(text, &Options::default()).unwrap_err();
        let messages: Vec<_> = error
            .diagnostics()
            .iter()
            .map(|found| found.message())
            .collect();
        assert_eq!(
            messages,
            [format!(
                "this is a grammar for {tool}, which Parsling does not read"
            )]
        );
    }
}

#[test]
fn only_a_failure_at_prose_is_blamed_on_it() {
    let grammar = load("a.ebnf", "pair = '(', word, ')'; word = ? any word ?;");
    let message = |text| {
        grammar
            .recognize(text)
            .unwrap_err()
            .first()
            .message()
            .to_owned()
    };
    assert_eq!(
        message("(a)"),
        "the text may go on with `word` here, but the grammar describes that in prose"
    );
    assert!(!message("a").contains("prose"));
}

#[test]
fn with_octets_no_span_splits_a_character() {
    let options = Options::default().with_octets(true);
    let rules = "a = lead 2tail [\"é\"]\nlead = %xE0-EF\ntail = %x80-BF";
    let grammar = grammar::compile(rules, &options).unwrap();
    assert_verdicts(&grammar, &["日", "日é"], &["é", "日日", "日è", "😀"]);
    let tree = grammar.parse_full("日").unwrap();
    let texts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
    assert_eq!(texts, ["日", "", ""]);
    let error = grammar.recognize("日è").unwrap_err();
    assert_eq!(error.first().span().range(), 3..5);
    assert!(error.first().message().ends_with("found the byte 0xA8"));
    for text in ["é日", "日è", "😀😀", "aé"] {
        let read = grammar.clone().with_lossless(true).parse_recovering(text);
        let leaves = read.ast.root().descendants().filter(|node| node.is_leaf());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
        crate::common::assert_sound(&grammar::Language::new(grammar.clone()), text);
    }
    let sentences: Vec<_> = grammar.sentences(1).take(5).collect();
    assert_eq!(
        sentences
            .iter()
            .filter(|text| grammar.recognize(*text).is_ok())
            .count(),
        5
    );
}

#[test]
fn the_editor_is_sound_on_every_prefix() {
    let bare = "<a b> ::= é [ { <a b> }... ] | ( !! x";
    for (notation, text) in [
        (Notation::Rfc, &RFC[130..]),
        (Notation::Iso, ISO),
        (Notation::Wirth, WIRTH),
        (Notation::Bnf, BNF),
        (Notation::Bnf, bare),
        (Notation::Gbnf, GBNF),
    ] {
        for (end, _) in text.char_indices().step_by(3) {
            crate::common::assert_sound(&Ide::new(notation), &text[..end]);
        }
    }
}

#[test]
fn the_editor_knows_comments_and_names_with_spaces() {
    let (ide, text) = (
        Ide::for_extension("ebnf"),
        "a = b c, b c;\n(* The letter. *)\nb c = 'x';",
    );
    let hover = ide.hover(text, 5).unwrap();
    assert_eq!(
        (&text[hover.span.range()], hover.text.as_str()),
        ("b c", "The letter.")
    );
    let comments = ide
        .highlights(text)
        .into_iter()
        .filter(|item| item.node == Highlight::Comment);
    assert_eq!(
        comments
            .map(|item| &text[item.span.range()])
            .collect::<Vec<_>>(),
        ["(* The letter. *)"]
    );
}
