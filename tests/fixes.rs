//! A fix does no damage: in every language, following the first one comes to an end and adds no error.
#![cfg(feature = "cli")]

mod common;

use common::{first_fixes, seeded, soup};
use parsling::grammar::{self, Notation};
use parsling::host::Host;
use parsling::ide::Language;
use parsling::{Diagnostic, brace, lex, lttl, lust};
use proptest::prelude::*;

/// Mending the syntax lets the names be checked, and that may show errors which were there all along.
/// So the errors that `parse` finds never grow in number, and once they are gone the others do not either.
fn assert_harmless(language: &dyn Language, parse: impl Fn(&str) -> Vec<Diagnostic>, text: &str) {
    let errors = |found: Vec<Diagnostic>| found.iter().filter(|found| found.is_error()).count();
    let badness = |text: &str| match errors(parse(text)) {
        0 => (0, errors(language.diagnostics(text))),
        syntax_errors => (syntax_errors, 0),
    };
    for pair in first_fixes(language, text).windows(2) {
        assert!(
            badness(&pair[1]) <= badness(&pair[0]),
            "a fix adds an error: {pair:#?}"
        );
    }
}

const PATTERN: &[&str] = &[
    "a",
    "b",
    "1",
    "-",
    ".",
    "*",
    "+",
    "?",
    "~",
    "|",
    "^",
    "$",
    "#",
    "@",
    "_",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "{2}",
    "[a-z]",
    r"\w",
    r"\s",
    r"\S",
    r"\b",
    r"\d",
    "\\",
    "é",
    "`",
    "(?:",
    "[+-]",
    "[:digit:]",
    r"\x0b",
];
const FORMULA: &[&str] = &[
    "name", "nmae", "age", " ", " ", "\"x\"", "'y'", "\"", "1", "upper(", "uper(", "(", ")", ",",
    "?", ":", "=", "==", "&&", "and", "+", "*", ".", "..", "[", "]", "{", "}", "<", ">", "!", "|",
    "/",
];
const CALLS: &[&str] = &[
    "{", "}", ",", "name", "nmae", "upper", "uper", "if", " ", "x", "{name}",
];
const TEMPLATE: &[&str] = &[
    "@", "$", "list", "-item", "itme", "item", "@if(", ")", "<", ">", "else", " ", "@map{",
    "@each{", "}", ":", "{{", "}}", "\"", "'a'", "0", "==", ",", "sep=", ":upper", ".", "x",
];
const EBNF: &[&str] = &[
    "a",
    "b",
    "ab",
    "Word",
    "Wrod",
    " ",
    " ",
    "\nWord ::= 'w'",
    "\nb ::= ",
    "\nb = ",
    "'x'",
    "'",
    "|",
    "(",
    ")",
    "[",
    "]",
    "*",
    "+",
    "?",
    "-",
    r"[^\r\n\x0b]",
    r"'\n'",
    r"[\w\-]",
    "[ 'x' b ]",
    "[Word]",
    "[0x20-7E, a..z]",
    "'[a-z]+'",
    "['a'-'z']",
    "\n[12]",
    "\n@pass ' '",
    "[a-z]",
    "#xA",
    "/*",
];
const ABNF: &[&str] = &[
    "a",
    "b",
    "word",
    "wrod",
    " ",
    " ",
    "\nword = \"w\"",
    "\nb = ",
    "\nb ::= ",
    "\"x\"",
    "\"",
    "/",
    "|",
    "(",
    ")",
    "[",
    "]",
    "*",
    "* ",
    "1*",
    r#""\n""#,
    "%x41",
    "DIGT",
];

fn host() -> Host<usize> {
    Host::columns(["name", "age"])
}

proptest! {
    #![proptest_config(seeded(std::env::var("FIX_CASES").map_or(1500, |cases| cases.parse().unwrap())))]

    #[test]
    fn in_patterns(text in soup(PATTERN, 8)) {
        assert_harmless(&lex::Ide::new(), |text| lex::parse(text).diagnostics, &text);
    }

    #[test]
    fn in_formulas(text in soup(FORMULA, 8)) {
        assert_harmless(&lttl::Ide::new(host()), |text| lttl::parse(text).diagnostics, &text);
    }

    #[test]
    fn in_brace_calls(text in soup(CALLS, 8)) {
        assert_harmless(&brace::Ide::new(host()), |text| brace::parse(text).diagnostics, &text);
    }

    #[test]
    fn in_templates(text in soup(TEMPLATE, 10)) {
        let ide = lust::Ide::new("", [("item", ""), ("list-item", "")]);
        assert_harmless(&ide, |text| lust::parse(text).diagnostics, &text);
    }

    #[test]
    fn in_ebnf(text in soup(EBNF, 8)) {
        let parse = |text: &str| grammar::parse(text, Notation::Ebnf).diagnostics;
        assert_harmless(&grammar::Ide::new(Notation::Ebnf), parse, &format!("a ::= {text}"));
    }

    #[test]
    fn in_abnf(text in soup(ABNF, 8)) {
        let parse = |text: &str| grammar::parse(text, Notation::Abnf).diagnostics;
        assert_harmless(&grammar::Ide::new(Notation::Abnf), parse, &format!("a = {text}"));
    }
}
