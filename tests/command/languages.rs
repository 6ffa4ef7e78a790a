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
