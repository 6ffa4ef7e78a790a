//! The private readers, for the targets in `fuzz/`.

use std::io::{self, Read};
use std::path::Path;

use crate::diagnostic::render;
use crate::files::{Declared, FileError};
use crate::lust::data;
use crate::records::{Format, Options, Records, Step, Stream};
use crate::{Diagnostic, Source};

/// Hands out so many bytes at a time.
struct Trickle(io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

/// Draws a diagnostic in every format.
pub fn show(diagnostic: &Diagnostic) -> String {
    format!(
        "{}{diagnostic}{}",
        diagnostic.render(false),
        serde_json::json!(render::json(diagnostic))["code"]
    )
}

/// The fields of each record, and the place of each broken one. `format` 0 guesses everything, and 1 to 4 nothing.
pub fn records(bytes: &[u8], format: u8, chunk: usize, max_record: usize) -> Vec<String> {
    let format = [
        None,
        Some(Format::Csv),
        Some(Format::Json),
        Some(Format::Jsonl),
        Some(Format::Lines),
    ][usize::from(format)];
    let options = Options {
        format,
        separator: format.and(Some(b',')),
        header_line: format.and(Some(1)),
        max_record,
        ..Options::default()
    };
    let stream = Stream::new(
        Path::new("fuzz"),
        Box::new(Trickle(io::Cursor::new(bytes.to_vec()), chunk)),
        Declared::Flag(format.and(Some(encoding_rs::UTF_8))),
    );
    let mut read = Vec::new();
    let read_all = || -> Result<(), FileError> {
        let Some(mut records) = Records::open(stream, options, &["a", "b.c", "b.1"])? else {
            return Ok(());
        };
        loop {
            match records.next()? {
                Step::End => break,
                Step::Broken(error) => read.push(format!(
                    "{:?}",
                    error
                        .source()
                        .map(|source| (show(&error).is_empty(), source.position(0)))
                )),
                _ => read.push(
                    (0..records.names().len())
                        .map(|field| records.value(field).into_text() + "|")
                        .collect(),
                ),
            }
            for warning in records.stream().warnings.drain(..) {
                show(&warning);
            }
        }
        records.never_seen();
        Ok(())
    };
    let _ = read_all();
    read
}

/// Reads JSON, YAML or TOML, and walks it with a template.
pub fn data(text: &str, format: u8) {
    let format = [data::Format::Json, data::Format::Yaml, data::Format::Toml][usize::from(format)];
    let program = crate::lust::compile("$#. $a @each{.}:{{$key$#value}} @map{.}:{{$#.}}")
        .expect("it is valid");
    match data::read(&Source::from(text), format, 200) {
        Ok(data) => drop(program.render_data(&data)),
        Err(error) => drop(show(&error)),
    }
}
