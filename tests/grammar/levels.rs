//! Levels of operators, against a plain precedence climber.

use parsling::grammar::{self, Node, Options};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::seeded;
use crate::load;

/// `L` has the optional tail `E x`, and `B` the second word `+`, like `between` with its `and`.
const INFIX: [char; 6] = ['+', '*', '^', '<', 'L', 'B'];
/// `I` has an optional tail too.
const PREFIX: [char; 3] = ['-', '~', 'I'];
const POSTFIX: [char; 3] = ['!', '%', '['];

/// The text, with brackets around each operation.
fn grouped(node: Node<'_, '_>) -> String {
    fn parts(node: Node<'_, '_>) -> String {
        let part = |child: Node<'_, '_>| match child.rule() {
            "Expr" => grouped(child),
            _ if child.children().next().is_some() => parts(child),
            _ => child.text().trim().to_owned(),
        };
        node.children().map(part).collect()
    }
    match parts(node) {
        atom if atom.len() <= 1 => node.text().to_owned(),
        operation => {
            assert_eq!(
                operation.replace(['(', ')'], ""),
                node.text().replace(' ', "")
            );
            format!("({operation})")
        }
    }
}

/// From the loosest: each level's directive and operators.
#[derive(Clone, Debug)]
struct Levels(Vec<(&'static str, Vec<char>)>);

fn take(text: &mut &str, wanted: impl Fn(char) -> bool) -> Option<char> {
    let next = text.chars().next().filter(|&next| wanted(next));
    next.inspect(|_| *text = &text[1..])
}

impl Levels {
    fn of(&self, operator: char) -> (usize, &str) {
        let level = self
            .0
            .iter()
            .position(|(_, operators)| operators.contains(&operator))
            .unwrap();
        (level, self.0[level].0)
    }

    /// An expression of operators on `least` or a tighter level, up to the operator `stop`.
    fn climb(&self, text: &mut &str, least: usize, stop: Option<char>) -> Option<String> {
        let mut left = match take(text, |_| true)? {
            'x' => "x".to_owned(),
            operator if PREFIX.contains(&operator) => {
                let level = self.of(operator).0;
                format!("({})", self.operation(operator, text, level, stop)?)
            }
            _ => return None,
        };
        let mut last_level = None;
        let goes_on = |next: char| {
            (INFIX.contains(&next) || POSTFIX.contains(&next))
                && self.of(next).0 >= least
                && Some(next) != stop
        };
        while let Some(operator) = take(text, goes_on) {
            let (level, directive) = self.of(operator);
            if directive == "@nonassoc" && last_level == Some(level) {
                return None;
            }
            let least = level + usize::from(directive != "@right");
            left = format!("({left}{})", self.operation(operator, text, least, stop)?);
            last_level = Some(level);
        }
        Some(left)
    }

    /// The operator, and all that belongs to it on its right.
    fn operation(
        &self,
        operator: char,
        text: &mut &str,
        least: usize,
        stop: Option<char>,
    ) -> Option<String> {
        let mut read = operator.to_string();
        match operator {
            '!' | '%' => return Some(read),
            '[' => {
                read += &self.climb(text, 0, None)?;
                read.push(take(text, |next| next == ']')?);
                return Some(read);
            }
            'B' => {
                read += &self.climb(text, 0, Some('+'))?;
                read.push(take(text, |next| next == '+')?);
            }
            _ => {}
        }
        read += &self.climb(text, least, stop)?;
        if "LI".contains(operator) && take(text, |next| next == 'E').is_some() {
            read = format!("{read}E{}", self.climb(text, least, stop)?);
        }
        Some(read)
    }

    fn lines(&self) -> String {
        let line = |(directive, operators): &(&str, Vec<char>)| {
            let operators: String = operators
                .iter()
                .map(|operator| format!(" '{operator}'"))
                .collect();
            format!("{directive}{operators}\n")
        };
        self.0.iter().map(line).collect()
    }
}

fn levels() -> impl Strategy<Value = Levels> {
    let kinds = prop::collection::vec(
        prop::sample::select(&["@left", "@right", "@nonassoc"][..]),
        5,
    );
    let levels = kinds.prop_map(|kinds| {
        let infix = [vec!['+', '<'], vec!['*'], vec!['^'], vec!['L'], vec!['B']];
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

/// One grammar, with each kind of operator written in one of several ways.
fn rules() -> impl Strategy<Value = String> {
    const WAYS: [&[&str]; 7] = [
        &[
            "Expr ('+' | '*' | '^' | '<') Expr",
            "Expr Op Expr",
            "Expr OP Expr",
            "Binary",
            "Expr Rest",
            "Expr ('+' Expr | '*' Expr | ('^' | '<') Expr)",
            "both:(Operand Op right:Operand)",
        ],
        &["('-' | '~') Expr", "Unary"],
        &[
            "Expr '!' | Expr '%' | Expr '[' Expr ']'",
            "Expr Suffix",
            "Postfix",
            "(Expr '!' | Expr '%') | index:Index",
        ],
        &["Expr 'L' Expr ('E' Expr)?", "Like", "Expr 'L' Expr Escape?"],
        &["Expr 'B' Expr '+' Expr", "Between"],
        &["'I' Expr ('E' Expr)?", "If"],
        &["'x'"],
    ];
    const HELPERS: &str = "
        Op ::= '+' | '*' | '^' | '<'  OP ::= '+' | '*' | '^' | '<'  Operand ::= Expr
        Binary ::= Add | Expr ('*' | '^' | '<') Expr  Add ::= Expr '+' Expr  Rest ::= Op Expr
        Unary ::= '-' Expr | '~' Expr
        Suffix ::= '!' | '%' | '[' Expr ']'  Postfix ::= Expr ('!' | '%') | Index  Index ::= Expr '[' Expr ']'
        Like ::= Expr 'L' Expr ('E' Expr)?  Escape ::= 'E' Expr
        Between ::= Expr 'B' Expr '+' Expr  If ::= 'I' Expr Escape?";
    (WAYS.map(prop::sample::select).to_vec().prop_shuffle())
        .prop_map(|alternatives| format!("Expr ::= {}{HELPERS}", alternatives.join(" | ")))
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn trees_and_verdicts_are_those_of_a_precedence_climber(
        levels in levels(),
        rules in rules(),
        skip in prop::sample::select(&["", "@pass ' '"][..]),
        texts in prop::collection::vec(
            r"[-~I]{0,2}x[!%]?(([-+*^<L]|Lx[*+]xE|LxE|E|Bx\+|Bx[*<]x\+|\[x\+x\][+*])[-~]?x[!%]?){0,4}",
            30,
        ),
    ) {
        let written = format!("{rules}\n{skip}\n{}", levels.lines());
        let grammar = load(&written).with_lossless(true);
        for text in texts {
            let mut rest = text.as_str();
            let expected = levels.climb(&mut rest, 0, None).filter(|_| rest.is_empty());
            // A climber never goes back, so it misses the readings in which a tail ends early.
            if expected.is_none() && text.contains(['L', 'I']) {
                continue;
            }
            prop_assert_eq!(grammar.recognize(&text).is_ok(), expected.is_some(), "{}\n{}", text, written);
            prop_assert_eq!(grammar.parse(&text).ok().map(|tree| grouped(tree.root())), expected, "{}\n{}", text, written);
        }
    }
}

#[test]
fn a_tail_leaves_one_reading_and_keeps_its_level_from_chaining() {
    for like in [
        "Expr 'L' Expr ('E' Expr)?",
        "Expr 'L' Expr 'E' Expr | Expr 'L' Expr",
    ] {
        let grammar = load(&format!(
            "Expr ::= {like} | Expr 'B' Expr '&' Expr | Expr ('&' | '+') Expr | 'x'  @left '&'  @nonassoc 'L' 'B'  @left '+'"
        ))
        .with_lossless(true);
        for (text, expected) in [
            ("xLx+x&xLxEx+x", "((xL(x+x))&(xLxE(x+x)))"),
            ("xBx&x&x", "((xBx&x)&x)"),
        ] {
            assert_eq!(grouped(grammar.parse(text).unwrap().root()), expected);
            assert_eq!(grammar.ambiguities(text).unwrap(), []);
        }
        for chain in ["xLxLx", "xLxExLx", "xLxBx&x", "xBx&xBx&x&x"] {
            assert!(grammar.recognize(chain).is_err(), "{chain}");
        }
    }
}

#[test]
fn either_operand_may_be_optional() {
    let grammar = load(
        "Expr ::= Expr? ':' Expr? | Expr ('+' | '=') Expr | 'x'  @right '='  @left ':'  @left '+'",
    )
    .with_lossless(true);
    let group = |text| grouped(grammar.parse(text).unwrap().root());
    assert_eq!(group("x=x+x:x+x=x"), "(x=(((x+x):(x+x))=x))");
    assert_eq!(group(":x+x=x:"), "((:(x+x))=(x:))");
}

#[test]
fn an_operator_in_a_rule_of_its_own_keeps_that_node() {
    let grammar = load(
        "Expr ::= Sum -> Binary | Call | 'x'
         Sum  ::= left:Expr '+' right:Expr -> Plus | left:Expr '-' right:Expr -> Minus
         Call ::= callee:Expr '(' Expr? ')'
         @pass ' '  @left '+' '-'",
    );
    let expected = r#"Expr -> Binary 0..11
  Sum -> Minus 0..11
    left: Expr -> Binary 0..7
      Sum -> Plus 0..7
        left: Expr 0..1 "x"
        right: Expr 4..7
          Call 4..7
            callee: Expr 4..5 "x"
    right: Expr 10..11 "x"
"#;
    assert_eq!(grammar.parse("x + x() - x").unwrap().to_string(), expected);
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
fn operands_that_may_be_empty_can_stand_side_by_side() {
    let grammar = load("Expr ::= Expr '*' Expr | Expr Expr | 'x'?  @left '*'").with_lossless(true);
    assert_eq!(
        grouped(grammar.parse("xx*xx").unwrap().root()),
        "((xx)*(xx))"
    );
    assert!(grammar.ambiguities("xx*").is_ok());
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
