//! A lexer whose rules compete in a fixed order, as ANTLR's do.
//!
//! The longest match wins, and among equally long matches the earliest rule. So a piece of text is exactly
//! one kind of token. In our own lexer, it counts as every token that ties for the longest match.

use rustc_hash::FxHashMap;

use super::{ExprId, RuleId};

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
}

#[derive(Clone, Debug)]
pub(crate) struct LexerRule {
    /// What it matches: a use of a lexical rule, or a string.
    pub pattern: ExprId,
    pub mode: usize,
    pub outcome: Outcome,
    /// Set if it has the command `channel`.
    pub channel: Option<Channel>,
    pub changes: Vec<ModeChange>,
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
