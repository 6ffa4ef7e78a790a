//! The events of a YAML text, each with its place.

use std::borrow::Cow;

use saphyr_parser::{Event, Parser, ScalarStyle, ScanError};

use crate::lust::data::refusal::{character_at, invalid};
use crate::lust::data::surrogates;
use crate::{Diagnostic, Span};

/// Hands each event to `take`, with its place in characters.
///
/// YAML inherits JSON's escaped surrogate pairs, but the parser rejects them. They are escapes only
/// in double-quoted scalars, and only the parser knows where those are. So a text with such escapes
/// is parsed twice. The first pass masks the pairs without changing their length, which gives the
/// positions. The second has the pairs in quotes rewritten as `\U…`, which gives the values.
pub(super) fn for_each(
    text: &str,
    mut take: impl FnMut(Event<'_>, Span) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let malformed = |error: ScanError| {
        let offset = in_bytes(text, Span::at(error.marker().index())).start;
        invalid("YAML", error.info(), character_at(text, offset))
    };
    let place = |span: saphyr_parser::Span| Span::new(span.start.index(), span.end.index());
    let masked = surrogates::rewritten(text, |_| Some(r"\uFFFD\uFFFD".to_owned()));
    if matches!(masked, Cow::Borrowed(_)) {
        for event in Parser::new_from_str(text) {
            let (event, span) = event.map_err(malformed)?;
            take(event, place(span))?;
        }
        return Ok(());
    }
    let (mut places, mut double_quoted) = (Vec::new(), Vec::new());
    for event in Parser::new_from_str(&masked) {
        let (event, span) = event.map_err(malformed)?;
        if matches!(event, Event::Scalar(_, ScalarStyle::DoubleQuoted, ..)) {
            double_quoted.push(span.start.index());
        }
        places.push(place(span));
    }
    let respelt = respell_pairs(text, &double_quoted);
    for (event, place) in Parser::new_from_str(&respelt).zip(places) {
        take(event.map_err(malformed)?.0, place)?;
    }
    Ok(())
}

/// Rewrites each surrogate pair as one `\UXXXXXXXX`, in the double-quoted scalars that start at the
/// character indices `openers`.
fn respell_pairs(text: &str, openers: &[usize]) -> String {
    let (mut respelt, mut copied) = (String::with_capacity(text.len()), 0);
    let mut characters = text.char_indices().enumerate();
    for &opener in openers {
        let Some((_, (start, _))) = characters.find(|&(index, _)| index == opener) else {
            break;
        };
        let mut is_escaped = false;
        let closer = characters.find(|&(_, (_, c))| {
            let is_closer = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_closer
        });
        let end = closer.map_or(text.len(), |(_, (offset, _))| offset);
        let scalar = surrogates::rewritten(&text[start..end], |pair| {
            Some(format!(r"\U{:08X}", u32::from(pair)))
        });
        respelt.extend([&text[copied..start], &scalar]);
        copied = end;
    }
    respelt + &text[copied..]
}

/// The parser counts characters. Turning them into bytes takes a pass, so it is done only for errors.
pub(super) fn in_bytes(text: &str, characters: Span) -> Span {
    let offset = |index: usize| {
        text.char_indices()
            .nth(index)
            .map_or(text.len(), |(offset, _)| offset)
    };
    Span::new(
        offset(characters.start),
        offset(characters.end.max(characters.start)),
    )
}
