//! Writes a text with its matches replaced, and notes where each replacement and each hole has landed.

use super::matches::{Match, Values};
use super::template::{Piece, Template};
use crate::eval::with_stack;
use crate::grammar::structure::TokenTree;
use crate::text::lines::{LineIndex, indentation_at, line_end_of};
use crate::text::words::is_word_part;
use crate::{Diagnostic, Error, Span};

/// A result may be this much longer than four times its text. A hole that stands twice in a template doubles
/// the text with each level of nested matches.
const MAX_GROWTH: usize = 64 << 20;

/// The same for the number of replacements, each of which takes far more memory than its text.
const MAX_COPIES: usize = 1_000_000;

/// How one match is to be written.
#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// Why it is left as it is.
    pub refusal: Option<String>,
    /// Whether an empty `$$$` takes a comma next to it out of the template.
    pub drops_commas: bool,
    pub brackets_whole: bool,
    /// The indices of the template's pieces that get brackets.
    pub bracketed_pieces: Vec<usize>,
    /// The syntax error that it caused without brackets.
    pub first_error: Option<String>,
    /// Whether it has parsed, but into other nodes than it should.
    pub has_regrouped: bool,
    /// Whether it was blamed for an error after the first of a text, which may only have followed from that one.
    pub may_be_innocent: bool,
}

impl Plan {
    /// Once the first errors are mended, a match after them may need no brackets. Returns whether this is one.
    pub fn forget_doubtful_blame(&mut self) -> bool {
        self.may_be_innocent && std::mem::take(self).may_be_innocent
    }

    /// Once its holes have brackets, a replacement may need none itself. Returns whether it had both.
    pub fn drop_outer_brackets(&mut self) -> bool {
        !self.bracketed_pieces.is_empty() && std::mem::take(&mut self.brackets_whole)
    }
}

/// A replacement in the new text. The spans include any brackets.
pub(super) struct Placed {
    pub index: usize,
    pub span: Span,
    /// With a space at either end, if it would have touched a word there.
    pub padded: Span,
    pub is_outermost: bool,
    /// Each piece that must be one node, by its index in the template.
    pub nodes: Vec<(usize, Span)>,
}

/// The indentation that the lines of a hole had, and that which they get.
#[derive(Clone)]
struct Shift<'t> {
    from: &'t str,
    to: String,
}

pub(super) struct Writer<'a, 't> {
    tree: &'a TokenTree<'t>,
    matches: &'a [Match<'a, 't>],
    plans: &'a [Plan],
    template: &'a Template,
    lines: LineIndex,
    depth: usize,
    pub text: String,
    /// Inner replacements come before the one that holds them.
    pub placed: Vec<Placed>,
}

/// The span of a hole with the comments that go along with it: those between it and the tokens of the match around it.
fn with_comments(found: &Match<'_, '_>, name: usize) -> Span {
    let tree = found.tree;
    let tokens = tree.trimmed(found.holes[name].clone());
    let own = found.span_of_hole(name);
    if tokens.is_empty() {
        return own;
    }
    let before = tree
        .span(tree.trimmed(found.tokens.start..tokens.start))
        .end
        .max(found.span().start);
    let rest = tree.trimmed(tokens.end..found.tokens.end);
    let precedes_hole = found
        .holes
        .iter()
        .any(|hole| !hole.is_empty() && tree.trimmed(hole.clone()).start == rest.start);
    let after = if rest.is_empty() || precedes_hole {
        own.end
    } else {
        tree.span(rest).start
    };
    let comments = tree.comments_in(Span::new(before, after));
    [comments.first(), comments.last()]
        .into_iter()
        .flatten()
        .fold(own, |span, &comment| span.to(comment))
}

/// Whether the match has a comment that no hole of the template takes along.
pub(super) fn loses_comment(found: &Match<'_, '_>, template: &Template) -> bool {
    let is_used = |&name: &usize| {
        template
            .pieces
            .iter()
            .any(|piece| matches!(*piece, Piece::Hole { name: own, .. } if own == name))
    };
    let count = |span: Span| found.tree.comments_in(span).len();
    let kept = || {
        (0..found.holes.len())
            .filter(is_used)
            .map(|name| count(with_comments(found, name)))
            .sum::<usize>()
    };
    count(found.span()) > 0 && count(found.span()) > kept()
}

