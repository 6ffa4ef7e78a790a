use std::cell::Cell;

use nom::Input as _;

use super::{Grammar, Input, Limits, Mismatch};
use crate::grammar::Tokens;
use crate::{Diagnostic, Span};

/// Descent may take this many steps for each byte. Past that it is going back too much, and the engine is faster.
const STEPS_FOR_A_BYTE: u64 = 200;

pub(super) type Step<T = ()> = Result<T, nom::Err<Mismatch>>;

/// Ends the descent, so that the engine takes over.
pub(super) const HAND_OVER: nom::Err<Mismatch> = nom::Err::Failure(Mismatch);

/// What the productions of one parse share.
#[derive(Debug)]
pub struct State<'s> {
    grammar: &'s Grammar,
    pub(super) text: &'s str,
    limits: Limits,
    pub(super) tokens: Option<&'s Tokens<'s>>,
    /// The index of the token that was looked at last.
    hint: Cell<usize>,
    /// The engine's choices, and how many of them have been made.
    guide: Option<&'s [u32]>,
    told: Cell<usize>,
    /// How many guesses have been made.
    pub(super) guesses: Cell<u64>,
    steps_left: Cell<u64>,
    depth: Cell<usize>,
    /// Where the limit of depth was passed.
    too_deep: Cell<Option<usize>>,
}

impl<'s> State<'s> {
    pub(super) fn new(
        grammar: &'s Grammar,
        text: &'s str,
        limits: Limits,
        tokens: Option<&'s Tokens<'s>>,
        guide: Option<&'s [u32]>,
    ) -> Self {
        let steps = if guide.is_some() { u64::MAX } else { STEPS_FOR_A_BYTE * (text.len() as u64 + 100) };
        let (hint, told, guesses, depth, too_deep) = Default::default();
        let steps_left = Cell::new(steps);
        Self { grammar, text, limits, tokens, hint, guide, told, guesses, steps_left, depth, too_deep }
    }

    /// With tokens, an input always starts at one, or at the end.
    pub(super) fn input<'a, 'b>(&'b self, text: &'a str) -> Input<'a, 'b> {
        Input::new_extra(text, self).take_from(self.tokens.map_or(0, |tokens| tokens.span(0).start))
    }

    #[inline]
    pub(super) fn is_guided(&self) -> bool {
        self.guide.is_some()
    }

    /// The engine's next choice, if it is the guide.
    #[inline]
    pub(super) fn told(&self) -> Option<usize> {
        let choice = self.guide?.get(self.told.replace(self.told.get() + 1));
        Some(choice.map_or(usize::MAX, |&choice| choice as usize))
    }

    pub(super) fn guessed(&self) {
        self.guesses.set(self.guesses.get() + 1);
    }

    #[inline]
    pub(super) fn spend(&self, steps: usize) -> Step {
        self.steps_left.set(self.steps_left.get().checked_sub(steps as u64).ok_or(HAND_OVER)?);
        Ok(())
    }

    #[inline]
    pub(super) fn deeper<T>(&self, offset: usize, inner: impl FnOnce() -> Step<T>) -> Step<T> {
        let depth = self.depth.get();
        if depth >= self.limits.max_depth {
            self.too_deep.set(Some(offset));
            return Err(HAND_OVER);
        }
        self.depth.set(depth + 1);
        // In a debug build, nom's combinators take kilobytes of stack for each rule.
        let result = if depth % 4 == 3 { stacker::maybe_grow(512 << 10, 4 << 20, inner) } else { inner() };
        self.depth.set(depth);
        result
    }

    /// The index of the token at `offset`.
    #[inline]
    pub(super) fn token_at(&self, tokens: &Tokens<'_>, offset: usize) -> usize {
        let hint = self.hint.get();
        let near = [hint, hint + 1].into_iter().find(|&index| tokens.span(index).start == offset);
        self.hint.set(near.unwrap_or_else(|| tokens.index_at(offset)));
        self.hint.get()
    }

    /// The text between two offsets, without the skipped text after its last token.
    #[inline]
    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        match self.tokens {
            Some(tokens) if end > start => Span::new(start, tokens.span(self.token_at(tokens, end) - 1).end),
            _ => Span::new(start, end),
        }
    }

    pub(super) fn excludes(&self, rule: &str, span: Span) -> Step<bool> {
        self.spend(50 + span.len())?;
        self.grammar
            .loaded()
            .ok()
            .and_then(|loaded| loaded.matches(rule, &self.text[span.range()], self.limits.engine))
            .ok_or(HAND_OVER)
    }

    /// Why a guided run has failed.
    pub(super) fn refusal(&self) -> Diagnostic {
        let (message, help) = match self.too_deep.get() {
            Some(_) => {
                (format!("this nests more than {} rules deep", self.limits.max_depth), "raise `Limits::max_depth`")
            }
            None => {
                ("the parser does not follow its own grammar".to_owned(), "it must not be edited: generate it again")
            }
        };
        Diagnostic::error("grammar::limit", message)
            .at(Span::at(self.too_deep.get().unwrap_or(0)), "stopped here")
            .with_help(help)
    }
}
