//! `parsling.toml`. Its keys are a stored format: later releases must read them.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::languages::{LanguageTable, UserLanguage};
use super::texts::{Stamp, near};
use super::{Declarations, Texts};
use crate::files::FileError;
use crate::host::{Function, Variable};
use crate::text::wording::quoted;
use crate::{Diagnostic, Source, Span, records};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct File {
    language: Vec<LanguageTable>,
    host: HostTable,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct HostTable {
    sample: Option<Spanned<PathBuf>>,
    variables: Option<BTreeMap<String, Spanned<VariableTable>>>,
    functions: BTreeMap<String, FunctionTable>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "a table such as { type = \"number\" }")]
struct VariableTable {
    r#type: Option<Type>,
    members: Vec<String>,
    synonyms: Vec<String>,
    doc: String,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Type {
    Text,
    Number,
    Boolean,
    Enumeration,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as { arity = 2 }")]
struct FunctionTable {
    arity: Spanned<Arity>,
    #[serde(default)]
    doc: String,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a number of arguments, or a range such as { min = 1, max = 3 }"
)]
enum Arity {
    Exactly(usize),
    Range { min: usize, max: Option<usize> },
}

pub(crate) struct Project {
    /// That of the configuration.
    pub path: PathBuf,
    pub source: Source,
    /// What is wrong with the configuration, or with a file that it names.
    pub diagnostics: Vec<Diagnostic>,
    pub(super) declarations: Declarations,
    pub(super) languages: Vec<UserLanguage>,
    /// The files that all this came from.
    pub(super) read: Vec<(PathBuf, Stamp)>,
}

impl Project {
    /// While the configuration is half typed, what `earlier` said of it still holds.
    pub(super) fn load(path: &Path, texts: &Texts, earlier: Option<&Self>) -> Self {
        let mut project = Self {
            path: path.to_owned(),
            declarations: Declarations::default(),
            languages: Vec::new(),
            diagnostics: Vec::new(),
            read: vec![(path.to_owned(), texts.stamp(path))],
            source: Source::new(near(path).display().to_string(), ""),
        };
        match texts.read(path) {
            Ok(source) => project.source = source,
            Err(error) => project.unreadable(error, Span::at(0)),
        }
        match toml::from_str::<File>(project.source.text()) {
            Ok(file) => {
                project.languages = file.language.iter().map(|table| project.user_language(table, texts)).collect();
                project.declare(file.host, texts);
            }
            Err(error) => {
                project.malformed(&error);
                if let Some(earlier) = earlier {
                    let without_places =
                        |language: &UserLanguage| UserLanguage { rules: Vec::new(), ..language.clone() };
                    (project.declarations, project.languages) =
                        (earlier.declarations.clone(), earlier.languages.iter().map(without_places).collect());
                }
            }
        }
        project.diagnostics.sort_by_key(|found| found.span().start);
        project
    }

    pub(super) fn language_of(&self, path: &Path) -> Option<&UserLanguage> {
        let within = path.strip_prefix(self.path.parent()?).ok().filter(|_| path != self.path)?;
        self.languages.iter().find(|language| language.claims(within))
    }

    /// The rules of a grammar that the configuration names, with their places in it.
    pub fn rules_named<'a>(&'a self, grammar: &'a Path) -> impl Iterator<Item = &'a crate::Spanned<String>> {
        self.languages.iter().filter(move |language| language.grammar == grammar).flat_map(|language| &language.rules)
    }

    fn malformed(&mut self, error: &toml::de::Error) {
        const FORMS: [(&str, &str); 6] = [
            ("[language]", "[[language]]"),
            ("files", "files = [\"*.conf\"]"),
            ("outline", "outline = [\"Rule\"]"),
            ("highlight", "highlight = { Rule = \"keyword\" }"),
            ("variables", "variables = { name = {}, size = { type = \"number\" } }"),
            ("functions", "functions = { pad = { arity = 2 } }"),
        ];
        let span = error.span().map_or(Span::at(0), Span::from);
        let (text, lines) = (self.source.text(), self.source.lines());
        let line = text[lines.span(lines.line_of(span.start), text).range()].trim_start();
        let form =
            FORMS.iter().find(|(start, _)| line.starts_with(start) && error.message().starts_with("invalid type"));
        let found =
            Diagnostic::error("config::invalid", error.message().trim_end()).at(span, "here").in_source(&self.source);
        self.diagnostics
            .push(form.into_iter().fold(found, |found, (_, form)| found.with_help(format!("write it as in `{form}`"))));
    }

