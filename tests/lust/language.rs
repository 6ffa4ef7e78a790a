//! What each construct writes.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{assert_all, program};

const TEMPLATES: [(&str, &str); 8] = [
    ("dot", "."),
    ("two", "1\n2"),
    ("lead", "  @two"),
    ("box", "[@lid]"),
    ("box.lid", "inner"),
    ("box.all", "@lid @#lid @(pick) @if(?(pick))<dot>"),
    ("lid", "outer"),
    ("trim", "mine"),
];

/// Data that is read in place and data that is copied must give the same text.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let data = json!({
        "1": "one", "2": "two", "7": "seven", "n": 4, "half": 0.5, "whole": 2.0, "zero": 0, "off": false, "nil": null,
        "big": u64::MAX, "ten": "10", "nine": "9", "word": "Two words", "pick": "lid", "dotted": "box.lid", "empty": "",
        "abc": ["a", "b", "c"], "nums": [5, 6], "holes": [1, null, false], "none": [], "not": {"x": 1}, "order": 1,
        "point": {"x": 1, "y": 2, "z": null}, "rows": [{"id": 1, "i1": "own"}, {"tag": "t"}], "grid": [[1, 2], [3]],
        "first name": "Ada", "lines": "p\nq\n",
    });
    assert_all(cases, |template| {
        let program = program(template, &TEMPLATES);
        let output = program.render_json(&data).unwrap();
        assert_eq!(program.render(&data).unwrap(), output, "{template}");
        output
    });
}

