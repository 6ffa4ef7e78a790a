//! The JSON form of a tree, which `ast` and `grammar parse` share.

use std::io::{self, Write};

use crate::Span;

/// One line, written without recursion. `nodes` come parents first, each with its depth.
/// The root also gets `file`, if there is one.
pub(super) fn write_json<'a>(
    out: &mut impl Write,
    nodes: impl Iterator<Item = (usize, &'a str, Span)>,
    file: Option<&str>,
) -> io::Result<()> {
    let mut open = 0;
    for (depth, rule, span) in nodes {
        (depth..open).try_for_each(|_| out.write_all(b"]}"))?;
        out.write_all(if depth < open { b",{" } else { b"{" })?;
        if let Some(file) = file.filter(|_| depth == 0) {
            write!(out, "\"file\":{},", serde_json::Value::from(file))?;
        }
        out.write_all(b"\"rule\":")?;
        serde_json::to_writer(&mut *out, rule)?;
        write!(out, ",\"start\":{},\"end\":{},\"children\":[", span.start, span.end)?;
        open = depth + 1;
    }
    (0..open).try_for_each(|_| out.write_all(b"]}"))?;
    writeln!(out)
}
