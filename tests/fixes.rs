//! A fix does no damage: in every language, following the first one comes to an end and adds no error,
//! and a safe one keeps the meaning.
#![cfg(feature = "cli")]

mod common;

use common::{first_fixes, seeded, soup};
use parsling::grammar::{self, Notation};
use parsling::host::Host;
use parsling::ide::Language;
use parsling::{Diagnostic, apply_fixes, brace, lex, lttl, lust};
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::sample::select;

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
const VALID_FORMULA: &[&str] = &[
    "name ", "age ", "\"x\" ", "'X' ", "+ 'x' ", "+ name ", "+ ", "-", "*\"X\" ", "== ", "? age ",
    "ne ", "not ",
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

/// The text after `check --fix`.
fn safely_fixed(language: &dyn Language, text: &str) -> String {
    let mut text = text.to_owned();
    while let (fixed, 1..) = apply_fixes(&text, &language.diagnostics(&text)) {
        text = fixed;
    }
    text
}

/// What `check` knows of a formula without declarations: any name may be a field.
fn open_host() -> Host<String> {
    Host::new().any_name(str::to_owned)
}

/// A formula's results for a few records, if it compiles.
fn results(formula: &str) -> Option<Vec<String>> {
    let formula = lttl::compile(formula, &open_host()).ok()?;
    let rows = [["9", "10"], ["x", "x"], ["X", ""], ["", "Y"]];
    let render = |[name, age]: [&str; 2]| {
        let fields = [
            ("name", name),
            ("age", age),
            ("and", "1"),
            ("not", "2"),
            ("ne", "3"),
        ];
        formula.render(&std::collections::HashMap::from(fields))
    };
    Some(rows.map(render).into())
}

/// Pairs of what someone may type and what they mean by it.
type Spellings = &'static [(&'static str, &'static str)];

const OPERANDS: Spellings = &[
    ("name", "name"),
    ("age", "age"),
    ("ne", "ne"),
    ("\"x\"", "\"x\""),
    ("“x”", "\"x\""),
    ("‘y’", "'y'"),
    ("‘it’s’", "'it’s'"),
    (r"“\n”", r#""\\n""#),
    ("«name»", "name"),
    ("{name}{age}", "(name age)"),
    ("{name} {age}", "(name \" \" age)"),
    ("$age", "(\"$\" age)"),
    ("${name}s", "(name \"s\")"),
    ("age + age", "add(age, age)"),
    ("age + \"1\"", "add(age, 1)"),
    ("(name + \"!\")", "(name \"!\")"),
];
const RELATIONS: Spellings = &[
    (" = ", " == "),
    ("===", "=="),
    (" <> ", " != "),
    ("\u{A0}≤ ", " <= "),
    (" => ", " >= "),
    (" == ", " == "),
];
const JOINERS: Spellings = &[(" and ", " && "), (" OR ", " || "), (" and not ", " && ! ")];

/// A formula in the spellings of other languages, and the LTTL for what it means.
fn misspelt_formula() -> impl Strategy<Value = (String, String)> {
    let operand = || select(OPERANDS);
    let comparison = || (operand(), select(RELATIONS), operand()).prop_map(<[_; 3]>::from);
    let joined = (comparison(), select(JOINERS), comparison())
        .prop_map(|(left, joiner, right)| [&left[..], &[joiner], &right].concat());
    let test = prop_oneof![comparison().prop_map(Vec::from), joined];
    let conditional =
        (test, operand()).prop_map(|(test, result)| [test, vec![(" ? ", " ? "), result]].concat());
    let texts = (operand(), operand()).prop_map(|(left, right)| vec![left, (" ", " "), right]);
    prop_oneof![conditional, texts].prop_map(|pieces| pieces.into_iter().unzip())
}

#[test]
fn only_a_fix_with_one_meaning_is_safe() {
    let formulas = lttl::Ide::new(open_host());
    let templates = lust::Ide::new("", [("b", "")]);
    let cases: [(&dyn Language, &str, Option<&str>); 16] = [
        (
            &formulas,
            "a = b or c ≠ “d” ? e",
            Some("a == b || c != \"d\" ? e"),
        ),
        (&formulas, "\"Dear \" + name", Some("\"Dear \" name")),
        (&formulas, "{first}{last}", None),
        (&formulas, "price + tax", None),
        (&formulas, "price+tax", None),
        (&formulas, "key = value", None),
        (&formulas, "a ne b ? c", None),
        (&formulas, "a + 'x'*\"X\"", None),
        (&formulas, "a\u{2028}b", None),
        (&formulas, "x = y ? z\" is wrong", None),
        (&templates, "@if(a = c) <{{x}}>", Some("@if(a == c)<{{x}}>")),
        (&templates, "@if(#a > 0)<b>", Some("@if(#a > \"0\")<b>")),
        (&templates, "@if(a) <b>bold</b>", None),
        (&templates, "@if(a => c)<b>", None),
        (&templates, "@if(0 == name)<b>", None),
        (&templates, "text@parts.footer", None),
    ];
    for (language, text, fixed) in cases {
        assert_eq!(safely_fixed(language, text), fixed.unwrap_or(text));
    }
}

#[test]
fn a_guess_keeps_names_apart() {
    for (text, meant) in [
        ("{name}{age}", "name age"),
        ("name$age", "name age"),
        ("${name}age", "name age"),
    ] {
        assert_eq!(
            first_fixes(&lttl::Ide::new(host()), text).pop().unwrap(),
            meant
        );
    }
}

proptest! {
    #![proptest_config(seeded(std::env::var("FIX_CASES").map_or(1500, |cases| cases.parse().unwrap())))]

    #[test]
    fn safe_fixes_that_mend_a_formula_give_what_was_meant((typed, meant) in misspelt_formula()) {
        let fixed = safely_fixed(&lttl::Ide::new(open_host()), &typed);
        // A warning that remains still tells the author that something is wrong.
        if lttl::Ide::new(open_host()).diagnostics(&fixed).is_empty() {
            prop_assert_eq!(results(&fixed), results(&meant), "{} became {}", typed, fixed);
        }
    }

    #[test]
    fn safe_fixes_keep_the_results_of_a_valid_formula(text in soup(VALID_FORMULA, 7)) {
        if let Some(before) = results(&text) {
            let fixed = safely_fixed(&lttl::Ide::new(open_host()), &text);
            prop_assert_eq!(results(&fixed), Some(before), "{}", fixed);
        }
    }

    #[test]
    fn safe_fixes_leave_valid_patterns_calls_and_templates_alone(
        pattern in soup(PATTERN, 8),
        calls in soup(CALLS, 8),
        template in soup(TEMPLATE, 10),
    ) {
        prop_assert_eq!(&safely_fixed(&lex::Ide::new(), &pattern), &pattern);
        prop_assert_eq!(&safely_fixed(&brace::Ide::new(host()), &calls), &calls);
        // Its templates may be defined elsewhere, so only the syntax tells whether it is valid.
        if !lust::parse(&template).diagnostics.iter().any(Diagnostic::is_error) {
            prop_assert_eq!(&safely_fixed(&lust::Ide::new("", [("item", "")]), &template), &template);
        }
    }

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
