//! What the text does around an error: which pieces follow each other, and with what white space between.
//!
//! It is a small language model, a trigram with interpolation, made of this text alone. Where a name is
//! nearly always followed by `(` and no space, putting one in there is cheap.

use rustc_hash::FxHashMap;

use super::costs::{Cost, surprise};
use super::pieces::{Class, Look, Piece, Shape};
use crate::Span;

/// The gain for two neighbours whose very texts stand side by side elsewhere too.
const KNOWN_PAIR: Cost = 10;
/// A slip may also have dropped or added a space, so no white space is held against an edit by more than this.
const ODD_GAP: Cost = 30;
const SPACE_LEFT_OUT_TOO: Cost = 15;
/// What is usual in most languages counts as much as this many pieces of the text.
const PRIOR_WEIGHT: f32 = 20.0;

/// The white space and comments between two pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Gap {
    None,
    Space,
    Wide,
    Line,
}

const GAPS: [Gap; 4] = [Gap::None, Gap::Space, Gap::Wide, Gap::Line];

impl Gap {
    fn of(text: &str) -> Self {
        match text {
            "" => Self::None,
            " " => Self::Space,
            _ if text.contains('\n') => Self::Line,
            _ => Self::Wide,
        }
    }
}

/// What is usual in most languages. Each list has a share for each of the [`GAPS`].
struct Usual {
    /// Of all pieces, for one class of this shape.
    share: f32,
    before: [f32; 4],
    after: [f32; 4],
}

const ANY_GAP: [f32; 4] = [0.45, 0.38, 0.02, 0.15];

fn usual(shape: Shape) -> Usual {
    let (share, before, after) = match shape {
        Shape::Name => (0.25, [0.35, 0.45, 0.02, 0.18], [0.6, 0.32, 0.02, 0.06]),
        Shape::Value => (0.04, [0.35, 0.6, 0.02, 0.03], [0.65, 0.22, 0.01, 0.12]),
        Shape::Keyword => (0.004, [0.05, 0.5, 0.02, 0.43], [0.12, 0.7, 0.02, 0.16]),
        Shape::Opener => (0.05, [0.62, 0.34, 0.01, 0.03], [0.92, 0.04, 0.005, 0.035]),
        Shape::Closer => (0.05, [0.93, 0.04, 0.005, 0.025], [0.5, 0.28, 0.01, 0.21]),
        Shape::BlockOpener => (0.015, [0.2, 0.7, 0.01, 0.09], [0.25, 0.2, 0.01, 0.54]),
        Shape::BlockCloser => (0.015, [0.25, 0.2, 0.01, 0.54], [0.3, 0.15, 0.01, 0.54]),
        Shape::Comma => (0.05, [0.97, 0.02, 0.005, 0.005], [0.15, 0.68, 0.02, 0.15]),
        Shape::Semicolon => (0.04, [0.93, 0.05, 0.005, 0.015], [0.03, 0.17, 0.02, 0.78]),
        Shape::Dot => (0.03, [0.9, 0.06, 0.005, 0.035], [0.9, 0.03, 0.005, 0.065]),
        Shape::Operator => (0.008, [0.3, 0.65, 0.02, 0.03], [0.3, 0.65, 0.02, 0.03]),
        Shape::Junk => (0.004, ANY_GAP, ANY_GAP),
        Shape::Edge => (0.03, [0.3, 0.02, 0.02, 0.66], [0.6, 0.02, 0.02, 0.36]),
    };
    Usual {
        share,
        before,
        after,
    }
}

/// Something that is counted.
#[derive(Clone, Copy)]
enum Feature {
    One(Class),
    Two(Class, Class),
    Three(Class, Class, Class),
    GapAfter(Class, Gap),
    GapBefore(Class, Gap),
    GapBetween(Class, Class, Gap),
    Spelling(u32),
    Spellings(u32, u32),
}

impl Feature {
    /// One word is hashed much faster than the fields would be.
    fn key(self) -> u64 {
        let (kind, [a, b, c]) = match self {
            Self::One(a) => (0, [a, 0, 0]),
            Self::Two(a, b) => (1, [a, b, 0]),
            Self::Three(a, b, c) => (2, [a, b, c]),
            Self::GapAfter(a, gap) => (3, [a, gap as u32, 0]),
            Self::GapBefore(a, gap) => (4, [a, gap as u32, 0]),
            Self::GapBetween(a, b, gap) => (5, [a, b, gap as u32]),
            Self::Spelling(a) => (6, [0, 0, a]),
            Self::Spellings(a, b) => (7, [a >> 12, 0, b]),
        };
        kind << 60 ^ u64::from(a) << 40 ^ u64::from(b) << 20 ^ u64::from(c)
    }
}

/// Whether a sequence is one of the text's own, and so must not be its own evidence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Text,
    Edit,
}

/// Where an edit is written, and whether it has a space before and after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacing {
    pub span: Span,
    pub space_before: bool,
    pub space_after: bool,
}

impl Spacing {
    pub(super) fn exactly(span: Span) -> Self {
        Self {
            span,
            space_before: false,
            space_after: false,
        }
    }
}

