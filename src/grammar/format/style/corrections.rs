//! A user's corrections of the inferred style.

use super::{Breaks, Fit, Plan};
use crate::grammar::model::places::{Place, Purpose};
use crate::grammar::structure::TokenTree;
use crate::grammar::tree::SelectorMap;
use crate::grammar::{Grammar, Node, Selector};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// A way in which the style at a place differs from the inferred one.
/// [`Formatter::with_correction`](crate::grammar::format::Formatter::with_correction) takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Correction {
    /// A space stands before it, unless a line breaks there.
    SpaceBefore,
    /// A space stands after it, unless a line breaks there.
    SpaceAfter,
    /// No space stands before it.
    TightBefore,
    /// No space stands after it.
    TightAfter,
    /// It starts a line.
    LineBefore,
    /// It ends a line.
    LineAfter,
    /// It starts a line, and all of it is indented.
    Indented,
    /// If it is a list of several items, each has a line.
    Expanded,
    /// No line breaks within it.
    Inline,
    /// All within it stays as it is written.
    Kept,
}

#[derive(Clone, Debug, Default)]
pub(in crate::grammar::format) struct Corrections(Vec<Entry>);

#[derive(Clone, Debug)]
struct Entry {
    /// The nodes themselves or, with a token, their children of that text.
    place: Option<Selector>,
    token: Option<String>,
    correction: Correction,
}

/// The corrections that apply to a text.
pub(super) struct Applied {
    /// Each with the number of its node, sorted by that. For one node, the most specific comes last.
    found: Vec<(usize, Correction)>,
}

impl Corrections {
    /// `target` is a place, a token in quotes, or both with a dot between them. The error has no source.
    pub fn add(
        &mut self,
        grammar: &Grammar,
        target: &str,
        correction: Correction,
    ) -> Result<(), Diagnostic> {
        let token_start = target.find(['\'', '"']).unwrap_or(target.len());
        let (place, token) = target.split_at(token_start);
        let span = Span::new(token_start, target.len());
        let token = match token
            .chars()
            .next()
            .and_then(|quote| token[1..].strip_suffix(quote))
        {
            _ if token.is_empty() => None,
            Some(text) if grammar.structure().spellings.contains(text) => Some(text.to_owned()),
            Some(text) => {
                return Err(Diagnostic::error(
                    "grammar::impossible_place",
                    format!("the grammar has no token {}", quoted(text)),
                )
                .at(span, "no such token"));
            }
            None => {
                return Err(Diagnostic::error(
                    "grammar::impossible_place",
                    "this token has no closing quote",
                )
                .at(span, "here"));
            }
        };
        let place = match token {
            Some(_) if place.is_empty() => None,
            Some(_) => Some(place.strip_suffix('.').unwrap_or(place)),
            None => Some(place),
        };
        let resolve =
            |place| Place::resolve(&grammar.model, grammar.start, place, Purpose::Display);
        let explain = |error: Diagnostic| match grammar.structure().spellings.contains(target) {
            true => error.with_help(format!(
                "a token stands in quotes of its own: \"'{target}'\""
            )),
            false => error,
        };
        let place = place
            .map(resolve)
            .transpose()
            .map_err(explain)?
            .map(|place| place.selector);
        self.0.push(Entry {
            place,
            token,
            correction,
        });
        self.0
            .sort_by_cached_key(|entry| entry.place.as_ref().map(Selector::specificity));
        Ok(())
    }

