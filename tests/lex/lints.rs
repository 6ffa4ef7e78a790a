use parsling::ide::Language;
use parsling::lex;
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{assert_sound, first_fixes, fixture, seeded, soup};

#[test]
fn fixtures() {
    insta::glob!("{ok,err}/*.lex", |path| insta::assert_snapshot!(fixture(
        &lex::Ide::new(),
        path
    )));
}

#[test]
fn each_mistake_gets_one_warning_and_its_first_fix_gives_what_was_meant() {
    let cases = [
        ("ab*", "regex_operator", "a[b]+"),
        ("#|#", "regex_operator", r"#\|#"),
        ("a+?", "regex_operator", "a+"),
        ("a.*z", "regex_operator", "a~z"),
        ("a.*end", "regex_operator", "a~(end)"),
        ("a~end", "scan_in_word", "a~(end)"),
        ("a.+", "regex_operator", "a?+"),
        ("https?", "regex_operator", "http[s]"),
        ("(?:ab)", "regex_operator", "(ab)"),
        ("^ab", "regex_operator", "ab"),
        ("ab$", "regex_operator", "ab"),
        ("#{4}", "regex_operator", "####"),
        ("#{1,3}", "regex_operator", "#[#][#]"),
        ("#{2,}", "regex_operator", "##[#]+"),
        (r"\d", "regex_escape", "#"),
        (r"1\sb", "regex_escape", "1_b"),
        (r"\w+", "regex_escape", "{a-zA-Z0-9_}+"),
        (r"\t", "regex_escape", "{@I}"),
        (r"{\n.}", "regex_escape", "{@J.}"),
        (r"a\b", "regex_escape", "a"),
        ("[a-z]", "optional_word", "{a-z}"),
        ("[0-9a-f]", "optional_word", "{0-9a-f}"),
        ("[^x]", "optional_word", "{^x}"),
        ("[fFdD]", "optional_word", "{fFdD}"),
        ("user_id", "class_in_word", r"user\_id"),
        ("me@home", "class_in_word", r"me\@home"),
        ("{#.}", "set_member", "{0-9.}"),
        ("{.!?}", "set_member", r"{.!\?}"),
        ("{@.}", "set_member", r"{\@.}"),
        ("{+-}", "set_member", r"{+\-}"),
        ("{z-a}", "set_member", "{a-z}"),
        ("{0-9-_}", "set_member", r"{0-9\-_}"),
        ("{A-z}", "set_member", "{A-Za-z}"),
        ("{a-cb}", "set_member", "{a-c}"),
        ("{}", "never_matches", r"\{\}"),
        ("é+", "wide_character", "(é)+"),
        ("~é", "wide_character", "~(é)"),
        ("(a", "unbalanced", "(a)"),
        ("{a", "unbalanced", "{a}"),
        ("(a]", "unbalanced", "(a)"),
        ("a)b", "unbalanced", r"a\)b"),
        ("()", "no_effect", r"\(\)"),
        ("a\\", "never_matches", r"a\\"),
        ("~+", "never_matches", r"~\+"),
        ("{a-zA-Z}+@", "never_matches", r"{a-zA-Z}+\@"),
        ("?+!", "never_matches", "?~!"),
        ("a++", "no_effect", "a+"),
        ("~~a", "no_effect", "~a"),
        ("+1", "no_effect", r"\+1"),
        ("a~", "no_effect", r"a\~"),
        ("~?", "no_effect", "?"),
        ("~[x]", "no_effect", "[x]"),
    ];
    for (pattern, code, meant) in cases {
        let found = lex::parse(pattern).diagnostics;
        assert_eq!(
            found.iter().map(|found| found.code()).collect::<Vec<_>>(),
            [format!("lex::{code}")],
            "{pattern}"
        );
        let (fix, mut fixed) = (&found[0].fixes()[0], pattern.to_owned());
        fixed.replace_range(fix.span.range(), &fix.text);
        assert_eq!((&*fixed, lex::parse(&fixed).diagnostics), (meant, vec![]));
    }
}

