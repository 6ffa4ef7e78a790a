//! The numbers that only the search uses.

use crate::grammar::engine::ids::id;
pub(super) use crate::grammar::engine::ids::{EventsId, Index, LogMark, SymbolId, UnitId};

id! {
    /// A place in a unit at which the search can stand between two moves.
    StateId
}
id! {
    /// A move. The moves for one state and symbol have consecutive numbers, the most preferred first.
    MoveId
}
id! {
    /// One call of a unit at one position. A frame's number is greater than that of its caller.
    FrameId
}
id! {
    /// One way in which a call can end.
    MatchId
}
