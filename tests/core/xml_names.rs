use nom::IResult;
use nom_locate::LocatedSpan;
use parsling::xml_name::{self, Edition, Problem, chars, parser};
use parsling::{Span, embed};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{assert_sound, seeded, soup};

#[test]
fn the_tables_hold_what_the_standard_lists() {
    assert!(
        chars::is_base_char('\u{D7A3}')
            && !chars::is_base_char('\u{D7A4}')
            && !chars::is_base_char('×')
    );
    assert!(
        chars::is_ideographic('〇') && chars::is_digit('٣') && chars::is_combining_char('\u{301}')
    );
    let extenders: String = ('\0'..=char::MAX)
        .filter(|&c| chars::is_extender(c))
        .collect();
    assert_eq!(extenders, "·ːˑ\u{387}ـๆໆ々〱〲〳〴〵ゝゞーヽヾ");
    assert!(
        chars::is_name_start_char('\u{EFFFF}', Edition::Fifth)
            && !chars::is_name_char('\u{F0000}', Edition::Fifth)
    );
}

#[test]
fn attributes() {
    let attributes = ["a", "a:b", "XmLa", "xm", "xml:a"].map(|text| {
        xml_name::name(text, Edition::Fourth).map(|name| (name.qualified, name.reserved))
    });
    assert_eq!(
        attributes,
        [
            (false, false),
            (true, false),
            (false, true),
            (false, false),
            (true, true)
        ]
        .map(Ok)
    );
}

#[test]
fn an_error_labels_the_character() {
    let problem = |text| {
        xml_name::q_name(text, Edition::Fourth)
            .map(drop)
            .map_err(|error| (error.problem, error.span.range()))
    };
    let expected = [
        (Problem::Empty, 0..0),
        (Problem::NotAllowed, 2..3),
        (Problem::NotAtStart, 2..3),
        (Problem::Colon, 3..4),
        (Problem::Colon, 1..2),
    ];
    assert_eq!(
        ["", "é b", "a:1", "a:b:c", "a:"].map(problem),
        expected.map(Err)
    );
}

#[test]
fn utf16_counts_code_units_and_refuses_half_a_pair() {
    assert_eq!(
        xml_name::name(&[0x61, 0xD83D, 0xDE00], Edition::Fifth)
            .unwrap()
            .span,
        Span::new(0, 3)
    );
    let error = xml_name::name(&[0x61, 0xD83D], Edition::Fifth).unwrap_err();
    assert_eq!(
        (error.code_point, error.span),
        (Some(0xD83D), Span::new(1, 2))
    );
}

#[test]
fn a_name_of_the_fifth_edition_alone_is_said_to_be() {
    let found = xml_name::parse("a😀", Edition::Fourth).diagnostics;
    assert_eq!(
        found[0].message(),
        "U+1F600, an emoji, cannot be part of a name"
    );
    assert_eq!(
        found[0].help(),
        Some(
            "only the fifth edition of XML 1.0 allows this name (`--edition 5`); in the fourth, a valid name is `a_`"
        )
    );
}

fn whole<T>(parsed: IResult<LocatedSpan<&str>, T>) -> Option<T> {
    parsed
        .ok()
        .filter(|(rest, _)| rest.is_empty())
        .map(|(_, name)| name)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn all_forms_agree_and_the_offered_name_is_valid(text in soup(&["a", "é", ":", "1", "-", " ", "😀", "xml", "·", "\n"], 5), is_fifth: bool) {
        let (edition, input) = (if is_fifth { Edition::Fifth } else { Edition::Fourth }, LocatedSpan::new(text.as_str()));
        prop_assert_eq!(whole(embed(parser::name(edition))(input)), xml_name::name(&text, edition).ok());
        prop_assert_eq!(whole(embed(parser::nc_name(edition))(input)), xml_name::nc_name(&text, edition).ok());
        prop_assert_eq!(whole(embed(parser::q_name(edition))(input)), xml_name::q_name(&text, edition).ok());
        prop_assert_eq!(whole(embed(parser::nmtoken(edition))(input)), xml_name::nmtoken(&text, edition).ok());
        let wide: Vec<u16> = text.encode_utf16().collect();
        prop_assert_eq!(xml_name::is_plain_name(&wide, edition), xml_name::is_plain_name(&text, edition));
        if let Err(error) = xml_name::q_name(&text, edition) {
            prop_assert!(xml_name::q_name(&error.diagnostic(&text).fixes()[0].text, edition).is_ok());
        }
        assert_sound(&xml_name::Ide::new(edition), &text);
    }
}

#[test]
fn a_code_point_is_described_in_words() {
    for (name, message) in [
        ("1a", "U+0031, a digit, cannot start a name"),
        (
            "a\u{A0}b",
            "U+00A0, a no-break space, cannot be part of a name",
        ),
        ("a$", "U+0024, `$`, cannot be part of a name"),
    ] {
        let found = xml_name::parse(name, Edition::Fifth).diagnostics;
        assert_eq!(found[0].message(), message);
    }
}