    pub(super) fn find(&self, tree: &TokenTree<'_>) -> Applied {
        let mut places = SelectorMap::new();
        for (index, entry) in self
            .0
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.token.is_none())
        {
            entry
                .place
                .iter()
                .for_each(|place| places.insert(place.clone(), index));
        }
        let mut found = Vec::new();
        for node in tree
            .tree
            .root()
            .descendants()
            .filter(|&node| !places.is_empty() && !tree.range(node).is_empty())
        {
            found.extend(
                places
                    .matching(node, None)
                    .map(|entry| (node.number(), entry.value)),
            );
        }
        for (index, entry) in self.0.iter().enumerate() {
            let Some(text) = &entry.token else { continue };
            let leaves = (0..tree.tokens.len())
                .filter(|&token| tree.text_of(token).eq_ignore_ascii_case(text))
                .map(|token| tree.leaf(token));
            let is_placed = |&leaf: &Node<'_, '_>| {
                entry
                    .place
                    .as_ref()
                    .is_none_or(|place| is_child_at(tree, leaf, place))
            };
            found.extend(leaves.filter(is_placed).map(|leaf| (leaf.number(), index)));
        }
        found.sort_unstable();
        Applied {
            found: found
                .into_iter()
                .map(|(node, index)| (node, self.0[index].correction))
                .collect(),
        }
    }
}

/// Hidden rules, labelled groups and rules that hold only the token do not stand between it and its parent.
fn is_child_at(tree: &TokenTree<'_>, leaf: Node<'_, '_>, place: &Selector) -> bool {
    for outer in leaf.ancestors() {
        if place.matches(outer) {
            return true;
        }
        if tree.range(outer).len() > 1
            && outer
                .rule_id()
                .is_some_and(|rule| !outer.model().rules[rule].is_hidden)
        {
            break;
        }
    }
    false
}

impl Applied {
    pub fn has(&self, node: Node<'_, '_>, correction: Correction) -> bool {
        let first = self.found.partition_point(|&(own, _)| own < node.number());
        self.found[first..]
            .iter()
            .take_while(|&&(own, _)| own == node.number())
            .any(|&(_, own)| own == correction)
    }

    /// Makes the corrections that leave the groups where they are.
    pub fn correct(&self, tree: &TokenTree<'_>, plan: &mut Plan) {
        // What the tokens before and after each gap ask for. If they differ, no space wins.
        let mut spaces: Vec<[Option<bool>; 2]> = vec![
            [None; 2];
            if self.found.is_empty() {
                0
            } else {
                plan.gaps.len() + 1
            }
        ];
        let mut line_starts = Vec::new();
        let mut inline_until = 0;
        let mut kept_until = 0;
        for &(node, correction) in &self.found {
            let tokens = tree.trimmed(tree.range(tree.node(node)));
            match correction {
                Correction::SpaceBefore | Correction::TightBefore => {
                    spaces[tokens.start][1] = Some(correction == Correction::SpaceBefore)
                }
                Correction::SpaceAfter | Correction::TightAfter => {
                    spaces[tokens.end][0] = Some(correction == Correction::SpaceAfter)
                }
                Correction::LineBefore => line_starts.push(tokens.start),
                Correction::LineAfter => line_starts.push(tokens.end),
                Correction::Inline => {
                    for token in inline_until.max(tokens.start + 1)..tokens.end {
                        let gap = &mut plan.gaps[token];
                        gap.breaks = Breaks::Never;
                        let group = &mut plan.groups[gap.group as usize];
                        if tokens.start <= group.first
                            && group.last < tokens.end
                            && gap.group != super::TOP
                        {
                            group.fit = Fit::Flat;
                        }
                    }
                    inline_until = inline_until.max(tokens.end);
                }
                Correction::Kept => {
                    (kept_until.max(tokens.start + 1)..tokens.end)
                        .for_each(|token| plan.gaps[token].is_kept = true);
                    kept_until = kept_until.max(tokens.end);
                }
                Correction::Indented | Correction::Expanded => {}
            }
        }
        for (gap, asked) in plan.gaps.iter_mut().zip(spaces) {
            gap.has_space = asked.into_iter().flatten().min().unwrap_or(gap.has_space);
        }
        for token in line_starts {
            let Some(gap) = plan.gaps.get_mut(token) else {
                continue;
            };
            // Brackets around one short token never break by themselves, and so would not indent it.
            let group = &mut plan.groups[gap.group as usize];
            if gap.breaks == Breaks::WithGroup && group.fit == Fit::Flat {
                group.fit = Fit::Broken;
            }
            gap.breaks = Breaks::Always;
        }
    }
}
