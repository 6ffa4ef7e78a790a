//! Whether two names or streams are one regular file, whatever links lead to it.

use std::path::Path;

use same_file::Handle;

use super::is_stdin;

/// Whether writing to `output` would change `input`, which may be `-`.
pub(crate) fn is_same_file(input: &Path, output: &Path) -> bool {
    regular_file(output).is_some_and(|output| regular_file(input) == Some(output))
}

/// The size of `input`, which may be `-`, if it is a regular file.
pub(crate) fn regular_size(input: &Path) -> Option<u64> {
    Some(regular_file(input)?.as_file().metadata().ok()?.len())
}

pub(crate) fn receives_stdout(input: &Path) -> bool {
    let stdout = Handle::stdout().ok().filter(is_regular);
    stdout.is_some_and(|stdout| regular_file(input) == Some(stdout))
}

fn regular_file(path: &Path) -> Option<Handle> {
    if is_stdin(path) {
        return Handle::stdin().ok().filter(is_regular);
    }
    // A handle opens the file, and opening a named pipe would wait for its other end.
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn is_regular(handle: &Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|file| file.is_file())
}
