//! From an edit to its diagnostics, through the language server, by the wall clock.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use parsling_bench::editor::{Editor, latency_at};
use serde_json::Value;

const JSON_GRAMMAR: &str = r#"
Value  ::= '{' (Member (',' Member)*)? '}' | '[' (Value (',' Value)*)? ']' | STRING | NUMBER | 'true' | 'false' | 'null'
Member ::= STRING ':' Value
STRING ::= '"' ([^"\#x0-#x1F] | '\' (["\/bfnrt] | 'u' HEX HEX HEX HEX))* '"'
NUMBER ::= '-'? ('0' | [1-9] [0-9]*) ('.' [0-9]+)? ([eE] [+-]? [0-9]+)?
HEX    ::= [0-9a-fA-F]
SPACE  ::= [#x20#x9#xA#xD]+
"#;

/// Classes are known in all files, and variables in their blocks.
const JAVA_NAMES: [&str; 2] = [
    "kind = 'class'
shared = true
hoists = ['normalClassDeclaration.Identifier', 'normalInterfaceDeclaration.Identifier', 'enumDeclaration.Identifier']
defines = ['typeParameter.Identifier']
uses = ['unannClassType_lfno_unannClassOrInterfaceType.Identifier', 'classType_lfno_classOrInterfaceType.Identifier']
scopes = ['normalClassDeclaration', 'normalInterfaceDeclaration', 'enumDeclaration', 'methodDeclaration', 'constructorDeclaration']",
    "kind = 'variable'
defines = ['variableDeclaratorId.Identifier', 'lambdaParameters.Identifier', 'inferredFormalParameterList.Identifier', 'enumConstant.Identifier']
uses = ['expressionName.Identifier']
scopes = ['classBody', 'interfaceBody', 'enumBody', 'methodDeclaration', 'constructorDeclaration', 'block', 'forStatement', 'catchClause', 'lambdaExpression']",
];

fn latency(job: &str, path: &Path, text: &str, mistake: &str) {
    let line = text.lines().count() / 2;
    let editor = Editor::open(path, text);
    assert_eq!(editor.standing, 0, "{job}");
    latency_at(job, editor, line, mistake);
}

fn template(lines: usize) -> String {
    "struct $name {\n    @map{fields, _=\",\\n\"}:{{@name:snake: $type}}\n} // @if(#fields > \"2\")<{{large}}>\n\n"
        .repeat(lines / 4)
}

fn json(bytes: usize) -> String {
    let record = "{\"id\": 1041, \"name\": \"Émilie \\\"E.\\\"\", \"tags\": [\"a\", \"b\"], \"at\": {\"x\": -1.5e3, \"ok\": true}},\n";
    format!("[\n{}null]\n", record.repeat(bytes / record.len()))
}

fn java_files(folder: &Path) -> Vec<String> {
    let mut paths = parsling_bench::files_under(folder);
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "java")
    });
    paths
        .iter()
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}

/// The first line of the second half that starts a `return` statement.
fn statement_line(text: &str) -> usize {
    let mut lines = text.lines().enumerate().skip(text.lines().count() / 2);
    let found = lines.find(|(_, line)| line.trim_start().starts_with("return "));
    found.expect("the file has a `return` in its second half").0
}

/// What the sources leave undefined comes from the JDK or a superclass. `check` shows only the first
/// errors of a file, so a long one keeps a few.
fn undefined_names(folder: &Path) -> Vec<String> {
    let checked = Command::new(std::env::var("PARSLING").unwrap())
        .args(["check", ".", "--format", "json"])
        .current_dir(folder)
        .output()
        .unwrap();
    let found = serde_json::Deserializer::from_slice(&checked.stdout).into_iter::<Value>();
    let mut names: Vec<_> = found
        .map(Result::unwrap)
        .filter(|found| found["code"] == "names::undefined")
        .filter_map(|found| Some(found["message"].as_str()?.split('`').nth(1)?.to_owned()))
        .collect();
    names.sort();
    names.dedup();
    names
}

