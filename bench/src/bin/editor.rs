//! From an edit to its diagnostics, through the language server, by the wall clock.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const JSON_GRAMMAR: &str = r#"
Value  ::= '{' (Member (',' Member)*)? '}' | '[' (Value (',' Value)*)? ']' | STRING | NUMBER | 'true' | 'false' | 'null'
Member ::= STRING ':' Value
STRING ::= '"' ([^"\#x0-#x1F] | '\' (["\/bfnrt] | 'u' HEX HEX HEX HEX))* '"'
NUMBER ::= '-'? ('0' | [1-9] [0-9]*) ('.' [0-9]+)? ([eE] [+-]? [0-9]+)?
HEX    ::= [0-9a-fA-F]
SPACE  ::= [#x20#x9#xA#xD]+
"#;

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: usize,
}

impl Editor {
    fn open(path: &Path, text: &str) -> Self {
        std::fs::write(path, text).unwrap();
        let parsling = std::env::var("PARSLING").expect("run this through bench/run");
        let mut server =
            Command::new(parsling).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { server, output, uri: format!("file://{}", path.display()), version: 0 };
        editor.send(Request::new(1.into(), "initialize".to_owned(), json!({"capabilities": {}})).into());
        editor.notify(
            "didOpen",
            json!({"textDocument": {"uri": editor.uri, "languageId": "", "version": 0, "text": text}}),
        );
        assert_eq!(editor.errors(), 0, "{}", path.display());
        editor
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(format!("textDocument/{method}"), params).into());
    }

    /// Waits for the diagnostics of the current version.
    fn errors(&mut self) -> usize {
        loop {
            if let Message::Notification(note) = Message::read(&mut self.output).unwrap().unwrap()
                && note.params["uri"] == self.uri
                && note.params["version"] == self.version
            {
                return note.params["diagnostics"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter(|found| found["severity"] == 1)
                    .count();
            }
        }
    }

    /// Types `mistake` at the start of a line, or takes it away again.
    fn edit(&mut self, line: usize, mistake: &str) -> Duration {
        self.version += 1;
        let (text, end) = if self.version % 2 == 1 { (mistake, 0) } else { ("", mistake.len()) };
        let range = json!({"start": {"line": line, "character": 0}, "end": {"line": line, "character": end}});
        let start = Instant::now();
        self.notify("didChange", json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [{"range": range, "text": text}]}));
        assert_eq!(self.errors() > 0, !text.is_empty());
        start.elapsed()
    }

    fn resident_kilobytes(&self) -> String {
        let listed = Command::new("ps").args(["-o", "rss=", "-p", &self.server.id().to_string()]).output().unwrap();
        String::from_utf8(listed.stdout).unwrap().trim().to_owned()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

fn latency(job: &str, path: &Path, text: &str, mistake: &str, goal: Option<u64>) {
    let (mut editor, line) = (Editor::open(path, text), text.lines().count() / 2);
    let times: Vec<Duration> = (0..60).map(|_| editor.edit(line, mistake)).collect();
    let [broken, mended] = [0, 1].map(|first| {
        let mut own: Vec<Duration> = times.iter().copied().skip(first).step_by(2).collect();
        own.sort();
        own[own.len() / 2]
    });
    let verdict = |goal| {
        format!(
            "  (goal {goal} ms: {})",
            if broken.max(mended) < Duration::from_millis(goal) { "met" } else { "MISSED" }
        )
    };
    println!(
        "{job:<34} median {broken:>9.2?} to an error, {mended:>9.2?} to none{}",
        goal.map_or(String::new(), verdict)
    );
}

fn template(lines: usize) -> String {
    "struct $name {\n    @map{fields, _=\",\\n\"}:{{@name:snake: $type}}\n} // @if(#fields > \"2\")<{{large}}>\n\n"
        .repeat(lines / 4)
}

fn json(bytes: usize) -> String {
    let record = "{\"id\": 1041, \"name\": \"Émilie \\\"E.\\\"\", \"tags\": [\"a\", \"b\"], \"at\": {\"x\": -1.5e3, \"ok\": true}},\n";
    format!("[\n{}null]\n", record.repeat(bytes / record.len()))
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let configuration = "[[language]]\nfiles = ['*.data']\ngrammar = 'json.ebnf'\nskip = 'SPACE'\n\
                         [[language]]\nfiles = []\ngrammar = 'sparql.ebnf'\nskip = 'SKIP'\nignore-case = true\n";
    std::fs::write(path("json.ebnf"), JSON_GRAMMAR).unwrap();
    std::fs::write(path("parsling.toml"), configuration).unwrap();

    match std::fs::read_to_string("../../shared/grammars/sparql/grammar.ebnf") {
        Ok(grammar) => latency("the SPARQL grammar", &path("sparql.ebnf"), &grammar, " Undefined ", Some(20)),
        Err(_) => println!("the SPARQL grammar is not beside this checkout"),
    }
    latency("a template of 2,000 lines", &path("main.lust"), &template(2000), "@if(", Some(20));
    latency("a template of 20,000 lines", &path("main.lust"), &template(20_000), "@if(", None);
    latency("1 MB of a user's language", &path("a.data"), &json(1_000_000), "]", Some(100));
    latency("10 MB of a user's language", &path("a.data"), &json(10_000_000), "]", None);

    for (name, text, mistake) in
        [("main.lust", template(40), "@if("), ("json.ebnf", JSON_GRAMMAR.to_owned(), " Undefined ")]
    {
        let mut editor = Editor::open(&path(name), &text);
        let sizes = [1000, 9000].map(|edits| {
            (0..edits).for_each(|_| _ = editor.edit(4, mistake));
            editor.resident_kilobytes()
        });
        println!("memory, editing {name}: {} kB after 1,000 edits, {} kB after 10,000", sizes[0], sizes[1]);
    }
}
