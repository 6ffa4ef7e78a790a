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
    GRAMMAR.parse(0, text, limits, parser::address)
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
    GRAMMAR.parse_recovering(0, text, limits, parser::address)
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
        Rule::new(0, parser::address),
        Rule::new(1, parser::host),
        Rule::new(2, parser::numeric),
        Rule::new(3, parser::octet),
        Rule::new(4, parser::name),
        Rule::new(5, parser::port),
        Rule::new(6, parser::segment),
        Rule::new(7, parser::digit),
        Rule::new(8, parser::alpha),
        Rule::new(9, parser::hexdig),
        Rule::new(10, parser::crlf),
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
        /// `[ ":" port ]`
        pub port: Option<rt::Text<'a>>,
        /// `*( "/" segment )`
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
        /// `*( ALPHA / "%" 2HEXDIG / %x22.27 / CRLF )`
        pub items: Vec<SegmentItem<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `ALPHA / "%" 2HEXDIG / %x22.27 / CRLF`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum SegmentItem<'a> {
        /// `ALPHA`
        Alpha(rt::Text<'a>),
        /// `"%" 2HEXDIG`
        Percent(SegmentItemPercent<'a>),
        /// `%x22.27`
        QuoteApostrophe(rt::Span),
        /// `CRLF`
        Crlf(rt::Span),
    }

    impl SegmentItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Alpha(node) => node.span,
                Self::Percent(node) => node.span,
                Self::QuoteApostrophe(span) => *span,
                Self::Crlf(span) => *span,
            }
        }
    }

    /// `"%" 2HEXDIG`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SegmentItemPercent<'a> {
        /// `2HEXDIG`
        pub hexdigs: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// `address = host [ ":" port ] *( "/" segment )`
    pub fn address<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Address<'a>> {
        let mut parser = rt::node(
            (
                host,
                rt::optional(nom::preceded(rt::fixed("\":\""), port)),
                rt::repeat(0, None, nom::preceded(rt::fixed("\"/\""), segment)),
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
        let mut parser = rt::choice((
            numeric.map(ast::Host::Numeric),
            name.map(ast::Host::Name),
        ));
        parser.parse(input)
    }

    /// `numeric = octet 3( "." octet )`
    pub fn numeric<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `octet   = DIGIT / %x31-39 DIGIT / "1" 2DIGIT`
    pub fn octet<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `name    = 1*( ALPHA / DIGIT / "." )`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `port    = *DIGIT`
    pub fn port<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `segment = *( ALPHA / "%" 2HEXDIG / %x22.27 / CRLF )`
    pub fn segment<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Segment<'a>> {
        let mut parser = rt::node(
            rt::repeat(0, None, segment_item),
            |items, span| ast::Segment { items, span },
        );
        parser.parse(input)
    }

    /// `ALPHA / "%" 2HEXDIG / %x22.27 / CRLF`
    fn segment_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SegmentItem<'a>> {
        let mut parser = rt::choice((
            alpha.map(ast::SegmentItem::Alpha),
            segment_item_percent.map(ast::SegmentItem::Percent),
            rt::fixed("%x22.27").map(ast::SegmentItem::QuoteApostrophe),
            rt::fixed("CRLF").map(ast::SegmentItem::Crlf),
        ));
        parser.parse(input)
    }

    /// `"%" 2HEXDIG`
    fn segment_item_percent<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::SegmentItemPercent<'a>> {
        let mut parser = rt::node(
            (rt::fixed("\"%\""), rt::repeat(2, Some(2), hexdig)),
            |(_, hexdigs), span| ast::SegmentItemPercent {
                hexdigs,
                span,
            },
        );
        parser.parse(input)
    }

    /// `DIGIT`
    pub fn digit<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `ALPHA`
    pub fn alpha<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `HEXDIG`
    pub fn hexdig<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `CRLF`
    pub fn crlf<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Abnf)
    },
    &[0],
    48874392,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("address.abnf", r#"address = host [ ":" port ] *( "/" segment )
host    = numeric / name
numeric = octet 3( "." octet )
octet   = DIGIT / %x31-39 DIGIT / "1" 2DIGIT
name    = 1*( ALPHA / DIGIT / "." )
port    = *DIGIT
segment = *( ALPHA / "%" 2HEXDIG / %x22.27 / CRLF )
"#),
];
