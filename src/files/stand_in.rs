//! The temporary file that takes the place of another.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

const PREFIX: &str = ".parsling";

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// An empty temporary file, with the rights that any new file gets.
pub(super) fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(PREFIX)
        .make_in(folder_of(target), |path| File::create_new(path))
}

/// An empty temporary file with the group, the permissions and the extended attributes of `target`,
/// which include its access list. It has its owner too, if we may give files away.
pub(super) fn stand_in_for(target: &Path, old: &Metadata) -> io::Result<NamedTempFile> {
    // This one is private until it has the rights of the old file.
    let new = NamedTempFile::with_prefix_in(PREFIX, folder_of(target))?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        fchown(new.as_file(), Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new.as_file(), None, Some(old.gid())))?;
        copy_attributes(target, new.path())?;
    }
    new.as_file().set_permissions(old.permissions())?;
    Ok(new)
}

/// Whether `new` has the owner of the old file, and that has no other hard link, which would keep
/// the old content.
pub(super) fn is_full_substitute(new: &NamedTempFile, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        old.nlink() == 1 && (new.as_file().metadata()).is_ok_and(|new| new.uid() == old.uid())
    }
    #[cfg(not(unix))]
    {
        _ = (new, old);
        true
    }
}

#[cfg(unix)]
fn copy_attributes(old: &Path, new: &Path) -> io::Result<()> {
    let names = |path| match xattr::list(path) {
        Ok(names) => Ok(names.collect()),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        Err(error) => Err(error),
    };
    // A new file inherits the default access list of its folder, which the old one may not have.
    for name in [names(new)?, names(old)?].concat() {
        match xattr::get(old, &name)? {
            wanted if wanted == xattr::get(new, &name)? => {}
            Some(value) => xattr::set(new, &name, &value)?,
            None => xattr::remove(new, &name)?,
        }
    }
    Ok(())
}
