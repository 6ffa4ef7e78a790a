//! What the first chunk of a file says about its format.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::json_stream::RECORD_SEPARATOR;
use super::layout::{self, TITLE_LINES};
use super::{Format, Options, fence};

/// A first line this long that starts like JSON is enough to guess from, without waiting for its
/// end.
const CLEARLY_JSON: usize = 4 << 10;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Whether `text` is enough to guess from. Most often that takes a whole line that is not blank.
pub(super) fn has_enough(text: &str, format: Option<Format>) -> bool {
    let start = text.trim_start();
    match format {
        Some(Format::Lines) => !text.is_empty(),
        // An opener may yet turn out to be alone on its line.
        Some(Format::Jsonl) if starts_with_lone_opener(start) => start.contains(LINE_ENDS),
        Some(Format::Json | Format::Jsonl) if start.starts_with(char::is_uppercase) => {
            !fence::may_follow(text)
        }
        // A line that opens a fence must be whole.
        Some(Format::Json | Format::Jsonl) if !start.starts_with(['`', '~']) => !start.is_empty(),
        None if start.len() > CLEARLY_JSON && start.starts_with(['{', '[']) => true,
        _ => start.contains(LINE_ENDS),
    }
}

/// Whether to stop reading and guess. Beyond [`has_enough`], a possible table needs a header with a
/// wanted name and a record, or more lines than a title could take.
pub(super) fn is_settled(text: &str, options: &Options, wanted: &[&str]) -> bool {
    let awaits_header = || {
        let may_be_table = matches!(options.format, Some(Format::Csv | Format::Tsv))
            || (options.format.is_none() && !wants_line(wanted) && json_format(text).is_none());
        may_be_table
            && !wanted.is_empty()
            && options.header_line.is_none()
            && text.lines().nth(TITLE_LINES).is_none()
            && {
                let layout = layout::guess(text, options, wanted);
                layout.named == 0 || !layout.has_records
            }
    };
    let awaits_objects = || {
        let whole_lines = &text[..text.rfind(LINE_ENDS).unwrap_or(0)];
        // Without a header, the first line is a record, which must not wait.
        matches!(options.format, Some(Format::Csv | Format::Tsv))
            && options.header_line != Some(0)
            && has_objects_after_banner(whole_lines).is_none()
    };
    has_enough(text, options.format) && !awaits_header() && !awaits_objects()
}

pub(super) fn wants_line(wanted: &[&str]) -> bool {
    wanted.iter().any(|name| name.eq_ignore_ascii_case("line"))
}

pub(super) fn format(text: &str, options: &Options, wanted: &[&str]) -> Format {
    match options.format {
        Some(Format::Jsonl) if text.trim_start().starts_with(RECORD_SEPARATOR) => {
            return Format::Json;
        }
        // An opener alone on its line is indented JSON, whatever the file is called.
        Some(Format::Jsonl) if starts_with_lone_opener(text) => return Format::Json,
        // No table starts so, whatever its name or the settings of an earlier one say.
        None | Some(Format::Csv | Format::Tsv)
            if !wants_line(wanted) && has_objects_after_banner(text) == Some(true) =>
        {
            let guessed = json_format(text).filter(|_| options.format.is_none());
            return guessed.unwrap_or(Format::Jsonl);
        }
        Some(format) => return format,
        None => {}
    }
    if options.separator.is_some()
        || options.header_line.is_some()
        || declared_separator(text).is_some()
    {
        return Format::Csv;
    }
    if let Some(json) = json_format(text) {
        return if wanted.len() == 1 && wants_line(wanted) && !text.contains("\"line\"") {
            Format::Lines
        } else {
            json
        };
    }
    let layout = layout::guess(text, options, wanted);
    let is_table = if wants_line(wanted) {
        layout.named == wanted.len() && layout.is_regular
    } else {
        layout.named > 0 || layout.is_regular
    };
    if is_table { Format::Csv } else { Format::Lines }
}

/// The lines that are not blank, trimmed.
fn filled_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.split(LINE_ENDS).map(str::trim);
    lines.filter(|line| !line.is_empty())
}

fn starts_with_lone_opener(text: &str) -> bool {
    matches!(filled_lines(text).next(), Some("{" | "["))
}

/// Whether the first line is a JSON object, or a banner above two of them. `None` means that it takes more lines to tell.
fn has_objects_after_banner(text: &str) -> Option<bool> {
    let is_object =
        |line: &str| line.starts_with("{\"") && serde_json::from_str::<IgnoredAny>(line).is_ok();
    let mut lines = filled_lines(text);
    let first = lines.next()?;
    // A single word may be the header of a column of JSON, and an opener the start of one value.
    let is_banner = first.contains(' ') && !first.starts_with(['{', '[']);
    Some(is_object(first) || (is_banner && is_object(lines.next()?) && is_object(lines.next()?)))
}

fn json_format(text: &str) -> Option<Format> {
    let text = text.trim_start();
    if text.starts_with(RECORD_SEPARATOR) {
        return Some(Format::Json);
    }
    let mut lines = filled_lines(text);
    let (first, second) = (lines.next()?, lines.next());
    let parsed = serde_json::from_str::<IgnoredAny>(first);
    match first.as_bytes()[0] {
        b'{' if parsed.is_ok() && second.is_none_or(|line| line.starts_with('{')) => {
            Some(Format::Jsonl)
        }
        b'{' if text[1..].trim_start().starts_with(['"', '}']) => Some(Format::Json),
        b'[' if parsed.is_ok() => Some(if second.is_some() {
            Format::Jsonl
        } else {
            Format::Json
        }),
        // `[2026-12-25 10:00] started` is a line of a log.
        b'[' if first[1..].trim_start().starts_with("{\"") => Some(Format::Json),
        b'[' => IgnoredAny::deserialize(&mut serde_json::Deserializer::from_str(
            first.trim_end_matches(super::json_path::is_in_number),
        ))
        .is_err_and(|error| error.is_eof())
        .then_some(Format::Json),
        _ => None,
    }
}

/// A first line such as `sep=;`, as spreadsheets write it.
pub(super) fn declared_separator(text: &str) -> Option<u8> {
    let line = text.split(LINE_ENDS).next()?;
    match line
        .strip_prefix('"')
        .and_then(|line| line.strip_suffix('"'))
        .unwrap_or(line)
        .as_bytes()
    {
        [name @ .., b'=', separator] if name.eq_ignore_ascii_case(b"sep") && *separator != b'"' => {
            Some(*separator)
        }
        _ => None,
    }
}
