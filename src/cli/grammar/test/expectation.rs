//! What a test pins of an input: its errors, and its tree.
//!
//! The form has no byte offsets, so an edit of the input changes only the lines that it concerns, and a
//! checkout with CRLF changes nothing.

use std::fmt::{self, Write};

use crate::grammar::{Grammar, Node, Nodes, Recovery, Subject, Tree};
use crate::text::wording::visible;
use crate::{Diagnostic, Position, Source, Span};

/// Past this many levels the indentation stops growing, and the depth is written as a number.
const DEEPEST: usize = 100;

pub(super) struct Expectation {
    pub text: String,
    pub has_errors: bool,
}

impl Expectation {
    /// Fails if a limit is exceeded, since that says nothing about the input.
    pub fn of(
        grammar: &Grammar,
        source: &Source,
        subject: Subject<'_>,
    ) -> Result<Self, Diagnostic> {
        let report = grammar.report(subject, Nodes::Usual, Recovery::AllMistakes);
        if let Some(limit) = report
            .errors
            .iter()
            .find(|error| error.code() == "grammar::limit")
        {
            return Err(limit.clone());
        }
        let mut text = String::new();
        for error in &report.errors {
            let Position { line, column, .. } = source.position(error.span().start);
            _ = writeln!(text, "{line}:{column}: error: {}", visible(error.message()));
        }
        if let Some(tree) = &report.tree {
            _ = write_tree(&mut text, tree, source.text());
        }
        Ok(Self {
            text,
            has_errors: !report.errors.is_empty(),
        })
    }
}

/// A line for each node, and one for the text between nodes, such as an operator.
fn write_tree(out: &mut String, tree: &Tree<'_>, input: &str) -> fmt::Result {
    let mut open: Vec<Node<'_, '_>> = Vec::new();
    let mut written = tree.root().span().start;
    for (depth, node) in tree.walk() {
        close(out, &mut open, depth, input, &mut written)?;
        write_between(out, depth, input, &mut written, node.span().start)?;
        write!(out, "{}{}", margin(depth), node.heading())?;
        if node.is_leaf() {
            write!(out, " {:?}", with_plain_line_ends(input, node.span()))?;
            written = written.max(node.span().end);
        }
        writeln!(out)?;
        open.push(node);
    }
    close(out, &mut open, 0, input, &mut written)
}

/// Writes the rest of each open node that lies at `depth` or deeper.
fn close(
    out: &mut String,
    open: &mut Vec<Node<'_, '_>>,
    depth: usize,
    input: &str,
    written: &mut usize,
) -> fmt::Result {
    for (own_depth, node) in (depth..open.len()).zip(open.drain(depth..)).rev() {
        write_between(out, own_depth + 1, input, written, node.span().end)?;
    }
    Ok(())
}

fn write_between(
    out: &mut String,
    depth: usize,
    input: &str,
    written: &mut usize,
    end: usize,
) -> fmt::Result {
    let end = end.max(*written);
    let between = input[std::mem::replace(written, end)..end].trim();
    if between.is_empty() {
        return Ok(());
    }
    writeln!(out, "{}{:?}", margin(depth), between.replace("\r\n", "\n"))
}

fn margin(depth: usize) -> String {
    let spaces = "  ".repeat(depth.min(DEEPEST));
    if depth > DEEPEST {
        format!("{spaces}({depth}) ")
    } else {
        spaces
    }
}

/// The text of a leaf as it would be if the input had LF. A comment that runs up to the LF holds the CR.
fn with_plain_line_ends(input: &str, span: Span) -> String {
    let text = &input[span.range()];
    let splits_line_end = |rest: &&str| !rest.is_empty() && input[span.end..].starts_with('\n');
    let text = text
        .strip_suffix('\r')
        .filter(splits_line_end)
        .unwrap_or(text);
    text.replace("\r\n", "\n")
}
