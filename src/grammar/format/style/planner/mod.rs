//! Walks a tree from the top. Each gap is decided by the innermost node that has the tokens on both its sides.

mod brackets;
mod gaps;
mod statements;

use std::ops::Range;

use super::classes::Class;
use super::corrections::{Applied, Correction, Corrections};
use super::operators::Role;
use super::shape::{Shape, Traits, closes_block};
use super::{Breaks, Fit, Gap, Group, GroupId, Plan, TOP};
use crate::grammar::model::{ExprId, Model, RuleId};
use crate::grammar::structure::{Structure, TokenTree};
use crate::grammar::{Grammar, Node};

/// What a node is told by its parent.
#[derive(Clone, Copy, Default)]
struct Context {
    group: GroupId,
    /// The innermost open bracket, unless a block has started since.
    bracket: Option<char>,
    /// The group that the node's commas belong to, if it is a part of a list.
    list: Option<GroupId>,
    /// The operators that the node is an operand of. Its own join their group if they bind as tightly.
    chain: Option<Chain>,
    is_expanded: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Chain {
    level: Level,
    group: GroupId,
}

/// Operators of one level break together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Member,
    Precedence(RuleId, usize),
    /// Without declared levels, each rule is one.
    Rule(RuleId),
}

/// A child that holds a token.
#[derive(Clone)]
struct Child<'a, 't> {
    node: Node<'a, 't>,
    tokens: Range<usize>,
    position: Option<ExprId>,
    /// Whether it is a row of statements.
    is_block: bool,
    /// Whether it is such a row, a statement or a part of one. What stands in the brackets of a statement is not.
    is_in_statements: bool,
    follows_empty_block: bool,
    context: Context,
}

impl Child<'_, '_> {
    fn is_token(&self) -> bool {
        self.tokens.len() == 1
    }

    fn last(&self) -> usize {
        self.tokens.end - 1
    }
}

/// The children of a node between two brackets, or outside all.
struct Frame {
    /// The index of the opening child.
    opener: Option<usize>,
    /// What its children are told, while none of the groups below is open.
    base: Context,
    tokens: Range<usize>,
    statements: Option<GroupId>,
    /// A list without brackets, and the repetition of its commas.
    list: Option<(GroupId, Option<ExprId>)>,
    chain: Option<Chain>,
    has_question: bool,
    /// The tokens that start a clause, such as `FROM` and `WHERE`.
    clauses: Vec<usize>,
}

impl Frame {
    fn new(opener: Option<usize>, base: Context, tokens: Range<usize>) -> Self {
        Self {
            opener,
            base,
            tokens,
            statements: None,
            list: None,
            chain: None,
            has_question: false,
            clauses: Vec::new(),
        }
    }

    /// The group that operators lie in.
    fn group_of_items(&self) -> GroupId {
        self.list
            .map(|(group, _)| group)
            .or(self.statements)
            .unwrap_or(self.base.group)
    }

    fn group(&self) -> GroupId {
        self.chain
            .map_or_else(|| self.group_of_items(), |chain| chain.group)
    }
}

/// The node whose gaps are being decided.
struct Parent<'a, 't> {
    node: Node<'a, 't>,
    context: Context,
    children: Vec<Child<'a, 't>>,
    is_block: bool,
}

struct Planner<'a, 't> {
    model: &'a Model,
    start: RuleId,
    structure: &'a Structure,
    shape: &'a Shape,
    tree: &'a TokenTree<'t>,
    classes: &'a [Class],
    corrections: Applied,
    /// By token: the other one of its pair of brackets.
    partners: Vec<Option<u32>>,
    roles: Vec<Role>,
    plan: Plan,
}

