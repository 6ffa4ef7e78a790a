//! Brackets, and the lists in them.

use super::{Breaks, Child, Class, Context, Fit, Frame, Gap, Parent, Planner};
use crate::grammar::model::Kind;

/// Brackets around one token of up to this many bytes never break.
const SHORT_TOKEN: usize = 24;

/// By token: the other one of its pair of brackets.
pub(super) fn partners(classes: &[Class]) -> Vec<Option<u32>> {
    let mut partners = vec![None; classes.len()];
    let mut open = Vec::new();
    for (token, &class) in classes.iter().enumerate() {
        match class {
            Class::Opener(_) => open.push(token),
            Class::Closer(bracket)
                if let Some(opener) =
                    open.pop_if(|opener| classes[*opener] == Class::Opener(bracket)) =>
            {
                partners[opener] = Some(token as u32);
                partners[token] = Some(opener as u32);
            }
            _ => {}
        }
    }
    partners
}

impl Planner<'_, '_> {
    pub(super) fn partner(&self, token: usize) -> Option<usize> {
        self.partners[token].map(|partner| partner as usize)
    }

    /// A `;` counts where the grammar takes a `,` as well.
    pub(super) fn is_comma(&self, child: &Child<'_, '_>) -> bool {
        let may_be_comma = || {
            let choice = self.structure.positions.parent(child.position?)?;
            let Kind::Choice(parts) = self.model.kind(choice) else {
                return None;
            };
            parts
                .iter()
                .find(|&&part| self.structure.spellings.of_expr(self.model, part) == Some(","))
        };
        child.is_token()
            && match self.classes[child.tokens.start] {
                Class::Comma => true,
                Class::Semicolon => may_be_comma().is_some(),
                _ => false,
            }
    }

    /// The frame that the child at `index` opens, if its partner is a child too.
    pub(super) fn open_brackets(
        &mut self,
        parent: &Parent<'_, '_>,
        outer: &Frame,
        index: usize,
    ) -> Option<Frame> {
        let child = &parent.children[index];
        let opener = child.tokens.start;
        let Class::Opener(bracket) = self.classes[opener] else {
            return None;
        };
        let closer = self.partner(opener).filter(|_| child.is_token())?;
        parent
            .children
            .binary_search_by_key(&closer, |child| child.tokens.start)
            .ok()?;
        let is_short = closer == opener + 1
            || (closer == opener + 2 && self.tree.text_of(opener + 1).len() <= SHORT_TOKEN);
        let fit = match bracket {
            _ if self.has_trailing_comma(opener, closer) => Fit::Broken,
            _ if is_short || bracket == '<' => Fit::Flat,
            '(' => Fit::FirstLine,
            _ => Fit::Whole,
        };
        let group = self.add_group(outer.group(), opener..closer + 1, fit);
        // In `f(a, { … })` the table breaks, and the call does not.
        if let Some(last) = self
            .partner(closer - 1)
            .filter(|&last| bracket == '(' && opener < last && last < closer - 1)
            && matches!(self.classes[last], Class::Opener('{' | '['))
            && (last == opener + 1 || self.classes[last - 1] == Class::Comma)
        {
            self.group(group).measured_until = last;
        }
        let base = Context {
            group,
            bracket: Some(bracket),
            list: Some(group),
            ..Context::default()
        };
        Some(Frame::new(Some(index), base, opener + 1..closer))
    }

    /// A comma after the last item asks for a line for each. In `(a,)` it only makes a tuple.
    fn has_trailing_comma(&self, opener: usize, closer: usize) -> bool {
        let next = |&token: &usize| Some(self.partner(token).unwrap_or(token).max(token) + 1);
        let mut outermost =
            std::iter::successors(Some(opener + 1), next).take_while(|&token| token < closer - 1);
        self.classes[closer - 1] == Class::Comma
            && closer > opener + 2
            && (self.classes[opener] == Class::Opener('{')
                || outermost.any(|token| self.classes[token] == Class::Comma))
    }

    pub(super) fn closes(&self, parent: &Parent<'_, '_>, frames: &[Frame], index: usize) -> bool {
        frames.last().is_some_and(|frame| {
            frame.opener.is_some() && frame.tokens.end == parent.children[index].tokens.start
        })
    }

    pub(super) fn close_brackets(
        &mut self,
        parent: &mut Parent<'_, '_>,
        frame: Frame,
        index: usize,
    ) {
        let closer = parent.children[index].tokens.start;
        if let Some(first) = frame
            .opener
            .map(|opener| opener + 1)
            .filter(|&first| first < index)
        {
            parent.children[first].context.chain = frame.chain;
        }
        self.plan.gaps[closer] = Gap {
            is_closing: true,
            ..self.gap_at_bracket(&frame)
        };
    }

    /// The gap after the opener, and that before the closer.
    pub(super) fn gap_at_bracket(&self, frame: &Frame) -> Gap {
        let is_brace = self.tree.text_of(frame.tokens.start - 1) == "{";
        Gap {
            has_space: is_brace && !frame.tokens.is_empty(),
            breaks: if frame.tokens.is_empty() || frame.base.list.is_none() {
                Breaks::Never
            } else {
                Breaks::WithGroup
            },
            group: frame.base.group,
            ..Gap::default()
        }
    }

    /// The gap after the comma that comes before the child at `index`.
    pub(super) fn gap_after_comma(
        &mut self,
        parent: &Parent<'_, '_>,
        frame: &mut Frame,
        index: usize,
    ) -> Gap {
        frame.chain = None;
        let comma = &parent.children[index - 1];
        if frame.base.list.is_none() && frame.list.is_none() {
            let first = parent.children[index.saturating_sub(2)].tokens.start;
            let repetition = comma
                .position
                .and_then(|position| self.structure.positions.repetition(self.model, position));
            frame.list = Some((
                self.add_group(frame.group(), first..comma.tokens.end, Fit::FirstLine),
                repetition,
            ));
        }
        let group = frame
            .list
            .map(|(group, _)| group)
            .or(frame.base.list)
            .unwrap_or(frame.base.group);
        if parent.context.is_expanded {
            self.group(group).fit = Fit::Broken;
        }
        Gap {
            has_space: true,
            breaks: Breaks::WithGroup,
            group,
            ..Gap::default()
        }
    }

    /// A list without brackets ends with its repetition.
    pub(super) fn leave_list(&self, parent: &Parent<'_, '_>, frame: &mut Frame, index: usize) {
        let Some((_, repetition)) = frame.list else {
            return;
        };
        let child = &parent.children[index];
        let is_within = child.position.is_some_and(|position| {
            self.structure
                .positions
                .repetitions(self.model, position)
                .any(|own| Some(own) == repetition)
        });
        if !is_within && !self.is_comma(child) && !self.is_comma(&parent.children[index - 1]) {
            frame.list = None;
            frame.chain = None;
        }
    }
}
