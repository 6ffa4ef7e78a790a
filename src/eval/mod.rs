//! Tools for a tree-walking evaluator: a [`Budget`] of steps and depth on a stack that grows, calls that become a
//! stack trace, and with the feature `grammar` a `Scope` that keeps variables by their resolved definition.
//!
//! ```
//! use parsling::eval::{Budget, Evaluator};
//! use parsling::{Diagnostic, Span};
//!
//! struct Machine(Budget);
//!
//! impl Evaluator for Machine {
//!     fn budget(&mut self) -> &mut Budget {
//!         &mut self.0
//!     }
//! }
//!
//! fn forever(machine: &mut Machine) -> Result<(), Diagnostic> {
//!     machine.call("forever", Span::new(0, 9), forever)
//! }
//!
//! let error = forever(&mut Machine(Budget::new(1_000_000, 50_000))).unwrap_err();
//! assert_eq!((error.code(), error.frames().len()), ("eval::too_deep", 50_001));
//! ```

mod budget;
mod operand;
#[cfg(feature = "grammar")]
mod scope;

pub use budget::{Budget, Evaluator};
pub use operand::Operand;
#[cfg(feature = "grammar")]
pub use scope::Scope;

use crate::Diagnostic;

/// Runs `work` with at least 512 KiB of stack, and adds more if there is less. Use it in any recursion that no
/// [`Budget`] bounds, such as the `Drop` of values that hold each other.
// Unoptimised, one level of nom combinators can take over 100 KB.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, work)
}

/// The diagnostic for a failed write of a program's output.
pub fn output_failed(cause: std::io::Error) -> Diagnostic {
    Diagnostic::error("file::write", format!("cannot write the output: {cause}"))
}

#[cfg(all(doctest, feature = "tool"))]
#[doc = include_str!("../../docs/evaluators.md")]
struct Manual;

#[cfg(all(doctest, feature = "tool"))]
#[doc = include_str!("../../docs/diagnostics/eval.md")]
struct Catalogue;
