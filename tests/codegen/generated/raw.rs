// Generated from raw.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `Calls`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Calls<'_>, parsling::runtime::Error> {
    parse_with(text, parsling::runtime::Limits::default())
}

/// [`parse`], with other limits.
///
/// # Errors
///
/// If the text does not match, or is past a limit.
pub fn parse_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> Result<ast::Calls<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::calls)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Calls<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Calls<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::calls)
}

/// Runs a function of [`parser`] on your own located input, inside your own nom parser.
///
/// It reads the longest match, and spans keep your offsets.
#[allow(dead_code)]
pub fn embed<'a, T, X: Clone, E>(
    production: impl for<'s> Fn(
        parsling::runtime::Input<'a, 's>,
    ) -> parsling::runtime::Parsed<'a, 's, T> + 'static,
) -> impl Fn(
    parsling::runtime::nom::LocatedSpan<&'a str, X>,
) -> parsling::runtime::nom::IResult<
        parsling::runtime::nom::LocatedSpan<&'a str, X>,
        T,
        E,
    >
where
    E: parsling::runtime::nom::ParseError<
        parsling::runtime::nom::LocatedSpan<&'a str, X>,
    >,
    E: parsling::runtime::nom::FromExternalError<
        parsling::runtime::nom::LocatedSpan<&'a str, X>,
        parsling::runtime::Diagnostic,
    >,
{
    use parsling::runtime::Rule;
    let rules = [
        Rule::new(0, parser::calls),
        Rule::new(1, parser::call),
        Rule::new(2, parser::value),
        Rule::new(3, parser::raw),
        Rule::new(4, parser::name),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `Calls ::= List<calls:Call, ';'>`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Calls<'a> {
        /// `calls:Call (Between Item)*`
        pub calls: Vec<Call<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Call  ::= name:NAME '(' List<args:Value, ','>? ')'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Call<'a> {
        /// `name:NAME`
        pub name: rt::Text<'a>,
        /// `List<args:Value, ','>?`
        pub args: Vec<Value<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Value ::= RAW | Call`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Value<'a> {
        /// `RAW`
        Raw(rt::Text<'a>),
        /// `Call`
        Call(Call<'a>),
    }

    impl Value<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Raw(node) => node.span,
                Self::Call(node) => node.span,
            }
        }
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// `Calls ::= List<calls:Call, ';'>`
    pub fn calls<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Calls<'a>> {
        let mut parser = rt::node(
            rt::separated(call, rt::fixed("';'")),
            |calls, span| ast::Calls { calls, span },
        );
        parser.parse(input)
    }

    /// `Call  ::= name:NAME '(' List<args:Value, ','>? ')'`
    pub fn call<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Call<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    name,
                    rt::fixed("'('"),
                    rt::optional(rt::separated(value, rt::fixed("','")))
                        .map(Option::unwrap_or_default),
                    rt::fixed("')'"),
                ),
                |(name, _, args, _), span| ast::Call { name, args, span },
            ),
        );
        parser.parse(input)
    }

    /// `Value ::= RAW | Call`
    pub fn value<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Value<'a>> {
        let mut parser = rt::nested(
            rt::choice((raw.map(ast::Value::Raw), call.map(ast::Value::Call))),
        );
        parser.parse(input)
    }

    /// `RAW   ::= 'r' fence:('#'*) '"' .*? '"' $fence`
    pub fn raw<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `NAME  ::= [a-z]+`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }
}

/// Walks the tree, in the order of the text.
#[allow(dead_code, unused_variables)]
#[allow(clippy::collapsible_if, clippy::collapsible_match, clippy::manual_flatten)]
pub mod visit {
    use parsling::runtime as rt;

    use super::ast;

    /// Override the methods for the nodes that you want. To go on below one, call its `walk_` function.
    pub trait Visit<'a> {
        /// Is called when the walk of a rule's node starts.
        fn enter(&mut self, rule: &'static str, span: rt::Span) {}
        /// Is called for each token or other piece of text.
        fn text(&mut self, text: &'a rt::Text<'a>) {}
        /// Is called for each [`ast::Calls`].
        fn visit_calls(&mut self, node: &'a ast::Calls<'a>) {
            walk_calls(self, node);
        }
        /// Is called for each [`ast::Call`].
        fn visit_call(&mut self, node: &'a ast::Call<'a>) {
            walk_call(self, node);
        }
        /// Is called for each [`ast::Value`].
        fn visit_value(&mut self, node: &'a ast::Value<'a>) {
            walk_value(self, node);
        }
    }

    /// Visits the parts of an [`ast::Calls`].
    pub fn walk_calls<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Calls<'a>) {
        visitor.enter("Calls", node.span);
        for item in &node.calls {
            visitor.visit_call(item);
        }
    }

    /// Visits the parts of an [`ast::Call`].
    pub fn walk_call<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Call<'a>) {
        visitor.enter("Call", node.span);
        visitor.text(&node.name);
        for item in &node.args {
            visitor.visit_value(item);
        }
    }

    /// Visits the parts of an [`ast::Value`].
    pub fn walk_value<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Value<'a>) {
        visitor.enter("Value", node.span());
        match node {
            ast::Value::Raw(node) => {
                visitor.text(node);
            }
            ast::Value::Call(node) => {
                visitor.visit_call(node);
            }
        }
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Ebnf)
    },
    &[0],
    2928832521,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("raw.ebnf", r#"/* Rules with parameters, and tokens whose closer repeats their opener. */

Calls ::= List<calls:Call, ';'>
Call  ::= name:NAME '(' List<args:Value, ','>? ')'
Value ::= RAW | Call
List<Item, Between> ::= Item (Between Item)*
RAW   ::= 'r' fence:('#'*) '"' .*? '"' $fence
NAME  ::= [a-z]+
@pass ' ' | '/*' .*? '*/'
"#),
];
