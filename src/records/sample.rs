//! The variables that a data file offers, with the first value of each.

use std::collections::{BTreeSet, HashSet};

use super::{DEFAULT_MAX_RECORD, Decoder, Options, Parsing, Records, Step, Stream, json_path};
use crate::files::FileError;
use crate::host::Value;

const SAMPLED_RECORDS: usize = 100;

/// Each variable with its first non-empty value among the sampled records. Lines that do not parse
/// are skipped, and are an error only if no line parses.
pub(crate) fn parsed_sample(
    stream: Stream,
    parsing: &Parsing,
) -> Result<Vec<(String, Value<'static>)>, FileError> {
    let names = parsing.names();
    let wanted: Vec<&str> = names.iter().map(String::as_str).collect();
    let mut records = Records::parsed(stream, parsing, DEFAULT_MAX_RECORD, &wanted);
    let mut values = vec![Value::default(); names.len()];
    let (mut first_error, mut has_record) = (None, false);
    for _ in 0..SAMPLED_RECORDS {
        match records.next()? {
            Step::Broken(error) => first_error = first_error.or(Some(error)),
            Step::End => break,
            _ => {
                has_record = true;
                for (field, value) in values.iter_mut().enumerate() {
                    if *value == Value::default() {
                        *value = records.value(field).into_owned();
                    }
                }
            }
        }
    }
    match first_error.filter(|_| !has_record) {
        Some(error) => Err(FileError::Content(error)),
        None => Ok(names.into_iter().zip(values).collect()),
    }
}

pub(crate) fn sample(
    stream: Stream,
    options: Options,
) -> Result<Vec<(String, Value<'static>)>, FileError> {
    let Some(mut records) = Records::open(stream, options, &[])? else {
        return Ok(Vec::new());
    };
    let mut variables: Vec<_> = records
        .names()
        .iter()
        .map(|name| (name.clone(), Value::default()))
        .collect();
    let mut seen = HashSet::new();
    for _ in 0..SAMPLED_RECORDS {
        match records.next()? {
            Step::Broken(error) => return Err(FileError::Content(error)),
            Step::End => break,
            _ => {}
        }
        let Decoder::Json(json) = &records.reader else {
            variables
                .iter_mut()
                .enumerate()
                .for_each(|(field, (_, value))| *value = records.value(field).into_owned());
            break;
        };
        let (window, mut paths) = (records.stream.text(), BTreeSet::new());
        json_path::collect_paths(&window[json.record.range()], &mut paths);
        for path in paths.into_iter().filter(|path| seen.insert(path.clone())) {
            let value = json.field(window, &path).into_owned();
            variables.push((path, value));
        }
    }
    Ok(variables)
}
