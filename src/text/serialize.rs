//! [`Spanned`] for serde, and the room on the stack that serde needs for a deep tree.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::span::{Span, Spanned};

/// Runs `work`, on a new stack segment if little stack is left. serde recurses for each level of a
/// tree, and a grammar's tree can be as deep as its text is long.
pub(crate) fn one_level_deeper<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "std")]
    return stacker::maybe_grow(128 << 10, 4 << 20, work);
    #[cfg(not(feature = "std"))]
    work()
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Spanned")]
struct Fields<T> {
    node: T,
    span: Span,
}

/// `{"node": …, "span": {"start": …, "end": …}}`
impl<T: Serialize> Serialize for Spanned<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Every level of every `ast` passes through here.
        let fields = Fields {
            node: &self.node,
            span: self.span,
        };
        one_level_deeper(|| fields.serialize(serializer))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Spanned<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { node, span } = one_level_deeper(|| Fields::deserialize(deserializer))?;
        Ok(Self::new(node, span))
    }
}
