// Generated from address.abnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(text: &str) -> Result<ast::Address<'_>, parsling::runtime::Error> {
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
) -> Result<ast::Address<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(text, limits, parser::address)
}

/// The typed tree. Literals and white space are left out, unless they tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `address = host [ ":" port ] *( "/" segment )`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Segment<'a> {
        /// `(ALPHA | '%' HEXDIG{2,2} | ('"' "'") | CRLF)*`
        pub items: Vec<SegmentItem<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `ALPHA | '%' HEXDIG{2,2} | ('"' "'") | CRLF`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SegmentItemPercent<'a> {
        /// `HEXDIG{2,2}`
        pub hexdigs: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule.
#[allow(dead_code, clippy::manual_is_ascii_check)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _};

    use super::ast;

    /// `address = host [ ":" port ] *( "/" segment )`
    pub fn address<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Address<'a>> {
        let mut parser = rt::node(
            (
                host,
                rt::optional((rt::literal(":"), port).map(|(_, content)| content)),
                rt::repeat(0, None, (rt::literal("/"), segment).map(|(_, content)| content)),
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
        let mut parser = rt::text((octet, rt::skip(3, Some(3), (rt::literal("."), octet))));
        parser.parse(input)
    }

    /// `octet   = DIGIT / %x31-39 DIGIT / "1" 2DIGIT`
    pub fn octet<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::guess(
                rt::choice((
                    digit.map(drop),
                    (rt::class(|c| matches!(c, '1'..='9')), digit).map(drop),
                    (rt::literal("1"), rt::skip(2, Some(2), digit)).map(drop),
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
        rt::text(rt::class(|c| matches!(c, '0'..='9'))).parse(input)
    }

    /// `ALPHA ::= [A-Z] | [a-z]`
    pub fn alpha<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(rt::class(|c| matches!(c, 'A'..='Z' | 'a'..='z')));
        parser.parse(input)
    }

    /// `HEXDIG ::= [0-9] | [A-F] | [a-f]`
    pub fn hexdig<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::class(|c| matches!(c, '0'..='9' | 'A'..='F' | 'a'..='f')),
        );
        parser.parse(input)
    }

    /// `CRLF ::= (#xD #xA)`
    pub fn crlf<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text((rt::literal("\r"), rt::literal("\n"))).parse(input)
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