    pub(super) fn refuse(&mut self, message: &str, span: Span) {
        self.diagnostics.push(Diagnostic::error("config::invalid", message).at(span, "here").in_source(&self.source));
    }

    /// `span` is where the configuration names the file.
    pub(super) fn unreadable(&mut self, error: FileError, span: Span) {
        match error {
            FileError::Access(message) => self.refuse(&message, span),
            FileError::Content(cause) => {
                let place = cause.source().map(|source| source.place(cause.span().start)).unwrap_or_default();
                let error = Diagnostic::error(
                    "config::invalid",
                    format!("the file named here has an error at {place}: {}", cause.message()),
                )
                .at(span, "named here");
                let error = cause
                    .source()
                    .into_iter()
                    .fold(error, |error, source| error.with_label_in(source, cause.span(), "the cause"));
                self.diagnostics.push(error.in_source(&self.source));
            }
        }
    }

    /// A file that the configuration names, from now on watched for changes.
    pub(super) fn named(&mut self, path: &Path, texts: &Texts) -> PathBuf {
        let path = super::normalized(&self.path.with_file_name(path));
        self.read.push((path.clone(), texts.stamp(&path)));
        path
    }

    fn declare(&mut self, host: HostTable, texts: &Texts) {
        let mut taken: HashSet<&String> = host.variables.iter().flat_map(BTreeMap::keys).collect();
        for table in host.variables.iter().flat_map(BTreeMap::values) {
            if let Some(name) = table.get_ref().synonyms.iter().find(|&name| !taken.insert(name)) {
                self.refuse(&format!("the name {} is declared twice", quoted(name)), table.span().into());
            }
        }
        let variables = host
            .variables
            .map(|variables| variables.into_iter().map(|(name, table)| self.variable(name, table)).collect());
        let functions = host.functions.into_iter().map(|(name, table)| self.function(name, table)).collect();
        self.declarations = Declarations { variables, functions, sample: None };
        if let Some(sample) = host.sample {
            match records::sample(&near(&self.named(sample.get_ref(), texts))) {
                Ok(values) => self.declarations = std::mem::take(&mut self.declarations).with_sample(values),
                Err(error) => {
                    // Names that only the sample has must not all turn into errors.
                    self.declarations.variables = None;
                    self.unreadable(error, sample.span().into());
                }
            }
        }
    }

    fn variable(&mut self, name: String, table: Spanned<VariableTable>) -> Variable<String> {
        let (span, VariableTable { r#type, members, synonyms, doc }) = (table.span().into(), table.into_inner());
        let r#type = r#type.unwrap_or(if members.is_empty() { Type::Text } else { Type::Enumeration });
        if members.is_empty() == (r#type == Type::Enumeration) {
            self.refuse("an enumeration, and nothing else, has `members`", span);
        }
        let variable = match r#type {
            Type::Number => Variable::number(&name, name.clone()),
            Type::Boolean => Variable::boolean(&name, name.clone()),
            Type::Enumeration if !members.is_empty() => Variable::enumeration(&name, name.clone(), members),
            Type::Text | Type::Enumeration => Variable::text(&name, name.clone()),
        };
        synonyms.into_iter().fold(variable.doc(doc), Variable::synonym)
    }

    fn function(&mut self, name: String, table: FunctionTable) -> Function {
        let (least, most) = match *table.arity.get_ref() {
            Arity::Exactly(count) => (count, count),
            Arity::Range { min, max } => (min, max.unwrap_or(usize::MAX)),
        };
        if least > most {
            self.refuse("`min` is above `max`", table.arity.span().into());
        }
        // Only the host has the body, so a result on the sample shows the call in its place.
        Function::eager(name.clone(), least..=most.max(least), move |texts| format!("{name}({})", texts.join(", ")))
            .doc(table.doc)
    }
}
