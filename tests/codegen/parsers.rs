//! The checked-in parsers, with their grammars and options.

use std::path::Path;

use parsling::grammar::{self, Grammar};
use parsling::{Diagnostic, Error, Source, Span, codegen};
use pretty_assertions::assert_eq;

/// What a typed tree holds, in a form that is the same for every grammar.
#[derive(Debug, Default, PartialEq)]
pub struct Outline {
    /// The nodes of rules, parents first, and each piece of text without a name.
    pub nodes: Vec<(Option<&'static str>, Span)>,
    pub json: serde_json::Value,
}

pub struct Parser {
    pub name: &'static str,
    pub path: &'static str,
    pub entries: &'static [&'static str],
    pub parse: fn(&str) -> Result<Outline, Error>,
    pub parse_recovering: fn(&str) -> (Option<Outline>, Vec<Diagnostic>),
}

macro_rules! parsers {
    ($($name:ident $path:literal $visit:ident $entries:expr),*) => {
        $(pub mod $name { include!(concat!("generated/", stringify!($name), ".rs")); })*

        $(impl<'a> $name::visit::Visit<'a> for Outline {
            fn enter(&mut self, rule: &'static str, span: Span) {
                self.nodes.push((Some(rule), span));
            }

            fn text(&mut self, text: &'a parsling::runtime::Text<'a>) {
                self.nodes.push((None, text.span));
            }
        })*

        pub const PARSERS: &[Parser] = &[$(Parser {
            name: stringify!($name),
            path: $path,
            entries: &$entries,
            parse: |text| $name::parse(text).map(outline!($name $visit)),
            parse_recovering: |text| {
                let read = $name::parse_recovering(text);
                (read.ast.map(outline!($name $visit)), read.diagnostics)
            },
        }),*];
    };
}

macro_rules! outline {
    ($name:ident $visit:ident) => {
        |tree| {
            let json = serde_json::to_value(&tree).unwrap();
            let mut outline = Outline {
                nodes: Vec::new(),
                json,
            };
            $name::visit::Visit::$visit(&mut outline, &tree);
            outline
        }
    };
}

parsers!(
    json "examples/grammars/json.abnf" visit_json [],
    settings "examples/grammars/settings.ebnf" visit_file [],
    address "tests/codegen/grammars/address.abnf" visit_address [],
    tricky "tests/codegen/grammars/tricky.ebnf" visit_self_node [],
    words "tests/codegen/grammars/words.ebnf" visit_script [],
    levels "tests/codegen/grammars/levels.ebnf" visit_expr ["Path", "NUM"],
    letters "tests/codegen/grammars/letters.ebnf" visit_line ["Sum"],
    blocks "tests/codegen/grammars/blocks.ebnf" visit_file [],
    context "tests/codegen/grammars/context.ebnf" visit_decl [],
        raw "tests/codegen/grammars/raw.ebnf" visit_calls [],
    page "tests/codegen/grammars/Page.g4" visit_page []
);

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn load(path: &str) -> Grammar {
    let read = |path: &Path| {
        let text = std::fs::read_to_string(root().join(path))?;
        Ok(Source::new(path.to_string_lossy(), text))
    };
    grammar::compile_with(read(path.as_ref()).unwrap(), &Default::default(), read).unwrap()
}

fn assert_is_checked_in(code: &str, path: &str) {
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(root().join(path), code).unwrap();
    }
    assert_eq!(std::fs::read_to_string(root().join(path)).unwrap(), code);
}

#[test]
fn the_checked_in_code_is_what_the_generator_writes() {
    for parser in PARSERS {
        let usual = codegen::Options::default()
            .with_visitor(true)
            .with_derive("serde::Serialize");
        let options =
            (parser.entries.iter()).fold(usual, |options, &rule| options.with_entry(rule));
        let code = load(parser.path).to_rust_with(&options).unwrap();
        assert_is_checked_in(
            &code,
            &format!("tests/codegen/generated/{}.rs", parser.name),
        );
    }
    let options = codegen::Options::default()
        .with_owned(true)
        .with_mutable_visitor(true)
        .with_value("NUMBER: u8 = str::parse")
        .with_entry("NUMBER");
    let options = ["Hash", "Ord", "Serialize", "Deserialize"]
        .into_iter()
        .fold(options, codegen::Options::with_derive);
    let code = load("tests/codegen/grammars/owned.ebnf")
        .to_rust_with(&options)
        .unwrap();
    assert_is_checked_in(&code, "tests/codegen/generated/owned.rs");
}
