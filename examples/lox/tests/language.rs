use parsling::Error;
use parsling::ide::{Document, Language as _};
use pretty_assertions::assert_eq;

const SHAPES: &str = include_str!("../examples/shapes.lox");

fn run(program: &str) -> Result<String, Error> {
    let mut out = Vec::new();
    lox::language()?.run(&Document::new(program), |file| lox::run(file, &mut out))?;
    Ok(String::from_utf8_lossy(&out).into_owned())
}

#[test]
fn the_example_runs_and_is_formatted() {
    assert_eq!(run(SHAPES).unwrap(), "a square\n2\n");
    assert_eq!(
        lox::language().unwrap().formatter().format(SHAPES).unwrap(),
        SHAPES
    );
}

#[test]
fn a_closure_keeps_the_variable_that_it_saw() {
    let program = "var a = 1; { fun show() { print a; } show(); var a = 2; show(); print a; }";
    assert_eq!(run(program).unwrap(), "1\n1\n2\n");
}

#[test]
fn static_errors_are_all_found_before_a_run() {
    let found = lox::language()
        .unwrap()
        .diagnostics("return; { var a; var a; } 1 = this;");
    let messages: Vec<_> = found.iter().map(|found| found.message()).collect();
    let expected = [
        "only a function can return",
        "this block has a variable of this name already",
        "only a variable or a property can be assigned to",
        "only a method has `this`",
    ];
    assert_eq!(messages, expected);
}

#[test]
fn endless_recursion_is_an_error_with_a_trace() {
    let error = run("fun again() { again(); }\nagain();").unwrap_err();
    assert_eq!(error.first().code(), "eval::too_deep");
    let drawing = error.render(false);
    assert!(
        drawing.ends_with(" times)\n  in `again`, called at <input>:2:1\n"),
        "{drawing}"
    );
}

#[test]
fn long_chains_of_values_are_freed() {
    let program = "class Node {} var list;
        for (var i = 0; i < 100000; i = i + 1) { var node = Node(); node.next = list; list = node; }
        list = nil; print list;";
    assert_eq!(run(program).unwrap(), "nil\n");
}

#[test]
fn the_command_runs_checks_formats_and_finds() {
    let lox = |arguments: &[&str]| {
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_lox"))
            .args(arguments)
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
        )
    };
    assert_eq!(
        lox(&["run", "examples/shapes.lox"]),
        (0, "a square\n2\n".into())
    );
    assert_eq!(lox(&["check", "examples"]), (0, String::new()));
    assert_eq!(lox(&["fmt", "--check", "examples"]), (0, String::new()));
    let found = lox(&["find", "$X = $X + 1", "examples", "--format", "short"]);
    assert_eq!(
        found,
        (0, "examples/shapes.lox:20:5: count = count + 1\n".into())
    );
}
