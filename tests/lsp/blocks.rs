//! A user's language for the tests of the public server.
//!
//! `let x` defines a name, `{ }` makes a scope, and `use FILE` brings in the names of another file.
//! Any other word uses a name, except `wait`, `spin` and `panic`, which do that to the analysis,
//! and `stall`, which spins when it is hovered over.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Barrier};

use parsling::ide::{
    Analyser, Analysis, Completion, Document, Formatting, Highlight, Hover, Location, Occurrence,
};
use parsling::{Diagnostic, Span};

#[derive(Clone)]
pub struct Blocks {
    log: Sender<String>,
    /// `wait` goes on when the test waits here too.
    pub gate: Arc<Barrier>,
}

impl Blocks {
    /// The log gets each text that is analysed, and the start and end of each `spin`.
    pub fn new() -> (Self, Receiver<String>) {
        let ((log, lines), gate) = (mpsc::channel(), Arc::new(Barrier::new(2)));
        (Self { log, gate }, lines)
    }

    fn note(&self, line: &str) {
        drop(self.log.send(line.to_owned()));
    }

    fn spin(&self, document: &Document) {
        self.note("started");
        while !document.cancellation().is_cancelled() {
            std::thread::yield_now();
        }
        self.note("stopped");
    }
}

fn words(text: &str) -> impl Iterator<Item = (&str, Span)> {
    text.split([' ', '\n', '\t'])
        .scan(0, |start, word| {
            let span = Span::new(*start, *start + word.len());
            *start = span.end + 1;
            Some((word, span))
        })
        .filter(|(word, _)| !word.is_empty())
}

struct Names<'a> {
    language: &'a Blocks,
    document: &'a Document,
    own: Vec<Occurrence>,
    imported: Vec<(String, PathBuf, Span)>,
}

impl Analyser for Blocks {
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis {
        self.note(document.text());
        let (mut own, mut imported) = (Vec::new(), Vec::new());
        let (mut visible, mut scopes, mut before) = (Vec::new(), Vec::new(), "");
        for (word, span) in words(document.text()) {
            match (std::mem::replace(&mut before, word), word) {
                (_, "let" | "use" | "stall") => {}
                (_, "wait") => drop(self.gate.wait()),
                (_, "spin") => self.spin(document),
                (_, "panic") => panic!("as told"),
                (_, "{") => scopes.push(visible.len()),
                (_, "}") => visible.truncate(scopes.pop().unwrap_or(0)),
                ("use", file) => {
                    let path = document.path().unwrap().with_file_name(file);
                    if let Ok(source) = document.files().read(&path) {
                        let names = words(source.text()).filter(|(word, _)| *word != "let");
                        imported.extend(names.map(|(name, at)| (name.into(), path.clone(), at)));
                    }
                }
                (before, name) => {
                    visible.extend((before == "let").then_some((name, span.start)));
                    let found = Occurrence::new(name, span, before == "let");
                    own.push(match visible.iter().rfind(|(own, _)| *own == name) {
                        Some(&(_, definition)) => found.in_scope(definition),
                        None => found,
                    });
                }
            }
        }
        Names {
            language: self,
            document,
            own,
            imported,
        }
    }
}

impl Names<'_> {
    fn import(&self, used: &Occurrence) -> Option<Location> {
        let (_, path, span) = self.imported.iter().find(|(name, ..)| *name == used.name)?;
        used.scope.is_none().then(|| Location::in_file(path, *span))
    }

    fn places(&self, offset: usize, definitions: bool, uses: bool) -> Vec<Location> {
        let Some(thing) = self.occurrence_at(offset) else {
            return Vec::new();
        };
        let same = self.own.iter().filter(|found| found.is_same_thing(&thing));
        same.filter(|found| if found.defines { definitions } else { uses })
            .map(|found| Location::here(found.span))
            .chain(self.import(&thing).filter(|_| definitions))
            .collect()
    }
}

impl Analysis for Names<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let error = Diagnostic::error("blocks::undefined", "not defined");
        let is_undefined = |name: &&Occurrence| name.scope.is_none() && self.import(name).is_none();
        let undefined = self.own.iter().filter(is_undefined);
        undefined
            .map(|name| error.clone().at(name.span, ""))
            .collect()
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let offer = |name: &Occurrence| {
            Completion::new(&name.name, Span::at(offset), Highlight::Variable, "")
        };
        self.own
            .iter()
            .filter(|name| name.defines)
            .map(offer)
            .collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let (word, span) = words(self.document.text()).find(|(_, span)| span.touches(offset))?;
        if word == "stall" {
            self.language.spin(self.document);
        }
        Some(Hover::new(span, word, ""))
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        self.own.clone()
    }

    fn is_name(&self, name: &str) -> bool {
        name.chars().all(char::is_alphabetic)
    }

    fn definitions(&self, offset: usize) -> Vec<Location> {
        self.places(offset, true, false)
    }

    fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        self.places(offset, with_definitions, true)
    }

    /// Gives each line that is indented at all one level.
    fn format(&self, formatting: &Formatting) -> Option<String> {
        let level = match formatting.uses_tabs {
            true => "\t".to_owned(),
            false => " ".repeat(formatting.indent_width),
        };
        let indented = |line: &str| match line.strip_prefix([' ', '\t']) {
            Some(rest) => format!("{level}{}", rest.trim_start()),
            None => line.to_owned(),
        };
        Some(
            self.document
                .text()
                .split_inclusive('\n')
                .map(indented)
                .collect(),
        )
    }
}
