//! Small pieces of the messages that we write.

use std::borrow::Cow;
use std::fmt::Display;

/// A user's text in backticks, cut short when it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", visible(&text[..cut])),
        None if text.contains('`') => format!("`` {} ``", visible(text)),
        None => format!("`{}`", visible(text)),
    }
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn listed<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// `1 error`, `2 errors`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What stands at the start of `rest`, for "expected …, found …".
pub(crate) fn found(rest: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    match rest.chars().next() {
        None => "the end of the text".to_owned(),
        Some('\n' | '\r') => "a line break".to_owned(),
        Some(' ') => "a space".to_owned(),
        Some('\t') => "a tab".to_owned(),
        Some(c)
            if c.is_whitespace()
                || stand_in(c).is_some()
                || matches!(c, '\u{200B}'..='\u{200D}') =>
        {
            format!("U+{:04X}", u32::from(c))
        }
        Some(c) if is_word(c) => quoted(
            &rest
                .chars()
                .take(61)
                .take_while(|&c| is_word(c))
                .collect::<String>(),
        ),
        Some(c) => quoted(&rest[..c.len_utf8()]),
    }
}

/// A visible replacement for `c`, if it is a control character or could reorder the line it is on.
pub(crate) fn stand_in(c: char) -> Option<char> {
    match c {
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(c)),
        '\x7F' => Some('\u{2421}'),
        '\u{80}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}' => {
            Some('\u{FFFD}')
        }
        _ => None,
    }
}

/// `text` on one line, safe to print.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().any(|c| stand_in(c).is_some()) {
        text.chars().map(|c| stand_in(c).unwrap_or(c)).collect()
    } else {
        Cow::Borrowed(text)
    }
}
