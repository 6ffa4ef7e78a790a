//! The size of a request, and the work that it may cause.

use std::io::Write;

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::server::{JSON, Server, codes, to_run, work};

#[test]
fn a_request_may_be_as_large_as_the_limit_and_no_larger() {
    let (server, body) = (
        Server::start(&["--max-request", "1000"]),
        to_run(&work("lttl", "", "")),
    );
    assert_eq!(server.post(&format!("{body:1000}")).status, 200);
    let refused = server.post(&format!("{body:1001}"));
    assert_eq!(refused.status, 413);
    assert_eq!(
        refused.body,
        "these texts are larger than 1000 bytes; `--max-request` raises the limit"
    );
    assert_eq!(server.post(&" ".repeat(8 << 20)).status, 413);

    let chunks = format!("258\r\n{:600}\r\n", "").repeat(2) + "0\r\n\r\n";
    let lines = [
        "POST /ask HTTP/1.1",
        "Host: localhost",
        JSON,
        "Transfer-Encoding: chunked",
    ];
    assert_eq!(server.send(&lines, &chunks).status, 413);
}

#[test]
fn too_many_headers_are_refused() {
    assert_eq!(
        Server::start(&[])
            .request("GET", "/", &["X-Filler: x"; 200], "")
            .status,
        431
    );
}

#[test]
fn a_request_that_stalls_is_ended_and_holds_up_no_other() {
    let server = Server::start(&["--max-time", "1"]);
    let mut silent = server.connect();
    silent.write_all(b"GET / HT").unwrap();
    assert_eq!(
        server
            .send(
                &[
                    "POST /ask HTTP/1.1",
                    "Host: localhost",
                    JSON,
                    "Content-Length: 10"
                ],
                "{"
            )
            .status,
        408
    );
    assert_eq!(server.get("/").status, 200);
}

#[test]
fn each_language_stops_at_the_limits() {
    let server = Server::start(&[
        "--max-steps",
        "20000",
        "--max-output",
        "5000",
        "--max-depth",
        "50",
    ]);
    let multiplying = format!("\"aaaa\"{}", "*\"a\"*\"aaaaaaaa\"".repeat(20));
    let mut recursive = work("lust", "@again", "");
    recursive["sources"]
        .as_array_mut()
        .unwrap()
        .push(json!({"name": "again", "text": "@again"}));
    for (work, code) in [
        (work("lttl", &multiplying, ""), "host::output_limit"),
        (
            work(
                "brace",
                &format!("{}\"{}", "{json,".repeat(40), "}".repeat(40)),
                "",
            ),
            "host::output_limit",
        ),
        (
            work("lust", r#"@iter{"1000000000"}:{{x}}"#, ""),
            "lust::limit",
        ),
        (recursive, "lust::limit"),
        (work("lex", "(ab)+#", &"ab".repeat(3000)), "lex::limit"),
        (
            work("grammar", "S ::= S S S | S S | 'a'", &"a".repeat(2000)),
            "grammar::limit",
        ),
    ] {
        let answer = server.run(&work);
        assert_eq!(codes(&answer).first(), Some(&code), "{work}");
    }
}

#[test]
fn matches_past_the_output_limit_cannot_be_copied_in_part() {
    let server = Server::start(&["--max-output", "5000"]);
    let search = |depth: usize| {
        let input = format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
        let mut work = work("grammar", "S ::= '(' S ')' | 'a'", &input);
        work["options"] = json!({"find": "($X)"});
        server.run(&work)
    };
    assert_eq!(search(2)["output"]["text"], "((a))\n(a)\n");
    let answer = search(100);
    assert_eq!(answer["output"]["text"], json!(null));
    assert_eq!(
        answer["verdict"],
        "found 100 times, which is too much to copy"
    );
}

#[test]
fn work_past_the_time_is_given_up_while_the_page_is_still_served() {
    let server = Server::start(&["--max-time", "1", "--max-steps", "1000000000000000"]);
    let endless = to_run(&work(
        "lust",
        r#"@iter{"1000000000000"}:{{@if(a)<{{x}}>}}"#,
        "",
    ));
    let reply = server.post(&endless);
    assert_eq!(
        (reply.status, &*reply.body),
        (
            503,
            "there was no answer within 1 s; `--max-time` raises the limit"
        )
    );
    assert_eq!(server.post(&to_run(&work("lttl", "", ""))).status, 200);

    // Three at a time: a fourth finds no thread.
    assert_eq!(
        [server.post(&endless).status, server.post(&endless).status],
        [503, 503]
    );
    assert_eq!(server.post(&to_run(&work("lttl", "", ""))).status, 503);
    assert_eq!(server.get("/").status, 200);
}

#[test]
fn long_lists_are_cut_and_say_so() {
    let server = Server::start(&["--max-time", "600"]);
    let lines = "a\n".repeat(60_000);
    assert_eq!(
        server.run(&work("lex", "a", &lines))["verdict"],
        "stopped after 1000 matches"
    );
    assert_eq!(
        server.run(&work("lex", "a", &lines[..2000]))["verdict"],
        "1000 matches"
    );
    assert_eq!(
        server.run(&work("lttl", "line", &lines))["verdict"],
        "stopped after 1000 records"
    );

    let names = server.run(&work("xml-name", &"1\n".repeat(60_000), ""));
    assert_eq!(names["verdict"], "0 valid of the first 1000 names");
    assert_eq!(
        (codes(&names).len(), &names["syntax"]["omitted"]),
        (100, &json!(10_001))
    );
}

#[test]
fn deep_nesting_gets_an_answer() {
    let server = Server::start(&["--max-time", "600"]);
    for (language, opener) in [
        ("lttl", "("),
        ("brace", "{upper,"),
        ("lust", "@a:{{"),
        ("lex", "("),
        ("grammar", "S ::= ("),
    ] {
        assert!(
            !codes(&server.run(&work(language, &opener.repeat(20_000), ""))).is_empty(),
            "{language}"
        );
    }
    let nested = "(".repeat(20_000) + &")".repeat(20_000);
    assert_eq!(
        server.run(&work("grammar", "S ::= '(' S? ')'", &nested))["verdict"],
        "matches `S`"
    );
}
