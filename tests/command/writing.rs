//! `-o`, `--fix`, and writes that fail.
#![cfg(unix)]

use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use pretty_assertions::assert_eq;

use crate::common::Folder;
use crate::records::clean;

fn appending(folder: &Folder, name: &str) -> File {
    let path = folder.path().join(name);
    File::options().append(true).open(path).unwrap()
}

#[test]
fn every_link_to_a_written_file_stays() {
    let folder = Folder::new()
        .with("a.lttl", "x = y ? x")
        .with("sub/keep", "");
    let path = |name| folder.path().join(name);
    fs::hard_link(path("a.lttl"), path("hard")).unwrap();
    symlink("a.lttl", path("soft.lttl")).unwrap();
    assert_eq!(folder.run(&["check", "--fix", "soft.lttl"]).status, 0);
    assert_eq!(folder.read("hard"), b"x == y ? x");
    assert_eq!(folder.run(&["lust", "z", "-o", "hard"]), clean(""));
    assert_eq!(folder.read("soft.lttl"), b"z");

    symlink("sub/next", path("dangling")).unwrap();
    symlink("made", path("sub/next")).unwrap();
    assert_eq!(folder.run(&["lust", "z", "-o", "dangling"]), clean(""));
    assert_eq!(folder.read("sub/made"), b"z");
    assert!(
        ["soft.lttl", "dangling", "sub/next"]
            .iter()
            .all(|name| path(name).is_symlink())
    );

    symlink("circle", path("circle")).unwrap();
    assert_eq!(folder.run(&["lust", "z", "-o", "circle"]).status, 2);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 6);
}

#[test]
fn a_written_file_keeps_its_owner_and_permissions() {
    let folder = Folder::new().with("out", "old");
    let path = folder.path().join("out");
    // Only root can give a file away. For anybody else, the owner to keep is their own.
    let _ = chown(&path, Some(4321), Some(4322));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let rights = || {
        fs::metadata(&path)
            .map(|file| (file.uid(), file.gid(), file.mode()))
            .unwrap()
    };
    let before = rights();
    assert_eq!(folder.run(&["lust", "z", "-o", "out"]), clean(""));
    assert_eq!((rights(), folder.read("out")), (before, b"z".to_vec()));
}

