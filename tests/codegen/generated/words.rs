// Generated from words.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `Script`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Script<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Script<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::script)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Script<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Script<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::script)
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
        Rule::new(0, parser::script),
        Rule::new(1, parser::statement),
        Rule::new(3, parser::name),
        Rule::new(4, parser::flags),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `Script    ::= Statement (';' Script)?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Script<'a> {
        /// `Statement (';' Statement)*`
        pub statements: Vec<Statement<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Statement ::= %iw'go to' NAME FLAGS | NAME '=' (NAME - 'go') | NAME+ '!' | 'if' NAME Statement ('else' Statement)?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Statement<'a> {
        /// `%iw'go to' NAME FLAGS`
        GoTo(StatementGoTo<'a>),
        /// `NAME '=' (NAME - 'go')`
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
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct StatementGoTo<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `FLAGS`
        pub flags: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `NAME '=' (NAME - 'go')`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct StatementNameEqual<'a> {
        /// `NAME`
        pub name: rt::Text<'a>,
        /// `NAME - 'go'`
        pub name_2: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `NAME+ '!'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct StatementNameBang<'a> {
        /// `NAME+`
        pub names: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'if' NAME Statement ('else' Statement)?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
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

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// `Script    ::= Statement (';' Script)?`
    pub fn script<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Script<'a>> {
        let mut parser = rt::node(
            rt::separated(statement, rt::fixed("';'")),
            |statements, span| ast::Script { statements, span },
        );
        parser.parse(input)
    }

    /// `Statement ::= %iw'go to' NAME FLAGS | NAME '=' (NAME - 'go') | NAME+ '!' | 'if' NAME Statement ('else' Statement)?`
    pub fn statement<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Statement<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                statement_go_to.map(ast::Statement::GoTo),
                statement_name_equal.map(ast::Statement::NameEqual),
                statement_name_bang.map(ast::Statement::NameBang),
                statement_if.map(ast::Statement::If),
            )),
        );
        parser.parse(input)
    }

    /// `%iw'go to' NAME FLAGS`
    fn statement_go_to<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementGoTo<'a>> {
        let mut parser = rt::node(
            (rt::fixed("%iw'go to'"), name, flags),
            |(_, name, flags), span| ast::StatementGoTo {
                name,
                flags,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME '=' (NAME - 'go')`
    fn statement_name_equal<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::StatementNameEqual<'a>> {
        let mut parser = rt::node(
            (name, rt::fixed("'='"), name),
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
            (rt::repeat(1, None, name), rt::fixed("'!'")),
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
                rt::fixed("'if'"),
                name,
                statement.map(Box::new),
                rt::optional(nom::preceded(rt::fixed("'else'"), statement.map(Box::new))),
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
        rt::text.parse(input)
    }

    /// `FLAGS     ::= ('+' [A-Z])*`
    pub fn flags<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::Script`].
        fn visit_script(&mut self, node: &'a ast::Script<'a>) {
            walk_script(self, node);
        }
        /// Is called for each [`ast::Statement`].
        fn visit_statement(&mut self, node: &'a ast::Statement<'a>) {
            walk_statement(self, node);
        }
        /// Is called for each [`ast::StatementGoTo`].
        fn visit_statement_go_to(&mut self, node: &'a ast::StatementGoTo<'a>) {
            walk_statement_go_to(self, node);
        }
        /// Is called for each [`ast::StatementNameEqual`].
        fn visit_statement_name_equal(&mut self, node: &'a ast::StatementNameEqual<'a>) {
            walk_statement_name_equal(self, node);
        }
        /// Is called for each [`ast::StatementNameBang`].
        fn visit_statement_name_bang(&mut self, node: &'a ast::StatementNameBang<'a>) {
            walk_statement_name_bang(self, node);
        }
        /// Is called for each [`ast::StatementIf`].
        fn visit_statement_if(&mut self, node: &'a ast::StatementIf<'a>) {
            walk_statement_if(self, node);
        }
    }

    /// Visits the parts of an [`ast::Script`].
    pub fn walk_script<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Script<'a>,
    ) {
        visitor.enter("Script", node.span);
        for item in &node.statements {
            visitor.visit_statement(item);
        }
    }

    /// Visits the parts of an [`ast::Statement`].
    pub fn walk_statement<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Statement<'a>,
    ) {
        visitor.enter("Statement", node.span());
        match node {
            ast::Statement::GoTo(node) => {
                visitor.visit_statement_go_to(node);
            }
            ast::Statement::NameEqual(node) => {
                visitor.visit_statement_name_equal(node);
            }
            ast::Statement::NameBang(node) => {
                visitor.visit_statement_name_bang(node);
            }
            ast::Statement::If(node) => {
                visitor.visit_statement_if(node);
            }
        }
    }

    /// Visits the parts of an [`ast::StatementGoTo`].
    pub fn walk_statement_go_to<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::StatementGoTo<'a>,
    ) {
        visitor.text(&node.name);
        visitor.text(&node.flags);
    }

    /// Visits the parts of an [`ast::StatementNameEqual`].
    pub fn walk_statement_name_equal<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::StatementNameEqual<'a>,
    ) {
        visitor.text(&node.name);
        visitor.text(&node.name_2);
    }

    /// Visits the parts of an [`ast::StatementNameBang`].
    pub fn walk_statement_name_bang<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::StatementNameBang<'a>,
    ) {
        for item in &node.names {
            visitor.text(item);
        }
    }

    /// Visits the parts of an [`ast::StatementIf`].
    pub fn walk_statement_if<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::StatementIf<'a>,
    ) {
        visitor.text(&node.name);
        visitor.visit_statement(&node.statement);
        if let Some(item) = &node.statement_2 {
            visitor.visit_statement(item);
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
    1780868126,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("words.ebnf", r"Script    ::= Statement (';' Script)?
Statement ::= %iw'go to' NAME FLAGS | NAME '=' (NAME - 'go') | NAME+ '!' | 'if' NAME Statement ('else' Statement)?
Unused    ::= '=='
NAME      ::= [a-z]+
FLAGS     ::= ('+' [A-Z])*
@pass ' ' | '{' [^}]* '}'
"),
];
