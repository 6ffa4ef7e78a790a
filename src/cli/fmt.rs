//! `parsling fmt`

use std::io::{self, Write};
use std::path::PathBuf;

use super::console::{Console, Format, Outcome};
use super::diff::Screen;
use super::progress::Progress;
use super::selection::{Finder, Target, Wanted, with_languages};
use crate::files::{self, MAX_INPUT_BYTES};
use crate::grammar::Language;
use crate::text::wording::counted;
use crate::{Source, parallel};

pub(super) const EXAMPLES: &str = "Examples:
  parsling fmt
  parsling fmt --check src
  parsling fmt - --grammar SQLiteParser.g4 --width 80 < query.sql";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, and folders to search; `-` goes from standard input to standard output
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Write nothing, print a diff, and exit with 1 if there is one
    #[arg(long)]
    check: bool,
    /// The most characters in a line [default: that of parsling.toml, else 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    width: Option<u16>,
}

/// What has become of one file.
struct Formatted {
    has_changed: bool,
    output: Vec<u8>,
}

pub(super) fn run(arguments: &Arguments, finder: &Finder, console: &mut Console) -> Outcome {
    let targets = finder.targets(&arguments.paths, Wanted::WithGrammar, "format", console);
    let targets = with_languages(finder, targets, console);
    let progress = Progress::of_files(targets.len());
    let screen = Screen::of(console);
    let mut changed = 0;
    let work =
        |(target, language): &(Target, _)| format(arguments, finder, target, language, screen);
    parallel::in_order(&targets, work, |(target, _), result| {
        progress.advance();
        match result {
            Ok(Formatted {
                has_changed,
                output,
            }) => {
                changed +=
                    usize::from(has_changed && (arguments.check || !files::is_stdin(&target.path)));
                if !output.is_empty() {
                    progress.aside(|| console.check_written(io::stdout().write_all(&output)));
                }
            }
            Err(stop) => progress.aside(|| console.stopped(stop)),
        }
    });
    drop(progress);
    console.fail(u8::from(arguments.check && changed > 0));
    if arguments.check && changed > 0 && console.format == Format::Human {
        console.note(&format!(
            "{changed} of {} would change",
            counted(targets.len(), "file")
        ));
    }
    Ok(())
}

fn format(
    arguments: &Arguments,
    finder: &Finder,
    target: &Target,
    language: &std::sync::Arc<Language>,
    screen: Screen,
) -> Outcome<Formatted> {
    let formatter = language.formatter().clone();
    let formatter = arguments
        .width
        .into_iter()
        .fold(formatter, |formatter, width| {
            formatter.with_width(width.into())
        });
    let declared = finder.declared_encoding(target);
    let bytes = files::read_bytes(&target.path, MAX_INPUT_BYTES)?;
    let source: Source = files::decoded(&target.path, &bytes, declared)?;
    let text = formatter.format(&source)?;
    let has_changed = text != source.text();
    let output = match (arguments.check, files::is_stdin(&target.path)) {
        (true, _) if has_changed => screen
            .diff(source.name(), source.text(), &text)
            .into_bytes(),
        (false, true) => files::encode_like(&bytes, &text, declared.encoding())?,
        (false, false) if has_changed => finder.write(target, &text).map(|()| Vec::new())?,
        _ => Vec::new(),
    };
    Ok(Formatted {
        has_changed,
        output,
    })
}
