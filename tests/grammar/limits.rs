//! Long, deep and explosive grammars and inputs. A step limit in proportion to the input shows that work is linear.

use parsling::grammar::{self, Grammar, Limits, Options};
use pretty_assertions::assert_eq;

use crate::common::on_small_stack;
use crate::{JSON, load};

const LONG: usize = 20_000;

fn limited(grammar: &str, steps: usize) -> Grammar {
    let mut limits = Limits::default();
    limits.max_steps = steps as u64;
    load(grammar).with_limits(limits)
}

fn first_code(grammar: &str) -> &'static str {
    on_small_stack(|| {
        grammar::compile(grammar, &Options::default())
            .unwrap_err()
            .first()
            .code()
    })
}

#[test]
fn recursive_lists_and_deep_nesting_take_linear_work() {
    on_small_stack(|| {
        for list in [
            "L ::= L ',' 'x' | 'x'",
            "L ::= 'x' ',' L | 'x'",
            "L ::= 'x' (',' L)?",
        ] {
            let text = vec!["x"; LONG].join(",");
            assert_eq!(
                limited(list, 500 * LONG)
                    .parse(&text)
                    .unwrap()
                    .root()
                    .descendants()
                    .len(),
                LONG
            );
        }
        let nested = "[ ".repeat(LONG / 4) + &" ]".repeat(LONG / 4);
        assert_eq!(
            limited(JSON, 2000 * LONG)
                .parse(&nested)
                .unwrap()
                .root()
                .find_all("array")
                .count(),
            LONG / 4
        );
        // Both alternatives hold the recursion, which takes a backtracking parser exponential time.
        let twice = "(".repeat(2000) + &")b".repeat(2000);
        assert!(
            limited("S ::= '(' S ')a' | '(' S ')b' | ''", 2_000_000)
                .parse(&twice)
                .is_ok()
        );
    });
}

#[test]
fn what_repeats_is_worked_out_once() {
    let text = format!(
        "[{}{}1]",
        "{\"a\": [1, 2]} , ".repeat(LONG),
        " ".repeat(LONG)
    );
    assert!(limited(JSON, 50_000).parse(&text).is_ok());
}

#[test]
fn an_automaton_that_explodes_is_built_only_as_far_as_needed() {
    let text: String = (0..5000_u32)
        .map(|n| {
            if n.wrapping_mul(n).count_ones() % 2 == 0 {
                'a'
            } else {
                'b'
            }
        })
        .collect();
    let grammar = load("S ::= [ab]* 'a' [ab]{40}");
    assert!(grammar.parse(&format!("{text}a{}", "b".repeat(40))).is_ok());
    assert!(
        grammar
            .parse(&format!("{text}b{}", "a".repeat(40)))
            .is_err()
    );
}

#[test]
fn a_token_that_never_ends_is_not_searched_again_and_again() {
    let grammar = limited(
        "Start ::= ('<' | TAG)*  TAG ::= '<' [^>]* '>'  @pass ' '",
        20 * LONG,
    );
    assert!(grammar.recognize(&"<".repeat(LONG)).is_ok());
}

#[test]
fn limits_refuse() {
    let error = limited("E ::= E E | 'x'", 100_000)
        .parse(&"x".repeat(LONG))
        .unwrap_err();
    assert_eq!(
        error.first().message(),
        "parsing takes more than 100000 steps for each MiB of input"
    );
    let mut limits = Limits::default();
    limits.max_memory = 200_000;
    for text in ["[".repeat(LONG), format!("[{}1]", "1,".repeat(LONG))] {
        assert_eq!(
            load(JSON)
                .with_limits(limits)
                .parse(&text)
                .unwrap_err()
                .first()
                .code(),
            "grammar::limit"
        );
    }
    let doubling: String = (0..60)
        .map(|n| format!("r{n} ::= r{0} r{0}\n", n + 1))
        .collect();
    assert_eq!(
        limited(&(doubling + "r60 ::= 'x'?"), 1_000_000)
            .parse("")
            .unwrap_err()
            .first()
            .code(),
        "grammar::limit"
    );
}

