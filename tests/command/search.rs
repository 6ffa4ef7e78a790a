use pretty_assertions::assert_eq;

use crate::common::Folder;

fn folder() -> Folder {
    Folder::new()
        .with("a", b"x 12 y 3\nnone\n\xFF4")
        .with("b", "é\n")
}

#[test]
fn flags_and_exit_status_are_greps() {
    let cases: [(&[&str], i32, &str); 8] = [
        (&["--anchored", "-o", "@+", "a"], 0, "x\nnone\n"),
        (&["#+", "a"], 0, "x 12 y 3\n\u{FFFD}4\n"),
        (&["-on", "[#+]", "a"], 0, "1:12\n1:3\n3:4\n"),
        (&["-v", "#", "a", "b"], 0, "a:none\nb:é\n"),
        (&["-c", "#", "a", "b"], 0, "a:2\nb:0\n"),
        (&["z", "a"], 1, ""),
        (&["none", "missing", "a"], 2, "a:none\n"),
        (
            &["--color", "always", "-n", "?", "b"],
            0,
            "\x1b[32m1\x1b[0m\x1b[36m:\x1b[0m\x1b[01;31mé\x1b[0m\n",
        ),
    ];
    for (arguments, status, out) in cases {
        let run = folder().run(&[&["lex"], arguments].concat());
        assert_eq!((run.status, &*run.out), (status, out), "{arguments:?}");
    }
}

#[test]
fn a_limit_is_status_two() {
    assert_eq!(folder().run(&["lex", &"(".repeat(101), "a"]).status, 2);
    let run = folder().pipe(
        &["lex", "(ab)+#", "--max-steps", "0", "--format", "short"],
        "ab".repeat(5000),
    );
    assert_eq!(
        (run.status, &*run.err),
        (
            2,
            "<pattern>:1:1: error: the pattern takes too many steps on this input\n"
        )
    );
}

#[test]
fn a_test_gives_its_verdict_as_json() {
    let test = |input| folder().pipe(&["lex", "--test", "--format", "json", "ab#"], input);
    assert_eq!(
        (test("ab1c").status, test("ab1c").out),
        (0, "{\"match\": true, \"end\": 3}\n".to_owned())
    );
    assert_eq!(
        (test("ax").status, test("ax").out),
        (
            1,
            "{\"match\": false, \"input_at\": 1, \"pattern_at\": 1}\n".to_owned()
        )
    );
}
