use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::common::Folder;

fn short(folder: &Folder, arguments: &[&str]) -> (i32, String) {
    let run = folder.run(&[&["check", "--format", "short"], arguments].concat());
    (run.status, run.out)
}

#[test]
fn a_folder_is_checked_in_every_language_and_variables_only_when_declared() {
    let folder = Folder::new()
        .with("a.lttl", "anything\n")
        .with("sub/b.BRACE", "{uper,x}")
        .with("sub/c.lex", "\\d\n")
        .with("notes.txt", "((")
        .with("t/main.lust", "@a.b @a.c")
        .with("t/a/b.lust", "x\n");
    let found = "sub/b.BRACE:1:2: error: unknown function `uper`\nsub/c.lex:1:1: warning: `\\d` is just `d`\nt/main.lust:1:7: error: unknown template `a.c`\n";
    assert_eq!(short(&folder, &["."]), (1, found.to_owned()));
    assert_eq!(short(&folder, &["sub/c.lex", "a.lttl"]).0, 0);
    assert_eq!(
        short(&folder, &["a.lttl", "--var", "a=1"]),
        (
            1,
            "a.lttl:1:1: error: unknown variable `anything`\n".to_owned()
        )
    );
    assert_eq!(short(&folder, &["notes.txt"]).0, 2);
    assert_eq!(short(&folder, &["notes.txt", "--lang", "brace"]).0, 0);
}

#[test]
fn the_json_format() {
    let run = Folder::new()
        .with("a.lttl", "\u{FEFF}\"é\"\r\"é\" nmae")
        .run(&["check", "a.lttl", "--var", "name=x", "--format", "json"]);
    let expected = json!({
        "file": "a.lttl", "severity": "error", "code": "lttl::unknown_variable", "message": "unknown variable `nmae`", "help": "did you mean `name`?",
        "labels": [{"start": 10, "end": 14, "line": 2, "column": 5, "message": "no such variable", "primary": true}],
        "fixes": [{"message": "did you mean `name`?", "start": 10, "end": 14, "text": "name", "safe": false}],
    });
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap(), expected);
}

#[test]
fn fix_applies_only_safe_fixes_and_keeps_encoding_and_line_ends() {
    let utf16 = |text: &str| {
        format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let folder = Folder::new().with("a.lttl", utf16("a = “é” ? b\r\nuper(a)\r\n"));
    assert_eq!(
        short(&folder, &["--fix", "."]),
        (1, "a.lttl:2:1: error: unknown function `uper`\n".to_owned())
    );
    assert_eq!(
        folder.read("a.lttl"),
        utf16("a == \"é\" ? b\r\nuper(a)\r\n")
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn fix_keeps_permissions_and_follows_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new().with("real", "a = b ? a");
    let real = folder.path().join("real");
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o750)).unwrap();
    symlink("real", folder.path().join("link.lttl")).unwrap();
    assert_eq!(short(&folder, &["--fix", "link.lttl"]), (0, String::new()));
    assert_eq!(
        (
            folder.read("real"),
            real.metadata().unwrap().permissions().mode() & 0o777
        ),
        (b"a == b ? a".to_vec(), 0o750)
    );
}

#[test]
fn a_source_that_is_not_text_names_the_place() {
    let folder = Folder::new().with("a.lttl", b"a\n\"caf\xE9\"");
    assert_eq!(
        short(&folder, &["a.lttl"]),
        (
            1,
            "a.lttl:2:5: error: the file is not UTF-8; save it as UTF-8, since `--encoding` does not apply to it\n"
                .to_owned()
        )
    );
}

