//! The built-in functions on numbers. They read and write exact decimals, so `0.1` and `0.2` make `0.3`.

use std::ops::RangeInclusive;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode, Signed, ToPrimitive, Zero};

use super::fold::fold;
use super::number::decimal;

/// The most digits on either side of a number's point. A few bytes such as `1e999999999` could
/// otherwise ask for gigabytes.
pub(crate) const MAX_DIGITS: i64 = 1000;
/// The most characters that `pad` fills a text to.
pub(crate) const MAX_WIDTH: i64 = 10_000;
/// The number of decimal places for a non-terminating quotient, unless the call gives one.
const QUOTIENT_PLACES: i64 = 20;

#[derive(Debug)]
pub(crate) struct Calculation {
    pub name: &'static str,
    pub doc: &'static str,
    pub arity: RangeInclusive<usize>,
    /// Whether a comparison reads the result as a number.
    pub numeric: bool,
    /// Is given as many arguments as `arity` allows.
    pub apply: fn(&[&str]) -> Result<String, NoResult>,
}

/// Why a calculation gives nothing.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum NoResult {
    /// A number is blank, which is how a record says that it has none.
    Missing,
    /// The argument at `index` is invalid. `flaw` completes a sentence about it, as in "is not a
    /// number".
    Unfit {
        index: usize,
        flaw: &'static str,
    },
    TooManyDigits,
    TooWide,
}

pub(crate) static CALCULATIONS: [Calculation; 6] = [
    Calculation {
        name: "add",
        doc: "The exact sum of the numbers.",
        arity: 2..=usize::MAX,
        numeric: true,
        apply: |texts| combined(texts, |left, right| left + right, i64::max),
    },
    Calculation {
        name: "sub",
        doc: "The first number less the second, exactly.",
        arity: 2..=2,
        numeric: true,
        apply: |texts| combined(texts, |left, right| left - right, i64::max),
    },
    Calculation {
        name: "mul",
        doc: "The exact product of the numbers.",
        arity: 2..=usize::MAX,
        numeric: true,
        apply: |texts| combined(texts, |left, right| left * right, i64::saturating_add),
    },
    Calculation {
        name: "div",
        doc: "The first number divided by the second. A third gives the places to round to; without it, a quotient that never ends has 20.",
        arity: 2..=3,
        numeric: true,
        apply: divide,
    },
    Calculation {
        name: "round",
        doc: "The number with as many places as the second argument says, or none. A half goes away from zero.",
        arity: 1..=2,
        numeric: true,
        apply: round,
    },
    Calculation {
        name: "pad",
        doc: "The text filled on the left to a width, or on the right to a negative one, with spaces or with the third argument.",
        arity: 2..=3,
        numeric: false,
        apply: pad,
    },
];

/// The calculation of that name, whatever its letter case.
pub(crate) fn calculation(name: &str) -> Option<&'static Calculation> {
    CALCULATIONS
        .iter()
        .find(|function| name.chars().map(fold).eq(function.name.chars()))
}

/// The argument at `index`, with as many places as it is written with.
fn number(texts: &[&str], index: usize) -> Result<BigDecimal, NoResult> {
    let text = texts[index].trim();
    if text.is_empty() {
        return Err(NoResult::Missing);
    }
    let flaw = "is not a number";
    decimal(text).ok_or(NoResult::Unfit { index, flaw })?;
    // Parsing digits takes quadratic time, so reject a text that is far longer than the limit
    // without parsing it.
    let parsed = (text.len() < 3 * MAX_DIGITS as usize).then(|| text.parse().ok());
    let number = bounded(parsed.flatten().ok_or(NoResult::TooManyDigits)?)?;
    Ok(number.with_scale(number.fractional_digit_count().max(0)))
}

fn bounded(number: BigDecimal) -> Result<BigDecimal, NoResult> {
    let places = number.fractional_digit_count();
    let whole_digits = (number.digits() as i64).saturating_sub(places);
    (places <= MAX_DIGITS && whole_digits <= MAX_DIGITS)
        .then_some(number)
        .ok_or(NoResult::TooManyDigits)
}

