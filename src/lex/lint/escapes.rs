//! The escapes of regular expressions, and their counterparts in patterns.

/// What a regex escape means, and how that is written outside a set and inside one.
pub(super) fn escape_meant(
    letter: char,
) -> Option<(&'static str, &'static str, Option<&'static str>)> {
    Some(match letter {
        'd' => ("a digit", "#", Some("0-9")),
        's' => ("white space", "_", Some(" @I@J@M")),
        'w' => ("a word character", "{a-zA-Z0-9_}", Some("a-zA-Z0-9_")),
        't' => ("a tab", "{@I}", Some("@I")),
        'n' => ("a line feed", "{@J}", Some("@J")),
        'v' => ("a vertical tab", "{@K}", Some("@K")),
        'f' => ("a form feed", "{@L}", Some("@L")),
        'r' => ("a carriage return", "{@M}", Some("@M")),
        'D' => ("anything but a digit", "{^0-9}", None),
        'S' => ("anything but white space", "^", None),
        'W' => ("anything but a word character", "{^a-zA-Z0-9_}", None),
        _ => return None,
    })
}
