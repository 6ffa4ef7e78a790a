use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::ValueEnum;

use super::console::{Console, Format, Outcome};
use super::encoding::EncodingArgument;
use crate::records::{DEFAULT_MAX_RECORD, Step, Stream};
use crate::text::wording::visible;
use crate::xml_name::ast::Name;
use crate::xml_name::{self, Edition};
use crate::{Source, Span};

const EXAMPLES: &str = "Examples:
  parsling xml-name größe svg:rect '2nd place'
  parsling xml-name --edition 5 --as ncname --format json < names.txt";

/// Say whether texts are valid XML names
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The names [default: one a line from standard input]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// The edition of XML 1.0
    #[arg(long, default_value = "4", value_parser = ["4", "5"])]
    edition: String,
    /// The production to test against
    #[arg(long = "as", value_enum, default_value = "name")]
    rule: Rule,
    #[command(flatten)]
    encoding: EncodingArgument,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rule {
    Name,
    Ncname,
    Qname,
    Nmtoken,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    for name in &arguments.names {
        judge(
            name,
            || Source::new("<name>", name),
            &arguments,
            &mut out,
            console,
        )?;
    }
    if arguments.names.is_empty() {
        let mut stream = Stream::open(Path::new("-"), arguments.encoding.declared())?;
        loop {
            match stream.take_line(DEFAULT_MAX_RECORD) {
                Ok(line) if stream.text()[line.range()].trim_ascii().is_empty() => {}
                Ok(line) if let Some(error) = stream.undecodable(line.start, line.end) => {
                    out.flush()?;
                    console.report(&error);
                }
                Ok(line) => {
                    let name = stream.text()[line.range()].to_owned();
                    judge(
                        &name,
                        || stream.excerpt(line.start, line.end),
                        &arguments,
                        &mut out,
                        console,
                    )?;
                }
                Err(Step::Broken(error)) => console.report(&error),
                Err(Step::End) => break,
                Err(_) => {
                    out.flush()?;
                    stream.fill()?;
                }
            }
        }
    }
    Ok(out.flush()?)
}

fn judge(
    text: &str,
    source: impl FnOnce() -> Source,
    arguments: &Arguments,
    out: &mut impl Write,
    console: &mut Console,
) -> io::Result<()> {
    let edition = if arguments.edition == "5" {
        Edition::Fifth
    } else {
        Edition::Fourth
    };
    let verdict = match arguments.rule {
        Rule::Name => xml_name::name(text, edition),
        Rule::Ncname => xml_name::nc_name(text, edition),
        Rule::Qname => xml_name::q_name(text, edition).map(|parts| parts.name),
        Rule::Nmtoken => xml_name::nmtoken(text, edition),
    };
    match (console.format, verdict) {
        (Format::Json, _) => {
            let Name {
                qualified,
                reserved,
                ..
            } = Name::of(text.chars().map(u32::from), Span::default());
            let (name, valid) = (serde_json::Value::from(text), verdict.is_ok());
            writeln!(
                out,
                r#"{{"name": {name}, "valid": {valid}, "qualified": {qualified}, "reserved": {reserved}}}"#
            )?;
        }
        (_, Ok(name)) => writeln!(out, "{}: {name}", visible(text))?,
        (_, Err(_)) => writeln!(out, "{}: not valid", visible(text))?,
    }
    if let Err(error) = verdict {
        out.flush()?;
        console.report(&error.diagnostic(text).in_source(&source()));
    }
    Ok(())
}
