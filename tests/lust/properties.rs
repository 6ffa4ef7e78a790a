use parsling::lust::{self, Escape, Ide, Templates};
use proptest::prelude::*;
use serde_json::json;

use crate::common::{assert_sound, seeded};
use crate::program;

fn soup() -> impl Strategy<Value = String> {
    let tokens = [
        "$",
        "@",
        "$<",
        "@<",
        "@{",
        "@{{",
        "{{",
        "}}",
        "}",
        "{",
        "@if(",
        ")<",
        ">",
        "else<",
        "@map{",
        "@each{",
        "@iter{",
        "}:",
        ":",
        "(",
        ")",
        "[",
        "]",
        ",",
        "=",
        "_",
        ".",
        "#",
        "x",
        "t",
        "1",
        "\"",
        "'",
        "\"2\"",
        " ",
        "\n",
        "\r\n",
        "é",
        "@--",
        " or ",
        "not ",
        "?",
        "-",
        "$x",
        "@t",
        "@map{x=x}:",
        "@if(x)<{{",
        "}}>",
    ];
    prop::collection::vec(prop::sample::select(tokens.to_vec()), 0..16)
        .prop_map(|tokens| tokens.concat())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_is_answered(text in soup(), tidy: bool, strict: bool) {
        assert_sound(&Ide::new("", [("t", "")]), &text);
        let pieces = lust::parse(&text).ast.pieces;
        prop_assert_eq!(pieces.iter().map(|piece| &text[piece.span.range()]).collect::<String>(), text.clone());
        if let Ok(program) = Templates::new().root(&text).define("t", " $x.1\n$t").compile() {
            let (program, data) = (program.with_tidy(tidy).with_strict(strict), json!({"1": 2, "x": ["é\n", {}]}));
            prop_assert_eq!(program.render(&data), program.render_json(&data));
        }
    }

    #[test]
    fn indentation_follows_every_line_feed(text in "[a \n]{0,12}", outer in "[ \t]{0,3}", inner in "[ \t]{0,3}") {
        let output = program(&format!("{outer}@t"), &[("t", &format!("{inner}$."))]).render(&text).unwrap();
        prop_assert_eq!(output, format!("{outer}{inner}{}", text.replace('\n', &format!("\n{outer}{inner}"))));
    }

    #[test]
    fn passing_through_a_table_does_not_change_the_escaping(text in "(&|amp;|lt;|<|'|a){0,6}") {
        let [direct, passed] = ["$.", "@{.:{{$.}}}:{{@{1:{{$.}}}:{{$1}}}}"]
            .map(|template| program(template, &[]).with_escape(Escape::Html).render(&text).unwrap());
        prop_assert_eq!(direct, passed);
    }
}
