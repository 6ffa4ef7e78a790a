//! Warnings for regex syntax, which means something else in a pattern.

use super::escapes::escape_meant;
use super::{Linter, classes};
use crate::lex::ast::{Atom, Item, Sequence, Unit};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

type Neighbour<'a> = Option<&'a Spanned<Item>>;

fn write(span: Span, text: impl Into<String>, purpose: &str) -> Fix {
    let text = text.into();
    Fix::guess(format!("{purpose}, write {}", quoted(&text)), span, text)
}

fn operator(message: &str, span: Span) -> Diagnostic {
    Diagnostic::warning("lex::regex_operator", message).at(span, "not as in a regex")
}

fn regex_escape(letter: char, span: Span) -> Diagnostic {
    Diagnostic::warning(
        "lex::regex_escape",
        format!("`\\{letter}` is just `{letter}`"),
    )
    .at(span, "not as in a regex")
}

/// Adds help for a regex escape that has no counterpart in patterns. There is no fix, since
/// removing the backslash would silence the warning but keep the mistake.
fn without_counterpart(warning: Diagnostic, letter: char) -> Diagnostic {
    warning.with_help(match letter {
        'x' | 'u' | '0' => "there are no character numbers: write the character itself, or a control character as `{@I}`",
        'p' | 'P' => "there are no Unicode classes: in a set, `?` is any byte beyond ASCII",
        'D' | 'S' | 'W' => "a set cannot hold an inverted class: invert the whole set, as in `{^0-9}`",
        _ => "there are no anchors, word boundaries or back references",
    })
}

/// The ASCII character that `\x41` or `\u0041` numbers, spelt as a member of a set, and the span of
/// the whole escape. `span` is that of its first two characters, and `following` the text after those.
fn numbered(letter: char, span: Span, following: &str) -> Option<(String, Span)> {
    let digits = match letter {
        'x' => following.get(..2)?,
        'u' => following.get(..4)?,
        _ => return None,
    };
    let byte = u8::from_str_radix(digits, 16)
        .ok()
        .filter(|byte| byte.is_ascii() && !digits.starts_with('+'))?;
    let member = match char::from(byte) {
        c if c.is_ascii_control() => format!("@{}", char::from(byte ^ 0x40)),
        c if c.is_ascii_punctuation() => format!("\\{c}"),
        c => c.to_string(),
    };
    Some((member, Span::new(span.start, span.end + digits.len())))
}

/// `\d` and its kin within a set, with the text that follows.
pub(super) fn escape_in_set(letter: char, span: Span, following: &str) -> Diagnostic {
    let warning = regex_escape(letter, span);
    if let Some((member, whole)) = numbered(letter, span, following) {
        return warning.with_fix(write(whole, member, "for that character"));
    }
    let Some((meant, _, Some(members))) = escape_meant(letter) else {
        return without_counterpart(warning, letter);
    };
    // After a class, a regex takes the dash as itself. Here it would start a range.
    let guard = if following.starts_with('-') && "dsw".contains(letter) {
        "\\"
    } else {
        ""
    };
    let message = format!("for {meant}, write {}", quoted(members));
    warning.with_fix(Fix::guess(message, span, format!("{members}{guard}")))
}

fn is_letter(item: Neighbour<'_>) -> bool {
    item.is_some_and(|item| matches!(item.atom.node, Atom::Literal(c) if c.is_alphabetic()))
}

