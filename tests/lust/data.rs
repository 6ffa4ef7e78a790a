//! JSON, YAML and TOML files.

use pretty_assertions::assert_eq;

use crate::assert_all;
use crate::common::Folder;

/// The output, or else the errors.
fn rendered(template: &str, file: &str, data: &str) -> String {
    let run = Folder::new().with(file, data).run(&["lust", "--format", "short", template, file]);
    run.out + run.err.trim_end()
}

const FIELDS: &str = "$#.@each{.}:{{ $key=$value}}";

#[test]
fn json() {
    let cases = [
        (r#"{"z": 1.0, "2": 0, "1": 0, "9": -0.0, "a": 1e3, "z": "last", "n": null}"#, "2 z=last 9=0 a=1000"),
        (
            "\u{FEFF}{\"f\": 0.30000000000000004,\r\n\"id\": 9007199254740993}",
            "0 f=0.30000000000000004 id=9007199254740993",
        ),
        ("{\"é\": 1,\n \"é\" 2}", "d:2:6: error: invalid JSON: expected `:`"),
        ("[1,\n", "d:1:4: error: invalid JSON: the text ends inside a value"),
        ("", "d:1:1: error: invalid JSON: there is no value"),
        ("{} {}", "d:1:4: error: invalid JSON: trailing characters"),
    ];
    assert_all(&cases, |data| rendered(FIELDS, "d", data));
}

#[test]
fn many_fields_keep_their_order_and_are_found() {
    let names: Vec<_> = (0..50).rev().map(|at| format!("k{at}")).collect();
    let fields: Vec<_> = names.iter().map(|name| format!("\"{name}\": \"{name}\"")).collect();
    assert_eq!(rendered("@each{.}:{{$(key)}}", "d.json", &format!("{{{}}}", fields.join(","))), names.concat());
}

#[test]
fn yaml() {
    let cases = [
        (
            "z: no\na: 0x1F\nq: '1.10'\nf: 1.10\nn: ~\ns: !!str true\n404: |\n  x\n",
            "0 z=no a=31 q=1.10 f=1.1 s=true 404=x\n",
        ),
        ("a: &v own\n<<: [{a: 1, b: *v}, {b: 2, c: 3}]\nc: 4\n---\n", "0 a=own b=own c=4"),
        ("# nothing", "0"),
        ("é: 1\né: 2", "d.YML:2:1: error: invalid YAML: the key `é` is repeated"),
        ("a: 1\n---\nb: 2", "d.YML:3:1: error: invalid YAML: a second document starts here"),
        ("é: &x [*x]", "d.YML:1:8: error: invalid YAML: this alias stands inside what it names"),
        ("é: b: c", "d.YML:1:5: error: invalid YAML: mapping values are not allowed in this context"),
    ];
    assert_all(&cases, |data| rendered(FIELDS, "d.YML", data));
}

#[test]
fn yaml_aliases_are_shared() {
    let levels = (1..60).map(|level| format!("l{level}: &l{level} [*l{0}, *l{0}]\n", level - 1));
    let data = format!("l0: &l0 [x]\n{}last: {{}}", levels.collect::<String>());
    assert_eq!(rendered("$#l59", "d.yaml", &data), "2");
    assert!(rendered("$last", "d.yaml", &data).contains("cannot print `last`"));
}

#[test]
fn toml() {
    let cases = [
        ("z = 0xF_F\nd = 2020-01-02\na = 1_0.5\ni = -inf", "0 z=255 d=2020-01-02 a=10.5 i=-inf"),
        ("a = 1\na = 2", "d.toml:2:1: error: invalid TOML: duplicate key"),
    ];
    assert_all(&cases, |data| rendered(FIELDS, "d.toml", data));
    let tables = "[z.inner]\n[[m]]\n[a]\n[[m]]\n[z]\n[a.more]";
    assert_eq!(rendered("@each{.}:{{$key$#value}}", "d.toml", tables), "z0m2a0");
}
