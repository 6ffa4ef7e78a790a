//! The interface through which Lust reads a grammar's tree in place, without depending on
//! `grammar`.
//!
//! Only [`TreeData`] can be named outside the crate, so only the crate implements it.

/// A tree that `lust::Program::render_tree` can read in place.
///
/// It is implemented by `grammar::Node`, and cannot be implemented outside this crate.
pub trait TreeData {
    #[doc(hidden)]
    fn tables(&self) -> Box<dyn Tables + '_>;
}

/// Identifies one table: a node, or one of a node's lists. The default is the root node.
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
