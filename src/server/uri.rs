//! What a URI tells about a text, and the URI of a file.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use url::Url;

use crate::text::paths::normalized;

/// Where a text of the editor comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// A file, whose project and neighbours can be read.
    File(PathBuf),
    /// A file that only the editor can reach, such as an old revision under `git:`. What its
    /// project declares there, and which files lie beside it, is not known. The path is only a name.
    OutOfReach(PathBuf),
    /// A text that was never saved, and so stands alone. The path is only a name.
    Unsaved(PathBuf),
}

impl Origin {
    pub fn of(uri: &Uri) -> Self {
        let Ok(url) = Url::parse(&uri.0) else {
            return Self::Unsaved(PathBuf::from(&uri.0));
        };
        let name = PathBuf::from(url.path());
        match file_path(&url) {
            Some(path) => Self::File(normalized(&path)),
            None if url.scheme() != "untitled" && name.extension().is_some() => {
                Self::OutOfReach(name)
            }
            None => Self::Unsaved(name),
        }
    }

    /// A path whose extension may tell the language.
    pub fn name(&self) -> &Path {
        let (Self::File(name) | Self::OutOfReach(name) | Self::Unsaved(name)) = self;
        name
    }

    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::OutOfReach(_) | Self::Unsaved(_) => None,
        }
    }
}

fn file_path(url: &Url) -> Option<PathBuf> {
    if url.scheme() != "file" || url.path() == "/" {
        return None;
    }
    // `url` makes a path of `file://server/share` only on Windows. Elsewhere, editors write that
    // URI for the path `//server/share`.
    url.to_file_path().ok().or_else(|| {
        let local = Url::parse(&format!("file:///{}{}", url.host_str()?, url.path()));
        local.ok()?.to_file_path().ok()
    })
}

/// The URI of a file. If the file is on a network host that one of the `known` URIs names, the
/// result is spelt `file://host/…` too, since the editor would treat another spelling as another
/// file.
pub(super) fn uri_of<'a>(path: &Path, known: impl Iterator<Item = &'a String>) -> Uri {
    let Ok(url) = Url::from_file_path(normalized(path)) else {
        return Uri(path.display().to_string());
    };
    let on_server = known
        .filter_map(|uri| Url::parse(uri).ok())
        .find_map(|other| {
            let server = other.host_str().filter(|_| other.scheme() == "file")?;
            let within = url.path().strip_prefix(&format!("/{server}/"))?;
            Some(format!("file://{server}/{within}"))
        });
    Uri(on_server.unwrap_or_else(|| url.into()))
}
