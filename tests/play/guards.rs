//! Who is answered, and with what. Foreign names stand only in headers: every request goes to our own server.

use pretty_assertions::{assert_eq, assert_ne};

use crate::common::Folder;
use crate::server::{JSON, Server, to_run, work};

#[test]
fn only_a_loopback_host_is_answered() {
    let server = Server::start(&[]);
    let status = |hosts: &[&str]| {
        server
            .send(&[&["GET /opened HTTP/1.1"], hosts].concat(), "")
            .status
    };
    for host in [&server.host, "localhost:8000", "LOCALHOST", "[::1]:8000"] {
        assert_eq!(status(&[&format!("Host: {host}")]), 200, "{host}");
    }
    for host in [
        "site.example",
        "127.0.0.1.site.example:80",
        "localhost.site.example",
        "localhost:80@site.example",
        "é",
        "",
    ] {
        assert_eq!(status(&[&format!("Host: {host}")]), 403, "{host}");
    }
    assert_eq!(status(&[]), 403);
    assert_eq!(status(&["Host: localhost", "Host: site.example"]), 403);
}

#[test]
fn only_the_own_origin_is_answered() {
    let (server, body) = (Server::start(&[]), to_run(&work("lttl", "", "")));
    let statuses = |origin: &str| {
        let origin = format!("Origin: {origin}");
        [
            server.request("POST", "/ask", &[JSON, &origin], &body),
            server.request("GET", "/opened", &[&origin], ""),
        ]
        .map(|reply| reply.status)
    };
    let host = &server.host;
    assert_eq!(statuses(&format!("http://{host}")), [200, 200]);
    for origin in [
        "http://site.example",
        "null",
        "http://127.0.0.1",
        &format!("https://{host}"),
        &format!("http://{host}.site.example"),
    ] {
        assert_eq!(statuses(origin), [403, 403], "{origin}");
    }
}

#[test]
fn each_path_takes_its_own_methods() {
    let server = Server::start(&[]);
    for (method, path, allowed) in [
        ("GET", "/ask", "POST"),
        ("OPTIONS", "/ask", "POST"),
        ("POST", "/", "GET, HEAD"),
        ("PUT", "/opened", "GET, HEAD"),
    ] {
        let reply = server.request(method, path, &[], "");
        assert_eq!(
            (reply.status, reply.header("allow")),
            (405, Some(allowed)),
            "{method} {path}"
        );
    }
    let head = server.request("HEAD", "/play.js", &[], "");
    assert_eq!((head.status, head.body.as_str()), (200, ""));
}

#[test]
fn what_a_form_can_send_is_refused() {
    let (server, body) = (Server::start(&[]), to_run(&work("lttl", "", "")));
    for headers in [
        &[][..],
        &["Content-Type: text/plain"],
        &["Content-Type: text/plain; application/json"],
    ] {
        assert_eq!(server.request("POST", "/ask", headers, &body).status, 415);
    }
}

#[test]
fn no_path_reaches_a_file() {
    let folder = Folder::new()
        .with("named.lttl", "a")
        .with("private.txt", "b");
    let server = Server::in_folder(&folder, &["named.lttl"]);
    let absolute = folder.path().join("private.txt");
    for path in [
        "/private.txt",
        "/named.lttl",
        "/./private.txt",
        "/play.js/../private.txt",
        "/%70rivate.txt",
        absolute.to_str().unwrap(),
    ] {
        assert_eq!(server.get(path).status, 404, "{path}");
    }
}

#[test]
fn every_reply_has_the_protective_headers() {
    let server = Server::start(&[]);
    let forbidden = server.send(&["GET / HTTP/1.1", "Host: site.example"], "");
    for reply in [
        server.get("/"),
        server.get("/icon.svg"),
        server.get("/opened"),
        server.get("/none"),
        server.post("<b>"),
        forbidden,
    ] {
        let policy = reply.header("content-security-policy").unwrap();
        assert!(
            policy.starts_with("default-src 'none'; script-src 'self';")
                && !policy.contains("unsafe"),
            "{policy}"
        );
        assert!(policy.contains("frame-ancestors 'none'"), "{policy}");
        assert_eq!(reply.header("x-content-type-options"), Some("nosniff"));
        assert_eq!(
            reply.header("cross-origin-resource-policy"),
            Some("same-origin")
        );
        assert_eq!(reply.header("access-control-allow-origin"), None);
    }
}

#[test]
fn each_page_has_a_nonce_of_its_own() {
    let server = Server::start(&[]);
    let nonce = || {
        let page = server.get("/");
        let nonce = page.body.split("nonce=\"").nth(1).unwrap()[..32].to_owned();
        assert!(
            page.header("content-security-policy")
                .unwrap()
                .contains(&format!("'nonce-{nonce}'"))
        );
        nonce
    };
    assert_ne!(nonce(), nonce());
}

#[test]
fn the_licences_are_served() {
    assert!(
        Server::start(&[])
            .get("/licenses.txt")
            .body
            .contains("== @codemirror/view")
    );
}

#[test]
fn a_request_that_makes_no_sense_is_refused_in_words() {
    let server = Server::start(&[]);
    let no_sources =
        r#"{"work": {"language": "lust", "sources": []}, "question": {"ask": "study"}}"#;
    let wrong_source = to_run(&work("lttl", "", "")).replace("\"open\":0", "\"open\":7");
    let deep = format!(r#"{{"question": {{"x": {}"#, "[".repeat(200_000));
    for body in [
        "",
        "{}",
        no_sources,
        &wrong_source,
        &to_run(&work("cobol", "", "")),
        &deep,
    ] {
        let reply = server.post(body);
        assert_eq!((reply.status, &reply.body[..11]), (400, "the request"));
    }
}

#[test]
fn a_taken_port_is_said() {
    let server = Server::start(&[]);
    let port = server.host.split_once(':').unwrap().1;
    let run = Folder::new().run(&["play", "--no-open", "--port", port]);
    let expected = format!(
        "error: cannot listen on port {port}: address in use; `--port 0` picks a free one\n"
    );
    assert_eq!((run.status, run.err), (2, expected));
}
