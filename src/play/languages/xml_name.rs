//! XML names: a verdict for each line.

use super::{Job, Run};
use crate::play::answer::{MAX_ROWS, Output, Row};
use crate::text::wording::counted;
use crate::xml_name::{Edition, Ide, Rule};
use crate::{Error, Span};

fn edition(job: &Job<'_>) -> Edition {
    if job.work.option("edition") == Some("5") {
        Edition::Fifth
    } else {
        Edition::Fourth
    }
}

fn rule(job: &Job<'_>) -> Rule {
    match job.work.option("as") {
        Some("ncname") => Rule::NcName,
        Some("qname") => Rule::QName,
        Some("nmtoken") => Rule::Nmtoken,
        _ => Rule::Name,
    }
}

pub(super) fn ide(job: &Job<'_>) -> Ide {
    Ide::new(edition(job)).with_rule(rule(job))
}

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    let (source, edition, rule) = (job.source(), edition(job), rule(job));
    let lines = (0..source.lines().count()).map(|line| source.lines().span(line, source.text()));
    let names: Vec<Span> = lines.filter(|span| !span.is_empty()).collect();
    let mut rows = Vec::new();
    for &span in names.iter().take(MAX_ROWS) {
        let text = &source.text()[span.range()];
        let verdict = rule.test(text, edition);
        let note = verdict.map_or_else(|_| "not valid".to_owned(), |name| name.to_string());
        rows.push(Row {
            note,
            is_valid: Some(verdict.is_ok()),
            ..Row::new(text, Some(job.texts.place(Some(0), span)))
        });
        run.found.extend(
            verdict
                .err()
                .map(|error| error.diagnostic_at(text, span.start).in_source(source)),
        );
    }
    run.answer.is_partial = rows.len() < names.len();
    let first = if run.answer.is_partial {
        "the first "
    } else {
        ""
    };
    run.say(format!(
        "{} valid of {first}{}",
        rows.len() - run.found.len(),
        counted(rows.len(), "name")
    ));
    run.answer.output = Some(Output::Rows { rows });
    Ok(())
}
