//! A grammar without recursion as a one-pass automaton of `regex-automata`, with a group for each node.
//!
//! It reads each byte once and keeps no stack, which suits the lines of a log. Such an automaton exists only if
//! the next byte always decides the way, so a text has one derivation at most.

use std::sync::Arc;

use regex_automata::dfa::onepass::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, Look, Repetition};

use super::Engine;
use super::compile::{Detail, Visibility};
use super::program::Event;
use crate::grammar::model::sizes;
use crate::grammar::model::{CharSet, ExprId, Kind, Model};

/// The automaton cannot have more groups, besides the whole match.
const MAX_GROUPS: usize = 16;
const MAX_PARTS: usize = 20_000;
const MAX_DEPTH: usize = 60;

#[derive(Clone, Debug)]
pub(crate) struct OnePass {
    automaton: Arc<DFA>,
    cache: Cache,
    /// The slot for each end of each group, with the event that stands there, in the order of the text.
    marks: Vec<(usize, Event)>,
}

impl OnePass {
    /// Returns `None` if the engine's rule has no such automaton.
    pub fn new(engine: &Engine) -> Option<Self> {
        let Engine {
            ref model,
            start,
            ref detail,
            ..
        } = *engine;
        let body = model.body(start);
        if !model.facts.regular[body]
            || model.facts.needs_threads[body]
            || !model.wrong_forms.is_empty()
            || model.options.octets
            || model.reads_tokens(start)
        {
            return None;
        }
        let size = sizes(model, true)[body];
        if size.parts > MAX_PARTS || size.depth > MAX_DEPTH {
            return None;
        }
        let mut translator = Translator {
            model,
            detail,
            groups: 0,
            marks: Vec::new(),
        };
        let pattern = Hir::concat(vec![translator.expr(body, true)?, Hir::look(Look::End)]);
        let nfa = thompson::Compiler::new().build_from_hir(&pattern).ok()?;
        let automaton = Arc::new(DFA::new_from_nfa(nfa).ok()?);
        Some(Self {
            cache: automaton.create_cache(),
            automaton,
            marks: translator.marks,
        })
    }

    /// Returns whether the text matches. If so, it has reported the events of the nodes, without their variants.
    #[inline]
    pub fn read(&mut self, text: &str, mut report: impl FnMut(u32, Event)) -> bool {
        let slots = &mut [None; 2 * (1 + MAX_GROUPS)][..2 + self.marks.len()];
        let input = Input::new(text).anchored(Anchored::Yes);
        let matches = matches!(
            self.automaton
                .try_search_slots(&mut self.cache, &input, slots),
            Ok(Some(_))
        );
        for &(slot, event) in self.marks.iter().filter(|_| matches) {
            if let Some(offset) = slots[slot] {
                report(offset.get() as u32, event);
            }
        }
        matches
    }
}

struct Translator<'a> {
    model: &'a Model,
    detail: &'a Detail,
    groups: usize,
    marks: Vec<(usize, Event)>,
}

impl Translator<'_> {
    fn expr(&mut self, expr: ExprId, is_shown: bool) -> Option<Hir> {
        let model = self.model;
        let rule = match *model.kind(expr) {
            Kind::Rule(rule) => Some(rule),
            _ => None,
        };
        let is_hidden = model.exprs[expr].field.is_none()
            && rule.is_some_and(|rule| self.detail.visibility(rule) == Visibility::Hidden);
        let Some(site) = model.site_of(expr).filter(|_| is_shown && !is_hidden) else {
            return self.bare(expr, is_shown && !is_hidden);
        };
        self.groups += 1;
        let group = Some(self.groups).filter(|&group| group <= MAX_GROUPS)?;
        self.marks.push((2 * group, Event::Open(site)));
        let inner = self.bare(expr, !rule.is_some_and(|rule| self.detail.leaves[rule]))?;
        self.marks.push((2 * group + 1, Event::Close));
        Some(Hir::capture(Capture {
            index: group as u32,
            name: None,
            sub: Box::new(inner),
        }))
    }

    /// The expression without a group of its own.
    fn bare(&mut self, expr: ExprId, is_shown: bool) -> Option<Hir> {
        let model = self.model;
        let mut all = |parts: &[ExprId]| -> Option<Vec<Hir>> {
            parts
                .iter()
                .map(|&part| self.expr(part, is_shown))
                .collect()
        };
        Some(match *model.kind(expr) {
            _ if let Some(set) = model.facts.set[expr].as_ref().filter(|_| !is_shown) => class(set),
            Kind::Literal(ref literal) if !literal.words => Hir::concat(
                literal
                    .text
                    .chars()
                    .map(|c| class(&literal.set_of(c)))
                    .collect(),
            ),
            Kind::Class(ref set) => class(set),
            Kind::Rule(rule) => self.expr(model.body(rule), is_shown)?,
            Kind::Sequence(ref parts) => Hir::concat(all(parts)?),
            Kind::Choice(ref parts) => Hir::alternation(all(parts)?),
            Kind::Repeat { item, min, max } if !model.facts.nullable[item] => {
                let groups = self.groups;
                let sub = Box::new(self.expr(item, is_shown)?);
                // A group would keep only its last iteration.
                (max == Some(1) || self.groups == groups).then_some(())?;
                Hir::repetition(Repetition {
                    min,
                    max,
                    greedy: !model.exprs[expr].is_lazy,
                    sub,
                })
            }
            Kind::Difference([base, _]) if let Some(set) = &model.facts.set[expr] => {
                let groups = self.groups;
                self.expr(base, is_shown)?;
                (self.groups == groups).then(|| class(set))?
            }
            _ => return None,
        })
    }
}

fn class(set: &CharSet) -> Hir {
    let characters = set.intersection(&CharSet::any());
    let ranges = characters.ranges().filter_map(|range| {
        Some(ClassUnicodeRange::new(
            char::from_u32(*range.start())?,
            char::from_u32(*range.end())?,
        ))
    });
    Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
}
