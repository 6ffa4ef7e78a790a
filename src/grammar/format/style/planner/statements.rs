//! Statements, which get a line each, and the blocks of them.

use super::super::shape::closes_block;
use super::{Breaks, Child, Class, Fit, Frame, Gap, Parent, Planner};
use crate::grammar::Node;
use crate::grammar::model::{ExprId, Kind};

impl Planner<'_, '_> {
    fn statements_of(&self, child: &Child<'_, '_>) -> Option<ExprId> {
        self.shape.statements[child.position?]
    }

    pub(super) fn mark_statements(&self, parent: Node<'_, '_>, children: &mut [Child<'_, '_>]) {
        // Each open bracket's closer, and the statements that the brackets are a part of.
        let mut open: Vec<(usize, Option<ExprId>)> = Vec::new();
        for child in children {
            while open
                .pop_if(|(closer, _)| *closer <= child.tokens.start)
                .is_some()
            {}
            let own = self.statements_of(child);
            child.is_in_statements = child.is_block
                || open
                    .last()
                    .map_or(own.is_some() || self.is_block(parent), |&(_, outer)| {
                        own.is_some() && own != outer
                    });
            let closer = self
                .partner(child.tokens.start)
                .filter(|&closer| child.is_token() && closer > child.tokens.start);
            open.extend(closer.map(|closer| (closer, own)));
        }
    }

    /// Whether a token that starts a child goes on with the line before it.
    fn trails(&self, token: usize) -> bool {
        matches!(
            self.classes[token],
            Class::Comma | Class::Semicolon | Class::LineEnd | Class::Closer('(' | '[')
        ) || self.tree.text_of(token) == "."
    }

    /// The gap before the child at `index`, if a statement starts or a block ends there.
    pub(super) fn gap_among_statements(
        &mut self,
        parent: &Parent<'_, '_>,
        frame: &mut Frame,
        index: usize,
    ) -> Option<Gap> {
        let previous = &parent.children[index - 1];
        let next = &parent.children[index];
        if self.trails(next.tokens.start) && (next.is_token() || !next.is_in_statements) {
            return None;
        }
        let is_first = frame.opener == Some(index - 1);
        let was_within = !is_first
            && previous.is_in_statements
            && (frame.statements.is_some()
                || index == 1
                || parent.is_block
                || !self.is_lone_expression(parent, index - 1));
        let line = |group| Gap {
            has_space: true,
            breaks: Breaks::Always,
            group,
            ..Gap::default()
        };
        match (was_within, next.is_in_statements) {
            (true, true) if self.starts_statement(parent, index) => {
                frame.chain = None;
                frame.list = None;
                Some(line(frame.group()))
            }
            (false, true) if !self.is_lone_expression(parent, index) => {
                self.start_statements(parent, frame, index);
                Some(line(frame.group()))
            }
            (true, false) => {
                frame.chain = None;
                frame.list = None;
                let block = frame
                    .statements
                    .take()
                    .filter(|&block| block != frame.base.group);
                Some(Gap {
                    is_closing: block.is_some(),
                    ..line(block.unwrap_or(frame.base.group))
                })
            }
            (false, false)
                if next.follows_empty_block
                    || (next.is_token() && self.is_block_closer(next.tokens.start)) =>
            {
                let breaks = if next.is_token() {
                    Breaks::Never
                } else {
                    Breaks::Always
                };
                Some(Gap {
                    breaks,
                    ends_block: true,
                    ..line(frame.base.group)
                })
            }
            _ => None,
        }
    }

    fn is_block_closer(&self, token: usize) -> bool {
        self.classes[token] == Class::Keyword && closes_block(self.tree.text_of(token))
    }

