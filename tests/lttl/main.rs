//! LTTL through its library.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod evaluation;
mod hosts;
mod mistakes;
mod numbers;

use parsling::host::{Host, Variable};

fn host() -> Host<usize> {
    Host::new()
        .variable(
            Variable::text("alpha", 0)
                .synonym("a")
                .doc("The first text."),
        )
        .variable(Variable::text("beta", 1).synonym("b"))
        .variable(Variable::number("gamma", 2))
        .variable(Variable::enumeration(
            "epsilon",
            3,
            ["small", "medium", "large"],
        ))
        .variable(Variable::boolean("zeta", 4))
        .variable(Variable::text("Event Time", 5))
}

const VALUES: [&str; 6] = ["Grüße, Welt", "e", "10", "medium", "false", " "];
