//! The data that a template runs on, and the ways to get it: from a host's value or from a file.

mod json;
mod number;
#[cfg(feature = "cli")]
mod read;
mod refusal;
mod serialize;
mod surrogates;
#[cfg(feature = "cli")]
mod toml;
mod value;
#[cfg(feature = "cli")]
mod yaml;

pub(crate) use number::Number;
#[cfg(feature = "cli")]
pub(crate) use read::{Format, read};
pub(super) use serialize::serialized;
pub(super) use value::position;
pub(crate) use value::{Data, Table};
