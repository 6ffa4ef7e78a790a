//! One slip in a grammar gives one error, on its line.

use parsling::Source;
use parsling::grammar::{self, Options};
use pretty_assertions::assert_eq;

/// The line and the message of each error.
fn errors(name: &str, text: &str) -> Vec<(usize, String)> {
    let source = Source::new(name, text);
    let error = grammar::compile(&source, &Options::default()).unwrap_err();
    let errors = error.diagnostics().iter().filter(|found| found.is_error());
    errors
        .map(|error| {
            (
                source.position(error.span().start).line,
                error.message().to_owned(),
            )
        })
        .collect()
}

#[test]
fn a_slip_does_not_echo() {
    let cases = [
        (
            "g.ebnf",
            "a ::= ('if ',' b ',' b)\n| b\nb ::= 'x'",
            1,
            "this `'` is never closed",
        ),
        (
            "g.ebnf",
            "a ::= ( b\n| 'x ) b\nb ::= 'x'",
            2,
            "this `'` is never closed",
        ),
        (
            "g.ebnf",
            "a ::= b c\n[2] c ::= 'y'\n[3] ::= 'x'",
            3,
            "did not expect `:` in a rule",
        ),
        (
            "g.abnf",
            "a = \"(\" / \"$ / \"&\" / \"'\"\nb = a",
            1,
            "this `\"` is never closed",
        ),
        (
            "g.abnf",
            "a = b [ / \"_\"\nb = \"x\"",
            1,
            "this `[` is never closed",
        ),
    ];
    for (name, text, line, message) in cases {
        assert_eq!(errors(name, text), [(line, message.to_owned())], "{text}");
    }
}

#[test]
fn slips_on_neighbouring_lines_are_both_reported() {
    let lines = |name, text| {
        errors(name, text)
            .into_iter()
            .map(|(line, _)| line)
            .collect::<Vec<_>>()
    };
    assert_eq!(lines("g.ebnf", "a ::= b ) b\n| b ) b\nb ::= 'x'"), [1, 2]);
    assert_eq!(
        lines("g.ebnf", "a ::= b $\nb ::= missing\nc ::= 'x'"),
        [1, 2]
    );
    assert_eq!(lines("g.abnf", "a = b $\n  $ / b\nb = \"x\""), [1, 2]);
}

#[test]
fn an_undefined_name_points_at_an_unused_rule_like_it() {
    let text = "a = path-empty\npath- = \"x\"";
    let error = grammar::compile(text, &Options::default()).unwrap_err();
    let labelled: Vec<_> = error
        .first()
        .labels()
        .iter()
        .map(|label| &text[label.span.range()])
        .collect();
    assert_eq!(labelled, ["path-empty", "path-"]);
}
