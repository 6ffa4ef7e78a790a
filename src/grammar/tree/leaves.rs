//! The nodes that do not match a rule: literals, skipped text, and what recovery left out or added.
//!
//! The engine reports only rules. These leaves are worked out from the text afterwards, and woven in.

use std::iter::Peekable;

use super::entry::{Entries, Entry, Label};
use crate::Span;
use crate::grammar::engine::{Position, Repair, Session, TokenList, Tokens, Work};
use crate::grammar::model::Model;

#[derive(Clone, Copy, Debug)]
pub(super) struct Leaf {
    label: Label,
    span: Span,
    /// The index of the leaf's own symbol. For skipped text or an error, it is the index of the next symbol.
    symbol: u32,
}

impl Leaf {
    fn is_symbol(&self) -> bool {
        matches!(self.label, Label::Literal | Label::Missing(_))
    }
}

/// The leaves of a text that is read as tokens, in order. Unless the tree `is_lossless`, these are only what
/// recovery did. Otherwise every token is listed as a literal here.
pub(super) fn among_tokens(
    session: &mut Session<'_>,
    model: &Model,
    list: &TokenList,
    repairs: &[Repair],
    is_lossless: bool,
) -> Work<Vec<Leaf>> {
    let mut inserted = repairs
        .iter()
        .flat_map(|repair| repair.inserted(model).0)
        .peekable();
    let mut removals = repairs
        .iter()
        .filter(|repair| !repair.removed.is_empty())
        .peekable();
    let mut leaves = Vec::new();
    let mut position = Position::default();
    for index in 0..=list.len() {
        let symbol = index as u32;
        let token = list.get(index);
        let gap_end = token.map_or(session.text.len(), |token| token.start);
        if is_lossless
            || removals
                .peek()
                .is_some_and(|repair| repair.removed.start < gap_end)
        {
            between_tokens(
                session,
                position,
                gap_end,
                &mut removals,
                symbol,
                &mut leaves,
            )?;
        }
        let Some(token) = token else { break };
        let label = match inserted.next_if(|inserted| inserted.index == symbol) {
            Some(inserted) => Label::Missing(inserted.token),
            None => Label::Literal,
        };
        if is_lossless || label != Label::Literal {
            leaves.push(Leaf {
                label,
                span: token.span(),
                symbol,
            });
        }
        position = token.after();
    }
    leaves.retain(|leaf| is_lossless || leaf.label != Label::Skipped);
    Ok(leaves)
}

/// Splits the text between two tokens into skipped matches, and one error for the tokens that were left out.
fn between_tokens<'r>(
    session: &mut Session<'_>,
    mut position: Position,
    end: usize,
    removals: &mut Peekable<impl Iterator<Item = &'r Repair>>,
    symbol: u32,
    leaves: &mut Vec<Leaf>,
) -> Work<()> {
    let text = session.text;
    let first = leaves.len();
    let mut follows_blank = false;
    while position.offset < end {
        let start = position.offset;
        while removals
            .next_if(|repair| repair.removed.end <= start)
            .is_some()
        {}
        let removal = removals
            .peek()
            .filter(|repair| repair.removed.start <= start);
        let (label, after) = match (session.skip_once(position)?, removal) {
            (Some(after), _) => (Label::Skipped, after),
            (None, Some(repair)) => {
                // The repair that ends a text takes the white space at its end too.
                let removed = text[start..repair.removed.end].trim_end();
                let offset = if removed.is_empty() {
                    repair.removed.end
                } else {
                    start + removed.len()
                };
                (
                    Label::Error,
                    Position {
                        offset,
                        ..repair.resume
                    },
                )
            }
            (None, None) => (
                Label::Skipped,
                Position {
                    offset: text.ceil_char_boundary(start + 1),
                    ..position
                },
            ),
        };
        position = after;
        let span = Span::new(start, after.offset.min(end));
        let is_blank = label == Label::Skipped && text[span.range()].trim_start().is_empty();
        let earlier = &mut leaves[first..];
        let joins = match label {
            Label::Error => earlier.iter().rposition(|leaf| leaf.label == Label::Error),
            // A skip rule often takes one space at a time, but a run of them is one node.
            _ => earlier
                .len()
                .checked_sub(1)
                .filter(|_| follows_blank && is_blank),
        };
        match joins {
            Some(index) => {
                earlier[index].span.end = span.end;
                leaves.truncate(first + index + 1);
            }
            None => leaves.push(Leaf {
                label,
                span,
                symbol,
            }),
        }
        follows_blank = is_blank;
    }
    while removals
        .next_if(|repair| repair.removed.end <= end)
        .is_some()
    {}
    Ok(())
}

