//! Slips that the lexer has hidden: a spelling of another language, a comment without its marker, a token
//! without its first character, and two words that have run together.

use super::Slip;
use super::costs::{self, Cost};
use super::pieces::{Shape, spelling_hash};
use super::retyping::Retyping;
use super::scene::Scene;
use crate::Span;
use crate::grammar::engine::{Position, Session};
use crate::grammar::model::Model;
use crate::text::words::is_word_part;

/// What starts a comment up to the end of the line, in most languages.
const COMMENT_MARKERS: [&str; 5] = ["//", "--", "#", ";", "%"];
/// How many pieces before the error may hide a slip.
const FURTHEST_BACK: usize = 4;

/// What the tokens of a grammar start with.
#[derive(Debug)]
pub(in crate::grammar::engine) struct Marks {
    comment: Option<&'static str>,
    /// The marks at the start of tokens whose text the writer chooses, such as `$` or `<`.
    sigils: Vec<char>,
}

impl Marks {
    pub(super) fn of(session: &Session<'_>) -> Self {
        let model = &session.engine.model;
        let is_comment = |marker: &&str| {
            let line = format!("{marker} a ) b\n");
            let after = session.session_for(&line).skip_once(Position::at(0));
            matches!(after, Ok(Some(after)) if after.offset + 1 >= line.len())
        };
        let chosen = (0..model.tokens.len()).filter(|&token| model.spelling(token).is_none());
        let firsts: Vec<_> = model
            .leading(chosen.map(|token| model.tokens[token]))
            .filter_map(|expr| match model.kind(expr) {
                crate::grammar::model::Kind::Literal(literal) => literal.text.chars().next(),
                _ => None,
            })
            .collect();
        Self {
            comment: COMMENT_MARKERS.into_iter().find(is_comment),
            sigils: "$?@#:<&%"
                .chars()
                .filter(|sigil| firsts.contains(sigil))
                .collect(),
        }
    }
}

/// The pieces just before the error, and the one at it, the nearest first.
fn suspects<'s>(scene: &'s Scene<'_>) -> impl Iterator<Item = (Span, Shape)> + 's {
    let pieces = scene.habits.pieces();
    let until = pieces.partition_point(|(span, _)| span.start <= scene.unexpected.start);
    pieces[..until]
        .iter()
        .rev()
        .take(FURTHEST_BACK)
        .map(|&(span, look)| (span, look.shape))
}

/// Whether `at` lies within an operator such as `!==` or `=>`.
fn splits_comparison(text: &str, at: usize) -> bool {
    text[..at].ends_with(['=', '<', '>', '!']) && text[at..].starts_with(['=', '<', '>'])
}

impl Model {
    /// The `@error` whose text covers `offset`, as an index, and where that text stands.
    pub fn foreign_spelling_at(&self, text: &str, offset: usize) -> Option<(usize, Span)> {
        self.foreign_spellings
            .iter()
            .enumerate()
            .find_map(|(index, foreign)| {
                let is_there = |span: &Span| {
                    let splits_word = |at: usize| {
                        text[..at].ends_with(is_word_part) && text[at..].starts_with(is_word_part)
                    };
                    text.get(span.range()).is_some_and(|own| {
                        own == foreign.text
                            || (foreign.ignores_case && own.eq_ignore_ascii_case(&foreign.text))
                    }) && !splits_word(span.start)
                        && !splits_word(span.end)
                        && !splits_comparison(text, span.start)
                        && !splits_comparison(text, span.end)
                };
                let starts = (offset + 1).saturating_sub(foreign.text.len())..=offset;
                Some((
                    index,
                    starts
                        .map(|start| Span::new(start, start + foreign.text.len()))
                        .find(is_there)?,
                ))
            })
    }
}

/// The right spellings for foreign ones. One that reads as a name, as `elif` does in Lua, is noticed only later.
pub(super) fn respellings(scene: &Scene<'_>, model: &Model) -> Vec<Retyping> {
    let earlier = suspects(scene)
        .map(|(span, _)| span.start)
        .filter(|&start| start < scene.unexpected.start);
    let respelling = |offset: usize| {
        let (index, span) = model.foreign_spelling_at(scene.text, offset)?;
        let replacement = model.foreign_spellings[index].replacement.as_ref()?;
        let space = |touches: bool| if touches { " " } else { "" };
        let before = space(
            scene.text[..span.start].ends_with(is_word_part)
                && replacement.starts_with(is_word_part),
        );
        let after = space(
            scene.text[span.end..].starts_with(is_word_part) && replacement.ends_with(is_word_part),
        );
        Some(
            Retyping::new(span, [before, replacement, after].concat(), costs::FORESEEN)
                .with_slip(Slip::Foreign { index, span }),
        )
    };
    [scene.unexpected.start]
        .into_iter()
        .chain(earlier)
        .filter_map(respelling)
        .collect()
}

