use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write;

use crate::lust::ast::Operator;
use crate::text::number::decimal;

/// Whole numbers of up to 64 bits stay exact, so that identifiers calculate and compare exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Integer(i64),
    /// Above `i64::MAX`.
    Large(u64),
    Real(f64),
}

/// A number that is not written as [`Number::print`] would write it, such as `1.10` or `0x1F`.
#[derive(Debug)]
pub(crate) struct Numeral {
    pub value: Number,
    pub text: Box<str>,
}

/// A numeral of any data format, such as `0x1F` or `1_000.50`, in decimal digits and with all that it has.
pub(crate) fn in_decimal(numeral: &str) -> Option<Cow<'_, str>> {
    if decimal(numeral).is_some() {
        return Some(numeral.into());
    }
    let digits = numeral.replace('_', "");
    let radix = match digits.get(..2) {
        Some("0x") => 16,
        Some("0o") => 8,
        Some("0b") => 2,
        _ => return decimal(&digits).is_some().then(|| digits.into()),
    };
    let whole = u64::from_str_radix(&digits[2..], radix).ok()?;
    Some(whole.to_string().into())
}

impl From<i128> for Number {
    fn from(whole: i128) -> Self {
        let large = || u64::try_from(whole).map_or(Self::Real(whole as f64), Self::Large);
        i64::try_from(whole).map_or_else(|_| large(), Self::Integer)
    }
}

impl Number {
    /// The value of a numeric text.
    pub fn parse(text: &str) -> Option<Self> {
        let real = || {
            decimal(text)
                .filter(|real| real.is_finite())
                .map(Self::Real)
        };
        text.trim()
            .parse::<i128>()
            .ok()
            .map(Self::from)
            .or_else(real)
    }

    /// The value of a number in JSON's syntax. One that is too large for a float is infinite.
    pub fn from_json(digits: &str) -> Option<Self> {
        Self::parse(digits).or_else(|| decimal(digits).map(Self::Real))
    }

    pub fn real(self) -> f64 {
        match self {
            Self::Integer(whole) => whole as f64,
            Self::Large(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }

    fn exact(self) -> Option<i128> {
        match self {
            Self::Integer(whole) => Some(whole.into()),
            Self::Large(whole) => Some(whole.into()),
            Self::Real(_) => None,
        }
    }

    pub fn floor(self) -> i64 {
        if let Self::Integer(whole) = self {
            whole
        } else {
            self.real().floor() as i64
        }
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self.exact(), other.exact()) {
            (Some(left), Some(right)) => Some(left.cmp(&right)),
            _ => self.real().partial_cmp(&other.real()),
        }
    }

    /// Applies an arithmetic operator. `/` is floating-point division and `%` is floored. Dividing
    /// by zero gives `None`.
    pub fn calculate(self, operator: Operator, other: Self) -> Option<Self> {
        let exact = self
            .exact()
            .zip(other.exact())
            .and_then(|(left, right)| match operator {
                Operator::Add => left.checked_add(right),
                Operator::Subtract => left.checked_sub(right),
                Operator::Multiply => left.checked_mul(right),
                Operator::Remainder if right != 0 => Some((left % right + right) % right),
                _ => None,
            });
        let (left, right) = (self.real(), other.real());
        exact.map(Self::from).or_else(|| {
            Some(Self::Real(match operator {
                Operator::Add => left + right,
                Operator::Subtract => left - right,
                Operator::Multiply => left * right,
                Operator::Divide if right != 0.0 => left / right,
                Operator::Remainder if right != 0.0 => {
                    let rest = left % right;
                    if rest != 0.0 && (rest < 0.0) != (right < 0.0) {
                        rest + right
                    } else {
                        rest
                    }
                }
                _ => return None,
            }))
        })
    }

    /// Appends the number to `out`. A whole number is printed without a fraction, and `-0.0` as
    /// `0`.
    #[inline]
    pub fn print(self, out: &mut String) {
        match self {
            Self::Integer(whole) => out.push_str(itoa::Buffer::new().format(whole)),
            Self::Large(whole) => out.push_str(itoa::Buffer::new().format(whole)),
            // Writing to a `String` cannot fail.
            Self::Real(real) => _ = write!(out, "{}", real + 0.0),
        }
    }
}
