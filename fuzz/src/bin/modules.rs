//! Qualified names, members and imports, by the configurations of the example languages.
#![no_main]

use parsling::grammar::Language;
use parsling::ide::{Document, Files, Language as _};
use parsling_fuzz::languages::load;

const LANGUAGES: [(&str, &str); 3] = [("lua", "lua"), ("python", "py"), ("protobuf", "proto")];

fn language(name: &str) -> Language {
    let folder = format!("examples/languages/{name}");
    let config = std::fs::read_to_string(format!(
        "{}/../{folder}/parsling.toml",
        env!("CARGO_MANIFEST_DIR")
    ));
    let language = Language::new(load(&format!("{folder}/{name}.ebnf")));
    language
        .with_config(config.expect("it is in the repository"))
        .expect("it is sound")
}

thread_local! {
    static LOADED: [Language; 3] = LANGUAGES.map(|(name, _)| language(name));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut rest = text.chars();
    let index = rest
        .next()
        .map_or(0, |first| first as usize % 4 % LANGUAGES.len());
    let extension = LANGUAGES[index].1;
    // The text is also the file `other`, so that it can import itself.
    let files = Files::new().with_text(format!("other.{extension}"), rest.as_str());
    let document = Document::new(rest.as_str())
        .with_path(format!("main.{extension}"))
        .with_files(files);
    LOADED.with(|languages| {
        let analysis = languages[index].analyse(&document);
        for found in analysis.diagnostics() {
            analysis.further_fixes(&found);
        }
        let names = analysis.occurrences();
        if let Some(name) = names.get(text.len() % names.len().max(1)) {
            assert!(document.text().get(name.span.range()).is_some());
            analysis.completions(name.span.end);
            analysis.hover(name.span.start);
            drop(analysis.rename(name.span.start, "x"));
        }
    });
});
