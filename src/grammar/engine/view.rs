//! The engines of a grammar that report the same events.

use std::sync::{Arc, OnceLock};

use super::compile::{self, Detail};
use super::lexer::Lexicon;
use super::session::Engine;
use crate::grammar::model::{ExprId, Model, RuleId};

/// A grammar at one level of detail. All views of a grammar share one lexer, and so can read the same tokens.
#[derive(Debug)]
pub(crate) struct View {
    model: Arc<Model>,
    lexicon: Option<Arc<Lexicon>>,
    detail: Arc<Detail>,
    /// By start rule.
    engines: Box<[OnceLock<Box<Engine>>]>,
}

impl View {
    pub fn new(model: &Arc<Model>, detail: Detail) -> Self {
        let lexicon = model.skip.map(|skip| Arc::new(Lexicon::new(model, skip)));
        Self::with_lexicon(model, lexicon, detail)
    }

    /// Another view of the grammar. `model` must have the same tokens as this view's.
    pub fn sibling(&self, model: &Arc<Model>, detail: Detail) -> Self {
        Self::with_lexicon(model, self.lexicon.clone(), detail)
    }

    fn with_lexicon(model: &Arc<Model>, lexicon: Option<Arc<Lexicon>>, detail: Detail) -> Self {
        Self {
            model: Arc::clone(model),
            lexicon,
            detail: Arc::new(detail),
            engines: model.rules.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline]
    pub fn engine(&self, start: RuleId) -> &Engine {
        self.engines[start].get_or_init(|| {
            let program = compile::parser(&self.model, start, &self.detail);
            Box::new(Engine::new(
                &self.model,
                self.lexicon.as_ref(),
                &self.detail,
                start,
                program,
            ))
        })
    }

    /// An engine that recognises one expression instead of a whole rule. It reports no events.
    pub fn engine_for_part(&self, expr: ExprId) -> Engine {
        let program = compile::part(&self.model, expr, &self.detail);
        let rule = self.model.exprs[expr].rule;
        Engine::new(
            &self.model,
            self.lexicon.as_ref(),
            &self.detail,
            rule,
            program,
        )
    }

    /// Whether the nodes within the rule's matches are reported.
    pub fn shows_inside(&self, rule: RuleId) -> bool {
        !self.detail.leaves[rule]
    }
}
