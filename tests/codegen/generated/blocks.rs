// Generated from blocks.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `File`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::File<'_>, parsling::runtime::Error> {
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
) -> Result<ast::File<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::file)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::File<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::File<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::file)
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
        Rule::new(0, parser::file),
        Rule::new(1, parser::stmt),
        Rule::new(2, parser::block),
        Rule::new(3, parser::name),
        Rule::new(5, parser::newline),
        Rule::new(6, parser::indent),
        Rule::new(7, parser::dedent),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// Indentation, reserved words, and look-ahead among tokens.
    ///
    /// `File ::= statements:Stmt*`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct File<'a> {
        /// `statements:Stmt*`
        pub statements: Vec<Stmt<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// ```text
    /// Stmt ::= if test:NAME ':' then:Block (else ':' otherwise:Block)? -> If
    ///        | !(NAME '(') names:NAME+ end:NEWLINE -> Names
    ///        | callee:(NAME - 'x') '(' args:NAME* ')' NEWLINE -> Call
    ///        | pass &NEWLINE NEWLINE -> Pass
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Stmt<'a> {
        /// `if test:NAME ':' then:Block (else ':' otherwise:Block)?`
        If {
            /// `test:NAME`
            test: rt::Text<'a>,
            /// `then:Block`
            then: Block<'a>,
            /// `(else ':' otherwise:Block)?`
            otherwise: Option<Block<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `!(NAME '(') names:NAME+ end:NEWLINE`
        Names {
            /// `names:NAME+`
            names: Vec<rt::Text<'a>>,
            /// `end:NEWLINE`
            end: rt::Span,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `callee:(NAME - 'x') '(' args:NAME* ')' NEWLINE`
        Call {
            /// `callee:(NAME - 'x')`
            callee: rt::Text<'a>,
            /// `args:NAME*`
            args: Vec<rt::Text<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `pass &NEWLINE NEWLINE`
        Pass(rt::Span),
    }

    impl Stmt<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::If { span, .. } => *span,
                Self::Names { span, .. } => *span,
                Self::Call { span, .. } => *span,
                Self::Pass(span) => *span,
            }
        }
    }

    /// `Block ::= NEWLINE INDENT body:Stmt+ DEDENT`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Block<'a> {
        /// `body:Stmt+`
        pub body: Vec<Stmt<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// Indentation, reserved words, and look-ahead among tokens.
    ///
    /// `File ::= statements:Stmt*`
    pub fn file<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::File<'a>> {
        let mut parser = rt::node(
            rt::repeat(0, None, stmt),
            |statements, span| ast::File { statements, span },
        );
        parser.parse(input)
    }

    /// ```text
    /// Stmt ::= if test:NAME ':' then:Block (else ':' otherwise:Block)? -> If
    ///        | !(NAME '(') names:NAME+ end:NEWLINE -> Names
    ///        | callee:(NAME - 'x') '(' args:NAME* ')' NEWLINE -> Call
    ///        | pass &NEWLINE NEWLINE -> Pass
    /// ```
    pub fn stmt<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Stmt<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (
                        rt::fixed("if"),
                        name,
                        rt::fixed("':'"),
                        block,
                        rt::optional(
                            nom::preceded((rt::fixed("else"), rt::fixed("':'")), block),
                        ),
                    ),
                    |(_, test, _, then, otherwise), span| ast::Stmt::If {
                        test,
                        then,
                        otherwise,
                        span,
                    },
                ),
                rt::node(
                    (
                        rt::fixed("!(NAME '(')"),
                        rt::repeat(1, None, name),
                        rt::fixed("end:NEWLINE"),
                    ),
                    |(_, names, end), span| ast::Stmt::Names {
                        names,
                        end,
                        span,
                    },
                ),
                rt::node(
                    (
                        name,
                        rt::fixed("'('"),
                        rt::repeat(0, None, name),
                        rt::fixed("')'"),
                        rt::fixed("NEWLINE"),
                    ),
                    |(callee, _, args, _, _), span| ast::Stmt::Call {
                        callee,
                        args,
                        span,
                    },
                ),
                rt::fixed("pass &NEWLINE NEWLINE").map(ast::Stmt::Pass),
            )),
        );
        parser.parse(input)
    }

    /// `Block ::= NEWLINE INDENT body:Stmt+ DEDENT`
    pub fn block<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Block<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    rt::fixed("NEWLINE"),
                    rt::fixed("INDENT"),
                    rt::repeat(1, None, stmt),
                    rt::fixed("DEDENT"),
                ),
                |(_, _, body, _), span| ast::Block { body, span },
            ),
        );
        parser.parse(input)
    }

    /// `NAME ::= [a-z]+`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::File`].
        fn visit_file(&mut self, node: &'a ast::File<'a>) {
            walk_file(self, node);
        }
        /// Is called for each [`ast::Stmt`].
        fn visit_stmt(&mut self, node: &'a ast::Stmt<'a>) {
            walk_stmt(self, node);
        }
        /// Is called for each [`ast::Block`].
        fn visit_block(&mut self, node: &'a ast::Block<'a>) {
            walk_block(self, node);
        }
    }

    /// Visits the parts of an [`ast::File`].
    pub fn walk_file<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::File<'a>) {
        visitor.enter("File", node.span);
        for item in &node.statements {
            visitor.visit_stmt(item);
        }
    }

    /// Visits the parts of an [`ast::Stmt`].
    pub fn walk_stmt<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Stmt<'a>) {
        visitor.enter("Stmt", node.span());
        match node {
            ast::Stmt::If { test, then, otherwise, .. } => {
                visitor.text(test);
                visitor.visit_block(then);
                if let Some(item) = otherwise {
                    visitor.visit_block(item);
                }
            }
            ast::Stmt::Names { names, .. } => {
                for item in names {
                    visitor.text(item);
                }
            }
            ast::Stmt::Call { callee, args, .. } => {
                visitor.text(callee);
                for item in args {
                    visitor.text(item);
                }
            }
            _ => {}
        }
    }

    /// Visits the parts of an [`ast::Block`].
    pub fn walk_block<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Block<'a>) {
        visitor.enter("Block", node.span);
        for item in &node.body {
            visitor.visit_stmt(item);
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
    147045625,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("blocks.ebnf", r"/* Indentation, reserved words, and look-ahead among tokens. */
File ::= statements:Stmt*
Stmt ::= if test:NAME ':' then:Block (else ':' otherwise:Block)? -> If
       | !(NAME '(') names:NAME+ end:NEWLINE -> Names
       | callee:(NAME - 'x') '(' args:NAME* ')' NEWLINE -> Call
       | pass &NEWLINE NEWLINE -> Pass
Block ::= NEWLINE INDENT body:Stmt+ DEDENT
NAME ::= [a-z]+
@pass [#x20#xA] | '#' [^#xA]*
@keywords if else pass
@reserve NAME
@indent NEWLINE INDENT DEDENT
"),
];
