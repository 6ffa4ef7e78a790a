// Generated from address.abnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `address`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Address<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Address<'_>, parsling::runtime::Error> {
    GRAMMAR.parse_as("address", text, limits, parser::address)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Address<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Address<'_>>> {
    GRAMMAR.parse_recovering_as("address", text, limits, parser::address)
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
        Rule::new("address", parser::address),
        Rule::new("host", parser::host),
        Rule::new("numeric", parser::numeric),
        Rule::new("octet", parser::octet),
        Rule::new("name", parser::name),
        Rule::new("port", parser::port),
        Rule::new("segment", parser::segment),
        Rule::new("DIGIT", parser::digit),
        Rule::new("ALPHA", parser::alpha),
        Rule::new("HEXDIG", parser::hexdig),
        Rule::new("CRLF", parser::crlf),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `address = host [ ":" port ] *( "/" segment )`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Address<'a> {
        /// `host`
        pub host: Host<'a>,
        /// `(':' port)?`
        pub port: Option<rt::Text<'a>>,
        /// `('/' segment)*`
        pub segments: Vec<Segment<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `host    = numeric / name`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Host<'a> {
        /// `numeric`
        Numeric(rt::Text<'a>),
        /// `name`
        Name(rt::Text<'a>),
    }

    impl Host<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Numeric(node) => node.span,
                Self::Name(node) => node.span,
            }
        }
    }

    /// `segment = *( ALPHA / "%" 2HEXDIG / %x22.27 / CRLF )`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Segment<'a> {
        /// `(ALPHA | '%' HEXDIG{2,2} | ('"' "'") | CRLF)*`
        pub items: Vec<SegmentItem<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `ALPHA | '%' HEXDIG{2,2} | ('"' "'") | CRLF`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum SegmentItem<'a> {
        /// `ALPHA`
        Alpha(rt::Text<'a>),
        /// `'%' HEXDIG{2,2}`
        Percent(SegmentItemPercent<'a>),
        /// `'"' "'"`
        Quote(rt::Span),
        /// `CRLF`
        Crlf(rt::Span),
    }

    impl SegmentItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Alpha(node) => node.span,
                Self::Percent(node) => node.span,
                Self::Quote(span) => *span,
                Self::Crlf(span) => *span,
            }
        }
    }

    /// `'%' HEXDIG{2,2}`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SegmentItemPercent<'a> {
        /// `HEXDIG{2,2}`
        pub hexdigs: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule.
