//! Uses indentation to find the block that lacks its closing token.
//!
//! When a `}` or an `end` is forgotten, each later one closes the wrong block, and the error shows only when
//! the outermost block stays open. The indentation still shows where the author meant the block to end.

use rustc_hash::FxHashMap;

use super::Slip;
use super::costs;
use super::edits::{Edit, Writing};
use super::habits::Spacing;
use super::history::{Consumed, History};
use super::scene::Scene;
use super::words::Word;
use crate::Span;
use crate::grammar::engine::{Session, Work};

struct Line<'a> {
    indentation: usize,
    /// The text of the line's first symbol. `first` and `last` are the history steps of its first and last symbols.
    word: &'a str,
    first: usize,
    last: usize,
}

/// The lines of these steps that are not blank. `floor` is the number of the first step.
fn lines<'a>(text: &'a str, steps: &[Consumed], floor: usize) -> Vec<Line<'a>> {
    let (mut lines, mut read) = (
        Vec::<Line<'a>>::new(),
        steps.first().map_or(0, |step| step.before.offset()),
    );
    for (number, Consumed { span, .. }) in (floor..).zip(steps).filter(|(_, step)| {
        text.get(step.span.range())
            .is_some_and(|read| !read.trim().is_empty())
    }) {
        match (
            lines.last_mut(),
            text.as_bytes()[read..span.start].contains(&b'\n'),
        ) {
            (Some(line), false) => line.last = number,
            _ => {
                let line = &text[text[..span.start].rfind('\n').map_or(0, |end| end + 1)..];
                let indentation = line.len() - line.trim_start_matches([' ', '\t']).len();
                lines.push(Line {
                    indentation,
                    word: &text[span.range()],
                    first: number,
                    last: number,
                });
            }
        }
        read = span.end;
    }
    lines
}

/// For each word that starts a line: whether such lines usually dedent, as those with `}` and `else` do.
fn closing_words<'a>(lines: &[Line<'a>]) -> FxHashMap<&'a str, bool> {
    let mut balance = FxHashMap::<&str, isize>::default();
    for pair in lines.windows(2) {
        *balance.entry(pair[1].word).or_default() += if pair[1].indentation < pair[0].indentation {
            1
        } else {
            -1
        };
    }
    // A word that is seen once tells nothing.
    balance
        .into_iter()
        .map(|(word, balance)| {
            (
                word,
                balance > 1 || ["else", "elseif", "until", "}", ")", "]"].contains(&word),
            )
        })
        .collect()
}

impl Session<'_> {
    /// Given an edit that inserts a closing token, returns those that mend the same slip further back: where
    /// the block ends by its indentation, and where its opener was typed twice.
    pub(super) fn edits_at_openers(
        &mut self,
        scene: &Scene<'_>,
        history: &History,
        closing: &Edit,
    ) -> Work<Vec<Edit>> {
        const MAX_DOUBLES: usize = 3;
        let text = self.text;
        let is_double = |&step: &usize| {
            let [first, second] = [step, step + 1].map(|step| history.steps[step].span);
            let own = text.get(first.range()).unwrap_or_default();
            text.get(second.range()) == Some(own)
                && text.get(first.end..second.start) == Some(" ")
                && (["(", "[", "{"].contains(&own) || own.starts_with(char::is_alphabetic))
        };
        let before_scene = history.floor..scene.starts.last().copied().unwrap_or(0);
        let mut edits = Vec::from_iter(self.closed_by_indentation(history, closing));
        for step in before_scene
            .rev()
            .filter(|&step| step + 1 < history.steps.len())
            .filter(is_double)
            .take(MAX_DOUBLES)
        {
            let piece = self.pieces_from(history.before(step), 1)?[0];
            let writing = Writing::Words(Spacing::exactly(Span::new(
                piece.span.start,
                piece.span.end + 1,
            )));
            let cost = closing.cost - 2 * costs::CLEAR_LEAD;
            edits.push(
                Edit {
                    slip: Slip::Doubled,
                    cost,
                    writing,
                    ..Edit::at(history, step)
                }
                .leaving_out(piece, piece),
            );
        }
        Ok(edits)
    }

    /// Given an edit that inserts one closing token, returns the same edit at the end of an earlier block, if
    /// the indentation shows that one ends without that token.
    fn closed_by_indentation(&mut self, history: &History, edit: &Edit) -> Option<Edit> {
        let ([closer], Slip::Missing) = (&edit.words[..], edit.slip) else {
            return None;
        };
        let spelt = self.text_of(closer).filter(|spelt| {
            ["}", ")", "]"].contains(spelt) || spelt.starts_with(char::is_alphabetic)
        })?;
        let lines = lines(self.text, &history.steps[history.floor..], history.floor);
        let closing = closing_words(&lines);
        // The lines after which the indentation has grown, and has not gone back yet.
        let mut openers: Vec<&Line<'_>> = Vec::new();
        for pair in lines.windows(2) {
            let (before, line) = (&pair[0], &pair[1]);
            openers.extend((line.indentation > before.indentation).then_some(before));
            while let Some(opener) = openers.pop_if(|opener| opener.indentation >= line.indentation)
            {
                let is_closer = line.word.eq_ignore_ascii_case(spelt) || closing[line.word];
                let ends_in_closer = self.text[history.steps[before.last].span.range()]
                    .eq_ignore_ascii_case(spelt)
                    && before.first < before.last;
                if (is_closer && opener.indentation == line.indentation)
                    || ends_in_closer
                    || !self.opens_block(history, opener, edit)
                {
                    continue;
                }
                let [first, last] =
                    [opener.first, opener.last].map(|step| history.steps[step].span);
                let opener = if spelt.starts_with(char::is_alphabetic) {
                    first
                } else {
                    last
                };
                return Some(Edit {
                    step: before.last + 1,
                    removed: Span::at(history.steps[before.last].span.end),
                    slip: Slip::OpenBlock {
                        opener,
                        next: history.steps[line.first].span,
                    },
                    cost: edit.cost - costs::CLEAR_LEAD,
                    writing: Writing::Words(Spacing::exactly(Span::at(
                        history.steps[before.last].span.end,
                    ))),
                    ..edit.clone()
                });
            }
        }
        None
    }

    /// Whether the line opens a block that the edit's token would close. It does if the shortest completion
    /// of the text needs more of that token after the line than before it.
    fn opens_block(&mut self, history: &History, line: &Line<'_>, edit: &Edit) -> bool {
        const DEEPEST: usize = 200;
        let [before, after] = [line.first, line.last + 1]
            .map(|step| self.shortest_ending(history.before(step).state, DEEPEST));
        let count = |ending: &[Word]| {
            ending
                .iter()
                .filter(|word| word.spelling == edit.words[0].spelling)
                .count()
        };
        after
            .first()
            .is_some_and(|word| word.spelling == edit.words[0].spelling)
            && count(&after) > count(&before)
    }
}
