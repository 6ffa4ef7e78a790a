//! A code point in a message. Many of those that a name cannot hold are hard to see or to tell apart.

use core::fmt;

/// Prints as `U+00A0, a no-break space,` for use as the subject of a sentence.
pub(super) struct Described(pub u32);

impl fmt::Display for Described {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "U+{:04X}", self.0)?;
        match char::from_u32(self.0).map(|c| (c, in_words(c))) {
            Some((_, Some(words))) => write!(f, ", {words},"),
            Some((c, None)) if c.is_ascii_graphic() => write!(f, ", `{c}`,"),
            Some(_) => Ok(()),
            None => f.write_str(", half a surrogate pair,"),
        }
    }
}

fn in_words(c: char) -> Option<&'static str> {
    Some(match c {
        '\t' => "a tab",
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => "a line break",
        '\u{A0}' | '\u{2007}' | '\u{202F}' => "a no-break space",
        '\u{200B}' | '\u{2060}' => "a zero-width space",
        '\u{200C}' | '\u{200D}' => "an invisible joining control",
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            "an invisible direction mark"
        }
        '\u{FEFF}' => "a byte order mark",
        '\u{AD}' => "a soft hyphen",
        '-' => "a hyphen",
        '\u{2010}'..='\u{2015}' => "a dash",
        '.' => "a full stop",
        '\u{B7}' => "a middle dot",
        '`' => "a backtick",
        '«' | '»' | '\u{2018}'..='\u{201F}' => "a typographic quote",
        '¢'..='¥' | '\u{20A0}'..='\u{20CF}' => "a currency sign",
        '\u{300}'..='\u{36F}' | '\u{20D0}'..='\u{20FF}' => "a combining mark",
        '\u{1F300}'..='\u{1FAFF}' => "an emoji",
        '²' | '³' | '¹' => "a superscript digit",
        '¼'..='¾' => "a fraction",
        _ if c.is_whitespace() => "a space",
        _ if c.is_control() => "a control character",
        _ if c.is_numeric() => "a digit",
        _ if c.is_alphabetic() => "a letter",
        _ => return None,
    })
}
