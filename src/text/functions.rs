//! The built-in functions of LTTL, brace calls and Lust that take one text.

use std::fmt::{Display, Write};

use heck::{AsKebabCase, AsLowerCamelCase, AsSnakeCase, AsUpperCamelCase};

use super::fold::fold;
use super::number::decimal;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    pub doc: &'static str,
    /// Whether a comparison reads the result as a number.
    pub numeric: bool,
    /// Whether the result is one quoted value, in which a line break is data and not layout.
    pub quotes: bool,
    /// Appends the result for a text.
    pub apply: fn(&str, &mut String),
}

const fn text(name: &'static str, doc: &'static str, apply: fn(&str, &mut String)) -> Builtin {
    Builtin {
        name,
        doc,
        numeric: false,
        quotes: false,
        apply,
    }
}

const fn number(name: &'static str, doc: &'static str, apply: fn(&str, &mut String)) -> Builtin {
    Builtin {
        numeric: true,
        ..text(name, doc, apply)
    }
}

const fn quoting(name: &'static str, doc: &'static str, apply: fn(&str, &mut String)) -> Builtin {
    Builtin {
        quotes: true,
        ..text(name, doc, apply)
    }
}

pub(crate) static BUILTINS: [Builtin; 15] = [
    text("upper", "The text in upper case.", |text, out| {
        out.push_str(&text.to_uppercase())
    }),
    text("lower", "The text in lower case.", |text, out| {
        out.push_str(&text.to_lowercase())
    }),
    text(
        "trim",
        "The text without white space at either end.",
        |text, out| out.push_str(text.trim()),
    ),
    text(
        "ltrim",
        "The text without white space at its start.",
        |text, out| out.push_str(text.trim_start()),
    ),
    text(
        "rtrim",
        "The text without white space at its end.",
        |text, out| out.push_str(text.trim_end()),
    ),
    number("len", "The number of characters.", |text, out| {
        append(text.chars().count(), out)
    }),
    number(
        "num",
        "The trimmed text, compared as a number.",
        |text, out| out.push_str(text.trim()),
    ),
    text("snake", "The words in snake_case.", |text, out| {
        append(AsSnakeCase(text), out)
    }),
    text("camel", "The words in camelCase.", |text, out| {
        append(AsLowerCamelCase(text), out)
    }),
    text("pascal", "The words in PascalCase.", |text, out| {
        append(AsUpperCamelCase(text), out)
    }),
    text("kebab", "The words in kebab-case.", |text, out| {
        append(AsKebabCase(text), out)
    }),
    text(
        "html",
        "The text escaped for HTML content or a quoted attribute.",
        html,
    ),
    quoting("json", "The text as a JSON string, with its quotes.", json),
    quoting("shell", "The text as one word of a POSIX shell.", shell),
    quoting(
        "csv",
        "The text as one CSV field that a spreadsheet will not run as a formula.",
        csv,
    ),
];

/// The function of that name, whatever its letter case.
pub(crate) fn builtin(name: &str) -> Option<&'static Builtin> {
    BUILTINS
        .iter()
        .find(|function| name.chars().map(fold).eq(function.name.chars()))
}

fn append(value: impl Display, out: &mut String) {
    // Writing to a `String` cannot fail.
    let _ = write!(out, "{value}");
}

pub(crate) fn html(text: &str, out: &mut String) {
    let mut copied = 0;
    for (at, byte) in text.bytes().enumerate() {
        let entity = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\'' => "&#39;",
            _ => continue,
        };
        out.push_str(&text[copied..at]);
        out.push_str(entity);
        copied = at + 1;
    }
    out.push_str(&text[copied..]);
}

fn json(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\0'..='\x1F' => append(format_args!("\\u{:04x}", u32::from(c)), out),
            _ => out.push(c),
        }
    }
    out.push('"');
}

/// Always quoted: a bare word could be a keyword or an assignment.
fn shell(text: &str, out: &mut String) {
    append(format_args!("'{}'", text.replace('\'', r"'\''")), out);
}

/// Whether `text` is a number as some locale writes it, such as `-1.234,5` or `-12 %`. A spreadsheet
/// finds nothing to run in one. Spaces after a `+` make a phone number, which it would misread.
fn is_amount(text: &str) -> bool {
    let text = text.trim();
    let is_grouping = |c: char| {
        matches!(c, '.' | ',' | '\'')
            || (matches!(c, ' ' | '\u{A0}' | '\u{202F}') && text.starts_with('-'))
    };
    decimal(
        &text
            .strip_suffix('%')
            .unwrap_or(text)
            .replace(is_grouping, ""),
    )
    .is_some()
}

fn csv(text: &str, out: &mut String) {
    let runs =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if runs && !is_amount(text) { "'" } else { "" };
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        append(
            format_args!("\"{guard}{}\"", text.replace('"', "\"\"")),
            out,
        );
    } else {
        out.extend([guard, text]);
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    #[test]
    fn results() {
        let cases = [
            ("UPPER", "straße", "STRASSE"),
            ("len", "né😀", "3"),
            ("snake", "HTTPServer name", "http_server_name"),
            ("camel", "user_id", "userId"),
            (
                "html",
                "<a href='x'>\"&",
                "&lt;a href=&#39;x&#39;&gt;&quot;&amp;",
            ),
            ("json", "a\"\\\n\x1b", r#""a\"\\\n\u001b""#),
            ("shell", "it's $HOME", r"'it'\''s $HOME'"),
            ("shell", "", "''"),
            ("csv", "=1+1", "'=1+1"),
            ("csv", "-1.5", "-1.5"),
            ("csv", "-1,5", "\"-1,5\""),
            ("csv", "-1.234,50", "\"-1.234,50\""),
            ("csv", "-1 234 %", "-1 234 %"),
            ("csv", "-1,5+A1", "\"'-1,5+A1\""),
            ("csv", "+49 30 1234", "'+49 30 1234"),
            ("csv", "-", "'-"),
            ("csv", "@a,\"b\"", "\"'@a,\"\"b\"\"\""),
        ];
        for (name, text, expected) in cases {
            let mut out = String::new();
            (super::builtin(name).unwrap().apply)(text, &mut out);
            assert_eq!(out, expected, "{name}");
        }
    }
}
