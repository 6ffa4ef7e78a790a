//! Members, packages and imports, in the example languages and in small ones.

use std::path::Path;

use parsling::grammar::{Binds, Language, Modules, Names, Repeated};
use parsling::ide::{Document, Files, Language as _, checked_rename};
use pretty_assertions::assert_eq;

use crate::common::{Folder, assert_sound_on_every_prefix, on_small_stack};
use crate::load;

/// What `check` says about some files of an example language.
fn checked(language: &str, files: &[(&str, &str)]) -> Vec<String> {
    let example = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("examples/languages")
        .join(language);
    let mut folder = Folder::new();
    for name in ["parsling.toml", &format!("{language}.ebnf")] {
        folder = folder.with(name, std::fs::read_to_string(example.join(name)).unwrap());
    }
    let folder = files
        .iter()
        .fold(folder, |folder, (name, text)| folder.with(name, text));
    let run = folder.run(&["check", files[0].0, "--format", "short"]);
    run.out
        .lines()
        .map(|line| line.split_once(' ').unwrap().1.to_owned())
        .collect()
}

#[test]
fn protobuf_resolves_a_name_part_by_part_among_the_imported_files() {
    let main = r#"package shop.v1; import "all.proto"; import "spare.proto";
        message Order { enum State { OPEN = 0; } money.Amount a = 1; .money.Amount b = 2; Order.State c = 3; v1.Order d = 4; }
        message Bill { wrong.money.Amount a = 1; Order.Stat b = 2; money.Hidden c = 3; shop d = 4; .Order e = 5; }"#;
    let files = [
        ("main.proto", main),
        (
            "all.proto",
            r#"import public "amount.proto"; import "hidden.proto"; import "main.proto";"#,
        ),
        ("amount.proto", "package money; message Amount {}"),
        ("hidden.proto", "package money; message Hidden {}"),
        ("spare.proto", "message Spare {}"),
    ];
    assert_eq!(
        checked("protobuf", &files),
        [
            "warning: unused import `spare.proto`",
            "error: undefined type `wrong.money.Amount`",
            "error: `Order` has no type `Stat`",
            "error: `money` has no type `Hidden`",
            "error: undefined type `shop`",
            "error: undefined type `Order`",
        ]
    );
}

#[test]
fn what_a_lost_import_may_bring_gets_no_error() {
    let main = r#"import "gone.proto"; message A { gone.B b = 1; A.C c = 2; }"#;
    assert_eq!(
        checked("protobuf", &[("a.proto", main)]),
        [
            "warning: cannot find `gone.proto`",
            "error: `A` has no type `C`"
        ]
    );
}

#[test]
fn no_import_leads_out_of_the_project() {
    let outside = Folder::new().with("secret.proto", "message Secret {}");
    let main = format!(
        r#"import "{}";"#,
        outside.path().join("secret.proto").display()
    );
    assert!(checked("protobuf", &[("a.proto", &main)])[0].starts_with("warning: cannot find"));
}

#[test]
fn python_has_its_scopes_and_imports() {
    let main = "\
import os, app.util
from . import util as tools, sub
from .util import helper, lost
class A:
    size = 1
    twice = [2 * n for n in range(size)]
    def get[T](self, fallback: T = size):
        global counter
        counter = [(last := n) for n in ()], last, n
        return size, os.anything, self.anything, A.inherited
app.util.helper(counter, tools.helpr, sub.deep, helper(size=1), lost)
";
    let files = [
        ("app/main.py", main),
        ("app/__init__.py", "from . import sub"),
        ("app/util.py", "def helper(size): pass"),
        ("app/sub.py", "deep = 1"),
    ];
    assert_eq!(
        checked("python", &files),
        [
            "error: `.util` has no name `lost`",
            "error: undefined name `n`",
            "error: undefined name `size`",
            "error: `tools` has no name `helpr`"
        ]
    );
}

