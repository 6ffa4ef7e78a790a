//! `parsling lust`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console::{Console, Outcome, Stop};
use crate::files::{self, FileError, MAX_INPUT_BYTES};
use crate::lust::data::{self, Data, Format};
use crate::lust::{Escape, Limits, Templates, folder};
use crate::syntax::MAX_SOURCE_BYTES;
use crate::{Error, Source};

const EXAMPLES: &str = r#"Examples:
  parsling lust 'Hello, $name!' person.json
  parsling lust '@map{users, _="\n"}:user' users.yaml --define 'user=$i1. @name:upper'
  parsling lust -f templates schema.toml --tidy --strict -o types.rs
  echo '{"title": "a < b"}' | parsling lust '<h1>$title</h1>' - --escape html"#;

/// Render a Lust template with JSON, YAML or TOML data
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "parsling lust (TEMPLATE | -f FILE | -f DIR) [DATA] [OPTIONS]")]
pub(super) struct Arguments {
    /// The root template's text; left out with -f
    #[arg(required_unless_present = "file")]
    template: Option<std::ffi::OsString>,
    /// The data file, or - for standard input; without it the data is empty
    data: Option<PathBuf>,
    /// Read the root from a file; or all templates from a folder, where main.lust is the root and a/b.lust is a.b
    #[arg(short, long, value_name = "FILE|DIR")]
    file: Option<PathBuf>,
    /// Define a template, such as a.b=TEXT
    #[arg(long, value_name = "NAME=TEXT", value_parser = definition)]
    define: Vec<(String, String)>,
    /// Start at this template instead of the root
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// The format of the data [default: by its extension, else json]
    #[arg(long, value_enum, value_name = "FORMAT")]
    from: Option<Format>,
    /// Escape each text of the data, once
    #[arg(long, value_enum, value_name = "FOR")]
    escape: Option<Escaping>,
    /// Fail on printing an absent value, and on an unknown dynamic name
    #[arg(long)]
    strict: bool,
    /// Leave empty lines unindented, and drop lines whose insertions wrote nothing
    #[arg(long)]
    tidy: bool,
    /// Fail, and write nothing, if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    /// Write to this file, which is replaced only if rendering succeeds
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How deep applications, and the data, may nest
    #[arg(long, value_name = "LEVELS", default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// The most steps of work
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().max_steps)]
    max_steps: u64,
    /// The most bytes to write
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().max_output)]
    max_output: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Escaping {
    Html,
}

fn definition(argument: &str) -> Result<(String, String), &'static str> {
    match argument.split_once('=') {
        Some((name, text)) if !name.is_empty() => Ok((name.to_owned(), text.to_owned())),
        _ => Err("write the template's name, `=` and its text"),
    }
}

pub(super) fn run(mut arguments: Arguments, console: &mut Console) -> Outcome {
    let (mut templates, data_path) = templates_and_data_path(&mut arguments)?;
    let real = |path: &Option<PathBuf>| path.as_ref()?.canonicalize().ok().filter(|path| path.is_file());
    if real(&arguments.output).is_some_and(|output| [&data_path, &arguments.file].map(real).contains(&Some(output))) {
        return Err(Stop::Usage("`-o` names an input, which would be lost".to_owned()));
    }
    for (name, text) in arguments.define {
        templates = templates.define(name, text);
    }
    let limits =
        Limits { max_depth: arguments.max_depth, max_steps: arguments.max_steps, max_output: arguments.max_output };
    let escape = arguments.escape.map_or(Escape::None, |Escaping::Html| Escape::Html);
    let program = templates.compile().map_err(|error| with_folder_advice(error, arguments.file.as_deref()))?;
    console.report_all(program.warnings());
    let program = program
        .entry(arguments.entry.as_deref().unwrap_or_default())?
        .with_limits(limits)
        .with_strict(arguments.strict)
        .with_tidy(arguments.tidy)
        .with_escape(escape);

    let data = match data_path {
        Some(path) => {
            let format = arguments.from.unwrap_or_else(|| Format::of(&path));
            data::read(&files::read(&path, MAX_INPUT_BYTES)?, format, limits.max_depth)?
        }
        None => Data::list(Vec::new()),
    };
    let rendered = program.render_data(&data)?;
    console.report_all(&rendered.warnings);
    if arguments.deny_warnings && !(program.warnings().is_empty() && rendered.warnings.is_empty()) {
        console.fail(1);
        return Ok(());
    }
    match arguments.output.filter(|path| !files::is_stdin(path)) {
        Some(path) => Ok(files::replace(&path, &rendered.text)?),
        None => {
            let mut out = io::stdout().lock();
            Ok(out.write_all(rendered.text.as_bytes()).and_then(|()| out.flush())?)
        }
    }
}

/// A single file does not see the templates beside it.
fn with_folder_advice(error: Error, file: Option<&Path>) -> Error {
    let Some(file) = file.filter(|file| file.is_file()) else { return error };
    let advised = error.diagnostics().iter().map(|found| {
        let name = found.source().map_or("", |source| &source.text()[found.span().range()]);
        let is_beside = |name: &str| file.with_file_name(format!("{name}.lust")).is_file();
        if found.code() == "lust::unknown_template" && (is_beside(name) || is_beside(&name.replace('.', "/"))) {
            found.clone().with_help("that template is beside this file: give `-f` the folder")
        } else {
            found.clone()
        }
    });
    Error::from_diagnostics(&advised.collect::<Vec<_>>()).unwrap_or(error)
}

/// With `-f`, the first plain argument is the data.
fn templates_and_data_path(arguments: &mut Arguments) -> Outcome<(Templates, Option<PathBuf>)> {
    let usage = |message: &str| Stop::Usage(message.to_owned());
    let (first, second) = (arguments.template.take(), arguments.data.take());
    let Some(file) = &arguments.file else {
        let text = first.unwrap_or_default().into_string().map_err(|_| usage("the template is not UTF-8"))?;
        if Path::new(&text).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lust"))
            && Path::new(&text).is_file()
        {
            return Err(usage(&format!("`{text}` would be the template's text; to read that file, write `-f {text}`")));
        }
        let is_data = Format::of(Path::new(&text)) != Format::Json || text.to_lowercase().ends_with(".json");
        if second.is_none() && is_data && Path::new(&text).is_file() {
            return Err(usage(&format!("`{text}` looks like the data; give a template before it, or `-f`")));
        }
        return Ok((Templates::new().root(Source::new("<template>", text)), second));
    };
    let data = first.map(PathBuf::from);
    if second.is_some() {
        return Err(usage("give the template either as text or with `-f`, not both"));
    }
    if files::is_stdin(file) && data.as_deref().is_some_and(files::is_stdin) {
        return Err(usage("the template and the data cannot both come from standard input"));
    }
    if !file.is_dir() {
        return Ok((Templates::new().root(files::read(file, MAX_SOURCE_BYTES)?), data));
    }
    let paths = folder::templates_in(file).map_err(|error| FileError::access("read", file, &error))?;
    let read = |(name, path): (String, PathBuf)| Ok((name, files::read(&path, MAX_SOURCE_BYTES)?));
    Ok((Templates::from_files(paths.into_iter().map(read).collect::<Outcome<_>>()?)?, data))
}
