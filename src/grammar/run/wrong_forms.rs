//! `@error PLACE`: finds the forms in a text that its grammar parses only to reject them.

use std::sync::Arc;

use super::parse::{Outcome, Parse};
use super::recovery::Recovery;
use super::strategy::{Goal, Job};
use super::{Grammar, Subject};
use crate::Spanned;
use crate::grammar::NodeKind;
use crate::grammar::engine::Events;
use crate::grammar::tree::Fidelity;

impl Grammar {
    /// Notes the wrong forms in a parse that `job` has given, and corrects its outcome.
    pub(super) fn reject_wrong_forms(&self, subject: Subject<'_>, job: Job<'_>, parse: &mut Parse) {
        // Most texts have none, and their events say so without a tree. Only tokens are sure to have that event.
        let has_marks = job.engine.has_tokens() && Arc::ptr_eq(&job.engine.model, &self.model);
        if has_marks
            && !parse
                .events
                .as_ref()
                .is_some_and(Events::may_hold_wrong_form)
        {
            return;
        }
        let showing = Job {
            engine: self.wrong_forms_view().engine(job.engine.start),
            goal: Goal::Events,
            ..job
        };
        let Some(Ok(tree)) = (showing.events_of(subject, parse))
            .map(|events| self.tree(showing, subject, parse, &events, Fidelity::Rules))
        else {
            return;
        };
        for node in tree.root().descendants() {
            let form = self
                .model
                .wrong_forms
                .iter()
                .position(|form| form.selector.matches(node));
            // What a repair has helped to make is not a further mistake of the writer's.
            let is_written = || {
                node.children()
                    .all(|child| child.kind() != NodeKind::Missing)
            };
            parse.wrong_forms.extend(
                form.filter(|_| is_written())
                    .map(|form| Spanned::new(form, node.span())),
            );
        }
        let Some(first) = parse.wrong_forms.first() else {
            return;
        };
        parse.outcome = match (job.goal, job.recovery) {
            (Goal::EventsOfPrefix, _) => Outcome::NoPrefix {
                furthest: first.span.start,
            },
            (_, Recovery::AllMistakes) => Outcome::Repaired,
            _ => Outcome::Mismatched,
        };
        parse.events.take_if(|_| parse.outcome != Outcome::Repaired);
    }
}
