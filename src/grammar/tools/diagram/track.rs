//! One rule as a track.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence,
};
use railroad::{SimpleEnd, SimpleStart, Stack, Terminal};

use super::shown;
use crate::grammar::model::{Capture, CharSet, Expr, ExprId, Kind, Model, RuleId};

type Track = Box<dyn Node>;

/// A longer sequence goes on in a new row.
const WIDEST_ROW: i64 = 820;
/// A choice of more single characters than this lists several in each box.
const MAX_SINGLE_ROWS: usize = 8;
const LONGEST_LABEL: usize = 80;
/// What is nested deeper is shown as its text.
const DEEPEST: usize = 24;

pub(super) struct Drawing {
    pub svg: String,
    pub width: i64,
    pub height: i64,
}

pub(super) struct Tracks<'a> {
    model: &'a Model,
    shapes: Vec<usize>,
    /// By rule: whether there is a diagram to link to.
    is_drawn: Vec<bool>,
}

impl<'a> Tracks<'a> {
    pub fn new(model: &'a Model, rules: &[RuleId]) -> Self {
        let mut is_drawn = vec![false; model.rules.len()];
        rules.iter().for_each(|&rule| is_drawn[rule] = true);
        Self {
            model,
            shapes: model.shapes(),
            is_drawn,
        }
    }

    /// An `svg` element, to stand at this height in another.
    pub fn draw(&self, rule: RuleId, top: i64) -> Drawing {
        let track: Vec<Track> = vec![
            Box::new(SimpleStart),
            self.track(self.model.body(rule), 0),
            Box::new(SimpleEnd),
        ];
        let mut diagram = Diagram::new(Sequence::new(track));
        let geometry = diagram.compute_geometry();
        for (name, value) in [
            ("y", top),
            ("width", geometry.width),
            ("height", geometry.height),
        ] {
            diagram.attr(name.to_owned()).or_insert(value.to_string());
        }
        Drawing {
            svg: diagram.to_string(),
            width: geometry.width,
            height: geometry.height,
        }
    }

    /// The expression, in a box with its label and followed by the name of its variant, if it has those.
    fn track(&self, expr: ExprId, depth: usize) -> Track {
        let (Expr { field, variant, .. }, mut track) =
            (&self.model.exprs[expr], self.bare(expr, depth));
        if let Some(name) = field {
            track = Box::new(LabeledBox::new(track, Comment::new(label(name))));
        }
        match variant {
            Some(name) => Box::new(Sequence::new(vec![
                track,
                Box::new(Comment::new(label(&format!("→ {}", name.node)))),
            ])),
            None => track,
        }
    }

    fn bare(&self, expr: ExprId, depth: usize) -> Track {
        let (model, inner) = (self.model, |part: ExprId| self.track(part, depth + 1));
        match *model.kind(expr) {
            _ if let Some(Capture::Recall(_)) = model.exprs[expr].capture => {
                special(&format!("the same text as {}", &model.text_of(expr)[1..]))
            }
            Kind::Literal(ref literal) if is_legible(&literal.text, model.text_of(expr)) => {
                Box::new(Terminal::new(label(&literal.text)))
            }
            Kind::Literal(ref literal) => special(
                &literal
                    .text
                    .chars()
                    .map(character)
                    .collect::<Vec<_>>()
                    .join(" "),
            ),
            Kind::Class(_) if model.text_of(expr).starts_with('\\') => special(model.text_of(expr)),
            Kind::Class(ref set) => special(&class(set)),
            // ANTLR's `.` and `~` are a choice of all tokens.
            Kind::Choice(ref parts)
                if parts
                    .iter()
                    .all(|&part| model.exprs[part].span == model.exprs[expr].span)
                    && model.lexer.is_some() =>
            {
                special(model.text_of(expr))
            }
            Kind::Rule(rule) if self.is_drawn[rule] => {
                let name = &model.rules[rule].name;
                Box::new(Link::new(NonTerminal::new(label(name)), format!("#{name}")))
            }
            Kind::Rule(rule) => Box::new(NonTerminal::new(label(&model.rules[rule].name))),
            Kind::Unknown => Box::new(Comment::new(label(model.text_of(expr)))),
            _ if depth >= DEEPEST => Box::new(Comment::new(label(model.text_of(expr)))),
            Kind::Sequence(ref parts) => self.sequence(parts, depth),
            Kind::Choice(ref parts) => Box::new(Choice::new(
                self.boxes_of_characters(parts)
                    .unwrap_or_else(|| parts.iter().map(|&part| inner(part)).collect()),
            )),
            Kind::Repeat { item, min, max } => {
                let counts = match (min, max) {
                    (_, Some(1)) => return optional(inner(item), min == 0),
                    (0 | 1, None) if model.exprs[expr].is_lazy => {
                        Some("as few as possible".to_owned())
                    }
                    (0 | 1, None) => None,
                    (_, None) => Some(format!("{min} or more")),
                    (0, Some(max)) => Some(format!("up to {max}")),
                    (_, Some(max)) if min == max => Some(format!("{max} times")),
                    (_, Some(max)) => Some(format!("{min} to {max}")),
                };
                let back: Track =
                    counts.map_or(Box::new(Empty), |counts| Box::new(Comment::new(counts)));
                optional(Box::new(Repeat::new(inner(item), back)), min == 0)
            }
            Kind::Lookahead { item, negated } => {
                let words = if negated {
                    "not followed by"
                } else {
                    "followed by"
                };
                Box::new(LabeledBox::new(inner(item), Comment::new(words.to_owned())))
            }
            Kind::Difference([base, excluded]) => {
                let words: Vec<Track> = vec![
                    Box::new(Comment::new("but not".to_owned())),
                    inner(excluded),
                ];
                Box::new(LabeledBox::new(inner(base), Sequence::new(words)))
            }
        }
    }