pub(super) struct Habits<'t> {
    text: &'t str,
    /// None is blank. Two edges stand at each end.
    pieces: Vec<(Span, Look)>,
    counts: FxHashMap<u64, u32>,
}

/// The pieces that an edit takes out, as a range of indices, and how unusual they are with their neighbours.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    first: usize,
    end: usize,
    surprise: Cost,
}

impl<'t> Habits<'t> {
    pub fn new(text: &'t str, near: impl Iterator<Item = Piece>) -> Self {
        let mut pieces = vec![(Span::at(0), Look::EDGE); 2];
        pieces.extend(near.map(|piece| (piece.span, piece.look)));
        pieces.extend([(Span::at(text.len()), Look::EDGE); 2]);
        let counts = FxHashMap::with_capacity_and_hasher(3 * pieces.len(), Default::default());
        let mut habits = Self {
            text,
            pieces,
            counts,
        };
        for index in 2..habits.pieces.len() {
            let [a, b, c] = [2, 1, 0].map(|back| habits.pieces[index - back].1);
            let gap = habits.gap_before(index);
            let spellings = b
                .spelling
                .zip(c.spelling)
                .filter(|_| b.shape.is_operand() || c.shape.is_operand());
            let features = [
                Feature::One(c.class),
                Feature::Two(b.class, c.class),
                Feature::Three(a.class, b.class, c.class),
                Feature::GapAfter(b.class, gap),
                Feature::GapBefore(c.class, gap),
                Feature::GapBetween(b.class, c.class, gap),
            ];
            let features = (features.into_iter())
                .chain(
                    c.spelling
                        .filter(|_| c.shape != Shape::Value)
                        .map(Feature::Spelling),
                )
                .chain(spellings.map(|(b, c)| Feature::Spellings(b, c)));
            for feature in features {
                *habits.counts.entry(feature.key()).or_default() += 1;
            }
        }
        habits
    }

    pub fn pieces(&self) -> &[(Span, Look)] {
        &self.pieces[2..self.pieces.len() - 2]
    }

    /// How often a word or a mark with that hash occurs.
    pub fn occurrences(&self, spelling: u32) -> u32 {
        self.count(Feature::Spelling(spelling), Origin::Edit) as u32
    }

    fn count(&self, feature: Feature, origin: Origin) -> f32 {
        let count = self.counts.get(&feature.key()).copied().unwrap_or(0);
        count.saturating_sub(u32::from(origin == Origin::Text)) as f32
    }

    fn gap_before(&self, index: usize) -> Gap {
        self.gap(self.pieces[index - 1].0.end, self.pieces[index].0.start)
    }

    fn gap(&self, start: usize, end: usize) -> Gap {
        const NEAR: usize = 200;
        self.text
            .get(start..end)
            .filter(|gap| gap.len() < NEAR)
            .map_or(Gap::Line, Gap::of)
    }

    fn share(&self, look: Look) -> f32 {
        let count = self.count(Feature::One(look.class), Origin::Edit);
        (count + PRIOR_WEIGHT * usual(look.shape).share) / (self.pieces.len() as f32 + PRIOR_WEIGHT)
    }

    /// How much too surprising a piece seems that the grammar asks for, since a short text has not shown yet
    /// how few can stand there.
    pub fn ignorance(&self) -> Cost {
        const WITHOUT_TEXT: f32 = 50.0;
        (WITHOUT_TEXT * PRIOR_WEIGHT / (self.pieces.len() as f32 + PRIOR_WEIGHT)) as Cost
    }

    /// The surprise at a piece, wherever it stands.
    pub fn rarity(&self, look: Look) -> Cost {
        surprise(self.share(look))
    }

    /// The surprise at all but the first two of `looks`.
    fn sequence(&self, looks: &[Look], origin: Origin) -> Cost {
        let blend = |count: f32, total: f32, fallback: f32| {
            (count + 3.0 * fallback) / (total.max(count) + 3.0)
        };
        let mut probability = 1.0;
        let mut gain = 0;
        for (index, triple) in looks.windows(3).enumerate() {
            let [a, b, c] = [0, 1, 2].map(|place| triple[place].class);
            let count = |feature| self.count(feature, origin);
            let after_one = blend(
                count(Feature::Two(b, c)),
                count(Feature::One(b)),
                self.share(triple[2]),
            );
            probability *= blend(
                count(Feature::Three(a, b, c)),
                count(Feature::Two(a, b)),
                after_one,
            );
            if let Some((b, c)) = triple[1].spelling.zip(triple[2].spelling)
                && index + 3 < looks.len()
                && count(Feature::Spellings(b, c)) > 0.0
            {
                gain += KNOWN_PAIR;
            }
        }
        surprise(probability.max(f32::MIN_POSITIVE)) - gain
    }

