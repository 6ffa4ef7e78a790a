//! Where a command's one result goes: to the file that `-o` names, or to standard output.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console::{Outcome, Stop};
use crate::files::{self, Written};
use crate::lust::Rendering;

/// Whether the result would take the place of `input`.
fn would_replace(output: Option<&Path>, input: &Path) -> bool {
    file_of(output).is_some_and(|output| files::is_same_file(input, output))
}

/// Refuses an `input` that the result would take the place of.
pub(super) fn protect(output: Option<&Path>, input: &Path) -> Outcome {
    if would_replace(output, input) {
        return Err(Stop::Usage(
            "`-o` names an input, which would be lost".to_owned(),
        ));
    }
    Ok(())
}

pub(super) fn write(output: Option<&Path>, text: &str) -> Outcome {
    if let Some(path) = file_of(output) {
        return Ok(files::replace(path, text)?);
    }
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

/// Writes the files of a rendering into `folder`, and its text as [`write`] does. A failure of either
/// leaves the folder as it was.
pub(super) fn write_with_files(
    output: Option<&Path>,
    folder: &Path,
    rendering: &Rendering,
    inputs: &[PathBuf],
) -> Outcome {
    let targets = || rendering.files.iter().map(|file| folder.join(&file.path));
    let refusal = |target: PathBuf, cause| {
        Err(Stop::Usage(format!(
            "cannot write `{}`: {cause}",
            target.display()
        )))
    };
    // A file in the folder is replaced, not overwritten, so its other hard links are safe.
    let real_inputs: HashSet<_> = inputs.iter().flat_map(|path| path.canonicalize()).collect();
    let stdin = inputs.iter().find(|path| files::is_stdin(path));
    let is_input = |target: &PathBuf| {
        target
            .canonicalize()
            .is_ok_and(|real| real_inputs.contains(&real))
            || stdin.is_some_and(|stdin| files::is_same_file(stdin, target))
    };
    if let Some(target) = targets().find(is_input) {
        return refusal(target, "it is an input, which would be lost");
    }
    let files = rendering
        .files
        .iter()
        .map(|file| (&*file.path, &*file.text));
    let written = Written::into_folder(folder, files)?;
    if let Some(target) = targets().find(|target| would_replace(output, target)) {
        return refusal(target, "`-o` names it too");
    }
    // Ctrl-C has to wait until the files are kept or taken back, but must not wait for a slow reader.
    if files::may_block(file_of(output)) {
        written.keep();
        return write(output, &rendering.text);
    }
    let outcome = write(output, &rendering.text);
    if matches!(outcome, Ok(()) | Err(Stop::ClosedPipe)) {
        written.keep();
    }
    outcome
}

fn file_of(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| !files::is_stdout(path))
}
