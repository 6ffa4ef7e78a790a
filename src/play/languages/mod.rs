//! Each tab's work, put to its language.

pub(super) mod grammar;
mod lex;
mod lust;
mod transform;
mod variables;
mod xml_name;

use std::cell::OnceCell;
use std::sync::Arc;
use std::time::Instant;

use super::Limits;
use super::answer::{Answer, Highlights, MOST_ROWS, Problems, Tree};
use super::texts::{Place, Texts};
use super::work::{Field, INPUT, Tab, Work};
use crate::grammar::Notation;
use crate::ide::Language;
use crate::project::built_in;
use crate::text::lines::without_final_break;
use crate::{Diagnostic, Error, Source, Span};

pub(super) struct Job<'a> {
    work: &'a Work,
    pub texts: Texts,
    limits: Limits,
    started: Instant,
    /// Of a grammar. Guessing it may read the source once for each notation.
    notation: OnceCell<Notation>,
}

/// An answer in the making.
#[derive(Default)]
struct Run {
    answer: Answer,
    found: Vec<Diagnostic>,
}

impl<'a> Job<'a> {
    pub fn new(work: &'a Work, texts: Texts, limits: Limits) -> Self {
        Self {
            work,
            texts,
            limits,
            started: Instant::now(),
            notation: OnceCell::new(),
        }
    }

    /// What an editor asks about a field. Only a grammar gives its input a language.
    pub fn language(&self, field: Field) -> Option<Arc<dyn Language>> {
        Some(match (self.work.language, field) {
            (Tab::Grammar, INPUT) => {
                Arc::new(crate::grammar::Language::new(grammar::compile(self).ok()?))
            }
            (_, INPUT) => return None,
            (Tab::Grammar, _) => Arc::new(grammar::ide(self)),
            (Tab::Lttl, _) => built_in::lttl(transform::declarations(self)),
            (Tab::Brace, _) => built_in::brace(transform::declarations(self)),
            (Tab::Lex, _) => built_in::lex(),
            (Tab::Lust, Some(index)) => Arc::new(lust::ide(self, index)),
            (Tab::XmlName, _) => Arc::new(crate::xml_name::Ide::new(xml_name::edition(self))),
        })
    }

    pub fn run(&self, open: usize) -> Answer {
        let (mut run, field) = (Run::default(), Some(open));
        if let Some(language) = self.language(field) {
            run.answer
                .highlights
                .push(Highlights::new(&self.texts, field, &*language));
            run.answer.syntax = Some(Tree::of(
                &self.texts,
                field,
                &language.tree(self.texts.source(field).text()),
            ));
        }
        let outcome = match self.work.language {
            // An error is no way to greet a blank page.
            _ if self
                .work
                .sources
                .iter()
                .all(|source| source.text.is_empty()) =>
            {
                run.answer.verdict = Some("nothing to run yet".to_owned());
                Ok(())
            }
            Tab::Lttl | Tab::Brace => transform::run(self, &mut run),
            Tab::Lust => lust::run(self, &mut run),
            Tab::Lex => lex::run(self, &mut run),
            Tab::XmlName => xml_name::run(self, &mut run),
            Tab::Grammar => grammar::run(self, &mut run),
        };
        run.found
            .extend_from_slice(outcome.as_ref().err().map_or(&[], Error::diagnostics));
        Answer {
            problems: Problems::new(&self.texts, &run.found),
            ..run.answer
        }
    }

    /// Where the name at `offset` is defined. A template is defined by a source of its own.
    pub fn definition(&self, field: Field, offset: usize) -> Option<Place> {
        let all = self
            .language(field)?
            .occurrences(self.texts.source(field).text());
        let name = &all.iter().find(|found| found.span.touches(offset))?.name;
        if self.work.language == Tab::Lust {
            let index =
                (0..self.work.sources.len()).find(|&index| lust::name(self, index) == name)?;
            return Some(self.texts.place(Some(index), Span::at(0)));
        }
        Some(
            self.texts.place(
                field,
                all.iter()
                    .find(|found| found.defines && found.name == *name)?
                    .span,
            ),
        )
    }

    fn source(&self) -> &Source {
        self.texts.source(Some(0))
    }

    /// The source as the command reads it from a file: without one final line break.
    fn one_line_source(&self) -> Source {
        Source::new(
            self.source().name(),
            without_final_break(self.source().text()),
        )
    }

    fn input(&self) -> &Source {
        self.texts.source(INPUT)
    }

    /// Steps are counted for each record or line, so a run over many ends by this.
    fn has_done_enough(&self, rows: usize) -> bool {
        rows >= MOST_ROWS || self.started.elapsed() > self.limits.max_time / 4
    }
}
