// Generated from letters.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `Line`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Line<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Line<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::line)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Line<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Line<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::line)
}

/// Parses a whole text as `Sum`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse_sum(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Sum<'_>, parsling::runtime::Error> {
    parse_sum_with(text, parsling::runtime::Limits::default())
}

/// [`parse_sum`], with other limits.
///
/// # Errors
///
/// If the text does not match, or is past a limit.
pub fn parse_sum_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> Result<ast::Sum<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(2, text, limits, parser::sum)
}

/// [`parse_sum`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_sum_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Sum<'_>>> {
    parse_sum_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_sum_recovering`], with other limits.
pub fn parse_sum_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Sum<'_>>> {
    GRAMMAR.parse_recovering(2, text, limits, parser::sum)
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
        Rule::new(0, parser::line),
        Rule::new(1, parser::item),
        Rule::new(2, parser::sum),
        Rule::new(3, parser::flags),
        Rule::new(4, parser::comment),
        Rule::new(5, parser::space),
        Rule::new(6, parser::digits),
        Rule::new(7, parser::host),
        Rule::new(8, parser::digits_2),
        Rule::new(9, parser::sub_host),
        Rule::new(10, parser::digit),
        Rule::new(11, parser::alpha),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// Labels, look-ahead, Unicode classes and imports, among characters.
    ///
    /// `Line    ::= items:Item (';' items:Item)* note:Comment?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Line<'a> {
        /// `items:Item (';' items:Item)*`
        pub items: Vec<Item<'a>>,
        /// `note:Comment?`
        pub note: Option<Comment<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// ```text
    /// Item    ::= größe:(\p{Greek}+) !'=' -> Wörter
    ///           | key:(\p{Greek}+) '=' Sum -> Setting
    ///           | '@' host ':' digits -> Address
    ///           | '#' &([0-9]* [0-9] 'x') code:([0-9a-z]+) -> Code
    ///           | '$' !('a'* 'ab') span:[a-c] visitor:[a-c]* -> Odd
    ///           | '%' Flags
    /// ```
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Item<'a> {
        /// `größe:(\p{Greek}+) !'='`
        Wörter {
            /// `größe:(\p{Greek}+)`
            größe: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `key:(\p{Greek}+) '=' Sum`
        Setting {
            /// `key:(\p{Greek}+)`
            key: rt::Text<'a>,
            /// `Sum`
            sum: Sum<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'@' host ':' digits`
        Address {
            /// `host`
            host: Host<'a>,
            /// `digits`
            digits: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'#' &([0-9]* [0-9] 'x') code:([0-9a-z]+)`
        Code {
            /// `code:([0-9a-z]+)`
            code: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'$' !('a'* 'ab') span:[a-c] visitor:[a-c]*`
        Odd {
            /// `span:[a-c]`
            span_2: rt::Text<'a>,
            /// `visitor:[a-c]*`
            visitor: Vec<rt::Text<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'%' Flags`
        Percent(ItemPercent),
    }

    impl Item<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Wörter { span, .. } => *span,
                Self::Setting { span, .. } => *span,
                Self::Address { span, .. } => *span,
                Self::Code { span, .. } => *span,
                Self::Odd { span, .. } => *span,
                Self::Percent(node) => node.span,
            }
        }
    }

    /// `'%' Flags`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct ItemPercent {
        /// `Flags`
        pub flags: Flags,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Sum     ::= Sum Space op:('+' | '×' | '××') Space Sum -> Step | '(' Sum ')' | number:digits`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Sum<'a> {
        /// `Sum Space op:('+' | '×' | '××') Space Sum`
        Step {
            /// `Sum`
            left: rt::Operand<Sum<'a>>,
            /// `op:('+' | '×' | '××')`
            op: SumOp,
            /// `Sum`
            right: rt::Operand<Sum<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'(' Sum ')'`
        Paren {
            /// `Sum`
            sum: Box<Sum<'a>>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `number:digits`
        Digits {
            /// `number:digits`
            number: rt::Text<'a>,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Sum<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Step { span, .. } => *span,
                Self::Paren { span, .. } => *span,
                Self::Digits { span, .. } => *span,
            }
        }
    }

    /// `op:('+' | '×' | '××')`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum SumOp {
        /// `'+'`
        Plus(rt::Span),
        /// `'×'`
        Ud7(rt::Span),
        /// `'××'`
        Ud7Ud7(rt::Span),
    }

    impl SumOp {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Plus(span) => *span,
                Self::Ud7(span) => *span,
                Self::Ud7Ud7(span) => *span,
            }
        }
    }

    /// `Flags   ::= Flags on:'+' -> More | ('a' | 'b') -> First`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Flags {
        /// `Flags on:'+'`
        More {
            /// `Flags`
            operand: rt::Operand<Flags>,
            /// `on:'+'`
            on: rt::Span,
            /// The bytes that it was read from.
            span: rt::Span,
        },
        /// `'a' | 'b'`
        First {
            /// `'a' | 'b'`
            keyword: FlagsKeyword,
            /// The bytes that it was read from.
            span: rt::Span,
        },
    }

    impl Flags {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::More { span, .. } => *span,
                Self::First { span, .. } => *span,
            }
        }
    }

    /// `'a' | 'b'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum FlagsKeyword {
        /// `'a'`
        A(rt::Span),
        /// `'b'`
        B(rt::Span),
    }

    impl FlagsKeyword {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::A(span) => *span,
                Self::B(span) => *span,
            }
        }
    }

    /// `Comment ::= '/*' (Comment | !('/*' | '*/') [*/a-c])* '*/'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Comment<'a> {
        /// `(Comment | !('/*' | '*/') [*/a-c])*`
        pub items: Vec<CommentItem<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Comment | !('/*' | '*/') [*/a-c]`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum CommentItem<'a> {
        /// `Comment`
        Comment(Comment<'a>),
        /// `!('/*' | '*/') [*/a-c]`
        Not(CommentItemNot<'a>),
    }

    impl CommentItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Comment(node) => node.span,
                Self::Not(node) => node.span,
            }
        }
    }

    /// `!('/*' | '*/') [*/a-c]`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct CommentItemNot<'a> {
        /// `[*/a-c]`
        pub character: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// It names a machine.
    ///
    /// `host      = "h" digits *( "." sub-host )`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Host<'a> {
        /// `digits`
        pub digits: rt::Text<'a>,
        /// `*( "." sub-host )`
        pub sub_hosts: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// Labels, look-ahead, Unicode classes and imports, among characters.
    ///
    /// `Line    ::= items:Item (';' items:Item)* note:Comment?`
    pub fn line<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Line<'a>> {
        let mut parser = rt::node(
            (rt::separated(item, rt::fixed("';'")), rt::optional(comment)),
            |(items, note), span| ast::Line { items, note, span },
        );
        parser.parse(input)
    }

    /// ```text
    /// Item    ::= größe:(\p{Greek}+) !'=' -> Wörter
    ///           | key:(\p{Greek}+) '=' Sum -> Setting
    ///           | '@' host ':' digits -> Address
    ///           | '#' &([0-9]* [0-9] 'x') code:([0-9a-z]+) -> Code
    ///           | '$' !('a'* 'ab') span:[a-c] visitor:[a-c]* -> Odd
    ///           | '%' Flags
    /// ```
    pub fn item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Item<'a>> {
        let mut parser = rt::choice((
            rt::node(
                (rt::text, rt::fixed("!'='")),
                |(größe, _), span| ast::Item::Wörter {
                    größe,
                    span,
                },
            ),
            rt::node(
                (rt::text, rt::fixed("'='"), sum),
                |(key, _, sum), span| ast::Item::Setting {
                    key,
                    sum,
                    span,
                },
            ),
            rt::node(
                (rt::fixed("'@'"), host, rt::fixed("':'"), digits),
                |(_, host, _, digits), span| ast::Item::Address {
                    host,
                    digits,
                    span,
                },
            ),
            rt::node(
                (rt::fixed("'#'"), rt::fixed("&([0-9]* [0-9] 'x')"), rt::text),
                |(_, _, code), span| ast::Item::Code { code, span },
            ),
            rt::node(
                (
                    rt::fixed("'$'"),
                    rt::fixed("!('a'* 'ab')"),
                    rt::text,
                    rt::repeat(0, None, rt::text),
                ),
                |(_, _, span_2, visitor), span| ast::Item::Odd {
                    span_2,
                    visitor,
                    span,
                },
            ),
            item_percent.map(ast::Item::Percent),
        ));
        parser.parse(input)
    }

    /// `'%' Flags`
    fn item_percent<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ItemPercent> {
        let mut parser = rt::node(
            (rt::fixed("'%'"), flags),
            |(_, flags), span| ast::ItemPercent { flags, span },
        );
        parser.parse(input)
    }

    /// `Sum     ::= Sum Space op:('+' | '×' | '××') Space Sum -> Step | '(' Sum ')' | number:digits`
    pub fn sum<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Sum<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (
                        rt::operand(sum),
                        (rt::fixed("Space"), sum_op, rt::fixed("Space")),
                        rt::operand(sum),
                    ),
                    |(left, (_, op, _), right), span| ast::Sum::Step {
                        left,
                        op,
                        right,
                        span,
                    },
                ),
                rt::node(
                    (rt::fixed("'('"), sum.map(Box::new), rt::fixed("')'")),
                    |(_, sum, _), span| ast::Sum::Paren { sum, span },
                ),
                rt::node(digits, |number, span| ast::Sum::Digits { number, span }),
            )),
        );
        parser.parse(input)
    }

    /// `op:('+' | '×' | '××')`
    fn sum_op<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SumOp> {
        let mut parser = rt::choice((
            rt::fixed("'+'").map(ast::SumOp::Plus),
            rt::fixed("'×'").map(ast::SumOp::Ud7),
            rt::fixed("'××'").map(ast::SumOp::Ud7Ud7),
        ));
        parser.parse(input)
    }

    /// `Flags   ::= Flags on:'+' -> More | ('a' | 'b') -> First`
    pub fn flags<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Flags> {
        let mut parser = rt::nested(
            rt::choice((
                rt::node(
                    (rt::operand(flags), rt::fixed("on:'+'")),
                    |(operand, on), span| ast::Flags::More {
                        operand,
                        on,
                        span,
                    },
                ),
                rt::node(flags_keyword, |keyword, span| ast::Flags::First { keyword, span }),
            )),
        );
        parser.parse(input)
    }

    /// `'a' | 'b'`
    fn flags_keyword<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::FlagsKeyword> {
        let mut parser = rt::choice((
            rt::fixed("'a'").map(ast::FlagsKeyword::A),
            rt::fixed("'b'").map(ast::FlagsKeyword::B),
        ));
        parser.parse(input)
    }

    /// `Comment ::= '/*' (Comment | !('/*' | '*/') [*/a-c])* '*/'`
    pub fn comment<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Comment<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (rt::fixed("'/*'"), rt::repeat(0, None, comment_item), rt::fixed("'*/'")),
                |(_, items, _), span| ast::Comment { items, span },
            ),
        );
        parser.parse(input)
    }

    /// `Comment | !('/*' | '*/') [*/a-c]`
    fn comment_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::CommentItem<'a>> {
        let mut parser = rt::choice((
            comment.map(ast::CommentItem::Comment),
            comment_item_not.map(ast::CommentItem::Not),
        ));
        parser.parse(input)
    }

    /// `!('/*' | '*/') [*/a-c]`
    fn comment_item_not<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::CommentItemNot<'a>> {
        let mut parser = rt::node(
            (rt::fixed("!('/*' | '*/')"), rt::text),
            |(_, character), span| ast::CommentItemNot {
                character,
                span,
            },
        );
        parser.parse(input)
    }

    /// `Space   ::= ' '*`
    pub fn space<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `digits  ::= [0-9] [0-9]`
    pub fn digits<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// It names a machine.
    ///
    /// `host      = "h" digits *( "." sub-host )`
    pub fn host<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Host<'a>> {
        let mut parser = rt::node(
            (
                rt::fixed("\"h\""),
                digits_2,
                rt::repeat(0, None, nom::preceded(rt::fixed("\".\""), sub_host)),
            ),
            |(_, digits, sub_hosts), span| ast::Host {
                digits,
                sub_hosts,
                span,
            },
        );
        parser.parse(input)
    }

    /// `digits    = 3DIGIT`
    pub fn digits_2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `sub-host  = 1*ALPHA`
    pub fn sub_host<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `DIGIT`
    pub fn digit<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `ALPHA`
    pub fn alpha<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::Line`].
        fn visit_line(&mut self, node: &'a ast::Line<'a>) {
            walk_line(self, node);
        }
        /// Is called for each [`ast::Item`].
        fn visit_item(&mut self, node: &'a ast::Item<'a>) {
            walk_item(self, node);
        }
        /// Is called for each [`ast::ItemPercent`].
        fn visit_item_percent(&mut self, node: &'a ast::ItemPercent) {
            walk_item_percent(self, node);
        }
        /// Is called for each [`ast::Sum`].
        fn visit_sum(&mut self, node: &'a ast::Sum<'a>) {
            walk_sum(self, node);
        }
        /// Is called for each [`ast::SumOp`].
        fn visit_sum_op(&mut self, node: &'a ast::SumOp) {
            walk_sum_op(self, node);
        }
        /// Is called for each [`ast::Flags`].
        fn visit_flags(&mut self, node: &'a ast::Flags) {
            walk_flags(self, node);
        }
        /// Is called for each [`ast::FlagsKeyword`].
        fn visit_flags_keyword(&mut self, node: &'a ast::FlagsKeyword) {
            walk_flags_keyword(self, node);
        }
        /// Is called for each [`ast::Comment`].
        fn visit_comment(&mut self, node: &'a ast::Comment<'a>) {
            walk_comment(self, node);
        }
        /// Is called for each [`ast::CommentItem`].
        fn visit_comment_item(&mut self, node: &'a ast::CommentItem<'a>) {
            walk_comment_item(self, node);
        }
        /// Is called for each [`ast::CommentItemNot`].
        fn visit_comment_item_not(&mut self, node: &'a ast::CommentItemNot<'a>) {
            walk_comment_item_not(self, node);
        }
        /// Is called for each [`ast::Host`].
        fn visit_host(&mut self, node: &'a ast::Host<'a>) {
            walk_host(self, node);
        }
    }

    /// Visits the parts of an [`ast::Line`].
    pub fn walk_line<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Line<'a>) {
        visitor.enter("Line", node.span);
        for item in &node.items {
            visitor.visit_item(item);
        }
        if let Some(item) = &node.note {
            visitor.visit_comment(item);
        }
    }

    /// Visits the parts of an [`ast::Item`].
    pub fn walk_item<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Item<'a>) {
        visitor.enter("Item", node.span());
        match node {
            ast::Item::Wörter { größe, .. } => {
                visitor.text(größe);
            }
            ast::Item::Setting { key, sum, .. } => {
                visitor.text(key);
                visitor.visit_sum(sum);
            }
            ast::Item::Address { host, digits, .. } => {
                visitor.visit_host(host);
                visitor.text(digits);
            }
            ast::Item::Code { code, .. } => {
                visitor.text(code);
            }
            ast::Item::Odd { span_2, visitor: visitor_, .. } => {
                visitor.text(span_2);
                for item in visitor_ {
                    visitor.text(item);
                }
            }
            ast::Item::Percent(node) => {
                visitor.visit_item_percent(node);
            }
        }
    }

    /// Visits the parts of an [`ast::ItemPercent`].
    pub fn walk_item_percent<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::ItemPercent,
    ) {
        visitor.visit_flags(&node.flags);
    }

    /// Visits the parts of an [`ast::Sum`].
    pub fn walk_sum<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Sum<'a>) {
        visitor.enter("Sum", node.span());
        match node {
            ast::Sum::Step { left, op, right, .. } => {
                left.descend(|item| {
                    visitor.visit_sum(item);
                });
                visitor.visit_sum_op(op);
                right
                    .descend(|item| {
                        visitor.visit_sum(item);
                    });
            }
            ast::Sum::Paren { sum, .. } => {
                visitor.visit_sum(sum);
            }
            ast::Sum::Digits { number, .. } => {
                visitor.text(number);
            }
        }
    }

    /// Visits the parts of an [`ast::SumOp`].
    pub fn walk_sum_op<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::SumOp) {}

    /// Visits the parts of an [`ast::Flags`].
    pub fn walk_flags<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Flags) {
        visitor.enter("Flags", node.span());
        match node {
            ast::Flags::More { operand, .. } => {
                operand
                    .descend(|item| {
                        visitor.visit_flags(item);
                    });
            }
            ast::Flags::First { keyword, .. } => {
                visitor.visit_flags_keyword(keyword);
            }
        }
    }

    /// Visits the parts of an [`ast::FlagsKeyword`].
    pub fn walk_flags_keyword<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::FlagsKeyword,
    ) {}

    /// Visits the parts of an [`ast::Comment`].
    pub fn walk_comment<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Comment<'a>,
    ) {
        visitor.enter("Comment", node.span);
        for item in &node.items {
            visitor.visit_comment_item(item);
        }
    }

    /// Visits the parts of an [`ast::CommentItem`].
    pub fn walk_comment_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::CommentItem<'a>,
    ) {
        match node {
            ast::CommentItem::Comment(node) => {
                visitor.visit_comment(node);
            }
            ast::CommentItem::Not(node) => {
                visitor.visit_comment_item_not(node);
            }
        }
    }

    /// Visits the parts of an [`ast::CommentItemNot`].
    pub fn walk_comment_item_not<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::CommentItemNot<'a>,
    ) {
        visitor.text(&node.character);
    }

    /// Visits the parts of an [`ast::Host`].
    pub fn walk_host<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Host<'a>) {
        visitor.enter("host", node.span);
        visitor.text(&node.digits);
        for item in &node.sub_hosts {
            visitor.text(item);
        }
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Ebnf)
    },
    &[0, 2],
    3062652213,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("letters.ebnf", "/* Labels, look-ahead, Unicode classes and imports, among characters. */\nLine    ::= items:Item (';' items:Item)* note:Comment?\nItem    ::= größe:(\\p{Greek}+) !'=' -> Wörter\n          | key:(\\p{Greek}+) '=' Sum -> Setting\n          | '@' host ':' digits -> Address\n          | '#' &([0-9]* [0-9] 'x') code:([0-9a-z]+) -> Code\n          | '$' !('a'* 'ab') span:[a-c] visitor:[a-c]* -> Odd\n          | '%' Flags\nSum     ::= Sum Space op:('+' | '×' | '××') Space Sum -> Step | '(' Sum ')' | number:digits\nFlags   ::= Flags on:'+' -> More | ('a' | 'b') -> First\nComment ::= '/*' (Comment | !('/*' | '*/') [*/a-c])* '*/'\nSpace   ::= ' '*\ndigits  ::= [0-9] [0-9]\n@left '+'\n@left '×'\n@right '××'\n@import 'hosts.abnf'\n"),
    ("hosts.abnf", r#"host      = "h" digits *( "." sub-host )  ; It names a machine.
sub-host  = 1*ALPHA
digits    = 3DIGIT
"#),
];
