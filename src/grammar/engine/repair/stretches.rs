//! The larger edits, which close some open constructs or put in a word or two, and may delete several pieces.

use super::Slip;
use super::costs::{self, Cost};
use super::edits::{Edit, MAX_WORDS_EARLIER, is_doubled, is_negation};
use super::history::History;
use super::pieces::{Piece, Shape, line_at};
use super::scene::Scene;
use super::words::Word;
use crate::grammar::engine::{Session, Work};

const MAX_PAIRS: usize = 300;
const LONGEST_CLOSING: usize = 8;
const MAX_DROPPED: usize = 64;
/// How many pieces before the error such an edit may start.
const FURTHEST_BACK: usize = 4;

impl Session<'_> {
    /// The edits that end on the error's line.
    pub(super) fn edits_in_line(
        &mut self,
        scene: &Scene<'_>,
        history: &History,
    ) -> Work<Vec<Edit>> {
        let mut edits = Vec::new();
        for (distance, &step) in scene.starts.iter().take(FURTHEST_BACK).enumerate() {
            let cursor = history.before(step);
            let unedited = Edit {
                cost: distance as Cost,
                ..Edit::at(history, step)
            };
            let mut pieces = self.pieces_from(cursor, MAX_DROPPED)?;
            pieces.retain(|piece| piece.span.start < scene.lines[0].end);
            edits.extend(self.closings(history, &unedited, &pieces));
            for word in self
                .words_after(cursor.state)
                .iter()
                .take(MAX_WORDS_EARLIER)
            {
                let one = self.putting_in(&unedited, std::slice::from_ref(word));
                edits.extend(
                    (2..=pieces.len().min(5)).map(|count| self.dropping(&one, &pieces[..count])),
                );
            }
        }
        let unedited = Edit::at(history, history.steps.len());
        let first_pair = edits.len();
        for word in self
            .words_after(history.cursor.state)
            .iter()
            .take(MAX_WORDS_EARLIER)
        {
            let one = self.putting_in(&unedited, std::slice::from_ref(word));
            if let Some(after) = self.after_edit(history, &one)?
                && edits.len() - first_pair < MAX_PAIRS
            {
                let seconds = self.words_after(after.state);
                let pair =
                    |second: &Word| self.putting_in(&unedited, &[word.clone(), second.clone()]);
                edits.extend(seconds.iter().take(MAX_WORDS_EARLIER).map(pair));
            }
        }
        Ok(edits)
    }

    /// The edits that delete a stretch which may span lines.
    pub(super) fn edits_across_lines(&mut self, scene: &Scene<'_>, history: &History) -> Vec<Edit> {
        let pieces = &scene.ahead[..scene.ahead.len().min(MAX_DROPPED)];
        self.closings(history, &Edit::at(history, history.steps.len()), pieces)
    }

    /// Each start of the shortest ending, in place of each start of `pieces`.
    fn closings(&mut self, history: &History, unedited: &Edit, pieces: &[Piece]) -> Vec<Edit> {
        let closing = self.shortest_ending(history.before(unedited.step).state, LONGEST_CLOSING);
        let mut edits = Vec::new();
        for insertion in
            (0..=closing.len()).map(|count| self.putting_in(unedited, &closing[..count]))
        {
            edits.extend(
                (1..=pieces.len()).map(|count| self.dropping(&insertion, &pieces[..count])),
            );
            edits.push(insertion);
        }
        edits.retain(|edit| edit.cost - unedited.cost > costs::ONE_OF_SEVERAL + costs::HARMFUL);
        edits
    }

    /// A fix may close what is open and add one placeholder, but it must not make up more.
    pub(super) fn putting_in(&self, edit: &Edit, words: &[Word]) -> Edit {
        let others = words.iter().filter(|word| !self.is_closer(word)).count();
        let placeholders = words.iter().filter(|word| !word.is_literal).count();
        let cost = |word: &Word| match self.is_closer(word) {
            true => costs::ONE_OF_SEVERAL_CLOSERS,
            false => costs::ONE_OF_SEVERAL + Cost::from(word.is_literal),
        };
        Edit {
            words: words.to_vec(),
            slip: if others == 0 && !words.is_empty() {
                Slip::Missing
            } else {
                Slip::Unknown
            },
            cost: edit.cost + words.iter().take(1 << 16).map(cost).sum::<Cost>(),
            ..edit.clone()
        }
        .unless_harmless(others == 0 || (others == 1 && placeholders <= 1 && words.len() <= 3))
    }

    /// A fix may take out a few marks or what was typed twice, but no name, value or keyword.
    fn dropping(&self, edit: &Edit, pieces: &[Piece]) -> Edit {
        let (first, last) = (pieces[0], pieces[pieces.len() - 1]);
        let is_mark = |piece: &Piece| {
            !piece.look.shape.is_operand()
                && piece.look.shape != Shape::Keyword
                && !is_negation(&self.text[piece.span.range()])
        };
        let is_harmless = pieces.len() <= 3 && pieces.iter().all(is_mark)
            || (edit.words.is_empty() && is_doubled(self.text, first.span.to(last.span)));
        Edit {
            slip: Slip::Unknown,
            cost: edit.cost + costs::ONE_OF_SEVERAL * pieces.len() as Cost,
            ..edit.clone()
        }
        .leaving_out(first, last)
        .unless_harmless(is_harmless || !edit.is_offered())
    }

    /// The last resort when no edit helps: delete the rest of the line.
    pub(super) fn dropping_line(&self, scene: &Scene<'_>, history: &History) -> Edit {
        let pieces = &scene.ahead;
        let end_of_line = line_at(self.text, pieces[0].span.start).end;
        let last = pieces
            .iter()
            .rfind(|piece| piece.span.start < end_of_line)
            .unwrap_or(&pieces[0]);
        Edit::at(history, history.steps.len())
            .leaving_out(pieces[0], *last)
            .unless_harmless(false)
    }
}
