//! What only the head of a condition, a loop or a pipe can say: quoted keys, `in`, filters and calls.

use parsling::host::Function;
use parsling::ide::Language;
use parsling::lust::{self, Escape, Ide, Limits, Templates};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{assert_all, program};

fn data() -> Value {
    json!({"$ref": "#/$defs/a-b", "$defs": {"a-b": {"n": 1}, "c": {"n": 2}}, "$kind": "n", "name": "a-b",
           "xs": [1, 2, 3, 4], "words": ["a", "2"], "no": false, "tag": "<i>", "lines": "a<\nb"})
}

fn render(template: &str) -> String {
    let program = program(template, &[("n", "n=$n"), ("yes", "Y"), ("other", "O")]);
    assert_eq!(program.warnings(), [], "{template}");
    program.render_json(&data()).unwrap()
}

#[test]
fn quoted_keys() {
    assert_all(
        &[
            (r#"@if(."$ref")<yes>@if(.'$no')<other>"#, "Y"),
            (r#"@if(."$defs"."a-b".n == "1")<yes>"#, "Y"),
            (r#"@each{."$defs", _=","}:{{$key}}"#, "a-b,c"),
            (r#"@iter{."$defs".c.n}:yes"#, "YY"),
            (r#"@if(."$defs".(name)):n"#, "n=1"),
            (r#"@if(."$defs".c):(."$kind")"#, "n=2"),
            (r#"@if((."$kind"))<yes>"#, "Y"),
            (r#"@if({n=."$ref"}):n"#, "n=#/$defs/a-b"),
            (
                r#"@if(no):yes@if(missing):yes@if(missing or "x"):upper"#,
                "X",
            ),
        ],
        render,
    );
}

#[test]
fn else_if_and_membership() {
    assert_all(
        &[
            (
                "@if(no)<other else if(xs) yes else if(name) other else other>",
                "Y",
            ),
            ("@if(no)<other\n  else if (no) {{a}}\n  else {{b}}\n>", "b"),
            ("@if(no)<other else if(no) other>else<yes>", "Y"),
            ("@if(no)<other else if(no) other>.", "."),
            ("@if(no)<other else yes>else<other>", "Yelse<other>"),
            (
                r#"@if(name in ["x", "a-b"] and "3" in xs and xs.2 in words)<yes>"#,
                "Y",
            ),
            (
                r#"@if("9" not in xs and name not in missing and not (name in name))<yes>"#,
                "Y",
            ),
            (
                r#"@if("c" in ."$defs" or missing in words)<other else yes>"#,
                "Y",
            ),
            ("@map{words, all=words} if(. in all):yes", "YY"),
        ],
        render,
    );
    let chain = format!(
        "@if(no)<other{} else yes>",
        " else if(no) other".repeat(2000)
    );
    assert_eq!(render(&chain), "Y");
}

#[test]
fn a_filter_leaves_no_separator_behind() {
    assert_all(
        &[
            (r#"@map{xs, _=","} if(. % "2" == "0"):{{$i1}}"#, "2,4"),
            (r#"@map{xs, _=","}if(. in ["2", "3"]):{{$.}}"#, "2,3"),
            (r#"@map{xs, _=xs} if(. == "2"):{{$.}}"#, "2"),
            (r#"@map{xs, _=","} if(no):yes"#, ""),
            (r#"@map{x=xs, w=words, _=","} if(not w):{{$x}}"#, "3,4"),
            (
                r#"@first{xs} if(. > "1"):{{$.}} @last{xs} if(. < "4"):{{$.}}"#,
                "2 3",
            ),
            (r#"@rest{xs, _=","} if(. > "1"):{{$.}}"#, "3,4"),
            (r#"@each{."$defs", _=","} if(value.n > "1"):{{$key}}"#, "c"),
            (r#"@iter{"5", _=","} if(i1 not in xs):{{$i1}}"#, "5"),
        ],
        render,
    );
}

#[test]
fn stages() {
    assert_all(
        &[
            (r#"@<{{$name}}:replace("-", "_"):upper>"#, "A_B"),
            (
                r#"@<{{$name}}:replace("", "_")> @<{{aaa}}:replace("aa", name)>"#,
                "a-b a-ba",
            ),
            (r#"@if(."$ref":after("/"):before("/")):upper"#, "$DEFS"),
            (
                r#"[@<{{$name}}:after("/"):len>@if(missing:json):yes]"#,
                "[]",
            ),
            (r#"@last{."$ref":split("/")}:pascal"#, "AB"),
            (
                r#"@map{"a,,b":split(","), _="|"}:len @map{"né":split(""), _="|"}:upper"#,
                "1|0|1 N|É",
            ),
            (
                r#"@if(#"":split(",") == "0" and #name:split("-") == "2")<yes>"#,
                "Y",
            ),
            (
                r#"@<{{$name}}:split("-"):{{$2$1}}:replace({{$words.1}}, tag:upper)>"#,
                "b<I>",
            ),
            (
                r#"@<{{0.1}}:add("0.2"):mul(#xs):pad("5", "0")> @xs.1:round"#,
                "001.2 1",
            ),
            (r#"@if(name:upper == "A-B")<yes>"#, "Y"),
            (
                "  @<{{$lines}}:upper>\n  @<{{$lines}}:csv:upper>",
                "  A<\n  B\n  \"A<\nB\"",
            ),
        ],
        render,
    );
}

#[test]
fn each_text_of_the_data_is_still_escaped_once() {
    assert_all(
        &[
            (r#"@<{{$tag}}:replace("i", tag)>"#, "&lt;&lt;i&gt;&gt;"),
            (r#"@<{{<b>x</b>}}:replace("x", tag)>"#, "<b>&lt;i&gt;</b>"),
            (r#"@<{{$lines}}:replace("\n", "<br>")>"#, "a&lt;<br>b"),
            (r#"@map{tag:split("i")}:{{[$.]}}"#, "[&lt;][&gt;]"),
            (
                "@<{{$tag}}:html:trim> @<{{$lines}}:shell>",
                "&lt;i&gt; &#39;a&lt;\nb&#39;",
            ),
        ],
        |template| {
            let program = program(template, &[]).with_escape(Escape::Html);
            program.render_json(&data()).unwrap()
        },
    );
}

/// Each of these is a template of 0.1.0 that comes close to a newer form.
#[test]
fn what_was_text_is_still_text() {
    let others = [("replace", "R"), ("round", "O"), ("yes", "Y")];
    assert_all(
        &[
            (
                r#"@name:replace("a", "b") @round(x)"#,
                r#"R("a", "b") O(x)"#,
            ),
            (
                r#"@name:upper("a") @{{$name}}:upper"#,
                r#"A-B("a") a-b:upper"#,
            ),
            (r#"$words.1."b" @."b":yes"#, r#"a."b" @."b":yes"#),
            (r#"@{a=."b"}:yes"#, r#"@{a=."b"}:yes"#),
            (r#"@<name:upper into "f">"#, r#"@<name:upper into "f">"#),
            ("@<{{name}}:{{$1.1}}>", "a-b"),
            (
                "@if(no)<yes>elseif(xs)<yes> else yes",
                "elseif(xs)<yes> else yes",
            ),
            ("@map{words}:yes if(no)", "YY if(no)"),
            (
                "@if(in)<yes>@if(not in)<yes>@map{if=xs.1, x=[in]}:{{$if}}",
                "Y1",
            ),
        ],
        |template| program(template, &others).render_json(&data()).unwrap(),
    );
}

#[test]
fn mistakes_are_named_and_mended() {
    assert_all(
        &[
            (
                r#"@a.b:replace("x", "y")!"#,
                r#"lust::misplaced_call @<{{$a.b}}:replace("x", "y")>"#,
            ),
            (
                r#"@round("2")"#,
                r#"lust::misplaced_call @<{{$.}}:round("2")>"#,
            ),
            (r#"@if(a:aftr("x"))<upper>"#, "lust::unknown_function after"),
            (r#"@if(a:replace("x"))<upper>"#, "lust::argument_count "),
            ("@map{a:split}:upper", "lust::unknown_template "),
            ("@<{{$a}}:round(2)>", r#"lust::bare_number "2""#),
            ("@if(a in [1])<upper>", r#"lust::bare_number "1""#),
            (r#"@if("$ref")<upper>"#, r#"lust::likely_slip ."$ref""#),
        ],
        |template| {
            let found = Ide::new("", [("", "")]).diagnostics(template).remove(0);
            format!(
                "{} {}",
                found.code(),
                found.fixes().first().map_or("", |fix| &fix.text)
            )
        },
    );
}

#[test]
fn the_habits_of_other_languages_get_advice() {
    for (template, advice) in [
        ("@map{xs if(no)}:len", "a filter follows"),
        ("@map{xs} if no:len", "a filter follows"),
        ("@if(no)<len elseif(no) len>", "further branches are"),
        (
            r#"@if(name in ("a", "b"))<len>"#,
            "a list stands in square brackets",
        ),
        (
            r#"@if(after(name, "-"))<len>"#,
            "a function follows its first argument",
        ),
        (
            r#"@<name:after("-")>"#,
            "arguments and quoted keys stand only",
        ),
        (r#"@{a=."b"}:len"#, "arguments and quoted keys stand only"),
        (r#"@if("c" in ."$defs")<len>"#, "to test for a field"),
    ] {
        let first = match lust::compile(template) {
            Err(error) => error.first().clone(),
            Ok(program) if !program.warnings().is_empty() => program.warnings()[0].clone(),
            Ok(program) => program
                .render_json_files(&data())
                .unwrap()
                .warnings
                .remove(0),
        };
        assert!(
            first.help().unwrap().starts_with(advice),
            "{template}: {first:?}"
        );
    }
}

#[test]
fn calls_keep_to_the_limits() {
    let doubling = format!("@<{{{{x}}}}{}>", r#":replace("x", "xxxxxxxx")"#.repeat(40));
    let mut limits = Limits::default();
    (limits.max_output, limits.max_steps) = (100_000, 50_000);
    for template in [
        &doubling,
        r#"@map{"x":pad("9999"):split("")}:len"#,
        r#"@iter{"9999"} if("x" in [xs, xs, xs, xs]):len"#,
    ] {
        let program = lust::compile(template).unwrap().with_limits(limits);
        assert_eq!(
            program.render_json(&data()).unwrap_err().first().code(),
            "lust::limit"
        );
    }
}

#[test]
fn a_host_adds_and_replaces_functions() {
    let either = Function::lazy("either", 2.., |arguments| {
        let mut texts = (0..arguments.count()).map(|index| arguments.evaluate(index));
        texts.find(|text| !text.is_empty()).unwrap_or_default()
    });
    let run = |root: &str| {
        let templates = Templates::new()
            .root(root)
            .function(either.clone())
            .function(Function::eager("after", 1..=1, |texts| {
                format!("{}!", texts[0])
            }))
            .function(Function::fallible("byte", 1..=1, |texts| {
                Ok(texts[0].parse::<u8>()?.to_string())
            }));
        let result = templates.compile().unwrap().render_json(&data());
        result.unwrap_or_else(|error| error.first().code().to_owned())
    };
    assert_all(
        &[
            ("@name:after @<{{}}:either(missing, name, xs)>", "a-b! a-b"),
            ("@<{{}}:either(xs)>", "lust::table_printed"),
            ("@name:byte", "host::function_failed"),
        ],
        run,
    );
    let ide = Ide::new("", [("", "")]).with_function(either.doc("The first with text."));
    assert_eq!(ide.diagnostics("@<{{$a}}:either(b)>"), []);
    assert_eq!(
        ide.hover("@<{{$a}}:either(b)>", 10).unwrap().text,
        "The first with text."
    );
}

#[test]
fn the_editor_knows_the_new_words() {
    let ide = Ide::new("", [("field", "")]);
    let offers = |text: &str, word: &str| {
        let found = ide.completions(&text.replace('|', ""), text.find('|').unwrap());
        found.iter().any(|offer| offer.text == word)
    };
    for (text, word) in [
        ("@<{{$a}}:re|", "replace"),
        ("@<{{$a}}:upper:|>", "replace"),
        ("@<{{$a}} |", "into"),
        ("@map{a:|}:field", "split"),
        ("@if(a:af|", "after"),
        ("@if(a):|", "field"),
        ("@if(a)<field else |>", "field"),
        ("@if(a |)<field>", "in"),
        ("@map{a} if(b |):field", "in"),
    ] {
        assert!(offers(text, word), "{text}");
    }
    assert!(!offers("@a:|", "replace") && !offers("@map{a}:|", "split"));
    assert_all(
        &[
            ("@if(a |in b)<field>", "a in list"),
            ("@if(a |not in b)<field>", "a in list"),
            ("@map{a} |if(b):field", "@map{list} if(condition):template"),
            ("@<{{a}} |into b>", "@<{{text}} into path>"),
            ("@if(a:|after(b)):field", "value:after(…)"),
        ],
        |text| {
            ide.hover(&text.replace('|', ""), text.find('|').unwrap())
                .unwrap()
                .code
        },
    );
    let uses = ide.occurrences("@if(a:field)<upper else if(b) field>@<{{$c}}:field:after(d)>");
    assert_eq!(
        uses.iter().map(|found| &*found.name).collect::<Vec<_>>(),
        ["field"; 3]
    );
}
