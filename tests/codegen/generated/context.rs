// Generated from context.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `Decl`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Decl<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Decl<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::decl)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Decl<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Decl<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::decl)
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
        Rule::new(0, parser::decl),
        Rule::new(1, parser::type_),
        Rule::new(2, parser::expr),
        Rule::new(3, parser::name),
        Rule::new(4, parser::regex),
        Rule::new(5, parser::head),
        Rule::new(6, parser::middle),
        Rule::new(7, parser::tail),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// Tokens by context.
    ///
    /// `Decl ::= type:Type name:NAME '=' value:Expr`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Decl<'a> {
        /// `type:Type`
        pub type_: Type<'a>,
        /// `name:NAME`
        pub name: rt::Text<'a>,
        /// `value:Expr`
        pub value: Expr<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Type ::= name:NAME ('<' argument:Type '>')?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Type<'a> {
        /// `name:NAME`
        pub name: rt::Text<'a>,
        /// `('<' argument:Type '>')?`
        pub argument: Option<Box<Type<'a>>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// ```text
    /// Expr ::= Expr op:('/' | '>>') Expr -> Binary
    ///        | !(NAME NAME) NAME -> Name
    ///        | REGEX -> Regex
    ///        | head:HEAD first:Expr rest:(MIDDLE Expr)* tail:TAIL -> Template
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Expr<'a> {
        /// `Expr op:('/' | '>>') Expr`
        Binary {
            /// `Expr`
            left: rt::Operand<Expr<'a>>,
            /// `op:('/' | '>>')`
            op: ExprOp,
            /// `Expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `!(NAME NAME) NAME`
        Name {
            /// `NAME`
            name: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `REGEX`
        Regex(rt::Text<'a>),
        /// `head:HEAD first:Expr rest:(MIDDLE Expr)* tail:TAIL`
        Template {
            /// `head:HEAD`
            head: rt::Text<'a>,
            /// `first:Expr`
            first: Box<Expr<'a>>,
            /// `rest:(MIDDLE Expr)*`
            rest: Vec<ExprRest<'a>>,
            /// `tail:TAIL`
            tail: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Expr<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Binary { span, .. } => *span,
                Self::Name { span, .. } => *span,
                Self::Regex(node) => node.span,
                Self::Template { span, .. } => *span,
            }
        }
    }

    /// `op:('/' | '>>')`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum ExprOp {
        /// `'/'`
        Slash(rt::Span),
        /// `'>>'`
        GreaterGreater(rt::Span),
    }

    impl ExprOp {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Slash(span) => *span,
                Self::GreaterGreater(span) => *span,
            }
        }
    }

    /// `rest:(MIDDLE Expr)`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct ExprRest<'a> {
        /// `MIDDLE`
        pub middle: rt::Text<'a>,
        /// `Expr`
        pub expr: Expr<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// Tokens by context.
    ///
    /// `Decl ::= type:Type name:NAME '=' value:Expr`
    pub fn decl<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Decl<'a>> {
        let mut parser = rt::node(
            (type_, name, rt::fixed("'='"), expr),
            |(type_, name, _, value), span| ast::Decl {
                type_,
                name,
                value,
                span,
            },
        );
        parser.parse(input)
    }

    /// `Type ::= name:NAME ('<' argument:Type '>')?`
    pub fn type_<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Type<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    name,
                    rt::optional(
                        nom::delimited(
                            rt::fixed("'<'"),
                            type_.map(Box::new),
                            rt::fixed("'>'"),
                        ),
                    ),
                ),
                |(name, argument), span| ast::Type { name, argument, span },
            ),
        );
        parser.parse(input)
    }

    /// ```text
    /// Expr ::= Expr op:('/' | '>>') Expr -> Binary
    ///        | !(NAME NAME) NAME -> Name
    ///        | REGEX -> Regex
    ///        | head:HEAD first:Expr rest:(MIDDLE Expr)* tail:TAIL -> Template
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
                    (rt::fixed("!(NAME NAME)"), name),
                    |(_, name), span| ast::Expr::Name { name, span },
                ),
                regex.map(ast::Expr::Regex),
                rt::node(
                    (head, expr.map(Box::new), rt::repeat(0, None, expr_rest), tail),
                    |(head, first, rest, tail), span| ast::Expr::Template {
                        head,
                        first,
                        rest,
                        tail,
                        span,
                    },
                ),
            )),
        );
        parser.parse(input)
    }

    /// `op:('/' | '>>')`
    fn expr_op<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ExprOp> {
        let mut parser = rt::choice((
            rt::fixed("'/'").map(ast::ExprOp::Slash),
            rt::fixed("'>>'").map(ast::ExprOp::GreaterGreater),
        ));
        parser.parse(input)
    }

    /// `rest:(MIDDLE Expr)`
    fn expr_rest<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ExprRest<'a>> {
        let mut parser = rt::node(
            (middle, expr),
            |(middle, expr), span| ast::ExprRest {
                middle,
                expr,
                span,
            },
        );
        parser.parse(input)
    }

    /// `NAME ::= \p{XID_Start}+`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `REGEX ::= '/' [a-z ]+ '/'`
    pub fn regex<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `HEAD ::= '"' [a-z ]* '${'`
    pub fn head<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `MIDDLE ::= '}' [a-z ]* '${'`
    pub fn middle<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `TAIL ::= '}' [a-z ]* '"'`
    pub fn tail<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::Decl`].
        fn visit_decl(&mut self, node: &'a ast::Decl<'a>) {
            walk_decl(self, node);
        }
        /// Is called for each [`ast::Type`].
        fn visit_type(&mut self, node: &'a ast::Type<'a>) {
            walk_type(self, node);
        }
        /// Is called for each [`ast::Expr`].
        fn visit_expr(&mut self, node: &'a ast::Expr<'a>) {
            walk_expr(self, node);
        }
        /// Is called for each [`ast::ExprOp`].
        fn visit_expr_op(&mut self, node: &'a ast::ExprOp) {
            walk_expr_op(self, node);
        }
        /// Is called for each [`ast::ExprRest`].
        fn visit_expr_rest(&mut self, node: &'a ast::ExprRest<'a>) {
            walk_expr_rest(self, node);
        }
    }

    /// Visits the parts of an [`ast::Decl`].
    pub fn walk_decl<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Decl<'a>) {
        visitor.enter("Decl", node.span);
        visitor.visit_type(&node.type_);
        visitor.text(&node.name);
        visitor.visit_expr(&node.value);
    }

    /// Visits the parts of an [`ast::Type`].
    pub fn walk_type<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Type<'a>) {
        visitor.enter("Type", node.span);
        visitor.text(&node.name);
        if let Some(item) = &node.argument {
            visitor.visit_type(item);
        }
    }

    /// Visits the parts of an [`ast::Expr`].
    pub fn walk_expr<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Expr<'a>) {
        visitor.enter("Expr", node.span());
        match node {
            ast::Expr::Binary { left, op, right, .. } => {
                left.descend(|item| {
                    visitor.visit_expr(item);
                });
                visitor.visit_expr_op(op);
                right
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Name { name, .. } => {
                visitor.text(name);
            }
            ast::Expr::Regex(node) => {
                visitor.text(node);
            }
            ast::Expr::Template { head, first, rest, tail, .. } => {
                visitor.text(head);
                visitor.visit_expr(first);
                for item in rest {
                    visitor.visit_expr_rest(item);
                }
                visitor.text(tail);
            }
        }
    }

    /// Visits the parts of an [`ast::ExprOp`].
    pub fn walk_expr_op<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::ExprOp) {}

    /// Visits the parts of an [`ast::ExprRest`].
    pub fn walk_expr_rest<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::ExprRest<'a>,
    ) {
        visitor.text(&node.middle);
        visitor.visit_expr(&node.expr);
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Ebnf)
    },
    &[0],
    2057978260,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("context.ebnf", r#"/* Tokens by context. */
Decl ::= type:Type name:NAME '=' value:Expr
Type ::= name:NAME ('<' argument:Type '>')?
Expr ::= Expr op:('/' | '>>') Expr -> Binary
       | !(NAME NAME) NAME -> Name
       | REGEX -> Regex
       | head:HEAD first:Expr rest:(MIDDLE Expr)* tail:TAIL -> Template
NAME ::= \p{XID_Start}+
REGEX ::= '/' [a-z ]+ '/'
HEAD ::= '"' [a-z ]* '${'
MIDDLE ::= '}' [a-z ]* '${'
TAIL ::= '}' [a-z ]* '"'
@pass ' '
@contextual
@left '>>'
@left '/'
"#),
];
