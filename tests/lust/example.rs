//! The generators in `examples/lust`. Their output is compiled into this program, and used.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::common::Folder;

mod shop {
    include!("../../examples/lust/shop.rs");
}

#[rustfmt::skip]
#[path = "../../examples/lust/catalogue/mod.rs"]
mod lending;

#[test]
fn the_compiled_types_are_what_the_generator_writes() {
    let path = |name| format!("{}/examples/lust/{name}", env!("CARGO_MANIFEST_DIR"));
    let run = Folder::new().run(&[
        "lust",
        "-f",
        &path("rust_types"),
        &path("shop.json"),
        "--tidy",
        "--strict",
    ]);
    assert_eq!(
        (run.out.as_str(), run.err.as_str()),
        (include_str!("../../examples/lust/shop.rs"), "")
    );
}

#[test]
fn the_types_read_what_the_schema_describes() {
    let line = json!({"type": "book", "unitPrice": 950, "weight": 0.4, "taxFree": true});
    let written = json!({"orderId": 7, "lines": [line], "status": "in-transit", "giftNote": null, "tags": {"a": ["b"]}});
    let order: shop::Order = serde_json::from_value(written.clone()).unwrap();
    assert_eq!(
        (&order.status, order.lines[0].unit_price),
        (&shop::Status::InTransit, 950)
    );
    assert_eq!(serde_json::to_value(order).unwrap(), written);
}

#[test]
fn the_compiled_modules_are_what_the_json_schema_gives() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/lust");
    let path = |name| examples.join(name).display().to_string();
    let (folder, templates, schema) = (
        Folder::new(),
        path("json_schema"),
        path("catalogue.schema.json"),
    );
    let run = folder.run(&[
        "lust",
        "-f",
        &templates,
        &schema,
        "--tidy",
        "--strict",
        "--out-dir",
        ".",
    ]);
    assert_eq!((run.status, &*run.out, &*run.err), (0, "", ""));
    let files = |folder: &Path| -> BTreeMap<_, _> {
        let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
        entries
            .map(|file| (file.file_name(), fs::read_to_string(file.path()).unwrap()))
            .collect()
    };
    assert_eq!(files(folder.path()), files(&examples.join("catalogue")));
}

#[test]
fn the_modules_read_what_the_json_schema_describes() {
    let original = json!({"title": "Odysseia", "type": "teen+", "author": {"name": "Homer", "born": -750}, "lentTo": null});
    let book = json!({"title": "Odyssey", "type": "all-ages", "author": "Homer", "lentTo": "17", "page-count": 541, "translationOf": original});
    let written = json!({"books": [book], "shelves": {"A": ["0-14-026886-3"]}});
    let read: lending::Catalogue = serde_json::from_value(written.clone()).unwrap();
    let original = read.books[0].translation_of.as_ref().unwrap();
    assert_eq!(
        (&original.r#type, read.books[0].page_count),
        (&lending::Audience::TeenPlus, Some(541_u64))
    );
    assert_eq!(serde_json::to_value(read).unwrap(), written);
}
