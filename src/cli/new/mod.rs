//! `parsling new`

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::console::{Console, Outcome, Stop};
use crate::files::{self, FileError};
use crate::grammar::{self, Language};
use crate::text::paths::normalized;
use crate::text::wording::quoted;

const GRAMMAR: &str = include_str!("template/grammar.ebnf.in");
const CONFIG: &str = include_str!("template/parsling.toml.in");

/// Each file's path and text. Cargo leaves a folder with a `Cargo.toml` out of a package, hence the extension.
const FILES: &[(&str, &str)] = &[
    ("Cargo.toml", include_str!("template/Cargo.toml.in")),
    (".gitignore", "/target\nnode_modules\n*.vsix\n"),
    ("README.md", include_str!("template/README.md.in")),
    ("{{name}}.ebnf", GRAMMAR),
    ("parsling.toml", CONFIG),
    ("build.rs", include_str!("template/build.rs.in")),
    ("src/main.rs", include_str!("template/main.rs.in")),
    ("src/lib.rs", include_str!("template/lib.rs.in")),
    ("src/eval.rs", include_str!("template/eval.rs.in")),
    ("tests/language.rs", include_str!("template/language.rs.in")),
    ("examples/hello.{{name}}", include_str!("template/hello.in")),
    (
        "editors/vscode/package.json",
        include_str!("template/package.json.in"),
    ),
    (
        "editors/vscode/extension.js",
        include_str!("template/extension.js.in"),
    ),
    (
        "editors/vscode/language-configuration.json",
        include_str!("template/language-configuration.json.in"),
    ),
];

/// Cargo or Rust has another use for these.
const TAKEN_NAMES: [&str; 11] = [
    "parsling",
    "std",
    "core",
    "alloc",
    "test",
    "proc_macro",
    "build",
    "deps",
    "examples",
    "incremental",
    "ebnf",
];

/// Write a Rust package for a small working language, to grow your own from
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling new policy
  parsling new policy --path ../parsling")]
pub(super) struct Arguments {
    /// The folder to create; its name is that of the language, of its command and of its extension
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Depend on this checkout of Parsling, and not on its release
    #[arg(long, value_name = "DIR")]
    path: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let name = language_name(&arguments.folder)?;
    let dependency = dependency(arguments.path.as_deref())?;
    let filled = |text: &str| {
        text.replace("{{name}}", &name)
            .replace("{{crate}}", &name.replace('-', "_"))
            .replace("{{parsling}}", &dependency)
    };
    let colours = Language::new(grammar::compile(GRAMMAR, &Default::default())?)
        .with_config(CONFIG)?
        .to_textmate(&name)?;
    let all = FILES
        .iter()
        .copied()
        .chain([("editors/vscode/{{name}}.tmLanguage.json", colours.as_str())]);
    let all: Vec<_> = all
        .map(|(path, text)| (arguments.folder.join(filled(path)), filled(text)))
        .collect();
    if let Some((path, _)) = all.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Stop::Usage(format!(
            "{} exists already, so nothing was written",
            quoted(&files::name_of(path))
        )));
    }
    for (path, text) in &all {
        let write = || {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            File::create_new(path)?.write_all(text.as_bytes())
        };
        write().map_err(|error| FileError::access("write", path, &error))?;
    }
    console.note(&format!(
        "created {}; in there, try `cargo run -- run examples/hello.{name}`",
        quoted(&files::name_of(&arguments.folder))
    ));
    Ok(())
}

fn language_name(folder: &Path) -> Outcome<String> {
    let name = normalized(folder)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    let in_rust = name.replace('-', "_");
    let is_plain = name.starts_with(|c: char| c.is_ascii_lowercase())
        && in_rust
            .chars()
            .all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_'));
    let cause = match is_plain {
        false => "use small letters, digits, `-` and `_`, and start with a letter",
        true if TAKEN_NAMES.contains(&&*in_rust)
            || syn::parse_str::<syn::Ident>(&in_rust).is_err() =>
        {
            "that name is taken"
        }
        true => return Ok(name),
    };
    Err(Stop::Usage(format!(
        "a language cannot be called {}: {cause}",
        quoted(&name)
    )))
}

/// Where Cargo finds this crate, as a key of its table.
fn dependency(checkout: Option<&Path>) -> Outcome<String> {
    let Some(checkout) = checkout else {
        return Ok(format!("version = \"{}\"", env!("CARGO_PKG_VERSION")));
    };
    let manifest = files::read(
        &checkout.join("Cargo.toml"),
        crate::syntax::MAX_SOURCE_BYTES,
    )?;
    if !manifest.text().contains("name = \"parsling\"") {
        return Err(Stop::Usage(format!(
            "{} is not a checkout of Parsling",
            quoted(&files::name_of(checkout))
        )));
    }
    Ok(format!(
        "path = {}",
        toml::Value::from(normalized(checkout).to_string_lossy().as_ref())
    ))
}
