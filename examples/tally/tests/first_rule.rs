use parsling::nom::Parser;
use parsling::nom::character::complete::{alpha1, digit1};
use parsling::syntax::{self, Input, Parsed, required, symbol};
use pretty_assertions::assert_eq;

/// `Setting ::= Letters '=' Digits`
fn setting(input: Input<'_>) -> Parsed<'_, (String, String)> {
    let value = required("a number", digit1);
    let (rest, (name, _, value)) = (alpha1, symbol("=").or_missing(), value).parse(input)?;
    Ok((rest, (name.to_string(), value.to_string())))
}

#[test]
fn a_setting_is_read_even_without_its_sign() {
    let right = syntax::parse("rate=20", setting);
    assert_eq!(right.ast, ("rate".into(), "20".into()));
    assert_eq!(right.diagnostics, []);

    let wrong = syntax::parse("rate20", setting);
    assert_eq!(wrong.ast, right.ast);
    assert_eq!(wrong.diagnostics[0].message(), "expected `=`, found `20`");
}
