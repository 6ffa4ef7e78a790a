//! Holds the style against the lexer: two tokens must not run together, and white space must be skipped where it is put.

use rustc_hash::FxHashMap;

use super::input::{Input, lexemes};
use super::style::{Breaks, Class, Gap, Plan};
use crate::Span;
use crate::grammar::Grammar;
use crate::grammar::engine::{Layout, Lexeme, Position};
use crate::grammar::structure::{LayoutToken, TokenKind};
use crate::text::words::is_word_part;

/// Gaps of one sort are taken to allow the same white space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Sort {
    modes: Layout,
    symbols: [Option<usize>; 2],
    /// The characters on its two sides, with one letter for all, and one digit.
    edges: [char; 2],
}

/// The sorts of gaps that have changed the text, and so go by what was written there.
#[derive(Default)]
pub(super) struct Pins(FxHashMap<Sort, Pin>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pin {
    /// It has a space or a line break if it had one.
    Alike,
    Exact,
}

impl Pins {
    /// Returns whether that changes anything.
    pub fn tighten(&mut self, sort: Sort) -> bool {
        let pin = if self.0.contains_key(&sort) {
            Pin::Exact
        } else {
            Pin::Alike
        };
        self.0.insert(sort, pin) != Some(Pin::Exact)
    }
}

/// What the lexer skips in a gap, without a change to the tokens around it.
#[derive(Clone, Copy)]
struct Allowed {
    nothing: bool,
    space: bool,
    line_break: bool,
}

pub(super) struct Spacing<'a, 't> {
    grammar: &'a Grammar,
    input: &'a Input<'t>,
    /// By token: the sort of the gap before it. The last entry is for the end of the text.
    pub sorts: Vec<Option<Sort>>,
    allowed: FxHashMap<Sort, Allowed>,
}

impl<'a, 't> Spacing<'a, 't> {
    pub fn new(grammar: &'a Grammar, input: &'a Input<'t>) -> Self {
        let tree = &input.tree;
        let typical = |c: Option<char>| match c {
            Some(c) if c.is_numeric() => '0',
            Some(c) if c.is_alphabetic() => 'a',
            other => other.unwrap_or(' '),
        };
        let mut spacing = Self {
            grammar,
            input,
            sorts: vec![None; tree.tokens.len() + 1],
            allowed: FxHashMap::default(),
        };
        let mut lexemes = lexemes(&input.tokens);
        let mut layout = Layout::default();
        // The previous token, with the lexer's state before it.
        let mut previous: Option<(Lexeme, Layout)> = None;
        for token in input.written().chain([tree.tokens.len()]) {
            let span = tree
                .tokens
                .get(token)
                .map_or(Span::at(tree.text.len()), |token| token.span());
            let mut before = layout;
            let own = lexemes.find(|lexeme| {
                before = std::mem::replace(&mut layout, lexeme.layout);
                lexeme.span() == span && !span.is_empty()
            });
            if let Some((left, modes)) = previous {
                let texts = [&tree.text[left.span().range()], &tree.text[span.range()]];
                let sort = Sort {
                    modes: Layout::within_line_of(modes),
                    symbols: [Some(left), own]
                        .map(|lexeme| lexeme.map(|lexeme| lexeme.symbol.index())),
                    edges: [
                        typical(texts[0].chars().last()),
                        typical(texts[1].chars().next()),
                    ],
                };
                if !spacing.allowed.contains_key(&sort) {
                    spacing
                        .allowed
                        .insert(sort, spacing.try_out(sort.modes, texts));
                }
                spacing.sorts[token] = Some(sort);
            }
            previous = own.map(|own| (own, before));
        }
        spacing
    }

    fn try_out(&self, modes: Layout, [left, right]: [&str; 2]) -> Allowed {
        let stay_apart = |gap: &str| {
            let text = [left, gap, right].concat();
            let mut session = self
                .grammar
                .usual_engine()
                .session(&text, self.grammar.limits);
            session.adopt(&self.input.tokens);
            let first = session.lexeme_at(Position {
                offset: 0,
                layout: modes,
            });
            let after = |first: Lexeme| Position {
                offset: first.end,
                layout: Layout::within_line_of(first.layout),
            };
            let second = first.and_then(|first| session.lexeme_at(after(first)));
            let wanted = [
                Span::new(0, left.len()),
                Span::new(text.len() - right.len(), text.len()),
            ];
            [first, second].map(|lexeme| lexeme.ok().map(|lexeme| lexeme.span()))
                == wanted.map(Some)
        };
        let allowed = Allowed {
            nothing: stay_apart(""),
            space: stay_apart(" "),
            line_break: stay_apart("\n"),
        };
        if allowed.nothing || allowed.space || allowed.line_break {
            return allowed;
        }
        // These tokens depend on what the parser expects, so only the proof can tell.
        let are_words = left.ends_with(is_word_part) && right.starts_with(is_word_part);
        Allowed {
            nothing: !are_words,
            space: true,
            line_break: true,
        }
    }

    /// Whether a line break may follow the last token.
    pub fn allows_last_line_end(&self, pins: &Pins) -> bool {
        let sort = self.sorts[self.sorts.len() - 1];
        sort.is_none_or(|sort| self.allowed[&sort].line_break && !pins.0.contains_key(&sort))
    }

    pub fn adjust(&self, plan: &mut Plan, classes: &[Class], pins: &Pins) {
        let tree = &self.input.tree;
        let has_layout = self.grammar.model.indentation.is_some();
        let mut open_brackets = 0_usize;
        let mut ends_line = false;
        let mut previous: Option<usize> = None;
        for (token, gap) in plan.gaps.iter_mut().enumerate() {
            if let TokenKind::Layout(layout) = tree.tokens[token].kind {
                ends_line |= layout == LayoutToken::Newline;
                continue;
            }
            if let (Some(previous), Some(sort)) = (previous.replace(token), self.sorts[token]) {
                let mut allowed = self.allowed[&sort];
                allowed.line_break &= !has_layout || open_brackets > 0;
                let written =
                    &tree.text[tree.tokens[previous].span().end..tree.tokens[token].span().start];
                match (pins.0.get(&sort), [classes[previous], classes[token]]) {
                    _ if std::mem::take(&mut ends_line) => gap.breaks = Breaks::Always,
                    (Some(Pin::Exact), _) => gap.is_kept = true,
                    (Some(Pin::Alike), _) => follow(gap, written),
                    (None, [Class::LineEnd, _]) if allowed.space => gap.breaks = Breaks::Always,
                    (None, pair)
                        if pair
                            .iter()
                            .any(|class| matches!(class, Class::Blank | Class::LineEnd))
                            && allowed.nothing =>
                    {
                        follow(gap, "")
                    }
                    _ => {
                        gap.has_space &= !tree.text_of(previous).ends_with(' ');
                        allowed.restrict(gap);
                    }
                }
            }
            match classes[token] {
                Class::Opener('(' | '[' | '{') => open_brackets += 1,
                Class::Closer('(' | '[' | '{') => open_brackets = open_brackets.saturating_sub(1),
                _ => {}
            }
        }
    }
}

fn follow(gap: &mut Gap, written: &str) {
    gap.has_space = !written.is_empty();
    gap.breaks = if written.contains(['\n', '\r']) {
        Breaks::Always
    } else {
        Breaks::Never
    };
}

impl Allowed {
    fn restrict(self, gap: &mut Gap) {
        gap.has_space = self.space && (gap.has_space || !self.nothing);
        if !self.line_break {
            gap.breaks = Breaks::Never;
        } else if !self.space && !self.nothing {
            gap.breaks = Breaks::Always;
        }
    }
}
