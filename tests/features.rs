//! The main job of each feature, with nothing from any other. `.ci/features` runs this with one feature at a time.

#[test]
fn the_core_needs_no_feature() {
    use parsling::{brace, lex, xml_name};
    use pretty_assertions::assert_eq;

    assert!(brace::token_count("{a,{b}").is_err());
    assert!(xml_name::q_name("svg:rect", xml_name::Edition::Fifth).is_ok());
    let matched = lex::Interpreter::new("#+").match_at("12a", 0).unwrap();
    assert_eq!(matched.end(), Some(2));
}

#[cfg(feature = "std")]
mod with_std {
    use pretty_assertions::assert_eq;

    #[test]
    fn a_diagnostic_knows_its_line() {
        let source = parsling::Source::new("two", "a\nb");
        let found =
            parsling::Diagnostic::error("own::code", "wrong").at(parsling::Span::at(2), "here");
        assert_eq!(source.position(found.span().start).line, 2);
    }

    #[cfg(feature = "lttl")]
    #[test]
    fn lttl() {
        let host = parsling::host::Host::columns(["name"]);
        let formula = parsling::lttl::compile(r#"upper(name) " " add(1, 2)"#, &host).unwrap();
        assert_eq!(formula.render(&["é"]), "É 3");
        let with_regex = parsling::lttl::compile(r#"name ^ /a+/ ? "yes""#, &host);
        assert_eq!(
            with_regex.map(|formula| formula.render(&["aa"])).ok(),
            cfg!(feature = "regex").then(|| "yes".to_owned())
        );
    }

    #[cfg(feature = "brace")]
    #[test]
    fn brace() {
        let host = parsling::host::Host::columns(["name"]);
        let template = parsling::brace::compile("hi {upper,{name}}", &host).unwrap();
        assert_eq!(template.render(&["é"]), "hi É");
    }

    #[cfg(feature = "lust")]
    #[test]
    fn lust() {
        let program = parsling::lust::compile("@map{all, _=','}:{{@.:upper}}").unwrap();
        let data = serde_json::json!({"all": ["a", "b"]});
        assert_eq!(program.render_json(&data).unwrap(), "A,B");
    }

    #[cfg(feature = "lex")]
    #[test]
    fn lex() {
        let pattern = parsling::lex::compile("#+").unwrap();
        assert_eq!(pattern.find("a 12").unwrap().unwrap().range(), 2..4);
    }

    #[cfg(feature = "xml-name")]
    #[test]
    fn xml_name() {
        let read = parsling::xml_name::parse("ab c", parsling::xml_name::Edition::Fifth);
        assert_eq!(read.diagnostics[0].span().start, 2);
    }

    #[cfg(feature = "grammar")]
    fn list() -> parsling::grammar::Grammar {
        let text = "List ::= '[' NAME* ']'  NAME ::= \\p{L}+  @pass ' '";
        parsling::grammar::compile(text, &Default::default()).unwrap()
    }

    #[cfg(feature = "grammar")]
    #[test]
    fn grammar() {
        let read = list().parse_recovering("[a é");
        assert_eq!(read.ast.root().find_all("NAME").count(), 2);
        assert_eq!(read.diagnostics[0].fixes()[0].text, "]");
    }

    #[cfg(feature = "find")]
    #[test]
    fn find() {
        let pattern = parsling::grammar::find::Pattern::new(&list(), "[a $X]").unwrap();
        assert_eq!(
            pattern.find(&pattern.parse("[ a é ]")).unwrap()[0].hole("X"),
            Some("é")
        );
    }

    #[cfg(feature = "records")]
    #[test]
    fn records() {
        use parsling::host::Value;
        let read = |name: &str, text: &'static str| -> Vec<_> {
            let rows = parsling::records::Reader::new(name, text.as_bytes(), ["price"])
                .records()
                .unwrap();
            rows.map(|record| record.map(|record| record.values().to_vec()).map_err(drop))
                .collect()
        };
        let price = || Ok(vec![Value::from("1.50")]);
        assert_eq!(
            read("a.csv", "Prices\r\n\r\nitem;PRICE\r\ntea;1.50\r\n"),
            [price()]
        );
        assert_eq!(
            read("a.jsonl", "{\"price\": 1.50}\n{oops}\n{\"price\": 1.50}"),
            [price(), Err(()), price()]
        );
        let error = parsling::records::Reader::new("a.csv", "a,b\n1,2".as_bytes(), ["c"])
            .records()
            .unwrap_err();
        assert_eq!(error.first().help(), Some("it has `a` and `b`"));
    }

    #[cfg(feature = "data")]
    #[test]
    fn data() {
        use parsling::lust::Format;
        let program = parsling::lust::compile("$a").unwrap();
        for (text, format) in [
            ("{\"a\": 1.50}", Format::Json),
            ("a: 1.50", Format::Yaml),
            ("a = 1.50", Format::Toml),
        ] {
            assert_eq!(
                program
                    .render_prepared(&program.read(text, format).unwrap())
                    .unwrap()
                    .text,
                "1.50"
            );
        }
    }

    #[cfg(feature = "config")]
    #[test]
    fn config() {
        let project = parsling::config::Project::load("examples/lox/parsling.toml").unwrap();
        assert!(
            project.language_of("examples/lox/a.lox").is_some()
                && project.language_of("examples/lox/a.txt").is_none()
        );
        assert!(parsling::config::Project::load("examples/none/parsling.toml").is_err());
    }

    #[cfg(feature = "render")]
    #[test]
    fn render() {
        let calls = (0..30).map(|call| format!("f{call}"));
        let error = parsling::Diagnostic::error("own::code", "wrong").with_note("a\u{1b}b");
        let drawing = calls
            .fold(error, |error, name| {
                error.with_frame(name, parsling::Span::at(0))
            })
            .render(false);
        assert!(
            drawing.contains("  in `f9`\n  … 10 more calls\n  in `f20`\n"),
            "{drawing}"
        );
        assert!(
            drawing.contains("note: a") && !drawing.contains('\u{1b}'),
            "{drawing}"
        );
    }

    #[cfg(feature = "server")]
    #[test]
    fn server() {
        let request =
            r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#;
        let input = format!("Content-Length: {}\r\n\r\n{request}", request.len());
        let mut output = Vec::new();
        parsling::server::Server::new("alone")
            .serve(std::io::Cursor::new(input), &mut output)
            .unwrap();
        assert!(String::from_utf8_lossy(&output).contains(r#""serverInfo":{"name":"alone"}"#));
    }

    #[cfg(feature = "cli")]
    #[test]
    fn the_command_has_the_parts_that_were_chosen() {
        let run = |arguments: &[&str]| {
            std::process::Command::new(env!("CARGO_BIN_EXE_parsling"))
                .args(arguments)
                .output()
                .unwrap()
        };
        assert_eq!(run(&["lttl", "--var", "a=b", "upper(a)"]).stdout, b"B\n");
        assert_eq!(
            run(&["lsp", "--help"]).status.success(),
            cfg!(feature = "lsp")
        );
        assert_eq!(
            run(&["play", "--help"]).status.success(),
            cfg!(feature = "play")
        );
    }

    #[cfg(feature = "diagram")]
    #[test]
    fn diagram() {
        assert!(list().diagram_svg().contains("NAME"));
    }

    #[cfg(feature = "codegen")]
    #[test]
    fn codegen() {
        assert!(list().to_rust().unwrap().contains("pub struct List"));
    }
}
