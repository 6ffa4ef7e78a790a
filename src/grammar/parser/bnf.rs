//! BNF with angle brackets around its names.
//!
//! Some grammars put their terminals in quotes, so that every other sign is notation. Others print them
//! bare, as the ALGOL 60 report does, so that nearly every sign is a terminal.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::{anychar, line_ending, multispace0, one_of, satisfy};
use nom::combinator::{eof, not, opt, peek, recognize, value};
use nom::multi::{many0, many0_count, many1_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::bnf_prose::{before_alternative, between_items};
use super::printed::{
    self, blanks, brackets, class, definition, ellipsis, epsilon, first_word, group, joined_words,
    of_rules, quoted, quoted_quote, range, repeated, suffix, terminal,
};
use super::recovery::{body, not_a_rule, stray};
use super::unicode::class_named;
use super::values::{Counts, Part, is_break, is_space, joined, plain_text, rest_of_line};
use crate::grammar::ast::{Expression, Grammar, Rule};
use crate::syntax::{
    Input, Parsed, Production, between, items, mismatch, nested, report, spaced, spanned, symbol,
};
use crate::{Diagnostic, Span, Spanned};

/// How far the partner of a bare bracket is sought.
const LONGEST_BRACKETS: usize = 4096;

/// `<grammar> ::= { <rule> }`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let stray = || not_a_rule("`<name> ::= …`");
    let Some(bare) = Bare::of(&input) else {
        return items(layout, rule, stray()).map(of_rules).parse(input);
    };
    let (rest, rules) = items(bare_layout, |input| bare.rule(input), stray()).parse(input)?;
    let first_repeat = (rules.iter().flat_map(|rule| rule.expressions()))
        .find(|part| matches!(part.node, Expression::Repeat(_)));
    if bare == Bare::Textbook
        && let Some(first) = first_repeat
    {
        report(input, doubtful_brackets(first.span));
    }
    Ok((rest, of_rules(rules)))
}

/// `<rule> ::= <name> "::=" <choice> [ ";" | "." ]`, with terminals in quotes.
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    // Any other `;` starts a comment.
    let semicolon = (blanks, symbol(";"), peek((blanks, head)));
    let end = alt((semicolon.map(drop), symbol(".").after(layout).map(drop)));
    let rule = (head, body(layout, choice), opt(end));
    spanned(rule.map(|((name, operator), body, _)| definition(name, operator, body))).parse(input)
}

