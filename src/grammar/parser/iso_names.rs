//! What the words in a rule of ISO EBNF mean, once it is known which names are defined.
//!
//! In the standard, `-` is never a part of a name, and the gaps within a name do not count. Many grammars
//! have names with `-` all the same, or leave out commas, or borrow `[a-z]`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::printed::joined_words;
use super::values::{Counts, Part};
use crate::grammar::ast::{Expression, Rule};
use crate::syntax::Input;
use crate::{Span, Spanned};

/// Each `-` in a name is tried as the sign of an exception, so their number must have a bound.
const MAX_HYPHENS: usize = 16;

pub(super) struct Names<'a> {
    defined: FxHashSet<String>,
    /// By its spelling without gaps, each name that is defined.
    gapless: FxHashMap<String, String>,
    whole: Input<'a>,
}

impl<'a> Names<'a> {
    pub fn new(rules: &[Spanned<Rule>], whole: Input<'a>) -> Self {
        let mut names = Self {
            defined: FxHashSet::default(),
            gapless: FxHashMap::default(),
            whole,
        };
        for Spanned { node: name, span } in rules.iter().map(|rule| &rule.name) {
            let gapless = names.text(*span).split_whitespace().collect();
            names.gapless.entry(gapless).or_insert_with(|| name.clone());
            names.defined.insert(name.clone());
        }
        names
    }

    /// Gives each undefined name within the part another meaning, if it has one.
    pub fn settle(&self, part: &mut Part) {
        let span = part.span;
        let meant = match &mut part.node {
            Expression::Name(name) if self.defined.contains(name) => None,
            Expression::Name(_) => self.term(span).or_else(|| self.row(span)),
            Expression::Class(_)
                if self.text(span).starts_with('[') && self.text(span).ends_with(']') =>
            {
                let inside = self.exception(Span::new(span.start + 1, span.end - 1));
                inside.map(|inside| Counts::OPTIONAL.of(Spanned::new(inside, span)))
            }
            Expression::Choice(parts) | Expression::Sequence(parts) => {
                parts.iter_mut().for_each(|part| self.settle(part));
                None
            }
            Expression::Difference(base, excluded) => {
                std::iter::once(&mut **base)
                    .chain(excluded)
                    .for_each(|part| self.settle(part));
                None
            }
            Expression::Group(inner) => return self.settle(inner),
            Expression::Repeat(repeat) => {
                let item = repeat.item.span;
                let is_in_brackets = span.start < item.start && item.end < span.end;
                if is_in_brackets || !matches!(repeat.item.node, Expression::Name(_)) {
                    return self.settle(&mut repeat.item);
                }
                // In `a b*` the suffix belongs to `b` alone, so such a name is left to be reported.
                match self.term(item) {
                    // A count binds tighter than an exception.
                    Some(Expression::Difference(base, excluded)) if span.start < item.start => {
                        repeat.item = *base;
                        let counted = Span::new(span.start, repeat.item.span.end);
                        let counted = Spanned::new(Expression::Repeat(repeat.clone()), counted);
                        Some(Expression::Difference(Box::new(counted), excluded))
                    }
                    Some(name @ Expression::Name(_)) => return repeat.item.node = name,
                    _ => None,
                }
            }
            _ => None,
        };
        if let Some(meant) = meant {
            part.node = meant;
        }
    }

    fn text(&self, span: Span) -> &'a str {
        let whole: &'a str = self.whole.fragment();
        &whole[span.start - self.whole.location_offset()..][..span.len()]
    }

    /// The defined name that is written there, whatever its gaps.
    fn name(&self, span: Span) -> Option<Part> {
        let written = self.text(span);
        let gapless: String = written.split_whitespace().collect();
        let name =
            (self.defined.get(&joined_words(written))).or_else(|| self.gapless.get(&gapless))?;
        Some(Spanned::new(Expression::Name(name.clone()), span))
    }

    fn term(&self, span: Span) -> Option<Expression> {
        self.name(span)
            .map(|name| name.node)
            .or_else(|| self.exception(span))
    }

    /// `a-b`, if both are defined.
    fn exception(&self, span: Span) -> Option<Expression> {
        let mut hyphens = self.text(span).match_indices('-').take(MAX_HYPHENS);
        hyphens.find_map(|(at, _)| {
            let base = self.name(Span::new(span.start, span.start + at))?;
            let excluded = self.name(Span::new(span.start + at + 1, span.end))?;
            Some(Expression::Difference(Box::new(base), vec![excluded]))
        })
    }

    /// `a b` without its comma, if each word is defined.
    fn row(&self, span: Span) -> Option<Expression> {
        let written = self.text(span);
        let mut end = 0;
        let terms = written.split_whitespace().map(|word| {
            end += written[end..].find(word).unwrap_or(0) + word.len();
            let span = Span::new(span.start + end - word.len(), span.start + end);
            Some(Spanned::new(self.term(span)?, span))
        });
        terms.collect::<Option<_>>().map(Expression::Sequence)
    }
}
