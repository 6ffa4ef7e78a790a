use std::cell::RefCell;
use std::collections::HashMap;

use parsling::host::{Context, Function, Host, Value, Variable};
use parsling::ide::Language;
use parsling::{Span, lttl};
use pretty_assertions::assert_eq;

use crate::{VALUES, host};

struct Spy(RefCell<Vec<usize>>);

impl Context<usize> for Spy {
    fn value(&self, key: &usize) -> Value<'_> {
        self.0.borrow_mut().push(*key);
        VALUES[*key].into()
    }
}

#[test]
fn a_value_is_fetched_only_when_it_is_reached() {
    let host = host().function(Function::lazy("first", 1.., |arguments| {
        arguments.evaluate(0)
    }));
    let spy = Spy(RefCell::default());
    lttl::compile("zeta && a ? a : b || a ? first(gamma, a) b*'?'*a", &host)
        .unwrap()
        .render(&spy);
    assert_eq!(spy.0.into_inner(), [4, 1, 2, 1]);
}

#[test]
fn one_formula_serves_many_threads() {
    let formula = lttl::compile("upper(a*`#+`*'#' b*/x/)", &host()).unwrap();
    let results: Vec<String> = std::thread::scope(|scope| {
        let threads = ["x1", "y22"].map(|text| {
            let formula = &formula;
            scope.spawn(move || formula.render(&[text, "!"]))
        });
        threads.map(|thread| thread.join().unwrap()).to_vec()
    });
    assert_eq!(results, ["X#!", "Y#!"]);
}

#[test]
fn the_exact_spelling_wins_and_a_later_declaration_replaces() {
    let host = Host::columns(["x", "X", "größe", "größe"]);
    assert_eq!(
        lttl::compile("x X GRÖßE", &host)
            .unwrap()
            .render(&["1", "2", "3", "4"]),
        "124"
    );
}

#[test]
fn a_comparison_of_the_hosts_own_gets_the_sides_in_order() {
    let parts = |text: &str| {
        text.split('.')
            .map(str::parse)
            .collect::<Result<Vec<u32>, _>>()
            .ok()
    };
    let host = Host::new().variable(Variable::compared_by("version", 0, move |left, right| {
        Some(parts(left)?.cmp(&parts(right)?))
    }));
    let formula = lttl::compile(
        r#"version > "1.9" ? "a" "1.9" < version ? "b" version != "1.9" ? "c""#,
        &host,
    )
    .unwrap();
    assert_eq!(
        [["1.10"], ["1.2"], ["none"]].map(|version| formula.render(&version)),
        ["abc", "c", "c"]
    );
}

#[test]
fn functions_of_the_hosts_own() {
    let host = host()
        .function(Function::eager("now", 0..=0, |_| "12".to_owned()).numeric())
        .function(Function::eager("upper", 2..4, |texts| texts.join("+")));
    assert_eq!(
        lttl::compile(r#"NOW() > "9" ? upper(b, "x", now())"#, &host)
            .unwrap()
            .render(&VALUES),
        "e+x+12"
    );
    assert_eq!(
        lttl::compile("upper(b)", &host)
            .unwrap_err()
            .first()
            .message(),
        "`upper` takes 2 or 3 arguments, not 1"
    );
}

#[test]
fn an_open_host_takes_any_name_and_the_formula_lists_them() {
    let formula = lttl::compile("x [y z] x", &Host::new().any_name(str::to_owned)).unwrap();
    assert_eq!(
        formula
            .variables()
            .map(|used| (used.as_str(), used.span.start))
            .collect::<Vec<_>>(),
        [("x", 0), ("y z", 2)]
    );
    assert_eq!(formula.render(&HashMap::from([("x", "1")])), "11");
}

#[test]
fn an_editor_gets_the_declarations() {
    let ide = lttl::Ide::new(host()).with_sample(VALUES);
    let offered = |text: &str| {
        ide.completions(text, text.len())
            .into_iter()
            .map(|found| (found.text, found.span))
            .collect::<Vec<_>>()
    };
    assert!(offered("b upper([Ev").contains(&("[Event Time]".to_owned(), Span::new(8, 11))));
    assert_eq!(
        offered("epsilon >= ")[2],
        ("\"large\"".to_owned(), Span::at(11))
    );
    assert_eq!(offered("\"in a text"), []);

    let hover = ide.hover("a..5 b", 0).unwrap();
    assert_eq!(
        (&*hover.code, &*hover.text),
        (
            "alpha, a: text",
            "The first text.\nOn the sample: `Grüße, Welt`. The whole gives `Grüßee`."
        )
    );
    assert_eq!(
        ide.hover("a.`##:#+`", 4).unwrap().text,
        "Matches 2 digits, then `:`, then one or more digits."
    );
    assert!(
        ide.occurrences("a b ALPHA")
            .iter()
            .map(|found| &found.name)
            .eq(["alpha", "beta", "alpha"])
    );
}
