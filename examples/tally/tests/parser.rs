use parsling::syntax;
use pretty_assertions::assert_eq;
use tally::parser::program;

#[test]
fn two_slips_give_two_errors_and_every_statement() {
    let read = syntax::parse("let a = 1 +;\nlet b = (2;\nprint a * b;", program);
    let errors: Vec<_> = read.diagnostics.iter().map(|e| e.message()).collect();
    assert_eq!(
        errors,
        ["expected a value, found `;`", "this `(` is never closed"]
    );
    assert_eq!(read.ast.len(), 3);
}
