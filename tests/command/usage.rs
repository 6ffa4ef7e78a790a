use pretty_assertions::assert_eq;

use crate::common::Folder;

#[test]
fn once_is_implied_when_the_vars_are_all_that_is_needed() {
    let run = |arguments: &[&str]| {
        Folder::new()
            .pipe(&[&["lttl", "--var", "a=x=y"], arguments].concat(), "1\n2\n")
            .out
    };
    assert_eq!(
        [run(&["A"]), run(&["a line"]), run(&["a", "-"])],
        ["x=y\n", "x=y1\nx=y2\n", "x=y\nx=y\n"]
    );
}

#[test]
fn empty_input_is_fine_but_hides_no_slip() {
    let status = |formula| {
        Folder::new()
            .run(&["lttl", "--var", "name=x", formula])
            .status
    };
    assert_eq!([status("name line"), status("nmae")], [0, 1]);
}

#[test]
fn a_formula_that_is_taken_for_a_flag_gets_a_tip() {
    for formula in ["-a == 'x' ? a", "-flag ? a"] {
        let run = Folder::new().run(&["lttl", formula]);
        assert!(
            run.status == 2 && run.err.contains("put `--` before it"),
            "{run:?}"
        );
    }
}

#[test]
fn colour_is_for_terminals_and_on_request() {
    let has_colour = |arguments: &[&str]| {
        Folder::new()
            .run(&[&["lttl", "--once", "x"], arguments].concat())
            .err
            .contains('\x1b')
    };
    assert_eq!(
        [has_colour(&[]), has_colour(&["--color", "always"])],
        [false, true]
    );
}

#[test]
fn every_command_has_examples_and_completions() {
    let completions = Folder::new().run(&["completions", "bash"]).out;
    for command in [
        "lttl", "brace", "lust", "lex", "xml-name", "check", "ast", "explain",
    ] {
        assert!(
            Folder::new()
                .run(&[command, "--help"])
                .out
                .contains("Examples:")
                && completions.contains(command),
            "{command}"
        );
    }
}

#[test]
fn explain_knows_every_code_of_the_catalogue() {
    let pages =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/diagnostics")).unwrap();
    let entries: usize = pages
        .map(|page| {
            std::fs::read_to_string(page.unwrap().path())
                .unwrap()
                .matches("\n## ")
                .count()
        })
        .sum();
    assert_eq!(Folder::new().run(&["explain"]).out.lines().count(), entries);
    assert!(
        Folder::new()
            .run(&["explain", "lttl::empty"])
            .out
            .contains("Wrong:\n\n    parsling lttl")
    );
    assert!(
        Folder::new()
            .run(&["explain", "lttl::emtpy"])
            .err
            .contains("did you mean `lttl::empty`?")
    );
}

#[test]
fn an_output_file_keeps_its_encoding_and_line_ends() {
    let folder = Folder::new()
        .with("windows.txt", "\u{FEFF}old\r\n")
        .with("unix.txt", "old\n");
    for name in ["windows.txt", "unix.txt"] {
        assert_eq!(folder.run(&["lust", "a\nb\n", "-o", name]).status, 0);
    }
    assert_eq!(
        [folder.read("windows.txt"), folder.read("unix.txt")],
        ["\u{FEFF}a\r\nb\r\n".as_bytes(), b"a\nb\n"]
    );
}
