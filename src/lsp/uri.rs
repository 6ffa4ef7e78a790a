//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::project::normalized;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// None for a text that is not in a file of this machine, such as an unsaved one.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let (scheme, rest) = uri.0.split_once(':')?;
    let path = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(path)
        .decode_utf8()
        .ok()
        .filter(|path| scheme.eq_ignore_ascii_case("file") && path.len() > 1 && path.starts_with('/'))?;
    // On Windows the slash before the drive is no part of the path.
    Some(normalized(Path::new(&path[usize::from(cfg!(windows))..])))
}

pub(super) fn uri_of(path: &Path) -> Uri {
    let path = normalized(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    Uri(format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), RESERVED)))
}
