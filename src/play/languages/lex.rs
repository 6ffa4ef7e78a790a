//! Patterns: a search in each line, or one test from the start, as `parsling lex` does them.

use super::{Job, Run};
use crate::lex::{self, LimitExceeded, Limits, Outcome, Pattern};
use crate::play::answer::{Output, Row};
use crate::play::work::INPUT;
use crate::{Diagnostic, Error, Span};

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    let limits = Limits {
        max_steps: job.limits.max_steps,
        ..Limits::default()
    };
    let pattern = lex::compile(job.one_line_source())?.with_limits(limits);
    run.found.extend_from_slice(pattern.warnings());
    let (rows, verdict) = if job.work.flag("test") {
        test(job, &pattern)
    } else {
        search(job, &pattern)
    }?;
    run.answer.verdict = Some(verdict);
    run.answer.output = Some(Output::Matches { rows });
    Ok(())
}

fn test(job: &Job<'_>, pattern: &Pattern) -> Result<(Vec<Row>, String), Diagnostic> {
    let text = job.input().text();
    match pattern
        .match_at(text, 0)
        .map_err(|exceeded| gave_up(job, exceeded, 0))?
    {
        Outcome::Match { end } => Ok((
            vec![row(job, Span::new(0, end), 1)],
            format!("matches {end} of {} bytes", text.len()),
        )),
        Outcome::Mismatch {
            input_at,
            pattern_at,
        } => Err(pattern.mismatch(job.input(), input_at, pattern_at)),
    }
}

fn search(job: &Job<'_>, pattern: &Pattern) -> Result<(Vec<Row>, String), Diagnostic> {
    let counted = |rows: &[Row]| {
        format!(
            "{} match{}",
            rows.len(),
            if rows.len() == 1 { "" } else { "es" }
        )
    };
    let (mut rows, mut start) = (Vec::new(), 0);
    for (index, line) in job.input().text().split_terminator('\n').enumerate() {
        // The end of each line is a turn too, so that lines without a match cannot outlast the time.
        for found in pattern.find_iter(line.as_bytes()).map(Some).chain([None]) {
            if job.has_done_enough(found.map_or(0, |_| rows.len())) {
                let verdict = format!("stopped after {}", counted(&rows));
                return Ok((rows, verdict));
            }
            let span = found
                .transpose()
                .map_err(|exceeded| gave_up(job, exceeded, start))?;
            let span = span.filter(|span| !span.is_empty());
            rows.extend(span.map(|span| {
                row(
                    job,
                    Span::new(start + span.start, start + span.end),
                    index + 1,
                )
            }));
        }
        start += line.len() + 1;
    }
    let verdict = counted(&rows);
    Ok((rows, verdict))
}

fn row(job: &Job<'_>, span: Span, line: usize) -> Row {
    let text = job.input().text();
    let place = Some(job.texts.place(INPUT, span));
    let part = if span.widened(text) == span {
        ""
    } else {
        "splits a character · "
    };
    Row {
        text: text[span.widened(text).range()].to_owned(),
        note: format!("{part}line {line}"),
        place,
    }
}

fn gave_up(job: &Job<'_>, exceeded: LimitExceeded, from: usize) -> Diagnostic {
    Diagnostic::from(exceeded)
        .at(Span::new(0, job.source().text().len()), "")
        .with_label_in(
            job.input(),
            Span::new(from, from + 1),
            "on the input from here",
        )
        .in_source(job.source())
}
