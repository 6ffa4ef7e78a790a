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
    pub struct Statement<'a> {
        /// `('if' NAME Statement 'else' | 'if' NAME)*`
        pub items: Vec<StatementItem<'a>>,
        /// `%iw'go to' NAME FLAGS | NAME '=' (NAME - Statement_excluded) | NAME+ '!'`
        pub item: StatementItem2<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'if' NAME Statement 'else' | 'if' NAME`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum StatementItem<'a> {
        /// `'if' NAME Statement 'else'`
        If(StatementItemIf<'a>),
        /// `'if' NAME`
        IfName(StatementItemIfName<'a>),
    }

    impl StatementItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::If(node) => node.span,
                Self::IfName(node) => node.span,
            }
        }
    }

    /// `'if' NAME Statement 'else'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementItemIf<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `Statement`
        pub statement: Statement<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'if' NAME`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementItemIfName<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `%iw'go to' NAME FLAGS | NAME '=' (NAME - Statement_excluded) | NAME+ '!'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum StatementItem2<'a> {
        /// `%iw'go to' NAME FLAGS`
        GoTo(StatementItemGoTo<'a>),
        /// `NAME '=' (NAME - Statement_excluded)`
        Name(StatementItemName<'a>),
        /// `NAME+ '!'`
        NameBang(StatementItemNameBang<'a>),
    }

    impl StatementItem2<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::GoTo(node) => node.span,
                Self::Name(node) => node.span,
                Self::NameBang(node) => node.span,
            }
        }
    }

    /// `%iw'go to' NAME FLAGS`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementItemGoTo<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `FLAGS`
        pub flags: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `NAME '=' (NAME - Statement_excluded)`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementItemName<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `NAME - Statement_excluded`
        pub name_2: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `NAME+ '!'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct StatementItemNameBang<'a> {
        /// `NAME+`
        pub names: Vec<rt::Text<'a>>,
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
            rt::node(
                (rt::repeat(0, None, statement_item), statement_item_2),
                |(items, item), span| ast::Statement {
                    items,
                    item,
                    span,
                },
            ),
        );
        parser.parse(input)
    }

    /// `'if' NAME Statement 'else' | 'if' NAME`
    fn statement_item<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItem<'a>> {
        let mut parser = rt::guess(
            rt::choice((
                statement_item_if.map(ast::StatementItem::If),
                statement_item_if_name.map(ast::StatementItem::IfName),
            )),
        );
        parser.parse(input)
    }

    /// `'if' NAME Statement 'else'`
    fn statement_item_if<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItemIf<'a>> {
        let mut parser = rt::node(
            (rt::keyword("'if'"), name, statement, rt::keyword("'else'")),
            |(_, name, statement, _), span| ast::StatementItemIf {
                name,
                statement,
                span,
            },
        );
        parser.parse(input)
    }

    /// `'if' NAME`
    fn statement_item_if_name<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItemIfName<'a>> {
        let mut parser = rt::node(
            (rt::keyword("'if'"), name),
            |(_, name), span| ast::StatementItemIfName {
                name,
                span,
            },
        );
        parser.parse(input)
    }

    /// `%iw'go to' NAME FLAGS | NAME '=' (NAME - Statement_excluded) | NAME+ '!'`
    fn statement_item_2<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItem2<'a>> {
        let mut parser = rt::guess(
            rt::choice((
                statement_item_go_to.map(ast::StatementItem2::GoTo),
                statement_item_name.map(ast::StatementItem2::Name),
                statement_item_name_bang.map(ast::StatementItem2::NameBang),
            )),
        );
        parser.parse(input)
    }

    /// `%iw'go to' NAME FLAGS`
    fn statement_item_go_to<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItemGoTo<'a>> {
        let mut parser = rt::node(
            (rt::keyword("%iw'go to'"), name, flags),
            |(_, name, flags), span| ast::StatementItemGoTo {
                name,
                flags,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME '=' (NAME - Statement_excluded)`
    fn statement_item_name<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItemName<'a>> {
        let mut parser = rt::node(
            (name, rt::keyword("'='"), rt::except(name, "Statement_excluded")),
            |(name, _, name_2), span| ast::StatementItemName {
                name,
                name_2,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME+ '!'`
    fn statement_item_name_bang<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementItemNameBang<'a>> {
        let mut parser = rt::node(
            (rt::repeat(1, None, name), rt::keyword("'!'")),
            |(names, _), span| ast::StatementItemNameBang {
                names,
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
Statement ::= ('if' NAME Statement 'else' | 'if' NAME)* (%iw'go to' NAME FLAGS | NAME '=' (NAME - Statement_excluded) | NAME+ '!')
Unused ::= '=='
@terminals
NAME ::= [a-z]+
FLAGS ::= ('+' [A-Z])*
_pass ::= ' ' | '{' [^#x7D]* '}'
@pass _pass
";
