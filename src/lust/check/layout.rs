//! Line layout: the indentation of each insertion, the blanks that are removed with a comment, and
//! the lines that `tidy` may drop.

use std::mem::take;

use super::Checker;
use crate::Span;
use crate::lust::ast::{Piece, Template};
use crate::lust::lint;
use crate::lust::model::{Block, Insertion, Step, Text};

const BLANKS: [char; 2] = [' ', '\t'];
const BREAKS: [char; 2] = ['\n', '\r'];

/// The steps so far, and those of the line that is being read.
#[derive(Default)]
struct Lines {
    done: Vec<Step>,
    /// Blanks and insertions since the start of the line.
    line: Vec<Step>,
    /// Whether the line holds only blanks and insertions so far.
    is_bare: bool,
    has_insertion: bool,
}

impl Checker<'_> {
    /// Compiles the pieces of a template. `is_named` is false for an inline template, whose first
    /// and last lines are only parts of a line.
    pub(super) fn block(&mut self, template: &Template, is_named: bool) -> Block {
        let mut lines = Lines {
            is_bare: is_named,
            ..Lines::default()
        };
        let (mut indent, mut open_braces) = (is_named.then_some(""), 0);
        for (at, piece) in template.pieces.iter().enumerate() {
            let next = template.pieces.get(at + 1).map(|next| &next.node);
            if let Piece::Text(text) = &piece.node {
                let kept = text.trim_end_matches(BLANKS);
                let starts_line = kept.ends_with(BREAKS) || (kept.is_empty() && indent.is_some());
                indent = starts_line.then(|| &text[kept.len()..]);
                lines.text(
                    if starts_line && next == Some(&Piece::Comment) {
                        kept
                    } else {
                        text
                    },
                    piece.span.start,
                );
                open_braces = lint::open_braces(open_braces, text);
                continue;
            }
            if let Some(action) = self.action(piece) {
                lines.insertion(Insertion {
                    action,
                    indent: indent.unwrap_or_default().into(),
                    span: piece.span,
                });
            }
            if matches!(next, Some(Piece::Text(text)) if text.starts_with('}')) {
                self.linter().check_third_brace(piece, open_braces > 0);
            }
            self.linter().check_sequel(piece);
            indent = (piece.node == Piece::Comment).then_some("");
        }
        if !(is_named && lines.is_bare && lines.has_insertion) {
            lines.keep_line();
        }
        Block {
            steps: lines.done,
            last_line: lines.line,
        }
    }
}

impl Lines {
    fn insertion(&mut self, insertion: Insertion) {
        self.has_insertion = true;
        self.line.push(Step::Insert(insertion));
    }

    fn text(&mut self, mut text: &str, mut start: usize) {
        let mut cut = |text: &mut &str, length: usize| {
            let (head, tail) = text.split_at(length);
            (*text, start) = (tail, start + length);
            Text {
                text: head.to_owned(),
                has_line_feed: head.contains('\n'),
                span: Span::new(start - length, start),
            }
        };
        let after_blanks = text.trim_start_matches(BLANKS);
        if self.is_bare && self.has_insertion && after_blanks.starts_with(BREAKS) {
            let length = text.len() - after_blanks.len()
                + if after_blanks.starts_with("\r\n") {
                    2
                } else {
                    1
                };
            self.done
                .push(Step::Line(take(&mut self.line), cut(&mut text, length)));
            self.has_insertion = false;
        }
        let kept = text.trim_end_matches(BLANKS);
        if !kept.is_empty() {
            self.is_bare = kept.ends_with(BREAKS);
            let length = if self.is_bare { kept.len() } else { text.len() };
            self.line.push(Step::Text(cut(&mut text, length)));
            self.keep_line();
        }
        if !text.is_empty() {
            let length = text.len();
            self.line.push(Step::Text(cut(&mut text, length)));
        }
    }

    fn keep_line(&mut self) {
        self.done.append(&mut self.line);
        self.has_insertion = false;
    }
}
