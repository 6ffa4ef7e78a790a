//! A server of the test's own, and plain HTTP to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use crate::common::Folder;

pub struct Server {
    child: Child,
    /// `127.0.0.1:port`
    pub host: String,
}

pub struct Reply {
    pub status: u16,
    head: String,
    pub body: String,
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }
}

impl Server {
    pub fn start(arguments: &[&str]) -> Self {
        Self::in_folder(&Folder::new(), arguments)
    }

    pub fn in_folder(folder: &Folder, arguments: &[&str]) -> Self {
        let mut child = folder
            .command(&["play", "--no-open", "--port", "0"])
            .args(arguments)
            .spawn()
            .unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut address)
            .unwrap();
        let port = address
            .strip_prefix("http://127.0.0.1:")
            .and_then(|rest| rest.strip_suffix("/\n"));
        Self {
            host: format!("127.0.0.1:{}", port.expect("the first line is the address")),
            child,
        }
    }

    pub fn connect(&self) -> TcpStream {
        TcpStream::connect(&self.host).unwrap()
    }

    /// Sends exactly these lines, and asks for the connection to be closed.
    pub fn send(&self, lines: &[&str], body: &str) -> Reply {
        let mut stream = self.connect();
        stream
            .write_all(
                format!("{}\r\nConnection: close\r\n\r\n{body}", lines.join("\r\n")).as_bytes(),
            )
            .unwrap();
        let mut reply = Vec::new();
        // A refusal may end in a reset, after it was sent.
        let _ = stream.read_to_end(&mut reply);
        let (head, body) = str::from_utf8(&reply)
            .unwrap()
            .split_once("\r\n\r\n")
            .unwrap();
        Reply {
            status: head[9..12].parse().unwrap(),
            head: head.to_owned(),
            body: body.to_owned(),
        }
    }

    pub fn request(&self, method: &str, path: &str, headers: &[&str], body: &str) -> Reply {
        let start = format!(
            "{method} {path} HTTP/1.1\r\nHost: {}\r\nContent-Length: {}",
            self.host,
            body.len()
        );
        self.send(&[&[start.as_str()], headers].concat(), body)
    }

    pub fn get(&self, path: &str) -> Reply {
        self.request("GET", path, &[], "")
    }

    pub fn post(&self, body: &str) -> Reply {
        self.request("POST", "/ask", &[JSON], body)
    }

    pub fn ask(&self, work: &Value, question: Value) -> Value {
        let reply = self.post(&json!({"work": work, "question": question}).to_string());
        assert_eq!(reply.status, 200, "{} for {work}", reply.body);
        serde_json::from_str(&reply.body).unwrap()
    }

    pub fn run(&self, work: &Value) -> Value {
        self.ask(work, json!({"ask": "run", "open": 0}))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub const JSON: &str = "Content-Type: application/json";

pub fn work(language: &str, source: &str, input: &str) -> Value {
    json!({"language": language, "sources": [{"text": source}], "input": input})
}

/// The body of a request to run `work`.
pub fn to_run(work: &Value) -> String {
    json!({"work": work, "question": {"ask": "run", "open": 0}}).to_string()
}

pub fn codes(answer: &Value) -> Vec<&str> {
    answer["problems"]["shown"]
        .as_array()
        .unwrap()
        .iter()
        .map(|problem| problem["code"].as_str().unwrap())
        .collect()
}
