//! Data that Lust reads in place, without knowing what it is made of.
//!
//! Only [`TreeData`] can be named outside the crate, so only the crate implements it.

/// A tree that a Lust template can take as its data: a `grammar::Node`.
pub trait TreeData {
    #[doc(hidden)]
    fn tables(&self) -> Box<dyn Tables + '_>;
}

/// One of the [`Tables`]. The default is the root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TableId {
    pub node: u32,
    /// Which of the node's lists it is, from 1. The node itself has 0.
    pub list: u32,
}

/// An item or a field.
#[derive(Clone, Copy, Debug)]
pub enum Cell<'a> {
    Absent,
    Text(&'a str),
    Offset(usize),
    Table(TableId),
}

pub trait Tables {
    /// The number of items.
    fn count(&self, table: TableId) -> usize;
    /// `index` counts from 0.
    fn item(&self, table: TableId, index: usize) -> Cell<'_>;
    fn field(&self, table: TableId, name: &str) -> Cell<'_>;
    /// In order. Some of the fields may be absent.
    fn field_names(&self, table: TableId) -> Vec<&str>;
}
