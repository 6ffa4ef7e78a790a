//! What the other threads tell the one that owns the documents.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use gen_lsp_types::Diagnostic;
use lsp_server::{ErrorCode, Message};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(super) type Failure = (ErrorCode, String);
pub(super) type Answer = Result<Value, Failure>;

/// Diagnostics by the path of their file, since one file has many URIs.
pub(super) type Reports = BTreeMap<PathBuf, Vec<Diagnostic>>;

pub(super) enum Event {
    Received {
        message: Result<Message, Malformed>,
        /// Whether more input is already buffered, so that another message is about to follow.
        is_followed: bool,
    },
    Exit,
    InputEnded(io::Result<()>),
    /// The worker with this number has finished its job.
    Finished(u64, Outcome),
}

pub(super) enum Malformed {
    NotJson,
    NotAMessage { id: Value },
}

pub(super) enum Outcome {
    Checked {
        own: Vec<Diagnostic>,
        of_configuration: Reports,
    },
    Answered(Answer),
    /// With the message of the panic.
    Panicked(String),
}

pub(super) fn parsed<P: DeserializeOwned>(params: Value) -> Result<P, Failure> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