fn set_mode(path: impl AsRef<std::path::Path>, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

fn is_root(folder: &Folder) -> bool {
    fs::metadata(folder.path()).unwrap().uid() == 0
}

/// Runs the command as a user whom permissions bind, and gives its exit status.
fn run_unprivileged(folder: &Folder, arguments: &[&str]) -> Option<i32> {
    let mut command = folder.command(arguments);
    if is_root(folder) {
        // Another user may not reach the build folder. The copy is made by a process of its own, as a
        // file that this one held open for writing could not be run while other tests start theirs.
        let copy = folder.path().join("parsling");
        let copied = Command::new("cp")
            .arg(command.get_program())
            .arg(&copy)
            .status();
        assert!(copied.unwrap().success());
        set_mode(&copy, 0o755);
        set_mode(folder.path(), 0o755);
        command = Command::new(copy);
        command
            .args(arguments)
            .current_dir(folder.path())
            .uid(4321)
            .gid(4322);
    }
    command.output().unwrap().status.code()
}

#[test]
fn a_file_in_a_folder_that_cannot_be_written_is_overwritten_in_place() {
    let folder = Folder::new()
        .with("shut/out", "old")
        .with("shut/locked", "old");
    let path = |name| folder.path().join(name);
    set_mode(path("shut/out"), 0o666);
    set_mode(path("shut/locked"), 0o444);
    set_mode(path("shut"), 0o555);
    let write = |text, name| {
        (
            run_unprivileged(&folder, &["lust", text, "-o", name]),
            fs::read_to_string(path(name)).ok(),
        )
    };
    let results = [
        write("longer", "shut/out"),
        write("z", "shut/out"),
        write("z", "shut/locked"),
        write("z", "shut/new"),
    ];
    // The folder could not be removed otherwise.
    set_mode(path("shut"), 0o755);
    let expected = [
        (0, Some("longer")),
        (0, Some("z")),
        (2, Some("old")),
        (2, None),
    ];
    assert_eq!(
        results,
        expected.map(|(status, text)| (Some(status), text.map(String::from)))
    );
}

#[test]
fn a_file_of_another_owner_is_overwritten_in_place() {
    let folder = Folder::new().with("open/a.lttl", "x = y ? x");
    // Only root can set up a file that belongs to somebody other than the writer.
    if !is_root(&folder) {
        return;
    }
    let path = |name| folder.path().join(name);
    set_mode(path("open"), 0o777);
    set_mode(path("open/a.lttl"), 0o666);
    let identity = || {
        let file = fs::metadata(path("open/a.lttl")).unwrap();
        (file.ino(), file.uid(), file.gid(), file.mode())
    };
    let before = identity();
    assert_eq!(
        run_unprivileged(&folder, &["check", "--fix", "open/a.lttl"]),
        Some(0)
    );
    assert_eq!(
        (identity(), folder.read("open/a.lttl")),
        (before, b"x == y ? x".to_vec())
    );
    assert_eq!(fs::read_dir(path("open")).unwrap().count(), 1);
}

#[test]
fn a_device_is_written_through() {
    let folder = Folder::new().with("log", "0");
    for (text, device) in [
        ("1", "/dev/stdout"),
        ("2", "/dev/fd/1"),
        ("3", "/dev/stderr"),
        ("4", "/dev/fd/0"),
        ("5", "/dev/null"),
    ] {
        let mut command = folder.command(&["lust", text, "-o", device]);
        let log = || appending(&folder, "log");
        assert!(
            command
                .stdin(log())
                .stdout(log())
                .stderr(log())
                .status()
                .unwrap()
                .success()
        );
    }
    assert_eq!(folder.read("log"), b"01234");
}

#[test]
fn an_input_that_is_also_the_output_is_refused() {
    let folder = Folder::new()
        .with("in", "1\n")
        .with("other", "2\n")
        .with("g.ebnf", "s ::= '1' #xA");
    let refusal = |name| format!("error: cannot read `{name}`: it is also the output\n");
    let commands = [
        (&["lex", "#", "in"][..], "in"),
        (&["lex", "#"], "<stdin>"),
        (&["lttl", "line", "in"], "in"),
        (&["brace", "{line}"], "<stdin>"),
        (&["lust", "x", "in"], "in"),
        (&["xml-name"], "<stdin>"),
        (&["grammar", "parse", "g.ebnf", "in"], "in"),
    ];
    for (arguments, name) in commands {
        let mut command = folder.command(arguments);
        command.stdin(File::open(folder.path().join("in")).unwrap());
        let ended = command.stdout(appending(&folder, "in")).output().unwrap();
        assert_eq!(
            (
                ended.status.code(),
                String::from_utf8(ended.stderr).unwrap()
            ),
            (Some(2), refusal(name))
        );
    }
    assert_eq!(folder.read("in"), b"1\n");

    for (arguments, status) in [
        (["lex", "#", "in", "other"], 2),
        (["lex", "#", "in", "-c"], 0),
    ] {
        let ended = folder
            .command(&arguments)
            .stdout(appending(&folder, "in"))
            .output();
        assert_eq!(ended.unwrap().status.code(), Some(status));
    }
    assert_eq!(folder.read("in"), b"1\nother:2\n2\n");
}

#[test]
fn no_name_of_an_input_is_taken_for_the_output_file() {
    let folder = Folder::new()
        .with("t/main.lust", "x")
        .with("d.json", "{}")
        .with("g.ebnf", "s ::= 'x'");
    let link = |from, to| fs::hard_link(folder.path().join(from), folder.path().join(to)).unwrap();
    link("d.json", "data");
    link("g.ebnf", "grammar");
    let commands = [
        &["lust", "x", "d.json", "-o", "data"][..],
        &["lust", "x", "-", "-o", "data"],
        &["lust", "-f", "t", "-o", "t/main.lust"],
        &["grammar", "codegen", "g.ebnf", "-o", "grammar"],
    ];
    for arguments in commands {
        let data = File::open(folder.path().join("d.json")).unwrap();
        let ended = folder.command(arguments).stdin(data).output().unwrap();
        assert_eq!(ended.status.code(), Some(2), "{arguments:?}");
    }
    assert_eq!(folder.read("d.json"), b"{}");
}

#[cfg(target_os = "linux")]
#[test]
fn every_failed_write_gives_status_2() {
    let folder = Folder::new()
        .with("a.lttl", "x y = z")
        .with("in", "1")
        .with("g.ebnf", "s ::= '1'\nunused ::= missing")
        .with("ok.ebnf", "s ::= '1'");
    let full = || File::options().write(true).open("/dev/full").unwrap();
    let to_stdout = [
        "check a.lttl",
        "check a.lttl --format json",
        "ast a.lttl",
        "lttl line in",
        "brace -n {line} in",
        "lust x",
        "lust x -o /dev/full",
        "lex # in",
        "xml-name a",
        "grammar check g.ebnf",
        "grammar parse ok.ebnf in",
        "grammar generate ok.ebnf",
        "grammar diagram ok.ebnf",
        "grammar codegen ok.ebnf",
        "explain",
        "completions bash",
        "--help",
        "--version",
    ];
    let command = |line: &str| folder.command(&line.split(' ').collect::<Vec<_>>());
    for line in to_stdout {
        let ended = command(line).stdout(full()).output().unwrap();
        let messages = String::from_utf8(ended.stderr)
            .unwrap()
            .matches("cannot write")
            .count();
        assert_eq!((ended.status.code(), messages), (Some(2), 1), "{line}");
    }
    for line in ["lttl --once x", "grammar parse ok.ebnf in --trace"] {
        let ended = command(line).stderr(full()).output().unwrap();
        assert_eq!(ended.status.code(), Some(2), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_written_file_keeps_its_extended_attributes_and_gains_none() {
    // The owner and user 1234 may read and write, and the group may not.
    let entries = [
        (1u16, 6u16, u32::MAX),
        (2, 6, 1234),
        (4, 0, u32::MAX),
        (16, 6, u32::MAX),
        (32, 0, u32::MAX),
    ];
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        list.extend(
            [
                &tag.to_le_bytes()[..],
                &rights.to_le_bytes(),
                &id.to_le_bytes(),
            ]
            .concat(),
        );
    }
    let folder = Folder::new().with("a.lttl", "x = y ? x").with("plain", "");
    let path = |name| folder.path().join(name);
    let attributes = [
        ("system.posix_acl_access", &list[..]),
        ("user.note", b"kept"),
    ];
    if attributes
        .iter()
        .any(|(name, value)| xattr::set(path("a.lttl"), name, value).is_err())
    {
        return eprintln!("this file system has no extended attributes");
    }
    for arguments in [
        &["check", "--fix", "a.lttl"][..],
        &["lust", "new", "-o", "a.lttl"],
        &["lust", "@<{{newer}} into {{a.lttl}}>", "--out-dir", "."],
    ] {
        let before = folder.read("a.lttl");
        assert_eq!(folder.run(arguments).status, 0);
        assert_ne!(folder.read("a.lttl"), before);
        for (name, value) in attributes {
            assert_eq!(xattr::get(path("a.lttl"), name).unwrap().unwrap(), value);
        }
    }
    xattr::set(folder.path(), "system.posix_acl_default", &list).unwrap();
    assert_eq!(folder.run(&["lust", "new", "-o", "plain"]), clean(""));
    assert_eq!(
        xattr::get(path("plain"), "system.posix_acl_access").unwrap(),
        None
    );
}

#[test]
fn a_signal_leaves_all_files_of_a_folder_and_no_temporary_one() {
    let folder = Folder::new();
    let template = r#"@iter{"300"}:{{@<{{new}} into {{$<i1>.txt}}>}}"#;
    let mut child = folder
        .command(&["lust", template, "--out-dir", "."])
        .spawn()
        .unwrap();
    let names = || {
        fs::read_dir(folder.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name())
    };
    while names().next().is_none() && child.try_wait().unwrap().is_none() {}
    if child.try_wait().unwrap().is_none() {
        kill(Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
    }
    child.wait().unwrap();
    assert_eq!(names().count(), 300);
    assert!(names().all(|name| name.to_string_lossy().ends_with(".txt")));
}
