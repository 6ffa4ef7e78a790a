//! Text read as a number.

/// A decimal number with optional sign, fraction and exponent, between optional white space.
pub(crate) fn decimal(text: &str) -> Option<f64> {
    let text = text.trim();
    // `parse` alone would also take "inf" and "NaN".
    let plain = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'));
    plain.then(|| text.parse().ok()).flatten()
}
