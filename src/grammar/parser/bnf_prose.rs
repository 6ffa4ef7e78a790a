//! The text around the rules of a BNF file: its title, headings and paragraphs.

use nom::Parser;
use nom::combinator::opt;

use super::bnf::{comment, head};
use super::values::is_space;
use crate::syntax::{Input, Parsed, matched_length};

/// White space, comments in the first column, and prose.
///
/// Prose starts in the first column after an empty line, or with markup such as `--p`, or at the start of
/// the file. It runs to the next line that starts a rule or an alternative.
pub(super) fn between_items(input: Input<'_>) -> Parsed<'_, ()> {
    let mut place = match input.location_offset() {
        0 => Place::Top,
        _ => Place::WithinLine,
    };
    let mut rest = *input;
    loop {
        let text = rest.trim_start_matches(is_space);
        let gap = &rest[..rest.len() - text.len()];
        if place != Place::Top && place != Place::InProse && has_empty_line(gap) {
            place = Place::AfterGap;
        }
        let is_in_first_column = gap.ends_with(['\n', '\r']) || place == Place::Top;
        let here = nom::Input::take_from(&input, input.len() - text.len());
        let comment = match place {
            _ if !is_in_first_column || place == Place::InProse => 0,
            _ if is_dashed_heading(text) => line_length(text),
            _ => opt(comment)
                .parse(here)
                .map(|(after, _)| text.len() - after.len())?,
        };
        let is_prose = match place {
            _ if text.is_empty() || text.starts_with('|') => false,
            Place::InProse => matched_length(head, text) == 0,
            _ if !is_in_first_column => false,
            Place::Top => !text.starts_with('<') && !text[..line_length(text)].contains("::="),
            Place::AfterGap => starts_paragraph(text),
            Place::WithinLine => is_markup(text),
        };
        if comment > 0 {
            rest = &text[comment..];
            if place == Place::WithinLine && is_dashed_heading(text) {
                place = Place::AfterGap;
            }
        } else if is_prose {
            rest = &text[line_length(text)..];
            place = Place::InProse;
        } else {
            return Ok((here, ()));
        }
    }
}

/// The empty lines before text that would be prose, if an alternative did not have to start here.
pub(super) fn before_alternative(input: Input<'_>) -> Parsed<'_, ()> {
    let text = input.trim_start_matches(is_space);
    let is_item =
        starts_paragraph(text) && !text.starts_with("--") && matched_length(comment, text) == 0;
    let gap = if is_item { input.len() - text.len() } else { 0 };
    Ok((nom::Input::take_from(&input, gap), ()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Before the first rule.
    Top,
    WithinLine,
    /// After an empty line or a heading.
    AfterGap,
    InProse,
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

fn has_empty_line(gap: &str) -> bool {
    gap.matches('\n').count().max(gap.matches('\r').count()) > 1
}

/// A line that looks like a rule with a slip is not taken for prose.
fn starts_paragraph(text: &str) -> bool {
    let is_item = text.starts_with(|c| "<|([{\"'‘“".contains(c)) || text.starts_with("!!");
    is_markup(text) || !(text.is_empty() || is_item || text[..line_length(text)].contains("::="))
}

/// `-- Heading`, or a line of dashes.
fn is_dashed_heading(text: &str) -> bool {
    text.starts_with("--") && !is_markup(text)
}

/// `--p` or `--h2 Heading`, which may have more lines after it.
fn is_markup(text: &str) -> bool {
    let name = text.strip_prefix("--");
    name.is_some_and(|name| name.starts_with(char::is_lowercase))
}
