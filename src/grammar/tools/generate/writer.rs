//! Writes one candidate text by expanding the grammar. The text may still fail to match, because of a
//! difference, a lookahead, or tokens that merge into a longer one.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dice::Dice;
use super::goals::Want;
use crate::grammar::engine::Engine;
use crate::grammar::model::{Capture, CharSet, ExprId, Kind, Literal, Model, NEVER, readable};
use crate::grammar::{Grammar, Limits, Subject};

/// After this many failed tries in a row, texts become *wild*: they use all that the grammar allows, and not
/// only what reads well.
pub(super) const WILD_AFTER: u32 = 12;
/// A step of writing takes about as long as this many of the engine.
pub(super) const STEP_COST: u64 = 30;
const MAX_RETRIES: u32 = 20;
/// Bounds the memory in `Writer::excluders`. Each of those engines can be as large as the grammar, so their
/// number times the number of expressions is limited.
const MAX_EXCLUDING_EXPRESSIONS: usize = 1_000_000;
/// A covering sentence picks from a shortlist where a choice has more alternatives than this. Looking
/// through them all for each goal would take time that grows with the square of their number.
const WIDEST_SEARCHED: usize = 256;

pub(super) struct Writer {
    grammar: Grammar,
    model: Arc<Model>,
    costs: Vec<u64>,
    /// What stands between tokens, if plain white space can.
    gap: Option<&'static str>,
    /// An engine for the right side of each difference, keyed by that expression.
    excluders: FxHashMap<ExprId, Engine>,
    /// Keyed by the expression of the choice.
    wide_choices: FxHashMap<ExprId, WideChoice>,
    pub dice: Dice,
    /// The steps taken, in all.
    pub work: u64,
}

struct WideChoice {
    cheapest: ExprId,
    /// The alternatives that were still goals when last seen, in reverse order.
    goals: Vec<ExprId>,
}

/// What is asked of one text.
#[derive(Default)]
pub(super) struct Brief<'a> {
    /// How many characters it may have beyond the fewest possible.
    pub slack: u64,
    /// Whether to use all that the grammar allows, and not only what reads well.
    pub wild: bool,
    /// Expressions to go through, from the start rule's body inwards.
    pub route: &'a [ExprId],
    /// Whether the slack is kept for the end of the route.
    pub saves_slack: bool,
    /// Indexed by expression: whether it is, or leads to, an unreached goal. If it is empty, only the route steers.
    pub wanted: &'a [Want],
}

/// A text, and where its literals, characters or tokens start.
#[derive(Default)]
pub(super) struct Draft {
    pub text: String,
    pub cuts: Vec<usize>,
    slack: u64,
    /// How many indented blocks are open.
    depth: usize,
    /// Past this much work, every decision is the cheapest.
    hurry_at: u64,
    taken: FxHashSet<ExprId>,
    /// By the number of a label: its latest text in the current token.
    kept: FxHashMap<u32, String>,
}

impl Draft {
    /// For a grammar of octets: the text that these bytes are, if they are UTF-8.
    fn decoded(self) -> Option<Self> {
        let text = String::from_utf8(octets(&self.text)).ok()?;
        let starts: Vec<usize> = self.text.char_indices().map(|(start, _)| start).collect();
        let cut =
            |cut: &usize| text.floor_char_boundary(starts.partition_point(|start| start < cut));
        let cuts = self.cuts.iter().map(cut).collect();
        Some(Self { text, cuts, ..self })
    }
}