#[test]
fn lua_has_globals_but_no_label_out_of_sight() {
    let text = "local a = b; local a = a; do ::done:: end goto done";
    assert_eq!(
        checked("lua", &[("a.lua", text)]),
        ["error: undefined label `done`"]
    );
}

const GRAMMAR: &str = r#"
    File   ::= (Use | Record | Let | Show)*
    Use    ::= pub:'pub'? 'use' module:Path ('{' (names:NAME ('as' alias:NAME)?)* '}' | 'as' alias:NAME)? ';'
    Record ::= 'record' name:NAME '{' (Let | Record)* '}'
    Let    ::= 'let' name:NAME (':' type:Path)? ';'
    Show   ::= 'show' value:Path ';'
    Path   ::= NAME ('.' NAME)*
    NAME   ::= [a-zA-Z]+ | '`' [^`]+ '`'
    @pass [#x20#xA]
    @reserve NAME"#;

fn language(binds: Binds, repeated: Repeated) -> Language {
    let modules = Modules::by_name("Use.module")
        .names("Use.names")
        .alias("Use.alias")
        .public_at("Use.pub")
        .binds(binds)
        .write("use {module};");
    let names = Names::new("name")
        .hoists(["Record.name"])
        .defines(["Let.name"])
        .uses(["Let.type", "Show.value"])
        .members(["Record"])
        .types(["Let.type"])
        .quotes("`", "`")
        .repeated(repeated)
        .visible_after(true);
    Language::new(load(GRAMMAR))
        .with_separators(["."])
        .with_modules(modules)
        .unwrap()
        .with_names(names)
        .unwrap()
}

fn usual() -> Language {
    language(Binds::All, Repeated::Error)
}

/// The texts are those of the modules `a`, `b`, and so on. The first is the document, with its cursor at `|`.
fn document(texts: &[&str]) -> (Document, usize) {
    let path = |number: usize| format!("/nowhere/{}.m", char::from(b'a' + number as u8));
    let files = (1..texts.len()).fold(Files::new(), |files, number| {
        files.with_text(path(number), texts[number])
    });
    (
        Document::new(texts[0].replace('|', ""))
            .with_path(path(0))
            .with_files(files),
        texts[0].find('|').unwrap_or_default(),
    )
}

fn messages(language: &Language, texts: &[&str]) -> Vec<String> {
    let found = language.analyse(&document(texts).0).diagnostics();
    found.iter().map(|one| one.message().to_owned()).collect()
}

/// The texts after the name at the cursor has become `New`, or why it cannot.
fn renamed(language: &Language, texts: &[&str]) -> Vec<String> {
    let (document, cursor) = document(texts);
    let change = match checked_rename(
        language,
        &document,
        &*language.analyse(&document),
        cursor,
        "New",
    ) {
        Ok(change) => change,
        Err(refusal) => return vec![refusal.to_string()],
    };
    let mut texts: Vec<_> = texts.iter().map(|text| text.replace('|', "")).collect();
    for edit in change.edits.iter().rev() {
        let number = edit.location.path.as_ref().map_or(0, |path| {
            path.file_name().unwrap().as_encoded_bytes()[0] - b'a'
        });
        texts[usize::from(number)].replace_range(edit.location.span.range(), &edit.text);
    }
    texts
}

#[test]
fn an_import_brings_what_it_names_and_passes_on_only_if_public() {
    let texts = [
        "use b; show x; show y; show z; show w;",
        "pub use c { x y as z }; use c { w }; pub use a;",
        "let x; let y; let w;",
    ];
    assert_eq!(
        messages(&usual(), &texts),
        ["undefined name `y`", "undefined name `w`"]
    );
    let bound = language(Binds::Last, Repeated::Error);
    assert_eq!(
        messages(
            &bound,
            &[
                "use b; use c as d; show b.x; show b.y; show x;",
                "let x;",
                ""
            ]
        ),
        [
            "unused import `d`",
            "`b` has no name `y`",
            "undefined name `x`"
        ]
    );
}

#[test]
fn a_circle_of_imports_or_types_ends() {
    let texts = [
        "pub use b { x }; let t: u; let u: t; show x.y; show u.y;",
        "pub use a { x };",
    ];
    assert_eq!(messages(&usual(), &texts), ["undefined name `u`"]);
    let long = format!(
        "record R {{ let r: R; }} let r: R; show r{}.s;",
        ".r".repeat(20_000)
    );
    assert_eq!(on_small_stack(|| messages(&usual(), &[&long])).len(), 1);
}

#[test]
fn a_rename_follows_members_and_imports_and_leaves_namesakes() {
    let texts = [
        "record |A { record B {} }",
        "use a { A as C }; let x: C.B;",
        "use a; let y: `A`.B;",
        "record A {} let z: A;",
    ];
    assert_eq!(
        renamed(&usual(), &texts),
        [
            "record New { record B {} }",
            "use a { New as C }; let x: C.B;",
            "use a; let y: `New`.B;",
            texts[3]
        ]
    );
    assert_eq!(
        renamed(
            &usual(),
            &[
                "use b; let p: P; show p.|x;",
                "record P { let x; } record Q { let x; }"
            ]
        ),
        [
            "use b; let p: P; show p.New;",
            "record P { let New; } record Q { let x; }"
        ]
    );
}

#[test]
fn a_rename_that_is_not_sure_is_refused() {
    let refusal = |texts: &[&str]| renamed(&usual(), texts).concat();
    assert!(
        refusal(&["record P { let |x; }", "let p; show p.x;"])
            .starts_with("cannot tell whether `x` on line 1")
    );
    assert!(refusal(&["use gone { x }; show |x;"]).contains("one that is not known"));
    assert!(
        refusal(&[
            "record |P {}",
            "use a; record Q { record New {} let p: P; }"
        ])
        .starts_with("the name `New` is taken in")
    );
}

#[test]
fn a_repeated_name_is_the_same_thing_or_a_new_one() {
    let text = ["let a; show a; let a; show |a;"];
    assert_eq!(
        renamed(&language(Binds::All, Repeated::Same), &text),
        ["let New; show New; let New; show New;"]
    );
    assert_eq!(
        renamed(&language(Binds::All, Repeated::New), &text),
        ["let a; show a; let New; show New;"]
    );
}

#[test]
fn the_editor_completes_members_opens_imports_and_adds_them() {
    let language = usual();
    let other = "record P { let x; let y; }";
    let (typing, cursor) = document(&["use b; let p: P; show p.|", other]);
    let offers = language.analyse(&typing).completions(cursor);
    assert_eq!(
        Vec::from_iter(offers.iter().map(|offer| &offer.text)),
        ["x", "y"]
    );
    assert_eq!(
        language.analyse(&typing).definitions(4)[0].path.as_deref(),
        Some(Path::new("/nowhere/b.m"))
    );

    let (lacking, _) = document(&["use c;\nlet p: P;", other, ""]);
    let analysis = language.analyse(&lacking);
    let fixes = analysis.further_fixes(&analysis.diagnostics()[1]);
    assert_eq!((fixes[0].span.start, &*fixes[0].text), (6, "\nuse b;"));
    assert_sound_on_every_prefix(
        &language,
        "use b { x as y }; record `é` { let r: `é`; } let r: `é`; show r.r.x;",
    );
}

#[test]
fn a_qualifier_may_be_of_another_kind_than_its_member() {
    let records = Names::new("record")
        .hoists(["Record.name"])
        .members(["Record"]);
    let values = Names::new("value")
        .defines(["Let.name"])
        .uses(["Show.value"])
        .members(["Record"]);
    let language = Language::new(load(GRAMMAR))
        .with_separators(["."])
        .with_names(records)
        .unwrap()
        .with_names(values)
        .unwrap();
    assert_eq!(
        messages(
            &language,
            &["record Op { let add; } show Op.add; show Op.sub; show Op;"]
        ),
        ["`Op` has no value `sub`", "undefined value `Op`"]
    );
}
