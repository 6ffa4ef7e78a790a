//! Earley's algorithm, with a cache that turns it into an automaton as it runs.
//!
//! It follows all parses of a text in parallel, so it knows where the last of them fails, and what was
//! expected there. It runs any grammar, and is the oracle that the search is tested against.
//!
//! | File | Job |
//! |---|---|
//! | `contexts` | Items, and the numbered stacks of callers that they carry |
//! | `closure` | One step of the algorithm |
//! | `forward` | The recogniser, which remembers its steps |
//! | `exits` | The shortest way from a context to the end of the text |
//! | `lookahead` | The steps that depend on the text after the next symbol |
//! | `backward`, `walk` | The two passes that make a tree of what the recogniser did |

mod backward;
mod closure;
mod contexts;
mod exits;
mod forward;
mod lookahead;

mod walk;

pub(super) use backward::Backward;
pub(super) use contexts::{ContextId, Item};
pub(super) use exits::Exits;
pub(super) use forward::{Automaton, FrontierId, OutputId};
pub(super) use lookahead::{Characters, Listed, Reader};

pub(super) use walk::{Ground, Walk};
