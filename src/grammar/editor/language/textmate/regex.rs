//! Parts of a grammar as regular expressions, in Oniguruma's syntax.

use std::fmt::Write;

use crate::grammar::model::{Capture, CharSet, ExprId, Kind, Model, RuleId};

/// A token ends here, unless that would cut a word in two.
pub(super) const BOUNDARY: &str = r"(?!(?<=\w)\w)";
const MAX_BYTES: usize = 16 << 10;
const MAX_DEPTH: usize = 32;
/// A class with more ranges beyond ASCII, such as that of all letters, is widened to all that lies there.
const MAX_RANGES: usize = 8;

pub(super) struct Writer<'m> {
    model: &'m Model,
    text: String,
    /// The capture of each numbered group so far. The end of a region counts those of its beginning.
    groups: Vec<u32>,
    open_rules: Vec<RuleId>,
}

impl<'m> Writer<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            text: String::new(),
            groups: Vec::new(),
            open_rules: Vec::new(),
        }
    }

    /// The parts in a row. There is no expression if they are too large, or are tokens that nest.
    pub fn regex(&mut self, parts: &[ExprId]) -> Option<String> {
        self.text.clear();
        self.open_rules.clear();
        parts.iter().try_for_each(|&part| self.write(part))?;
        Some(std::mem::take(&mut self.text))
    }

    fn group(&mut self, opener: &str, inner: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.text += opener;
        inner(self)?;
        self.text.push(')');
        Some(())
    }

    fn write(&mut self, expr: ExprId) -> Option<()> {
        let own = &self.model.exprs[expr];
        (self.text.len() < MAX_BYTES).then_some(())?;
        match own.capture {
            Some(Capture::Recall(capture)) => {
                let number = self.groups.iter().rposition(|&own| own == capture)? + 1;
                write!(self.text, r"(?:\{number})").ok()
            }
            Some(Capture::Keep(capture)) => {
                self.groups.push(capture);
                self.group("(", |writer| writer.write_kind(expr))
            }
            None if own.token.is_some() => {
                self.text += r"\s*";
                self.write_kind(expr)?;
                self.text += BOUNDARY;
                Some(())
            }
            None => self.write_kind(expr),
        }
    }

    fn write_kind(&mut self, expr: ExprId) -> Option<()> {
        let model = self.model;
        match *model.kind(expr) {
            Kind::Literal(ref literal) if literal.folds => {
                write!(self.text, "(?i:{})", escaped(&literal.text)).ok()
            }
            Kind::Literal(ref literal) => self.text.write_str(&escaped(&literal.text)).ok(),
            Kind::Class(ref set) => self.text.write_str(&class(set)).ok(),
            _ if let Some(set) = &model.facts.set[expr] => self.text.write_str(&class(set)).ok(),
            // The region of a comment that nests holds itself.
            Kind::Rule(rule) if self.open_rules.contains(&rule) && !model.reads_tokens(rule) => {
                self.text.write_str("(?!)").ok()
            }
            Kind::Rule(rule) => {
                (self.open_rules.len() < MAX_DEPTH
                    && !self.open_rules.contains(&rule)
                    && !model.is_layout(rule))
                .then_some(())?;
                self.open_rules.push(rule);
                crate::eval::with_stack(|| self.write(model.body(rule)))?;
                self.open_rules.pop().map(drop)
            }
            Kind::Sequence(ref parts) => parts.iter().try_for_each(|&part| self.write(part)),
            Kind::Choice(ref parts) => self.group("(?:", |writer| {
                parts.iter().enumerate().try_for_each(|(index, &part)| {
                    writer.text.extend((index > 0).then_some('|'));
                    writer.write(part)
                })
            }),
            Kind::Repeat { item, min, max } => {
                self.group("(?:", |writer| writer.write(item))?;
                self.text += &match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (min, None) => format!("{{{min},}}"),
                    (min, Some(max)) => format!("{{{min},{max}}}"),
                };
                self.text.extend(model.exprs[expr].is_lazy.then_some('?'));
                Some(())
            }
            // Standards write "up to the first `?>`" as `Char* - (Char* '?>' Char*)`.
            Kind::Difference([base, _])
                if matches!(model.kind(base), Kind::Repeat { max: None, .. }) =>
            {
                self.write(base)?;
                self.text.write_char('?').ok()
            }
            Kind::Difference([base, excluded]) => {
                self.group("(?!", |writer| {
                    writer
                        .write(excluded)
                        .and_then(|()| writer.text.write_str(BOUNDARY).ok())
                })?;
                self.write(base)
            }
            Kind::Lookahead { item, negated } => self
                .group(if negated { "(?!" } else { "(?=" }, |writer| {
                    writer.write(item)
                }),
            Kind::Unknown => self.text.write_str("(?!)").ok(),
        }
    }
}

fn point(code: u32) -> String {
    match char::from_u32(code) {
        Some(c) if c.is_ascii_alphanumeric() || c == '_' => c.to_string(),
        Some(c) if c.is_ascii_punctuation() => format!(r"\{c}"),
        _ => format!(r"\x{{{code:X}}}"),
    }
}

pub(super) fn escaped(text: &str) -> String {
    text.chars().map(|c| point(c.into())).collect()
}

fn class(set: &CharSet) -> String {
    if set.is_empty() {
        return "(?!)".to_owned();
    }
    let is_wide = set.ranges().filter(|range| *range.end() > 0x7F).count() > MAX_RANGES;
    let widened = CharSet::from_ranges(
        set.ranges()
            .chain(is_wide.then_some(0x80..=char::MAX.into())),
    );
    let ranges = widened.ranges().map(|range| match range.into_inner() {
        (first, last) if first == last => point(first),
        (first, last) => format!("{}-{}", point(first), point(last)),
    });
    format!("[{}]", ranges.collect::<String>())
}
