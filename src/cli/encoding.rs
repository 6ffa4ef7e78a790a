//! `--encoding`

use crate::files::{Declared, encoding_named};
use crate::text::encoding::Encoding;

#[derive(Clone, Copy, clap::Args)]
pub(super) struct EncodingArgument {
    /// The encoding of input without a BOM, such as windows-1252 or shift_jis [default: utf-8]
    #[arg(long, value_parser = encoding_named, help_heading = "Input")]
    encoding: Option<Encoding>,
}

impl EncodingArgument {
    pub fn declared(self) -> Declared {
        Declared::Flag(self.encoding)
    }
}
