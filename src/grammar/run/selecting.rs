//! Trees in which chosen rules and labels are found wherever they match.

use std::sync::Arc;

use super::grammar::Selection;
use crate::grammar::engine::Work;
use crate::grammar::model::RuleId;
use crate::grammar::model::places::{Place, Purpose};
use crate::grammar::tree::{Fidelity, Wanted};
use crate::grammar::{Grammar, Node, NodeKind, Selector, Tree};
use crate::{Diagnostic, Error, Source};

impl Grammar {
    /// Creates a [`Selector`] for a place: a rule, a variant or a label, which `.label` or `.Rule` may follow
    /// for the children of those nodes, as in `Sum.right.name`. A name that is both a label and a rule
    /// means the rule before a dot, and else the label.
    ///
    /// # Errors
    ///
    /// If no tree of the grammar can have that place.
    pub fn selector(&self, place: &str) -> Result<Selector, Error> {
        Ok(self.place(place, Purpose::Selection)?.selector)
    }

    /// The error has `written` for its source.
    pub(in crate::grammar) fn place(
        &self,
        written: &str,
        purpose: Purpose,
    ) -> Result<Place, Diagnostic> {
        Place::resolve(&self.model, self.start, written, purpose)
            .map_err(|error| error.in_source(&Source::new("<place>", written)))
    }

    /// Returns a copy of the grammar whose trees contain every node that `selectors` find, even where a
    /// [`Tree`] normally omits it: in optional white space, repeated characters, tokens and skipped text.
    ///
    /// The copy starts with empty caches, so make it once and reuse it.
    ///
    /// ```
    /// use parsling::grammar::{self, Options};
    ///
    /// let sums = "Sum ::= NUMBER ('+' NUMBER)*  NUMBER ::= INT ('.' INT)?  INT ::= [0-9]+  @pass ' '";
    /// let sums = grammar::compile(sums, &Options::default())?;
    /// let int = sums.selector("INT")?;
    /// let tree = sums.showing([&int]).parse("1.5 + 20")?;
    /// let found: Vec<_> = tree.root().select(&int).map(|node| node.text()).collect();
    /// assert_eq!(found, ["1", "5", "20"]);
    /// # Ok::<(), parsling::Error>(())
    /// ```
    #[must_use]
    pub fn showing<'s>(&self, selectors: impl IntoIterator<Item = &'s Selector>) -> Self {
        let mut wanted = self
            .selection
            .as_ref()
            .map_or_else(Wanted::default, |earlier| earlier.wanted.clone());
        for selector in selectors {
            wanted.add(&self.model, selector);
        }
        if wanted.is_empty() {
            return self.clone();
        }
        let contains_wanted = wanted.containers(&self.model);
        let view = self.view(wanted.detail(&self.model));
        let mut grammar = self.clone();
        grammar.selection = Some(Arc::new(Selection {
            wanted,
            contains_wanted,
            view,
        }));
        grammar
    }

    /// Calls `build`, then adds the selected nodes that lie inside tokens and skipped text. The lexer reports
    /// nothing from within those, so each is parsed by itself, character by character.
    pub(super) fn with_selected_insides<'t>(
        &self,
        build: impl FnOnce(Fidelity) -> Work<Tree<'t>>,
    ) -> Work<Tree<'t>> {
        let model = &self.model;
        let Some(selection) = self
            .selection
            .as_ref()
            .filter(|_| model.reads_tokens(self.start))
        else {
            return build(self.fidelity);
        };
        let is_opened = |rule: RuleId| selection.contains_wanted[rule] && !model.reads_tokens(rule);
        let is_selected = |&skip: &RuleId| {
            is_opened(skip) || (selection.wanted.rules.contains(&skip) && !model.reads_tokens(skip))
        };
        let skip = model.skip.filter(is_selected);
        let tree = match skip {
            Some(_) => build(Fidelity::Lossless)?,
            None if (0..model.rules.len()).any(is_opened) => build(self.fidelity)?,
            None => return build(self.fidelity),
        };
        let inside = |leaf: Node<'_, 't>| {
            let rule = match leaf.kind() {
                NodeKind::Skipped => skip?,
                _ => leaf.rule_id().filter(|&rule| is_opened(rule))?,
            };
            self.at_rule(rule).parse(leaf.text()).ok()
        };
        let drops_extras = skip.is_some() && self.fidelity == Fidelity::Rules;
        Ok(tree.grafted(inside, drops_extras))
    }
}