pub(super) fn head(input: Input<'_>) -> Parsed<'_, (Spanned<String>, Span)> {
    let defines = alt(["::=", ":=", "=", "->", "→"].map(symbol));
    (name, preceded(multispace0, defines)).parse(input)
}

/// `<choice> ::= <sequence> { "|" <sequence> }`
pub fn choice(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let bar = symbol("|").after(layout);
    joined(separated_list1(bar, sequence), Expression::Choice).parse(input)
}

/// `<sequence> ::= { <primary> [ "?" | "*" | "+" | "..." ] }`, up to where the next rule starts.
pub fn sequence(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let counts = alt((suffix, value(Counts::SOME, ellipsis)));
    let item = (primary, opt(spaced(blanks, spanned(counts)))).map(repeated);
    let next_rule = alt((
        (blanks, symbol(";"), blanks, head).map(drop),
        (layout, head).map(drop),
    ));
    let part = alt((spaced(layout, item), stray(layout, "|}.", advice)));
    let parts = (
        before_alternative,
        opt(prose),
        many0(preceded(not(next_rule), part)),
    )
        .map(|((), prose, items)| prose.into_iter().chain(items).collect());
    joined(parts, Expression::Sequence).parse(input)
}

/// `<primary> ::= <name> | <terminal> | "ε" | <word> | <class> | <brackets>`
pub fn primary(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let word = recognize(first_word).map(|word| Expression::Name(word.to_string()));
    alt((
        reference,
        terminal(layout, string),
        epsilon,
        spanned(word),
        class,
        brackets(layout, choice),
    ))
    .parse(input)
}

/// A string has no escapes. A line break in quotes stands for LF, however the file is saved.
fn string(input: Input<'_>) -> Parsed<'_, String> {
    let line_break = |quote| (symbol(quote), line_ending, symbol(quote)).map(|_| "\n".to_owned());
    alt((line_break("\""), line_break("'"), quoted_quote, quoted)).parse(input)
}

/// `<name> ::= "<" <words> ">"`. It gives the words with `_` between them, and their place.
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    let words = recognize(unkept_name).map(|words| joined_words(&words));
    delimited(symbol("<"), spanned(words), symbol(">")).parse(input)
}

/// What may stand between the angle brackets.
pub(crate) fn unkept_name(input: Input<'_>) -> Parsed<'_, ()> {
    let first = satisfy(|c| c.is_alphanumeric() || c == '_');
    value(
        (),
        (first, take_till(|c| "<>|\"".contains(c) || is_break(c))),
    )
    .parse(input)
}

fn reference(input: Input<'_>) -> Parsed<'_, Part> {
    spanned(name.map(|name| group(name.map(Expression::Name)))).parse(input)
}

fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let remark = alt((comment, note.map(drop)));
    value((), (between_items, many0_count((remark, between_items)))).parse(input)
}

/// `<note> ::= "!!" <rest of line>`. It gives the words.
fn note(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    preceded(symbol("!!"), rest_of_line).parse(input)
}

/// An alternative that is only a note, or that says that it is left out. After an item, a note is a comment.
fn prose(input: Input<'_>) -> Parsed<'_, Part> {
    let words = alt((note, recognize(symbol("...omitted..."))));
    let prose = words.map(|words| Expression::Prose(words.trim().to_owned()));
    spaced(between_items, spanned(prose)).parse(input)
}

/// `unicode: XID_START`, as openCypher names a property.
fn property(input: Input<'_>) -> Parsed<'_, Part> {
    let name = preceded((symbol("unicode:"), blanks), recognize(first_word));
    spanned(name.map_opt(|name| class_named(&name).map(Expression::Class))).parse(input)
}

/// What stands between bare items.
fn bare_layout(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (between_items, many0_count((note, between_items)))).parse(input)
}

/// `<comment> ::= ";" <rest of line>`, or a comment of another manual.
pub(crate) fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    alt(((symbol(";"), rest_of_line).map(drop), printed::comment)).parse(input)
}

fn advice(_: &str) -> &'static str {
    "this grammar has its terminals in quotes, so put this in quotes too"
}

/// What brackets mean in a grammar whose terminals have no quotes. Brackets without a meaning are terminals.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bare {
    /// `[ ]` is an option, and `{ }` a repetition.
    Textbook,
    /// `[ ]` is an option, `{ }` a group, and `...` repeats, as in the SQL standard.
    Sql,
    /// Brackets are a group where `?`, `*` or `+` follows them.
    Suffixed,
}

impl Bare {
    /// The style of a grammar, unless it has its terminals in quotes.
    fn of(text: &str) -> Option<Self> {
        let (mut in_quotes, mut bare) = (0, 0);
        for line in text
            .lines()
            .filter(|line| line.trim_start().starts_with(['<', '|']))
        {
            let mut rest = line.split_once("::=").map_or(line, |(_, body)| body);
            rest = rest.split_once(" !! ").map_or(rest, |(items, _)| items);
            while let Some(first) = rest.chars().next() {
                rest = &rest[first.len_utf8()..];
                let closer = match first {
                    '<' => '>',
                    '"' | '\'' => first,
                    '‘' => '’',
                    '“' => '”',
                    ';' | '#' if in_quotes > 0 => break,
                    _ if is_space(first) || "|()[]{}*+?.;".contains(first) => continue,
                    _ => {
                        bare += 1;
                        rest = rest.trim_start_matches(|c| !is_space(c) && !"<|\"'".contains(c));
                        continue;
                    }
                };
                let near = &rest[..rest.floor_char_boundary(200)];
                if let Some(end) = near.find(closer) {
                    in_quotes += usize::from(first != '<');
                    rest = &rest[end + closer.len_utf8()..];
                }
            }
        }
        let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        match () {
            () if in_quotes > 0 && in_quotes * 2 >= bare => None,
            () if has(&[
                ">...", "}...", "]...", "} ...", "> ... ]", "> ...\n", "> ...\r",
            ]) =>
            {
                Some(Self::Sql)
            }
            () if has(&["}*", "}+", "}?"]) => Some(Self::Suffixed),
            () => Some(Self::Textbook),
        }
    }

    /// `<rule> ::= <name> "::=" ( "!!" <prose> | <choice> )`
    fn rule(self, input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
        let end = peek(alt((next_bare_rule, (bare_layout, eof).map(drop))));
        let bar = terminated(
            spanned(symbol("|").map(|_| plain_text("|".to_owned()))),
            end,
        );
        let body = alt((spaced(bare_layout, bar), |input| self.choice(input)));
        spanned((head, body).map(|((name, operator), body)| definition(name, operator, body)))
            .parse(input)
    }

