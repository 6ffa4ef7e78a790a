//! Errors across templates and at run time, and fixes.

use parsling::Source;
use parsling::lust::{self, Templates};
use pretty_assertions::assert_eq;
use serde_json::json;

use crate::common::drawn;
use crate::{assert_all, program};

#[test]
fn all_templates_report_at_once() {
    let templates = Templates::new()
        .root(Source::new("main.lust", "@heder\n@if("))
        .define("header", "@map{a, b}:nope");
    let found: Vec<_> = templates
        .compile()
        .unwrap_err()
        .diagnostics()
        .iter()
        .map(ToString::to_string)
        .collect();
    let expected = [
        "main.lust:1:2: error: unknown template `heder`",
        "main.lust:2:5: error: expected a path or a quoted value, found the end of the text",
        "<header>:1:9: error: a loop takes only one unnamed entry",
        "<header>:1:12: error: unknown template `nope`",
    ];
    assert_eq!(found, expected);
}

#[test]
fn one_mistake_is_one_error() {
    let mistakes = [
        "@{{@if(a >)<{{x}}>else<{{y}}> z}}",
        "@if(a)<{{@map{a b}:{{x}} y}}>",
        "@{{@{{@{{a",
        "@if(a)<{{x}}>else<{{y}}",
        "@<{{a}} b",
        "@{a=.:{{x}} b}:{{y}}",
        "@if(a)<{{x",
        "@map{a='x}:{{y}}",
        "@iter{a, b=c}:{{}}",
        "@iter{'3'}:{{}}",
    ];
    for mistake in mistakes {
        let found = lust::parse(mistake).diagnostics;
        assert!(
            matches!(&found[..], [only] if only.is_error()),
            "{mistake}: {found:#?}"
        );
    }
}

#[test]
fn the_first_fix_settles_it() {
    let cases = [
        ("user@example.com", "user@<\"@\">example.com"),
        ("@Override", "@<\"@\">Override"),
        ("@a:uper", "@a:upper"),
        ("@if(#a > 0)<{{}}>", "@if(#a > \"0\")<{{}}>"),
        ("@iter{3}:{{}}", "@iter{\"3\"}:{{}}"),
        ("@if(a = b)<{{}}>", "@if(a == b)<{{}}>"),
        ("@if(a) <{{}}>", "@if(a)<{{}}>"),
        ("@map{a}:{{{$1}}}", "@map{a}:{{{$1@<\"}\">}}"),
        ("a $< b", "a @<\"$\">< b"),
    ];
    assert_all(&cases, |text| {
        let found = lust::compile(text).map_or_else(
            |error| error.diagnostics().to_vec(),
            |program| program.warnings().to_vec(),
        );
        let (fix, mut fixed) = (&found[0].fixes()[0], text.to_owned());
        fixed.replace_range(fix.span.range(), &fix.text);
        assert_eq!(lust::compile(&fixed).unwrap().warnings(), []);
        fixed
    });
    let error = lust::compile("a@b.org").unwrap_err();
    assert_eq!(error.first().fixes()[0].text, "@<\"@\">");
}

#[test]
fn what_is_meant_gets_no_warning() {
    for text in [
        "{@map{a}:{{$1}}}",
        "@{a=.:{{x}}}:{{}}",
        "@{{@{{a}}}}",
        "@if(1 and 2 == 'x')<{{}}>",
        "@iter{1}:{{}}",
    ] {
        assert_eq!(program(text, &[]).warnings(), [], "{text}");
    }
}

#[test]
fn a_run_time_error_shows_the_chain_and_the_place() {
    let program = program(
        "@map{statements}:statement",
        &[("statement", "@(kind);"), ("statement.let", "let $name")],
    );
    let data = json!({"statements": [{}, {}, {"kind": "let", "name": {"text": "x"}}]});
    insta::assert_snapshot!(drawn(&program.render_json(&data).unwrap_err()));
}

#[test]
fn endless_recursion_shows_the_cycle() {
    let program = program(
        "@start",
        &[("start", "@ping"), ("ping", "@pong"), ("pong", "@ping")],
    );
    insta::assert_snapshot!(drawn(&program.render(&()).unwrap_err()));
}

