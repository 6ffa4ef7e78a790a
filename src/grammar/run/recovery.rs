//! Error recovery: finds all syntax errors in a text, and still builds a tree.

use super::failure::{Mistake, refused};
use super::grammar::{Grammar, Level, Subject, too_large};
use crate::grammar::engine::{Cursor, History, Repair, Repairer, Session, Work};
use crate::grammar::tree::Tree;
use crate::syntax::Syntax;
use crate::{Diagnostic, Span};

/// After this many repairs, the rest of the text is not looked at.
const MOST_REPAIRS: usize = 100_000;
/// Only this many errors are shown, so later ones go without the labels that take long to find.
const MOST_EXPLAINED: usize = 100;
/// No fix is offered for a mistake that takes more repairs than this.
const MOST_REPAIRS_IN_A_FIX: usize = 4;

/// The mistakes found in a text, and the repairs that make it match.
#[derive(Default)]
pub(in crate::grammar) struct Survey {
    pub repairs: Vec<Repair>,
    /// Each mistake, with the index in `repairs` of its first repair.
    mistakes: Vec<(usize, Mistake)>,
    /// Whether the text matches once the repairs are applied.
    is_whole: bool,
    stops_after_first: bool,
    /// Where the rest of the text was left out, since there were too many repairs.
    gave_up_at: Option<usize>,
}

impl Survey {
    pub fn of_first_mistake() -> Self {
        Self {
            stops_after_first: true,
            ..Self::default()
        }
    }
}

