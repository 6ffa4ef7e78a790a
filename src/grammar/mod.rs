//! The grammar workbench: parse with EBNF and ABNF as the standards print them.
