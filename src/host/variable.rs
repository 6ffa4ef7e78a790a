use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::Value;

type Comparison = Arc<dyn Fn(&str, &str) -> Option<Ordering> + Send + Sync>;

/// The declaration of a variable: its names, its type, and the key that its value is asked for by.
///
/// The type decides how LTTL compares the variable, and when it is true as a condition.
#[derive(Clone, Debug)]
pub struct Variable<K> {
    /// The name, then its synonyms.
    pub(crate) names: Vec<String>,
    pub(crate) key: K,
    pub(crate) kind: Kind,
    pub(crate) doc: String,
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// Text that is ordered as a number when both sides are numbers.
    Untyped,
    Text,
    Number,
    Boolean,
    Enumeration(Arc<[String]>),
    Compared(Comparison),
}

impl<K> Variable<K> {
    fn new(name: impl Into<String>, key: K, kind: Kind) -> Self {
        Self {
            names: vec![name.into()],
            key,
            kind,
            doc: String::new(),
        }
    }

    /// A variable without a type, such as a column of a file. It compares as text, except that `<`,
    /// `<=`, `>` and `>=` compare as numbers when both sides are numbers.
    pub fn untyped(name: impl Into<String>, key: K) -> Self {
        Self::new(name, key, Kind::Untyped)
    }

    /// A text variable, which compares by code point even if it holds digits.
    pub fn text(name: impl Into<String>, key: K) -> Self {
        Self::new(name, key, Kind::Text)
    }

    /// A variable that compares as a decimal number.
    pub fn number(name: impl Into<String>, key: K) -> Self {
        Self::new(name, key, Kind::Number)
    }

    /// A boolean variable. As a condition, it is true if its value is `true`, either as a boolean
    /// or as a text in any letter case.
    pub fn boolean(name: impl Into<String>, key: K) -> Self {
        Self::new(name, key, Kind::Boolean)
    }

    /// A variable whose value is one of `members`, and compares by their order.
    /// Comparing it with a constant that is not a member is a compile error.
    pub fn enumeration(
        name: impl Into<String>,
        key: K,
        members: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self::new(
            name,
            key,
            Kind::Enumeration(members.into_iter().map(Into::into).collect()),
        )
    }

    /// A variable with a custom comparison, for example for dates or versions. `compare` receives
    /// the left and right operands as text. If it returns `None`, every comparison but `!=` is
    /// false.
    pub fn compared_by(
        name: impl Into<String>,
        key: K,
        compare: impl Fn(&str, &str) -> Option<Ordering> + Send + Sync + 'static,
    ) -> Self {
        Self::new(name, key, Kind::Compared(Arc::new(compare)))
    }

    /// Adds another name for the same variable.
    #[must_use]
    pub fn synonym(mut self, name: impl Into<String>) -> Self {
        self.names.push(name.into());
        self
    }

    /// Sets the description that an editor shows in hovers and completions.
    #[must_use]
    pub fn doc(mut self, doc: impl Into<String>) -> Self {
        self.doc = doc.into();
        self
    }

    /// The same declaration under another key.
    pub(crate) fn with_key<L>(self, key: L) -> Variable<L> {
        Variable {
            names: self.names,
            key,
            kind: self.kind,
            doc: self.doc,
        }
    }
}

impl Kind {
    /// Whether `value` is true as a condition, for a variable of this kind.
    pub fn holds(&self, value: &Value<'_>) -> bool {
        match (value, self) {
            (Value::Boolean(holds), _) => *holds,
            (Value::Text(text), Self::Boolean) => text.trim().eq_ignore_ascii_case("true"),
            (Value::Text(text), _) => !text.trim_start().is_empty(),
        }
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Untyped | Self::Text => f.write_str("text"),
            Self::Number => f.write_str("number"),
            Self::Boolean => f.write_str("boolean"),
            Self::Enumeration(members) => f.write_str(&members.join(" < ")),
            Self::Compared(_) => f.write_str("text with its own order"),
        }
    }
}