    /// `<choice> ::= <sequence> { "|" <sequence> }`, where `a | ... | z` is a range.
    fn choice(self, input: Input<'_>) -> Parsed<'_, Part> {
        let bar = || symbol("|").after(bare_layout);
        let dots = (bar(), spaced(bare_layout, ellipsis), bar());
        let sequence = move |input| self.sequence(input);
        let alternative = (sequence, opt(preceded(dots, sequence))).map(|(first, last)| {
            last.into_iter()
                .fold(first, |first, last| range(input, &first, &last))
        });
        joined(separated_list1(bar(), alternative), Expression::Choice).parse(input)
    }

    /// `<sequence> ::= [ <prose> ] { <name> | <brackets> | <property> | "ε" | <word> | <signs> }`
    fn sequence(self, input: Input<'_>) -> Parsed<'_, Part> {
        let notation = alt((reference, |input| self.brackets(input)));
        let item = alt((
            (notation, opt(self.counts())).map(repeated),
            property,
            epsilon,
            spanned(bare_terminal.map(|text| plain_text(text.to_string()))),
        ));
        let item = preceded(not(next_bare_rule), spaced(bare_layout, item));
        let parts = (before_alternative, opt(prose), many0(item))
            .map(|((), prose, items)| prose.into_iter().chain(items).collect());
        joined(parts, Expression::Sequence).parse(input)
    }

    fn counts<'a>(self) -> impl Production<'a, Spanned<Counts>> {
        move |input| match self {
            Self::Sql => spaced(blanks, spanned(value(Counts::SOME, ellipsis))).parse(input),
            Self::Suffixed => spanned(suffix).parse(input),
            // In `<a>*<b>` the star is a terminal.
            Self::Textbook => {
                let ends = alt((eof.map(drop), satisfy(is_space).map(drop)));
                terminated(spanned(suffix), peek(ends)).parse(input)
            }
        }
    }

    /// A pair of brackets that is notation.
    fn brackets(self, input: Input<'_>) -> Parsed<'_, Part> {
        let (inside, opener) = one_of("([{").parse(input)?;
        let Some(length) = length_in_brackets(&inside, opener) else {
            return mismatch(input);
        };
        let (closer, inside) = nom::Input::take_split(&inside, length);
        let (rest, _) = anychar(closer)?;
        let meaning: fn(Part) -> Expression = match (self, opener) {
            _ if inside.trim_matches(|c| is_space(c) || c == '|').is_empty() => {
                return mismatch(input);
            }
            (Self::Sql | Self::Textbook, '[') => |inner| Counts::OPTIONAL.of(inner),
            (Self::Sql, '{') => group,
            (Self::Textbook | Self::Suffixed, _) if self.counts().parse(rest).is_ok() => group,
            (Self::Textbook, '{') => |inner| Counts::ANY.of(inner),
            _ => return mismatch(input),
        };
        let (_, (_, inner)) = nested(one_of("([{"), |_| self.choice(inside)).parse(input)?;
        Ok((rest, Spanned::new(meaning(inner), between(input, rest))))
    }
}

/// How far it is to the partner of a bracket, if that is within the rule.
fn length_in_brackets(inside: &str, opener: char) -> Option<usize> {
    let closer = match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    };
    let mut depth = 1;
    for (at, c) in inside.char_indices().take(LONGEST_BRACKETS) {
        depth += i32::from(c == opener) - i32::from(c == closer);
        if depth == 0 {
            return Some(at);
        } else if inside[at..].starts_with("::=") {
            break;
        }
    }
    None
}

/// A word, a bracket, `||`, or a run of other signs.
fn bare_terminal(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let sign = satisfy(|c| !is_space(c) && !is_letter(c) && !"|()[]{}".contains(c));
    alt((
        take_while1(is_letter),
        recognize(one_of("()[]{}")),
        recognize(symbol("||")),
        recognize(many1_count(preceded(not(name), sign))),
    ))
    .parse(input)
}

/// Matches the start of the next rule. Only `::=` is sure not to be a terminal, so any other defining sign
/// counts only if the name before it starts a line.
fn next_bare_rule(input: Input<'_>) -> Parsed<'_, ()> {
    let (start, ()) = bare_layout(input)?;
    let (rest, (_, operator)) = head(start)?;
    let before = &input[..input.len() - start.len()];
    if operator.len() == "::=".len() || before.ends_with(is_break) {
        Ok((rest, ()))
    } else {
        mismatch(input)
    }
}

fn doubtful_brackets(span: Span) -> Diagnostic {
    Diagnostic::warning("grammar::likely_slip", "this is read as notation, and not as terminals")
        .at(span, "an option or a repetition")
        .with_help("without quotes the two look alike; where the signs themselves are meant, replace the rule in a file that says `@extend`")
}