pub(in crate::grammar::format) fn plan(
    grammar: &Grammar,
    shape: &Shape,
    corrections: &Corrections,
    tree: &TokenTree<'_>,
    classes: &[Class],
) -> Plan {
    let count = tree.tokens.len();
    let top = Group {
        parent: TOP,
        first: 0,
        last: count.saturating_sub(1),
        measured_until: 0,
        indents: false,
        fit: Fit::Broken,
    };
    let mut planner = Planner {
        model: &grammar.model,
        start: grammar.start,
        structure: grammar.structure(),
        shape,
        tree,
        classes,
        corrections: corrections.find(tree),
        partners: brackets::partners(classes),
        roles: vec![Role::None; count],
        plan: Plan {
            gaps: vec![Gap::default(); count],
            groups: vec![top],
        },
    };
    if classes.first() == Some(&Class::Operator) {
        planner.roles[0] = Role::Prefix;
    }
    let mut pending = vec![(tree.tree.root(), Context::default())];
    while let Some((node, context)) = pending.pop() {
        let children = planner.visit(node, context);
        pending.extend(
            children
                .into_iter()
                .rev()
                .filter(|child| !child.is_token())
                .map(|child| (child.node, child.context)),
        );
    }
    planner.corrections.correct(tree, &mut planner.plan);
    planner.plan
}

impl<'a, 't> Planner<'a, 't> {
    fn add_group(&mut self, parent: GroupId, tokens: Range<usize>, fit: Fit) -> GroupId {
        let last = tokens.end - 1;
        self.plan.groups.push(Group {
            parent,
            first: tokens.start,
            last,
            measured_until: last,
            indents: true,
            fit,
        });
        self.plan.groups.len() as GroupId - 1
    }

    fn group(&mut self, id: GroupId) -> &mut Group {
        &mut self.plan.groups[id as usize]
    }

    /// Whether the child is at a position where the grammar lets tokens with these traits start it.
    fn may_start_with(&self, child: &Child<'_, '_>, traits: Traits) -> bool {
        let expr = child
            .position
            .or_else(|| Some(self.model.body(child.node.rule_id()?)));
        expr.is_some_and(|expr| self.shape.first[expr].has(traits))
    }

