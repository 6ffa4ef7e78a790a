// Generated from script.ebnf by `parsling grammar codegen`. Do not edit.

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
        Rule::new(2, parser::block),
        Rule::new(3, parser::expr),
        Rule::new(4, parser::piece),
        Rule::new(5, parser::name),
        Rule::new(6, parser::number),
        Rule::new(7, parser::text),
        Rule::new(9, parser::newline),
        Rule::new(10, parser::indent),
        Rule::new(11, parser::dedent),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `Script ::= statements:Statement*`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Script<'a> {
        /// `statements:Statement*`
        pub statements: Vec<Statement<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// ```text
    /// Statement ::= name:NAME '=' value:Expr NEWLINE -> Assign
    ///             | 'print' value:Expr NEWLINE -> Print
    ///             | 'if' test:Expr then:Block ('else' otherwise:Block)? -> If
    ///             | 'for' name:NAME 'in' from:Expr '..' to:Expr body:Block -> For
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Statement<'a> {
        /// `name:NAME '=' value:Expr NEWLINE`
        Assign {
            /// `name:NAME`
            name: rt::Text<'a>,
            /// `value:Expr`
            value: Expr<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'print' value:Expr NEWLINE`
        Print {
            /// `value:Expr`
            value: Expr<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'if' test:Expr then:Block ('else' otherwise:Block)?`
        If {
            /// `test:Expr`
            test: Expr<'a>,
            /// `then:Block`
            then: Block<'a>,
            /// `('else' otherwise:Block)?`
            otherwise: Option<Block<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'for' name:NAME 'in' from:Expr '..' to:Expr body:Block`
        For {
            /// `name:NAME`
            name: rt::Text<'a>,
            /// `from:Expr`
            from: Expr<'a>,
            /// `to:Expr`
            to: Expr<'a>,
            /// `body:Block`
            body: Block<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Statement<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Assign { span, .. } => *span,
                Self::Print { span, .. } => *span,
                Self::If { span, .. } => *span,
                Self::For { span, .. } => *span,
            }
        }
    }

    /// The statements that are indented below a colon.
    ///
    /// `Block ::= ':' NEWLINE INDENT statements:Statement+ DEDENT`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Block<'a> {
        /// `statements:Statement+`
        pub statements: Vec<Statement<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// ```text
    /// Expr ::= left:Expr op:('==' | '<' | '+' | '-' | '*' | '%') right:Expr -> Binary
    ///        | '(' inner:Expr ')' -> Group
    ///        | '"' pieces:Piece* '"' -> String
    ///        | NUMBER -> Number
    ///        | NAME -> Variable
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Expr<'a> {
        /// `left:Expr op:('==' | '<' | '+' | '-' | '*' | '%') right:Expr`
        Binary {
            /// `left:Expr`
            left: rt::Operand<Expr<'a>>,
            /// `op:('==' | '<' | '+' | '-' | '*' | '%')`
            op: ExprOp,
            /// `right:Expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'(' inner:Expr ')'`
        Group {
            /// `inner:Expr`
            inner: Box<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'"' pieces:Piece* '"'`
        String {
            /// `pieces:Piece*`
            pieces: Vec<Piece<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `NUMBER`
        Number(rt::Text<'a>),
        /// `NAME`
        Variable(rt::Text<'a>),
    }

    impl Expr<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Binary { span, .. } => *span,
                Self::Group { span, .. } => *span,
                Self::String { span, .. } => *span,
                Self::Number(node) => node.span,
                Self::Variable(node) => node.span,
            }
        }
    }

    /// `op:('==' | '<' | '+' | '-' | '*' | '%')`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum ExprOp {
        /// `'=='`
        EqualEqual(rt::Span),
        /// `'<'`
        Less(rt::Span),
        /// `'+'`
        Plus(rt::Span),
        /// `'-'`
        Minus(rt::Span),
        /// `'*'`
        Star(rt::Span),
        /// `'%'`
        Percent(rt::Span),
    }

    impl ExprOp {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::EqualEqual(span) => *span,
                Self::Less(span) => *span,
                Self::Plus(span) => *span,
                Self::Minus(span) => *span,
                Self::Star(span) => *span,
                Self::Percent(span) => *span,
            }
        }
    }

    /// A part of a string: plain text, or an expression in braces.
    ///
    /// `Piece ::= TEXT -> Text | '{' value:Expr '}' -> Hole`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Piece<'a> {
        /// `TEXT`
        Text(rt::Text<'a>),
        /// `'{' value:Expr '}'`
        Hole {
            /// `value:Expr`
            value: Expr<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Piece<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Text(node) => node.span,
                Self::Hole { span, .. } => *span,
            }
        }
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// `Script ::= statements:Statement*`
    pub fn script<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Script<'a>> {
        let mut parser = rt::node(
            rt::repeat(0, None, statement),
            |statements, span| ast::Script { statements, span },
        );
        parser.parse(input)
    }

    /// ```text
    /// Statement ::= name:NAME '=' value:Expr NEWLINE -> Assign
    ///             | 'print' value:Expr NEWLINE -> Print
    ///             | 'if' test:Expr then:Block ('else' otherwise:Block)? -> If
    ///             | 'for' name:NAME 'in' from:Expr '..' to:Expr body:Block -> For
    /// ```
    pub fn statement<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Statement<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (name, rt::fixed("'='"), expr, rt::fixed("NEWLINE")),
                    |(name, _, value, _), span| ast::Statement::Assign {
                        name,
                        value,
                        span,
                    },
                ),
                rt::node(
                    (rt::fixed("'print'"), expr, rt::fixed("NEWLINE")),
                    |(_, value, _), span| ast::Statement::Print {
                        value,
                        span,
                    },
                ),
                rt::node(
                    (
                        rt::fixed("'if'"),
                        expr,
                        block,
                        rt::optional(nom::preceded(rt::fixed("'else'"), block)),
                    ),
                    |(_, test, then, otherwise), span| ast::Statement::If {
                        test,
                        then,
                        otherwise,
                        span,
                    },
                ),
                rt::node(
                    (
                        rt::fixed("'for'"),
                        name,
                        rt::fixed("'in'"),
                        expr,
                        rt::fixed("'..'"),
                        expr,
                        block,
                    ),
                    |(_, name, _, from, _, to, body), span| ast::Statement::For {
                        name,
                        from,
                        to,
                        body,
                        span,
                    },
                ),
            )),
        );
        parser.parse(input)
    }

    /// The statements that are indented below a colon.
    ///
    /// `Block ::= ':' NEWLINE INDENT statements:Statement+ DEDENT`
    pub fn block<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Block<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    rt::fixed("':'"),
                    rt::fixed("NEWLINE"),
                    rt::fixed("INDENT"),
                    rt::repeat(1, None, statement),
                    rt::fixed("DEDENT"),
                ),
                |(_, _, _, statements, _), span| ast::Block { statements, span },
            ),
        );
        parser.parse(input)
    }

    /// ```text
    /// Expr ::= left:Expr op:('==' | '<' | '+' | '-' | '*' | '%') right:Expr -> Binary
    ///        | '(' inner:Expr ')' -> Group
    ///        | '"' pieces:Piece* '"' -> String
    ///        | NUMBER -> Number
    ///        | NAME -> Variable
    /// ```
    pub fn expr<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Expr<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (rt::operand(expr), expr_op, rt::operand(expr)),
                    |(left, op, right), span| ast::Expr::Binary {
                        left,
                        op,
                        right,
                        span,
                    },
                ),
                rt::node(
                    (rt::fixed("'('"), expr.map(Box::new), rt::fixed("')'")),
                    |(_, inner, _), span| ast::Expr::Group { inner, span },
                ),
                rt::node(
                    (rt::fixed("'\"'"), rt::repeat(0, None, piece), rt::fixed("'\"'")),
                    |(_, pieces, _), span| ast::Expr::String { pieces, span },
                ),
                number.map(ast::Expr::Number),
                name.map(ast::Expr::Variable),
            )),
        );
        parser.parse(input)
    }

    /// `op:('==' | '<' | '+' | '-' | '*' | '%')`
    fn expr_op<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ExprOp> {
        let mut parser = rt::choice((
            rt::fixed("'=='").map(ast::ExprOp::EqualEqual),
            rt::fixed("'<'").map(ast::ExprOp::Less),
            rt::fixed("'+'").map(ast::ExprOp::Plus),
            rt::fixed("'-'").map(ast::ExprOp::Minus),
            rt::fixed("'*'").map(ast::ExprOp::Star),
            rt::fixed("'%'").map(ast::ExprOp::Percent),
        ));
        parser.parse(input)
    }

    /// A part of a string: plain text, or an expression in braces.
    ///
    /// `Piece ::= TEXT -> Text | '{' value:Expr '}' -> Hole`
    pub fn piece<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Piece<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                text.map(ast::Piece::Text),
                rt::node(
                    (rt::fixed("'{'"), expr, rt::fixed("'}'")),
                    |(_, value, _), span| ast::Piece::Hole { value, span },
                ),
            )),
        );
        parser.parse(input)
    }

    /// `NAME   ::= \p{XID_Start} \p{XID_Continue}*`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `NUMBER ::= [0-9]+`
    pub fn number<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `TEXT   ::= [^"{#xA#xD]+`
    pub fn text<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `NEWLINE`
    pub fn newline<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `INDENT`
    pub fn indent<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `DEDENT`
    pub fn dedent<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Ebnf)
    },
    &[0],
    1000285910,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("script.ebnf", r#"Script ::= statements:Statement*

Statement ::= name:NAME '=' value:Expr NEWLINE -> Assign
            | 'print' value:Expr NEWLINE -> Print
            | 'if' test:Expr then:Block ('else' otherwise:Block)? -> If
            | 'for' name:NAME 'in' from:Expr '..' to:Expr body:Block -> For

// The statements that are indented below a colon.
Block ::= ':' NEWLINE INDENT statements:Statement+ DEDENT

Expr ::= left:Expr op:('==' | '<' | '+' | '-' | '*' | '%') right:Expr -> Binary
       | '(' inner:Expr ')' -> Group
       | '"' pieces:Piece* '"' -> String
       | NUMBER -> Number
       | NAME -> Variable

// A part of a string: plain text, or an expression in braces.
Piece ::= TEXT -> Text | '{' value:Expr '}' -> Hole

NAME   ::= \p{XID_Start} \p{XID_Continue}*
NUMBER ::= [0-9]+
TEXT   ::= [^"{#xA#xD]+

@nonassoc '==' '<'
@left '+' '-'
@left '*' '%'
@pass ' '
@indent NEWLINE INDENT DEDENT
@reserve NAME
@describe NAME 'a name'
@describe NUMBER 'a number'
// `TEXT` competes only between quotes, and there it wins over spaces.
@contextual
"#),
];
