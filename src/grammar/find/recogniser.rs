//! Whether any text of the language could match an example.
//!
//! It errs on the side of yes: it ignores look-ahead, differences and lexer modes, and lets a hole stand for
//! any rule or token.

use rustc_hash::FxHashMap;

use super::example::{Example, Mark};
use crate::eval::with_stack;
use crate::grammar::Grammar;
use crate::grammar::model::{ExprId, Kind, Literal, Model, Outcome, RuleId};
use crate::grammar::structure::{LayoutToken, Spellings};

/// Past this many steps an example counts as possible.
const MAX_STEPS: usize = 5_000_000;

/// Sorted offsets into the example.
type Offsets = Vec<usize>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Level {
    Tokens,
    /// Within a token, where nothing is skipped and no hole can stand.
    Characters,
}

struct Recogniser<'a> {
    model: &'a Model,
    spellings: &'a Spellings,
    example: &'a Example,
    /// Where the matches of a rule from an offset end, and the round in which that was last worked out.
    known: FxHashMap<(RuleId, Level, usize), (Offsets, usize)>,
    round: usize,
    has_grown: bool,
    steps: usize,
    furthest: usize,
}

/// The offset in the example up to which some node could match, unless one can match all of it.
pub(super) fn first_impossible(grammar: &Grammar, example: &Example) -> Option<usize> {
    let model = &*grammar.model;
    let mut recogniser = Recogniser {
        model,
        spellings: &grammar.structure().spellings,
        example,
        known: FxHashMap::default(),
        round: 0,
        has_grown: true,
        steps: 0,
        furthest: 0,
    };
    let is_reached = model.reached_from([grammar.start]);
    let is_parsed = |rule: RuleId| {
        is_reached[rule]
            && (model.skip.is_none() || model.reads_tokens(rule) || rule == grammar.start)
    };
    let makes_node = |&expr: &ExprId| {
        let own = &model.exprs[expr];
        is_parsed(own.rule)
            && (own.token.is_some() || own.field.is_some() || expr == model.body(own.rule))
    };
    let nodes: Vec<_> = (0..model.exprs.len()).filter(makes_node).collect();
    // A left-recursive rule gets one operator further in each round.
    while std::mem::take(&mut recogniser.has_grown) {
        recogniser.round += 1;
        for &node in &nodes {
            let ends = recogniser.ends(node, Level::Tokens, 0);
            if ends
                .iter()
                .any(|&end| recogniser.token_starts(end).contains(&example.text.len()))
                || recogniser.steps > MAX_STEPS
            {
                return None;
            }
        }
    }
    example.starts_from(recogniser.furthest).last()
}

fn united(mut offsets: Offsets) -> Offsets {
    offsets.sort_unstable();
    offsets.dedup();
    offsets
}

