//! Moving files through the client.
//!
//! The protocol does not promise that renaming a file creates the target's folder, and Helix does
//! not create it.

use std::collections::HashSet;
use std::path::Path;

use gen_lsp_types::{CreateFile, DocumentChange, RenameFile, RenameFileOptions};

use super::view::View;
use crate::ide::Move;

impl View<'_> {
    /// The operations that carry out `moves`.
    pub fn moves(&self, moves: &[Move]) -> Vec<DocumentChange> {
        let renamed = |from: &Path, to: &Path, options| {
            RenameFile::new(
                self.editor.uri_of(from),
                self.editor.uri_of(to),
                options,
                None,
            )
            .into()
        };
        let (mut changes, mut moved_folders) = (Vec::new(), HashSet::new());
        for Move { from, to } in moves {
            let folders = from.ancestors().zip(to.ancestors()).skip(1);
            match folders
                .take_while(|(old, new)| old != new && !new.exists())
                .last()
            {
                // The target's folder is missing. Creating an empty file there does create the
                // folder, and the rename then overwrites that file. Moving the whole folder is only
                // the fallback, because Helix keeps the files that are open in it at their old
                // paths.
                Some(_) if self.editor.client.creates_files => {
                    let over_the_new_file = RenameFileOptions {
                        overwrite: Some(true),
                        ignore_if_exists: None,
                    };
                    changes.push(CreateFile::new(self.editor.uri_of(to), None, None).into());
                    changes.push(renamed(from, to, Some(over_the_new_file)));
                }
                Some((old, _)) if moved_folders.contains(old) => {}
                Some((old, new)) if self.moves_whole_folder(moves, old, new) => {
                    moved_folders.insert(old);
                    changes.push(renamed(old, new, None));
                }
                _ => changes.push(renamed(from, to, None)),
            }
        }
        changes
    }

    /// Whether renaming the folder `old` to `new` is equivalent to the `moves` out of it. Every
    /// file that shares an extension with a moved file must be moved too; other files are simply
    /// taken along.
    fn moves_whole_folder(&self, moves: &[Move], old: &Path, new: &Path) -> bool {
        let inner: Vec<_> = moves
            .iter()
            .filter(|one| one.from.starts_with(old))
            .collect();
        let keeps_its_place = |one: &&Move| one.from.strip_prefix(old) == one.to.strip_prefix(new);
        let stays_behind = |path: &Path| {
            inner
                .iter()
                .any(|one| one.from.extension() == path.extension())
                && inner.iter().all(|one| one.from != path)
        };
        inner.iter().all(keeps_its_place)
            && !new.starts_with(old)
            && !self
                .document
                .files()
                .within(old)
                .iter()
                .any(|path| stays_behind(path))
    }
}
