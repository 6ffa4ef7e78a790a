//! Definitions and uses, in sound and in broken texts.
#![no_main]

use parsling::grammar::{self, Language, Names, Options};
use parsling::ide::{Document, Language as _};
use parsling_fuzz::{edit, grammars};

const GRAMMAR: &str = "
    File  ::= (Let | Fn)*
    Let   ::= 'let' name:NAME '=' Sum ';'
    Fn    ::= 'fn' name:NAME '(' param:NAME* ')' Block
    Block ::= '{' Let* Sum '}'
    Sum   ::= Term ('+' Term)*
    Term  ::= NUMBER | Ref | Call | Block
    Ref   ::= NAME
    Call  ::= NAME '(' Sum* ')'
    NAME   ::= [a-zA-Zé]+
    NUMBER ::= [0-9]+
    @pass [#x20#x9#xA#xD] | '//' [^#xA]*
    @reserve NAME";

fn language() -> Result<Language, parsling::Error> {
    let variables = Names::new("variable")
        .defines(["Let.name", "Fn.param"])
        .uses(["Ref.NAME"])
        .scopes(["Block", "Fn"])
        .visible_after(true)
        .builtins(["pi"]);
    let functions = Names::new("function")
        .hoists(["Fn.name"])
        .uses(["Call.NAME"])
        .ignore_case(true)
        .unused(true);
    let grammar = grammars::limited(grammar::compile(GRAMMAR, &Options::default())?);
    Language::new(grammar)
        .with_names(variables)?
        .with_names(functions)
}

thread_local! {
    static LANGUAGE: Language = language().expect("it is sound");
}

libfuzzer_sys::fuzz_target!(|text: &str| LANGUAGE.with(|language| check(language, text)));

fn check(language: &Language, text: &str) {
    edit(language, text);
    let document = Document::new(text);
    let analysis = language.analyse(&document);
    let names = analysis.occurrences();
    let Some(name) = names.get(text.len() % names.len().max(1)) else {
        return;
    };
    let Ok(mut change) = analysis.rename(name.span.start, "x") else {
        return;
    };
    let mut renamed = text.to_owned();
    change.edits.sort_by_key(|edit| edit.location.span.start);
    for edit in change.edits.iter().rev() {
        renamed.replace_range(edit.location.span.range(), &edit.text);
    }
    // A rename that is allowed changes no meaning, so the same things are wrong after it. In a broken text
    // a repair may depend on spelling, as for a misspelt keyword.
    let codes = |text: &str| -> Vec<String> {
        let found = language.diagnostics(text);
        found.iter().map(|found| found.code().to_owned()).collect()
    };
    let before = codes(text);
    if before.iter().all(|code| code.starts_with("names::")) {
        assert_eq!(before, codes(&renamed), "{renamed:?}");
    }
}