impl Recogniser<'_> {
    /// Where the next token may start, after skipped text and after each `$$$` that holds nothing more.
    fn token_starts(&self, mut offset: usize) -> Offsets {
        let mut starts = Vec::new();
        loop {
            starts.extend(self.example.starts_from(offset));
            match starts.last() {
                Some(&last) if matches!(self.example.mark(last), Some(Mark::Many(_))) => {
                    offset = last + 1
                }
                _ => return starts,
            }
        }
    }

    fn ends_of_all(&mut self, expr: ExprId, level: Level, starts: &[usize]) -> Offsets {
        united(
            starts
                .iter()
                .flat_map(|&start| self.ends(expr, level, start))
                .collect(),
        )
    }

    fn ends(&mut self, expr: ExprId, level: Level, start: usize) -> Offsets {
        self.steps += 1;
        let model = self.model;
        match model.kind(expr) {
            _ if self.steps > MAX_STEPS => Vec::new(),
            &Kind::Rule(rule) if level == Level::Characters => self.rule(rule, level, start),
            Kind::Literal(literal) if level == Level::Characters => {
                Vec::from_iter(self.literal(literal, start))
            }
            Kind::Class(set) if level == Level::Characters => {
                let next = self.example.text[start..]
                    .chars()
                    .next()
                    .filter(|_| self.example.mark(start).is_none());
                Vec::from_iter(
                    next.filter(|&c| {
                        set.contains(c.into()) || (model.options.octets && !c.is_ascii())
                    })
                    .map(|c| start + c.len_utf8()),
                )
            }
            &Kind::Rule(rule) if !model.rules[rule].lexical => {
                united([self.rule(rule, level, start), self.holes(start)].concat())
            }
            Kind::Rule(_) | Kind::Literal(_) | Kind::Class(_) => self.token(expr, start),
            Kind::Sequence(parts) => {
                let mut ends = vec![start];
                for &part in parts {
                    ends = self.ends_of_all(part, level, &ends);
                }
                self.with_hole_for_group(expr, level, start, ends)
            }
            Kind::Choice(parts) => united(
                parts
                    .iter()
                    .flat_map(|&part| self.ends(part, level, start))
                    .collect(),
            ),
            &Kind::Repeat { item, min, max } => {
                let mut ends = Vec::from_iter((min == 0).then_some(start));
                let mut latest = vec![start];
                while !latest.is_empty() {
                    latest = self.ends_of_all(item, level, &latest);
                    latest.retain(|end| ends.binary_search(end).is_err());
                    ends = united([&ends[..], &latest].concat());
                    latest.retain(|_| max != Some(1));
                }
                self.with_hole_for_group(expr, level, start, ends)
            }
            Kind::Difference([base, _]) => self.ends(*base, level, start),
            Kind::Lookahead { .. } => vec![start],
            Kind::Unknown => Vec::new(),
        }
    }

    /// A labelled part is a node too.
    fn with_hole_for_group(
        &mut self,
        expr: ExprId,
        level: Level,
        start: usize,
        mut ends: Offsets,
    ) -> Offsets {
        if level == Level::Tokens && self.model.exprs[expr].field.is_some() {
            ends.extend(self.holes(start));
        }
        united(ends)
    }

    fn rule(&mut self, rule: RuleId, level: Level, start: usize) -> Offsets {
        let (ends, round) = self.known.entry((rule, level, start)).or_default();
        if std::mem::replace(round, self.round) == self.round {
            return ends.clone();
        }
        let count = ends.len();
        let found = with_stack(|| self.ends(self.model.body(rule), level, start));
        self.has_grown |= found.len() > count;
        self.known
            .insert((rule, level, start), (found.clone(), self.round));
        found
    }

    /// Where a node or a token ends if a hole holds it.
    fn holes(&mut self, offset: usize) -> Offsets {
        let end = |start: usize| match self.example.mark(start)? {
            Mark::One(_) => Some(start + 1),
            Mark::Many(_) => Some(start),
            Mark::Layout(_) => None,
        };
        let ends: Offsets = self
            .token_starts(offset)
            .into_iter()
            .filter_map(end)
            .collect();
        self.furthest = ends
            .iter()
            .fold(self.furthest, |furthest, &end| furthest.max(end));
        ends
    }

    fn token(&mut self, expr: ExprId, offset: usize) -> Offsets {
        let model = self.model;
        let rule = match *model.kind(expr) {
            Kind::Rule(rule) => Some(rule),
            _ => None,
        };
        let mut ends = self.holes(offset);
        // In `f($X` the hole could be the `)`, but that bracket has surely been forgotten. So has the `;` of `return $X`.
        if matches!(
            self.spellings.of_expr(model, expr),
            Some("(" | ")" | "[" | "]" | "{" | "}" | ";")
        ) && model.exprs[expr].field.is_none()
        {
            ends.retain(|&end| {
                matches!(self.example.mark(end), Some(Mark::Many(_)))
                    && self.token_starts(offset).contains(&end)
            });
        }
        for start in self.token_starts(offset) {
            match rule {
                Some(rule) if let Some(layout) = LayoutToken::of(model, rule) => {
                    match self.example.mark(start) {
                        Some(Mark::Layout(own)) if own == layout => ends.push(start + 1),
                        // The hole before may hold the lines that this token ends.
                        Some(Mark::Layout(_)) => ends.push(start),
                        _ if start == self.example.text.len() => ends.push(start),
                        _ => {}
                    }
                }
                Some(rule) if self.is_made_otherwise(rule) => ends.extend(
                    (start..=self.example.text.len())
                        .filter(|&end| self.example.text.is_char_boundary(end)),
                ),
                _ => {
                    let found = self.ends(expr, Level::Characters, start);
                    ends.extend(
                        found
                            .into_iter()
                            .filter(|&end| self.may_be_token(rule, start, end)),
                    );
                }
            }
        }
        self.furthest = ends
            .iter()
            .fold(self.furthest, |furthest, &end| furthest.max(end));
        united(ends)
    }

    /// Whether an ANTLR lexer may give this token for a text that its own rule does not match.
    fn is_made_otherwise(&self, token: RuleId) -> bool {
        let model = self.model;
        let Some(lexer) = model
            .lexer
            .as_ref()
            .filter(|lexer| lexer.end != Some(token))
        else {
            return false;
        };
        let is_the_token =
            |expr: ExprId| matches!(*model.kind(expr), Kind::Rule(rule) if rule == token);
        let makers = || {
            lexer
                .rules
                .iter()
                .filter(|rule| matches!(rule.outcome, Outcome::Token(expr) if is_the_token(expr)))
        };
        let has_more =
            lexer.modes > 1 && lexer.rules.iter().any(|rule| rule.outcome == Outcome::More);
        makers().next().is_none()
            || makers().any(|rule| {
                !(is_the_token(rule.pattern) || model.exprs[rule.pattern].rule == token)
                    || (has_more && rule.mode > 0)
            })
    }

    fn may_be_token(&self, rule: Option<RuleId>, start: usize, end: usize) -> bool {
        let is_keyword = || {
            let word = &self.example.text[start..end];
            let is_spelt_so = |&token: &ExprId| self.model.literal_text(token) == Some(word);
            self.spellings.contains(word) && self.model.tokens.iter().any(is_spelt_so)
        };
        self.model.skip.is_none()
            || !(self.example.is_within_word(end)
                || rule.is_some_and(|rule| self.model.rules[rule].is_reserved && is_keyword()))
    }

    fn literal(&self, literal: &Literal, start: usize) -> Option<usize> {
        let text = &self.example.text;
        let word = |start: usize, word: &str| {
            let own = text.get(start..start + word.len())?;
            (own == word || (literal.folds && own.eq_ignore_ascii_case(word)))
                .then_some(start + word.len())
        };
        if !literal.words {
            return word(start, &literal.text);
        }
        literal.text.split(' ').try_fold(start, |end, next| {
            self.example
                .starts_from(end)
                .find_map(|start| word(start, next))
        })
    }
}
