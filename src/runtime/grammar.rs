//! The ways into a generated parser: a whole text, a broken one, and the start of another parser's input.

use std::any::{Any, TypeId};
use std::sync::{Arc, OnceLock};

use nom::IResult;
use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom_locate::LocatedSpan;

use super::state::{build, out_of_step};
use super::{Input, Limits, Parsed};
use crate::diagnostic::sort_by_start;
use crate::grammar::tools::typed::{Typed, compile_files};
use crate::grammar::{self, Goal, Job, Language, Options, Recovery, Resolved, Subject, View};
use crate::syntax::Syntax;
use crate::{Diagnostic, Error, Source, Span};

/// A text to parse: a string, or a [`Source`], whose name errors then carry.
pub trait Readable {
    #[doc(hidden)]
    fn subject(&self) -> Subject<'_>;
}

impl<T: AsRef<str> + ?Sized> Readable for T {
    fn subject(&self) -> Subject<'_> {
        self.as_ref().into()
    }
}

impl Readable for Source {
    fn subject(&self) -> Subject<'_> {
        self.into()
    }
}

/// Links a generated function to the rule that it builds, for [`Grammar::embed`].
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    number: usize,
    /// Each function has a type of its own.
    production: TypeId,
}

impl Rule {
    /// Records that the function `production` builds the rule with that number.
    pub fn new(number: usize, production: impl Any) -> Self {
        Self {
            number,
            production: production.type_id(),
        }
    }
}

/// The grammar that a generated parser embeds. It is compiled for the first text.
#[derive(Debug)]
pub struct Grammar {
    files: &'static [(&'static str, &'static str)],
    options: fn() -> Options,
    starts: &'static [usize],
    fingerprint: u32,
    loaded: OnceLock<Result<Loaded, Error>>,
}

#[derive(Debug)]
struct Loaded {
    grammar: grammar::Grammar,
    view: View,
}

impl Loaded {
    #[inline]
    fn job(&self, rule: usize, goal: Goal, recovery: Recovery, limits: Limits) -> Job<'_> {
        Job {
            limits: limits.engine,
            ..self.grammar.job(self.view.engine(rule), goal, recovery)
        }
    }
}

impl Grammar {
    /// `files` has the path and text of each file, the main one first, and `options` returns the options to compile
    /// them with. `starts` has the numbers of the start rule and of the further ones. The `fingerprint` tells
    /// whether this version of the library reads the grammar as the generator did.
    pub const fn new(
        files: &'static [(&'static str, &'static str)],
        options: fn() -> Options,
        starts: &'static [usize],
        fingerprint: u32,
    ) -> Self {
        Self {
            files,
            options,
            starts,
            fingerprint,
            loaded: OnceLock::new(),
        }
    }

    #[inline]
    fn loaded(&self) -> Result<&Loaded, Error> {
        let load = || {
            let grammar = compile_files(self.files, &(self.options)())?;
            let has_starts = self
                .starts
                .iter()
                .all(|&start| start < grammar.model.rules.len());
            let typed = has_starts.then(|| Typed::new(grammar, self.starts));
            let typed = typed
                .filter(|typed| typed.fingerprint() == self.fingerprint)
                .ok_or_else(out_of_step)?;
            Ok(Loaded {
                view: typed.view(),
                grammar: typed.grammar,
            })
        };
        self.loaded.get_or_init(load).as_ref().map_err(Error::clone)
    }

    /// Parses the whole text as the rule with that number. `production` must be the generated function for it.
    ///
    /// # Errors
    ///
    /// If the text does not match, or a limit is exceeded.
    pub fn parse<'a, T>(
        &self,
        rule: usize,
        text: &'a (impl Readable + ?Sized),
        limits: Limits,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Result<T, Error> {
        let Syntax {
            ast,
            mut diagnostics,
        } = self.read(
            rule,
            text.subject(),
            limits,
            Recovery::FirstMistake,
            production,
        );
        ast.filter(|_| diagnostics.is_empty())
            .ok_or_else(|| diagnostics.swap_remove(0).into())
    }

    /// Like [`Grammar::parse`], but recovers from syntax errors. It returns all of them, with the tree of
    /// the repaired text. The tree is `None` if a limit is exceeded, or if no repair makes the text match.
    pub fn parse_recovering<'a, T>(
        &self,
        rule: usize,
        text: &'a (impl Readable + ?Sized),
        limits: Limits,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Syntax<Option<T>> {
        self.read(
            rule,
            text.subject(),
            limits,
            Recovery::AllMistakes,
            production,
        )
    }

