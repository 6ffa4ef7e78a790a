//! The formatter, through the library.

use parsling::Span;
use parsling::grammar::format::{Correction, Formatter};
use parsling::grammar::{self, Grammar, NodeKind};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{on_small_stack, seeded};
use crate::{JSON, load, random_languages};

const PYTHON: &str = include_str!("../../examples/languages/python/python.ebnf");
const LUA: &str = include_str!("../../examples/languages/lua/lua.ebnf");
const CURLY: &str = r#"
    File  ::= Step*
    Step  ::= Note* Type NAME ('=' Expr)? ';' | Expr ';' | 'if' '(' Expr ')' Step ('else' Step)? | '{' Step* '}'
    Note  ::= '@' NAME
    Type  ::= NAME ('<' Type (',' Type)* '>')?
    Expr  ::= Expr op:('||' | '<' | '+' | '*') Expr | Expr '>' '>' Expr | '-' Expr | Expr '++' | Expr '.' NAME | Expr '?' Expr ':' Expr
            | Expr '(' (Expr (',' Expr)* ','?)? ')' | Expr '[' Expr ']' | '(' Expr ')' | NAME
    NAME  ::= [a-zA-Z0-9]+
    @pass [#x20#x9#xA#xD] | '//' [^#xA]* | '/*' .*? '*/'
    @reserve NAME
    @right '?'
    @left '||'
    @left '<'
    @left '>'
    @left '+'
    @left '*'
    @prefix '-'
"#;

/// Checks that `expected` is stable, and that it comes back if its lines are joined and its spaces doubled.
fn assert_style(formatter: &Formatter, expected: &str) {
    assert_eq!(
        formatter
            .format(&expected.replace('\n', " ").replace(' ', "  "))
            .unwrap(),
        expected
    );
    assert_eq!(formatter.format(expected).unwrap(), expected);
}

#[test]
fn the_grammar_tells_operators_brackets_and_statements() {
    let formatter = Formatter::new(&load(CURLY));
    assert_style(
        &formatter,
        "@Note\nMap<A, List<B>> m = a < -b ? c.d(e)[f]++ : (g >> 2) * h;\nif (a) {\n    b;\n} else {}\n",
    );
    assert_style(
        &Formatter::new(&load(LUA)),
        "local t = { a = 1, [2] = f:g(#x) }\nif a then\n    b()\nelseif c then\nelse\n    return function() end\nend\n",
    );
}

#[test]
fn lines_break_from_the_outside_in() {
    let formatter = Formatter::new(&load(CURLY)).with_width(20);
    assert_style(
        &formatter,
        "first * second\n    + third * 4\n    + fifth;\n",
    );
    assert_style(&formatter, "if (\n    first < second\n    || third\n) a;\n");
    assert_style(&formatter, "list.map(f)\n    .filter(g)\n    .first();\n");
    assert_style(&formatter, "f(\n    a,\n    b,\n);\n");
    let lua = Formatter::new(&load(LUA)).with_width(24);
    assert_style(
        &lua,
        "run(a, function()\n    b()\nend)\nrun(a, {\n    first = 1,\n    second = 2\n})\n",
    );
}

#[test]
fn comments_keep_their_lines_and_stars_their_column() {
    let formatter = Formatter::new(&load(CURLY));
    let text = "{\n/**\n* Doc\n*/\nf(a, // one\nb);\n\n\nx + // two\ny;\n{ // empty\n}\n// end\n}";
    let expected = "{\n    /**\n     * Doc\n     */\n    f(\n        a, // one\n        b\n    );\n\n    x + // two\n        y;\n    { // empty\n    }\n    // end\n}\n";
    assert_eq!(formatter.format(text).unwrap(), expected);
    let off = "a ;\n// parsling: fmt off\n  b  ;c;\n// parsling: fmt on\nd ;";
    assert_eq!(
        formatter.format(off).unwrap(),
        "a;\n// parsling: fmt off\n  b  ;c;\n// parsling: fmt on\nd;\n"
    );
}

#[test]
fn indentation_strings_and_line_ends_that_mean_something_stay() {
    let python = Formatter::new(&load(PYTHON)).with_width(16);
    let text =
        "if a :\n  x = first+second+third\n  g(f'{a = }')\n  # inner\n# outer\ny=(first,second,3)";
    let expected = "if a:\n    x = first + second + third\n    g(f'{a = }')\n    # inner\n# outer\ny = (\n    first,\n    second,\n    3\n)\n";
    assert_eq!(python.format(text).unwrap(), expected);

    let lines = load(
        "File ::= (NAME+ EOL | NAME '{' EOL File '}' EOL)*  NAME ::= [a-z]+  EOL ::= #xA+  @pass ' '",
    );
    assert_eq!(
        Formatter::new(&lines)
            .with_width(4)
            .format("a{\nb  c d \n\n}\n")
            .unwrap(),
        "a {\n    b c d\n\n}\n"
    );

    let modes = "lexer grammar L; OPEN: '<' -> pushMode(TAG); TEXT: ~'<'+; mode TAG; CLOSE: '>' -> popMode; NAME: [a-z]+; WS: ' ' -> skip;";
    let read = |_: &std::path::Path| Ok(parsling::Source::new("L.g4", modes));
    let page = parsling::Source::new(
        "P.g4",
        "parser grammar P; options { tokenVocab = L; } page: (TEXT | OPEN NAME+ CLOSE)* EOF;",
    );
    let page = grammar::compile_with(page, &Default::default(), read).unwrap();
    assert_eq!(
        Formatter::new(&page).format("a  b< c   d >e").unwrap(),
        "a  b<c d>e"
    );
}

#[test]
fn corrections_go_by_places_and_tokens() {
    let mut formatter = Formatter::new(&load(CURLY)).with_tabs(true);
    for (target, correction) in [
        ("'*'", Correction::TightBefore),
        ("'*'", Correction::TightAfter),
        ("Step.'else'", Correction::LineBefore),
        ("Type", Correction::Expanded),
    ] {
        formatter = formatter.with_correction(target, correction).unwrap();
    }
    assert_style(&formatter, "if (a*b) {\n\tc;\n}\nelse d;\n");
    assert_eq!(
        formatter
            .clone()
            .with_correction("Expr", Correction::Kept)
            .unwrap()
            .format("f( a ) ;")
            .unwrap(),
        "f( a );\n"
    );
    for wrong in ["Stp", "'%'", "Step.'else"] {
        assert!(
            formatter
                .clone()
                .with_correction(wrong, Correction::Inline)
                .is_err(),
            "{wrong}"
        );
    }
}

#[test]
fn a_range_changes_alone_unless_indentation_ties_it_to_more() {
    let text = "a ;\n{\nb+c ;\nd ;\n}";
    assert_eq!(
        Formatter::new(&load(CURLY))
            .format_range(text, Span::new(6, 11))
            .unwrap(),
        "a ;\n{\n    b + c;\nd ;\n}"
    );
    let text = "x=1\nif a:\n b=1\n c=1\n";
    assert_eq!(
        Formatter::new(&load(PYTHON))
            .format_range(text, Span::new(11, 14))
            .unwrap(),
        "x=1\nif a:\n    b = 1\n    c = 1\n"
    );
}

#[test]
fn what_cannot_be_formatted_is_refused_with_its_reason() {
    let code = |grammar: &Grammar, text| {
        Formatter::new(grammar)
            .format(text)
            .unwrap_err()
            .first()
            .code()
    };
    assert_eq!(code(&load(JSON), "[1]"), "format::no_skip_rule");
    assert_eq!(code(&load(CURLY), "a +;"), "grammar::mismatch");
    let off = "if a:\n  b\n  # parsling: fmt off\n  c\n  # parsling: fmt on\n  d\n";
    assert_eq!(
        Formatter::new(&load(PYTHON))
            .format(off)
            .unwrap_or(off.to_owned()),
        off
    );
}

#[test]
fn deep_nesting_needs_no_stack_and_little_output() {
    let text = format!("{}a{};", "f(".repeat(5000), ")".repeat(5000));
    let formatted = on_small_stack(|| Formatter::new(&load(CURLY)).format(&text).unwrap());
    assert_eq!(formatted.replace([' ', '\n'], ""), text);
    assert!(formatted.len() < 200 * text.len());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn comments_between_any_tokens_leave_the_result_whole_and_stable(language in random_languages::language(), seed: u64, width in 1..40_usize, gaps in prop::collection::vec(0..14_usize, 30)) {
        const GAPS: [&str; 8] = [" // a\n", " /* b */ ", "\n// c\n", "\n/* d */ ", " /* e */\n", "\n\n\n", " /* f\n */ /* g */ ", "\n"];
        let Ok(grammar) = grammar::compile(&language, &Default::default()) else { return Ok(()) };
        let lossless = grammar.clone().with_lossless(true);
        let formatter = Formatter::new(&grammar).with_width(width);
        let visible = |text: &str| text.replace([' ', '\n'], "");
        for sentence in grammar.sentences(seed).with_max_size(25).take(4) {
            let tree = lossless.parse(&sentence).unwrap();
            let tokens = tree.root().descendants().filter(|node| node.is_leaf() && node.kind() != NodeKind::Skipped);
            let text: String = tokens.zip(gaps.iter().cycle()).flat_map(|(token, &gap)| [token.text(), GAPS.get(gap).unwrap_or(&" ")]).collect();

            let formatted = formatter.format(&text).map_err(|error| TestCaseError::fail(format!("{text:?}: {error}")))?;
            prop_assert_eq!(visible(&formatted), visible(&text));
            prop_assert_eq!(&formatter.format(&formatted).unwrap(), &formatted);
            for line in formatted.lines() {
                prop_assert!(!line.contains("// c") || line.trim() == "// c", "{formatted}");
                prop_assert!(line.trim() != "// a" && (!line.contains("/* e */") || line.ends_with("/* e */")), "{formatted}");
            }
        }
    }
}

#[test]
fn a_line_that_turns_a_rule_off_stays_one_line() {
    let text = "if a then f() end -- parsling: allow short\n";
    assert_eq!(Formatter::new(&load(LUA)).format(text).unwrap(), text);
}

#[test]
fn comments_within_brackets_keep_the_items_in_line() {
    let curly = Formatter::new(&load(CURLY));
    assert_eq!(
        curly
            .format("f(a // one\n, b);")
            .unwrap()
            .lines()
            .nth(1)
            .map(str::trim),
        Some(", b);")
    );
    assert_eq!(
        curly.format("f( /* none */ );").unwrap(),
        "f(/* none */);\n"
    );
    assert_eq!(
        Formatter::new(&load(PYTHON))
            .format("x = (a\n# why\n+ b)\n")
            .unwrap(),
        "x = (\n    a\n    # why\n    + b\n)\n"
    );
}

#[test]
fn a_long_first_line_does_not_indent_the_statement_after_a_block() {
    let text = "first = a_name_that_is_longer_than_a_line\ndef f():\n    return 1\nlast = 2\n";
    let python = Formatter::new(&load(PYTHON)).with_width(20);
    assert_eq!(python.format(text).unwrap(), text);
}
