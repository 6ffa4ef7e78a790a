//! Trees as the input of the other languages. They meet in `host`, so neither side imports the other.

mod labels;
mod tables;

use super::{Captures, Grammar, Node, Selector};
use crate::host::{Context, Host, Value, Variable};

impl Grammar {
    /// The labels and the rules as the text variables of LTTL and brace calls. A [`Node`] or
    /// [`Captures`] is their context: a value is the text of the first such node within it.
    ///
    /// Give the source's variables to [`showing`](Self::showing) or [`extractor`](Self::extractor).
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
        let variable = |selector: Selector| Variable::text(selector.name(), selector.clone());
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
        self.select(selector).next().map(Node::text).into()
    }
}

impl Context<Selector> for Captures<'_, '_> {
    #[inline]
    fn value(&self, selector: &Selector) -> Value<'_> {
        self.get(selector).into()
    }
}
