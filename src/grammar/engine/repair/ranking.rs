//! Tries the edits for an error from the likeliest on, and ranks those after which the text goes on.

use super::costs::{self, Cost};
use super::edits::Edit;
use super::history::History;
use super::scene::Scene;
use super::trial::{Fate, Trials};
use super::typos::Marks;
use super::{Repairer, Slip, broken, typos};
use crate::grammar::engine::{Session, Work};

/// Some may turn out to write the same, so this is more than a diagnostic offers.
const MAX_RANKED: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// One piece or one character, at the error or a little before it, since a mistake often shows only later.
    Small,
    /// Several pieces, up to the end of the error's line.
    InLine,
    /// Close the open constructs, and delete a stretch that may span lines.
    AcrossLines,
}

#[derive(Clone, Debug)]
pub(super) struct Tried {
    pub edit: Edit,
    pub fate: Fate,
}

/// The edits that have got past the error, the cheapest first.
#[derive(Default)]
struct Field(Vec<Tried>);

impl Field {
    fn add(&mut self, tried: Tried) {
        let place = self
            .0
            .partition_point(|known| known.edit.cost <= tried.edit.cost);
        self.0.insert(place, tried);
    }

    fn best(&self) -> Option<&Tried> {
        self.0.iter().reduce(|best, dearer| {
            if dearer.fate.beats(&best.fate) {
                dearer
            } else {
                best
            }
        })
    }

    /// No edit that costs more than this can be among the ranked ones.
    fn ceiling(&self) -> Cost {
        let mut far = self
            .0
            .iter()
            .filter(|tried| tried.fate.is_far && tried.edit.is_offered())
            .map(|tried| tried.edit.cost);
        let worth_offering = far
            .next()
            .map_or(Cost::MAX, |best| best + costs::WORTH_OFFERING);
        far.nth(MAX_RANKED - 2)
            .map_or(worth_offering, |last| last.min(worth_offering))
    }

    /// Where a name has fitted, every other value fits too, and is not another idea of what was meant.
    fn has_placeholder_for(&self, session: &Session<'_>, edit: &Edit) -> bool {
        let spells_value = |text: &str| text.starts_with(char::is_alphanumeric) || text == "...";
        let is_value = |edit: &Edit| match &edit.words[..] {
            [word] => session.text_of(word).is_none_or(spells_value),
            _ => false,
        };
        let is_placeholder = |known: &Edit| matches!(&known.words[..], [word] if !word.is_literal);
        edit.slip == Slip::Unknown
            && !edit.is_retyped()
            && is_value(edit)
            && self.0.iter().any(|Tried { edit: known, fate }| {
                fate.settles
                    && !known.is_retyped()
                    && known.removed == edit.removed
                    && is_placeholder(known)
            })
    }

    /// The best, and those that get as far and cost not much more.
    fn ranked(self) -> Vec<Tried> {
        let Some(Tried { fate, edit }) = self.best().cloned() else {
            return Vec::new();
        };
        let margin = if edit.is_offered() {
            costs::WORTH_OFFERING
        } else {
            2 * costs::WORTH_OFFERING
        };
        let is_rival = |tried: &Tried| {
            (edit.cost..=edit.cost + margin).contains(&tried.edit.cost)
                && if fate.is_far {
                    tried.fate.is_far
                } else {
                    tried.fate.end >= fate.end && tried.fate.settles >= fate.settles
                }
        };
        let mut rivals = self.0.into_iter().filter(is_rival);
        let best = rivals.next();
        best.into_iter()
            .chain(rivals.filter(|tried| tried.edit.is_offered()))
            .take(MAX_RANKED)
            .collect()
    }
}

