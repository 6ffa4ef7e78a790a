//! The questions that the page can ask.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Limits;
use super::answer::MAX_ROWS;
use super::dropped;
use super::languages::{Job, study, tools};
use super::work::{Field, Named, Work};

#[derive(Deserialize)]
struct Request {
    work: Work,
    question: Question,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Question {
    /// The result, with the highlights and the tree of the source that is open.
    Run {
        open: usize,
    },
    Complete {
        field: Field,
        at: u32,
    },
    Hover {
        field: Field,
        at: u32,
    },
    Definition {
        field: Field,
        at: u32,
    },
    /// What depends on a grammar alone, and may be slow.
    Study,
    /// The input, formatted.
    Format,
    /// The input, with the matches of its pattern replaced.
    Rewrite,
    Sentence {
        seed: u64,
    },
    /// Where files that the user has picked or dropped belong.
    Open {
        files: Vec<Named>,
    },
}

/// The JSON of the answer, or why the request makes no sense.
///
/// `elapsed` gives the time since the request came, because WebAssembly has no clock of its own.
pub fn answer(
    body: &[u8],
    limits: Limits,
    elapsed: &dyn Fn() -> Duration,
) -> Result<String, String> {
    let Request { work, question } = serde_json::from_slice(body)
        .map_err(|error| format!("the request is not understood: {error}"))?;
    let index = match question {
        Question::Run { open } => open,
        Question::Complete { field, .. }
        | Question::Hover { field, .. }
        | Question::Definition { field, .. } => field.unwrap_or(0),
        Question::Study
        | Question::Format
        | Question::Rewrite
        | Question::Sentence { .. }
        | Question::Open { .. } => 0,
    };
    if index >= work.sources.len() {
        return Err(format!("the request has no source {index}"));
    }
    let job = Job::new(&work, limits, elapsed);
    match question {
        Question::Run { open } => serde_json::to_string(&job.run(open)),
        Question::Complete { field, at } => serde_json::to_string(&completions(&job, field, at)),
        Question::Hover { field, at } => serde_json::to_string(&hover(&job, field, at)),
        Question::Definition { field, at } => {
            serde_json::to_string(&job.definition(field, job.texts.offset(field, at)))
        }
        Question::Format => serde_json::to_string(&tools::formatted(&job)),
        Question::Rewrite => serde_json::to_string(&tools::rewritten(&job)),
        Question::Study => serde_json::to_string(&study::study(&job)),
        Question::Sentence { seed } => serde_json::to_string(&study::sentence(&job, seed)),
        Question::Open { files } => serde_json::to_string(&dropped::sort(&job, files)?),
    }
    .map_err(|error| error.to_string())
}

fn completions(job: &Job<'_>, field: Field, at: u32) -> Vec<Value> {
    let offset = job.texts.offset(field, at);
    let found = job.analyse(field, |analysis| analysis.completions(offset));
    let offers = found.into_iter().flatten().take(MAX_ROWS).map(|offer| {
        let place = job.texts.place(field, offer.span);
        json!({"place": place, "text": offer.text, "filter": offer.filter, "detail": offer.detail})
    });
    offers.collect()
}

fn hover(job: &Job<'_>, field: Field, at: u32) -> Option<Value> {
    let offset = job.texts.offset(field, at);
    let found = job.analyse(field, |analysis| analysis.hover(offset))??;
    Some(
        json!({"place": job.texts.place(field, found.span), "code": found.code, "text": found.text}),
    )
}
