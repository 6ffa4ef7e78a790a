use std::collections::BTreeMap;

use nom::Parser;
use nom_locate::LocatedSpan;
use parsling::lust::{self, Templates};
use parsling::{Diagnostic, embed};
use pretty_assertions::assert_eq;
use serde::Serialize;
use serde_json::json;

use crate::common::Folder;
use crate::program;

#[test]
fn any_serialize_value_keeps_its_order() {
    #[derive(Serialize)]
    enum Shape {
        Dot,
        Circle(f32),
        Line(u8, u8),
        Box { side: i128 },
    }
    #[derive(Serialize)]
    struct Drawing<'a> {
        z: &'a str,
        gone: Option<char>,
        a: [Shape; 4],
        m: BTreeMap<u16, bool>,
    }
    let shapes = [
        Shape::Dot,
        Shape::Circle(0.1),
        Shape::Line(1, 2),
        Shape::Box { side: -3 },
    ];
    let drawing = Drawing {
        z: "z",
        gone: None,
        a: shapes,
        m: [(1, true), (404, false)].into(),
    };
    let program = program(
        "@each{.}:{{$key}} $a.1 $a.2.Circle $a.3.Line.2 $a.4.Box.side $#m $m.404",
        &[],
    );
    assert_eq!(
        program.render(&drawing).unwrap(),
        "zam Dot 0.1 2 -3 1 false"
    );
    assert_eq!(
        program
            .render(&BTreeMap::from([((), 1)]))
            .unwrap_err()
            .first()
            .code(),
        "data::invalid"
    );
}

#[test]
fn a_handler_replaces_the_environment_at_each_application() {
    let templates = Templates::new()
        .define("t", "$1")
        .handler("t", |old| Ok([old.to_string()]));
    let program = templates
        .root("@a:t @{a, k='v'}:t @map{a}:t @map{x=a}:t @(name)")
        .compile()
        .unwrap();
    let expected =
        r#"[7] {"1":[7],"k":"v"} 7 {"a":[7],"i0":0,"i1":1,"name":"t","x":7} {"a":[7],"name":"t"}"#;
    assert_eq!(
        program
            .render_json(&json!({"a": [7], "name": "t"}))
            .unwrap(),
        expected
    );
    assert_eq!(program.entry("t").unwrap().render(&true).unwrap(), "true");
}

#[test]
fn json_is_read_in_place() {
    let data = json!({"inner": [1]});
    let address = std::ptr::from_ref(&data["inner"]).addr();
    let templates = Templates::new().root("@inner:t").define("t", "$.");
    let program = templates
        .handler("t", move |seen| {
            Ok(std::ptr::from_ref(seen).addr() == address)
        })
        .compile()
        .unwrap();
    assert_eq!(program.render_json(&data).unwrap(), "true");
}

#[test]
fn a_handler_may_fail_and_needs_its_template() {
    let templates = Templates::new()
        .root("a @x:t")
        .handler("t", |_| Err::<(), _>("no luck".into()));
    assert_eq!(templates.compile().unwrap_err().diagnostics().len(), 2);
    let error = templates
        .define("t", "")
        .compile()
        .unwrap()
        .render(&json!({"x": {}}))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the handler of `t` failed: no luck (at <input>:1:6)"
    );
    assert_eq!(error.first().labels()[0].message, "applied to `x`");
}

#[test]
fn threads_share_a_program() {
    let program = &program("@iter{.}:t", &[("t", "$i1")]);
    let outputs = std::thread::scope(|scope| {
        [1, 2, 3]
            .map(|n| scope.spawn(move || program.render(&n).unwrap()))
            .map(|thread| thread.join().unwrap())
    });
    assert_eq!(outputs, ["1", "12", "123"]);
}

#[test]
fn a_failed_write_is_an_error() {
    let error = program("text", &[])
        .render_json_to(&json!(null), &mut [0_u8; 2][..])
        .unwrap_err();
    assert_eq!(error.first().code(), "file::write");
}

#[test]
fn a_folder_is_read_as_people_save_it() {
    let wide: Vec<u8> = "\u{FEFF}é\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let folder = Folder::new()
        .with("main.lust", "\u{FEFF}@a.b|@a.c\n")
        .with("a/b.LUST", wide)
        .with("a.c.lust", "c\n\n");
    let folder = folder
        .with(".hidden/x.lust", "@if(")
        .with("notes.txt", "@if(");
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path(), folder.path().join("a/loop")).unwrap();
    assert_eq!(
        Templates::from_folder(folder.path())
            .unwrap()
            .compile()
            .unwrap()
            .render(&())
            .unwrap(),
        "é|c\n\n"
    );

    folder.write("a/c.lust", "again");
    assert_eq!(
        Templates::from_folder(folder.path())
            .unwrap_err()
            .first()
            .message(),
        "two files define the template `a.c`"
    );
    assert!(Templates::from_folder(folder.path().join("missing")).is_err());
}

#[test]
fn productions_embed() {
    let parsed: nom::IResult<_, _, Diagnostic> =
        embed(lust::parser::insertion).parse(LocatedSpan::new("@a:b: rest"));
    assert_eq!(*parsed.unwrap().0, ": rest");
    let parsed: nom::IResult<_, _, Diagnostic> =
        embed(lust::parser::table).parse(LocatedSpan::new("{a b}"));
    assert!(matches!(parsed, Err(nom::Err::Failure(error)) if error.span().start == 3));
}