fn java(grammar: &Path, sources: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let language = "[[language]]\nfiles = ['*.java']\ngrammar = 'Java8Parser.g4'\n";
    for file in ["Java8Parser.g4", "Java8Lexer.g4"] {
        std::fs::copy(grammar.with_file_name(file), path(file)).unwrap();
    }
    std::fs::write(path("parsling.toml"), language).unwrap();

    // The longest file is filled up with the classes of short ones.
    let mut files = java_files(sources);
    files.sort_by_key(|text| std::cmp::Reverse(text.lines().count()));
    let mut long = files.remove(0);
    assert!(files.len() > 200, "there are too few files of Java");
    while long.lines().count() < 10_000 {
        let is_heading = |line: &&str| line.starts_with("package ") || line.starts_with("import ");
        let short = files.remove(200.min(files.len() - 1));
        let body = short.lines().filter(|line| !is_heading(line));
        long.extend(body.flat_map(|line| [line, "\n"]));
    }
    let line = statement_line(&long);
    let editor = Editor::open(&path("Long.java"), &long);
    assert_eq!(editor.standing, 0);
    latency_at("10,000 lines of Java", editor, line, ") ");

    for (number, text) in files.iter().take(199).enumerate() {
        std::fs::write(path(&format!("{number}.java")), text).unwrap();
    }
    let declare = |builtins: &[String]| {
        let table = |keys| format!("[[language.names]]\n{keys}\nbuiltins = {builtins:?}\n");
        let tables = JAVA_NAMES.map(table).concat();
        std::fs::write(path("parsling.toml"), format!("{language}{tables}")).unwrap();
    };
    declare(&[]);
    declare(&undefined_names(folder.path()));
    let usual = &files[40];
    for (name, text) in [("40.java", usual), ("Long.java", &long)] {
        for (sort, mistake) in [("a name", "nowhere++; "), ("syntax", ") ")] {
            let start = Instant::now();
            let editor = Editor::open(&path(name), text);
            let job = format!("200 files, {} lines, {sort}", text.lines().count());
            let (time, standing) = (start.elapsed(), editor.standing);
            println!("{job:<34} opened in {time:.2?}, with {standing} errors");
            latency_at(&job, editor, statement_line(text), mistake);
        }
    }
}

/// Modules of the standard library, joined until they have 10,000 lines.
fn python(library: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let grammar = include_str!("../../../examples/languages/python/python.ebnf");
    std::fs::write(folder.path().join("python.ebnf"), grammar).unwrap();
    std::fs::write(
        folder.path().join("parsling.toml"),
        "[[language]]\nfiles = ['*.py']\ngrammar = 'python.ebnf'\n",
    )
    .unwrap();
    let modules = ["argparse.py", "inspect.py", "tarfile.py", "shutil.py"];
    let text = modules
        .map(|name| std::fs::read_to_string(library.join(name)).unwrap())
        .concat();
    let editor = Editor::open(&folder.path().join("long.py"), &text);
    assert_eq!(editor.standing, 0);
    latency_at(
        &format!("{} lines of Python", text.lines().count()),
        editor,
        statement_line(&text),
        ") ",
    );
}

fn main() {
    generated_texts();
    if let Some(library) = parsling_bench::fetched("python/lib/python3.13") {
        python(&library);
    }
    if let Some((grammar, sources)) = parsling_bench::java_inputs() {
        java(&grammar, &sources);
    }
}

fn generated_texts() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let configuration = "[[language]]\nfiles = ['*.data']\ngrammar = 'json.ebnf'\nskip = 'SPACE'\n";
    std::fs::write(path("json.ebnf"), JSON_GRAMMAR).unwrap();
    std::fs::write(path("parsling.toml"), configuration).unwrap();

    latency(
        "the grammar of Lua",
        &path("lua.ebnf"),
        include_str!("../../../examples/languages/lua/lua.ebnf"),
        " Undefined ",
    );
    latency(
        "a template of 2,000 lines",
        &path("main.lust"),
        &template(2000),
        "@if(",
    );
    latency(
        "a template of 20,000 lines",
        &path("main.lust"),
        &template(20_000),
        "@if(",
    );
    latency(
        "1 MB of a user's language",
        &path("a.data"),
        &json(1_000_000),
        "]",
    );
    latency(
        "10 MB of a user's language",
        &path("a.data"),
        &json(10_000_000),
        "]",
    );

    for (name, text, mistake) in [
        ("main.lust", template(40), "@if("),
        ("json.ebnf", JSON_GRAMMAR.to_owned(), " Undefined "),
    ] {
        let mut editor = Editor::open(&path(name), &text);
        let sizes = [1000, 9000].map(|edits| {
            (0..edits).for_each(|_| _ = editor.edit(4, mistake));
            editor.resident_kilobytes()
        });
        println!(
            "memory, editing {name}: {} kB after 1,000 edits, {} kB after 10,000",
            sizes[0], sizes[1]
        );
    }
}
