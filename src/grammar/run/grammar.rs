//! A grammar that is ready to parse with.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input as _};
use nom_locate::LocatedSpan;
use rustc_hash::FxHashMap;

use super::failure::refused;
use crate::grammar::engine::{Choices, Cursor, Detail, Engine, Session, Trail, Wording, Work};
use crate::grammar::model::{Model, RuleId};
use crate::grammar::tree::Fidelity;
use crate::grammar::tree::selector::Wanted;
use crate::grammar::{Limits, Tree};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source, Span};

/// Offsets are kept in 32 bits, with room for what a repair adds.
const MOST_BYTES: usize = 3 << 30;

type Prefix<'t, X, E> = IResult<LocatedSpan<&'t str, X>, Tree<'t>, E>;

/// A checked grammar, ready to parse with. [`compile`](crate::grammar::compile) creates one.
///
/// It is `Send + Sync`, and cloning is cheap.
///
/// Parse tables are built lazily and shared between clones, so a grammar gets faster with use. Load it once,
/// and reuse it.
#[derive(Clone)]
pub struct Grammar {
    pub(in crate::grammar) shared: Arc<Shared>,
    pub(crate) model: Arc<Model>,
    pub(crate) start: RuleId,
    pub(in crate::grammar) limits: Limits,
    pub(in crate::grammar) fidelity: Fidelity,
    /// Whether errors may point into the grammar. The users of a generated parser never see it.
    pub(in crate::grammar) is_quotable: bool,
}

pub(in crate::grammar) struct Shared {
    warnings: Vec<Diagnostic>,
    engines: Mutex<FxHashMap<(RuleId, Level), Arc<Engine>>>,
    wording: OnceLock<Wording>,
    wanted: Wanted,
    /// Indexed by rule: whether a match of the rule can contain a node that `wanted` asks for.
    holders: OnceLock<Vec<bool>>,
    twin: OnceLock<Option<Grammar>>,
}

/// How much detail an engine reports about a parse.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::grammar) enum Level {
    /// The nodes of a tree.
    Compact,
    /// Every rule and every choice.
    Full,
    /// Every rule and choice, and also each choice where another branch would have led to a parse too.
    Forks,
}

/// A text to parse, converted from a `&str`, a `&String` or a [`&Source`](Source). With a `Source`, errors
/// carry its name.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'t> {
    pub(crate) text: &'t str,
    /// The input for a grammar that matches octets. It differs from `text` only where it is not valid UTF-8.
    pub(in crate::grammar) bytes: &'t [u8],
    source: Option<&'t Source>,
}

impl<'t> From<&'t str> for Subject<'t> {
    fn from(text: &'t str) -> Self {
        Self {
            text,
            bytes: text.as_bytes(),
            source: None,
        }
    }
}

impl<'t> From<&'t String> for Subject<'t> {
    fn from(text: &'t String) -> Self {
        text.as_str().into()
    }
}

impl<'t> From<&'t Source> for Subject<'t> {
    fn from(source: &'t Source) -> Self {
        Self {
            text: source.text(),
            bytes: source.text().as_bytes(),
            source: Some(source),
        }
    }
}

impl<'t> Subject<'t> {
    /// Input that need not be UTF-8, for a grammar that matches octets. `shown` is the text for messages. It
    /// has a one-byte character in place of each invalid byte, so that offsets agree.
    #[cfg(feature = "cli")]
    pub(crate) fn of_bytes(bytes: &'t [u8], shown: &'t Source) -> Self {
        assert_eq!(bytes.len(), shown.text().len());
        Self {
            bytes,
            ..shown.into()
        }
    }

    pub(crate) fn source(self) -> Source {
        self.source.cloned().unwrap_or_else(|| self.text.into())
    }
}

impl Grammar {
    pub(in crate::grammar) fn new(model: Model, warnings: Vec<Diagnostic>) -> Self {
        let shared = Arc::new(Shared {
            warnings,
            engines: Mutex::default(),
            wording: OnceLock::new(),
            wanted: Wanted::default(),
            holders: OnceLock::new(),
            twin: OnceLock::new(),
        });
        Self {
            shared,
            start: model.start,
            model: Arc::new(model),
            limits: Limits::default(),
            fidelity: Fidelity::Rules,
            is_quotable: true,
        }
    }

