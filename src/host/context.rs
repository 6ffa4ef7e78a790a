use std::borrow::{Borrow, Cow};
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

/// The values of the variables for one evaluation. `K` is the key type of the [`Host`](super::Host).
///
/// Slices, arrays and vectors of strings implement it for `usize` keys, and maps of strings for
/// `String` keys. A missing position or key gives the empty text.
pub trait Context<K> {
    /// The value of the variable that was declared with `key`. Borrow it if you can.
    fn value(&self, key: &K) -> Value<'_>;
}

/// What a variable holds. Make one with `into()` from text, a number, a boolean or an `Option`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Text. As a condition, it is true if it contains a character other than white space.
    Text(Cow<'a, str>),
    /// A boolean, which prints as `true` or `false`.
    Boolean(bool),
}

impl<'a> Value<'a> {
    /// The same value, borrowing nothing.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Text(text) => Value::Text(text.into_owned().into()),
            Self::Boolean(holds) => Value::Boolean(holds),
        }
    }

    #[inline]
    pub(crate) fn into_text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text,
            Self::Boolean(true) => "true".into(),
            Self::Boolean(false) => "false".into(),
        }
    }
}

/// The empty text.
impl Default for Value<'_> {
    fn default() -> Self {
        "".into()
    }
}

impl<'a> From<&'a str> for Value<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<&'a String> for Value<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<Cow<'a, str>> for Value<'a> {
    fn from(text: Cow<'a, str>) -> Self {
        Self::Text(text)
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<bool> for Value<'_> {
    fn from(holds: bool) -> Self {
        Self::Boolean(holds)
    }
}

/// `None` is the empty text.
impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::default, Into::into)
    }
}

macro_rules! from_printed {
    ($($type:ty)*) => {$(
        impl From<$type> for Value<'_> {
            fn from(value: $type) -> Self {
                value.to_string().into()
            }
        }
    )*};
}

from_printed!(char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

impl<T: AsRef<str>> Context<usize> for [T] {
    fn value(&self, &position: &usize) -> Value<'_> {
        self.get(position).map(AsRef::as_ref).into()
    }
}

impl<T: AsRef<str>, const N: usize> Context<usize> for [T; N] {
    fn value(&self, position: &usize) -> Value<'_> {
        self[..].value(position)
    }
}

impl<T: AsRef<str>> Context<usize> for Vec<T> {
    fn value(&self, position: &usize) -> Value<'_> {
        self[..].value(position)
    }
}

impl<N: Borrow<str> + Hash + Eq, T: AsRef<str>, S: BuildHasher> Context<String>
    for HashMap<N, T, S>
{
    fn value(&self, name: &String) -> Value<'_> {
        self.get(name.as_str()).map(AsRef::as_ref).into()
    }
}

impl<N: Borrow<str> + Ord, T: AsRef<str>> Context<String> for BTreeMap<N, T> {
    fn value(&self, name: &String) -> Value<'_> {
        self.get(name.as_str()).map(AsRef::as_ref).into()
    }
}

/// For a source without variables.
impl<K> Context<K> for () {
    fn value(&self, _: &K) -> Value<'_> {
        Value::default()
    }
}

impl<K, C: Context<K> + ?Sized> Context<K> for &C {
    fn value(&self, key: &K) -> Value<'_> {
        (**self).value(key)
    }
}