    /// Whether the child is the only statement after an operator or a `(`, as in Java's `try (resource)`.
    fn is_lone_expression(&self, parent: &Parent<'_, '_>, index: usize) -> bool {
        let child = &parent.children[index];
        let leader = child.tokens.start - 1;
        let has_weak_leader = match self.classes[leader] {
            Class::Opener(bracket) => bracket != '{',
            Class::Operator => self.tree.text_of(leader) != ":",
            class => class == Class::Comma,
        };
        let mut inner = child.node;
        while let Some(only) = self
            .tree
            .children(inner)
            .next()
            .filter(|&only| !self.is_block(inner) && self.tree.range(only) == child.tokens)
        {
            inner = only;
        }
        let has_several = self.is_block(inner) && self.tree.children(inner).nth(1).is_some();
        let has_more = parent
            .children
            .get(index + 1)
            .is_some_and(|next| next.is_in_statements);
        has_weak_leader
            && !has_several
            && !has_more
            && !matches!(
                self.classes[child.last()],
                Class::Semicolon | Class::LineEnd
            )
    }

    fn starts_statement(&self, parent: &Parent<'_, '_>, index: usize) -> bool {
        let previous = &parent.children[index - 1];
        let next = &parent.children[index];
        match (self.statements_of(previous), self.statements_of(next)) {
            (Some(one), Some(other)) if one == other => {
                self.classes[previous.last()] == Class::Semicolon
                    || self
                        .iterations_at(parent, index)
                        .any(|repetition| repetition == other)
            }
            // Within a part that is not a statement, as in `File ::= ('package' Name ';')? Statement*`.
            (None, None) => !previous.is_token() && !next.is_token(),
            _ => true,
        }
    }

    fn start_statements(&mut self, parent: &Parent<'_, '_>, frame: &mut Frame, index: usize) {
        frame.chain = None;
        frame.list = None;
        let leader = parent.children[index - 1].last();
        let has_no_header = parent.node.rule_id() == Some(self.start)
            || matches!(self.classes[leader], Class::Semicolon | Class::Closer('{'));
        frame.statements = Some(match frame.opener {
            Some(_) => {
                self.group(frame.base.group).fit = Fit::Broken;
                frame.base.group
            }
            None if has_no_header => frame.base.group,
            None => self.add_group(frame.base.group, leader..leader + 1, Fit::Broken),
        });
    }

    /// A block that no token closes, as that of `elseif`, ends its line.
    pub(super) fn end_statements(&mut self, parent: &Parent<'_, '_>, frame: &Frame) {
        let after = frame.tokens.end;
        let has_own_block = frame
            .statements
            .is_some_and(|block| block != frame.base.group);
        let ends_in_empty_block = parent
            .node
            .children()
            .last()
            .is_some_and(|last| self.is_block(last) && self.tree.range(last).is_empty());
        if (has_own_block || ends_in_empty_block)
            && after < self.classes.len()
            && !self.trails(after)
        {
            let gap = &mut self.plan.gaps[after];
            gap.ends_block = !gap.is_closing
                && (gap.ends_block || gap.breaks == Breaks::Never || ends_in_empty_block);
            gap.breaks = Breaks::Always;
        }
    }

    /// An annotation that starts a line keeps that line to itself, and so does each of several `case X:`.
    pub(super) fn ends_line(&self, parent: &Parent<'_, '_>, index: usize) -> bool {
        let previous = &parent.children[index - 1];
        let first = previous.tokens.start;
        let is_repeated = || {
            previous.position.is_some_and(|position| {
                self.structure
                    .positions
                    .repetition(self.model, position)
                    .is_some()
            })
        };
        let starts_line = first == 0 || self.plan.gaps[first].breaks == Breaks::Always;
        let ends_sequence = || {
            previous
                .position
                .and_then(|own| self.structure.positions.parent(own))
                .is_some_and(|outer| matches!(self.model.kind(outer), Kind::Sequence(_)))
        };
        let is_label = self.tree.text_of(first) == ":"
            && previous.is_token()
            && ends_sequence()
            && self.iterations_at(parent, index).next().is_some()
            && is_repeated();
        is_label || (starts_line && self.tree.text_of(first).starts_with('@') && is_repeated())
    }
}