impl<'a, 't> Writer<'a, 't> {
    pub fn write(
        tree: &'a TokenTree<'t>,
        matches: &'a [Match<'a, 't>],
        plans: &'a [Plan],
        template: &'a Template,
    ) -> Result<Self, Error> {
        let mut writer = Self {
            tree,
            matches,
            plans,
            template,
            lines: LineIndex::new(tree.text),
            depth: 0,
            text: String::with_capacity(tree.text.len()),
            placed: Vec::new(),
        };
        writer.source(Span::new(0, tree.text.len()), 0, None)?;
        Ok(writer)
    }

    /// Writes a part of the old text, with those matches replaced whose index is at least `first`.
    fn source(&mut self, span: Span, first: usize, shift: Option<&Shift<'t>>) -> Result<(), Error> {
        let matches = self.matches;
        let first_from =
            |offset: usize| matches.partition_point(|found| found.span().start < offset);
        let mut copied = span.start;
        let mut index = first_from(span.start).max(first);
        while let Some(found) = matches
            .get(index)
            .map(Match::span)
            .filter(|found| found.start < span.end)
        {
            if found.end > span.end || self.plans[index].refusal.is_some() {
                index += 1;
                continue;
            }
            self.copy(Span::new(copied, found.start), shift);
            with_stack(|| self.replace(index))?;
            copied = found.end;
            index = first_from(found.end);
        }
        self.copy(Span::new(copied, span.end), shift);
        if self.text.len() > 4 * self.tree.text.len() + MAX_GROWTH
            || self.placed.len() > 4 * matches.len() + MAX_COPIES
        {
            let message = format!(
                "the rewritten text would grow by more than {} MiB or {MAX_COPIES} replacements",
                MAX_GROWTH >> 20
            );
            return Err(Diagnostic::error("find::limit", message)
                .at(span, "while this was written")
                .into());
        }
        Ok(())
    }

    /// The lines within a token, such as a long string, are never shifted.
    fn copy(&mut self, span: Span, shift: Option<&Shift<'t>>) {
        let mut start = span.start;
        for line in self.tree.text[span.range()].split_inclusive('\n') {
            let is_between_tokens = || self.tree.tokens_in(Span::new(start - 1, start)).is_empty();
            let rest = &self.tree.text[start..];
            match shift.filter(|_| {
                start > span.start && !rest.starts_with(['\r', '\n']) && is_between_tokens()
            }) {
                Some(shift) if let Some(code) = line.strip_prefix(shift.from) => {
                    self.text.extend([&shift.to, code])
                }
                _ => self.text += line,
            }
            start += line.len();
        }
        // A line without indentation leaves nothing of itself in the span.
        if let Some(shift) = shift
            .filter(|shift| shift.from.is_empty() && self.tree.text[span.range()].ends_with('\n'))
        {
            self.text += &shift.to;
        }
    }

    fn indentation(&self) -> String {
        indentation_at(&self.text, self.text.len()).to_owned()
    }

    fn spans_lines(&self, span: Span) -> bool {
        self.lines.line_of(span.start) != self.lines.line_of(span.end)
    }

