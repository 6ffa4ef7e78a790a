//! One function for each production of a single character.

use super::Edition;
use super::tables::{
    BASE_CHAR, COMBINING_CHAR, DIGIT, EXTENDER, IDEOGRAPHIC, NAME_CHAR_5, NAME_START_CHAR_5,
};

/// `NameStartChar ::= Letter | '_' | ':'`; the fifth edition has a table of its own.
pub fn is_name_start_char(c: char, edition: Edition) -> bool {
    match edition {
        Edition::Fourth => is_letter(c) || matches!(c, '_' | ':'),
        Edition::Fifth => NAME_START_CHAR_5.contains(c.into()),
    }
}

/// `NameChar ::= NameStartChar | Digit | '.' | '-' | CombiningChar | Extender`; the fifth edition has a table of its own.
pub fn is_name_char(c: char, edition: Edition) -> bool {
    match edition {
        Edition::Fourth => {
            is_name_start_char(c, edition)
                || is_digit(c)
                || matches!(c, '.' | '-')
                || is_combining_char(c)
                || is_extender(c)
        }
        Edition::Fifth => NAME_CHAR_5.contains(c.into()),
    }
}

/// `Letter ::= BaseChar | Ideographic`, of the fourth edition.
pub fn is_letter(c: char) -> bool {
    is_base_char(c) || is_ideographic(c)
}

/// `BaseChar`, of the fourth edition.
pub fn is_base_char(c: char) -> bool {
    BASE_CHAR.contains(c.into())
}

/// `Ideographic`, of the fourth edition.
pub fn is_ideographic(c: char) -> bool {
    IDEOGRAPHIC.contains(c.into())
}

/// `CombiningChar`, of the fourth edition.
pub fn is_combining_char(c: char) -> bool {
    COMBINING_CHAR.contains(c.into())
}

/// `Digit`, of the fourth edition.
pub fn is_digit(c: char) -> bool {
    DIGIT.contains(c.into())
}

/// `Extender`, of the fourth edition.
pub fn is_extender(c: char) -> bool {
    EXTENDER.contains(c.into())
}
