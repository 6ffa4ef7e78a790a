//! Lust under the features that a host may turn on in serde_json.
//!
//! Cargo unifies features, so CI also runs this with `--features serde_json/arbitrary_precision`.
#![cfg(feature = "lust")]

use parsling::lust::{self, Limits};
use pretty_assertions::assert_eq;
use serde::Serialize;
use serde_json::value::RawValue;

const DATA: &str = r#"{"id": 18446744073709551615, "price": 1.50, "list": [-2, 1e3]}"#;
const TEMPLATE: &str = "$id $price @map{list, _=','}:{{$.}} @if(price > '1')<{{dear}}>";
const EXPECTED: &str = "18446744073709551615 1.5 -2,1000 dear";

#[test]
fn numbers_of_a_json_value_are_numbers() {
    let data: serde_json::Value = serde_json::from_str(DATA).unwrap();
    let program = lust::compile(TEMPLATE).unwrap();
    assert_eq!(program.render(&data).unwrap(), EXPECTED);
    assert_eq!(program.render_json(&data).unwrap(), EXPECTED);
}

#[test]
fn a_raw_value_is_the_json_that_it_holds() {
    #[derive(Serialize)]
    struct Message<'a> {
        body: &'a RawValue,
    }
    let body: &RawValue = serde_json::from_str(DATA).unwrap();
    assert_eq!(
        lust::compile(TEMPLATE).unwrap().render(body).unwrap(),
        "18446744073709551615 1.50 -2,1e3 dear"
    );
    let nested = lust::compile("$body.list.2").unwrap();
    assert_eq!(nested.render(&Message { body }).unwrap(), "1e3");

    let mut limits = Limits::default();
    limits.max_depth = 3;
    assert_eq!(
        nested
            .clone()
            .with_limits(limits)
            .render(&Message { body })
            .unwrap(),
        "1e3"
    );
    limits.max_depth = 2;
    let error = nested.with_limits(limits).render(&Message { body });
    assert_eq!(error.unwrap_err().first().code(), "data::too_deep");
}