/// The pattern for `item`, if it is `\d` or `\w`. Someone who writes those probably means a `_`,
/// `@` or `#` beside them literally.
fn word_escape(item: Neighbour<'_>) -> Option<&'static str> {
    match item.filter(|item| item.scan.is_none())?.atom.node {
        Atom::Escape(letter @ ('d' | 'w')) => escape_meant(letter).map(|(_, text, _)| text),
        _ => None,
    }
}

/// Whether a class that stands between these two was likely meant as the character.
fn seems_literal(class: char, before: Neighbour<'_>, after: Neighbour<'_>) -> bool {
    let is_doubled = before.is_some_and(|before| before.atom.node == Atom::Class(class));
    match class {
        '_' | '@' if word_escape(after).is_some() => !is_doubled,
        '_' | '@' => (is_letter(before) || word_escape(before).is_some()) && is_letter(after),
        '#' => before.is_none() && word_escape(after).is_some(),
        _ => false,
    }
}

/// Whether the escape `item` is followed by a `_` or `@` that seems to be meant literally. The
/// escape then needs its own fix, which also escapes that character.
fn is_joined(item: &Spanned<Item>, rest: &[Spanned<Item>]) -> bool {
    rest.first().is_some_and(|next| {
            matches!(next.atom.node, Atom::Class(class) if seems_literal(class, Some(item), rest.get(1)))
        })
}

impl Linter<'_> {
    /// `\d` and its kin outside a set.
    fn escape(
        &self,
        letter: char,
        before: Neighbour<'_>,
        item: &Spanned<Item>,
        rest: &[Spanned<Item>],
    ) -> Diagnostic {
        let (span, warning) = (item.atom.span, regex_escape(letter, item.atom.span));
        if let Some((member, whole)) =
            numbered(letter, span, self.text(Span::new(span.end, self.end())))
        {
            let text = if member.starts_with('@') {
                format!("{{{member}}}")
            } else {
                member
            };
            return warning.with_fix(write(whole, text, "for that character"));
        }
        let Some((meant, text, _)) = escape_meant(letter) else {
            let is_anchor = "bAzZ".contains(letter) && item.is_plain();
            let warning = without_counterpart(warning, letter);
            return match is_anchor {
                true => warning.with_fix(Fix::guess("remove it", span, "")),
                false => warning,
            };
        };
        let (purpose, after) = (format!("for {meant}"), rest.first());
        // Fix both at once. After `\d` is replaced, nothing would show that the `_` in `\d+_id` was
        // meant literally.
        if let Some(next) =
            after.filter(|next| next.is_plain() && word_escape(Some(item)).is_some())
            && let Atom::Class(class) = next.atom.node
            && seems_literal(class, Some(item), rest.get(1))
        {
            let repeat = self.text(Span::new(span.end, next.span.start));
            let both = format!("{text}{repeat}\\{class}");
            return warning
                .with_fix(write(
                    span.to(next.span),
                    both,
                    &format!("{purpose} and then a `{class}`"),
                ))
                .with_fix(write(span, text, &purpose));
        }
        // What is written here must not look like a mistake itself, or the next fix would undo it.
        let looks_wrong = item.is_plain()
            && match text {
                "^" => before.is_none(),
                "_" | "#" => {
                    // A `\b` is removed by its own fix, so what counts is the item after it.
                    let next = rest
                        .iter()
                        .take(2)
                        .find(|next| next.atom.node != Atom::Escape('b'));
                    text.starts_with(|class| seems_literal(class, before, next))
                }
                _ => false,
            };
        warning.with_fix(match after.zip(word_escape(after)) {
            _ if !looks_wrong => write(span, text, &purpose),
            Some((next, second)) if text != "^" && !is_joined(next, &rest[1..]) => write(
                span.to(next.atom.span),
                format!("{text}{second}"),
                "for these two",
            ),
            _ => write(span, format!("({text})"), &purpose),
        })
    }

    pub(super) fn anchors(&self, pattern: &Sequence) {
        let [first, .., last] = &pattern.items[..] else {
            return;
        };
        if first.is_plain() && first.atom.node == Atom::Class('^') {
            let warning = operator("`^` is any byte but white space, not an anchor", first.span);
            self.warn(warning.with_fix(Fix::guess(
                "remove it; to search only at the start of lines, pass `--anchored`",
                first.span,
                "",
            )));
        }
        if last.is_plain() && last.atom.node == Atom::Class('$') {
            let warning = operator("`$` is a line break, not an anchor", last.span);
            self.warn(warning.with_fix(Fix::guess(
                "remove it, or write `{@J@M}` if you mean a line break",
                last.span,
                "",
            )));
        }
    }

    /// The warning for the item at `index`, if that is written as in a regex.
    pub(super) fn regex_habit(
        &self,
        items: &[Spanned<Item>],
        index: usize,
        in_group: bool,
    ) -> Option<Diagnostic> {
        let (item, rest) = items.get(index..)?.split_first()?;
        let (span, before, after) = (item.atom.span, items[..index].last(), rest.first());
        let is_question_mark =
            |item: &Spanned<Item>| item.is_plain() && item.atom.node == Atom::Class('?');
        // `~` applies to a single atom, so a word to skip to needs a group.
        let word = |items: &[Spanned<Item>]| {
            let length = items
                .iter()
                .take_while(|item| {
                    item.is_plain()
                        && matches!(item.atom.node, Atom::Literal(c) if c.is_alphanumeric())
                })
                .count();
            (length > 1).then(|| items[0].span.to(items[length - 1].span))
        };
        let skip = |span: Span, scan: &str, all: &str| {
            // A scan stops at the first match anyway, so the `?` of a lazy repeat goes too.
            let (span, rest) = match rest {
                [lazy, rest @ ..] if is_question_mark(lazy) => (span.to(lazy.span), rest),
                _ => (span, rest),
            };
            match word(rest) {
                Some(word) => write(
                    span.to(word),
                    format!("{scan}({})", self.text(word)),
                    "to skip to what follows",
                ),
                None if rest.is_empty() => write(span, all, "for all the rest"),
                None => write(span, scan, "to skip to what follows"),
            }
        };
        Some(match (&item.atom.node, before) {
            (Atom::Literal('*'), Some(dot)) if dot.atom.node == Atom::Literal('.') => {
                let span = dot.atom.span.to(span);
                operator("`.*` is a dot and a star", span).with_fix(skip(span, "~", "[?]+"))
            }
            (Atom::Literal(c), _)
                if c.is_ascii_alphanumeric()
                    && item.scan.is_some()
                    && item.repeat.is_none()
                    && let Some(word) = word(rest) =>
            {
                let word = span.to(word);
                Diagnostic::warning(
                    "lex::scan_in_word",
                    format!("`~` skips only to the first `{c}`"),
                )
                .at(word, "the rest must follow right there")
                .with_fix(write(
                    word,
                    format!("({})", self.text(word)),
                    "to skip to the word",
                ))
            }
            (Atom::Literal('*'), Some(before)) => operator("`*` is just a star", span)
                .with_fix(write(
                    before.atom.span.to(span),
                    format!("[{}]+", self.text(before.atom.span)),
                    "for any number of times",
                ))
                .with_fix(write(span, r"\*", "for a star")),
            (Atom::Literal('.'), _) if let Some(repeat) = item.repeat => operator(
                "`.+` is a run of dots",
                item.span,
            )
            .with_fix(skip(span.to(repeat), "?~", "?+")),
            (Atom::Literal('|'), _) => {
                let warning = operator("`|` is just a bar: there is no alternation", span).with_help(
                    r"use a set such as `{ab}`, optional groups, or one pattern for each case; for a bar, write `\|`",
                );
                // Between words, or in a group, it is an alternation. Escaping it would only hide that.
                match in_group || (is_letter(before) && is_letter(after)) {
                    true => warning,
                    false => warning.with_fix(write(span, r"\|", "for a bar")),
                }
            }
            (Atom::Class('?'), Some(before))
                if item.is_plain()
                    && before.atom.node != Atom::Class('?')
                    && (before.repeat.is_some() || before.atom.node == Atom::Literal('*')) =>
            {
                operator("`?` is any byte: there are no lazy repeats", span)
                    .with_fix(Fix::guess("remove it", span, ""))
                    .with_fix(write(span, "{^}", "for any byte"))
            }
            (Atom::Class('?'), None)
                if in_group
                    && item.is_plain()
                    && after.is_some_and(|after| {
                        self.text(after.span)
                            .starts_with([':', '=', '!', '<', 'i', 'P'])
                    }) =>
            {
                let warning = operator(
                    "`?` is any byte: groups have no flags and no look-around",
                    span,
                );
                match after.filter(|after| after.atom.node == Atom::Literal(':')) {
                    Some(colon) => warning.with_fix(Fix::guess(
                        "remove `?:`, as no group captures",
                        span.to(colon.atom.span),
                        "",
                    )),
                    None => warning,
                }
            }
            (Atom::Class('?'), Some(before))
                if item.is_plain()
                    && !matches!(before.atom.node, Atom::Class('?') | Atom::Escape('\\')) =>
            {
                operator("`?` is any byte, and makes nothing optional", span)
                    .with_fix(write(
                        before.span.to(span),
                        format!("[{}]", self.text(before.span)),
                        "for an optional part",
                    ))
                    .with_fix(write(span, "{^}", "for any byte"))
            }
            (Atom::Set(set), Some(before)) if !set.inverted && set.closed => {
                self.count(&set.units, before, span)?
            }
            (&Atom::Escape(letter), _) if letter.is_ascii_alphanumeric() => {
                self.escape(letter, before, item, rest)
            }
            (&Atom::Class(class), _) if item.is_plain() && seems_literal(class, before, after) => {
                Diagnostic::warning(
                    "lex::class_in_word",
                    format!("`{class}` is {}", crate::lex::explain::class(class).0),
                )
                .at(span, "a class, in the middle of a word")
                .with_fix(write(span, format!("\\{class}"), "for the character"))
            }
            (Atom::Group(group), _) if group.optional => {
                let closer = group.closer.filter(|closer| closer.node == ']')?;
                let inner = self.text(Span::new(span.start + 1, closer.span.start));
                let is_counted = item.repeat.is_none()
                    && after.is_some_and(|after| match &after.atom.node {
                        Atom::Set(set) => {
                            !set.inverted && self.count(&set.units, item, after.atom.span).is_some()
                        }
                        atom => *atom == Atom::Literal('*') || is_question_mark(after),
                    });
                if !classes::is_class(group, inner, is_counted) {
                    return None;
                }
                Diagnostic::warning(
                    "lex::optional_word",
                    "square brackets hold an optional word, not a set",
                )
                .at(span, format!("matches {}, or nothing", quoted(inner)))
                .with_fix(write(span, classes::as_set(inner), "for one of these"))
            }
            _ => return None,
        })
    }

    /// `{2}`, `{2,}` and `{1,3}`. Two digits alone, as in `{01}`, are more likely a set.
    fn count(
        &self,
        units: &[Spanned<Unit>],
        before: &Spanned<Item>,
        span: Span,
    ) -> Option<Diagnostic> {
        let written = self.text(units.first()?.span.to(units.last()?.span));
        let number = |text: &str| {
            text.parse::<usize>()
                .ok()
                .filter(|&count| count.to_string() == text)
        };
        let (least, most) = match written.split_once(',') {
            None => number(written)
                .filter(|&count| count < 10 || count % 10 == 0 || count == 16 || count == 32)
                .map(|count| (count, Some(count)))?,
            Some((least, "")) => (number(least)?, None),
            Some((least, most)) => (number(least)?, Some(number(most)?)),
        };
        let warning = operator("braces hold a set, not a count", span);
        let atom = self.text(before.atom.span);
        if most.unwrap_or(least).max(least).saturating_mul(atom.len()) > 200 {
            return Some(warning.with_help("write the part as often as it must match"));
        }
        let more = most.map_or(format!("[{atom}]+"), |most| {
            format!("[{atom}]").repeat(most.saturating_sub(least))
        });
        // A lone `_` or `#` before `\d` would be taken for the character by the next fix.
        let written = match atom.repeat(least) + &more {
            class if class == "_" || class == "#" => format!("({class})"),
            written => written,
        };
        Some(warning.with_fix(write(before.atom.span.to(span), written, "for that many")))
    }
}
