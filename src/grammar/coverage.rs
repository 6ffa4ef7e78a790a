//! Which rules and alternatives the trees of some texts have used.

use rustc_hash::FxHashSet;

use super::engine::Event;
use super::loaded::Level;
use super::model::{ExprId, Kind, NEVER, RuleId};
use super::{Grammar, Subject};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

pub(crate) struct Coverage {
    grammar: Grammar,
    rules: Vec<bool>,
    /// By expression, for those that are alternatives.
    alternatives: Vec<bool>,
    /// The tokens whose insides have been looked at.
    tokens: FxHashSet<(RuleId, String)>,
}

/// How many were reached, of how many that could be.
pub(crate) struct Share {
    pub reached: usize,
    pub total: usize,
}

impl Coverage {
    pub fn new(grammar: &Grammar) -> Self {
        let (rules, alternatives) = (vec![false; grammar.model.rules.len()], vec![false; grammar.model.exprs.len()]);
        Self { grammar: grammar.clone(), rules, alternatives, tokens: FxHashSet::default() }
    }

    /// Counts what a text that matches uses, and says whether any of that is new.
    pub fn add<'t>(&mut self, text: impl Into<Subject<'t>>) -> Result<bool, Error> {
        self.add_from(self.grammar.start, text.into())
    }

    fn add_from(&mut self, start: RuleId, subject: Subject<'_>) -> Result<bool, Error> {
        let model = self.grammar.model.clone();
        let (mut is_new, mut tokens) = (false, Vec::new());
        let mut reach = |flag: &mut bool| is_new |= !std::mem::replace(flag, true);
        let places = self.grammar.at_rule(start).accepted(subject, Level::Full, true, |session, end, trail| {
            reach(&mut self.rules[start]);
            session.derive(end, trail, |at, events| {
                for (index, &event) in events.iter().enumerate() {
                    match event {
                        Event::Open(rule) => {
                            reach(&mut self.rules[rule as usize]);
                            if model.reads_tokens(start) && model.rules[rule as usize].lexical {
                                tokens.push((rule as usize, at, at + u32::from(index + 1 == events.len())));
                            }
                        }
                        Event::Choose { expr, branch } if let Kind::Choice(parts) = model.kind(expr as usize) => {
                            reach(&mut self.alternatives[parts[branch as usize]]);
                        }
                        _ => {}
                    }
                }
            })
        })?;
        for (rule, from, to) in tokens {
            let text = &subject.text[places.span(from, to).range()];
            if self.tokens.insert((rule, text.to_owned())) {
                is_new |= self.add_from(rule, text.into())?;
            }
        }
        Ok(is_new)
    }

    /// The rules, then the alternatives, that a tree can hold: not those that are only excluded or skipped.
    pub(super) fn goals(&self) -> (Vec<RuleId>, Vec<ExprId>) {
        let model = &self.grammar.model;
        let (mut rules, mut alternatives) = (vec![self.grammar.start], Vec::new());
        let (mut seen, mut pending) =
            (FxHashSet::from_iter([self.grammar.start]), vec![model.body(self.grammar.start)]);
        while let Some(expr) = pending.pop() {
            match model.kind(expr) {
                _ if model.facts.shortest[expr] == NEVER => {}
                &Kind::Rule(rule) if !model.rules[rule].is_core() && seen.insert(rule) => {
                    rules.push(rule);
                    pending.push(model.body(rule));
                }
                Kind::Difference([base, _]) => pending.push(*base),
                kind => {
                    if let Kind::Choice(parts) = kind {
                        alternatives.extend(parts.iter().filter(|&&part| model.facts.shortest[part] != NEVER));
                    }
                    pending.extend(kind.parts());
                }
            }
        }
        alternatives.sort_unstable();
        (rules, alternatives)
    }

    /// By expression: whether it is a goal that was not reached, and whether it holds or leads to one.
    pub(super) fn wanted(&self) -> Vec<(bool, bool)> {
        let (model, (rules, alternatives)) = (&self.grammar.model, self.goals());
        let mut is_open = vec![false; model.exprs.len()];
        rules.into_iter().for_each(|rule| is_open[model.body(rule)] = !self.rules[rule]);
        alternatives.into_iter().for_each(|expr| is_open[expr] = !self.alternatives[expr]);
        model.solve((false, false), |expr, known| {
            let body = if let Kind::Rule(rule) = *model.kind(expr) { Some(model.body(rule)) } else { None };
            (is_open[expr], model.kind(expr).parts().iter().chain(&body).any(|&part| known[part] != (false, false)))
        })
    }

    pub fn shares(&self) -> [Share; 2] {
        let (rules, alternatives) = self.goals();
        let share = |goals: &[usize], flags: &[bool]| Share {
            reached: goals.iter().filter(|&&goal| flags[goal]).count(),
            total: goals.len(),
        };
        [share(&rules, &self.rules), share(&alternatives, &self.alternatives)]
    }

    /// A warning for each rule that was not reached, or not in all of its alternatives.
    pub fn gaps(&self) -> Vec<Diagnostic> {
        let (model, (rules, mut alternatives)) = (&self.grammar.model, self.goals());
        let unreached = |message| Diagnostic::warning("grammar::unreached", message).in_source(&model.source);
        let mut gaps: Vec<_> = (rules.iter().filter(|&&rule| !self.rules[rule]).map(|&rule| &model.rules[rule]))
            .map(|rule| unreached(format!("no case reaches {}", quoted(&rule.name))).at(rule.name_span, "not reached"))
            .collect();
        alternatives.retain(|&expr| !self.alternatives[expr] && self.rules[model.exprs[expr].rule]);
        for missed in alternatives.chunk_by(|&a, &b| model.exprs[a].rule == model.exprs[b].rule) {
            let name = quoted(&model.rules[model.exprs[missed[0]].rule].name);
            let message = match missed {
                [only] => format!("no case reaches the alternative {} of {name}", quoted(model.text_of(*only))),
                _ => format!("no case reaches {} alternatives of {name}", missed.len()),
            };
            let warning = unreached(message).at(model.exprs[missed[0]].span, "not reached");
            gaps.push(
                missed[1..].iter().fold(warning, |warning, &expr| warning.with_label(model.exprs[expr].span, "")),
            );
        }
        gaps.sort_by_key(Diagnostic::span);
        gaps
    }
}
