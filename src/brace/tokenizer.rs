//! The flat form: tokens that are linked by how far to skip.

use core::fmt;

/// An element of the flat form. Offsets count bytes of the source, and deltas count tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "cli",
    derive(serde::Serialize),
    serde(tag = "kind", rename_all = "snake_case")
)]
pub enum Token<'s> {
    /// A character of text.
    Char {
        /// Where it starts; if it is escaped, where its backslash is.
        offset: usize,
        /// The character.
        char: char,
    },
    /// The start of a call. The tokens of its arguments follow.
    Function {
        /// Where its `{` is.
        offset: usize,
        /// The name, as it is written.
        name: &'s str,
        /// The number of arguments.
        num_args: usize,
        /// The distance from this token to the first token after the call.
        delta: usize,
        /// The distance to the `EndArg` of the first argument, if there is one.
        first_arg_delta: Option<usize>,
    },
    /// The end of an argument.
    EndArg {
        /// Where its `,` or `}` is.
        offset: usize,
        /// The distance to the `EndArg` of the next argument, if there is one.
        delta: Option<usize>,
    },
}

/// A placeholder for initialising a buffer.
impl Default for Token<'_> {
    fn default() -> Self {
        Self::EndArg {
            offset: 0,
            delta: None,
        }
    }
}

/// Why tokenizing failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenError {
    /// The source ends within a name.
    IncompleteName {
        /// Where its `{` is.
        offset: usize,
    },
    /// The source ends within an argument.
    UnclosedFunction {
        /// Where the innermost open `{` is.
        offset: usize,
    },
    /// The source is fine, but its tokens do not fit.
    BufferTooSmall {
        /// How many tokens it has.
        needed: usize,
    },
}

impl fmt::Display for TokenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IncompleteName { .. } => f.write_str("function name wasn't completed"),
            Self::UnclosedFunction { .. } => f.write_str("unclosed function"),
            Self::BufferTooSmall { needed } => {
                write!(f, "the buffer is too small for {needed} tokens")
            }
        }
    }
}

impl core::error::Error for TokenError {}

/// A token without its links.
enum Piece<'s> {
    Char(char),
    Function { name: &'s str, has_arguments: bool },
    EndArg { is_last: bool },
}

/// Hands each piece to `visit`, with its offset and the number of calls that are open after it.
/// Gives the number that are open at the end.
fn scan<'s>(
    source: &'s str,
    mut visit: impl FnMut(Piece<'s>, usize, usize),
) -> Result<usize, TokenError> {
    let (mut rest, mut open) = (source.chars(), 0);
    loop {
        let offset = source.len() - rest.as_str().len();
        let piece = match rest.next() {
            None => return Ok(open),
            Some('\\') if rest.as_str().starts_with(['\\', '{', ',', '}']) => {
                Piece::Char(rest.next().unwrap_or('\\'))
            }
            Some('{') => {
                let length = rest
                    .as_str()
                    .bytes()
                    .position(|byte| matches!(byte, b',' | b'}'));
                let (name, after) = rest
                    .as_str()
                    .split_at(length.ok_or(TokenError::IncompleteName { offset })?);
                rest = after.chars();
                let has_arguments = rest.next() == Some(',');
                open += usize::from(has_arguments);
                Piece::Function {
                    name,
                    has_arguments,
                }
            }
            Some(end @ (',' | '}')) if open > 0 => {
                open -= usize::from(end == '}');
                Piece::EndArg {
                    is_last: end == '}',
                }
            }
            Some(other) => Piece::Char(other),
        };
        visit(piece, offset, open);
    }
}

/// The size of the buffer that [`tokenize`] needs. It is never more than the length of `source`.
///
/// If the source ends inside a call.
pub fn token_count(source: &str) -> Result<usize, TokenError> {
    let mut count = 0;
    let left_open = scan(source, |_, _, _| count += 1)?;
    if left_open == 0 {
        return Ok(count);
    }
    // There is no stack of open calls, so scan again: the innermost open call is the last one that
    // opened at the final depth.
    let mut innermost = 0;
    scan(source, |piece, offset, open| {
        if open == left_open
            && matches!(
                piece,
                Piece::Function {
                    has_arguments: true,
                    ..
                }
            )
        {
            innermost = offset;
        }
    })?;
    Err(TokenError::UnclosedFunction { offset: innermost })
}

/// Writes the tokens of `source` into `buffer`, and gives the part of it that they fill.
///
/// If the source ends inside a call, or else if `buffer` is too small. That error gives the size
/// needed.
pub fn tokenize<'s, 'b>(
    source: &'s str,
    buffer: &'b mut [Token<'s>],
) -> Result<&'b [Token<'s>], TokenError> {
    // The buffer doubles as the stack of open calls. While a call is open, its `delta` holds the
    // index of the enclosing call, and its `num_args` holds that call's `latest_end`. Both get
    // their real values when the call closes.
    let (mut count, mut call, mut latest_end) = (0, 0, 0);
    let left_open = scan(source, |piece, offset, _| {
        let index = count;
        count += 1;
        if index >= buffer.len() {
            return;
        }
        buffer[index] = match piece {
            Piece::Char(char) => Token::Char { offset, char },
            Piece::Function {
                name,
                has_arguments: false,
            } => Token::Function {
                offset,
                name,
                num_args: 0,
                delta: 1,
                first_arg_delta: None,
            },
            Piece::Function {
                name,
                has_arguments: true,
            } => {
                let token = Token::Function {
                    offset,
                    name,
                    num_args: latest_end,
                    delta: call,
                    first_arg_delta: None,
                };
                (call, latest_end) = (index, index);
                token
            }
            Piece::EndArg { .. } => Token::EndArg {
                offset,
                delta: None,
            },
        };
        let Piece::EndArg { is_last } = piece else {
            return;
        };
        if let Token::Function {
            first_arg_delta: link,
            ..
        }
        | Token::EndArg { delta: link, .. } = &mut buffer[latest_end]
        {
            *link = Some(index - latest_end);
        }
        latest_end = index;
        if is_last {
            let total = arguments(&buffer[call..]).count();
            if let Token::Function {
                num_args, delta, ..
            } = &mut buffer[call]
            {
                (latest_end, call) = (
                    core::mem::replace(num_args, total),
                    core::mem::replace(delta, count - call),
                );
            }
        }
    })?;
    if left_open > 0 {
        token_count(source)?;
    }
    buffer
        .get(..count)
        .ok_or(TokenError::BufferTooSmall { needed: count })
}

/// The arguments of the call that `tokens` start with, each as its own tokens. It follows the
/// deltas, so it takes one step for each argument, however large that is.
pub fn arguments<'t, 's>(tokens: &'t [Token<'s>]) -> Arguments<'t, 's> {
    Arguments {
        rest: if matches!(tokens.first(), Some(Token::Function { .. })) {
            tokens
        } else {
            &[]
        },
    }
}

/// The iterator of [`arguments`].
#[derive(Clone, Debug)]
pub struct Arguments<'t, 's> {
    /// From the token that links to the end of the next argument.
    rest: &'t [Token<'s>],
}

impl<'t, 's> Iterator for Arguments<'t, 's> {
    type Item = &'t [Token<'s>];

    fn next(&mut self) -> Option<Self::Item> {
        let (Token::Function {
            first_arg_delta: link,
            ..
        }
        | Token::EndArg { delta: link, .. }) = *self.rest.first()?
        else {
            return None;
        };
        let argument = self.rest.get(1..link?)?;
        self.rest = &self.rest[link?..];
        Some(argument)
    }
}
