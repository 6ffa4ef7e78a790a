//! The server and the files around a text: their URIs, their changes on disk, and moving them.

use std::fs;
use std::path::PathBuf;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::common::Folder;

fn codes(client: &mut Client, name: &str) -> Vec<Value> {
    let found = client.diagnostics(name);
    found.iter().map(|one| one["code"].clone()).collect()
}

/// Waits, without asking anything, until the server reports so many problems in a file.
fn await_problems(client: &mut Client, name: &str, count: usize) {
    loop {
        let published = client.receive()["params"].clone();
        if published["uri"] == client.uri(name)
            && published["diagnostics"].as_array().unwrap().len() == count
        {
            return;
        }
    }
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::with(Folder::new(), watching);
    let asked = client.receive();
    let registration = &asked["params"]["registrations"][0];
    assert_eq!(asked["method"], "client/registerCapability");
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    assert_eq!(
        registration["registerOptions"]["watchers"][1],
        json!({"globPattern": "**/*.lust"})
    );

    client.open("main.lust", "lust", "@row");
    assert_eq!(client.ranges("main.lust"), [range(0, 1, 4)]);
    client.folder.write("row.lust", "");
    let created = json!({"changes": [{"uri": client.uri("row.lust"), "type": 1}]});
    client.notify("workspace/didChangeWatchedFiles", created);
    assert_eq!(client.ranges("main.lust"), [] as [Value; 0]);
}

#[test]
fn templates_that_come_and_go_are_noticed_without_a_watcher() {
    let mut client = Client::new(
        Folder::new()
            .with("parsling.toml", "")
            .with("parts/other.lust", ""),
    );
    client.open("parts/page.lust", "lust", "@row @top");
    assert_eq!(client.ranges("parts/page.lust").len(), 2);
    assert!(
        client
            .unasked
            .iter()
            .all(|sent| sent["method"] != "client/registerCapability")
    );

    client.folder.write("parts/row.lust", "");
    await_problems(&mut client, "parts/page.lust", 1);
    // The top of the folder moves up, which brings another template into view.
    client.folder.write("top.lust", "");
    client.folder.write("main.lust", "");
    await_problems(&mut client, "parts/page.lust", 0);
    fs::remove_file(client.folder.path().join("parts/row.lust")).unwrap();
    await_problems(&mut client, "parts/page.lust", 1);
}

/// Carries out file operations as a client whose renames make no folders.
fn carry_out(changes: &Value) {
    let path = |uri: &Value| PathBuf::from(uri.as_str().unwrap().strip_prefix("file://").unwrap());
    for change in changes.as_array().unwrap() {
        if change["kind"] == "create" {
            fs::create_dir_all(path(&change["uri"]).parent().unwrap()).unwrap();
            fs::File::create_new(path(&change["uri"])).unwrap();
        } else if change["kind"] == "rename" {
            let new = path(&change["newUri"]);
            assert_eq!(
                new.exists(),
                change["options"]["overwrite"] == true,
                "{change}"
            );
            fs::rename(path(&change["oldUri"]), new).unwrap();
        }
    }
}

#[test]
fn a_rename_does_not_count_on_the_client_to_make_folders() {
    let below = [
        ".lust",
        ".dotted.lust",
        "/name.lust",
        "/size.lust",
        "/deep/er/part.lust",
    ];
    for operations in [json!(["rename"]), json!(["create", "rename", "delete"])] {
        for bystander in ["notes.txt", "entry/notes.txt"] {
            let folder = Folder::new()
                .with("main.lust", "@item")
                .with(bystander, "kept");
            below
                .iter()
                .for_each(|file| folder.write(&format!("item{file}"), file));
            let capabilities =
                json!({"workspace": {"workspaceEdit": {"resourceOperations": operations}}});
            let mut client = Client::with(folder, capabilities);
            client.open("main.lust", "lust", "@item");
            let edit = client.ask(
                "rename",
                "main.lust",
                json!({"position": at(0, 2), "newName": "entry"}),
            );
            carry_out(&edit["documentChanges"]);
            for file in below {
                assert_eq!(client.folder.read(&format!("entry{file}")), file.as_bytes());
                assert!(!client.folder.path().join(format!("item{file}")).exists());
            }
            assert_eq!(client.folder.read(bystander), b"kept");
        }
    }
}

#[test]
fn an_old_revision_gets_colours_and_no_error_that_its_project_might_settle() {
    let mut client = Client::new(Folder::new().with("main.lust", "@row").with("row.lust", ""));
    let root = client.folder.path().display().to_string();
    let revision = |name: &str| format!("git:{root}/{name}?%7B%22ref%22%3A%22v1.0%22%7D");
    for (name, text) in [
        ("main.lust", "@row"),
        ("a.lttl", "pad(name)"),
        ("a.brace", "{pad,x}"),
        ("a.ebnf", "File ::= 'a'  Space ::= ' '"),
    ] {
        client.open(&revision(name), "", text);
        assert_eq!(codes(&mut client, &revision(name)), [""; 0], "{name}");
        let tokens = client.ask("semanticTokens/full", &revision(name), json!({}));
        assert!(tokens["data"][0].is_number(), "{name}");
    }
    client.open(&revision("b.lttl"), "", "pad(name");
    assert_eq!(
        codes(&mut client, &revision("b.lttl")),
        ["syntax::unclosed"]
    );

    // A revision does not stand in for a file of today.
    client.open(&revision("gone.lust"), "", "");
    client.open("main.lust", "", "@gone");
    assert_eq!(client.ranges("main.lust"), [range(0, 1, 5)]);
}

#[test]
fn a_file_on_a_server_has_its_project() {
    let mut client = Client::new(Folder::new());
    let share = "file://server/share";
    client.open(
        &format!("{share}/parsling.toml"),
        "toml",
        "[host.variables]\nname = {}",
    );
    client.open(&format!("{share}/a.lttl"), "lttl", "name other");
    assert_eq!(client.ranges(&format!("{share}/a.lttl")), [range(0, 5, 10)]);

    client.open(&format!("{share}/row.lust"), "lust", "");
    client.open(&format!("{share}/main.lust"), "lust", "@row");
    let asked = json!({"position": at(0, 2), "newName": "line"});
    let edit = client.ask("rename", &format!("{share}/main.lust"), asked);
    assert_eq!(
        edit["documentChanges"][1]["newUri"],
        format!("{share}/line.lust")
    );
}

#[test]
fn signs_in_a_path_survive_the_way_to_a_uri_and_back() {
    let mut client = Client::new(Folder::new().with("é #1 50%?/row.lust", ""));
    let main = format!(
        "file://localhost{}/%c3%a9%20%231%2050%25%3f/main.lust",
        client.folder.path().display()
    );
    client.open(&main, "lust", "@row");
    assert_eq!(
        client.ask("definition", &main, json!({"position": at(0, 2)}))[0]["uri"],
        client.uri("%C3%A9%20%231%2050%25%3F/row.lust")
    );
}
