//! The box in which an operator holds an operand.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A boxed operand. It dereferences to its node.
///
/// A chain of operators is a tree as deep as the chain is long. Unlike a `Box`, this can be dropped,
/// cloned, compared, printed and serialized at any depth, since it lets the stack grow.
pub struct Operand<T>(
    /// It is `None` only during `into_inner` and `drop`.
    Option<Box<T>>,
);

fn with_enough_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 2 << 20, work)
}

impl<T> Operand<T> {
    /// Boxes a node.
    pub fn new(node: T) -> Self {
        Self(Some(Box::new(node)))
    }

    /// The node, out of its box.
    pub fn into_inner(mut self) -> T {
        *self.0.take().expect("an operand has its node")
    }

    /// Calls `work` on the node, first growing the stack if little is left. A recursive function that goes
    /// through this method can walk a chain of any length.
    pub fn descend<'t, R>(&'t self, work: impl FnOnce(&'t T) -> R) -> R {
        with_enough_stack(|| work(self))
    }

    /// Like [`descend`](Self::descend), for a function that changes the node.
    pub fn descend_mut<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> R {
        with_enough_stack(|| work(self))
    }
}

impl<T> std::ops::Deref for Operand<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("an operand has its node")
    }
}

impl<T> std::ops::DerefMut for Operand<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect("an operand has its node")
    }
}

impl<T> Drop for Operand<T> {
    fn drop(&mut self) {
        with_enough_stack(|| self.0 = None);
    }
}

impl<T: Clone> Clone for Operand<T> {
    fn clone(&self) -> Self {
        self.descend(|node| Self::new(node.clone()))
    }
}

impl<T: fmt::Debug> fmt::Debug for Operand<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.descend(|node| node.fmt(f))
    }
}

impl<T: PartialEq> PartialEq for Operand<T> {
    fn eq(&self, other: &Self) -> bool {
        self.descend(|node| *node == **other)
    }
}

impl<T: Eq> Eq for Operand<T> {}

impl<T: PartialOrd> PartialOrd for Operand<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.descend(|node| node.partial_cmp(other))
    }
}

impl<T: Ord> Ord for Operand<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.descend(|node| node.cmp(other))
    }
}

impl<T: Hash> Hash for Operand<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.descend(|node| node.hash(state));
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Operand<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.descend(|node| node.serialize(serializer))
    }
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Operand<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        with_enough_stack(|| T::deserialize(deserializer)).map(Self::new)
    }
}
