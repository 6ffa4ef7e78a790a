//! JSON, YAML and TOML files.

use pretty_assertions::assert_eq;

use crate::assert_all;
use crate::common::Folder;

/// The output, or else the errors.
fn rendered(template: &str, file: &str, data: &str) -> String {
    let run = Folder::new()
        .with(file, data)
        .run(&["lust", "--format", "short", template, file]);
    run.out + run.err.trim_end()
}

const FIELDS: &str = "$#.@each{.}:{{ $key=$value}}";

#[test]
fn json() {
    let cases = [
        (
            r#"{"z": 1.0, "2": 0, "1": 0, "9": -0.0, "a": 1e3, "z": "last", "n": null}"#,
            "2 z=last 9=-0.0 a=1e3<template>:1:10: warning: `@each` leaves out the keys `1`, `2`, … of `.`",
        ),
        (
            "\u{FEFF}{\"f\": 0.30000000000000004,\r\n\"id\": 9007199254740993}",
            "0 f=0.30000000000000004 id=9007199254740993",
        ),
        (
            "{\"é\": 1,\n \"é\" 2}",
            "d:2:6: error: invalid JSON: expected `:`",
        ),
        (
            "[1,\n",
            "d:1:4: error: invalid JSON: the text ends inside a value",
        ),
        ("", "d:1:1: error: invalid JSON: there is no value"),
        ("{} {}", "d:1:4: error: invalid JSON: trailing characters"),
    ];
    assert_all(&cases, |data| rendered(FIELDS, "d", data));
}

