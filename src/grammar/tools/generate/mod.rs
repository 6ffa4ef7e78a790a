//! Generates texts from a grammar. The engine checks each one before it is returned.

mod cover;
mod dice;
mod goals;
mod writer;

use std::fmt;
use std::hash::BuildHasher;

use cover::{Bounds, Cover, GaveUp};
use rustc_hash::{FxBuildHasher, FxHashSet};
use writer::{Brief, Draft, STEP_COST, WILD_AFTER, Writer};

use crate::Diagnostic;
use crate::grammar::Grammar;
use crate::grammar::model::{Kind, NEVER};
use crate::text::wording::counted;

/// After this many failed tries in a row, the remaining sentences are enumerated instead of drawn at random.
const COUNT_AFTER: u32 = 300;
const TRIES_FOR_A_MISS: u32 = 3000;

/// An iterator over distinct texts generated from a grammar. The same seed gives the same texts.
/// [`Grammar::sentences`], [`Grammar::near_misses`] and [`Grammar::covering_sentences`] create one.
///
/// It ends when it finds no more texts within the [maximum size](Self::with_max_size), or has spent
/// [`Limits::max_steps`](crate::grammar::Limits::max_steps) without finding a new one. Most grammars have a vast
/// number of sentences, so bound it with `take`.
pub struct Sentences {
    grammar: Grammar,
    writer: Writer,
    plan: Plan,
    max_size: usize,
    seen: FxHashSet<u64>,
    is_over: bool,
    /// Whether it ended for lack of steps, or at a limit of the engine.
    gave_up: bool,
}

enum Plan {
    Random,
    NearMisses,
    Cover(Box<Cover>),
}

impl Grammar {
    /// Generates distinct random texts that match the grammar, of up to 200 characters by default.
    ///
    /// ```
    /// let bits = parsling::grammar::compile("Bits ::= [01] [01]", &Default::default())?;
    /// let mut all: Vec<String> = bits.sentences(7).collect();
    /// all.sort();
    /// assert_eq!(all, ["00", "01", "10", "11"]);
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn sentences(&self, seed: u64) -> Sentences {
        self.planned(Plan::Random, seed)
    }

    /// Generates texts that do not match, each one small edit away from a text that does. They serve as
    /// negative test cases.
    pub fn near_misses(&self, seed: u64) -> Sentences {
        self.planned(Plan::NearMisses, seed)
    }

    /// Few sentences, whose trees together use every rule and alternative. One that random tries do not reach is
    /// left out, such as an alternative that an earlier one always wins over.
    pub fn covering_sentences(&self, seed: u64) -> Sentences {
        self.planned(Plan::Cover(Box::new(Cover::new(self))), seed)
    }

    fn planned(&self, plan: Plan, seed: u64) -> Sentences {
        let (grammar, writer, seen) = (self.clone(), Writer::new(self, seed), FxHashSet::default());
        Sentences {
            grammar,
            writer,
            plan,
            max_size: Sentences::DEFAULT_MAX_SIZE,
            seen,
            is_over: false,
            gave_up: false,
        }
    }
}

impl Sentences {
    pub(crate) const DEFAULT_MAX_SIZE: usize = 200;

    /// Sets the most characters in a text, which is 200 by default.
    #[must_use]
    pub fn with_max_size(self, max_size: usize) -> Self {
        Self { max_size, ..self }
    }

    pub(crate) fn gave_up(&self) -> bool {
        self.gave_up
    }

    /// What covering sentences have left unreached.
    pub(crate) fn gaps(&self) -> Vec<Diagnostic> {
        if let Plan::Cover(cover) = &self.plan {
            cover.gaps()
        } else {
            Vec::new()
        }
    }

    /// Why there was no text at all.
    pub(crate) fn why_none(&self) -> Diagnostic {
        let (model, shortest) = (&self.grammar.model, self.shortest());
        let (message, help) = match self.plan {
            _ if shortest == NEVER => (
                "the grammar has no sentence".to_owned(),
                "`parsling grammar check` says why",
            ),
            _ if shortest > self.max_size as u64 => (
                format!(
                    "the shortest sentence has {}",
                    counted(shortest as usize, "character")
                ),
                "raise `--max-size`",
            ),
            Plan::NearMisses => (
                "found no text near a sentence that does not match".to_owned(),
                "the grammar may match everything",
            ),
            _ => (
                format!("found no sentence of up to {} characters", self.max_size),
                "a difference or a longer token may rule them all out; or raise `--max-size` or `--max-steps`",
            ),
        };
        let error = Diagnostic::error("grammar::no_sentence", message)
            .at(model.rules[self.grammar.start].name_span, "from this rule");
        model.files.place(error.with_help(help))
    }