#[test]
fn the_configuration_declares_a_host() {
    let configuration = "[host]\nsample = 'data.json'\n[host.variables]\nlevel = { members = ['low', 'high'], synonyms = ['l'] }\n[host.functions]\npad = { arity = { min = 2 } }";
    let folder = Folder::new()
        .with("parsling.toml", configuration)
        .with("data.json", r#"[{"user": {"name": "Ada"}}, {"late": 1}]"#)
        .with(
            "sub/a.lttl",
            "[user.name] late L > 'low' ? pad(l, l)\nlevel == 'hgh' ? pad(early)",
        );
    let found = [
        "sub/a.lttl:2:10: error: `hgh` is not a member of the enumeration",
        "sub/a.lttl:2:18: error: `pad` takes at least 2 arguments, not 1",
        "sub/a.lttl:2:22: error: unknown variable `early`",
    ];
    assert_eq!(short(&folder, &["sub"]), (1, found.join("\n") + "\n"));
}

#[test]
fn a_mistake_in_the_configuration_is_labeled_once() {
    let cases = [
        (
            "[host]\nsampel = 'a'",
            "parsling.toml:2:1: error: unknown field `sampel`",
        ),
        (
            "[host]\nsample = 'none.csv'",
            "parsling.toml:2:10: error: cannot read `none.csv`",
        ),
        (
            "[host.variables]\na = { type = 'enumeration' }",
            "parsling.toml:2:5: error: an enumeration",
        ),
        (
            "[host.variables]\na = {}\nb = { synonyms = ['a'] }",
            "parsling.toml:3:5: error: the name `a` is declared twice",
        ),
        ("[host", "parsling.toml:1:6: error: "),
    ];
    for (configuration, start) in cases {
        let (status, out) = short(
            &Folder::new()
                .with("parsling.toml", configuration)
                .with("a.lttl", "a")
                .with("b.lttl", "a"),
            &["."],
        );
        assert!(
            status == 1 && out.starts_with(start) && out.lines().count() == 1,
            "{out}"
        );
    }
}

#[test]
fn a_misspelt_key_and_a_missing_language_table_get_help() {
    for (config, help) in [
        ("[host]\nsampel = 'a'", "did you mean `sample`?"),
        (
            "[[language.names]]\nkind = 'a'",
            "start with a table `[[language]]`",
        ),
    ] {
        let folder = Folder::new()
            .with("parsling.toml", config)
            .with("a.lttl", "a");
        let out = folder.run(&["check", "--format", "json"]).out;
        assert!(out.contains(help), "{out}");
    }
}

#[test]
fn ast_prints_a_tree_even_for_a_broken_source() {
    let run = Folder::new().pipe(&["ast", "-", "--lang", "lttl", "--format", "json"], "(a) (");
    let leaf = |rule, start, end| json!({"rule": rule, "start": start, "end": end, "children": []});
    let group =
        json!({"rule": "Group", "start": 0, "end": 3, "children": [leaf("Variable", 1, 2)]});
    let expected =
        json!({"rule": "Formula", "start": 0, "end": 5, "children": [group, leaf("Group", 4, 5)]});
    assert_eq!(
        (run.status, serde_json::from_str::<Value>(&run.out).unwrap()),
        (1, expected)
    );
}

#[test]
fn the_configuration_maps_files_to_a_grammar() {
    let table =
        "[[language]]\nfiles = ['*.cfg']\ngrammar = 'g/cfg.ebnf'\nstart = 'File'\nskip = 'WS'\n";
    let folder = Folder::new()
        .with("parsling.toml", table)
        .with(
            "g/cfg.ebnf",
            "Entry ::= NAME '=' NAME ';'\nFile ::= Entry*\nNAME ::= [a-z]+\nWS ::= [#x20#xA]+",
        )
        .with("sub/a.cfg", "a b;\nc = d;\ne = f;\ng = h;\ni = ;\n");
    let (status, out) = short(&folder, &["."]);
    assert_eq!(
        (
            status,
            out.lines().map(|line| &line[..14]).collect::<Vec<_>>()
        ),
        (1, vec!["sub/a.cfg:1:2:", "sub/a.cfg:5:5:"])
    );

    folder.write("parsling.toml", table.replace("'File'", "'Fiel'"));
    assert_eq!(short(&folder, &["sub"]), (1, "parsling.toml:4:10: error: the grammar has no rule `Fiel`\nsub/a.cfg:1:1: warning: this file is not checked, because its grammar cannot be used\n".to_owned()));
}
