//! The real languages in `examples/languages`.

use std::path::Path;

use pretty_assertions::assert_eq;

use crate::common::Folder;

#[test]
fn each_example_language_has_no_warning_and_passes_its_tests() {
    let languages = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/languages");
    let entries = std::fs::read_dir(languages).unwrap().map(Result::unwrap);
    for entry in entries.filter(|entry| entry.path().is_dir()) {
        let name = entry.file_name().into_string().unwrap();
        let path = |file: &str| entry.path().join(file).display().to_string();
        let grammar = path(&format!("{name}.ebnf"));

        let check = Folder::new().run(&["grammar", "check", &grammar]);
        assert_eq!((check.status, &*check.err), (0, ""), "{name}");

        let settings = Folder::new().run(&["check", &path("parsling.toml")]);
        assert_eq!((settings.status, &*settings.err), (0, ""), "{name}");

        let test = Folder::new().run(&["grammar", "test", &grammar, &path("tests")]);
        assert_eq!(test.status, 0, "{name}: {}{}", test.out, test.err);
    }
}

#[test]
fn each_example_language_has_its_rules_and_its_style() {
    let cases = [
        (
            "python",
            "a.py",
            "def f(a = [ ]):return not a in{1:2}  #c",
            "def f(a=[]): return a not in {1: 2}  #c\n",
            "rules::mutable-default",
        ),
        (
            "lua",
            "a.lua",
            "function a : b( ) return not(a==b),table.getn(a)end",
            "function a:b()\n    return a ~= b, table.getn(a)\nend\n",
            "rules::getn",
        ),
        (
            "protobuf",
            "a.proto",
            "message A{int32 bC=1[x=1,y=2];}",
            "message A {\n  int32 bC = 1 [\n    x = 1,\n    y = 2\n  ];\n}\n",
            "rules::field-name",
        ),
    ];
    for (name, file, text, expected, code) in cases {
        let config = format!(
            "{}/examples/languages/{name}/parsling.toml",
            env!("CARGO_MANIFEST_DIR")
        );
        let folder = Folder::new().with(file, text);
        let check = folder.run(&["check", "--fix", "--config", &config]);
        assert!(check.out.contains(code), "{}{}", check.out, check.err);
        assert_eq!(folder.run(&["fmt", "--config", &config]).status, 0);
        assert_eq!(String::from_utf8(folder.read(file)).unwrap(), expected);
    }
}
