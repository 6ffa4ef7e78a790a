//! Text with the holes of a pattern, and formulas.

use super::example::Example;
use super::holes::{self, Hole, Part};
use super::matches::{Match, Values, Variable, host};
use super::pattern::{Pattern, check_length, check_possible};
use crate::lttl::{self, Formula};
use crate::text::nearest::nearest;
use crate::text::wording::{listed, quoted};
use crate::text::words::is_word_part;
use crate::{Diagnostic, Error, Fix, Source, Span, Spanned};

/// A replacement for the matches of one [`Pattern`]. [`Pattern::template`] makes one.
#[derive(Clone, Debug)]
pub struct Template {
    pub(super) pieces: Vec<Piece>,
    /// The names of the holes of its pattern.
    pub(super) names: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(String),
    Hole {
        name: usize,
        /// It is false for `$$$`, and where the template makes the text a part of a word or a string.
        must_be_node: bool,
    },
    Formula(Formula<Variable>),
}

impl Pattern {
    /// Compiles a replacement: text with the holes of this pattern, and `${FORMULA}` for an [LTTL](crate::lttl)
    /// formula over the variables of a [test](Self::with_test).
    ///
    /// # Errors
    ///
    /// If it has a hole that the pattern lacks or a mistake in a formula, or can be no part of the language.
    pub fn template(&self, template: impl Into<Source>) -> Result<Template, Error> {
        let source = template.into();
        let template = self.text_template(&source)?;
        let parts = holes::template(source.text());
        let is_within_token = |part: &Spanned<Part<'_>>| match part.node {
            Part::Character(_) => false,
            Part::Hole(_) => is_glued(source.text(), part.span),
            Part::Formula(_) => true,
        };
        if !source.text().trim().is_empty() && !parts.iter().any(is_within_token) {
            let example = Example::new(&self.grammar, source.text(), &parts);
            check_possible(
                &self.grammar,
                &example,
                "find::invalid_template",
                "template",
                &source,
            )?;
        }
        Ok(template)
    }

    /// A template for any text, such as a message.
    pub(super) fn text_template(&self, source: &Source) -> Result<Template, Error> {
        check_length(source)?;
        let mut pieces = Vec::new();
        for Spanned { node, span, .. } in holes::template(source.text()) {
            match (node, pieces.last_mut()) {
                (Part::Character('\r'), _) => {}
                (Part::Character(c), Some(Piece::Text(text))) => text.push(c),
                (Part::Character(c), _) => pieces.push(Piece::Text(c.into())),
                (Part::Hole(hole), _) => {
                    let name = self.index_of(hole, span, source)?;
                    let must_be_node = self.is_single(name) && !is_glued(source.text(), span);
                    pieces.push(Piece::Hole { name, must_be_node });
                }
                (Part::Formula(text), _) => {
                    let formula = lttl::compile(text, &host(&self.grammar.model, self.names()));
                    let placed = |error: Error| {
                        error
                            .first()
                            .clone()
                            .shifted(span.start + "${".len())
                            .in_source(source)
                    };
                    pieces.push(Piece::Formula(formula.map_err(placed)?));
                }
            }
        }
        Ok(Template {
            pieces,
            names: self.names().to_vec(),
        })
    }

    fn index_of(&self, hole: Hole<'_>, span: Span, source: &Source) -> Result<usize, Diagnostic> {
        let names = self.names();
        if let Some(index) = names
            .iter()
            .position(|name| Some(name.as_str()) == hole.name)
        {
            return Ok(index);
        }
        let written = quoted(&source.text()[span.range()]);
        let Some(name) = hole.name else {
            let error = Diagnostic::error(
                "find::invalid_template",
                format!("{written} has no name, so nothing says what it holds"),
            );
            return Err(error
                .at(span, "no name")
                .with_help("name the hole here and in the pattern, as in `$$$REST`")
                .in_source(source));
        };
        let error = Diagnostic::error(
            "find::invalid_template",
            format!("the pattern has no hole {written}"),
        )
        .at(span, "not in the pattern");
        let name_span = Span::new(span.end - name.len(), span.end);
        let error = match nearest(name, names.iter().map(String::as_str)) {
            Some(near) => error.with_fix(Fix::did_you_mean(name_span, near)),
            None if names.is_empty() => {
                error.with_help("write `\\$` for a dollar, and `${text}` for all that has matched")
            }
            None => error.with_help(format!(
                "it has {}",
                listed(names.iter().map(|name| format!("`${name}`")), "and")
            )),
        };
        Err(error.in_source(source))
    }
}

/// Whether the hole at `span` touches a word or a formula, or stands between quotes.
fn is_glued(template: &str, span: Span) -> bool {
    let before = &template[..span.start];
    let after = &template[span.end..];
    let is_quoted = |quote: char| before.matches(quote).count() % 2 == 1 && after.contains(quote);
    before.ends_with(is_word_part)
        || after.starts_with("${")
        || ['"', '\''].into_iter().any(is_quoted)
}

impl Template {
    /// Fills it in for a message, in which a long hole is cut short.
    pub(super) fn message(&self, found: &Match<'_, '_>) -> Result<String, Error> {
        const MAX_CHARACTERS: usize = 60;
        let mut message = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => message += text,
                Piece::Formula(formula) => message += &formula.try_render(&Values(found))?,
                Piece::Hole { name, .. } => {
                    let text = &found.tree.text[found.span_of_hole(*name).range()];
                    let shown: String = text
                        .chars()
                        .take(MAX_CHARACTERS)
                        .take_while(|c| !matches!(c, '\n' | '\r'))
                        .collect();
                    message.extend([
                        shown.as_str(),
                        if shown.len() < text.len() { "…" } else { "" },
                    ]);
                }
            }
        }
        Ok(message)
    }
}
