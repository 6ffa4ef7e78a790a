//! Generates SQL from Rust values, with nested templates and a handler: `cargo run --example lust_render`.

use parsling::lust::Templates;
use serde::Serialize;
use serde_json::json;

#[derive(Serialize)]
struct Table<'a> {
    name: &'a str,
    columns: Vec<Column<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Column<'a> {
    Key { name: &'a str },
    Text { name: &'a str, characters: u32 },
}

fn main() -> miette::Result<()> {
    let column = Templates::new()
        .root("@name:snake @(kind)")
        .define("key", "INTEGER PRIMARY KEY")
        .define("text", "VARCHAR($bytes)")
        .handler("text", |column| {
            let characters = column["characters"]
                .as_u64()
                .filter(|&count| count > 0)
                .ok_or("the column has no room")?;
            Ok(json!({"bytes": 4 * characters}))
        });
    let program = Templates::new()
        .root("CREATE TABLE @name:snake (\n    @map{columns, _=',\\n'}:column\n);\n")
        .nest("column", column)
        .compile()?
        .with_strict(true);

    let columns = vec![
        Column::Key { name: "Id" },
        Column::Text {
            name: "FullName",
            characters: 50,
        },
    ];
    program.render_to(
        &Table {
            name: "KnownUsers",
            columns,
        },
        std::io::stdout(),
    )?;
    Ok(())
}
