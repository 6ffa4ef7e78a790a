//! Lust against Tera, upon and MiniJinja. Every engine has its templates compiled beforehand, and
//! escapes nothing. Lust reads a `serde_json::Value` in place. The peers first convert it to values of
//! their own, so each is timed twice: with that conversion, and with its data ready. Lust has such a form
//! too, and is timed from that as well.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Duration;

use parsling::ide::Language;
use parsling::lust::{self, Program, Templates};
use parsling_bench::{compare, race, time};
use serde_json::{Value, json};

/// One job in each engine's language. The first template of each is the entry.
struct Job {
    lust: &'static [(&'static str, &'static str)],
    tera: &'static str,
    upon: &'static [(&'static str, &'static str)],
    minijinja: &'static str,
    by_hand: fn(&Value, &mut String),
}

const JINJA_TABLE: &str = "<table>{% for row in rows %}<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>\n{% endfor %}</table>";

const TABLE: Job = Job {
    lust: &[(
        "",
        "<table>@map{rows}:{{<tr>@map{.}:{{<td>$.</td>}}</tr>\n}}</table>",
    )],
    tera: JINJA_TABLE,
    upon: &[("main", JINJA_TABLE)],
    minijinja: JINJA_TABLE,
    by_hand: table_by_hand,
};

