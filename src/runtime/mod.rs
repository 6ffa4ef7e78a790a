//! What generated parsers stand on.
