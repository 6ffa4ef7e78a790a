//! Names in a user's language, through the library and `parsling check`.

use parsling::grammar::{Language, Names};
use parsling::ide::{Document, Files, Highlight, Language as _, checked_rename};
use parsling::{Diagnostic, Span};
use pretty_assertions::assert_eq;

use crate::common::{Folder, assert_sound_on_every_prefix, on_small_stack};
use crate::load;

const GRAMMAR: &str = "File ::= (Let | Fn)*
Let ::= 'let' name:NAME '=' Sum ';'
Fn ::= 'fn' name:NAME '(' param:NAME* ')' Block
Block ::= '{' Let* Sum '}'
Sum ::= Term ('+' Term)*
Term ::= NUM | Ref | Call | Block
Ref ::= NAME
Call ::= NAME '(' Sum? ')'
NAME ::= [a-zA-Z]+
NUM ::= [0-9]+
@pass [#x20#xA#xD] | '//' [^#xA]*
@reserve NAME
";

fn variables() -> Names {
    Names::new("variable")
        .defines(["Let.name", "Fn.param"])
        .uses(["Ref.NAME"])
        .scopes(["Block", "Fn"])
        .visible_after(true)
        .builtins(["pi"])
}

fn language(variables: Names) -> Language {
    let functions = Names::new("function")
        .hoists(["Fn.name"])
        .uses(["Call.NAME"]);
    let language = Language::new(load(GRAMMAR)).with_names(variables).unwrap();
    language.with_names(functions.scopes(["Fn"])).unwrap()
}

/// The first text is the document, with its cursor at `|`. The others are `1.sums`, `2.sums`, ….
fn document(texts: &[&str]) -> (Document, usize) {
    let path = |number: usize| format!("/nowhere/{number}.sums");
    let add = |files: Files, number| files.with_text(path(number), texts[number]);
    let document = Document::new(texts[0].replace('|', ""))
        .with_path(path(0))
        .with_files((1..texts.len()).fold(Files::new(), add));
    (document, texts[0].find('|').unwrap_or_default())
}

fn messages(language: &Language, texts: &[&str]) -> Vec<String> {
    let found = language.analyse(&document(texts).0).diagnostics();
    let of_names = found.iter().filter(|one| one.code().starts_with("names::"));
    of_names.map(|one| one.message().to_owned()).collect()
}

/// The texts after the rename, or why it is refused.
fn renamed(language: &Language, texts: &[&str], name: &str) -> Vec<String> {
    let (document, cursor) = document(texts);
    let analysis = language.analyse(&document);
    let change = match checked_rename(language, &document, &*analysis, cursor, name) {
        Ok(change) => change,
        Err(refusal) => return vec![refusal.to_string()],
    };
    let mut texts: Vec<_> = texts.iter().map(|text| text.replace('|', "")).collect();
    for edit in change.edits.iter().rev() {
        let stem = edit
            .location
            .path
            .as_ref()
            .and_then(|path| path.file_stem()?.to_str());
        let number: usize = stem.map_or(0, |stem| stem.parse().unwrap());
        texts[number].replace_range(edit.location.span.range(), &edit.text);
    }
    texts
}

fn offered_names(language: &Language, texts: &[&str]) -> String {
    let (document, cursor) = document(texts);
    let offers = language.analyse(&document).completions(cursor).into_iter();
    let names =
        offers.filter(|offer| !matches!(offer.kind, Highlight::Keyword | Highlight::Operator));
    names.map(|offer| offer.text).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_name_is_visible_in_its_scope() {
    let (after, everywhere) = (
        language(variables()),
        language(variables().visible_after(false)),
    );
    let text =
        "let a = b + f(pi); let b = b; fn f(c) { let d = c; d + f(a) } let e = c + d + a(f);";
    let undefined = |what: &[&str]| Vec::from_iter(what.iter().map(|it| format!("undefined {it}")));
    let outside = [
        "variable `c`",
        "variable `d`",
        "function `a`",
        "variable `f`",
    ];
    assert_eq!(messages(&everywhere, &[text]), undefined(&outside));
    assert_eq!(
        messages(&after, &[text]),
        [undefined(&["variable `b`"; 2]), undefined(&outside)].concat()
    );
}

#[test]
fn an_inner_name_hides_an_outer_one_once_it_is_visible() {
    let language = language(variables());
    assert_eq!(
        renamed(
            &language,
            &["let |a = 1; let b = { let a = a; a } + a;"],
            "x"
        ),
        ["let x = 1; let b = { let a = x; a } + x;"]
    );
    assert_eq!(
        renamed(&language, &["let b = pi; let pi| = pi; let c = pi;"], "x"),
        ["let b = pi; let x = pi; let c = x;"]
    );
}

#[test]
fn errors_point_at_both_places_and_offer_only_visible_names() {
    let text = "let side = 1; fn f(wide wide) { 1 } let b = wide;";
    let found = language(variables()).diagnostics(text);
    let starts = |found: &Diagnostic| Vec::from_iter(found.labels().iter().map(|it| it.span.start));
    assert_eq!(
        found.iter().map(starts).collect::<Vec<_>>(),
        [[24, 19], [44, 24]]
    );
    assert_eq!(found[0].code(), "names::duplicate");
    assert_eq!(found[1].fixes()[0].text, "side");
}

#[test]
fn unused_names_and_letter_case_are_choices() {
    let text = "let total = 1; let b = TOTAL;";
    assert_eq!(
        messages(&language(variables()), &[text]),
        ["undefined variable `TOTAL`"]
    );
    let language = language(variables().unused(true).ignore_case(true));
    assert_eq!(messages(&language, &[text]), ["unused variable `b`"]);
    assert_eq!(
        renamed(&language, &["let |a = 1; let b = A;"], "x"),
        ["let x = 1; let b = x;"]
    );
}

#[test]
fn top_level_names_are_shared_and_follow_each_change() {
    let shared = language(variables().shared(true).unused(true));
    let own = "let a = b + c; let d = 1;";
    assert_eq!(
        messages(&shared, &[own, "let b = { let c = a; c };"]),
        ["undefined variable `c`", "unused variable `d`"]
    );
    assert_eq!(
        messages(&shared, &[own, "let c = d; let a = 2;"]),
        [
            "the variable `a` is defined twice",
            "undefined variable `b`"
        ]
    );
    assert_eq!(
        messages(&shared, &["let a = f(); let b = a;", "fn f() { b }"]),
        ["undefined function `f`"]
    );
}

#[test]
fn a_rename_reaches_every_file_and_captures_nothing() {
    let language = language(variables().shared(true));
    let texts = [
        "let b = |a;",
        "let a = 1;",
        "fn f(c) { a + pi } fn g(a) { a }",
        "let d = e;",
    ];
    assert_eq!(
        renamed(&language, &texts, "x"),
        [
            "let b = x;",
            "let x = 1;",
            "fn f(c) { x + pi } fn g(a) { a }",
            "let d = e;"
        ]
    );
    assert_eq!(renamed(&language, &texts, "b"), ["the name `b` is taken"]);
    for (name, file) in [("c", 2), ("pi", 2), ("d", 3)] {
        let [refusal] = &renamed(&language, &texts, name)[..] else {
            panic!("{name} was not refused")
        };
        assert!(
            refusal.contains("is taken in") && refusal.contains(&format!("{file}.sums")),
            "{refusal}"
        );
    }
    assert_eq!(renamed(&language, &texts, "e")[1], "let e = 1;");
    for name in ["let", "x y", "1", "", " x", "x+b"] {
        let refusal = renamed(&language, &texts, name).concat();
        assert!(
            refusal.ends_with("is not a valid name"),
            "{name}: {refusal}"
        );
    }
    assert_eq!(
        renamed(&language, &["fn f(|c) { c + a }", "let a = 1;"], "a"),
        ["the name `a` is taken"]
    );
    assert_eq!(
        renamed(&language, &["let a = |pi;"], "x"),
        ["the variable `pi` has no definition to rename"]
    );
}

#[test]
fn names_work_in_broken_text() {
    let language = language(variables().shared(true));
    assert_eq!(
        messages(&language, &["let a = 1\nlet b = a + ;\nlet c = z + b;"]),
        ["undefined variable `z`"]
    );
    assert_eq!(
        messages(&language, &["lett a = 1; let b = a + c;", "let c = ;"]),
        [""; 0]
    );
    assert_eq!(
        renamed(&language, &["let |a = 1\nlet b = a;"], "x"),
        ["let x = 1\nlet b = x;"]
    );
    let refusal = renamed(&language, &["let |a = 1;", "let b = 2; a let c = 3;"], "x").concat();
    assert!(
        refusal.contains("1.sums` that has a syntax error"),
        "{refusal}"
    );
    assert_sound_on_every_prefix(
        &language,
        "// é\nlet a = f(pi);\nfn f(b c) { let d = b; d + a }",
    );
}

#[test]
fn completion_offers_what_is_visible_and_fits() {
    let language = language(variables().shared(true));
    for (text, names) in [
        (
            "let a = 1; fn f(b) { let c = 1; |} let d = 1;",
            "c b a far pi f",
        ),
        ("let a = 1; fn f(b) { let c = |", "b a far pi f"),
        ("fn f(b) { b } let c = a|;", "far pi f"),
        ("let a = 1; let c = |\nlet d = 2;", "a far pi"),
        ("let a = 1; let |", ""),
        ("let a = 1; let b| = 1;", ""),
        ("let a = 1; |", ""),
        ("let a = 1; let b = // a|", ""),
    ] {
        assert_eq!(
            offered_names(&language, &[text, "let far = 1;"]),
            names,
            "{text}"
        );
    }
}

#[test]
fn completion_offers_names_where_a_statement_is_only_begun() {
    let grammar =
        "File ::= Do*  Do ::= 'var' new:ID ';' | old:ID '=' '1' ';' | Block  Block ::= '{' Do* '}'
        ID ::= [a-z]+  @pass ' '\n@reserve ID";
    let names = Names::new("cell")
        .defines(["Do.new"])
        .uses(["Do.old"])
        .scopes(["Block"]);
    let language = Language::new(load(grammar)).with_names(names).unwrap();
    for (text, names) in [
        ("var width; wi|", "width"),
        ("var width; { var b; | width = 1; } { var c; }", "b width"),
        ("var width; { var b; wi| }", "b width"),
        ("var width; var wi|", ""),
    ] {
        assert_eq!(offered_names(&language, &[text]), names, "{text}");
    }
}

#[test]
fn hover_shows_the_definition_and_its_comment() {
    let language = language(variables().shared(true));
    let other =
        "// A heading.\r\n\r\n// In metres.\r\n// Never 0.\r\nlet a = 1; // About a.\r\nlet b = 2;";
    let hover = |text| {
        let (document, cursor) = document(&[text, other]);
        let hover = language.analyse(&document).hover(cursor).unwrap();
        (
            hover.code,
            hover.text.split("sums").last().unwrap().to_owned(),
        )
    };
    assert_eq!(
        hover("let c = |a;"),
        ("let a = 1;".into(), "\n\n// In metres.\n// Never 0.".into())
    );
    assert_eq!(hover("let c = |b;"), ("let b = 2;".into(), "".into()));
    assert_eq!(
        hover("let c = |pi;"),
        ("pi".into(), "built-in variable".into())
    );
    assert_eq!(
        hover("let c = |f();\n// Long.\nfn f() {\n\n\n\n\n\n1 }"),
        ("fn f() {".into(), "function\n\n// Long.".into())
    );
}

#[test]
fn each_kind_has_its_colour() {
    let text = "fn f(a) { f(a) }";
    let colours = language(variables()).highlights(text).into_iter();
    let names = colours.filter(|colour| matches!(&text[colour.span.range()], "f" | "a"));
    assert_eq!(
        names.map(|colour| colour.node).collect::<Vec<_>>(),
        [Highlight::Function, Highlight::Variable].repeat(2)
    );
}

#[test]
fn places_may_be_groups_alternatives_and_rules_without_tokens() {
    let cases = [
        (
            "File ::= (Set | Get)*  Set ::= '+' Id ' '*  Get ::= '?' Id ' '*  Id ::= [a-z]+",
            "Set.Id",
            "Get.Id",
        ),
        (
            "File ::= (Set | Get | ' ')*  Set ::= '+' Id  Get ::= '?' Id  Id ::= [a-z]",
            "Set.Id",
            "Get.Id",
        ),
        (
            "File ::= (Set | Get | ' ')*  Set ::= '+' id:([a-z]+)  Get ::= '?' id:([a-z]+)",
            "Set.id",
            "Get.id",
        ),
        (
            "File ::= Do*  Do ::= '+' ID -> Set | '?' ID -> Get  ID ::= [a-z]+  @pass ' '",
            "Set.ID",
            "Get.ID",
        ),
        (
            "File ::= all:('+' new:ID | '?' old:ID)*  ID ::= [a-z]+  @pass ' '",
            "File.new",
            "File.old",
        ),
    ];
    for (grammar, defines, uses) in cases {
        let names = Names::new("cell").defines([defines]).uses([uses]);
        let language = Language::new(load(grammar)).with_names(names).unwrap();
        assert_eq!(
            messages(&language, &["+a ?a ?b"]),
            ["undefined cell `b`"],
            "{grammar}"
        );
        assert_eq!(renamed(&language, &["+a ?|a"], "x"), ["+x ?x"], "{grammar}");
        assert_eq!(offered_names(&language, &["+a ?|"]), "a", "{grammar}");
    }
}

#[test]
fn a_place_of_two_name_spaces_needs_only_one_to_know_it() {
    let functions = Names::new("function")
        .hoists(["Fn.name"])
        .uses(["Ref.NAME"]);
    let language = Language::new(load(GRAMMAR))
        .with_names(variables())
        .unwrap();
    let language = language.with_names(functions).unwrap();
    assert_eq!(
        messages(&language, &["fn f(a) { f + a + b }"]),
        ["undefined variable `b`"]
    );
}

#[test]
fn deep_scopes_need_no_stack() {
    let text = format!(
        "let a = 1; let b = {}z{};",
        "{ a + ".repeat(5000),
        "}".repeat(5000)
    );
    let found = on_small_stack(|| messages(&language(variables()), &[&text]));
    assert_eq!(found, ["undefined variable `z`"]);
}

#[test]
fn a_check_of_the_host_sees_definitions_in_other_files() {
    let language = language(variables().shared(true)).with_check(|file| {
        let uses = file
            .names()
            .filter(|name| !name.defines && name.kind == "variable");
        let report = |name: parsling::grammar::Name<'_>| {
            Some(Diagnostic::warning("test::seen", name.definition?.text()).at(name.span, ""))
        };
        uses.filter_map(report).collect()
    });
    let found = language
        .analyse(&document(&["let b = pi + a;", "let a = 1;"]).0)
        .diagnostics();
    let found: Vec<_> = found
        .iter()
        .map(|one| (one.message(), one.span()))
        .collect();
    assert_eq!(found, [("let a = 1;", Span::new(13, 14))]);
}

const LANGUAGE: &str =
    "[[language]]\nfiles = ['*.sums']\ngrammar = 'g.ebnf'\n[[language.names]]\nkind = 'variable'\n";

#[test]
fn mistakes_in_the_table_are_labeled() {
    for (keys, mistake) in [
        (
            "defines = ['Lett.name']",
            "6:13: error: the grammar has no rule or label `Lett`",
        ),
        (
            "defines = ['Let.nmae']",
            "6:17: error: `Let` has no label or child `nmae`",
        ),
        (
            "defines = ['Let.Block']",
            "6:17: error: `Let` has no label or child `Block`",
        ),
        (
            "defines = [\"Let.\\u00e9\"]",
            "6:12: error: `Let` has no label or child `é`",
        ),
        (
            "defines = ['Let']",
            "6:13: error: `Let` does not say which part is the name",
        ),
        (
            "defines = ['NAME.x']",
            "6:13: error: `NAME` is a token, so no name stands within it",
        ),
        (
            "defines = ['Let.name']\nscopes = ['Blok']",
            "7:12: error: the grammar has no rule or label `Blok`",
        ),
        (
            "defines = ['Let.name']\nuses = ['Let.name']",
            "7:10: error: `Let.name` is listed twice",
        ),
        (
            "uses = ['Ref.NAME']",
            "5:8: error: nothing defines a `variable`: add `defines`, `hoists` or `builtins`",
        ),
        (
            "visible = 'later'",
            "6:11: error: unknown variant `later`, expected `everywhere` or `after`",
        ),
    ] {
        let folder = Folder::new()
            .with("g.ebnf", GRAMMAR)
            .with("a.sums", "let a = b;")
            .with("parsling.toml", format!("{LANGUAGE}{keys}\n"));
        let run = folder.run(&["check", ".", "--format", "short"]);
        assert_eq!(run.out, format!("parsling.toml:{mistake}\n"));
    }
}

#[test]
fn names_are_shared_only_within_one_table_of_one_project() {
    let names = "defines = ['Let.name']\nuses = ['Ref.NAME']\nshared = true\n";
    let earlier = "[[language]]\nfiles = ['old/*']\ngrammar = 'g.ebnf'\n";
    let folder = Folder::new()
        .with("g.ebnf", GRAMMAR)
        .with("parsling.toml", [earlier, LANGUAGE, names].concat())
        .with("main.sums", "let a = b + c + d;")
        .with("lib/b.sums", "\u{feff}let b = 1;\r\n")
        .with("old/c.sums", "let c = 1;")
        .with("inner/parsling.toml", "")
        .with("inner/d.sums", "let d = 1;");
    assert_eq!(
        folder.run(&["check", "main.sums", "--format", "short"]).out,
        "main.sums:1:13: error: undefined variable `c`\nmain.sums:1:17: error: undefined variable `d`\n"
    );
}
