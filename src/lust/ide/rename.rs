//! What renaming a template does to its folder.

use std::path::{Path, PathBuf};

use super::folder::{Folder, is_under};
use super::place::Place;
use super::tree;
use crate::ide::{Change, Refusal};
use crate::text::wording::quoted;

/// Adds the moves of files to `change`, which writes `part` for the last part of the name `old`.
pub(super) fn with_moves(
    change: Change,
    folder: &Folder<'_>,
    old: &str,
    part: &str,
) -> Result<Change, Refusal> {
    let new = renamed(old, old, part);
    // Windows and macOS take names that differ only in letter case for one file.
    let folded = new.to_lowercase();
    let is_rival = |name: &str| is_under(&name.to_lowercase(), &folded) && !is_under(name, old);
    if folded == "main" || new == old || folder.names().any(is_rival) {
        return Err(Refusal::new(format!("the name {} is taken", quoted(&new))));
    }
    if !keeps_its_meaning(folder, &change, old, part) {
        return Err(Refusal::new(format!(
            "{} would hide another template or a function, or be hidden by one",
            quoted(part)
        )));
    }
    let files = folder.files_under(old).into_iter();
    Ok(files.fold(change, |change, (path, _)| {
        change.with_move(path, moved(&folder.top, path, old, part))
    }))
}

fn start_of_last_part(name: &str) -> usize {
    name.rfind('.').map_or(0, |dot| dot + 1)
}

/// What `name` becomes when the last part of `old` becomes `part`.
fn renamed(name: &str, old: &str, part: &str) -> String {
    let mut renamed = name.to_owned();
    if is_under(name, old) {
        renamed.replace_range(start_of_last_part(old)..old.len(), part);
    }
    renamed
}

/// Where the file at `path`, which lies under `old`, goes.
fn moved(top: &Path, path: &Path, old: &str, part: &str) -> PathBuf {
    // A name has a dot for each separator of its path, so the two have the same offsets.
    let within = path.strip_prefix(top).unwrap_or(path);
    let mut within = within.to_string_lossy().into_owned();
    within.replace_range(start_of_last_part(old)..old.len(), part);
    top.join(within)
}

/// Whether every name in the folder would still mean the same template or function.
fn keeps_its_meaning(folder: &Folder<'_>, change: &Change, old: &str, part: &str) -> bool {
    let new_names: Vec<_> = folder
        .names()
        .map(|name| renamed(name, old, part))
        .collect();
    let mut before = folder.own_place();
    let mut after = Place::new(
        &renamed(folder.own_name(), old, part),
        new_names.iter().map(String::as_str),
    );
    let meanings = |place: &Place, text: &str| {
        let found = place.occurrences(&tree::of(text), text);
        found.into_iter().map(|found| found.name)
    };
    folder.templates().all(|(path, name, source)| {
        before.move_to(name);
        after.move_to(&renamed(name, old, part));
        let meant = meanings(&before, source.text()).map(|name| renamed(&name, old, part));
        let edited = change.applied(source.text(), |own| own == Some(path));
        edited.is_some_and(|edited| meant.eq(meanings(&after, &edited)))
    })
}