    fn replace(&mut self, index: usize) -> Result<(), Error> {
        let found = &self.matches[index];
        let plan = &self.plans[index];
        let template = self.template;
        let padded_start = self.text.len();
        let starts_with_word = match template.pieces.first() {
            Some(Piece::Text(text)) => text.starts_with(is_word_part),
            first => first.is_some(),
        };
        if starts_with_word
            && !plan.brackets_whole
            && self.text.ends_with(is_word_part)
            && !found.text().starts_with(is_word_part)
        {
            self.text.push(' ');
        }
        let start = self.text.len();
        let mut line_break = None;
        let mut nodes = Vec::new();
        let mut drops_next_comma = false;
        self.depth += 1;
        self.text.extend(plan.brackets_whole.then_some('('));
        for (number, piece) in template.pieces.iter().enumerate() {
            match *piece {
                Piece::Text(ref text) if text.contains('\n') => {
                    let line_break = line_break.get_or_insert_with(|| {
                        [
                            line_end_of(self.tree.text),
                            indentation_at(&self.text, start),
                        ]
                        .concat()
                    });
                    let indented = text.replace('\n', line_break);
                    // An empty line gets no indentation.
                    let line_end = line_end_of(self.tree.text);
                    self.text +=
                        &indented.replace(&format!("{line_break}{line_end}"), &line_end.repeat(2));
                }
                Piece::Text(ref text) if std::mem::take(&mut drops_next_comma) => {
                    self.text += text.strip_prefix(',').map_or(text, str::trim_start)
                }
                Piece::Text(ref text) => self.text += text,
                Piece::Hole { name, .. } if found.holes[name].is_empty() => {
                    let code = self.text[start..].trim_end_matches(' ');
                    let without_comma = code.strip_suffix(',').filter(|_| plan.drops_commas);
                    drops_next_comma = plan.drops_commas && without_comma.is_none();
                    let precedes_word = match template.pieces.get(number + 1) {
                        Some(Piece::Text(text)) => !text.starts_with([' ', ')', ']', ';', '\n']),
                        next => next.is_some(),
                    };
                    if !precedes_word && !code.ends_with('\n') {
                        self.text
                            .truncate(start + without_comma.unwrap_or(code).len());
                    }
                }
                Piece::Formula(ref formula) => self.text += &formula.try_render(&Values(found))?,
                Piece::Hole { name, must_be_node } => {
                    let is_first = !template.pieces[..number].iter().any(
                        |piece| matches!(*piece, Piece::Hole { name: own, .. } if own == name),
                    );
                    let span = self.hole(
                        index,
                        name,
                        is_first,
                        plan.bracketed_pieces.contains(&number),
                    )?;
                    nodes.extend(must_be_node.then_some((number, span)));
                }
            }
        }
        self.text.extend(plan.brackets_whole.then_some(')'));
        self.depth -= 1;
        let span = Span::new(start, self.text.len());
        if self.text[start..].ends_with(is_word_part)
            && self.tree.text[found.span().end..].starts_with(is_word_part)
            && !found.text().ends_with(is_word_part)
        {
            self.text.push(' ');
        }
        self.placed.push(Placed {
            index,
            span,
            padded: Span::new(padded_start, self.text.len()),
            is_outermost: self.depth == 0,
            nodes,
        });
        Ok(())
    }

    /// Returns where its tokens have landed.
    fn hole(
        &mut self,
        index: usize,
        name: usize,
        takes_comments: bool,
        has_brackets: bool,
    ) -> Result<Span, Error> {
        let found = &self.matches[index];
        let text = self.tree.text;
        let own = found.span_of_hole(name);
        let mut whole = if takes_comments {
            with_comments(found, name)
        } else {
            own
        };
        // An indented block takes its first line break along, unless the template has one there.
        let is_block =
            !found.holes[name].is_empty() && self.tree.tokens[found.holes[name].start].is_layout();
        if is_block && !self.text.trim_end_matches([' ', '\t']).ends_with('\n') {
            self.text.truncate(self.text.trim_end_matches(' ').len());
            whole.start = text[..whole.start].trim_end().len();
        }
        let shift = self.spans_lines(whole).then(|| Shift {
            from: indentation_at(text, whole.start),
            to: self.indentation(),
        });
        let shift = shift.as_ref();
        self.copy(Span::new(whole.start, own.start), shift);
        let start = self.text.len();
        self.text.extend(has_brackets.then_some('('));
        self.source(own, index + 1, shift)?;
        self.text.extend(has_brackets.then_some(')'));
        let landed = Span::new(start, self.text.len());
        if whole.end > own.end {
            // A comment may need the end of its line.
            let rest = &text[whole.end..];
            let blanks = Span::new(whole.end, text.len() - rest.trim_start().len());
            self.copy(
                Span::new(
                    own.end,
                    if self.spans_lines(blanks) {
                        blanks.end
                    } else {
                        whole.end
                    },
                ),
                shift,
            );
        }
        Ok(landed)
    }
}
