//! The JSON form of a tree, which `ast` and `grammar parse` share.

use std::io::{self, Write};

use crate::Span;
use crate::grammar::{self, NodeKind};

pub(super) struct JsonNode<'a> {
    pub rule: &'a str,
    pub span: Span,
    /// Only for a node that is no match of a rule.
    pub kind: Option<&'static str>,
    pub field: Option<&'a str>,
    pub variant: Option<&'a str>,
    /// Only for a leaf.
    pub text: Option<&'a str>,
}

impl<'a, 't: 'a> From<grammar::Node<'a, 't>> for JsonNode<'a> {
    fn from(node: grammar::Node<'a, 't>) -> Self {
        Self {
            rule: node.rule(),
            span: node.span(),
            kind: (node.kind() != NodeKind::Rule).then(|| node.kind().name()),
            field: node.label(),
            variant: node.variant(),
            text: node.is_leaf().then(|| node.text()),
        }
    }
}

/// One line, written without recursion. `nodes` come parents first, each with its depth.
/// The root also gets `file`, if there is one.
pub(super) fn write_json<'a>(
    out: &mut impl Write,
    nodes: impl Iterator<Item = (usize, JsonNode<'a>)>,
    file: Option<&str>,
) -> io::Result<()> {
    let mut open = 0;
    for (depth, node) in nodes {
        (depth..open).try_for_each(|_| out.write_all(b"]}"))?;
        out.write_all(if depth < open { b",{" } else { b"{" })?;
        write_field(out, "file", file.filter(|_| depth == 0))?;
        write_field(out, "rule", Some(node.rule))?;
        write_field(out, "kind", node.kind)?;
        write_field(out, "field", node.field)?;
        write_field(out, "variant", node.variant)?;
        write!(
            out,
            "\"start\":{},\"end\":{},",
            node.span.start, node.span.end
        )?;
        write_field(out, "text", node.text)?;
        out.write_all(b"\"children\":[")?;
        open = depth + 1;
    }
    (0..open).try_for_each(|_| out.write_all(b"]}"))?;
    writeln!(out)
}

fn write_field(out: &mut impl Write, key: &str, value: Option<&str>) -> io::Result<()> {
    let Some(value) = value else { return Ok(()) };
    write!(out, "\"{key}\":")?;
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b",")
}
