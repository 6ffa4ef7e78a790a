//! What the code in a lexer rule means for that rule: which actions are followed, and what its predicates guard.

use nom::Input as _;
use rustc_hash::FxHashSet;

use super::code::{Code, CodeKind, code};
use crate::grammar::ast::{Command, Expression};
use crate::grammar::parser::values::Part;
use crate::syntax::Input;
use crate::{Span, Spanned};

/// The modes and the tokens of a file. Any other name in an action may be a variable.
#[derive(Default)]
pub(super) struct Constants {
    pub modes: FxHashSet<String>,
    pub tokens: FxHashSet<String>,
}

impl Constants {
    fn cover(&self, command: &Command) -> bool {
        match command {
            Command::Mode(name) | Command::PushMode(name) => self.modes.contains(name.as_str()),
            Command::Type(name) => self.tokens.contains(name.as_str()),
            _ => true,
        }
    }
}

/// The code in one alternative of a lexer rule.
#[derive(Default)]
pub(super) struct LexerCode {
    /// What every match of the alternative passes.
    outer: Vec<Code>,
    /// What stands in brackets.
    inner: Vec<Code>,
}

impl LexerCode {
    /// Finds the code in an alternative, and removes the stand-ins that are not in brackets, so that `'a' {…}`
    /// is still just a string. `input` starts before the alternative.
    pub fn take_from(body: &mut Part, input: Input<'_>) -> Self {
        let code_at = |part: &Part| {
            let is_empty = matches!(&part.node, Expression::Sequence(parts) if parts.is_empty());
            (is_empty && !part.span.is_empty()).then_some(())?;
            let (_, code) =
                code(input.take_from(part.span.start - input.location_offset())).ok()?;
            Some(code)
        };
        let mut found = Self::default();
        let mut parts = match std::mem::replace(&mut body.node, Expression::Invalid) {
            Expression::Sequence(parts) if !parts.is_empty() => parts,
            only => vec![Spanned::new(only, body.span)],
        };
        parts.retain(|part| code_at(part).map(|code| found.outer.push(code)).is_none());
        let mut pending: Vec<&Part> = parts.iter().rev().collect();
        while let Some(part) = pending.pop() {
            found.inner.extend(code_at(part));
            pending.extend(part.parts().into_iter().rev());
        }
        *body = match &parts[..] {
            [_] => parts.remove(0),
            [first, .., last] => {
                let span = first.span.to(last.span);
                Spanned::new(Expression::Sequence(parts), span)
            }
            [] => Spanned::new(Expression::Sequence(parts), Span::at(body.span.start)),
        };
        found
    }

    /// The commands of the actions that are followed.
    pub fn commands(&self, constants: &Constants) -> Vec<Command> {
        let calls = self.outer.iter().filter_map(|code| calls(code, constants));
        calls.flatten().cloned().collect()
    }

    pub fn ignored(&self, constants: &Constants) -> impl Iterator<Item = &Code> {
        let outer = self.outer.iter();
        outer
            .filter(|code| calls(code, constants).is_none())
            .chain(&self.inner)
    }

    /// The parts of the alternative `body` that match only if a predicate holds.
    pub fn guarded(&self, body: &Part) -> Vec<Span> {
        if self.outer.iter().any(Code::is_predicate) {
            return vec![body.span];
        }
        let predicates = self.inner.iter().filter(|code| code.is_predicate());
        predicates.map(|code| code.span).collect()
    }
}

fn calls<'a>(code: &'a Code, constants: &Constants) -> Option<&'a [Command]> {
    match &code.kind {
        CodeKind::Calls(calls) if calls.iter().all(|call| constants.cover(call)) => Some(calls),
        _ => None,
    }
}
