//! A tree as one line of JSON, for `ast` and `grammar parse`.

use std::io::{self, Write};

use serde::Serialize;

#[derive(Serialize)]
struct Line<'a, Node> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    root: Node,
}

/// The root also gets `file`, if there is one.
pub(super) fn write_json(
    out: &mut impl Write,
    root: impl Serialize,
    file: Option<&str>,
) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Line { file, root })?;
    writeln!(out)
}
