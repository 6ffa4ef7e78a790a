//! Grammars of several files. NULs part the files, and the last part is the input.
#![no_main]

use std::io;
use std::path::Path;

use parsling::Source;
use parsling::grammar::{self, Options};
use parsling_fuzz::grammars;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((files, input)) = text.rsplit_once('\0') else {
        return;
    };
    // The first line of a file is its name.
    let files: Vec<_> = files
        .split('\0')
        .map(|file| file.split_once('\n').unwrap_or((file, "")))
        .map(|(name, text)| Source::new(name, text))
        .collect();
    let read = |path: &Path| {
        let named = files.iter().find(|file| Path::new(file.name()) == path);
        named.cloned().ok_or(io::ErrorKind::NotFound.into())
    };
    let loaded = grammar::compile_with(&files[0], &Options::default(), read);
    let found = match &loaded {
        Ok(grammar) => grammar.warnings(),
        Err(error) => error.diagnostics(),
    };
    for diagnostic in found {
        let own = diagnostic.source().expect("each has its file");
        for label in diagnostic.labels() {
            let text = label.source.as_ref().unwrap_or(own).text();
            assert!(text.get(label.span.range()).is_some(), "{diagnostic:?}");
        }
        for fix in diagnostic.fixes() {
            assert!(own.text().get(fix.span.range()).is_some(), "{diagnostic:?}");
        }
    }
    if let Ok(grammar) = loaded {
        grammars::run(grammar, input);
    }
});
