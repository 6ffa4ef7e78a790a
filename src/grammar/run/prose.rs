//! Failures that are not the text's fault, because the grammar has only prose for what comes next.

use rustc_hash::FxHashSet;

use super::grammar::Level;
use crate::Diagnostic;
use crate::grammar::engine::{Cursor, Expectation, Session};
use crate::grammar::model::{ExprId, GapKind, Kind, Model};
use crate::grammar::{Grammar, Notation, check};
use crate::text::wording::quoted;

/// A noncharacter, which no text is meant to hold.
const STAND_IN: &str = "\u{FDD3}";

/// What to do about a piece of prose, which may cite an RFC.
pub(in crate::grammar) fn how_to_supply(model: &Model, prose: ExprId, rfc: Option<&str>) -> String {
    let expr = &model.exprs[prose];
    match (rfc, model.files.at(expr.span).notation) {
        (Some(number), _) => {
            format!("it is in RFC {number}: download that, and pass `--import rfc{number}.txt`")
        }
        (None, Notation::Ebnf | Notation::Abnf) => "write it out as rules".to_owned(),
        (None, _) => format!(
            "define {} in a file of your own: `parsling grammar check --skeleton` starts one",
            quoted(&model.rules[expr.rule].name)
        ),
    }
}

impl Grammar {
    /// A copy of the grammar in which each piece of prose matches `STAND_IN`, or `None` if it has no prose.
    /// Prose normally matches nothing, so the engine drops every parse that needs it. In the copy, it shows
    /// up among the things that are expected at a syntax error.
    pub(in crate::grammar) fn with_stand_ins(&self) -> Option<Self> {
        let model = &self.model;
        model
            .gaps
            .iter()
            .find(|gap| matches!(gap.kind, GapKind::Prose(_)))?;
        let twin = check::lower_with(
            &model.files,
            &model.options,
            Some(STAND_IN),
            &mut Vec::new(),
        )?;
        Some(Self::new(twin, Vec::new()))
    }

    /// The error for a text that could go on with something that the grammar describes in prose.
    pub(in crate::grammar) fn prose_failure(&self, failed: &Session<'_>) -> Option<Diagnostic> {
        let twin = self.twin().filter(|_| self.is_quotable)?;
        let twin = twin.at_rule(self.start).with_limits(self.limits);
        let (model, engine) = (&twin.model, twin.engine(Level::Compact));
        let mut session = engine
            .session(failed.text, self.limits)
            .reading(failed.bytes);
        let end = session.read(Cursor::at(0), failed.text.len(), None).ok()?;
        let mistake = twin.mistake_at(&mut session, end).ok()?;
        let leading = leading_parts(model, &mistake.expected);
        let (prose, rfc) = model.gaps.iter().find_map(|gap| match &gap.kind {
            GapKind::Prose(rfc) if leading.contains(&gap.expr) => Some((gap.expr, rfc.as_deref())),
            _ => None,
        })?;
        let message = format!(
            "the text may go on with {} here, but the grammar describes that in prose",
            quoted(&model.rules[model.exprs[prose].rule].name)
        );
        let error = Diagnostic::error("grammar::mismatch", message)
            .at(mistake.span, "no rule that is spelt out fits")
            .with_help(how_to_supply(model, prose, rfc));
        Some(
            model
                .files
                .label(error, model.exprs[prose].span, "this matches nothing"),
        )
    }
}

/// The expressions that can come first in any of the `expected` items.
fn leading_parts(model: &Model, expected: &[Expectation]) -> FxHashSet<ExprId> {
    let start = |expected: &Expectation| match *expected {
        Expectation::Expr(expr) => Some(expr),
        Expectation::Rule(rule) => Some(model.body(rule)),
        _ => None,
    };
    let (mut pending, mut seen) = (
        expected.iter().filter_map(start).collect::<Vec<_>>(),
        FxHashSet::default(),
    );
    while let Some(expr) = pending.pop() {
        match model.kind(expr) {
            _ if !seen.insert(expr) => {}
            Kind::Rule(rule) => pending.push(model.body(*rule)),
            Kind::Choice(parts) => pending.extend(parts),
            Kind::Sequence(parts) => {
                let optional = parts
                    .iter()
                    .take_while(|&&part| model.facts.nullable[part])
                    .count();
                pending.extend(parts.iter().take(optional + 1));
            }
            other => pending.extend(other.parts().first()),
        }
    }
    seen
}
