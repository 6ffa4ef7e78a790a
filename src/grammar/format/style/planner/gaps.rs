//! The gap between two children of a node.

use super::super::operators::{Surroundings, is_assignment, is_sigil};
use super::{
    Breaks, Chain, Child, Class, Fit, Frame, Gap, GroupId, Level, Parent, Planner, Role, Traits,
};

/// After a call, an operator with a last operand of up to this many bytes stays on the line, as in `) == 0`.
const SHORT_OPERAND: usize = 6;

impl Planner<'_, '_> {
    pub(super) fn decide_gap(&mut self, parent: &Parent<'_, '_>, frame: &mut Frame, index: usize) {
        let token = parent.children[index].tokens.start;
        self.leave_list(parent, frame, index);
        let among_statements = self.gap_among_statements(parent, frame, index);
        self.roles[token] = match self.classes[token] {
            Class::Operator if among_statements.is_some() => Role::Prefix,
            Class::Operator => self.surroundings(parent, frame, index).role(),
            Class::Keyword
                if among_statements.is_none() && self.is_infix_keyword(parent, index) =>
            {
                Role::Infix
            }
            _ => Role::None,
        };
        frame.has_question |= parent.children[index].is_token() && self.tree.text_of(token) == "?";
        self.plan.gaps[token] =
            among_statements.unwrap_or_else(|| self.gap_within_statement(parent, frame, index));
    }

    fn gap_within_statement(
        &mut self,
        parent: &Parent<'_, '_>,
        frame: &mut Frame,
        index: usize,
    ) -> Gap {
        let previous = &parent.children[index - 1];
        let next = &parent.children[index];
        let token = next.tokens.start;
        let in_frame = |frame: &Frame, has_space, breaks| Gap {
            has_space,
            breaks,
            group: frame.group(),
            ..Gap::default()
        };
        match (self.classes[token - 1], self.classes[token]) {
            _ if frame.opener == Some(index - 1) => self.gap_at_bracket(frame),
            (_, Class::Comma | Class::Semicolon | Class::Closer(_)) | (Class::Opener(_), _) => {
                in_frame(frame, false, Breaks::Never)
            }
            // The lines of `@indent` are no row of values, whose rest would be indented if its first line is long.
            (Class::Layout, _) => {
                frame.chain = None;
                in_frame(frame, true, Breaks::Never)
            }
            _ if self.is_comma(previous) => self.gap_after_comma(parent, frame, index),
            (Class::Semicolon, _)
                if matches!(frame.base.bracket, Some('(' | '[')) && frame.statements.is_none() =>
            {
                frame.chain = None;
                in_frame(frame, true, Breaks::WithGroup)
            }
            (class, _) if class == Class::Semicolon || self.ends_line(parent, index) => {
                frame.chain = None;
                in_frame(frame, true, Breaks::Always)
            }
            _ => {
                let has_space = self.has_space(previous, next);
                let breaks = self.break_before(parent, frame, index, has_space);
                in_frame(frame, has_space, breaks)
            }
        }
    }

    fn has_space(&self, previous: &Child<'_, '_>, next: &Child<'_, '_>) -> bool {
        let token = next.tokens.start;
        let before = if previous.is_token() {
            self.roles[token - 1]
        } else {
            Role::None
        };
        match (before, self.roles[token], self.classes[token]) {
            (Role::Member, ..)
            | (_, Role::Member | Role::Postfix | Role::Colon | Role::Joined, _) => false,
            // As in `? extends T`.
            (Role::Prefix, _, Class::Keyword) if next.is_token() => {
                !is_sigil(self.tree.text_of(token - 1))
            }
            (Role::Prefix, ..) => false,
            (Role::None | Role::Postfix, _, Class::Opener('(' | '[' | '<'))
                if self.tree.text_of(token).len() == 1 =>
            {
                !self.takes_arguments(previous, next)
            }
            _ => true,
        }
    }

    /// Whether the brackets that start `next` belong to what is before them, as in `f(x)` and `function()`. In `if (x)`
    /// and `(int) (x)` they do not.
    fn takes_arguments(&self, previous: &Child<'_, '_>, next: &Child<'_, '_>) -> bool {
        !self.may_start_with(next, Traits::NAME)
            && match self.classes[previous.last()] {
                Class::Keyword => {
                    self.classes[next.tokens.start] == Class::Opener('<')
                        || self.may_start_with(next, Traits::EMPTY_BRACKETS)
                }
                class => {
                    class != Class::Closer('{')
                        || self.classes[next.tokens.start] != Class::Opener('(')
                }
            }
    }