#[test]
fn a_path_through_a_text_warns_once() {
    let mut output = Vec::new();
    let warnings = program("@map{v=.}:{{$v.len;}}", &[])
        .render_to(&["a", "b"], &mut output)
        .unwrap();
    assert_eq!((output, warnings.len()), (b";;".to_vec(), 1));
    assert_eq!(
        warnings[0].help(),
        Some("if the rest is text, write `$<v>.len`")
    );
}

#[test]
fn slips_get_advice() {
    let cases = [
        (
            "@if(t == true)<{{}}>",
            "test the value itself: `@if(x)` or `@if(not x)`",
        ),
        ("@if(t)<{{}}>\nelse <{{}}>", "write `>else<` without spaces"),
        (
            "@if(t)<{{}}>else@if(t)<{{}}>",
            "further tests stand within the brackets: `@if(a)<x else if(b) y else z>`",
        ),
        ("@if(t)<{{}}> else if(t) {}", ""),
        ("$t:upper", "to apply it, write `@` for `$`"),
        ("$<t>:upper $t:uppermost", ""),
        (
            "@t:snake:upper",
            "for several functions, write `@<{{$name}}:snake:upper>`",
        ),
        ("@{{${{ x }} y}}", "to write the braces, use `@<\"}}\">`"),
        ("@{{${{ x @<'}}'> y}}", ""),
        ("@map{list, sep=','}:{{$.}}", "the separator is called `_`"),
        ("@map{lsit}:{{}}", "did you mean `list`?"),
        ("@map{optional}:{{}}@map{x=list, y=t}:{{}}", ""),
        ("@map{map}:{{}}", "go through its fields with `@each`"),
        (
            "@each{list}:{{}}",
            "go through them with `@map`; their keys are `i1`",
        ),
        (
            "@map{list}:{{$t}}",
            "`t` is outside this environment; pass it in as a named entry, `t=t`",
        ),
        ("$list.0", "items are numbered from 1"),
        (
            "$list[0]",
            "an item is `.1`, `.2`, … or `.(name)`, not `[…]`",
        ),
        (
            "$my-key",
            "a bare name holds only ASCII letters, digits and `_`; write `$<\"my-key\">`",
        ),
        ("@(map.f)", "a function's name must be written out"),
    ];
    let data = json!({"t": true, "list": [1], "map": {"f": "upper"}, "my-key": 1});
    assert_all(&cases, |text| {
        let program = program(text, &[]).with_strict(true);
        let found = program
            .render_json_to(&data, std::io::sink())
            .unwrap_or_else(|error| error.diagnostics().to_vec());
        program
            .warnings()
            .iter()
            .chain(&found)
            .filter_map(|found| found.help())
            .collect()
    });
}

#[test]
fn a_literal_where_a_key_was_meant_gets_a_warning() {
    let cases = [
        (
            r#"@each{"$defs"}:{{$key}}"#,
            r#"`"$defs"` is a text here, not a key"#,
        ),
        (
            "@map{'a.b', _=','}:{{$.}}",
            "`'a.b'` is a text here, not a key",
        ),
        (
            r#"@if("$ref")<{{x}}>"#,
            r#"`"$ref"` is a text here, not a key"#,
        ),
        (
            "@if(a and not ('b'))<{{x}}>",
            "`'b'` is a text here, not a key",
        ),
        ("@if(#'b' > '0')<{{x}}>", "`'b'` is a text here, not a key"),
        ("@if((a or 'b') == 'b' and #'2')<{{x}}>", ""),
        ("@map{x=xs, unit='kg'}:{{$x$unit}}", ""),
    ];
    crate::assert_all(&cases, |template| {
        let program = parsling::lust::compile(template).unwrap();
        program
            .warnings()
            .iter()
            .map(|warning| warning.message())
            .collect()
    });
}

#[test]
fn a_name_with_a_dash_gets_advice_and_no_fix() {
    for root in ["@list-item", "@x:list-item", "@a.list-item"] {
        let templates = parsling::lust::Templates::new().root(root);
        let error = templates
            .define("list-item", "")
            .define("a.list-item", "")
            .compile()
            .unwrap_err();
        assert_eq!(error.first().fixes(), []);
        assert!(
            error
                .first()
                .help()
                .unwrap()
                .contains("rename the template")
        );
    }
}

#[test]
fn half_a_closer_is_completed() {
    let versions = crate::common::first_fixes(&parsling::lust::Ide::default(), "@map{xs}:{{$.}");
    assert_eq!(versions, ["@map{xs}:{{$.}", "@map{xs}:{{$.}}"]);
}