    fn shortest(&self) -> u64 {
        self.grammar.model.facts.shortest[self.grammar.model.body(self.grammar.start)]
    }

    /// Whether the text is of the right size, and has this verdict.
    fn has_verdict(&mut self, text: &str, matches: bool) -> bool {
        self.writer.work += 10 + text.len() as u64;
        text.chars().count() <= self.max_size && {
            let verdict = self.grammar.matches(text);
            self.gave_up |= verdict.is_err();
            verdict == Ok(matches)
        }
    }

    fn is_new(&mut self, text: &str, matches: bool) -> bool {
        let hash = FxBuildHasher.hash_one(text);
        !self.seen.contains(&hash) && self.has_verdict(text, matches) && self.seen.insert(hash)
    }

    fn draft(&mut self, brief: &Brief<'_>, most_work: u64) -> Option<Draft> {
        let draft = self
            .writer
            .write(brief, self.max_size.saturating_mul(4), most_work);
        self.gave_up |= self.writer.work > most_work;
        draft
    }

    fn random_draft(&mut self, tries: u32, room: u64, most_work: u64) -> Option<Draft> {
        let slack = if self.writer.dice.is_counting() {
            room
        } else {
            self.writer.dice.random.u64(..=room)
        };
        self.draft(
            &Brief {
                slack,
                wild: tries >= WILD_AFTER || self.writer.dice.is_counting(),
                ..Brief::default()
            },
            most_work,
        )
    }

    fn random(&mut self, room: u64, most_work: u64) -> Option<String> {
        for tries in 0.. {
            let is_counting = tries >= COUNT_AFTER || self.writer.dice.is_counting();
            if self.gave_up || (is_counting && !self.writer.dice.count_on()) {
                break;
            }
            if let Some(draft) = self
                .random_draft(tries, room, most_work)
                .filter(|draft| self.is_new(&draft.text, true))
            {
                return Some(draft.text);
            }
        }
        None
    }

    fn near_miss(&mut self, room: u64, most_work: u64) -> Option<String> {
        (0..TRIES_FOR_A_MISS).find_map(|tries| {
            (!self.gave_up).then_some(())?;
            let draft = self
                .random_draft(tries / 4, room, most_work)
                .filter(|draft| self.has_verdict(&draft.text, true))?;
            Some(self.edited(&draft)).filter(|text| self.is_new(text, false))
        })
    }

    /// The text with one piece or character dropped, doubled, swapped with the next, replaced or added.
    fn edited(&mut self, Draft { text, cuts, .. }: &Draft) -> String {
        let (model, dice) = (&self.grammar.model, &mut self.writer.dice);
        let mut cuts = if dice.chance(60) {
            cuts.clone()
        } else {
            text.char_indices().map(|(at, _)| at).collect()
        };
        cuts.extend([text.len(); 3]);
        let first = dice.below(cuts.len() - 2);
        let [start, end, next] = [0, 1, 2].map(|step| cuts[first + step]);
        let (piece, following) = (&text[start..end], &text[end..next]);
        let mut foreign = || match model.kind(dice.below(model.exprs.len())) {
            Kind::Literal(literal) => literal.text.clone(),
            // A character just outside a range is the likeliest to be let in by mistake.
            Kind::Class(set)
                if let Some(c) = dice.one_of(set.bounds()).and_then(|bound| {
                    char::from_u32(bound.saturating_sub(set.contains(bound).into()))
                }) =>
            {
                c.into()
            }
            _ => char::from(b' ' + dice.below(95) as u8).into(),
        };
        let edits = [
            following.to_owned(),
            [piece, piece, following].concat(),
            [following, piece].concat(),
            foreign() + following,
            foreign() + piece + following,
        ];
        [
            &text[..start],
            &edits[dice.below(edits.len())],
            &text[next..],
        ]
        .concat()
    }
}

impl Iterator for Sentences {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let room = (self.max_size as u64)
            .checked_sub(self.shortest())
            .filter(|_| !self.is_over && self.shortest() != NEVER)?;
        let most_work = self
            .writer
            .work
            .saturating_add(self.grammar.limits.max_steps / STEP_COST);
        let text = match self.plan {
            Plan::Random => self.random(room, most_work),
            Plan::NearMisses => self.near_miss(room, most_work),
            Plan::Cover(ref mut cover) => {
                let bounds = Bounds {
                    max_size: self.max_size,
                    room,
                    most_work,
                };
                cover
                    .next_sentence(&mut self.writer, bounds)
                    .unwrap_or_else(|GaveUp| {
                        self.gave_up = true;
                        None
                    })
            }
        };
        self.is_over = text.is_none();
        text
    }
}

impl fmt::Debug for Sentences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sentences({:?})", self.grammar)
    }
}
