//! The data that a template runs on, and the ways to get it: from a host's value or from a file.

mod json;
mod json_numbers;
mod number;
#[cfg(feature = "data")]
mod read;
mod refusal;
mod serialize;
mod surrogates;
#[cfg(feature = "data")]
mod toml;
mod value;
#[cfg(feature = "data")]
mod yaml;

pub(crate) use number::{Number, Numeral, in_decimal};
#[cfg(feature = "data")]
pub use read::Format;
#[cfg(feature = "data")]
pub(crate) use read::read;
pub(super) use serialize::serialized;
pub(super) use value::position;
pub(crate) use value::{Data, Table};
