//! Lust: the sources are the files of a folder, and the first is its root.

use std::path::Path;

use super::grammar::{ParsedInput, read_input};
use super::{Job, Run};
use crate::Error;
use crate::grammar::Grammar;
use crate::lust::data::{self, Data, Format};
use crate::lust::{Escape, Ide, Limits, Templates};
use crate::play::answer::{Output, Tree};
use crate::text::wording::counted;

/// The index and the name of each template. The root's name is empty.
pub(super) fn templates<'a>(job: &Job<'a>) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
    let work = job.work;
    let named = (1..work.sources.len()).filter(|&index| !work.is_grammar(index));
    std::iter::once((0, "")).chain(named.map(|index| (index, work.sources[index].name.trim())))
}

pub(super) fn ide(job: &Job<'_>, index: usize) -> Ide {
    let sources = &job.work.sources;
    let own = templates(job).find(|&(own, _)| own == index);
    let siblings = templates(job).map(|(index, name)| (name, &sources[index].text));
    Ide::new(own.map_or("", |(_, name)| name), siblings)
}

/// What the templates are applied to.
enum Subject<'t> {
    Data(Data),
    Tree(crate::grammar::Tree<'t>),
}

/// Nothing, if the input has errors. They are reported, so that they show beside those of the templates.
fn subject<'j>(
    job: &'j Job<'_>,
    grammar: Option<&Grammar>,
    run: &mut Run,
) -> Result<Option<Subject<'j>>, Error> {
    if let Some(grammar) = grammar {
        let Some(ParsedInput { tree, is_sound }) = read_input(job, grammar, run)? else {
            return Ok(None);
        };
        run.answer.input_tree = Some(Tree::of_input(&job.texts, &tree, 0));
        return Ok(is_sound.then_some(Subject::Tree(tree)));
    }
    let format = match job.work.option("from") {
        Some("json") => Format::Json,
        Some("yaml") => Format::Yaml,
        Some("toml") => Format::Toml,
        _ => Format::guess(Path::new(&job.work.input_name), &job.work.input),
    };
    run.answer.guess = Some(match format {
        Format::Json => "JSON",
        Format::Yaml => "YAML",
        Format::Toml => "TOML",
    });
    if job.work.input.trim().is_empty() {
        return Ok(Some(Subject::Data(Data::list(Vec::new()))));
    }
    let data = data::read(job.input(), format, job.limits.max_depth);
    Ok(data
        .map_err(|error| run.found.push(error))
        .ok()
        .map(Subject::Data))
}

pub(super) fn run(job: &Job<'_>, grammar: Option<&Grammar>, run: &mut Run) -> Result<(), Error> {
    let (work, subject) = (job.work, subject(job, grammar, run)?);
    let file =
        |(index, name): (usize, &str)| (name.to_owned(), job.texts.source(Some(index)).clone());
    let program = Templates::from_files(templates(job).map(file).collect())?.compile()?;
    run.found.extend_from_slice(program.warnings());
    let Some(subject) = subject else {
        return Ok(());
    };

    let program = program
        .with_limits(Limits {
            max_depth: job.limits.max_depth,
            max_steps: job.limits.max_steps,
            max_output: job.limits.max_output,
        })
        .with_strict(work.flag("strict"))
        .with_tidy(work.flag("tidy"))
        .with_escape(if work.flag("escape") {
            Escape::Html
        } else {
            Escape::None
        })
        .with_files(true);
    let rendered = match &subject {
        Subject::Data(data) => program.render_data(data),
        Subject::Tree(tree) => program.render_node(&tree.root()),
    }?;
    run.found.extend(rendered.warnings);
    // The page writes no files. It shows them one after the other, as `head` does.
    let mut text = rendered.text;
    for file in &rendered.files {
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        text.extend(["==> ", &file.path, " <==\n", &file.text]);
    }
    run.say(match rendered.files.len() {
        0 => counted(text.lines().count(), "line"),
        files => counted(files, "file"),
    });
    run.answer.output = Some(Output::Text { text });
    Ok(())
}
