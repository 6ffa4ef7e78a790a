//! A nom parser of your own, with formulas inside it: a report's columns, as `Title = { formula }`.

use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, multispace0};
use nom::combinator::{all_consuming, cut};
use nom::multi::many1;
use nom::sequence::delimited;
use nom::{Finish, IResult, Parser};
use nom_locate::LocatedSpan;
use parsling::host::Host;
use parsling::{Diagnostic, Error, Source, Spanned, embed, lttl};

type Input<'a> = LocatedSpan<&'a str>;

/// `Column ::= Title ' = {' Formula '}'`
fn column(
    input: Input<'_>,
) -> IResult<Input<'_>, (Input<'_>, Spanned<lttl::ast::Sequence>), Diagnostic> {
    let formula = delimited(tag(" = {"), embed(lttl::parser::formula), tag("}"));
    delimited(multispace0, (alpha1, cut(formula)), multispace0).parse(input)
}

const REPORT: &str = r#"
Initial = { name..1 "." }
Domain = { lower(email."@";1) }
"#;

fn main() -> miette::Result<()> {
    let source = Source::new("report.columns", REPORT);
    let parsed = all_consuming(many1(column))
        .parse(Input::new(source.text()))
        .finish();
    let (_, columns) = parsed.map_err(|found| Error::from(found.in_source(&source)))?;

    let host = Host::columns(["name", "email"]);
    for (title, formula) in columns {
        // Spans count from the start of the report, so an unknown name would be underlined there.
        let formula = lttl::compile_ast(formula, &source, &host)?;
        println!("{title}: {}", formula.render(&["Ada", "ada@Example.org"]));
    }
    Ok(())
}
