//! The document: the tokens and the comments of a text in one row, each with what may stand before it.
//!
//! The style knows nothing of comments. Each goes by the line breaks that it had around it.

use super::input::Input;
use super::style::{Breaks, Class, Fit, Gap, Group, Plan};
use crate::Span;
use crate::grammar::structure::{LayoutToken, TokenKind, TokenTree, allowed_rules};
use crate::text::lines::indentation_at;

const OFF: &str = "parsling: fmt off";
const ON: &str = "parsling: fmt on";

pub(super) struct Document<'t> {
    pub pieces: Vec<Piece<'t>>,
    pub groups: Vec<Group>,
    /// What follows the last piece, unless that is one line break.
    pub kept_end: Option<&'t str>,
}

pub(super) struct Piece<'t> {
    pub text: &'t str,
    pub is_comment: bool,
    pub gap: Gap,
    /// The white space that stood before it.
    pub written_gap: &'t str,
    /// The levels of indentation that it has on top of its group's, if it starts a line.
    pub extra_levels: usize,
    pub keeps_blank_lines: bool,
}

struct Builder<'a, 't> {
    tree: &'a TokenTree<'t>,
    classes: &'a [Class],
    pieces: Vec<Piece<'t>>,
    /// The end of the last piece.
    end: usize,
    is_off: bool,
    /// The width of the indentation that each open block of `@indent` had.
    blocks: Vec<usize>,
    /// The same for the blocks that have closed since the last token, innermost first.
    closed_blocks: Vec<usize>,
}

impl<'t> Document<'t> {
    pub fn new(
        input: &Input<'t>,
        classes: &[Class],
        plan: Plan,
        ends_with_line_break: bool,
    ) -> Self {
        let tree = &input.tree;
        let mut builder = Builder {
            tree,
            classes,
            pieces: Vec::with_capacity(tree.tokens.len() + tree.comments.len()),
            end: 0,
            is_off: false,
            blocks: Vec::new(),
            closed_blocks: Vec::new(),
        };
        let mut comments = &tree.comments[..];
        let mut piece_of = Vec::with_capacity(tree.tokens.len());
        let mut previous = None;
        for (token, &gap) in plan.gaps.iter().enumerate() {
            let start = tree.tokens[token].span().start;
            match tree.tokens[token].kind {
                TokenKind::Layout(LayoutToken::Indent) => {
                    builder.blocks.push(indentation_at(tree.text, start).len())
                }
                TokenKind::Layout(LayoutToken::Dedent) => {
                    builder.closed_blocks.extend(builder.blocks.pop())
                }
                TokenKind::Layout(LayoutToken::Newline) => {}
                _ => {
                    let count = comments
                        .iter()
                        .take_while(|comment| comment.start < start)
                        .count();
                    let before = comments.split_off(..count).unwrap_or_default();
                    builder.add(previous.replace(token), before, Some(token), gap);
                }
            }
            piece_of.push(builder.pieces.len().saturating_sub(1));
        }
        builder.add(
            previous,
            comments,
            None,
            Gap {
                has_space: true,
                breaks: Breaks::Always,
                ..Gap::default()
            },
        );
        let in_pieces = |group: Group| {
            let piece = |token: usize| piece_of.get(token).copied().unwrap_or_default();
            Group {
                first: piece(group.first),
                last: piece(group.last),
                measured_until: piece(group.measured_until),
                ..group
            }
        };
        let mut document = Self {
            groups: plan.groups.into_iter().map(in_pieces).collect(),
            kept_end: (builder.is_off || !ends_with_line_break).then(|| &tree.text[builder.end..]),
            pieces: builder.pieces,
        };
        document.spread_breaks();
        document
    }

