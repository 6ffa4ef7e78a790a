use crate::Span;

/// What can hold a name: a `str`, or UTF-16 code units.
pub trait Text: sealed::Points {}

impl<T: sealed::Points + ?Sized> Text for T {}

mod sealed {
    pub trait Points {
        /// Each code point with its place. Half a surrogate pair is a code point too.
        fn points(&self) -> impl Iterator<Item = (u32, crate::Span)> + Clone;
    }
}

impl sealed::Points for str {
    fn points(&self) -> impl Iterator<Item = (u32, Span)> + Clone {
        self.char_indices()
            .map(|(at, c)| (c.into(), Span::new(at, at + c.len_utf8())))
    }
}

impl sealed::Points for [u16] {
    fn points(&self) -> impl Iterator<Item = (u32, Span)> + Clone {
        char::decode_utf16(self.iter().copied()).scan(0, |at, decoded| {
            let (point, length) = decoded.map_or_else(
                |half| (half.unpaired_surrogate().into(), 1),
                |c| (c.into(), c.len_utf16()),
            );
            *at += length;
            Some((point, Span::new(*at - length, *at)))
        })
    }
}

impl<const N: usize> sealed::Points for [u16; N] {
    fn points(&self) -> impl Iterator<Item = (u32, Span)> + Clone {
        self[..].points()
    }
}

#[cfg(feature = "std")]
impl sealed::Points for String {
    fn points(&self) -> impl Iterator<Item = (u32, Span)> + Clone {
        self[..].points()
    }
}

#[cfg(feature = "std")]
impl sealed::Points for Vec<u16> {
    fn points(&self) -> impl Iterator<Item = (u32, Span)> + Clone {
        self[..].points()
    }
}
