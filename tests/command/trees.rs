//! A grammar reads the input of `lttl`, `brace` and `lust`; and `grammar parse --select`.

use pretty_assertions::assert_eq;

use crate::common::{Folder, Run};

const PAIRS: &str =
    "Pair ::= key:Word S '=' S (Word | Digit+)\nWord ::= [a-zé]+\nDigit ::= [0-9]\nS ::= ' '*";
const LISTS: &str = "List ::= '[' (items:Item (',' items:Item)*)? ']'
Item ::= NUMBER -> Number | inner:List -> Nested
NUMBER ::= INT ('.' FRACTION)?\nINT ::= [0-9]+\nFRACTION ::= [0-9]+\nNOTE ::= '#' WORD\nWORD ::= [a-z]+
@pass [#x20#xA] | NOTE";

fn run(grammar: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let folder = Folder::new().with("g.ebnf", grammar).with("in", input);
    folder.run(
        &[
            arguments,
            &["--grammar", "g.ebnf", "in", "--format", "short"],
        ]
        .concat(),
    )
}

#[track_caller]
fn output(grammar: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let run = run(grammar, arguments, input);
    assert_eq!((run.status, &*run.err), (0, ""));
    run.out
}

fn selected(grammar: &str, arguments: &[&str], text: &str) -> String {
    let command = ["grammar", "parse", "g.ebnf", "--text", text, "--select"];
    let folder = Folder::new().with("g.ebnf", grammar);
    folder.run(&[&command, arguments].concat()).out
}

#[test]
fn a_line_that_does_not_match_is_reported_at_its_place_and_the_rest_go_on() {
    let run = run(PAIRS, &["lttl", "key"], "a=1\né=?\n\nb = c");
    let places: Vec<_> = run
        .err
        .lines()
        .filter_map(|line| line.split(": ").next())
        .collect();
    assert_eq!(
        (run.status, &*run.out, places),
        (1, "a\nb\n", vec!["in:2:3"])
    );
}

#[test]
fn lines_read_the_same_however_they_were_saved() {
    let text = "\u{feff}é=1\r\nb=2\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [text.as_bytes(), &wide, "é=1\rb=2".as_bytes()] {
        assert_eq!(output(PAIRS, &["brace", "{key}{digit}"], input), "é1\nb2\n");
    }
}

#[test]
fn rules_that_a_tree_leaves_out_are_variables_too() {
    let source = ["brace", "{Word}<{S}>{Digit}|{Pair}"];
    assert_eq!(
        output(PAIRS, &source, "a  =42\nb=c"),
        "a<  >4|a  =42\nb<>|b=c\n"
    );
    let source = ["brace", "{int}|{fraction}|{word}"];
    assert_eq!(output(LISTS, &source, "[1, 2.5] #yes\n[]"), "1|5|yes\n||\n");
}

#[test]
fn a_label_hides_a_rule_of_its_name() {
    let grammar = "line ::= word ' ' word:other\nword ::= [a-z]+\nother ::= [0-9]+";
    assert_eq!(output(grammar, &["lttl", "word"], "a 1"), "1\n");
}

#[test]
fn an_unknown_name_is_an_error_even_for_an_empty_input() {
    let misspelt = run(PAIRS, &["lttl", "kye"], "");
    assert_eq!(
        (misspelt.status, &*misspelt.err),
        (1, "<formula>:1:1: error: unknown variable `kye`\n")
    );
    let record = run(PAIRS, &["lttl", "key", "--record", "Wrod"], "");
    assert!(
        record.status == 1 && record.err.contains("no rule or label `Wrod`"),
        "{}",
        record.err
    );
}

#[test]
fn records_may_nest_and_each_sees_only_what_is_within_it() {
    let input = "[1,\n [2.5, []]]\n";
    let source = ["brace", "{items}|{inner}|{fraction}", "--record", "List"];
    assert_eq!(
        output(LISTS, &source, input),
        "1|[2.5, []]|5\n2.5|[]|5\n||\n"
    );
    let source = ["lttl", "items", "--record", "items"];
    assert_eq!(output(LISTS, &source, input), "1\n[2.5, []]\n2.5\n[]\n");
    let broken = run(LISTS, &source, "[1,\n ?]");
    assert!(
        broken.status == 1 && broken.err.starts_with("in:2:2: "),
        "{}",
        broken.err
    );
}

#[test]
fn a_whole_input_may_be_larger_than_a_chunk() {
    let input = format!("[{}7]", "1,\n".repeat(100_000));
    let out = output(LISTS, &["lttl", "number", "--record", "Item", "-n"], input);
    assert!(out == "1".repeat(100_000) + "7");
}

#[test]
fn the_flags_of_a_grammar_apply_and_need_one() {
    assert_eq!(
        output(PAIRS, &["lttl", "word", "--start", "Word"], "abc"),
        "abc\n"
    );
    assert_eq!(run(PAIRS, &["lttl", "key", "--from", "csv"], "").status, 2);
    for command in ["lttl", "brace", "lust"] {
        assert_eq!(
            Folder::new()
                .pipe(&[command, "x", "--start", "A"], "")
                .status,
            2
        );
    }
    let folder = Folder::new().with("g.ebnf", LISTS);
    let limited = folder.pipe(
        &[
            "lust",
            "x",
            "--grammar",
            "g.ebnf",
            "--max-parse-memory",
            "1",
        ],
        "[1]",
    );
    assert!(
        limited.err.contains("`--max-parse-memory`"),
        "{}",
        limited.err
    );
}

