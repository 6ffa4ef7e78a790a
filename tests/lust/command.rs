use pretty_assertions::assert_eq;

use crate::common::Folder;

fn site() -> Folder {
    Folder::new()
        .with("t/main.lust", "<@a.b>\n")
        .with("t/a/b.lust", "$x\n")
        .with("d.json", r#"{"x": "&"}"#)
}

#[test]
fn templates_come_from_text_a_file_or_a_folder() {
    let out = |arguments: &[&str]| site().run(&[&["lust"], arguments].concat()).out;
    assert_eq!(out(&["[$x$#.]"]), "[0]");
    assert_eq!(out(&["-f", "t/a/b.lust", "d.json"]), "&\n");
    assert_eq!(out(&["-f", "t", "d.json", "--escape", "html"]), "<&amp;>\n");
    assert_eq!(out(&["-f", "t", "d.json", "--entry", "a.b"]), "&");
    assert_eq!(out(&["-f", "t/a", "d.json", "--entry", "b"]), "&");
    assert_eq!(out(&["-f", "t", "--define", "a.b=k=v"]), "<k=v>\n");
    assert_eq!(out(&["--", "- $x", "d.json"]), "- &");
}

#[test]
fn the_output_file_is_replaced_only_on_success() {
    let folder = site().with("out", "old");
    assert_eq!(
        (
            folder.run(&["lust", "text $.", "-o", "out"]).status,
            folder.read("out")
        ),
        (1, b"old".to_vec())
    );
    assert_eq!(
        (
            folder.run(&["lust", "new", "-o", "out"]).status,
            folder.read("out")
        ),
        (0, b"new".to_vec())
    );
}

#[test]
fn exit_statuses() {
    let cases: [(&[&str], i32, &str); 13] = [
        (&["$< x", "--deny-warnings"], 1, "malformed"),
        (&["d.json"], 2, "looks like the data"),
        (&["x", "d.json", "-o", "./d.json"], 2, "names an input"),
        (&["$< x"], 0, "warning: this `$<` is malformed"),
        (&["$x.y", "d.json"], 0, "warning: `x` is a text"),
        (
            &["-f", "t", "--strict"],
            1,
            "b.lust:1:1: error: `x` is absent",
        ),
        (&["-f", "t", "--entry", "a.c"], 1, "unknown template `a.c`"),
        (&["-f", "t/a"], 1, "there is no root template"),
        (&["abc", "--max-output", "2"], 1, "longer than 2 bytes"),
        (&["x", "missing.json"], 2, "cannot read `missing.json`"),
        (&["t/main.lust"], 2, "write `-f t/main.lust`"),
        (&["-f", "t", "x", "d.json"], 2, "not both"),
        (&["-f", "-", "-"], 2, "standard input"),
    ];
    for (arguments, status, message) in cases {
        let run = site().run(&[&["lust", "--format", "short"], arguments].concat());
        assert!(
            run.status == status && run.err.contains(message),
            "{arguments:?}: {run:?}"
        );
        assert!(status == 0 || run.out.is_empty());
    }
}

#[test]
fn a_single_file_is_told_of_the_templates_beside_it() {
    assert!(
        site()
            .run(&["lust", "-f", "t/main.lust"])
            .err
            .contains("give `-f` the folder")
    );
}
