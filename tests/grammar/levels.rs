//! Levels of operators, against a plain precedence climber.

use parsling::grammar::{self, Node, Options};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::seeded;
use crate::load;

const INFIX: [char; 4] = ['+', '*', '^', '<'];
const PREFIX: [char; 2] = ['-', '~'];
const POSTFIX: [char; 2] = ['!', '%'];

/// The text, with brackets around each operation.
fn grouped(node: Node<'_, '_>) -> String {
    let parts = node.children().map(|child| match child.rule() {
        "Expr" => grouped(child),
        _ => child.text().trim().to_owned(),
    });
    match parts.collect::<String>() {
        atom if atom.len() <= 1 => node.text().to_owned(),
        operation => format!("({operation})"),
    }
}

/// From the loosest: each level's directive and operators.
#[derive(Clone, Debug)]
struct Levels(Vec<(&'static str, Vec<char>)>);

impl Levels {
    fn of(&self, operator: char) -> (usize, &str) {
        let level = self
            .0
            .iter()
            .position(|(_, operators)| operators.contains(&operator))
            .unwrap();
        (level, self.0[level].0)
    }

    /// An expression of operators on `least` or a tighter level.
    fn climb(&self, text: &mut &str, least: usize) -> Option<String> {
        let take = |text: &mut &str| text.chars().next().inspect(|_| *text = &text[1..]);
        let mut left = match take(text)? {
            'x' => "x".to_owned(),
            operator if PREFIX.contains(&operator) => {
                format!("({operator}{})", self.climb(text, self.of(operator).0)?)
            }
            _ => return None,
        };
        let mut last_level = None;
        while let Some(operator) = text
            .chars()
            .next()
            .filter(|next| INFIX.contains(next) || POSTFIX.contains(next))
        {
            let (level, directive) = self.of(operator);
            if level < least {
                break;
            }
            take(text);
            left = match directive {
                "@postfix" => format!("({left}{operator})"),
                "@nonassoc" if last_level == Some(level) => return None,
                _ => format!(
                    "({left}{operator}{})",
                    self.climb(text, level + usize::from(directive != "@right"))?
                ),
            };
            last_level = Some(level);
        }
        Some(left)
    }
}

fn levels() -> impl Strategy<Value = Levels> {
    let kinds = prop::collection::vec(
        prop::sample::select(&["@left", "@right", "@nonassoc"][..]),
        3,
    );
    let levels = kinds.prop_map(|kinds| {
        let infix = [vec!['+', '<'], vec!['*'], vec!['^']];
        let unary = PREFIX
            .map(|c| ("@prefix", vec![c]))
            .into_iter()
            .chain(POSTFIX.map(|c| ("@postfix", vec![c])));
        kinds
            .into_iter()
            .zip(infix)
            .chain(unary)
            .collect::<Vec<_>>()
    });
    levels.prop_shuffle().prop_map(Levels)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn trees_and_verdicts_are_those_of_a_precedence_climber(
        levels in levels(),
        infix in prop::sample::select(&["Expr ('+' | '*' | '^' | '<') Expr", "Expr Op Expr", "Expr OP Expr"][..]),
        skip in prop::sample::select(&["", "@pass ' '"][..]),
        texts in prop::collection::vec("[-~]{0,2}x[!%]?([-+*^<][-~]?x[!%]?){0,5}", 30),
    ) {
        let lines = levels.0.iter().map(|(directive, operators)| {
            operators.iter().fold((*directive).to_owned(), |line, operator| format!("{line} '{operator}'"))
        });
        let written = format!(
            "Expr ::= {infix} | ('-' | '~') Expr | Expr '!' | Expr '%' | 'x'\nOp ::= '+' | '*' | '^' | '<'\nOP ::= '+' | '*' | '^' | '<'\n{skip}\n{}",
            lines.collect::<Vec<_>>().join("\n")
        );
        let grammar = load(&written).with_lossless(true);
        for text in texts {
            let mut rest = text.as_str();
            let expected = levels.climb(&mut rest, 0).filter(|_| rest.is_empty());
            prop_assert_eq!(grammar.recognize(&text).is_ok(), expected.is_some(), "{}\n{}", text, written);
            prop_assert_eq!(grammar.parse(&text).ok().map(|tree| grouped(tree.root())), expected, "{}\n{}", text, written);
        }
    }
}

#[test]
fn operands_keep_their_labels_and_variants() {
    let grammar = load(
        "Let ::= 'let' value:Expr
         Expr ::= left:Expr op:('+' | '*') right:Expr -> Binary | callee:Expr '(' args:Expr* ')' -> Call | 'x' -> Name
         @pass ' '  @left '+'  @left '*'  @postfix '('",
    );
    let expected = r#"Let 0..14
  value: Expr -> Binary 4..14
    left: Expr -> Name 4..5 "x"
    op: (group) 6..7 "+"
    right: Expr -> Binary 8..14
      left: Expr -> Call 8..12
        callee: Expr -> Name 8..9 "x"
        args: Expr -> Name 10..11 "x"
      op: (group) 12..13 "*"
      right: Expr -> Name 13..14 "x"
"#;
    assert_eq!(
        grammar.parse("let x + x(x)*x").unwrap().to_string(),
        expected
    );
}

#[test]
fn an_operator_without_a_level_has_the_usual_one() {
    let grammar =
        load("Expr ::= Expr '+' Expr | 'f' Expr | Expr '.' 'x' | Expr Expr | 'x'  @left '+'")
            .with_lossless(true);
    let group = |text| grouped(grammar.parse(text).unwrap().root());
    assert_eq!(group("x+fx+x.x"), "(x+(f(x+(x.x))))");
    assert_eq!(group("xxx+x"), "(((xx)x)+x)");
}

#[test]
fn a_long_chain_is_nested_without_recursion() {
    let grammar = load("Expr ::= Expr '^' Expr | 'x'  @right '^'");
    let text = "x^".repeat(100_000) + "x";
    assert_eq!(
        grammar
            .parse(&text)
            .unwrap()
            .walk()
            .map(|(depth, _)| depth)
            .max(),
        Some(100_000)
    );
}

#[test]
fn a_broken_row_is_nested_too() {
    let grammar = load(
        "Expr ::= Expr '+' Expr | Expr '*' Expr | NUM  NUM ::= [0-9]+  @pass ' '  @left '+'  @left '*'",
    );
    let read = grammar.parse_recovering("1 + 2 * ");
    assert_eq!(read.diagnostics.len(), 1);
    assert_eq!(
        read.ast
            .root()
            .children()
            .map(Node::text)
            .collect::<Vec<_>>(),
        ["1", "2 *"]
    );
}

#[test]
fn misuse_is_reported() {
    let first = |levels: &str| {
        let found = match grammar::compile(
            format!("E ::= E '+' E | E '*' E | 'x'\n{levels}"),
            &Options::default(),
        ) {
            Ok(grammar) => grammar.warnings()[0].clone(),
            Err(error) => error.first().clone(),
        };
        format!("{}: {}", found.severity(), found.message())
    };
    assert_eq!(
        first("@left '+' '*'\n@right '+'"),
        "error: `+` is on two levels"
    );
    assert_eq!(
        first("@left '+' '*'\n@prefix '-'"),
        "error: nothing uses this level"
    );
    assert_eq!(
        first("@left '+' '*' '/'"),
        "warning: no alternative has the operator `/`"
    );
    assert_eq!(first("@left '+'"), "warning: the operator `*` has no level");
    assert_eq!(
        first("@left\n"),
        "error: expected an operator in quotes, found a line break"
    );
    assert_eq!(first("@lfet '+'"), "error: there is no directive `@lfet`");
}

#[test]
fn levels_settle_the_conflicts_between_operators() {
    let conflicts =
        |levels: &str| load(&format!("E ::= E '+' E | '-' E | 'x'  {levels}")).conflicts();
    assert!(conflicts("")[0].help().unwrap().contains("`@left '+'`"));
    assert_eq!(conflicts("@left '+'  @prefix '-'"), []);
}
