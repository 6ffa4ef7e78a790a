//! `parsling.toml`. Its keys are a stored format: later releases must read them.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::declarations::Declarations;
use super::languages::LanguageTable;
use super::loader::Loader;
use super::sample::GrammarTable;
use crate::grammar;
use crate::host::{Function, Variable};
use crate::ide::Files;
use crate::syntax::did_you_mean;
use crate::text::boundary::CONFIG_FILE;
use crate::text::paths::normalized;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Fix, Source, Span};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct File {
    pub language: Vec<LanguageTable>,
    pub host: HostTable,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct HostTable {
    sample: Option<Spanned<PathBuf>>,
    encoding: Option<Spanned<String>>,
    grammar: Option<GrammarTable>,
    variables: Option<BTreeMap<String, Spanned<VariableTable>>>,
    functions: BTreeMap<String, FunctionTable>,
}

#[derive(Default, Deserialize)]
#[serde(
    deny_unknown_fields,
    default,
    expecting = "a table such as { type = \"number\" }"
)]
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

impl File {
    /// The table that names the grammar's file, or else the first.
    fn language_of(&self, grammar: &Source) -> Option<&LanguageTable> {
        let stem = Path::new(grammar.name()).file_stem();
        let mut tables = self.language.iter();
        tables
            .find(|table| table.grammar.get_ref().file_stem() == stem)
            .or(self.language.first())
    }
}

/// How a configuration has a grammar read. [`configure`] reports its mistakes.
#[cfg(feature = "play-answers")]
pub(crate) fn reading_options(grammar: &Source, config: &Source) -> Option<grammar::Options> {
    let file: File = toml::from_str(config.text()).ok()?;
    file.language_of(grammar).map(LanguageTable::options)
}

/// Applies a configuration that lies in no folder. Its paths count from the current one.
pub(crate) fn configure(
    language: grammar::Language,
    source: Source,
) -> Result<grammar::Language, Error> {
    let mut loader = Loader {
        path: normalized(Path::new(CONFIG_FILE)),
        base: normalized(Path::new(".")),
        source,
        diagnostics: Vec::new(),
        files: Files::new(),
    };
    let grammar = language.grammar().model.files.main().source.clone();
    let mut configured = Ok(language);
    match &toml::from_str::<File>(loader.source.text()) {
        Ok(file) if let Some(table) = file.language_of(&grammar) => {
            configured = configured
                .and_then(|language| loader.editor_support(table, language, &mut Vec::new()))
        }
        Ok(_) => loader.refuse("expected a table `[[language]]`", Span::at(0)),
        Err(error) => loader.malformed(error),
    }
    Error::from_diagnostics(&loader.diagnostics).map_or(configured, Err)
}

/// Serde tells the known keys only in its message, each in back quotes after the unknown one.
fn meant_key(message: &str, span: Span) -> Option<Fix> {
    let mut keys = message
        .strip_prefix("unknown field `")?
        .split('`')
        .step_by(2);
    did_you_mean(keys.next()?, span, keys)
}

