//! XML names: a verdict for each line.

use super::{Job, Run};
use crate::play::answer::{MOST_ROWS, Output, Row};
use crate::text::wording::counted;
use crate::xml_name::{self, Edition};
use crate::{Error, Span};

pub(super) fn edition(job: &Job<'_>) -> Edition {
    if job.work.option("edition") == Some("5") {
        Edition::Fifth
    } else {
        Edition::Fourth
    }
}

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    let (source, edition) = (job.source(), edition(job));
    let lines = (0..source.lines().count()).map(|line| source.lines().span(line, source.text()));
    let names: Vec<Span> = lines.filter(|span| !span.is_empty()).collect();
    let mut rows = Vec::new();
    for &span in names.iter().take(MOST_ROWS) {
        let text = &source.text()[span.range()];
        let verdict = match job.work.option("as") {
            Some("ncname") => xml_name::nc_name(text, edition),
            Some("qname") => xml_name::q_name(text, edition).map(|parts| parts.name),
            Some("nmtoken") => xml_name::nmtoken(text, edition),
            _ => xml_name::name(text, edition),
        };
        let note = verdict.map_or_else(|_| "not valid".to_owned(), |name| name.to_string());
        rows.push(Row {
            text: text.to_owned(),
            note,
            place: Some(job.texts.place(Some(0), span)),
        });
        run.found.extend(
            verdict
                .err()
                .map(|error| error.diagnostic_at(text, span.start).in_source(source)),
        );
    }
    let first = if rows.len() < names.len() {
        "the first "
    } else {
        ""
    };
    run.answer.verdict = Some(format!(
        "{} valid of {first}{}",
        rows.len() - run.found.len(),
        counted(rows.len(), "name")
    ));
    run.answer.output = Some(Output::Rows { rows });
    Ok(())
}
