//! The notation of ANTLR 4.

mod code;
mod elements;
mod rules;
mod words;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::{many0, separated_list0};
use nom::sequence::{preceded, terminated};

pub(crate) use code::{ACTION, PREDICATE};
pub(crate) use words::{comment, unkept_name};

use code::{ignore_action, named_action};
use rules::{Definition, definition};
use words::{keyword, layout, name, string, token};

use crate::Spanned;
use crate::grammar::ast::{Directive, Expression, Grammar, Import};
use crate::syntax::{
    Input, Parsed, bracketed, items, required, resume_at, separated, spaced, spanned,
};

pub(crate) const DEFAULT_MODE: &str = "DEFAULT_MODE";

enum Declaration {
    Header {
        is_parser: bool,
    },
    Options(Vec<Setting>),
    Imports(Vec<Spanned<String>>),
    Tokens(Spanned<Vec<Spanned<String>>>),
    Mode(String),
    Rule(Box<Definition>),
    /// Something that has no bearing on what matches.
    Other,
}

/// One of the `options`.
struct Setting {
    name: Spanned<String>,
    value: Spanned<String>,
}

/// `grammarSpec : declaration* EOF`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let (rest, declarations) =
        items(layout, declaration, resume_at("a rule", token(";"))).parse(input)?;
    let (mut grammar, mut mode, mut is_parser) =
        (Grammar::default(), DEFAULT_MODE.to_owned(), false);
    let include = |name: Spanned<String>| {
        let span = name.span;
        Spanned::new(
            Directive::Include(Import {
                path: name.map(|name| name + ".g4"),
                notation: None,
            }),
            span,
        )
    };
    for declaration in declarations {
        match declaration {
            Declaration::Header { is_parser: says_so } => is_parser = says_so,
            Declaration::Options(settings) => {
                for Setting { name, value } in settings {
                    match (name.as_str(), value.as_str()) {
                        ("tokenVocab", _) if is_parser => grammar.directives.push(include(value)),
                        ("caseInsensitive", "true") => grammar
                            .directives
                            .push(Spanned::new(Directive::IgnoreCase, name.span)),
                        ("superClass", _) => ignore_action(input, name.span),
                        _ => {}
                    }
                }
            }
            Declaration::Imports(names) => {
                grammar.directives.extend(names.into_iter().map(include))
            }
            Declaration::Tokens(names) => grammar
                .directives
                .push(names.map(Directive::DeclaredTokens)),
            Declaration::Mode(name) => mode = name,
            Declaration::Rule(definition) => definition.add_to(&mut grammar, &mode),
            Declaration::Other => {}
        }
    }
    grammar.directives.extend(start(&grammar));
    Ok((rest, grammar))
}

/// ANTLR has no start rule. By custom it is the first parser rule that mentions `EOF`.
fn start(grammar: &Grammar) -> Option<Spanned<Directive>> {
    let mut rules = grammar
        .rules
        .iter()
        .filter(|rule| !is_token_name(&rule.name));
    let reads_to_end = |expression: &Spanned<Expression>| matches!(&expression.node, Expression::Name(name) if name == "EOF");
    let first = rules.clone().next()?;
    let is_used = |name: &str| {
        let uses = |part: &Spanned<Expression>| matches!(&part.node, Expression::Name(used) if used == name);
        grammar
            .rules
            .iter()
            .any(|rule| rule.name.node != name && rule.expressions().any(uses))
    };
    // A rule for the end of a statement may mention `EOF` too. It is not the start rule if other rules use it.
    let name = &rules
        .find(|rule| rule.expressions().any(reads_to_end))
        .filter(|rule| !is_used(&rule.name))
        .unwrap_or(first)
        .name;
    Some(Spanned::new(Directive::Start(name.clone()), name.span))
}

/// The name of a lexer rule starts with a capital.
pub(crate) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// `declaration : header | optionsSpec | imports | tokensSpec | channelsSpec | namedAction | modeSpec | definition`
fn declaration(input: Input<'_>) -> Parsed<'_, Declaration> {
    let names = |word| {
        preceded(
            (keyword(word), nom::combinator::peek(token("{"))),
            spanned(names_in_braces),
        )
    };
    let mode = preceded(
        keyword("mode"),
        terminated(spaced(layout, name), token(";")),
    );
    alt((
        header,
        options.map(Declaration::Options),
        imports.map(Declaration::Imports),
        names("tokens").map(Declaration::Tokens),
        names("channels").map(|_| Declaration::Other),
        named_action.map(|()| Declaration::Other),
        mode.map(|name| Declaration::Mode(name.node)),
        definition.map(|definition| Declaration::Rule(Box::new(definition))),
    ))
    .parse(input)
}

/// `header : ('lexer' | 'parser')? 'grammar' NAME ';'`
fn header(input: Input<'_>) -> Parsed<'_, Declaration> {
    let is_parser = alt((
        value(false, keyword("lexer")),
        value(true, keyword("parser")),
    ));
    (
        opt(is_parser),
        keyword("grammar"),
        required("the grammar's name", spaced(layout, name)),
        token(";").or_missing(),
    )
        .map(|(is_parser, ..)| Declaration::Header {
            is_parser: is_parser == Some(true),
        })
        .parse(input)
}

/// `optionsSpec : 'options' '{' (NAME '=' optionValue ';')* '}'`
fn options(input: Input<'_>) -> Parsed<'_, Vec<Setting>> {
    let setting = (
        spaced(layout, name),
        token("=").required(),
        required("a value", spaced(layout, option_value)),
        token(";").or_missing(),
    )
        .map(|(name, _, value, _)| Setting { name, value });
    preceded(
        keyword("options"),
        bracketed(token("{"), many0(setting), token("}")),
    )
    .parse(input)
}

/// `optionValue : NAME ('.' NAME)* | STRING | [0-9]+ | ACTION`
fn option_value(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    let path = nom::bytes::complete::take_while1(|c: char| c.is_alphanumeric() || "_.".contains(c));
    spanned(alt((
        path.map(|path: Input<'_>| path.to_string()),
        string,
        code::braces.map(|_| String::new()),
    )))
    .parse(input)
}

/// `imports : 'import' (NAME '=')? NAME (',' (NAME '=')? NAME)* ';'`
fn imports(input: Input<'_>) -> Parsed<'_, Vec<Spanned<String>>> {
    let file = preceded(
        opt((spaced(layout, name), token("="))),
        spaced(layout, name),
    );
    preceded(
        keyword("import"),
        terminated(
            separated("a grammar's name", file, token(",")),
            token(";").or_missing(),
        ),
    )
    .parse(input)
}

/// `'{' (NAME (',' NAME)* ','?)? '}'`
fn names_in_braces(input: Input<'_>) -> Parsed<'_, Vec<Spanned<String>>> {
    let names = terminated(
        separated_list0(token(","), spaced(layout, name)),
        opt(token(",")),
    );
    bracketed(token("{"), names, token("}")).parse(input)
}