    fn sequence(&self, mut parts: &[ExprId], depth: usize) -> Track {
        let (mut rows, mut width) = (vec![Vec::new()], 0);
        while let [first, rest @ ..] = parts {
            let (mut track, separator) = (
                self.track(*first, depth + 1),
                rest.first().and_then(|&next| self.separator(*first, next)),
            );
            if let Some(separator) = separator {
                track = Box::new(Repeat::new(track, self.track(separator, depth + 1)));
            }
            let own = track.compute_geometry().width + 10;
            if width > 0 && width + own > WIDEST_ROW {
                rows.push(Vec::new());
                width = 0;
            }
            width += own;
            rows.last_mut()
                .into_iter()
                .zip([track])
                .for_each(|(row, track)| row.push(track));
            parts = &rest[usize::from(separator.is_some())..];
        }
        match rows.len() {
            1 if width == 0 => Box::new(Empty),
            1 => Box::new(Sequence::new(rows.remove(0))),
            _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
        }
    }

    /// The `s` of `item (s item)*`, which is drawn as one loop. It must be a single box or a choice of those,
    /// since the loop's return path reads from right to left.
    fn separator(&self, item: ExprId, next: ExprId) -> Option<ExprId> {
        let &Kind::Repeat {
            item: round,
            min: 0,
            max: None,
        } = self.model.kind(next)
        else {
            return None;
        };
        let Kind::Sequence(parts) = self.model.kind(round) else {
            return None;
        };
        let &[separator, again] = &parts[..] else {
            return None;
        };
        let is_box = |expr: ExprId| self.model.kind(expr).parts().is_empty();
        let is_simple = is_box(separator)
            || matches!(self.model.kind(separator), Kind::Choice(parts) if parts.iter().all(|&part| is_box(part)));
        (self.shapes[again] == self.shapes[item] && is_simple).then_some(separator)
    }

    /// The alternatives of a long choice of characters, several to a box.
    fn boxes_of_characters(&self, parts: &[ExprId]) -> Option<Vec<Track>> {
        let set = |&part: &ExprId| {
            self.model.facts.set[part]
                .as_ref()
                .filter(|_| matches!(self.model.kind(part), Kind::Class(_) | Kind::Literal(_)))
        };
        let sets: Vec<_> = parts
            .iter()
            .map(set)
            .collect::<Option<_>>()
            .filter(|_| parts.len() > MAX_SINGLE_ROWS)?;
        Some(
            lines(ranges(&CharSet::union(sets)))
                .iter()
                .map(|line| special(&format!("one of {line}")))
                .collect(),
        )
    }
}

fn optional(track: Track, is_optional: bool) -> Track {
    if is_optional {
        Box::new(Optional::new(track))
    } else {
        track
    }
}

/// A box whose text describes characters, and is not itself the text to match.
fn special(text: &str) -> Track {
    let mut terminal = Terminal::new(text.chars().map(shown).collect());
    terminal.attr("data-special".to_owned()).or_default();
    Box::new(terminal)
}

fn label(text: &str) -> String {
    let cut = text.chars().nth(LONGEST_LABEL).map(|_| '…');
    text.chars()
        .take(LONGEST_LABEL)
        .map(|c| if c.is_whitespace() { ' ' } else { shown(c) })
        .chain(cut)
        .collect()
}

/// Whether the text can stand for itself. What the grammar gives by number beyond ASCII stays a number.
fn is_legible(text: &str, written: &str) -> bool {
    let is_plain =
        |c: char| c == ' ' || c.is_ascii_graphic() || (c.is_alphanumeric() && written.contains(c));
    text.trim() == text && text.chars().all(is_plain)
}

fn character(c: char) -> String {
    match c {
        ' ' => "space".to_owned(),
        '\t' => "tab".to_owned(),
        '\n' => "LF".to_owned(),
        '\r' => "CR".to_owned(),
        _ if c.is_ascii_graphic() => c.to_string(),
        _ => format!("U+{:04X}", u32::from(c)),
    }
}

fn ranges(set: &CharSet) -> Vec<String> {
    let named = |point: u32| character(char::from_u32(point).unwrap_or_default());
    let mut found = Vec::new();
    // No text holds a surrogate, so a range may as well span them.
    let spans_surrogates = set.contains(0xD7FF) && set.contains(0xE000);
    for range in CharSet::from_ranges(
        set.ranges()
            .chain(spans_surrogates.then_some(0xD800..=0xDFFF)),
    )
    .ranges()
    {
        // List a range of punctuation in full, since few readers know what lies between two such characters.
        let are_signs = range
            .clone()
            .all(|point| u8::try_from(point).is_ok_and(|byte| byte.is_ascii_punctuation()));
        if range.end() - range.start() < 2 || are_signs {
            found.extend(range.map(named));
        } else {
            found.push(format!("{}–{}", named(*range.start()), named(*range.end())));
        }
    }
    found
}

fn class(set: &CharSet) -> String {
    let others = CharSet::any().without(set);
    match others.len() {
        0 => "any character".to_owned(),
        _ if set.is_empty() => "no character".to_owned(),
        count if count < 128 && others.bounds().last() <= Some(&128) => {
            format!("any but {}", ranges(&others).join(" "))
        }
        _ if set.bounds().len() == 2 && set.len() != 2 => ranges(set).join(" "),
        _ => format!("one of {}", ranges(set).join(" ")),
    }
}

fn lines(words: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines
            .last_mut()
            .filter(|line| line.chars().count() + word.len() < LONGEST_LABEL)
        {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word),
        }
    }
    lines
}
