//! A host that hands a broken formula's error to miette, which draws all three mistakes.

use parsling::host::Host;
use parsling::{Source, lttl};

fn main() -> miette::Result<()> {
    let host = Host::columns(["level", "message"]);
    let source = Source::new("alert.lttl", r#"level = "error" ? uper(mesage)"#);
    let formula = lttl::compile(source, &host)?;
    println!("{}", formula.render(&["error", "disk full"]));
    Ok(())
}
