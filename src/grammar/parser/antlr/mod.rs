//! The notation of ANTLR 4.

mod code;
mod elements;
mod lexer_code;
mod properties;
mod rules;
mod words;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::{many0, separated_list0};
use nom::sequence::{preceded, terminated};
use rustc_hash::FxHashSet;

pub(crate) use code::{ACTION, PREDICATE};
pub(crate) use words::{comment, unkept_name};

use code::{ignore_action, named_action};
use lexer_code::Constants;
use rules::{Definition, definition};
use words::{keyword, layout, name, string, token};

use crate::grammar::ast::{Command, Directive, Expression, Grammar, Import, LexerRule};
use crate::syntax::{
    Input, Parsed, bracketed, items, report, required, resume_at, separated, spaced, spanned,
};
use crate::{Diagnostic, Spanned};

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
    let include = |name: Spanned<String>, is_vocabulary| {
        let span = name.span;
        Spanned::new(
            Directive::Include(Import {
                path: name.map(|name| name + ".g4"),
                notation: None,
                is_vocabulary,
            }),
            span,
        )
    };
    let constants = constants(&declarations);
    for declaration in declarations {
        match declaration {
            Declaration::Header { is_parser: says_so } => is_parser = says_so,
            Declaration::Options(settings) => {
                for Setting { name, value } in settings {
                    match (name.as_str(), value.as_str()) {
                        ("tokenVocab", _) if is_parser => {
                            grammar.directives.push(include(value, true))
                        }
                        ("caseInsensitive", "true") if !is_parser => grammar
                            .directives
                            .push(Spanned::new(Directive::IgnoreCase, name.span)),
                        ("superClass", _) => ignore_action(input, name.span),
                        _ => {}
                    }
                }
            }
            Declaration::Imports(names) => grammar
                .directives
                .extend(names.into_iter().map(|name| include(name, false))),
            Declaration::Tokens(names) => grammar
                .directives
                .push(names.map(Directive::DeclaredTokens)),
            Declaration::Mode(name) => mode = name,
            Declaration::Rule(definition) => {
                definition.add_to(&mut grammar, &mode, &constants, input)
            }
            Declaration::Other => {}
        }
    }
    name_numbered_types(&mut grammar, input);
    grammar.directives.extend(start(&grammar));
    Ok((rest, grammar))
}

fn constants(declarations: &[Declaration]) -> Constants {
    let mut constants = Constants::default();
    constants.modes.insert(DEFAULT_MODE.to_owned());
    constants.tokens.insert("EOF".to_owned());
    for declaration in declarations {
        match declaration {
            Declaration::Mode(name) => _ = constants.modes.insert(name.clone()),
            Declaration::Tokens(names) => constants
                .tokens
                .extend(names.iter().map(|name| name.node.clone())),
            Declaration::Rule(rule) if is_token_name(&rule.name) => {
                _ = constants.tokens.insert(rule.name.node.clone())
            }
            _ => {}
        }
    }
    constants
}

/// Turns `type(2)` into `type(NAME)`. ANTLR numbers the declared tokens from 1, and then the rules that make
/// a token of their own.
fn name_numbered_types(grammar: &mut Grammar, input: Input<'_>) {
    let makes_own = |rule: &LexerRule| {
        let is_other = |command: &Command| matches!(command, Command::Type(_) | Command::More);
        !rule.is_fragment && !rule.commands.iter().any(is_other)
    };
    let mut names: Vec<String> = Vec::new();
    // The strings of parser rules and the rules of other files take numbers too.
    let mut stands_alone = grammar.rules.iter().all(|rule| is_token_name(&rule.name));
    for directive in &grammar.directives {
        match &directive.node {
            Directive::DeclaredTokens(declared) => {
                names.extend(declared.iter().map(|name| name.node.clone()))
            }
            Directive::LexerRule(rule) if makes_own(rule) => names.push(rule.name.node.clone()),
            Directive::Include(_) => stands_alone = false,
            _ => {}
        }
    }
    let mut seen = FxHashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    for directive in &mut grammar.directives {
        let Directive::LexerRule(rule) = &mut directive.node else {
            continue;
        };
        for command in &mut rule.commands {
            let Command::Type(name) = command else {
                continue;
            };
            let Ok(number) = name.parse::<usize>() else {
                continue;
            };
            match names.get(number.wrapping_sub(1)).filter(|_| stands_alone) {
                Some(known) => name.node = known.clone(),
                None => {
                    let warning = Diagnostic::warning(
                        "grammar::likely_slip",
                        "it is not known which token has this number",
                    );
                    report(
                        input,
                        warning
                            .at(name.span, "so no parser rule takes it")
                            .with_help("write the token's name"),
                    );
                }
            }
        }
    }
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
