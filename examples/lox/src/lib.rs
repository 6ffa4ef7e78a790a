//! Lox: its grammar and names, its static checks, and its evaluator.

mod check;
mod eval;
mod value;

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/lox.rs"));
}

pub use eval::run;
use parsling::grammar::Language;
use parsling::{Error, Source};

/// All that the command and the editor know of Lox.
pub fn language() -> Result<Language, Error> {
    let config = Source::new("parsling.toml", include_str!("../parsling.toml"));
    let language = syntax::language()?.with_config(config)?;
    Ok(language.with_check(check::static_errors))
}