#[test]
fn a_node_is_a_table() {
    let lust = |template, input| output(LISTS, &["lust", template], input);
    assert_eq!(
        lust("$rule $start $end $#. $2.variant $2.1.text", " [1, [2]]"),
        "List 1 9 2 Nested [2]"
    );
    assert_eq!(lust("@map{items, _=';'}:{{$text}}", "[1]"), "1");
    assert_eq!(lust("$#items", "[]"), "0");
    assert_eq!(lust("$items.2.inner.items.1.text", "[1, [2]]"), "2");
}

#[test]
fn a_label_wins_over_a_field_and_is_a_list_only_where_it_can_repeat() {
    let grammar =
        "A ::= '<' text:[a-z] end:[0-9]? -> One | text:[a-z] group:(text:[a-z]) text:[a-z] -> Two";
    assert_eq!(
        output(grammar, &["lust", "$text.text,$end,$start"], "<a"),
        "a,,0"
    );
    assert_eq!(
        output(
            grammar,
            &["lust", "$text.2.text $group.text.text $end"],
            "abc"
        ),
        "c b 3"
    );
}

#[test]
fn the_output_cannot_replace_the_grammar() {
    assert_eq!(run(LISTS, &["lust", "x", "-o", "g.ebnf"], "[]").status, 2);
}

#[test]
fn select_finds_labels_and_what_a_tree_leaves_out() {
    let text = "#a\n[1.5, #bc\n [2.25]]";
    assert_eq!(selected(LISTS, &["inner"], text), "[2.25]\n");
    assert_eq!(selected(LISTS, &["FRACTION"], text), "5\n25\n");
    assert_eq!(selected(LISTS, &["NOTE"], text), "#a\n#bc\n");
    assert_eq!(selected(LISTS, &["WORD", "--lossless"], text), "a\nbc\n");
    assert_eq!(
        selected(LISTS, &["FRACTION", "--recover"], "[1.5, 2.25"),
        "5\n25\n"
    );
    assert_eq!(
        selected(PAIRS, &["Digit", "--text", "b=3"], "a=12"),
        "<text>:1\n<text>:2\n<text>:3\n"
    );
    assert_eq!(
        selected(LISTS, &["FRACTION", "--format", "json"], "[1.5]"),
        "{\"rule\":\"FRACTION\",\"start\":3,\"end\":4,\"text\":\"5\",\"children\":[]}\n"
    );
}

#[test]
fn a_project_may_read_its_sample_with_a_grammar() {
    let check = |host: &str| {
        let folder = Folder::new()
            .with("parsling.toml", format!("[host]\n{host}"))
            .with("g.ebnf", PAIRS)
            .with("good.log", "?\na=1\n")
            .with("bad.log", "?\n")
            .with("a.lttl", "key digit kye");
        let run = folder.run(&["check", "a.lttl", "--format", "short"]);
        run.out + &run.err
    };
    for sample in ["", "sample = 'good.log'\n"] {
        let found = check(&format!("{sample}grammar = {{ file = 'g.ebnf' }}"));
        assert_eq!(found, "a.lttl:1:11: error: unknown variable `kye`\n");
    }
    assert!(check("sample = 'bad.log'\ngrammar = { file = 'g.ebnf' }").contains("bad.log:1:1"));
    assert!(check("grammar = { file = 'g.ebnf', record = 'Nope' }").contains("parsling.toml:2:"));
}

#[test]
fn printing_a_node_points_to_its_text() {
    let folder = Folder::new().with("g.ebnf", "Pair ::= key:Word '=' Word  Word ::= [a-z]+");
    let run = folder.pipe(&["lust", "$key", "--grammar", "g.ebnf"], "a=b");
    assert!(
        run.err
            .contains("cannot print `key`: it is a node of the tree"),
        "{}",
        run.err
    );
    assert!(run.err.contains("its field `text`"), "{}", run.err);
}

#[test]
fn a_blank_line_is_a_record_only_if_the_grammar_matches_it() {
    for (grammar, results) in [("[a-z]+", "<a>\n<b>\n"), ("[a-z]*", "<a>\n<>\n<b>\n")] {
        let folder = Folder::new().with("g.ebnf", format!("Line ::= {grammar}"));
        let run = folder.pipe(
            &["lttl", "'<' Line '>'", "--grammar", "g.ebnf"],
            "a\r\n\r\nb\r\n \t\r\n",
        );
        assert_eq!((run.status, &*run.out), (0, results), "{}", run.err);
    }
}

#[test]
fn a_records_own_label_wins_over_a_nested_one() {
    let rest = "Type ::= name:NAME\nNAME ::= [a-z]+";
    let cases = [
        ("Decl ::= type:Type ' ' name:NAME", "int x"),
        ("Decl ::= Type rest:(' ' name:NAME)", "int x"),
        ("Decl ::= ('(' Decl ')')? name:NAME", "(int)x"),
        ("Decl ::= type:Type name:NAME\n@pass ' '", "int x"),
        ("Decl ::= Type '!'", "x!"),
    ];
    for (rule, input) in cases {
        let folder = Folder::new().with("g.ebnf", format!("{rule}\n{rest}"));
        for flags in [&[][..], &["--record", "Decl"]] {
            let run = folder.pipe(
                &[&["lttl", "name", "--grammar", "g.ebnf"], flags].concat(),
                input,
            );
            assert_eq!(run.out.lines().next(), Some("x"), "{rule} {flags:?}");
        }
    }
}
