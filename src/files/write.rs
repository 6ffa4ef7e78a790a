//! Writing a result to a file, so that only the file's content changes.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::encoding::encode_like;
use super::interrupts::HeldInterrupts;
use super::stand_in::{folder_of, is_full_substitute, stand_in_for, temporary_beside};
use super::{FileError, is_stdin};
use crate::text::encoding::Encoding;

/// Systems give up on a chain of links at about this length.
const MAX_LINKS: usize = 40;
/// How much of the old file is read to learn its encoding and line ends.
const SAMPLED_BYTES: u64 = 64 << 10;

/// What a path leads to, once its symbolic links are followed.
enum Destination {
    /// A file that this process was started with, as `/dev/stdout` and `/dev/fd/3` are.
    Descriptor(u32),
    /// A path that is not a link. Nothing need be there yet.
    Path(PathBuf),
}

impl Destination {
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            if let Some(number) = descriptor_number(&path) {
                return Ok(Self::Descriptor(number));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder_of(&path).join(target),
                Err(_) => return Ok(Self::Path(path)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

fn descriptor_number(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = folder_of(path).canonicalize().ok()?;
    ["/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder))
        .then_some(number)
}

/// Whether `path` is a name for standard output, such as `-` or `/dev/stdout`.
pub(crate) fn is_stdout(path: &Path) -> bool {
    is_stdin(path) || matches!(Destination::of(path), Ok(Destination::Descriptor(1)))
}

/// Whether writing to `path`, or else to standard output, may have to wait for a reader.
pub(crate) fn may_block(path: Option<&Path>) -> bool {
    #[cfg(unix)]
    if let Ok(file) = fs::metadata(path.unwrap_or(Path::new("/dev/stdout"))) {
        use std::os::unix::fs::FileTypeExt;
        if file.file_type().is_fifo() || file.file_type().is_socket() {
            return true;
        }
    }
    path.is_none() && io::stdout().is_terminal()
}

/// Makes `text` the content of a file. The file keeps its owner, its permissions, its extended
/// attributes, every link to it, its encoding and, if `text` has only LF, its CRLF. A device or a
/// pipe is written to as it is.
pub(crate) fn replace(path: &Path, text: &str) -> Result<(), FileError> {
    replace_as(path, text, None)
}

/// Like [`replace`], for a file that was read in a `named` encoding.
pub(crate) fn replace_as(
    path: &Path,
    text: &str,
    named: Option<Encoding>,
) -> Result<(), FileError> {
    let write = || match Destination::of(path)? {
        Destination::Descriptor(2) => io::stderr().write_all(text.as_bytes()),
        // Append, because whoever opened the descriptor has either truncated the file already or
        // wants its content kept.
        Destination::Descriptor(_) => {
            let mut file = File::options().append(true).open(path)?;
            file.write_all(text.as_bytes())
        }
        Destination::Path(target) => match fs::metadata(path) {
            Ok(old) if old.is_file() => {
                rewrite(&target, &old, &encoded_like(&target, text, named)?)
            }
            Ok(_) => fs::write(path, text),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let _held = HeldInterrupts::new();
                let mut new = temporary_beside(&target)?;
                fill(&mut new, text.as_bytes())?;
                new.persist(&target)
                    .map(drop)
                    .map_err(|failed| failed.error)
            }
            Err(error) => Err(error),
        },
    };
    write().map_err(|error| FileError::access("write", path, &error))
}

/// Replaces a file in one step, so that a failure leaves the old one whole. Where a new file cannot
/// take the old one's place in every respect, the old one is overwritten.
fn rewrite(target: &Path, old: &Metadata, bytes: &[u8]) -> io::Result<()> {
    let _held = HeldInterrupts::new();
    if let Ok(mut new) = stand_in_for(target, old)
        && is_full_substitute(&new, old)
    {
        fill(&mut new, bytes)?;
        // A file that is mounted on its own, as in a container, cannot be renamed over.
        if new.persist(target).is_ok() {
            return Ok(());
        }
    }
    overwrite(target, old.len(), bytes)
}

/// `text` in the encoding of the file at `target`, and with its line ends.
pub(super) fn encoded_like(
    target: &Path,
    text: &str,
    named: Option<Encoding>,
) -> io::Result<Vec<u8>> {
    // Opening for writing refuses a read-only file, which a rename would not.
    let file = File::options().read(true).write(true).open(target)?;
    let mut start = Vec::new();
    file.take(SAMPLED_BYTES).read_to_end(&mut start)?;
    let converted =
        (has_only_crlf(&start) && !text.contains('\r')).then(|| text.replace('\n', "\r\n"));
    encode_like(&start, converted.as_deref().unwrap_or(text), named)
}

pub(super) fn fill(new: &mut NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()
}

/// Overwrites the file in place. The part beyond the old end is written first, so that a full disk
/// is noticed while the old content is still intact.
fn overwrite(target: &Path, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let (within, beyond) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = file.write_all(beyond) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(within)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

fn has_only_crlf(start: &[u8]) -> bool {
    let (text, ..) = encoding_rs::UTF_8.decode(start);
    text.contains("\r\n") && text.matches("\r\n").count() == text.matches('\n').count()
}
