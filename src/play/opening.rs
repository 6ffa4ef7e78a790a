//! How a list of files becomes work for the page, whether they come from the command line or are dropped on it.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::work::{Named, Tab, Work};
use crate::grammar::{self, Notation, Options};
use crate::lust::data;
use crate::project::BuiltIn;
use crate::text::boundary::CONFIG_FILE;
use crate::text::wording::quoted;
use crate::{Source, records};

/// One source with one of its inputs.
#[derive(Clone, Serialize)]
pub(crate) struct Opened {
    title: String,
    /// Those with the same number have their source in common, and the page edits it as one.
    source: usize,
    source_title: String,
    pub(super) work: Work,
}

/// A file or a folder that the user has named.
pub(super) struct Given {
    pub path: PathBuf,
    pub content: Content,
}

pub(super) enum Content {
    /// A grammar comes with the files that it imports, and a folder of templates with all of them.
    Sources(Tab, Vec<Named>),
    /// A single template, which joins those that are named right before it.
    Template(String),
    Input(String),
}

impl Content {
    /// `read_import` is asked for the files that a grammar imports, by paths that count from its folder.
    pub fn of(path: &Path, text: String, read_import: &dyn Fn(&Path) -> Option<String>) -> Self {
        let tab = match BuiltIn::of_path(path).map(|language| language.name) {
            Some("lust") => return Self::Template(text),
            Some("lttl") => Tab::Lttl,
            Some("brace") => Tab::Brace,
            Some("lex") => Tab::Lex,
            Some("xml-name") => Tab::XmlName,
            None if !is_rfc(path, &text) => return Self::Input(text),
            _ => return Self::Sources(Tab::Grammar, with_imports(path, text, read_import)),
        };
        Self::Sources(tab, vec![Named::new(stem(path), text)])
    }
}

/// A file such as `rfc3986.txt`, under the name that it is published by, or that the page downloads it as.
fn is_rfc(path: &Path, text: &str) -> bool {
    let stem = stem(path).to_ascii_lowercase();
    let number = stem.strip_prefix("rfc");
    (number.is_some_and(|number| number.parse::<u32>().is_ok()) || stem.ends_with(".rfc"))
        && Notation::of(&Source::new(file_name(path), text)) == Notation::Rfc
}

/// A grammar's file, and all that it leads to. What cannot be read is left for the page to report.
pub(super) fn with_imports(
    path: &Path,
    text: String,
    read_import: &dyn Fn(&Path) -> Option<String>,
) -> Vec<Named> {
    let read = |path: &Path| {
        let text = read_import(path).ok_or(std::io::ErrorKind::NotFound)?;
        Ok(Source::new(path.to_string_lossy(), text))
    };
    let files = grammar::files(
        &Source::new(file_name(path), text),
        &Options::default(),
        &read,
    );
    let named = |file: &grammar::model::File| Named::new(file.source.name(), file.source.text());
    files.iter().map(named).collect()
}

/// The sources of one piece of work, and their inputs.
struct Group {
    title: String,
    tab: Tab,
    sources: Vec<Named>,
    inputs: Vec<(PathBuf, String)>,
}

