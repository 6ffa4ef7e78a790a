//! Patterns: a search in each line, or one test from the start, as `parsling lex` does them.

use super::{Job, NO_INPUT, Run};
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
    if job.input().text().is_empty() {
        run.say(NO_INPUT);
        return Ok(());
    }
    let rows = if job.work.flag("test") {
        test(job, &pattern, run)
    } else {
        search(job, &pattern, run)
    }?;
    let lines = rows.iter().flat_map(|row| [&row.text, "\n"]);
    let text = Some(lines.collect());
    run.answer.output = Some(Output::Matches { rows, text });
    Ok(())
}

fn test(job: &Job<'_>, pattern: &Pattern, run: &mut Run) -> Result<Vec<Row>, Diagnostic> {
    let text = job.input().text();
    match pattern
        .match_at(text, 0)
        .map_err(|exceeded| gave_up(job, exceeded, 0))?
    {
        Outcome::Match { end } => {
            run.say(format!("matches {end} of {} bytes", text.len()));
            Ok(vec![row(job, Span::new(0, end), 1)])
        }
        Outcome::Mismatch {
            input_at,
            pattern_at,
        } => Err(pattern.mismatch(job.input(), input_at, pattern_at)),
    }
}

fn search(job: &Job<'_>, pattern: &Pattern, run: &mut Run) -> Result<Vec<Row>, Diagnostic> {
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
                run.say(format!("stopped after {}", counted(&rows)));
                run.answer.is_partial = true;
                return Ok(rows);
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
    run.say(counted(&rows));
    Ok(rows)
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
        note: format!("{part}line {line}"),
        ..Row::new(&text[span.widened(text).range()], place)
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
