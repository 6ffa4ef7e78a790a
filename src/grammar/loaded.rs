//! A grammar that is ready to parse with.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input as _};
use nom_locate::LocatedSpan;
use rustc_hash::FxHashMap;

use super::engine::{Cursor, Detail, Engine, Session, Trail, Wording, Work};
use super::failure::refused;
use super::model::{Model, RuleId};
use super::{Limits, Tree};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span};

/// Offsets are kept in 32 bits, with room for what a repair adds.
const MOST_BYTES: usize = 3 << 30;

type Prefix<'t, X, E> = IResult<LocatedSpan<&'t str, X>, Tree<'t>, E>;

/// A checked grammar. It is `Send + Sync`, and cloning is cheap.
///
/// It gets faster as it is used, since it remembers the steps that it has worked out.
#[derive(Clone)]
pub struct Grammar {
    shared: Arc<Shared>,
    pub(super) model: Arc<Model>,
    pub(super) start: RuleId,
    pub(super) limits: Limits,
    /// Whether errors may point into the grammar. The users of a generated parser never see it.
    pub(super) is_quotable: bool,
}

struct Shared {
    warnings: Vec<Diagnostic>,
    engines: Mutex<FxHashMap<(RuleId, Level), Arc<Engine>>>,
    wording: OnceLock<Wording>,
}

/// What an engine reports of a reading.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Level {
    /// The nodes of a tree.
    Compact,
    /// Every rule and every choice.
    Full,
    /// The same, and where it could have chosen otherwise.
    Forks,
}

/// A text to parse: a `&str`, or a [`&Source`](Source), whose name errors then carry.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'t> {
    pub(super) text: &'t str,
    source: Option<&'t Source>,
}

impl<'t> From<&'t str> for Subject<'t> {
    fn from(text: &'t str) -> Self {
        Self { text, source: None }
    }
}

impl<'t> From<&'t String> for Subject<'t> {
    fn from(text: &'t String) -> Self {
        text.as_str().into()
    }
}

impl<'t> From<&'t Source> for Subject<'t> {
    fn from(source: &'t Source) -> Self {
        Self { text: source.text(), source: Some(source) }
    }
}

impl Subject<'_> {
    pub(super) fn source(self) -> Source {
        self.source.cloned().unwrap_or_else(|| self.text.into())
    }
}

impl Grammar {
    pub(super) fn new(model: Model, warnings: Vec<Diagnostic>) -> Self {
        let shared = Arc::new(Shared { warnings, engines: Mutex::default(), wording: OnceLock::new() });
        Self { shared, start: model.start, model: Arc::new(model), limits: Limits::default(), is_quotable: true }
    }

