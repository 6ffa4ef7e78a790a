//! The nodes that are no match of a rule: literals, skipped text, and what recovery left out or added.
//!
//! The engine reports only rules. These leaves are worked out from the text afterwards, and woven in.

use std::iter::Peekable;

use super::entry::{Entries, Entry, Label};
use crate::Span;
use crate::grammar::engine::{Places, Repair, Session, Work};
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

/// A repair, with the number of the first symbol that it added.
pub(in crate::grammar) type PlacedRepair<'a> = (&'a Repair, u32);

/// The leaves of a text that is read as tokens, in order. Every token is listed as a literal here.
pub(super) fn among_tokens(
    session: &mut Session<'_>,
    places: &Places,
    repairs: &[PlacedRepair<'_>],
) -> Work<Vec<Leaf>> {
    let mut added = repairs
        .iter()
        .flat_map(|&(repair, first)| (first..).zip(&repair.inserted))
        .peekable();
    let (mut leaves, mut read) = (Vec::new(), 0);
    for (symbol, token) in (0..).zip(&places.tokens) {
        let span = token.span();
        if let Some((_, &added)) = added.next_if(|&(place, _)| place == symbol) {
            // Two repairs may follow each other, and then the text that the first left out comes before.
            between_tokens(
                session,
                Span::new(read, span.start.max(read)),
                symbol,
                &mut leaves,
            )?;
            read = read.max(span.start);
            let token = session
                .tokens_of(added)
                .first()
                .map(|&token| token as usize);
            leaves.push(Leaf {
                label: Label::Missing(token),
                span: Span::at(read),
                symbol,
            });
        } else if symbol as usize + 1 == places.tokens.len() {
            between_tokens(
                session,
                Span::new(read, session.text.len()),
                symbol,
                &mut leaves,
            )?;
        } else {
            between_tokens(session, Span::new(read, span.start), symbol, &mut leaves)?;
            leaves.push(Leaf {
                label: Label::Literal,
                span,
                symbol,
            });
            read = span.end;
        }
    }
    Ok(leaves)
}

/// Splits the text between two tokens into skipped matches, and one error for the tokens that were left out.
fn between_tokens(
    session: &mut Session<'_>,
    gap: Span,
    symbol: u32,
    leaves: &mut Vec<Leaf>,
) -> Work<()> {
    let (text, first, mut offset) = (session.text, leaves.len(), gap.start);
    let mut follows_blank = false;
    while offset < gap.end {
        let skipped = Span::new(offset, session.skip_once(offset)?.min(gap.end));
        let (label, span) = match skipped.is_empty() {
            false => (Label::Skipped, skipped),
            true => (
                Label::Error,
                Span::new(offset, session.token_end(offset)?.min(gap.end)),
            ),
        };
        offset = span.end;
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
    Ok(())
}

/// What recovery did to a text that is read as characters.
pub(super) fn among_characters(repairs: &[PlacedRepair<'_>]) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for &(repair, first) in repairs {
        let after = first + repair.inserted.len() as u32;
        leaves.extend((first..after).map(|symbol| Leaf {
            label: Label::Missing(None),
            span: Span::at(repair.at.offset),
            symbol,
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

/// Keeps only what recovery did.
pub(super) fn keep_repairs(leaves: &mut Vec<Leaf>) {
    leaves.retain(|leaf| matches!(leaf.label, Label::Error | Label::Missing(_)));
}

/// Merges `leaves` into the tree, each under the innermost node that covers it. A leaf between two symbols
/// goes to the innermost node that covers both. The spans of `entries` are symbol indices. A token that
/// already has a node gets no second one.
pub(super) fn woven(
    entries: &[Entry],
    leaves: Vec<Leaf>,
    model: &Model,
    has_tokens: bool,
) -> Vec<Entry> {
    let mut out = Entries::new(entries[0], entries.len() + leaves.len());
    let mut leaves = leaves.into_iter().peekable();
    let mut open = vec![entries[0]];
    for (index, &entry) in entries.iter().enumerate().skip(1) {
        close_before(index, &mut open, &mut leaves, &mut out);
        let parent_end = open.last().map_or(0, |parent| parent.end);
        add_while(&mut leaves, &mut out, |leaf| {
            leaf.symbol < entry.start
                || (leaf.symbol == entry.start && !leaf.is_symbol() && leaf.symbol < parent_end)
        });
        let is_token = has_tokens
            && entry.start < entry.end
            && matches!(entry.label.get(), Label::Match(site, _) if model.is_token_site(site));
        match leaves.next_if(|leaf| is_token && leaf.symbol == entry.start && leaf.is_symbol()) {
            Some(
                missing @ Leaf {
                    label: Label::Missing(_),
                    ..
                },
            ) => add(missing, &mut out),
            _ => {
                out.open(entry.label, entry.start);
                open.push(entry);
            }
        }
    }
    close_before(entries.len(), &mut open, &mut leaves, &mut out);
    add_while(&mut leaves, &mut out, |_| true);
    out.finish()
}

type Leaves = Peekable<std::vec::IntoIter<Leaf>>;

/// Closes the open nodes, but for the root, that end before the entry at `index`.
fn close_before(index: usize, open: &mut Vec<Entry>, leaves: &mut Leaves, out: &mut Entries) {
    while open.len() > 1
        && let Some(ended) = open.pop_if(|node| node.after as usize <= index)
    {
        add_while(leaves, out, |leaf| leaf.symbol < ended.end);
        out.close(ended.end);
    }
}

fn add_while(leaves: &mut Leaves, out: &mut Entries, belongs: impl Fn(&Leaf) -> bool) {
    while let Some(leaf) = leaves.next_if(&belongs) {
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
