//! Each tab's work, put to its language.

mod grammar;
mod grammar_files;
mod lex;
mod lust;
pub(super) mod study;
pub(super) mod tools;
mod transform;
mod variables;
mod xml_name;

use std::cell::OnceCell;
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

pub(super) use grammar_files::GrammarFiles;

use super::Limits;
use super::answer::{Answer, Highlights, MAX_ROWS, Problems, Tree};
use super::texts::{Place, Texts};
use super::work::{Field, INPUT, Tab, Work};
use crate::ide::{Analysis, Document, Files, Language};
use crate::project::built_in;
use crate::text::lines::without_final_break;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span};

/// The verdict while there is nothing to judge. An error is no way to greet a blank field.
const NO_SOURCE: &str = "nothing to run yet";
const NO_INPUT: &str = "no input yet";

pub(super) struct Job<'a> {
    pub work: &'a Work,
    pub texts: Texts,
    limits: Limits,
    elapsed: &'a dyn Fn() -> Duration,
    grammar: OnceCell<Option<GrammarFiles>>,
    /// To apply a real language's `parsling.toml` takes longer than to compile its grammar.
    configured: OnceCell<Result<Arc<crate::grammar::Language>, Error>>,
}

/// An answer in the making.
#[derive(Default)]
struct Run {
    answer: Answer,
    found: Vec<Diagnostic>,
}

impl Run {
    fn say(&mut self, verdict: impl Into<String>) {
        self.answer.verdict = Some(verdict.into());
    }
}

impl<'a> Job<'a> {
    pub fn new(work: &'a Work, limits: Limits, elapsed: &'a dyn Fn() -> Duration) -> Self {
        Self {
            work,
            texts: Texts::new(work),
            limits,
            elapsed,
            grammar: OnceCell::new(),
            configured: OnceCell::new(),
        }
    }

    /// The grammar of the work, if it has one.
    pub fn grammar(&self) -> Option<&GrammarFiles> {
        let load = || GrammarFiles::new(self.work, &self.texts, self.limits);
        self.grammar.get_or_init(load).as_ref()
    }

    /// Asks what an editor would ask about a field. Only a grammar gives the input a language.
    pub fn analyse<T>(&self, field: Field, ask: impl FnOnce(&dyn Analysis) -> T) -> Option<T> {
        let mut document = Document::new(self.texts.source(field).clone());
        let language: Arc<dyn Language> = match (self.work.language, field) {
            (_, INPUT) if transform::reads_lines(self.work) => return None,
            (_, INPUT) => {
                let grammar = self.grammar()?.compiled().ok()?;
                // An import of the input's must not reach the disk.
                document = document.with_files(Files::sealed([]));
                match tools::language(self, grammar) {
                    Ok(language) => language.clone(),
                    Err(_) => Arc::new(crate::grammar::Language::new(grammar.clone())),
                }
            }
            (_, Some(index)) if self.work.is_grammar(index) => {
                let grammar = self.grammar()?;
                document = grammar.document(self.texts.source(field));
                Arc::new(grammar.ide(self.texts.source(field)))
            }
            (Tab::Lttl, _) => built_in::lttl(transform::declarations(self)),
            (Tab::Brace, _) => built_in::brace(transform::declarations(self)),
            (Tab::Lust, Some(index)) => Arc::new(lust::ide(self, index)),
            (Tab::Lex, _) => built_in::lex(),
            (Tab::XmlName, _) => Arc::new(xml_name::ide(self)),
            (Tab::Grammar, _) => return None,
        };
        Some(ask(&*language.analyse(&document)))
    }

    pub fn run(&self, open: usize) -> Answer {
        let (mut run, field) = (Run::default(), Some(open));
        self.analyse(field, |analysis| {
            (run.answer.highlights).push(Highlights::new(&self.texts, field, analysis));
            run.answer.syntax =
                (analysis.tree()).map(|root| Tree::of_syntax(&self.texts, field, &root));
        });
        if let Some(files) = self.grammar() {
            grammar::describe(self, files, open, &mut run.answer);
        }
        let outcome = self.run_language(&mut run);
        run.found
            .extend_from_slice(outcome.as_ref().err().map_or(&[], Error::diagnostics));
        Answer {
            problems: Problems::new(&self.texts, &run.found),
            ..run.answer
        }
    }

    fn run_language(&self, run: &mut Run) -> Result<(), Error> {
        let has_text = |index: usize| !self.work.sources[index].text.is_empty();
        if matches!(self.work.language, Tab::Lttl | Tab::Brace) {
            run.answer.doubts = variables::doubts(&self.work.variables);
        }
        if !(0..self.work.sources.len()).any(has_text) {
            run.say(NO_SOURCE);
            return Ok(());
        }
        self.check_names()?;
        let grammar = match self.grammar() {
            Some(files) if files.is_blank() => {
                run.say("no grammar yet");
                return Ok(());
            }
            Some(files) => Some(grammar::checked(files, run)?),
            None => None,
        };
        match (self.work.language, grammar) {
            (Tab::Lttl | Tab::Brace, _) => transform::run(self, grammar, run),
            (Tab::Lust, _) => lust::run(self, grammar, run),
            (Tab::Lex, _) => lex::run(self, run),
            (Tab::XmlName, _) => xml_name::run(self, run),
            (Tab::Grammar, _) => grammar.map_or(Ok(()), |it| grammar::run(self, it, run)),
        }
    }

    /// In a folder no two files have one name, and each has one. Here they can.
    fn check_names(&self) -> Result<(), Diagnostic> {
        let mut taken = HashSet::new();
        for (index, source) in self.work.sources.iter().enumerate() {
            let is_grammar = self.work.is_grammar(index);
            let (code, noun) = match is_grammar {
                true => ("grammar::import", "file"),
                false => ("lust::definition", "template"),
            };
            let message = match source.name.trim() {
                "" if index > 0 => format!("this {noun} has no name"),
                name if !taken.insert((is_grammar, name)) => {
                    format!("the name {} is taken", quoted(name))
                }
                _ => continue,
            };
            return Err(Diagnostic::error(code, message)
                .at(Span::at(0), "")
                .with_help("give it a name of its own under “Name”")
                .in_source(self.texts.source(Some(index))));
        }
        Ok(())
    }

    /// Where the name at `offset` is defined.
    pub fn definition(&self, field: Field, offset: usize) -> Option<Place> {
        if self.work.language == Tab::Lust && !self.work.is_grammar(field?) {
            // A template is defined by a source of its own.
            let used = self.analyse(field, |analysis| analysis.occurrence_at(offset))??;
            let (index, _) = lust::templates(self).find(|&(_, name)| name == used.name)?;
            return Some(self.texts.place(Some(index), Span::at(0)));
        }
        let all = self.analyse(field, |analysis| analysis.definitions(offset))?;
        let found = all.first()?;
        match &found.path {
            Some(path) => (self.texts).locate(&self.grammar()?.read(path).ok()?, found.span),
            None => Some(self.texts.place(field, found.span)),
        }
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
        rows >= MAX_ROWS || (self.elapsed)() > self.limits.max_time / 4
    }
}
