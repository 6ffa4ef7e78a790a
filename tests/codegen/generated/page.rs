// Generated from Page.g4 by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `page`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Page<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Page<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(21, text, limits, parser::page)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Page<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Page<'_>>> {
    GRAMMAR.parse_recovering(21, text, limits, parser::page)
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
        Rule::new(0, parser::open),
        Rule::new(1, parser::text),
        Rule::new(2, parser::close),
        Rule::new(3, parser::raw),
        Rule::new(4, parser::end),
        Rule::new(5, parser::power),
        Rule::new(6, parser::plus),
        Rule::new(7, parser::minus),
        Rule::new(8, parser::d0),
        Rule::new(9, parser::d1),
        Rule::new(10, parser::d2),
        Rule::new(11, parser::d3),
        Rule::new(12, parser::d4),
        Rule::new(13, parser::d5),
        Rule::new(14, parser::d6),
        Rule::new(15, parser::d7),
        Rule::new(16, parser::d8),
        Rule::new(17, parser::d9),
        Rule::new(18, parser::id),
        Rule::new(21, parser::page),
        Rule::new(22, parser::part),
        Rule::new(23, parser::expr),
        Rule::new(26, parser::eof),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `page : parts+=part* EOF ;`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Page<'a> {
        /// `parts+=part*`
        pub parts: Vec<Part<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// ```text
    /// part : TEXT                         # Text
    ///      | OPEN value=expr CLOSE        # Hole
    ///      | OPEN 'raw' .*? ';' .*? CLOSE # Raw
    ///      ;
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Part<'a> {
        /// `TEXT`
        Text(rt::Text<'a>),
        /// `OPEN value=expr CLOSE`
        Hole {
            /// `OPEN`
            open: rt::Text<'a>,
            /// `value:expr`
            value: Expr<'a>,
            /// `CLOSE`
            close: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `OPEN 'raw' .*? ';' .*? CLOSE`
        Raw {
            /// `OPEN`
            open: rt::Text<'a>,
            /// `.*?`
            items: Vec<PartItem<'a>>,
            /// `.*?`
            items_2: Vec<PartRawItem<'a>>,
            /// `CLOSE`
            close: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Part<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Text(node) => node.span,
                Self::Hole { span, .. } => *span,
                Self::Raw { span, .. } => *span,
            }
        }
    }

    /// `.`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum PartItem<'a> {
        /// `.`
        Open(rt::Text<'a>),
        /// `.`
        Text(rt::Text<'a>),
        /// `.`
        Close(rt::Text<'a>),
        /// `.`
        Raw(rt::Text<'a>),
        /// `.`
        End(rt::Text<'a>),
        /// `.`
        Power(rt::Text<'a>),
        /// `.`
        Plus(rt::Text<'a>),
        /// `.`
        Minus(rt::Text<'a>),
        /// `.`
        D0(rt::Text<'a>),
        /// `.`
        D1(rt::Text<'a>),
        /// `.`
        D2(rt::Text<'a>),
        /// `.`
        D3(rt::Text<'a>),
        /// `.`
        D4(rt::Text<'a>),
        /// `.`
        D5(rt::Text<'a>),
        /// `.`
        D6(rt::Text<'a>),
        /// `.`
        D7(rt::Text<'a>),
        /// `.`
        D8(rt::Text<'a>),
        /// `.`
        D9(rt::Text<'a>),
        /// `.`
        Id(rt::Text<'a>),
    }

    impl PartItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Open(node) => node.span,
                Self::Text(node) => node.span,
                Self::Close(node) => node.span,
                Self::Raw(node) => node.span,
                Self::End(node) => node.span,
                Self::Power(node) => node.span,
                Self::Plus(node) => node.span,
                Self::Minus(node) => node.span,
                Self::D0(node) => node.span,
                Self::D1(node) => node.span,
                Self::D2(node) => node.span,
                Self::D3(node) => node.span,
                Self::D4(node) => node.span,
                Self::D5(node) => node.span,
                Self::D6(node) => node.span,
                Self::D7(node) => node.span,
                Self::D8(node) => node.span,
                Self::D9(node) => node.span,
                Self::Id(node) => node.span,
            }
        }
    }

    /// `.`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum PartRawItem<'a> {
        /// `.`
        Open(rt::Text<'a>),
        /// `.`
        Text(rt::Text<'a>),
        /// `.`
        Close(rt::Text<'a>),
        /// `.`
        Raw(rt::Text<'a>),
        /// `.`
        End(rt::Text<'a>),
        /// `.`
        Power(rt::Text<'a>),
        /// `.`
        Plus(rt::Text<'a>),
        /// `.`
        Minus(rt::Text<'a>),
        /// `.`
        D0(rt::Text<'a>),
        /// `.`
        D1(rt::Text<'a>),
        /// `.`
        D2(rt::Text<'a>),
        /// `.`
        D3(rt::Text<'a>),
        /// `.`
        D4(rt::Text<'a>),
        /// `.`
        D5(rt::Text<'a>),
        /// `.`
        D6(rt::Text<'a>),
        /// `.`
        D7(rt::Text<'a>),
        /// `.`
        D8(rt::Text<'a>),
        /// `.`
        D9(rt::Text<'a>),
        /// `.`
        Id(rt::Text<'a>),
    }

    impl PartRawItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Open(node) => node.span,
                Self::Text(node) => node.span,
                Self::Close(node) => node.span,
                Self::Raw(node) => node.span,
                Self::End(node) => node.span,
                Self::Power(node) => node.span,
                Self::Plus(node) => node.span,
                Self::Minus(node) => node.span,
                Self::D0(node) => node.span,
                Self::D1(node) => node.span,
                Self::D2(node) => node.span,
                Self::D3(node) => node.span,
                Self::D4(node) => node.span,
                Self::D5(node) => node.span,
                Self::D6(node) => node.span,
                Self::D7(node) => node.span,
                Self::D8(node) => node.span,
                Self::D9(node) => node.span,
                Self::Id(node) => node.span,
            }
        }
    }

    /// ```text
    /// expr : <assoc=right> expr '^' expr  # Power
    ///      | '-' expr                     # Negation
    ///      | left=expr op=('+' | MINUS) right=expr # Sum
    ///      | ID                           # Name
    ///      ;
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Expr<'a> {
        /// `expr '^' expr`
        Power {
            /// `expr`
            left: rt::Operand<Expr<'a>>,
            /// `expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'-' expr`
        Negation {
            /// `expr`
            operand: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `left=expr op=('+' | MINUS) right=expr`
        Sum {
            /// `left:expr`
            left: rt::Operand<Expr<'a>>,
            /// `op:('+' | MINUS)`
            op: ExprOp<'a>,
            /// `right:expr`
            right: rt::Operand<Expr<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `ID`
        Name(rt::Text<'a>),
    }

    impl Expr<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Power { span, .. } => *span,
                Self::Negation { span, .. } => *span,
                Self::Sum { span, .. } => *span,
                Self::Name(node) => node.span,
            }
        }
    }

    /// `op:('+' | MINUS)`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum ExprOp<'a> {
        /// `'+'`
        Plus(rt::Span),
        /// `MINUS`
        Minus(rt::Text<'a>),
    }

    impl ExprOp<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Plus(span) => *span,
                Self::Minus(node) => node.span,
            }
        }
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// `OPEN : '{' -> pushMode(Code) ;`
    pub fn open<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `TEXT : [a-z ]+ ;`
    pub fn text<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `CLOSE : '}' -> popMode ;`
    pub fn close<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `RAW : 'raw' ;`
    pub fn raw<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `END : ';' ;`
    pub fn end<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `POWER : '^' ;`
    pub fn power<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `PLUS : '+' ;`
    pub fn plus<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `MINUS : '-' ;`
    pub fn minus<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D0 : '0' ;`
    pub fn d0<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D1 : '1' ;`
    pub fn d1<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D2 : '2' ;`
    pub fn d2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D3 : '3' ;`
    pub fn d3<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D4 : '4' ;`
    pub fn d4<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D5 : '5' ;`
    pub fn d5<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D6 : '6' ;`
    pub fn d6<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D7 : '7' ;`
    pub fn d7<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D8 : '8' ;`
    pub fn d8<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `D9 : '9' ;`
    pub fn d9<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `ID : [a-z]+ ;`
    pub fn id<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `page : parts+=part* EOF ;`
    pub fn page<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Page<'a>> {
        let mut parser = rt::node(
            (rt::repeat(0, None, part), rt::fixed("EOF")),
            |(parts, _), span| ast::Page { parts, span },
        );
        parser.parse(input)
    }

    /// ```text
    /// part : TEXT                         # Text
    ///      | OPEN value=expr CLOSE        # Hole
    ///      | OPEN 'raw' .*? ';' .*? CLOSE # Raw
    ///      ;
    /// ```
    pub fn part<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Part<'a>> {
        let mut parser = rt::choice((
            text.map(ast::Part::Text),
            rt::node(
                (open, expr, close),
                |(open, value, close), span| ast::Part::Hole {
                    open,
                    value,
                    close,
                    span,
                },
            ),
            rt::node(
                (
                    open,
                    rt::fixed("'raw'"),
                    rt::repeat(0, None, part_item),
                    rt::fixed("';'"),
                    rt::repeat(0, None, part_raw_item),
                    close,
                ),
                |(open, _, items, _, items_2, close), span| ast::Part::Raw {
                    open,
                    items,
                    items_2,
                    close,
                    span,
                },
            ),
        ));
        parser.parse(input)
    }

    /// `.`
    fn part_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::PartItem<'a>> {
        let mut parser = rt::choice(
            rt::Wide(
                (
                    open.map(ast::PartItem::Open),
                    text.map(ast::PartItem::Text),
                    close.map(ast::PartItem::Close),
                    raw.map(ast::PartItem::Raw),
                    end.map(ast::PartItem::End),
                    power.map(ast::PartItem::Power),
                    plus.map(ast::PartItem::Plus),
                    minus.map(ast::PartItem::Minus),
                    d0.map(ast::PartItem::D0),
                    d1.map(ast::PartItem::D1),
                    d2.map(ast::PartItem::D2),
                    d3.map(ast::PartItem::D3),
                    d4.map(ast::PartItem::D4),
                    d5.map(ast::PartItem::D5),
                    d6.map(ast::PartItem::D6),
                    d7.map(ast::PartItem::D7),
                ),
                (
                    d8.map(ast::PartItem::D8),
                    d9.map(ast::PartItem::D9),
                    id.map(ast::PartItem::Id),
                ),
            ),
        );
        parser.parse(input)
    }

    /// `.`
    fn part_raw_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::PartRawItem<'a>> {
        let mut parser = rt::choice(
            rt::Wide(
                (
                    open.map(ast::PartRawItem::Open),
                    text.map(ast::PartRawItem::Text),
                    close.map(ast::PartRawItem::Close),
                    raw.map(ast::PartRawItem::Raw),
                    end.map(ast::PartRawItem::End),
                    power.map(ast::PartRawItem::Power),
                    plus.map(ast::PartRawItem::Plus),
                    minus.map(ast::PartRawItem::Minus),
                    d0.map(ast::PartRawItem::D0),
                    d1.map(ast::PartRawItem::D1),
                    d2.map(ast::PartRawItem::D2),
                    d3.map(ast::PartRawItem::D3),
                    d4.map(ast::PartRawItem::D4),
                    d5.map(ast::PartRawItem::D5),
                    d6.map(ast::PartRawItem::D6),
                    d7.map(ast::PartRawItem::D7),
                ),
                (
                    d8.map(ast::PartRawItem::D8),
                    d9.map(ast::PartRawItem::D9),
                    id.map(ast::PartRawItem::Id),
                ),
            ),
        );
        parser.parse(input)
    }

    /// ```text
    /// expr : <assoc=right> expr '^' expr  # Power
    ///      | '-' expr                     # Negation
    ///      | left=expr op=('+' | MINUS) right=expr # Sum
    ///      | ID                           # Name
    ///      ;
    /// ```
    pub fn expr<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Expr<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (rt::operand(expr), rt::fixed("'^'"), rt::operand(expr)),
                    |(left, _, right), span| ast::Expr::Power {
                        left,
                        right,
                        span,
                    },
                ),
                rt::node(
                    (rt::fixed("'-'"), rt::operand(expr)),
                    |(_, operand), span| ast::Expr::Negation {
                        operand,
                        span,
                    },
                ),
                rt::node(
                    (rt::operand(expr), expr_op, rt::operand(expr)),
                    |(left, op, right), span| ast::Expr::Sum {
                        left,
                        op,
                        right,
                        span,
                    },
                ),
                id.map(ast::Expr::Name),
            )),
        );
        parser.parse(input)
    }

    /// `op:('+' | MINUS)`
    fn expr_op<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ExprOp<'a>> {
        let mut parser = rt::choice((
            rt::fixed("'+'").map(ast::ExprOp::Plus),
            minus.map(ast::ExprOp::Minus),
        ));
        parser.parse(input)
    }

    /// `EOF`
    pub fn eof<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::Page`].
        fn visit_page(&mut self, node: &'a ast::Page<'a>) {
            walk_page(self, node);
        }
        /// Is called for each [`ast::Part`].
        fn visit_part(&mut self, node: &'a ast::Part<'a>) {
            walk_part(self, node);
        }
        /// Is called for each [`ast::PartItem`].
        fn visit_part_item(&mut self, node: &'a ast::PartItem<'a>) {
            walk_part_item(self, node);
        }
        /// Is called for each [`ast::PartRawItem`].
        fn visit_part_raw_item(&mut self, node: &'a ast::PartRawItem<'a>) {
            walk_part_raw_item(self, node);
        }
        /// Is called for each [`ast::Expr`].
        fn visit_expr(&mut self, node: &'a ast::Expr<'a>) {
            walk_expr(self, node);
        }
        /// Is called for each [`ast::ExprOp`].
        fn visit_expr_op(&mut self, node: &'a ast::ExprOp<'a>) {
            walk_expr_op(self, node);
        }
    }

    /// Visits the parts of an [`ast::Page`].
    pub fn walk_page<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Page<'a>) {
        visitor.enter("page", node.span);
        for item in &node.parts {
            visitor.visit_part(item);
        }
    }

    /// Visits the parts of an [`ast::Part`].
    pub fn walk_part<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Part<'a>) {
        visitor.enter("part", node.span());
        match node {
            ast::Part::Text(node) => {
                visitor.text(node);
            }
            ast::Part::Hole { open, value, close, .. } => {
                visitor.text(open);
                visitor.visit_expr(value);
                visitor.text(close);
            }
            ast::Part::Raw { open, items, items_2, close, .. } => {
                visitor.text(open);
                for item in items {
                    visitor.visit_part_item(item);
                }
                for item in items_2 {
                    visitor.visit_part_raw_item(item);
                }
                visitor.text(close);
            }
        }
    }

    /// Visits the parts of an [`ast::PartItem`].
    pub fn walk_part_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::PartItem<'a>,
    ) {
        match node {
            ast::PartItem::Open(node) => {
                visitor.text(node);
            }
            ast::PartItem::Text(node) => {
                visitor.text(node);
            }
            ast::PartItem::Close(node) => {
                visitor.text(node);
            }
            ast::PartItem::Raw(node) => {
                visitor.text(node);
            }
            ast::PartItem::End(node) => {
                visitor.text(node);
            }
            ast::PartItem::Power(node) => {
                visitor.text(node);
            }
            ast::PartItem::Plus(node) => {
                visitor.text(node);
            }
            ast::PartItem::Minus(node) => {
                visitor.text(node);
            }
            ast::PartItem::D0(node) => {
                visitor.text(node);
            }
            ast::PartItem::D1(node) => {
                visitor.text(node);
            }
            ast::PartItem::D2(node) => {
                visitor.text(node);
            }
            ast::PartItem::D3(node) => {
                visitor.text(node);
            }
            ast::PartItem::D4(node) => {
                visitor.text(node);
            }
            ast::PartItem::D5(node) => {
                visitor.text(node);
            }
            ast::PartItem::D6(node) => {
                visitor.text(node);
            }
            ast::PartItem::D7(node) => {
                visitor.text(node);
            }
            ast::PartItem::D8(node) => {
                visitor.text(node);
            }
            ast::PartItem::D9(node) => {
                visitor.text(node);
            }
            ast::PartItem::Id(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::PartRawItem`].
    pub fn walk_part_raw_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::PartRawItem<'a>,
    ) {
        match node {
            ast::PartRawItem::Open(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Text(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Close(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Raw(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::End(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Power(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Plus(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Minus(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D0(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D1(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D2(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D3(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D4(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D5(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D6(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D7(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D8(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::D9(node) => {
                visitor.text(node);
            }
            ast::PartRawItem::Id(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::Expr`].
    pub fn walk_expr<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Expr<'a>) {
        visitor.enter("expr", node.span());
        match node {
            ast::Expr::Power { left, right, .. } => {
                left.descend(|item| {
                    visitor.visit_expr(item);
                });
                right
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Negation { operand, .. } => {
                operand
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Sum { left, op, right, .. } => {
                left.descend(|item| {
                    visitor.visit_expr(item);
                });
                visitor.visit_expr_op(op);
                right
                    .descend(|item| {
                        visitor.visit_expr(item);
                    });
            }
            ast::Expr::Name(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::ExprOp`].
    pub fn walk_expr_op<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::ExprOp<'a>,
    ) {
        if let ast::ExprOp::Minus(node) = node {
            visitor.text(node);
        }
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Antlr)
    },
    &[21],
    2457085637,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("Page.g4", r"// ANTLR's tokens and precedence, a lazy loop, and a choice of more tokens than a tuple holds.
parser grammar Page;
options { tokenVocab = PageLexer; }

page : parts+=part* EOF ;
part : TEXT                         # Text
     | OPEN value=expr CLOSE        # Hole
     | OPEN 'raw' .*? ';' .*? CLOSE # Raw
     ;
expr : <assoc=right> expr '^' expr  # Power
     | '-' expr                     # Negation
     | left=expr op=('+' | MINUS) right=expr # Sum
     | ID                           # Name
     ;
"),
    ("PageLexer.g4", r"lexer grammar PageLexer;

OPEN : '{' -> pushMode(Code) ;
TEXT : [a-z ]+ ;

mode Code;
CLOSE : '}' -> popMode ;
RAW : 'raw' ; END : ';' ; POWER : '^' ; PLUS : '+' ; MINUS : '-' ;
D0 : '0' ; D1 : '1' ; D2 : '2' ; D3 : '3' ; D4 : '4' ; D5 : '5' ; D6 : '6' ; D7 : '7' ; D8 : '8' ; D9 : '9' ;
ID : [a-z]+ ;
COMMENT : '/*' .*? '*/' -> skip ;
SPACE : ' ' -> skip ;
"),
];