    /// The warnings from compiling the grammar, such as unused rules. None of them stops it from running.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.shared.warnings
    }

    /// Sets the limits on the work and memory for one input, in place of [`Limits::default`].
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets whether trees are lossless, which is off by default. In a lossless tree, literals and skipped
    /// text are nodes too, so the texts of the leaves, joined, are the whole input.
    ///
    /// ```
    /// use parsling::grammar::{self, Options};
    ///
    /// let list = "List ::= NAME (',' NAME)*  NAME ::= [a-z]+  @pass ' ' | '(' [^)]* ')'";
    /// let list = grammar::compile(list, &Options::default())?.with_lossless(true);
    /// let tree = list.parse("a, (second) b")?;
    /// let leaves = tree.root().descendants().filter(|node| node.is_leaf());
    /// assert_eq!(leaves.map(|leaf| leaf.text()).collect::<Vec<_>>(), ["a", ",", " ", "(second)", " ", "b"]);
    /// assert_eq!(tree.node_at(12).unwrap().comments_before()[0].text(), "(second)");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    #[must_use]
    pub fn with_lossless(self, lossless: bool) -> Self {
        let fidelity = if lossless {
            Fidelity::Lossless
        } else {
            Fidelity::Rules
        };
        Self { fidelity, ..self }
    }

    /// The names of the rules, in the order of their definitions. Those of extended files are included, and so are
    /// the imported rules that the grammar uses.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.model
            .rules
            .iter()
            .filter(|rule| !rule.is_core() && rule.name != "@pass")
            .map(|rule| rule.name.as_str())
    }

    /// The paths of the files other than the main one that the grammar was read from, as they were passed to
    /// the `read` function of [`compile_with`](crate::grammar::compile_with).
    pub fn imported_files(&self) -> impl Iterator<Item = &Path> {
        self.model.files[1..].iter().map(|file| file.path.as_path())
    }

    /// The name of the start rule.
    pub fn start(&self) -> &str {
        &self.model.rules[self.start].name
    }

    /// Returns a copy of the grammar with `rule` as its start rule. This is cheap: nothing is checked again.
    ///
    /// # Errors
    ///
    /// If the grammar has no such rule.
    pub fn starting_at(&self, rule: &str) -> Result<Self, Error> {
        Ok(Self {
            start: self.find(rule)?,
            ..self.clone()
        })
    }

    pub(in crate::grammar) fn find(&self, name: &str) -> Result<RuleId, Error> {
        self.model.find(name).ok_or_else(|| {
            let error = Diagnostic::error(
                "grammar::undefined_rule",
                format!("the grammar has no rule {}", quoted(name)),
            );
            let help =
                nearest(name, self.rules()).map(|near| format!("did you mean {}?", quoted(near)));
            help.into_iter().fold(error, Diagnostic::with_help).into()
        })
    }

    /// Checks that the whole text matches the start rule, without building a tree.
    ///
    /// # Errors
    ///
    /// If the text does not match, or a limit is exceeded (see [`Limits`]; a text may have at most 3 GiB).
    /// Only the first syntax error is reported. It is at the furthest position that any parse reaches, unless
    /// something before that is clearly missing, misspelt or never closed.
    pub fn recognize<'t>(&self, text: impl Into<Subject<'t>>) -> Result<(), Error> {
        let subject = text.into();
        self.in_session(
            &self.engine(Level::Compact),
            subject,
            |session| match session.first_misfit()? {
                None => Ok(Ok(())),
                Some(_) => self.failure(session).map(Err),
            },
        )
    }

    /// Parses the whole text with the start rule, and returns its [`Tree`].
    ///
    /// If the text is ambiguous, the result is the parse that a backtracking parser would find first. From
    /// left to right, each choice takes its earliest alternative and each repetition takes another iteration,
    /// provided that the rest of the text can still match. So in `S ::= 'if' S ('else' S)? | 'go'`, an `else`
    /// goes to the nearest `if`. [`Grammar::ambiguities`] reports such choices.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::recognize`].
    pub fn parse<'t>(&self, text: impl Into<Subject<'t>>) -> Result<Tree<'t>, Error> {
        self.with_insides(|grammar| grammar.tree(text.into(), Level::Compact))
    }

    /// Like [`Grammar::parse`], but the tree has a node for every match of a rule, including those that a
    /// [`Tree`] normally omits. Only the rules inside tokens are still left out.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::recognize`].
    pub fn parse_full<'t>(&self, text: impl Into<Subject<'t>>) -> Result<Tree<'t>, Error> {
        self.with_insides(|grammar| grammar.tree(text.into(), Level::Full))
    }

    /// Returns a nom parser for `rule`. It consumes the longest prefix of its input that matches, and the
    /// spans in its tree are offsets into your whole input.
    ///
    /// If no prefix matches, the parser returns [`nom::Err::Error`] at the furthest position that any parse
    /// reached. It returns [`nom::Err::Failure`] only when a limit is exceeded. Its trees are never
    /// [lossless](Grammar::with_lossless).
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
        E: ParseError<LocatedSpan<&'t str, X>>
            + FromExternalError<LocatedSpan<&'t str, X>, Diagnostic>,
    {
        let (engine, limits) = (self.starting_at(rule)?.engine(Level::Compact), self.limits);
        Ok(move |input: LocatedSpan<&'t str, X>| {
            let text = &input.fragment()[..input.floor_char_boundary(MOST_BYTES)];
            let mut session = engine.session(text, limits);
            let prefix = |session: &mut Session<'_>| {
                // With octets, a match may end within a character, where no `&str` can be split.
                let longest = session
                    .longest()?
                    .filter(|&end| text.is_char_boundary(end.offset));
                let (Some(end), mut trail) = (longest, Trail::default()) else {
                    return Ok(None);
                };
                let end = session.read_to(Cursor::at(0), end, &mut trail)?;
                Ok(Some((
                    end.offset(),
                    Tree::derive(session, text, end, trail, Fidelity::Rules)?,
                )))
            };
            match prefix(&mut session) {
                Ok(Some((length, tree))) => Ok((
                    input.take_from(length),
                    tree.at_offset(input.location_offset()),
                )),
                Ok(None) => {
                    let furthest = session
                        .read(Cursor::at(0), text.len(), None)
                        .map_or(0, |cursor| text.floor_char_boundary(cursor.offset()));
                    Err(nom::Err::Error(E::from_error_kind(
                        input.take_from(furthest),
                        ErrorKind::Verify,
                    )))
                }
                Err(refusal) => {
                    let error =
                        refused(refusal, limits, input.location_offset() + session.reached());
                    Err(nom::Err::Failure(E::from_external_error(
                        input,
                        ErrorKind::TooLarge,
                        error,
                    )))
                }
            }
        })
    }

    fn tree<'t>(&self, subject: Subject<'t>, level: Level) -> Result<Tree<'t>, Error> {
        self.in_session(&self.engine(level), subject, |session| {
            match self.tree_if_sound(session, subject.text)? {
                Some(tree) => Ok(Ok(tree)),
                None => self.read_whole(session, |session, end, trail| {
                    Tree::derive(session, subject.text, end, trail, self.fidelity)
                }),
            }
        })
    }

    /// Tries the fast ways to a tree: Earley's algorithm if the text is repetitive, or else the backtracking
    /// search. `None` most likely means a syntax error, but the search may also have given up.
    pub(in crate::grammar) fn tree_if_sound<'t>(
        &self,
        session: &mut Session<'_>,
        text: &'t str,
    ) -> Work<Option<Tree<'t>>> {
        let by_tables = session.if_repetitive(|session, end, trail| {
            Tree::derive(session, text, end, trail, self.fidelity)
        });
        match by_tables {
            Some(tree) => Ok(tree),
            None => session
                .search()
                .map(|found| Tree::of(session, text, found, self.fidelity))
                .transpose(),
        }
    }

    /// Reads the text with Earley's algorithm, and goes on with `then` if it matches.
    pub(in crate::grammar) fn accepted<T>(
        &self,
        engine: &Engine,
        subject: Subject<'_>,
        then: impl FnOnce(&mut Session<'_>, Cursor, Trail) -> Work<T>,
    ) -> Result<T, Error> {
        self.in_session(engine, subject, |session| self.read_whole(session, then))
    }

    fn read_whole<T>(
        &self,
        session: &mut Session<'_>,
        then: impl FnOnce(&mut Session<'_>, Cursor, Trail) -> Work<T>,
    ) -> Work<Result<T, Diagnostic>> {
        let mut trail = Trail::default();
        let end = session.read(Cursor::at(0), session.text.len(), Some(&mut trail))?;
        if session.is_done(end)? {
            return then(session, end, trail).map(Ok);
        }
        drop(trail);
        self.failure(session).map(Err)
    }

    /// Runs `work` in a session over the text, and attaches the text as the source of any syntax or limit error.
    fn in_session<T>(
        &self,
        engine: &Engine,
        subject: Subject<'_>,
        work: impl FnOnce(&mut Session<'_>) -> Work<Result<T, Diagnostic>>,
    ) -> Result<T, Error> {
        too_large(subject.text).map_err(|error| {
            error.in_source(&Source::new(
                subject.source.map_or("<input>", Source::name),
                "",
            ))
        })?;
        let mut session = engine
            .session(subject.text, self.limits)
            .reading(subject.bytes);
        let result = work(&mut session)
            .unwrap_or_else(|refusal| Err(refused(refusal, self.limits, session.reached())));
        result.map_err(|error| error.in_source(&subject.source()).into())
    }

    /// Whether the text matches, without working out why not.
    pub(crate) fn matches(&self, text: &str) -> Result<bool, Diagnostic> {
        too_large(text)?;
        let engine = self.engine(Level::Compact);
        let mut session = engine.session(text, self.limits);
        let verdict = session.first_misfit().map(|misfit| misfit.is_none());
        verdict.map_err(|refusal| refused(refusal, self.limits, session.reached()))
    }

    /// The same grammar, with empty caches.
    pub(in crate::grammar) fn afresh(&self) -> Self {
        self.wanting(self.wanted().clone())
    }

    pub(in crate::grammar) fn wanted(&self) -> &Wanted {
        &self.shared.wanted
    }

    pub(in crate::grammar) fn wants_anything(&self) -> bool {
        !(self.wanted().rules.is_empty() && self.wanted().labelling.is_empty())
    }

    pub(in crate::grammar) fn holders(&self) -> &[bool] {
        let holders = || self.wanted().holders(&self.model);
        self.shared.holders.get_or_init(holders)
    }

    /// The same grammar, with trees that show `wanted`. That is compiled into an engine, so the copy shares
    /// no engines.
    pub(in crate::grammar) fn wanting(&self, wanted: Wanted) -> Self {
        let shared = Shared {
            warnings: self.shared.warnings.clone(),
            engines: Mutex::default(),
            wording: OnceLock::new(),
            wanted,
            holders: OnceLock::new(),
            twin: OnceLock::new(),
        };
        Self {
            shared: Arc::new(shared),
            ..self.clone()
        }
    }

    pub(in crate::grammar) fn at_rule(&self, start: RuleId) -> Self {
        Self {
            start,
            ..self.clone()
        }
    }

    pub(in crate::grammar) fn engine(&self, level: Level) -> Arc<Engine> {
        let mut engines = self
            .shared
            .engines
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        Arc::clone(engines.entry((self.start, level)).or_insert_with(|| {
            let detail = match level {
                Level::Compact => self.compact_detail(),
                Level::Full => Detail::full(&self.model, Choices::Taken),
                Level::Forks => Detail::full(&self.model, Choices::TakenAndPossible),
            };
            Arc::new(Engine::new(&self.model, self.start, detail))
        }))
    }

    /// The grammar [with stand-ins](Self::with_stand_ins) for its prose, if it has any.
    pub(in crate::grammar) fn twin(&self) -> Option<&Self> {
        self.shared
            .twin
            .get_or_init(|| self.with_stand_ins())
            .as_ref()
    }

    pub(in crate::grammar) fn wording(&self) -> &Wording {
        self.shared
            .wording
            .get_or_init(|| Wording::new(&self.model))
    }
}

pub(in crate::grammar) fn too_large(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MOST_BYTES {
        return Ok(());
    }
    Err(Diagnostic::error(
        "grammar::limit",
        format!("the text is larger than {} GiB", MOST_BYTES >> 30),
    )
    .at(Span::at(0), ""))
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Grammar({:?}, from {})",
            self.model.files.main().source.name(),
            self.start()
        )
    }
}
