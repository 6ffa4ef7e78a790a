//! Linear expressions as the terminals of a nom grammar: settings such as `retries = 3`.

use nom::branch::alt;
use nom::combinator::all_consuming;
use nom::multi::many0;
use nom::sequence::{separated_pair, terminated};
use nom::{Finish, Parser};
use nom_locate::LocatedSpan;
use parsling::{Diagnostic, Error, Source, lex};

const SETTINGS: &str = "retries = 3\nstart-at = 06:30\nowner = \"Ada \\\"A.\\\" Lovelace\"\n";

fn main() -> miette::Result<()> {
    let name = lex::compile("@+[[{-_}]{a-zA-Z0-9}+]+")?;
    let equals = lex::compile("[ ]+=[ ]+")?;
    let time = lex::compile("##:##")?;
    let number = lex::compile("#+[.#+]")?;
    let string = lex::compile(r#""[{^"\\}+][\\?[{^"\\}+]]+""#)?;
    let line_end = lex::compile("$+")?;

    // A pattern has no alternatives: the choice is the grammar's.
    let value = alt((
        time.parser().map(|text| ("time", text)),
        number.parser().map(|text| ("number", text)),
        string.parser().map(|text| ("string", text)),
    ));
    let setting = terminated(
        separated_pair(name.parser(), equals.parser(), value),
        line_end.parser(),
    );

    let source = Source::new("settings", SETTINGS);
    let parsed = all_consuming(many0(setting))
        .parse(LocatedSpan::new(source.text()))
        .finish();
    let (_, settings) =
        parsed.map_err(|found: Diagnostic| Error::from(found.in_source(&source)))?;
    for (name, (kind, value)) in settings {
        println!(
            "{name} is the {kind} {value}, at byte {}",
            value.location_offset()
        );
    }
    Ok(())
}
