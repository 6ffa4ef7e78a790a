//! Owned trees, values, and the language of a generated module.

use parsling::eval::Scope;
use parsling::grammar::{Language, Names};
use parsling::ide::{Document, Hover, InlayHint, Language as _, Signature};
use parsling::{Diagnostic, Span, codegen};
use pretty_assertions::assert_eq;

use crate::parsers::load;

mod owned {
    include!("generated/owned.rs");
}

use owned::ast::{Expr, File};
use owned::visit_mut::{VisitMut, walk_expr};

fn language() -> Language {
    let names = Names::new("variable")
        .defines(["Let.name"])
        .uses(["Variable.name"])
        .visible_after(true)
        .builtins(["pi"]);
    owned::language()
        .unwrap()
        .with_names(names.repeated(parsling::grammar::Repeated::New))
        .unwrap()
}

#[test]
fn an_owned_tree_outlives_its_text_and_has_the_traits_that_were_asked_for() {
    let file: File = owned::parse(&String::from("let a = 1 + b;")).unwrap();
    let stored = serde_json::to_string(&file).unwrap();
    assert_eq!(serde_json::from_str::<File>(&stored).unwrap(), file);
    assert!(file < owned::parse("let b = 1;").unwrap());
}

#[test]
fn a_token_without_a_value_is_an_error_on_every_way_in() {
    let text = "let a = 256; let b = 7;";
    let place = |error: &Diagnostic| (error.code(), error.span());
    let expected = ("grammar::invalid_value", Span::new(8, 11));
    assert_eq!(place(owned::parse(text).unwrap_err().first()), expected);
    assert_eq!(place(&language().diagnostics(text)[0]), expected);
    let read = owned::parse_recovering(text);
    assert_eq!(place(&read.diagnostics[0]), expected);
    assert!(matches!(read.ast.unwrap().lets[1].value, Expr::Number(number) if *number == 7));
}

#[test]
fn what_a_repair_has_put_in_says_so() {
    let file = owned::parse_recovering("let a = ; let b = true;")
        .ast
        .unwrap();
    assert_eq!(
        file.lets
            .iter()
            .map(|own| own.value.is_missing())
            .collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn a_mutable_visitor_changes_a_chain_of_any_length() {
    struct Double(usize);
    impl VisitMut for Double {
        fn visit_expr(&mut self, expr: &mut Expr) {
            if let Expr::Number(number) = expr {
                number.node *= 2;
                self.0 += usize::from(number.node);
            }
            walk_expr(self, expr);
        }
    }
    let mut file = owned::parse(&format!("let a = 1{};", "+1".repeat(50_000))).unwrap();
    let mut sums = [Double(0), Double(0)];
    sums.iter_mut().for_each(|sum| sum.visit_file(&mut file));
    assert_eq!(sums.map(|sum| sum.0), [100_002, 200_004]);
}

#[test]
fn hints_are_closures_over_the_typed_tree_of_a_broken_text() {
    let language = language()
        .with_hover(|file, offset| {
            let found = owned::tree(file)
                .ok()?
                .lets
                .into_iter()
                .find(|own| own.name.span.touches(offset))?;
            Some(Hover::new(
                found.name.span,
                "",
                format!("missing: {}", found.value.is_missing()),
            ))
        })
        .with_inlay_hints(|file| {
            file.names()
                .map(|name| InlayHint::new(name.span.end, name.kind))
                .collect()
        })
        .with_signature_help(|_, offset| Some(Signature::new("f", ["x"], offset)));
    let document = Document::new("let a = ;");
    let analysis = language.analyse(&document);
    assert_eq!(analysis.hover(4).unwrap().text, "missing: true");
    assert_eq!(analysis.inlay_hints(), [InlayHint::new(5, "variable")]);
    assert_eq!(analysis.signature(99).unwrap().active, 9);
}

#[test]
fn a_scope_keeps_variables_by_their_definition() {
    let text = "let a = pi; let b = a; let a = 2; let c = a;";
    let at = |offset| Span::new(offset, offset + 1);
    let values = language().run(&Document::new(text), |file| {
        let scope = Scope::new(file);
        scope.define_named("pi", 3);
        scope.define(at(4), 1);
        scope.define(at(27), 2);
        let inner = scope.child();
        inner.set(at(42), 4);
        Ok([8, 20, 42, 38].map(|offset| inner.get(at(offset))))
    });
    assert_eq!(values.unwrap(), [Some(3), Some(1), Some(4), None]);
    assert_eq!(
        language()
            .run(&Document::new("let a = b;"), |_| Ok(()))
            .unwrap_err()
            .first()
            .code(),
        "names::undefined"
    );
}

#[test]
fn what_would_not_compile_is_refused() {
    let grammar = load("tests/codegen/grammars/owned.ebnf");
    let options = codegen::Options::default;
    let wrong = [
        options().with_derive("Copy"),
        options().with_derive("Default"),
        options().with_derive("serde::Deserialize"),
        options()
            .with_derive("Hash")
            .with_value("NUMBER: f64 = str::parse"),
        options().with_value("Let: u8 = str::parse"),
        options().with_value("NUMBER = str::parse"),
    ];
    for options in wrong {
        assert_eq!(
            grammar.to_rust_with(&options).unwrap_err().first().code(),
            "grammar::codegen",
            "{options:?}"
        );
    }
}

#[test]
fn a_built_in_is_not_taken_for_a_name_of_another_kind() {
    let grammar = "File ::= ('rule' rule:NAME | 'use' used:NAME)*  NAME ::= [a-z]+  @pass ' '";
    let language = Language::new(parsling::grammar::compile(grammar, &Default::default()).unwrap());
    let attributes = Names::new("attribute")
        .uses(["File.used"])
        .builtins(["now"]);
    let language = language
        .with_names(Names::new("rule").defines(["File.rule"]))
        .unwrap()
        .with_names(attributes)
        .unwrap();
    let value = language.run(&Document::new("rule now use now"), |file| {
        let scope = Scope::new(file);
        scope.define_named("now", "the time");
        scope.define(Span::new(5, 8), "the rule");
        Ok(scope.get(Span::new(13, 16)))
    });
    assert_eq!(value.unwrap(), Some("the time"));
}

#[test]
fn an_open_call_is_found_whatever_the_repair_makes_of_it() {
    let lox = Language::new(load("examples/lox/lox.ebnf"));
    let lox = lox.with_signature_help(|file, offset| {
        file.open_call(offset)
            .map(|call| Signature::new(call.name, ["a"], call.argument))
    });
    let texts = [
        "f(|",
        "f(1,| print 2;",
        "f(g(1, 2), \",(\", (3 + |));",
        "f(1); |",
    ];
    let found = texts.map(|text| {
        let signature = lox
            .analyse(&Document::new(text.replace('|', "")))
            .signature(text.find('|')?)?;
        Some(format!("{} {}", signature.name, signature.active))
    });
    assert_eq!(
        found.each_ref().map(Option::as_deref),
        [Some("f 0"), Some("f 1"), Some("f 2"), None]
    );
}