impl Grammar {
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
        self.recovered(text.into(), Level::Compact)
    }

    /// Like [`Grammar::parse_recovering`], with the more detailed tree of [`Grammar::parse_full`].
    pub fn parse_full_recovering<'t>(&self, text: impl Into<Subject<'t>>) -> Syntax<Tree<'t>> {
        self.recovered(text.into(), Level::Full)
    }

    fn recovered<'t>(&self, subject: Subject<'t>, level: Level) -> Syntax<Tree<'t>> {
        let (text, unread) = (subject.text, || {
            Tree::unread(&self.model, self.start, subject.text)
        });
        if let Err(error) = too_large(text) {
            return Syntax {
                ast: unread(),
                diagnostics: vec![error],
            };
        }
        let engine = self.engine(level);
        let (tree, was_sound) = self.tree_in_spite_of_errors(
            &mut engine.session(text, self.limits).reading(subject.bytes),
            text,
        );
        let mut diagnostics = match was_sound {
            true => Vec::new(),
            false => self.errors(
                &mut self
                    .engine(Level::Compact)
                    .session(text, self.limits)
                    .reading(subject.bytes),
            ),
        };
        let ast = tree.unwrap_or_else(|refusal| {
            // A limit that was passed while the errors were sought has been reported already.
            if diagnostics
                .iter()
                .all(|error| error.code() != "grammar::limit")
            {
                diagnostics.extend(refusal);
            }
            unread()
        });
        if !diagnostics.is_empty() {
            let source = subject.source();
            diagnostics = diagnostics
                .into_iter()
                .map(|error| error.in_source(&source))
                .collect();
        }
        Syntax { ast, diagnostics }
    }

    /// Returns the tree, and whether the text needed no repair. If there is no tree, the `Err` holds the
    /// limit error, when a limit was the cause.
    pub(in crate::grammar) fn tree_in_spite_of_errors<'t>(
        &self,
        session: &mut Session<'_>,
        text: &'t str,
    ) -> (Result<Tree<'t>, Option<Diagnostic>>, bool) {
        let mut survey = Survey::default();
        let tree = match self.tree_if_sound(session, text).transpose() {
            Some(tree) => tree,
            None => match self.read_repairing(session, text.len(), &mut survey) {
                Ok(_) if !survey.is_whole => return (Err(None), false),
                Ok(_) => Tree::repaired(session, text, &survey.repairs, self.fidelity),
                Err(refusal) => Err(refusal),
            },
        };
        let tree = tree.map_err(|refusal| Some(refused(refusal, self.limits, session.reached())));
        (tree, survey.mistakes.is_empty())
    }

    /// All errors in the session's text, in order.
    pub(in crate::grammar) fn errors(&self, session: &mut Session<'_>) -> Vec<Diagnostic> {
        if session.first_misfit() == Ok(None) {
            return Vec::new();
        }
        let (text, mut survey) = (session.text, Survey::default());
        let refusal = self.read_repairing(session, text.len(), &mut survey).err();
        let mut found = self.diagnostics(text, survey);
        found.extend(refusal.map(|refusal| refused(refusal, self.limits, session.reached())));
        found
    }

    /// An error for each mistake, in order, and one more if the survey has given up.
    pub(in crate::grammar) fn diagnostics(
        &self,
        text: &str,
        Survey {
            repairs,
            mistakes,
            gave_up_at,
            ..
        }: Survey,
    ) -> Vec<Diagnostic> {
        let ends = mistakes
            .iter()
            .skip(1)
            .map(|(first, _)| *first)
            .chain([repairs.len()]);
        let diagnose = |((first, mistake), end): (&(usize, Mistake), usize)| {
            let own = Some(&repairs[*first..end]).filter(|own| {
                own.len() <= MOST_REPAIRS_IN_A_FIX && own.last().is_some_and(|last| last.settles)
            });
            self.diagnose(text, mistake, own.unwrap_or_default())
        };
        let mut open_blocks = 0;
        let is_no_echo = |&((first, mistake), end): &(&(usize, Mistake), usize)| {
            let change = mistake.misplaced_blocks(self, &repairs[*first..end]);
            let is_echo = change < 0 && open_blocks > 0;
            open_blocks = (open_blocks + change).max(0);
            !is_echo
        };
        let mut found: Vec<_> = mistakes
            .iter()
            .zip(ends)
            .filter(is_no_echo)
            .map(diagnose)
            .collect();
        found.extend(gave_up_at.map(|offset| {
            Diagnostic::error(
                "grammar::limit",
                format!("the rest of the text is not checked, after {MOST_REPAIRS} repairs"),
            )
            .at(Span::at(offset), "stopped here")
        }));
        found.sort_by_key(|diagnostic| diagnostic.span().start);
        found
    }

    /// Parses up to the offset `until`, repairing errors on the way. If a limit is exceeded, `survey` keeps
    /// what was found until then.
    pub(in crate::grammar) fn read_repairing(
        &self,
        session: &mut Session<'_>,
        until: usize,
        survey: &mut Survey,
    ) -> Work<Cursor> {
        let (mut history, mut repairer) = (History::default(), Repairer::default());
        loop {
            let until_here = until.max(history.cursor.offset());
            session.read_on(&mut history, until_here)?;
            let (cursor, next) = (history.cursor, session.lexeme(history.cursor)?);
            if next.end > until || (next.is_end() && session.accepts(cursor)?) {
                survey.is_whole = true;
                return Ok(cursor);
            }
            let is_new = survey.repairs.last().is_none_or(|repair| repair.settles);
            if survey.stops_after_first
                && !survey.mistakes.is_empty()
                && (is_new || survey.repairs.len() > MOST_REPAIRS_IN_A_FIX)
            {
                return Ok(cursor);
            }
            if is_new {
                let mistake =
                    self.mistake(session, &history, survey.mistakes.len() < MOST_EXPLAINED)?;
                survey.mistakes.push((survey.repairs.len(), mistake));
            }
            survey.gave_up_at = (survey.repairs.len() >= MOST_REPAIRS).then_some(next.start);
            let is_last = survey.gave_up_at.is_some()
                || survey
                    .mistakes
                    .last()
                    .is_some_and(|(_, mistake)| mistake.is_endless_comment(self, session.text));
            let repair = if is_last {
                session.ending(&mut history)?
            } else {
                session.repair(&mut history, &mut repairer)?
            };
            // Return the cursor from before the repair, since completion asks what could follow an unfinished text.
            if is_last || next.is_end() || repair.is_none() {
                survey.is_whole = repair.is_some();
                survey.repairs.extend(repair);
                return Ok(cursor);
            }
            survey.repairs.extend(repair);
        }
    }
}
