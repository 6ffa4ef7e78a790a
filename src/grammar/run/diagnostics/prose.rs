//! Errors that are not the text's fault, because the grammar has only prose for what comes next.

use crate::Diagnostic;
use crate::grammar::Grammar;
use crate::grammar::model::GapKind;
use crate::grammar::run::mistake::Mistake;
use crate::text::wording::quoted;

impl Grammar {
    pub(super) fn prose_error(&self, mistake: &Mistake) -> Option<Diagnostic> {
        let model = &self.model;
        let gap = &model.gaps[mistake.prose?];
        let GapKind::Prose(rfc) = &gap.kind else {
            return None;
        };
        let prose = &model.exprs[gap.expr];
        let message = format!(
            "the text may go on with {} here, but the grammar describes that in prose",
            quoted(&model.rules[prose.rule].name)
        );
        let error = Diagnostic::error("grammar::mismatch", message)
            .at(mistake.span, "no rule that is spelt out fits")
            .with_help(model.how_to_supply(gap.expr, rfc.as_deref()));
        Some(self.with_rule_label(error, prose.span, "this matches nothing"))
    }
}
