//! Rules with parameters.

use parsling::grammar::{Ide, Notation};
use parsling::ide::Language as _;
use pretty_assertions::assert_eq;

use crate::{complaints, load};

#[test]
fn a_use_gives_the_tree_of_its_body_written_in_place() {
    let tokens = "NAME ::= [a-z]+\n@pass ' '\n@left '+'\n@left '*'";
    let cases = [
        (
            "List<X> ::= X (',' X)*\nS ::= List<item:NAME>",
            "S ::= item:NAME (',' item:NAME)*",
            "a, b",
        ),
        (
            "S ::= List<List<NAME, ','>, ';' | '.'>\nList<X, Y> ::= X (Y X)*",
            "S ::= (NAME (',' NAME)*) ((';' | '.') (NAME (',' NAME)*))*",
            "a, b; c. d",
        ),
        // The parameter hides the rule, but only in its own rule.
        (
            "S ::= Pair<'x'>\nPair<NAME> ::= NAME Last<'y'>\nLast<X> ::= X NAME",
            "S ::= 'x' 'y' NAME",
            "x y z",
        ),
        (
            "S ::= Infix<'+'> -> Sum | Infix<'*'> -> Product | NAME\nInfix<Op> ::= left:S Op right:S",
            "S ::= left:S '+' right:S -> Sum | left:S '*' right:S -> Product | NAME",
            "a * b + c * d",
        ),
        (
            "S ::= WORD\nWORD ::= Twice<[a-z]>\nTwice<X> ::= X X",
            "S ::= WORD\nWORD ::= [a-z] [a-z]",
            "ab",
        ),
    ];
    for (generic, spelt_out, text) in cases {
        let tokens = if generic.contains("Infix") {
            tokens
        } else {
            tokens.split("\n@left").next().unwrap()
        };
        let tree = |rules: &str| {
            let grammar = load(&format!(
                "{}\n{tokens}",
                rules.replace("S ", "Top ").replace(":S", ":Top")
            ));
            grammar.parse(text).unwrap().to_string()
        };
        assert_eq!(tree(generic), tree(spelt_out));
    }
}

#[test]
fn each_misuse_is_reported_once() {
    let cases = [
        (
            "S ::= L\nL<X> ::= X+",
            "grammar::parameters at L: `L<X>` needs arguments",
        ),
        (
            "S ::= L<'a', 'b'>\nL<X> ::= X+",
            "grammar::parameters at L<'a', 'b'>: `L<X>` needs one argument for each parameter",
        ),
        (
            "S ::= L<'a'>\nL ::= 'b'",
            "grammar::parameters at L<'a'>: `L` has no parameters",
        ),
        (
            "S ::= L<'a'> L<'b'>\nL<X> ::= X M<X>\nM<X> ::= L<(X X)>",
            "grammar::parameters at L<(X X)>: `L` uses itself, so its expansion never ends",
        ),
        (
            "S ::= L<'a', 'b'>\nL<X, X> ::= X",
            "grammar::parameters at X: two parameters are called `X`",
        ),
        (
            "S ::= L<'a'> L<'b'>\nL<X> ::= X Y",
            "grammar::undefined_rule at Y: the rule `Y` is not defined",
        ),
        (
            "S ::= L<'a'>\nL<X> ::= X\nL<X> ::= X X",
            "grammar::duplicate_rule at L: `L` is defined twice",
        ),
        (
            "S ::= L<'a'>\nL<X> ::= X\n@hide L",
            "grammar::directive at L: `L` has parameters, so this directive cannot name it",
        ),
        (
            "S ::= 'a'\nL<X> ::= X",
            "grammar::unused_rule at L: `L` is never used",
        ),
    ];
    for (grammar, complaint) in cases {
        assert_eq!(complaints(grammar), [complaint], "{grammar}");
    }
}

#[test]
fn an_expansion_that_explodes_is_refused() {
    let chain = |count: usize, argument: &str| {
        let links =
            (0..count).map(|number| format!("R{number}<X> ::= R{}<{argument}>\n", number + 1));
        format!(
            "S ::= R0<'a'>\n{}R{count}<X> ::= X",
            String::from_iter(links)
        )
    };
    for grammar in [chain(40, "X X"), chain(5000, "X")] {
        let found = complaints(&grammar);
        assert_eq!(found.len(), 1, "{found:?}");
        assert!(found[0].starts_with("grammar::limit"), "{found:?}");
    }
}

#[test]
fn a_lint_copes_with_an_argument_that_is_written_after_the_body() {
    let found = complaints("Many<X> ::= X+\nOr<X> ::= X | 'a'\nS ::= Many<letter:[a-z]> Or<'a'>");
    assert_eq!(
        found,
        ["grammar::useless_alternative at 'a': this alternative repeats an earlier one"]
    );
}

#[test]
fn a_parameter_is_a_name_of_its_own_rule() {
    let text = "S ::= L<X> M<X>\nL<X> ::= X+\nM<X> ::= L<X>\nX ::= 'x'";
    let starts = |offset: usize| -> Vec<usize> {
        let names = Ide::new(Notation::Ebnf).occurrences(text);
        let own = names.iter().find(|name| name.span.start == offset).unwrap();
        let same = names.iter().filter(|name| name.name == own.name);
        same.map(|name| name.span.start).collect()
    };
    assert_eq!(starts(6), [6, 16, 37]);
    assert_eq!(starts(8), [8, 13, 42]);
    assert_eq!(starts(18), [18, 25]);
}

#[test]
fn with_token_each_use_is_a_token_of_its_own() {
    let grammar = load(
        "Top ::= Pair<'/'> Pair<'|'>\nPair<Mark> ::= TEXT<Mark> TEXT<Mark Mark>\nTEXT<End> ::= End [a-z#x20]* End\n\
         @token TEXT\n@describe TEXT 'a text'\n@pass ' '",
    );
    let tree = grammar.parse("/ a/ //b// |c| ||d||").unwrap();
    let texts: Vec<_> = tree
        .root()
        .find_all("TEXT")
        .map(|node| node.text())
        .collect();
    assert_eq!(texts, ["/ a/", "//b//", "|c|", "||d||"]);
    let error = grammar.parse("/a/ //b// /c/ ||d||").unwrap_err();
    assert_eq!(
        error.diagnostics()[0].message(),
        "expected a text, found `/c/`"
    );
}

#[test]
fn a_fix_renames_an_argument_once_however_often_the_body_uses_it() {
    let text =
        "Start ::= L<Word> NAME  L<X> ::= X (',' X)*  Word ::= [a-z]+  NAME ::= [A-Z]+  @pass ' '";
    let found = Ide::new(Notation::Ebnf).diagnostics(text);
    let fix = &found[0].fixes()[0];
    let mut fixed = text.to_owned();
    fixed.replace_range(fix.span.range(), &fix.text);
    assert_eq!(fixed, text.replace("Word", "WORD"));
}
