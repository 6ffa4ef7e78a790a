//! Editor support, for grammar files and for the languages that they describe.

use parsling::grammar::{Ide, Language, Notation, Options};
use parsling::ide::{Highlight, Language as Editing};
use pretty_assertions::assert_eq;

use crate::common::assert_sound_on_every_prefix;
use crate::{JSON, SETTINGS, load};

fn coloured(language: &dyn Editing, text: &str) -> String {
    let parts = language
        .highlights(text)
        .into_iter()
        .map(|part| format!("{:?}({})", part.node, &text[part.span.range()]));
    parts.collect::<Vec<_>>().join(" ")
}

/// At the `¦` in the text.
fn offered(language: &dyn Editing, text: &str) -> Vec<String> {
    language
        .completions(&text.replace('¦', ""), text.find('¦').unwrap())
        .into_iter()
        .map(|offer| offer.text)
        .collect()
}

fn settings() -> Language {
    let language = Language::new(load(SETTINGS))
        .with_highlight("Key", Highlight::Property)
        .unwrap();
    let language = language
        .with_highlight("NUMBER", Highlight::Number)
        .unwrap();
    language
        .with_outline("Section", Highlight::Type)
        .unwrap()
        .with_outline("Setting", Highlight::Property)
        .unwrap()
}

fn json() -> Language {
    let language = Language::new(load(JSON))
        .with_highlight("string", Highlight::String)
        .unwrap();
    language
        .with_highlight("escape", Highlight::Pattern)
        .unwrap()
        .with_outline("member", Highlight::Property)
        .unwrap()
}

#[test]
fn a_grammar_file_has_colours_names_and_hover() {
    let (ebnf, abnf) = (Ide::new(Notation::Ebnf), Ide::new(Notation::Abnf));
    assert_eq!(
        coloured(&ebnf, "[1] A ::= '/*' B* /* ' */ | [a-z] #x20"),
        "Number(1) Type(A) Operator(::=) String('/*') Type(B) Operator(*) Comment(/* ' */) Operator(|) Pattern([a-z]) Number(#x20)"
    );
    assert_eq!(
        offered(&ebnf, "List ::= It¦\nItem ::= 'x'"),
        ["List", "Item"]
    );
    assert_eq!(offered(&ebnf, "List ::= 'a¦b'"), [""; 0]);

    let text =
        "list = 1*ITEM DIGIT ; of items\n; One letter.\nitem = ALPHA ; not more\nItem =/ \"-\"";
    let names: Vec<_> = abnf
        .occurrences(text)
        .into_iter()
        .filter(|name| name.name == "item")
        .map(|name| name.defines)
        .collect();
    assert_eq!(names, [false, true, true]);
    let hover = abnf.hover(text, 10).unwrap();
    assert_eq!(
        (&*hover.code, &*hover.text),
        ("item = ALPHA\nItem =/ \"-\"", "One letter.\nnot more")
    );
    assert_eq!(abnf.hover(text, 16).unwrap().code, "DIGIT = %x30-39");
    assert_eq!(
        [ebnf.is_name("a-b"), abnf.is_name("1a"), ebnf.is_name("")],
        [true, false, false]
    );
}

#[test]
fn a_grammar_file_is_checked_with_its_options() {
    let (text, ide) = ("Start ::= 'a'+  Space ::= ' '", Ide::new(Notation::Ebnf));
    assert_eq!(ide.diagnostics(text)[0].code(), "grammar::unused_rule");
    assert_eq!(
        ide.with_options(Options::default().with_skip("Space"))
            .diagnostics(text),
        []
    );
}

#[test]
fn each_mistake_gives_one_error() {
    let filler = "{\"key\": [1, 2.5, \"text\"], \"more\": {\"on\": true}},\n".repeat(3);
    let mistakes = [
        "[1 2]",
        "[1,,2]",
        "[1,]",
        "{\"a\" 1}",
        "{a: 1}",
        "{'a': 1}",
        "{\"a\": tru}",
        "{\"a\": [1}",
        "{\"a\": 1]}",
        "\"a\\q\"",
        "{\"a\": \"b,\n\"c\": 1}",
        "{\"a\":}",
        "@#$%",
        "{\"a\": undefined}",
        "[01]",
        "/* note */ 1",
    ];
    let json = json();
    for mistake in mistakes {
        let text = format!("[{filler}{mistake},\n{filler}{mistake},\n{filler}0]");
        assert_eq!(
            json.diagnostics(&text).len(),
            2,
            "{mistake}: {:#?}",
            json.diagnostics(&text)
        );
    }
    let (settings, filler) = (
        settings(),
        "a = 1; section b { c = [on, \"d\"]; }\n".repeat(3),
    );
    for mistake in [
        "a 1;",
        "a = 1",
        "a = ;",
        "= 1;",
        "a = [1 2];",
        "a = \"b;\n",
        "section { }",
        "a = 1;;",
        "a = ?;",
        "}",
    ] {
        let text = format!("{filler}{mistake}\n{filler}{mistake}\n{filler}");
        assert_eq!(
            settings.diagnostics(&text).len(),
            2,
            "{mistake}: {:#?}",
            settings.diagnostics(&text)
        );
    }
}