/// The argument at `index`, if it is a whole number no further from zero than `most`.
fn whole(texts: &[&str], index: usize, most: i64, past_it: NoResult) -> Result<i64, NoResult> {
    let (number, flaw) = (number(texts, index)?, "is not a whole number");
    if !number.is_integer() {
        return Err(NoResult::Unfit { index, flaw });
    }
    let small = number.to_i64();
    small.filter(|n| (-most..=most).contains(n)).ok_or(past_it)
}

/// The count of places at `index`, if the call has one.
fn places(texts: &[&str], index: usize) -> Result<Option<i64>, NoResult> {
    (index < texts.len())
        .then(|| whole(texts, index, MAX_DIGITS, NoResult::TooManyDigits))
        .transpose()
}

/// The number without an exponent, and with all of its places.
fn printed(number: BigDecimal) -> Result<String, NoResult> {
    let number = number.with_scale(number.fractional_digit_count().max(0));
    Ok(bounded(number)?.to_plain_string())
}

/// Folds the numbers from the left with `operate`. `places` computes a result's decimal places from
/// those of its operands, because `bigdecimal` drops places when an operand is 0 or 1.
fn combined(
    texts: &[&str],
    operate: fn(BigDecimal, BigDecimal) -> BigDecimal,
    places: fn(i64, i64) -> i64,
) -> Result<String, NoResult> {
    let mut result = number(texts, 0)?;
    for index in 1..texts.len() {
        let next = number(texts, index)?;
        let places = places(
            result.fractional_digit_count(),
            next.fractional_digit_count(),
        );
        result = bounded(operate(result, next).with_scale(places))?;
    }
    printed(result)
}

fn divide(texts: &[&str]) -> Result<String, NoResult> {
    let (dividend, divisor) = (number(texts, 0)?, number(texts, 1)?);
    if divisor.is_zero() {
        let flaw = "cannot be divided by";
        return Err(NoResult::Unfit { index: 1, flaw });
    }
    if let Some(places) = places(texts, 2)? {
        return printed(Quotient::of(&dividend, &divisor, places).rounded);
    }
    // A terminating quotient needs at most one more place for each factor 2 or 5 of the divisor,
    // and a number has fewer than four such factors for each of its digits.
    let enough = dividend.fractional_digit_count() + 4 * divisor.digits() as i64;
    printed(match Quotient::of(&dividend, &divisor, enough) {
        quotient if quotient.is_exact => quotient.rounded.normalized(),
        _ => Quotient::of(&dividend, &divisor, QUOTIENT_PLACES).rounded,
    })
}

/// A quotient, rounded to a number of decimal places. `bigdecimal` divides to a number of
/// significant digits, and rounding that result would round twice.
struct Quotient {
    rounded: BigDecimal,
    is_exact: bool,
}

impl Quotient {
    fn of(dividend: &BigDecimal, divisor: &BigDecimal, places: i64) -> Self {
        let (top, top_places) = dividend.as_bigint_and_exponent();
        let (bottom, bottom_places) = divisor.as_bigint_and_exponent();
        let shift = places + bottom_places - top_places;
        let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
        let (top, bottom) = (top * power(shift), bottom * power(-shift));
        let (mut digits, remainder) = (&top / &bottom, &top % &bottom);
        if remainder.abs() * 2 >= bottom.abs() {
            digits += top.signum() * bottom.signum();
        }
        Self {
            rounded: BigDecimal::new(digits, places),
            is_exact: remainder.is_zero(),
        }
    }
}

fn round(texts: &[&str]) -> Result<String, NoResult> {
    let number = number(texts, 0)?;
    printed(number.with_scale_round(places(texts, 1)?.unwrap_or(0), RoundingMode::HalfUp))
}