    /// The repetitions of which an iteration starts with the child at `index`, innermost first.
    fn iterations_at(
        &self,
        parent: &Parent<'_, '_>,
        index: usize,
    ) -> impl Iterator<Item = ExprId> + use<'a> {
        let pair = parent.children[index - 1]
            .position
            .zip(parent.children[index].position);
        let model = self.model;
        let positions = &self.structure.positions;
        pair.into_iter()
            .flat_map(move |(previous, next)| positions.iterations_between(model, previous, next))
    }

    /// Decides the gaps between the children of the first node from `node` down that has several, and returns those children.
    fn visit(&mut self, mut node: Node<'a, 't>, mut context: Context) -> Vec<Child<'a, 't>> {
        let tree = self.tree;
        let tokens = tree.range(node);
        loop {
            context.is_expanded |= self.corrections.has(node, Correction::Expanded);
            match tree.children(node).next() {
                Some(only) if tree.range(only) == tokens => node = only,
                _ => break,
            }
        }
        let mut parent = Parent {
            node,
            context,
            children: self.children(node),
            is_block: self.is_block(node),
        };
        if parent.children.is_empty() || self.keeps_string(&parent) {
            return Vec::new();
        }
        if !parent.children.iter().any(|child| self.is_comma(child)) {
            parent.context.list = None;
        }
        let base = Context {
            chain: None,
            is_expanded: false,
            ..parent.context
        };
        let mut frames = vec![Frame::new(None, base, tokens.clone())];
        for index in 0..parent.children.len() {
            if self.closes(&parent, &frames, index) {
                self.close_brackets(&mut parent, frames.pop().expect("a bracket is open"), index);
                continue;
            }
            let frame = frames
                .last_mut()
                .expect("the outermost frame is never closed");
            if index > 0 {
                self.decide_gap(&parent, frame, index);
            }
            self.enter(&mut parent, frame, index);
            let opened = self.open_brackets(&parent, frame, index);
            frames.extend(opened);
        }
        self.finish(&mut parent, &frames[0]);
        parent.children
    }

    fn children(&self, node: Node<'a, 't>) -> Vec<Child<'a, 't>> {
        let mut children = Vec::new();
        let mut follows_empty_block = false;
        for child in node.children() {
            let tokens = self.tree.range(child);
            if tokens.is_empty() {
                follows_empty_block |= self.is_block(child);
                continue;
            }
            children.push(Child {
                node: child,
                is_block: self.tree.wrapped(child).any(|inner| self.is_block(inner)),
                follows_empty_block: std::mem::take(&mut follows_empty_block),
                tokens,
                is_in_statements: false,
                position: None,
                context: Context::default(),
            });
        }
        let nodes: Vec<_> = children.iter().map(|child| child.node).collect();
        let positions = self
            .structure
            .positions
            .of_children(node, &nodes)
            .unwrap_or_default();
        children
            .iter_mut()
            .zip(positions)
            .for_each(|(child, position)| child.position = Some(position));
        self.mark_statements(node, &mut children);
        children
    }

    fn is_block(&self, node: Node<'_, '_>) -> bool {
        node.rule_id().is_some_and(|rule| self.shape.is_block[rule])
    }

    /// A string with code in it stays as it is, since a space may count there, as in Python's `f"{x = }"`.
    fn keeps_string(&mut self, parent: &Parent<'_, '_>) -> bool {
        let tokens = self.tree.range(parent.node);
        let first = self.tree.text_of(tokens.start);
        let last = self.tree.text_of(tokens.end - 1);
        let is_open = |quote: char| {
            let is_whole = first.len() > 1
                && first.ends_with(quote)
                && first.matches(quote).count().is_multiple_of(2);
            first
                .trim_start_matches(char::is_alphabetic)
                .starts_with(quote)
                && !is_whole
                && last.ends_with(quote)
        };
        let is_string = parent.children[0].is_token() && ['"', '\'', '`'].into_iter().any(is_open);
        if is_string {
            let kept = Gap {
                is_kept: true,
                group: parent.context.group,
                ..Gap::default()
            };
            self.plan.gaps[tokens.start + 1..tokens.end].fill(kept);
        }
        is_string
    }

    /// Gives a child its context.
    fn enter(&mut self, parent: &mut Parent<'_, '_>, frame: &Frame, index: usize) {
        let child = &mut parent.children[index];
        child.context = Context {
            group: frame.group(),
            bracket: frame.base.bracket.filter(|_| frame.statements.is_none()),
            list: frame
                .base
                .list
                .or(frame.list.map(|(group, _)| group))
                .filter(|_| frame.statements.is_none() && frame.chain.is_none()),
            chain: frame.chain,
            is_expanded: parent.context.is_expanded
                && frame.opener.is_some()
                && child.tokens == frame.tokens,
        };
        let tokens = child.tokens.clone();
        for group in frame
            .statements
            .into_iter()
            .chain(frame.list.map(|(group, _)| group))
        {
            let group = self.group(group);
            group.last = group.last.max(tokens.end - 1);
        }
        if let Some((list, _)) = frame.list {
            self.group(list).measured_until = tokens.start;
        }
        let mut wrappers = self.tree.wrapped(child.node);
        if tokens.start > 0 && wrappers.any(|node| self.corrections.has(node, Correction::Indented))
        {
            child.context.group =
                self.add_group(frame.group(), tokens.start - 1..tokens.end, Fit::Broken);
            self.plan.gaps[tokens.start] = Gap {
                has_space: true,
                breaks: Breaks::Always,
                group: child.context.group,
                ..Gap::default()
            };
        }
    }

    fn finish(&mut self, parent: &mut Parent<'_, '_>, frame: &Frame) {
        // A chain of members goes on through the calls in it.
        let members = parent
            .context
            .chain
            .filter(|chain| chain.level == Level::Member);
        parent.children[0].context.chain = frame.chain.or(members);
        self.end_statements(parent, frame);
        let has_else = frame
            .clauses
            .iter()
            .any(|&token| self.tree.text_of(token).eq_ignore_ascii_case("else"));
        // A query ends in a value. A declaration ends in a block, whose lines do not break the clauses before it.
        let is_query = matches!(
            self.classes[frame.tokens.end - 1],
            Class::Value | Class::Keyword | Class::Closer('(')
        ) && !closes_block(self.tree.text_of(frame.tokens.end - 1))
            && frame.statements.is_none();
        let clauses = frame.clauses.len() + usize::from(is_query && !parent.children[0].is_token());
        if (clauses >= 2 || has_else) && self.classes[frame.tokens.start] == Class::Keyword {
            let group = self.add_group(
                frame.base.group,
                frame.tokens.clone(),
                if is_query {
                    Fit::Whole
                } else {
                    Fit::SingleLine
                },
            );
            self.group(group).indents = false;
            for &token in &frame.clauses {
                self.plan.gaps[token] = Gap {
                    breaks: Breaks::WithGroup,
                    group,
                    ..self.plan.gaps[token]
                };
            }
        }
    }
}
