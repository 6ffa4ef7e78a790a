//! The data that a template runs on, and the ways to get it: from a host's value or from a file.

mod json;
mod json_numbers;
mod number;
#[cfg(feature = "readers")]
mod read;
mod refusal;
mod serialize;
mod surrogates;
#[cfg(feature = "readers")]
mod toml;
mod value;
#[cfg(feature = "readers")]
mod yaml;

pub(crate) use number::{Number, Numeral, in_decimal};
#[cfg(any(feature = "cli", feature = "play-answers"))]
pub(crate) use read::{Format, read};
pub(super) use serialize::serialized;
pub(super) use value::position;
pub(crate) use value::{Data, Table};
