//! Writing several files into one folder: all of them, or none.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::FileError;
use super::interrupts::HeldInterrupts;
use super::stand_in::{stand_in_for, temporary_beside};
use super::write::{encoded_like, fill};

/// The changes to a folder. Dropping it takes them all back, unless [`Self::keep`] was called.
/// Until then, signals wait.
pub(crate) struct Written {
    /// Each comes after its parent.
    new_folders: Vec<PathBuf>,
    /// Each file that was put in place, with the one that was there before.
    placed: Vec<(PathBuf, Option<TempPath>)>,
    _held: HeldInterrupts,
}

impl Written {
    /// Writes each text to its path within `folder`. The paths are relative, and have no `..`.
    ///
    /// So that no write escapes the folder, symbolic links within it are refused, and a file is
    /// replaced rather than overwritten, which leaves its other hard links alone. In other respects
    /// a file keeps the same properties as with [`super::replace`].
    pub fn into_folder<'a>(
        folder: &Path,
        files: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, FileError> {
        let mut written = Self {
            new_folders: Vec::new(),
            placed: Vec::new(),
            _held: HeldInterrupts::new(),
        };
        let failed = |path: &Path, error| FileError::access("write", path, &error);
        written
            .make_top(folder)
            .map_err(|error| failed(folder, error))?;
        // Every text is on the disk before the first file changes.
        let mut ready = Vec::new();
        for (path, text) in files {
            let target = folder.join(path);
            let new = written
                .make_way(folder, path)
                .and_then(|()| stage(&target, text));
            ready.extend(
                new.map_err(|error| failed(&target, error))?
                    .map(|new| (new, target)),
            );
        }
        for (new, target) in ready {
            written
                .place(new, &target)
                .map_err(|error| failed(&target, error))?;
        }
        Ok(written)
    }

    pub fn keep(mut self) {
        self.placed.clear();
        self.new_folders.clear();
    }

    /// Creates the output folder and its missing parents. The user named this path, so its links
    /// are followed.
    fn make_top(&mut self, folder: &Path) -> io::Result<()> {
        let is_missing = |path: &&Path| !path.as_os_str().is_empty() && !path.is_dir();
        let missing: Vec<_> = folder.ancestors().take_while(is_missing).collect();
        missing
            .into_iter()
            .rev()
            .filter(is_missing)
            .try_for_each(|path| self.make_folder(path))
    }

    /// Makes the folders that lie between `folder` and the file at `path`.
    fn make_way(&mut self, folder: &Path, path: &str) -> io::Result<()> {
        for (end, _) in path.match_indices('/') {
            let step = folder.join(&path[..end]);
            match existing(&step)? {
                Some(found) if found.is_dir() => {}
                Some(_) => return Err(ErrorKind::NotADirectory.into()),
                None => self.make_folder(&step)?,
            }
        }
        Ok(())
    }

    fn make_folder(&mut self, path: &Path) -> io::Result<()> {
        fs::create_dir(path)?;
        self.new_folders.push(path.to_owned());
        Ok(())
    }

    fn place(&mut self, new: TempPath, target: &Path) -> io::Result<()> {
        let mut old = None;
        if existing(target)?.is_some() {
            let aside = temporary_beside(target)?.into_temp_path();
            fs::rename(target, &aside)?;
            old = Some(aside);
        }
        self.placed.push((target.to_owned(), old));
        new.persist(target).map_err(|failed| failed.error)
    }
}

impl Drop for Written {
    fn drop(&mut self) {
        // Errors during the rollback are ignored, since the failure that caused it is the one to
        // report.
        for (target, old) in self.placed.drain(..).rev() {
            match old.map(|old| old.persist(&target)) {
                None => _ = fs::remove_file(target),
                // Under its temporary name, the old content is at least not lost.
                Some(Err(failed)) => _ = failed.path.keep(),
                Some(Ok(())) => {}
            }
        }
        for folder in self.new_folders.iter().rev() {
            _ = fs::remove_dir(folder);
        }
    }
}

/// What is at `path`, if anything. A symbolic link is refused.
fn existing(path: &Path) -> io::Result<Option<fs::Metadata>> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_symlink() => Err(io::Error::other(
            "a symbolic link could lead out of the output folder",
        )),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        found => found.map(Some),
    }
}

/// Writes `text` to a temporary file that will replace `target`. Returns `None` if `target` already
/// has this content, so that it keeps its modification time and triggers no rebuild.
fn stage(target: &Path, text: &str) -> io::Result<Option<TempPath>> {
    let Some(old) = existing(target)? else {
        let mut new = temporary_beside(target)?;
        fill(&mut new, text.as_bytes())?;
        return Ok(Some(new.into_temp_path()));
    };
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let bytes = encoded_like(target, text, None)?;
    if old.len() == bytes.len() as u64 && fs::read(target)? == bytes {
        return Ok(None);
    }
    let mut new = stand_in_for(target, &old)?;
    fill(&mut new, &bytes)?;
    Ok(Some(new.into_temp_path()))
}
