//! Lust: the sources are the files of a folder, and the first is its root.

use std::collections::HashSet;

use super::{Job, Run};
use crate::lust::data::{self, Data};
use crate::lust::{Escape, Ide, Limits, Templates};
use crate::play::answer::Output;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Error, Span};

pub(super) fn name<'a>(job: &Job<'a>, index: usize) -> &'a str {
    if index == 0 {
        ""
    } else {
        job.work.sources[index].name.trim()
    }
}

pub(super) fn ide(job: &Job<'_>, index: usize) -> Ide {
    let siblings = job
        .work
        .sources
        .iter()
        .enumerate()
        .map(|(index, source)| (name(job, index), &source.text));
    Ide::new(name(job, index), siblings)
}

/// In a folder no two files have one name, and each has one. Here they can.
fn check_names(job: &Job<'_>) -> Result<(), Diagnostic> {
    let mut taken = HashSet::from([job.work.sources[0].name.as_str()]);
    for index in 1..job.work.sources.len() {
        let message = match name(job, index) {
            "" => "this template has no name".to_owned(),
            name if !taken.insert(name) => format!("the name {} is taken", quoted(name)),
            _ => continue,
        };
        let error = Diagnostic::error("lust::definition", message).at(Span::at(0), "");
        return Err(error
            .with_help("give it a name of its own under “Name”")
            .in_source(job.texts.source(Some(index))));
    }
    Ok(())
}

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    let (
        work,
        crate::play::Limits {
            max_depth,
            max_steps,
            max_output,
            ..
        },
    ) = (job.work, job.limits);
    let data = match work.input.trim() {
        "" => Ok(Data::list(Vec::new())),
        _ => data::read(
            job.input(),
            work.choice("from").unwrap_or_default(),
            max_depth,
        ),
    };
    run.found.extend(data.as_ref().err().cloned());

    check_names(job)?;
    let files = (0..work.sources.len()).map(|index| {
        (
            name(job, index).to_owned(),
            job.texts.source(Some(index)).clone(),
        )
    });
    let program = Templates::from_files(files.collect())?.compile()?;
    run.found.extend_from_slice(program.warnings());
    let Ok(data) = data else { return Ok(()) };

    let rendered = program
        .with_limits(Limits {
            max_depth,
            max_steps,
            max_output,
        })
        .with_strict(work.flag("strict"))
        .with_tidy(work.flag("tidy"))
        .with_escape(if work.flag("escape") {
            Escape::Html
        } else {
            Escape::None
        })
        .with_files(true)
        .render_data(&data)?;
    run.found.extend(rendered.warnings);
    // The page writes no files. It shows them one after the other, as `head` does.
    let mut text = rendered.text;
    for file in &rendered.files {
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        text.extend(["==> ", &file.path, " <==\n", &file.text]);
    }
    run.answer.verdict = Some(match rendered.files.len() {
        0 => counted(text.lines().count(), "line"),
        files => counted(files, "file"),
    });
    run.answer.output = Some(Output::Text { text });
    Ok(())
}