#[test]
fn a_number_prints_as_it_is_written_and_is_still_a_number() {
    let common = [
        "1.10",
        "60.0",
        "-0",
        "1E+3",
        "1e400",
        "0.1",
        "123456789012345678901234",
    ];
    let formats: [(&str, &str, &[&str]); 3] = [
        (
            "d.json",
            r#"{"a\"1": "2.0\\", "i": [-3, 4.50, 5], "n": NUMBER}"#,
            &[],
        ),
        (
            "d.yaml",
            "n: NUMBER",
            &["01234", "0x1F", "+1", ".5", "1234e56", "-.inf"],
        ),
        (
            "d.toml",
            "n = NUMBER # é",
            &["1_000", "0b11", "+1.50", "nan", "2026-01-02 03:04:05.50"],
        ),
    ];
    for (file, data, own) in formats {
        for number in common.iter().chain(own) {
            let printed = rendered(
                "$n @n:trim @{m=n}:{{$m}}",
                file,
                &data.replace("NUMBER", number),
            );
            assert_eq!(printed, [*number; 3].join(" "), "{file}");
        }
    }
    let data = "rate = 60.0\nmask = 0x1F\nsum = 1_000.50\ntwo = 2.0\nlist = ['a', 'b']\n\
                id = 123456789012345678901234\nnext = 123456789012345678901235";
    let cases = [
        (
            r#"@if(rate > "9" and rate == "60" and mask == "31")<{{yes}}>"#,
            "yes",
        ),
        (r#"@if(rate + "1"):{{$.}} $#rate"#, "61 60"),
        (r#"@if(mask:add(sum)):{{$.}}"#, "1031.50"),
        (
            r#"@<{{$mask}}:add("1")> @<{{$sum}}:add("1")>"#,
            "32 1001.50",
        ),
        ("$list.(two)", "b"),
        (
            r#"@if("9007199254740993.0" > "9007199254740992")<{{yes}}>"#,
            "yes",
        ),
        (
            r#"@if(id < next and id ~= "123456789012345678901235")<{{yes}}>"#,
            "yes",
        ),
        (r#"@if(missing or "007"):{{$.}}"#, "007"),
    ];
    assert_all(&cases, |template| rendered(template, "d.toml", data));
}

#[test]
fn many_fields_keep_their_order_and_are_found() {
    let names: Vec<_> = (0..50).rev().map(|at| format!("k{at}")).collect();
    let fields: Vec<_> = names
        .iter()
        .map(|name| format!("\"{name}\": \"{name}\""))
        .collect();
    assert_eq!(
        rendered(
            "@each{.}:{{$(key)}}",
            "d.json",
            &format!("{{{}}}", fields.join(","))
        ),
        names.concat()
    );
}

#[test]
fn yaml() {
    let cases = [
        (
            "z: no\na: 0x1F\nq: '1.10'\nf: 1.10\nn: ~\ns: !!str true\n404: |\n  x\n",
            "0 z=no a=0x1F q=1.10 f=1.10 s=true 404=x\n",
        ),
        (
            "a: &v own\n<<: [{a: 1, b: *v}, {b: 2, c: 3}]\nc: 4\n---\n",
            "0 a=own b=own c=4",
        ),
        ("# nothing", "0"),
        (
            "é: 1\né: 2",
            "d.YML:2:1: error: invalid YAML: the key `é` is repeated",
        ),
        (
            "a: 1\n---\nb: 2",
            "d.YML:3:1: error: invalid YAML: a second document starts here",
        ),
        (
            "é: &x [*x]",
            "d.YML:1:8: error: invalid YAML: this alias stands inside what it names",
        ),
        (
            "é: b: c",
            "d.YML:1:5: error: invalid YAML: mapping values are not allowed in this context",
        ),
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
        (
            "z = 0xF_F\nd = 2020-01-02\na = 1_0.5\ni = -inf",
            "0 z=0xF_F d=2020-01-02 a=1_0.5 i=-inf",
        ),
        (
            "a = 1\na = 2",
            "d.toml:2:1: error: invalid TOML: duplicate key",
        ),
    ];
    assert_all(&cases, |data| rendered(FIELDS, "d.toml", data));
    let tables = "[z.inner]\n[[m]]\n[a]\n[[m]]\n[z]\n[a.more]";
    assert_eq!(
        rendered("@each{.}:{{$key$#value}}", "d.toml", tables),
        "z0m2a0"
    );
}

#[test]
fn yaml_merges_follow_the_specification() {
    let cases = [
        ("<<: [{p: null}, {p: corp, q: 1}]", "0 q=1"),
        ("a: &a [{p: ~}, {p: 2}]\n<<: *a\na2: 1", "0 a2=1"),
        ("<<: {p: 1, q: 2}\np: null", "0 q=2"),
        ("<<: [{<<: {p: old}, p: new}, {p: other}]", "0 p=new"),
        ("<<: [{<<: {p: ~}}, {p: other}]", "0"),
        ("<<: {1: {r: a}, 2: {r: b}}\n3: {r: c}", "3"),
        ("!!merge '<<': {p: 1}", "0 p=1"),
        ("!!str <<: x", "0 <<=x"),
        ("n: &n 404\n*n : gone", "0 n=404 404=gone"),
        (
            "<<: [[{p: 1}]]",
            "d.yaml:1:14: error: invalid YAML: `<<` takes a mapping, or a list of them",
        ),
    ];
    let template = "$#.@if(not 1)<{{@each{.}:{{@if(key != 'a')<{{ $key=$value}}>}}}}>";
    assert_all(&cases, |data| rendered(template, "d.yaml", data));
}

#[test]
fn yaml_tags_follow_the_specification() {
    let cases = [
        ("v: ! 007", "007"),
        ("v: ! true", "true"),
        ("v: 0x+1F", "0x+1F"),
        ("v: 0o+7", "0o+7"),
        ("v: \u{A0}7", "\u{A0}7"),
        ("v: !!int '0x1F'", "0x1F"),
        ("v: !!float '1.50'", "1.50"),
        ("v: !<tag:yaml.org,2002:str> 007", "007"),
        ("v: !Ref 007", "007"),
        ("v: !!null ''", ""),
        (
            "v: !!bool no",
            "d.yaml:1:4: error: invalid YAML: the tag asks for `true` or `false`, but this is `no`",
        ),
        (
            "v: !!int 1.5",
            "d.yaml:1:4: error: invalid YAML: the tag asks for an integer, but this is `1.5`",
        ),
        (
            "v: !!str [a]",
            "d.yaml:1:4: error: invalid YAML: the tag asks for a text, but this is a sequence",
        ),
    ];
    assert_all(&cases, |data| rendered("$v", "d.yaml", data));
    assert_eq!(
        rendered(FIELDS, "d.yaml", "!!set {a, b}"),
        "0 a=true b=true"
    );
}

#[test]
fn surrogates_pair_up_and_half_a_pair_is_the_replacement_character() {
    let data =
        r#"{"é": "\ud83d\ude00", "cut": "a\ud83d", "low": "\uDE00\ud83d\ude00", "not": "\\ud83d"}"#;
    let expected = "0 é=😀 cut=a\u{FFFD} low=\u{FFFD}😀 not=\\ud83d";
    assert_eq!(rendered(FIELDS, "d.json", data), expected);
    assert_eq!(rendered(FIELDS, "d.yaml", data), expected);
    let cases = [
        (
            r#"{a: '\ud83d\ude00', b: "\"\ud83d\ude00", c: \ud83d}"#,
            r#"0 a=\ud83d\ude00 b="😀 c=\ud83d"#,
        ),
        (
            r#"{a: "\ud83d\ude00", a: 1}"#,
            "d.yaml:1:21: error: invalid YAML: the key `a` is repeated",
        ),
    ];
    assert_all(&cases, |data| rendered(FIELDS, "d.yaml", data));
}

#[test]
fn each_says_that_it_leaves_out_numbered_keys() {
    let warning = "<template>:1:7: warning: `@each` leaves out the keys `1`, `2`, … of `v`";
    let template = "@each{v}:{{$key}}";
    assert_eq!(
        rendered(template, "d.yaml", "v: {0: a, 1: b}"),
        format!("0{warning}")
    );
    assert_eq!(rendered(template, "d.yaml", "v: {1: b}"), warning);
    assert_eq!(rendered(template, "d.yaml", "v: {0: a, 2: b}"), "02");
}
