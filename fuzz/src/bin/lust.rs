#![no_main]

use parsling::lust::{self, Escape, Limits, Templates};
use parsling_fuzz::{edit, halves};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (root, inner) = halves(text);
    edit(&lust::Ide::new("", [("t", inner)]), root);
    let Ok(program) = Templates::new()
        .root(root)
        .define("t", inner)
        .define("t.u", "  $.\n")
        .compile()
    else {
        return;
    };
    let mut limits = Limits::default();
    (limits.max_depth, limits.max_steps, limits.max_output) = (50, 10_000, 10_000);
    let data = serde_json::json!({"a": [1, "é\n<", {"k": "t"}, [null]], "n": 2.5, "k": "t", "z": false, "1": "x"});
    let program = program.with_limits(limits);
    for program in [
        program.clone(),
        program
            .with_strict(true)
            .with_tidy(true)
            .with_escape(Escape::Html),
    ] {
        drop(
            program
                .render_json(&data)
                .map_err(|error| parsling::fuzzing::show(error.first())),
        );
    }
});
