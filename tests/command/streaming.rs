use std::io::{BufRead, BufReader, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use pretty_assertions::assert_eq;

use crate::common::Folder;

/// Feeds one piece at a time, and waits for the line that it must bring while the pipe is still open.
fn assert_answers(arguments: &[&str], exchanges: &[(&[u8], &str)]) {
    let folder = Folder::new();
    let mut child = folder.command(arguments).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(output)
            .lines()
            .try_for_each(|line| sender.send(line.unwrap()))
    });
    for (piece, line) in exchanges {
        input.write_all(piece).unwrap();
        assert_eq!(
            lines.recv_timeout(Duration::from_secs(60)).as_deref(),
            Ok(*line),
            "{arguments:?}"
        );
    }
    drop(input);
    assert!(child.wait().unwrap().success());
    assert_eq!(lines.iter().count(), 0);
}

#[test]
fn each_result_appears_as_its_line_arrives() {
    assert_answers(
        &["lttl", "upper(line)"],
        &[(b"a\nb\xC3", "A"), (b"\xA9\r", "BÉ"), (b"\nc\n", "C")],
    );
    assert_answers(
        &["lttl", "a"],
        &[(b"a,b\n1,2\n\"x", "1"), (b"y\",3\n", "xy")],
    );
    assert_answers(
        &["brace", "{a}"],
        &[(b"{\"a\":1}\n", "1"), (b"{\"a\":2}\n", "2")],
    );
    assert_answers(
        &["lttl", "a"],
        &[(b"[\n{\"a\":1},{\"a\":1", "1"), (b"2}]", "12")],
    );
    assert_answers(
        &["lttl", "a"],
        &[
            (b"[\n{\"a\":1},{\"a\":-", "1"),
            (b"2},{\"a\":3.", "-2"),
            (b"5},{\"a\":4e", "3.5"),
            (b"1}]", "4e1"),
        ],
    );
    assert_answers(
        &["lttl", "a"],
        &[(b"```csv\na\n1\n`", "1"), (b"2\n```", "`2")],
    );
    assert_answers(
        &["lttl", "a", "--records", "r"],
        &[
            (b"{\"r\":[{\"a\":1}]}\n{\"", "1"),
            (b"r\":[{\"a\":2}]}", "2"),
        ],
    );
    assert_answers(&["lex", "-o", "#+"], &[(b"a1\nb", "1"), (b"2\n", "2")]);
    assert_answers(&["xml-name"], &[(b"a\n", "a: valid"), (b"b\n", "b: valid")]);
}

#[test]
fn a_title_that_arrives_alone_is_not_taken_for_the_header() {
    let folder = Folder::new();
    let mut child = folder.command(&["lttl", "a b"]).spawn().unwrap();
    for piece in ["Title\n", "a, or more\n", "a;b\n1;2\n"] {
        child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(piece.as_bytes())
            .unwrap();
        std::thread::sleep(Duration::from_millis(200));
    }
    assert_eq!(child.wait_with_output().unwrap().stdout, b"12\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new().with("a.log", "some text\n".repeat(200_000));
    for arguments in [["lttl", "line", "a.log"], ["lex", "text", "a.log"]] {
        let mut child = folder.command(&arguments).spawn().unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 4])
            .unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn reading_resumes_at_the_same_record_however_its_line_is_cut() {
    let folder = Folder::new();
    let mut child = folder
        .command(&["lttl", "a", "--from", "json"])
        .spawn()
        .unwrap();
    for piece in ["{\"a\":\n{\"a\":1 2", "}\n{\"a\":3}\n"] {
        child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(piece.as_bytes())
            .unwrap();
        std::thread::sleep(Duration::from_millis(200));
    }
    let (cut, whole) = (
        child.wait_with_output().unwrap(),
        folder.pipe(
            &["lttl", "a", "--from", "json"],
            "{\"a\":\n{\"a\":1 2}\n{\"a\":3}\n",
        ),
    );
    assert_eq!(
        (
            &cut.stdout[..],
            String::from_utf8_lossy(&cut.stderr).matches('×').count()
        ),
        (&b"3\n"[..], whole.err.matches('×').count())
    );
}