    fn read<'a, T>(
        &self,
        rule: usize,
        subject: Subject<'a>,
        limits: Limits,
        recovery: Recovery,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Syntax<Option<T>> {
        let loaded = match self.loaded() {
            Ok(loaded) => loaded,
            Err(error) => {
                return Syntax {
                    ast: None,
                    diagnostics: vec![error.first().clone()],
                };
            }
        };
        let parse = loaded
            .grammar
            .run(subject, loaded.job(rule, Goal::Events, recovery, limits));
        let mut errors = match parse.is_sound() {
            true => Vec::new(),
            false => loaded
                .grammar
                .at_rule(rule)
                .diagnostics(subject.text, &parse, limits.engine),
        };
        let tree = (parse.events.as_ref()).map(|events| {
            build(
                subject.text.into(),
                &parse.tokens,
                events,
                limits,
                production,
            )
        });
        let ast = match tree.transpose() {
            Ok(tree) => tree.map(|tree| {
                errors.extend(tree.diagnostics);
                sort_by_start(&mut errors);
                tree.ast
            }),
            Err(error) => {
                errors.push(error);
                None
            }
        };
        Syntax {
            ast,
            diagnostics: subject.attach(errors),
        }
    }

    /// The language of the start rule.
    ///
    /// # Errors
    ///
    /// If the generated code does not fit this version of the library.
    pub fn language(&self) -> Result<Language, Error> {
        Ok(Language::new(
            self.loaded()?.grammar.at_rule(self.starts[0]),
        ))
    }

    /// The typed tree of a file of that [language](Self::language), with the errors of tokens that gave no value.
    /// The text is neither lexed nor repaired again.
    ///
    /// # Errors
    ///
    /// If the tree nests too deeply, or the file is of another language.
    pub fn tree<'a, T>(
        &self,
        file: &Resolved<'a>,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Result<Syntax<T>, Diagnostic> {
        let loaded = self.loaded().map_err(|error| error.first().clone())?;
        if !Arc::ptr_eq(&file.grammar.model, &loaded.grammar.model) {
            let error =
                Diagnostic::error("grammar::codegen", "the file was parsed by another grammar");
            return Err(error.with_help("start from the `language()` of the same generated module"));
        }
        let text = file.document().text();
        let limits = Limits::default();
        let job = loaded.job(self.starts[0], Goal::Events, Recovery::AllMistakes, limits);
        let events = job.events_of(text.into(), file.parse).ok_or_else(|| {
            Diagnostic::error(
                "grammar::limit",
                "the typed tree takes too much work or memory",
            )
        })?;
        build(text.into(), &file.parse.tokens, &events, limits, production)
    }

    /// Turns `production`, which must be the function of one of `rules`, into a nom parser over your own
    /// located input. It consumes the longest prefix that matches, under the default [`Limits`].
    ///
    /// A mismatch is a `nom::Err::Error` at the furthest position reached. An exceeded limit, or a function
    /// that is not in `rules`, is a `nom::Err::Failure`.
    pub fn embed<'a, T, X, E, P, const N: usize>(
        &'static self,
        production: P,
        rules: [Rule; N],
    ) -> impl Fn(LocatedSpan<&'a str, X>) -> IResult<LocatedSpan<&'a str, X>, T, E>
    where
        P: for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T> + 'static,
        X: Clone,
        E: ParseError<LocatedSpan<&'a str, X>>
            + FromExternalError<LocatedSpan<&'a str, X>, Diagnostic>,
    {
        let rule = (rules.iter()).find(|rule| rule.production == TypeId::of::<P>());
        let rule = rule.map(|rule| rule.number);
        let limits = Limits::default();
        move |outer| {
            let failure = |error: Diagnostic| {
                nom::Err::Failure(E::from_external_error(
                    outer.clone(),
                    ErrorKind::Verify,
                    error,
                ))
            };
            let rule = rule.ok_or_else(|| failure(unknown_production(outer.location_offset())))?;
            let loaded = self
                .loaded()
                .map_err(|error| failure(error.first().clone()))?;
            let job = loaded.job(rule, Goal::EventsOfPrefix, Recovery::None, limits);
            let input = outer.clone().map_extra(drop);
            loaded.grammar.read_prefix(outer, job, |_, parse, events| {
                let tree = build(input, &parse.tokens, events, limits, &production)?;
                tree.diagnostics
                    .into_iter()
                    .next()
                    .map_or(Ok(tree.ast), Err)
            })
        }
    }
}

fn unknown_production(offset: usize) -> Diagnostic {
    let message = "`embed` was given a function that reads no rule of its grammar";
    Diagnostic::error("grammar::undefined_rule", message)
        .at(Span::at(offset), "it was to run here")
        .with_help("pass a function of the module `parser` itself, and combine what `embed` gives")
}