#[test]
fn following_the_first_fixes_turns_a_regex_into_what_it_meant() {
    let cases = [
        (r"\w+\s\w+", "{a-zA-Z0-9_}+_{a-zA-Z0-9_}+"),
        (r"\w+@\w+", r"{a-zA-Z0-9_}+\@{a-zA-Z0-9_}+"),
        (r"\bport\b", "port"),
        (r"foo\sbar", "foo(_)bar"),
        (r"\S\s", "(^)_"),
        (r"[\w.-]+", r"{a-zA-Z0-9_.\-}+"),
        (r"[\d-.]", r"{0-9\-.}"),
        (r"[a-z#\@]", r"{a-z\#\@}"),
        (r"<.*?>", "<~>"),
        (r"\d*?x", "[#]+x"),
        (r"-?\d{2}", "[-]##"),
        (r"[+-]?\d+", r"[{+\-}]#+"),
        (r"[-+]\d", "{-+}#"),
        ("a[.!?]", r"a{.!\?}"),
        ("[(){}]", r"{()\{\}}"),
        (r#"['"]"#, r#"{'"}"#),
        ("[!@#$%&*]", r"{!\@\#$%&*}"),
        ("[kmg]?b", "[{kmg}]b"),
        ("[xy]{2}", "{xy}{xy}"),
        ("[xa-z]", "{xa-z}"),
        ("[[:alpha:]_][[:alnum:]-]*", r"{a-zA-Z_}[{a-zA-Z0-9\-}]+"),
        ("[^[:space:]]+", "{^ @I-@M}+"),
        (r"[^\r\n\x0b]", "{^@M@J@K}"),
        (r"[\x00-\x1F]", "{@@-@_}"),
        (r"\x1b\x5b\u0041+", r"{@[}\[A+"),
        (r"\d+_\d+", r"#+\_#+"),
        (r"\w+_id", r"{a-zA-Z0-9_}+\_id"),
        (r"id_\d+", r"id\_#+"),
        (r"#\d+", r"\##+"),
        (r"\d\d\d\s\d", "###_#"),
        (r"a\s\d_id", r"a(_)#\_id"),
        (r"\s{2}\d\s{1}\d", "__#(_)#"),
        (r"\s\b\d", "(_)#"),
        ("[ -~]+", "{ -~}+"),
        ("[a-z0-9._~-]+", r"{a-z0-9._~\-}+"),
        ("[A-Z()]", "{A-Z()}"),
        (r"[\x21-\x5A]", r"{\!-Z}"),
        // No edit would make these right, so they keep their warning.
        (r"(a)\1", r"(a)\1"),
        (r"\xE9", r"\xE9"),
        ("cat|dog", "cat|dog"),
        (r"\d+0", "#+0"),
    ];
    for (regex, meant) in cases {
        assert_eq!(
            first_fixes(&lex::Ide::new(), regex).last().unwrap(),
            meant,
            "{regex}"
        );
    }
}

#[test]
fn the_fix_for_a_posix_class_takes_the_same_bytes() {
    type Test = fn(&u8) -> bool;
    let classes: [(&str, Test); 12] = [
        ("alnum", u8::is_ascii_alphanumeric),
        ("alpha", u8::is_ascii_alphabetic),
        ("blank", |byte| b" \t".contains(byte)),
        ("cntrl", u8::is_ascii_control),
        ("digit", u8::is_ascii_digit),
        ("graph", u8::is_ascii_graphic),
        ("lower", u8::is_ascii_lowercase),
        ("print", |byte| (b' '..=b'~').contains(byte)),
        ("punct", u8::is_ascii_punctuation),
        ("space", |byte| b" \t\n\x0b\x0c\r".contains(byte)),
        ("upper", u8::is_ascii_uppercase),
        ("xdigit", u8::is_ascii_hexdigit),
    ];
    for (name, holds) in classes {
        let steps = first_fixes(&lex::Ide::new(), &format!("[[:{name}:]]"));
        let pattern = lex::compile(steps.last().unwrap()).unwrap();
        for byte in 0..128 {
            let found = pattern.find(char::from(byte).to_string().as_str()).unwrap();
            assert_eq!(found.is_some(), holds(&byte), "{steps:?} on {byte}");
        }
    }
}

#[test]
fn loops_that_start_again_are_slow() {
    for pattern in [
        "~(x~z)",
        "~(a+b)",
        "([~z]{^})+",
        "[[~z]a]+",
        "([a+b]a)+",
        "~((a+)b)",
    ] {
        assert_eq!(
            lex::parse(pattern)
                .diagnostics
                .iter()
                .map(|found| found.code())
                .collect::<Vec<_>>(),
            ["lex::slow"],
            "{pattern}"
        );
    }
}

#[test]
fn sound_patterns_get_no_warning() {
    let patterns = [
        "#[#]/#[#]/##[##]",
        "##{-/.}##",
        r"#+[\_+#+]+[{lL}]",
        "0b{01}+",
        r#""[{^"\\}+][\\?[{^"\\}+]]+""#,
        "@+[[{-_}]{a-zA-Z0-9}+]+",
        r"\$@{?a-zA-Z0-9_}+",
        r"[\+]#+[{- }#+]+",
        "`~a~b~(ab+)`",
        "[~z]+",
        "^+_+^+",
        "[e-mail]",
        "[data-zone]",
        "#+[.#+][-^+][, ][://][->][-#]",
        "{ -~}+",
        "{@@-@_}",
    ];
    for pattern in patterns {
        assert_eq!(lex::parse(pattern).diagnostics, [], "{pattern}");
    }
}

#[test]
fn hover_says_it_in_words() {
    let words = "Here: `a` to `z` or `_`, once or more.\nMatches `id=`, then `a` to `z` or `_`, once or more, then optionally (a digit).";
    assert_eq!(
        lex::Ide::new().hover("id={a-z_}+[#]", 4).unwrap().text,
        words
    );
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_text_gets_sound_spans(first in soup(crate::matching::PIECES, 6), second in soup(&["*", "{", "}", "é", "-", "@", "2", ",", "?", "z", "a", "\\"], 6)) {
        assert_sound(&lex::Ide::new(), &(first + &second));
    }
}
