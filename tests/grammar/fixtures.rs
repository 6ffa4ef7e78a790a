//! Grammars that load, with their syntax trees, and grammars with mistakes, with their diagnostics.

use std::path::Path;

use parsling::grammar::{self, Ide, Notation, Options};
use parsling::ide::Language;
use parsling::{Error, Source};
use pretty_assertions::assert_eq;

use crate::common::{assert_sound_on_every_prefix, drawn, drawn_tree};

fn fixture(path: &Path) -> (Source, Ide) {
    let source = Source::new(
        path.file_name().unwrap().to_string_lossy(),
        std::fs::read_to_string(path).unwrap(),
    );
    let ide = Ide::new(Notation::of(&source));
    assert_sound_on_every_prefix(&ide, source.text());
    (source, ide)
}

#[test]
fn good_grammars() {
    insta::glob!("ok/*", |path| {
        let (source, ide) = fixture(path);
        assert_eq!(
            grammar::compile(&source, &Options::default())
                .unwrap()
                .warnings(),
            []
        );
        insta::assert_snapshot!(drawn_tree(&ide.tree(source.text()), source.text()));
    });
}

#[test]
fn grammars_with_mistakes() {
    insta::glob!("err/*", |path| {
        let (source, ide) = fixture(path);
        let compiled = grammar::compile(&source, &Options::default());
        let found = compiled
            .as_ref()
            .map_or_else(Error::diagnostics, grammar::Grammar::warnings);
        assert_eq!(
            found,
            ide.diagnostics(source.text())
                .into_iter()
                .map(|found| found.in_source(&source))
                .collect::<Vec<_>>()
        );
        insta::assert_snapshot!(
            found
                .iter()
                .map(|found| drawn(&found.clone().into()))
                .collect::<String>()
        );
    });
}
