//! Trees in which chosen rules and labels are found wherever they match.

use crate::Error;
use crate::grammar::engine::Detail;
use crate::grammar::model::RuleId;
use crate::grammar::tree::Fidelity;
use crate::grammar::{Grammar, Node, NodeKind, Selector, Tree};

impl Grammar {
    /// Creates a [`Selector`] for the nodes with the label `name`, or, if the grammar has no such label, for
    /// the matches of the rule `name`.
    ///
    /// # Errors
    ///
    /// If the grammar has neither a label nor a rule of that name.
    pub fn selector(&self, name: &str) -> Result<Selector, Error> {
        Selector::named(&self.model, name)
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
        let mut wanted = self.wanted().clone();
        for selector in selectors {
            wanted.add(&self.model, selector);
        }
        self.wanting(wanted)
    }

    pub(in crate::grammar) fn compact_detail(&self) -> Detail {
        let is_wanted = |rule| self.wanted().rules.contains(&rule);
        Detail::compact_with(&self.model, is_wanted, self.holders())
    }

    /// The skip rule, if a selector asks for it or for something inside it.
    fn wanted_skip(&self) -> Option<RuleId> {
        let skip = self.model.skip?;
        (self.holders()[skip] || self.wanted().rules.contains(&skip)).then_some(skip)
    }

    /// Calls `parse`, then adds the selected nodes that lie inside tokens and skipped text. The lexer reports
    /// nothing from within those, so each is parsed again, character by character.
    pub(crate) fn with_insides<'t, E>(
        &self,
        parse: impl FnOnce(&Self) -> Result<Tree<'t>, E>,
    ) -> Result<Tree<'t>, E> {
        if !self.model.reads_tokens(self.start) || !self.wants_anything() {
            return parse(self);
        }
        let (model, holders) = (&self.model, self.holders());
        let is_opened = |rule: RuleId| holders[rule] && !model.reads_tokens(rule);
        let skip = self.wanted_skip().filter(|&skip| !model.reads_tokens(skip));
        let tree = match skip {
            Some(_) => parse(&self.clone().with_lossless(true))?,
            None if (0..holders.len()).any(is_opened) => parse(self)?,
            None => return parse(self),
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
