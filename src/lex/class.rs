//! The one-byte instructions.

/// Whether the bare pattern byte `instruction` accepts `byte`. One that names no class is a literal.
#[inline]
pub(super) const fn accepts(instruction: u8, byte: u8) -> bool {
    match instruction {
        b'#' => byte.is_ascii_digit(),
        b'@' => byte.is_ascii_alphabetic(),
        b'$' => matches!(byte, b'\n' | b'\r'),
        b'_' => matches!(byte, b' ' | b'\t' | b'\n' | b'\r'),
        b'^' => !accepts(b'_', byte),
        b'?' => true,
        literal => byte == literal,
    }
}

#[inline]
pub(super) const fn is_closer(byte: u8) -> bool {
    matches!(byte, b')' | b']' | b'}' | b'`')
}
