//! The demonstration of the LTTL article: six variables, alpha to zeta, each with a short synonym.
//!
//! `cargo run --example lttl_demo -- 'A.0.6 " " G'` evaluates a formula of your own.

use parsling::host::{Context, Host, Value, Variable};
use parsling::lttl;

#[derive(Clone, Copy)]
enum Field {
    Alpha,
    Beta,
    Gamma,
    Delta,
    Epsilon,
    Zeta,
}

struct Demo {
    alpha: String,
    beta: String,
    gamma: i32,
    delta: f64,
    /// An index into [`SIZES`].
    epsilon: usize,
    zeta: bool,
}

const SIZES: [&str; 3] = ["small", "medium", "large"];

impl Context<Field> for Demo {
    fn value(&self, field: &Field) -> Value<'_> {
        match field {
            Field::Alpha => self.alpha.as_str().into(),
            Field::Beta => self.beta.as_str().into(),
            Field::Gamma => self.gamma.into(),
            Field::Delta => self.delta.into(),
            Field::Epsilon => SIZES[self.epsilon].into(),
            Field::Zeta => self.zeta.into(),
        }
    }
}

const FORMULAS: [&str; 4] = [
    r#"alpha."CommandID:";11."\r\n";-2 " = " alpha."Message";"\"";1."\"";-1"#,
    r#"B*'transform'*"Text""#,
    r#"G > 9 && D < 1000 ? "in range" : "out of range""#,
    r#"Z && E >= "medium" ? upper(E) : "-""#,
];

fn main() -> miette::Result<()> {
    let host = Host::new()
        .variable(Variable::text("alpha", Field::Alpha).synonym("A"))
        .variable(Variable::text("beta", Field::Beta).synonym("B"))
        .variable(Variable::number("gamma", Field::Gamma).synonym("G"))
        .variable(Variable::number("delta", Field::Delta).synonym("D"))
        .variable(Variable::enumeration("epsilon", Field::Epsilon, SIZES).synonym("E"))
        .variable(Variable::boolean("zeta", Field::Zeta).synonym("Z"));
    let demo = Demo {
        alpha: "Sequence number: 1365\r\nCommandID: OpenDevice\r\nMessage: \"File opened successfully.\"".to_owned(),
        beta: "Little Transform Language".to_owned(),
        gamma: 42,
        delta: 2.5,
        epsilon: 2,
        zeta: true,
    };

    let own = std::env::args().nth(1);
    for formula in own.as_deref().map_or(FORMULAS.to_vec(), |own| vec![own]) {
        println!(
            "{formula}\n    {}",
            lttl::compile(formula, &host)?.render(&demo)
        );
    }
    Ok(())
}
