//! The generator in `examples/lust`. Its output is compiled into this program, and used.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::common::Folder;

mod shop {
    include!("../../examples/lust/shop.rs");
}

#[test]
fn the_compiled_types_are_what_the_generator_writes() {
    let path = |name| format!("{}/examples/lust/{name}", env!("CARGO_MANIFEST_DIR"));
    let run = Folder::new().run(&["lust", "-f", &path("rust_types"), &path("shop.json"), "--tidy", "--strict"]);
    assert_eq!((run.out.as_str(), run.err.as_str()), (include_str!("../../examples/lust/shop.rs"), ""));
}

#[test]
fn the_types_read_what_the_schema_describes() {
    let line = json!({"type": "book", "unitPrice": 950, "weight": 0.4, "taxFree": true});
    let written =
        json!({"orderId": 7, "lines": [line], "status": "in-transit", "giftNote": null, "tags": {"a": ["b"]}});
    let order: shop::Order = serde_json::from_value(written.clone()).unwrap();
    assert_eq!((&order.status, order.lines[0].unit_price), (&shop::Status::InTransit, 950));
    assert_eq!(serde_json::to_value(order).unwrap(), written);
}
