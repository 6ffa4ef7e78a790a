//! What our EBNF adds for designing a language. Levels and imports have files of their own.

use parsling::grammar::{self, Grammar, NodeKind, Options};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::seeded;
use crate::load;

const BLOCKS: &str = "
    File ::= Stmt*
    Stmt ::= 'do' NEWLINE INDENT Stmt+ DEDENT | NAME ('(' NAME* ')')? NEWLINE
    NAME ::= [a-z]+
    @pass ' ' | '#' [^#xA]* | '\\' #xA | '/*' [^*]* '*/'
    @reserve NAME
    @indent NEWLINE INDENT DEDENT";

fn verdicts<const N: usize>(grammar: &Grammar, texts: [&str; N]) -> [bool; N] {
    texts.map(|text| {
        assert_eq!(
            grammar.parse(text).is_ok(),
            grammar.recognize(text).is_ok(),
            "{text:?}"
        );
        grammar.recognize(text).is_ok()
    })
}

fn message(grammar: &Grammar, text: &str) -> String {
    grammar
        .recognize(text)
        .unwrap_err()
        .first()
        .message()
        .to_owned()
}

fn help(grammar: &Grammar, text: &str) -> String {
    grammar
        .recognize(text)
        .unwrap_err()
        .first()
        .help()
        .unwrap_or_default()
        .to_owned()
}

#[test]
fn a_label_makes_a_node_of_anything() {
    let grammar = load(
        "Flag ::= sign:'-'? name:([a-z]+) pad:Space (on:[+] -> On | '' -> Off)  Space ::= ' '*",
    );
    let expected = r#"Flag -> On 0..4
  sign: (literal) 0..1 "-"
  name: (group) 1..3 "ab"
  pad: Space 3..3 ""
  on: (literal) 3..4 "+"
"#;
    assert_eq!(grammar.parse("-ab+").unwrap().to_string(), expected);
    assert_eq!(grammar.parse("ab").unwrap().root().variant(), Some("Off"));
}

#[test]
fn a_labelled_token_is_one_leaf_of_a_lossless_tree() {
    let grammar = load("Pair ::= key:'a' value:('b' 'c')  @pass ' '").with_lossless(true);
    let tree = grammar.parse("a b c").unwrap();
    let nodes: Vec<_> = tree
        .root()
        .descendants()
        .skip(1)
        .map(|node| (node.label(), node.kind(), node.text()))
        .collect();
    let plain = |kind, text| (None, kind, text);
    assert_eq!(
        nodes,
        [
            (Some("key"), NodeKind::Literal, "a"),
            plain(NodeKind::Skipped, " "),
            (Some("value"), NodeKind::Group, "b c"),
            plain(NodeKind::Literal, "b"),
            plain(NodeKind::Skipped, " "),
            plain(NodeKind::Literal, "c"),
        ]
    );
}

#[test]
fn unicode_classes_are_categories_scripts_and_properties() {
    let grammar = load(r"Word ::= \p{Lu} \p{Cyrillic} \P{Alphabetic} \p{Zl}?");
    assert_eq!(
        verdicts(&grammar, ["Éж1", "Éж1\u{2028}", "éж1", "Éz1", "Éжz"]),
        [true, true, false, false, false]
    );
}

#[test]
fn look_ahead_sees_past_a_token_and_the_end_of_the_text() {
    let grammar = load(
        "Row ::= (NUM | '.' | '..')+ END  NUM ::= [0-9]+ ('.' !'.')?  END ::= ';' | ![#x0-#x10FFFF]  @pass ' '",
    );
    let numbers = |text| {
        grammar
            .parse(text)
            .unwrap()
            .root()
            .find_all("NUM")
            .map(|node| node.text())
            .collect::<Vec<_>>()
    };
    assert_eq!(numbers("1..2. 3.;"), ["1", "2.", "3."]);
    let grammar = load("Two ::= 'a' END 'b'?  END ::= ';' | ![#x0-#x10FFFF]  @pass ' '");
    assert_eq!(
        verdicts(&grammar, ["a", "a ; b", "a b"]),
        [true, true, false]
    );
}

#[test]
fn context_decides_between_tokens_but_a_reserved_word_stays_one() {
    let grammar = load(
        r#"Say ::= 'say' (NAME | '"' (TEXT | '{' Say '}')* '"')
           NAME ::= [a-z]+  TEXT ::= [^"{]+  @pass ' '  @contextual  @reserve NAME"#,
    );
    assert_eq!(
        verdicts(
            &grammar,
            ["say hi", r#"say " say { say "}" } ""#, "say say"]
        ),
        [true, true, false]
    );
    let lossless = grammar.with_lossless(true);
    let tree = lossless.parse(r#"say " a {say b} ""#).unwrap();
    assert_eq!(
        tree.root()
            .find_all("TEXT")
            .map(|node| node.text())
            .collect::<Vec<_>>(),
        [" a ", " "]
    );
}

#[test]
fn in_context_a_keyword_does_not_split_a_word() {
    let written = r#"Line ::= 'let' NAME | TYPE NAME | NAME 'in' NAME | 'go' ':' | '>' LABEL | '"' ('\' 'n' | TEXT)* '"'
        TYPE ::= 'int' | 'str'  NAME ::= [a-z] [a-z?-]*  LABEL ::= NAME ':'  TEXT ::= [^"\]+  @pass ' '  @contextual"#;
    for reserve in ["", "@reserve NAME"] {
        let grammar = load(&format!("{written}\n{reserve}"));
        let sound = ["let ter", "a in dex", "int x", "go:", r#""a\nb""#];
        assert_eq!(verdicts(&grammar, sound), [true; 5]);
        assert_eq!(
            verdicts(&grammar, ["letter", "a index", "intx"]),
            [false; 3]
        );
    }
    let grammar = load(
        "Line ::= 'is' ('?' | '-')? NAME  NAME ::= [a-z] [a-z?-]*  @pass ' '  @contextual  @reserve NAME",
    );
    assert_eq!(
        verdicts(&grammar, ["is ?a", "is?a", "is-a"]),
        [true, false, false]
    );
}

#[test]
fn a_line_with_only_a_backslash_gives_the_indentation() {
    let grammar = load(BLOCKS);
    let sound = [
        "do\n  b\n  \\\n      c\n",
        "do\n  \\\nb\n",
        "do\n  b\n\\\n  \\\n     \\\nc\n",
        "do\n  b\n\\\n  c\n",
        "do\n  b\n    \\\n\n  c\n",
    ];
    assert_eq!(verdicts(&grammar, sound), [true; 5]);
    assert_eq!(
        verdicts(&grammar, ["a\n  \\\nb\n", "do\n  b\n \\\n  c\n"]),
        [false; 2]
    );
}

#[test]
fn lines_end_except_in_brackets_and_after_a_backslash() {
    let grammar = load(BLOCKS);
    let sound = [
        "do\n a(b\nc) # d\n\n# e\nf",
        "a\\\n(b)\n",
        "do\r\n\ta\r\n\tb\r\n",
        "a /*\n*/\nb",
        "do\n a\n  ",
    ];
    assert_eq!(verdicts(&grammar, sound), [true; 5]);
    assert_eq!(
        message(&grammar, "do\na"),
        "expected an indented line, found `a`"
    );
    assert_eq!(
        message(&grammar, "a b"),
        "expected `(` or the end of the line, found `b`"
    );
    assert_eq!(
        message(&grammar, "a\n b"),
        "expected `do`, a name or the end of the text, found an indented line"
    );
    for text in ["do\n    a\n  b", "do\n\ta\n b"] {
        assert_eq!(
            grammar.recognize(text).unwrap_err().first().code(),
            "grammar::indentation"
        );
    }
}

#[test]
fn sentences_are_indented() {
    let sentences: Vec<_> = load(BLOCKS).sentences(1).take(40).collect();
    assert_eq!(sentences.len(), 40);
    assert!(
        sentences.iter().any(|text| text.contains("\n    ")),
        "{sentences:?}"
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The reference keeps a stack of widths, as Python's manual describes it.
    #[test]
    fn blocks_are_those_of_a_stack_of_widths(lines in prop::collection::vec((0..4_usize, prop::sample::select(&["do", "a", "a", ""][..])), 0..7)) {
        let text: String = lines.iter().map(|(width, line)| format!("{}{line}\n", " ".repeat(*width))).collect();
        let (mut widths, mut depths, mut opens, mut is_sound) = (vec![0], Vec::new(), false, true);
        for &(width, line) in lines.iter().filter(|(_, line)| !line.is_empty()) {
            is_sound &= opens == (width > widths[widths.len() - 1]);
            widths.extend(opens.then_some(width));
            widths.retain(|&open| open <= width);
            is_sound &= widths.last() == Some(&width);
            depths.push(widths.len());
            opens = line == "do";
        }
        let grammar = load(BLOCKS).with_lossless(true);
        let statements = |tree: grammar::Tree<'_>| tree.walk().filter(|(_, node)| node.rule() == "Stmt").map(|(depth, _)| depth).collect();
        prop_assert_eq!(grammar.parse(&text).ok().map(statements), (is_sound && !opens).then_some(depths), "{:?}", text);

        let read = grammar.parse_recovering(&text);
        let leaves: String = read.ast.root().descendants().filter(|node| node.is_leaf()).map(|leaf| leaf.text()).collect();
        prop_assert_eq!((leaves, read.diagnostics.is_empty()), (text.clone(), is_sound && !opens));
    }

    /// The reference tries each token that may come next, and takes the longest.
    #[test]
    fn only_the_tokens_that_fit_compete(text in "[<>a ]{0,9}") {
        let grammar = load("Row ::= Type ('>>' Type)*  Type ::= 'a' ('<' Type '>')?  @pass ' '  @contextual");
        let (mut rest, mut open, mut last) = (text.trim_start(), 0, "");
        loop {
            let fitting: &[&str] = match (last, open) {
                ("" | "<" | ">>", _) => &["a"],
                ("a", 0) => &[">>", "<"],
                ("a", _) => &["<", ">"],
                (_, 0) => &[">>"],
                _ => &[">"],
            };
            let Some(token) = fitting.iter().find(|token| rest.starts_with(**token)) else { break };
            open += i32::from(*token == "<") - i32::from(*token == ">");
            (rest, last) = (rest[token.len()..].trim_start(), token);
        }
        let is_sound = rest.is_empty() && open == 0 && ["a", ">"].contains(&last);
        prop_assert_eq!(verdicts(&grammar, [&text]), [is_sound]);
    }
}

#[test]
fn directives_do_what_the_options_do_and_the_options_win() {
    let written = "One ::= 'one'  Two ::= two Word  Word ::= [a-z]+  @pass ' '\n@start Two\n@token Word\n@ignore-case\n@keywords two";
    assert_eq!(
        verdicts(&load(written), ["TWO words", "one"]),
        [true, false]
    );
    assert_eq!(
        grammar::compile(written, &Options::default().with_start("One"))
            .unwrap()
            .start(),
        "One"
    );
}

#[test]
fn a_description_stands_for_a_rule_of_any_kind() {
    let grammar = load(
        "Let ::= 'let' NAME '=' Value  Value ::= NAME | '(' Value ')'  NAME ::= [a-z]+  @pass ' '\n@describe Value 'a value'\n@describe NAME 'a name'",
    );
    assert_eq!(message(&grammar, "let ="), "expected a name, found `=`");
    assert_eq!(
        message(&grammar, "let a = )"),
        "expected a value, found `)`"
    );
}

#[test]
fn messages_lead_to_the_directives() {
    assert!(
        help(
            &load("Type ::= 'a' ('<' Type '>')? | '>>'  @pass ' '"),
            "a<a<a>>"
        )
        .contains("`@contextual`")
    );
    let lets = load("File ::= Let+  Let ::= 'let' NAME '=' NAME ';'?  NAME ::= [a-z]+  @pass ' '");
    assert!(help(&lets, "let a = let b = c").contains("`@reserve NAME`"));
    let advice = |written, text| {
        load(written).ambiguities(text).unwrap()[0]
            .help()
            .unwrap()
            .to_owned()
    };
    assert!(advice("E ::= E '-' E | 'x'", "x-x-x").contains("`@left '-'`"));
    assert!(
        advice(
            "Value ::= 'nil' | NAME '!'?  NAME ::= [a-z]+  @pass ' '",
            "nil"
        )
        .contains("`@reserve NAME`")
    );
}

#[test]
fn misuse_is_an_error_at_its_place() {
    for (written, code, place) in [
        (
            "A ::= !B 'a'  B ::= '(' B? ')'",
            "grammar::recursive_lookahead",
            "B",
        ),
        ("A ::= 'a' &A", "grammar::recursive_lookahead", "A"),
        (
            r"A ::= \p{Klingon}",
            "grammar::invalid_value",
            r"\p{Klingon}",
        ),
        ("A ::= 'a'  @reserve A", "grammar::directive", "@reserve A"),
        (
            "Aa ::= Bb  Bb ::= 'b'  @pass ' '  @reserve Bb",
            "grammar::directive",
            "Bb",
        ),
        (
            "Aa ::= 'a' NL  @pass ' '  @indent NL IN OUT",
            "grammar::directive",
            "IN",
        ),
        (
            "Aa ::= NL IN OUT  NL ::= #xA  @pass ' '  @indent NL IN OUT",
            "grammar::directive",
            "NL",
        ),
        ("A ::= 'a'  @start B", "grammar::undefined_rule", "B"),
        ("A ::= 'a'\n@contextual now\n", "syntax::expected", "now"),
    ] {
        let error = grammar::compile(written, &Options::default()).unwrap_err();
        assert_eq!(
            (error.first().code(), &written[error.first().span().range()]),
            (code, place),
            "{written}"
        );
    }
}

#[test]
fn a_hidden_rule_hands_its_place_and_its_label_to_its_children() {
    let grammar = load(
        "Let   ::= 'let' NAME sign:Sign value:Expr END
         Expr  ::= Sum | Atom
         Sum   ::= left:Expr '+' right:Expr
         Atom  ::= NAME -> Name | '(' Expr ')' -> Group | '[' NAME size:NAME ']'
         Sign  ::= '=' | ':='
         NAME  ::= [a-z]+
         END   ::= ';'
         @pass ' '  @left '+'  @hide Expr Atom Sign END",
    );
    let expected = r#"Let 0..24
  NAME 4..5 "x"
  sign: Sign 6..7 "="
  value: Sum 8..23
    left: Sum 8..15
      left: NAME 8..9 "a"
      right: NAME 13..14 "b"
    right: NAME 19..20 "c"
    size: NAME 21..22 "d"
"#;
    assert_eq!(
        grammar
            .parse("let x = a + (b) + [c d];")
            .unwrap()
            .to_string(),
        expected
    );
}

#[test]
fn a_line_goes_on_within_the_code_of_a_string() {
    let grammar = load(
        "File ::= (Expr (NEWLINE | ':' NEWLINE INDENT File DEDENT))*
         Expr ::= NAME | HEAD Expr+ (MIDDLE Expr+)* TAIL
         NAME ::= [a-z]+
         HEAD ::= '<' [a-z]* '${'
         MIDDLE ::= '}' [a-z]* '${'
         TAIL ::= '}' [a-z]* '>'
         @pass ' '  @contextual  @indent NEWLINE INDENT DEDENT",
    );
    let texts = ["<a${\n  b\n c}d${\ne\n}>\nf\n", "<${b}>\n  c\n"];
    assert_eq!(verdicts(&grammar, texts), [true, false]);
}
