use std::cell::Cell;

use nom::Input as _;
use nom_locate::LocatedSpan;

use super::{Grammar, Input, Level, Limits, Mismatch, Parsed, Text};
use crate::grammar::Tokens;
use crate::{Diagnostic, Span};

/// Recursive descent may take this many steps for each byte. Beyond that it is backtracking so much that the
/// engine is faster.
const STEPS_FOR_A_BYTE: u64 = 200;

pub(super) type Step<T = ()> = Result<T, nom::Err<Mismatch>>;

/// Ends the descent, so that the engine takes over.
pub(super) const HAND_OVER: nom::Err<Mismatch> = nom::Err::Failure(Mismatch);

/// A position in the input. Empty tokens share an offset, so it includes the index of the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    offset: usize,
    token: usize,
}

/// The state that the productions of one parse share. It travels in the `extra` field of [`Input`].
#[derive(Debug)]
pub struct State<'s> {
    grammar: &'s Grammar,
    pub(super) text: &'s str,
    limits: Limits,
    pub(super) tokens: Option<&'s Tokens<'s>>,
    /// The index of the next token. Code that backtracks must restore it.
    pub(super) next_token: Cell<usize>,
    /// The engine's decisions, when its parse is being replayed. `told` counts how many have been used.
    guide: Option<&'s [u32]>,
    told: Cell<usize>,
    /// How many alternatives of a row come before the one that the engine chose.
    items_to_pass: Cell<usize>,
    /// The level of the operator just read, if `operator` had to look it up by its text.
    pub(super) level: Cell<Option<Level>>,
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
        let steps = if guide.is_some() {
            u64::MAX
        } else {
            STEPS_FOR_A_BYTE * (text.len() as u64 + 100)
        };
        let (next_token, told, items_to_pass, level, guesses, depth, too_deep) = Default::default();
        let steps_left = Cell::new(steps);
        Self {
            grammar,
            text,
            limits,
            tokens,
            next_token,
            guide,
            told,
            items_to_pass,
            level,
            guesses,
            steps_left,
            depth,
            too_deep,
        }
    }

    /// The node, if the production reads everything up to the offset `end`.
    pub(super) fn run<'a, T>(
        &self,
        input: LocatedSpan<&'a str>,
        end: usize,
        production: impl for<'b> Fn(Input<'a, 'b>) -> Parsed<'a, 'b, T>,
    ) -> Option<T> {
        // With tokens, an input always starts at one, or at the end.
        let skipped = (self.tokens).map_or(0, |tokens| tokens.span(0).start - tokens.origin);
        let (rest, node) = production(input.map_extra(|()| self).take_from(skipped)).ok()?;
        let Mark { offset, token } = self.mark(rest);
        (offset == end && self.tokens.is_none_or(|tokens| token == tokens.last())).then_some(node)
    }

    #[inline]
    pub(super) fn is_guided(&self) -> bool {
        self.guide.is_some()
    }

    /// Takes the engine's next decision. It is `None` unless the engine's parse is being replayed.
    #[inline]
    pub(super) fn told(&self) -> Option<usize> {
        let choice = self.guide?.get(self.told.replace(self.told.get() + 1));
        Some(choice.map_or(usize::MAX, |&choice| choice as usize))
    }

    /// Must be called before each operator or atom of a row, and before the row's end, to fetch the engine's
    /// choice.
    #[inline]
    pub(super) fn start_item(&self) -> Step {
        self.items_to_pass.set(self.told().unwrap_or(0));
        self.spend(1)
    }

    /// Whether the calling alternative must be skipped, because the engine chose a later one.
    #[inline]
    pub(super) fn passes_over_item(&self) -> bool {
        let left = self.items_to_pass.get();
        self.items_to_pass.set(left.saturating_sub(1));
        left > 0
    }

    #[inline]
    pub(super) fn guessed(&self) {
        self.guesses.set(self.guesses.get() + 1);
    }

    #[inline]
    pub(super) fn spend(&self, steps: usize) -> Step {
        self.steps_left.set(
            self.steps_left
                .get()
                .checked_sub(steps as u64)
                .ok_or(HAND_OVER)?,
        );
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
        let result = if depth % 4 == 3 {
            stacker::maybe_grow(512 << 10, 4 << 20, inner)
        } else {
            inner()
        };
        self.depth.set(depth);
        result
    }

    /// The index of the next token of an input at `offset`.
    #[inline]
    pub(super) fn token_at(&self, tokens: &Tokens<'_>, offset: usize) -> usize {
        if tokens.span(self.next_token.get()).start != offset {
            self.next_token.set(tokens.index_at(offset));
        }
        self.next_token.get()
    }

    /// Reads that many tokens, whichever they are.
    #[inline]
    pub(super) fn take_tokens<'a, 'b>(
        &self,
        tokens: &Tokens<'_>,
        input: Input<'a, 'b>,
        count: usize,
    ) -> Parsed<'a, 'b, Text<'a>> {
        let (start, text): (_, &'a str) = (self.mark(input), input.fragment());
        let token = start.token.saturating_add(count).min(tokens.last());
        let offset = tokens.span(token).start;
        let span = self.span(start, Mark { offset, token });
        self.next_token.set(token);
        let rest = input.take_from(offset.checked_sub(start.offset).ok_or(HAND_OVER)?);
        Ok((rest, Text::new(&text[..span.len()], span)))
    }

    /// The place of the input that is to be read next.
    #[inline]
    pub(super) fn mark(&self, input: Input<'_, '_>) -> Mark {
        let offset = input.location_offset();
        let token = self
            .tokens
            .map_or(0, |tokens| self.token_at(tokens, offset));
        Mark { offset, token }
    }

    /// The text between two places, without the skipped text after its last token.
    #[inline]
    pub(super) fn span(&self, start: Mark, end: Mark) -> Span {
        match self.tokens {
            Some(tokens) if end.token > start.token => {
                Span::new(start.offset, tokens.span(end.token - 1).end)
            }
            _ => Span::new(start.offset, end.offset),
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

    /// The error for a failed replay of the engine's parse.
    pub(super) fn refusal(&self) -> Diagnostic {
        let (message, help) = match self.too_deep.get() {
            Some(_) => (
                format!("this nests more than {} rules deep", self.limits.max_depth),
                "raise `Limits::max_depth`",
            ),
            None => (
                "the parser does not follow its own grammar".to_owned(),
                "it must not be edited: generate it again",
            ),
        };
        Diagnostic::error("grammar::limit", message)
            .at(Span::at(self.too_deep.get().unwrap_or(0)), "stopped here")
            .with_help(help)
    }
}
