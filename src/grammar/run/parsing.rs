//! The public ways to parse a text.

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input as _};
use nom_locate::LocatedSpan;

use super::diagnostics::refused;
use super::parse::{Outcome, Parse};
use super::recovery::Recovery;
use super::route::Route;
use super::strategy::{Goal, Job};
use super::subject::MAX_BYTES;
use super::{Grammar, Subject};
use crate::grammar::engine::{Choices, Engine, Events, Work};
use crate::grammar::tree::{Fidelity, Tree, TreeBuilder};
use crate::syntax::Syntax;
use crate::{Diagnostic, Error};

type PrefixResult<'t, X, T, E> = IResult<LocatedSpan<&'t str, X>, T, E>;
type PrefixTree<'t, X, E> = PrefixResult<'t, X, Tree<'t>, E>;

/// Which nodes a tree is to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nodes {
    /// No tree is built.
    None,
    Usual,
    EveryRule,
}

/// A parse as its user gets it.
pub(crate) struct Report<'t> {
    /// There is none if the text was not repaired to its end.
    pub tree: Option<Tree<'t>>,
    pub errors: Vec<Diagnostic>,
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code))]
    pub route: Route,
}

impl<'t> Report<'t> {
    fn into_result(self) -> Result<Option<Tree<'t>>, Error> {
        match self.errors.into_iter().next() {
            Some(error) => Err(error.into()),
            None => Ok(self.tree),
        }
    }
}