impl Session<'_> {
    /// The edits that do best, the likeliest first. It stops trying once `allowance` of effort is spent.
    pub(super) fn ranked_edits(
        &mut self,
        scene: &Scene<'_>,
        history: &History,
        repairer: &Repairer,
        trials: &mut Trials,
        allowance: i64,
    ) -> Work<Vec<Tried>> {
        let mut field = Field::default();
        for stage in [Stage::Small, Stage::InLine, Stage::AcrossLines] {
            let best = field.best().map(|best| best.fate);
            let mut ceiling = match (best, stage) {
                _ if trials.effort > allowance
                    || (stage != Stage::Small && !repairer.has_credit()) =>
                {
                    break;
                }
                (Some(fate), Stage::InLine)
                    if fate.is_far
                        && !field
                            .0
                            .iter()
                            .any(|tried| tried.fate.is_far && tried.edit.is_offered()) =>
                {
                    costs::TWO_SMALL_EDITS
                }
                (Some(fate), _) if fate.is_far => break,
                // One slip often needs two small edits. A large one would swallow a second slip on the line.
                (Some(fate), Stage::InLine) if fate.settles && !fate.leaves_line => {
                    costs::TWO_SMALL_EDITS + costs::HARMFUL
                }
                (Some(fate), _) if fate.settles => break,
                _ => Cost::MAX,
            };
            let mut edits = match stage {
                Stage::Small => self.small_edits(scene, history)?,
                Stage::InLine => self.edits_in_line(scene, history)?,
                Stage::AcrossLines => self.edits_across_lines(scene, history),
            };
            trials.effort += edits.len() as i64 / 4;
            edits.sort_by_cached_key(|edit| edit.cost);
            for mut edit in edits {
                if edit.cost > ceiling || trials.effort > allowance {
                    break;
                }
                // Deleting past the next mistake would hide it, and lose the good text before it.
                let hides_mistake =
                    |best: &Tried| best.fate.settles && edit.removed.end > best.fate.end;
                if (stage != Stage::Small
                    && edit.cost > costs::TWO_SMALL_EDITS + costs::HARMFUL
                    && field.best().is_some_and(hides_mistake))
                    || field.has_placeholder_for(self, &edit)
                {
                    continue;
                }
                if let Some(fate) = trials.judge(self, history, &edit)? {
                    self.price(scene, history, &mut edit)?;
                    field.add(Tried { edit, fate });
                    ceiling = ceiling.min(field.ceiling());
                }
            }
        }
        if field
            .best()
            .is_some_and(|best| best.edit.slip == Slip::Missing)
        {
            for edit in self.edits_at_openers(
                scene,
                history,
                &field.best().expect("it was just found").edit,
            )? {
                if let Some(fate) = trials.judge(self, history, &edit)? {
                    field.add(Tried { edit, fate });
                }
            }
        }
        let mut ranked = field.ranked();
        self.keep_those_that_last(trials, &mut ranked)?;
        Ok(ranked)
    }

    fn small_edits(&mut self, scene: &Scene<'_>, history: &History) -> Work<Vec<Edit>> {
        let model = &*self.engine.model;
        let mut edits = self.single_edits(scene, history)?;
        let mut changes = typos::respellings(scene, model);
        if self.has_tokens() {
            let marks = self.engine.marks.get_or_init(|| Marks::of(self));
            let is_keyword = |word: &str| {
                word.len() > 1
                    && (0..model.tokens.len()).any(|token| model.spelling(token) == Some(word))
            };
            changes.extend(typos::commentings(scene, marks));
            changes.extend(typos::completions(scene, marks));
            changes.extend(typos::partings(scene, is_keyword));
            changes.extend(broken::requotings(scene));
            changes.extend(broken::quotings(scene));
            if let Some(token) = self.broken_token(history)? {
                changes.extend(broken::mendings(scene, &token));
                edits.extend(self.tolerating(history, &token));
            }
        }
        edits.extend(self.retyped(scene, history, changes)?);
        Ok(edits)
    }

    /// Edits that leave different blocks open may do equally well for a long way. This reads on to see.
    fn keep_those_that_last(&mut self, trials: &mut Trials, ranked: &mut Vec<Tried>) -> Work<()> {
        let depths: Vec<_> = ranked
            .iter()
            .map(|tried| self.length_of_ending(tried.fate.cursor))
            .collect();
        if ranked
            .iter()
            .any(|tried| !tried.fate.is_far || tried.fate.is_sentence)
            || depths.windows(2).all(|pair| pair[0] == pair[1])
        {
            return Ok(());
        }
        let ends = (ranked
            .iter()
            .map(|tried| trials.read_on(self, tried.fate.cursor)))
        .collect::<Work<Vec<_>>>()?;
        let furthest = ends.iter().max().copied();
        let mut ends = ends.into_iter();
        ranked.retain(|_| ends.next() == furthest);
        Ok(())
    }
}
