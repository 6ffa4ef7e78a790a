use parsling::nom::bytes::complete::{tag, take_till, take_while1};
use parsling::nom::character::complete::{digit1, multispace1};
use parsling::nom::combinator::{opt, peek, verify};
use parsling::nom::sequence::{preceded, terminated};
use parsling::syntax::{self, Input, Parsed, Production, Token, bracketed, chain, items};
use parsling::syntax::{nested, report, required, resume_at, separated, spaced, spanned};
use parsling::{Diagnostic, nom::Parser, nom::branch::alt, nom::multi::many0_count};

use crate::ast::{Expr, ExprKind, Name, Operator, Statement};

/// `Layout ::= (Space | '#' [^#xA#xD]*)*`
fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let comment = preceded(tag("#"), take_till(|c| c == '\n' || c == '\r'));
    let parts = many0_count(alt((multispace1, comment)));
    parts.map(drop).parse(input)
}

fn symbol(text: &'static str) -> Token {
    syntax::symbol(text).after(layout)
}

fn keyword(word: &'static str) -> Token {
    syntax::keyword(word).after(layout)
}

pub const KEYWORDS: [&str; 6] = ["let", "fn", "print", "if", "then", "else"];

pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn is_name(word: &str) -> bool {
    let starts_well = word.starts_with(|c: char| !c.is_numeric());
    starts_well && word.chars().all(is_name_part) && !KEYWORDS.contains(&word)
}

/// `Name ::= (Letter | '_') (Letter | Digit | '_')* - Keyword`
fn name(input: Input<'_>) -> Parsed<'_, Name> {
    let word = take_while1(is_name_part).map(|word: Input<'_>| word.to_string());
    spaced(layout, spanned(verify(word, is_name))).parse(input)
}

/// `Number ::= [0-9]+`
fn number(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let (rest, digits) = spanned(digit1).parse(input)?;
    let number = digits.parse().map(ExprKind::Number).unwrap_or_else(|_| {
        let error = Diagnostic::error("tally::too_large", "this number is too large");
        report(input, error.at(digits.span, "it does not fit in 64 bits"));
        ExprKind::Missing
    });
    Ok((rest, number))
}

/// A value that must come next. If it is missing, the tree gets a stand-in.
fn value<'a>(inner: impl Production<'a, Expr>) -> impl Production<'a, Expr> {
    required("a value", inner).or_missing(|span| Expr::new(ExprKind::Missing, span))
}

/// `Use ::= Name ('(' (Expr (',' Expr)* ','?)? ')')?`
fn name_use(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let arguments = separated("a value", expr, symbol(",")).between(symbol("("), symbol(")"));
    let (rest, (name, arguments)) = (name, opt(arguments)).parse(input)?;
    match arguments {
        Some(arguments) => Ok((rest, ExprKind::Call(name, arguments))),
        None => Ok((rest, ExprKind::Variable(name))),
    }
}

/// `If ::= 'if' Expr 'then' Expr 'else' Expr`
fn conditional(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let branch = |word| preceded(keyword(word).or_missing(), value(expr));
    nested(keyword("if"), (value(expr), branch("then"), branch("else")))
        .map(|(_, parts)| ExprKind::If(Box::new(parts.into())))
        .parse(input)
}

/// `Operand ::= Number | Use | If | '(' Expr ')' | '-' Operand`
fn operand(input: Input<'_>) -> Parsed<'_, Expr> {
    let group = bracketed(symbol("("), value(expr), symbol(")")).map(|inner| inner.node);
    let negation = nested(symbol("-"), value(operand));
    let negation = negation.map(|(_, inner)| ExprKind::Negation(Box::new(inner)));
    let kinds = alt((number, name_use, conditional, group, negation));
    spaced(layout, spanned(kinds)).parse(input)
}

/// `Operator ::= '<' | '+' | '-' | '*' | '/'`
fn operator(input: Input<'_>) -> Parsed<'_, Operator> {
    let sign = |text, operator| symbol(text).map(move |_| operator);
    alt((
        sign("<", Operator::Less),
        sign("+", Operator::Add),
        sign("-", Operator::Subtract),
        sign("*", Operator::Multiply),
        sign("/", Operator::Divide),
    ))
    .parse(input)
}

/// `Expr ::= Operand (Operator Operand)*`
fn expr(input: Input<'_>) -> Parsed<'_, Expr> {
    let join = |first, links| ExprKind::Chain(Box::new(first), links);
    chain(operand, (operator, value(operand)), join)
        .by_precedence(|operator| match operator {
            Operator::Less => 1,
            Operator::Add | Operator::Subtract => 2,
            Operator::Multiply | Operator::Divide => 3,
        })
        .parse(input)
}

/// `Function ::= 'fn' Name '(' (Name (',' Name)* ','?)? ')' '=' Expr`
fn function(input: Input<'_>) -> Parsed<'_, Statement> {
    let parameters = separated("a name", name, symbol(",")).between(symbol("("), symbol(")"));
    let head = (required("a name", name), required("`(`", parameters));
    (keyword("fn"), head, symbol("=").or_missing(), value(expr))
        .map(|(_, (name, parameters), _, body)| Statement::Function(name, parameters, body))
        .parse(input)
}

/// `Statement ::= ('let' Name '=' Expr | 'print' Expr | Function) ';'`
fn statement(input: Input<'_>) -> Parsed<'_, Statement> {
    let name = required("a name", name);
    let binding = (keyword("let"), name, symbol("=").or_missing(), value(expr));
    let binding = binding.map(|(_, name, _, value)| Statement::Let(name, value));
    let print = preceded(keyword("print"), value(expr)).map(Statement::Print);
    terminated(alt((binding, print, function)), symbol(";").or_missing()).parse(input)
}

/// `Program ::= Statement*`
pub fn program(input: Input<'_>) -> Parsed<'_, Vec<Statement>> {
    let next_statement = peek(alt(["let", "fn", "print"].map(keyword)));
    let stray = resume_at("`let`, `fn` or `print`", alt((symbol(";"), next_statement)));
    items(layout, statement, stray).parse(input)
}
