//! Trees in which chosen rules and labels are found wherever they match.

use super::engine::Detail;
use super::model::RuleId;
use super::tree::Fidelity;
use super::{Grammar, Node, NodeKind, Selector, Tree};
use crate::Error;

impl Grammar {
    /// The label of that name, or else the rule.
    ///
    /// # Errors
    ///
    /// If the grammar has neither.
    pub fn selector(&self, name: &str) -> Result<Selector, Error> {
        Selector::named(&self.model, name)
    }

    /// The grammar, with trees that also have the nodes of these selectors where they would be left
    /// out: white space, repeated characters, the insides of tokens, and skipped text.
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

    pub(super) fn compact_detail(&self) -> Detail {
        let is_wanted = |rule| self.wanted().rules.contains(&rule);
        Detail::compact_with(&self.model, is_wanted, self.holders())
    }

    /// The skip rule, if something is wanted of the text that it matches.
    fn wanted_skip(&self) -> Option<RuleId> {
        let skip = self.model.skip?;
        (self.holders()[skip] || self.wanted().rules.contains(&skip)).then_some(skip)
    }

    /// The tree that `parse` gives, with what is wanted of its tokens and its skipped text. The engine
    /// reports nothing from within those, so each is parsed once more, as characters.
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
