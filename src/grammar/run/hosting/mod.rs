//! Lets LTTL, Lust and brace calls read parse trees. Both sides use the traits of `host`, so neither imports
//! the other.

mod labels;
mod tables;

use crate::grammar::{Captures, Grammar, Node, Selector};
use crate::host::{Context, Host, Value, Variable};

impl Grammar {
    /// Returns a [`Host`] with a variable for each label and rule, to compile LTTL formulas and brace
    /// calls against. Evaluate them with a [`Node`] or [`Captures`] as the context: a variable's value is the
    /// text of the first node within it that has that label or rule. A label of the node's own rule
    /// wins over one that is nested in another rule.
    ///
    /// Pass the variables that the compiled source uses to [`showing`](Self::showing) or
    /// [`extractor`](Self::extractor), or their nodes may be missing.
    ///
    /// ```
    /// # #[cfg(feature = "lttl")] {
    /// use parsling::{grammar, lttl};
    ///
    /// let pair = grammar::compile("Pair ::= key:[a-z] '=' Digit+  Digit ::= [0-9]", &Default::default())?;
    /// let formula = lttl::compile(r#"upper(key) " starts with " digit"#, &pair.host())?;
    /// let pair = pair.showing(formula.variables().map(|used| used.node));
    /// assert_eq!(formula.render(&pair.parse("x=42")?.root()), "X starts with 4");
    /// # }
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn host(&self) -> Host<Selector> {
        let variable = |selector: Selector| Variable::untyped(selector.name(), selector.clone());
        let variables = self.selectors().into_iter().map(variable);
        variables.fold(Host::new(), Host::variable)
    }

    /// One for each variable of [`Grammar::host`], in its order.
    pub(crate) fn selectors(&self) -> Vec<Selector> {
        Selector::all(&self.model)
    }
}

impl Context<Selector> for Node<'_, '_> {
    fn value(&self, selector: &Selector) -> Value<'_> {
        self.first_of(selector).map(Node::text).into()
    }
}

impl Context<Selector> for Captures<'_, '_> {
    #[inline]
    fn value(&self, selector: &Selector) -> Value<'_> {
        self.get(selector).into()
    }
}
