//! A whole RFC: the rules of ABNF that stand among its prose.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{anychar, line_ending};
use nom::combinator::{not, opt};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

use super::abnf::{self, page_break};
use super::candidates::{Candidate, select};
use super::printed::{blanks, of_rules};
use super::recovery::body;
use crate::grammar::ast::{Expression, Grammar, Rule};
use crate::syntax::{Input, Parsed, between, matched_length, spanned, symbol, try_out};
use crate::{Span, Spanned};

/// `document = *(rule / line)`. Of two rules with one name, the first counts.
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let line = (take_till(ends_line), anychar).map(|_| None);
    let (rest, found) = many0(alt((candidate.map(Some), line))).parse(input)?;
    let (rest, _) = take_till(ends_line).parse(rest)?;
    let candidates = found.into_iter().flatten().collect();
    Ok((rest, of_rules(select(candidates, input))))
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\x0C')
}

/// `head = rulename ("=" / "=/" / ":=")`, and whether it adds to a rule. The sign may be on the next line.
fn head(input: Input<'_>) -> Parsed<'_, (Spanned<String>, Spanned<bool>)> {
    let adds = alt((
        symbol("=/").map(|_| true),
        alt((symbol("="), symbol(":="))).map(|_| false),
    ));
    let operator = terminated(spanned(adds), not(alt((symbol("="), symbol(">")))));
    (
        abnf::name,
        preceded((blanks, opt((line_ending, blanks))), operator),
    )
        .parse(input)
}

/// Lines that start like a rule. If they are not valid ABNF, the rule's body is their text as prose.
fn candidate(input: Input<'_>) -> Parsed<'_, Candidate> {
    let (start, ()) = blanks(input)?;
    let (after, (name, operator)) = head(start)?;
    let indent = width(&input[..input.len() - start.len()]);
    let column = indent + name.len();
    let extent = Extent::of(&after, indent, column);
    let readable = [extent.possible, extent.certain]
        .into_iter()
        .find_map(|length| Some((length, elements(nom::Input::take(&after, length))?)));
    let is_readable = readable.is_some();
    let (length, body) = readable.unwrap_or_else(|| {
        let (_, text) = nom::Input::take_split(&after, extent.certain);
        let words = text.trim();
        let first = text.location_offset() + text.len() - text.trim_start().len();
        let span = Span::new(first, first + words.len());
        (
            extent.certain,
            Spanned::new(Expression::Prose(words.to_owned()), span),
        )
    });
    let (rest, span) = (
        nom::Input::take_from(&after, length),
        between(start, after).to(body.span),
    );
    let rule = Rule {
        name,
        operator: operator.span,
        parameters: Vec::new(),
        extends: operator.node,
        body,
    };
    let rule = Spanned::new(rule, span);
    Ok((rest, Candidate { rule, is_readable }))
}

/// All of `text` as the right side of a rule. RFCs from before RFC 2234 may have `|` between alternatives.
fn elements(text: Input<'_>) -> Option<Spanned<Expression>> {
    fn whole(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
        let end = (abnf::layout, nom::combinator::eof);
        terminated(body(abnf::layout, abnf::alternation), end).parse(input)
    }
    let (body, errors) = try_out(whole, text)?;
    let is_bar = |span: Span| text[span.start - text.location_offset()..].starts_with('|');
    let is_sound = errors
        .iter()
        .all(|error| is_bar(error.span()) && error.fixes().len() == 1);
    is_sound.then_some(body)
}

fn width(indentation: &str) -> usize {
    indentation
        .chars()
        .map(|c| if c == '\t' { 8 } else { 1 })
        .sum()
}

/// How many bytes after its head belong to a rule.
struct Extent {
    certain: usize,
    /// The length with the doubtful lines too. They belong to the rule only if the whole then parses as ABNF.
    possible: usize,
}

impl Extent {
    /// `indent` is the column where the rule's name starts, and `column` the one where it ends.
    fn of(text: &str, indent: usize, column: usize) -> Self {
        let mut lines = text.split_inclusive(ends_line);
        let first = lines.next().unwrap_or_default();
        let mut end = first.len();
        let mut extent = Self {
            certain: first.trim_end_matches(ends_line).len(),
            possible: first.trim_end_matches(ends_line).len(),
        };
        let mut so_far = Unfinished::new();
        so_far.read(first);
        let (mut after_gap, mut after_page) = (false, false);
        for line in lines {
            let (start, words) = (end, line.trim());
            end += line.len();
            if words.is_empty() {
                // The LF of a CR LF is not a blank line.
                after_gap |= !(line == "\n" && text[..start].ends_with('\r'));
                continue;
            } else if matched_length(page_break, line) > 0 {
                after_page = true;
                continue;
            }
            let margin = &line[..line.len() - line.trim_start().len()];
            if matched_length(head, &text[start + margin.len()..]) > 0 && !so_far.is_in_prose {
                break;
            }
            let (depth, is_apart) = (width(margin), after_gap || after_page);
            let is_certain = match words.chars().next() {
                Some('/' | '|') => !words.starts_with("/*") && depth >= indent,
                Some(';') => true,
                _ if is_apart => so_far.needs_more() && depth > indent,
                _ => so_far.needs_more() || depth > indent,
            };
            let is_possible = !reads_as_sentence(words)
                && match (after_page, after_gap) {
                    (true, _) => depth > indent,
                    (false, true) => depth > column,
                    (false, false) => depth >= indent,
                };
            if !is_certain && !is_possible {
                break;
            }
            let length = start + line.trim_end().len();
            if is_certain && extent.certain == extent.possible {
                extent.certain = length;
            }
            extent.possible = length;
            so_far.read(line);
            (after_gap, after_page) = (false, false);
        }
        extent
    }
}

/// What the lines of a rule have left open.
struct Unfinished {
    brackets: usize,
    awaits_element: bool,
    is_in_prose: bool,
}

impl Unfinished {
    fn new() -> Self {
        Self {
            brackets: 0,
            awaits_element: true,
            is_in_prose: false,
        }
    }

    fn needs_more(&self) -> bool {
        self.brackets > 0 || self.awaits_element || self.is_in_prose
    }

    fn read(&mut self, line: &str) {
        let mut is_in_string = false;
        let was_in_prose = self.is_in_prose;
        for c in line.chars().filter(|c| !c.is_whitespace()) {
            match c {
                '"' if !self.is_in_prose => is_in_string = !is_in_string,
                _ if is_in_string => {}
                '<' | '>' => self.is_in_prose = c == '<',
                _ if self.is_in_prose => {}
                ';' => break,
                '(' | '[' => self.brackets += 1,
                ')' | ']' => self.brackets = self.brackets.saturating_sub(1),
                _ => {}
            }
            self.awaits_element = matches!(c, '/' | '|') && !is_in_string;
        }
        // A `<` in a formula is never closed, and must not hide the rules below it.
        self.is_in_prose &= !was_in_prose;
    }
}

/// Whether the line starts like English: with a capitalised word, or with three plain ones.
fn reads_as_sentence(line: &str) -> bool {
    let is_plain = |word: &&str| {
        word.chars().skip(1).all(|c| c.is_ascii_lowercase())
            && word.starts_with(char::is_alphabetic)
    };
    let plain = line.split_whitespace().take(3).take_while(is_plain).count();
    plain == 3 || (plain > 0 && line.starts_with(char::is_uppercase))
}
