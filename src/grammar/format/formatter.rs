//! The formatter's settings, and the way of a text through its steps.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::document::{Document, break_groups_at_comments, hold_allowed_lines};
use super::input::Input;
use super::printer::{Page, print};
use super::proof::{Difference, prove};
use super::spacing::{Pins, Sort, Spacing};
use super::style::{Correction, Corrections, Shape, classes, plan};
use crate::grammar::{Grammar, Subject};
use crate::text::lines::{indentation_at, line_end_of};
use crate::{Diagnostic, Error, Source, Span};

/// A text is laid out again at most this often, each time with more gaps left as they were written.
const MAX_ATTEMPTS: usize = 24;
/// A line break beside a comment changes where that stands, so the result is formatted again until it stays as it is.
const MAX_PASSES: usize = 4;
const MAX_INDENT: usize = 16;

/// Formats the texts of one grammar, in a style that is inferred from it. It is `Send + Sync`, and cloning is cheap.
///
/// Only white space changes: each result is parsed, and must have the tokens, the comments and the tree of its text.
#[derive(Clone, Debug)]
pub struct Formatter {
    grammar: Grammar,
    shape: Arc<OnceLock<Shape>>,
    corrections: Corrections,
    page: Page,
}

impl Formatter {
    /// Creates a formatter for 100 columns, which indents by four spaces and keeps one blank line.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone().without_rule_labels(),
            shape: Arc::default(),
            corrections: Corrections::default(),
            page: Page {
                width: 100,
                indent: 4,
                uses_tabs: false,
                max_blank_lines: 1,
                comment_spaces: 1,
            },
        }
    }

    /// Sets the number of characters that a line should have at most.
    #[must_use]
    pub fn with_width(mut self, width: usize) -> Self {
        self.page.width = width;
        self
    }

    /// Sets the columns of one level of indentation, from 1 to 16.
    #[must_use]
    pub fn with_indent(mut self, columns: usize) -> Self {
        self.page.indent = columns.clamp(1, MAX_INDENT);
        self
    }

    /// Sets whether a level is written as a tab. It still counts as many columns as [`with_indent`](Self::with_indent) says.
    #[must_use]
    pub fn with_tabs(mut self, uses_tabs: bool) -> Self {
        self.page.uses_tabs = uses_tabs;
        self
    }

    /// Sets how many blank lines in a row are kept.
    #[must_use]
    pub fn with_blank_lines(mut self, most: usize) -> Self {
        self.page.max_blank_lines = most;
        self
    }

    /// Sets the number of spaces before a comment at the end of a line, from 1 to 16.
    #[must_use]
    pub fn with_comment_spaces(mut self, spaces: usize) -> Self {
        self.page.comment_spaces = spaces.clamp(1, MAX_INDENT);
        self
    }

    /// Corrects the style at `target`: a [place](Grammar::selector), a token in quotes such as `':'`, or the token as a
    /// child at a place, as in `Call.':'`.
    ///
    /// # Errors
    ///
    /// If the grammar has no such place or token.
    pub fn with_correction(
        mut self,
        target: impl Into<Source>,
        correction: Correction,
    ) -> Result<Self, Error> {
        let target = target.into();
        self.corrections
            .add(&self.grammar, target.text(), correction)
            .map_err(|error| error.in_source(&target))?;
        Ok(self)
    }

    /// The formatted text. Formatting that again changes nothing.
    ///
    /// # Errors
    ///
    /// If the grammar has no skip rule, the text has a syntax error, or no layout was found that keeps it whole.
    pub fn format<'t>(&self, text: impl Into<Subject<'t>>) -> Result<String, Error> {
        let subject = text.into();
        self.settle(&self.parse(subject)?, MAX_PASSES)
            .map_err(|refusal| refusal.in_source(&subject.source()).into())
    }

    /// The whole text, with only the tokens in `span` formatted. If that would change its meaning, as it may where
    /// indentation counts, the part grows to the nodes around it.
    ///
    /// # Errors
    ///
    /// As for [`format`](Self::format).
    pub fn format_range<'t>(
        &self,
        text: impl Into<Subject<'t>>,
        span: Span,
    ) -> Result<String, Error> {
        const MAX_GROWTH: usize = 8;
        let subject = text.into();
        let formatted = self.format(subject)?;
        let old = self.parse(subject)?;
        let new = self.parse((&formatted).into())?;
        let asked = old.tree.tokens_in(span);
        if asked.is_empty() {
            return Ok(subject.text.to_owned());
        }
        let around = old
            .tree
            .leaf(asked.start)
            .ancestors()
            .map(|node| old.tree.trimmed(old.tree.range(node)));
        let mut parts: Vec<_> = [asked.clone()]
            .into_iter()
            .chain(around.filter(|outer| outer.end >= asked.end))
            .collect();
        parts.dedup();
        let mut results = parts
            .into_iter()
            .take(MAX_GROWTH)
            .map(|tokens| spliced(&old, &new, tokens));
        Ok(results
            .find(|result| prove(&self.grammar, &old, result).is_ok())
            .unwrap_or_else(|| formatted.clone()))
    }

    fn parse<'t>(&self, subject: Subject<'t>) -> Result<Input<'t>, Error> {
        if !self.grammar.model.reads_tokens(self.grammar.start) {
            let error = Diagnostic::error(
                "format::no_skip_rule",
                "the grammar has no skip rule, so nothing says where white space may stand",
            );
            let help = "name the rule for white space and comments with `@pass`, or with `--skip`";
            return Err(error
                .at(Span::at(0), "")
                .with_help(help)
                .in_source(&subject.source())
                .into());
        }
        Input::parse(&self.grammar, subject).map_err(|_| {
            let errors = self
                .grammar
                .clone()
                .with_lossless(true)
                .parse_full_recovering(subject)
                .diagnostics;
            Error::from_diagnostics(&errors)
                .unwrap_or_else(|| refusal(0).in_source(&subject.source()).into())
        })
    }

    fn settle(&self, input: &Input<'_>, passes: usize) -> Result<String, Diagnostic> {
        let structure = self.grammar.structure();
        let shape = self
            .shape
            .get_or_init(|| Shape::new(&self.grammar.model, structure, self.grammar.start));
        let classes = classes(&input.tree, &structure.spellings, shape);
        let spacing = Spacing::new(&self.grammar, input);
        let mut pins = Pins::default();
        let mut offset = 0;
        for _ in 0..MAX_ATTEMPTS {
            let mut plan = plan(
                &self.grammar,
                shape,
                &self.corrections,
                &input.tree,
                &classes,
            );
            spacing.adjust(&mut plan, &classes, &pins);
            break_groups_at_comments(input, &mut plan);
            hold_allowed_lines(input, &mut plan);
            let document =
                Document::new(input, &classes, plan, spacing.allows_last_line_end(&pins));
            let output = print(&document, self.page, line_end_of(input.tree.text));
            drop(document);
            if output == input.tree.text {
                return Ok(output);
            }
            match prove(&self.grammar, input, &output) {
                Ok(_) if passes == 1 => {
                    offset = input
                        .tree
                        .text
                        .bytes()
                        .zip(output.bytes())
                        .take_while(|(old, new)| old == new)
                        .count();
                    break;
                }
                Ok(next) => {
                    return self
                        .settle(&next, passes - 1)
                        .map_err(|error| relocated(error, &next, input));
                }
                Err(Difference(at)) => offset = at,
            }
            if suspects(input, &spacing, offset)
                .filter(|&sort| pins.tighten(sort))
                .count()
                == 0
            {
                break;
            }
        }
        Err(refusal(input.tree.text.floor_char_boundary(offset)))
    }
}