impl Loader {
    pub(super) fn malformed(&mut self, error: &toml::de::Error) {
        const FORMS: [(&str, &str); 19] = [
            ("[language]", "[[language]]"),
            ("[language.names]", "[[language.names]]"),
            ("[language.modules]", "[[language.modules]]"),
            ("[language.rules]", "[[language.rules]]"),
            ("[[language.format]]", "[language.format]"),
            ("separators", "separators = [\".\"]"),
            ("members", "members = [\"Rule\"]"),
            ("roots", "roots = [\"src\"]"),
            ("quotes", "quotes = [[\"[\", \"]\"]]"),
            ("defines", "defines = [\"Rule.label\"]"),
            ("hoists", "hoists = [\"Rule.label\"]"),
            ("uses", "uses = [\"Rule.label\"]"),
            ("scopes", "scopes = [\"Rule\"]"),
            ("builtins", "builtins = [\"name\"]"),
            ("files", "files = [\"*.conf\"]"),
            ("outline", "outline = [\"Rule\"]"),
            ("highlight", "highlight = { Rule = \"keyword\" }"),
            (
                "variables",
                "variables = { name = {}, size = { type = \"number\" } }",
            ),
            ("functions", "functions = { pad = { arity = 2 } }"),
        ];
        let span = error.span().map_or(Span::at(0), Span::from);
        let (text, lines) = (self.source.text(), self.source.lines());
        let line = text[lines.span(lines.line_of(span.start), text).range()].trim_start();
        let form = FORMS.iter().find(|(start, _)| {
            line.starts_with(start) && error.message().starts_with("invalid type")
        });
        let lacks_table = line.trim_start_matches('[').starts_with("language.")
            && !text[..span.start].contains("[[language]]");
        let found = Diagnostic::error("config::invalid", error.message().trim_end())
            .at(span, "here")
            .in_source(&self.source);
        self.diagnostics
            .push(match (form, meant_key(error.message(), span)) {
                (_, Some(fix)) => found.with_fix(fix),
                _ if lacks_table => found.with_help("start with a table `[[language]]`"),
                (Some((_, form)), _) => found.with_help(format!("write it as in `{form}`")),
                (None, None) => found,
            });
    }

    pub(super) fn declare(&mut self, host: HostTable) -> Declarations {
        let mut taken: HashSet<&String> = host.variables.iter().flat_map(BTreeMap::keys).collect();
        for table in host.variables.iter().flat_map(BTreeMap::values) {
            if let Some(name) = table
                .get_ref()
                .synonyms
                .iter()
                .find(|&name| !taken.insert(name))
            {
                self.refuse(
                    &format!("the name {} is declared twice", quoted(name)),
                    table.span().into(),
                );
            }
        }
        let variables = host.variables.map(|variables| {
            variables
                .into_iter()
                .map(|(name, table)| self.variable(name, table))
                .collect()
        });
        let functions = host
            .functions
            .into_iter()
            .map(|(name, table)| self.function(name, table))
            .collect();
        let mut declarations = Declarations {
            variables,
            functions,
            sample: None,
        };
        let encoding = self.encoding(host.encoding.as_ref());
        if host.sample.is_some() || host.grammar.is_some() {
            match self.sample(host.sample.as_ref(), encoding, host.grammar.as_ref()) {
                Some(values) => declarations = declarations.with_sample(values),
                // The sample could not be read. Accept any name, or those that only the sample
                // declares would all become errors.
                None => declarations.variables = None,
            }
        }
        declarations
    }

    fn variable(&mut self, name: String, table: Spanned<VariableTable>) -> Variable<String> {
        let (
            span,
            VariableTable {
                r#type,
                members,
                synonyms,
                doc,
            },
        ) = (table.span().into(), table.into_inner());
        let r#type = r#type.or((!members.is_empty()).then_some(Type::Enumeration));
        if members.is_empty() == (r#type == Some(Type::Enumeration)) {
            self.refuse("an enumeration, and nothing else, has `members`", span);
        }
        let variable = match r#type {
            Some(Type::Text) => Variable::text(&name, name.clone()),
            Some(Type::Number) => Variable::number(&name, name.clone()),
            Some(Type::Boolean) => Variable::boolean(&name, name.clone()),
            Some(Type::Enumeration) if !members.is_empty() => {
                Variable::enumeration(&name, name.clone(), members)
            }
            Some(Type::Enumeration) | None => Variable::untyped(&name, name.clone()),
        };
        synonyms
            .into_iter()
            .fold(variable.doc(doc), Variable::synonym)
    }

    fn function(&mut self, name: String, table: FunctionTable) -> Function {
        let (least, most) = match *table.arity.get_ref() {
            Arity::Exactly(count) => (count, count),
            Arity::Range { min, max } => (min, max.unwrap_or(usize::MAX)),
        };
        if least > most {
            self.refuse("`min` is above `max`", table.arity.span().into());
        }
        // The real implementation is in the host program, so a result on the sample shows the call
        // itself.
        Function::eager(name.clone(), least..=most.max(least), move |texts| {
            format!("{name}({})", texts.join(", "))
        })
        .doc(table.doc)
    }
}