/// What recovery did to a text that is read as characters.
pub(super) fn among_characters(model: &Model, repairs: &[Repair]) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for repair in repairs {
        let (inserted, after) = repair.inserted(model);
        leaves.extend(inserted.iter().map(|inserted| Leaf {
            label: Label::Missing(None),
            span: Span::at(repair.at.offset),
            symbol: inserted.index,
        }));
        let left_out = Span::new(repair.at.offset, repair.resume.offset);
        leaves.extend((!left_out.is_empty()).then_some(Leaf {
            label: Label::Error,
            span: left_out,
            symbol: after,
        }));
    }
    leaves
}

/// Merges `leaves` into the tree, each under the innermost node that covers it. A leaf between two symbols
/// goes to the innermost node that covers both. The spans of `entries` are symbol indices, and become
/// offsets. A token that
/// already has a node gets no second one.
pub(super) fn woven(
    entries: &[Entry],
    root: Entry,
    leaves: Vec<Leaf>,
    model: &Model,
    tokens: &Tokens,
) -> Vec<Entry> {
    let mut out = Entries::new(root, entries.len() + leaves.len());
    let mut leaves = leaves.into_iter().peekable();
    let mut open = vec![entries[0]];
    for (index, &entry) in entries.iter().enumerate().skip(1) {
        close_before(index, &mut open, &mut leaves, &mut out, tokens);
        let parent_end = open.last().map_or(0, |parent| parent.end);
        add_while(&mut leaves, &mut out, |leaf| {
            leaf.symbol < entry.start
                || (leaf.symbol == entry.start && !leaf.is_symbol() && leaf.symbol < parent_end)
        });
        let is_token = || {
            matches!(tokens, Tokens::List(_))
                && entry.start < entry.end
                && matches!(entry.label.get(), Label::Match(site, _) if model.is_token_site(site))
        };
        match leaves.next_if(|leaf| leaf.symbol == entry.start && leaf.is_symbol() && is_token()) {
            Some(
                missing @ Leaf {
                    label: Label::Missing(_),
                    ..
                },
            ) => add(missing, &mut out),
            _ => {
                out.open(entry.label, tokens.start_at(entry.start));
                open.push(entry);
            }
        }
    }
    close_before(entries.len(), &mut open, &mut leaves, &mut out, tokens);
    add_while(&mut leaves, &mut out, |_| true);
    out.finish()
}

type Leaves = Peekable<std::vec::IntoIter<Leaf>>;

/// Closes the open nodes, but for the root, that end before the entry at `index`.
#[inline]
fn close_before(
    index: usize,
    open: &mut Vec<Entry>,
    leaves: &mut Leaves,
    out: &mut Entries,
    tokens: &Tokens,
) {
    while open.len() > 1
        && let Some(ended) = open.pop_if(|node| node.after as usize <= index)
    {
        add_while(leaves, out, |leaf| leaf.symbol < ended.end);
        out.close_after(tokens.end_before(ended.end));
    }
}

#[inline]
fn add_while(leaves: &mut Leaves, out: &mut Entries, belongs: impl Fn(&Leaf) -> bool) {
    while leaves.peek().is_some_and(&belongs)
        && let Some(leaf) = leaves.next()
    {
        add(leaf, out);
    }
}

fn add(leaf: Leaf, out: &mut Entries) {
    out.leaf(leaf.label, leaf.span.start as u32, leaf.span.end as u32);
}

/// Adds a literal for each stretch of an inner node that none of its children covers. In a grammar without
/// tokens, that makes the tree lossless. The spans of `entries` are byte offsets.
pub(super) fn with_literals(entries: &[Entry]) -> Vec<Entry> {
    let (mut out, mut open, mut covered) = (
        Entries::new(entries[0], 2 * entries.len()),
        vec![0],
        entries[0].start,
    );
    let mut cover = |out: &mut Entries, until: u32, is_literal: bool| {
        if is_literal && covered < until {
            out.leaf(Label::Literal, covered, until);
        }
        covered = covered.max(until);
    };
    for index in 1..=entries.len() {
        while let Some(ended) = open.pop_if(|node| entries[*node].after as usize <= index) {
            cover(
                &mut out,
                entries[ended].end,
                entries[ended].after as usize > ended + 1,
            );
            if ended > 0 {
                out.close(entries[ended].end);
            }
        }
        if let Some(entry) = entries.get(index) {
            cover(&mut out, entry.start, true);
            out.open(entry.label, entry.start);
            open.push(index);
        }
    }
    out.finish()
}