/// The changes that make a comment of the rest of a line. That hides any mistake, so it takes a sign that
/// one was meant.
pub(super) fn commentings(scene: &Scene<'_>, marks: &Marks) -> Vec<Retyping> {
    let text = scene.text;
    let Some(marker) = marks.comment else {
        return Vec::new();
    };
    let half = &marker[..1];
    let mut changes = Vec::new();
    for &line in &scene.lines {
        let pieces = scene
            .habits
            .pieces()
            .iter()
            .map(|piece| piece.0)
            .filter(|span| {
                line.range().contains(&span.start) && span.start <= scene.unexpected.end
            });
        let mut previous = None;
        for (place, span) in pieces.enumerate() {
            let rest = &text[span.start..line.end];
            let may_start_here =
                |length: usize| place == 0 || scene.is_prose_at(span.start + length);
            let foreign = ["//", "--", "#", "/*"]
                .into_iter()
                .find(|&other| rest.starts_with(other));
            if let Some(other) = foreign.filter(|other| {
                may_start_here(other.len())
                    || span.start == scene.unexpected.start && rest[other.len()..].starts_with(' ')
            }) {
                changes.push(
                    Retyping::new(Span::new(span.start, span.start + other.len()), marker, -10)
                        .with_slip(Slip::ForeignComment),
                );
            } else if marker.len() > 1 && rest.starts_with(half) {
                let next = Span::new(
                    span.start + 1,
                    span.start + 1 + super::pieces::piece_length(&rest[1..]),
                );
                if may_start_here(1) {
                    let is_spaced = rest[1..].starts_with(char::is_whitespace) || rest.len() == 1;
                    changes.push(Retyping::new(
                        Span::at(span.start),
                        half,
                        if is_spaced { -5 } else { 15 },
                    ));
                    changes.extend((!is_spaced).then(|| Retyping::new(next, half, 12)));
                    changes.extend(
                        (text[next.end..].trim_start_matches(' ').starts_with(half)).then(|| {
                            Retyping::new(
                                Span::new(
                                    next.start,
                                    text.len() - text[next.end..].trim_start_matches(' ').len(),
                                ),
                                "",
                                -10,
                            )
                        }),
                    );
                }
                changes.extend(
                    previous
                        .filter(|before: &Span| {
                            before.end == span.start && (place == 1 || may_start_here(1))
                        })
                        .map(|before| Retyping::new(before, half, 12)),
                );
            } else if place == 0 && scene.is_prose_at(span.start) {
                changes.push(Retyping::new(
                    Span::at(span.start),
                    format!("{marker} "),
                    40,
                ));
            }
            previous = Some(span);
        }
    }
    changes
}

/// The changes that give a token its first character, or the rest to a first character that stands alone.
pub(super) fn completions(scene: &Scene<'_>, marks: &Marks) -> Vec<Retyping> {
    let mut changes = Vec::new();
    for (distance, (span, shape)) in suspects(scene).enumerate() {
        let cost = 20 + 2 * costs::DISTANCE * distance as Cost;
        for &sigil in &marks.sigils {
            let is_used = scene
                .habits
                .pieces()
                .iter()
                .any(|piece| scene.text[piece.0.range()].starts_with(sigil));
            let cost =
                cost + if is_used { 0 } else { 25 } - if shape == Shape::Junk { 40 } else { 0 };
            if scene.text[span.range()].chars().eq([sigil]) {
                changes.push(Retyping::new(Span::at(span.end), "x", cost));
            } else if scene.text[span.start..].starts_with(is_word_part) {
                changes.push(Retyping::new(Span::at(span.start), sigil, cost));
            } else if span.len() == 1 {
                changes.push(Retyping::new(span, sigil, cost + 25));
            }
        }
    }
    changes
}

/// The changes that part a word which the text has only once into words that it has elsewhere too.
pub(super) fn partings(scene: &Scene<'_>, is_keyword: impl Fn(&str) -> bool) -> Vec<Retyping> {
    const LONGEST_WORD: usize = 60;
    let mut changes = Vec::new();
    let occurrences = |word: &str| scene.habits.occurrences(spelling_hash(word));
    for (span, _) in suspects(scene).filter(|(span, shape)| {
        matches!(shape, Shape::Name | Shape::Junk) && span.len() < LONGEST_WORD
    }) {
        let word = &scene.text[span.range()];
        if occurrences(word) > 1 {
            continue;
        }
        let partings = word.char_indices().skip(1).filter_map(|(at, first)| {
            let known = [&word[..at], &word[at..]]
                .into_iter()
                .filter(|half| occurrences(half) > 0 || is_keyword(half));
            let is_hump = first.is_uppercase() != word[..at].ends_with(char::is_uppercase)
                && (first.is_uppercase() || at > 1);
            let evidence = known
                .map(|half| 3 * half.len().min(6) as Cost)
                .sum::<Cost>();
            (evidence > 0).then_some((evidence + if is_hump { 5 } else { 0 }, span.start + at))
        });
        if let Some((evidence, at)) = partings.max() {
            let marks = [" ", "(", ".", ", ", "[", ":"].into_iter();
            changes.extend(marks.map(|mark| {
                Retyping::new(
                    Span::at(at),
                    mark,
                    45 - evidence - scene.habits.ignorance() + scene.pairing(Span::at(at), mark),
                )
            }));
        }
    }
    changes
}
