//! Text read as a number.

/// A decimal number with optional sign, fraction and exponent, between optional white space.
pub(crate) fn decimal(text: &str) -> Option<f64> {
    let text = text.trim();
    // `parse` alone would also take "inf" and "NaN".
    let plain = text
        .bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'));
    plain.then(|| text.parse().ok()).flatten()
}

/// Compares two [`decimal`]s exactly, however many digits they have.
pub(crate) fn compare(left: &str, right: &str) -> Option<std::cmp::Ordering> {
    let rough = decimal(left)?.partial_cmp(&decimal(right)?)?;
    if rough.is_ne() || left == right {
        return Some(rough);
    }
    let ((left_sign, left), (right_sign, right)) = (exact(left), exact(right));
    Some(left_sign.cmp(&right_sign).then_with(|| {
        if left_sign < 0 {
            right.cmp(&left)
        } else {
            left.cmp(&right)
        }
    }))
}

/// The sign, and a key that sorts by magnitude: the position of the first significant digit, then
/// the digits.
fn exact(number: &str) -> (i8, (i64, String)) {
    let number = number.trim();
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let exponent = exponent
        .parse::<i64>()
        .unwrap_or(if exponent.starts_with('-') {
            i64::MIN
        } else {
            i64::MAX
        });
    let unsigned = mantissa.trim_start_matches(['+', '-']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    let significant = digits.trim_start_matches('0');
    if significant.is_empty() {
        return (0, (0, String::new()));
    }
    let place = exponent.saturating_add(significant.len() as i64 - fraction.len() as i64);
    (
        if mantissa.starts_with('-') { -1 } else { 1 },
        (place, significant.trim_end_matches('0').to_owned()),
    )
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering::{Equal, Greater, Less};

    use pretty_assertions::assert_eq;

    #[test]
    fn comparison_is_exact() {
        let cases = [
            ("9007199254740993", "9007199254740992", Some(Greater)),
            ("-9007199254740993", "-9007199254740992", Some(Less)),
            (" 1e1", "10.00", Some(Equal)),
            ("-0", "0.0", Some(Equal)),
            (".05", "5E-2", Some(Equal)),
            ("1e999", "1e998", Some(Greater)),
            ("1e-999", "0", Some(Greater)),
            ("inf", "1", None),
            ("", "0", None),
        ];
        for (left, right, expected) in cases {
            assert_eq!(super::compare(left, right), expected, "{left} and {right}");
        }
    }
}
