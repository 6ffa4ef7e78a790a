//! What the test programs share.
#![allow(dead_code, reason = "each test program uses a part")]

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use parsling::Span;
use parsling::ide::{Language, Node};
use proptest::test_runner::{Config, RngSeed};

/// A seeded, quick property test.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(20_150_406),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Runs `work` on the stack that a spawned thread gets by default.
pub fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(2 << 20)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    })
}

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A temporary folder to run the command in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsling"));
        command.args(arguments).current_dir(self.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // The command may end without reading it all.
        let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
        let output = child.wait_with_output().unwrap();
        writer.join().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code().expect("ended by a signal"),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }
}

/// A tree as indented lines, for snapshots.
pub fn drawn_tree(node: &Node, text: &str) -> String {
    let own = if node.children.is_empty() {
        format!(" {:?}", &text[node.span.range()])
    } else {
        String::new()
    };
    let below: String = node
        .children
        .iter()
        .map(|child| drawn_tree(child, text))
        .collect();
    format!(
        "{} {:?}{own}\n{}",
        node.rule,
        node.span,
        below
            .lines()
            .map(|line| format!("  {line}\n"))
            .collect::<String>()
    )
}

/// An error as a host would draw it with miette.
pub fn drawn(error: &parsling::Error) -> String {
    let handler =
        miette::GraphicalReportHandler::new_themed(miette::GraphicalTheme::unicode_nocolor());
    let mut drawing = String::new();
    handler
        .with_wrap_lines(false)
        .render_report(&mut drawing, error)
        .unwrap();
    drawing
        .lines()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

/// Asks everything of `language` about `text`: every span lies within the text, on character
/// boundaries, and inside its parent.
pub fn assert_sound(language: &dyn Language, text: &str) {
    let sound = |span: Span, what: &str| {
        assert!(
            text.get(span.range()).is_some(),
            "{what} at {span:?} in {text:?}"
        )
    };
    for diagnostic in language.diagnostics(text) {
        assert!(
            diagnostic.labels().iter().any(|label| label.primary),
            "{diagnostic:?} has no primary label"
        );
        diagnostic
            .labels()
            .iter()
            .filter(|label| label.source.is_none())
            .for_each(|label| sound(label.span, "a label"));
        diagnostic
            .fixes()
            .iter()
            .for_each(|fix| sound(fix.span, "a fix"));
    }
    let tree = language.tree(text);
    for node in tree.descendants() {
        sound(node.span, &node.rule);
        for child in &node.children {
            assert!(
                node.span.to(child.span) == node.span,
                "{} leaves its {} in {text:?}",
                child.rule,
                node.rule
            );
        }
    }
    let highlights = language.highlights(text);
    highlights
        .iter()
        .for_each(|highlight| sound(highlight.span, "a highlight"));
    assert!(
        highlights
            .windows(2)
            .all(|pair| pair[0].span.end <= pair[1].span.start),
        "highlights overlap in {text:?}"
    );
    language
        .occurrences(text)
        .iter()
        .for_each(|occurrence| sound(occurrence.span, "an occurrence"));
    language
        .symbols(text)
        .iter()
        .for_each(|symbol| sound(symbol.span.to(symbol.name_span), "a symbol"));
    language
        .folds(text)
        .iter()
        .for_each(|&fold| sound(fold, "a fold"));
    for offset in [0, text.len() / 2, text.len(), text.len() + 1] {
        language
            .completions(text, offset)
            .iter()
            .for_each(|completion| sound(completion.span, "a completion"));
        language
            .hover(text, offset)
            .iter()
            .for_each(|hover| sound(hover.span, "a hover"));
    }
}

/// [`assert_sound`] for `text` as it is being typed.
pub fn assert_sound_on_every_prefix(language: &dyn Language, text: &str) {
    (0..=text.len())
        .filter_map(|end| text.get(..end))
        .for_each(|prefix| assert_sound(language, prefix));
}

/// The snapshot of a fixture: its tree if it is clean, or else its drawn diagnostics with their fixes.
/// The fixture is also tried as it is being typed.
pub fn fixture(language: &dyn Language, path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    let text = text.strip_suffix('\n').unwrap_or(&text);
    assert_sound_on_every_prefix(language, text);
    let found = language.diagnostics(text);
    assert_eq!(
        found.is_empty(),
        path.parent().unwrap().ends_with("ok"),
        "{found:?}"
    );
    if found.is_empty() {
        return drawn_tree(&language.tree(text), text);
    }
    let source = parsling::Source::new(path.file_name().unwrap().to_string_lossy(), text);
    let show = |found: parsling::Diagnostic| {
        let fixes = found.fixes().iter().map(|fix| {
            format!(
                "  {} fix: {:?} to {:?}\n",
                if fix.safe { "safe" } else { "guessed" },
                fix.span,
                fix.text
            )
        });
        drawn(&found.clone().in_source(&source).into()) + &fixes.collect::<String>() + "\n"
    };
    found.into_iter().map(show).collect()
}

/// `text`, and what it becomes each time that the first fix on offer is applied, until none is left.
pub fn first_fixes(language: &dyn Language, text: &str) -> Vec<String> {
    let mut versions = vec![text.to_owned()];
    loop {
        let mut next = versions[versions.len() - 1].clone();
        let found = language.diagnostics(&next);
        let Some(fix) = found.iter().find_map(|found| found.fixes().first()) else {
            return versions;
        };
        next.replace_range(fix.span.range(), &fix.text);
        versions.push(next);
        assert!(
            versions.len() < 20 + 4 * text.len(),
            "the fixes do not end: {:#?}",
            &versions[..12]
        );
    }
}

/// Texts glued together from `pieces`.
pub fn soup(
    pieces: &'static [&'static str],
    most: usize,
) -> impl proptest::strategy::Strategy<Value = String> {
    use proptest::strategy::Strategy;
    proptest::collection::vec(proptest::sample::select(pieces), 0..=most)
        .prop_map(|pieces| pieces.concat())
}

/// All that a syntax error says about its text. Only a label in the grammar depends on the way in.
pub fn words(error: &parsling::Diagnostic) -> Vec<String> {
    let in_grammar = ["by this rule", "this matches nothing"];
    let labels = (error.labels().iter()).filter(|label| !in_grammar.contains(&&*label.message));
    let fixes = error.fixes().iter();
    [error.message().to_owned(), format!("{:?}", error.help())]
        .into_iter()
        .chain(labels.map(|label| format!("{:?} {}", label.span, label.message)))
        .chain(fixes.map(|fix| format!("{:?} {:?} {}", fix.span, fix.text, fix.message)))
        .collect()
}