#[test]
fn text() {
    check(&[
        (
            "$ @ $$n @@dot $# $( @( @. @2 $é",
            "$ @ $4 @. $# $( @( @. @2 $é",
        ),
        ("$n. $n.. $1st $n.(x", "4. 4.. onest 4.(x"),
        ("@dot: @dot:# @dot.1", ".: .:# ..1"),
        ("$<n @<dot @{n} @{n}: x", "$<n @<dot @{n} @{n}: x"),
        ("@if(off)<dot>else<1>", "else<1>"),
        (r#"@<'a\n\t\\n\d'>@<"\">"#, "a\n\t\\n\\d\\"),
        ("@{{a}}: b @{{n}}:{{$1.1}}", "a: b 4"),
        ("@{{ n:{{x}} }}", " n:{{x }}"),
    ]);
}

#[test]
fn comments() {
    check(&[
        ("a@-- joins\nb", "ab"),
        ("a\r\n \t@-- alone\r\n  @-- too\nb", "a\r\nb"),
        ("a @-- keeps the space", "a "),
        ("$n  @-- c\nb", "4  b"),
        ("@{{  @-- }}\nb}}", "  b"),
        ("@-- c\n  @two", "  1\n  2"),
    ]);
}

#[test]
fn values() {
    check(&[
        (
            "$half $whole $off $big [$nil]",
            "0.5 2 false 18446744073709551615 []",
        ),
        (
            "$#. $#abc $#holes $#point $#half $#ten $#word $#off",
            "2 3 3 0 0.5 10 0 0",
        ),
        (
            "$7 $02 $abc.(whole) [$abc.(half)$abc.(point)$abc.(nil)$abc.0]",
            "seven two b []",
        ),
        (
            "$<'first name'> $<#'abc'> $<abc.'2'> $<point.(nil)>",
            "Ada 3 b ",
        ),
        ("@{a=n, a=ten, nil, 'x'}:{{$a $#. $2}}", "10 2 x"),
        ("@{t={n, k=[abc.1]}:{{$1$k.1}}}:{{$t$t}}", "4a4a"),
    ]);
}

#[test]
fn names() {
    check(&[
        ("@box @box.all", "[inner] inner outer inner ."),
        (
            "@(dotted) @box.(pick) [@(empty)@box.(nil)@(point)]",
            "inner inner []",
        ),
        (
            "@word:snake @word:UPPER @n:len @word:trim [@nil:upper]",
            "two_words TWO WORDS 1 mine []",
        ),
        ("@{f='upper'}:{{[@f:(f)]}}", "[]"),
    ]);
}

#[test]
fn conditions() {
    let holding = [
        "zero and empty and none",
        "not off and not nil",
        "ten < nine",
        "ten > \"9\"",
        "n < ten",
        "whole == \"2\"",
        "nil == missing",
        "off == off",
        "off ~= nil",
        "point != point",
        "not (n < word) and not (n >= word)",
        "\"7\" / \"2\" == \"3.5\"",
        "-\"7\" % n == \"1\"",
        "\"7\" % -n == \"-1\"",
        "-half % \"2\" == \"1.5\"",
        "not (n % zero) and not (word + n) and not -word",
        "big - \"1\" < big",
        "\"2\" + \"3\" * n == \"14\"",
        "(nil or n) == \"4\"",
        "order and not.x",
        "length{ abc } == # abc",
        "? ( pick ) and ( pick ) and not (word)",
        "(pick).x == nil",
        "\"1\" < \"2\" == (n > zero)",
        "\n  n\n  >= n\n",
        "'é' > 'z'",
        "#(n + n) == '8'",
    ];
    let templates =
        holding.map(|condition| format!("@if({condition})<{{{{yes}}}}>else<{{{{no}}}}>"));
    check(
        &templates
            .iter()
            .map(|template| (template.as_str(), "yes"))
            .collect::<Vec<_>>(),
    );
}

#[test]
fn loops() {
    check(&[
        ("@map{holes, _='|'}:{{$.@if(.)<dot>}}", "1.||false"),
        ("@map{rows, tag='-'}:{{$i1$id$tag$n;}}", "11-;2t;"),
        ("@map{grid, _=';'}:{{@map{., _=','}:{{$.}}}}", "1,2;3"),
        (
            "@map{a=abc, n=nums, p=point, e=none}:{{$a$n$p.x$e$1;}}",
            "a51one;b61one;c1one;",
        ),
        (
            "@map{nums}:{{@iter{.}:dot @.:{{$1/$i0}} }}",
            "..... 5/0 ...... 6/1 ",
        ),
        ("@map{abc}:upper @map{k=['dot', pick]}:(k)", "ABC .outer"),
        (
            "@last{a=abc, b=nums}:{{$i1$a$b}} @rest{nums, _='!'}:{{$.}}",
            "3c 6",
        ),
        (
            "@map{}:dot@map{point}:dot@map{p=point}:dot@first{word}:dot",
            "",
        ),
        (
            "@iter{[\"0\", whole]}:{{$i1}} @iter{[nums, ten], _=#abc}:dot",
            "012 .3.3.3.3.3.3.3.3.",
        ),
        (
            "@each{point, all=abc, _=','}:{{$i0$key=$value$all.3$n}}",
            "0x=1c4,1y=2c4",
        ),
        (
            "@each{{'item', b=n, a=nil, c=off}}:{{$key}}@each{abc}:dot",
            "bc",
        ),
        ("@last{rows}:{{@each{.}:{{$key}}}}", "tag"),
        ("@first{a=abc}:{{@{.}:{{$1.a$1.n}}}}", "a4"),
    ]);
}

#[test]
fn indentation() {
    check(&[
        ("\t@lead", "\t  1\n\t  2"),
        ("  $lines|", "  p\n  q\n  |"),
        ("x @lead", "x   1\n  2"),
        ("  @<'a\\nb'>@two", "  a\n  b1\n2"),
        ("  @{t=.:two}:{{$t}}", "  1\n  2"),
        ("  @if(n)<{{{\n  @two\n@<'}'>}}>", "  {\n    1\n    2\n  }"),
    ]);
}

#[test]
fn indentation_stays_out_of_quoted_values() {
    let cases = [
        ("  @m:shell", "  'a\n \nb'"),
        ("  @m:csv", "  \"a\n \nb\""),
        ("  @m:json", r#"  "a\n \nb""#),
        ("  @{m}:{{x\n@1:shell\ny}}", "  x\n  'a\n \nb'\n  y"),
        (
            "  @{q=.:{{x\n@m:shell}}}:{{$q\ny}}",
            "  x\n  'a\n \nb'\n  y",
        ),
        ("  @{q=m:shell}:{{@{r=.:{{$q}}}:{{$r}}}}", "  'a\n \nb'"),
        ("  @{q=m:shell}:{{@q:upper}}", "  'A\n \nB'"),
    ];
    for tidy in [false, true] {
        assert_all(&cases, |template| {
            let program = parsling::lust::compile(template).unwrap().with_tidy(tidy);
            program
                .render_json(&serde_json::json!({"m": "a\n \nb"}))
                .unwrap()
        });
    }
}