    /// Breaks the groups that hold a line break and cannot stay on their line with it.
    fn spread_breaks(&mut self) {
        let mut forced = vec![0; self.pieces.len() + 1];
        for (index, piece) in self.pieces.iter().enumerate() {
            let is_broken = piece.gap.breaks == Breaks::WithGroup
                && self.groups[piece.gap.group as usize].fit == Fit::Broken;
            forced[index + 1] = forced[index]
                + usize::from(is_broken || piece.starts_line() || piece.text.contains('\n'));
        }
        for (index, piece) in self
            .pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| piece.gap.breaks == Breaks::WithGroup && !piece.gap.is_closing)
        {
            // Only the last item may have several lines.
            let group = &mut self.groups[piece.gap.group as usize];
            if group.fit == Fit::FirstLine && forced[index] > forced[group.first + 1] {
                group.fit = Fit::Broken;
            }
        }
        for group in &mut self.groups {
            let holds_break = forced.get(group.last + 1) > forced.get(group.first + 1);
            group.fit = match group.fit {
                Fit::Whole if holds_break => Fit::Broken,
                Fit::SingleLine if holds_break => Fit::Flat,
                fit => fit,
            };
        }
        for gap in self
            .pieces
            .iter_mut()
            .map(|piece| &mut piece.gap)
            .filter(|gap| gap.breaks == Breaks::WithGroup)
        {
            gap.breaks = match self.groups[gap.group as usize].fit {
                Fit::Broken => Breaks::Always,
                Fit::Flat => Breaks::Never,
                _ => Breaks::WithGroup,
            };
        }
    }
}

impl Piece<'_> {
    pub fn starts_line(&self) -> bool {
        if self.gap.is_kept {
            has_line_break(self.written_gap)
        } else {
            self.gap.breaks == Breaks::Always
        }
    }
}

fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}

/// Whether a comment next to the gap of a group has forced a line break there, so that the whole group must break.
pub(super) fn break_groups_at_comments(input: &Input<'_>, plan: &mut Plan) {
    let tree = &input.tree;
    for comment in &tree.comments {
        let token = tree
            .tokens
            .partition_point(|token| token.span().start < comment.end);
        let Some(&gap) = plan.gaps.get(token) else {
            continue;
        };
        let before = &tree.text[..comment.start];
        let after = &tree.text[comment.end..];
        let blanks = [
            &before[before.trim_end().len()..],
            &after[..after.len() - after.trim_start().len()],
        ];
        if !blanks.into_iter().any(has_line_break) {
            continue;
        }
        let group = plan.groups[gap.group as usize];
        if gap.breaks == Breaks::WithGroup || gap.is_closing {
            plan.groups[gap.group as usize].fit = Fit::Broken;
        }
        // Operators that fill a pair of brackets leave it to those to indent them.
        let outer = &mut plan.groups[group.parent as usize];
        if !group.indents && outer.first + 1 == group.first && outer.last == group.last + 1 {
            outer.fit = Fit::Broken;
            plan.gaps[token].breaks = plan.gaps[token].breaks.max(Breaks::WithGroup);
        }
    }
}

/// A comment that turns a rule off is about one line, so that line does not break.
pub(super) fn hold_allowed_lines(input: &Input<'_>, plan: &mut Plan) {
    let tree = &input.tree;
    for &comment in tree
        .comments
        .iter()
        .filter(|comment| allowed_rules(&tree.text[comment.range()]).next().is_some())
    {
        let (before, after) = tree.text.split_at(tree.subject_of_comment(comment));
        let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let end = before.len() + after.find(['\n', '\r']).unwrap_or(after.len());
        tree.tokens_in(Span::new(start, end))
            .skip(1)
            .for_each(|token| plan.gaps[token].breaks = Breaks::Never);
    }
}