    /// What checking found, none of which stops the grammar from running.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.shared.warnings
    }

    /// The grammar, with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The names of the rules that the source defines, in its order.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.model.rules.iter().filter(|rule| !rule.is_core() && rule.name != "@pass").map(|rule| rule.name.as_str())
    }

    /// The name of the start rule.
    pub fn start(&self) -> &str {
        &self.model.rules[self.start].name
    }

    /// The grammar with another start rule.
    ///
    /// # Errors
    ///
    /// If the grammar has no such rule.
    pub fn starting_at(&self, rule: &str) -> Result<Self, Error> {
        Ok(Self { start: self.find(rule)?, ..self.clone() })
    }

    pub(super) fn find(&self, name: &str) -> Result<RuleId, Error> {
        self.model.find(name).ok_or_else(|| {
            let error =
                Diagnostic::error("grammar::undefined_rule", format!("the grammar has no rule {}", quoted(name)));
            let help = nearest(name, self.rules()).map(|near| format!("did you mean {}?", quoted(near)));
            help.into_iter().fold(error, Diagnostic::with_help).into()
        })
    }

    /// Checks that the whole text matches the start rule, without building a tree.
    ///
    /// # Errors
    ///
    /// At the furthest point that any reading reaches, or at a limit.
    pub fn recognize<'t>(&self, text: impl Into<Subject<'t>>) -> Result<(), Error> {
        self.accepted(text.into(), Level::Compact, false, |_, _, _| Ok(()))
    }

    /// The tree of the whole text. Of several readings it has the first: from left to right, each
    /// choice takes its earliest alternative, and each repetition goes on, if the rest can still match.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::recognize`].
    pub fn parse<'t>(&self, text: impl Into<Subject<'t>>) -> Result<Tree<'t>, Error> {
        self.tree(text.into(), Level::Compact)
    }

    /// The same tree with nothing left out, except the insides of tokens.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::recognize`].
    pub fn parse_full<'t>(&self, text: impl Into<Subject<'t>>) -> Result<Tree<'t>, Error> {
        self.tree(text.into(), Level::Full)
    }

    /// A rule as a nom parser. It takes the longest prefix that
    /// matches, and its tree keeps your offsets. Only a limit is a [`nom::Err::Failure`].
    /// A mismatch is at the furthest point that any reading reached.
    ///
    /// # Errors
    ///
    /// If the grammar has no such rule.
    pub fn parser<'t, X, E>(
        &self,
        rule: &str,
    ) -> Result<impl Fn(LocatedSpan<&'t str, X>) -> Prefix<'t, X, E> + use<'t, X, E>, Error>
    where
        X: Clone,
        E: ParseError<LocatedSpan<&'t str, X>> + FromExternalError<LocatedSpan<&'t str, X>, Diagnostic>,
    {
        let (engine, limits) = (self.starting_at(rule)?.engine(Level::Compact), self.limits);
        Ok(move |input: LocatedSpan<&'t str, X>| {
            let text = &input.fragment()[..input.floor_char_boundary(MOST_BYTES)];
            let mut session = engine.session(text, limits);
            let prefix = |session: &mut Session<'_>| {
                let (Some(length), mut trail) = (session.longest(0)?, Trail::default()) else { return Ok(None) };
                let end = session.read(Cursor::at(0), length, Some(&mut trail))?;
                Ok(Some((length, Tree::derive(session, text, end, trail)?)))
            };
            match prefix(&mut session) {
                Ok(Some((length, tree))) => Ok((input.take_from(length), tree.at_offset(input.location_offset()))),
                Ok(None) => {
                    let furthest = session.read(Cursor::at(0), text.len(), None).map_or(0, |cursor| cursor.offset);
                    Err(nom::Err::Error(E::from_error_kind(input.take_from(furthest), ErrorKind::Verify)))
                }
                Err(refusal) => {
                    let error = refused(refusal, limits, input.location_offset() + session.reached());
                    Err(nom::Err::Failure(E::from_external_error(input, ErrorKind::TooLarge, error)))
                }
            }
        })
    }

    fn tree<'t>(&self, subject: Subject<'t>, level: Level) -> Result<Tree<'t>, Error> {
        self.accepted(subject, level, true, |session, end, trail| Tree::derive(session, subject.text, end, trail))
    }

    /// Recognises the text, and goes on with `then` if it matches.
    pub(super) fn accepted<T>(
        &self,
        subject: Subject<'_>,
        level: Level,
        keeps_trail: bool,
        then: impl FnOnce(&mut Session<'_>, Cursor, Trail) -> Work<T>,
    ) -> Result<T, Error> {
        self.accepted_by(&self.engine(level), subject, keeps_trail, then)
    }

    pub(super) fn accepted_by<T>(
        &self,
        engine: &Engine,
        subject: Subject<'_>,
        keeps_trail: bool,
        then: impl FnOnce(&mut Session<'_>, Cursor, Trail) -> Work<T>,
    ) -> Result<T, Error> {
        too_large(subject.text)
            .map_err(|error| error.in_source(&Source::new(subject.source.map_or("<input>", Source::name), "")))?;
        let mut session = engine.session(subject.text, self.limits);
        let run = || {
            let mut trail = Trail::default();
            let end = session.read(Cursor::at(0), subject.text.len(), keeps_trail.then_some(&mut trail))?;
            if session.is_done(end)? {
                return then(&mut session, end, trail).map(Ok);
            }
            drop(trail);
            self.failure(&mut session, end).map(Err)
        };
        let result = run().unwrap_or_else(|refusal| Err(refused(refusal, self.limits, session.reached())));
        result.map_err(|error| error.in_source(&subject.source()).into())
    }

    /// Whether the text matches, without working out why not.
    pub(crate) fn matches(&self, text: &str) -> Result<bool, Diagnostic> {
        too_large(text)?;
        let engine = self.engine(Level::Compact);
        let mut session = engine.session(text, self.limits);
        let verdict = session.read(Cursor::at(0), text.len(), None).and_then(|end| session.is_done(end));
        verdict.map_err(|refusal| refused(refusal, self.limits, session.reached()))
    }

    pub(super) fn at_rule(&self, start: RuleId) -> Self {
        Self { start, ..self.clone() }
    }

    pub(super) fn engine(&self, level: Level) -> Arc<Engine> {
        let mut engines = self.shared.engines.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(engines.entry((self.start, level)).or_insert_with(|| {
            let detail = if level == Level::Compact {
                Detail::compact(&self.model, |_| false)
            } else {
                let leaves = vec![false; self.model.rules.len()];
                Detail { leaves, hidden: Vec::new(), choices: true, forks: level == Level::Forks }
            };
            Arc::new(Engine::new(&self.model, self.start, detail))
        }))
    }

    pub(super) fn wording(&self) -> &Wording {
        self.shared.wording.get_or_init(|| Wording::new(&self.model))
    }
}

pub(super) fn too_large(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MOST_BYTES {
        return Ok(());
    }
    Err(Diagnostic::error("grammar::limit", format!("the text is larger than {} GiB", MOST_BYTES >> 30))
        .at(Span::at(0), ""))
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Grammar({:?}, from {})", self.model.source.name(), self.start())
    }
}
