// Generated from words.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(text: &str) -> Result<ast::Script<'_>, parsling::runtime::Error> {
    parse_with(text, parsling::runtime::Limits::default())
}

/// [`parse`], with other limits.
///
/// # Errors
///
/// As for [`parse`].
pub fn parse_with(
    text: &str,
    limits: parsling::runtime::Limits,
) -> Result<ast::Script<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(text, limits, parser::script)
}

/// The typed tree. Literals and white space are left out, unless they tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `Script    ::= Statement (';' Script)?`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Script<'a> {
        /// `Statement (';' Statement)*`
        pub statements: Vec<Statement<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Statement ::= %iw'go to' NAME FLAGS | NAME '=' (NAME - 'go') | NAME+ '!' | 'if' NAME Statement ('else' Statement)?`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Statement<'a> {
        /// `%iw'go to' NAME FLAGS`
        GoTo(StatementGoTo<'a>),
        /// `NAME '=' (NAME - ('go'))`
        NameEqual(StatementNameEqual<'a>),
        /// `NAME+ '!'`
        NameBang(StatementNameBang<'a>),
        /// `'if' NAME Statement ('else' Statement)?`
        If(StatementIf<'a>),
    }

    impl Statement<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::GoTo(node) => node.span,
                Self::NameEqual(node) => node.span,
                Self::NameBang(node) => node.span,
                Self::If(node) => node.span,
            }
        }
    }

    /// `%iw'go to' NAME FLAGS`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementGoTo<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `FLAGS`
        pub flags: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `NAME '=' (NAME - ('go'))`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementNameEqual<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `NAME - ('go')`
        pub name_2: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `NAME+ '!'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementNameBang<'a> {
        /// `NAME+`
        pub names: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'if' NAME Statement ('else' Statement)?`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementIf<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `Statement`
        pub statement: Box<Statement<'a>>,
        /// `('else' Statement)?`
        pub statement_2: Option<Box<Statement<'a>>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule.
#[allow(dead_code, clippy::manual_is_ascii_check)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _};

    use super::ast;

    /// `Script    ::= Statement (';' Script)?`
    pub fn script<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Script<'a>> {
        let mut parser = rt::node(
            rt::separated(statement, rt::keyword("';'")),
            |statements, span| ast::Script { statements, span },
        );
        parser.parse(input)
    }

    /// `Statement ::= %iw'go to' NAME FLAGS | NAME '=' (NAME - 'go') | NAME+ '!' | 'if' NAME Statement ('else' Statement)?`
    pub fn statement<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Statement<'a>> {
        let mut parser = rt::nested(
            rt::guess(
                rt::choice((
                    statement_go_to.map(ast::Statement::GoTo),
                    statement_name_equal.map(ast::Statement::NameEqual),
                    statement_name_bang.map(ast::Statement::NameBang),
                    statement_if.map(ast::Statement::If),
                )),
            ),
        );
        parser.parse(input)
    }

    /// `%iw'go to' NAME FLAGS`
    fn statement_go_to<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementGoTo<'a>> {
        let mut parser = rt::node(
            (rt::keyword("%iw'go to'"), name, flags),
            |(_, name, flags), span| ast::StatementGoTo {
                name,
                flags,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME '=' (NAME - ('go'))`
    fn statement_name_equal<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementNameEqual<'a>> {
        let mut parser = rt::node(
            (name, rt::keyword("'='"), rt::except(name, "Statement_excluded")),
            |(name, _, name_2), span| ast::StatementNameEqual {
                name,
                name_2,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME+ '!'`
    fn statement_name_bang<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementNameBang<'a>> {
        let mut parser = rt::node(
            (rt::repeat(1, None, name), rt::keyword("'!'")),
            |(names, _), span| ast::StatementNameBang {
                names,
                span,
            },
        );
        parser.parse(input)
    }

    /// `'if' NAME Statement ('else' Statement)?`
    fn statement_if<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::StatementIf<'a>> {
        let mut parser = rt::node(
            (
                rt::keyword("'if'"),
                name,
                statement.map(Box::new),
                rt::guess(
                    rt::optional(
                        (rt::keyword("'else'"), statement.map(Box::new))
                            .map(|(_, content)| content),
                    ),
                ),
            ),
            |(_, name, statement, statement_2), span| ast::StatementIf {
                name,
                statement,
                statement_2,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME      ::= [a-z]+`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::token("NAME").parse(input)
    }

    /// `FLAGS     ::= ('+' [A-Z])*`
    pub fn flags<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::token_or_empty("FLAGS").parse(input)
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::of_tokens(
    "Script",
    EBNF,
);

/// The grammar as the combinators have it, for the engine.
const EBNF: &str = r"
Script ::= Statement (';' Statement)*
Statement_excluded ::= 'go'
Statement ::= %iw'go to' NAME FLAGS | NAME '=' (NAME - Statement_excluded) | NAME+ '!' | 'if' NAME Statement ('else' Statement)?
Unused ::= '=='
@terminals
NAME ::= [a-z]+
FLAGS ::= ('+' [A-Z])*
_pass ::= ' ' | '{' [^#x7D]* '}'
@pass _pass
";
