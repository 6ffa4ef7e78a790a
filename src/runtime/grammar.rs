//! The ways into a generated parser: a whole text, a broken one, and the start of another parser's input.

use std::any::{Any, TypeId};
use std::sync::OnceLock;

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input as _};
use nom_locate::LocatedSpan;

use super::{Input, Level, Limits, Parsed, State};
use crate::grammar::{Embedded, Options, Reading, RuleLevels, Subject};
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

/// The precedence table of one rule: its name, and the levels of each of its alternatives. An atom has none.
/// Any other alternative has one level, or one for each of its operators.
pub type Levels = (&'static str, &'static [&'static [Level]]);

/// Links a generated function to the name of the rule that it parses, for [`Grammar::embed`].
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    name: &'static str,
    /// Each function has a type of its own.
    production: TypeId,
}

impl Rule {
    /// Records that the function `production` parses the rule `name`.
    pub fn new(name: &'static str, production: impl Any) -> Self {
        Self {
            name,
            production: production.type_id(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Written {
    Ebnf {
        text: &'static str,
        levels: &'static [Levels],
    },
    Files {
        files: &'static [(&'static str, &'static str)],
        options: fn() -> Options,
    },
}

/// The grammar that a generated parser embeds. It is compiled for the engine on first need: to split a text
/// into tokens, to test a difference, or after a wrong guess or a syntax error.
#[derive(Debug)]
pub struct Grammar {
    written: Written,
    start: &'static str,
    texts: &'static [&'static str],
    has_tokens: bool,
    loaded: OnceLock<Result<Embedded, Error>>,
}

impl Grammar {
    /// A grammar without tokens, from the name of its start rule and its text in EBNF. The rules named in
    /// `texts` return [`Text`](super::Text).
    pub const fn of_characters(
        start: &'static str,
        texts: &'static [&'static str],
        ebnf: &'static str,
    ) -> Self {
        Self {
            written: Written::Ebnf {
                text: ebnf,
                levels: &[],
            },
            start,
            texts,
            has_tokens: false,
            loaded: OnceLock::new(),
        }
    }

    /// A grammar with tokens, from the name of its start rule and its text in EBNF.
    pub const fn of_tokens(start: &'static str, ebnf: &'static str) -> Self {
        let mut grammar = Self::of_characters(start, &[], ebnf);
        grammar.has_tokens = true;
        grammar
    }

    /// A grammar with tokens, in any notation. `files` has the path and text of each file, the main one
    /// first, and `options` returns the options to compile them with.
    pub const fn of_files(
        start: &'static str,
        files: &'static [(&'static str, &'static str)],
        options: fn() -> Options,
    ) -> Self {
        let mut grammar = Self::of_tokens(start, "");
        grammar.written = Written::Files { files, options };
        grammar
    }

    /// Sets the precedence levels of the rules with operators. It has no effect on a grammar from
    /// [`Grammar::of_files`].
    #[must_use]
    pub const fn with_levels(mut self, levels: &'static [Levels]) -> Self {
        if let Written::Ebnf { text, .. } = self.written {
            self.written = Written::Ebnf { text, levels };
        }
        self
    }

    pub(super) fn loaded(&self) -> Result<&Embedded, Error> {
        let load = || {
            let plain = |levels: &&[Level]| levels.iter().map(|level| level.0).collect();
            let of_rule = |&(rule, alternatives): &Levels| RuleLevels {
                rule,
                alternatives: alternatives.iter().map(plain).collect(),
            };
            let model = match self.written {
                Written::Ebnf { text, levels } => Embedded::model(
                    text,
                    self.start,
                    &Vec::from_iter(levels.iter().map(of_rule)),
                )?,
                Written::Files { files, options } => {
                    Embedded::model_of_files(files, &options().with_start(self.start))?
                }
            };
            Ok(Embedded::new(model, self.texts))
        };
        self.loaded.get_or_init(load).as_ref().map_err(Error::clone)
    }

    /// Parses the whole text as the start rule. `start` must be the generated function for that rule.
    ///
    /// # Errors
    ///
    /// If the text does not match, or a limit is exceeded.
    pub fn parse<'a, T>(
        &self,
        text: &'a str,
        limits: Limits,
        start: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Result<T, Error> {
        self.parse_as(self.start, text, limits, start)
    }

    /// Parses the whole text as `rule`. `production` must be the generated function for that rule.
    ///
    /// # Errors
    ///
    /// If the text does not match, or a limit is exceeded.
    pub fn parse_as<'a, T>(
        &self,
        rule: &str,
        text: &'a (impl Readable + ?Sized),
        limits: Limits,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Result<T, Error> {
        let subject = text.subject();
        let input = LocatedSpan::new(subject.text);
        let tokens = if self.has_tokens {
            let loaded = self.loaded()?;
            loaded.tokens(loaded.rule(rule)?, subject, limits.engine)?
        } else {
            None
        };
        if tokens.is_some() == self.has_tokens {
            let state = State::new(self, subject.text, limits, tokens.as_ref(), None);
            if let Some(tree) = state.run(input, input.len(), &production) {
                return Ok(tree);
            }
        }
        drop(tokens);
        let loaded = self.loaded()?;
        let reading = loaded.whole(loaded.rule(rule)?, subject, limits.engine)?;
        self.follow(reading, input, limits, production)
            .map_err(|error| error.in_source(&subject.source()).into())
    }

    /// Like [`Grammar::parse_as`], but recovers from syntax errors. It returns all of them, with the tree of
    /// the repaired text. The tree is `None` if a limit is exceeded, or if no repair makes the text match.
    pub fn parse_recovering_as<'a, T>(
        &self,
        rule: &str,
        text: &'a (impl Readable + ?Sized),
        limits: Limits,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Syntax<Option<T>> {
        let syntax = |ast, diagnostics| Syntax { ast, diagnostics };
        let first = match self.parse_as(rule, text, limits, &production) {
            Ok(tree) => return syntax(Some(tree), Vec::new()),
            Err(error) => error.first().clone(),
        };
        let known = (self.loaded().ok()).and_then(|loaded| Some((loaded, loaded.rule(rule).ok()?)));
        let Some((loaded, rule)) = known.filter(|_| first.code() != "grammar::limit") else {
            return syntax(None, vec![first]);
        };
        let subject = text.subject();
        let mut errors = loaded.errors(rule, subject, limits.engine);
        errors.extend(errors.is_empty().then_some(first));
        let reading = loaded.repaired(rule, subject.text, limits.engine);
        let follow = |reading| self.follow(reading, subject.text.into(), limits, production);
        let tree = reading.map(follow).transpose().unwrap_or_else(|too_deep| {
            errors.push(too_deep.in_source(&subject.source()));
            errors.sort_by_key(|error| error.span().start);
            None
        });
        syntax(tree, errors)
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
        let (name, limits) = (rule.map(|rule| rule.name), Limits::default());
        move |outer| {
            let origin = outer.location_offset();
            let failure = |error: Diagnostic| {
                let error = E::from_external_error(outer.clone(), ErrorKind::Verify, error);
                nom::Err::Failure(error)
            };
            let unloaded = |error: Error| failure(error.first().clone());
            let name = name.ok_or_else(|| failure(unknown_production(origin)))?;
            let loaded = self.loaded().map_err(unloaded)?;
            let rule = loaded.rule(name).map_err(unloaded)?;
            let reading = (loaded.prefix(rule, outer.fragment(), limits.engine))
                .map_err(|error| failure(error.shifted(origin)))?
                .map_err(|furthest| {
                    let place = outer.take_from(furthest);
                    nom::Err::Error(E::from_error_kind(place, ErrorKind::Verify))
                })?;
            let (rest, input) = (outer.take_from(reading.end), outer.clone().map_extra(drop));
            let tree = self.follow(reading, input, limits, &production);
            Ok((rest, tree.map_err(failure)?))
        }
    }

    /// Runs the production with the choices that the engine has found.
    fn follow<'a, T>(
        &self,
        mut reading: Reading,
        input: LocatedSpan<&'a str>,
        limits: Limits,
        production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Result<T, Diagnostic> {
        let origin = input.location_offset();
        if let Some(tokens) = &mut reading.tokens {
            tokens.origin = origin;
        }
        let (tokens, choices) = (reading.tokens.as_ref(), Some(&reading.choices[..]));
        let state = State::new(self, input.fragment(), limits, tokens, choices);
        let tree = state.run(input, origin + reading.end, production);
        tree.ok_or_else(|| state.refusal())
    }
}

fn unknown_production(offset: usize) -> Diagnostic {
    let message = "`embed` was given a function that reads no rule of its grammar";
    Diagnostic::error("grammar::undefined_rule", message)
        .at(Span::at(offset), "it was to run here")
        .with_help("pass a function of the module `parser` itself, and combine what `embed` gives")
}
