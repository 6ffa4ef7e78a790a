//! Which rules and alternatives the trees of some texts have used.

use rustc_hash::FxHashSet;

use crate::grammar::engine::{Choices, Event};
use crate::grammar::model::{ExprId, Kind, NEVER, RuleId};
use crate::grammar::{Grammar, Limits, Subject};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

pub(crate) struct Coverage {
    grammar: Grammar,
    /// Indexed by expression: whether some text has used it. It is set only for alternatives and rule bodies.
    is_reached: Vec<bool>,
    /// The rule and text of each token that has been parsed again to cover the rules inside it.
    tokens: FxHashSet<(RuleId, String)>,
}

/// How many rules or alternatives were reached, out of the reachable ones.
pub(crate) struct Share {
    pub reached: usize,
    pub total: usize,
}

impl Coverage {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            is_reached: vec![false; grammar.model.exprs.len()],
            tokens: FxHashSet::default(),
        }
    }

    /// Records the alternatives and rule bodies that a text uses, and returns those that no earlier text
    /// used. If the text does not match, nothing is recorded.
    pub fn add<'t>(&mut self, text: impl Into<Subject<'t>>) -> Result<Vec<ExprId>, Error> {
        let mut news = Vec::new();
        if let Err(error) = self.add_from(self.grammar.start, text.into(), &mut news) {
            news.into_iter()
                .for_each(|expr| self.is_reached[expr] = false);
            self.tokens.clear();
            return Err(error);
        }
        Ok(news)
    }

    pub(in crate::grammar) fn set_limits(&mut self, limits: Limits) {
        self.grammar.limits = limits;
    }

    fn has_reached(&self, rule: RuleId) -> bool {
        self.is_reached[self.grammar.model.body(rule)]
    }

    fn add_from(
        &mut self,
        start: RuleId,
        subject: Subject<'_>,
        news: &mut Vec<ExprId>,
    ) -> Result<(), Error> {
        let model = self.grammar.model.clone();
        let mut reach = |expr: ExprId| {
            if !std::mem::replace(&mut self.is_reached[expr], true) {
                news.push(expr);
            }
        };
        let grammar = self.grammar.at_rule(start);
        let (parse, events) =
            grammar.matched(grammar.full_view(Choices::Taken).engine(start), subject)?;
        let is_token = |rule: RuleId| {
            model.reads_tokens(start) && model.rules[rule].lexical && !model.is_layout(rule)
        };
        let mut tokens = Vec::new();
        let mut open_token = None;
        reach(model.body(start));
        events.replay(|at, event| match event {
            Event::Open(site) if let Some(rule) = model.rule_at(site) => {
                reach(model.body(rule));
                open_token = is_token(rule).then_some((rule, at));
            }
            Event::Close if let Some((rule, from)) = open_token.take() => {
                tokens.push((rule, parse.tokens.span(from, at)))
            }
            Event::Choose { expr, branch }
                if let Kind::Choice(parts) = model.kind(expr as usize) =>
            {
                reach(parts[branch as usize])
            }
            _ => {}
        });
        for (rule, span) in tokens {
            let text = &subject.text[span.range()];
            if self.tokens.insert((rule, text.to_owned())) {
                let inside = self.add_from(rule, text.into(), news);
                // A token that looks past its own end may not match on its own.
                if !model.facts.looks_ahead[model.body(rule)] {
                    inside?;
                }
            }
        }
        Ok(())
    }

    /// The rules and the alternatives that can appear in a tree. That leaves out those which are used only in
    /// skipped text, in a lookahead or on the right side of a difference.
    pub(in crate::grammar) fn goals(&self) -> (Vec<RuleId>, Vec<ExprId>) {
        let model = &self.grammar.model;
        let (mut rules, mut alternatives) = (vec![self.grammar.start], Vec::new());
        let (mut seen, mut pending) = (
            FxHashSet::from_iter([self.grammar.start]),
            vec![model.body(self.grammar.start)],
        );
        let is_possible =
            |expr: ExprId| model.facts.shortest[expr] != NEVER && !model.is_wrong_form(expr);
        while let Some(expr) = pending.pop() {
            match model.kind(expr) {
                _ if !is_possible(expr) => {}
                &Kind::Rule(rule) if !model.rules[rule].is_core() && seen.insert(rule) => {
                    rules.push(rule);
                    pending.push(model.body(rule));
                }
                Kind::Difference([base, _]) => pending.push(*base),
                Kind::Lookahead { .. } => {}
                kind => {
                    if let Kind::Choice(parts) = kind {
                        alternatives.extend(parts.iter().filter(|&&part| is_possible(part)));
                    }
                    pending.extend(kind.parts());
                }
            }
        }
        alternatives.sort_unstable();
        (rules, alternatives)
    }

    pub fn shares(&self) -> [Share; 2] {
        let (rules, alternatives) = self.goals();
        let bodies = rules
            .iter()
            .map(|&rule| self.grammar.model.body(rule))
            .collect();
        [bodies, alternatives].map(|goals: Vec<ExprId>| Share {
            reached: goals.iter().filter(|&&goal| self.is_reached[goal]).count(),
            total: goals.len(),
        })
    }

    /// A warning for each rule that was not reached, or not in all of its alternatives.
    pub fn gaps(&self) -> Vec<Diagnostic> {
        let (model, (rules, mut alternatives)) = (&self.grammar.model, self.goals());
        let unreached = |message| Diagnostic::warning("grammar::unreached", message);
        let mut gaps: Vec<_> = (rules
            .iter()
            .filter(|&&rule| !self.has_reached(rule))
            .map(|&rule| &model.rules[rule]))
        .map(|rule| {
            unreached(format!("no case reaches {}", quoted(&rule.name)))
                .at(rule.name_span, "not reached")
        })
        .collect();
        alternatives
            .retain(|&expr| !self.is_reached[expr] && self.has_reached(model.exprs[expr].rule));
        for missed in alternatives.chunk_by(|&a, &b| model.exprs[a].rule == model.exprs[b].rule) {
            let name = quoted(&model.rules[model.exprs[missed[0]].rule].name);
            let message = match missed {
                [only] => format!(
                    "no case reaches the alternative {} of {name}",
                    quoted(model.text_of(*only))
                ),
                _ => format!("no case reaches {} alternatives of {name}", missed.len()),
            };
            let warning = unreached(message).at(model.exprs[missed[0]].span, "not reached");
            gaps.push(missed[1..].iter().fold(warning, |warning, &expr| {
                warning.with_label(model.exprs[expr].span, "")
            }));
        }
        gaps.sort_by_cached_key(Diagnostic::span);
        gaps.into_iter().map(|gap| model.files.place(gap)).collect()
    }
}
