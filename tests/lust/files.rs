//! Several files from one run.

use std::fs;

use parsling::lust::{self, Escape};
use pretty_assertions::assert_eq;
use serde_json::json;

use crate::assert_all;
use crate::common::{Folder, Run};

const ONE_FOR_EACH: &str = "done@map{.}:{{@<{{new\n}} into .>}}";

fn write(folder: &Folder, paths: &[&str], options: &[&str]) -> Run {
    let arguments = [&["lust", ONE_FOR_EACH, "-", "--format=short"], options].concat();
    folder.pipe(&arguments, json!(paths).to_string())
}

fn names(folder: &Folder, within: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path().join(within)).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_file_is_a_text_of_its_own() {
    let template = "a\n  @<{{$x\n@<{{$x}}:upper into {{$x/in}}>\n  }} into \"out\">\nb";
    let program = lust::compile(template)
        .unwrap()
        .with_tidy(true)
        .with_escape(Escape::Html);
    let made = program.render_json_files(&json!({"x": "r&d"})).unwrap();
    let prepared = program.prepare(&json!({"x": "r&d"})).unwrap();
    assert_eq!(program.render_prepared(&prepared).unwrap(), made);
    let files: Vec<_> = made
        .files
        .iter()
        .map(|file| (&*file.path, &*file.text))
        .collect();
    assert_eq!(
        (&*made.text, files),
        ("a\nb", vec![("r&d/in", "R&amp;D"), ("out", "r&amp;d\n")])
    );
    assert_eq!(
        program
            .render_json(&json!({"x": "y"}))
            .unwrap_err()
            .first()
            .code(),
        "lust::output_file"
    );
}

#[test]
fn a_path_cannot_leave_the_folder_or_clash_with_another() {
    let program = lust::compile(ONE_FOR_EACH).unwrap();
    let forbidden = r#"a name cannot hold a control character, or any of \ : * ? " < > |"#;
    assert_all(
        &[
            ("../a", "it would lie outside the output folder"),
            ("a/../../b", "it would lie outside the output folder"),
            ("/a", "it would lie outside the output folder"),
            (r"..\a", forbidden),
            ("C:a", forbidden),
            ("a\0", forbidden),
            ("", "a name in it is empty"),
            ("a//b", "a name in it is empty"),
            ("./a", "a name cannot end in a dot or a space"),
            (
                &"a".repeat(256),
                "a path has at most 1024 bytes, and each name in it 255",
            ),
            (
                "a,A",
                "this run writes it already, perhaps in another letter case",
            ),
            ("a,a/b", "`a` is a file of this run, not a folder"),
            ("a/b,a", "it is a folder of this run"),
        ],
        |paths| {
            let error = program
                .render_files(&paths.split(',').collect::<Vec<_>>())
                .unwrap_err();
            error
                .first()
                .message()
                .split_once("`: ")
                .unwrap()
                .1
                .to_owned()
        },
    );
    let many: Vec<_> = (0..10_001).map(|number| number.to_string()).collect();
    assert!(
        program
            .render_files(&many)
            .unwrap_err()
            .first()
            .message()
            .ends_with("at most 10000 files")
    );
}

#[test]
fn the_command_writes_all_files_and_leaves_others_alone() {
    let folder = Folder::new()
        .with("out/crlf", "old\r\n")
        .with("out/other", "old")
        .with("out/same", "new\n");
    let modified = || {
        fs::metadata(folder.path().join("out/same"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let before = modified();
    let run = write(&folder, &["a/b/c", "crlf", "same"], &["--out-dir=out"]);
    assert_eq!((run.status, &*run.out, &*run.err), (0, "done", ""));
    assert_eq!(names(&folder, "out"), ["a", "crlf", "other", "same"]);
    assert_eq!(
        [folder.read("out/a/b/c"), folder.read("out/crlf")],
        [&b"new\n"[..], b"new\r\n"]
    );
    assert_eq!(modified(), before);
    assert_eq!(write(&folder, &["a"], &["--out-dir=new/deep"]).status, 0);
    assert_eq!(folder.read("new/deep/a"), b"new\n");
}

#[test]
fn nothing_is_written_if_anything_fails() {
    let folder = Folder::new()
        .with("out/old", "old")
        .with("out/folder/file", "");
    let cases: [(&str, &[&str], i32); 6] = [
        ("fine", &[], 1),
        ("../up", &["--out-dir=out"], 1),
        ("folder", &["--out-dir=out"], 2),
        ("folder/file/below", &["--out-dir=out"], 2),
        ("fine", &["--out-dir=out", "-o", "missing/text"], 2),
        ("fine", &["--out-dir=out", "-o", "out/fine"], 2),
    ];
    for (last, options, status) in cases {
        let run = write(&folder, &["old", "new/file", last], options);
        assert_eq!((run.status, &*run.out), (status, ""), "{last}: {}", run.err);
        assert_eq!(names(&folder, "out"), ["folder", "old"]);
        assert_eq!(
            (names(&folder, ""), folder.read("out/old")),
            (vec!["out".to_owned()], b"old".to_vec())
        );
    }
}

#[test]
fn an_input_is_never_replaced() {
    let folder = Folder::new().with("t/main.lust", ONE_FOR_EACH);
    for target in ["t/main.lust", "data.json"] {
        folder.write("data.json", json!([target]).to_string());
        let run = folder.run(&["lust", "-f", "t", "data.json", "--out-dir", "."]);
        assert!(
            run.status == 2 && run.err.contains("it is an input"),
            "{}",
            run.err
        );
    }
}

#[cfg(unix)]
#[test]
fn no_link_leads_out_of_the_folder() {
    let folder = Folder::new()
        .with("outside/file", "old")
        .with("out/keep", "");
    let path = |name| folder.path().join(name);
    for (target, link) in [
        ("outside", "out/folder"),
        ("outside/file", "out/file"),
        ("outside/none", "out/dangling"),
    ] {
        std::os::unix::fs::symlink(path(target), path(link)).unwrap();
    }
    for through in ["folder/file", "folder/new", "file", "dangling"] {
        let run = write(&folder, &[through], &["--out-dir=out"]);
        assert!(
            run.status == 2 && run.err.contains("symbolic link"),
            "{}",
            run.err
        );
    }
    fs::hard_link(path("outside/file"), path("out/hard")).unwrap();
    assert_eq!(write(&folder, &["hard"], &["--out-dir=out"]).status, 0);
    assert_eq!(names(&folder, "outside"), ["file"]);
    assert_eq!(
        [folder.read("outside/file"), folder.read("out/hard")],
        [&b"old"[..], b"new\n"]
    );
}
