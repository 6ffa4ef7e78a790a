// Generated from a JSON Schema. Do not edit.

pub type IsbnList = Vec<String>;
