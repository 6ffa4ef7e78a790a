//! What a YAML node means, by its tag or else by the core schema of version 1.2.

use saphyr_parser::{ScalarStyle, Tag};

use crate::lust::data::number::Number;
use crate::lust::data::value::Data;
use crate::text::number::decimal;
use crate::text::wording::quoted;

const STANDARD_PREFIX: &str = "tag:yaml.org,2002:";

/// What a node's tag says about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    /// There is no tag, or an application's own, such as `!Ref`.
    Untold,
    /// A lone `!`, which makes a scalar a text whatever it looks like.
    NonSpecific,
    Null,
    Boolean,
    Integer,
    Float,
    Text,
    Merge,
    Sequence,
    Mapping,
    Set,
}

impl Type {
    pub fn of(tag: Option<&Tag>) -> Self {
        let Some(tag) = tag else { return Self::Untold };
        // A verbatim tag, `!<…>`, has its whole name in the suffix.
        let name = [tag.handle.as_str(), &tag.suffix].concat();
        match name.strip_prefix(STANDARD_PREFIX) {
            Some("null") => Self::Null,
            Some("bool") => Self::Boolean,
            Some("int") => Self::Integer,
            Some("float") => Self::Float,
            Some("str" | "binary" | "timestamp") => Self::Text,
            Some("merge") => Self::Merge,
            Some("seq" | "omap" | "pairs") => Self::Sequence,
            Some("map") => Self::Mapping,
            Some("set") => Self::Set,
            None if name == "!" => Self::NonSpecific,
            _ => Self::Untold,
        }
    }

    pub fn fits_mapping(self) -> bool {
        matches!(
            self,
            Self::Untold | Self::NonSpecific | Self::Mapping | Self::Set
        )
    }

    pub fn fits_sequence(self) -> bool {
        matches!(self, Self::Untold | Self::NonSpecific | Self::Sequence)
    }

    /// The message for a node, described as `what`, that cannot have this type.
    pub fn misfit(self, what: &str) -> String {
        let wanted = match self {
            Self::Null => "`null`",
            Self::Boolean => "`true` or `false`",
            Self::Integer => "an integer",
            Self::Float => "a number",
            Self::Merge => "the key `<<`",
            Self::Sequence => "a sequence",
            Self::Mapping | Self::Set => "a mapping",
            Self::Text | Self::Untold | Self::NonSpecific => "a text",
        };
        format!("the tag asks for {wanted}, but this is {what}")
    }
}

/// Whether a key asks to merge other mappings into its own.
pub(super) fn is_merge_key(text: &str, style: ScalarStyle, told: Type) -> bool {
    told == Type::Merge || (told == Type::Untold && style == ScalarStyle::Plain && text == "<<")
}

/// The value of a scalar, or why its tag does not fit.
pub(super) fn scalar(text: &str, style: ScalarStyle, told: Type) -> Result<Data, String> {
    let as_text = || Data::Text(text.into());
    let value = match told {
        Type::Untold if style == ScalarStyle::Plain => Some(
            null(text)
                .or_else(|| boolean(text))
                .or_else(|| integer(text))
                .or_else(|| float(text))
                .unwrap_or_else(as_text),
        ),
        Type::Untold | Type::NonSpecific | Type::Text => Some(as_text()),
        Type::Null => null(text),
        Type::Boolean => boolean(text),
        Type::Integer => integer(text),
        Type::Float => float(text),
        Type::Merge => (text == "<<").then(as_text),
        // `key: !!map` with nothing after it is how people write an empty one.
        Type::Sequence | Type::Mapping | Type::Set => {
            text.is_empty().then(|| Data::list(Vec::new()))
        }
    };
    value.ok_or_else(|| told.misfit(&quoted(text)))
}

fn null(text: &str) -> Option<Data> {
    matches!(text, "" | "~" | "null" | "Null" | "NULL").then_some(Data::Absent)
}

fn boolean(text: &str) -> Option<Data> {
    match text {
        "true" | "True" | "TRUE" => Some(Data::Boolean(true)),
        "false" | "False" | "FALSE" => Some(Data::Boolean(false)),
        _ => None,
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// `[-+]? [0-9]+ | '0o' [0-7]+ | '0x' [0-9a-fA-F]+`
fn integer(text: &str) -> Option<Data> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        _ => (unsigned(text), 10),
    };
    if !digits.chars().all(|c| c.is_digit(radix)) {
        return None;
    }
    let number = if radix == 10 {
        Number::parse(text)?
    } else {
        // A number over 64 bits is probably a hash or an address. It stays a text, so that no digit
        // is lost.
        i128::from(u64::from_str_radix(digits, radix).ok()?).into()
    };
    Some(Data::written_number(number, text))
}

fn float(text: &str) -> Option<Data> {
    let real = match (text, unsigned(text)) {
        (".nan" | ".NaN" | ".NAN", _) => f64::NAN,
        (_, ".inf" | ".Inf" | ".INF") if text.starts_with('-') => f64::NEG_INFINITY,
        (_, ".inf" | ".Inf" | ".INF") => f64::INFINITY,
        _ if text.trim() != text => return None,
        _ => decimal(text).filter(|real| real.is_finite())?,
    };
    Some(Data::written_number(Number::Real(real), text))
}
