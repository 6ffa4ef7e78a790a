//! Unicode simple case folding: one character always folds to one.

#[inline]
pub(crate) fn fold(c: char) -> char {
    if c.is_ascii() {
        c.to_ascii_lowercase()
    } else {
        icu_casemap::CaseMapper::new().simple_fold(c)
    }
}

pub(crate) fn folded(text: &str) -> String {
    text.chars().map(fold).collect()
}
