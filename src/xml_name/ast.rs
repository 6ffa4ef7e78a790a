//! What a valid name is made of. For UTF-16, spans count code units.

use crate::Span;

/// A valid name, with its two attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Name {
    /// Where it stands.
    pub span: Span,
    /// Whether it holds a `:`.
    pub qualified: bool,
    /// Whether it starts with x, m and l, in any letter case.
    pub reserved: bool,
}

/// A valid name with at most one colon, within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct QName {
    /// The whole.
    pub name: Name,
    /// The part before the colon, if there is one.
    pub prefix: Option<Span>,
    /// The part after it, or the whole.
    pub local: Span,
}

impl Name {
    pub(crate) fn of(mut points: impl Iterator<Item = u32> + Clone, span: Span) -> Self {
        let reserved = points
            .clone()
            .take(3)
            .map(|point| point | 0x20)
            .eq("xml".chars().map(u32::from));
        Self {
            span,
            qualified: points.any(|point| point == u32::from(':')),
            reserved,
        }
    }
}

/// The verdict: `valid, qualified, reserved`, without the attributes that it lacks.
impl core::fmt::Display for Name {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            f,
            "valid{}{}",
            if self.qualified { ", qualified" } else { "" },
            if self.reserved { ", reserved" } else { "" }
        )
    }
}
