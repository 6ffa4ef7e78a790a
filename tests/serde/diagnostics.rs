use parsling::{Diagnostic, Fix, Severity, Source, Span, host::Host, lttl};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::common::Folder;

#[test]
fn an_error_is_the_list_of_what_the_command_prints() {
    let text = "\"é\"\n uper(name) (name";
    let error = lttl::compile(Source::new("a.lttl", text), &Host::columns(["name"])).unwrap_err();
    let run = Folder::new()
        .with("a.lttl", text)
        .run(&["check", "a.lttl", "--var", "name=Ada", "--format", "json"]);
    let lines: Vec<_> = run.out.lines().collect();
    assert_eq!(lines.len(), 2);
    assert_eq!(
        serde_json::to_string(&error).unwrap(),
        format!("[{}]", lines.join(","))
    );
}

#[test]
fn a_label_without_a_source_keeps_its_offsets() {
    let warning = Diagnostic::warning("shop::twice", "twice")
        .at(Span::new(4, 5), "here")
        .with_label_in(&Source::new("other", "a\nb"), Span::new(2, 3), "there");
    let labels = json!([
        {"start": 4, "end": 5, "line": null, "column": null, "message": "here", "primary": true},
        {"start": 2, "end": 3, "line": 2, "column": 1, "message": "there", "primary": false, "file": "other"},
    ]);
    assert_eq!(json!(warning.labels()), labels);
    assert_eq!(
        json!(warning),
        json!({
            "file": "", "severity": "warning", "code": "shop::twice", "message": "twice",
            "help": null, "labels": labels, "fixes": [],
        })
    );
}

#[test]
fn fixes_and_severities_are_read_back() {
    let fix = Fix::safe("say \"so\"", Span::new(1, 2), "\n");
    let error: Value = json!(Diagnostic::error("shop::odd", "odd").with_fix(fix.clone()));
    assert_eq!(error["fixes"], json!([fix]));
    let written = json!([error["severity"], error["fixes"][0]]).to_string();
    assert_eq!(
        serde_json::from_str::<(Severity, Fix)>(&written).unwrap(),
        (Severity::Error, fix)
    );
}
