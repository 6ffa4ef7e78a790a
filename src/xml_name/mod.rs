//! XML names, read straight off the productions of XML 1.0.
//!
//! The functions here test a whole text, in UTF-8 or UTF-16, with no allocator and no `std`.
//!
//! ```
//! use parsling::xml_name::{self, Edition};
//!
//! assert!(xml_name::is_plain_name("größe", Edition::Fourth));
//! assert!(xml_name::name("xml:lang", Edition::Fourth)?.reserved);
//! assert_eq!(xml_name::q_name("svg:rect", Edition::Fourth)?.local.range(), 4..8);
//!
//! let error = xml_name::name(&[0x61_u16, 0x20, 0x62], Edition::Fifth).unwrap_err();
//! assert_eq!(error.to_string(), "U+0020, a space, cannot be part of a name");
//! # Ok::<(), xml_name::NameError>(())
//! ```
//!
//! The `xml-name` feature adds nom productions and labeled diagnostics.

pub mod ast;
pub mod chars;
mod described;
#[cfg(feature = "xml-name")]
mod diagnose;
mod error;
#[cfg(feature = "xml-name")]
mod ide;
#[cfg(feature = "xml-name")]
pub mod parser;
mod tables;
mod text;

use ast::{Name, QName};
pub use error::{NameError, Problem};
#[cfg(feature = "xml-name")]
pub use ide::Ide;
pub use text::Text;

use crate::Span;

/// Which edition of XML 1.0 says what a name is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// The stricter one: every parser accepts its names.
    #[default]
    Fourth,
    /// It allows most of Unicode.
    Fifth,
}

/// Whether `text` is a valid name that is neither qualified nor reserved.
pub fn is_plain_name(text: &(impl Text + ?Sized), edition: Edition) -> bool {
    name(text, edition).is_ok_and(|name| !name.qualified && !name.reserved)
}

/// `Name ::= NameStartChar NameChar*`
///
/// # Errors
/// The first character that does not fit.
pub fn name(text: &(impl Text + ?Sized), edition: Edition) -> Result<Name, NameError> {
    Rule::Name.test(text, edition)
}

/// `NCName ::= Name - (NameChar* ':' NameChar*)`
///
/// # Errors
/// The first character that does not fit.
pub fn nc_name(text: &(impl Text + ?Sized), edition: Edition) -> Result<Name, NameError> {
    Rule::NcName.test(text, edition)
}

/// `QName ::= (NCName ':')? NCName`
///
/// # Errors
/// The first character that does not fit.
pub fn q_name(text: &(impl Text + ?Sized), edition: Edition) -> Result<QName, NameError> {
    let name = Rule::QName.test(text, edition)?;
    let colon = text
        .points()
        .find(|&(point, _)| point == u32::from(':'))
        .map(|(_, span)| span);
    let local = Span::new(colon.map_or(0, |colon| colon.end), name.span.end);
    Ok(QName {
        name,
        prefix: colon.map(|colon| Span::new(0, colon.start)),
        local,
    })
}

/// `Nmtoken ::= NameChar+`
///
/// # Errors
/// The first character that does not fit.
pub fn nmtoken(text: &(impl Text + ?Sized), edition: Edition) -> Result<Name, NameError> {
    Rule::Nmtoken.test(text, edition)
}

/// Reads a text as one `Name`. The tree is there if it is valid.
#[cfg(feature = "xml-name")]
pub fn parse(text: &str, edition: Edition) -> crate::syntax::Syntax<Option<Name>> {
    let result = name(text, edition);
    crate::syntax::Syntax {
        ast: result.ok(),
        diagnostics: result
            .err()
            .map(|error| error.diagnostic(text))
            .into_iter()
            .collect(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Name,
    NcName,
    QName,
    Nmtoken,
}

/// How far into a name a reader is.
#[derive(Clone, Copy, Default)]
struct Progress {
    is_within_part: bool,
    has_colon: bool,
}

impl Rule {
    pub(crate) fn test(
        self,
        text: &(impl Text + ?Sized),
        edition: Edition,
    ) -> Result<Name, NameError> {
        let refuse = |problem, point, span| NameError {
            problem,
            code_point: point,
            span,
            rule: self,
            edition,
        };
        let (mut progress, mut last) = (Progress::default(), None);
        for (point, span) in text.points() {
            progress = self
                .next(progress, point, edition)
                .map_err(|problem| refuse(problem, Some(point), span))?;
            last = Some(span);
        }
        match last {
            None => Err(refuse(Problem::Empty, None, Span::at(0))),
            Some(colon) if !progress.is_within_part => {
                Err(refuse(Problem::Colon, Some(':'.into()), colon))
            }
            Some(last) => Ok(Name::of(
                text.points().map(|(point, _)| point),
                Span::new(0, last.end),
            )),
        }
    }

    fn next(self, progress: Progress, point: u32, edition: Edition) -> Result<Progress, Problem> {
        match char::from_u32(point).filter(|&c| chars::is_name_char(c, edition)) {
            None => Err(Problem::NotAllowed),
            Some(':') if self == Self::QName && progress.is_within_part && !progress.has_colon => {
                Ok(Progress {
                    is_within_part: false,
                    has_colon: true,
                })
            }
            Some(':') if matches!(self, Self::NcName | Self::QName) => Err(Problem::Colon),
            Some(c)
                if !progress.is_within_part
                    && self != Self::Nmtoken
                    && !chars::is_name_start_char(c, edition) =>
            {
                Err(Problem::NotAtStart)
            }
            Some(_) => Ok(Progress {
                is_within_part: true,
                ..progress
            }),
        }
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/xml-name.md")]
struct Manual;
