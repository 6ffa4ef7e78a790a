//! Where a quoted field ends, and what its text is.
//!
//! RFC 4180 writes a quote within a field twice, and many programs write `\"` instead. The two
//! clash in `"C:\temp\"`, so each field is read as the RFC says unless only the other way fits.

use std::borrow::Cow;

/// How a field is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    Bare,
    /// In quotes, with none inside.
    Quoted,
    /// In quotes, with `""` inside.
    Doubled,
    /// In quotes, with `\"` inside.
    Backslashed,
}

impl Quoting {
    /// The text of a field, from what stands between its quotes.
    #[inline]
    pub fn unescape(self, written: &str) -> Cow<'_, str> {
        match self {
            Self::Bare | Self::Quoted => written.into(),
            Self::Doubled => without_doubling(written).into(),
            Self::Backslashed => without_backslashes(written).into(),
        }
    }
}

// These two stay out of line, so that the common field costs no more than a slice.
#[inline(never)]
fn without_doubling(written: &str) -> String {
    written.replace("\"\"", "\"")
}

#[inline(never)]
fn without_backslashes(written: &str) -> String {
    let (mut text, mut chars) = (String::new(), written.chars().peekable());
    while let Some(c) = chars.next() {
        let escaped = chars.next_if(|&next| matches!((c, next), ('\\', '\\') | ('\\' | '"', '"')));
        text.push(escaped.unwrap_or(c));
    }
    text
}

#[derive(Clone, Copy)]
pub(super) struct Closer {
    pub at: usize,
    pub quoting: Quoting,
}

/// The text of a row, from its start on.
#[derive(Clone, Copy)]
pub(super) struct RowText<'t> {
    pub bytes: &'t [u8],
    pub separator: u8,
    /// Whether no text will follow.
    pub is_whole: bool,
}

impl RowText<'_> {
    #[inline]
    pub fn after_spaces(self, at: usize) -> usize {
        let is_space = |&&byte: &&u8| byte == b' ' && byte != self.separator;
        at + self.bytes[at..].iter().take_while(is_space).count()
    }

    /// Whether only spaces lie between the quote at `closer` and the end of a field.
    #[inline]
    pub fn ends_field(self, closer: usize) -> bool {
        self.bytes
            .get(self.after_spaces(closer + 1))
            .is_none_or(|next| [self.separator, b'\n', b'\r'].contains(next))
    }

    /// A fast path that finds the closer of a typical quoted field, which has no quote inside and a
    /// separator right after it.
    #[inline]
    pub fn usual_closer(self, opener: usize) -> Option<usize> {
        let inside = self.bytes[opener..].strip_prefix(b"\"")?;
        let at = opener + 1 + memchr::memchr(b'"', inside)?;
        (self.bytes.get(at + 1) == Some(&self.separator) && self.bytes[at - 1] != b'\\')
            .then_some(at)
    }

    /// The quote that closes the one at `opener`, if the text holds it.
    #[inline]
    pub fn closer(self, opener: usize, may_escape: bool) -> Option<Closer> {
        let (mut from, mut quoting, mut first_backslash) = (opener + 1, Quoting::Quoted, None);
        let standard = loop {
            let Some(length) = memchr::memchr(b'"', &self.bytes[from..]) else {
                break None;
            };
            let at = from + length;
            if self.bytes[at - 1] == b'\\' {
                first_backslash = first_backslash.or(Some(at - 1));
            }
            if self.bytes.get(at + 1) != Some(&b'"') {
                break Some(Closer { at, quoting });
            }
            (from, quoting) = (at + 2, Quoting::Doubled);
        };
        match first_backslash {
            Some(backslash) if may_escape => self.better_closer(opener, backslash, standard),
            _ => standard,
        }
    }

    /// Chooses between the `standard` closer and the one that is found if `\"` is an escape.
    #[cold]
    fn better_closer(
        self,
        opener: usize,
        backslash: usize,
        standard: Option<Closer>,
    ) -> Option<Closer> {
        let is_on_line = |at| memchr::memchr2(b'\n', b'\r', &self.bytes[backslash..at]).is_none();
        let standard_fits = standard.is_some_and(|closer| self.ends_field(closer.at));
        let Some(at) = self.escaped_closer(opener) else {
            return standard.filter(|_| standard_fits || self.is_whole);
        };
        let is_better = self.ends_field(at)
            && match standard {
                // In `"say \", ok"`, the RFC's reading ends the field at `\"`. That leaves a later
                // quote which opens no field, so the escape is the better reading.
                Some(closer) if standard_fits && is_on_line(closer.at) => {
                    at > closer.at && is_on_line(at) && !self.next_quote_opens_field(closer.at)
                }
                Some(_) if !standard_fits => true,
                _ => is_on_line(at),
            };
        let quoting = Quoting::Backslashed;
        is_better.then_some(Closer { at, quoting }).or(standard)
    }

    fn escaped_closer(self, opener: usize) -> Option<usize> {
        let mut from = opener + 1;
        loop {
            let at = from + memchr::memchr2(b'"', b'\\', self.bytes.get(from..)?)?;
            if self.bytes[at] == b'"' && self.bytes.get(at + 1) != Some(&b'"') {
                return Some(at);
            }
            from = at + 2;
        }
    }

    fn next_quote_opens_field(self, closer: usize) -> bool {
        let rest = &self.bytes[closer + 1..];
        let between = &rest[..memchr::memchr(b'"', rest).unwrap_or(0)];
        let is_no_space = |&&byte: &&u8| byte != b' ' || byte == self.separator;
        between.iter().rfind(is_no_space) == Some(&self.separator)
    }
}
