// Generated from levels.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `Expr`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Expr<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Expr<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::expr)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Expr<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Expr<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::expr)
}

/// Parses a whole text as `Path`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse_path(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Path<'_>, parsling::runtime::Error> {
    parse_path_with(text, parsling::runtime::Limits::default())
}

/// [`parse_path`], with other limits.
///
/// # Errors
///
/// If the text does not match, or is past a limit.
pub fn parse_path_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> Result<ast::Path<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(3, text, limits, parser::path)
}

/// [`parse_path`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_path_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Path<'_>>> {
    parse_path_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_path_recovering`], with other limits.
pub fn parse_path_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Path<'_>>> {
    GRAMMAR.parse_recovering(3, text, limits, parser::path)
}

/// Parses a whole text as `NUM`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse_num(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<parsling::runtime::Text<'_>, parsling::runtime::Error> {
    parse_num_with(text, parsling::runtime::Limits::default())
}

/// [`parse_num`], with other limits.
///
/// # Errors
///
/// If the text does not match, or is past a limit.
pub fn parse_num_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> Result<parsling::runtime::Text<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(5, text, limits, parser::num)
}

/// [`parse_num`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_num_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<parsling::runtime::Text<'_>>> {
    parse_num_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_num_recovering`], with other limits.
pub fn parse_num_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<parsling::runtime::Text<'_>>> {
    GRAMMAR.parse_recovering(5, text, limits, parser::num)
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
        Rule::new(0, parser::expr),
        Rule::new(1, parser::member),
        Rule::new(2, parser::comparison),
        Rule::new(3, parser::path),
        Rule::new(4, parser::shift),
        Rule::new(5, parser::num),
        Rule::new(6, parser::name),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// An `Expr` has a value, as \<b\>\[every\]\</b\> \*term\* does.
    ///
    /// ```text
    /// Expr ::= left:Expr op:('+' | '-' | '*') right:Expr -> Binary
    ///        | Expr Comparison Expr -> Compare
    ///        | Expr SHIFT Expr -> Shift
    ///        | base:Expr '^' power:Expr -> Power
    ///        | test:Expr '?' then:Expr ':' else:Expr -> If
    ///        | Expr '!' Expr
    ///        | '-' Expr -> Negate
    ///        | 'not' Expr -> Not
    ///        | Expr '!' -> Factorial
    ///        | callee:Expr '(' (args:Expr (',' args:Expr)* ','?)? ')' -> Call
    ///               | Member -> Member
    ///        | Expr 'like' Expr ('escape' Expr)? -> Like
    ///        | '[' Path ']' -> Path
    ///        | NUM
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Expr<'a> {
        /// `left:Expr op:('+' | '-' | '*') right:Expr`
        Binary {
            /// `left:Expr`
            left: rt::Operand<Expr<'a>>,
            /// `op:('+' | '-' | '*')`
            op: ExprOp,
            /// `right:Expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `Expr Comparison Expr`
        Compare {
            /// `Expr`
            left: rt::Operand<Expr<'a>>,
            /// `Comparison`
            comparison: Comparison,
            /// `Expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `Expr SHIFT Expr`
        Shift {
            /// `Expr`
            left: rt::Operand<Expr<'a>>,
            /// `SHIFT`
            shift: rt::Text<'a>,
            /// `Expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `base:Expr '^' power:Expr`
        Power {
            /// `base:Expr`
            base: rt::Operand<Expr<'a>>,
            /// `power:Expr`
            power: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `test:Expr '?' then:Expr ':' else:Expr`
        If {
            /// `test:Expr`
            test: rt::Operand<Expr<'a>>,
            /// `then:Expr`
            then: Box<Expr<'a>>,
            /// `else:Expr`
            else_: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `Expr '!' Expr`
        Bang {
            /// `Expr`
            left: rt::Operand<Expr<'a>>,
            /// `Expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'-' Expr`
        Negate {
            /// `Expr`
            operand: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'not' Expr`
        Not {
            /// `Expr`
            operand: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `Expr '!'`
        Factorial {
            /// `Expr`
            operand: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `callee:Expr '(' (args:Expr (',' args:Expr)* ','?)? ')'`
        Call {
            /// `callee:Expr`
            callee: rt::Operand<Expr<'a>>,
            /// `(args:Expr (',' args:Expr)* ','?)?`
            args: Vec<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `Member`
        Member(rt::Operand<Member<'a>>),
        /// `Expr 'like' Expr ('escape' Expr)?`
        Like {
            /// `Expr`
            operand: rt::Operand<Expr<'a>>,
            /// `Expr`
            expr: Box<Expr<'a>>,
            /// `('escape' Expr)?`
            expr_2: Option<Box<Expr<'a>>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'[' Path ']'`
        Path {
            /// `Path`
            path: Path<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `NUM`
        Num(rt::Text<'a>),
    }

    impl Expr<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Binary { span, .. } => *span,
                Self::Compare { span, .. } => *span,
                Self::Shift { span, .. } => *span,
                Self::Power { span, .. } => *span,
                Self::If { span, .. } => *span,
                Self::Bang { span, .. } => *span,
                Self::Negate { span, .. } => *span,
                Self::Not { span, .. } => *span,
                Self::Factorial { span, .. } => *span,
                Self::Call { span, .. } => *span,
                Self::Member(node) => node.span,
                Self::Like { span, .. } => *span,
                Self::Path { span, .. } => *span,
                Self::Num(node) => node.span,
            }
        }
    }

    /// `op:('+' | '-' | '*')`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum ExprOp {
        /// `'+'`
        Plus(rt::Span),
        /// `'-'`
        Minus(rt::Span),
        /// `'*'`
        Star(rt::Span),
    }

    impl ExprOp {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Plus(span) => *span,
                Self::Minus(span) => *span,
                Self::Star(span) => *span,
            }
        }
    }

    /// `Member ::= object:Expr '->' name:NAME`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Member<'a> {
        /// `object:Expr`
        pub object: rt::Operand<Expr<'a>>,
        /// `name:NAME`
        pub name: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Comparison ::= '<' | '==' | 'not' 'in'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Comparison {
        /// `'<'`
        Less(rt::Span),
        /// `'=='`
        EqualEqual(rt::Span),
        /// `'not' 'in'`
        Not(rt::Span),
    }

    impl Comparison {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Less(span) => *span,
                Self::EqualEqual(span) => *span,
                Self::Not(span) => *span,
            }
        }
    }

    /// `Path ::= parent:Path '.' name:NAME -> Child | name:NAME -> Root`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Path<'a> {
        /// `parent:Path '.' name:NAME`
        Child {
            /// `parent:Path`
            parent: rt::Operand<Path<'a>>,
            /// `name:NAME`
            name: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `name:NAME`
        Root {
            /// `name:NAME`
            name: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Path<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Child { span, .. } => *span,
                Self::Root { span, .. } => *span,
            }
        }
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// An `Expr` has a value, as \<b\>\[every\]\</b\> \*term\* does.
    ///
    /// ```text
    /// Expr ::= left:Expr op:('+' | '-' | '*') right:Expr -> Binary
    ///        | Expr Comparison Expr -> Compare
    ///        | Expr SHIFT Expr -> Shift
    ///        | base:Expr '^' power:Expr -> Power
    ///        | test:Expr '?' then:Expr ':' else:Expr -> If
    ///        | Expr '!' Expr
    ///        | '-' Expr -> Negate
    ///        | 'not' Expr -> Not
    ///        | Expr '!' -> Factorial
    ///        | callee:Expr '(' (args:Expr (',' args:Expr)* ','?)? ')' -> Call
    ///               | Member -> Member
    ///        | Expr 'like' Expr ('escape' Expr)? -> Like
    ///        | '[' Path ']' -> Path
    ///        | NUM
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
                    (rt::operand(expr), comparison, rt::operand(expr)),
                    |(left, comparison, right), span| ast::Expr::Compare {
                        left,
                        comparison,
                        right,
                        span,
                    },
                ),
                rt::node(
                    (rt::operand(expr), shift, rt::operand(expr)),
                    |(left, shift, right), span| ast::Expr::Shift {
                        left,
                        shift,
                        right,
                        span,
                    },
                ),
                rt::node(
                    (rt::operand(expr), rt::fixed("'^'"), rt::operand(expr)),
                    |(base, _, power), span| ast::Expr::Power {
                        base,
                        power,
                        span,
                    },
                ),
                rt::node(
                    (
                        rt::operand(expr),
                        (rt::fixed("'?'"), expr.map(Box::new), rt::fixed("':'")),
                        rt::operand(expr),
                    ),
                    |(test, (_, then, _), else_), span| ast::Expr::If {
                        test,
                        then,
                        else_,
                        span,
                    },
                ),
                rt::node(
                    (rt::operand(expr), rt::fixed("'!'"), rt::operand(expr)),
                    |(left, _, right), span| ast::Expr::Bang {
                        left,
                        right,
                        span,
                    },
                ),
                rt::node(
                    (rt::fixed("'-'"), rt::operand(expr)),
                    |(_, operand), span| ast::Expr::Negate { operand, span },
                ),
                rt::node(
                    (rt::fixed("'not'"), rt::operand(expr)),
                    |(_, operand), span| ast::Expr::Not { operand, span },
                ),
                rt::node(
                    (rt::operand(expr), rt::fixed("'!'")),
                    |(operand, _), span| ast::Expr::Factorial {
                        operand,
                        span,
                    },
                ),
                rt::node(
                    (
                        rt::operand(expr),
                        (
                            rt::fixed("'('"),
                            rt::optional(
                                    nom::terminated(
                                        rt::separated(expr, rt::fixed("','")),
                                        rt::fixed("','?"),
                                    ),
                                )
                                .map(Option::unwrap_or_default),
                            rt::fixed("')'"),
                        ),
                    ),
                    |(callee, (_, args, _)), span| ast::Expr::Call {
                        callee,
                        args,
                        span,
                    },
                ),
                rt::operand(member).map(ast::Expr::Member),
                rt::node(
                    (
                        rt::operand(expr),
                        (
                            rt::fixed("'like'"),
                            expr.map(Box::new),
                            rt::optional(
                                nom::preceded(rt::fixed("'escape'"), expr.map(Box::new)),
                            ),
                        ),
                    ),
                    |(operand, (_, expr, expr_2)), span| ast::Expr::Like {
                        operand,
                        expr,
                        expr_2,
                        span,
                    },
                ),
                rt::node(
                    (rt::fixed("'['"), path, rt::fixed("']'")),
                    |(_, path, _), span| ast::Expr::Path { path, span },
                ),
                num.map(ast::Expr::Num),
            )),
        );
        parser.parse(input)
    }

    /// `op:('+' | '-' | '*')`
    fn expr_op<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ExprOp> {
        let mut parser = rt::choice((
            rt::fixed("'+'").map(ast::ExprOp::Plus),
            rt::fixed("'-'").map(ast::ExprOp::Minus),
            rt::fixed("'*'").map(ast::ExprOp::Star),
        ));
        parser.parse(input)
    }

    /// `Member ::= object:Expr '->' name:NAME`
    pub fn member<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Member<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (rt::operand(expr), rt::fixed("'->'"), name),
                |(object, _, name), span| ast::Member { object, name, span },
            ),
        );
        parser.parse(input)
    }

    /// `Comparison ::= '<' | '==' | 'not' 'in'`
    pub fn comparison<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Comparison> {
        let mut parser = rt::choice((
            rt::fixed("'<'").map(ast::Comparison::Less),
            rt::fixed("'=='").map(ast::Comparison::EqualEqual),
            rt::fixed("'not' 'in'").map(ast::Comparison::Not),
        ));
        parser.parse(input)
    }

    /// `Path ::= parent:Path '.' name:NAME -> Child | name:NAME -> Root`
    pub fn path<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Path<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (rt::operand(path), (rt::fixed("'.'"), name)),
                    |(parent, (_, name)), span| ast::Path::Child {
                        parent,
                        name,
                        span,
                    },
                ),
                rt::node(name, |name, span| ast::Path::Root { name, span }),
            )),
        );
        parser.parse(input)
    }

    /// `SHIFT ::= '<<' | '>>'`
    pub fn shift<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `NUM ::= [0-9]+`
    pub fn num<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `NAME ::= [a-z]+`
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
        /// Is called for each [`ast::Expr`].
        fn visit_expr(&mut self, node: &'a ast::Expr<'a>) {
            walk_expr(self, node);
        }
        /// Is called for each [`ast::ExprOp`].
        fn visit_expr_op(&mut self, node: &'a ast::ExprOp) {
            walk_expr_op(self, node);
        }
        /// Is called for each [`ast::Member`].
        fn visit_member(&mut self, node: &'a ast::Member<'a>) {
            walk_member(self, node);
        }
        /// Is called for each [`ast::Comparison`].
        fn visit_comparison(&mut self, node: &'a ast::Comparison) {
            walk_comparison(self, node);
        }
        /// Is called for each [`ast::Path`].
        fn visit_path(&mut self, node: &'a ast::Path<'a>) {
            walk_path(self, node);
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
            ast::Expr::Compare { left, comparison, right, .. } => {
                left.descend(|item| {
                    visitor.visit_expr(item);
                });
                visitor.visit_comparison(comparison);
                right
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Shift { left, shift, right, .. } => {
                left.descend(|item| {
                    visitor.visit_expr(item);
                });
                visitor.text(shift);
                right
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Power { base, power, .. } => {
                base.descend(|item| {
                    visitor.visit_expr(item);
                });
                power
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::If { test, then, else_, .. } => {
                test.descend(|item| {
                    visitor.visit_expr(item);
                });
                visitor.visit_expr(then);
                else_
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Bang { left, right, .. } => {
                left.descend(|item| {
                    visitor.visit_expr(item);
                });
                right
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Negate { operand, .. } => {
                operand
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Not { operand, .. } => {
                operand
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Factorial { operand, .. } => {
                operand
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Call { callee, args, .. } => {
                callee
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
                for item in args {
                    visitor.visit_expr(item);
                }
            }
            ast::Expr::Member(node) => {
                node.descend(|item| {
                    visitor.visit_member(item);
                });
            }
            ast::Expr::Like { operand, expr, expr_2, .. } => {
                operand
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
                visitor.visit_expr(expr);
                if let Some(item) = expr_2 {
                    visitor.visit_expr(item);
                }
            }
            ast::Expr::Path { path, .. } => {
                visitor.visit_path(path);
            }
            ast::Expr::Num(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::ExprOp`].
    pub fn walk_expr_op<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::ExprOp) {}

    /// Visits the parts of an [`ast::Member`].
    pub fn walk_member<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Member<'a>,
    ) {
        visitor.enter("Member", node.span);
        node.object
            .descend(|item| {
                visitor.visit_expr(item);
            });
        visitor.text(&node.name);
    }

    /// Visits the parts of an [`ast::Comparison`].
    pub fn walk_comparison<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Comparison,
    ) {
        visitor.enter("Comparison", node.span());
    }

    /// Visits the parts of an [`ast::Path`].
    pub fn walk_path<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Path<'a>) {
        visitor.enter("Path", node.span());
        match node {
            ast::Path::Child { parent, name, .. } => {
                parent
                    .descend(|item| {
                        visitor.visit_path(item);
                    });
                visitor.text(name);
            }
            ast::Path::Root { name, .. } => {
                visitor.text(name);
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
    &[0, 3, 5],
    2100653823,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("levels.ebnf", r"/* Operators of every kind, among tokens. */

// An `Expr` has a value, as <b>[every]</b> *term* does.
Expr ::= left:Expr op:('+' | '-' | '*') right:Expr -> Binary
       | Expr Comparison Expr -> Compare
       | Expr SHIFT Expr -> Shift
       | base:Expr '^' power:Expr -> Power
       | test:Expr '?' then:Expr ':' else:Expr -> If
       | Expr '!' Expr
       | '-' Expr -> Negate
       | 'not' Expr -> Not
       | Expr '!' -> Factorial
       | callee:Expr '(' (args:Expr (',' args:Expr)* ','?)? ')' -> Call
              | Member -> Member
       | Expr 'like' Expr ('escape' Expr)? -> Like
       | '[' Path ']' -> Path

       | NUM
Member ::= object:Expr '->' name:NAME
Comparison ::= '<' | '==' | 'not' 'in'
Path ::= parent:Path '.' name:NAME -> Child | name:NAME -> Root
SHIFT ::= '<<' | '>>'
NUM ::= [0-9]+
NAME ::= [a-z]+
@pass ' '
@right '?'
@prefix 'not'
@nonassoc '<' '==' 'like'
@left 'not' '<<'
@left '+' '-' '>>'
@left '*' '!'
@prefix '-'
@right '^'
@postfix '!' '(' '->'
@describe NUM 'a number'
"),
];
