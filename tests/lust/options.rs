//! Tidy, strict and escaping.

use parsling::lust::Escape;
use serde_json::json;

use crate::{assert_all, program};

#[test]
fn tidy() {
    let templates = [
        ("gap", "a\n\nb"),
        ("ends", "a\n  $no"),
        ("blank", "  $no\n$no"),
        ("crlf", "a\r\n\r\nb\r\n$no"),
    ];
    let cases = [
        ("  @gap\n", "  a\n\n  b\n"),
        ("a\n  $no $no\t\nb\n", "a\nb\n"),
        ("a\r\n  $no\r\nb", "a\r\nb"),
        ("a\n\n$no;\n", "a\n\n;\n"),
        ("{\n  @ends\n}", "{\n  a\n}"),
        ("{\n  @blank\n}", "{\n}"),
        ("  @crlf|", "  a\r\n\r\n  b|"),
        ("  $lead\n", "\n  x\n"),
        ("  $trail\nb", "  x\n\nb"),
        ("a\n  @{t=.:gap}:{{}}\nb", "a\nb"),
        ("@iter{\"2\"}:{{$i1\n  $no\n}}", "1\n2\n"),
        ("a\n  $no", "a\n"),
    ];
    let data = json!({"lead": "\nx", "trail": "x\n"});
    assert_all(&cases, |template| {
        program(template, &templates)
            .with_tidy(true)
            .render_json(&data)
            .unwrap()
    });
}

#[test]
fn html_is_escaped_once() {
    let cases = [
        ("<i>$x</i> @<'<'>", "<i>a&amp;b</i> <"),
        ("@{v=x, l='<'}:{{$v$l}}", "a&amp;b<"),
        (
            "@{v=.:{{<b>$x</b>}}}:{{@{w=.:{{$v}}}:{{$w}}}}",
            "<b>a&amp;b</b>",
        ),
        (
            "@x:html @x:upper @x:len @x:json",
            "a&amp;b A&amp;B 3 &quot;a&amp;b&quot;",
        ),
        (
            "@{v=.:{{$x}}, x=x}:{{@v:html @v:len @if(v == x)<{{same}}>}}",
            "a&amp;b 3 same",
        ),
        ("@{v=x:html}:{{$v}}", "a&amp;b"),
        ("@{v=.:{{$entity &nbsp;}}}:{{$v}}", "&amp;lt; &nbsp;"),
        ("@{v=.:{{$entity}}}:{{$v}}", "&amp;lt;"),
        (
            "@each{o}:{{$key$value}} @iter{\"2\", _=x}:{{}} @iter{\"2\", _='<br>'}:{{}}",
            "&lt;&#39; a&amp;b <br>",
        ),
    ];
    let data = json!({"x": "a&b", "entity": "&lt;", "o": {"<": "'"}});
    assert_all(&cases, |template| {
        program(template, &[])
            .with_escape(Escape::Html)
            .render_json(&data)
            .unwrap()
    });
}

#[test]
fn strict_names_the_place_in_the_data() {
    let cases = [
        ("$#no@if(no)<t>@map{no}:t@no:{{.}}", "0."),
        ("$a.b.c", "`a.b.c` is absent"),
        ("@map{list}:{{$name}}", "`list.2.name` is absent"),
        (
            "@map{s=list}:{{@iter{\"1\"}:{{$s.name}}}}",
            "`list.2.name` is absent",
        ),
        ("@map{s=holes}:{{$s}}", "`holes.2` is absent"),
        ("@{of=list.2}:{{@of.name:upper}}", "`list.2.name` is absent"),
        ("@{}:{{$x}}", "`x` is absent"),
        ("@each{a}:{{$value.(key)}}", "`a.k.k` is absent"),
        (
            "@map{list}:(kind)",
            "`list.1.kind` names no template: it is absent",
        ),
        ("@(list.1.name)", "unknown template `n`"),
        ("@map{list}:{{$.}}", "cannot print `list.1`: it is a table"),
    ];
    let data = json!({"a": {"k": {}}, "list": [{"name": "n"}, {}], "holes": [1, null]});
    assert_all(&cases, |template| {
        let program = program(template, &[("t", "")]).with_strict(true);
        assert_eq!(program.render(&data), program.render_json(&data));
        program
            .render(&data)
            .unwrap_or_else(|error| error.first().message().to_owned())
    });
}