impl<'t> Builder<'_, 't> {
    fn gap_until(&self, start: usize) -> &'t str {
        &self.tree.text[self.end..start]
    }

    /// Adds the comments of a gap, and the token after it. There is no token at the end of the text.
    fn add(&mut self, previous: Option<usize>, comments: &[Span], token: Option<usize>, gap: Gap) {
        let before = previous.map(|previous| self.classes[previous]);
        let after = token.map(|token| self.classes[token]);
        let next_span = token.map(|token| self.tree.tokens[token].span());
        let is_at_line_start = matches!(before, None | Some(Class::LineEnd));
        let closes = gap.is_closing || gap.ends_block;
        // A line that only a comment has broken goes on further in, unless it starts or ends a block.
        let continues = gap.breaks == Breaks::Never
            && !closes
            && before != Some(Class::Closer('{'))
            && !matches!(
                after,
                Some(Class::Opener('{') | Class::Closer(_) | Class::Comma)
            );
        let levels = self.blocks.len() + usize::from(continues && !is_at_line_start);
        let line = Gap {
            breaks: Breaks::Always,
            ..gap
        };
        let glued = |has_space| Gap {
            has_space,
            breaks: Breaks::Never,
            ..gap
        };
        let ends = comments.iter().map(|comment| comment.end);
        let next_starts = comments
            .iter()
            .skip(1)
            .map(|comment| comment.start)
            .chain(next_span.map(|span| span.start));
        // The comments from this one on share their line with the token.
        let first_inline = match ends
            .zip(next_starts)
            .enumerate()
            .filter(|&(_, (end, start))| has_line_break(&self.tree.text[end..start]))
            .last()
        {
            _ if token.is_none()
                || closes
                || matches!(
                    after,
                    Some(Class::Comma | Class::Semicolon | Class::LineEnd)
                ) =>
            {
                comments.len()
            }
            last_break => last_break.map_or(0, |(index, _)| index + 1),
        };
        let mut has_broken = false;
        let mut is_at_edge = matches!(before, Some(Class::Opener(_)));
        for (index, &comment) in comments.iter().enumerate() {
            let starts_line =
                has_line_break(self.gap_until(comment.start)) || (index == 0 && is_at_line_start);
            let own = match index == first_inline {
                _ if starts_line => line,
                true if index == 0 => Gap {
                    has_space: gap.has_space || !is_at_edge,
                    ..gap
                },
                _ if is_at_edge
                    && closes
                    && index == 0
                    && next_span.is_some_and(|next| {
                        !has_line_break(&self.tree.text[comment.end..next.start])
                    }) =>
                {
                    glued(false)
                }
                _ => glued(true),
            };
            let inner_levels = if starts_line && index < first_inline {
                usize::from(closes) + self.levels_of_closed_blocks(comment)
            } else {
                0
            };
            self.push(comment, true, own, levels + inner_levels, !is_at_edge);
            has_broken |= starts_line;
            is_at_edge &= !starts_line;
        }
        if let Some(span) = next_span {
            let own = match comments {
                // A comma that a comment has pushed onto a new line leads the next item.
                [] if before == Some(Class::Comma)
                    && !closes
                    && self.pieces.last().is_some_and(Piece::starts_line) =>
                {
                    glued(true)
                }
                [] => gap,
                _ if after == Some(Class::LineEnd) => Gap {
                    is_kept: true,
                    ..gap
                },
                _ if has_line_break(self.gap_until(span.start)) => line,
                _ if first_inline < comments.len() => glued(true),
                _ => Gap {
                    has_space: gap.has_space
                        || (has_broken && !closes)
                        || after == Some(Class::Closer('{')),
                    ..gap
                },
            };
            self.push(span, false, own, levels, !is_at_edge && !closes);
        }
        self.closed_blocks.clear();
    }

    /// How many of the blocks that have just closed a comment stands in, by its old indentation.
    fn levels_of_closed_blocks(&self, comment: Span) -> usize {
        let own = || indentation_at(self.tree.text, comment.start).len();
        self.closed_blocks
            .iter()
            .filter(|&&block| block <= own())
            .count()
    }

    fn push(
        &mut self,
        span: Span,
        is_comment: bool,
        gap: Gap,
        extra_levels: usize,
        keeps_blank_lines: bool,
    ) {
        let text = &self.tree.text[span.range()];
        self.pieces.push(Piece {
            text,
            is_comment,
            gap: Gap {
                is_kept: gap.is_kept || self.is_off,
                ..gap
            },
            written_gap: self.gap_until(span.start),
            extra_levels,
            keeps_blank_lines,
        });
        self.end = span.end;
        if is_comment {
            self.is_off = text.contains(OFF) || (self.is_off && !text.contains(ON));
        }
    }
}
