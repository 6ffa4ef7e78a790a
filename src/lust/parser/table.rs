//! Constructed environments.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::path::{Rule, head_index, index, path};
use super::recovery::no_filter;
use super::stage::{path_value, through_stages};
use super::template::required_body;
use super::token::{literal, name, space, token};
use crate::Spanned;
use crate::lust::ast::{Apply, Entry, Environment, Stage, Table, Value};
use crate::syntax::{Input, Parsed, Production, required, separated, spaced, spanned, symbol};

/// `Table ::= '{' S (Entry S (',' S Entry S)* (',' S)?)? '}'`
pub fn table(input: Input<'_>) -> Parsed<'_, Table> {
    table_of(value).parse(input)
}

/// `HeadTable`, which is a `Table` with a `HeadValue` for each `Value`.
pub fn head_table(input: Input<'_>) -> Parsed<'_, Table> {
    table_of(|input| terminated(head_value, no_filter).parse(input)).parse(input)
}

fn table_of<'a>(value: Rule<Value>) -> impl Production<'a, Table> {
    separated(
        "a value",
        spaced(space, spanned(entry_of(value))),
        token(","),
    )
    .between("{", token("}"))
    .or_give_up("`,` or `}`")
    .map(|entries| Table { entries })
}

/// `List ::= '[' S (Value S (',' S Value S)* (',' S)?)? ']'`
pub fn list(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Value>>> {
    list_of(value).parse(input)
}

/// `HeadList`, which is a `List` with a `HeadValue` for each `Value`.
pub fn head_list(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Value>>> {
    list_of(head_value).parse(input)
}

fn list_of<'a>(value: Rule<Value>) -> impl Production<'a, Vec<Spanned<Value>>> {
    separated("a value", spaced(space, spanned(value)), token(","))
        .between("[", token("]"))
        .or_give_up("`,` or `]`")
}

/// `Entry ::= (Name S '=' S)? Value`
pub fn entry(input: Input<'_>) -> Parsed<'_, Entry> {
    entry_of(value).parse(input)
}

pub(super) fn entry_of<'a>(value: Rule<Value>) -> impl Production<'a, Entry> {
    let name = terminated(spanned(name), (token("="), space));
    alt((
        (name.map(Some), required("a value", spanned(value))),
        spanned(value).map(|value| (None, value)),
    ))
    .map(|(name, value)| Entry { name, value })
}

/// `HeadValue ::= (HeadTable | HeadList | Literal | HeadPath) Stage* | '#' HeadPath`
pub fn head_value(input: Input<'_>) -> Parsed<'_, Value> {
    let source = alt((built, literal.map(Value::Literal), path_value));
    alt((
        through_stages(source).map(as_application),
        head_index.map(Value::Index),
    ))
    .parse(input)
}

/// `HeadTable | HeadList`
pub(super) fn built(input: Input<'_>) -> Parsed<'_, Value> {
    alt((head_table.map(Value::Table), head_list.map(Value::List))).parse(input)
}

/// Turns `path:t` and `{…}:t` from a pipeline of one stage into a [`Value::Apply`], so that they
/// have the same tree inside a head as outside.
fn as_application(value: Value) -> Value {
    let Value::Staged(source, mut stages) = value else {
        return value;
    };
    let source = *source;
    let applied = |environment, body| {
        let environment = Some(Spanned::new(environment, source.span));
        Value::Apply(Box::new(Apply { environment, body }))
    };
    let is_plain = stages.len() == 1 && matches!(source.node, Value::Table(_) | Value::Index(_));
    let only = stages.pop_if(|only| is_plain && matches!(only.node, Stage::Apply(_)));
    match (source.node, only.map(|only| (only.node, only.span))) {
        (Value::Table(table), Some((Stage::Apply(body), span))) => {
            applied(Environment::Table(table), Spanned::new(body, span))
        }
        (Value::Index(index), Some((Stage::Apply(body), span))) => {
            applied(Environment::Path(index.path.node), Spanned::new(body, span))
        }
        (other, _) => Value::Staged(Box::new(Spanned::new(other, source.span)), stages),
    }
}

/// `Value ::= (Table | Path) ':' Body | Table | List | Literal | Index`
pub fn value(input: Input<'_>) -> Parsed<'_, Value> {
    let body = || preceded(symbol(":"), required_body);
    let applied = |environment, body| {
        Value::Apply(Box::new(Apply {
            environment: Some(environment),
            body,
        }))
    };
    // Parse the table once and then look for a body. Tables can nest, so backtracking over one
    // would take exponential time.
    let from_table = (spanned(table), opt(body())).map(|(table, body)| match body {
        Some(body) => applied(table.map(Environment::Table), body),
        None => Value::Table(table.node),
    });
    let from_path =
        (spanned(path.map(Environment::Path)), body()).map(|(path, body)| applied(path, body));
    alt((
        from_table,
        from_path,
        list.map(Value::List),
        literal.map(Value::Literal),
        index.map(Value::Index),
    ))
    .parse(input)
}
