//! `ok/` and `err/`, beside their trees and diagnostics.

use parsling::Source;
use parsling::ide::Language;
use parsling::lust::{Ide, Templates};

use crate::common::{assert_sound_on_every_prefix, drawn, drawn_tree};

fn ide() -> Ide {
    Ide::new("", [("row", ""), ("row.cell", "")])
}

#[test]
fn ok() {
    insta::glob!("ok/*.lust", |path| {
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(ide().diagnostics(&text), []);
        assert_sound_on_every_prefix(&ide(), &text);
        insta::assert_snapshot!(drawn_tree(&ide().tree(&text), &text));
    });
}

#[test]
fn err() {
    insta::glob!("err/*.lust", |path| {
        let text = std::fs::read_to_string(path).unwrap();
        assert_sound_on_every_prefix(&ide(), &text);
        let root = Source::new(path.file_name().unwrap().to_string_lossy(), text);
        insta::assert_snapshot!(drawn(
            &Templates::new()
                .root(root)
                .define("row", "")
                .compile()
                .unwrap_err()
        ));
    });
}
