//! Newtypes for the engine's indices, so that one kind cannot be mistaken for another.

/// A number that stands for the entry of a list.
pub(crate) trait Id: Copy + Eq {
    fn from_index(index: usize) -> Self;
    fn to_index(self) -> usize;
}

/// Defines an index type. 32 bits are enough, because the memory limits bound the length of each list.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::grammar::engine::ids::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn to_index(self) -> usize {
                self.index()
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}

pub(super) use id;

id! {
    /// A place in the compiled grammar, between two of its steps.
    NodeId
}

id! {
    /// A compiled rule, or one side of a difference. A rule has one unit that shows its parts in the
    /// tree, and may have another that does not.
    UnitId
}

id! {
    /// A set of characters or tokens that one step reads.
    TerminalId
}

id! {
    /// One symbol of the input: a class of characters that no rule tells apart, or the set of tokens that tie
    /// for the longest match at a position.
    SymbolId
}

id! {
    /// What a look-ahead looks for. It is the number of a start in the program of look-aheads.
    LookaheadId
}

id! {
    /// A list of events, which open and close the nodes of a tree.
    EventsId
}

id! {
    /// A place in the text: the number of a token, or a byte offset if the grammar has no tokens.
    Index
}

id! {
    /// A place in the log, between two of its entries.
    LogMark
}

impl Index {
    /// The place after this one, in a text of tokens.
    #[inline]
    pub const fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

impl NodeId {
    /// Where a parser ends. A lexer has such a node for each token, numbered as the tokens are.
    pub const ACCEPT: Self = Self(0);
}

impl SymbolId {
    /// The end of the text, which nothing reads. It has no characters and no tokens.
    pub const END: Self = Self(0);
}

impl EventsId {
    pub const NONE: Self = Self(0);
}
