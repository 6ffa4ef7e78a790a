//! `parsling lust`

use std::path::{Path, PathBuf};

use super::console::{Console, Outcome, Stop};
use super::encoding::EncodingArgument;
use super::grammar::InputGrammar;
use super::output;
use crate::files::{self, FileError, MAX_INPUT_BYTES};
use crate::lust::data::{self, Data, Format};
use crate::lust::{Escape, Limits, Templates, folder};
use crate::records::with_parse_flags;
use crate::syntax::MAX_SOURCE_BYTES;
use crate::{Error, Source};

const EXAMPLES: &str = r#"Examples:
  parsling lust 'Hello, $name!' person.json
  parsling lust '@map{users, _="\n"}:user' users.yaml --define 'user=$i1. @name:upper'
  parsling lust -f templates schema.toml --tidy --strict -o types.rs
  parsling lust -f templates schema.json --out-dir src/generated
  parsling lust -f templates --grammar language.ebnf program.txt
  echo '{"title": "a < b"}' | parsling lust '<h1>$title</h1>' - --escape html"#;

/// Render a Lust template with JSON, YAML or TOML data, or the tree of a text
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
    /// The format of the data [default: by its extension, else by its first line]
    #[arg(long, value_enum, value_name = "FORMAT", conflicts_with = "grammar")]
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
    /// The folder for the files of `@<{{…}} into path>`; all of them are written, or none
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// How deep applications, and the data, may nest
    #[arg(long, value_name = "LEVELS", default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// The most steps of work
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().max_steps)]
    max_steps: u64,
    /// The most bytes to write
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().max_output)]
    max_output: usize,

    #[command(flatten)]
    encoding: EncodingArgument,
    #[command(flatten)]
    grammar: InputGrammar,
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
    let mut inputs = Vec::from_iter(arguments.file.clone());
    let (mut templates, data_path) = templates_and_data_path(&mut arguments, &mut inputs)?;
    inputs.extend(data_path.clone());
    let grammar = arguments.grammar.load(data_path.as_slice(), console)?;
    inputs.extend(arguments.grammar.path().map(Path::to_owned));
    inputs.extend(
        grammar
            .iter()
            .flat_map(|grammar| grammar.imported_files())
            .map(Path::to_owned),
    );
    for input in &inputs {
        output::protect(arguments.output.as_deref(), input)?;
    }
    for (name, text) in arguments.define {
        templates = templates.define(name, text);
    }
    let limits = Limits {
        max_depth: arguments.max_depth,
        max_steps: arguments.max_steps,
        max_output: arguments.max_output,
    };
    let escape = arguments
        .escape
        .map_or(Escape::None, |Escaping::Html| Escape::Html);
    let program = templates
        .compile()
        .map_err(|error| with_folder_advice(error, arguments.file.as_deref()))?;
    console.report_all(program.warnings());
    let program = program
        .entry(arguments.entry.as_deref().unwrap_or_default())?
        .with_limits(limits)
        .with_strict(arguments.strict)
        .with_tidy(arguments.tidy)
        .with_escape(escape)
        .with_files(arguments.out_dir.is_some());

    let rendered = match (grammar, data_path) {
        (Some(grammar), Some(path)) => {
            let text = files::read_as(&path, MAX_INPUT_BYTES, arguments.encoding.declared())?;
            let tree = grammar
                .parse(&text)
                .map_err(|error| Error::from(with_parse_flags(&error)))?;
            program.render_node(&tree.root())?
        }
        (None, Some(path)) => {
            let text = files::read_as(&path, MAX_INPUT_BYTES, arguments.encoding.declared())?;
            let format = arguments
                .from
                .unwrap_or_else(|| Format::guess(&path, text.text()));
            let data = data::read(&text, format, limits.max_depth)?;
            drop(text);
            program.render_data(&data)?
        }
        (_, None) => program.render_data(&Data::list(Vec::new()))?,
    };
    console.report_all(&rendered.warnings);
    if arguments.deny_warnings && !(program.warnings().is_empty() && rendered.warnings.is_empty()) {
        console.fail(1);
        return Ok(());
    }
    let output = arguments.output.as_deref();
    match &arguments.out_dir {
        Some(folder) => output::write_with_files(output, folder, &rendered, &inputs),
        None => output::write(output, &rendered.text),
    }
}

/// A template that is given as a single file cannot apply the files beside it. If an unknown name
/// matches one of those, advises passing the folder.
fn with_folder_advice(error: Error, file: Option<&Path>) -> Error {
    let Some(file) = file.filter(|file| file.is_file()) else {
        return error;
    };
    let advised = error.diagnostics().iter().map(|found| {
        let name = found
            .source()
            .map_or("", |source| &source.text()[found.span().range()]);
        let is_beside = |name: &str| file.with_file_name(format!("{name}.lust")).is_file();
        if found.code() == "lust::unknown_template"
            && (is_beside(name) || is_beside(&name.replace('.', "/")))
        {
            found
                .clone()
                .with_help("that template is beside this file: give `-f` the folder")
        } else {
            found.clone()
        }
    });
    Error::from_diagnostics(&advised.collect::<Vec<_>>()).unwrap_or(error)
}

/// With `-f`, the first plain argument is the data. The files of a folder are added to `inputs`.
fn templates_and_data_path(
    arguments: &mut Arguments,
    inputs: &mut Vec<PathBuf>,
) -> Outcome<(Templates, Option<PathBuf>)> {
    let usage = |message: &str| Stop::Usage(message.to_owned());
    let (first, second) = (arguments.template.take(), arguments.data.take());
    // A grammar has nothing to parse without an input.
    let default_input = arguments.grammar.path().map(|_| PathBuf::from("-"));
    let Some(file) = &arguments.file else {
        let text = first
            .unwrap_or_default()
            .into_string()
            .map_err(|_| usage("the template is not UTF-8"))?;
        if Path::new(&text)
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("lust"))
            && Path::new(&text).is_file()
        {
            return Err(usage(&format!(
                "`{text}` would be the template's text; to read that file, write `-f {text}`"
            )));
        }
        let is_data =
            Format::of(Path::new(&text)) != Format::Json || text.to_lowercase().ends_with(".json");
        if second.is_none() && is_data && Path::new(&text).is_file() {
            return Err(usage(&format!(
                "`{text}` looks like the data; give a template before it, or `-f`"
            )));
        }
        return Ok((
            Templates::new().root(Source::new("<template>", text)),
            second.or(default_input),
        ));
    };
    let data = first.map(PathBuf::from).or(default_input);
    if second.is_some() {
        return Err(usage(
            "give the template either as text or with `-f`, not both",
        ));
    }
    if files::is_stdin(file) && data.as_deref().is_some_and(files::is_stdin) {
        return Err(usage(
            "the template and the data cannot both come from standard input",
        ));
    }
    if !file.is_dir() {
        return Ok((
            Templates::new().root(files::read(file, MAX_SOURCE_BYTES)?),
            data,
        ));
    }
    let paths =
        folder::templates_in(file).map_err(|error| FileError::access("read", file, &error))?;
    inputs.extend(paths.iter().map(|(_, path)| path.clone()));
    let read = |(name, path): (String, PathBuf)| Ok((name, files::read(&path, MAX_SOURCE_BYTES)?));
    Ok((
        Templates::from_files(paths.into_iter().map(read).collect::<Outcome<_>>()?)?,
        data,
    ))
}