    fn ends_operand(&self, child: &Child<'_, '_>) -> bool {
        match self.classes[child.last()] {
            Class::Value | Class::Closer(_) => true,
            Class::Keyword | Class::Operator => {
                !child.is_token()
                    || self.roles[child.last()] == Role::Postfix
                    || child
                        .last()
                        .checked_sub(1)
                        .is_some_and(|before| self.roles[before] == Role::Member)
            }
            _ => false,
        }
    }

    fn surroundings(
        &self,
        parent: &Parent<'_, '_>,
        frame: &Frame,
        index: usize,
    ) -> Surroundings<'_> {
        let next = &parent.children[index];
        let token = next.tokens.start;
        let is_operator = |&part: &usize| {
            self.structure
                .spellings
                .of_expr(self.model, part)
                .map(Class::of_spelling)
                == Some(Class::Operator)
        };
        let sequence = next
            .position
            .and_then(|position| self.structure.positions.parent(position));
        // A labelled group, such as `op:('>' '>')`, is one operator.
        let is_child = next.is_token()
            || (next.node.rule_id().is_none()
                && next
                    .tokens
                    .clone()
                    .all(|token| self.classes[token] == Class::Operator));
        let repeats_mark = next.node.is_leaf()
            && [self.tree.text_of(token - 1), "="].contains(&self.tree.text_of(token));
        let is_name_or_more = |child: &Child<'_, '_>| {
            !child.node.is_leaf()
                && self.may_start_with(child, Traits::NAME)
                && self.ends_operand(child)
        };
        let is_spelt_out = |sequence| {
            let parts = self.model.sequence_parts(sequence);
            let shares_sequence = parent.children[index - 1]
                .position
                .is_some_and(|own| parts.contains(&own));
            !parts.is_empty()
                && (parts.iter().all(is_operator) || (repeats_mark && shares_sequence))
        };
        let follows_two_names = || {
            parent.children[..index]
                .last_chunk::<2>()
                .is_some_and(|pair| pair.iter().all(is_name_or_more))
        };
        let precedes_string = || {
            token + 1 < self.classes.len() && self.tree.text_of(token + 1).starts_with(['"', '\''])
        };
        Surroundings {
            text: self.tree.text_of(token),
            follows_operand: self.ends_operand(&parent.children[index - 1]),
            previous: self.classes[token - 1],
            following: self
                .classes
                .get(next.tokens.end)
                .copied()
                .filter(|&class| class != Class::Layout),
            is_child,
            is_last_child: index + 1 == parent.children.len(),
            could_be_name: self.may_start_with(next, Traits::NAME),
            is_spelt_out: sequence.is_some_and(is_spelt_out),
            follows_question: frame.has_question,
            follows_declaration: frame.base.bracket == Some('(') && follows_two_names(),
            precedes_method: self.is_method_call(&parent.children[index + 1..]),
            sets_attribute: frame.base.bracket == Some('<') && precedes_string(),
            is_in_square_brackets: frame.base.bracket == Some('['),
        }
    }

    /// Whether the children are a name and its arguments, as after the colon of Lua's `a:f(x)`.
    fn is_method_call(&self, children: &[Child<'_, '_>]) -> bool {
        let [name, arguments] = children else {
            return false;
        };
        name.node.is_leaf()
            && !arguments.node.is_leaf()
            && self.may_start_with(arguments, Traits::EMPTY_BRACKETS)
            && self.classes[arguments.tokens.start] != Class::Opener('{')
    }

    /// As `and` is in `a and b`, and `if` in `a if b else c`.
    fn is_infix_keyword(&self, parent: &Parent<'_, '_>, index: usize) -> bool {
        let children = &parent.children;
        let is_operand = |child: &Child<'_, '_>| {
            !child.node.is_leaf() && self.may_start_with(child, Traits::NAME)
        };
        let is_operator = children[index]
            .tokens
            .clone()
            .take(4)
            .all(|token| self.classes[token] == Class::Keyword);
        is_operator
            && is_operand(&children[0])
            && is_operand(&children[index - 1])
            && children.get(index + 1).is_some_and(is_operand)
    }

    fn break_before(
        &mut self,
        parent: &Parent<'_, '_>,
        frame: &mut Frame,
        index: usize,
        has_space: bool,
    ) -> Breaks {
        let next = &parent.children[index];
        let token = next.tokens.start;
        let text = self.tree.text_of(token);
        let follows_brackets = matches!(self.classes[token - 1], Class::Closer(_));
        let is_before_short_end = parent.context.chain.is_none()
            && parent.children.len() == 3
            && parent.children[2].node.text().len() <= SHORT_OPERAND;
        match self.roles[token] {
            _ if frame.base.bracket == Some('<') => Breaks::Never,
            Role::Infix if is_assignment(text) || (follows_brackets && is_before_short_end) => {
                Breaks::Never
            }
            Role::Infix => {
                let rule = next
                    .position
                    .map(|position| self.model.exprs[position].rule)
                    .unwrap_or_default();
                let precedence = self
                    .shape
                    .precedences
                    .get(&(rule, text.to_ascii_lowercase()));
                self.join_chain(
                    parent,
                    frame,
                    precedence.map_or(Level::Rule(rule), |&own| Level::Precedence(rule, own)),
                );
                Breaks::WithGroup
            }
            Role::Member if self.classes[token - 1] == Class::Closer('(') => {
                // With one call in front, only the last call's name must fit. Its arguments break first.
                let had_chain = frame
                    .chain
                    .or(parent.context.chain)
                    .is_some_and(|chain| chain.level == Level::Member);
                let group = self.join_chain(parent, frame, Level::Member);
                let group = self.group(group);
                group.measured_until = if had_chain {
                    group.last
                } else {
                    (token + 1).min(group.last)
                };
                Breaks::WithGroup
            }
            Role::None
                if has_space
                    && frame.chain.is_none()
                    && self.is_bare_item(parent, frame, index) =>
            {
                // As in Lisp, round brackets stay with their items, and the first two of those on one line.
                if frame.base.bracket == Some('(') {
                    frame.base.list = None;
                    self.plan.gaps[frame.tokens.start].breaks = Breaks::Never;
                }
                if frame.base.list.is_none() && frame.opener == Some(index - 2) {
                    Breaks::Never
                } else {
                    Breaks::WithGroup
                }
            }
            Role::None if has_space && self.is_row_of_values(parent, index) => {
                self.join_chain(
                    parent,
                    frame,
                    Level::Rule(parent.node.rule_id().unwrap_or_default()),
                );
                Breaks::WithGroup
            }
            Role::None if self.starts_clause(parent, index) && frame.statements.is_none() => {
                frame.clauses.push(token);
                Breaks::Never
            }
            _ => Breaks::Never,
        }
    }

    fn join_chain(&mut self, parent: &Parent<'_, '_>, frame: &mut Frame, level: Level) -> GroupId {
        let inherited = parent.context.chain.filter(|_| frame.opener.is_none());
        // A ternary operator, and a flat row of several levels, break as one.
        let own = frame
            .chain
            .filter(|chain| (chain.level == Level::Member) == (level == Level::Member));
        let chain = own
            .or(inherited.filter(|chain| chain.level == level))
            .unwrap_or_else(|| {
                let group = self.add_group(
                    frame.group_of_items(),
                    self.tokens_of_item(frame),
                    Fit::FirstLine,
                );
                // Brackets that hold nothing else have indented it already.
                let Gap { group: outer, .. } = self.plan.gaps[frame.tokens.start];
                let outer = self.plan.groups[outer as usize];
                let fills_brackets = outer.first + 1 == frame.tokens.start
                    && outer.last == frame.tokens.end
                    && matches!(self.classes[outer.first], Class::Opener(_));
                self.group(group).indents = level == Level::Member || !fills_brackets;
                Chain { level, group }
            });
        frame.chain = Some(chain);
        chain.group
    }

    /// The tokens of the frame, from where its innermost group has started.
    fn tokens_of_item(&self, frame: &Frame) -> std::ops::Range<usize> {
        self.plan.groups[frame.group_of_items() as usize]
            .first
            .max(frame.tokens.start)..frame.tokens.end
    }

    /// Whether an item starts here in a list that has brackets and no commas.
    fn is_bare_item(&self, parent: &Parent<'_, '_>, frame: &Frame, index: usize) -> bool {
        frame.opener.is_some()
            && self.iterations_at(parent, index).next().is_some()
            && self.may_start_with(&parent.children[index], Traits::NAME)
    }

    /// Whether an item starts here in a node that has only such items, as strings that are joined do.
    fn is_row_of_values(&self, parent: &Parent<'_, '_>, index: usize) -> bool {
        let is_in = |repetition, child: Option<&Child<'_, '_>>| {
            let position = child.and_then(|child| child.position);
            position.is_some_and(|own| {
                self.structure
                    .positions
                    .repetitions(self.model, own)
                    .any(|own| own == repetition)
            })
        };
        self.classes[parent.children[index].tokens.start] == Class::Value
            && self.iterations_at(parent, index).any(|own| {
                is_in(own, parent.children.first()) && is_in(own, parent.children.last())
            })
    }

    fn starts_clause(&self, parent: &Parent<'_, '_>, index: usize) -> bool {
        let next = &parent.children[index];
        let token = next.tokens.start;
        let is_optional = next
            .position
            .is_some_and(|position| self.structure.positions.is_optional(self.model, position));
        self.classes[token] == Class::Keyword
            && self.ends_operand(&parent.children[index - 1])
            && (is_optional || !next.is_token())
            && !self.may_start_with(next, Traits::NAME)
    }
}