/// One piece of work for each input, with the source before it; and one for each source without any.
/// Inputs that come first belong to the first source.
pub(super) fn arrange(files: Vec<Given>) -> Result<Vec<Opened>, String> {
    let (mut groups, mut early) = (Vec::<Group>::new(), Vec::new());
    for Given { path, content } in files {
        let (tab, sources) = match (content, groups.last_mut()) {
            (Content::Input(text), Some(last))
                if last.tab == Tab::Grammar && path.ends_with(CONFIG_FILE) =>
            {
                last.sources.push(Named::new(CONFIG_FILE, text));
                continue;
            }
            (Content::Input(text), last) => {
                last.map_or(&mut early, |last| &mut last.inputs)
                    .push((path, text));
                continue;
            }
            (Content::Template(text), Some(last))
                if last.tab == Tab::Lust && last.inputs.is_empty() =>
            {
                last.title = format!("{} and others", last.title.trim_end_matches(" and others"));
                // Of several templates, `main.lust` is the root, or else the first.
                let template = Named::new(stem(&path), text);
                let at = if template.name == "main" {
                    0
                } else {
                    last.sources.len()
                };
                last.sources.insert(at, template);
                continue;
            }
            (Content::Template(text), _) => (Tab::Lust, vec![Named::new(stem(&path), text)]),
            (Content::Sources(tab, sources), _) => (tab, sources),
        };
        groups.push(Group {
            title: title_of(&path),
            tab,
            sources,
            inputs: Vec::new(),
        });
    }
    if let [first, second] = &mut groups[..]
        && first.inputs.is_empty()
        && !second.inputs.is_empty()
        && let Some(joined) =
            Group::read_by_grammar(first, second).or_else(|| Group::read_by_grammar(second, first))
    {
        groups = vec![joined];
    }
    match groups.first_mut() {
        Some(first) => drop(first.inputs.splice(..0, early)),
        None => groups.extend(early.into_iter().map(without_source)),
    }
    let mut all = Vec::new();
    for (number, group) in groups.into_iter().enumerate() {
        all.extend(group.into_opened(number)?);
    }
    Ok(all)
}

impl Group {
    /// A formula or a template, with the grammar that reads its input.
    fn read_by_grammar(reader: &Self, grammar: &Self) -> Option<Self> {
        let files = grammar
            .sources
            .iter()
            .filter(|file| file.name != CONFIG_FILE)
            .map(|file| Named {
                is_grammar: true,
                ..file.clone()
            });
        (matches!(reader.tab, Tab::Lttl | Tab::Brace | Tab::Lust) && grammar.tab == Tab::Grammar)
            .then(|| Self {
                title: reader.title.clone(),
                tab: reader.tab,
                sources: reader.sources.iter().cloned().chain(files).collect(),
                inputs: [&reader.inputs[..], &grammar.inputs].concat(),
            })
    }

    fn into_opened(mut self, number: usize) -> Result<Vec<Opened>, String> {
        match self.inputs.first() {
            Some((path, _)) if self.tab == Tab::XmlName => {
                let name = quoted(&title_of(path));
                return Err(format!("XML names take no input, but {name} follows them"));
            }
            Some(_) => {}
            None => self.inputs.push(Default::default()),
        }
        let with_input = |(path, input): (PathBuf, String)| {
            let input_name = title_of(&path);
            let titles = [self.title.as_str(), &input_name];
            let titles: Vec<_> = titles.into_iter().filter(|it| !it.is_empty()).collect();
            Opened {
                title: titles.join(" with "),
                source: number,
                source_title: self.title.clone(),
                work: Work {
                    language: self.tab,
                    sources: self.sources.clone(),
                    input,
                    input_name,
                    variables: Vec::new(),
                    options: Default::default(),
                },
            }
        };
        Ok(self.inputs.into_iter().map(with_input).collect())
    }
}

/// An input that came alone goes where its extension fits.
fn without_source((path, text): (PathBuf, String)) -> Group {
    let tab = match records::Format::of_extension(&path) {
        Some(records::Format::Json) => Tab::Lust,
        None if data::Format::of(&path) != data::Format::Json => Tab::Lust,
        _ => Tab::Lttl,
    };
    Group {
        title: String::new(),
        tab,
        sources: vec![Named::new("main", "")],
        inputs: vec![(path, text)],
    }
}

/// The last two parts of a path, since the page has little room and the end says most.
fn title_of(path: &Path) -> String {
    let skipped = path.iter().count().saturating_sub(2);
    crate::files::name_of(&path.iter().skip(skipped).collect::<PathBuf>())
}

pub(super) fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

pub(super) fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}
