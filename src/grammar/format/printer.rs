//! The printer. As in Wadler's algorithm, a group stays on its line if it fits there, with what follows it up to the
//! next place where a line may break.
//!
//! The document is flat, and its widths are summed beforehand. So each group is decided in constant time, and deep
//! nesting needs no stack.

use super::document::{Document, Piece};
use super::style::{Breaks, Fit};

/// Groups deeper than this are indented no further, so that the output stays in proportion to the input.
const MAX_LEVEL: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Page {
    pub width: usize,
    /// The columns of one level.
    pub indent: usize,
    pub uses_tabs: bool,
    pub max_blank_lines: usize,
    /// Before a comment at the end of a line.
    pub comment_spaces: usize,
}

/// By piece, with one more entry for the end.
struct Widths {
    /// The columns up to the piece's gap, if nothing breaks.
    before: Vec<usize>,
    /// The first piece from this one on before which a line may break.
    next_possible_break: Vec<usize>,
    /// The same for a line that must break.
    next_break: Vec<usize>,
}

fn width_of(text: &str) -> usize {
    text.chars().count()
}

fn is_final_comment(pieces: &[Piece<'_>], index: usize) -> bool {
    pieces[index].is_comment && pieces.get(index + 1).is_none_or(Piece::starts_line)
}

fn flat_gap<'t>(piece: &Piece<'t>) -> &'t str {
    match piece.gap {
        gap if gap.is_kept => piece.written_gap,
        gap if gap.has_space => " ",
        _ => "",
    }
}

impl Widths {
    fn new(pieces: &[Piece<'_>]) -> Self {
        let count = pieces.len();
        let mut widths = Self {
            before: vec![0; count + 1],
            next_possible_break: vec![count; count + 1],
            next_break: vec![count; count + 1],
        };
        for (index, piece) in pieces.iter().enumerate() {
            // A comment at the end of a line never makes its code break.
            let ends_line = is_final_comment(pieces, index);
            let first_line = piece.text.lines().next().unwrap_or_default();
            widths.before[index + 1] = widths.before[index]
                + if ends_line {
                    0
                } else {
                    flat_gap(piece).len() + width_of(first_line)
                };
        }
        for (index, piece) in pieces.iter().enumerate().rev() {
            let must_break = piece.starts_line()
                || index
                    .checked_sub(1)
                    .is_some_and(|before| pieces[before].text.contains('\n'));
            let may_break =
                must_break || (piece.gap.breaks == Breaks::WithGroup && !piece.gap.is_kept);
            widths.next_break[index] = if must_break {
                index
            } else {
                widths.next_break[index + 1]
            };
            widths.next_possible_break[index] = if may_break {
                index
            } else {
                widths.next_possible_break[index + 1]
            };
        }
        widths
    }
}

pub(super) fn print(document: &Document<'_>, page: Page, line_end: &str) -> String {
    let Document { pieces, groups, .. } = document;
    let widths = Widths::new(pieces);
    let mut order: Vec<usize> = (1..groups.len()).collect();
    order.sort_by_cached_key(|&group| groups[group].first);
    let mut order = order.into_iter().peekable();
    let mut is_broken = vec![true; groups.len()];
    // By group: the level of the lines within it.
    let mut levels = vec![0; groups.len()];
    let mut out = String::new();
    let mut column = 0;
    let mut margin = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        let group = piece.gap.group as usize;
        let breaks = piece.gap.breaks == Breaks::Always
            || (piece.gap.breaks == Breaks::WithGroup && is_broken[group]);
        if !piece.gap.is_kept && !breaks && index > 0 && is_final_comment(pieces, index) {
            // A `\` that joins two lines is skipped text too.
            out += &" ".repeat(if piece.text == "\\" {
                1
            } else {
                page.comment_spaces
            });
        } else if piece.gap.is_kept || (!breaks && index > 0) {
            write(&mut out, &mut column, flat_gap(piece));
        } else if index > 0 {
            // A token may have ended the line already.
            let has_ended = out.ends_with(['\n', '\r']);
            let written_breaks = piece
                .written_gap
                .matches(line_end.chars().last().unwrap_or('\n'))
                .count();
            let blank_lines = (written_breaks + usize::from(has_ended))
                .saturating_sub(1)
                .min(page.max_blank_lines);
            out += &line_end.repeat(
                usize::from(!has_ended)
                    + if piece.keeps_blank_lines {
                        blank_lines
                    } else {
                        0
                    },
            );
            let level = piece.extra_levels
                + levels[if piece.gap.is_closing {
                    groups[group].parent as usize
                } else {
                    group
                }];
            margin = if page.uses_tabs {
                "\t".repeat(level)
            } else {
                " ".repeat(level * page.indent)
            };
            out += &margin;
            column = level * page.indent;
        }
        while let Some(id) = order.next_if(|&id| groups[id].first == index) {
            let own = groups[id];
            let end = widths.next_break[index + 1]
                .min(widths.next_possible_break[own.measured_until.max(index) + 1]);
            let width =
                (widths.before[end] - widths.before[index]).saturating_sub(flat_gap(piece).len());
            is_broken[id] =
                own.fit == Fit::Broken || (own.fit != Fit::Flat && column + width > page.width);
            levels[id] = MAX_LEVEL
                .min(levels[own.parent as usize] + usize::from(is_broken[id] && own.indents));
        }
        match realigned(piece, &margin, line_end) {
            Some(comment) => write(&mut out, &mut column, &comment),
            None => write(&mut out, &mut column, piece.text),
        }
    }
    out += document
        .kept_end
        .unwrap_or(if out.is_empty() || out.ends_with(['\n', '\r']) {
            ""
        } else {
            line_end
        });
    out
}

fn write(out: &mut String, column: &mut usize, text: &str) {
    *column = match text.rfind(['\n', '\r']) {
        Some(end) => width_of(&text[end + 1..]),
        None => *column + width_of(text),
    };
    *out += text;
}

/// A comment with a row of stars at its left moves as a whole. So do line comments that the skip rule takes as one.
fn realigned(piece: &Piece<'_>, margin: &str, line_end: &str) -> Option<String> {
    let (first, rest) = piece
        .text
        .split_once(line_end)
        .filter(|_| piece.is_comment && !piece.gap.is_kept)?;
    let opener = &first[..first.len()
        - first
            .trim_start_matches(|c: char| c.is_ascii_punctuation())
            .len()];
    let all_start_with = |mark: &str| {
        !mark.is_empty()
            && rest
                .split(line_end)
                .all(|line| line.trim_start().starts_with(mark))
    };
    let offset = match () {
        () if opener.contains('*') && all_start_with("*") => " ",
        () if all_start_with(opener) => "",
        () => return None,
    };
    let lines = rest
        .split(line_end)
        .flat_map(|line| [line_end, margin, offset, line.trim_start()]);
    Some([first].into_iter().chain(lines).collect())
}