impl Grammar {
    /// Checks that the whole text matches the start rule, without building a tree.
    ///
    /// # Errors
    ///
    /// If the text does not match, or a limit is exceeded (see [`Limits`](crate::grammar::Limits); a text may have at most 3 GiB).
    /// Only the first syntax error is reported. It is at the furthest position that any parse reaches, unless
    /// something before that is clearly missing, misspelt or never closed.
    pub fn recognize<'t>(&self, text: impl Into<Subject<'t>>) -> Result<(), Error> {
        self.report(text.into(), Nodes::None, Recovery::FirstMistake)
            .into_result()
            .map(drop)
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
        self.strictly(text.into(), Nodes::Usual)
    }

    /// Like [`Grammar::parse`], but the tree has a node for every match of a rule, including those that a
    /// [`Tree`] normally omits. Only the rules inside tokens are still left out.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::recognize`].
    pub fn parse_full<'t>(&self, text: impl Into<Subject<'t>>) -> Result<Tree<'t>, Error> {
        self.strictly(text.into(), Nodes::EveryRule)
    }

    /// Like [`Grammar::parse`], but recovers from syntax errors, so it returns a tree for any text and all
    /// the errors in it. The text matches if there are no diagnostics.
    ///
    /// After an error, parsing goes on with the cheapest edit that makes the text match again. Text that the
    /// edit deletes becomes a node of the kind [`Error`](crate::grammar::NodeKind::Error), and what it inserts becomes
    /// a [`Missing`](crate::grammar::NodeKind::Missing) node. If a limit is exceeded, that is a diagnostic too, and
    /// the tree may be just the root with a single `Error` node.
    ///
    /// ```
    /// use parsling::grammar::{self, NodeKind, Options};
    ///
    /// let lets = "File ::= Let*  Let ::= 'let' NAME ';'  NAME ::= [a-z]+  @pass ' '";
    /// let read = grammar::compile(lets, &Options::default())?.parse_recovering("let a let b;");
    /// assert_eq!(read.diagnostics[0].message(), "missing `;`");
    /// assert_eq!(read.ast.root().find_all("Let").count(), 2);
    /// let missing = read.ast.root().descendants().find(|node| node.kind() == NodeKind::Missing);
    /// assert_eq!(missing.unwrap().rule(), "';'");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn parse_recovering<'t>(&self, text: impl Into<Subject<'t>>) -> Syntax<Tree<'t>> {
        self.recovering(text.into(), Nodes::Usual)
    }

    /// Like [`Grammar::parse_recovering`], with the more detailed tree of [`Grammar::parse_full`].
    pub fn parse_full_recovering<'t>(&self, text: impl Into<Subject<'t>>) -> Syntax<Tree<'t>> {
        self.recovering(text.into(), Nodes::EveryRule)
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
    ) -> Result<impl Fn(LocatedSpan<&'t str, X>) -> PrefixTree<'t, X, E> + use<'t, X, E>, Error>
    where
        X: Clone,
        E: ParseError<LocatedSpan<&'t str, X>>
            + FromExternalError<LocatedSpan<&'t str, X>, Diagnostic>,
    {
        let grammar = self.starting_at(rule)?;
        Ok(move |input: LocatedSpan<&'t str, X>| {
            let job = grammar.job(
                grammar.engine_for(Nodes::Usual),
                Goal::EventsOfPrefix,
                Recovery::None,
            );
            let origin = input.location_offset();
            grammar.read_prefix(input, job, |subject, parse, events| {
                let tree = grammar.tree(job, subject, parse, events, Fidelity::Rules);
                let tree = tree.map_err(|refusal| refused(refusal, job.limits, origin))?;
                Ok(tree.at_offset(origin))
            })
        })
    }

    /// Parses the longest prefix of a nom parser's input, and gives what `build` makes of that.
    pub(crate) fn read_prefix<'t, X, T, E>(
        &self,
        input: LocatedSpan<&'t str, X>,
        job: Job<'_>,
        build: impl FnOnce(Subject<'t>, &Parse, &Events) -> Result<T, Diagnostic>,
    ) -> PrefixResult<'t, X, T, E>
    where
        X: Clone,
        E: ParseError<LocatedSpan<&'t str, X>>
            + FromExternalError<LocatedSpan<&'t str, X>, Diagnostic>,
    {
        let subject = Subject::from(&input.fragment()[..input.floor_char_boundary(MAX_BYTES)]);
        let parse = self.run(subject, job);
        let built = match (parse.outcome, &parse.events) {
            (Outcome::Refused { refusal, offset }, _) => Err(refused(
                refusal,
                job.limits,
                input.location_offset() + offset,
            )),
            (Outcome::NoPrefix { furthest }, _) => {
                let error = E::from_error_kind(input.take_from(furthest), ErrorKind::Verify);
                return Err(nom::Err::Error(error));
            }
            (_, events) => build(
                subject,
                &parse,
                events.as_ref().expect("a prefix has its events"),
            ),
        };
        match built {
            Ok(built) => Ok((
                input.take_from(parse.tokens.span(0, parse.tokens.len()).end),
                built,
            )),
            Err(error) => Err(nom::Err::Failure(E::from_external_error(
                input,
                ErrorKind::TooLarge,
                error,
            ))),
        }
    }

    fn strictly<'t>(&self, subject: Subject<'t>, nodes: Nodes) -> Result<Tree<'t>, Error> {
        let tree = self
            .report(subject, nodes, Recovery::FirstMistake)
            .into_result()?;
        Ok(tree.expect("a text without errors has a tree"))
    }

    fn recovering<'t>(&self, subject: Subject<'t>, nodes: Nodes) -> Syntax<Tree<'t>> {
        let report = self.report(subject, nodes, Recovery::AllMistakes);
        Syntax {
            ast: report.tree.unwrap_or_else(|| self.unread(subject)),
            diagnostics: report.errors,
        }
    }

    /// The tree that stands in where a text could not be read.
    pub(crate) fn unread<'t>(&self, subject: Subject<'t>) -> Tree<'t> {
        Tree::unread(&self.model, self.start, subject.text)
    }

    pub(crate) fn report<'t>(
        &self,
        subject: Subject<'t>,
        nodes: Nodes,
        recovery: Recovery,
    ) -> Report<'t> {
        let goal = if nodes == Nodes::None {
            Goal::Verdict
        } else {
            Goal::Events
        };
        let job = self.job(self.engine_for(nodes), goal, recovery);
        let parse = self.run(subject, job);
        let mut errors = self.diagnostics(subject.text, &parse, job.limits);
        let build = |events| {
            self.with_selected_insides(|fidelity| self.tree(job, subject, &parse, events, fidelity))
        };
        let tree = parse
            .events
            .as_ref()
            .map(build)
            .transpose()
            .unwrap_or_else(|refusal| {
                errors.push(refused(refusal, job.limits, subject.text.len()));
                None
            });
        Report {
            tree,
            errors: subject.attach(errors),
            route: parse.route,
        }
    }

    fn engine_for(&self, nodes: Nodes) -> &Engine {
        let view = match (nodes, &self.selection) {
            (Nodes::EveryRule, _) => self.full_view(Choices::None),
            (Nodes::Usual, Some(selection)) => &selection.view,
            _ => self.usual_view(),
        };
        view.engine(self.start)
    }

    /// The tree of a parse, from the events that `job` has given for it.
    pub(in crate::grammar) fn tree<'t>(
        &self,
        job: Job<'_>,
        subject: Subject<'t>,
        parse: &Parse,
        events: &Events,
        fidelity: Fidelity,
    ) -> Work<Tree<'t>> {
        let builder = TreeBuilder {
            engine: job.engine,
            text: subject.text,
            tokens: &parse.tokens,
            events,
            repairs: &parse.repairs,
            limits: job.limits,
        };
        builder.build(fidelity)
    }

    /// The parse of a text that must match, with the events of a view.
    pub(in crate::grammar) fn matched(
        &self,
        engine: &Engine,
        subject: Subject<'_>,
    ) -> Result<(Parse, Events), Error> {
        let mut parse = self.run(
            subject,
            self.job(engine, Goal::Events, Recovery::FirstMistake),
        );
        match parse.events.take() {
            Some(events) => Ok((parse, events)),
            None => Err(self.first_error(subject, &parse, self.limits)),
        }
    }
}
