//! A source that is given on the command line, or with `-f`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::console::{Outcome, Stop};
use crate::Source;
use crate::files::{self, FileError};
use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::lines::without_final_break;

/// The source and the inputs. With `-f`, the first plain argument is an input too.
pub(super) fn source_and_inputs(
    what: &str,
    file: Option<&Path>,
    first: Option<OsString>,
    mut inputs: Vec<PathBuf>,
) -> Outcome<(Source, Vec<PathBuf>)> {
    let Some(file) = file else {
        let text = first
            .unwrap_or_default()
            .into_string()
            .map_err(|_| Stop::Usage(format!("the {what} is not UTF-8")))?;
        return Ok((Source::new(format!("<{what}>"), text), inputs));
    };
    let source = files::read(file, 2 * MAX_SOURCE_BYTES).map_err(|error| match error {
        FileError::Access(message) if is_glued_to_flag(file) => {
            Stop::Usage(format!("{message}\n\n  tip: {}", dash_tip(what)))
        }
        other => other.into(),
    })?;
    inputs.splice(..0, first.map(PathBuf::from));
    Ok((
        Source::new(source.name(), without_final_break(source.text())),
        inputs,
    ))
}

/// Whether the path came as `-fPATH`, which a formula such as `-flag ? …` looks like.
fn is_glued_to_flag(file: &Path) -> bool {
    std::env::args_os().any(|argument| {
        argument
            .to_str()
            .and_then(|argument| argument.strip_prefix("-f"))
            == file.to_str()
    })
}

pub(super) fn dash_tip(what: &str) -> String {
    format!("if the {what} starts with `-`, put `--` before it")
}

/// `NAME=VALUE`
pub(super) fn assignment(text: &str) -> Result<(String, String), String> {
    let (name, value) = text
        .split_once('=')
        .filter(|(name, _)| !name.is_empty())
        .ok_or("expected NAME=VALUE")?;
    Ok((name.to_owned(), value.to_owned()))
}