const TREE: Job = Job {
    lust: &[
        ("", "@tree:node"),
        ("node", "@(type)"),
        ("number", "$value"),
        ("variable", "$name"),
        ("add", "(@left:node + @right:node)"),
        ("multiply", "(@left:node * @right:node)"),
        ("negate", "-@operand:node"),
    ],
    tera: concat!(
        "{% component node(n) %}{% if n.type == 'number' %}{{ n.value }}{% elif n.type == 'variable' %}{{ n.name }}",
        "{% elif n.type == 'add' %}({{ <node n={n.left} /> }} + {{ <node n={n.right} /> }})",
        "{% elif n.type == 'multiply' %}({{ <node n={n.left} /> }} * {{ <node n={n.right} /> }})",
        "{% else %}-{{ <node n={n.operand} /> }}{% endif %}{% endcomponent %}{{ <node n={tree} /> }}",
    ),
    upon: &[
        ("main", r#"{% include "node" with tree %}"#),
        (
            "node",
            concat!(
                r#"{% if type | eq: "number" %}{{ value }}{% else if type | eq: "variable" %}{{ name }}"#,
                r#"{% else if type | eq: "add" %}({% include "node" with left %} + {% include "node" with right %})"#,
                r#"{% else if type | eq: "multiply" %}({% include "node" with left %} * {% include "node" with right %})"#,
                r#"{% else %}-{% include "node" with operand %}{% endif %}"#,
            ),
        ),
    ],
    minijinja: concat!(
        "{% macro node(n) %}{% if n.type == 'number' %}{{ n.value }}{% elif n.type == 'variable' %}{{ n.name }}",
        "{% elif n.type == 'add' %}({{ node(n.left) }} + {{ node(n.right) }})",
        "{% elif n.type == 'multiply' %}({{ node(n.left) }} * {{ node(n.right) }})",
        "{% else %}-{{ node(n.operand) }}{% endif %}{% endmacro %}{{ node(tree) }}",
    ),
    by_hand: |data, out| tree_by_hand(&data["tree"], out),
};

fn table(rows: usize) -> Value {
    json!({"rows": (0..rows).map(|row| (0..100).map(|column| row % 100 * 100 + column).collect()).collect::<Vec<Vec<_>>>()})
}

/// A balanced expression of exactly `nodes` nodes.
fn tree(nodes: usize, random: &mut fastrand::Rng) -> Value {
    let mut node = match nodes {
        1 if random.bool() => return json!({"type": "number", "value": random.u32(..1000)}),
        1 => return json!({"type": "variable", "name": random.lowercase()}),
        2 => return json!({"type": "negate", "operand": tree(1, random)}),
        _ => json!({"type": if random.bool() { "add" } else { "multiply" }}),
    };
    node["left"] = tree(nodes / 2, random);
    node["right"] = tree(nodes - 1 - nodes / 2, random);
    node
}

fn compiled(templates: &[(&str, &str)]) -> Program {
    templates
        .iter()
        .fold(Templates::new(), |all, (name, text)| {
            all.define(*name, *text)
        })
        .compile()
        .unwrap()
}

fn against_peers(title: &str, job: &Job, data: &Value) {
    let lust = compiled(job.lust);
    let mut tera = tera::Tera::new();
    tera.add_raw_template("main", job.tera).unwrap();
    let mut upon = upon::Engine::new();
    upon.add_function("eq", |left: &str, right: &str| left == right);
    job.upon
        .iter()
        .for_each(|(name, text)| upon.add_template(*name, *text).unwrap());
    let mut minijinja = minijinja::Environment::new();
    minijinja.add_template("main", job.minijinja).unwrap();

    let ours = || lust.render_json(data).unwrap();
    let copied = || lust.render(data).unwrap();
    let lust_data = lust.prepare(data).unwrap();
    let prepared = || lust.render_prepared(&lust_data).unwrap().text;
    let by_hand = || {
        let mut out = String::new();
        (job.by_hand)(data, &mut out);
        out
    };
    let tera_data = tera::Context::from_serialize(data).unwrap();
    let upon_data = upon::to_value(data).unwrap();
    let minijinja_data = minijinja::Value::from(minijinja::value::Serde(data));
    let ready_tera = || tera.render("main", &tera_data).unwrap();
    let ready_upon = || {
        upon.template("main")
            .render_from(&upon_data)
            .to_string()
            .unwrap()
    };
    let ready_minijinja = || {
        minijinja
            .get_template("main")
            .unwrap()
            .render(minijinja_data.clone())
            .unwrap()
    };
    let tera = || {
        tera.render("main", &tera::Context::from_serialize(data).unwrap())
            .unwrap()
    };
    let upon = || upon.template("main").render(data).to_string().unwrap();
    let minijinja = || {
        minijinja
            .get_template("main")
            .unwrap()
            .render(minijinja::value::Serde(data))
            .unwrap()
    };
    assert!(
        [
            copied(),
            prepared(),
            by_hand(),
            tera(),
            upon(),
            minijinja(),
            ready_tera(),
            ready_upon(),
            ready_minijinja()
        ]
        .iter()
        .all(|output| *output == ours()),
        "the outputs differ"
    );

    let mut contenders: [&mut dyn FnMut(); 10] = [
        &mut timed(ours),
        &mut timed(copied),
        &mut timed(prepared),
        &mut timed(by_hand),
        &mut timed(tera),
        &mut timed(upon),
        &mut timed(minijinja),
        &mut timed(ready_tera),
        &mut timed(ready_upon),
        &mut timed(ready_minijinja),
    ];
    // In a batch the data stays in the cache. A single render finds it evicted by the engine before.
    for (batch, title) in [(8, title.to_owned()), (1, format!("{title}, cold"))] {
        let mut batches = contenders
            .each_mut()
            .map(|render| move || (0..batch).for_each(|_| render()));
        let times = race(
            160 / (batch as usize + 2),
            batches.each_mut().map(|batch| batch as &mut dyn FnMut()),
        );
        let [ours, copied, prepared, by_hand, peers @ ..] = times.map(|time| time / batch);
        let (converting, ready) = peers.split_at(3);
        let fastest = |peers: &[Duration]| *peers.iter().min().unwrap();
        for (peers, state) in [(converting, "converting"), (ready, "ready")] {
            for (peer, &theirs) in ["Tera", "upon", "MiniJinja"].into_iter().zip(peers) {
                compare(&title, ours, &format!("{peer}, {state}"), theirs);
            }
        }
        compare(&title, ours, "hand-written Rust", by_hand);
        compare(
            &format!("{title}, prepared"),
            prepared,
            "fastest, ready",
            fastest(ready),
        );
        compare(
            &format!("{title}, copied"),
            copied,
            "fastest, converting",
            fastest(converting),
        );
    }
}

fn table_by_hand(data: &Value, out: &mut String) {
    out.push_str("<table>");
    for row in data["rows"].as_array().unwrap() {
        out.push_str("<tr>");
        row.as_array()
            .unwrap()
            .iter()
            .for_each(|cell| write!(out, "<td>{}</td>", cell.as_u64().unwrap()).unwrap());
        out.push_str("</tr>\n");
    }
    out.push_str("</table>");
}

fn tree_by_hand(node: &Value, out: &mut String) {
    match node["type"].as_str().unwrap() {
        "number" => write!(out, "{}", node["value"].as_u64().unwrap()).unwrap(),
        "variable" => out.push_str(node["name"].as_str().unwrap()),
        "negate" => {
            out.push('-');
            tree_by_hand(&node["operand"], out);
        }
        operator => {
            out.push('(');
            tree_by_hand(&node["left"], out);
            out.push_str(if operator == "add" { " + " } else { " * " });
            tree_by_hand(&node["right"], out);
            out.push(')');
        }
    }
}

fn timed<T>(work: impl Fn() -> T) -> impl FnMut() {
    move || drop(black_box(work()))
}

/// Prints the time of `work` on an input, and on one that makes ten times the work.
fn scaling<I, T>(title: &str, [usual, tenfold]: [I; 2], work: impl Fn(&I) -> T) {
    let [usual, tenfold]: [Duration; 2] = race(
        15,
        [&mut timed(|| work(&usual)), &mut timed(|| work(&tenfold))],
    );
    let ratio = tenfold.as_secs_f64() / usual.as_secs_f64();
    println!(
        "{title:<34} {usual:>10.2?}  {:<22} {tenfold:>10.2?}  {ratio:>7.2}x the time",
        "ten times as much"
    );
}

fn main() {
    let ide = lust::Ide::new("", [("field", "$name")]);
    let line = "    @if(#fields > \"0\" and not hidden)<{{$name: @map{fields, _=\", \"}:field}}>else<field> // $doc.1\n";
    scaling(
        "diagnostics, 2,000 lines",
        [2000, 20_000].map(|lines| line.repeat(lines)),
        |text| ide.diagnostics(text),
    );
    let broken = "@if(a >)<field> @feild\n";
    scaling(
        "diagnostics, 4,000 errors",
        [2000, 20_000].map(|lines| broken.repeat(lines)),
        |text| ide.diagnostics(text),
    );

    let expression =
        |nodes| Value::from_iter([("tree", tree(nodes, &mut fastrand::Rng::with_seed(1)))]);
    against_peers("100 by 100 table", &TABLE, &table(100));
    against_peers("10,000-node tree", &TREE, &expression(10_000));

    let (tabular, recursive) = (compiled(TABLE.lust), compiled(TREE.lust));
    scaling("100 by 100 table", [100, 1000].map(table), |data| {
        tabular.render_json(data).unwrap()
    });
    scaling(
        "10,000-node tree",
        [10_000, 100_000].map(expression),
        |data| recursive.render_json(data).unwrap(),
    );

    // The output grows with the square of the depth: 1,581 levels write ten times what 500 do.
    let blocks = compiled(&[
        ("", "@block"),
        ("block", "{\n  @if(inner)<{{@inner:block}}>\n}"),
    ]);
    let nested =
        |depth| (0..depth).fold(json!({}), |inner, _| Value::from_iter([("inner", inner)]));
    scaling("indentation, 500 levels", [500, 1581].map(nested), |data| {
        blocks.render_json(data).unwrap()
    });

    let endless = [
        ("depth", "@t"),
        ("steps", "@iter{\"99999\"}:{{@iter{\"99999\"}:{{$x}}}}"),
        ("output", "@{x=.:{{$x$x.}}}:t"),
    ];
    for (limit, text) in endless {
        let program = compiled(&[("", "@t"), ("t", text)]);
        let refusal = time(|| {
            assert_eq!(
                program.render(&()).unwrap_err().first().code(),
                "lust::limit"
            )
        });
        println!(
            "{:<34} {refusal:>10.2?}",
            format!("refusal at the default {limit}")
        );
    }
}