#[test]
fn completion_offers_the_literals_that_may_come_next() {
    let (settings, json) = (settings(), json());
    assert_eq!(offered(&settings, "a = ¦"), ["on", "off", "["]);
    assert_eq!(offered(&settings, "a 1; b = [1, o¦]; c"), ["on", "off"]);
    assert_eq!(offered(&settings, "sec¦"), ["section"]);
    assert_eq!(offered(&settings, "a = # ¦\n"), [""; 0]);
    assert_eq!(offered(&settings, "a = \"x ¦y\";"), [""; 0]);
    assert_eq!(offered(&json, "[1, t¦"), ["true"]);
    assert_eq!(offered(&json, "{\"a\" ¦"), [":"]);
}

#[test]
fn colours_outline_and_folds_survive_errors() {
    let (settings, text) = (settings(), "a 1; # note\nsection b {\n  c = on;\n  d =");
    assert_eq!(
        coloured(&settings, text),
        "Property(a) Number(1) Operator(;) Comment(# note) Keyword(section) Property(b) Operator({) Property(c) Operator(=) Keyword(on) Operator(;) Property(d) Operator(=)"
    );
    assert_eq!(
        settings
            .symbols(text)
            .into_iter()
            .map(|symbol| symbol.name)
            .collect::<Vec<_>>(),
        ["a", "b", "c", "d"]
    );
    assert!(
        settings
            .folds(text)
            .iter()
            .any(|fold| &text[fold.range()] == "section b {\n  c = on;\n  d =")
    );
    assert_eq!(
        settings.hover(text, 0).unwrap().text,
        "NAME in Key in Setting in File"
    );
    assert_eq!(
        coloured(&json(), "{\"a\\nb\" 1, \"é"),
        "String(\"a) Pattern(\\n) String(b\") String(\"é)"
    );
    assert_sound_on_every_prefix(&settings, "é section a { b = [1, \"é\" 2]; } } c = off");
    assert_sound_on_every_prefix(&json(), "{\"é\": [1 é, tru, {\"\\u00e\": ]}} x");
}

#[test]
fn an_unknown_rule_is_refused() {
    let error = Language::new(load(SETTINGS))
        .with_outline("Sectoin", Highlight::Type)
        .unwrap_err();
    assert_eq!(error.first().help(), Some("did you mean `Section`?"));
}

#[test]
fn the_outline_tells_lexical_rules_apart_even_with_errors() {
    let symbols = Ide::new(Notation::Ebnf)
        .symbols("Pair ::= KEY Part (  KEY ::= Letter+  Letter ::= [a-z]  @pass ' '");
    let kinds: Vec<_> = symbols.into_iter().map(|symbol| symbol.kind).collect();
    assert_eq!(
        kinds,
        [
            Highlight::Type,
            Highlight::String,
            Highlight::String,
            Highlight::String
        ]
    );
}

#[test]
fn the_one_literal_that_is_missing_is_offered_as_a_fix() {
    let found = settings().diagnostics("a = 1 # note\nb = 2;");
    let fix = &found[0].fixes()[0];
    assert_eq!((fix.span.range(), &*fix.text, fix.safe), (5..5, ";", false));
}

#[test]
fn the_rules_in_a_labelled_group_are_children_of_the_rule_around_it() {
    let language = Language::new(crate::load(
        "Sum ::= N op:(PLUS | '-') N  N ::= [0-9]  PLUS ::= '+'  @pass ' '",
    ));
    let tree = language.tree("1 + 2");
    let children: Vec<_> = tree.children.iter().map(|child| &*child.rule).collect();
    assert_eq!(children, ["N", "PLUS", "N"]);
}

#[test]
fn a_directive_needs_no_space_before_a_string() {
    let text = "E ::= E '+' E | 'x'\n@left'+'";
    let highlights = Ide::new(Notation::Ebnf).highlights(text);
    let last: Vec<_> = highlights
        .iter()
        .rev()
        .take(2)
        .map(|found| &text[found.span.range()])
        .collect();
    assert_eq!(last, ["'+'", "@left"]);
}