fn pad(texts: &[&str]) -> Result<String, NoResult> {
    let (text, fill) = (texts[0], texts.get(2).copied().unwrap_or(" "));
    let width = whole(texts, 1, MAX_WIDTH, NoResult::TooWide)?;
    if fill.chars().count() != 1 {
        let flaw = "is not one character";
        return Err(NoResult::Unfit { index: 2, flaw });
    }
    let filling = fill.repeat((width.unsigned_abs() as usize).saturating_sub(text.chars().count()));
    // Zeros go between a number's sign and its digits.
    let has_sign = fill == "0" && text.starts_with(['+', '-']) && decimal(text).is_some();
    let (before, after) = match width {
        ..0 => (text, ""),
        _ => text.split_at(usize::from(has_sign)),
    };
    Ok([before, &filling, after].concat())
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::NoResult;

    fn apply(call: &str) -> Result<String, NoResult> {
        let parts: Vec<_> = call.split(',').collect();
        (super::calculation(parts[0]).unwrap().apply)(&parts[1..])
    }

    #[test]
    fn results() {
        let cases = [
            ("add,0.1,0.2", "0.3"),
            ("add,12.50,0.2", "12.70"),
            ("add,0.00,5", "5.00"),
            ("add, +1 ,.5,2.,-.25,1E2", "103.25"),
            (
                "add,9007199254740993,1e-20",
                "9007199254740993.00000000000000000001",
            ),
            ("sub,1.10,1.1", "0.00"),
            ("sub,-0,0", "0"),
            ("sub,0.1,0.15", "-0.05"),
            ("mul,12.50,3", "37.50"),
            ("mul,1.0,2.5", "2.50"),
            ("mul,1.5,1e2", "150.0"),
            (
                "mul,99999999999999999999,99999999999999999999",
                "9999999999999999999800000000000000000001",
            ),
            ("div,10,4", "2.5"),
            ("div,1000,0.10", "10000"),
            ("div,0.0,7", "0"),
            ("div,1,1073741824", "0.000000000931322574615478515625"),
            ("div,-2,3", "-0.66666666666666666667"),
            ("div,1,-8,2", "-0.13"),
            ("div,-1,1000,2", "0.00"),
            ("div,6,2,2", "3.00"),
            ("div,1249,1,-2", "1200"),
            ("round,2.5", "3"),
            ("round,-2.5", "-3"),
            ("round,-0.4", "0"),
            ("round,0.5", "1"),
            ("round,0.005,2", "0.01"),
            ("round,0.0005,2", "0.00"),
            ("round,1.005,2", "1.01"),
            ("round,9.999,2.0", "10.00"),
            ("round,0,2", "0.00"),
            ("round,1250,-2", "1300"),
            ("round,4,-2", "0"),
            ("pad,né,4", "  né"),
            ("pad,né,-4,·", "né··"),
            ("pad,-7,4,0", "-007"),
            ("pad,-x,4,0", "00-x"),
            ("pad,long,2", "long"),
            ("pad,,2", "  "),
        ];
        let actual = cases.map(|(call, _)| (call, apply(call)));
        assert_eq!(actual, cases.map(|(call, text)| (call, Ok(text.into()))));
    }

    #[test]
    fn what_gives_nothing() {
        let unfit = |index, flaw| NoResult::Unfit { index, flaw };
        let cases = [
            ("add,1, ", NoResult::Missing),
            ("add,1,1_000", unfit(1, "is not a number")),
            ("mul,NaN,1", unfit(0, "is not a number")),
            ("div,1,0.0", unfit(1, "cannot be divided by")),
            ("round,1,0.5", unfit(1, "is not a whole number")),
            ("pad,1,3,ab", unfit(2, "is not one character")),
            ("add,1e1000,1", NoResult::TooManyDigits),
            ("add,0e-1001,1", NoResult::TooManyDigits),
            ("add,1e9223372036854775807,1", NoResult::TooManyDigits),
            ("add,1e-99999999999999999999,1", NoResult::TooManyDigits),
            ("mul,1e999,10", NoResult::TooManyDigits),
            ("round,1,1001", NoResult::TooManyDigits),
            ("pad,1,-10001", NoResult::TooWide),
        ];
        for (call, expected) in cases {
            assert_eq!(apply(call), Err(expected), "{call}");
        }
    }
}
