//! Which column titles can be XML element names as they are, and what to call the others.

use parsling::xml_name::{self, Edition};

fn main() {
    for title in ["Größe", "2nd address", "xmlData", "unit:price"] {
        match xml_name::name(title, Edition::Fourth) {
            Ok(_) if xml_name::is_plain_name(title, Edition::Fourth) => println!("<{title}>"),
            Ok(name) => println!("{title} is {name}"),
            Err(error) => println!("<{}>, as {error}", error.diagnostic(title).fixes()[0].text),
        }
    }
}
