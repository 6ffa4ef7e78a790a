//! What a grammar's language has besides its parser: names, rules, search and a formatter.

use std::sync::Arc;

use serde::Serialize;

use super::{Job, Run};
use crate::grammar::find::Pattern;
use crate::grammar::{Grammar, Language};
use crate::play::answer::{MAX_ROWS, Output, Row};
use crate::play::texts::{FIND_BOX, REPLACE_BOX};
use crate::play::work::INPUT;
use crate::project;
use crate::text::boundary::CONFIG_FILE;
use crate::text::wording::counted;
use crate::{Diagnostic, Error, Source};

/// What a button makes of the input.
#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::play) enum Edited {
    Text(String),
    Refusal(String),
}

/// The language with all that the tab's `parsling.toml` says of it.
pub(super) fn language<'j>(
    job: &'j Job<'_>,
    grammar: &Grammar,
) -> Result<&'j Arc<Language>, Error> {
    let configured = job.configured.get_or_init(|| {
        let language = Language::new(grammar.clone());
        let Some(index) = job.work.configuration() else {
            return Ok(Arc::new(language));
        };
        project::configure(language, job.texts.source(Some(index)).clone()).map(Arc::new)
    });
    configured.as_ref().map_err(Error::clone)
}

/// Reports the mistakes in names, and the matches of rules.
pub(super) fn check(job: &Job<'_>, grammar: &Grammar, run: &mut Run) {
    if job.work.configuration().is_none() {
        return;
    }
    if let Err(error) = language(job, grammar) {
        run.found.extend_from_slice(error.diagnostics());
    }
    let is_beyond_syntax = |found: &Diagnostic| {
        ["names::", "rules::"]
            .iter()
            .any(|family| found.code().starts_with(family))
    };
    let found = job
        .analyse(INPUT, |analysis| analysis.diagnostics())
        .into_iter()
        .flatten();
    run.found.extend(
        found
            .filter(is_beyond_syntax)
            .map(|found| found.in_source(job.input())),
    );
}

/// Shows the matches of the pattern in place of the tree, each with its replacement.
pub(super) fn find(
    job: &Job<'_>,
    grammar: &Grammar,
    written: &str,
    run: &mut Run,
) -> Result<(), Error> {
    run.say("not searched");
    let pattern = Pattern::new(grammar, Source::new(FIND_BOX, written))?;
    let text = pattern.parse(job.input());
    let matches = pattern.find(&text)?;
    let template = job
        .work
        .option("rewrite")
        .map(|template| pattern.template(Source::new(REPLACE_BOX, template)))
        .transpose()?;
    let rewrite = template
        .filter(|_| text.errors().is_empty())
        .map(|template| pattern.rewrite(&text, &template))
        .transpose()?;
    let rows = matches.iter().take(MAX_ROWS).map(|found| {
        let edit = rewrite
            .iter()
            .flat_map(|rewrite| &rewrite.edits)
            .find(|edit| edit.span == found.span());
        let replacement = edit.map(|edit| format!(" → {}", first_line(&edit.node)));
        Row {
            note: format!("line {}", job.input().position(found.span().start).line),
            ..Row::new(
                first_line(found.text()) + &replacement.unwrap_or_default(),
                Some(job.texts.place(INPUT, found.span())),
            )
        }
    });
    let pieces: Vec<&str> = match &rewrite {
        Some(rewrite) => vec![&rewrite.text],
        None => matches
            .iter()
            .flat_map(|found| [found.text(), "\n"])
            .collect(),
    };
    // Matches within each other can be far longer in all than the input.
    let fits = pieces.iter().map(|piece| piece.len()).sum::<usize>() <= job.limits.max_output;
    run.answer.is_partial |= !fits;
    run.answer.output = (!matches.is_empty()).then(|| Output::Matches {
        rows: rows.collect(),
        text: fits.then(|| pieces.concat()),
    });
    let excuse = if fits {
        ""
    } else {
        ", which is too much to copy"
    };
    run.say(format!("found {}{excuse}", counted(matches.len(), "time")));
    run.found
        .extend(rewrite.into_iter().flat_map(|rewrite| rewrite.refusals));
    Ok(())
}

fn first_line(text: &str) -> String {
    match text.split_once('\n') {
        Some((first, _)) => format!("{} …", first.trim_end()),
        None => text.to_owned(),
    }
}

pub(in crate::play) fn formatted(job: &Job<'_>) -> Edited {
    edited(job, |grammar| {
        language(job, grammar)?.formatter().format(job.input())
    })
}

pub(in crate::play) fn rewritten(job: &Job<'_>) -> Edited {
    edited(job, |grammar| {
        let pattern = Pattern::new(grammar, job.work.option("find").unwrap_or_default())?;
        let template = pattern.template(job.work.option("rewrite").unwrap_or_default())?;
        Ok(pattern
            .rewrite(&pattern.parse(job.input()), &template)?
            .text)
    })
}

fn edited(job: &Job<'_>, edit: impl FnOnce(&Grammar) -> Result<String, Error>) -> Edited {
    match job.grammar().map(|files| files.compiled().and_then(edit)) {
        Some(Ok(text)) if text.len() <= job.limits.max_output => Edited::Text(text),
        Some(Ok(_)) => {
            Edited::Refusal("the result is too large; `--max-output` raises the limit".to_owned())
        }
        Some(Err(error)) if error.first().code().starts_with("config::") => {
            Edited::Refusal(format!("in `{CONFIG_FILE}`, {}", error.first().message()))
        }
        Some(Err(error)) => Edited::Refusal(error.first().message().to_owned()),
        None => Edited::Refusal("there is no grammar".to_owned()),
    }
}
