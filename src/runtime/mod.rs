//! What the code from `parsling grammar codegen` is built on.
