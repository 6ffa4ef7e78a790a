//! Warnings for grammars that run, but not as their authors meant.

use parsling::grammar::{self, Ide, Notation, Options};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{first_fixes, seeded};
use crate::random::rules;
use crate::reference::{Expr, Reference, Rules, texts};

fn notation(text: &str) -> Notation {
    Notation::of(&text.into())
}

/// The text under each warning that bears on what the grammar matches.
fn warned(text: &str) -> Vec<&str> {
    let loaded = grammar::compile(text, &Options::default()).unwrap();
    let warnings = loaded.warnings().iter();
    warnings
        .filter(|warning| ["grammar::likely_slip", "grammar::shadowed"].contains(&warning.code()))
        .map(|warning| &text[warning.span().range()])
        .collect()
}

#[test]
fn a_form_of_another_notation_gets_a_warning_and_the_fix_means_what_it_did() {
    let cases = [
        ("s ::= 'a' [ 'else' s ]", "s ::= 'a' ('else' s)?"),
        (
            "s ::= [sign] sign  sign ::= '+'",
            "s ::= (sign)? sign  sign ::= '+'",
        ),
        ("s ::= ['+' | '-'] 'a'", "s ::= ('+' | '-')? 'a'"),
        ("s ::= ['a'-'z', '_']+", "s ::= [a-z_]+"),
        (r"s ::= [^\x00-\x1F]", "s ::= [^#x0-#x1F]"),
        (r"s ::= [^\r\n\x0b]", "s ::= [^#xD#xA#xB]"),
        (r"s ::= [\u0041-\u005A\u{1F600}]", "s ::= [A-Z#x1F600]"),
        (r"s ::= [\w\-\\]", "s ::= [_a-zA-Z0-9#x2D#x5C]"),
        (r"s ::= [\ta]", "s ::= [a#x9]"),
        (r"s ::= 'end\r\n'+", "s ::= ('end' #xD #xA)+"),
        (r"s ::= '\x41'", "s ::= #x41"),
        (r#"s = "\r\n""#, "s = %x0D.0A"),
        ("s ::= [0x20-0x7E]", "s ::= [ -~]"),
        ("s ::= [^U+0000-U+001F]", "s ::= [^#x0-#x1F]"),
        ("s ::= [%x41-5A]", "s ::= [A-Z]"),
        ("s ::= [#x20-7E]", "s ::= [ -~]"),
        ("s ::= [a..z0..9]", "s ::= [a-z0-9]"),
        ("s ::= [a-z, A-Z]", "s ::= [a-zA-Z]"),
        ("s ::= [x|y|z]", "s ::= [xyz]"),
        ("s ::= [+|-]", "s ::= [+#x2D]"),
        ("s ::= [A-z]", "s ::= [A-Za-z]"),
        ("s ::= [a-z0-9+-_]", "s ::= [a-z0-9+_#x2D]"),
        ("s ::= '#x20'+", "s ::= (#x20)+"),
        ("s ::= '[a-z]+'", "s ::= ([a-z]+)"),
        (r#"s = 1*"%x20""#, "s = 1*(%x20)"),
        ("s ::= 'a'+? 'b'", "s ::= 'a'+ 'b'"),
        ("s ::= 'a'?+ 'b'", "s ::= 'a'? 'b'"),
        (r#"s = "x" ("a" / "b")* "c""#, r#"s = "x" *("a" / "b") "c""#),
        (r#"s = DIGIT* "c""#, r#"s = *DIGIT "c""#),
        ("a ::= b\n[12]\nb ::= 'y'", "a ::= b\n([12])\nb ::= 'y'"),
    ];
    for (text, meant) in cases {
        assert_eq!(warned(text).len(), 1, "{text}");
        assert_eq!(first_fixes(&Ide::new(notation(text)), text), [text, meant]);
        assert_eq!(warned(meant), [""; 0], "{meant}");
    }
}

#[test]
fn what_has_no_fix_is_pointed_at() {
    let cases = [
        (r"s ::= [\p{L}_]+", r"\p{L}"),
        (r"s ::= [^\S\n]", r"\S"),
        ("s ::= A #xA A  A ::= 'a'  @pass [#x20#xA]", "#xA"),
        (
            "s ::= NOTE  NOTE ::= '#!' [a-z]*  @pass '#' [^#xA]*",
            "NOTE",
        ),
        ("s ::= Name | If  Name ::= [a-z]+  If ::= 'if'", "If"),
        ("s ::= NAME | 'if'  NAME ::= [a-z]+  @pass ' '", "'if'"),
        ("s ::= '(' s ')' 'x'? | '(' s ')' | 'y'", "'(' s ')'"),
        (r#"s = 1*ALPHA / "GET""#, r#""GET""#),
        (
            "sum ::= N '+' N | STR  N ::= [0-9]  STR ::= '{' sum '}'  @pass ' '",
            "sum",
        ),
    ];
    for (text, place) in cases {
        assert_eq!(warned(text), [place], "{text}");
    }
}

#[test]
fn what_standards_write_gets_no_warning() {
    let grammars = [
        r#"s ::= '\' [tbnrf"'\] | [^"\]"#,
        r"s ::= [\tbnrf] | '\right' | 'C:\new'",
        r"s ::= '\n' | '\u' [0-9]",
        r#"s ::= ['"] [-'()+,./:=?] [eE] eE  eE ::= 'x'"#,
        "s ::= ('a'+)? 'b'{2}?",
        "s ::= [.,;] [<|>] [0-9,.] [a-z!-~] [#x20-~] [#x41-#x7A] [0xX] [a-z,] '&#x' '#x' '[]'",
        "[1]\na ::= b\n[2]\nb ::= 'y'",
        "a ::= b\n[2] b ::= 'y'",
        r#"s = "a" * "b" "c"[ "d" ]"#,
        "s ::= If | Name  Name ::= [a-z]+  If ::= 'if'",
        "s ::= (NAME - KEY) | NAME  NAME ::= [a-z]+  KEY ::= 'i' [a-z]  @pass ' '",
        "s ::= ([a-z]+ - 'if') | 'if'",
        "s ::= '-' '/'  @pass '--' | '/*'",
    ];
    for text in grammars {
        assert_eq!(warned(text), [""; 0], "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_alternative_that_is_never_taken_adds_no_text(rules in rules()) {
        // The last two rules never lead back to the start, so each means the same alone as in the choice.
        let Rules(mut all) = rules;
        let alternatives = [all[3].clone(), all[4].clone()];
        all[0] = Expr::Choice(alternatives.to_vec());
        let text = format!("{:?}", Rules(all.clone()));
        let Ok(loaded) = grammar::compile(&text, &Options::default()) else { return Ok(()) };
        let first_line = text.lines().next().unwrap();
        let second_starts = first_line.len() - format!("{})", alternatives[1]).len();
        let is_warned = loaded.warnings().iter().any(|warning| {
            let span = warning.span();
            warning.code() == "grammar::shadowed"
                && text[second_starts..span.start.max(second_starts)].trim_matches('(').is_empty()
                && warning.labels()[1].span.end <= second_starts
                && span.start >= second_starts
        });
        let [wide, narrow] = alternatives.map(|alternative| {
            all[0] = alternative;
            Rules(all.clone())
        });
        for input in texts().iter().filter(|_| is_warned) {
            let matches = |rules| Reference::new(rules, input).matches(input.len());
            prop_assert!(matches(&wide) || !matches(&narrow), "{:?}", input);
        }
    }
}

#[test]
fn gbnf_that_is_also_ebnf_is_pointed_out() {
    let text = r#"root ::= "a" "\nScore""#;
    assert_eq!(warned(text), [r#""\nScore""#]);
    let named = grammar::compile(parsling::Source::new("g.ebnf", text), &Options::default());
    assert_eq!(named.unwrap().warnings(), []);
}
