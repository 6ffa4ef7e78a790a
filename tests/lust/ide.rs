use parsling::ide::Language;
use parsling::lust::Ide;
use pretty_assertions::assert_eq;

use crate::assert_all;

fn ide() -> Ide {
    Ide::new(
        "a",
        [
            ("", "@a"),
            ("a.b.c", "deep $x"),
            ("a.d", "near"),
            ("d", "far"),
            ("op.+", "plus"),
        ],
    )
}

/// The text without its `|`, and where that stood.
fn cursor(marked: &str) -> (String, usize) {
    (marked.replace('|', ""), marked.find('|').unwrap())
}

#[test]
fn names_resolve_across_the_folder() {
    assert_eq!(ide().diagnostics("@a @b.c @#d @x:upper"), []);
    assert_eq!(ide().diagnostics("@b")[0].code(), "lust::unknown_template");
    assert_eq!(Ide::default().diagnostics("@b"), []);
}

#[test]
fn each_static_part_occurs_with_its_full_name() {
    let text = "@b.c @d @#d @{t=.:op.(k).z}:a @x:upper @new.one";
    let found: Vec<_> = ide()
        .occurrences(text)
        .into_iter()
        .map(|found| format!("{}={}", &text[found.span.range()], found.name))
        .collect();
    assert_eq!(
        found,
        [
            "b=a.b",
            "c=a.b.c",
            "d=a.d",
            "d=d",
            "op=op",
            "a=a",
            "new=new",
            "one=new.one"
        ]
    );
}

#[test]
fn completions() {
    let cases = [
        ("@|", "b d a op upper if"),
        ("@b.|", "c"),
        ("@#|", "a d op upper"),
        ("@x:|", "b d a op upper"),
        ("@map{xs}:b|", "b d a op upper"),
        ("@if(x)<|", "b d a op upper"),
        ("$name $p.x $n|", "i1 name p"),
        ("$p.x $q.y $p.|", "x"),
        ("$name @if(x and |", "i1 name and"),
        ("$name @map{n|", "i1 name"),
        ("plain: te|xt", ""),
        ("@-- @|", ""),
    ];
    assert_all(&cases, |marked| {
        let (text, offset) = cursor(marked);
        let found = ide()
            .completions(&text, offset)
            .into_iter()
            .map(|found| found.text);
        let sample = [
            "a", "b", "c", "d", "op", "upper", "if", "i1", "name", "p", "x", "y", "and", "+",
        ];
        found
            .filter(|text| sample.contains(&text.as_str()))
            .collect::<Vec<_>>()
            .join(" ")
    });
}

#[test]
fn hover() {
    let cases = [
        ("@b.c|", "deep $x / The template a.b.c."),
        ("@|b.c", " / The group a.b, with c."),
        ("@x:up|per", "@value:upper / The text in upper case."),
        (
            "|@first{x}:d",
            "@first{list}:template / Like @map, for the first item only.",
        ),
        ("@if(x o|r y)<d>", "a or b / Holds if either does."),
        ("$i|0", "i0 / In a loop, the position of the round, from 0."),
        ("ma|p", ""),
    ];
    assert_all(&cases, |marked| {
        let (text, offset) = cursor(marked);
        ide().hover(&text, offset).map_or(String::new(), |hover| {
            format!("{} / {}", hover.code, hover.text)
        })
    });
}

#[test]
fn highlights() {
    let text = "t @if(a.b or \"1\")<d>@-- c\n";
    let found: Vec<_> = ide()
        .highlights(text)
        .iter()
        .map(|found| format!("{:?} {}", found.node, &text[found.span.range()]))
        .collect();
    let expected = "Keyword @if, Operator (, Variable a, Operator ., Property b, Keyword or, String \"1\", Operator )<, \
                    Function d, Operator >, Comment @-- c";
    assert_eq!(found.join(", "), expected);
}

#[test]
fn outline_and_folds() {
    let text = "@map{xs}:{{\n@if(x)<{{@d}}>\n}}";
    let names: Vec<_> = ide()
        .symbols(text)
        .into_iter()
        .map(|symbol| symbol.name)
        .collect();
    assert_eq!(names, ["@map{xs}", "@if(x)", "@d"]);
    assert!(
        ide()
            .folds(text)
            .iter()
            .any(|fold| fold.range() == (9..text.len()))
    );
}
