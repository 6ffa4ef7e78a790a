//! What can be said of a grammar alone.

use serde::Serialize;

use super::Job;
use crate::play::answer::{MAX_ROWS, Problems};

#[derive(Serialize)]
pub(in crate::play) struct Study {
    /// SVG, unless it would pass the limit on output.
    diagram: Option<String>,
    conflicts: Problems,
    sets: Vec<Sets>,
}

const MAX_NAMES_IN_A_SET: usize = 200;

#[derive(Serialize)]
struct Sets {
    rule: String,
    nullable: bool,
    first: Vec<String>,
    follow: Vec<String>,
}

/// Nothing, for a grammar with errors.
pub(in crate::play) fn study(job: &Job<'_>) -> Option<Study> {
    let grammar = job.grammar()?.compiled().ok()?;
    let sets = grammar
        .each_lookahead(MAX_NAMES_IN_A_SET)
        .take(MAX_ROWS)
        .map(|sets| Sets {
            rule: sets.rule,
            nullable: sets.nullable,
            first: sets.first,
            follow: sets.follow,
        });
    Some(Study {
        diagram: Some(grammar.diagram_svg()).filter(|svg| svg.len() <= job.limits.max_output),
        conflicts: Problems::new(&job.texts, &grammar.conflicts()),
        sets: sets.collect(),
    })
}

/// Of a few, the one nearest to a length that is worth a look: many are a single token.
pub(in crate::play) fn sentence(job: &Job<'_>, seed: u64) -> Option<String> {
    let grammar = job.grammar()?.compiled().ok()?;
    let sentences = grammar
        .sentences(seed)
        .take(3)
        .filter(|sentence| sentence.len() <= job.limits.max_output);
    sentences.min_by_key(|sentence| sentence.len().abs_diff(80))
}