#[test]
fn large_grammars_load_or_are_refused() {
    assert_eq!(
        first_code(&format!("S ::= {}", "(".repeat(200_000))),
        "syntax::too_deep"
    );
    assert_eq!(
        first_code(&format!("s = {}", "[".repeat(200_000))),
        "syntax::too_deep"
    );
    assert_eq!(
        first_code(&format!("S ::= 'x'{}", "?".repeat(200_000))),
        "syntax::too_deep"
    );
    assert_eq!(first_code("s = 99999999999\"x\""), "grammar::limit");
    assert_eq!(first_code("s = 1000(1000(1000\"x\"))"), "grammar::limit");
    on_small_stack(|| {
        let chain: String = (0..LONG)
            .map(|n| format!("r{n} ::= r{} | 'y' r0\n", n + 1))
            .collect();
        assert!(load(&format!("{chain}r{LONG} ::= 'x'")).parse("yx").is_ok());
        assert!(
            load(&format!("S ::= [a-z]+{}", " - 'if'".repeat(LONG / 10)))
                .parse("is")
                .is_ok()
        );
        let deepest = format!(
            "S ::= {}'x'{}",
            "('a' | 'b' ".repeat(100),
            ")??? - 'c'".repeat(100)
        );
        assert!(load(&deepest).parse("bba").is_ok());
        crate::common::assert_sound(&grammar::Ide::new(grammar::Notation::Ebnf), &deepest);
    });
}

#[test]
fn imports_without_end_are_refused() {
    let files = std::cell::Cell::new(0);
    let read = |path: &std::path::Path| {
        files.set(files.get() + 1);
        let text = format!("S ::= 'x'\n@import '{}.ebnf'", files.get());
        Ok(parsling::Source::new(path.to_string_lossy(), text))
    };
    let error = grammar::compile_with("S ::= 'x'\n@import '0.ebnf'", &Options::default(), read)
        .unwrap_err();
    assert_eq!(
        error.first().message(),
        "a grammar may have 256 files, with 64 MiB in all"
    );
    assert_eq!(files.get(), 255);
}

#[test]
fn too_many_antlr_imports_are_refused_before_their_rules_are_parsed() {
    let files = std::cell::Cell::new(0);
    let read = |path: &std::path::Path| {
        let number = files.replace(files.get() + 1);
        let text = format!(
            "grammar G{number}; import Main,\n G{};\na: ('never closed';",
            number + 1
        );
        Ok(parsling::Source::new(path.to_string_lossy(), text))
    };
    let main = parsling::Source::new("Main.g4", "grammar Main; import G0;\ns: a;");
    let error = grammar::compile_with(main, &Options::default(), read).unwrap_err();
    let codes: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|found| found.code())
        .collect();
    assert_eq!(codes, ["grammar::limit"]);
}

#[test]
fn too_many_bytes_of_imports_are_refused_before_their_rules_are_parsed() {
    let rules = "A ::= ( 'never closed'\n".repeat(350_000);
    let files = std::cell::Cell::new(0);
    let read = |path: &std::path::Path| {
        files.set(files.get() + 1);
        let text = format!("{rules}@import '{}.ebnf'", files.get());
        Ok(parsling::Source::new(path.to_string_lossy(), text))
    };
    let main = "S ::= 'x'\n@import '0.ebnf'";
    let error = grammar::compile_with(main, &Options::default(), read).unwrap_err();
    let found = error.diagnostics().iter();
    let found: Vec<_> = found
        .map(|it| (it.code(), &main[it.span().range()]))
        .collect();
    assert_eq!(found, [("grammar::limit", "@import '0.ebnf'")]);
    assert_eq!(files.get(), 9);
}

#[test]
fn modes_and_indentation_nest_as_deep_as_the_text() {
    let modes = "lexer grammar M; OPEN: '(' -> pushMode(In), more;
        mode In; DEEPER: '(' -> pushMode(In), more; CLOSE: ')' -> popMode;";
    let blocks =
        "Stair ::= 'a' NEWLINE (INDENT Stair DEDENT)?\n@pass ' '\n@indent NEWLINE INDENT DEDENT";
    let read = |_: &std::path::Path| Ok(parsling::Source::new("M.g4", modes));
    let brackets = "parser grammar P; options { tokenVocab = M; } s: CLOSE* EOF;";
    let brackets = grammar::compile_with(brackets, &Options::default(), read).unwrap();
    on_small_stack(|| {
        assert!(
            brackets
                .parse(&("(".repeat(LONG) + &")".repeat(LONG)))
                .is_ok()
        );
        let stairs: String = (0..1000).map(|depth| " ".repeat(depth) + "a\n").collect();
        assert_eq!(
            load(blocks)
                .parse(&stairs)
                .unwrap()
                .root()
                .find_all("INDENT")
                .count(),
            999
        );
    });
}