    /// The share of each of the [`GAPS`] between two pieces. `own` is the one that the text has there.
    fn gaps(&self, left: Look, right: Look, own: Option<Gap>) -> [f32; 4] {
        let learnt = |feature: &dyn Fn(Gap) -> Feature, prior: [f32; 4]| {
            let origin = |gap| {
                if own == Some(gap) {
                    Origin::Text
                } else {
                    Origin::Edit
                }
            };
            normalised(
                GAPS.map(|gap| self.count(feature(gap), origin(gap)) + 2.0 * prior[gap as usize]),
            )
        };
        let after = learnt(
            &|gap| Feature::GapAfter(left.class, gap),
            usual(left.shape).after,
        );
        let before = learnt(
            &|gap| Feature::GapBefore(right.class, gap),
            usual(right.shape).before,
        );
        let both = normalised(std::array::from_fn(|gap| {
            after[gap] * before[gap] / ANY_GAP[gap]
        }));
        learnt(
            &|gap| Feature::GapBetween(left.class, right.class, gap),
            both,
        )
    }

    pub fn opening(&self, removed: Span) -> Opening {
        let inner = self.pieces();
        let first = 2 + inner.partition_point(|(span, _)| span.end <= removed.start);
        let end = first.max(2 + inner.partition_point(|(span, _)| span.start < removed.end));
        let looks: Vec<Look> = self.pieces[first - 2..end + 2]
            .iter()
            .map(|piece| piece.1)
            .collect();
        let gap = |index: usize| {
            let own = self.gap_before(index);
            gap_cost(
                self.gaps(self.pieces[index - 1].1, self.pieces[index].1, Some(own)),
                own,
            )
        };
        Opening {
            first,
            end,
            surprise: self.sequence(&looks, Origin::Text) + (first..=end).map(gap).sum::<Cost>(),
        }
    }

    /// How much more unusual the text gets with `looks` in the opening, before their white space is counted.
    pub fn filling(&self, opening: Opening, looks: impl Iterator<Item = Look>) -> Cost {
        const LONGEST: usize = 8;
        let outside = |from: usize| self.pieces[from..from + 2].iter().map(|piece| piece.1);
        let mut all = [Look::EDGE; LONGEST + 4];
        let mut length = 0;
        for look in outside(opening.first - 2)
            .chain(looks.take(LONGEST))
            .chain(outside(opening.end))
        {
            all[length] = look;
            length += 1;
        }
        self.sequence(&all[..length], Origin::Edit) - opening.surprise
    }

    /// The likeliest white space for an edit, and its cost. `ends` are the first and the last piece that it
    /// writes. Within `room`, all that is not removed is skipped text.
    pub fn spacing(
        &self,
        removed: Span,
        ends: Option<[Look; 2]>,
        room: Option<Span>,
    ) -> (Cost, Spacing) {
        let Opening { first, end, .. } = self.opening(removed);
        let (left_span, left) = self.pieces[first - 1];
        let (right_span, right) = self.pieces[end];
        let gaps_at = |span: Span| {
            [
                self.gap(left_span.end, span.start),
                self.gap(span.end, right_span.start),
            ]
        };
        let Some([head, tail]) = ends else {
            let [before, after] = gaps_at(removed);
            let shares = self.gaps(left, right, None);
            let keeps_before = before == Gap::Line
                || (after != Gap::Line && gap_cost(shares, before) < gap_cost(shares, after));
            let cost = gap_cost(shares, if keeps_before { before } else { after });
            let span = match room {
                None => removed,
                Some(_) if keeps_before => Span::new(
                    removed.start,
                    self.text.len() - self.text[removed.end..].trim_start_matches(' ').len(),
                ),
                Some(_) => Span::new(
                    self.text[..removed.start].trim_end_matches(' ').len(),
                    removed.end,
                ),
            };
            return (cost, Spacing::exactly(span));
        };
        let shares = [self.gaps(left, head, None), self.gaps(tail, right, None)];
        let written_at = |span: Span| {
            let side = |side: usize| {
                let own = gap_cost(shares[side], gaps_at(span)[side]);
                let spaced = gap_cost(shares[side], Gap::Space);
                let adds_space = room.is_some() && gaps_at(span)[side] == Gap::None && spaced < own;
                (
                    if adds_space {
                        own.min(spaced + SPACE_LEFT_OUT_TOO)
                    } else {
                        own
                    },
                    adds_space,
                )
            };
            let [(before, space_before), (after, space_after)] = [0, 1].map(side);
            (
                before + after,
                Spacing {
                    span,
                    space_before,
                    space_after,
                },
            )
        };
        let others = room
            .filter(|room| removed.is_empty() && !room.is_empty())
            .into_iter()
            .flat_map(|room| {
                let after_space = self.text[room.range()]
                    .starts_with("  ")
                    .then_some(room.start + 1);
                after_space.into_iter().chain([room.end]).map(Span::at)
            });
        others
            .map(written_at)
            .fold(written_at(removed), |best, other| {
                if other.0 < best.0 { other } else { best }
            })
    }
}

fn normalised(weights: [f32; 4]) -> [f32; 4] {
    let total: f32 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

fn gap_cost(shares: [f32; 4], gap: Gap) -> Cost {
    surprise(shares[gap as usize]).min(ODD_GAP)
}
