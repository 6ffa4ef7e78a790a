//! The questions that the page can ask.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Limits;
use super::answer::MOST_ROWS;
use super::languages::{Job, grammar};
use super::texts::Texts;
use super::work::{Field, Work};

#[derive(Deserialize)]
struct Request {
    work: Work,
    question: Question,
}

#[derive(Clone, Copy, Deserialize)]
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
    Sentence {
        seed: u64,
    },
}

/// The JSON of the answer, or why the request makes no sense.
pub(super) fn answer(body: &[u8], limits: Limits) -> Result<Vec<u8>, String> {
    let Request { work, question } = serde_json::from_slice(body)
        .map_err(|error| format!("the request is not understood: {error}"))?;
    let index = match question {
        Question::Run { open } => open,
        Question::Complete { field, .. }
        | Question::Hover { field, .. }
        | Question::Definition { field, .. } => field.unwrap_or(0),
        Question::Study | Question::Sentence { .. } => 0,
    };
    if index >= work.sources.len() {
        return Err(format!("the request has no source {index}"));
    }
    let job = Job::new(&work, Texts::new(&work), limits);
    match question {
        Question::Run { open } => serde_json::to_vec(&job.run(open)),
        Question::Complete { field, at } => serde_json::to_vec(&completions(&job, field, at)),
        Question::Hover { field, at } => serde_json::to_vec(&hover(&job, field, at)),
        Question::Definition { field, at } => {
            serde_json::to_vec(&job.definition(field, job.texts.offset(field, at)))
        }
        Question::Study => serde_json::to_vec(&grammar::study(&job)),
        Question::Sentence { seed } => serde_json::to_vec(&grammar::sentence(&job, seed)),
    }
    .map_err(|error| error.to_string())
}

fn completions(job: &Job<'_>, field: Field, at: u32) -> Vec<Value> {
    let (text, offset) = (job.texts.source(field).text(), job.texts.offset(field, at));
    let found = job
        .language(field)
        .map(|language| language.completions(text, offset))
        .unwrap_or_default();
    let offers = found.into_iter().take(MOST_ROWS).map(|offer| {
        let place = job.texts.place(field, offer.span);
        json!({"place": place, "text": offer.text, "filter": offer.filter, "detail": offer.detail})
    });
    offers.collect()
}

fn hover(job: &Job<'_>, field: Field, at: u32) -> Option<Value> {
    let found = job
        .language(field)?
        .hover(job.texts.source(field).text(), job.texts.offset(field, at))?;
    Some(
        json!({"place": job.texts.place(field, found.span), "code": found.code, "text": found.text}),
    )
}
