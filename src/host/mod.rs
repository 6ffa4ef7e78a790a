//! What a program offers to LTTL formulas and brace calls: variables and functions. Lust takes the same [`Function`]s.
//!
//! A [`Host`] declares the names. Each variable has a *key*, of any type you like, and compiling
//! resolves names to keys once. At each evaluation your [`Context`] is asked for the value of a
//! key, and only when the evaluation reaches it.
//!
//! ```
//! # #[cfg(feature = "lttl")] {
//! use parsling::host::{Context, Host, Value, Variable};
//!
//! #[derive(Clone)]
//! enum Field { Message, Size }
//!
//! struct Packet<'a> { message: &'a str, size: u32 }
//!
//! impl Context<Field> for Packet<'_> {
//!     fn value(&self, field: &Field) -> Value<'_> {
//!         match field {
//!             Field::Message => self.message.into(),
//!             Field::Size => self.size.into(),
//!         }
//!     }
//! }
//!
//! let host = Host::new()
//!     .variable(Variable::text("message", Field::Message).synonym("m"))
//!     .variable(Variable::number("size", Field::Size));
//! let formula = parsling::lttl::compile(r#"size > 9 ? upper(m) : "small""#, &host)?;
//! assert_eq!(formula.render(&Packet { message: "ping", size: 64 }), "PING");
//! # }
//! # Ok::<(), parsling::Error>(())
//! ```

mod context;
pub(crate) mod doubts;
mod function;
pub(crate) mod ide;
pub(crate) mod meter;
pub(crate) mod names;
pub(crate) mod tables;
mod variable;

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

pub use context::{Context, Value};
pub(crate) use function::Callee;
pub use function::{Arguments, Function};
pub use meter::Limits;
pub use tables::TreeData;
#[cfg(feature = "lttl")]
pub(crate) use variable::Kind;
pub use variable::Variable;

use crate::text::arithmetic::{CALCULATIONS, calculation};
use crate::text::fold::folded;
use crate::text::functions::{BUILTINS, builtin};

type KeyOfName<K> = Arc<dyn Fn(&str) -> K + Send + Sync>;

/// The variables and functions that a source may use. `K` is the type of the variables' keys.
///
/// Names match regardless of letter case; if two variables differ only in case, the exact spelling
/// wins. Declaring a name again replaces the earlier declaration, and a function can replace a
/// built-in one.
#[derive(Clone)]
pub struct Host<K> {
    variables: Vec<Variable<K>>,
    exact: HashMap<String, usize>,
    by_fold: HashMap<String, usize>,
    functions: Vec<Function>,
    any_name: Option<KeyOfName<K>>,
}

impl<K> Host<K> {
    /// No variables, and the built-in functions: `upper`, `lower`, `trim`, `ltrim`, `rtrim`, `len`,
    /// `num`, `snake`, `camel`, `pascal`, `kebab`, `html`, `json`, `shell`, `csv`, `add`,
    /// `sub`, `mul`, `div`, `round` and `pad`.
    pub fn new() -> Self {
        Self {
            variables: Vec::new(),
            exact: HashMap::new(),
            by_fold: HashMap::new(),
            functions: Vec::new(),
            any_name: None,
        }
    }

    /// Declares a variable.
    #[must_use]
    pub fn variable(mut self, variable: Variable<K>) -> Self {
        let index = self.variables.len();
        for name in &variable.names {
            let replaced = self.exact.insert(name.clone(), index);
            let first = self.by_fold.entry(folded(name)).or_insert(index);
            if replaced == Some(*first) {
                *first = index;
            }
        }
        self.variables.push(variable);
        self
    }

    /// Declares a function.
    #[must_use]
    pub fn function(mut self, function: Function) -> Self {
        self.functions.push(function);
        self
    }

    /// Treats every undeclared name as an untyped variable, whose key is `key_of(name)`. By default
    /// such a name is a compile error. Use this when the names are not known in advance, as with
    /// JSON.
    #[must_use]
    pub fn any_name(mut self, key_of: impl Fn(&str) -> K + Send + Sync + 'static) -> Self {
        self.any_name = Some(Arc::new(key_of));
        self
    }

    pub(crate) fn declared(&self, name: &str) -> Option<&Variable<K>> {
        let index = self
            .exact
            .get(name)
            .or_else(|| self.by_fold.get(&folded(name)))?;
        Some(&self.variables[*index])
    }

    pub(crate) fn takes_any_name(&self) -> bool {
        self.any_name.is_some()
    }

    pub(crate) fn callee(&self, name: &str) -> Option<Callee> {
        let wanted = folded(name);
        let own = self
            .functions
            .iter()
            .rfind(|function| folded(&function.name) == wanted);
        own.cloned()
            .map(Callee::Hosted)
            .or_else(|| builtin(name).map(Callee::Builtin))
            .or_else(|| calculation(name).map(Callee::Calculation))
    }

    pub(crate) fn callees(&self) -> impl Iterator<Item = Callee> {
        let builtins = (BUILTINS.iter().map(|function| function.name))
            .chain(CALCULATIONS.iter().map(|function| function.name))
            .filter_map(|name| self.callee(name))
            .filter(|callee| !matches!(callee, Callee::Hosted(_)));
        self.functions
            .iter()
            .cloned()
            .map(Callee::Hosted)
            .chain(builtins)
    }

    /// Every name and synonym, with its variable.
    pub(crate) fn names(&self) -> impl Iterator<Item = (&str, &Variable<K>)> {
        self.variables.iter().flat_map(|variable| {
            variable
                .names
                .iter()
                .map(move |name| (name.as_str(), variable))
        })
    }
}

impl Host<String> {
    /// [Untyped](Variable::untyped) variables whose keys are their names, for a map as the context.
    ///
    /// ```
    /// # #[cfg(feature = "brace")] {
    /// use std::collections::HashMap;
    ///
    /// let template = parsling::brace::compile("hello {who}", &parsling::host::Host::named(["who"]))?;
    /// assert_eq!(template.render(&HashMap::from([("who", "world")])), "hello world");
    /// # }
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn named(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        names
            .into_iter()
            .map(Into::into)
            .fold(Self::new(), |host, name: String| {
                host.variable(Variable::untyped(name.clone(), name))
            })
    }
}

impl Host<usize> {
    /// [Untyped](Variable::untyped) variables whose keys are their positions, for a slice as the context.
    ///
    /// ```
    /// # #[cfg(feature = "lttl")] {
    /// let host = parsling::host::Host::columns(["first", "last"]);
    /// let formula = parsling::lttl::compile(r#"last ", " first..1"#, &host)?;
    /// assert_eq!(formula.render(&["Ada", "Lovelace"]), "Lovelace, A");
    /// # }
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn columns(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        names
            .into_iter()
            .enumerate()
            .fold(Self::new(), |host, (column, name)| {
                host.variable(Variable::untyped(name, column))
            })
    }
}

impl<K> Default for Host<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug> fmt::Debug for Host<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Host")
            .field("variables", &self.variables)
            .field("functions", &self.functions)
            .finish_non_exhaustive()
    }
}
