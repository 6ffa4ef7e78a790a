//! The files of the command line, as work for the page. They are read once, before serving.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde::Serialize;

use super::work::{Named, Tab, Work};
use crate::files::{self, FileError};
use crate::lust::{data, folder};
use crate::project::BuiltIn;
use crate::records;
use crate::text::wording::quoted;

#[derive(Clone, Serialize)]
pub(crate) struct Opened {
    title: String,
    work: Work,
}

/// One piece of work for each input, with the source before it; and one for each source without any.
/// Inputs that come first belong to the first source.
pub(crate) fn open_files(paths: &[PathBuf], most_bytes: usize) -> Result<Vec<Opened>, FileError> {
    let read = |path: &Path| match files::read(path, most_bytes) {
        Err(FileError::Content(error)) if error.code() == "file::too_large" => {
            Err(FileError::Access(format!(
                "{} is larger than {most_bytes} bytes; `--max-request` raises the limit",
                quoted(&files::name_of(path))
            )))
        }
        read => read.map(|source| source.text().to_owned()),
    };
    let (mut groups, mut early): (Vec<(Opened, Vec<&Path>)>, Vec<&Path>) = Default::default();
    for path in paths {
        let title = title_of(path);
        match (BuiltIn::of_path(path), groups.last_mut()) {
            _ if path.is_dir() => {
                groups.push((opened(title, Tab::Lust, templates(path, read)?), Vec::new()))
            }
            (Some(BuiltIn { name: "lust", .. }), Some((last, inputs)))
                if last.work.language == Tab::Lust && inputs.is_empty() =>
            {
                last.title = format!("{} and others", last.title.trim_end_matches(" and others"));
                add_template(
                    &mut last.work.sources,
                    Named {
                        name: stem(path),
                        text: read(path)?,
                    },
                );
            }
            (Some(kind), _) => groups.push((
                source(
                    title,
                    kind,
                    Named {
                        name: stem(path),
                        text: read(path)?,
                    },
                ),
                Vec::new(),
            )),
            (None, Some((_, inputs))) => inputs.push(path),
            (None, None) => early.push(path),
        }
    }
    match groups.first_mut() {
        Some((_, inputs)) => drop(inputs.splice(..0, early)),
        None => groups.extend(
            early
                .into_iter()
                .map(|path| (without_source(path), vec![path])),
        ),
    }
    let mut all = Vec::new();
    for (source, inputs) in groups {
        for path in &inputs {
            all.push(with_input(source.clone(), path, read(path)?)?);
        }
        all.extend(inputs.is_empty().then_some(source));
    }
    Ok(all)
}

/// The last two parts of a path, since the page has little room and the end says most.
fn title_of(path: &Path) -> String {
    files::name_of(
        &path
            .iter()
            .skip(path.iter().count().saturating_sub(2))
            .collect::<PathBuf>(),
    )
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn opened(title: String, language: Tab, sources: Vec<Named>) -> Opened {
    let work = Work {
        language,
        sources,
        input: String::new(),
        variables: Vec::new(),
        options: Default::default(),
    };
    Opened { title, work }
}

fn source(title: String, kind: BuiltIn, file: Named) -> Opened {
    let tab = match kind.name {
        "lttl" => Tab::Lttl,
        "lust" => Tab::Lust,
        "brace" => Tab::Brace,
        "lex" => Tab::Lex,
        "xml-name" => Tab::XmlName,
        _ => Tab::Grammar,
    };
    let mut source = opened(title, tab, vec![file]);
    if tab == Tab::Grammar {
        set(&mut source.work, "notation", Some(kind));
    }
    source
}

/// An input that came alone goes where its extension fits.
fn without_source(path: &Path) -> Opened {
    let tab = match records::Format::of_extension(path) {
        Some(records::Format::Json) => Tab::Lust,
        None if data::Format::of(path) != data::Format::Json => Tab::Lust,
        _ => Tab::Lttl,
    };
    opened(
        String::new(),
        tab,
        vec![Named {
            name: "main".to_owned(),
            text: String::new(),
        }],
    )
}

fn templates(
    path: &Path,
    read: impl Fn(&Path) -> Result<String, FileError>,
) -> Result<Vec<Named>, FileError> {
    let found =
        folder::templates_in(path).map_err(|error| FileError::access("read", path, &error))?;
    if found.is_empty() {
        return Err(FileError::Access(format!(
            "the folder {} holds no `.lust` file",
            quoted(&files::name_of(path))
        )));
    }
    let mut sources = Vec::new();
    if !found[0].0.is_empty() {
        sources.push(Named {
            name: "main".to_owned(),
            text: String::new(),
        });
    }
    for (name, path) in found {
        sources.push(Named {
            name: if name.is_empty() { stem(&path) } else { name },
            text: read(&path)?,
        });
    }
    Ok(sources)
}

/// Of several templates, `main.lust` is the root, or else the first.
fn add_template(sources: &mut Vec<Named>, template: Named) {
    sources.insert(
        if template.name == "main" {
            0
        } else {
            sources.len()
        },
        template,
    );
}

fn with_input(
    Opened { title, mut work }: Opened,
    path: &Path,
    input: String,
) -> Result<Opened, FileError> {
    let name = title_of(path);
    match work.language {
        Tab::Lttl | Tab::Brace => set(&mut work, "from", records::Format::of_extension(path)),
        Tab::Lust => set(&mut work, "from", Some(data::Format::of(path))),
        Tab::Lex | Tab::Grammar => {}
        Tab::XmlName => {
            return Err(FileError::Access(format!(
                "XML names take no input, but {} follows them",
                quoted(&name)
            )));
        }
    }
    let title = if title.is_empty() {
        name
    } else {
        format!("{title} with {name}")
    };
    Ok(Opened {
        title,
        work: Work { input, ..work },
    })
}

fn set(work: &mut Work, option: &str, value: Option<impl ValueEnum>) {
    let value = value.and_then(|value| value.to_possible_value());
    work.options
        .extend(value.map(|value| (option.to_owned(), value.get_name().to_owned())));
}