#[allow(dead_code, unused_imports, clippy::manual_is_ascii_check)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Level, Parsed, Parser as _, nom};

    use super::ast;

    /// `address = host [ ":" port ] *( "/" segment )`
    pub fn address<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Address<'a>> {
        let mut parser = rt::node(
            (
                host,
                rt::optional(nom::preceded(rt::literal(":"), port)),
                rt::repeat(0, None, nom::preceded(rt::literal("/"), segment)),
            ),
            |(host, port, segments), span| ast::Address {
                host,
                port,
                segments,
                span,
            },
        );
        parser.parse(input)
    }

    /// `host    = numeric / name`
    pub fn host<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Host<'a>> {
        let mut parser = rt::guess(
            rt::choice((numeric.map(ast::Host::Numeric), name.map(ast::Host::Name))),
        );
        parser.parse(input)
    }

    /// `numeric = octet 3( "." octet )`
    pub fn numeric<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text((octet, rt::skip(3, Some(3), (nom::tag("."), octet))));
        parser.parse(input)
    }

    /// `octet   = DIGIT / %x31-39 DIGIT / "1" 2DIGIT`
    pub fn octet<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::guess(
                rt::choice((
                    digit.map(drop),
                    (nom::satisfy(|c| matches!(c, '1'..='9')), digit).map(drop),
                    (nom::tag("1"), rt::skip(2, Some(2), digit)).map(drop),
                )),
            ),
        );
        parser.parse(input)
    }

    /// `name    = 1*( ALPHA / DIGIT / "." )`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::run(1, |c| matches!(c, '.' | '0'..='9' | 'A'..='Z' | 'a'..='z')),
        );
        parser.parse(input)
    }

    /// `port    = *DIGIT`
    pub fn port<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::run(0, |c| matches!(c, '0'..='9'))).parse(input)
    }

    /// `segment = *( ALPHA / "%" 2HEXDIG / %x22.27 / CRLF )`
    pub fn segment<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Segment<'a>> {
        let mut parser = rt::node(
            rt::repeat(0, None, segment_item),
            |items, span| ast::Segment { items, span },
        );
        parser.parse(input)
    }

    /// `ALPHA | '%' HEXDIG{2,2} | ('"' "'") | CRLF`
    fn segment_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SegmentItem<'a>> {
        let mut parser = rt::choice((
            alpha.map(ast::SegmentItem::Alpha),
            segment_item_percent.map(ast::SegmentItem::Percent),
            rt::span((rt::literal("\""), rt::literal("'"))).map(ast::SegmentItem::Quote),
            rt::span(crlf).map(ast::SegmentItem::Crlf),
        ));
        parser.parse(input)
    }

    /// `'%' HEXDIG{2,2}`
    fn segment_item_percent<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::SegmentItemPercent<'a>> {
        let mut parser = rt::node(
            (rt::literal("%"), rt::repeat(2, Some(2), hexdig)),
            |(_, hexdigs), span| ast::SegmentItemPercent {
                hexdigs,
                span,
            },
        );
        parser.parse(input)
    }

    /// `DIGIT ::= [0-9]`
    pub fn digit<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(nom::satisfy(|c| matches!(c, '0'..='9'))).parse(input)
    }

    /// `ALPHA ::= [A-Z] | [a-z]`
    pub fn alpha<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(nom::satisfy(|c| matches!(c, 'A'..='Z' | 'a'..='z')));
        parser.parse(input)
    }

    /// `HEXDIG ::= [0-9] | [A-F] | [a-f]`
    pub fn hexdig<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            nom::satisfy(|c| matches!(c, '0'..='9' | 'A'..='F' | 'a'..='f')),
        );
        parser.parse(input)
    }

    /// `CRLF ::= (#xD #xA)`
    pub fn crlf<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text((nom::tag("\r"), nom::tag("\n"))).parse(input)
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
        /// Is called for each [`ast::Address`].
        fn visit_address(&mut self, node: &'a ast::Address<'a>) {
            walk_address(self, node);
        }
        /// Is called for each [`ast::Host`].
        fn visit_host(&mut self, node: &'a ast::Host<'a>) {
            walk_host(self, node);
        }
        /// Is called for each [`ast::Segment`].
        fn visit_segment(&mut self, node: &'a ast::Segment<'a>) {
            walk_segment(self, node);
        }
        /// Is called for each [`ast::SegmentItem`].
        fn visit_segment_item(&mut self, node: &'a ast::SegmentItem<'a>) {
            walk_segment_item(self, node);
        }
        /// Is called for each [`ast::SegmentItemPercent`].
        fn visit_segment_item_percent(&mut self, node: &'a ast::SegmentItemPercent<'a>) {
            walk_segment_item_percent(self, node);
        }
    }

    /// Visits the parts of an [`ast::Address`].
    pub fn walk_address<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Address<'a>,
    ) {
        visitor.enter("address", node.span);
        visitor.visit_host(&node.host);
        if let Some(item) = &node.port {
            visitor.text(item);
        }
        for item in &node.segments {
            visitor.visit_segment(item);
        }
    }

    /// Visits the parts of an [`ast::Host`].
    pub fn walk_host<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Host<'a>) {
        visitor.enter("host", node.span());
        match node {
            ast::Host::Numeric(node) => {
                visitor.text(node);
            }
            ast::Host::Name(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::Segment`].
    pub fn walk_segment<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Segment<'a>,
    ) {
        visitor.enter("segment", node.span);
        for item in &node.items {
            visitor.visit_segment_item(item);
        }
    }

    /// Visits the parts of an [`ast::SegmentItem`].
    pub fn walk_segment_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SegmentItem<'a>,
    ) {
        match node {
            ast::SegmentItem::Alpha(node) => {
                visitor.text(node);
            }
            ast::SegmentItem::Percent(node) => {
                visitor.visit_segment_item_percent(node);
            }
            _ => {}
        }
    }

    /// Visits the parts of an [`ast::SegmentItemPercent`].
    pub fn walk_segment_item_percent<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SegmentItemPercent<'a>,
    ) {
        for item in &node.hexdigs {
            visitor.text(item);
        }
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::of_characters(
    "address",
    &["numeric", "octet", "name", "port", "DIGIT", "ALPHA", "HEXDIG", "CRLF"],
    EBNF,
);

/// The grammar as the combinators have it, for the engine.
const EBNF: &str = r#"
address ::= host (':' port)? ('/' segment)*
host ::= numeric | name
numeric ::= octet ('.' octet){3,3}
octet ::= DIGIT | [1-9] DIGIT | '1' DIGIT{2,2}
name ::= (ALPHA | DIGIT | '.')+
port ::= DIGIT*
segment ::= (ALPHA | '%' HEXDIG{2,2} | ('"' "'") | CRLF)*
DIGIT ::= [0-9]
ALPHA ::= [A-Z] | [a-z]
HEXDIG ::= [0-9] | [A-F] | [a-f]
CRLF ::= (#xD #xA)
"#;
