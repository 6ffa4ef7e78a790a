//! The feature `serde`. CI also runs this with no other feature, which leaves the spans.
#![cfg(feature = "serde")]

#[cfg(feature = "cli")]
#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "cli")]
mod diagnostics;
#[cfg(feature = "cli")]
mod trees;

use parsling::{Span, Spanned};
use pretty_assertions::assert_eq;

#[test]
fn spans_are_written_and_read_back() {
    let spanned = Spanned::new('x', Span::new(2, 3));
    let written = serde_json::to_string(&spanned).unwrap();
    assert_eq!(written, r#"{"node":"x","span":{"start":2,"end":3}}"#);
    assert_eq!(
        serde_json::from_str::<Spanned<char>>(&written).unwrap(),
        spanned
    );
}
