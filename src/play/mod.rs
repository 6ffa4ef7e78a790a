//! The playground: one page, served from the binary, that asks the `ide` layer.