/// The bytes that the characters of a draft stand for, in a grammar of octets.
fn octets(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

enum Task {
    /// With its index in the route, if it is on it.
    Write(ExprId, Option<usize>),
    /// Keeps the text from this offset on, for the back-references to a label.
    Keep(u32, usize),
    /// Decides whether a repetition goes on after this many iterations.
    Again(ExprId, u32),
    /// Tests a difference whose left side has just been written. It holds the index in the route, the offset
    /// and slack at which the left side began, and the number of tries so far.
    Check(ExprId, Option<usize>, (usize, u64), u32),
}

impl Writer {
    pub fn new(grammar: &Grammar, seed: u64) -> Self {
        let model = Arc::clone(&grammar.model);
        let skips = |gap: &&str| {
            model
                .skip
                .is_some_and(|skip| grammar.at_rule(skip).matches(gap) == Ok(true))
        };
        let (costs, gap) = (model.costs(), [" ", "\n", "\t"].into_iter().find(skips));
        Self {
            grammar: grammar.clone(),
            model,
            costs,
            gap,
            excluders: FxHashMap::default(),
            wide_choices: FxHashMap::default(),
            dice: Dice::new(seed),
            work: 0,
        }
    }

    /// Sets the limits for testing a text against the right side of a difference.
    pub fn set_limits(&mut self, limits: Limits) {
        self.grammar.limits = limits;
    }

    /// Gives up past `most_bytes` or when `work` reaches `most_work`.
    pub fn write(&mut self, brief: &Brief<'_>, most_bytes: usize, most_work: u64) -> Option<Draft> {
        let model = Arc::clone(&self.model);
        let hurry_at = self
            .work
            .saturating_add(brief.slack.saturating_add(10).saturating_mul(50));
        let mut draft = Draft {
            slack: if brief.saves_slack { 0 } else { brief.slack },
            hurry_at,
            ..Draft::default()
        };
        let mut tasks = vec![Task::Write(
            model.body(self.grammar.start),
            (!brief.route.is_empty()).then_some(0),
        )];
        while let Some(task) = tasks.pop() {
            self.work += 1;
            if draft.text.len() > most_bytes || self.work > most_work {
                return None;
            }
            match task {
                Task::Write(expr, step) => {
                    self.expr(&model, (expr, step), brief, &mut draft, &mut tasks)?
                }
                Task::Keep(label, from) => {
                    _ = draft.kept.insert(label, draft.text[from..].to_owned())
                }
                Task::Again(expr, rounds) => {
                    let &Kind::Repeat { item, min, max } = model.kind(expr) else {
                        continue;
                    };
                    if rounds < min
                        || (Some(rounds) != max && self.goes_again(item, brief, &mut draft))
                    {
                        tasks.extend([Task::Again(expr, rounds + 1), Task::Write(item, None)]);
                    }
                }
                Task::Check(expr, step, (from, slack), tries) => {
                    let &Kind::Difference([base, excluded]) = model.kind(expr) else {
                        continue;
                    };
                    if self.excludes(excluded, &draft.text[from..]) {
                        (tries < MAX_RETRIES && !self.dice.is_counting()).then_some(())?;
                        draft.text.truncate(from);
                        draft.cuts.retain(|&cut| cut < from);
                        // A difference often excludes all the short texts, so allow a longer one on each try.
                        draft.slack = slack + u64::from(tries);
                        tasks.extend([
                            Task::Check(expr, step, (from, slack), tries + 1),
                            Task::Write(base, step),
                        ]);
                    }
                }
            }
        }
        if model.options.octets {
            return draft.decoded();
        }
        Some(draft)
    }

    fn expr(
        &mut self,
        model: &Model,
        (expr, step): (ExprId, Option<usize>),
        brief: &Brief<'_>,
        draft: &mut Draft,
        tasks: &mut Vec<Task>,
    ) -> Option<()> {
        let ahead = step.and_then(|step| brief.route.get(step + 1).copied());
        let step_of = |part: ExprId| step.filter(|_| ahead == Some(part)).map(|step| step + 1);
        let write = |part: ExprId| Task::Write(part, step_of(part));
        let is_steered = ahead.is_some()
            || brief
                .wanted
                .get(expr)
                .is_some_and(|want| want.leads_to_goal);
        if brief.saves_slack && step.is_some() && ahead.is_none() {
            draft.slack = brief.slack;
        }
        if let (&Kind::Rule(rule), Some(tokens)) = (model.kind(expr), model.indentation)
            && model.is_layout(rule)
        {
            draft.text.extend((rule == tokens.newline).then_some('\n'));
            draft.depth = (draft.depth + usize::from(rule == tokens.indent))
                .saturating_sub((rule == tokens.dedent).into());
            return Some(());
        }
        let is_token =
            model.exprs[expr].token.is_some() && model.reads_tokens(model.exprs[expr].rule);
        if is_token && !draft.text.is_empty() && draft.cuts.last() != Some(&draft.text.len()) {
            draft.cuts.push(draft.text.len());
            let starts_line = model.indentation.is_some() && draft.text.ends_with('\n');
            let gap = if starts_line {
                "  ".repeat(draft.depth)
            } else {
                self.gap(brief.wild)
            };
            draft.text += &gap;
        }
        if is_token || !model.reads_tokens(self.grammar.start) {
            draft
                .cuts
                .extend((draft.cuts.last() != Some(&draft.text.len())).then_some(draft.text.len()));
        }
        if is_token {
            draft.kept.clear();
        }
        match model.exprs[expr].capture {
            Some(Capture::Keep(label)) => tasks.push(Task::Keep(label, draft.text.len())),
            Some(Capture::Recall(label)) => {
                draft.text += draft.kept.get(&label).map_or("", String::as_str);
                return Some(());
            }
            None => {}
        }
        let may_keep_text = model.skip.is_some() && model.facts.has_names[expr];
        match *model.kind(expr) {
            Kind::Literal(ref literal) => self.literal(literal, brief.wild, &mut draft.text),
            Kind::Class(ref set) => draft.text.push(self.character(set, brief.wild)?),
            _ if let Some(set) = model.facts.set[expr].as_ref().filter(|_| {
                !is_steered && !may_keep_text && !model.reads_tokens(model.exprs[expr].rule)
            }) =>
            {
                draft.text.push(self.character(set, brief.wild)?);
            }
            Kind::Unknown => return None,
            // A lookahead is ignored here. If it does not hold, the engine rejects the finished text.
            Kind::Lookahead { .. } => {}
            Kind::Rule(rule) => tasks.push(write(model.body(rule))),
            Kind::Sequence(ref parts) => tasks.extend(parts.iter().rev().map(|&part| write(part))),
            Kind::Choice(ref alternatives) => {
                let shortlist = (!brief.route.is_empty() && alternatives.len() > WIDEST_SEARCHED)
                    .then(|| self.shortlist(expr, alternatives, brief));
                let alternatives = shortlist.as_ref().unwrap_or(alternatives);
                // Looking through many alternatives is work, but no sign of a text that will not end.
                draft.hurry_at = draft.hurry_at.saturating_add(alternatives.len() as u64 / 8);
                let taken = ahead.or_else(|| self.alternative(expr, alternatives, brief, draft))?;
                draft.slack = draft
                    .slack
                    .saturating_sub(model.facts.shortest[taken] - model.facts.shortest[expr]);
                draft
                    .taken
                    .extend((!brief.wanted.is_empty()).then_some(taken));
                tasks.push(write(taken));
            }
            Kind::Repeat { item, .. } if ahead.is_some() => {
                tasks.extend([Task::Again(expr, 1), write(item)])
            }
            Kind::Repeat { .. } => tasks.push(Task::Again(expr, 0)),
            Kind::Difference([base, _]) => tasks.extend([
                Task::Check(expr, step_of(base), (draft.text.len(), draft.slack), 0),
                write(base),
            ]),
        }
        Some(())
    }

    /// The first alternatives that are still goals, some others at random, and the cheapest.
    fn shortlist(
        &mut self,
        choice: ExprId,
        alternatives: &[ExprId],
        brief: &Brief<'_>,
    ) -> Vec<ExprId> {
        const OF_EACH_KIND: usize = 32;
        let wide = self
            .wide_choices
            .entry(choice)
            .or_insert_with(|| WideChoice {
                cheapest: *alternatives
                    .iter()
                    .min_by_key(|&&part| self.costs[part])
                    .expect("a wide choice has alternatives"),
                goals: alternatives.iter().rev().copied().collect(),
            });
        let mut shortlist = Vec::new();
        if !brief.wanted.is_empty() {
            let goals =
                std::iter::from_fn(|| wide.goals.pop()).filter(|&part| brief.wanted[part].is_goal);
            shortlist.extend(goals.take(OF_EACH_KIND));
            wide.goals.extend(shortlist.iter().rev());
        }
        let from = self.dice.below(alternatives.len() - OF_EACH_KIND + 1);
        shortlist.extend(&alternatives[from..from + OF_EACH_KIND]);
        shortlist.push(wide.cheapest);
        shortlist
    }

    fn alternative(
        &mut self,
        choice: ExprId,
        alternatives: &[ExprId],
        brief: &Brief<'_>,
        draft: &Draft,
    ) -> Option<ExprId> {
        let facts = &self.model.facts;
        self.work += alternatives.len() as u64 / 8;
        let cheapest = alternatives
            .iter()
            .copied()
            .min_by_key(|&alternative| self.costs[alternative]);
        let fits = |&part: &ExprId| {
            facts.shortest[part] != NEVER
                && !self.model.is_wrong_form(part)
                && facts.shortest[part] - facts.shortest[choice] <= draft.slack
        };
        let fitting: Vec<ExprId> = alternatives.iter().copied().filter(fits).collect();
        if self.work > draft.hurry_at {
            return cheapest;
        }
        // Plain characters come far more often than the escapes beside them.
        let weight = |part: ExprId| match (brief.wanted.get(part), &facts.set[part]) {
            (Some(want), _) if want.is_goal && !draft.taken.contains(&part) => 10_000,
            (Some(want), _) if want.leads_to_goal => 100,
            (_, Some(set)) if set.len() > 8 && !brief.wild => 12,
            _ => 1,
        };
        self.dice.weighted(&fitting, weight)
    }

    fn goes_again(&mut self, item: ExprId, brief: &Brief<'_>, draft: &mut Draft) -> bool {
        let facts = &self.model.facts;
        let percent = match brief.wanted.get(item) {
            Some(want) if want.is_goal || want.leads_to_goal => 85,
            _ if brief.wild => 70,
            Some(_) => 15,
            _ if facts.blank[item] => 10,
            _ if facts.regular[item] => 60,
            // The more room there is, the likelier a structure grows.
            _ => 40 + draft.slack.min(120) as usize / 4,
        };
        let cost = facts.shortest[item].max(1);
        let again = cost <= draft.slack
            && !self.model.is_wrong_form(item)
            && self.work <= draft.hurry_at
            && self.dice.chance(percent);
        draft.slack -= if again { cost } else { 0 };
        again
    }

    fn literal(&mut self, literal: &Literal, wild: bool, text: &mut String) {
        for c in literal.text.chars() {
            if c == ' ' && literal.words {
                *text += &self.gap(false);
            } else if literal.folds && wild && c.is_ascii_alphabetic() && self.dice.chance(30) {
                text.push(char::from(c as u8 ^ 0x20));
            } else {
                text.push(c);
            }
        }
    }

    fn character(&mut self, set: &CharSet, wild: bool) -> Option<char> {
        let ascii = |liked: fn(&char) -> bool| {
            (' '..='~')
                .filter(|c| liked(c) && set.contains((*c).into()))
                .collect::<Vec<_>>()
        };
        if self.dice.is_counting() || (wild && self.dice.chance(50)) {
            return nth(set, self.dice.below(set.len().max(1) as usize) as u32);
        }
        let liked = match self.dice.below(20) {
            0 => ascii(|_| true),
            1..4 => ascii(char::is_ascii_alphanumeric),
            _ => ascii(char::is_ascii_lowercase),
        };
        self.dice
            .one_of(&liked)
            .or_else(|| self.dice.one_of(&ascii(|_| true)))
            .or_else(|| {
                let drawn = (0..20)
                    .filter_map(|_| nth(set, self.dice.below(set.len().max(1) as usize) as u32))
                    .find(|c| c.is_alphanumeric());
                drawn.or_else(|| readable(set))
            })
    }

    /// Text to stand between tokens. A wild one may be none, or any that is skipped.
    fn gap(&mut self, wild: bool) -> String {
        let style = if wild && !self.dice.is_counting() {
            self.dice.below(4)
        } else {
            2
        };
        match (self.gap, self.model.skip) {
            _ if style == 0 => String::new(),
            (Some(gap), _) if style > 1 => gap.to_owned(),
            // The skip rule may itself contain a `%w` string, whose gap must not recurse into the skip rule again.
            (_, Some(skip)) if skip != self.grammar.start => {
                let start = std::mem::replace(&mut self.grammar.start, skip);
                let draft = self.write(
                    &Brief {
                        slack: 4,
                        ..Brief::default()
                    },
                    1000,
                    self.work + 1000,
                );
                self.grammar.start = start;
                draft.map(|draft| draft.text).unwrap_or_default()
            }
            _ => String::new(),
        }
    }

    fn excludes(&mut self, excluded: ExprId, text: &str) -> bool {
        self.work += text.len() as u64;
        let is_full = self.excluders.len() * self.model.exprs.len() >= MAX_EXCLUDING_EXPRESSIONS;
        if is_full && !self.excluders.contains_key(&excluded) {
            // This test only saves tries: the engine still rejects an excluded text when it checks the whole.
            return false;
        }
        let engine = self
            .excluders
            .entry(excluded)
            .or_insert_with(|| self.grammar.usual_view().engine_for_part(excluded));
        let bytes = self.model.options.octets.then(|| octets(text));
        let blank = bytes.as_ref().map(|bytes| " ".repeat(bytes.len()));
        let text = blank.as_deref().unwrap_or(text);
        let subject = Subject::from(text).reading(bytes.as_deref().unwrap_or(text.as_bytes()));
        self.grammar
            .matches_by(engine, subject, self.grammar.limits)
            .unwrap_or_else(|_| {
                self.work += self.grammar.limits.max_steps / STEP_COST;
                true
            })
    }
}

fn nth(set: &CharSet, mut index: u32) -> Option<char> {
    set.ranges().find_map(|range| {
        let point = range.start() + index;
        index = index.saturating_sub(range.end() - range.start() + 1);
        range.contains(&point).then(|| char::from_u32(point))?
    })
}
