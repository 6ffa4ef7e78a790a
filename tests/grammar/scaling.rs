//! Ordinary grammars cost the same for each part of a text, however long or deep that text is.
//!
//! Work is counted in the engine's steps, not in time: each text must fit a budget that is linear in its length.

use parsling::grammar::{self, Limits, Options};
use pretty_assertions::assert_eq;

const PARTS: usize = 3000;
const STEPS_FOR_A_BYTE: u64 = 100;

#[test]
fn lists_operators_and_nesting_take_linear_work() {
    let list = |separator: &str| vec!["a"; PARTS].join(separator);
    let cases = [
        (
            "St ::= 'if' St ('else' St)? | 'go'  @pass ' '",
            "if go else ".repeat(PARTS) + "go",
            2 * PARTS + 1,
        ),
        (
            "St ::= 'if' St | 'if' St 'else' St | 'go'  @pass ' '",
            "if go else ".repeat(PARTS) + "go",
            2 * PARTS + 1,
        ),
        (
            "St ::= 'if' St ('else' St)? | 'go'  @pass ' '",
            "if ".repeat(PARTS) + "go else go",
            PARTS + 2,
        ),
        (
            "E ::= E '+' E | E '*' E | '(' E ')' | [a-z]+",
            "a*b+".repeat(PARTS) + "c",
            4 * PARTS + 1,
        ),
        ("E ::= [a-z] | E '^' E | '-' E", list("^"), 2 * PARTS - 1),
        (
            "E ::= E '+' E | '(' E ')' | 'a'",
            "(a+".repeat(PARTS) + "a" + &")".repeat(PARTS),
            3 * PARTS + 1,
        ),
        ("List ::= 'a' (',' List)? WS  WS ::= ' '*", list(","), PARTS),
        ("Stmts ::= 'a' (';' Stmts)? ';'?", list(";"), PARTS),
        (
            "File ::= Line File | Line  Line ::= [^#xA]* #xA?",
            "some text\n".repeat(PARTS),
            // The first reading ends in an empty line.
            2 * PARTS + 2,
        ),
        ("L ::= L ',' 'a' | 'a'", list(","), PARTS),
        ("L ::= L 'a' | ''", list(""), PARTS + 1),
        (
            "All ::= L ','?  L ::= L ',' 'a' | 'a'",
            list(",") + ",",
            PARTS + 1,
        ),
        (
            "V ::= '[' V ']' '!' | '[' V ']' | 'a'",
            "[".repeat(PARTS) + "a" + &"]".repeat(PARTS),
            PARTS + 1,
        ),
    ];
    for (written, text, nodes) in cases {
        let mut limits = Limits::default();
        limits.max_steps = STEPS_FOR_A_BYTE * text.len() as u64;
        let loaded = grammar::compile(written, &Options::default())
            .unwrap()
            .with_limits(limits);
        let tree = loaded.parse(&text).map_err(|error| error.to_string());
        assert_eq!(
            tree.map(|tree| tree.root().descendants().len()),
            Ok(nodes),
            "{written}"
        );
        assert!(loaded.recognize(&text).is_ok(), "{written}");
    }
}
