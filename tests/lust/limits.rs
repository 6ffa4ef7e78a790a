//! Deep, long and endless input, on a small stack.

use parsling::lust::{self, Ide, Limits, Templates};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::common::{Folder, assert_sound, on_small_stack};
use crate::program;

const NODE: &str = "(@if(kids)<{{@map{kids}:{{@(kind)}}}}>)";

fn deep_json(levels: usize) -> String {
    format!(
        "{}{{\"kind\": \"node\"}}{}",
        "{\"kind\": \"node\", \"kids\": [".repeat(levels),
        "]}".repeat(levels)
    )
}

#[test]
fn a_tree_500_levels_deep_renders() {
    let expected = "(".repeat(501) + &")".repeat(501);
    let wrap =
        |inner| Value::from_iter([("kind", json!("node")), ("kids", Value::Array(vec![inner]))]);
    let tree = (0..500).fold(json!({"kind": "node"}), |inner, _| wrap(inner));
    on_small_stack(|| {
        let program = program("@node", &[("node", NODE)]);
        assert_eq!(program.render_json(&tree).unwrap(), expected);
        assert_eq!(program.render(&tree).unwrap(), expected);
        let handled = Templates::new()
            .root("$1")
            .handler("", |old| Ok([old["kind"].clone()]))
            .compile()
            .unwrap();
        assert_eq!(handled.render(&tree).unwrap(), "node");
    });
    let run = Folder::new().pipe(
        &["lust", "@node", "-", "--define", &format!("node={NODE}")],
        deep_json(500),
    );
    assert_eq!(run.out, expected);
}

#[test]
fn data_past_the_depth_is_refused_until_that_is_raised() {
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    assert!(
        Folder::new()
            .pipe(&["lust", "$#.", "-"], &deep)
            .err
            .contains("data::too_deep")
    );
    assert_eq!(
        Folder::new()
            .pipe(&["lust", "$#.", "-", "--max-depth", "200000"], &deep)
            .out,
        "1"
    );
    for (format, data) in [
        ("yaml", "- ".repeat(200_000)),
        ("yaml", deep.clone()),
        ("toml", format!("a = {deep}")),
        ("toml", "a.".repeat(200_000) + "a = 1"),
    ] {
        assert_eq!(
            Folder::new()
                .pipe(&["lust", "", "-", "--from", format], data)
                .status,
            1,
            "{format}"
        );
    }
}

#[test]
fn brackets_nest_to_the_limit_and_no_further() {
    let shapes = [
        ("", "@{{", "", "}}", ""),
        ("", "@if(x)<{{", "", "}}>", ""),
        ("", "@iter{x}:{{", "", "}}", ""),
        ("$", "(", "x", ")", ""),
        ("@{", "[", "x", "]", "}:{{}}"),
        ("@{", "a={", "x", "}", "}:{{}}"),
        ("@if(", "(x + ", "x", ")", ")<{{}}>"),
        ("@if(", "not ", "x", "", ")<{{}}>"),
    ];
    on_small_stack(|| {
        for (before, open, middle, close, after) in shapes {
            let text = |levels| {
                [
                    before,
                    &open.repeat(levels),
                    middle,
                    &close.repeat(levels),
                    after,
                ]
                .concat()
            };
            lust::compile(text(98))
                .unwrap()
                .render(&json!({"x": 1}))
                .unwrap();
            assert_sound(&Ide::default(), &text(98));
            assert_eq!(
                lust::compile(text(200_000)).unwrap_err().first().code(),
                "syntax::too_deep",
                "{open}"
            );
        }
    });
}

#[test]
fn a_table_that_turns_out_to_be_a_template_is_not_tried_twice() {
    let text = "@{{ x:{{ ".repeat(30) + &"}} }}".repeat(30);
    assert!(on_small_stack(|| lust::compile(text)).is_ok());
}

#[test]
fn flat_chains_may_be_long() {
    let cases = [
        (
            format!("@if(x{} > x)<{{{{yes}}}}>", "+x".repeat(200_000)),
            "yes",
        ),
        (format!("[$a{}]", ".a".repeat(200_000)), "[]"),
        (
            format!("@{{{}}}:{{{{$#.}}}}", "x,".repeat(200_000)),
            "200000",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(
            on_small_stack(|| program(&text, &[]).render(&json!({"x": 1})).unwrap()),
            expected
        );
    }
}

#[test]
fn a_hundred_thousand_errors_are_all_found() {
    assert_eq!(
        lust::compile("@if() @nope ".repeat(50_000))
            .unwrap_err()
            .diagnostics()
            .len(),
        100_000
    );
}

#[test]
fn work_that_multiplies_is_stopped() {
    let mut limits = Limits::default();
    (limits.max_steps, limits.max_output) = (300_000, 1 << 20);
    let cases = [
        ("@t", "applications nest more than 10000 levels deep"),
        (
            "@{[.]}:{{@map{1}:t}}",
            "applications nest more than 10000 levels deep",
        ),
        (
            "@iter{\"99999999999999999999\"}:{{}}",
            "rendering takes more than 300000 steps",
        ),
        (
            "@iter{\"1000\"}:{{@iter{\"1000\"}:{{}}}}",
            "rendering takes more than 300000 steps",
        ),
        (
            "@iter{\"1\"}:{{$missing@t}}",
            "rendering takes more than 300000 steps",
        ),
        (
            "@{x=.:{{$x$x.}}}:t",
            "the output is longer than 1048576 bytes",
        ),
        ("\n        @t", "the output is longer than 1048576 bytes"),
    ];
    crate::assert_all(&cases, |text| {
        let error = on_small_stack(|| {
            program("@t", &[("t", text)])
                .with_limits(limits)
                .render(&json!({}))
                .unwrap_err()
        });
        error.first().message().to_owned()
    });
}