/// The sorts of the gaps before and after the token at `offset`.
fn suspects<'a>(
    input: &Input<'_>,
    spacing: &'a Spacing<'_, '_>,
    offset: usize,
) -> impl Iterator<Item = Sort> + use<'a> {
    let token = input
        .tree
        .tokens
        .partition_point(|token| token.span().end <= offset);
    let mut sorts: Vec<_> = spacing.sorts[token..]
        .iter()
        .flatten()
        .copied()
        .take(2)
        .collect();
    sorts.dedup();
    sorts.into_iter()
}

fn refusal(offset: usize) -> Diagnostic {
    Diagnostic::error(
        "format::unsafe",
        "the text is left as it is: no layout was found that surely keeps its meaning",
    )
    .at(
        Span::at(offset),
        "white space here changes the tokens or the tree",
    )
    .with_help("put the part between comments with `parsling: fmt off` and `parsling: fmt on`")
}

/// The same refusal, at the same token of an earlier pass's text.
fn relocated(error: Diagnostic, from: &Input<'_>, to: &Input<'_>) -> Diagnostic {
    let token = from
        .tree
        .tokens
        .partition_point(|token| token.span().end <= error.span().start);
    refusal(
        to.tree
            .tokens
            .get(token)
            .map_or(to.tree.text.len(), |token| token.span().start),
    )
}

/// The old text, with these tokens and the gaps between them taken from the new one.
fn spliced(old: &Input<'_>, new: &Input<'_>, tokens: Range<usize>) -> String {
    let spans = [old, new].map(|input| input.tree.span(tokens.clone()));
    let margin = |input: &Input<'_>, span: Span| {
        let margin = indentation_at(input.tree.text, span.start).len();
        let before = input.tree.text.get(..span.start.checked_sub(margin)?)?;
        (before.is_empty() || before.ends_with(['\n', '\r'])).then_some(margin)
    };
    let (old_margin, new_margin) = margin(old, spans[0])
        .zip(margin(new, spans[1]))
        .unwrap_or_default();
    [
        &old.tree.text[..spans[0].start - old_margin],
        &new.tree.text[spans[1].start - new_margin..spans[1].end],
        &old.tree.text[spans[0].end..],
    ]
    .concat()
}
