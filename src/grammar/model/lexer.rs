//! A lexer whose rules compete in a fixed order, as ANTLR's do.
//!
//! The longest match wins, and among equally long matches the earliest rule. So a piece of text is exactly
//! one kind of token. In our own lexer, it counts as every token that ties for the longest match.

use rustc_hash::FxHashMap;

use super::{ExprId, Model, RuleId};
use crate::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Lexer {
    /// The earliest first.
    pub rules: Vec<LexerRule>,
    /// How many modes there are. Reading starts in mode 0.
    pub modes: usize,
    /// The lexer rules that consist of one string, keyed by that string. In a parser rule, the string means
    /// that rule's token.
    pub aliases: FxHashMap<String, RuleId>,
    /// The rule for the end of the text, if that is used.
    pub end: Option<RuleId>,
    /// The expressions that match only if a predicate holds, in ascending order.
    pub guarded: Vec<ExprId>,
    /// By lexical rule, its first predicate or action that is not followed. For a token that no rule makes,
    /// and which is therefore left to code, it is the token's name.
    pub ignored_code: FxHashMap<RuleId, Span>,
}

impl Model {
    /// Whether some token depends on a predicate.
    pub fn has_predicates(&self) -> bool {
        (self.lexer.as_ref()).is_some_and(|lexer| !lexer.guarded.is_empty())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LexerRule {
    /// What it matches: a use of a lexical rule, one alternative of such a rule, or a string.
    pub pattern: ExprId,
    pub mode: usize,
    pub outcome: Outcome,
    /// Set if it has the command `channel`.
    pub channel: Option<Channel>,
    pub changes: Vec<ModeChange>,
}

impl LexerRule {
    pub fn is_skipped(&self) -> bool {
        self.outcome == Outcome::Skip || self.channel == Some(Channel::Hidden)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The token that this expression stands for.
    Token(ExprId),
    Skip,
    /// The text is the start of the next token.
    More,
    /// The parser gets the end of the text, and the rest is never read.
    End,
}

/// The parser sees only the default channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Default,
    Hidden,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ModeChange {
    Set(usize),
    Push(usize),
    Pop,
}
